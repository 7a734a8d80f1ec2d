"""The Changes sheet."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from tt_core.formats.log import CellError, Log, brief
from tt_core.model import Closure, Course, DateChange, Intensive, Problem, RoomOption, Severity, Text
from tt_core.model.dated import ChangeKind, periods_of
from tt_core.spelling.names import key, one_line

from ...schema import cells
from ...schema.sheets import CHANGE_NAMES
from ...schema.stand_ins import DASHES, UNDECIDED
from ...tables.row import Row
from ..courses.ids import CourseIndex
from ..resources.people import Teachers
from ..resources.rooms import Rooms
from ..terms.sheet import Terms
from ..times.week_kinds import WeekKind
from .closures import no_period

_OPEN = {"", *DASHES, *UNDECIDED}  # under `rooms`, for the search to choose
MAX_ADDED = 500  # make-ups of one course
_UNREAD = {"cancel": ("rooms", "teachers"), "room": ("teachers",), "teacher": ("rooms",)}  # cells, by kind of change


class ChangeReader:
    def __init__(self, kind: WeekKind, terms: Terms, teachers: Teachers, rooms: Rooms) -> None:
        self._times, self._terms, self._teachers, self._rooms = kind.times, terms, teachers, rooms
        self._index = CourseIndex(kind.courses)
        self._sections = {course.id: (key(row["id"]), key(row["section"]), course.term) for course, row in kind.courses}
        self._n_added: dict[str, int] = {}

    def read(self, rows: list[Row]) -> Iterator[DateChange]:
        seen: dict[DateChange, Row] = {}
        for row in rows:
            if (change := self._change(row)) is None or row.spoiled:
                continue
            # Two make-ups may be asked for in the same words, but any other copy says nothing new.
            if change.kind == "add" or seen.setdefault(change, row) is row:
                yield change

    def _change(self, row: Row) -> DateChange | None:
        kind = cast(ChangeKind | None, row.word("change", CHANGE_NAMES, Text("the kind of change")))
        row.need("date", Text("the date, such as 2027-05-11"))
        dates = row.get("date", cells.dates)
        if dates == ():
            row.error("date", Text("Write a date, such as 2027-05-11."))
        if not kind or not dates:
            return None
        slots, start_only = row.get("time", lambda text: self._slots(text, kind)) or (None, False)
        change = DateChange(
            kind=kind,
            dates=dates,
            slots=slots,
            start_only=start_only,
            rooms=None if "rooms" in _UNREAD.get(kind, ()) else self._rooms_of(row, kind),
            teachers=() if "teachers" in _UNREAD.get(kind, ()) else self._teachers_of(row, kind),
            notes=row["notes"],
            origin=row.origin,
        )
        for column in filter(row.__getitem__, _UNREAD.get(kind, ()) if kind != "cancel" else ()):
            message = Text(
                "This kind of change does not read this cell. For a room and a teacher, write a row for each."
            )
            row.warn(column, message, kind="idle-change-cell", severity=Severity.CLASH)
        if kind == "booking":
            return replace(change, title=one_line(row["course"]))
        courses = self._courses(row, dates)
        if change.rooms and courses:
            self._rooms.warn_if_small(row, change.rooms, courses[0].students)
        if kind == "add" and courses:
            self._check_added(row, change, courses[0])
        return replace(change, courses=tuple(course.id for course in courses))

    def _slots(self, text: str, kind: ChangeKind) -> tuple[frozenset[int] | None, bool]:
        week, items = self._times.week, self._times.items(text)
        if not items:
            return None, False
        if any(item.days for item in items):
            raise CellError(Text("The date gives the day. Write only periods or hours, such as 3-4 or 13:00-14:30."))
        hours = [hours for item in items for hours in item.hours]
        if kind != "booking" and (start := self._times.notation.lone_start(hours)) is not None:
            return frozenset(week.slot(day, start) for day in range(week.n_days)), True
        if not (slots := self._times.closed(text)):
            raise CellError(no_period(text))
        periods = periods_of(week, slots, min(slots) // week.n_periods)
        if kind in ("add", "booking") and periods[-1] + 1 - periods[0] != len(periods):
            raise CellError(Text('"{text}" is not one stretch of time. Write a row for each.', text=brief(text)))
        return slots, False

    def _rooms_of(self, row: Row, kind: ChangeKind) -> RoomOption | None:
        groups = row.get("rooms", self._rooms.names.groups) if key(row["rooms"]) not in _OPEN else None
        if not groups:
            if kind == "booking" and not row["teachers"] and "rooms" not in row.spoiled:
                row.error("rooms", Text("Name the room that is booked."))
            return None
        if len(groups) > 1 and kind != "booking":
            message = Text("Name one room, or several at once as in 41+43. To have one chosen, leave the cell blank.")
            row.error("rooms", message)
        return tuple(dict.fromkeys(filter(None, (self._rooms.room(text, row) for group in groups for text in group))))

    def _teachers_of(self, row: Row, kind: ChangeKind) -> tuple[str, ...]:
        names = self._teachers.named_in(row)
        if kind == "teacher" and not names and "teachers" not in row.spoiled:
            row.error("teachers", Text("Name those who teach instead."))
        return names

    def _courses(self, row: Row, dates: tuple[datetime.date, ...]) -> list[Course]:
        """One course, or the rows of one section. A code that several terms have is that of the date's term."""
        text = row.need("course", Text("the course's id or name"))
        meant = self._index.meant_by(row, "course", one_line(text)) if text else []
        if len(meant) > 1:
            meant = [course for course in meant if self._terms.has_date(course.term, dates[0])] or meant
        sections = {self._sections[course.id] for course in meant}
        if len({course.origin for course in meant}) > 1 and (len(sections) > 1 or not sections.pop()[0]):
            self._index.refuse_several(row, "course", text, meant)
        return meant

    def _check_added(self, row: Row, change: DateChange, course: Course) -> None:
        self._n_added[course.id] = self._n_added.get(course.id, 0) + 1
        if self._n_added[course.id] == MAX_ADDED + 1:
            row.error(
                "change",
                Text("The limit is {n} added meetings a course.", n=MAX_ADDED),
            )
        is_one_period = change.slots and len(change.slots) == self._times.week.n_days and not change.start_only
        if is_one_period and min(course.lengths, default=1) > 1:
            message = Text(
                "This make-up is one period, and the course's meetings are longer. For more, write them all: 3-4."
            )
            row.warn("time", message, kind="short-make-up")


def warn_of_undated(problem: Problem, log: Log) -> None:
    """Weekly meetings without dates cannot be held against anything on a date."""
    rows: list[DateChange | Intensive | Closure] = [*problem.changes, *problem.intensives, *problem.closures]
    if not rows or (origin := rows[0].origin) is None:
        return
    if not problem.calendar.is_complete:
        message = Text(
            "Some weekly meetings have no dates, so nothing on a date is checked against them. Give each term "
            'its "first day" and "last day" on the Terms sheet, and name the days as days of the week.'
        )
        log.warn(origin, message, kind="undated-weeks", severity=Severity.CLASH)
