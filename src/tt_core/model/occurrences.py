"""An occurrence is one meeting on one date. `diary.py` works out those of a timetable."""

from __future__ import annotations

import datetime
from collections.abc import Container, Iterable
from typing import Literal, NamedTuple

from .dated import DateChange, DatedPlacement
from .entities import Meeting, RoomOption
from .problem import Problem
from .times import Time

Status = Literal["held", "cancelled", "changed", "added"]
NOT_WEEKLY = 0  # the meeting number of a make-up, a session and a booking


class Occurrence(NamedTuple):
    date: datetime.date
    meeting: Meeting  # a booking's has no course
    day: int  # the day whose timetable the date runs; for a date outside the week's days, whose clock times it has
    time: Time
    start: datetime.time | None  # None if the period has no clock times
    end: datetime.time | None
    rooms: RoomOption
    teachers: tuple[str, ...]  # the teachers who teach in this week
    status: Status = "held"  # a session is held; a make-up and a booking are added
    usual: Occurrence | None = None  # as it was before its rooms or teachers changed
    changes: tuple[DateChange, ...] = ()  # the rows that made it what it is

    @property
    def is_booking(self) -> bool:
        return not self.meeting.course

    @property
    def exam(self) -> DateChange | None:
        """The exam, if the occurrence is the booking of one."""
        return self.changes[0] if self.changes and self.changes[0].kind == "exam" else None

    def gives_way(self, stopped: Container[str]) -> bool:
        """Whether it is a weekly meeting of a `stopped` course. A meeting that the office has changed is still held."""
        return self.is_weekly and self.status == "held" and self.meeting.course in stopped

    @property
    def is_weekly(self) -> bool:
        return self.meeting.number != NOT_WEEKLY

    @property
    def is_make_up(self) -> bool:
        """True also of a make-up that was later cancelled."""
        return bool(self.changes) and self.changes[0].kind == "add"

    @property
    def placement(self) -> DatedPlacement:
        time = self.time
        return DatedPlacement(self.date, time.start, time.length, self.meeting.course, self.rooms, self.is_weekly)


class Blank(NamedTuple):
    """Something for the search to choose: a weekly meeting's room on one date, a make-up, or a session."""

    kind: Literal["room", "add", "session"]
    course: str
    dates: tuple[datetime.date, ...]
    like: Occurrence | None = None  # the meeting that needs a room, or the one that is made up for
    change: DateChange | None = None  # none for a session, or where a closure took the room
    number: int = 0  # of a session, from 0
    choice: DatedPlacement | None = None  # what the timetable has for it


def occurrence_at(
    problem: Problem, place: DatedPlacement, teachers: tuple[str, ...], change: DateChange | None = None
) -> Occurrence:
    """A make-up or a booking, or with no `change` a session."""
    week, day = problem.week, problem.calendar.day_of(place.date)
    time = Time(days=(day,), start=place.start, length=place.length)
    start, end = week.clock(week.slot(day, time.start))[0], week.clock(week.slot(day, time.end - 1))[1]
    plain = Occurrence(place.date, Meeting(place.course, NOT_WEEKLY), day, time, start, end, place.rooms, teachers)
    return plain._replace(status="added", changes=(change,)) if change else plain


def runs_of(dates: Iterable[datetime.date]) -> list[list[datetime.date]]:
    """Dates in order, cut wherever a day is missing."""
    runs: list[list[datetime.date]] = []
    for date in dates:
        if runs and (date - runs[-1][-1]).days == 1:
            runs[-1].append(date)
        else:
            runs.append([date])
    return runs


def in_rooms(occurrence: Occurrence, rooms: RoomOption) -> Occurrence:
    return _marked(occurrence, occurrence._replace(rooms=rooms))


def _marked(before: Occurrence, after: Occurrence) -> Occurrence:
    usual = before.usual or before
    if (set(after.rooms), set(after.teachers)) == (set(usual.rooms), set(usual.teachers)):
        return after._replace(status=usual.status, usual=None)
    return after._replace(status="added" if usual.status == "added" else "changed", usual=usual)


def changed(before: Occurrence, change: DateChange) -> Occurrence:
    after = before._replace(changes=(*before.changes, change))
    if change.kind == "cancel":
        return after._replace(status="cancelled")
    if change.kind == "teacher":
        return _marked(before, after._replace(teachers=change.teachers))
    return after if change.rooms is None else _marked(before, after._replace(rooms=change.rooms))
