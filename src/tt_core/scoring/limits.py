"""Limits on the shape of a week."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterator
from functools import cached_property
from itertools import pairwise

from ..model import Limit, Measure, Week
from ..model.constraints import AT_ONCE, FILLABLE
from .layout import Finding, Layout, Lesson


class Day:
    """One person's day, with its lessons in order. Everything in it is a slot of the week."""

    def __init__(self, week: Week, slots: range, lessons: list[Lesson]) -> None:
        self.week = week
        self.slots = slots
        self.lessons = lessons
        if len(lessons) == 1:
            self.busy = list(range(lessons[0].start, lessons[0].end))
        else:
            self.busy = sorted({slot for lesson in lessons for slot in range(lesson.start, lesson.end)})

    @cached_property
    def runs(self) -> list[list[int]]:
        runs: list[list[int]] = []
        for slot in self.busy:
            if runs and runs[-1][-1] == slot - 1 and not self.week.periods[slot - 1 - self.slots.start].break_after:
                runs[-1].append(slot)
            else:
                runs.append([slot])
        return runs


Reading = tuple[int, list[int]]  # a measure's value, and the slots where it shows


def _each(slots: list[int]) -> Reading:
    return len(slots), slots


def _load(day: Day, counted: Container[int], size: int) -> Reading:
    return _each([slot for slot in day.busy if slot in counted])


def _days(day: Day, counted: Container[int], size: int) -> Reading:
    load, slots = _load(day, counted, size)
    return min(load, 1), slots


def _gaps(day: Day, counted: Container[int], size: int) -> Reading:
    between = range(day.busy[0], day.busy[-1]) if day.busy else ()
    return _each([slot for slot in between if slot not in day.busy and slot in counted])


def _late_start(day: Day, counted: Container[int], size: int) -> Reading:
    before = range(day.slots.start, day.busy[0]) if day.busy else ()
    return _each([slot for slot in before if slot in counted])


def _shortfall(day: Day, counted: Container[int], size: int) -> Reading:
    return max(0, size - len(day.busy)) if day.busy else 0, day.busy


def _daily_shortfall(day: Day, counted: Container[int], size: int) -> Reading:
    usable = [slot for slot in day.slots if slot in counted]
    return max(0, size - len(day.busy)) if usable else 0, day.busy or usable


def _at_once(units: Callable[[int, int], int]) -> Callable[[Day, Container[int], int], Reading]:
    """A measure from the units of one period, given its number of meetings and the size."""

    def measure(day: Day, counted: Container[int], size: int) -> Reading:
        meetings = Counter(slot for lesson in day.lessons for slot in lesson.slots)
        wrong = {slot: n for slot in day.slots if slot in counted and (n := units(meetings[slot], size)) > 0}
        return sum(wrong.values()), list(wrong)

    return measure


def _runs(day: Day, counted: Container[int], size: int) -> Reading:
    long = [run for run in day.runs if len(run) > size]
    return sum(len(run) - size for run in long), [slot for run in long for slot in run]


def _long_runs(day: Day, counted: Container[int], size: int) -> Reading:
    long = [run for run in day.runs if len(run) > size]
    return len(long), [slot for run in long for slot in run]


def _isolated(day: Day, counted: Container[int], size: int) -> Reading:
    alone = [slot for slot in day.busy if slot - 1 not in day.busy and slot + 1 not in day.busy]
    return sum(lesson.start in alone for lesson in day.lessons), alone


def _building_changes(day: Day, counted: Container[int], size: int) -> Reading:
    housed = [lesson for lesson in day.lessons if lesson.building]
    return _each([b.start for a, b in pairwise(housed) if a.building != b.building])


MEASURES: dict[Measure, Callable[[Day, Container[int], int], Reading]] = {
    Measure.LOAD: _load,
    Measure.MEETINGS: lambda day, counted, size: (len(day.lessons), day.busy),
    Measure.DAYS: _days,
    Measure.FREE_DAYS: lambda day, counted, size: (0 if day.busy else 1, day.busy),
    Measure.GAPS: _gaps,
    Measure.LATE_START: _late_start,
    Measure.SHORTFALL: _shortfall,
    Measure.DAILY_SHORTFALL: _daily_shortfall,
    Measure.RUNS: _runs,
    Measure.LONG_RUNS: _long_runs,
    Measure.SPAN: lambda day, counted, size: (day.busy[-1] - day.busy[0] + 1 if day.busy else 0, day.busy),
    Measure.ISOLATED: _isolated,
    Measure.SURPLUS: _at_once(lambda n, size: n - size),
    Measure.DEFICIT: _at_once(lambda n, size: size - n),
    Measure.PART_FILLED: _at_once(lambda n, size: min(n, size - n)),
    Measure.BUILDING_CHANGES: _building_changes,
}
_COUNT_FREE_DAYS = (Measure.FREE_DAYS, Measure.DAILY_SHORTFALL, Measure.DEFICIT)  # the others are 0 then
_ABOUT_SOME_LESSONS = (Measure.LOAD, Measure.DAYS, Measure.RUNS, Measure.LONG_RUNS, Measure.ISOLATED, *AT_ONCE)


class LimitScorer:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._all_slots = range(layout.week.n_slots)
        n = layout.week.n_periods
        self._free_days = [Day(layout.week, range(day * n, (day + 1) * n), []) for day in range(layout.week.n_days)]
        # One person's limits come one after another, so the last week laid out is the one to keep.
        self._courses: tuple[str, ...] | None = None
        self._busy_days: dict[int, Day] = {}

    def _days(self, limit: Limit) -> list[Day]:
        if limit.courses != self._courses:
            by_day: dict[int, list[Lesson]] = {}
            for lesson in sorted(self._layout.lessons(limit.courses)):
                by_day.setdefault(lesson.day, []).append(lesson)
            self._courses = limit.courses
            week, free = self._layout.week, self._free_days
            self._busy_days = {day: Day(week, free[day].slots, lessons) for day, lessons in by_day.items()}
        if limit.measure in _COUNT_FREE_DAYS:
            return [self._busy_days.get(index, free) for index, free in enumerate(self._free_days)]
        return list(self._busy_days.values())

    def judge(self, limit: Limit) -> Iterator[Finding]:
        """A finding for each day over the limit, or one for the week if the days share an allowance."""
        measure = MEASURES[limit.measure]
        counted = self._all_slots if limit.slots is None else limit.slots
        over = []
        for day in self._days(limit):
            value, slots = measure(day, counted, limit.size)
            if value > limit.per_day:
                over.append((1 if limit.flat else value - limit.per_day, day, slots))
        if not over:
            return
        allowance = limit.per_week
        if limit.goal is None and limit.measure in FILLABLE:
            allowance += sum(self._layout.missing_periods.get(course, 0) for course in limit.courses or ())
        if limit.measure is Measure.FREE_DAYS:  # the days in use are what there is to look at
            stretches = [(len(over), [(day, day.busy) for day in self._busy_days.values()])]
        elif allowance:
            stretches = [(sum(units for units, _, _ in over), [(day, slots) for _, day, slots in over])]
        else:
            stretches = [(units, [(day, slots)]) for units, day, slots in over]
        whole_day = limit.measure not in _ABOUT_SOME_LESSONS
        for units, days in stretches:
            if units > allowance:
                meetings = [
                    lesson.meeting
                    for day, slots in days
                    for lesson in day.lessons
                    if whole_day or lesson.start in slots or any(slot in slots for slot in lesson.slots)
                ]
                yield Finding(units - allowance, tuple(meetings), tuple(slot for _, slots in days for slot in slots))
