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
from ...common.joint_courses import take_out_joint_courses
from ..kernel.arrays import COUNTED, RIVALLED, WALKS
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
    rivalries, joint = take_out_joint_courses(problem, draft.attendance.rivalries(relation))
    listed, crowded = [], []
    for whole in rivalries:
        for rivalry in _concurrent_parts(problem, whole) if whole.is_crowded else [whole]:
            if rivalry.is_crowded:
                crowded.append(rivalry)
            else:
                listed.append(rivalry)
    for courses, weight in _within_sets(crowded).items():
        if weight and len(lessons := _placeable(draft, courses)) > 1:
            add(draft, lessons, weight * draft.price(relation), by_audience=False)
    if len(lessons := _placeable(draft, joint)) > 1:
        add(draft, lessons, draft.price(relation), by_audience=True)
    return listed, set(joint).union(*(rivalry.courses for rivalry in crowded if rivalry.others is None))


def _placeable(draft: Draft, courses: Iterable[str]) -> list[Lesson]:
    return [lesson for course in courses for lesson in draft.lessons_of.get(course, ()) if lesson.unit]


def _within_sets(rivalries: Iterable[Rivalry]) -> Counter[frozenset[str]]:
    """The rivalries, as weights on the pairs within sets of courses."""
    weights: Counter[frozenset[str]] = Counter()
    for rivalry in rivalries:
        own = frozenset(rivalry.courses)
        if rivalry.others is None:
            weights[own] += 1
        elif others := frozenset(rivalry.others):
            weights.update({own | others: 1, own: -1, others: -1})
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


def _count_overlaps(draft: Draft, lessons: list[Lesson], price: int, *, by_audience: bool) -> None:
    """Count overlapping pairs: the periods that pairs share, less those they would share if each were one shorter."""
    week = draft.week
    for cut, sign in ((0, 1), (1, -1)):
        if not (long_enough := [lesson for lesson in lessons if lesson.length > cut]):
            continue
        every_period = [(1 << week.n_periods) - 1] * week.n_days
        limit = draft.add_limit(sign * price, every_period, measure=MEASURES[Measure.OVERLAPS])
        timeline = len(draft.timelines)
        at = draft.audiences.reserve(week.n_slots) if by_audience else draft.reserve("slot_counts", week.n_slots)
        draft.timelines.append({"table": NONE, "limit_at": limit, "limit_end": limit + 1, "counter_at": at})
        for lesson in long_enough:
            assert lesson.unit
            n = lesson.length - cut
            mode, pattern = (
                (RIVALLED, draft.audiences.number(lesson.course)) if by_audience else (COUNTED, (1 << n) - 1)
            )
            member = Member(timeline, timeline * week.n_days, NONE, mode, pattern, n)
            lesson.unit.members = appended(lesson.unit.members, member)


def _count_walks(draft: Draft, lessons: list[Lesson], price: int, *, by_audience: bool) -> None:
    buildings = frozenset().union(*{lesson.rooms.buildings for lesson in lessons})
    if len(buildings) > 1:
        size = max(buildings) + 1
        n_counters = 2 * (draft.week.n_slots + 1) * size
        at = draft.audiences.reserve(n_counters) if by_audience else draft.reserve("building_slots", n_counters)
        shared = RoomLimit(draft.add_limit(price, measure=WALKS, size=size), at)
        for lesson in lessons:
            own = shared._replace(audience=draft.audiences.number(lesson.course)) if by_audience else shared
            lesson.room_limits = appended(lesson.room_limits, own)


_COUNTERS = {(Link.NOT_TOGETHER, Pairing.STUDENTS): _count_overlaps, (Link.WALK, Pairing.SHARING): _count_walks}
