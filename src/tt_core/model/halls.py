"""The rooms of a session as they are used: who sits in each, and how many must watch."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from .entities import Course, Meeting
from .exams import Candidates, seating
from .invigilation import Invigilation
from .problem import Placement, Problem

NO_HALL = ("",)  # the rooms of an exam that has none


class Seats(NamedTuple):
    """An exam's students in one of its rooms."""

    exam: Course
    room: str
    n_students: int
    names: list[str]  # none where only their classes are known


class Post(NamedTuple):
    """A room in a sitting, or an exam in no room."""

    slot: int
    room: str
    seats: list[Seats]
    needed: int  # invigilators
    invigilators: tuple[str, ...]

    @property
    def meetings(self) -> tuple[Meeting, ...]:
        return tuple(Meeting(seats.exam.id, 1) for seats in self.seats)


def in_order(name: str) -> list[str | int]:
    """A key by which s2 comes before s10."""
    return [int(piece) if index % 2 else piece for index, piece in enumerate(re.split(r"(\d{1,18})", name.casefold()))]


def rolls(problem: Problem) -> Mapping[str, list[str]]:
    """By exam, the names of its students in order. Share it by `problem.once(rolls)`."""
    named = sorted((cohort.name for cohort in problem.cohorts if not cohort.classes), key=in_order)
    place = {name: index for index, name in enumerate(named)}
    of_exam = problem.once(Candidates).of_exam
    return {
        exam.id: sorted((cohort.name for cohort in of_exam[exam.id] if not cohort.classes), key=place.__getitem__)
        for exam in problem.courses
    }


def seat_plan(problem: Problem, exam: Course, place: Placement) -> list[Seats]:
    """Students fill the rooms in the order of their names, so that a door can say from whom to whom."""
    roll = problem.once(rolls)[exam.id]
    if len(place.rooms) < 2:
        return [Seats(exam, (place.rooms or NO_HALL)[0], exam.students, roll)]
    kept = {name: hall.room for hall in place.halls if hall.room in place.rooms for name in hall.students}
    if kept.keys().isdisjoint(roll):
        counts, waiting = seating(problem, exam, place.rooms), iter(roll)
        return [Seats(exam, room, n, list(islice(waiting, n))) for room, n in zip(place.rooms, counts, strict=True)]
    in_room = {room: [name for name in roll if kept.get(name) == room] for room in place.rooms}

    def seats_left(room: str) -> int:
        return (problem.seats_in((room,)) or exam.students) - len(in_room[room])

    for name in roll:
        if name not in kept:
            in_room[max(place.rooms, key=seats_left)].append(name)
    return [Seats(exam, room, len(names), sorted(names, key=in_order)) for room, names in in_room.items()]


def overfull(problem: Problem, exam: Course, place: Placement) -> Iterator[tuple[Seats, int]]:
    """Each room of an exam that is given more students than it seats, with how many more."""
    for seats in seat_plan(problem, exam, place):
        if (most := problem.seats_in((seats.room,))) is not None and seats.n_students > most:
            yield seats, seats.n_students - most


def posts(problem: Problem, placements: Mapping[Meeting, Placement]) -> list[Post]:
    """In the order of the sittings, and then of the exams."""
    seated: dict[tuple[int, str, str], list[Seats]] = defaultdict(list)
    stated: dict[tuple[str, str], int] = {}  # by exam and room
    watching: dict[tuple[int, str, str], dict[str, None]] = defaultdict(dict)
    for exam in problem.courses:
        if place := placements.get(Meeting(exam.id, 1)):
            plan = seat_plan(problem, exam, place)
            stated |= _stated_by_room(problem.invigilation, plan)
            names = {hall.room: hall.invigilators for hall in place.halls}
            for seats in plan:
                where = (place.start, seats.room, "" if seats.room else exam.id)
                seated[where].append(seats)
                watching[where] |= dict.fromkeys(names.get(seats.room, ()))
    return [
        Post(where[0], where[1], seats, _needed(problem.invigilation, seats, stated), tuple(watching[where]))
        for where, seats in sorted(seated.items(), key=lambda item: item[0][0])
    ]


def _stated_by_room(invigilation: Invigilation | None, plan: list[Seats]) -> dict[tuple[str, str], int]:
    """Share an exam's stated number of invigilators among its rooms.

    Unless the number is 0, each room gets one. The rest go, one by one, where there are most students per invigilator.
    """
    if invigilation is None or (total := invigilation.stated.get(plan[0].exam.id)) is None:
        return {}
    counts = [min(total, 1)] * len(plan)
    for _ in range(total - len(plan)):
        counts[max(range(len(plan)), key=lambda index: plan[index].n_students / counts[index])] += 1
    return {(seats.exam.id, seats.room): count for seats, count in zip(plan, counts, strict=True)}


def _needed(invigilation: Invigilation | None, in_room: list[Seats], stated: Mapping[tuple[str, str], int]) -> int:
    if invigilation is None:
        return 0
    counts = [stated.get((seats.exam.id, seats.room)) for seats in in_room]
    if others := [seats.n_students for seats, count in zip(in_room, counts, strict=True) if count is None]:
        counts.append(max(1, -(-sum(others) // invigilation.students_each)))
    return max(count or 0 for count in counts)


def fewest_invigilators(problem: Problem, exam: Course) -> int:
    """The invigilators that an exam needs, whichever rooms it gets."""
    invigilation = problem.invigilation
    if invigilation is None:
        return 0
    return invigilation.stated.get(exam.id, max(1, -(-exam.students // invigilation.students_each)))


def classes_of(course: Course) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for listing in course.listings for name in listing.classes))


def own_teachers(exam: Course) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for listing in exam.listings for name in listing.teachers))
