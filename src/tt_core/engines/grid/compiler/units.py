"""Gather the lessons that start together into units."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from ....model import Link, Relation
from ....model.constraints import ROOM_LINKS
from ...common.pair_tables import pair_table
from .draft import Draft, Lesson, Unit, bits_of
from .seating import Seating
from .split import Sets

Forbidden = dict[Lesson, dict[Lesson, int]]


def gather_units(draft: Draft) -> None:
    """A lesson that has no start, or that cannot meet with the rest of its block, gets no unit."""
    sets: Sets[Lesson] = Sets()
    for block in _blocks(draft):
        sets.unite(block)
    rules = [rule for rule in draft.of_type(Relation) if rule.goal is None and rule.link not in ROOM_LINKS]
    for rule in rules:
        if rule.link is Link.SAME_START:
            for pair in draft.attendance.pairs(rule):
                sets.unite(filter(None, map(draft.lesson, pair)))
    groups, roots = defaultdict(list), sets.roots()
    for lesson in draft.lessons:
        if lesson.starts:
            groups[roots.get(lesson, lesson)].append(lesson)

    shared = _shared_starts(draft, rules, roots) if len(groups) < len(draft.lessons) else {}
    for lessons in groups.values():
        unit = Unit(lessons, lessons[0].starts) if len(lessons) == 1 else _largest_unit(draft, lessons, shared)
        for lesson in unit.lessons:
            lesson.unit = unit
        draft.units.append(unit)


def loose_units(draft: Draft) -> None:
    """Give each lesson a unit of its own, tied to the others of its block."""
    for lesson in draft.lessons:
        if lesson.starts:
            lesson.unit = Unit([lesson], lesson.starts)
            draft.units.append(lesson.unit)
    for block in _blocks(draft):
        mates = [lesson.unit for lesson in block if lesson.unit]
        for unit in mates:
            unit.mates = mates


def _blocks(draft: Draft) -> Iterable[list[Lesson]]:
    blocks = defaultdict(list)
    for lesson in draft.lessons:
        if lesson.course.block:
            blocks[lesson.course.term, lesson.course.block, lesson.meeting.number].append(lesson)
    return blocks.values()


def _shared_starts(draft: Draft, rules: list[Relation], roots: dict[Lesson, Lesson]) -> Forbidden:
    """For two lessons that start together, the starts at which they would break a rule between them."""
    forbidden: Forbidden = defaultdict(lambda: defaultdict(int))
    for rule in rules:
        for pair in draft.attendance.pairs(rule):
            a, b = map(draft.lesson, pair)
            if a and b and a in roots and roots[a] is roots.get(b):
                for start in pair_table(draft.week, rule, a.length, b.length).diagonal().nonzero()[0].tolist():
                    forbidden[a][b] |= 1 << start
                    forbidden[b][a] |= 1 << start
    return forbidden


def _largest_unit(draft: Draft, lessons: list[Lesson], forbidden: Forbidden) -> Unit:
    # In the kernel, lessons choose their rooms in this order.
    lessons = sorted(lessons, key=lambda lesson: len(lesson.rooms.places))
    unit = _fill(draft, lessons, forbidden)
    if len(unit.lessons) < len(lessons):
        # An early lesson may have kept several out. Try each start's lessons, and each lesson's absence.
        starts = {start for lesson in lessons for start in bits_of(lesson.starts)}
        tries = {tuple(lesson for lesson in lessons if lesson.starts >> start & 1): None for start in sorted(starts)}
        tries |= {tuple(lesson for lesson in lessons if lesson is not absent): None for absent in unit.lessons}
        unit = max(
            unit, *(_fill(draft, list(attempt), forbidden) for attempt in tries), key=lambda filled: len(filled.lessons)
        )
    return unit


def _fill(draft: Draft, lessons: list[Lesson], forbidden: Forbidden) -> Unit:
    kept: set[Lesson] = set()
    busy: set[object] = set()  # teachers in layers, and courses
    blocks: dict[tuple[str, str] | None, list[Lesson]] = defaultdict(list)
    seating, common = Seating(), -1
    for lesson in lessons:
        course, starts = lesson.course, common & lesson.starts
        for other, barred in forbidden[lesson].items() if lesson in forbidden else ():
            if other in kept:
                starts &= ~barred
        needed = [course.id, *lesson.duties]
        block = (course.term, course.block) if course.block else None
        strangers = (other for key, some in blocks.items() if key != block or block is None for other in some)
        if (
            not starts
            or not busy.isdisjoint(needed)
            or any(_share_students(draft, lesson, stranger) for stranger in strangers)
        ):
            continue
        if seating.admit(lesson):
            kept.add(lesson)
            busy.update(needed)
            blocks[block].append(lesson)
            common = starts
    return Unit([lesson for lesson in lessons if lesson in kept], common)


def _share_students(draft: Draft, a: Lesson, b: Lesson) -> bool:
    x, y = a.course, b.course
    if set(a.layers).isdisjoint(b.layers) or (
        draft.problem.electives_may_overlap and not x.required and not y.required
    ):
        return False
    return any(draft.problem.tree.overlap(one, other) for one in x.classes for other in y.classes)
