"""Meetings in terms that hold from one workbook to another: weekdays, periods by number, and minutes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...model import Course, Meeting, Placement, Problem, Time, Timetable, Week
from ...spelling.days import weekday
from ...spelling.names import key
from ..entries import Entry

FIRST_ROW = 2  # of Courses, under its header


class Sitting(NamedTuple):
    """A meeting on one day. `end` is its last minute's or period's successor."""

    day: int  # from 0 for Monday
    start: int
    end: int
    rooms: tuple[str, ...] = ()
    teachers: tuple[str, ...] = ()

    @property
    def hours(self) -> tuple[int, int]:
        return self.start, self.end

    @property
    def length(self) -> int:
        return self.end - self.start


def sitting_of(entry: Entry, first: int = 1) -> Sitting | None:
    """`first` is the number of the first period."""
    if entry.day is None:
        return None
    start, end = entry.clock or (entry.periods[0] + first - 1, entry.periods[-1] + first)
    return Sitting(entry.day, start, end, entry.rooms, entry.teachers)


def in_clock_time(problem: Problem) -> bool:
    """Whether its sittings are in minutes."""
    return bool(problem.week.minutes)


def courses_by_row(problem: Problem) -> dict[int, Course]:
    return {listing.origin.row: course for course in problem.courses for listing in course.listings if listing.origin}


def _weekdays(week: Week) -> list[int]:
    return [place if (day := weekday(name)) is None else day for place, name in enumerate(week.days)]


def _numbers(week: Week) -> list[int]:
    """Periods go by their names, where those are numbers in a row."""
    names = [period.name for period in week.periods]
    first = int(names[0]) if names[0].isdecimal() else 1
    numbers = range(first, first + len(names))
    return list(numbers if names == list(map(str, numbers)) else range(1, len(names) + 1))


class Sittings:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._days = problem, _weekdays(problem.week)
        self._first = 0 if problem.week.minutes else _numbers(problem.week)[0]
        self._unit = problem.week.minutes or 1
        self._rooms = {key(room.name): room.name for room in problem.rooms}

    def of(self, meeting: Meeting, placement: Placement) -> list[Sitting]:
        """With teachers only where they were chosen."""
        time = self._problem.time_of(meeting, placement)
        start, end = (self._first + edge * self._unit for edge in (time.start, time.end))
        return [Sitting(self._days[day], start, end, placement.rooms, placement.teachers) for day in time.days]

    def placement(self, sittings: Sequence[Sitting], length: int, renamed: Mapping[str, str]) -> Placement | None:
        """None if this week has no such time, or the meeting is not of that `length` in periods."""
        first = sittings[0]
        if self._problem.week.minutes:  # where a meeting is as long as its time
            length = first.length // self._unit
        start, is_between = divmod(first.start - self._first, self._unit)
        fits = first.length == length * self._unit and 0 <= start <= self._problem.week.n_periods - length
        if is_between or not fits or any(sitting.day not in self._days for sitting in sittings):
            return None
        days = tuple(sorted(self._days.index(sitting.day) for sitting in sittings))
        names = (key(renamed.get(key(room), room)) for room in first.rooms)
        rooms = tuple(self._rooms[name] for name in names if name in self._rooms)
        return self._problem.placement(Time(days=days, start=start, length=length), rooms)


def carried_over(
    source: tuple[Problem, Timetable], problem: Problem, rows: Mapping[int, int], renamed: Mapping[str, str]
) -> Timetable:
    """A timetable for another workbook. `rows` has its rows of Courses by the source's, and `renamed` its rooms."""
    before, after = Sittings(source[0]), Sittings(problem)
    courses, placements = courses_by_row(problem), dict[Meeting, Placement]()
    for row, course in courses_by_row(source[0]).items():
        if (own := courses.get(rows.get(row, 0))) is None:
            continue
        for old, new, length in zip(course.meetings, own.meetings, own.lengths, strict=False):
            given = source[1].placements.get(old)
            if given and (placement := after.placement(before.of(old, given), length, renamed)):
                placements[new] = placement
    return Timetable(placements)
