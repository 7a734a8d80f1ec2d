"""Limits on the shape of a week."""

from __future__ import annotations

from collections import Counter
from itertools import compress

from ..model import Limit, Measure, Meeting, Violation
from ..model.constraints import AT_ONCE, FILLABLE
from ..model.times import mask_of
from .layout import Layout, Lesson, Shown, mask_of_all
from .measures import COUNT_FREE_DAYS, MEASURES, OF_BUSY_SLOTS, Day

# The measures that are lengths of time.
IN_PERIODS = (
    Measure.LOAD, Measure.LENGTHS, Measure.GAPS, Measure.RUNS, Measure.SPAN, Measure.LATE_START, Measure.SHORTFALL,
    Measure.DAILY_SHORTFALL,
)  # fmt: skip
# A violation of these measures names only the meetings in the slots that it shows, and not all of the day's.
_ABOUT_SOME_LESSONS = {Measure.RUNS, Measure.LONG_RUNS, Measure.ISOLATED, *AT_ONCE}
_ABOUT_COUNTED_LESSONS = {Measure.LOAD, Measure.DAYS}


def judge_limit(layout: Layout, limit: Limit) -> list[Violation]:
    """A violation for each day over the limit, or one for all if they share an allowance or the weeks differ.

    A time option mostly repeats on several days, so a wish about such courses gets one violation too.
    """
    lessons, busy = layout.week_of(limit.courses)
    if layout.week.n_weeks > 1 or limit.scale != 1 or (layout.has_time_options and limit.goal):
        return _judge_all_weeks(layout, limit, lessons)
    return _judge_week(layout, limit, lessons, busy)


def _judge_all_weeks(layout: Layout, limit: Limit, lessons: list[Lesson]) -> list[Violation]:
    n_weeks = layout.week.n_weeks
    alike = {(True,) * len(lessons): n_weeks}  # the weeks, by which of the lessons they have
    if n_weeks > 1 and limit.measure is not Measure.WEEKDAYS:
        weeks = [lesson.time.weeks for lesson in lessons]
        alike = Counter(tuple([not own or number in own for own in weeks]) for number in range(n_weeks))
    total, found = 0, []
    for is_held, n_alike in alike.items():
        held = list(compress(lessons, is_held))
        for violation in _judge_week(layout, limit, held, mask_of_all(held)):
            total += n_alike * violation.amount
            found.append(violation)
    amount = -(-total // n_weeks) if limit.goal is None else total * limit.scale // n_weeks
    if not amount:
        return []
    named = set().union(*[violation.meetings for violation in found])
    meetings = [lesson.meeting for lesson in layout.lessons(limit.courses) if lesson.meeting in named]
    slots = sorted(set().union(*[violation.slots for violation in found]))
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
                over.append(Violation("limit", _meetings(lessons, about), slots, units))
    allowance = limit.per_week
    if over and limit.goal is None and measure in FILLABLE:
        allowance += sum(map(layout.problem.fillable_periods, layout.unplaced(limit.courses or ())))
    if total <= allowance:
        return []
    if measure is Measure.FREE_DAYS:  # show the days that are in use, since the free ones have nothing to show
        used = [day for day in layout.day_masks if busy & day]
        over = [Violation("limit", _meetings(lessons, day), _read(layout, limit, lessons, day)[1]) for day in used]
    elif not allowance:
        return over
    meetings: tuple[Meeting, ...] = ()
    shown: tuple[int, ...] = ()
    for violation in over:
        meetings += violation.meetings
        shown += violation.slots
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
    reading = value, tuple(slots), mask_of(frozenset(slots)) if is_about_some else day
    if measure in OF_BUSY_SLOTS:
        busy = day & mask_of_all(held)
        layout.readings[measure, limit.slots, limit.size, limit.pause][busy] = reading
    return reading
