"""A time as a day and a period. Each meeting has one row."""

from __future__ import annotations

from contextlib import suppress
from functools import cache

from tt_core.model import Course, Period, Text, Time, Week
from tt_core.model.calendar import MAX_PERIODS
from tt_core.spelling.days import weekday
from tt_core.spelling.names import key
from tt_core.spelling.times import Times

from ..log import CellError, brief
from ..sheets.grid import Source
from ..workbook.schema import cells
from ..workbook.schema.sheets import LIST
from ..workbook.schema.words import Words
from ..workbook.tables.row import Row
from .edits import ReleasedGrids
from .matching import warn_of_edit
from .time_cells import UNPLACED, TimeCells


class PeriodCells(TimeCells):
    sheet = LIST._replace(columns=Words(*(word for word in LIST.columns.words.values() if not word.dated)))

    def released_grids(self, sources: list[Source]) -> ReleasedGrids | None:
        return ReleasedGrids(sources, self._problem) if len(sources) > 1 else None

    def meetings(self, course: Course, rows: list[Row]) -> dict[int, list[Row]]:
        numbered: dict[int, Row] = {}
        number = 1
        uneven = len(set(course.lengths)) > 1
        # Rows that state their meeting's number go first, then those whose length tells it. The rest take what is left.
        for row in sorted(rows, key=lambda row: (not row["meeting"], uneven and not _stated_length(row))):
            stated = row.get("meeting", lambda text: cells.whole(text, 1))
            if "meeting" in row.spoiled:
                continue
            if stated is None and uneven:
                fitting = (n for n, length in enumerate(course.lengths, 1) if length == _stated_length(row))
                stated = next((n for n in fitting if n not in numbered), None)
            while stated is None and number in numbered:
                number += 1
            meeting, n_meetings = stated or number, len(course.lengths)
            if (first := numbered.setdefault(meeting, row)) is not row:
                row.error(
                    "meeting",
                    Text(
                        'Meeting {meeting} of "{course}" is already in row {row}. Keep one of the rows.',
                        meeting=meeting,
                        course=brief(course.id),
                        row=first.origin.row,
                    ),
                )
            elif meeting > n_meetings and key(row["day"]) not in UNPLACED and not (self._earlier and n_meetings):
                # An earlier timetable keeps its spare meetings: any of them may be the one to stay where it is.
                error = CellError(
                    Text(
                        '"{course}" has no meeting {meeting}: the input gives it {n_meetings} a week.',
                        course=brief(course.id),
                        meeting=meeting,
                        n_meetings=n_meetings,
                    ),
                )
                self.gone(row, "meeting", error)
                del numbered[meeting]
        return {number: [row] for number, row in sorted(numbered.items())}

    def time(self, course: Course, number: int, rows: list[Row]) -> Time | None:
        (row,) = rows
        is_spare = number > len(course.lengths)
        length = 1 if is_spare else course.lengths[number - 1]
        if not is_spare and not self._earlier and row["length"] and _stated_length(row) not in (None, length):
            warn_of_edit(row, "length", str(length))
        if (slot := self._slot(row, length)) is None:
            return None
        day, period = self._week.split(slot)
        return Time(days=(day,), start=period, length=length)

    def start(self, row: Row) -> object:
        """A long meeting may be written with all of its periods, in either cell."""
        n_periods = 1
        with suppress(CellError):
            n_periods = len(_any_day().ordered(row["period"]) if row["period"] else self._times.ordered(row["day"]))
        return self._slot(row, n_periods)

    def is_longer(self, time: Time, row: Row) -> bool:
        return time.length > (_stated_length(row) or time.length)

    def n_misfits(self, course: Course, rows: list[Row]) -> int:
        wrong_lengths = sum(
            _stated_length(row) not in (None, *course.lengths[number - 1 : number])
            for number, (row,) in self.meetings(course, rows).items()
        )
        return abs(len(rows) - len(course.lengths)) + wrong_lengths

    def _slot(self, row: Row, length: int) -> int | None:
        week, text = self._week, row["day"]
        name = self._days.get(text)
        if name is None and key(text) in UNPLACED:
            if not text and key(row["period"]) not in UNPLACED and "day" not in row.spoiled:
                row.warn(
                    "day",
                    Text(
                        "This meeting has a period but no day, so it is unplaced. Fill in the day, or clear the period."
                    ),
                )
            return None
        day = self._times.day(text) if name is None else self._day_index[name]
        if day is None and not row["period"] and any(char.isdigit() for char in text):
            return row.get("day", lambda both: _first(self._times.ordered(both), length, both))
        if day is None:
            if weekday(text) is None and not self._earlier:
                days = brief(", ".join(week.days))
                row.error(
                    "day",
                    Text('"{text}" is not a day. Write one of: {days}.', text=brief(text), days=days),
                )
            else:
                self.gone(row, "day", self._times.no_such_day(text))
            return None
        if not row["period"]:
            if "period" not in row.spoiled:
                row.error(
                    "period",
                    Text(
                        "This meeting has a day but no period. Fill it in, or clear the day to leave the meeting "
                        "unplaced."
                    ),
                )
            return None
        number = row.get("period", lambda text: _period(text, length))
        if number is not None and not 1 <= number <= week.n_periods:
            self.gone(row, "period", self._times.no_such_period(number))
            return None
        return None if number is None else week.slot(day, number - 1)


def _stated_length(row: Row) -> int | None:
    """A row's length, from its own column or from periods that are written out, as 3-4."""
    with suppress(CellError):
        if row["length"]:
            return cells.whole(row["length"])
        if not row["period"].isdecimal() and (n_periods := len(_any_day().ordered(row["period"]))) > 1:
            return n_periods
    return None


def _period(text: str, length: int) -> int:
    """The first period. A long meeting may be written with all of its periods: 3-4."""
    try:
        return cells.whole(text)
    except CellError:
        return _first(_any_day().ordered(text), length, text) + 1


@cache
def _any_day() -> Times:
    return Times(Week(days=("?",), periods=tuple(Period(name="") for _ in range(MAX_PERIODS))))


def _first(slots: list[int], length: int, text: str) -> int:
    if not slots or (len(slots) > 1 and slots != list(range(slots[0], slots[0] + length))):
        raise CellError(
            Text('"{text}" is not one start. Write the number of the meeting\'s first period.', text=brief(text)),
        )
    return slots[0]
