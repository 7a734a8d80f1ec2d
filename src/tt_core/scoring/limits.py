"""Limits on the shape of a week."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import compress
from operator import attrgetter

from ..model import Limit, Measure, Meeting, Problem
from ..model.constraints import AT_ONCE, FILLABLE
from .layout import Finding, Layout, Lesson
from .measures import COUNT_FREE_DAYS, MEASURES, OF_BUSY_SLOTS, Day, Reading

# The measures that are lengths of time.
IN_PERIODS = (
    Measure.LOAD, Measure.LENGTHS, Measure.GAPS, Measure.RUNS, Measure.SPAN, Measure.LATE_START, Measure.SHORTFALL,
    Measure.DAILY_SHORTFALL,
)  # fmt: skip
# A violation of these measures names only the meetings in the slots that it shows, and not all of the day's.
_ABOUT_SOME_LESSONS = {Measure.RUNS, Measure.LONG_RUNS, Measure.ISOLATED, *AT_ONCE}
_ABOUT_COUNTED_LESSONS = {Measure.LOAD, Measure.DAYS}
_meeting, _building = attrgetter("meeting"), attrgetter("building")


class _Diary:
    """One person's week."""

    def __init__(self, lessons: Iterable[Lesson]) -> None:
        self.lessons: dict[int, list[Lesson]] = {}  # by busy day, in order
        self.busy: dict[int, int] = {}  # by busy day, a bit for each busy slot
        for lesson in lessons:
            for day, slots in lesson.footprint:
                if day in self.busy:
                    self.lessons[day].append(lesson)
                    self.busy[day] |= slots
                else:
                    self.lessons[day] = [lesson]
                    self.busy[day] = slots

    def meetings(self, limit: Limit, day: int, slots: list[int]) -> tuple[Meeting, ...]:
        lessons = self.lessons.get(day, ())
        if limit.measure in _ABOUT_SOME_LESSONS or (
            limit.slots is not None and limit.measure in _ABOUT_COUNTED_LESSONS
        ):
            shown = set(slots)
            return tuple([lesson.meeting for lesson in lessons if not shown.isdisjoint(lesson.slots)])
        return tuple(map(_meeting, lessons))


def _has_options(problem: Problem) -> bool:
    return any(course.times for course in problem.courses)


class LimitScorer:
    """Judges limits on a layout, which must not change while the scorer is in use."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._weeks_differ = layout.week.n_weeks > 1
        self._has_options = layout.problem.once(_has_options)
        # One person's limits come one after another, so the last week laid out is the one to keep.
        self._courses: tuple[str, ...] | None = None
        self._diary = _Diary(())

    def judge(self, limit: Limit) -> list[Finding]:
        """A finding for each day over the limit, or one for all if they share an allowance or the weeks differ.

        A time option mostly repeats on several days, so a wish about such courses gets one finding too.
        """
        if self._weeks_differ or limit.scale != 1 or (self._has_options and limit.goal):
            return self._judge_all_weeks(limit)
        if limit.courses != self._courses:
            self._courses, self._diary = limit.courses, _Diary(sorted(self._layout.lessons(limit.courses)))
        return self._judge_week(limit, self._diary)

    def _judge_all_weeks(self, limit: Limit) -> list[Finding]:
        lessons, n_weeks = sorted(self._layout.lessons(limit.courses)), self._layout.week.n_weeks
        any_week = limit.measure is Measure.WEEKDAYS
        alike = Counter(
            tuple(any_week or not lesson.time.weeks or number in lesson.time.weeks for lesson in lessons)
            for number in range(n_weeks)
        )
        total, findings = 0, []
        for held, n_alike in alike.items():
            found = self._judge_week(limit, _Diary(compress(lessons, held)))
            total += n_alike * sum(finding.amount for finding in found)
            findings += found
        amount = -(-total // n_weeks) if limit.goal is None else total * limit.scale // n_weeks
        named = {meeting for finding in findings for meeting in finding.meetings}
        meetings = [lesson.meeting for lesson in self._layout.lessons(limit.courses) if lesson.meeting in named]
        slots = sorted({slot for finding in findings for slot in finding.slots})
        return [Finding(amount, tuple(meetings), tuple(slots))] if amount else []

    def _judge_week(self, limit: Limit, diary: _Diary) -> list[Finding]:
        layout, measure, days = self._layout, limit.measure, diary.busy
        if measure in COUNT_FREE_DAYS:
            days = {day: days.get(day, 0) for day in range(layout.week.n_days)}
        known = layout.readings[measure, limit.slots, limit.size, limit.pause] if measure in OF_BUSY_SLOTS else None
        over, total = [], 0
        for day, busy in days.items():
            if known is None:
                value, slots = self._read(limit, diary, day)
            else:
                value, slots = known.get(busy) or known.setdefault(busy, self._read(limit, diary, day))
            if value > limit.per_day:
                total += (units := 1 if limit.flat else value - limit.per_day)
                over.append((day, units, slots))
        allowance = limit.per_week
        if over and limit.goal is None and measure in FILLABLE:
            allowance += sum(map(layout.problem.fillable_periods, layout.unplaced(limit.courses or ())))
        if total <= allowance:
            return []
        over.sort()
        if measure is Measure.FREE_DAYS:  # show the days that are in use, since the free ones have nothing to show
            over = [(day, 0, self._read(limit, diary, day)[1]) for day in diary.busy]
        elif not allowance:
            return [Finding(units, diary.meetings(limit, day, slots), tuple(slots)) for day, units, slots in over]
        meetings = dict.fromkeys([meeting for day, _, slots in over for meeting in diary.meetings(limit, day, slots)])
        return [Finding(total - allowance, tuple(meetings), tuple([slot for _, _, slots in over for slot in slots]))]

    def _read(self, limit: Limit, diary: _Diary, day: int) -> Reading:
        lessons = diary.lessons.get(day, [])
        times, buildings = [lesson.time for lesson in lessons], map(_building, lessons)
        return MEASURES[limit.measure](Day(self._layout.week, day, times, limit, buildings))
