"""Which columns a doubt is about, so that it leads to them, and goes when they have been corrected."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from tt_core.importing.layout import Layout, TableLayout
from tt_core.importing.layout.parts import CELL
from tt_core.model import Note

ANY_COLUMN = "COLUMN"  # in a remedy that leaves the column to the user

_NAMES_ITS_COLUMN = ("import-by-values", "import-rivals")
_AT_ITS_COLUMN = ("import-day-letters", "import-numbered-days")
_FIELDS = {
    "import-day-letters": "day",
    "import-numbered-days": "day",
    "import-surname-first": "teachers",
    "import-two-scripts": "teachers",
    "import-one-or-two": "teachers",
    "import-no-room": "rooms",
    "import-shared-sheet": "classes",
    "import-named-slots": "slot",
    "import-few-teachers": "teachers",
    "import-not-people": "teachers",
    "import-teacher-count": "teachers",
    "import-many-teams": "teachers",
    "import-many-clashes": "teachers",
    "import-clashes": "teachers",
    "import-few-placed": "day",
    "import-one-time": "day",
    "import-made-classes": "classes",
}


def columns_doubted(note: Note, table: TableLayout) -> list[str]:
    """Their names in the layout. None if it is about a row, or the table as a whole."""
    remedy = note.text.remedy
    names = [note.about] if note.kind in _NAMES_ITS_COLUMN else []
    if remedy and remedy.action == "map":
        names.append(remedy.value.partition("=")[2])
    if note.kind == "import-grid-cells":
        names.append(CELL)
    if note.kind in _AT_ITS_COLUMN and note.origin and note.origin.column in table.columns:
        return [note.origin.column]
    names += table.named(_FIELDS.get(note.kind, ""))
    return [name for name in names if name in table.columns]


def is_about(note: Note, table: TableLayout) -> bool:
    """A lone CSV file's origin names no sheet, and its block has the file's name without the ending."""
    if note.origin is None:
        return True
    sheet = note.origin.sheet or note.origin.file.rpartition(".")[0]
    return any(block.sheet == sheet for block in table.blocks)


def still_open(guesses: Iterable[Note], before: Layout, after: Layout) -> tuple[Note, ...]:
    """Those that a correction has not answered."""
    return tuple(note for note in guesses if not _is_answered(note, before.tables, after.tables))


def _is_answered(note: Note, before: Sequence[TableLayout], after: Sequence[TableLayout]) -> bool:
    for old in (table for table in before if is_about(note, table)):
        new = next((table for table in after if _cells_of(table) == _cells_of(old)), None)
        if new is None and len(before) == len(after):  # only its range has been changed, unless it is undecided again
            new = after[before.index(old)]
        if new is None or new.holds != old.holds:
            return True
        if note.kind == "import-no-end" and (new.time, new.minutes) != (old.time, old.minutes):
            return True
        if any(new.columns.get(name) != old.columns[name] for name in columns_doubted(note, old)):
            return True
    return False


def _cells_of(table: TableLayout) -> list[object]:
    return [(block.file, block.sheet, block.range) for block in table.blocks]
