"""Constraints on when and where a meeting is."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache

from ..model import DayPattern, Fit, OptionPrice, OptionRule, RoomCount, RoomFit, RoomRule, TimeRule, Violation
from ..model.score import ViolationKind
from ..model.times import mask_of
from .layout import Layout, Lesson


def _about(kind: ViolationKind, lesson: Lesson, amount: int = 1) -> Violation:
    return Violation(kind, (lesson.meeting,), lesson.slots, amount)


def judge_times(layout: Layout, rule: TimeRule) -> list[Violation]:
    closed, found = mask_of(rule.slots), []
    if (room := rule.room) is None:
        lessons = []
        for course in rule.courses or ():
            if layout.masks[course] & closed:
                lessons += layout.lessons((course,), rule.meeting)
    else:
        lessons = [
            lesson
            for lesson in layout.in_room.get(room, ())
            if lesson.mask & closed
            and (rule.courses is None or lesson.course.id in rule.courses)
            and rule.meeting in (None, lesson.meeting.number)
            and layout.problem.holds_for(rule, lesson.course.id)
        ]
    for lesson in lessons:
        if inside := rule.slots_against(lesson.time, layout.week):
            found.append(Violation("time", (lesson.meeting,), tuple(inside), 1 if rule.flat else len(inside)))
    return found


def judge_options(layout: Layout, rule: OptionRule | OptionPrice) -> Iterator[Violation]:
    for lesson in layout.lessons(rule.courses):
        time = lesson.time
        if amount := int(time not in rule.times) if isinstance(rule, OptionRule) else lesson.course.price_of(time):
            yield _about("time", lesson, amount)


def judge_pattern(layout: Layout, rule: DayPattern) -> Iterator[Violation]:
    for course in rule.courses or ():
        lessons = layout.lessons((course,))
        periods = {lesson.time.start for lesson in lessons}
        on_days = any(all((days[own.meeting.number - 1],) == own.time.days for own in lessons) for days in rule.days)
        if len(periods) > 1 or not on_days:
            slots = sorted({slot for lesson in lessons for slot in lesson.slots})
            yield Violation("days", tuple(lesson.meeting for lesson in lessons), tuple(slots), 1)


def judge_rooms(layout: Layout, rule: RoomRule) -> Iterator[Violation]:
    for lesson in layout.lessons(rule.courses, rule.meeting):
        if not layout.is_option(lesson.rooms, rule.options, lesson.course.most_rooms):
            yield _about("room", lesson)


def judge_fit(layout: Layout, rule: RoomFit) -> Iterator[Violation]:
    seats_in, is_snug, counts_students = layout.seats_in, cache(Fit.SNUG.suits), rule.fit is Fit.OVERFLOW
    sizes: dict[int, list[int]] = {}  # by the identity of a list of options, its numbers of seats in order
    for lesson in layout.lessons(rule.courses):
        seats, students, options = seats_in(lesson.rooms), lesson.course.students, lesson.course.rooms
        if seats is None:
            continue
        if counts_students:
            if students > seats:
                yield _about("room fit", lesson, students - seats)
        elif not is_snug(seats, students):
            if id(options) not in sizes:
                sizes[id(options)] = sorted({n for n in map(seats_in, options) if n is not None})
            offered = sizes[id(options)]
            smallest_enough = bisect_left(offered, students)
            if smallest_enough < len(offered) and is_snug(offered[smallest_enough], students):
                yield _about("room fit", lesson)


def judge_room_count(layout: Layout, rule: RoomCount) -> Iterator[Violation]:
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
        slots = sorted({slot for lesson in lessons for slot in lesson.slots})
        yield Violation("room count", tuple(lesson.meeting for lesson in lessons), tuple(slots), extra)
