"""Spell out a problem's constraints, so that whoever reads them needs no class trees, terms or standard goals."""

from __future__ import annotations

from collections.abc import Iterable

from .attendance import Attendance
from .constraints import Constraint
from .fairness import FAIRNESS, Fairness, teachers_goals
from .pieces import resolve_with_choices
from .problem import Problem
from .standard_goals import standard_goals

PricedGoal = tuple[str, Constraint, int]  # a goal's name, one of its resolved pieces, and the price of a unit


def resolve(attendance: Attendance, *, goals: bool = True) -> list[Constraint]:
    """The rules, and the goals that have a price, each with its `courses` listed.

    A resolved constraint's `subject` only names whom it is about, and a resolved Limit is about one week of one person
    or group. The exception is a TimeRule on a room, whose `courses` stay None if it covers them all.
    """
    problem = attendance.problem
    if not goals:
        return [piece for _, pieces in problem.once(rules_in_pieces) for piece in pieces]
    written = [
        piece
        for constraint in problem.constraints
        if constraint.goal is None or problem.price(constraint)
        for piece in resolve_with_choices(attendance, constraint)
    ]
    standard = problem.once(_standard, *problem.weights.items())
    return written + [piece for _, piece, _ in (*standard, *_fairness(problem))]


def rules_in_pieces(problem: Problem) -> list[tuple[Constraint, tuple[Constraint, ...]]]:
    """Each rule as it was written, with its resolved pieces. Share them by `problem.once`."""
    attendance = problem.once(Attendance)
    return [(rule, resolve_with_choices(attendance, rule)) for rule in problem.constraints if rule.goal is None]


def priced_goals(problem: Problem) -> list[PricedGoal]:
    """Every piece of a goal that has a price: the written ones, the standard ones, and last `fairness`."""
    return problem.once(_all_priced, *problem.weights.items())


def by_teacher(problem: Problem) -> list[Fairness]:
    """Each teacher's own goals and floor in each season, whether or not `fairness` has a price."""
    return problem.once(_by_teacher, *problem.weights.items())


def _fairness(problem: Problem) -> list[PricedGoal]:
    return _priced(problem, by_teacher(problem)) if problem.weights.get(FAIRNESS) else []


def _priced(problem: Problem, pieces: Iterable[Constraint]) -> list[PricedGoal]:
    return [(piece.goal, piece, price) for piece in pieces if piece.goal and (price := problem.price(piece))]


# `_weights` is only part of the cache's key, here and below, since a caller may change the weights in place.
def _written(problem: Problem, *_weights: tuple[str, float]) -> list[PricedGoal]:
    attendance = problem.once(Attendance)
    wishes = (wish for wish in problem.constraints if wish.goal and problem.price(wish))
    return _priced(problem, [piece for wish in wishes for piece in resolve_with_choices(attendance, wish)])


def _all_priced(problem: Problem, *weights: tuple[str, float]) -> list[PricedGoal]:
    return [*problem.once(_written, *weights), *problem.once(_standard, *weights), *_fairness(problem)]


def _standard(problem: Problem, *_weights: tuple[str, float]) -> list[PricedGoal]:
    return _priced(problem, standard_goals(problem.once(Attendance)))


def _by_teacher(problem: Problem, *weights: tuple[str, float]) -> list[Fairness]:
    goals = (*problem.once(_written, *weights), *problem.once(_standard, *weights))
    return list(teachers_goals(problem, [piece for _, piece, _ in goals]))
