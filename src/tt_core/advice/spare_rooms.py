"""The rooms that are free on a date, and how well each would stand in for a course's usual one."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice
from typing import NamedTuple

from ..model import Fit, Room, RoomOption
from ..model.dated import periods_of
from ..scoring.agenda import Agenda, bits

# Prices, in the units of the goals.
OTHER_ROOM = 1.0  # any but the usual one
NOT_LISTED = 1.0  # and one that the course's row does not name
OTHER_BUILDING = 1.0
OTHER_CAMPUS = 20.0
MISFIT = 1.0  # over twice the seats that are needed
MAY_BE_SMALL = 5.0  # smaller than the usual room, where the students are not counted
SPARE_SEAT = 0.002  # so that of rooms that are alike, the smallest is taken
_MOST_SETS = 500  # of rooms, to stand in for several at once


class Priced(NamedTuple):
    price: float
    rooms: RoomOption


class SpareRooms:
    def __init__(self, agenda: Agenda) -> None:
        self._agenda, self._problem = agenda, agenda.problem
        self._busy: dict[datetime.date, dict[str, int]] = {}
        self._ranked: dict[tuple[int, RoomOption, int], list[Priced]] = {}
        self._with_rules = {subject.name for subject in agenda.rules.of_subject if subject.kind == "room"}
        self._of_type: dict[str, list[Room]] = defaultdict(list)
        for room in self._problem.rooms:
            self._of_type[room.type].append(room)

    def busy(self, room: str, date: datetime.date, course: str = "") -> int:
        """A bit for each period in which a room is taken or closed."""
        if date not in self._busy:
            self._busy[date] = self._all_busy(date)
        found = self._busy[date].get(room, 0)
        if room in self._with_rules:
            for rule in self._agenda.room_rules(room, course, date):
                found |= self._agenda.rules.periods(rule.slots, date)
        return found

    def _all_busy(self, date: datetime.date) -> dict[str, int]:
        problem, rows = self._problem, self._agenda.diary.rows
        found: dict[str, int] = defaultdict(int)
        for room, occurrences in self._agenda.day(date).by_room.items():
            for occurrence in occurrences:
                found[room] |= bits(occurrence.time)
        for subject in (subject for subject in rows.closed_on.get(date, ()) if subject.kind == "room"):
            for closure in rows.closures[subject][date]:
                periods = periods_of(problem.week, closure.slots, problem.calendar.day_of(date))
                found[subject.name] |= sum(1 << period for period in periods)
        return found

    def ranked(self, course_id: str, usual: RoomOption | None) -> list[Priced]:
        """The course's own options, and rooms of the same types that seat it, the cheapest first."""
        options, students = self._problem.course[course_id].rooms, self._agenda.n_students(course_id)
        if usual == () or (usual is None and options == ((),)):
            return [Priced(0.0, ())]
        if (key := (id(options), usual or (), students)) not in self._ranked:
            listed = {frozenset(option): option for option in options if option}
            found = {frozenset(option): option for option in self._like(usual, students)} | listed if usual else listed
            enough = min(students, self._problem.seats_in(usual or ()) or students)
            seating = [rooms for rooms in found.values() if (self._problem.seats_in(rooms) or enough) >= enough]
            priced = (
                Priced(self._price(rooms, usual, students) + NOT_LISTED * (frozenset(rooms) not in listed), rooms)
                for rooms in seating or found.values()
            )
            self._ranked[key] = sorted(priced)
        return self._ranked[key]

    def _like(self, usual: RoomOption, students: int) -> Iterator[RoomOption]:
        """Stand-ins for rooms that are used at once: one of them replaced, a single room, or as many other rooms."""
        yield usual
        alike = [room.name for room in self._of_type[self._problem.room[usual[0]].type]]
        for index, name in enumerate(usual):
            others = (room.name for room in self._of_type[self._problem.room[name].type] if room.name not in usual)
            yield from ((*usual[:index], other, *usual[index + 1 :]) for other in others)
        if len(usual) > 1:
            yield from ((name,) for name in alike if students and self._problem.room[name].seats)
            yield from islice(combinations([name for name in alike if name not in usual], len(usual)), _MOST_SETS)

    def _price(self, rooms: RoomOption, usual: RoomOption | None, students: int) -> float:
        if usual and set(rooms) == set(usual):
            return 0.0
        problem, seats = self._problem, self._problem.seats_in(rooms)
        price, needed = 0.0, students or problem.seats_in(usual or ()) or 0
        if seats is not None and needed:
            price += SPARE_SEAT * abs(seats - needed) + MISFIT * (not Fit.SNUG.suits(seats, needed))
            price += MAY_BE_SMALL * (seats < needed)
        if usual:
            home, away = problem.room[usual[0]], [problem.room[name] for name in rooms if name not in usual]
            price += OTHER_ROOM * max(1, len(away))
            price += OTHER_BUILDING * any(room.building != home.building for room in away)
            price += OTHER_CAMPUS * any(room.campus != home.campus for room in away)
        return price
