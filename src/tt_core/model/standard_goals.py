"""The goals that every workbook has, as resolved constraints. docs/goals.md defines them in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from itertools import filterfalse
from math import ceil, inf
from typing import NamedTuple

from .attendance import Attendance
from .constraints import (
    Constraint,
    Fit,
    Limit,
    Link,
    Measure,
    Pairing,
    Relation,
    RoomCount,
    RoomFit,
    StudentClash,
    TimeRule,
)
from .entities import Course, Resource, RoomOption, Teacher
from .even_loads import even_loads
from .problem import Problem
from .rivalries import rivalries
from .staff_rules import if_chosen
from .staffing import Staffing

MOST_GROUPS = 128  # of one tree; more are sampled


def standard_goals(attendance: Attendance) -> Iterator[Constraint]:
    weights = attendance.problem.weights
    if attendance.problem.students and weights.get("student_clash"):
        yield StudentClash(goal="student_clash")
    for source, names in (
        (_teachers, ("teacher_idle", "long_runs", "teacher_days", "part_timer_days")),
        (_students, ("student_idle", "daily_load", "required_load")),
        (_courses, ("different_days", "one_room", "room_fit", "walking")),
        (_loads, ("load_balance",)),
        (_seats, ("seats",)),
        (_guests, ("guest_clash",)),
        (_electives, ("elective_overlap",)),
    ):
        wanted = {name for name in names if weights.get(name)}
        if wanted:
            yield from (constraint for constraint in source(attendance) if constraint.goal in wanted)


class _Size(NamedTuple):
    """The size of a meeting, over all the times that it may take."""

    weekly: int  # the fewest periods in a week
    longest: int  # the most on a day
    n_days: int  # the fewest


def _sizes(problem: Problem) -> dict[str, list[_Size]]:
    """By course, one for each meeting."""
    known: dict[tuple[int, tuple[int, ...]], list[_Size]] = {}  # many courses share one list of times
    sizes = {}
    for course in problem.courses:
        if (key := (id(times := course.times), course.lengths)) not in known:
            n_days = min((len(time.days) for time in times), default=1)
            known[key] = [
                _Size(course.fewest_periods(length), max((time.length for time in times), default=length), n_days)
                for length in course.lengths
            ]
        sizes[course.id] = known[key]
    return sizes


def _teachers(attendance: Attendance) -> Iterator[Constraint]:
    staffing = attendance.problem.once(Staffing)
    for teacher in attendance.problem.teachers:
        is_candidate = teacher.name in staffing.offers
        possible = (
            staffing.may_teach(teacher.name) if is_candidate else attendance.of(Resource("teacher", teacher.name))
        )
        for courses in attendance.weeks(possible, teacher=teacher.name):
            goals = _teachers_week(attendance.problem, teacher, courses)
            yield from map(if_chosen, goals) if is_candidate else goals


def _teachers_week(problem: Problem, teacher: Teacher, courses: tuple[str, ...]) -> Iterator[Constraint]:
    week, sizes, who = problem.week, problem.once(_sizes), Resource("teacher", teacher.name)
    meetings = [size for course in courses for size in sizes[course]]
    if len(meetings) < 2:
        return
    _, lengths, n_days = zip(*meetings, strict=True)
    of_periods = partial(Limit, subject=who, courses=courses, strength=week.period_weight, pause=week.pause)
    yield of_periods(goal="teacher_idle", measure=Measure.GAPS)
    run = max(week.long_run, *lengths)
    if sum(lengths) + len(lengths) * week.pause > run:
        yield of_periods(goal="long_runs", measure=Measure.RUNS, size=run)
    # A course with a choice counts by an even share, so that the days which are free do not depend on the search.
    shares = [(_share(problem.course[course], teacher.name), size) for course in courses for size in sizes[course]]
    weekly = round(sum(share * size.weekly for share, size in shares))
    fewest = max(ceil(weekly / week.full_day), min(n_days), *(size.n_days for share, size in shares if share == 1))
    goal = "part_timer_days" if teacher.part_time else "teacher_days"
    yield Limit(subject=who, courses=courses, goal=goal, measure=Measure.DAYS, per_week=fewest)


def _share(course: Course, teacher: str) -> float:
    if teacher in course.teachers:
        return 1
    return min(1, sum(1 / len(choice) for choice in course.teacher_choices if teacher in choice))


def _loads(attendance: Attendance) -> Iterator[Constraint]:
    return even_loads(attendance.problem.once(Staffing))


def _students(attendance: Attendance) -> Iterator[Constraint]:
    problem = attendance.problem
    closed: dict[str, list[TimeRule]] = defaultdict(list)
    for rule in problem.constraints:
        if not isinstance(rule, TimeRule) or rule.goal or rule.courses is not None:
            continue
        if rule.subject and rule.subject.kind == "class":
            closed[rule.subject.name].append(rule)
    all_days, period_weight, pause = problem.week.n_days, problem.week.period_weight, problem.week.pause
    gaps, load = Measure.GAPS, Measure.LOAD
    electives = {course.id for course in attendance.courses if not course.required}
    even_load = _EvenLoad(attendance)

    @cache
    def about(home: str) -> tuple[Resource, list[TimeRule]]:
        return Resource("class", home), [rule for name in problem.tree.lineage(home) for rule in closed.get(name, ())]

    for root in problem.tree.roots:
        shares: dict[tuple[str, tuple[str, ...]], float] = defaultdict(float)
        for group in problem.tree.groups(root, attendance.by_node, MOST_GROUPS):
            for courses in attendance.weeks(attendance.of_nodes(group.classes)):
                shares[group.home, courses] += group.share
        for (home, courses), share in shares.items():
            who, rules = about(home)
            n_days = (_open_days(problem, rules, courses) if rules else all_days) or 1
            weight = share * period_weight
            yield Limit(subject=who, courses=courses, goal="student_idle", strength=weight, measure=gaps, pause=pause)
            required = tuple(filterfalse(electives.__contains__, courses))
            for goal, some in (("daily_load", courses), ("required_load", required if required != courses else ())):
                if some:
                    even = even_load.of(some, n_days)
                    yield Limit(subject=who, courses=some, goal=goal, strength=weight, measure=load, per_day=even)


def _open_days(problem: Problem, rules: list[TimeRule], courses: tuple[str, ...]) -> int:
    held = [
        rule
        for rule in rules
        if rule.during is None or all(problem.holds_for(rule, course_id) for course_id in courses)
    ]
    shut, n = frozenset().union(*[rule.slots for rule in held]), problem.week.n_periods
    return sum(not shut.issuperset(range(first, first + n)) for first in range(0, problem.week.n_slots, n))


class _EvenLoad:
    def __init__(self, attendance: Attendance) -> None:
        self._blocks = {course.id: course for course in attendance.courses if course.block}
        self._sizes = attendance.problem.once(_sizes)
        self._periods: dict[str, int] = {}
        self._longest: dict[str, int] = {}
        for course in attendance.courses:
            weekly, lengths, _ = zip(*self._sizes[course.id], strict=True)
            self._periods[course.id], self._longest[course.id] = 0 if course.block else sum(weekly), max(lengths)

    def of(self, courses: tuple[str, ...], n_days: int) -> int:
        """Periods a day if spread evenly, rounded up, but no fewer than the longest meeting. A block counts once."""
        of_blocks: dict[tuple[str, str, int], int] = {}
        for course in filter(None, map(self._blocks.get, courses)):
            for number, (length, _, _) in enumerate(self._sizes[course.id]):
                if length > of_blocks.get(key := (course.block, course.term, number), 0):
                    of_blocks[key] = length
        total = sum(map(self._periods.__getitem__, courses)) + sum(of_blocks.values())
        return max(-(-total // n_days), max(map(self._longest.__getitem__, courses)))


def _courses(attendance: Attendance) -> Iterator[Constraint]:
    problem = attendance.problem
    n_days = problem.week.n_days
    for course in attendance.courses:
        if len(course.lengths) > 1:
            free = max(0, n_days - len(course.lengths))
            yield Limit(courses=(course.id,), goal="different_days", measure=Measure.FREE_DAYS, per_week=free)
            if len(course.rooms) > 1:
                yield RoomCount(courses=(course.id,), goal="one_room")
    everything = tuple(attendance.order)
    if any(room.seats is not None for room in problem.rooms):
        yield RoomFit(courses=everything, goal="room_fit", fit=Fit.SNUG)
    if len({room.building for room in problem.rooms} - {""}) > 1:
        yield Relation(courses=everything, goal="walking", link=Link.WALK, pairing=Pairing.SHARING)


def _seats(attendance: Attendance) -> Iterator[Constraint]:
    """The goal on seats, for the courses that have a choice of rooms of which one is too small.

    For any other course, the search can do nothing about seats.
    """

    @cache
    def seats(option: RoomOption) -> float:
        known = attendance.problem.seats_in(option)
        return inf if known is None else known

    fewest: dict[int, float] = {}  # seats, by the identity of a list of options
    courses = []
    for course in attendance.courses:
        if len(course.rooms) > 1:
            if id(course.rooms) not in fewest:
                fewest[id(course.rooms)] = min(map(seats, course.rooms))
            if fewest[id(course.rooms)] < course.students:
                courses.append(course.id)
    if courses:
        yield RoomFit(courses=tuple(courses), goal="seats", fit=Fit.OVERFLOW)


def _guests(attendance: Attendance) -> Iterator[Constraint]:
    """Keep each course apart from its guest's other courses. A pair with the same guest in both counts once."""
    problem = attendance.problem
    visited: dict[str, set[str]] = defaultdict(set)  # by teacher
    for course in attendance.courses:
        for name in course.guests if course.teacher_weeks else ():
            visited[name].add(course.id)
            others = tuple(
                other
                for other in attendance.by_teacher[name]
                if other not in visited[name]
                and problem.layers[course.id] & (problem.teacher_layers(other, name) or problem.layers[other])
            )
            if others:
                who, link = Resource("teacher", name), Link.NOT_TOGETHER
                yield Relation(subject=who, courses=(course.id,), others=others, goal="guest_clash", link=link)


def _electives(attendance: Attendance) -> Iterator[Constraint]:
    problem = attendance.problem
    electives = tuple(course.id for course in attendance.courses if course.classes and not course.required)
    if problem.electives_may_overlap and rivalries(problem, electives):
        yield Relation(courses=electives, goal="elective_overlap", link=Link.NOT_TOGETHER, pairing=Pairing.STUDENTS)
