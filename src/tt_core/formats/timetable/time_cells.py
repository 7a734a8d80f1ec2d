"""What the ways of writing a time have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from tt_core.model import Course, Placement, Problem, RoomOption, Text, Time
from tt_core.spelling.names import NOTHING, key
from tt_core.spelling.times import Times

from ..log import CellError, Log
from ..sheets.grid import Source
from ..workbook.schema import cells
from ..workbook.schema.sheets import Sheet
from ..workbook.tables.row import Row
from .edits import ReleasedGrids, written_cells
from .matching import Spellings

UNPLACED = NOTHING | {"", "未配置", "未定", "unplaced"}


class TimeCells(ABC):
    """Reads the cells that say when a meeting is. With `earlier`, the problem may have changed since."""

    sheet: ClassVar[Sheet]
    dated_column = "period"  # of dates.csv, where a mistake in a row's hours is reported

    def __init__(self, problem: Problem, earlier: bool) -> None:
        self._problem, self._week = problem, problem.week
        self._earlier = earlier
        self._times = Times(problem.week)
        self._days = Spellings(problem.week.days)
        self._day_index = {name: index for index, name in enumerate(problem.week.days)}

    def meetings(self, course: Course, rows: list[Row]) -> dict[int, list[Row]]:
        """The rows of one code of a course, by the number of their meeting."""
        return {1: rows}

    @abstractmethod
    def time(self, course: Course, number: int, rows: list[Row]) -> Time | None:
        """A meeting's time, from all of its rows. None if it is unplaced, or wrong, which is then reported."""

    @abstractmethod
    def start(self, row: Row) -> object:
        """Equal for two rows that give the same days and start, however they spell them."""

    def housed(self, place: Placement, rooms: Mapping[Row, RoomOption]) -> Placement:
        """The placement in the rooms that its rows name. Rows may leave them blank if one row has them."""
        named = [(row, own) for row, own in rooms.items() if own]
        if other := next((row for row, own in named[1:] if set(own) != set(named[0][1])), None):
            differs(other, "rooms", named[0][0])
        return Placement(place.start, named[0][1], place.time, place.teachers) if named else place

    def is_longer(self, time: Time, row: Row) -> bool:
        """Whether a meeting now lasts longer than its row says."""
        return False

    def dated_hours(self, row: Row) -> tuple[int, int]:
        """The start and the length of a row of dates.csv. Raises CellError."""
        start = cells.whole(row["period"], 1, self._week.n_periods) - 1
        return start, cells.whole(row["length"] or "1", 1, self._week.n_periods - start)

    def released_grids(self, sources: list[Source]) -> ReleasedGrids | None:
        """The grids, if release 1.0 may have written the workbook."""
        return None

    def n_misfits(self, course: Course, rows: list[Row]) -> int:
        """In how many ways the number and the lengths of some rows are not those of a course's meetings."""
        return 0

    def has_day(self, row: Row) -> bool:
        return self._days.get(row["day"]) is not None or key(row["day"]) not in UNPLACED

    def as_written(self, row: Row) -> Row | None:
        """A row as timetable.xlsx first had it, if its hidden cell says."""
        written = written_cells(row["as written"], self._week)
        return None if written is None else quiet(row, written)

    def gone(self, row: Row, column: str, error: CellError) -> None:
        """Something that the problem does not have: a mistake, unless the timetable is from before a change."""
        if self._earlier:
            row.warn(column, Text("{error} It is passed over.", error=error.text))
        else:
            row.error(column, error.text)


def quiet(row: Row, cells: dict[str, str] | None = None) -> Row:
    """A copy whose mistakes go unreported."""
    copy = Row(row.origin, Log())
    copy.cells = row.cells if cells is None else cells
    return copy


def differs(row: Row, column: str, first: Row) -> None:
    text = Text(
        "A course has one time and one room on all its days, and row {at} differs here. Change all its rows alike.",
        at=first.origin.row,
    )
    row.error(column, text)
