"""The checks of a problem's choices of teachers, and of its rules about teachers."""

from __future__ import annotations

from collections.abc import Container
from math import prod

from .entities import MAX_TEAMS, Course
from .field_checks import Checker
from .messages import Text
from .staff_rules import AvoidTeacher, KeepTeachers, LoadLimit, StaffRule


def check_choices(checker: Checker, course: Course, teachers: Container[str]) -> None:
    checker.weight("load", course.load or 0)
    if not course.teacher_choices:
        return
    for choice in course.teacher_choices:
        checker.names("teacher_choices[…]", choice, teachers, "teachers")
    checker.names("guests", tuple(course.guests), course.teachers, "teachers")
    n_ways = prod(map(len, course.teacher_choices))
    if not course.lengths:
        checker.wrong("teacher_choices", Text("needs a weekly meeting"))
    elif checker.whole("the number of ways to choose teachers", n_ways, 1, MAX_TEAMS) and not course.teams:
        checker.wrong("teacher_choices", Text("must leave a different teacher for each choice"))


def check_staff_rule(checker: Checker, rule: StaffRule, teachers: Container[str]) -> None:
    if isinstance(rule, LoadLimit | AvoidTeacher):
        if not rule.subject or rule.subject.kind != "teacher":
            checker.wrong("subject", Text("must be a teacher"))
    elif rule.subject or rule.courses is None:
        checker.wrong("", Text("must have courses, and no subject"))
    if isinstance(rule, KeepTeachers):
        checker.names("teachers", rule.teachers, teachers, "teachers")
    if isinstance(rule, LoadLimit):
        checker.weight("least", rule.least)
        checker.weight("most", rule.most or 0)
        if checker.weight("step", rule.step) and not rule.step:
            checker.wrong("step", Text("must be above 0"))
