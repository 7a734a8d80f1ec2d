"""Judge a timetable against everything in its problem."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from ..model import (
    Constraint,
    DayPattern,
    KeepSections,
    Limit,
    Meeting,
    OptionPrice,
    OptionRule,
    Problem,
    Relation,
    RoomCount,
    RoomFit,
    RoomRule,
    Score,
    StudentClash,
    TimeRule,
    Timetable,
    Violation,
)
from ..model.constraints import Crowding, MixedLengths, Split
from ..model.fairness import MOST_STEPS, Fairness
from ..model.problem import MILLION
from ..model.resolve import priced_goals, rules_in_pieces
from ..model.staff_rules import IfChosen, StaffRule
from .basic_rules import essential_violations
from .enrolments import enrolment_violations, judge_clashes, judge_left_sections, standing
from .exams import exam_violations, judge_crowding, judge_lengths, judge_split
from .halls import hall_violations
from .layout import Layout
from .limits import judge_limit
from .places import judge_fit, judge_options, judge_pattern, judge_room_count, judge_rooms, judge_times
from .relations import judge_relation
from .staff import as_staffed, judge_staff

_Judge = Callable[[Layout, Any], Iterable[Violation]]
_Judged = Mapping[int, list[Violation]]  # by the identity of a resolved goal


def check(problem: Problem, timetable: Timetable) -> Score:
    """Every broken rule and unmet wish of a timetable. Meetings that the problem does not have are passed over."""
    return with_halls(problem, timetable, with_dates(problem, timetable, check_week(problem, timetable)))


def with_dates(problem: Problem, timetable: Timetable, weekly: Score) -> Score:
    """The score of the weekly timetable, and what is wrong on single dates. Those have no part in its cost."""
    if not problem.has_dated_rows:
        return weekly
    from .on_dates import date_violations

    return _also_broken(weekly, date_violations(problem, timetable))


def with_halls(problem: Problem, timetable: Timetable, placed: Score) -> Score:
    """The score of exams' sittings and rooms, and what is wrong with who watches and who sits in each room."""
    return _also_broken(placed, list(hall_violations(Layout(problem, timetable)))) if problem.has_halls else placed


def _also_broken(score: Score, found: Sequence[Violation]) -> Score:
    if not found:
        return score
    broken = score.broken
    violations = (*broken, *found, *score.violations[len(broken) :])
    return replace(score, hard=score.hard + len(found), violations=violations)


def check_week(problem: Problem, timetable: Timetable) -> Score:
    """Score the weekly timetable alone, without single dates. The weekly search and the proofs see only that."""
    layout = Layout(problem, timetable)
    broken = list(essential_violations(layout))
    broken += enrolment_violations(layout)
    broken += exam_violations(layout)
    unmet: list[Violation] = []
    millionths = dict.fromkeys(
        [*problem.weights, *(constraint.goal for constraint in problem.constraints if constraint.goal)], 0
    )
    for rule, pieces in problem.once(rules_in_pieces):
        found = []
        for piece in pieces:
            found += judge_constraint(layout, piece)
        broken += _once(rule, found) if found and isinstance(rule, Limit) else found
    judged: dict[int, list[Violation]] = {}
    for goal, constraint, price in priced_goals(problem):
        found = judge_constraint(layout, constraint, judged)
        if (who := constraint.subject) and who.kind == "teacher":  # `fairness` is about no others
            judged[id(constraint)] = found
        for violation in found:
            millionths[goal] += (cost := violation.amount * price)
            violation.cost = cost / MILLION
        unmet += found
    return Score(
        hard=sum(violation.amount if violation.kind == "clash" else violation.count for violation in broken),
        soft=sum(millionths.values()) / MILLION,
        costs={goal: cost / MILLION for goal, cost in millionths.items()},
        violations=(*broken, *unmet),
        standing=tuple(standing(layout)),
    )


def goals_in_force(problem: Problem) -> set[str]:
    """The goals that have a price, and something in this problem to count."""
    return {goal for goal, _, _ in priced_goals(problem)}


def _once(limit: Limit, violations: Iterable[Violation]) -> Iterable[Violation]:
    """The same meetings in the same slots break a limit once, however many weeks and groups of students have them."""
    kept: dict[tuple[object, ...], Violation] = {}
    for violation in violations:
        key = (violation.meetings, violation.slots, None if violation.meetings else violation.constraint)
        if (first := kept.setdefault(key, violation)) is not violation:
            who = first.resource if first.resource == violation.resource else limit.subject
            kept[key] = replace(first, resource=who, amount=max(first.amount, violation.amount))
    return kept.values()


def judge_constraint(layout: Layout, constraint: Constraint, judged: _Judged | None = None) -> list[Violation]:
    """The violations of a resolved constraint, as yet with no cost. `fairness` reuses what is `judged` already."""
    if isinstance(constraint, IfChosen):
        constraint = as_staffed(layout, constraint)
    kind: type = type(constraint)
    if judge := _judge_of(kind):
        found = list(judge(layout, constraint))
    elif isinstance(constraint, Fairness):
        found = _judge_fairness(layout, constraint, judged or {})
    else:
        raise TypeError(f"{kind.__name__} is not a constraint that can be judged")
    for violation in found:
        violation.constraint, violation.origin = constraint, constraint.origin
        violation.resource, violation.goal = constraint.subject, constraint.goal
    return found


def _judge_fairness(layout: Layout, goal: Fairness, judged: _Judged) -> list[Violation]:
    cost = 0
    meetings: list[Meeting] = []
    for part in goal.parts:
        for violation in judged[id(part)] if id(part) in judged else judge_constraint(layout, part):
            cost += violation.amount * layout.problem.price(part)
            meetings += violation.meetings
    n = min((cost - round(goal.floor * MILLION)) // round(goal.step * MILLION), MOST_STEPS) if cost else 0
    return [Violation("fairness", tuple(dict.fromkeys(meetings)), (), n * (n - 1) // 2)] if n > 1 else []


# Each gives a violation its kind, meetings, slots and amount.
_JUDGES: dict[type, _Judge] = {
    Limit: judge_limit,
    TimeRule: judge_times,
    OptionRule: judge_options,
    OptionPrice: judge_options,
    StudentClash: lambda layout, _: judge_clashes(layout),
    KeepSections: judge_left_sections,
    Relation: judge_relation,
    RoomRule: judge_rooms,
    RoomFit: judge_fit,
    RoomCount: judge_room_count,
    DayPattern: judge_pattern,
    Crowding: judge_crowding,
    MixedLengths: judge_lengths,
    Split: judge_split,
    StaffRule: judge_staff,
}


@cache
def _judge_of(kind: type) -> _Judge | None:
    """A subclass, which may be a user's own, is judged as its base is."""
    return next((_JUDGES[base] for base in kind.__mro__ if base in _JUDGES), None)
