"""Try meetings in other places of a timetable: what is in the way, and what it would cost."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..diagnosis.domains import Domains, barred_starts
from ..model import (
    Constraint,
    Limit,
    Meeting,
    Pairing,
    Placement,
    Problem,
    Relation,
    Resource,
    RoomCount,
    RoomOption,
    Timetable,
)
from ..model.resolve import resolve
from ..scoring.basic_rules import students_choose
from ..scoring.judge import judge_constraint
from ..scoring.layout import Layout, Lesson, PeopleIndex
from ..scoring.limits import LimitScorer
from .obstacles import Obstacle

Moves = Mapping[Meeting, Placement]


class Verdict(NamedTuple):
    broken: list[Constraint]  # rules that are worse off
    costs: Counter[str]  # the change by goal, in millionths


class MoveTester:
    """Answers for one timetable, which it leaves as it is. `moving` are meetings to count as out of their places."""

    def __init__(self, problem: Problem, timetable: Timetable, *, goals: bool) -> None:
        self.problem = problem
        self.domains = Domains(problem)
        self.layout = Layout(problem, timetable)
        self._present: dict[int, PeopleIndex] = defaultdict(lambda: PeopleIndex(self.layout))
        self._in_room: dict[tuple[str, int], list[Meeting]] = defaultdict(list)
        for lesson in self.layout.lesson.values():
            for slot in lesson.slots:
                self._present[slot].add(lesson)
                for room in lesson.rooms:
                    self._in_room[room, slot].append(lesson.meeting)
        self._constraints: dict[str | None, list[Constraint]] = defaultdict(list)  # by course; None: of any
        self._written: dict[int, Constraint] = {}  # by the identity of a resolved rule, the rule as the input has it
        pieces: list[Constraint] = [each for each in resolve(self.domains.attendance) if each.goal] if goals else []
        for rule, piece in self.domains.resolved():
            pieces.append(piece)
            self._written[id(piece)] = rule
        for each in pieces:
            others = each.others or () if isinstance(each, Relation) else ()
            for course in (None,) if each.courses is None else {*each.courses, *others}:
                self._constraints[course].append(each)
        self._before: dict[frozenset[str], list[int]] = {}
        self._narrowed: dict[frozenset[str], list[Constraint]] = {}

    def obstacles(self, meetings: Iterable[Meeting], start: int, moving: Collection[Meeting]) -> list[Obstacle]:
        """The times and people in the way of meetings that start together, once those in `moving` are gone."""
        problem, concurrent = self.problem, self.domains.attendance.concurrent
        found: list[Obstacle] = []
        busy: dict[Resource | None, dict[Meeting, None]] = defaultdict(dict)
        for meeting in meetings:
            course, length = problem.course[meeting.course], problem.length(meeting)
            if not problem.week.fits(start, length):
                return [Obstacle("overrun")]
            rules = self.domains.time_rules(meeting)
            found += [Obstacle("rule", rule) for rule in rules if barred_starts(rule, length) >> start & 1]
            for own in self.layout.of_course[course.id]:
                if own.meeting not in moving and own.start < start + length and start < own.end:
                    busy[None][own.meeting] = None
            for slot in range(start, start + length):
                for other, who in self._present[slot].sharing(course):
                    if other.meeting in moving or other.course is course or not concurrent(course.id, other.course.id):
                        continue
                    if who.kind == "teacher" or not students_choose(problem, course, other.course):
                        own_side = who if who.kind == "teacher" else self._own_class(course.classes, who)
                        busy[own_side][other.meeting] = None
        return found + [Obstacle("busy", who=who, others=tuple(others)) for who, others in busy.items()]

    def _own_class(self, classes: tuple[str, ...], node: Resource) -> Resource:
        return Resource("class", next(name for name in classes if node.name in self.problem.tree.overlapping(name)))

    def holders(self, meeting: Meeting, start: int, option: RoomOption, moving: Collection[Meeting]) -> list[Meeting]:
        return [
            other
            for room in option
            for slot in range(start, start + self.problem.length(meeting))
            for other in self._in_room.get((room, slot), ())
            if other not in moving and self.domains.attendance.concurrent(meeting.course, other.course)
        ]

    def vacant(self, meeting: Meeting, start: int, moving: Collection[Meeting]) -> Iterator[RoomOption]:
        for option in self.domains.options(meeting):
            if (
                not self.holders(meeting, start, option, moving)
                and self.domains.open_starts(meeting, option) >> start & 1
            ):
                yield option

    def share_a_room(self, a: Meeting, rooms: RoomOption, b: Meeting, other_rooms: RoomOption) -> bool:
        return not set(rooms).isdisjoint(other_rooms) and self.domains.attendance.concurrent(a.course, b.course)

    def seat(self, meetings: Iterable[Meeting], start: int, moving: Collection[Meeting]) -> Moves | Obstacle:
        """A vacant room for each of the meetings, or why there is none."""
        seated: dict[Meeting, RoomOption] = {}

        def find(meeting: Meeting, tried: set[RoomOption]) -> bool:
            for option in self.vacant(meeting, start, moving):
                rivals = [
                    b for b, rooms in seated.items() if b != meeting and self.share_a_room(meeting, option, b, rooms)
                ]
                if len(rivals) > 1 or (rivals and option in tried):
                    continue
                before = dict(seated)
                seated[meeting] = option
                if not rivals:
                    return True
                tried.add(option)
                del seated[rivals[0]]
                if find(rivals[0], tried):
                    return True
                seated.clear()
                seated.update(before)
            return False

        for meeting in meetings:
            if not find(meeting, set()):
                return self._no_room(meeting, start, moving)
        return {meeting: Placement(start, rooms) for meeting, rooms in seated.items()}

    def _no_room(self, meeting: Meeting, start: int, moving: Collection[Meeting]) -> Obstacle:
        options, length = self.domains.options(meeting), self.problem.length(meeting)
        if len(options) == 1:
            for rule in self.domains.closures_for(meeting, options[0]):
                if barred_starts(rule, length) >> start & 1:
                    return Obstacle("rule", rule)
            for room in options[0]:
                if others := self.holders(meeting, start, (room,), moving):
                    return Obstacle("busy", who=Resource("room", room), others=tuple(dict.fromkeys(others)))
        others = [other for option in options for other in self.holders(meeting, start, option, moving)]
        return Obstacle("rooms", others=tuple(dict.fromkeys(others)))

    def constraints_on(self, courses: frozenset[str]) -> list[Constraint]:
        """The resolved constraints that moving these courses can affect, cut down to what can change."""
        if courses not in self._narrowed:
            touched = {
                id(each): each for course in (None, *sorted(courses)) for each in self._constraints.get(course, ())
            }
            self._narrowed[courses] = [self._narrow(each, courses) for each in touched.values()]
        return self._narrowed[courses]

    def _narrow(self, constraint: Constraint, courses: frozenset[str]) -> Constraint:
        near = set(courses)
        if isinstance(constraint, Relation) and constraint.pairing is Pairing.SHARING:
            near = near.union(*(self.domains.attendance.sharing_people(self.problem.course[each]) for each in courses))
        elif isinstance(constraint, Limit | RoomCount | Relation):
            return constraint
        listed = sorted(near) if constraint.courses is None else constraint.courses
        narrowed = replace(constraint, courses=tuple(each for each in listed if each in near))
        self._written[id(narrowed)] = self._written.get(id(constraint), constraint)
        return narrowed

    def judge(self, moves: Moves) -> Verdict:
        """What these moves do to the constraints. Clashes are not looked at."""
        courses = frozenset(meeting.course for meeting in moves)
        constraints = self.constraints_on(courses)
        verdict = Verdict([], Counter())
        if not constraints:
            return verdict
        if courses not in self._before:
            self._before[courses] = self._units(constraints)
        were = {meeting: self._put(meeting, place) for meeting, place in moves.items()}
        after = self._units(constraints)
        for meeting, place in were.items():
            self._put(meeting, place)
        for constraint, old, new in zip(constraints, self._before[courses], after, strict=True):
            if constraint.goal:
                verdict.costs[constraint.goal] += (new - old) * self.problem.price(constraint)
            elif new > old and (rule := self._written[id(constraint)]) not in verdict.broken:
                verdict.broken.append(rule)
        return verdict

    def _units(self, constraints: list[Constraint]) -> list[int]:
        limits = LimitScorer(self.layout)
        return [sum(found.amount for found in judge_constraint(self.layout, limits, each)[1]) for each in constraints]

    def _put(self, meeting: Meeting, place: Placement | None) -> Placement | None:
        """Move a meeting in the layout, and return where it was."""
        layout, course, length = self.layout, self.problem.course[meeting.course], self.problem.length(meeting)
        if old := layout.lesson.pop(meeting, None):
            layout.missing_periods[course.id] += length
            for room in set(old.rooms):
                layout.in_room[room] = [each for each in layout.in_room[room] if each.meeting != meeting]
        if place:
            day = place.start // layout.week.n_periods
            end = min(place.start + length, (day + 1) * layout.week.n_periods)
            room_one = self.problem.room.get(place.rooms[0]) if place.rooms else None
            building, order = room_one.building if room_one else "", layout.attendance.order[course.id]
            lesson = Lesson(place.start, order, meeting, end, day, place.rooms, building, course)
            for room in set(place.rooms):
                layout.in_room[room].append(lesson)
            layout.lesson[meeting] = lesson
            layout.missing_periods[course.id] -= length
        layout.of_course[course.id] = [layout.lesson[each] for each in course.meetings if each in layout.lesson]
        return Placement(old.start, old.rooms) if old else None
