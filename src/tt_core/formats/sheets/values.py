"""The values of a sheet, from calamine. It is fast, but knows no styles, and leaves an uncalculated formula blank."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO

import python_calamine as calamine

from tt_core.model import Text

from . import grid as limits
from .faults import DamageError
from .grid import Dated, Grid, Unreadable, too_large
from .styles import digits

# Calamine's other exceptions, which all derive from CalamineError, say that it was called wrongly.
_ABOUT_THE_FILE = (calamine.CalamineError, calamine.XmlError, calamine.ZipError, calamine.WorksheetNotFound)


class Values:
    """A file that calamine opens on demand. Measure a sheet first: out of memory, Rust ends the process."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._book: calamine.CalamineWorkbook | None = None

    def fill(self, grid: Grid, name: str, *, with_merges: bool = True) -> None:
        """To find merged ranges, calamine goes through a sheet a second time."""
        with _reading():
            if self._book is None:
                self._stream.seek(0)
                self._book = calamine.CalamineWorkbook.from_filelike(self._stream)
            sheet = self._book.get_sheet_by_name(name, load_merged_cells=with_merges)
            if sheet.height * sheet.width > limits.MAX_AREA:
                raise DamageError  # the file understated its size
            rows: Sequence[Sequence[object]] = sheet.to_python(preserve_errors=True)
        top, left = sheet.start or (0, 0)
        for number, row in enumerate(rows, top + 1):
            if row.count("") == len(row):
                continue
            cells = {
                column: text
                for column, value in enumerate(row, left + 1)
                if value != "" and (text := value.strip() if type(value) is str else _text_of(value))
            }
            if cells:
                grid.add(number, cells)
        for first, last in sheet.merged_cell_ranges if with_merges else ():
            if first != last:
                grid.merge(first[0] + 1, first[1] + 1, last[0] + 1, last[1] + 1)


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # Some damage makes Rust panic, which arrives as a BaseException whose class cannot be imported.
        if type(error) in _ABOUT_THE_FILE or type(error).__name__ == "PanicException":
            raise DamageError from error
        raise


def _text_of(value: object) -> str:
    if type(value) is float or type(value) is int:
        return digits(value)
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime.datetime | datetime.time):
        return Dated.of(value)
    if isinstance(value, datetime.date):
        return Dated(value.isoformat())
    if isinstance(value, datetime.timedelta):
        return Dated.lasting(value.total_seconds())
    if isinstance(value, calamine.CellError):
        return Unreadable(value.value)
    raise TypeError(f"calamine gave a cell of type {type(value).__name__}")


def check_area(grid: Grid, area: int, row: int, column: int) -> None:
    """Refuse a file whose rectangles calamine could not hold, naming the far corner."""
    if area > (most := limits.MAX_AREA):
        raise too_large(
            grid.at(row, column),
            Text(
                "{most:,} cells from A1 to the last filled row and column (an .xlsx file has no such limit)", most=most
            ),
        )
