"""Constraints on when and where a meeting is."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from ..model import DayPattern, Fit, OptionPrice, OptionRule, RoomCount, RoomFit, RoomRule, TimeRule
from .layout import Finding, Layout, Lesson


def _about(lesson: Lesson, amount: int = 1) -> Finding:
    return Finding(amount, (lesson.meeting,), lesson.slots)


def judge_times(layout: Layout, rule: TimeRule) -> Iterator[Finding]:
    if rule.room is not None:
        lessons = [
            lesson
            for lesson in layout.in_room.get(rule.room, ())
            if (rule.courses is None or lesson.course.id in rule.courses)
            and rule.meeting in (None, lesson.meeting.number)
            and layout.problem.holds_for(rule, lesson.course.id)
        ]
    else:
        lessons = layout.lessons(rule.courses, rule.meeting)
    for lesson in lessons:
        if not rule.slots.isdisjoint(lesson.slots) and (inside := rule.slots_against(lesson.time, layout.week)):
            yield Finding(1 if rule.flat else len(inside), (lesson.meeting,), tuple(inside))


def judge_options(layout: Layout, rule: OptionRule | OptionPrice) -> Iterator[Finding]:
    for lesson in layout.lessons(rule.courses):
        time = lesson.time
        if amount := int(time not in rule.times) if isinstance(rule, OptionRule) else lesson.course.price_of(time):
            yield _about(lesson, amount)


def judge_pattern(layout: Layout, rule: DayPattern) -> Iterator[Finding]:
    for course in rule.courses or ():
        lessons = layout.lessons((course,))
        periods = {lesson.time.start for lesson in lessons}
        on_days = any(all((days[own.meeting.number - 1],) == own.time.days for own in lessons) for days in rule.days)
        if len(periods) > 1 or not on_days:
            slots = sorted({slot for lesson in lessons for slot in lesson.slots})
            yield Finding(1, tuple(lesson.meeting for lesson in lessons), tuple(slots))


def judge_rooms(layout: Layout, rule: RoomRule) -> Iterator[Finding]:
    for lesson in layout.lessons(rule.courses, rule.meeting):
        if not layout.is_option(lesson.rooms, rule.options, lesson.course.most_rooms):
            yield _about(lesson)


def judge_fit(layout: Layout, rule: RoomFit) -> Iterator[Finding]:
    problem = layout.problem
    sizes: dict[int, list[int]] = {}  # by the identity of a list of options, its numbers of seats in order
    for lesson in layout.lessons(rule.courses):
        seats, students, options = problem.seats_in(lesson.rooms), lesson.course.students, lesson.course.rooms
        if seats is None:
            continue
        if rule.fit is Fit.OVERFLOW:
            if students > seats:
                yield _about(lesson, students - seats)
        elif not Fit.SNUG.suits(seats, students):
            if id(options) not in sizes:
                sizes[id(options)] = sorted({n for option in options if (n := problem.seats_in(option)) is not None})
            offered = sizes[id(options)]
            smallest_enough = bisect_left(offered, students)
            if smallest_enough < len(offered) and Fit.SNUG.suits(offered[smallest_enough], students):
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
        slots = sorted({slot for lesson in lessons for slot in lesson.slots})
        yield Finding(extra, tuple(lesson.meeting for lesson in lessons), tuple(slots))
