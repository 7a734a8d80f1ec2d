"""What the exam engine can honour."""

from __future__ import annotations

from collections.abc import Iterator

from ...model import Constraint, Link, Problem, Relation, RoomRule, TimeRule
from ...model.constraints import Crowding, ExamGoal, MixedLengths
from ...model.goals import DEFAULT_WEIGHTS

# Each has a case in common/pair_tables.py.
LINKS = (
    Link.SAME_START, Link.SAME_DAY, Link.SAME_PERIOD, Link.DAYS_APART, Link.DAYS_WITHIN, Link.NOT_TOGETHER,
    Link.IN_ORDER, Link.IN_ORDER_IF_SAME_DAY, Link.BACK_TO_BACK, Link.ADJACENT, Link.ADJACENT_IF_SAME_DAY, Link.GAP,
    Link.GAP_AFTER, Link.REST, Link.REST_CIRCULAR,
)  # fmt: skip


def beyond_problem(problem: Problem) -> Iterator[str]:
    """The names of what it cannot honour, apart from constraints."""
    asked = {
        "students": bool(problem.students),
        "electives_may_overlap": problem.electives_may_overlap,
        "Course.teacher_choices": any(exam.teacher_choices for exam in problem.courses),
        "Course.block": any(exam.block for exam in problem.courses),
        "Course.weeks": any(exam.weeks or exam.teacher_weeks for exam in problem.courses),
        "a standard goal": any(problem.weights.get(goal) for goal in DEFAULT_WEIGHTS),
        "Course.term": len({exam.term for exam in problem.courses}) > 1,
    }
    yield from filter(asked.__getitem__, asked)


def beyond_constraint(rule: Constraint) -> Iterator[str]:
    name = type(rule).__name__
    if not isinstance(rule, TimeRule | RoomRule | Relation | ExamGoal):
        yield name
    if isinstance(rule, Relation) and rule.link not in LINKS:
        yield f"Link.{rule.link.name}"
    if isinstance(rule, ExamGoal) and rule.goal is None:
        yield f"{name}(goal=None)"
    if isinstance(rule, Crowding | MixedLengths):
        yield from (f"{name}.{field}" for field in ("courses", "subject", "during") if getattr(rule, field) is not None)
