"""What ties two meetings together, as tests on their times and rooms. A rule's test is the scorer's own."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from itertools import chain, combinations

from ..model import Course, Link, Meeting, Problem, Relation, Resource, RoomOption, Time, Timetable
from ..model.attendance import Attendance
from ..model.constraints import ROOM_LINKS
from ..scoring.clashes import students_choose
from ..scoring.layout import Layout, Lesson
from ..scoring.links import units

TIMELESS_LINKS = (Link.SAME_ROOM, Link.DIFFERENT_ROOM)
Tie = Relation | Resource  # a rule, or a person or a room that both meetings need


def shared_person(attendance: Attendance, a: Course, b: Course) -> Resource | None:
    """A teacher or a class that must attend both courses in some one week."""
    problem = attendance.problem
    if teachers := attendance.common_teachers(a, b):
        return Resource("teacher", teachers[0])
    if a.classes and b.classes and attendance.concurrent(a.id, b.id) and not students_choose(problem, a, b):
        overlapping = (name for name in a.classes if any(problem.tree.overlap(name, other) for other in b.classes))
        return next((Resource("class", name) for name in overlapping), None)
    return None


def longest_way_of_people(problem: Problem) -> int:
    """The most periods that every teacher and class must be left between two meetings. Share it by `problem.once`."""
    if not problem.longest_travel:
        return 0
    sites = {(room.building, room.campus): room.name for room in problem.rooms}.values()
    pairs = chain(combinations(sites, 2), problem.travel.rooms)
    return max((problem.people_travel((here,), (there,)) for here, there in pairs), default=0)


class PairJudge:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._people_travel = problem.once(longest_way_of_people) > 0

    @cached_property
    def _layout(self) -> Layout:
        return Layout(self._problem, Timetable({}))

    def lesson(self, meeting: Meeting, time: Time, rooms: RoomOption) -> Lesson:
        return self._layout.lesson_at(meeting, time, rooms)

    def fails(self, tie: Tie, a: Lesson, b: Lesson) -> bool:
        if isinstance(tie, Relation):
            return bool(units(self._layout, tie, a, b))
        way = 0 if tie.kind == "room" else self._problem.people_travel(a.rooms, b.rooms)
        return a.time.gap(b.time) < way and a.time.shares_day(b.time)

    def looks_at_rooms(self, tie: Tie) -> bool:
        if isinstance(tie, Relation):
            return tie.link in ROOM_LINKS
        return self._people_travel and tie.kind != "room"

    def way(self, here: RoomOption, there: RoomOption) -> Hashable:
        """All that a test may ask about the rooms of two meetings.

        Pairs of rooms with an equal way pass or fail alike.
        """
        if not here or not there:
            return bool(here), bool(there)
        problem = self._problem
        a, b = problem.room[here[0]], problem.room[there[0]]
        return (
            set(here) == set(there),
            bool(a.building and b.building) and a.building != b.building,
            bool(a.campus and b.campus) and a.campus != b.campus,
            problem.travel_time(here, there),
        )
