"""The days and rows that a week is drawn on: its periods, or in clock time the half hours that are in use."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..model import Language, Period, Placement, Problem, Text, Time, Timetable, Week
from ..model.clock import MINUTES_A_DAY
from ..spelling.notation import notation
from ..spelling.weeks import weeks_text

_HALF_HOUR, _QUARTER = 30, 15
_USUAL_DAY = (9 * 60, 17 * 60)  # drawn when no course has any time


class Ruling(NamedTuple):
    """How an axis is set on paper. Lengths are in points."""

    title: str  # the word that heads its labels
    label_width: float  # the least, of all the columns under one label
    row_height: float
    label_size: float | None = None  # without one, that of the meetings
    letters: int | None = None  # in a meeting's longest line, where that is not its name
    box: str | None = None  # a meeting's edges, where they are not those of its rows
    week_in_a_row: bool = True  # whether a page is wide enough for that
    empty_rows: bool = True  # whether a list of meetings also has the rows in which none starts


class Axis:
    """A week of periods, which is drawn as it is."""

    ruling = Ruling("period", label_width=44, row_height=16)
    periods_per_label = 1

    def __init__(self, week: Week) -> None:
        self.week = week  # as it is drawn

    def day_names(self, language: Language) -> Sequence[str]:
        return notation(self.week).day_names(language)

    def rows(self, time: Time) -> range:
        return range(time.start, time.end)

    def spans(self, time: Time) -> list[range]:
        """Its slots on each of its days."""
        rows = self.rows(time)
        return [range(self.week.slot(day, rows.start), self.week.slot(day, rows.stop)) for day in time.days]

    def slots(self, slots: Iterable[int]) -> list[int]:
        """Where some slots of the problem's own week are drawn."""
        return list(slots)

    def exact_hours(self, time: Time) -> str:
        """A time's exact hours. Empty where the drawn rows already say them."""
        return ""

    def when(self, time: Time) -> Text:
        return Text.verbatim(self.week.label(time.first_slot(self.week)))

    def hours(self, period: int, day: int | None = None) -> str:
        """A period's clock times on one day, or its usual ones.

        A period with no usual times gets those of most days.
        """
        usual = self.week.periods[period]
        if day is None and usual.start is None and not usual.other_times:
            every = Counter(filter(None, (self.hours(period, day) for day in range(self.week.n_days))))
            return max(every, key=every.__getitem__, default="")
        times = (usual.start, usual.end) if day is None else self.week.clock(self.week.slot(day, period))
        return "–".join(f"{time.hour}:{time.minute:02}" for time in times if time is not None)

    def other_hours(self, period: int) -> dict[str, list[str]]:
        """The other clock times that a period has on some days, with the names of those days."""
        days: dict[str, list[str]] = defaultdict(list)
        for day, _, _ in self.week.periods[period].other_times:
            days[self.hours(period, day)].append(self.week.days[day])
        return days


class ClockAxis(Axis):
    """A meeting is drawn between the lines nearest to its ends, so two that follow each other do not share a row.

    Whoever draws one also writes its exact times.
    """

    ruling = Ruling(
        "time",
        label_width=54,
        row_height=12,
        label_size=8.0,
        letters=20,
        box="||||",
        week_in_a_row=False,
        empty_rows=False,
    )

    def __init__(self, week: Week, times: Iterable[Time], *, every_day: bool = False) -> None:
        """The axis reaches as far as `times` do. Days keep their numbers, so only the last ones can be left off."""
        self._ticks = week
        used = set(times)
        spans = [(time.start * week.minutes, time.end * week.minutes) for time in used] or [_USUAL_DAY]
        self._step = step = _HALF_HOUR if all(end - start >= _HALF_HOUR for start, end in spans) else _QUARTER
        self._first = min(start for start, _ in spans) // 60 * 60
        last = min(MINUTES_A_DAY, -(-max(end for _, end in spans) // step) * step)
        n_days = week.n_days if every_day or not used else max(min(5, week.n_days), *(t.days[-1] + 1 for t in used))
        rows = tuple(Period(name=_hour(minute)) for minute in range(self._first, last, step))
        super().__init__(Week(days=week.days[:n_days], periods=rows, minutes=step))
        self.periods_per_label = 60 // step

    def rows(self, time: Time) -> range:
        """The rows in which a time is drawn: at least one."""
        start, end = (
            (tick * self._ticks.minutes - self._first + self._step // 2) // self._step
            for tick in (time.start, time.end)
        )
        start = max(0, min(start, self.week.n_periods - 1))
        return range(start, max(start + 1, min(end, self.week.n_periods)))

    def exact_hours(self, time: Time) -> str:
        return hours_text(self._ticks, time)

    def when(self, time: Time) -> Text:
        return time_text(self._ticks, time)

    def slots(self, slots: Iterable[int]) -> list[int]:
        """The drawn slots whose middle lies in one of these slots of the problem's own week."""
        found: list[int] = []
        minutes, middle = self._ticks.minutes, self._first + self._step // 2
        for day, tick in map(self._ticks.split, slots):
            first, stop = (-((middle - edge * minutes) // self._step) for edge in (tick, tick + 1))
            if day < self.week.n_days:
                found += (self.week.slot(day, row) for row in range(max(0, first), min(stop, self.week.n_periods)))
        return found


def axis_of(problem: Problem, timetable: Timetable) -> Axis:
    """In clock time it reaches as far as the meetings do or, if none is placed, as far as they may."""
    if not problem.week.minutes:
        return Axis(problem.week)
    if placed := [placement.time for placement in timetable.placements.values() if placement.time]:
        return ClockAxis(problem.week, placed)
    return ClockAxis(problem.week, (time for course in problem.courses for time in course.times), every_day=True)


def _hour(minute: int) -> str:
    return f"{minute // 60}:{minute % 60:02}"


def hours_text(week: Week, time: Time) -> str:
    return f"{_hour(time.start * week.minutes)}–{_hour(time.end * week.minutes)}"


def own_weeks(time: Time) -> Text:
    """`weeks 1-7, 9`; nothing for all of them."""
    if not (numbers := weeks_text(time.weeks).replace("W", "")):
        return Text.verbatim("")
    return Text.plural("week {numbers}", "weeks {numbers}", len(time.weeks), numbers=numbers)


def time_text(week: Week, time: Time) -> Text:
    """`Mon/Wed 9:30–10:45 weeks 1-7`."""
    days = Text.joined((week.days[day] for day in time.days), Text("/"))
    return Text.joined([days, hours_text(week, time), *([own_weeks(time)] if time.weeks else ())], " ")


def place_text(problem: Problem, at: Placement) -> Text:
    """When and where, on a grid or in clock time, and with whom if that was chosen."""
    where = _when_and_where(problem, at)
    return Text("{where} ({teachers})", where=where, teachers=Text.joined(at.teachers)) if at.teachers else where


def _when_and_where(problem: Problem, at: Placement) -> Text:
    label, rooms = problem.week.label(at.start), "+".join(at.rooms)
    when = time_text(problem.week, at.time) if at.time else Text.verbatim(label)
    if rooms and at.time and at.time.weeks:  # a room's number is not one more week
        return Text("{weeks}, {rooms}", weeks=when, rooms=rooms)
    return Text.joined([when, rooms], " ") if rooms else when
