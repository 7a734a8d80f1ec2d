"""The goal `fairness`: one teacher's large loss is dearer than several teachers' small ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import field, replace

from .constraints import ROOM_MEASURES, Constraint, Limit, TimeRule
from .entities import Resource
from .floors import Floors
from .frozen import frozen
from .problem import MILLION, Problem
from .staff_rules import AvoidTeacher, IfChosen, LoadLimit
from .staffing import Staffing

FAIRNESS = "fairness"
MOST_STEPS = 3000  # of one teacher's loss that are counted, which keeps the price within 64 bits


@frozen
class Fairness(Constraint):
    """One teacher in one season. Where `parts` cost n whole `step`s more than `floor`, it has n (n - 1) / 2 units."""

    parts: tuple[Constraint, ...] = field(repr=False, hash=False)  # their resolved goals
    floor: float = 0
    step: float = 1


def bearer(goal: Constraint) -> str | None:
    """The teacher to whose own cost a resolved goal adds."""
    rule = goal.rule if isinstance(goal, IfChosen) else goal
    if goal.goal is None or goal.subject is None or goal.subject.kind != "teacher":
        return None
    of_times = isinstance(rule, TimeRule) or (isinstance(rule, Limit) and rule.measure not in ROOM_MEASURES)
    return goal.subject.name if of_times or isinstance(rule, LoadLimit | AvoidTeacher) else None


def teachers_goals(problem: Problem, goals: Iterable[Constraint]) -> Iterator[Fairness]:
    """A Fairness for each teacher and season, made from the other resolved goals that have a price."""
    season_of, staffing = _seasons(problem), problem.once(Staffing)
    borne: dict[tuple[str, str | None], list[Constraint]] = defaultdict(list)
    for goal in goals:
        if teacher := bearer(goal):
            seasons = dict.fromkeys(map(season_of.get, goal.courses or ()))  # only a rule on times can span several
            seasons.pop(None, None)
            for season in seasons:
                borne[teacher, season].append(goal if len(seasons) == 1 else _within(goal, season, season_of))
    for (teacher, season), pieces in borne.items():
        courses = tuple([course for course in staffing.may_teach(teacher) if season_of[course] == season])
        floor = problem.once(Floors).of(teacher, courses, parts := tuple(pieces)) / MILLION
        yield Fairness(subject=Resource("teacher", teacher), courses=courses, goal=FAIRNESS, parts=parts, floor=floor)


def _seasons(problem: Problem) -> dict[str, str]:
    """By weekly course, a name that is the same for all terms that overlap, directly or through others."""
    courses = [course for course in problem.courses if course.lengths]
    names: dict[str, str] = {}  # by part of the year
    for term in dict.fromkeys(course.term for course in courses):
        joined = {names.setdefault(part, term) for part in problem.term_parts[term]}
        names = {part: term if name in joined else name for part, name in names.items()}
    return {course.id: names[problem.term_parts[course.term][0]] for course in courses}


def _within(goal: Constraint, season: str | None, season_of: dict[str, str]) -> Constraint:
    return replace(goal, courses=tuple([course for course in goal.courses or () if season_of.get(course) == season]))
