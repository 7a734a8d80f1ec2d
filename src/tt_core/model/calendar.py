"""The week and the year."""

from __future__ import annotations

import datetime
import unicodedata
from dataclasses import field
from operator import attrgetter

from .. import lexicon
from .frozen import frozen
from .messages import Language, Text
from .notes import Origin

MAX_PERIODS = 32  # a day is one 32-bit word in the kernel
MAX_DAYS = 64
MAX_SLOTS = 1024
PAUSE = 30  # minutes between two meetings in clock time that are no idle time, and no rest
LONG_RUN = 240  # minutes of teaching in a row
FULL_DAY = 480  # minutes of teaching

WEEKDAYS: dict[Language, tuple[str, ...]] = {
    "en": ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"),
    "ja": tuple("月火水木金土日"),
}
_SATURDAY = 5
_has_break_after = attrgetter("break_after")


def weekday_of(name: str) -> int | None:
    """0 for a day that is named as Monday, in any language; None for one such as `Day 1`."""
    word = "".join(unicodedata.normalize("NFKC", name).casefold().split()).strip(".()")
    names = lexicon.weekdays("weekdays")
    if word.isascii() and len(word) > 3 and word not in names:  # English may be cut short anywhere, as in Wedn
        word = next((whole for whole in names if whole.startswith(word) and whole.endswith("day")), word)
    return names.get(word.replace("i\u0307", "i"))  # a Turkish İ keeps its dot when it is folded


@frozen
class Period:
    name: str
    start: datetime.time | None = None
    end: datetime.time | None = None
    break_after: bool = False  # no meeting spans it, and it ends a run of teaching
    # A day of the grid, and the start and end that hold on it instead.
    other_times: tuple[tuple[int, datetime.time | None, datetime.time | None], ...] = ()


@frozen
class Sitting:
    """A time on a date at which exams start together. It takes those that last no longer than it does."""

    date: datetime.date
    start: datetime.time
    minutes: int
    origin: Origin | None = field(default=None, compare=False, repr=False)

    @property
    def begins(self) -> datetime.datetime:
        return datetime.datetime.combine(self.date, self.start)

    @property
    def ends(self) -> datetime.datetime:
        return self.begins + datetime.timedelta(minutes=self.minutes)


