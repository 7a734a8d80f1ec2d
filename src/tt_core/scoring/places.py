"""Constraints on when and where a meeting is."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from ..model import Fit, Problem, RoomCount, RoomFit, RoomOption, RoomRule, TimeRule
from .layout import Finding, Layout, Lesson


def _about(lesson: Lesson, amount: int = 1) -> Finding:
    return Finding(amount, (lesson.meeting,), tuple(lesson.slots))


def judge_times(layout: Layout, rule: TimeRule) -> Iterator[Finding]:
    if rule.subject and rule.subject.kind == "room":
        lessons = [
            lesson
            for lesson in layout.in_room.get(rule.subject.name, ())
            if (rule.courses is None or lesson.course.id in rule.courses)
            and rule.meeting in (None, lesson.meeting.number)
            and layout.problem.holds_for(rule, lesson.course.id)
        ]
    else:
        lessons = layout.lessons(rule.courses, rule.meeting)
    for lesson in lessons:
        if rule.weeks and lesson.time.weeks and rule.weeks.isdisjoint(lesson.time.weeks):
            continue
        slots = (lesson.start,) if rule.start_only else lesson.slots
        if not rule.slots.isdisjoint(slots):
            inside = tuple(slot for slot in slots if slot in rule.slots)
            yield Finding(1 if rule.flat else len(inside), (lesson.meeting,), inside)


def judge_rooms(layout: Layout, rule: RoomRule) -> Iterator[Finding]:
    for lesson in layout.lessons(rule.courses, rule.meeting):
        if not layout.is_option(lesson.rooms, rule.options):
            yield _about(lesson)


def seats_in(problem: Problem, option: RoomOption) -> int | None:
    """The seats of some rooms together; None if there is no room, or the seats of one are not known."""
    total = 0
    for name in option:
        room = problem.room.get(name)
        if room is None or room.seats is None:
            return None
        total += room.seats
    return total if option else None


def judge_fit(layout: Layout, rule: RoomFit) -> Iterator[Finding]:
    problem = layout.problem
    sizes: dict[int, list[int]] = {}  # by the identity of a list of options, its numbers of seats in order
    for lesson in layout.lessons(rule.courses):
        seats, students, options = seats_in(problem, lesson.rooms), lesson.course.students, lesson.course.rooms
        if seats is None:
            continue
        if rule.fit is Fit.OVERFLOW:
            if students > seats:
                yield _about(lesson, students - seats)
        elif not students <= seats <= 2 * students:
            if id(options) not in sizes:
                sizes[id(options)] = sorted({n for each in options if (n := seats_in(problem, each)) is not None})
            offered = sizes[id(options)]
            smallest_enough = bisect_left(offered, students)
            if smallest_enough < len(offered) and offered[smallest_enough] <= 2 * students:
                yield _about(lesson)


def judge_room_count(layout: Layout, rule: RoomCount) -> Iterator[Finding]:
    lessons = [lesson for lesson in layout.lessons(rule.courses) if lesson.rooms]
    if rule.sites is None:
        n = len({frozenset(lesson.rooms) for lesson in lessons})
    else:
        numbers = rule.site_numbers()
        sites: dict[int, list[Lesson]] = {}
        for lesson in lessons:
            if site := numbers.get(frozenset(lesson.rooms)):
                sites.setdefault(site, []).append(lesson)
        counted = [own for own in sites.values() if len(own) > (rule.per_site or 0)]
        lessons = [lesson for own in counted for lesson in own]
        n = len(counted) if rule.per_site is None else len(lessons) - rule.per_site * len(counted)
    if (extra := n - rule.most) > 0:
        yield Finding(extra, tuple(each.meeting for each in lessons), tuple(sorted({each.start for each in lessons})))
