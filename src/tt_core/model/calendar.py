"""The week and the year."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, field

from .text import Origin

MAX_PERIODS = 32  # a day is one 32-bit word in the kernel
MAX_DAYS = 64
MAX_SLOTS = 1024


@dataclass(frozen=True, slots=True, kw_only=True)
class Period:
    name: str
    start: datetime.time | None = None
    end: datetime.time | None = None
    break_after: bool = False  # no meeting spans it, and it ends a run of teaching


@dataclass(frozen=True, slots=True, kw_only=True)
class Week:
    """The grid. A slot is the integer `day * n_periods + period`, all counted from 0."""

    days: tuple[str, ...]
    periods: tuple[Period, ...]

    @property
    def n_days(self) -> int:
        return len(self.days)

    @property
    def n_periods(self) -> int:
        return len(self.periods)

    @property
    def n_slots(self) -> int:
        return len(self.days) * len(self.periods)

    def slot(self, day: int, period: int) -> int:
        return day * len(self.periods) + period

    def split(self, slot: int) -> tuple[int, int]:
        """The day and the period of a slot."""
        return divmod(slot, len(self.periods))

    def fits(self, start: int, length: int) -> bool:
        """Whether a meeting from `start` ends within the day and spans no break."""
        first = start % len(self.periods)
        if first + length > len(self.periods):
            return False
        return length == 1 or not any(period.break_after for period in self.periods[first : first + length - 1])

    def label(self, slot: int) -> str:
        """A slot as people write it: `Mon 1`, `月1`."""
        day, period = self.split(slot)
        name = self.days[day]
        joined = len(name) == 1 and not name.isascii()
        return f"{name}{'' if joined else ' '}{period + 1}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Term:
    """A stretch of the year. Two terms overlap if they share a part or a date. With no `parts`, it is its own part."""

    name: str
    parts: tuple[str, ...] = ()
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None
    holidays: tuple[datetime.date, ...] = ()
    origin: Origin | None = field(default=None, compare=False, repr=False)
