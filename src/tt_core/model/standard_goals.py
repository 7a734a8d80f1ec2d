"""The goals that every workbook has, as resolved constraints. docs/goals.md defines them in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from itertools import filterfalse, repeat
from math import ceil, inf
from typing import NamedTuple

from .attendance import Attendance
from .calendar import Week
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
from .entities import Course, Resource, RoomOption
from .even_loads import even_loads
from .frozen import maker
from .problem import Problem
from .rivalries import rivalries
from .staff_rules import if_chosen
from .staffing import Staffing

MOST_GROUPS = 128  # of one tree; more are sampled
_limit = maker(Limit)


def standard_goals(attendance: Attendance) -> Iterator[Constraint]:
    weights = attendance.problem.weights
    for source, names in (
        (_enrolments, ("student_clash",)),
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
            yield from [constraint for constraint in source(attendance) if constraint.goal in wanted]


def _enrolments(attendance: Attendance) -> Iterator[Constraint]:
    if attendance.problem.students:
        yield StudentClash(goal="student_clash")


class _Size(NamedTuple):
    """The size of a meeting, over all the times that it may take."""

    weekly: int  # the fewest periods in a week
    longest: int  # the most on a day
    n_days: int  # the fewest


_Sizes = tuple[_Size, ...]  # of a course's meetings


def _sizes(problem: Problem) -> dict[str, _Sizes]:
    """By course."""
    known: dict[tuple[int, tuple[int, ...]], _Sizes] = {}  # many courses share one list of times
    sizes = {}
    for course in problem.courses:
        if (own := known.get(key := (id(times := course.times), course.lengths))) is None:
            n_days = min((len(time.days) for time in times), default=1)
            own = known[key] = tuple(
                _Size(course.fewest_periods(length), max((time.length for time in times), default=length), n_days)
                for length in course.lengths
            )
        sizes[course.id] = own
    return sizes


def _teachers(attendance: Attendance) -> Iterator[Constraint]:
    problem, week = attendance.problem, attendance.problem.week
    staffing, sizes = problem.once(Staffing), problem.once(_sizes)
    weight, pause, gaps, runs, days = week.period_weight, week.pause, Measure.GAPS, Measure.RUNS, Measure.DAYS
    allowances = cache(partial(_allowances, week))

    def of_week(who: Resource, courses: tuple[str, ...], on_days: str, run: int, n_days: int) -> Iterator[Constraint]:
        yield _limit(subject=who, courses=courses, goal="teacher_idle", strength=weight, measure=gaps, pause=pause)
        if run:
            yield _limit(
                subject=who, courses=courses, goal="long_runs", strength=weight, measure=runs, size=run, pause=pause
            )
        yield _limit(subject=who, courses=courses, goal=on_days, measure=days, per_week=n_days)

    for teacher in problem.teachers:
        name, is_candidate = teacher.name, teacher.name in staffing.offers
        possible = staffing.may_teach(name) if is_candidate else tuple(attendance.by_teacher.get(name, ()))
        for courses in attendance.weeks(possible, teacher=name):
            shares = tuple([_share(problem.course[course], name) for course in courses]) if is_candidate else None
            if allowed := allowances(shares, *map(sizes.__getitem__, courses)):
                on_days = "part_timer_days" if teacher.part_time else "teacher_days"
                goals = of_week(Resource("teacher", name), courses, on_days, *allowed)
                yield from map(if_chosen, goals) if is_candidate else goals


def _allowances(week: Week, shares: tuple[float, ...] | None, *courses: _Sizes) -> tuple[int, int] | None:
    """The longest run and the most days that cost a teacher nothing. None for a single meeting, which needs no goals.

    The run is 0 if none could be longer. A course with a choice counts by its share, so that the days which are free do
    not depend on the search. With no `shares`, every course is the teacher's own.
    """
    meetings = [(share, size) for share, own in zip(shares or repeat(1), courses, strict=False) for size in own]
    if len(meetings) < 2:
        return None
    lengths = [size.longest for _, size in meetings]
    run = max(week.long_run, *lengths)
    weekly = round(sum(share * size.weekly for share, size in meetings))
    certain = (size.n_days for share, size in meetings if share == 1)
    n_days = max(ceil(weekly / week.full_day), min(size.n_days for _, size in meetings), *certain)
    return run if sum(lengths) + len(lengths) * week.pause > run else 0, n_days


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
    electives = frozenset([course.id for course in attendance.courses if not course.required])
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
            yield _limit(subject=who, courses=courses, goal="student_idle", strength=weight, measure=gaps, pause=pause)
            even = even_load.of(courses, n_days)
            yield _limit(subject=who, courses=courses, goal="daily_load", strength=weight, measure=load, per_day=even)
            if not electives.isdisjoint(courses) and (some := tuple(filterfalse(electives.__contains__, courses))):
                even = even_load.of(some, n_days)
                yield _limit(
                    subject=who, courses=some, goal="required_load", strength=weight, measure=load, per_day=even
                )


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
        self._course, self._sizes = attendance.problem.course, attendance.problem.once(_sizes)
        weekly = {own: sum(size.weekly for size in own) for own in set(self._sizes.values())}
        self._longest = max((size.longest for own in weekly for size in own), default=0)
        self._in_blocks = frozenset([course.id for course in attendance.courses if course.block])
        self._periods = {course: 0 if course in self._in_blocks else weekly[own] for course, own in self._sizes.items()}
        self._of_blocks = cache(self._periods_of_blocks)

    def of(self, courses: tuple[str, ...], n_days: int) -> int:
        """Periods a day if spread evenly, rounded up, but no fewer than the longest meeting. A block counts once."""
        total = sum(map(self._periods.__getitem__, courses)) + self._of_blocks(self._in_blocks.intersection(courses))
        if (even := -(-total // n_days)) >= self._longest:
            return even
        return max(even, *[size.longest for course in courses for size in self._sizes[course]])

    def _periods_of_blocks(self, courses: frozenset[str]) -> int:
        longest: dict[tuple[str, str, int], int] = {}
        for course in map(self._course.__getitem__, courses):
            for number, size in enumerate(self._sizes[course.id]):
                if size.weekly > longest.get(key := (course.block, course.term, number), 0):
                    longest[key] = size.weekly
        return sum(longest.values())


def _courses(attendance: Attendance) -> Iterator[Constraint]:
    problem = attendance.problem
    n_days = problem.week.n_days
    for course in attendance.courses:
        if len(course.lengths) > 1:
            free = max(0, n_days - len(course.lengths))
            yield _limit(courses=(course.id,), goal="different_days", measure=Measure.FREE_DAYS, per_week=free)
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
