"""What a meeting takes up whichever of its times it gets. A set of slots is the bits of an integer."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache, reduce
from operator import or_
from typing import NamedTuple

from ...model import Meeting, Problem, Week
from ...model.domains import Times
from ..choices import Choices

MOST_CUT = 8  # a meeting of more periods is counted whole, and not period by period


def members(mask: int) -> list[int]:
    """The positions of the set bits, in order."""
    return [position for position, digit in enumerate(reversed(f"{mask:b}")) if digit == "1"]


def union(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)


def covered(starts: int, length: int) -> int:
    """The slots that a meeting could take up from these starts."""
    done = 1
    while done < length:
        step = min(done, length - done)
        starts |= starts << step
        done += step
    return starts


def day_mask(week: Week, day: int) -> int:
    return ((1 << week.n_periods) - 1) << (day * week.n_periods)


def kinds_of_week(week: Week, sets: Iterable[frozenset[int]]) -> list[int]:
    """The first week of each kind. Two weeks are of one kind if each of the `sets` has both or neither."""
    distinct = list(set(sets))
    kinds = {tuple(number in weeks for weeks in distinct): number for number in reversed(range(week.n_weeks))}
    return sorted(kinds.values())


@lru_cache(maxsize=256)
def _shifts(days: tuple[int, ...], n_periods: int) -> tuple[int, ...]:
    return tuple((day - days[0]) * n_periods for day in days)


class Shape(NamedTuple):
    """Times that differ only in their first slot."""

    starts: int
    length: int
    shifts: tuple[int, ...]  # the slots from the first day to each day
    weeks: frozenset[int]

    def slots_from(self, starts: int) -> int:
        return covered(union(starts << shift for shift in self.shifts), self.length)


class Part(NamedTuple):
    """A meeting takes up `amount` of `slots`. No slot that it takes counts for two of its parts."""

    slots: int
    amount: int


class Footprint:
    """What a meeting takes up, given its list of times, which is not empty."""

    def __init__(self, week: Week, times: Times) -> None:
        self._week, self.times = week, times
        n_periods = week.n_periods
        starts: dict[tuple[int, tuple[int, ...], frozenset[int]], int] = defaultdict(int)
        for time in times:
            days = time.days
            shifts = _shifts(days, n_periods) if len(days) > 1 else (0,)
            starts[time.length, shifts, time.weeks] |= 1 << days[0] * n_periods + time.start
        self.shapes = [Shape(own, *key) for key, own in starts.items()]
        self.starts = union(starts.values())
        self.shortest = min([length for length, _, _ in starts])
        self.least = min([length * len(shifts) for length, shifts, _ in starts])  # periods in a week that it is held

    @cached_property
    def slots(self) -> int:
        """The slots that any of the times takes up."""
        return union(shape.slots_from(shape.starts) for shape in self.shapes)

    @cached_property
    def earliest_end(self) -> int:
        """The earliest period of a day at which one of the times ends."""
        return min([time.start + time.length for time in self.times])

    @cached_property
    def latest_start(self) -> int:
        return max([time.start for time in self.times])

    @cached_property
    def parts(self) -> list[Part]:
        """What the meeting takes up in a week in which it is held."""
        if all(shape.shifts == (0,) and shape.length == self.shortest <= MOST_CUT for shape in self.shapes):
            return [Part(self.starts << offset, 1) for offset in range(self.shortest)]
        sure_days = set.intersection(*map(set, {time.days for time in self.times}))
        parts = [Part(self.slots & day_mask(self._week, day), self.shortest) for day in sorted(sure_days)]
        if rest := self.least - self.shortest * len(sure_days):
            parts.append(Part(self.slots, rest))
        return parts

    def is_sure_in(self, number: int) -> bool:
        """Whether it is held in this week of the term, whichever time it gets."""
        return all(not shape.weeks or number in shape.weeks for shape in self.shapes)

    def over_the_term(self) -> Part:
        """What the meeting takes up in the whole term, with the slots of each week numbered after the week before."""
        every, n_slots = range(self._week.n_weeks), self._week.n_slots
        slots = union(
            shape.slots_from(shape.starts) << number * n_slots
            for shape in self.shapes
            for number in shape.weeks or every
        )
        return Part(slots, min(shape.length * len(shape.shifts) * len(shape.weeks or every) for shape in self.shapes))

    def first_fit(self, taken: int) -> int:
        """The slots of a time that avoids `taken`, ignoring weeks. 0 if there is no such time."""
        for shape in self.shapes:
            starts, length, shifts, _ = shape
            if length == 1 and len(shifts) == 1:
                if free := starts & ~taken:
                    return free & -free
                continue
            touching = covered(union(taken >> shift for shift in shifts), length) >> length - 1
            if free := starts & ~touching:
                return shape.slots_from(free & -free)
        return 0


def footprints(problem: Problem) -> dict[Meeting, Footprint]:
    """The footprint of each meeting that has a time. Share them by `problem.once(footprints)`."""
    by_list: dict[int, Footprint] = {}
    found = {}
    for meeting, times in problem.once(Choices).times.items():
        if times:
            found[meeting] = by_list.get(id(times)) or by_list.setdefault(id(times), Footprint(problem.week, times))
    return found
