"""When a meeting is held: its days, its hours and its weeks. It is the same on a grid of periods and in clock time."""

from __future__ import annotations

from dataclasses import field
from functools import lru_cache
from typing import Literal

from .calendar import Week
from .frozen import frozen

MAX_WEEKS = 64  # of a term: the clock kernel keeps them in one word

Parity = Literal["", "odd", "even"]
# Weeks of a term: all of them (""), every other one, or some by number, from 0. Terms that overlap count their odd and
# even weeks together, but each numbers its own.
Weeks = Parity | frozenset[int]
GUEST: Weeks = frozenset()  # the weeks of a teacher who comes in some that are not yet known


def numbers_of(weeks: Weeks) -> frozenset[int]:
    """Weeks as a set of numbers, to compare with other weeks of the same term."""
    if weeks and isinstance(weeks, frozenset):
        return weeks
    return frozenset(range(weeks == "even", MAX_WEEKS, 2 if weeks else 1))


@lru_cache(maxsize=4096)
def mask_of(slots: frozenset[int]) -> int:
    return sum(1 << slot for slot in slots)


@frozen
class Time:
    """One start and length, in periods of the week, on some days. On a grid it has one day."""

    days: tuple[int, ...]  # in order
    start: int  # from the day's first period
    length: int
    weeks: frozenset[int] = frozenset()  # where options differ in them: of `Week.n_weeks`, from 0; empty for all
    price: int = field(default=0, compare=False)  # units of an OptionPrice

    @property
    def end(self) -> int:
        return self.start + self.length

    def first_slot(self, week: Week) -> int:
        return week.slot(self.days[0], self.start)

    def slots(self, week: Week) -> list[int]:
        return [slot for day in self.days for slot in range(week.slot(day, self.start), week.slot(day, self.end))]

    def mask(self, week: Week) -> int:
        """Its slots, as the bits of an integer."""
        hours, mask = (1 << self.length) - 1 << self.start, 0
        for day in self.days:
            mask |= hours << day * len(week.periods)
        return mask

    def in_weeks(self, weeks: frozenset[int]) -> bool:
        """Whether it is held in any of these weeks, where none means all."""
        return not (weeks and self.weeks and weeks.isdisjoint(self.weeks))

    def shares_day(self, other: Time) -> bool:
        """Whether both are held on one day of one week, if their courses run together."""
        same_day = self.days == other.days or not set(self.days).isdisjoint(other.days)
        return same_day and self.in_weeks(other.weeks)

    def gap(self, other: Time) -> int:
        """The periods between their hours, in either order and whatever their days; negative if the hours overlap."""
        return max(other.start - self.start - self.length, self.start - other.start - other.length)

    def overlaps(self, other: Time) -> bool:
        return self.gap(other) < 0 and self.shares_day(other)

    def time_to_travel(self, other: Time, week: Week) -> int:
        """The `gap` between two times, in which each break of the week counts as a period."""
        if (gap := self.gap(other)) < 0:
            return gap
        return gap + week.n_breaks(min(self.end, other.end), max(self.start, other.start))


TimeOption = Time  # its name in the public interface
