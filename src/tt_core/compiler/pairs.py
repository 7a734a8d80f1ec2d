"""Relations, as a table of violations over the two meetings' starts."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..kernel.arrays import ROOM_PAIRS
from ..model import Link, Relation, Week
from .clashes import is_resource
from .draft import Draft, Lesson

ROOM_LINKS = (Link.WALK, Link.ROOM_CHANGE)
TOGETHER = Relation(link=Link.SAME_START)
Table = NDArray[np.uint8]


def pair_table(week: Week, relation: Relation, length_a: int, length_b: int) -> Table:
    """Units of violation by [a's start, b's start]; for ROOM_LINKS, whether the two are close in time."""
    return _table(week, relation.link, relation.size, relation.skip, length_a, length_b)


@lru_cache(maxsize=128)
def _table(week: Week, link: Link, size: int, skip: frozenset[int], length_a: int, length_b: int) -> Table:
    n = week.n_slots
    a, b = np.ogrid[:n, :n]
    day_a, day_b = a // week.n_periods, b // week.n_periods
    same_day = day_a == day_b
    after, before = b - a - length_a, a - b - length_b  # periods between them, if b is after a; if b is before a

    def none_between(marked: list[bool], back: int) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Whether b follows a, and whether a follows b, on one day with no marked slot between."""
        count = np.cumsum([0, *marked])
        return (
            same_day & (after >= 0) & (count[b] == count[np.minimum(a + length_a - back, n)]),
            same_day & (before >= 0) & (count[a] == count[np.minimum(b + length_b - back, n)]),
        )

    follows, leads = none_between([slot not in skip for slot in range(n)], 0)
    match link:
        case Link.SAME_START:
            units = a != b
        case Link.SAME_DAY:
            units = ~same_day
        case Link.SAME_PERIOD:
            units = a % week.n_periods != b % week.n_periods
        case Link.DAYS_APART:
            units = np.clip(size - abs(day_a - day_b), 0, 255)
        case Link.DAYS_WITHIN:
            units = np.clip(abs(day_a - day_b) - size, 0, 255)
        case Link.NOT_TOGETHER:
            units = (after < 0) & (before < 0)
        case Link.IN_ORDER:
            units = after < 0
        case Link.IN_ORDER_IF_SAME_DAY:
            units = same_day & (after < 0)
        case Link.BACK_TO_BACK:
            units = ~follows
        case Link.ADJACENT:
            units = ~(follows | leads)
        case Link.ADJACENT_IF_SAME_DAY:
            units = same_day & ~(follows | leads)
        case Link.GAP:
            units = same_day & (np.maximum(after, before) < size)
        case Link.GAP_AFTER:
            units = same_day & (after >= 0) & (after < size)
        case Link.REST | Link.REST_CIRCULAR:
            units = ((day_b == day_a + 1) & (after < size)) | ((day_a == day_b + 1) & (before < size))
            if link is Link.REST_CIRCULAR:
                last = week.n_days - 1
                units |= (day_a == last) & (day_b == 0) & (after + n < size)
                units |= (day_b == last) & (day_a == 0) & (before + n < size)
        case Link.WALK | Link.ROOM_CHANGE:
            follows, leads = none_between([period.break_after for period in week.periods] * week.n_days, 1)
            units = (follows & (after < size)) | (leads & (before < size))
    return np.asarray(units, np.uint8)


def link_pairs(draft: Draft) -> None:
    offsets: dict[tuple[object, ...], tuple[int, int]] = {}

    def stored(relation: Relation, a: Lesson, b: Lesson) -> tuple[int, int]:
        """The table's offsets as a and as b look it up: the other's start first."""
        key = (relation.link, relation.size, relation.skip, a.length, b.length)
        if key not in offsets:
            table, known = pair_table(draft.week, relation, a.length, b.length), draft.pair_tables
            offsets[key] = (
                known.setdefault(table.T.tobytes(), len(known) * table.size),
                known.setdefault(table.tobytes(), len(known) * table.size),
            )
        return offsets[key]

    for unit in draft.units:
        for mate in unit.mates:
            if mate is not unit:
                unit.hard_pairs[mate.index, stored(TOGETHER, unit.lessons[0], mate.lessons[0])[0]] = None

    seen: set[tuple[int, int, int, bool]] = set()
    for relation in draft.of_type(Relation):
        if is_resource(relation):
            continue
        price, by_building, limit = draft.price(relation), relation.link is Link.WALK, None
        linked: dict[Lesson, None] = {}
        for pair in draft.attendance.pairs(relation):
            a, b = map(draft.lesson, pair)
            if not (a and b and a.unit and b.unit):
                continue
            if relation.link in ROOM_LINKS:
                buildings, others = a.rooms.buildings, b.rooms.buildings
                if a.unit is b.unit or (
                    by_building and (not buildings or not others or (len(buildings) == 1 and buildings == others))
                ):
                    continue
                for_a, for_b = stored(relation, a, b)
                if not price:
                    if (a.index, b.index, for_a, by_building) in seen:
                        continue
                    seen.add((a.index, b.index, for_a, by_building))
                if limit is None:
                    limit = draft.add_limit(price, measure=ROOM_PAIRS)
                a.room_pairs.append({"other": b.index, "table": for_a, "limit": limit, "by_building": by_building})
                b.room_pairs.append({"other": a.index, "table": for_b, "limit": limit, "by_building": by_building})
                linked[a] = linked[b] = None
            elif a.unit is b.unit:  # a rule between them was seen to when the unit was made
                for start, units in enumerate(pair_table(draft.week, relation, a.length, b.length).diagonal().tolist()):
                    a.unit.costs[start] = a.unit.costs.get(start, 0) + price * units
            else:
                for own, other, table in zip((a.unit, b.unit), (b.unit, a.unit), stored(relation, a, b), strict=True):
                    if price:
                        own.pairs[other.index, table] = own.pairs.get((other.index, table), 0) + price
                    else:
                        own.hard_pairs[other.index, table] = None
        if limit is not None:
            draft.contributors[limit] = [(lesson.unit, lesson) for lesson in linked if lesson.unit]
