"""Refuse by name what a problem's engine cannot honour. The scorer can judge all of it."""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import chain
from typing import Literal

from ..model import Constraint, Limit, Pairing, Problem, Relation, Text, TimeRule
from ..model.constraints import AT_ONCE, FILLABLE, NEIGHBOUR_LINKS, ROOM_MEASURES
from ..model.field_checks import Checker
from ..model.staff_rules import StaffRule
from ..model.staffing import Staffing
from .clock import abilities as clock
from .exam import abilities as exam
from .grid import abilities as grid

EngineName = Literal["grid", "clock", "exam"]
_ABILITIES = {
    "grid": (
        grid.beyond_problem,
        grid.beyond_constraint,
        Text("asks for {what}, which cannot be honoured on a grid of periods"),
    ),
    "clock": (
        clock.beyond_problem,
        clock.beyond_constraint,
        Text("asks for {what}, which cannot be honoured in clock time"),
    ),
    "exam": (
        exam.beyond_problem,
        exam.beyond_constraint,
        Text("asks for {what}, which cannot be honoured in an exam session"),
    ),
}


def engine_for(problem: Problem) -> EngineName:
    """The one place where an engine is chosen."""
    if problem.week.sittings:
        return "exam"
    return "clock" if problem.week.minutes else "grid"


def refuse_unhonoured(problem: Problem) -> None:
    """Raises InputError. No file that can be read asks for such a thing, but Python code can."""
    beyond_problem, beyond_constraint, refusal = _ABILITIES[engine_for(problem)]
    checker = Checker()
    for name in beyond_problem(problem):
        checker.wrong("Problem", refusal.filled(what=name))
    candidates = problem.once(Staffing).offers
    for index, constraint in enumerate(problem.constraints):
        names = beyond_constraint(constraint)
        for name in chain(names, _beyond_choices(constraint, candidates)) if candidates else names:
            checker.origin = constraint.origin
            checker.wrong(f"Problem.constraints[{index}]", refusal.filled(what=name))
    checker.raise_any(problem)


def _beyond_choices(rule: Constraint, candidates: Container[str]) -> Iterator[str]:
    """What no engine can make depend on the teachers that it chooses."""
    if isinstance(rule, Relation) and rule.pairing is Pairing.SHARING and rule.link not in NEIGHBOUR_LINKS:
        yield f"Link.{rule.link.name} under Pairing.SHARING, with Course.teacher_choices"
    if not rule.subject or rule.subject.kind != "teacher" or rule.subject.name not in candidates:
        return
    if isinstance(rule, Limit):
        if rule.measure in (*AT_ONCE, *ROOM_MEASURES) or (rule.goal is None and rule.measure in FILLABLE):
            yield f"Measure.{rule.measure.name} for a candidate"
    elif not isinstance(rule, TimeRule | StaffRule):
        yield f"{type(rule).__name__} for a candidate"
