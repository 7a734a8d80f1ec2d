"""The edits of a merge as they are gathered, and the rule for one cell."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from ...editing.changed_rows import ChangedRows, Place
from ...editing.contents import Contents
from ...editing.plan import Plan
from ...editing.records import OWN, Edit, Record
from ...editing.xlsx.book import XlsxParts
from ...formats.workbook.schema.sheets import SOURCE
from ...spelling.names import key
from .changes import Change, Kind, in_order, name_of, whole_row
from .lineage import SOURCES
from .matching import Cells

# What a course is, which the records system knows better than last year's correction does.
FACTS = frozenset(
    ("id", "section", "course", "key", "term", "weeks", "classes", "teachers", "students", "length", "per week")
) | {"pattern", "part", "limit"}
COUNTS = ("length", "per week")  # where a blank says 1


def outcome(had: str, imported: str | None, given: str, *, is_fact: bool) -> Kind | None:
    """What becomes of a cell. `imported` is what the last list said, or None where that is not known."""
    if key(had) == key(given):
        return None
    if imported is None:
        return "changed" if not had or (is_fact and given) else "kept" if given else None
    if key(had) == key(imported):
        return "changed"
    if is_fact and given and key(given) != key(imported):
        return "replaced"
    return "kept" if given else None


class Edits:
    def __init__(self, contents: Contents, data: bytes) -> None:
        """`data` is the file that `contents` were read from."""
        self.contents, self.rows = contents, ChangedRows(contents, ())
        self._book = XlsxParts(data)
        self._changes: list[Change] = []
        self._order: dict[Place, None] = {}

    def note(self, change: Change) -> None:
        self._changes.append(change)

    def add(self, sheet: str, cells: Cells, *, listed: bool = True) -> int:
        """Returns a number below 0, which stands for its row until there is a plan."""
        place = self.rows.add(Edit(Record(sheet, 0, self._stored(sheet, cells)), {}))
        self._order[place] = None
        if listed:
            given = whole_row(sheet, cells, self.contents.language)
            self.note(Change("added", sheet, place[1], name_of(sheet, cells), given=given))
        return place[1]

    def remove(self, sheet: str, row: int, cells: Cells, *, listed: bool = True) -> None:
        self._edit(sheet, row, None)
        if listed:
            had = whole_row(sheet, cells, self.contents.language)
            self.note(Change("removed", sheet, row, name_of(sheet, cells), had=had))

    def write(self, sheet: str, row: int, cells: Cells, values: Cells, kind: Kind | None = "changed") -> None:
        """A formula stays. With no `kind`, the change is not listed."""
        for column, text in values.items():
            is_formula = self._has_formula(sheet, row, column)
            if not is_formula:
                self._edit(sheet, row, self._stored(sheet, {column: text}))
            if listed := "kept" if is_formula else kind:
                self.note(Change(listed, sheet, row, name_of(sheet, cells), column, cells.get(column, ""), text))

    def answer(self, edit: Edit) -> None:
        """The row is added if it is not on its sheet yet."""
        (sheet, row, cells), values = edit.record, edit.values
        if values is None:
            return self.remove(sheet, row, cells)
        if row:
            return self.write(sheet, row, cells, values, "answered")
        row = self.add(sheet, {**cells, **values}, listed=False)
        for column, text in values.items():
            self.note(Change("answered", sheet, row, name_of(sheet, cells), column, "", text))

    def update(self, sheet: str, row: int, sides: tuple[Cells, Cells | None, Cells], columns: Iterable[str]) -> None:
        """`sides` are the row as it is, as it was imported, and as it is given now."""
        now, imported, given = sides
        for column in columns:
            had, text = now.get(column, ""), given.get(column, "")
            blank = "1" if column in COUNTS else ""
            was = None if imported is None else imported.get(column, blank)
            kind = outcome(had or blank, was, text or blank, is_fact=sheet == "Courses" and column in FACTS)
            if kind == "kept":
                self.note(Change(kind, sheet, row, name_of(sheet, now), column, had, text))
            elif kind:
                self.write(sheet, row, now, {column: text}, kind)

    def _edit(self, sheet: str, row: int, values: Cells | None) -> None:
        self.rows.change(Record(sheet, row, {}), values)
        self._order[sheet, row] = None

    def _stored(self, sheet: str, cells: Cells) -> dict[str, str]:
        """The editor knows the import's own column by the header that it has."""
        present = (name for name in SOURCES if name in self.contents.sheet(sheet).columns)
        source = next(present, OWN + SOURCE(self.contents.language))
        return {source if column == SOURCE.en else column: text for column, text in cells.items()}

    def _has_formula(self, sheet: str, row: int, column: str) -> bool:
        listed = self.contents.sheet(sheet)
        formulas: Collection[tuple[int, int]] = self._book.sheet(listed.title).formulas
        return any((row, index) in formulas for index in listed.columns.get(column, ()))

    def plan(self) -> Plan:
        return Plan(self.contents, self.rows.edits())

    def numbers(self, plan: Plan) -> dict[Place, int]:
        """The row that each edit is in."""
        return {place: row for place, (_, row) in zip(self._order, plan.places, strict=True)}

    def changes(self, numbers: Mapping[Place, int]) -> tuple[Change, ...]:
        return in_order(replace(c, row=numbers[c.sheet, c.row]) if c.row < 0 else c for c in self._changes)
