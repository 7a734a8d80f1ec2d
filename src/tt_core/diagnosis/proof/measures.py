"""The measures of a Limit as linear expressions for CP-SAT.

Limits only cap a measure, so a helper variable needs forcing up and may float above its true value.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from ...model import Limit, Measure, Week

Linear = Any  # an integer, or a linear expression of CP-SAT's
UNMODELLED = (Measure.BUILDING_CHANGES,)


class WeekShape:
    """One person's week. `meetings` has each meeting's variables by start, and its length."""

    def __init__(
        self, model: Any, week: Week, meetings: Sequence[tuple[Mapping[int, Linear], int]], *, exclusive: bool
    ) -> None:
        self._model, self._week = model, week
        self._most = max(week.n_periods, len(meetings))
        self._starting: dict[int, list[Linear]] = defaultdict(list)
        self._occupying: dict[int, list[Linear]] = defaultdict(list)
        for starts, length in meetings:
            for start, chosen in starts.items():
                self._starting[start].append(chosen)
                for slot in range(start, start + length):
                    self._occupying[slot].append(chosen)
        self._busy: list[Linear] = [0] * week.n_slots
        for slot, literals in self._occupying.items():
            self._busy[slot] = model.new_bool_var("")
            if exclusive:
                model.add(self._busy[slot] == sum(literals))
            else:
                model.add_max_equality(self._busy[slot], literals)
        self._either: dict[tuple[int, ...], Linear] = {}

    def excess(self, limit: Limit) -> Linear:
        total: Linear = 0
        for day in range(self._week.n_days):
            slots = range(self._week.slot(day, 0), self._week.slot(day + 1, 0))
            value = self._measure(limit, slots)
            if not limit.per_day and not limit.flat:
                total += value
            elif limit.flat:
                over = self._model.new_bool_var("")
                self._model.add(value <= limit.per_day).only_enforce_if(~over)
                total += over
            else:
                total += self._at_least(value - limit.per_day, (self._most**2 + limit.size) * len(slots))
        return total

    def _at_least(self, value: Linear, most: int = 1) -> Linear:
        """A variable no lower than `value` or 0."""
        if isinstance(value, int):
            return max(0, value)
        variable = self._model.new_int_var(0, most, "")
        self._model.add(variable >= value)
        return variable

    def _any(self, slots: Sequence[int]) -> Linear:
        """1 exactly if one of these slots is busy."""
        key = tuple(slot for slot in slots if not isinstance(self._busy[slot], int))
        if len(key) < 2:
            return self._busy[key[0]] if key else 0
        if key not in self._either:
            self._either[key] = self._model.new_bool_var("")
            self._model.add_max_equality(self._either[key], [self._busy[slot] for slot in key])
        return self._either[key]

    def _inside(self, slot: int, day: range) -> Linear:
        """1 if the day's meetings have begun by this slot and are not over, else 0."""
        return self._any(range(day.start, slot + 1)) + self._any(range(slot, day.stop)) - self._any(day)

    def _measure(self, limit: Limit, day: range) -> Linear:
        busy = self._busy
        counted = [slot for slot in day if limit.slots is None or slot in limit.slots]
        match limit.measure:
            case Measure.LOAD:
                return sum(busy[slot] for slot in counted)
            case Measure.SURPLUS | Measure.DEFICIT | Measure.PART_FILLED | Measure.OVERLAPS:
                return sum(self._at_once(limit, sum(self._occupying[slot])) for slot in counted)
            case Measure.MEETINGS:
                return sum(chosen for slot in day for chosen in self._starting[slot])
            case Measure.DAYS:
                return self._any(counted)
            case Measure.FREE_DAYS:
                return 1 - self._any(day)
            case Measure.GAPS:
                return sum(self._at_least(self._inside(slot, day) - busy[slot]) for slot in counted)
            case Measure.SPAN:
                return sum(self._inside(slot, day) for slot in day)
            case Measure.LATE_START:
                return sum(self._any(day) - self._any(range(day.start, slot + 1)) for slot in counted)
            case Measure.SHORTFALL:
                return self._at_least(limit.size * self._any(day) - sum(busy[slot] for slot in day), limit.size)
            case Measure.DAILY_SHORTFALL:
                return self._at_least(limit.size - sum(busy[slot] for slot in day), limit.size) if counted else 0
            case Measure.RUNS | Measure.LONG_RUNS:
                return self._runs(limit, day)
            case Measure.ISOLATED:
                return sum(
                    self._at_least(chosen - sum(busy[near] for near in (slot - 1, slot + 1) if near in day))
                    for slot in day
                    for chosen in self._starting[slot]
                )
        raise ValueError(f"{limit.measure} has no linear form")

    def _at_once(self, limit: Limit, n: Linear) -> Linear:
        if limit.measure is Measure.SURPLUS:
            return self._at_least(n - limit.size, self._most)
        if limit.measure is Measure.OVERLAPS:
            return sum(self._at_least(n - earlier, self._most) for earlier in range(1, self._most))
        if limit.measure is Measure.DEFICIT:
            return self._at_least(limit.size - n, limit.size)
        units, is_nearer_full = self._model.new_int_var(0, limit.size, ""), self._model.new_bool_var("")
        self._model.add(units >= limit.size - n).only_enforce_if(is_nearer_full)
        self._model.add(units >= n).only_enforce_if(~is_nearer_full)
        return units

    def _runs(self, limit: Limit, day: range) -> Linear:
        """A run has one full window of `size + 1` periods for each period too many, and one that opens it."""
        week, total = self._week, 0
        for first in day:
            if week.fits(first, limit.size + 1):
                full = sum(self._busy[first : first + limit.size + 1]) - limit.size
                if limit.measure is Measure.LONG_RUNS and first > day.start and week.fits(first - 1, 2):
                    full -= self._busy[first - 1]
                total += self._at_least(full)
        return total
