"""The measures of a Limit as linear expressions for CP-SAT.

A day is cut into spans at every break, start and end that it may have, so a span is busy whole or not at all. Limits
only cap a measure, so a helper variable needs forcing up and may float above its true value.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from ...model import Limit, Measure, Week
from .clauses import Options, by_day, by_week

Linear = Any  # an integer, or a linear expression of CP-SAT's
_HUGE = 1 << 24  # more than any measure of a day


class WeekShapes:
    """One person's weeks. With `exclusive`, no two of the options are ever taken at once."""

    def __init__(self, model: cp_model.CpModel, week: Week, options: Options, *, exclusive: bool) -> None:
        self._model, self._week, self._options, self._exclusive = model, week, options, exclusive

    def _days(self, options: Options, *, exclusive: bool) -> list[_Day]:
        of_day = by_day(options)
        return [
            _Day(self._model, self._week, day, of_day[day], exclusive=exclusive) for day in range(self._week.n_days)
        ]

    @cached_property
    def _weeks(self) -> list[list[_Day]]:
        return [self._days(options, exclusive=self._exclusive) for options in by_week(self._week, self._options)]

    def excesses(self, limit: Limit) -> list[Linear]:
        weeks = [self._days(self._options, exclusive=False)] if limit.measure is Measure.WEEKDAYS else self._weeks
        return [sum(day.excess(limit) for day in days) for days in weeks]


class _Day:
    def __init__(self, model: cp_model.CpModel, week: Week, day: int, options: Options, *, exclusive: bool) -> None:
        self._model, self._week, self._first_slot, self.options = model, week, week.slot(day, 0), options
        cuts = {0, week.n_periods, *(edge for time, _ in options for edge in (time.start, time.end))}
        cuts.update(index + 1 for index, period in enumerate(week.periods) if period.break_after)
        self.spans = [range(start, end) for start, end in pairwise(sorted(cuts))]
        self.every = range(len(self.spans))
        self.holding = [
            [chosen for time, chosen in options if time.start <= span.start < time.end] for span in self.spans
        ]
        self._either: dict[tuple[int, ...], Linear] = {}
        self._in_runs: dict[int, list[Linear]] = {}
        self.busy: list[Linear] = [model.new_bool_var("") if literals else 0 for literals in self.holding]
        for busy, literals in zip(self.busy, self.holding, strict=True):
            if literals and exclusive:
                model.add(busy == sum(literals))
            elif literals:
                model.add_max_equality(busy, literals)

    def excess(self, limit: Limit) -> Linear:
        value = MODELLED[limit.measure](self, limit)
        if not limit.flat:
            return self.at_least(value - limit.per_day) if limit.per_day else value
        over = self._model.new_bool_var("")
        self._model.add(value <= limit.per_day).only_enforce_if(~over)
        return over

    def at_least(self, value: Linear, most: int = _HUGE) -> Linear:
        return self.above_all([value], most)

    def above_all(self, values: list[Linear], most: int) -> Linear:
        """A variable no lower than any of these, or 0."""
        if all(isinstance(value, int) for value in values):
            return max([0, *values])
        variable = self._model.new_int_var(0, most, "")
        for value in values:
            self._model.add(variable >= value)
        return variable

    def any_of(self, literals: Iterable[Linear]) -> Linear:
        """An expression that is 1 exactly if one of the literals is. A plain integer among them must be 0."""
        variables = [literal for literal in literals if not isinstance(literal, int)]
        if len(variables) < 2:
            return variables[0] if variables else 0
        if (key := tuple(variable.index for variable in variables)) not in self._either:
            self._either[key] = self._model.new_bool_var("")
            self._model.add_max_equality(self._either[key], variables)
        return self._either[key]

    def counted(self, limit: Limit) -> list[tuple[int, int]]:
        """The spans that have periods which a limit counts, each with their number."""
        if limit.slots is None:
            return list(enumerate(map(len, self.spans)))
        sizes = (sum(self._first_slot + period in limit.slots for period in span) for span in self.spans)
        return [(index, n) for index, n in enumerate(sizes) if n]

    @property
    def load(self) -> Linear:
        return sum(len(span) * busy for span, busy in zip(self.spans, self.busy, strict=True))

    def inside(self, index: int) -> Linear:
        """1 if the day's meetings have begun by this span and are not over, else 0."""
        return self.any_of(self.busy[: index + 1]) + self.any_of(self.busy[index:]) - self.any_of(self.busy)

    def in_runs(self, pause: int) -> list[Linear]:
        """For each span, 1 exactly if it is busy or lies in a gap of up to `pause` periods."""
        if pause not in self._in_runs:
            ways = [[busy] for busy in self.busy]
            for before in self.every:
                for after in self.every[before + 2 :]:
                    edges = self.busy[before], self.busy[after]
                    end, start = self.spans[before].stop, self.spans[after].start
                    is_short = start - end <= pause and not self._week.n_breaks(end, start)
                    if is_short and not any(isinstance(edge, int) for edge in edges):
                        self._model.add_min_equality(both := self._model.new_bool_var(""), edges)
                        for between in range(before + 1, after):
                            ways[between].append(both)
            self._in_runs[pause] = list(map(self.any_of, ways))
        return self._in_runs[pause]

    def _follows_break(self, index: int) -> bool:
        return index == 0 or self._week.periods[self.spans[index].start - 1].break_after

    def stretches(self, first: int, pause: int) -> Iterator[tuple[int, int, Linear]]:
        """For each span from `first` on: its index, the periods up to its end, and an expression.

        The expression is 1 if the spans from `first` to that one are in one run, and otherwise less.
        """
        in_runs = self.in_runs(pause)
        for last in self.every[first:]:
            if isinstance(in_runs[last], int) or (last > first and self._follows_break(last)):
                return
            yield last, self.spans[last].stop - self.spans[first].start, sum(in_runs[first : last + 1]) - (last - first)

    def goes_on(self, index: int, pause: int) -> Linear:
        """1 exactly if a run that has this span began before it."""
        return 0 if self._follows_break(index) else self.in_runs(pause)[index - 1]

    def nearer_of(self, n: Linear, size: int) -> Linear:
        """No lower than the distance from `n` down to 0 or up to `size`, whichever is less."""
        units, is_nearer_full = self._model.new_int_var(0, size, ""), self._model.new_bool_var("")
        self._model.add(units >= size - n).only_enforce_if(is_nearer_full)
        self._model.add(units >= n).only_enforce_if(~is_nearer_full)
        return units


