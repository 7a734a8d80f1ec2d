"""Each teacher's load, what their own goals cost, and how much of that is unavoidable."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from operator import attrgetter

from ..model import Constraint, Course, Problem, Score, Text, Timetable, Violation
from ..model.fairness import bearer
from ..model.resolve import by_teacher
from ..model.staffing import Staffing
from .phrases import number

DIGITS = 3  # in clock time, prices are rounded for each tick, so two avoided hours may cost 19.999992

_cost = attrgetter("cost")


@dataclass(slots=True)
class Account:
    """One teacher's, over the whole year."""

    name: str
    courses: Sequence[Course]
    loads: Mapping[str, float]  # by part of the year
    load: float  # in the fullest part
    goals: Sequence[Constraint] = ()  # the teacher's own goals, resolved
    unmet: Sequence[Violation] = ()
    cost: float = 0
    floor: float = 0

    @property
    def loss(self) -> float:
        """The cost above the floor.

        While some of the teacher's meetings are unplaced, the cost may be below the floor.
        """
        return max(0, round(self.cost - self.floor, DIGITS))


def accounts(problem: Problem, timetable: Timetable, score: Score) -> list[Account]:
    """An account for every teacher, in the problem's order."""
    loads_of, rounded = cache(partial(_loads, problem)), cache(partial(round, ndigits=DIGITS))
    load, given, found = problem.once(Staffing).loads, _courses_given(problem, timetable), {}
    for teacher in problem.teachers:
        courses = given.get(teacher.name, ())
        loads, fullest = loads_of(*[(course.term, load[course.id]) for course in courses])
        found[teacher.name] = Account(teacher.name, courses, loads, fullest)
    for season in by_teacher(problem):
        if season.subject:
            account = found[season.subject.name]
            account.goals = (*account.goals, *season.parts)
            account.floor += season.floor
    for name, unmet in _unmet(score).items():
        account = found[name]
        account.unmet, account.cost = unmet, rounded(sum(map(_cost, unmet)))
    for account in found.values():
        if account.floor:
            account.floor = rounded(account.floor)
    return list(found.values())


def _courses_given(problem: Problem, timetable: Timetable) -> dict[str, list[Course]]:
    given = defaultdict(list)
    for course in problem.courses:
        team = course.teachers
        if course.teacher_choices:
            places = filter(None, map(timetable.placements.get, course.meetings))
            team = next((place.teachers for place in places), ()) or team
        for name in dict.fromkeys(team) if len(team) > 1 else team:
            given[name].append(course)
    return given


def _loads(problem: Problem, *courses: tuple[str, float]) -> tuple[dict[str, float], float]:
    """The load in each part of the year and in the fullest, from each course's term and load."""
    loads: dict[str, float] = {}
    for term, load in courses:
        for part in problem.term_parts[term]:
            loads[part] = loads.get(part, 0) + load
    return loads, round(max(loads.values(), default=0), 6)


def _unmet(score: Score) -> dict[str, list[Violation]]:
    """By teacher, the violations of their own goals."""
    unmet = defaultdict(list)
    for violation in [found for found in score.violations if (who := found.resource) and who.kind == "teacher"]:
        if violation.constraint and (name := bearer(violation.constraint)):
            unmet[name].append(violation)
    return unmet


def unavoidable(problem: Problem, score: Score) -> float:
    """The part of the cost that the teachers' floors account for."""
    floors: dict[str, float] = defaultdict(float)
    for season in by_teacher(problem):
        if season.subject and season.floor:
            floors[season.subject.name] += season.floor
    unmet = _unmet(score) if floors else {}
    return round(sum(min(floor, float(sum(map(_cost, unmet.get(name, ()))))) for name, floor in floors.items()), DIGITS)


def unavoidable_text(cost: float) -> Text:
    return Text("At least {cost} of it is unavoidable, given each teacher's own courses and times.", cost=number(cost))
