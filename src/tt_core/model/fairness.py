"""The goal `fairness`: one teacher's large loss is dearer than several teachers' small ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import field, replace

from .attendance import Attendance
from .constraints import ROOM_MEASURES, Constraint, Limit, TimeRule
from .floors import Floors
from .frozen import frozen, maker
from .problem import MILLION, Problem
from .staff_rules import AvoidTeacher, IfChosen, LoadLimit
from .staffing import Staffing

FAIRNESS = "fairness"
MOST_STEPS = 3000  # of one teacher's loss that are counted, which keeps the price within 64 bits
_BORNE = (TimeRule, LoadLimit, AvoidTeacher)  # beside the limits that look at no room


@frozen
class Fairness(Constraint):
    """One teacher in one season. Where `parts` cost n whole `step`s more than `floor`, it has n (n - 1) / 2 units."""

    parts: tuple[Constraint, ...] = field(repr=False, hash=False)  # their resolved goals
    floor: float = 0
    step: float = 1


_new_fairness = maker(Fairness)


def bearer(goal: Constraint) -> str | None:
    """The teacher to whose own cost a resolved goal adds."""
    if goal.goal is None or (who := goal.subject) is None or who.kind != "teacher":
        return None
    rule = goal.rule if isinstance(goal, IfChosen) else goal
    is_theirs = rule.measure not in ROOM_MEASURES if isinstance(rule, Limit) else isinstance(rule, _BORNE)
    return who.name if is_theirs else None


def teachers_goals(problem: Problem, goals: Iterable[Constraint]) -> Iterator[Fairness]:
    """A Fairness for each teacher and season, made from the other resolved goals that have a price."""
    theirs = [goal for goal in goals if (who := goal.subject) and who.kind == "teacher"]
    if not theirs:
        return
    season_of, staffing, floors = _seasons(problem), problem.once(Staffing), Floors(problem)
    has_seasons = len(set(season_of.values())) > 1
    for (teacher, season), pieces in _by_season(theirs, season_of).items():
        courses = staffing.may_teach(teacher)
        if has_seasons:
            courses = tuple([course for course in courses if season_of[course] == season])
        floor = floors.of(teacher, courses, parts := tuple(pieces)) / MILLION
        yield _new_fairness(subject=parts[0].subject, courses=courses, goal=FAIRNESS, parts=parts, floor=floor)


def _by_season(goals: list[Constraint], season_of: dict[str, str]) -> dict[tuple[str, str | None], list[Constraint]]:
    """The goals that each teacher bears in each season. Only a rule on times can span several, and is cut up."""
    borne: dict[tuple[str, str | None], list[Constraint]] = defaultdict(list)
    courses: tuple[str, ...] | None = None
    seasons: dict[str | None, None] = {}
    for goal in goals:
        if teacher := bearer(goal):
            if goal.courses is not courses:  # a teacher's goals come one after another, and share their courses
                seasons = dict.fromkeys(map(season_of.get, (courses := goal.courses) or ()))
                seasons.pop(None, None)
            for season in seasons:
                borne[teacher, season].append(goal if len(seasons) == 1 else _within(goal, season, season_of))
    return borne


def _seasons(problem: Problem) -> dict[str, str]:
    """By weekly course, a name that is the same for all terms that overlap, directly or through others."""
    courses = problem.once(Attendance).courses
    terms = dict.fromkeys([course.term for course in courses])
    names: dict[str, str] = {}  # by part of the year
    for term in terms:
        joined = {names.setdefault(part, term) for part in problem.term_parts[term]}
        names = {part: term if name in joined else name for part, name in names.items()}
    of_term = {term: names[problem.term_parts[term][0]] for term in terms}
    return {course.id: of_term[course.term] for course in courses}


def _within(goal: Constraint, season: str | None, season_of: dict[str, str]) -> Constraint:
    return replace(goal, courses=tuple([course for course in goal.courses or () if season_of.get(course) == season]))
