"""The ways in which people and files name the times of a week: by period, by the clock, and by sitting.

Whoever reads or writes a time goes through `notation(week)`, and so need not know which kind of week it has.
"""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import groupby, pairwise
from math import lcm
from typing import Any

from tt_core.model import Language, Measure, Period, Problem, Text, Time, Week
from tt_core.model.calendar import WEEKDAYS
from tt_core.model.clock import clock_text
from tt_core.model.score import ViolationKind

from .bells import bell_times, periods_in, runs_of
from .clock import Hours
from .numbers import runs
from .sizes import days_a_week, size_of_input, students_asking
from .weeks import weeks_text

Record = dict[str, Any]

_PARTS_OF_DAY = (  # by the minute at which each ends
    (12 * 60, Text("{before:,} → {after:,} in the morning")),
    (18 * 60, Text("{before:,} → {after:,} in the afternoon")),
    (24 * 60, Text("{before:,} → {after:,} in the evening")),
)
_IN_PERIOD = Text("{before:,} → {after:,} in period {period}")
_BETWEEN_DAYS = Text("/")
_CHOICE_STEP = 15  # minutes between the times of day that a form offers
_CHOICE_DAY = (6 * 60, 23 * 60)
_PERIOD_HINTS = {
    "max per day": Text("The most periods in a day, such as 3"),
    "max in a row": Text("The most periods in a row, such as 2"),
    "max days": Text("The most days in a week, such as 4"),
    "min load": Text("The least teaching, as a rule in periods a week"),
    "max load": Text("The most teaching, as a rule in periods a week"),
}
_CLOCK_HINTS = _PERIOD_HINTS | {
    "max per day": Text("The most in a day, such as 4 hours or 3 meetings"),
    "max in a row": Text("The most without a rest, such as 3 hours"),
    "min load": Text("The least teaching, as a rule in hours a week"),
    "max load": Text("The most teaching, as a rule in hours a week"),
}


def notation(week: Week) -> Notation:
    if week.sittings:
        return SessionNotation(week)
    return ClockNotation(week) if week.minutes else Notation(week)