def _gaps(day: _Day, limit: Limit) -> Linear:
    in_runs = day.in_runs(limit.pause)
    return sum(n * day.at_least(day.inside(index) - in_runs[index], 1) for index, n in day.counted(limit))


def _late_start(day: _Day, limit: Limit) -> Linear:
    return sum(n * (day.any_of(day.busy) - day.any_of(day.busy[: index + 1])) for index, n in day.counted(limit))


def _runs(day: _Day, limit: Limit) -> Linear:
    """A span has as many periods beyond `size` as the earliest start of its run puts there."""
    beyond: list[dict[int, Linear]] = [{} for _ in day.every]  # of the starts that put as many there, the latest counts
    for first in day.every:
        for last, length, is_run in day.stretches(first, limit.pause):
            if length > limit.size:
                beyond[last][min(length - limit.size, len(day.spans[last]))] = is_run
    bounds = ([n * is_run for n, is_run in own.items()] for own in beyond)
    return sum(map(day.above_all, bounds, map(len, day.spans)))


def _long_runs(day: _Day, limit: Limit) -> Linear:
    """Each is counted at its first span."""
    total: Linear = 0
    for first in day.every:
        long = (is_run for _, length, is_run in day.stretches(first, limit.pause) if length > limit.size)
        total += day.at_least(next(long, 0) - day.goes_on(first, limit.pause), 1)
    return total


def _long_blocks(day: _Day, limit: Limit) -> Linear:
    """As `_long_runs`, but a run counts only if some meeting starts later in it."""
    total: Linear = 0
    for first in day.every:
        bounds = []
        for last, length, is_run in day.stretches(first, limit.pause):
            if length > limit.size:
                within = range(day.spans[first].start + 1, day.spans[last].stop)
                starts_later = day.any_of(chosen for time, chosen in day.options if time.start in within)
                bounds.append(is_run + starts_later - 1 - day.goes_on(first, limit.pause))
        total += day.above_all(bounds, 1)
    return total


def _blocks(day: _Day, limit: Limit) -> Linear:
    in_runs = day.in_runs(limit.pause)
    return sum(day.at_least(in_runs[index] - day.goes_on(index, limit.pause), 1) for index in day.every)


def _isolated(day: _Day, limit: Limit) -> Linear:
    return sum(
        day.at_least(chosen - sum(day.busy[near] for near in (index - 1, index + 1) if near in day.every), 1)
        for index in day.every
        if len(day.spans[index]) == 1
        for chosen in day.holding[index]
    )


def _at_once(units: Callable[[_Day, list[Linear], int], Linear]) -> Callable[[_Day, Limit], Linear]:
    """Make a measure that adds up the `units` of each period, given the meetings that it may hold and the size."""
    return lambda day, limit: sum(n * units(day, day.holding[index], limit.size) for index, n in day.counted(limit))


def _pairs(day: _Day, holding: list[Linear], size: int) -> Linear:
    return sum(day.at_least(sum(holding) - earlier, len(holding)) for earlier in range(1, len(holding)))


def _is_busy(day: _Day, limit: Limit) -> Linear:
    return day.any_of(day.busy[index] for index, _ in day.counted(limit))


# A measure that is not here still holds: the scorer refuses the solutions that break it, one by one.
MODELLED: dict[Measure, Callable[[_Day, Limit], Linear]] = {
    Measure.LOAD: lambda day, limit: sum(n * day.busy[index] for index, n in day.counted(limit)),
    Measure.LENGTHS: lambda day, limit: sum(time.length * chosen for time, chosen in day.options),
    Measure.MEETINGS: lambda day, limit: sum(chosen for _, chosen in day.options),
    Measure.DAYS: _is_busy,
    Measure.WEEKDAYS: _is_busy,
    Measure.FREE_DAYS: lambda day, limit: 1 - day.any_of(day.busy),
    Measure.GAPS: _gaps,
    Measure.SPAN: lambda day, limit: sum(len(day.spans[index]) * day.inside(index) for index in day.every),
    Measure.LATE_START: _late_start,
    Measure.SHORTFALL: lambda day, limit: day.at_least(limit.size * day.any_of(day.busy) - day.load, limit.size),
    Measure.DAILY_SHORTFALL: lambda day, limit: day.at_least(limit.size - day.load) if day.counted(limit) else 0,
    Measure.RUNS: _runs,
    Measure.LONG_RUNS: _long_runs,
    Measure.LONG_BLOCKS: _long_blocks,
    Measure.BLOCKS: _blocks,
    Measure.ISOLATED: _isolated,
    Measure.SURPLUS: _at_once(lambda day, holding, size: day.at_least(sum(holding) - size, len(holding))),
    Measure.DEFICIT: _at_once(lambda day, holding, size: day.at_least(size - sum(holding), size)),
    Measure.PART_FILLED: _at_once(lambda day, holding, size: day.nearer_of(sum(holding), size)),
    Measure.OVERLAPS: _at_once(_pairs),
}
