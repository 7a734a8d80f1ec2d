"""The cheapest week for one person's meetings, by iterative deepening. A set of slots is the bits of an integer.

Each round looks for a week that costs no more than a bound, and if there is none, raises the bound to the least that it
had to give up. So the bound is never above the optimum, and can stand in for it when the steps run out.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from math import inf
from operator import or_
from typing import NamedTuple

from .constraints import Measure

MOST_STEPS = 300  # options that may be tried. They are counted and not timed, so that a floor is always the same
EVERY_SLOT = -1
MOST_TASKS = 12  # with more tasks the steps would run out, so only the first bound is taken
# People's weeks are much alike, and an edit to a problem leaves most as they were. So answers are kept, by value.
_MOST_WEEKS, _MOST_DIARIES, _MOST_OF_A_DIARY = 1 << 14, 1 << 7, 1 << 11


class Grid(NamedTuple):
    n_days: int
    n_periods: int
    breaks: int  # a bit for each period that a break follows


Option = tuple[int, int]  # a cost, and slots


class _Rest(NamedTuple):
    """What some tasks of one diary need, whichever options they take."""

    periods: int
    slots: int  # the slots that any of the tasks can take up
    free_slots: int  # the slots that any of the tasks can take up at no cost
    price: int  # the least that a period outside `free_slots` costs


_NOTHING = _Rest(0, 0, 0, 0)


class Menu:
    """A task's options, the cheapest first. `menu_of` shares equal ones, since an identity is quicker to hash."""

    def __init__(self, options: tuple[Option, ...]) -> None:
        self.options = options
        free = reduce(or_, [slots for cost, slots in options if not cost], 0)
        prices = [cost // beyond for cost, slots in options if cost and (beyond := (slots & ~free).bit_count())]
        masks = [slots for _, slots in options]
        self.need = _Rest(min(map(int.bit_count, masks)), reduce(or_, masks), free, min(prices, default=0))


menu_of = lru_cache(_MOST_WEEKS)(Menu)


class Task(NamedTuple):
    """A meeting, or those of a course that move together."""

    menu: Menu
    diaries: tuple[int, ...]  # within one, no two tasks overlap


class DayLimit(NamedTuple):
    """A Limit on one diary."""

    price: int  # 0 for a rule
    measure: Measure
    counted: int
    per_day: int
    per_week: int
    size: int
    pause: int
    flat: bool

    @property
    def counts_days(self) -> bool:
        return self.measure is Measure.DAYS and self.counted == EVERY_SLOT and not self.per_day


Limits = tuple[DayLimit, ...]  # those of one diary


@lru_cache(_MOST_OF_A_DIARY)
def _runs(breaks: int, busy: int, pause: int) -> list[range]:
    """The runs of one day's busy periods, each with any pauses within it."""
    runs: list[range] = []
    for period in (period for period in range(busy.bit_length()) if busy >> period & 1):
        if runs and period - runs[-1].stop <= pause and not breaks & (1 << period) - (1 << runs[-1][-1]):
            runs[-1] = range(runs[-1].start, period + 1)
        else:
            runs.append(range(period, period + 1))
    return runs


def _idle(breaks: int, busy: int, limit: DayLimit) -> int:
    """The periods between the day's runs."""
    inside = (1 << busy.bit_length()) - (busy & -busy)
    return inside & ~sum([(1 << run.stop) - (1 << run.start) for run in _runs(breaks, busy, limit.pause)])


# Each measure, from a day's breaks, busy periods and counted periods. One more meeting can lower only GAPS.
DAY_MEASURES: dict[Measure, Callable[[int, int, int, DayLimit], int]] = {
    Measure.LOAD: lambda breaks, busy, counted, limit: (busy & counted).bit_count(),
    Measure.DAYS: lambda breaks, busy, counted, limit: bool(busy & counted),
    Measure.GAPS: lambda breaks, busy, counted, limit: (_idle(breaks, busy, limit) & counted).bit_count(),
    Measure.RUNS: lambda breaks, busy, counted, limit: sum(
        [max(0, len(run) - limit.size) for run in _runs(breaks, busy, limit.pause)]
    ),
}


class _Diary:
    """What the limits on one diary cost while it is being filled."""

    def __init__(self, grid: Grid, limits: Limits) -> None:
        self._breaks, self._limits = grid.breaks, limits
        self._whole_day = (1 << grid.n_periods) - 1
        self._firsts = range(0, grid.n_days * grid.n_periods, grid.n_periods)
        self._counted = [tuple([own.counted >> first & self._whole_day for own in limits]) for first in self._firsts]
        self._most_a_day = grid.n_periods
        for limit in limits:
            if limit.measure is Measure.LOAD and limit.counted == EVERY_SLOT and not limit.price and not limit.per_week:
                self._most_a_day = min(self._most_a_day, limit.per_day)
        self.new_day = lru_cache(_MOST_OF_A_DIARY)(self._new_day)
        self.at_least = lru_cache(_MOST_OF_A_DIARY)(self._at_least)
        self._units_of_day = lru_cache(_MOST_OF_A_DIARY)(self._count_day)

    def _new_day(self, busy: int) -> tuple[int, float]:
        """The slots of the days that are not in use, and what the limits on days cost if a task takes one."""
        unused = [day for first in self._firsts if not busy & (day := self._whole_day << first)]
        n_days = len(self._firsts) - len(unused) + 1
        over = [limit for limit in self._limits if n_days > limit.per_week and limit.counts_days]
        return sum(unused), sum([(n_days - limit.per_week) * (limit.price or inf) for limit in over])

    def _at_least(self, busy: int, n_to_come: int, reachable: int) -> float:
        """A lower bound on the cost, with `n_to_come` periods still to go into `reachable`. With none, it is exact."""
        total = 0
        for index, units in enumerate(self._units(busy, 0)):
            limit = self._limits[index]
            units -= limit.per_week
            if n_to_come and limit.measure is Measure.GAPS:
                if units <= 0 or limit.pause:  # with a pause, a meeting ends the idleness beside it too
                    continue
                units = max(units - n_to_come, self._units(busy, reachable)[index] - limit.per_week)
            elif n_to_come and limit.counts_days:
                units += self._more_days(busy, n_to_come, reachable)
            if units > 0:
                if not limit.price:
                    return inf
                total += units * limit.price
        return total

    def _units(self, busy: int, uncounted: int) -> list[int]:
        """The units of each limit, before its allowance for the week is taken off."""
        whole_day, days = self._whole_day, [(0,) * len(self._limits)]
        for first, counted in zip(self._firsts, self._counted, strict=True):
            if day := busy >> first & whole_day:
                days.append(self._units_of_day(day, counted, uncounted >> first & whole_day))
        return list(map(sum, zip(*days, strict=True)))

    def _count_day(self, busy: int, counted: tuple[int, ...], uncounted: int) -> tuple[int, ...]:
        units = []
        for limit, own in zip(self._limits, counted, strict=True):
            over = max(0, DAY_MEASURES[limit.measure](self._breaks, busy, own & ~uncounted, limit) - limit.per_day)
            units.append(min(over, 1) if limit.flat else over)
        return tuple(units)

    def _more_days(self, busy: int, short: int, reachable: int) -> int:
        """The fewest days, beyond those in use, that have space for so many periods."""
        spaces = []
        for first in self._firsts:
            day = busy >> first & self._whole_day
            space = min((reachable >> first & self._whole_day & ~day).bit_count(), self._most_a_day - day.bit_count())
            if day:
                short -= space
            else:
                spaces.append(space)
        n_days = 0
        for space in sorted(spaces, reverse=True):
            if short <= 0:
                break
            short, n_days = short - space, n_days + 1
        return n_days


_diary_of = lru_cache(_MOST_DIARIES)(_Diary)


@lru_cache(_MOST_WEEKS)
def cheapest_week(grid: Grid, tasks: tuple[Task, ...], diaries: tuple[Limits, ...]) -> tuple[int, list[int]]:
    """A cost that no week is below, and the slots of each task if a week was found that costs just that."""
    keys = [(len(task.menu.options), task.menu.options, task.diaries) for task in tasks]
    order = sorted(range(len(tasks)), key=keys.__getitem__)
    search = _Search([tasks[index] for index in order], [_diary_of(grid, limits) for limits in diaries])
    cost = search.least_cost()
    return cost, [slots for _, slots in sorted(zip(order, search.found, strict=False))]


class _Search:
    def __init__(self, tasks: Sequence[Task], diaries: Sequence[_Diary]) -> None:
        self._tasks, self._diaries = [(task.menu.options, task.diaries) for task in tasks], diaries
        # For the tasks from each index on: what they need of each diary, and their cheapest options together.
        self._rests, self._cheapest = [[_NOTHING] * len(diaries)], [0]
        for menu, within in reversed(tasks):
            rests = enumerate(self._rests[-1])
            self._rests.append([_both(rest, menu.need) if diary in within else rest for diary, rest in rests])
            self._cheapest.append(self._cheapest[-1] + menu.options[0][0])
        self._rests.reverse()
        self._cheapest.reverse()
        self.found: list[int] = []  # the slots of each task, in the cheapest week
        self._path = [0] * len(tasks)
        self._steps = MOST_STEPS if len(tasks) <= MOST_TASKS else 0

    def least_cost(self) -> int:
        """The highest bound that was proved. If no week exists, every bound is true, so any may be returned."""
        empty = [0] * len(self._diaries)
        proved, bound = 0, self._at_least(0, empty)
        while bound < inf:
            proved = int(bound)
            if (bound := self._search(0, 0, empty, 0, proved)) <= proved:
                break
        return proved

    def _search(self, index: int, first: int, busy: list[int], spent: int, bound: int) -> float:
        """At most `bound` if a week within it is found or the steps run out. Otherwise, the least that one can cost."""
        if index == len(self._tasks):
            self.found = self._path
            return bound
        options, within = task = self._tasks[index]
        is_twin_next = task in self._tasks[index + 1 : index + 2]  # twins take their options in order
        taken = reduce(or_, map(busy.__getitem__, within), 0)
        new_days, day_price = self._diaries[within[0]].new_day(taken) if len(within) == 1 else (0, 0)
        least, of_others = inf, spent + self._cheapest[index + 1]
        for number, (cost, slots) in enumerate(options[first:], first):
            if (on_times := of_others + cost) > bound:
                return min(least, on_times)
            if slots & taken:
                continue
            # Most options fail by the price of a new day, which is quicker to see.
            if not slots & new_days or (total := on_times + day_price) <= bound:
                if (steps := self._steps) <= 0:
                    return bound
                self._steps, self._path[index], after = steps - 1, slots, busy.copy()
                for diary in within:
                    after[diary] |= slots
                if (total := spent + cost + self._at_least(index + 1, after)) <= bound:
                    total = self._search(index + 1, number if is_twin_next else 0, after, spent + cost, bound)
                if total <= bound:
                    return total
            if total < least:
                least = total
        return least

    def _at_least(self, index: int, busy: list[int]) -> float:
        """What the limits cost, and the times of the tasks from `index` on. Exact once there are none left."""
        on_times = self._cheapest[index]
        on_limits: float = 0
        for diary, (periods, slots, free_slots, price) in enumerate(self._rests[index]):
            if price:
                on_times = max(on_times, (periods - (free_slots & ~busy[diary]).bit_count()) * price)
            on_limits += self._diaries[diary].at_least(busy[diary], periods, slots)
        return on_times + on_limits


def _both(a: _Rest, b: _Rest) -> _Rest:
    """What two sets of tasks need together. A set whose slots are all free does not affect the price."""
    prices = [rest.price for rest in (a, b) if rest.slots != rest.free_slots]
    return _Rest(a.periods + b.periods, a.slots | b.slots, a.free_slots | b.free_slots, min(prices, default=0))
