"""The rows of Teachers, Classes or Rooms by name. A name may have one for each term."""

from __future__ import annotations

from tt_core.formats.log import brief
from tt_core.model import Text
from tt_core.spelling.names import Names, key, one_line, unquote
from tt_core.spelling.terms import identity

from .row import Row


def _term(row: Row) -> str:
    return row["term"] and identity(row["term"])


class Listed(dict[str, Row]):
    """Each name's first row."""

    def __init__(self, rows: list[Row], column: str, names: Names, facts: tuple[str, ...]) -> None:
        """`facts` are the columns that hold all year, and so must agree wherever they are filled in."""
        super().__init__()
        self.every: dict[str, list[Row]] = {}
        what = Text("the name")
        by_term: dict[tuple[str, str], Row] = {}  # only of names that are in several rows
        for row in rows:
            if not (text := row.need(column, what)):
                continue
            name = names.add(unquote(one_line(text)))
            if name not in self:
                self[name], self.every[name] = row, [row]
                continue
            by_term.setdefault((name, _term(self[name])), self[name])
            if (first := by_term.setdefault((name, _term(row)), row)) is not row:
                row.refuse_repeat(column, first)
            else:
                self.every[name].append(row)
                self._check(name, row, facts)

    def stating(self, name: str, column: str) -> Row:
        """The row that has a name's value for a column."""
        for row in self.every[name]:
            if column in row.cells:
                return row
        return self[name]

    def _check(self, name: str, row: Row, facts: tuple[str, ...]) -> None:
        for column in facts:
            first = self.stating(name, column)
            if row[column] and key(row[column]) != key(first[column]):
                at, value = first.origin.row, brief(first[column])
                row.error(
                    column,
                    Text(
                        'Row {at} has "{value}" here. Only times and limits can differ by term: make the two '
                        "agree, or clear one.",
                        at=at,
                        value=value,
                    ),
                )
