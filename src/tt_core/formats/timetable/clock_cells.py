"""A time as days, a start and an end. A course has one meeting, with a row for each day or for several."""

from __future__ import annotations

import datetime
from typing import NamedTuple

from tt_core.model import Course, Text, Time
from tt_core.model.clock import MINUTES_A_DAY, clock_text
from tt_core.spelling.clock import minute_as_written
from tt_core.spelling.day_sets import day_sets
from tt_core.spelling.names import key
from tt_core.spelling.weeks import parse_weeks

from ..log import CellError, brief
from ..workbook.schema import cells
from ..workbook.schema.sheets import LIST
from ..workbook.tables.row import Row
from .time_cells import UNPLACED, TimeCells, differs, quiet


class _When(NamedTuple):
    days: tuple[int, ...]
    start: int | None  # minutes from midnight
    end: int | None


class ClockCells(TimeCells):
    sheet = LIST._replace(required=("day", "start"))
    dated_column = "start"

    def dated_hours(self, row: Row) -> tuple[int, int]:
        first, last = _minute(row["start"]), _minute(row["end"]) or MINUTES_A_DAY
        if last <= first:
            raise CellError(Text("This meeting ends before it starts."))
        start = self._week.tick_at(first)
        return start, self._week.ticks_for(last) - start

    def start(self, row: Row) -> object:
        return self._when(row)[:2] if self.has_day(row) else None

    def is_longer(self, time: Time, row: Row) -> bool:
        end = quiet(row).get("end", minute_as_written)
        return self._week.minute_of(time.end) > (end or MINUTES_A_DAY)

    def time(self, course: Course, number: int, rows: list[Row]) -> Time | None:
        for row in rows:
            if not row["day"] and key(row["start"]) not in UNPLACED:
                row.warn(
                    "day",
                    Text("This row has a start but no day, so it is passed over. Fill in the day, or clear the start."),
                )
        if not (said := {row: self._when(row) for row in rows if self.has_day(row)}):
            return None
        first = next(iter(said))
        if not course.lengths:
            self.gone(first, "day", CellError(Text('The input gives "{name}" no weekly time.', name=brief(course.id))))
            return None
        days, start, end = self._agreed(first, said)
        return None if start is None else self._option(course, first, days, start, end)

    def _agreed(self, first: Row, said: dict[Row, _When]) -> _When:
        """What a meeting's rows say together, with no start if they disagree. One row's end will do for the others."""
        nothing = _When((), None, None)
        if not all(when.days and when.start is not None for when in said.values()):
            return nothing
        start, end = said[first].start, next((when.end for when in said.values() if when.end is not None), None)
        row_of_day: dict[int, Row] = {}
        for row, when in said.items():
            is_different = {
                "start": when.start != start,
                "end": when.end not in (None, end),
                "weeks": self._week.n_weeks > 1 and key(row["weeks"]) != key(first["weeks"]),
            }
            if column := next(filter(is_different.get, is_different), None):
                differs(row, column, first)
                return nothing
            if other := next((row_of_day[day] for day in when.days if day in row_of_day), None):
                text = Text("Row {at} has this course on this day already. Keep one of the rows.", at=other.origin.row)
                row.error("day", text)
                return nothing
            row_of_day |= dict.fromkeys(when.days, row)
        return _When(tuple(sorted(row_of_day)), start, end)

    def _when(self, row: Row) -> _When:
        days: tuple[int, ...] = ()
        try:
            days = self._named_days(row["day"])
        except CellError as error:
            self.gone(row, "day", error)
        if not row["start"] and "start" not in row.spoiled:
            row.error(
                "start",
                Text("This row has a day but no start. Fill it in, or clear the day to leave the course unplaced."),
            )
        end = row.get("end", minute_as_written)
        return _When(days, row.get("start", minute_as_written), MINUTES_A_DAY if end == 0 else end)

    def _named_days(self, text: str) -> tuple[int, ...]:
        if (name := self._days.get(text)) is not None:
            return (self._day_index[name],)
        return tuple(day for days in day_sets(text, self._times).sets for day in days)

    def _option(self, course: Course, row: Row, days: tuple[int, ...], start: int, end: int | None) -> Time | None:
        """The course's own option if it has one, and otherwise a time for the scorer to report."""
        tick, weeks = self._week.minutes, self._weeks(row)
        if (old := self.as_written(row)) and (was := self._when(old)).start is not None and end and end == was.end:
            end += start - was.start  # an end that was left as it was goes along with its start
        alike = [time for time in course.times if (time.days, time.start * tick) == (days, start)]
        if "weeks" in row.origin.columns:
            alike = [time for time in alike if time.weeks == weeks]
        if exact := next((time for time in alike if time.end * tick == end), None):
            return exact
        if alike and (end is None or end <= start or self._earlier):
            return alike[0]
        if end is None:
            end = min(start + (course.times[0].length if course.times else 1) * tick, MINUTES_A_DAY)
        if not start < end <= MINUTES_A_DAY or start % tick or end % tick:
            shown = f"{clock_text(start % MINUTES_A_DAY)}-{clock_text(end)}"
            error = CellError(
                Text(
                    "{shown} is not a time that this course may take. Write a start of its pattern, and clear the end.",
                    shown=shown,
                ),
            )
            self.gone(row, "start", error)
            return None
        return Time(days=days, start=start // tick, length=(end - start) // tick, weeks=weeks)

    def _weeks(self, row: Row) -> frozenset[int]:
        """A row's weeks, read only if options differ in their weeks.

        Otherwise the column is just for people to read.
        """
        n_weeks = self._week.n_weeks
        weeks = (
            row.get("weeks", lambda text: parse_weeks(text, n_weeks).sure().within(n_weeks)) if n_weeks > 1 else None
        )
        return weeks or frozenset()


def _minute(text: str) -> int:
    """Midnight is 0, also where it is written as the day's end."""
    time = datetime.time() if text == clock_text(MINUTES_A_DAY) else cells.clock(text)
    return 60 * time.hour + time.minute
