"""A sheet as the file holds it, before any of it has a meaning; and how large a file may be."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain

from tt_core.model import InputError, Origin, Text
from tt_core.spelling.names import Shown as Shown
from tt_core.spelling.names import composed

from ..log import refusal

# A university of 60,000 students has about 720,000 rows of enrolments.
MAX_ROWS = 2_000_000  # that hold something, in one sheet
MAX_CELLS = 10_000_000  # that hold something, in one sheet
MAX_CELL_LENGTH = 32_767  # Excel's own limit
MAX_TEXT = 128 << 20  # characters in one sheet, and bytes in one CSV file
MAX_UNPACKED = 1 << 30  # bytes in one .xlsx, .xlsb or .ods file, and in one .xls file
MAX_TAGS = 40_000_000  # in the XML of one sheet, without its stretches of blank rows
MAX_AREA = 20_000_000  # cells in the rectangle that calamine fills, blank ones included
LAST_ROW, LAST_COLUMN = 1 << 20, 1 << 14  # Excel's

_LAST_MOMENT = datetime.datetime(9999, 12, 31)

Cells = dict[int, str]  # by column, from 1; blank cells are left out


class Dated(str):
    """A cell that Excel holds as a date or a time of day. As text it is in ISO form."""

    __slots__ = ()

    @classmethod
    def of(cls, moment: datetime.datetime | datetime.time) -> Dated:
        """To the nearest second, since 11:00 is often stored as 10:59:59.999."""
        if isinstance(moment, datetime.time):
            return cls(cls.of(datetime.datetime.combine(datetime.date.min, moment))[11:] or "00:00:00")
        moment = min(moment.replace(tzinfo=None), _LAST_MOMENT) + datetime.timedelta(milliseconds=500)
        return cls(moment.isoformat(" ", "seconds").removesuffix(" 00:00:00"))

    @classmethod
    def from_iso(cls, text: str) -> Dated:
        """A date, a time or a duration. One that is none of them is left for its reader to refuse."""
        if span := re.fullmatch(r"PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+\.?\d*)S)?", text):
            hours, minutes, seconds = (float(part or 0) for part in span.groups())
            return cls.lasting(3600 * hours + 60 * minutes + seconds)
        for kind in (datetime.datetime, datetime.time):
            with suppress(ValueError):
                return cls.of(kind.fromisoformat(text))
        return cls(text)

    @classmethod
    def lasting(cls, seconds: float) -> Dated:
        minutes, second = divmod(round(seconds), 60)
        return cls(f"{minutes // 60:02}:{minutes % 60:02}:{second:02}")


class Unreadable(str):
    """An error value such as #REF!, or NO_VALUE."""

    __slots__ = ()


NO_VALUE = Unreadable("=")  # a formula that has never been calculated


@dataclass(slots=True)
class Grid:
    origin: Origin
    rows: dict[int, Cells] = field(default_factory=dict)  # by row, from 1; blank rows are left out
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # top, left, bottom, right
    delimiter: str = ""  # of a CSV file
    n_cells: int = 0
    # By row and column, for each cell with struck-through text: what is left of it. `rows` keeps the whole text.
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    _n_put: int = field(default=0, init=False, repr=False, compare=False)  # characters

    def at(self, row: int, column: int = 0) -> Origin:
        return replace(self.origin, row=row, column=letters(column))

    def texts(self) -> Iterator[str]:
        """Every filled cell."""
        return chain.from_iterable(map(dict.values, self.rows.values()))

    def add(self, row: int, cells: Cells) -> None:
        if self.rows.setdefault(row, cells) is not cells:
            self.rows[row].update(cells)
        self.count(len(cells))
        if len(self.rows) > MAX_ROWS:
            raise too_large(self.origin, Text("{max_rows:,} filled rows in a sheet", max_rows=MAX_ROWS))

    def put(self, row: int, column: int, text: str) -> None:
        self._n_put += len(text)
        if self._n_put > MAX_TEXT:
            raise too_much_text(self.origin)
        if column in self.rows.get(row, ()):
            self.rows[row][column] = text
        elif text:
            self.add(row, {column: text})

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        self.merged.append((top, left, bottom, right))
        self.count(1)

    def strike(self, row: int, column: int, runs: Iterable[tuple[str, bool]]) -> None:
        """Note what is struck through in a cell, given each stretch of its text and whether that is."""
        runs = list(runs)
        if any(struck and text.strip() for text, struck in runs):
            self.struck[row, column] = "".join(text for text, struck in runs if not struck).strip()

    def composed(self) -> Grid:
        """The grid with its accents joined to their letters, for a reader that looks for words in cells as typed."""
        for cells in self.rows.values():
            for column, text in cells.items():
                cells[column] = composed(text)
        self.struck = {place: composed(left) for place, left in self.struck.items()}
        return self

    def finished(self) -> Grid:
        """The grid with its rows and cells put in order, and measured."""
        self.rows = {
            row: cells if [*cells] == sorted(cells) else dict(sorted(cells.items()))
            for row, cells in sorted(self.rows.items())
        }
        return self.measured()

    def measured(self) -> Grid:
        """Refused if it has too much text: cells share strings, so a small file can hold much."""
        lengths = list(map(len, self.texts()))
        if max(set(lengths), default=0) > (most := MAX_CELL_LENGTH):
            long = ((row, at) for row, cells in self.rows.items() for at in cells if len(cells[at]) > most)
            raise too_large(self.at(*next(long)), Text("{most:,} characters a cell", most=most))
        if sum(lengths) > MAX_TEXT:
            raise too_much_text(self.origin)
        return self

    def count(self, n_cells: int) -> None:
        self.n_cells += n_cells
        if self.n_cells > MAX_CELLS:
            raise too_large(self.origin, Text("{max_cells:,} filled cells in a sheet", max_cells=MAX_CELLS))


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


def too_large(origin: Origin, message: Text) -> InputError:
    return refusal(
        origin,
        Text(
            "This is past the limit of {message}. Remove what the timetable does not need, or split the file.",
            message=message,
        ),
    )


def too_much_text(origin: Origin) -> InputError:
    return too_large(origin, Text("{max_text} MB of text", max_text=MAX_TEXT >> 20))
