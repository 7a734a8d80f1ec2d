"""A limit in clock time, for CP-SAT. A date's meetings are the time options on it, each with its literal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from ortools.sat.python import cp_model

from ...model import Limit, Measure, TimeOption, Week
from .encoding import Literal
from .measures import Linear

Chosen = Sequence[tuple[TimeOption, Literal]]


def by_week(week: Week, options: Chosen) -> Iterator[Chosen]:
    """The options in each kind of week."""
    sets = list({time.weeks for time, _ in options})
    kinds = {tuple(not each or number in each for each in sets): number for number in range(week.n_weeks)}
    for number in sorted(kinds.values()):
        yield [each for each in options if not each[0].weeks or number in each[0].weeks]


def by_day(options: Chosen) -> Iterable[Chosen]:
    found = defaultdict(list)
    for each in options:
        for day in each[0].days:
            found[day].append(each)
    return found.values()


def add_limit(model: cp_model.CpModel, week: Week, limit: Limit, options: Chosen) -> None:
    for of_week in [options] if limit.measure is Measure.WEEKDAYS else by_week(week, options):
        excess = []
        for of_day in by_day(of_week):
            value = _Date(model, of_day, limit.pause).measure(limit)
            excess.append(over := model.new_int_var(0, min(1, limit.per_week) if limit.flat else limit.per_week, ""))
            model.add(value <= limit.per_day + over * (week.n_periods * len(of_day) if limit.flat else 1))
        model.add(sum(excess) <= limit.per_week)


class _Date:
    def __init__(self, model: cp_model.CpModel, options: Chosen, pause: int) -> None:
        self._model, self._options, self._pause = model, options, pause
        self._starts = sorted({time.start for time, _ in options})
        self._ends = sorted({time.end for time, _ in options})

    def measure(self, limit: Limit) -> Linear:
        """It may be overstated, never understated."""
        match limit.measure:
            case Measure.MEETINGS:
                return sum(chosen for _, chosen in self._options)
            case Measure.LENGTHS:
                return sum(time.length * chosen for time, chosen in self._options)
            case Measure.DAYS | Measure.WEEKDAYS:
                return self._any(chosen for _, chosen in self._options)
            case Measure.LOAD:
                return sum(
                    (b - a) * self._any(chosen for time, chosen in self._options if time.start <= a < time.end)
                    for a, b in pairwise(sorted({*self._starts, *self._ends}))
                )
            case Measure.SPAN:
                return self._span()
            case Measure.BLOCKS:
                return sum(self._firsts().values())
            case Measure.GAPS:
                ends, starts = (sum(at * each for at, each in own.items()) for own in (self._lasts(), self._firsts()))
                return self._span() - (ends - starts)
            case Measure.RUNS:
                return sum((length - limit.size) * run for length, run in self._long_runs(limit.size, staggered=False))
            case Measure.LONG_BLOCKS:
                return sum(run for _, run in self._long_runs(limit.size, staggered=True))
        raise ValueError(f"clock time has no measure {limit.measure}")

    def _any(self, literals: Iterable[Literal]) -> Literal:
        found = self._model.new_bool_var("")
        self._model.add_max_equality(found, [0, *literals])
        return found

    def _unless(self, these: Iterable[Literal], those: Iterable[Literal]) -> Literal:
        """True exactly if one of these is and none of those."""
        found = self._model.new_bool_var("")
        self._model.add_max_equality(found, [0, self._any(these) - self._any(those)])
        return found

    def _firsts(self) -> dict[int, Literal]:
        """By tick, whether a run starts there."""
        return {
            at: self._unless(
                (chosen for time, chosen in self._options if time.start == at),
                (chosen for time, chosen in self._options if time.start < at <= time.end + self._pause),
            )
            for at in self._starts
        }

    def _lasts(self) -> dict[int, Literal]:
        return {
            at: self._unless(
                (chosen for time, chosen in self._options if time.end == at),
                (chosen for time, chosen in self._options if time.start - self._pause <= at < time.end),
            )
            for at in self._ends
        }

    def _span(self) -> Linear:
        first, last = (self._model.new_int_var(self._starts[0], self._ends[-1], "") for _ in range(2))
        self._model.add(first <= last)
        for time, chosen in self._options:
            self._model.add(first <= time.start).only_enforce_if(chosen)
            self._model.add(last >= time.end).only_enforce_if(chosen)
        return last - first

    def _long_runs(self, size: int, *, staggered: bool) -> Iterator[tuple[int, Literal]]:
        """Each run of over `size` that there could be. With `staggered`, only if some meeting starts within it."""
        firsts, lasts = self._firsts(), self._lasts()
        for start, first in firsts.items():
            for end in (each for each in lasts if each - start > size):
                not_so = [~first, ~lasts[end], *(firsts[at] for at in firsts if start < at < end)]
                if staggered:
                    not_so.append(~self._any(chosen for time, chosen in self._options if start < time.start < end))
                run = self._model.new_bool_var("")
                self._model.add_bool_or([*not_so, run])
                yield end - start, run