def dated_day(date: datetime.date, language: Language) -> str:
    weekday = WEEKDAYS.get(language, WEEKDAYS["en"])[date.weekday()]
    return Text("{weekday} {date}", weekday=weekday, date=date.isoformat())(language)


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
    limit_hints = _PERIOD_HINTS  # what to write under each column of a teacher's limits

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
        week = self.week
        return Text.verbatim(partial(_slots_text, week.days, week.n_periods, week.minutes, frozenset(slots), most))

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
        """For counting meetings by when they start: its period, or morning, afternoon or evening."""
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
        return [
            (day, first, last)
            for day, own in groupby(sorted(slots), lambda slot: slot // n_periods)
            for first, last in runs(slot % n_periods for slot in own)
        ]


class SessionNotation(Notation):
    """The sittings of an exam session, by date and start."""

    overrun = Text("there is no sitting then that is long enough")
    list_name, roll_name = "exams", "seats"
    roll_kept = Text("The office's copy, with the students' seats, is {path}")
    no_terms = Text('The terms of an exam session are named in the column "term" of Sittings.')
    legend = Text("  A number is the change in cost; below 0 is better. x: blocked. -: no sitting, or too short.")

    def day_names(self, language: Language) -> Sequence[str]:
        return [dated_day(datetime.date.fromisoformat(day), language) for day in self.week.days]

    def slots_text(self, slots: Iterable[int], most: int) -> Text:
        labels = [self.week.label(slot) for slot in sorted(set(slots))]
        return Text.joined(labels[:most] + ["…"] * (len(labels) > most))

    def time_cells(self, record: Record) -> list[Record]:
        return [{"date": record["day"], "start": record["start"]}]

    def slot_texts(self, slots: Iterable[int], *, joiner: str = "/", whole_days: bool = True) -> list[str]:
        return [self.week.label(slot) for slot in sorted(slots) if self.week.sittings[slot]]

    def time_record(self, time: Time) -> Record:
        return self.slot_records([time.first_slot(self.week)])[0]

    def slot_records(self, slots: Iterable[int]) -> list[Record]:
        """With the start, since a sitting's number changes when an earlier one is added."""
        listed = list(slots)
        starts = (self.week.clock(slot)[0] for slot in listed)
        return [
            record | {"start": f"{start:%H:%M}" if start else ""}
            for record, start in zip(super().slot_records(listed), starts, strict=True)
        ]

    def size_text(self, problem: Problem) -> Text:
        sittings = Text.plural("{n} sitting", "{n} sittings", len(self.week.sitting_slots))
        days = Text.plural("{n} day", "{n} days", self.week.n_days)
        return Text(
            "Exams: {exams:,}; students: {students:,}; rooms: {rooms:,}; teachers: {teachers:,}; {week}.",
            exams=len(problem.courses),
            students=sum(cohort.size for cohort in problem.cohorts),
            rooms=len(problem.rooms),
            teachers=len(problem.teachers),
            week=Text("{sittings} on {days}", sittings=sittings, days=days),
        )

    def all_placed_text(self, total: int) -> Text:
        return Text.plural("{n} exam placed, every rule kept", "{n} exams placed, every rule kept", total)

    def placed_text(self, placed: int, total: int, rules: Text) -> Text:
        return Text.plural(
            "{placed:,} of {n} exam placed, {rules}",
            "{placed:,} of {n} exams placed, {rules}",
            total,
            placed=placed,
            rules=rules,
        )


class ClockNotation(Notation):
    """Days and times of day. A period number stands for the clock times that the Periods sheet gives it."""

    reads_hours_first = True
    time_columns = ("day", "start", "end")
    further_columns = ("start", "end", "weeks")
    load_title = Text("Hours / free hours")
    weekly_use_title = Text("Hours a week")
    misplaced = "wrong time"
    limit_hints = _CLOCK_HINTS

    @property
    def own_bells(self) -> Week:
        return Week(days=self.week.days, periods=())

    def periods_of(self, bells: Week, day: int, periods: list[int], hours: list[Hours], inside: bool) -> list[int]:
        tick = self.week.minutes
        edges = [(minute, minute + tick) for minute in range(0, self.week.n_periods * tick, tick)]
        return periods_in(edges, hours + runs_of(bells, day, periods), inside=inside)

    def bell_ticks(self, bells: Week, day: int) -> set[int]:
        week, ticks = self.week, set[int]()
        for period in range(bells.n_periods):
            if None in bells.clock(bells.slot(day, period)):
                break
            start, end = bell_times(bells, day, period, period)
            ticks.update(range(week.slot(day, week.tick_at(start)), week.slot(day, week.ticks_for(end))))
        return ticks

    def slot_texts(self, slots: Iterable[int], *, joiner: str = "/", whole_days: bool = True) -> list[str]:
        on_days = defaultdict(list)
        for day, first, last in self._runs(slots):
            on_days[self.hours_cell(first, last + 1)].append(self.week.days[day])
        return [f"{joiner.join(names)} {hours}" for hours, names in on_days.items()]

    def pin_text(self, time: Time) -> str:
        days = "/".join(self.week.days[day] for day in time.days)
        return f"{days} {self.hours_cell(time.start, time.end)}"

    def lone_start(self, hours: list[Hours]) -> int | None:
        return self.week.tick_at(hours[0].start) if len(hours) == 1 and hours[0].end is None else None

    def row_periods(self, labels: list[list[int]]) -> list[list[int]]:
        """If the labels are all lone starts in rising order, each row lasts until the next."""
        starts = [ticks[0] for ticks in labels]
        if len(starts) < 2 or any(len(ticks) != 1 for ticks in labels) or starts != sorted(set(starts)):
            return labels
        last = min(2 * starts[-1] - starts[-2], self.week.n_periods)
        return [list(range(start, end)) for start, end in pairwise([*starts, last])]

    def start_slots(self, times: Iterable[Time]) -> None:
        return None

    def hours_cell(self, start: int, end: int) -> str:
        return f"{self._clock(start)}-{self._clock(end)}"

    def hours_text(self, time: Time) -> Text:
        return Text.verbatim(self.hours_cell(time.start, time.end))

    def bell_text(self, start: datetime.time | None, end: datetime.time | None) -> str:
        return ""

    def period_record(self, start: int, length: int) -> dict[str, int]:
        return {}

    def dated_cells(self, start: int, length: int) -> dict[str, str]:
        return {"start": self._clock(start), "end": self._clock(start + length)}

    def edge_choices(self) -> tuple[dict[int, str], dict[int, str]]:
        first, last = _CHOICE_DAY
        minutes = range(0, last + 1, lcm(self.week.minutes, _CHOICE_STEP))
        names = {self.week.tick_at(minute): clock_text(minute) for minute in minutes if minute >= first}
        return names, names

    def part_of_day(self, time: Time) -> int:
        return sum(self.week.minute_of(time.start) >= end for end, _ in _PARTS_OF_DAY)

    def part_change_text(self, part: int, before: int, after: int) -> Text:
        return _PARTS_OF_DAY[part][1].filled(before=before, after=after)

    def limit_cell(self, most: int, measure: Measure) -> str:
        if measure is Measure.DAYS:
            return str(most)
        return f"{most} meetings" if measure is Measure.MEETINGS else f"{most * self.week.minutes} min"

    def time_record(self, time: Time) -> Record:
        return {
            "days": [self.week.days[day] for day in time.days],
            "start": self._clock(time.start),
            "end": self._clock(time.end),
            "weeks": sorted(number + 1 for number in time.weeks),
        }

    def time_cells(self, record: Record) -> list[Record]:
        weeks = weeks_text(frozenset(number - 1 for number in record["weeks"]))
        return [{"day": day, "start": record["start"], "end": record["end"], "weeks": weeks} for day in record["days"]]

    def length_cell(self, length: int) -> str:
        return ""  # the start and the end say it

    def slot_records(self, slots: Iterable[int]) -> list[Record]:
        return [
            {"day": self.week.days[day], "period": None, "start": self._clock(first), "end": self._clock(last + 1)}
            for day, first, last in self._runs(slots)
        ]

    def load_figure(self, n_periods: float) -> str:
        return f"{round(n_periods * self.week.minutes / 60, 1):g}"

    def load_text(self, needed: float, free: float) -> Text:
        return Text("{needed} hours in {free} free hours", needed=self.load_figure(needed), free=self.load_figure(free))

    def choice_text(self, times: Iterable[Time]) -> Text:
        n = len(set(times))
        return Text.plural("{n} time to choose from, by the clock", "{n} times to choose from, by the clock", n)

    def _clock(self, tick: int) -> str:
        return clock_text(self.week.minute_of(tick))


@lru_cache(maxsize=4096)  # a large timetable has tens of thousands of violations, in far fewer patterns
def _slots_text(
    days: tuple[str, ...], n_periods: int, minutes: int, slots: frozenset[int], most: int, language: Language
) -> str:
    week = Week(days=days, periods=(Period(name=""),) * n_periods, minutes=minutes)
    items = notation(week).slot_texts(slots, joiner=_BETWEEN_DAYS(language), whole_days=False)
    return Text.joined(items[:most] + ["…"] * (len(items) > most))(language)