@frozen
class Week:
    """The grid. A slot is the integer `day * n_periods + period`, all counted from 0."""

    days: tuple[str, ...]
    periods: tuple[Period, ...]
    minutes: int = 0  # in clock time, the length of every period; `clock_week` makes such a week
    n_weeks: int = 1  # in clock time, the weeks that time options tell apart
    sittings: tuple[Sitting | None, ...] = ()  # of an exam session, by slot; `exams.session_week` makes such a week

    @property
    def n_days(self) -> int:
        return len(self.days)

    @property
    def n_periods(self) -> int:
        return len(self.periods)

    @property
    def n_slots(self) -> int:
        return len(self.days) * len(self.periods)

    @property
    def sitting_slots(self) -> list[int]:
        return [slot for slot, sitting in enumerate(self.sittings) if sitting]

    @property
    def pause(self) -> int:
        """The longest gap, in periods, across which two meetings still count as consecutive. On a grid it is 0."""
        return self.minutes and PAUSE // self.minutes

    @property
    def period_weight(self) -> float:
        """In a goal that counts periods, an hour of clock time weighs what a period of a grid does."""
        return self.minutes / 60 or 1

    @property
    def long_run(self) -> int:
        """The periods in a row beyond which a run of teaching is long."""
        return LONG_RUN // self.minutes if self.minutes else max(2, self.n_periods // 2)

    @property
    def full_day(self) -> float:
        """The periods of a teacher's whole day."""
        return FULL_DAY / self.minutes if self.minutes else self.n_periods

    def shown_length(self, n_periods: float) -> float:
        """A length as people count it: periods on a grid, and minutes in clock time."""
        return n_periods * (self.minutes or 1)

    def periods_within(self, minutes: int) -> int:
        """The whole periods in so many minutes, and at least one. On a grid, whose periods may differ, always one."""
        return max(1, minutes // self.minutes) if self.minutes else 1

    def tick_at(self, minute: int) -> int:
        """In clock time, the tick in which a minute of the day lies."""
        return minute // self.minutes

    def ticks_for(self, minutes: int) -> int:
        """In clock time, the fewest ticks that last so long."""
        return -(-minutes // self.minutes)

    def minute_of(self, tick: int) -> int:
        """In clock time, the minute of the day at which a tick starts."""
        return tick * self.minutes

    def slack(self, allowed: int) -> int:
        """The periods that may lie between back-to-back meetings: `allowed` in clock time, and none on a grid."""
        return allowed if self.minutes else 0

    def idle_text(self, n_periods: float) -> Text:
        if self.minutes:
            return Text.plural("{n} idle minute", "{n} idle minutes", n_periods * self.minutes)
        return Text.plural("{n} idle period", "{n} idle periods", n_periods)

    def length_text(self, n_periods: float) -> Text:
        """`3 periods`, or in clock time `90 minutes`."""
        if self.minutes:
            return Text.plural("{n} minute", "{n} minutes", n_periods * self.minutes)
        return Text.plural_in("a length", "{n} period", "{n} periods", n_periods)

    def slot(self, day: int, period: int) -> int:
        return day * len(self.periods) + period

    def split(self, slot: int) -> tuple[int, int]:
        """The day and the period of a slot."""
        return divmod(slot, len(self.periods))

    def fits(self, start: int, length: int, through_break: bool = False) -> bool:
        """Whether a meeting from `start` ends within the day and, unless it may, spans no break."""
        first = start % len(self.periods)
        if first + length > len(self.periods):
            return False
        if length == 1 or through_break:
            return True
        return not any(period.break_after for period in self.periods[first : first + length - 1])

    def n_breaks(self, end: int, start: int) -> int:
        """The breaks of a day between a meeting that ends before period `end` and one that starts in period `start`."""
        return 0 if self.minutes else sum(map(_has_break_after, self.periods[max(0, end - 1) : start]))

    def clock(self, slot: int) -> tuple[datetime.time | None, datetime.time | None]:
        """When a slot starts and ends, on its own day."""
        if self.sittings and (sitting := self.sittings[slot]):
            return sitting.start, sitting.ends.time()
        day, index = self.split(slot)
        period = self.periods[index]
        return next(((start, end) for on, start, end in period.other_times if on == day), (period.start, period.end))

    def start_of_week(self, date: datetime.date) -> datetime.date:
        """A Monday, unless the grid begins at the weekend and goes on past it, as Sunday to Thursday does."""
        first, *rest = [weekday for weekday in map(weekday_of, self.days) if weekday is not None] or [0]
        begins = first if first >= _SATURDAY and any(weekday < _SATURDAY for weekday in rest) else 0
        return datetime.date.fromordinal(max(1, date.toordinal() - (date.weekday() - begins) % 7))

    def label(self, slot: int) -> str:
        """A slot as people write it: `Mon 1`, `月1`, `2027-01-25 09:00`."""
        if self.sittings and (sitting := self.sittings[slot]):
            return f"{sitting.begins:%Y-%m-%d %H:%M}"
        day, period = self.split(slot)
        name = self.days[day]
        joined = len(name) == 1 and not name.isascii()
        return f"{name}{'' if joined else ' '}{self.periods[period].name if self.minutes else period + 1}"


@frozen
class Term:
    """A stretch of the year. Two terms overlap if they share a part or a date. With no `parts`, it is its own part."""

    name: str
    parts: tuple[str, ...] = ()
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None
    holidays: tuple[datetime.date, ...] = ()
    teaching_days: tuple[datetime.date, ...] = ()  # no holidays, whichever term lists them as such
    # A date, and the weekday whose timetable it runs, 0 for Monday. It holds for every term that runs on that date.
    swap_days: tuple[tuple[datetime.date, int], ...] = ()
    weeks_off: tuple[datetime.date, ...] = ()  # a date in each week that is neither odd nor even
    origin: Origin | None = field(default=None, compare=False, repr=False)

    @property
    def days_on(self) -> frozenset[datetime.date]:
        """The dates that no holiday takes away."""
        return frozenset((*self.teaching_days, *(date for date, _ in self.swap_days)))

    @property
    def days_off(self) -> frozenset[datetime.date]:
        return frozenset(self.holidays) - self.days_on
