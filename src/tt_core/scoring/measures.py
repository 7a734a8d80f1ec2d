"""The shape of one person's day: the one definition of each Measure."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import pairwise

from ..model import Limit, Measure, Time, Week

Reading = tuple[int, list[int]]  # a measure's value for one day, and the slots where it shows


class Day:
    """One person's day under a limit, with its meetings in order. Everything in it is a slot of the week."""

    def __init__(self, week: Week, day: int, times: list[Time], limit: Limit, buildings: Iterable[str] = ()) -> None:
        self.week, self.buildings, self.size, self._pause = week, buildings, limit.size, limit.pause
        self.slots = range(week.slot(day, 0), week.slot(day + 1, 0))
        self.counted = self.slots if limit.slots is None else limit.slots
        self.hours = [range(first := self.slots[time.start], first + time.length) for time in times]
        self.busy = sorted(set().union(*self.hours))

    @cached_property
    def runs(self) -> list[range]:
        """The day's runs of teaching, each from its first slot to its last, with any pauses within it."""
        runs: list[range] = []
        for slot in self.busy:
            if runs and slot - runs[-1].stop <= self._pause and not self._has_break(runs[-1].stop, slot):
                runs[-1] = range(runs[-1].start, slot + 1)
            else:
                runs.append(range(slot, slot + 1))
        return runs

    @cached_property
    def long_runs(self) -> list[range]:
        return [run for run in self.runs if len(run) > self.size]

    def _has_break(self, end: int, start: int) -> bool:
        return self.week.n_breaks(end - self.slots.start, start - self.slots.start) > 0


def _counted(day: Day, slots: range | list[int]) -> Reading:
    counted = [slot for slot in slots if slot in day.counted]
    return len(counted), counted


def _days(day: Day) -> Reading:
    load, slots = _counted(day, day.busy)
    return min(load, 1), slots


def _gaps(day: Day) -> Reading:
    return _counted(day, [slot for before, after in pairwise(day.runs) for slot in range(before.stop, after.start)])


def _daily_shortfall(day: Day) -> Reading:
    _, usable = _counted(day, day.slots)
    return max(0, day.size - len(day.busy)) if usable else 0, day.busy or usable


def _at_once(units: Callable[[int, int], int]) -> Callable[[Day], Reading]:
    """Make a measure that adds up `units(meetings in the period, size)` over the counted periods."""

    def measure(day: Day) -> Reading:
        meetings = Counter(slot for hours in day.hours for slot in hours)
        wrong = {slot: n for slot in day.slots if slot in day.counted and (n := units(meetings[slot], day.size)) > 0}
        return sum(wrong.values()), list(wrong)

    return measure


def _in_runs(value: int, runs: list[range]) -> Reading:
    return value, [slot for run in runs for slot in run]


def _long_blocks(day: Day) -> Reading:
    blocks = [run for run in day.long_runs if len({hours.start for hours in day.hours if hours.start in run}) > 1]
    return _in_runs(len(blocks), blocks)


def _isolated(day: Day) -> Reading:
    alone = [slot for slot in day.busy if slot - 1 not in day.busy and slot + 1 not in day.busy]
    return sum(hours.start in alone for hours in day.hours), alone


def _building_changes(day: Day) -> Reading:
    housed = [(building, hours.start) for building, hours in zip(day.buildings, day.hours, strict=True) if building]
    arrivals = [start for (before, _), (after, start) in pairwise(housed) if before != after]
    return len(arrivals), arrivals


MEASURES: dict[Measure, Callable[[Day], Reading]] = {
    Measure.LOAD: lambda day: _counted(day, day.busy),
    Measure.LENGTHS: lambda day: (sum(map(len, day.hours)), day.busy),
    Measure.MEETINGS: lambda day: (len(day.hours), day.busy),
    Measure.DAYS: _days,
    Measure.WEEKDAYS: _days,
    Measure.FREE_DAYS: lambda day: (0 if day.busy else 1, day.busy),
    Measure.GAPS: _gaps,
    Measure.LATE_START: lambda day: _counted(day, range(day.slots.start, day.busy[0])),
    Measure.SHORTFALL: lambda day: (max(0, day.size - len(day.busy)), day.busy),
    Measure.DAILY_SHORTFALL: _daily_shortfall,
    Measure.RUNS: lambda day: _in_runs(sum(len(run) - day.size for run in day.long_runs), day.long_runs),
    Measure.LONG_RUNS: lambda day: _in_runs(len(day.long_runs), day.long_runs),
    Measure.BLOCKS: lambda day: (len(day.runs), day.busy),
    Measure.LONG_BLOCKS: _long_blocks,
    Measure.SPAN: lambda day: (day.busy[-1] - day.busy[0] + 1, day.busy),
    Measure.ISOLATED: _isolated,
    Measure.SURPLUS: _at_once(lambda n, size: n - size),
    Measure.DEFICIT: _at_once(lambda n, size: size - n),
    Measure.PART_FILLED: _at_once(lambda n, size: min(n, size - n)),
    Measure.OVERLAPS: _at_once(lambda n, size: n * (n - 1) // 2),
    Measure.BUILDING_CHANGES: _building_changes,
}
# The measures that can be above 0 on a free day. No other is asked about a free day.
COUNT_FREE_DAYS = {Measure.FREE_DAYS, Measure.DAILY_SHORTFALL, Measure.DEFICIT}
# Measures that look only at which slots are busy, so one reading serves everybody with the same busy slots.
OF_BUSY_SLOTS = {
    Measure.LOAD, Measure.DAYS, Measure.WEEKDAYS, Measure.FREE_DAYS, Measure.GAPS, Measure.LATE_START,
    Measure.SHORTFALL, Measure.RUNS, Measure.LONG_RUNS, Measure.BLOCKS, Measure.SPAN,
}  # fmt: skip
