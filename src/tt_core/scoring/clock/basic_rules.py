"""The rules that every problem in clock time has, and what its options cost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from ...model import OptionPrice, OptionRule, Resource, Violation
from ...model.score import ViolationKind
from ..basic_rules import about, unplaced, wrong_room
from ..clashes import shared_class, students_choose
from ..layout import Finding, Layout, Lesson, PeopleIndex
from .links import cannot_attend_both, closer_than, common_slots


def essential_violations(layout: Layout) -> Iterator[Violation]:
    yield from unplaced(layout)
    blocks: dict[tuple[str, str], list[Lesson]] = defaultdict(list)
    for lesson in layout.lesson.values():
        if lesson.time not in lesson.course.times:
            yield about("wrong time", [lesson])
        if not layout.is_option(lesson.rooms, lesson.course.rooms):
            yield wrong_room(lesson)
        if lesson.course.block:
            blocks[lesson.course.term, lesson.course.block].append(lesson)
    yield from _people(layout)
    for room, lessons in layout.in_room.items():
        for a, b in combinations(sorted(lessons), 2):
            if closer_than(layout, a, b, 0):
                yield _between(layout, "clash", a, b, Resource("room", room))
    for lessons in blocks.values():
        if len({(each.time.days, each.time.start) for each in lessons}) > 1:
            yield about("split block", lessons)


def _between(layout: Layout, kind: ViolationKind, a: Lesson, b: Lesson, who: Resource) -> Violation:
    slots = common_slots(layout, a, b)
    return Violation(kind=kind, meetings=(a.meeting, b.meeting), slots=slots, resource=who, origin=b.course.origin)


def _people(layout: Layout) -> Iterator[Violation]:
    """One for each pair of meetings, however many people they share."""
    earlier = PeopleIndex(layout)
    for b in layout.lesson.values():
        seen = set()
        for a, who in earlier.sharing(b.course):
            if a.meeting in seen or (who.kind == "class" and students_choose(layout.problem, a.course, b.course)):
                continue
            seen.add(a.meeting)
            if cannot_attend_both(layout, a, b):
                blamed = who if who.kind == "teacher" else shared_class(layout, a.course, b.course)
                yield _between(layout, "clash" if closer_than(layout, a, b, 0) else "travel", a, b, blamed)
        earlier.add(b)


def judge_options(layout: Layout, rule: OptionRule | OptionPrice) -> Iterator[Finding]:
    for lesson in layout.lessons(rule.courses):
        if isinstance(rule, OptionRule):
            amount = int(lesson.time not in rule.times)
        else:
            amount = next((each.price for each in lesson.course.times if each == lesson.time), 0)
        if amount:
            yield Finding(amount, (lesson.meeting,), tuple(lesson.slots))
