"""All that differs between a workbook on periods and one in clock time. No other file of the reader asks which it is.

A cell means the same in both. The two differ in what a bare number counts, and in the constraints that say it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations_with_replacement
from math import ceil
from typing import NamedTuple

from tt_core.formats.log import CellError, Doubt, brief
from tt_core.model import Constraint, Course, Link, Origin, Pairing, Relation, Text, Time, Travel, Week
from tt_core.model.clock import MAX_TRAVEL, MINUTES_A_DAY
from tt_core.model.goals import DEFAULT_WEIGHTS
from tt_core.spelling.bells import bell_times
from tt_core.spelling.durations import Amount
from tt_core.spelling.times import Times

from ...tables.row import Row
from ..resources.rooms import Rooms
from .clock_courses import ClockCourses
from .day_patterns import DayColumn
from .patterns import Patterns
from .uneven_rows import as_one_course, row_for_each_meeting

_FEW = 4  # a bare time to travel up to this was most likely meant as periods


class Way(NamedTuple):
    """The periods or ticks that it takes to travel, and the cell that says so."""

    length: int = 0
    origin: Origin | None = None


class WeekKind(ABC):
    times: Times
    courses: list[tuple[Course, Row]]  # each row with its course, which has its options in clock time
    implied: Iterable[Constraint] = ()  # by the way in which the courses were read
    campus_travel: Amount  # where Settings gives none

    @abstractmethod
    def pins(self, course: Course, row: Row) -> Iterable[Constraint]:
        """What `pinned` and `days` leave to say as rules."""

    @abstractmethod
    def session_times(self, course: Course, row: Row, n_periods: int) -> tuple[Time, ...]:
        """What a session of a course on dates may take, on each day of the week."""

    @abstractmethod
    def counts_meetings(self, much: Amount, text: str) -> bool: ...

    @abstractmethod
    def teaching(self, much: Amount, text: str, *, in_a_row: bool) -> int:
        """A limit on teaching, in the week's own periods or ticks."""

    @abstractmethod
    def way(self, much: Amount, *, between_campuses: bool) -> int:
        """A time to travel, in the week's own periods or ticks."""

    @abstractmethod
    def travel(self, buildings: Way, campuses: Way, *, has_students: bool) -> tuple[Travel, list[Constraint]]: ...

    def weights(self, weights: dict[str, float], rows: Mapping[str, Row]) -> dict[str, float]:
        """The weights of the goals that this kind of week has."""
        return weights


def course_rows(rows: list[Row], patterns: Patterns | None, bells: Times, rooms: Rooms) -> list[Row]:
    """The rows to read, each as one course."""
    return list(row_for_each_meeting(rows, bells, rooms)) if patterns else rows


def week_kind(courses: list[tuple[Course, Row]], patterns: Patterns | None, days: DayColumn, bells: Times) -> WeekKind:
    return (
        _InClockTime(ClockCourses(courses, patterns, days, bells), bells.week, days)
        if patterns
        else _OnPeriods(courses, days, bells)
    )


