"""Who teaches what: loads, reluctance, and the rules between courses' teachers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from ..model import Constraint, Meeting, Violation
from ..model.staff_rules import (
    AvoidTeacher,
    DifferentTeachers,
    IfChosen,
    KeepTeachers,
    LoadLimit,
    SameTeacher,
    StaffRule,
)
from ..model.staffing import Staffing
from .layout import Layout


def teachers_of(layout: Layout, course: str) -> tuple[str, ...]:
    """A course's teachers. Until one of its meetings is placed, only those whom it names outright."""
    own, lessons = layout.problem.course[course], layout.of_course.get(course)
    return lessons[0].teachers if lessons and own.teacher_choices else own.teachers


def is_staffed(layout: Layout, course: str) -> bool:
    return not layout.problem.course[course].teacher_choices or bool(layout.of_course.get(course))


def taught_by(layout: Layout, teacher: str, courses: Iterable[str] | None) -> tuple[str, ...]:
    return tuple([course for course in courses or () if teacher in teachers_of(layout, course)])


def as_staffed(layout: Layout, constraint: Constraint) -> Constraint:
    """What a resolved constraint comes to with the teachers that the timetable has chosen."""
    if isinstance(constraint, IfChosen) and constraint.subject:
        return constraint.over(taught_by(layout, constraint.subject.name, constraint.courses))
    return constraint


def judge_staff(layout: Layout, rule: StaffRule) -> Iterator[Violation]:
    courses = rule.courses or ()
    match rule:
        case LoadLimit():
            yield from _judge_load(layout, rule)
        case AvoidTeacher() if rule.subject:
            for course in taught_by(layout, rule.subject.name, courses):
                yield _about(layout, [course])
        case KeepTeachers():
            for course in courses:
                if is_staffed(layout, course) and not set(rule.teachers) <= set(teachers_of(layout, course)):
                    yield _about(layout, [course])
        case SameTeacher():
            for a, b in pairwise(courses):
                if is_staffed(layout, a) and is_staffed(layout, b) and not _have_one_teacher(layout, a, b):
                    yield _about(layout, [a, b])
        case DifferentTeachers():
            of_teacher = defaultdict(list)
            for course in courses:
                for teacher in dict.fromkeys(teachers_of(layout, course)):
                    of_teacher[teacher].append(course)
            yield from (_about(layout, own, len(own) - 1) for own in of_teacher.values() if len(own) > 1)


def _judge_load(layout: Layout, limit: LoadLimit) -> Iterator[Violation]:
    assert limit.subject
    staffing = layout.problem.once(Staffing)
    taught = taught_by(layout, limit.subject.name, limit.courses)
    load = sum(map(staffing.steps_of, taught))
    short = staffing.steps(limit.least) - load
    if short > 0 and limit.goal is None:
        waiting = (course for course in limit.courses or () if course not in taught and not is_staffed(layout, course))
        short -= sum(map(staffing.steps_of, waiting))
    over = 0 if limit.most is None else load - staffing.steps(limit.most)
    if amount := max(0, short) + max(0, over):
        yield _about(layout, taught, amount)


def _have_one_teacher(layout: Layout, a: str, b: str) -> bool:
    one, other = layout.problem.course[a], layout.problem.course[b]
    common = set(teachers_of(layout, a)) & set(teachers_of(layout, b))
    if one.teacher_choices and other.teacher_choices:
        common -= set(one.teachers) & set(other.teachers)
    return bool(common)


def _about(layout: Layout, courses: Iterable[str], amount: int = 1) -> Violation:
    """A violation about whole courses. A course with no weekly slot is named by meeting number 0."""
    by_id = layout.problem.course
    meetings = (meeting for course in courses for meeting in by_id[course].meetings or [Meeting(course, 0)])
    return Violation("staff", tuple(meetings), (), amount)
