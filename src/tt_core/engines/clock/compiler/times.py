"""The different times of a problem, and what is worked out once for all of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from ....model import Problem, Time, TimeRule
from ....model.layers import Layer
from ..kernel.arrays import FAR
from .records import bounds, records

_ROWS = 512  # of the table of gaps that are worked out at once


def _bits(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in numbers)


class Times:
    """A time is an option in one stretch of the year: the same hours in spring and in autumn are two."""

    def __init__(self, problem: Problem, options: Sequence[tuple[str, Sequence[Time]]]) -> None:
        self._problem, week = problem, problem.week
        kinds: dict[frozenset[Layer], int] = {}
        index: dict[tuple[Time, int], int] = {}
        self.of_lessons = []
        for course, option_list in options:
            kind = kinds.setdefault(problem.layers.get(course, frozenset()), len(kinds))
            self.of_lessons.append(
                np.array([index.setdefault((option, kind), len(index)) for option in option_list], np.intp)
            )
        self._kinds, self._kind = list(kinds), np.array([kind for _, kind in index], np.intp)
        self._every_week = _bits(range(week.n_weeks))
        self.records = records(
            "times",
            (
                (self._weeks(o.weeks), _bits(o.days), o.start, o.end, min(o.weeks, default=0) * week.n_days + o.days[0])
                for o, _ in index
            ),
        )
        days = np.arange(week.n_days, dtype=np.uint32)
        self._on_day = (self.records["days"][None, :] >> days[:, None] & 1).astype(bool)
        self._inside: dict[tuple[object, ...], NDArray[np.int64]] = {}
        self.gaps = self._gaps()

    def __len__(self) -> int:
        return len(self.records)

    def _weeks(self, weeks: frozenset[int]) -> int:
        return _bits(weeks) or self._every_week

    def _gaps(self) -> NDArray[np.int8]:
        gaps = np.full((len(self) + 1, len(self) + 1), FAR, np.int8)
        meet = np.array([[not a.isdisjoint(b) for b in self._kinds] for a in self._kinds], bool)
        start, end, days, weeks = (
            np.ascontiguousarray(self.records[column]) for column in ("start", "end", "days", "weeks")
        )
        if not (week := self._problem.week).minutes and len(self):
            breaks = np.cumsum([0, *(period.break_after for period in week.periods)])  # each counts as a period
            start, end = start + breaks[start], end + breaks[end - 1]
        for at in range(0, len(self), _ROWS):
            rows = slice(at, min(at + _ROWS, len(self)))
            share = (days[rows, None] & days).astype(bool) & (weeks[rows, None] & weeks).astype(bool)
            share &= meet[self._kind[rows]][:, self._kind]
            between = np.maximum(start[rows, None] - end, start - end[rows, None]).clip(-1, FAR - 1)
            gaps[rows, :-1] = np.where(share, between, FAR)
        return gaps

    def units(self, rule: TimeRule) -> NDArray[np.int64]:
        """What a rule counts against each time."""
        if (same := (rule.slots, rule.weeks, rule.start_only, rule.flat, rule.during)) not in self._inside:
            week, times = self._problem.week, self.records
            marked = np.zeros((week.n_days, week.n_periods + 1), np.int64)
            slots = np.fromiter(rule.slots, np.intp, len(rule.slots))
            marked[slots // week.n_periods, slots % week.n_periods + 1] = 1
            before = marked.cumsum(axis=1)
            inside = (
                before[:, times["start"] + 1 if rule.start_only else times["end"]] - before[:, times["start"]]
            ) * self._on_day
            units = inside[self._on_day.argmax(axis=0), np.arange(len(self))] if rule.start_only else inside.sum(axis=0)
            units *= (times["weeks"] & np.uint64(self._weeks(rule.weeks))).astype(bool)
            if rule.during is not None:
                parts = set(self._problem.parts_of(rule.during))
                units *= np.array([any(layer.part in parts for layer in kind) for kind in self._kinds])[self._kind]
            self._inside[same] = np.minimum(units, 1) if rule.flat else units
        return self._inside[same]

    def overlaps(self) -> tuple[NDArray[np.uint16], NDArray[np.int64]]:
        """The times that overlap each time, end to end, and where each one's begin."""
        lists = [np.flatnonzero(row < 0).astype(np.uint16) for row in self.gaps]
        return np.concatenate([*lists, np.zeros(1, np.uint16)]), np.array(bounds(lists), np.int64)

    def masks(self, lists: Sequence[NDArray[np.intp]]) -> tuple[NDArray[np.uint64], list[int]]:
        """For each different list of times, which of them overlap each time; and where each list's table starts."""
        starts: dict[bytes, int] = {}
        tables, size = [np.zeros(1, np.uint64)], 1
        for times in lists:
            if times.tobytes() not in starts:
                bits = np.zeros((len(self) + 1, -(-len(times) // 64) * 64), bool)
                bits[:, : len(times)] = (self.gaps[times] < 0).T
                tables.append(np.packbits(bits, axis=1, bitorder="little").view("<u8").astype(np.uint64).ravel())
                starts[times.tobytes()], size = size * bool(len(times)), size + len(tables[-1])
        return np.concatenate(tables), [starts[times.tobytes()] for times in lists]
