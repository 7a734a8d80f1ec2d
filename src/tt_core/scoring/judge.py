"""Judge a timetable against everything in its problem."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..model import (
    Constraint,
    DayPattern,
    KeepSections,
    Limit,
    OptionPrice,
    OptionRule,
    Problem,
    Relation,
    Resource,
    RoomCount,
    RoomFit,
    RoomRule,
    Score,
    StudentClash,
    TimeRule,
    Timetable,
    Violation,
)
from ..model.attendance import Attendance
from ..model.constraints import Crowding, MixedLengths, Split
from ..model.fairness import MOST_STEPS, Fairness
from ..model.pieces import resolve_with_choices
from ..model.problem import MILLION
from ..model.resolve import PricedGoal, priced_goals
from ..model.score import ViolationKind
from ..model.staff_rules import IfChosen, StaffRule
from .basic_rules import essential_violations
from .enrolments import enrolment_violations, judge_clashes, judge_left_sections, standing
from .exams import exam_violations, judge_crowding, judge_lengths, judge_split
from .halls import hall_violations
from .layout import Finding, Layout
from .limits import LimitScorer
from .places import judge_fit, judge_options, judge_pattern, judge_room_count, judge_rooms, judge_times
from .relations import judge_relation
from .staff import as_staffed, judge_staff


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
    limits = LimitScorer(layout)
    broken = list(essential_violations(layout))
    broken += enrolment_violations(layout)
    broken += exam_violations(layout)
    unmet: list[Violation] = []
    millionths = dict.fromkeys(
        [*problem.weights, *(constraint.goal for constraint in problem.constraints if constraint.goal)], 0
    )
    rules, goals = problem.once(_resolved, *problem.weights.items())
    for rule, pieces in rules:
        found = [violation for piece in pieces for violation in _violations(layout, limits, piece, 0)]
        broken += _once(rule, found) if isinstance(rule, Limit) else found
    # Who has an unmet wish so far. `fairness` needs that, and comes after all the goals that it adds up.
    bearing: set[Resource | None] = set()
    for goal, constraint, price in goals:
        if isinstance(constraint, Fairness) and constraint.subject not in bearing:
            continue
        for violation in _violations(layout, limits, constraint, price):
            unmet.append(violation)
            bearing.add(violation.resource)
            millionths[goal] += violation.amount * price
    return Score(
        hard=sum(violation.amount if violation.kind == "clash" else violation.count for violation in broken),
        soft=sum(millionths.values()) / MILLION,
        costs={goal: cost / MILLION for goal, cost in millionths.items()},
        violations=(*broken, *unmet),
        standing=tuple(standing(layout)),
    )


def goals_in_force(problem: Problem) -> set[str]:
    """The goals that have a price, and something in this problem to count."""
    return {goal for goal, _, _ in problem.once(_resolved, *problem.weights.items()).goals}


class _Resolved(NamedTuple):
    rules: list[tuple[Constraint, list[Constraint]]]  # each as it was written, with its pieces
    goals: list[PricedGoal]


def _resolved(problem: Problem, *_weights: tuple[str, float]) -> _Resolved:
    """The problem's rules and goals in pieces. `_weights` is part of the cache's key, as weights may be changed."""
    attendance = problem.once(Attendance)
    rules = [
        (constraint, list(resolve_with_choices(attendance, constraint)))
        for constraint in problem.constraints
        if constraint.goal is None
    ]
    return _Resolved(rules, priced_goals(problem))


def _violations(layout: Layout, limits: LimitScorer, constraint: Constraint, price: int) -> list[Violation]:
    constraint = as_staffed(layout, constraint)
    kind, findings = judge_constraint(layout, limits, constraint)
    found = []
    for amount, meetings, slots, n_pairs in findings:
        found.append(
            Violation(
                kind=kind,
                meetings=meetings,
                slots=slots,
                resource=constraint.subject,
                goal=constraint.goal,
                amount=amount,
                count=n_pairs,
                cost=amount * price / MILLION,
                constraint=constraint,
                origin=constraint.origin,
            )
        )
    return found


def _once(limit: Limit, violations: Iterable[Violation]) -> Iterable[Violation]:
    """The same meetings in the same slots break a limit once, however many weeks and groups of students have them."""
    kept: dict[tuple[object, ...], Violation] = {}
    for violation in violations:
        key = (violation.meetings, violation.slots, None if violation.meetings else violation.constraint)
        if (first := kept.setdefault(key, violation)) is not violation:
            who = first.resource if first.resource == violation.resource else limit.subject
            kept[key] = replace(first, resource=who, amount=max(first.amount, violation.amount))
    return kept.values()


def judge_constraint(
    layout: Layout, limits: LimitScorer, constraint: Constraint
) -> tuple[ViolationKind, Iterable[Finding]]:
    match constraint:
        case Limit():
            return "limit", limits.judge(constraint)
        case IfChosen():
            return judge_constraint(layout, limits, as_staffed(layout, constraint))
        case Fairness():
            return "fairness", _judge_fairness(layout, limits, constraint)
        case StaffRule():
            return "staff", judge_staff(layout, constraint)
        case TimeRule():
            return "time", judge_times(layout, constraint)
        case OptionRule() | OptionPrice():
            return "time", judge_options(layout, constraint)
        case StudentClash():
            return "student clash", judge_clashes(layout)
        case KeepSections():
            return "left sections", judge_left_sections(layout, constraint)
        case Relation():
            return "relation", judge_relation(layout, constraint)
        case RoomRule():
            return "room", judge_rooms(layout, constraint)
        case RoomFit():
            return "room fit", judge_fit(layout, constraint)
        case RoomCount():
            return "room count", judge_room_count(layout, constraint)
        case DayPattern():
            return "days", judge_pattern(layout, constraint)
        case Crowding():
            return "crowding", judge_crowding(layout, constraint)
        case MixedLengths():
            return "mixed lengths", judge_lengths(layout, constraint)
        case Split():
            return "split", judge_split(layout, constraint)
    raise TypeError(f"{type(constraint).__name__} is not a constraint that can be judged")


def _judge_fairness(layout: Layout, limits: LimitScorer, goal: Fairness) -> list[Finding]:
    found = [(part, finding) for part in goal.parts for finding in judge_constraint(layout, limits, part)[1]]
    cost = sum(finding.amount * layout.problem.price(part) for part, finding in found)
    n = min(max(0, cost - round(goal.floor * MILLION)) // round(goal.step * MILLION), MOST_STEPS)
    meetings = dict.fromkeys(meeting for _, finding in found for meeting in finding.meetings)
    return [Finding(n * (n - 1) // 2, tuple(meetings), ())] if n > 1 else []
