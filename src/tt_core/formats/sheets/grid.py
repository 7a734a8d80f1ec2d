"""A sheet as the file holds it, before any of it has a meaning; and how large a file may be."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from tt_core.model import InputError, Origin

from ..log import refusal

MAX_ROWS = 100_000  # that hold something, in one sheet
MAX_CELLS = 2_000_000  # that hold something, in one sheet
MAX_CELL_LENGTH = 32_767  # Excel's own limit
MAX_TEXT = 64 << 20  # characters in one sheet, and bytes in one CSV file
MAX_UNPACKED = 1 << 30  # bytes in one .xlsx file
MAX_TAGS = 16_000_000  # in the XML of one sheet, without its stretches of blank rows

Cells = dict[int, str]  # by column, from 1; blank cells are left out


class Dated(str):
    """A cell that Excel holds as a date or a time of day. As text it is in ISO form."""

    __slots__ = ()

    @classmethod
    def of(cls, moment: datetime.datetime | datetime.time) -> Dated:
        return cls(moment.isoformat().replace("T00:00:00", "").replace("T", " "))


class Unreadable(str):
    """An error value such as #REF!, or NO_VALUE."""

    __slots__ = ()


NO_VALUE = Unreadable("=")  # a formula that has never been calculated


@dataclass(slots=True)
class Grid:
    origin: Origin
    rows: dict[int, Cells] = field(default_factory=dict)  # by row, from 1; blank rows are left out
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # top, left, bottom, right
    delimited: bool = False
    n_cells: int = 0
    # By row and column, for each cell with struck-through text: what is left of it. `rows` keeps the whole text.
    struck: dict[tuple[int, int], str] = field(default_factory=dict)

    def at(self, row: int, column: int = 0) -> Origin:
        return replace(self.origin, row=row, column=letters(column))

    def add(self, row: int, cells: Cells) -> None:
        self.rows[row] = self.rows[row] | cells if row in self.rows else cells
        self.count(len(cells))
        if len(self.rows) > MAX_ROWS:
            raise too_large(self.origin, f"{MAX_ROWS:,} filled rows in a sheet", f"1シート{MAX_ROWS:,}行")

    def count(self, n_cells: int) -> None:
        self.n_cells += n_cells
        if self.n_cells > MAX_CELLS:
            raise too_large(self.origin, f"{MAX_CELLS:,} filled cells in a sheet", f"1シート{MAX_CELLS:,}セル")


@dataclass(frozen=True, slots=True)
class Source:
    """A sheet or a CSV file, which is read only if it turns out to be wanted."""

    name: str
    origin: Origin
    load: Callable[[], Grid]
    hidden: bool = False
    path: str = ""  # of a CSV file


def letters(column: int) -> str:
    text = ""
    while column > 0:
        column, rest = divmod(column - 1, 26)
        text = chr(65 + rest) + text
    return text


def too_large(origin: Origin, en: str, ja: str) -> InputError:
    return refusal(
        origin,
        f"This is past the limit of {en}. Remove what the timetable does not need, or split the file.",
        f"上限（{ja}）を超えています。時間割に不要な部分を削除するか、ファイルを分けてください。",
    )
