"""What a merge did, to be shown and kept."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ...editing.records import OWN, SLOT
from ...formats.workbook.schema.sheets import SHEETS, SOURCE
from ...model import Language, Text
from .matching import Cells

Kind = Literal["added", "removed", "changed", "replaced", "kept", "answered"]

CHANGES = "import-changes.csv"

KINDS: dict[Kind, Text] = {
    "replaced": Text("correction replaced"),
    "kept": Text("yours kept"),
    "removed": Text("removed from the workbook"),
    "added": Text("added to the workbook"),
    "changed": Text("changed by the list"),
    "answered": Text("changed by an answer"),
}
HEADERS = (
    Text("what happened"),
    Text("on sheet"),
    Text("in row"),
    Text("for what"),
    Text("under column"),
    Text("the workbook had"),
    Text("the list has"),
)
ANSWER_HEADERS = (*HEADERS[:-1], Text("with the answer"))


@dataclass(frozen=True, slots=True)
class Change:
    """Of one cell or, with no `column`, of a row. What is `replaced` or `kept` had been typed by hand."""

    kind: Kind
    sheet: str  # in English, as the column is
    row: int  # in the merged workbook, where no row has moved. 0 if it has none
    name: str
    column: str = ""
    had: str = ""
    given: str = ""

    def cells(self, language: Language) -> list[str]:
        sheet = SHEETS[self.sheet]
        row, column = str(self.row or ""), column_title(self.sheet, self.column, language)
        return [KINDS[self.kind](language), sheet.name(language), row, self.name, column, self.had, self.given]


def column_title(sheet: str, column: str, language: Language) -> str:
    word = SHEETS[sheet].columns.words.get(column)
    return word(language) if word else column.removeprefix(OWN).removeprefix(SLOT)


def name_of(sheet: str, cells: Cells) -> str:
    naming = ("id", "section", "course") if sheet == "Courses" else SHEETS[sheet].required[:1]
    return " ".join(filter(None, map(cells.get, naming)))


def whole_row(sheet: str, cells: Cells, language: Language) -> str:
    """All that it holds, so that nothing is lost with a row."""
    said = ((column_title(sheet, at, language), text) for at, text in cells.items() if at != SOURCE.en)
    return "; ".join(f"{title}: {text}" for title, text in said)


def in_order(changes: Iterable[Change]) -> tuple[Change, ...]:
    """Those that somebody should look at come first."""
    kinds, sheets = list(KINDS), list(SHEETS)
    return tuple(sorted(changes, key=lambda change: (kinds.index(change.kind), sheets.index(change.sheet), change.row)))
