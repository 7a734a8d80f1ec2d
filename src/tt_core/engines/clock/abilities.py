"""What the clock engine can honour."""

from __future__ import annotations

from collections.abc import Iterator

from ...model import Constraint, DayPattern, Limit, Link, Measure, Problem, Relation, RoomCount, TimeRule

# In the order of the enum in kernel/costs/limits.pxi.
MEASURES = (
    Measure.LOAD, Measure.LENGTHS, Measure.MEETINGS, Measure.DAYS, Measure.WEEKDAYS, Measure.GAPS, Measure.RUNS,
    Measure.BLOCKS, Measure.LONG_BLOCKS, Measure.SPAN,
)  # fmt: skip
# In the order of the enum in kernel/costs/pairs.pxi. Those from SAME_ROOM on are about rooms.
KERNEL_LINKS = (
    Link.SAME_START, Link.SAME_PERIOD, Link.SAME_TIME, Link.DIFFERENT_TIME, Link.SAME_DAY, Link.DAYS_APART,
    Link.SAME_WEEKS, Link.DIFFERENT_WEEKS, Link.TOGETHER, Link.IN_ORDER, Link.BACK_TO_BACK, Link.WITHIN, Link.GAP,
    Link.SAME_ROOM, Link.DIFFERENT_ROOM,
)  # fmt: skip
LINKS = (*KERNEL_LINKS, Link.NOT_TOGETHER, Link.SAME_ATTENDEES)  # the kernel has a list of its own for these two


def beyond_problem(problem: Problem) -> Iterator[str]:
    """The names of what it cannot honour, apart from constraints."""
    if problem.weights.get("walking") and len({room.building for room in problem.rooms} - {""}) > 1:
        yield "weights['walking']"


def beyond_constraint(rule: Constraint) -> Iterator[str]:
    if isinstance(rule, DayPattern):
        yield "DayPattern"
    if isinstance(rule, RoomCount) and (rule.most != 1 or rule.sites is not None):
        yield "RoomCount.most" if rule.sites is None else "RoomCount.sites"
    if isinstance(rule, Relation):
        if rule.link not in LINKS:
            yield f"Link.{rule.link.name}"
        if rule.skip:
            yield "Relation.skip"
    if isinstance(rule, Limit):
        if rule.measure not in MEASURES:
            yield f"Measure.{rule.measure.name}"
        if rule.slots is not None:
            yield "Limit.slots"
    if isinstance(rule, TimeRule) and rule.room is not None:
        yield from (
            f"a room's TimeRule.{field}" for field in ("goal", "meeting", "courses") if getattr(rule, field) is not None
        )
