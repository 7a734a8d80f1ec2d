"""The rules on who teaches what, all in one form: a sum over the courses' teams, which should not be above 0."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from ...model import Course, Problem
from ...model.entities import Team
from ...model.staff_rules import AvoidTeacher, DifferentTeachers, KeepTeachers, LoadLimit, SameTeacher, StaffRule
from ...model.staffing import Staffing


@dataclass(slots=True, eq=False)
class Tally:
    """No amount of a rule is below 0, so leaving a course out never breaks one."""

    over: int  # the sum while no course with a choice is placed
    rule: StaffRule | None = None  # None for one that the compiler needs for itself
    amounts: dict[str, Mapping[Team, int]] = field(default_factory=dict)  # by course

    @property
    def is_hard(self) -> bool:
        return self.rule is None or self.rule.goal is None

    def count(self, course: Course, amount: Callable[[Team], int]) -> None:
        if course.teacher_choices:
            self.amounts[course.id] = {team: int(n) for team in course.teams if (n := amount(team))}
        else:
            self.over += amount(course.teachers)

    def count_teacher(self, course: Course, teacher: str, amount: int) -> None:
        """Add `amount` if the course has this teacher. One who is named outright counts even while it is unplaced."""
        if teacher in course.teachers:
            self.over += amount
        else:
            self.count(course, lambda team: amount * (teacher in team))


def tallies_of(problem: Problem, rule: StaffRule) -> Iterator[Tally]:
    """The tallies of a resolved rule."""
    courses = [problem.course[course] for course in rule.courses or ()]
    match rule:
        case LoadLimit() if rule.subject:
            yield from _loads(problem.once(Staffing), rule, rule.subject.name, courses)
        case AvoidTeacher() if rule.subject:
            yield _of_teacher(Tally(0, rule), rule.subject.name, courses)
        case DifferentTeachers():
            for teacher in dict.fromkeys(name for course in courses for name in (*course.teachers, *course.candidates)):
                yield _of_teacher(Tally(-1, rule), teacher, courses)
        case KeepTeachers():
            tally, kept = Tally(0, rule), frozenset(rule.teachers)
            for course in courses:
                tally.count(course, lambda team: not kept.issubset(team))
            yield tally
        case SameTeacher():
            for a, b in pairwise(courses):
                yield from _same_teacher(rule, a, b)


def _of_teacher(tally: Tally, teacher: str, courses: list[Course]) -> Tally:
    for course in courses:
        tally.count_teacher(course, teacher, 1)
    return tally


def _loads(staffing: Staffing, limit: LoadLimit, teacher: str, courses: list[Course]) -> Iterator[Tally]:
    if limit.most is not None:
        above = Tally(-staffing.steps(limit.most), limit)
        for course in courses:
            above.count_teacher(course, teacher, staffing.steps_of(course.id))
        yield above
    if limit.least:
        below = Tally(staffing.steps(limit.least), limit)
        for course in courses:
            steps = staffing.steps_of(course.id)
            if limit.goal is None and teacher not in course.teachers:
                # A hard minimum counts the course for this teacher until it goes to somebody else.
                below.over -= steps
                below.count(course, partial(_without, teacher, steps))
            else:
                below.count_teacher(course, teacher, -steps)
        yield below


def _without(teacher: str, amount: int, team: Team) -> int:
    return 0 if teacher in team else amount


def _same_teacher(rule: SameTeacher, a: Course, b: Course) -> Iterator[Tally]:
    """A tally for each team of a, which is broken if a has that team and b has none of its teachers."""
    named_by_both = set(a.teachers) & set(b.teachers) if a.teacher_choices and b.teacher_choices else set()
    for team in a.teams:
        tally = Tally(-1, rule)
        tally.count(a, team.__eq__)
        tally.count(b, (set(team) - named_by_both).isdisjoint)
        yield tally
