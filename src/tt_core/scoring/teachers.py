"""Each teacher's load, what their own goals cost, and how much of that is unavoidable."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field

from ..model import Constraint, Course, Problem, Score, Text, Timetable, Violation
from ..model.fairness import bearer
from ..model.resolve import by_teacher
from ..model.staffing import load_of
from .phrases import number

DIGITS = 3  # in clock time, prices are rounded for each tick, so two avoided hours may cost 19.999992


@dataclass(slots=True, kw_only=True)
class Account:
    """One teacher's, over the whole year."""

    name: str
    courses: list[Course] = field(default_factory=list)
    loads: dict[str, float] = field(default_factory=dict)  # by part of the year
    goals: list[Constraint] = field(default_factory=list)  # the teacher's own goals, resolved
    unmet: list[Violation] = field(default_factory=list)
    floors: list[float] = field(default_factory=list)  # by season

    @property
    def load(self) -> float:
        """The load in the teacher's fullest part of the year."""
        return round(max(self.loads.values(), default=0), 6)

    @property
    def cost(self) -> float:
        return round(sum(violation.cost for violation in self.unmet), DIGITS)

    @property
    def floor(self) -> float:
        return round(sum(self.floors), DIGITS)

    @property
    def loss(self) -> float:
        """The cost above the floor.

        While some of the teacher's meetings are unplaced, the cost may be below the floor.
        """
        return max(0, round(self.cost - self.floor, DIGITS))


def accounts(problem: Problem, timetable: Timetable, score: Score) -> list[Account]:
    """An account for every teacher, in the problem's order."""
    found = {teacher.name: Account(name=teacher.name) for teacher in problem.teachers}
    for course in problem.courses:
        places = filter(None, map(timetable.placements.get, course.meetings)) if course.teacher_choices else ()
        team, load = next((place.teachers for place in places), ()) or course.teachers, load_of(problem, course)
        for account in map(found.__getitem__, dict.fromkeys(team)):
            account.courses.append(course)
            for part in problem.term_parts[course.term]:
                account.loads[part] = account.loads.get(part, 0) + load
    for season in by_teacher(problem):
        if season.subject:
            account = found[season.subject.name]
            account.goals += season.parts
            account.floors.append(season.floor)
    for violation in score.violations:
        if violation.constraint and (name := bearer(violation.constraint)):
            found[name].unmet.append(violation)
    return list(found.values())


def unavoidable(problem: Problem, score: Score) -> float:
    """The part of the cost that the teachers' floors account for."""
    floors: dict[str, float] = defaultdict(float)
    for season in by_teacher(problem):
        if season.subject and season.floor:
            floors[season.subject.name] += season.floor
    costs: dict[str | None, float] = defaultdict(float)
    for violation in score.violations if floors else ():
        if violation.constraint:
            costs[bearer(violation.constraint)] += violation.cost
    return round(sum(min(floor, costs[name]) for name, floor in floors.items()), DIGITS)


def unavoidable_text(cost: float) -> Text:
    return Text("At least {cost} of it is unavoidable, given each teacher's own courses and times.", cost=number(cost))
