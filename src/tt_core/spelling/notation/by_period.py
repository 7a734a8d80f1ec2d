"""Times named by day and period. The other notations override what differs."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from typing import Any

from tt_core.model import Language, Measure, Period, Problem, Text, Time, Week
from tt_core.model.messages import COMMA
from tt_core.model.score import ViolationKind

from ..bells import bell_times, periods_in
from ..clock import Hours
from ..sizes import days_a_week, size_of_input, students_asking

Record = dict[str, Any]

_IN_PERIOD = Text("{before:,} → {after:,} in period {period}")
_BETWEEN_DAYS = Text("/")
PERIOD_HINTS = {
    "max per day": Text("The most periods in a day, such as 3"),
    "max in a row": Text("The most periods in a row, such as 2"),
    "max days": Text("The most days in a week, such as 4"),
    "min load": Text("The least teaching, as a rule in periods a week"),
    "max load": Text("The most teaching, as a rule in periods a week"),
}


class Notation:
    """Days and period numbers. A time of day stands for the periods that it touches."""

    reads_hours_first = False  # whether `1-3` after a day may be hours, and `am` is a stretch of the clock
    time_columns: tuple[str, ...] = ("day", "period")  # of a timetable's list
    further_columns: tuple[str, ...] = ()  # beside those that every timetable.csv has
    list_name, roll_name = "timetable", "enrolments"  # of the files that have the places, and the students
    roll_kept = Text("The office's copy, with the students' sections, is {path}")
    no_terms = Text("there is no term “{name}”: this input has no terms")
    legend = Text("  A number is the change in cost; below 0 is better. x: blocked. -: too few periods left.")
    load_title = Text("Load / free slots")
    weekly_use_title = Text("Periods a week")
    overrun = Text("it would run into a break or past the day's end")  # why a meeting does not fit at a start
    misplaced: ViolationKind = "overrun"  # a meeting at a time that is not offered
    limit_hints = PERIOD_HINTS  # what to write under each column of a teacher's limits

    def __init__(self, week: Week) -> None:
        self.week = week

    @property
    def own_bells(self) -> Week:
        """The periods that numbers stand for, where no Periods sheet says otherwise."""
        return self.week

    def periods_of(self, bells: Week, day: int, periods: list[int], hours: list[Hours], inside: bool) -> list[int]:
        """The week's own periods for those that were written, by number or as times of day."""
        if not hours:
            return list(dict.fromkeys(periods))
        edges = [bell_times(self.week, day, period, period) for period in range(self.week.n_periods)]
        ends = dict(edges)  # a lone start names its period
        stretches = [Hours(start, ends.get(start) if end is None else end) for start, end in hours]
        return list(dict.fromkeys(periods + periods_in(edges, stretches, inside=inside)))

    def bell_ticks(self, bells: Week, day: int) -> set[int] | None:
        """The slots that a day's numbered periods take; None where nothing can lie between two of them."""
        return None

    def lone_start(self, hours: list[Hours]) -> int | None:
        """The start, if the hours are one start with no length.

        Never on periods, where a start names a whole period.
        """
        return None

    def row_periods(self, labels: list[list[int]]) -> list[list[int]]:
        """The periods of the rows of a drawn week, given those that each row's label names."""
        return labels

    def start_slots(self, times: Iterable[Time]) -> set[int] | None:
        """The slots that name these times of one meeting; None where a start alone does not."""
        return {time.first_slot(self.week) for time in times}

    def slots_text(self, slots: Iterable[int], most: int) -> Text:
        """`Mon 1-3, Tue 2`, cut short after `most` items."""
        kind: Callable[[Week], Notation] = type(self)
        return Text.verbatim(partial(_slots_text, kind, *self._week_shape(), frozenset(slots), most))

    def _week_shape(self) -> tuple[tuple[str, ...], int, int]:
        """The days, the number of periods and the minutes of a tick. As a key, they hash faster than the week."""
        return self.week.days, self.week.n_periods, 0

    def slot_texts(self, slots: Iterable[int], *, joiner: str = "/", whole_days: bool = True) -> list[str]:
        """Items that `Times` reads as these slots: `Mon`, `Tue 1-2`, `Mon/Wed 09:00-09:50`."""
        week = self.week
        return [
            week.days[day]
            if whole_days and last - first + 1 == week.n_periods > 1
            else week.label(week.slot(day, first)) + (f"-{last + 1}" if last > first else "")
            for day, first, last in self._runs(slots)
        ]

    def day_names(self, language: Language) -> Sequence[str]:
        return self.week.days

    def pin_text(self, time: Time) -> str:
        return self.week.label(time.first_slot(self.week))

    def hours_cell(self, start: int, end: int) -> str:
        """A stretch of a day as the Changes sheet has it: `3`, `3-4`, or in clock time `13:00-14:30`."""
        return f"{start + 1}-{end}" if end - start > 1 else str(end)

    def hours_text(self, time: Time) -> Text:
        numbers = self.hours_cell(time.start, time.end)
        return Text.plural("period {numbers}", "periods {numbers}", time.length, numbers=numbers)

    def bell_text(self, start: datetime.time | None, end: datetime.time | None) -> str:
        """The times of day that go beside `hours_text`, if they are known and it does not say them."""
        return "" if start is None or end is None else f"{start:%H:%M}–{end:%H:%M}"

    def period_record(self, start: int, length: int) -> dict[str, int]:
        """A stretch of a day by its numbered periods, if it has any."""
        return {"period": start + 1, "length": length}

    def dated_cells(self, start: int, length: int) -> dict[str, str]:
        """The cells that say when a row of dates.csv is. On a grid, `start` and `end` only repeat them."""
        return {column: str(number) for column, number in self.period_record(start, length).items()}

    def edge_choices(self) -> tuple[dict[int, str], dict[int, str]]:
        """The starts and the ends that a form offers for a stretch of a day, with their names."""
        names = [period.name for period in self.week.periods]
        return dict(enumerate(names)), dict(enumerate(names, 1))

    def part_of_day(self, time: Time) -> int:
        """The part of the day in which a time starts: its period, or morning, afternoon or evening."""
        return time.start

    def part_change_text(self, part: int, before: int, after: int) -> Text:
        return _IN_PERIOD.filled(period=self.week.periods[part].name, before=before, after=after)

    def limit_cell(self, most: int, measure: Measure) -> str:
        """A limit on teaching, as the Teachers sheet has it."""
        return str(most)

    def time_record(self, time: Time) -> Record:
        """As result.json and the history have it."""
        return {"day": self.week.days[time.days[0]], "period": time.start + 1}

    def time_cells(self, record: Record) -> list[Record]:
        """The cells of a `time_record` in a timetable's list, by column, in a row for each day met."""
        return [{"day": record["day"], "period": record["period"]}]

    def length_cell(self, length: int) -> int | str:
        return length

    def slot_records(self, slots: Iterable[int]) -> list[Record]:
        return [{"day": self.week.days[day], "period": period + 1} for day, period in map(self.week.split, slots)]

    def load_figure(self, n_periods: float) -> str:
        return str(n_periods)

    def load_text(self, needed: float, free: float) -> Text:
        return Text("{needed} periods in {free} free slots", needed=needed, free=free)

    def choice_text(self, times: Iterable[Time]) -> Text:
        """How much the week offers, given the courses' own options."""
        periods = Text.plural("{n} period", "{n} periods", self.week.n_periods)
        return Text("{days} of {periods}", days=days_a_week(self.week.n_days), periods=periods)

    def size_text(self, problem: Problem) -> Text:
        week = self.choice_text(time for course in problem.courses for time in course.times)
        if problem.students:
            n_requests = sum(len(student.requests) for student in problem.students)
            students, requests = students_asking(len(problem.students), n_requests)
            week = Text("{week}; {students} with {requests}", week=week, students=students, requests=requests)
        return size_of_input(
            courses=len(problem.courses),
            meetings=sum(len(course.lengths) for course in problem.courses),
            teachers=len(problem.teachers),
            classes=len(problem.classes),
            rooms=len(problem.rooms),
            week=week,
        )

    def all_placed_text(self, total: int) -> Text:
        return Text.plural("{n} meeting placed, every rule kept", "{n} meetings placed, every rule kept", total)

    def placed_text(self, placed: int, total: int, rules: Text) -> Text:
        return Text.plural(
            "{placed:,} of {n} meeting placed, {rules}",
            "{placed:,} of {n} meetings placed, {rules}",
            total,
            placed=placed,
            rules=rules,
        )

    def _runs(self, slots: Iterable[int]) -> list[tuple[int, int, int]]:
        """The day, the first period and the last, of each run."""
        n_periods = self.week.n_periods
        runs: list[tuple[int, int, int]] = []
        before = None
        for slot in sorted(set(slots)):
            day, period = divmod(slot, n_periods)
            first = runs.pop()[1] if period and before == slot - 1 else period
            runs.append((day, first, period))
            before = slot
        return runs


@lru_cache(maxsize=4096)  # a large timetable has tens of thousands of violations, in far fewer patterns
def _slots_text(
    kind: Callable[[Week], Notation],
    days: tuple[str, ...],
    n_periods: int,
    minutes: int,
    slots: frozenset[int],
    most: int,
    language: Language,
) -> str:
    notation = _of_shape(kind, days, n_periods, minutes)
    items = notation.slot_texts(slots, joiner=_BETWEEN_DAYS(language), whole_days=False)
    return COMMA(language).join(items[:most] + ["…"] * (len(items) > most))


@lru_cache(maxsize=16)
def _of_shape(kind: Callable[[Week], Notation], days: tuple[str, ...], n_periods: int, minutes: int) -> Notation:
    return kind(Week(days=days, periods=(Period(name=""),) * n_periods, minutes=minutes))
