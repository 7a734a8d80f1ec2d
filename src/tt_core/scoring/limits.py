"""Limits on the shape of a week."""

from __future__ import annotations

from collections import Counter
from functools import reduce
from itertools import compress
from operator import or_

from ..model import Limit, Measure, Meeting, Violation
from ..model.constraints import AT_ONCE, FILLABLE
from .layout import Layout, Lesson, Shown
from .measures import COUNT_FREE_DAYS, MEASURES, OF_BUSY_SLOTS, Day

# The measures that are lengths of time.
IN_PERIODS = (
    Measure.LOAD, Measure.LENGTHS, Measure.GAPS, Measure.RUNS, Measure.SPAN, Measure.LATE_START, Measure.SHORTFALL,
    Measure.DAILY_SHORTFALL,
)  # fmt: skip
# A violation of these measures names only the meetings in the slots that it shows, and not all of the day's.
_ABOUT_SOME_LESSONS = {Measure.RUNS, Measure.LONG_RUNS, Measure.ISOLATED, *AT_ONCE}
_ABOUT_COUNTED_LESSONS = {Measure.LOAD, Measure.DAYS}
_FREE_DAYS = Measure.FREE_DAYS


def judge_limit(layout: Layout, limit: Limit) -> list[Violation]:
    """A finding for each day over the limit, or one for all if they share an allowance or the weeks differ.

    A time option mostly repeats on several days, so a wish about such courses gets one finding too.
    """
    lessons, busy = layout.week_of(limit.courses)
    if layout.week.n_weeks > 1 or limit.scale != 1 or (layout.has_time_options and limit.goal):
        return _judge_all_weeks(layout, limit, lessons)
    return _judge_week(layout, limit, lessons, busy)


def _judge_all_weeks(layout: Layout, limit: Limit, lessons: list[Lesson]) -> list[Violation]:
    n_weeks, any_week = layout.week.n_weeks, limit.measure is Measure.WEEKDAYS
    alike = Counter(
        tuple([any_week or not lesson.time.weeks or number in lesson.time.weeks for lesson in lessons])
        for number in range(n_weeks)
    )
    total, findings = 0, []
    for is_held, n_alike in alike.items():
        held = list(compress(lessons, is_held))
        found = _judge_week(layout, limit, held, reduce(or_, [lesson.mask for lesson in held], 0))
        total += n_alike * sum(finding.amount for finding in found)
        findings += found
    amount = -(-total // n_weeks) if limit.goal is None else total * limit.scale // n_weeks
    if not amount:
        return []
    named = {meeting for finding in findings for meeting in finding.meetings}
    meetings = [lesson.meeting for lesson in layout.lessons(limit.courses) if lesson.meeting in named]
    slots = sorted({slot for finding in findings for slot in finding.slots})
    return [Violation("limit", tuple(meetings), tuple(slots), amount)]


def _judge_week(layout: Layout, limit: Limit, lessons: list[Lesson], busy: int) -> list[Violation]:
    """`lessons` are in the order of time, and `busy` is the mask of their slots."""
    measure, counts_free_days = limit.measure, limit.measure in COUNT_FREE_DAYS
    known = layout.readings[measure, limit.slots, limit.size, limit.pause]
    over, total = [], 0
    for day in layout.day_masks:
        if (busy_that_day := busy & day) or counts_free_days:
            value, slots, about = known.get(busy_that_day) or _read(layout, limit, lessons, day)
            if value > limit.per_day:
                total += (units := 1 if limit.flat else value - limit.per_day)
                over.append((units, slots, about))
    allowance = limit.per_week
    if over and limit.goal is None and measure in FILLABLE:
        allowance += sum(map(layout.problem.fillable_periods, layout.unplaced(limit.courses or ())))
    if total <= allowance:
        return []
    if measure is _FREE_DAYS:  # show the days that are in use, since the free ones have nothing to show
        over = [known.get(busy & day) or _read(layout, limit, lessons, day) for day in layout.day_masks if busy & day]
    elif not allowance:
        return [Violation("limit", _meetings(lessons, about), slots, units) for units, slots, about in over]
    meetings: tuple[Meeting, ...] = ()
    shown: tuple[int, ...] = ()
    for _, slots, about in over:
        meetings += _meetings(lessons, about)
        shown += slots
    return [Violation("limit", tuple(dict.fromkeys(meetings)), shown, total - allowance)]


def _meetings(lessons: list[Lesson], mask: int) -> tuple[Meeting, ...]:
    found = []
    for lesson in lessons:
        if lesson.mask & mask:
            found.append(lesson.meeting)
    return tuple(found)


def _read(layout: Layout, limit: Limit, lessons: list[Lesson], day: int) -> Shown:
    """Measure the day that has this mask. A reading that holds for everybody with the same busy slots is kept."""
    measure, held = limit.measure, [lesson for lesson in lessons if lesson.mask & day]
    times, buildings = [lesson.time for lesson in held], [lesson.building for lesson in held]
    value, slots = MEASURES[measure](Day(layout.week, layout.day_masks.index(day), times, limit, buildings))
    is_about_some = measure in _ABOUT_SOME_LESSONS or (limit.slots is not None and measure in _ABOUT_COUNTED_LESSONS)
    reading = value, tuple(slots), sum(1 << slot for slot in set(slots)) if is_about_some else day
    if measure in OF_BUSY_SLOTS:
        busy = day & reduce(or_, [lesson.mask for lesson in held], 0)
        layout.readings[measure, limit.slots, limit.size, limit.pause][busy] = reading
    return reading
