"""Where things are on a sheet, as a layout writes it: `B3:F`, `row 2`, `column A`, `A1`, `sheet`."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...formats.sheets.grid import LAST_COLUMN, LAST_ROW, letters
from ...model import Text
from ...spelling.doubts import CellError, brief

LETTERS = re.compile("[A-Z]{1,3}")
_AREA = re.compile(r"([A-Z]{1,3})([1-9]\d{0,6})(:([A-Z]{0,3})([1-9]\d{0,6})?)?")
_PLACE = re.compile(r"ROW ([1-9]\d{0,6})|COLUMN ([A-Z]{1,3})|([A-Z]{1,3})([1-9]\d{0,6})|SHEET")


def column_number(text: str) -> int:
    """1 for A, and 0 for no letters."""
    number = 0
    for letter in text:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


class Area(NamedTuple):
    """A range of cells, from 1. It is open at the bottom or on the right where that edge is 0."""

    top: int
    left: int
    bottom: int = 0
    right: int = 0

    @classmethod
    def parse(cls, text: str) -> Area:
        if found := _AREA.fullmatch(text.strip().upper()):
            top, left = int(found[2]), column_number(found[1])
            area = (
                cls(top, left, int(found[5] or 0), column_number(found[4])) if found[3] else cls(top, left, top, left)
            )
            if area.last_row >= top and area.last_column >= left:
                return area
        raise CellError(
            Text(
                '"{text}" is not a range. Write B3:F20, or B3:F for all the rows, or B3: for all the columns too.',
                text=brief(text),
            )
        )

    def __str__(self) -> str:
        return f"{letters(self.left)}{self.top}:{letters(self.right)}{self.bottom or ''}"

    @property
    def last_row(self) -> int:
        return self.bottom or LAST_ROW

    @property
    def last_column(self) -> int:
        return self.right or LAST_COLUMN

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.last_row and self.left <= column <= self.last_column

    def overlaps(self, other: Area) -> bool:
        share_rows = self.top <= other.last_row and other.top <= self.last_row
        return share_rows and self.left <= other.last_column and other.left <= self.last_column

    def moved(self, down: int) -> Area:
        return self._replace(top=self.top + down, bottom=self.bottom and self.bottom + down)


class Place(NamedTuple):
    """A cell; with only one of its numbers, a whole row or column; and with neither, the sheet's name."""

    row: int = 0
    column: int = 0

    @classmethod
    def parse(cls, text: str) -> Place:
        if found := _PLACE.fullmatch(" ".join(text.upper().split())):
            return cls(int(found[1] or found[4] or 0), column_number(found[2] or found[3] or ""))
        raise CellError(
            Text('"{text}" is not a place. Write row 2, column A, a cell such as A1, or sheet.', text=brief(text))
        )

    def __str__(self) -> str:
        if self.is_line:
            return f"row {self.row}" if self.row else f"column {letters(self.column)}"
        return f"{letters(self.column)}{self.row}" if self.row else "sheet"

    @property
    def is_line(self) -> bool:
        return bool(self.row) != bool(self.column)

    def moved(self, down: int, across: int = 0) -> Place:
        return Place(self.row and max(1, self.row + down), self.column and max(1, self.column + across))
