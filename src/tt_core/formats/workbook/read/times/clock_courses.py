"""Courses in clock time: the options of each, from its pattern or else from the periods, and its pin."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, islice
from math import ceil

from tt_core.formats.log import CellError, brief
from tt_core.model import Constraint, Course, OptionPrice, OptionRule, Text, TimeOption, Week
from tt_core.model.clock import MAX_CLOCK_DAYS, MAX_TIMES, clock_text, clock_week
from tt_core.spelling.bells import bell_times
from tt_core.spelling.day_sets import day_sets
from tt_core.spelling.time_items import Item
from tt_core.spelling.times import Times

from ...schema import cells
from ...tables.row import Row
from ..courses.ids import MEETING
from .day_patterns import DayColumn, states_days
from .patterns import FULL_PRICE, Patterns, has_pattern

TICK = 5  # minutes, unless some time needs single ones

Options = tuple[TimeOption, ...]


class ClockCourses:
    """`courses` are the same rows, each with one meeting and its options, in the ticks of `week`."""

    def __init__(self, courses: list[tuple[Course, Row]], patterns: Patterns, days: DayColumn, bells: Times) -> None:
        self._patterns, self._days, self._bells = patterns, days, bells
        self._of_periods: dict[object, Options] = {}
        self._rows: dict[str, list[Row]] = defaultdict(list)
        for course, row in courses:
            self._rows[course.id].append(row)
        weekly = {course.id: course for course, _ in courses if course.lengths}
        blank = [name for name in weekly if not any(map(has_pattern, self._rows[name]))]
        self.uses_periods = 2 * len(blank) >= len(weekly)
        options = {name: self._options(course) for name, course in weekly.items()}
        lists = set(options.values())
        tick = TICK if all(time.start % TICK == time.length % TICK == 0 for own in lists for time in own) else 1
        self.tick = tick
        self.week: Week = clock_week(bells.week.days, minutes=tick)
        in_ticks = {
            own: tuple(replace(time, start=time.start // tick, length=time.length // tick) for time in own)
            for own in lists
        }
        timed = {name: replace(course, lengths=(1,), times=in_ticks[options[name]]) for name, course in weekly.items()}
        self.courses = [(timed.get(course.id, course), row) for course, row in courses]
        self._check_size()
        self._check_blocks()

    def _options(self, course: Course) -> Options:
        rows = self._rows[course.id]
        first, *others = [row for row in rows if has_pattern(row)] or rows[:1]
        options = self._patterns.of(first) if has_pattern(first) else self._in_periods(course, first)
        for row in others:
            allowed = self._patterns.of(row)
            options = _narrowed(
                options,
                tuple(time for time in options if time in allowed),
                row,
                "pattern",
                Text(
                    "This row is taught together with row {row}, and their patterns share no time.",
                    row=first.origin.row,
                ),
            )
        for row in rows:
            options = self._on_its_days(options, row, len(course.lengths), by_pattern=has_pattern(first))
        return options

    def _on_its_days(self, options: Options, row: Row, n_meetings: int, *, by_pattern: bool) -> Options:
        if by_pattern and row["length"] not in ("", "1"):
            row.warn(
                "length",
                Text("The pattern says how long a meeting is, so this has no effect. Clear the cell."),
                kind="pattern-length",
            )
        if by_pattern and row["per week"]:
            options = _narrowed(
                options,
                tuple(time for time in options if len(time.days) == n_meetings),
                row,
                "per week",
                Text(
                    "No time of the course's pattern has {n_meetings} days a week. Clear this cell.",
                    n_meetings=n_meetings,
                ),
            )
        sets = self._days.sets_of(row)
        if sets and row[MEETING]:
            sets = tuple((days[int(row[MEETING]) - 1],) for days in sets)
        if has_pattern(row) and states_days(row):
            sets = row.get("days", lambda text: day_sets(text, self._bells).sets)
        allowed = {tuple(sorted(days)) for days in sets or ()}
        return _narrowed(
            options,
            tuple(time for time in options if time.days in allowed) if allowed else options,
            row,
            "days",
            Text("No time that the course may take is on exactly these days. Mend or clear this cell."),
        )

    def _in_periods(self, course: Course, row: Row) -> Options:
        """A course's options where it has no pattern: any period, the same on each of its days."""
        week, length = self._bells.week, course.lengths[0]
        if not all(period.start and period.end for period in week.periods):
            row.error(
                "pattern",
                Text(
                    "This course has no pattern, and the Periods sheet has no clock times for it to take. Give "
                    'it a pattern, or 0 under "per week" if it has no weekly time.'
                ),
            )
            return ()
        if len(course.lengths) > week.n_days:
            row.error(
                "per week",
                Text(
                    "In clock time a course meets at one time, for one length, on each of its days. Split it into rows."
                ),
            )
            return ()
        if not self.uses_periods and "dates" not in row.cells:
            row.warn(
                "pattern",
                Text(
                    "This course has no pattern, so it takes the times of the Periods sheet. Give it one, or 0 "
                    'under "per week" if it has no weekly time.'
                ),
                kind="no-pattern",
            )
        if (shape := (course.lengths, course.through_break)) not in self._of_periods:
            found = []
            for days in islice(combinations(range(week.n_days), len(course.lengths)), MAX_TIMES):
                for period in (
                    first for first in range(week.n_periods) if week.fits(first, length, course.through_break)
                ):
                    (start, end), *others = {bell_times(week, day, period, period + length - 1) for day in days}
                    if not others and start < end:
                        found.append(TimeOption(days=days, start=start, length=end - start))
            self._of_periods[shape] = tuple(found)
        return self._of_periods[shape]

    def _check_size(self) -> None:
        lists = {(id(course.times), course.term, course.weeks): course for course, _ in self.courses}.values()
        n_times = len({(time, course.term, course.weeks) for course in lists for time in course.times})
        if n_times > MAX_TIMES or self.week.n_days > MAX_CLOCK_DAYS:
            self.courses[-1][1].error(
                "pattern",
                Text(
                    "The limit in clock time is {max_clock_days} days, and {max_times:,} different times in all terms.",
                    max_clock_days=MAX_CLOCK_DAYS,
                    max_times=MAX_TIMES,
                ),
            )

    def _check_blocks(self) -> None:
        common: dict[tuple[str, str], set[tuple[tuple[int, ...], int]]] = {}
        for course, row in self.courses:
            if course.block and (starts := {(time.days, time.start) for time in course.times}):
                if left := common.get((course.term, course.block), starts) & starts:
                    common[course.term, course.block] = left
                else:
                    row.error(
                        "block",
                        Text(
                            'The courses of the block "{block}" start together, on the same days, and this one\'s '
                            "pattern has no such time in common with the rows above.",
                            block=brief(course.block),
                        ),
                    )

    def session_times(self, course: Course, row: Row, n_periods: int) -> Options:
        """For a course on dates: the hours of its pattern, or else of the periods, on any day. In whole ticks."""
        if has_pattern(row):
            hours = dict.fromkeys(replace(time, days=()) for time in self._patterns.of(row))
            times = [replace(time, days=(day,)) for day in range(self.week.n_days) for time in hours]
        else:
            times = list(self._in_periods(replace(course, lengths=(n_periods,)), row))
        tick = self.tick
        return tuple(
            replace(time, start=time.start // tick, length=ceil(time.end / tick) - time.start // tick) for time in times
        )

    def pins(self, course: Course, row: Row, times: Times) -> Iterator[Constraint]:
        if not course.times or cells.takes_no_slot(row["pinned"]):
            return
        if kept := row.get("pinned", lambda text: _pinned(text, course.times, times, self.tick)):
            yield OptionRule(courses=(course.id,), times=kept, label="pinned", origin=row.at("pinned"))

    def prices(self) -> Iterator[Constraint]:
        priced = {course.id: None for course, _ in self.courses if any(time.price for time in course.times)}
        if priced:
            yield OptionPrice(courses=tuple(priced), goal="avoid", strength=1 / FULL_PRICE, label="avoid")


def _narrowed(options: Options, left: Options, row: Row, column: str, message: Text) -> Options:
    if options and not left and not row.spoiled:
        row.error(column, message)
    return left


def _pinned(text: str, options: Options, times: Times, tick: int) -> Options:
    """The options with the pin's start and days. If none has exactly those days, those that include them."""
    items = times.items(text)
    if not items:
        return ()
    days = {day for item in items for day in item.days}
    hours = {span for item in items for span in item.hours}
    starts = {start for start, _ in hours} | _period_starts(items, times.bells)
    if len(starts) != 1 or any(item.strength for item in items):
        raise CellError(
            Text(
                '"{text}" is not one start. Write the days and the time, as in MWF 10:00; for a choice of times, '
                'use "only at".',
                text=brief(text),
            ),
        )
    start, ends = starts.pop(), {end for _, end in hours if end}
    fitting = [time for time in options if time.start * tick == start and ends <= {time.end * tick}]
    exact = [time for time in fitting if days == set(time.days)]
    if kept := exact or [time for time in fitting if days <= set(time.days)]:
        return tuple(kept)
    raise _not_an_option(text, options, days, start, times.week, tick)


def _period_starts(items: Iterable[Item], bells: Week) -> set[int]:
    """The minutes at which the items that name periods start."""
    return {
        bell_times(bells, day, min(item.periods), min(item.periods))[0]
        for item in items
        if item.periods
        for day in item.days or (0,)
    }


def _not_an_option(text: str, options: Options, days: set[int], start: int, week: Week, tick: int) -> CellError:
    """The mistake of a pin at these days and this minute. It names the nearest option."""
    near = min(options, key=lambda time: (days != set(time.days), abs(time.start * tick - start)))
    names = "/".join(week.days[day] for day in near.days)
    nearest = f"{names} {clock_text(near.start * tick)}-{clock_text(near.end * tick)}"
    return CellError(
        Text(
            '"{text}" is not a time that this course may take; the nearest is {nearest}. For a time of its own, '
            'write that out under "pattern".',
            text=brief(text),
            nearest=nearest,
        ),
    )
