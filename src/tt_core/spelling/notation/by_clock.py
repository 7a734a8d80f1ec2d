"""Times named by day and time of day."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from math import lcm

from tt_core.model import Measure, Text, Time, Week
from tt_core.model.clock import clock_text

from ..bells import bell_times, periods_in, runs_of
from ..clock import Hours
from ..weeks import weeks_text
from .by_period import PERIOD_HINTS, Notation, Record

_PARTS_OF_DAY = (  # by the minute at which each ends
    (12 * 60, Text("{before:,} → {after:,} in the morning")),
    (18 * 60, Text("{before:,} → {after:,} in the afternoon")),
    (24 * 60, Text("{before:,} → {after:,} in the evening")),
)
_CHOICE_STEP = 15  # minutes between the times of day that a form offers
_CHOICE_DAY = (6 * 60, 23 * 60)
_CLOCK_HINTS = PERIOD_HINTS | {
    "max per day": Text("The most in a day, such as 4 hours or 3 meetings"),
    "max in a row": Text("The most without a rest, such as 3 hours"),
    "min load": Text("The least teaching, as a rule in hours a week"),
    "max load": Text("The most teaching, as a rule in hours a week"),
}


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

    def _week_shape(self) -> tuple[tuple[str, ...], int, int]:
        return self.week.days, self.week.n_periods, self.week.minutes

    def _clock(self, tick: int) -> str:
        return clock_text(self.week.minute_of(tick))
