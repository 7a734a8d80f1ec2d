"""Time rules, as the starts that a lesson may have and what each costs."""

from __future__ import annotations

from functools import lru_cache

from ....model import DayPattern, TimeRule
from ....model.day_sets import searchable
from ..kernel.arrays import FULL_STRENGTH
from .draft import Draft, mask_of


def units_by_start(rule: TimeRule, length: int) -> dict[int, int]:
    """The starts at which a meeting goes against a rule, and by how much. The result is cached: do not change it."""
    return _units(rule.slots, 1 if rule.start_only else length, rule.flat)


@lru_cache(maxsize=8192)
def touching(slots: frozenset[int], length: int) -> int:
    """A bit for each start from which a meeting is in any of the slots."""
    starts = mask = mask_of(slots)
    for offset in range(1, length):
        starts |= mask >> offset
    return starts


@lru_cache(maxsize=8192)
def _units(slots: frozenset[int], length: int, flat: bool) -> dict[int, int]:
    units: dict[int, int] = {}
    for slot in slots:
        for start in range(max(0, slot - length + 1), slot + 1):
            units[start] = 1 if flat else units.get(start, 0) + 1
    return units


def apply_time_rules(draft: Draft) -> None:
    n_periods = draft.week.n_periods
    for pattern in draft.of_type(DayPattern):
        for lesson in draft.covered(pattern):
            days = {pattern_days[lesson.meeting.number - 1] for pattern_days in searchable(pattern.days)}
            lesson.starts &= sum(((1 << n_periods) - 1) << day * n_periods for day in days)
    for rule in draft.of_type(TimeRule):
        if rule.room is not None:
            continue
        for lesson in draft.covered(rule, rule.meeting):
            if rule.goal is None:
                forbidden = touching(rule.slots, 1 if rule.start_only else lesson.length)
                if draft.paper:
                    lesson.restricted |= forbidden
                else:
                    lesson.starts &= ~forbidden
            elif draft.paper:  # the paper's method charges only for the strongest wish against a start
                strength = round(min(rule.strength, 1) * FULL_STRENGTH)
                lesson.costs = costs = dict(lesson.costs)
                for start in units_by_start(rule, lesson.length):
                    costs[start] = max(strength, costs.get(start, 0))
            else:
                price = draft.price(rule)
                lesson.costs = costs = dict(lesson.costs)
                for start, units in units_by_start(rule, lesson.length).items():
                    costs[start] = costs.get(start, 0) + price * units
