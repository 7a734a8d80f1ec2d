"""What the grid engine can honour."""

from __future__ import annotations

from collections.abc import Iterator

from ...model import Constraint, Limit, Link, Measure, OptionPrice, OptionRule, Problem, Relation

# In the order of the enum in kernel/costs/measures.pxi.
MEASURES = (
    Measure.LOAD, Measure.MEETINGS, Measure.DAYS, Measure.FREE_DAYS, Measure.GAPS, Measure.LATE_START,
    Measure.SHORTFALL, Measure.DAILY_SHORTFALL, Measure.RUNS, Measure.LONG_RUNS, Measure.SPAN, Measure.ISOLATED,
    Measure.SURPLUS, Measure.DEFICIT, Measure.PART_FILLED, Measure.OVERLAPS, Measure.BUILDING_CHANGES,
)  # fmt: skip
# Each has a case in common/pair_tables.py.
LINKS = (
    Link.SAME_START, Link.SAME_DAY, Link.SAME_PERIOD, Link.DAYS_APART, Link.DAYS_WITHIN, Link.NOT_TOGETHER,
    Link.IN_ORDER, Link.IN_ORDER_IF_SAME_DAY, Link.BACK_TO_BACK, Link.ADJACENT, Link.ADJACENT_IF_SAME_DAY, Link.GAP,
    Link.GAP_AFTER, Link.REST, Link.REST_CIRCULAR, Link.WALK, Link.ROOM_CHANGE, Link.TRAVEL,
)  # fmt: skip


def beyond_problem(problem: Problem) -> Iterator[str]:
    """The names of what it cannot honour, apart from constraints."""
    if problem.travel.rooms:
        yield "Travel.rooms"


def beyond_constraint(rule: Constraint) -> Iterator[str]:
    if isinstance(rule, OptionRule | OptionPrice):
        yield type(rule).__name__
    if isinstance(rule, Relation) and rule.link not in LINKS:
        yield f"Link.{rule.link.name}"
    if isinstance(rule, Limit):
        if rule.measure not in MEASURES:
            yield f"Measure.{rule.measure.name}"
        if rule.pause:
            yield "Limit.pause"
        if rule.scale != 1:
            yield "Limit.scale"
