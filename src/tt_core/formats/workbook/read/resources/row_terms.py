"""The `term` of a row of Teachers, Classes, Rooms or Availability, in which alone its times and limits hold."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from tt_core.formats.log import CellError, brief
from tt_core.model import Term, Text
from tt_core.spelling.names import NOTHING, Names, key, nearest, offer, one_line
from tt_core.spelling.terms import identity

from ...tables.row import Row
from ..terms.names import read_term_names
from ..terms.sheet import Terms

ALWAYS = NOTHING | {"", "all", "allterms", "any", "both", "every", "全学期", "すべて", "全て", "共通"}


class RowTerms:
    """A row's term is understood by the courses' terms, and never changes how those overlap."""

    def __init__(self, terms: Terms, used: Collection[str]) -> None:
        """`used` has the terms of the weekly courses."""
        self._parts = terms.every_part
        self._used = [name for name in used if name]
        self._by_identity = {identity(name): name for name in reversed(self._parts)}
        self._names = Names(self._parts)
        self._found: dict[str, Term | None] = {}
        self._of_row: dict[Row, Term | None] = {}

    def of(self, row: Row) -> Term | None:
        """None for every term."""
        if "term" not in row.cells:
            return None
        if row not in self._of_row:
            self._of_row[row] = self._read(row)
        return self._of_row[row]

    def _read(self, row: Row) -> Term | None:
        text = one_line(row["term"])
        if key(text) in ALWAYS or (not self._used and identity(text) == identity("year")):
            return None
        try:
            if text not in self._found:
                self._found[text] = self._term(text, self._names.split(row["term"]))
        except CellError as error:
            row.lose("term", error.text, kind="unknown-row-term")
            return None
        term = self._found[text]
        if term and not self._overlapping(term.parts):
            row.warn(
                "term",
                Text('No weekly course runs in "{text}", so this row binds nothing. Check the term.', text=brief(text)),
                kind="idle-row-term",
                about=brief(text),
            )
        return term

    def _overlapping(self, parts: Iterable[str]) -> list[str]:
        own = set(parts)
        return [name for name in self._used if not own.isdisjoint(self._parts[name])]

    def _term(self, text: str, names: list[str]) -> Term | None:
        if not self._used:
            raise CellError(
                Text(
                    'No course has a term, so nothing can be kept to "{text}". Give the courses their terms, or '
                    "clear this cell.",
                    text=brief(text),
                ),
            )
        parts = tuple(dict.fromkeys(part for name in names for part in self._parts_of(name)))
        if all(part in parts for name in self._used for part in self._parts[name]) and len(self._used) > 1:
            return None
        return Term(name=self._by_identity.get(identity(text), text), parts=parts)

    def _parts_of(self, name: str) -> tuple[str, ...]:
        """A term that neither Courses nor Terms has is known by its name alone, as 1Q is beside spring."""
        if identity(name) in self._by_identity:
            return self._parts[self._by_identity[identity(name)]]
        read = read_term_names([*self._parts, name])
        own = set(read[name].parts)
        during = [term for term in self._used if not own.isdisjoint(read[term].parts)]
        if read[name].known and not during and all(read[term].known for term in self._used):
            return (name,)
        others = {part for term in self._used if term not in during for part in self._parts[term]}
        parts = tuple(dict.fromkeys(part for term in during for part in self._parts[term] if part not in others))
        if read[name].known and during and self._overlapping(parts) == during:
            return parts
        hint = offer(nearest(name, self._used), Text(" Name one, or list it on Terms."))
        known = brief(", ".join(self._used))
        raise CellError(
            Text('"{name}" is not a term of the courses ({known}).{hint}', name=brief(name), known=known, hint=hint),
        )
