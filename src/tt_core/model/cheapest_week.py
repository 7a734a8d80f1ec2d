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


# What some tasks of one diary need, whichever options they take: their periods; the slots that any of them can take up;
# those that any can take up at no cost; and the least that a period outside of those costs.
_Need = tuple[int, int, int, int]
_NOTHING: _Need = (0, 0, 0, 0)


class Menu:
    """A task's options, the cheapest first. `menu_of` shares equal ones, since an identity is quicker to hash."""

    def __init__(self, options: tuple[Option, ...]) -> None:
        self.options = options
        costs, masks = zip(*options, strict=True)
        every = free = reduce(or_, masks)
        price = 0
        if costs[-1]:
            free = reduce(or_, masks[: costs.count(0)], 0)
            dear = [cost // beyond for cost, slots in options if (beyond := (slots & ~free).bit_count())]
            price = min(dear, default=0)
        self.need: _Need = (min(map(int.bit_count, masks)), every, free, price)


menu_of = lru_cache(_MOST_WEEKS)(Menu)


# A meeting, or those of a course that move together, and the numbers of its diaries. In one, no two tasks overlap.
Task = tuple[Menu, tuple[int, ...]]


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


# The measures that one more meeting cannot lower, from a day's breaks, busy periods and counted periods.
_GROWING: dict[Measure, Callable[[int, int, int, DayLimit], int]] = {
    Measure.LOAD: lambda breaks, busy, counted, limit: (busy & counted).bit_count(),
    Measure.DAYS: lambda breaks, busy, counted, limit: bool(busy & counted),
    Measure.RUNS: lambda breaks, busy, counted, limit: sum(
        [max(0, len(run) - limit.size) for run in _runs(breaks, busy, limit.pause)]
    ),
}
DAY_MEASURES = (Measure.LOAD, Measure.DAYS, Measure.GAPS, Measure.RUNS)


# A limit on gaps that is exceeded: by how many units, and the idle slots that it counts on each day in use.
_Gaps = tuple[DayLimit, int, Sequence[int]]
# What is known of a diary from its busy slots: the slots of its days in use, and their number; the cost of the limits
# on neither days nor gaps; and the gaps.
_Filled = tuple[int, int, float, list[_Gaps]]


class _Diary:
    """What the limits on one diary cost while it is being filled."""

    def __init__(self, grid: Grid, limits: Limits) -> None:
        self._grid, self._limits = grid, [limit for limit in limits if not limit.counts_days]
        self._days = [(1 << grid.n_periods) - 1 << day * grid.n_periods for day in range(grid.n_days)]
        # What the limits on days cost, by the number of days in use.
        self.days_cost = [
            sum([_cost(limit, n_days - limit.per_week) for limit in limits if limit.counts_days])
            for n_days in range(grid.n_days + 2)
        ]
        self._most_a_day = grid.n_periods
        for limit in limits:
            if limit.measure is Measure.LOAD and limit.counted == EVERY_SLOT and not limit.price and not limit.per_week:
                self._most_a_day = min(self._most_a_day, limit.per_day)
        self._is_capped = self._most_a_day < grid.n_periods
        self.filled = lru_cache(_MOST_OF_A_DIARY)(self._filled)
        self._on_day = lru_cache(_MOST_OF_A_DIARY)(self._count_day)

    def _filled(self, busy: int) -> _Filled:
        in_use = [day for day in self._days if busy & day]
        lasting: float = 0
        gaps: list[_Gaps] = []
        counts = [self._on_day(busy & day) for day in in_use]
        for limit, by_day in zip(self._limits, zip(*counts, strict=True), strict=False):
            if any(by_day):
                if limit.measure is not Measure.GAPS:
                    lasting += _cost(limit, sum(by_day) - limit.per_week)
                elif (over := _idle_units(limit, by_day, EVERY_SLOT)) > 0:
                    gaps.append((limit, over, by_day))
        return sum(in_use), len(in_use), lasting, gaps

    def _count_day(self, busy: int) -> list[int]:
        """From one day's busy slots, the units of each limit or, for one on gaps, the idle slots that it counts."""
        _, n_periods, breaks = self._grid
        first = (busy.bit_length() - 1) // n_periods * n_periods
        found = []
        for limit in self._limits:
            counted = limit.counted >> first
            if limit.measure is Measure.GAPS:
                found.append((_idle(breaks, busy >> first, limit) & counted) << first)
            else:
                found.append(_over(limit, _GROWING[limit.measure](breaks, busy >> first, counted, limit)))
        return found

    def at_least(self, busy: int, n_to_come: int, reachable: int) -> float:
        """A lower bound on the cost, with `n_to_come` periods still to go into `reachable`. With none, it is exact."""
        in_use, n_days, total, gaps = self.filled(busy)
        if not n_to_come:
            for limit, units, _ in gaps:
                total += units * (limit.price or inf)
            return total + self.days_cost[n_days]
        for limit, units, idle in gaps:
            if not limit.pause:  # with a pause, a meeting ends the idleness beside it too
                total += _cost(limit, max(units - n_to_come, _idle_units(limit, idle, ~reachable)))
        if self._is_capped or (reachable & in_use & ~busy).bit_count() < n_to_come:
            n_days += self._more_days(busy, n_to_come, reachable)
        return total + self.days_cost[n_days]

    def _more_days(self, busy: int, short: int, reachable: int) -> int:
        """The fewest days, beyond those in use, that have space for so many periods."""
        spaces, vacant = [], reachable & ~busy
        for day in self._days:
            space = (vacant & day).bit_count()
            if self._is_capped:
                space = min(space, self._most_a_day - (busy & day).bit_count())
            if busy & day:
                short -= space
            else:
                spaces.append(space)
        spaces.sort()
        n_days = 0
        while short > 0 and spaces:
            short, n_days = short - spaces.pop(), n_days + 1
        return n_days


def _over(limit: DayLimit, measured: int) -> int:
    """The units of one day."""
    return 0 if measured <= limit.per_day else 1 if limit.flat else measured - limit.per_day


def _idle_units(limit: DayLimit, idle: Sequence[int], counted: int) -> int:
    """The units of a limit on gaps beyond its allowance for the week, from each day's idle slots."""
    units = -limit.per_week
    for slots in idle:
        units += _over(limit, (slots & counted).bit_count())
    return units


def _cost(limit: DayLimit, units: int) -> float:
    return units * (limit.price or inf) if units > 0 else 0


_diary_of = lru_cache(_MOST_DIARIES)(_Diary)


@lru_cache(_MOST_WEEKS)
def cheapest_week(grid: Grid, tasks: tuple[Task, ...], diaries: tuple[Limits, ...]) -> tuple[int, list[int]]:
    """A cost that no week is below, and the slots of each task if a week was found that costs just that."""
    keys = [(len(menu.options), menu.options, within) for menu, within in tasks]
    order = sorted(range(len(tasks)), key=keys.__getitem__)
    search = _Search([tasks[index] for index in order], [_diary_of(grid, limits) for limits in diaries])
    cost = search.least_cost()
    return cost, [slots for _, slots in sorted(zip(order, search.found, strict=False))]


class _Search:
    def __init__(self, tasks: Sequence[Task], diaries: Sequence[_Diary]) -> None:
        self._tasks, self._diaries = [(menu.options, within) for menu, within in tasks], diaries
        # For the tasks from each index on: what they need of each diary, and their cheapest options together.
        rests, cheapest = [_NOTHING] * len(diaries), 0
        self._rests, self._cheapest = [rests], [cheapest]
        for menu, within in reversed(tasks):
            rests, cheapest = rests.copy(), cheapest + menu.options[0][0]
            for diary in within:
                rests[diary] = _both(rests[diary], menu.need)
            self._rests.append(rests)
            self._cheapest.append(cheapest)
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
        if len(within) == 1:
            only, taken = self._diaries[within[0]], busy[within[0]]
            in_use, n_days, _, _ = only.filled(taken)
            new_days, day_price = ~in_use, only.days_cost[n_days + 1]
        else:
            taken, new_days, day_price = reduce(or_, map(busy.__getitem__, within), 0), 0, 0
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


def _both(a: _Need, b: _Need) -> _Need:
    """What two sets of tasks need together. A set whose slots are all free does not affect the price."""
    (a_periods, a_slots, a_free, a_price), (b_periods, b_slots, b_free, b_price) = a, b
    if a_slots == a_free:
        price = 0 if b_slots == b_free else b_price
    else:
        price = a_price if b_slots == b_free else min(a_price, b_price)
    return a_periods + b_periods, a_slots | b_slots, a_free | b_free, price
