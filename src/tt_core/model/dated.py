"""What holds on some dates only: changes, closures, courses on dates, and what the search chose for their blanks."""

from __future__ import annotations

import datetime
from dataclasses import field
from typing import Literal, NamedTuple

from .calendar import Week
from .entities import Resource, RoomOption
from .frozen import frozen
from .notes import Origin
from .times import Time

ChangeKind = Literal["cancel", "add", "room", "teacher", "booking", "exam"]


@frozen
class DateChange:
    """A row of the Changes sheet.

    `cancel`, `room` and `teacher` are about every meeting of the courses on these dates that touches `slots`. `add` is
    one more meeting, on one of the dates. A `booking` takes its rooms and teachers on all of them. So does an
    `exam` that has been made, which has no row, and takes its students too.
    """

    kind: ChangeKind
    courses: tuple[str, ...] = ()  # one, or the rows of one section; none for a booking
    dates: tuple[datetime.date, ...]  # in order
    slots: frozenset[int] | None = None  # of every day of the week, as days may differ in their clock times
    start_only: bool = False  # only a start was given, so a make-up is as long as the course's meetings
    rooms: RoomOption | None = None  # None leaves them to the search
    teachers: tuple[str, ...] = ()  # in place of the course's own
    title: str = ""  # of a booking
    # Of an exam:
    students_of: frozenset[str] = frozenset()  # the courses whose classes sit it
    classes: frozenset[str] = frozenset()  # those classes, and all that share students with them
    students: frozenset[str] = frozenset()  # those who sit it by enrolment
    in_place_of: frozenset[str] = frozenset()  # the courses whose weekly meetings stop for it
    notes: str = field(default="", compare=False)  # may be private: never for hand-outs
    origin: Origin | None = field(default=None, compare=False, repr=False)


@frozen
class Closure:
    """Dates under `not at`. They never bind the weekly timetable."""

    subject: Resource
    dates: tuple[datetime.date, ...]  # in order
    slots: frozenset[int] | None = None  # as those of a change; None is all day
    origin: Origin | None = field(default=None, compare=False, repr=False)


@frozen
class Intensive:
    """A course that meets on some dates, and has no weekly slot."""

    course: str
    dates: tuple[datetime.date, ...]  # in order
    sessions: tuple[tuple[Time, ...], ...]  # for each, the times that it may take, each on one day of the week
    origin: Origin | None = field(default=None, compare=False, repr=False)


class DatedPlacement(NamedTuple):
    """What the search chose. It names no row, so it stays valid when the Changes sheet is sorted or added to."""

    date: datetime.date
    start: int  # a period, or a tick
    length: int
    course: str
    rooms: RoomOption = ()
    weekly: bool = False  # only the rooms of a weekly meeting were chosen; otherwise it is a make-up or a session


def periods_of(week: Week, slots: frozenset[int] | None, day: int) -> list[int]:
    """The periods of one day that are in `slots`, in order. With no `slots`, all the day's periods."""
    first = week.slot(day, 0)
    return [period for period in range(week.n_periods) if slots is None or first + period in slots]


def touches(week: Week, slots: frozenset[int] | None, day: int, time: Time) -> bool:
    return slots is None or not slots.isdisjoint(range(week.slot(day, time.start), week.slot(day, time.end)))
