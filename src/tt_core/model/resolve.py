"""Spell out a problem's constraints, so that whoever reads them needs no class trees, terms or standard goals."""

from __future__ import annotations

from .attendance import Attendance
from .constraints import Constraint
from .fairness import FAIRNESS, Fairness, teachers_goals
from .pieces import resolve_with_choices
from .problem import Problem
from .standard_goals import standard_goals


def resolve(attendance: Attendance, *, goals: bool = True) -> list[Constraint]:
    """The rules, and the goals that have a price, each with its `courses` listed.

    A resolved constraint's `subject` only names whom it is about, and a resolved Limit is about one week of one person
    or group. The exception is a TimeRule on a room, whose `courses` stay None if it covers them all.
    """
    problem = attendance.problem
    found = [
        piece
        for constraint in problem.constraints
        if constraint.goal is None or (goals and problem.price(constraint))
        for piece in resolve_with_choices(attendance, constraint)
    ]
    return [*found, *unwritten_goals(problem)] if goals else found


def unwritten_goals(problem: Problem) -> list[Constraint]:
    """The standard goals that have a price, with `fairness` last."""
    standard = problem.once(_standard, *problem.weights.items())
    fair = filter(problem.price, by_teacher(problem)) if problem.weights.get(FAIRNESS) else ()
    return [*standard, *fair]


def by_teacher(problem: Problem) -> list[Fairness]:
    """Each teacher's own goals and floor in each season, whether or not `fairness` has a price."""
    return problem.once(_by_teacher, *problem.weights.items())


# `_weights` is only part of the cache's key, here and below, since a caller may change the weights in place.
def _standard(problem: Problem, *_weights: tuple[str, float]) -> list[Constraint]:
    return list(filter(problem.price, standard_goals(problem.once(Attendance))))


def _by_teacher(problem: Problem, *weights: tuple[str, float]) -> list[Fairness]:
    attendance = problem.once(Attendance)
    wishes = (rule for rule in problem.constraints if rule.subject and rule.subject.kind == "teacher")
    written = (piece for wish in filter(problem.price, wishes) for piece in resolve_with_choices(attendance, wish))
    return list(teachers_goals(problem, [*filter(problem.price, written), *problem.once(_standard, *weights)]))
