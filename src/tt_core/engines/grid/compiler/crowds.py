"""Goals between very many courses of the same students, as counters by slot in place of pairs.

The kernel counts the failing pairs within a set of lessons. Those between two sets are those within their union, less
those within each, so some sets have a negative price.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from ....model import Link, Measure, Pairing, Problem, Relation
from ....model.layers import Layers
from ....model.rivalries import Rivalry
from ...common import NONE
from ..kernel.arrays import COUNTED, WALKS
from .draft import Draft, Lesson, Member, RoomLimit
from .timelines import MEASURES


def count_crowds(draft: Draft, relation: Relation) -> tuple[list[Rivalry] | None, set[str]]:
    """Have the kernel count a relation's crowded pairs.

    Returns the rivalries that must still be listed (None for all), and the courses whose own pairs are counted too.
    """
    add = _COUNTERS.get((relation.link, relation.pairing))
    if add is None or relation.goal is None or relation.size != 1:
        return None, set()
    listed, counted = [], set[str]()
    signs: Counter[frozenset[str]] = Counter()
    for whole in draft.attendance.rivalries(relation):
        for rivalry in _concurrent_parts(draft.problem, whole) if whole.is_crowded else [whole]:
            if not rivalry.is_crowded:
                listed.append(rivalry)
            elif rivalry.others is None:
                signs[frozenset(rivalry.courses)] += 1
                counted.update(rivalry.courses)
            else:
                own, others = frozenset(rivalry.courses), frozenset(rivalry.others)
                signs.update({own | others: 1, own: -1, others: -1})
    for courses, sign in signs.items():
        lessons = [lesson for course in courses for lesson in draft.lessons_of.get(course, ()) if lesson.unit]
        if sign and lessons:
            add(draft, lessons, sign * draft.price(relation))
    return listed, counted


def _concurrent_parts(problem: Problem, rivalry: Rivalry) -> Iterator[Rivalry]:
    """Its pairs that run in some one week, as rivalries that have no other pairs."""
    others = _by_weeks(problem, rivalry.others or ())
    for weeks, courses in _by_weeks(problem, rivalry.courses).items():
        yield Rivalry(courses, [other for theirs, some in others.items() if weeks & theirs for other in some])
        if rivalry.others is None:
            yield Rivalry(courses)
            others[weeks] = courses


def _by_weeks(problem: Problem, courses: Iterable[str]) -> dict[Layers, list[str]]:
    found = defaultdict(list)
    for course in courses:
        found[problem.layers[course]].append(course)
    return found


def _count_overlaps(draft: Draft, lessons: list[Lesson], price: int) -> None:
    """Count overlapping pairs: the periods that pairs share, less those they would share if each were one shorter."""
    week = draft.week
    for cut, sign in ((0, 1), (1, -1)):
        if not (long_enough := [lesson for lesson in lessons if lesson.length > cut]):
            continue
        every_period = [(1 << week.n_periods) - 1] * week.n_days
        limit = draft.add_limit(sign * price, every_period, measure=MEASURES[Measure.OVERLAPS])
        timeline, counter_at = len(draft.timelines), draft.reserve("slot_counts", week.n_slots)
        draft.timelines.append({"table": NONE, "limit_at": limit, "limit_end": limit + 1, "counter_at": counter_at})
        for lesson in long_enough:
            assert lesson.unit
            n = lesson.length - cut
            lesson.unit.members.append(Member(timeline, timeline * week.n_days, NONE, COUNTED, (1 << n) - 1, n))


def _count_walks(draft: Draft, lessons: list[Lesson], price: int) -> None:
    buildings = frozenset().union(*{lesson.rooms.buildings for lesson in lessons})
    if len(buildings) > 1:
        size = max(buildings) + 1
        at = draft.reserve("building_slots", 2 * (draft.week.n_slots + 1) * size)
        room_limit = RoomLimit(draft.add_limit(price, measure=WALKS, size=size), at)
        for lesson in lessons:
            lesson.room_limits.append(room_limit)


_COUNTERS = {(Link.NOT_TOGETHER, Pairing.STUDENTS): _count_overlaps, (Link.WALK, Pairing.SHARING): _count_walks}
