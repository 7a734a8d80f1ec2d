"""The rules that every problem has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from ..model import Course, Meeting, Problem, Resource, Violation
from ..model.attendance import same_block
from ..model.score import ViolationKind
from .layout import Layout, Lesson, PeopleIndex


def essential_violations(layout: Layout) -> Iterator[Violation]:
    yield from unplaced(layout)
    yield from _people_clashes(layout)
    yield from _room_clashes(layout)
    for lesson in layout.lesson.values():
        if not layout.week.fits(lesson.start, layout.problem.length(lesson.meeting)):
            yield about("overrun", [lesson])
        if not layout.is_option(lesson.rooms, lesson.course.rooms):
            yield wrong_room(lesson)
    yield from _split_blocks(layout)


def unplaced(layout: Layout) -> Iterator[Violation]:
    for meeting in layout.unplaced:
        yield Violation(kind="unplaced", meetings=(meeting,), origin=layout.problem.course[meeting.course].origin)


def wrong_room(lesson: Lesson) -> Violation:
    return about("wrong room", [lesson], Resource("room", lesson.rooms[0]) if len(lesson.rooms) == 1 else None)


def about(kind: ViolationKind, lessons: list[Lesson], resource: Resource | None = None) -> Violation:
    return Violation(
        kind=kind,
        meetings=tuple(lesson.meeting for lesson in lessons),
        slots=tuple(sorted({slot for lesson in lessons for slot in lesson.slots})),
        resource=resource,
        origin=lessons[0].course.origin,
    )


def _clash(a: Lesson, b: Lesson, resource: Resource | None) -> Violation:
    slots = tuple(range(max(a.start, b.start), min(a.end, b.end)))
    return Violation(
        kind="clash", meetings=(a.meeting, b.meeting), slots=slots, resource=resource, origin=b.course.origin
    )


def students_choose(problem: Problem, a: Course, b: Course) -> bool:
    """Whether two courses of the same students may meet at once."""
    return same_block(a, b) or (problem.electives_may_overlap and not a.required and not b.required)


def _people_clashes(layout: Layout) -> Iterator[Violation]:
    """One for each pair of meetings, however many people they share."""
    seen: set[tuple[Meeting, Meeting]] = set()
    for lessons in layout.of_course.values():
        for a, b in combinations(lessons, 2):
            if a.start < b.end and b.start < a.end:
                yield _clash(a, b, None)
    present: dict[int, PeopleIndex] = defaultdict(lambda: PeopleIndex(layout))
    for b in layout.lesson.values():
        for slot in b.slots:
            for a, who in present[slot].sharing(b.course):
                if a.course is b.course or not layout.coincide(a.course, b.course):
                    continue
                if who.kind == "class" and students_choose(layout.problem, a.course, b.course):
                    continue
                if (a.meeting, b.meeting) not in seen:
                    seen.add((a.meeting, b.meeting))
                    yield _clash(a, b, who if who.kind == "teacher" else shared_class(layout, a.course, b.course))
            present[slot].add(b)


def shared_class(layout: Layout, a: Course, b: Course) -> Resource:
    """The class to blame: one that both courses list, or else the smallest that has students in both."""
    tree = layout.problem.tree
    both = [name for name in a.classes if name in b.classes] or [
        name
        for one, other in ((a, b), (b, a))
        for name in one.classes
        if not layout.reach(other).isdisjoint(tree.expand([name]))
    ]
    return Resource("class", min(both, key=lambda name: len(tree.overlapping(name))))


def _room_clashes(layout: Layout) -> Iterator[Violation]:
    """One for each meeting that finds its room taken, so three at once make two."""
    for room, lessons in layout.in_room.items():
        present: list[Lesson] = []
        for b in sorted(lessons):
            present = [a for a in present if a.end > b.start]
            for a in present:
                if layout.coincide(a.course, b.course):
                    yield _clash(a, b, Resource("room", room))
                    break
            present.append(b)


def _split_blocks(layout: Layout) -> Iterator[Violation]:
    blocks: dict[tuple[str, str, int], list[Lesson]] = defaultdict(list)
    for lesson in layout.lesson.values():
        if lesson.course.block:
            blocks[lesson.course.term, lesson.course.block, lesson.meeting.number].append(lesson)
    for lessons in blocks.values():
        if len({lesson.start for lesson in lessons}) > 1:
            yield about("split block", lessons)
