"""A score in people's units."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ..model import (
    Constraint,
    Limit,
    Note,
    Problem,
    Score,
    Text,
    Violation,
    Week,
)
from ..model.goals import STABILITY_GOALS, goal_title
from .judge import goals_in_force
from .phrases import all_of, course_name, listed
from .units import amount_text, counts_periods

_GROUP_GOALS = ("student_idle", "daily_load", "required_load", "limits")  # their strength is a group's share


@dataclass(frozen=True, slots=True, kw_only=True)
class GoalSummary:
    goal: str
    title: Text
    cost: float
    words: Text  # "3 idle periods, for 2 teachers"


def summarise(problem: Problem, score: Score) -> list[GoalSummary]:
    """A line for each goal, met or not, but for those that are turned off or have nothing to count."""
    in_force = goals_in_force(problem)
    unmet: dict[str | None, list[Violation]] = defaultdict(list)
    for violation in score.violations:
        unmet[violation.goal].append(violation)
    return [
        GoalSummary(goal=goal, title=goal_title(goal), cost=cost, words=_words(problem.week, unmet[goal]))
        for goal, cost in score.costs.items()
        if cost or goal in in_force
    ]


def without_seats(problem: Problem, score: Score) -> list[Note]:
    """A sentence on the students who are left standing, if there are any."""
    first = {
        row: section for offering in problem.offerings for section, rows in offering.further.items() for row in rows
    }
    most: dict[str, int] = defaultdict(int)  # by course, or by section where that has several
    for violation in score.standing:
        course = violation.meetings[0].course
        course = first.get(course, course)
        most[course] = max(most[course], violation.amount)
    if not most:
        return []
    named = dict.fromkeys(violation.meetings[0].course for violation in score.standing)
    n, names = sum(most.values()), listed([course_name(problem, course) for course in named])
    text = Text.plural(
        "Rooms are too small: {n} student without a seat, in {names}.",
        "Rooms are too small: {n} students without a seat, in {names}.",
        n,
        names=names,
    )
    return [Note(text, score.standing[0].origin, kind="standing")]


def cost_apart(score: Score) -> tuple[float, float]:
    """The cost of the timetable itself, and the price of its changes from an earlier one."""
    of_changes = sum(score.costs.get(goal, 0) for goal in STABILITY_GOALS)
    return round(score.soft - of_changes, 6), of_changes


def _words(week: Week, violations: Sequence[Violation]) -> Text:
    if not violations:
        return Text("none")
    whom: dict[str, set[str]] = defaultdict(set)
    for resource in filter(None, {violation.resource for violation in violations}):
        whom[resource.kind].add(resource.name)
    whom["course"] = {
        meeting.course for violation in violations if not violation.resource for meeting in violation.meetings
    }
    total = in_units(week, violations)
    named = [_how_many(kind, len(whom[kind])) for kind in ("teacher", "class", "room", "course") if whom[kind]]
    return Text("{total}, for {whom}", total=total, whom=all_of(named)) if named else total


def _how_many(kind: str, n: int) -> Text:
    match kind:
        case "teacher":
            return Text.plural_in("how many are affected", "{n} teacher", "{n} teachers", n)
        case "class":
            return Text.plural_in("how many are affected", "{n} class", "{n} classes", n)
        case "room":
            return Text.plural_in("how many are affected", "{n} room", "{n} rooms", n)
    return Text.plural_in("how many are affected", "{n} course", "{n} courses", n)


def in_units(week: Week, violations: Sequence[Violation]) -> Text:
    """Unmet wishes of one goal, added up: `3 idle periods`. A group of students counts as its share of a class."""
    totals: dict[str, float] = defaultdict(float)  # by the words for one unit
    units: dict[object, str] = {}  # those words are slow to make, and thousands of limits have the same
    examples: dict[str, Constraint | None] = {}
    for violation in violations:
        rule, share = violation.constraint, 1.0
        if isinstance(rule, Limit) and violation.goal in _GROUP_GOALS:
            share = rule.strength / week.period_weight if counts_periods(rule) else rule.strength
        kind = (rule.measure, rule.flat, rule.scale, not rule.per_day) if isinstance(rule, Limit) else id(rule)
        if kind not in units:
            units[kind] = amount_text(week, rule, 1)("en")
            examples.setdefault(units[kind], rule)
        totals[units[kind]] += violation.amount * share
    return all_of([amount_text(week, examples[unit], total) for unit, total in totals.items()])
