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
from ...common.joint_courses import weigh_joint_courses
from ..kernel.arrays import COUNTED, WALKS
from .draft import Draft, Lesson, Member, RoomLimit, appended
from .timelines import MEASURES


def count_crowds(draft: Draft, relation: Relation) -> tuple[list[Rivalry] | None, set[str]]:
    """Have the kernel count a relation's crowded pairs.

    Returns the rivalries that must still be listed (None for all), and the courses whose own pairs are counted too.
    """
    add = _COUNTERS.get((relation.link, relation.pairing))
    if add is None or relation.goal is None or relation.size != 1:
        return None, set()
    problem = draft.problem
    rivalries, weighted = weigh_joint_courses(problem, draft.attendance.rivalries(relation))
    listed, crowded = [], []
    for whole in rivalries:
        for rivalry in _concurrent_parts(problem, whole) if whole.is_crowded else [whole]:
            if rivalry.is_crowded:
                crowded.append((rivalry, 1))
            else:
                listed.append(rivalry)
    for some, weight in weighted:
        crowded += ((rivalry, weight) for rivalry in _concurrent_parts(problem, Rivalry(some)))
    for courses, weight in _within_sets(crowded).items():
        lessons = [lesson for course in courses for lesson in draft.lessons_of.get(course, ()) if lesson.unit]
        if weight and len(lessons) > 1:
            add(draft, lessons, weight * draft.price(relation))
    return listed, {course for rivalry, _ in crowded if rivalry.others is None for course in rivalry.courses}


def _within_sets(rivalries: Iterable[tuple[Rivalry, int]]) -> Counter[frozenset[str]]:
    """Weighted rivalries, as weights on the pairs within sets of courses."""
    weights: Counter[frozenset[str]] = Counter()
    for rivalry, weight in rivalries:
        own = frozenset(rivalry.courses)
        if rivalry.others is None:
            weights[own] += weight
        elif others := frozenset(rivalry.others):
            weights.update({own | others: weight, own: -weight, others: -weight})
    return weights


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
            member = Member(timeline, timeline * week.n_days, NONE, COUNTED, (1 << n) - 1, n)
            lesson.unit.members = appended(lesson.unit.members, member)


def _count_walks(draft: Draft, lessons: list[Lesson], price: int) -> None:
    buildings = frozenset().union(*{lesson.rooms.buildings for lesson in lessons})
    if len(buildings) > 1:
        size = max(buildings) + 1
        at = draft.reserve("building_slots", 2 * (draft.week.n_slots + 1) * size)
        room_limit = RoomLimit(draft.add_limit(price, measure=WALKS, size=size), at)
        for lesson in lessons:
            lesson.room_limits = appended(lesson.room_limits, room_limit)


_COUNTERS = {(Link.NOT_TOGETHER, Pairing.STUDENTS): _count_overlaps, (Link.WALK, Pairing.SHARING): _count_walks}
