"""Which pairs of a relation's meetings fail it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from ..model import Link, Pairing, Relation, Violation
from ..model.constraints import BY_PEOPLE, NEIGHBOUR_LINKS
from .layout import Layout, Lesson
from .like_violations import failures
from .links import units
from .neighbours import Neighbours, Pairs, site_for

_SAMENESS = (Link.SAME_START, Link.SAME_DAY, Link.SAME_PERIOD)


def judge_relation(layout: Layout, relation: Relation) -> list[Violation]:
    failing = [
        (pairs, amount)
        for pairs in _pairs(layout, relation)
        if (amount := units(layout, relation, pairs.firsts[0], pairs.seconds[0]))
    ]
    return list(failures(layout, failing, per_class=relation.pairing in BY_PEOPLE)) if failing else []


def _pairs(layout: Layout, relation: Relation) -> Iterator[Pairs]:
    """The pairs to test. They include every pair that fails."""
    if (reach := relation.reach) is not None:
        return _neighbours(layout, relation, reach)
    if relation.link in _SAMENESS and relation.pairing is Pairing.ALL and relation.others is None:
        return _unlike(layout, relation)
    placed, pairs = layout.lesson, layout.attendance.pairs(relation)
    return (Pairs([placed[a]], [placed[b]]) for a, b in pairs if a in placed and b in placed)


def _neighbours(layout: Layout, relation: Relation, reach: int) -> Iterator[Pairs]:
    attendance, lessons = layout.attendance, layout.lessons(relation.courses)
    if relation.link in NEIGHBOUR_LINKS:
        lessons = [lesson for lesson in lessons if lesson.rooms]
    neighbours = Neighbours(lessons, reach, site_for(layout.problem, relation.link))
    for pairs in neighbours.of_students(attendance.rivalries(relation)):
        if attendance.concurrent(pairs.firsts[0].course.id, pairs.seconds[0].course.id):
            yield pairs
    if relation.pairing is Pairing.SHARING:
        for a, b in neighbours.of_teachers(partial(units, layout, relation)):
            if attendance.binds_by_teacher(relation, a.course, b.course, (a.teachers, b.teachers)):
                yield Pairs([a], [b])
        for own in map(layout.of_course.__getitem__, relation.courses or ()):
            for a, b in combinations(sorted(own), 2) if len(own) > 1 else ():
                if a.course.classes or not set(a.teachers).isdisjoint(b.teachers):
                    yield Pairs([a], [b])


def _unlike(layout: Layout, relation: Relation) -> Iterator[Pairs]:
    """The pairs that fail a link of sameness. It may cover hundreds of meetings, so each start is tested once."""
    groups: dict[tuple[tuple[int, ...], int], list[Lesson]] = {}
    for b in layout.lessons(relation.courses):
        for group in groups.values():
            if units(layout, relation, group[0], b):
                yield from (Pairs([a], [b]) for a in group)
        groups.setdefault((b.time.days, b.time.start), []).append(b)
