"""The goals that every workbook has, as resolved constraints. docs/goals.md defines them in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from . import clock_goals
from .attendance import Attendance, same_block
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
from .entities import Resource

MOST_GROUPS = 128  # of one tree; more are sampled


def standard_goals(attendance: Attendance) -> Iterator[Constraint]:
    weights, clock = attendance.problem.weights, attendance.problem.week.minutes
    if attendance.problem.students and weights.get("student_clash"):
        yield StudentClash(goal="student_clash")
    for source, names in (
        (
            clock_goals.teachers if clock else _teachers,
            ("teacher_idle", "long_runs", "teacher_days", "part_timer_days"),
        ),
        (_students, ("student_idle", "daily_load", "required_load")),
        (_courses, ("different_days", "one_room", "room_fit", "walking")),
        (_seats, ("seats",)),
        (_electives, ("elective_overlap",)),
    ):
        wanted = {name for name in names if weights.get(name)}
        if wanted:
            yield from (each for each in source(attendance) if each.goal in wanted)


def _teachers(attendance: Attendance) -> Iterator[Constraint]:
    problem = attendance.problem
    n_periods = problem.week.n_periods
    for teacher in problem.teachers:
        who = Resource("teacher", teacher.name)
        for courses in attendance.weeks(attendance.of(who)):
            lengths = [length for course in courses for length in problem.course[course].lengths]
            if len(lengths) < 2:
                continue
            yield Limit(subject=who, courses=courses, goal="teacher_idle", measure=Measure.GAPS)
            run = max(2, n_periods // 2, *lengths)
            if sum(lengths) > run:
                yield Limit(subject=who, courses=courses, goal="long_runs", measure=Measure.RUNS, size=run)
            goal = "part_timer_days" if teacher.part_time else "teacher_days"
            fewest = -(-sum(lengths) // n_periods)
            yield Limit(subject=who, courses=courses, goal=goal, measure=Measure.DAYS, per_week=fewest)


def _students(attendance: Attendance) -> Iterator[Constraint]:
    problem = attendance.problem
    closed: dict[str, list[TimeRule]] = defaultdict(list)
    for rule in problem.constraints:
        if not isinstance(rule, TimeRule) or rule.goal or rule.courses is not None:
            continue
        if rule.subject and rule.subject.kind == "class":
            closed[rule.subject.name].append(rule)
    for root in problem.tree.roots:
        shares: dict[tuple[str, tuple[str, ...]], float] = defaultdict(float)
        for group in problem.tree.groups(root, attendance.by_node, MOST_GROUPS):
            for courses in attendance.weeks(attendance.of_nodes(group.classes)):
                shares[group.home, courses] += group.share
        for (home, courses), share in shares.items():
            who = Resource("class", home)
            rules = (rule for name in problem.tree.lineage(home) for rule in closed.get(name, ()))
            shut = {s for rule in rules if all(problem.holds_for(rule, each) for each in courses) for s in rule.slots}
            days = {slot // problem.week.n_periods for slot in range(problem.week.n_slots) if slot not in shut}
            if problem.week.minutes:
                yield from clock_goals.students(attendance, who, courses, share, len(days) or 1)
                continue
            yield Limit(subject=who, courses=courses, goal="student_idle", strength=share, measure=Measure.GAPS)
            required = tuple(course for course in courses if problem.course[course].required)
            for goal, some in (("daily_load", courses), ("required_load", required if required != courses else ())):
                if some:
                    even = _even_load(attendance, some, len(days) or 1)
                    yield Limit(
                        subject=who, courses=some, goal=goal, strength=share, measure=Measure.LOAD, per_day=even
                    )


def _even_load(attendance: Attendance, courses: tuple[str, ...], n_days: int) -> int:
    """Periods a day if spread evenly, rounded up, but no fewer than the longest meeting. A block counts once."""
    lengths: dict[tuple[str, str, int], int] = {}
    for course in map(attendance.problem.course.__getitem__, courses):
        for number, length in enumerate(course.lengths):
            key = (course.block, course.term if course.block else course.id, number)
            if length > lengths.get(key, 0):
                lengths[key] = length
    return max(-(-sum(lengths.values()) // n_days), *lengths.values())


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
    yield RoomFit(courses=everything, goal="room_fit", fit=Fit.SNUG)
    if len({room.building for room in problem.rooms} - {""}) > 1:
        yield Relation(courses=everything, goal="walking", link=Link.WALK, pairing=Pairing.SHARING)


def _seats(attendance: Attendance) -> Iterator[Constraint]:
    """Only for courses that have a choice of rooms, one of them too small: for the rest, nothing can be done."""
    rooms = attendance.problem.room
    fewest: dict[int, float] = {}  # seats, by the identity of a list of options
    courses = []
    for course in attendance.courses:
        if len(course.rooms) > 1:
            if id(course.rooms) not in fewest:
                sizes = ([rooms[name].seats for name in option] for option in course.rooms if option)
                known = (sum(filter(None, each)) for each in sizes if None not in each)
                fewest[id(course.rooms)] = min(known, default=inf)
            if fewest[id(course.rooms)] < course.students:
                courses.append(course.id)
    if courses:
        yield RoomFit(courses=tuple(courses), goal="seats", fit=Fit.OVERFLOW)


def _electives(attendance: Attendance) -> Iterator[Constraint]:
    problem = attendance.problem
    if not problem.electives_may_overlap:
        return
    for course in attendance.courses:
        if course.required:
            continue
        later = [
            other.id
            for other in map(problem.course.__getitem__, attendance.sharing_students(course))
            if attendance.order[other.id] > attendance.order[course.id]
            and not other.required
            and not same_block(course, other)
        ]
        if later:
            others = tuple(sorted(later, key=attendance.order.__getitem__))
            yield Relation(courses=(course.id,), others=others, goal="elective_overlap", link=Link.NOT_TOGETHER)
