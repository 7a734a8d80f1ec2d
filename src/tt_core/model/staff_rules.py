"""The constraints on who teaches what. A course with a choice has its teachers once one of its meetings is placed."""

from __future__ import annotations

from dataclasses import replace

from .constraints import Constraint
from .frozen import frozen


@frozen
class StaffRule(Constraint):
    """A constraint that looks at teachers, and at no time or room."""


@frozen
class LoadLimit(StaffRule):
    """The load of the teacher who is its subject, in each part of the year: a unit for each `step` out of bounds.

    As a rule, `least` is not broken by what the courses that have no teachers yet could still add.
    """

    least: float = 0
    most: float | None = None
    step: float = 1  # once resolved, one of which every load of the problem is a whole number


@frozen
class AvoidTeacher(StaffRule):
    """A unit for each of its courses for which the teacher who is its subject is chosen."""


@frozen
class KeepTeachers(StaffRule):
    """A unit for each of its courses that is taught without one of `teachers`."""

    teachers: tuple[str, ...]


@frozen
class SameTeacher(StaffRule):
    """A unit for each course that has no teacher in common with the next.

    Where both have a choice, those whom both name outright do not count.
    """


@frozen
class DifferentTeachers(StaffRule):
    """For each teacher, a unit for each of its courses that they have beyond the first."""


@frozen
class IfChosen(Constraint):
    """A teacher's resolved constraint, over the `courses` that they may teach. It covers those that they do teach."""

    rule: Constraint

    def over(self, courses: tuple[str, ...]) -> Constraint:
        return replace(self.rule, courses=courses, goal=self.goal, strength=self.strength)


def if_chosen(rule: Constraint) -> IfChosen:
    return IfChosen(
        rule=rule,
        subject=rule.subject,
        courses=rule.courses,
        goal=rule.goal,
        strength=rule.strength,
        during=rule.during,
        label=rule.label,
        origin=rule.origin,
    )
