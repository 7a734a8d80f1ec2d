"""The days of a course's meetings."""

from __future__ import annotations

from collections.abc import Iterator

from ..model import DayPattern
from .layout import Finding, Layout


def judge_pattern(layout: Layout, rule: DayPattern) -> Iterator[Finding]:
    for course in rule.courses or ():
        lessons = layout.lessons((course,))
        periods = {lesson.start % layout.week.n_periods for lesson in lessons}
        on_days = any(all(days[each.meeting.number - 1] == each.day for each in lessons) for days in rule.days)
        if len(periods) > 1 or not on_days:
            slots = sorted({slot for lesson in lessons for slot in lesson.slots})
            yield Finding(1, tuple(lesson.meeting for lesson in lessons), tuple(slots))