class _OnPeriods(WeekKind):
    campus_travel = Amount(1, "periods")

    def __init__(self, courses: list[tuple[Course, Row]], days: DayColumn, times: Times) -> None:
        self.times, self.courses = times, courses
        self._pins = days.rules(courses)

    def pins(self, course: Course, row: Row) -> Iterable[Constraint]:
        return self._pins.get(row, ())

    def session_times(self, course: Course, row: Row, n_periods: int) -> tuple[Time, ...]:
        week = self.times.week
        starts = [start for start in range(week.n_periods) if week.fits(start, n_periods, course.through_break)]
        return tuple(Time(days=(day,), start=start, length=n_periods) for day in range(week.n_days) for start in starts)

    def counts_meetings(self, much: Amount, text: str) -> bool:
        return much.unit == "meetings"

    def teaching(self, much: Amount, text: str, *, in_a_row: bool) -> int:
        """A limit in hours becomes the most periods that never take longer."""
        week = self.times.week
        if much.unit != "minutes":
            return _whole_periods(much)
        if in_a_row:
            too_long = (run for run in _runs(week) if run.minutes > much.number and not run.n_breaks)
            most = min((run.n_periods - 1 for run in too_long), default=week.n_periods)
        else:
            most = min(int(much.number // _longest_period(week)), week.n_periods)
        if not most:
            raise CellError(Text('One period is longer than "{text}". Raise the limit.', text=brief(text)))
        return most

    def way(self, much: Amount, *, between_campuses: bool) -> int:
        """A time in minutes becomes the fewest free periods that always leave that long. A break counts as one."""
        if much.unit == "periods" or (between_campuses and not much.unit):
            return _whole_periods(much)
        if not much.unit and much.number <= _FEW:
            raise CellError(Text("Say what this counts: 10 min, or 1 period."))
        too_close = [run for run in _runs(self.times.week) if run.n_periods > 1 and run.inside < much.number]
        if not between_campuses and any(run.n_breaks for run in too_close):
            raise CellError(Text('This is longer than the break. For so long a way, give the rooms their "campus".'))
        return max((run.n_periods - 1 + run.n_breaks for run in too_close), default=0)

    def travel(self, buildings: Way, campuses: Way, *, has_students: bool) -> tuple[Travel, list[Constraint]]:
        ways = ((Link.TRAVEL, "campus travel", campuses), (Link.WALK, "building travel", buildings))
        rules: list[Constraint] = [
            Relation(link=link, pairing=Pairing.SHARING, size=way.length, label=label, origin=way.origin)
            for link, label, way in ways
            if way.length
        ]
        of_students = Travel(buildings=min(buildings.length, MAX_TRAVEL), campuses=min(campuses.length, MAX_TRAVEL))
        return of_students if has_students else Travel(), rules


class _InClockTime(WeekKind):
    campus_travel = Amount(60, "minutes")

    def __init__(self, clock: ClockCourses, bells: Week, days: DayColumn) -> None:
        self.times = Times(clock.week, bells, doubt_numbers=not clock.uses_periods)
        self.courses, self.implied = clock.courses, (*clock.prices(), *as_one_course(clock.courses, days))
        self._clock = clock

    def pins(self, course: Course, row: Row) -> Iterable[Constraint]:
        return self._clock.pins(course, row, self.times)

    def session_times(self, course: Course, row: Row, n_periods: int) -> tuple[Time, ...]:
        return self._clock.session_times(course, row, n_periods)

    def counts_meetings(self, much: Amount, text: str) -> bool:
        return much.unit == "meetings" or "コマ" in text  # where there are no periods, a コマ is a meeting

    def teaching(self, much: Amount, text: str, *, in_a_row: bool) -> int:
        """A limit in periods becomes the longest time that so many periods of the Periods sheet take."""
        minutes = much.number * 60 if not much.unit else much.number
        if much.unit == "periods" and in_a_row:
            runs = [run for run in _runs(self.times.bells) if run.n_periods <= much.number and not run.n_breaks]
            minutes = max(run.minutes for run in runs)
        elif much.unit == "periods":
            minutes = much.number * _longest_period(self.times.bells)
        if much.unit == "meetings" or not self._clock.tick <= minutes <= MINUTES_A_DAY:
            message = Text(
                '"{text}" is no limit in clock time. Write 4 hours, 90 min (soft) or, for a day, 3 meetings.',
                text=brief(text),
            )
            raise CellError(message)
        ticks = int(minutes) // self._clock.tick
        if not much.unit:
            message = Text(
                'In clock time "{text}" is read as hours. Say which it is: 4 hours or, for a day, 4 meetings.',
                text=brief(text),
            )
            raise Doubt(ticks, message, "limit-unit")
        return ticks

    def way(self, much: Amount, *, between_campuses: bool) -> int:
        if between_campuses and not much.unit and much.number <= _FEW:
            raise CellError(
                Text("In clock time this counts minutes, not periods. Write the minutes needed, such as 45.")
            )
        minutes = much.number * (_longest_period(self.times.bells) if much.unit == "periods" else 1)
        if (ticks := ceil(minutes / self._clock.tick)) > MAX_TRAVEL:
            raise CellError(Text("The limit is {max_travel} minutes.", max_travel=MAX_TRAVEL * self._clock.tick))
        return ticks

    def travel(self, buildings: Way, campuses: Way, *, has_students: bool) -> tuple[Travel, list[Constraint]]:
        return Travel(buildings=buildings.length, campuses=campuses.length), []

    def weights(self, weights: dict[str, float], rows: Mapping[str, Row]) -> dict[str, float]:
        if weights["walking"] not in (0, DEFAULT_WEIGHTS["walking"]):
            message = Text('In clock time walks are not a goal. Set this to 0, and give "building travel" on Settings.')
            rows["walking"].error("weight", message)
        return {goal: weight for goal, weight in weights.items() if goal != "walking"}


class _Run(NamedTuple):
    """Some periods in a row, by the clock."""

    n_periods: int
    n_breaks: int
    minutes: int  # from the start of the first to the end of the last
    inside: int  # from the end of the first to the start of the last


def _runs(bells: Week) -> Iterator[_Run]:
    for day in range(bells.n_days):
        hours = [bell_times(bells, day, period, period) for period in range(bells.n_periods)]
        for first, last in combinations_with_replacement(range(bells.n_periods), 2):
            (start, first_end), (last_start, end) = hours[first], hours[last]
            yield _Run(last - first + 1, bells.n_breaks(first + 1, last), end - start, last_start - first_end)


def _longest_period(bells: Week) -> int:
    return max(1, *(run.minutes for run in _runs(bells) if run.n_periods == 1))


def _whole_periods(much: Amount) -> int:
    if much.number != int(much.number):
        raise CellError(Text("Write whole periods, or give the unit: 1.5 hours."))
    return int(much.number)
