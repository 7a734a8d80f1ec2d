"""One search of a large part on several cores.

Each region has a kernel of its own, with the whole timetable in it. Through a stage of cooling, each moves only its
region's meetings. Then all load the timetable that is joined from theirs. Loading leaves out whatever would clash, as
when two regions gave a teacher the same time, and the repair places that.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from time import perf_counter
from typing import NamedTuple, TypeVar, cast

import numpy as np

from ..engines.common import Engine, RegionEngine, Solution
from .allowance import CHUNK, Allowance
from .regions import Indices, Regions

Value = TypeVar("Value")

# Short stages keep the regions' views of each other fresh. Against the clock, slow joins make them longer.
STAGE = 1 / 128  # of the budget, at most
STAGE_MOVES = 120  # for each meeting, at most, in all the regions together
LEAST_STAGE = 20  # times as long as the last join took
PAUSE_SECONDS = 0.1  # the threads end so often, so that the caller sees progress and Ctrl-C, and leaves none behind
CALL_SECONDS = 0.002  # of one call to a kernel, against the clock: all wait for the last to return
SHORTEST_CALL = 200  # moves
SCARCE = 0.03  # of the meetings: once a join leaves out more, the regions are taking the same rooms
MOST_WITHOUT_HOME = 2  # regions that are dealt rooms and made anew at each stage: most rooms would be another's
MOST_UPSET = 0.5  # temperatures for each meeting. Joins that cost more keep the timetable from cooling
REPAIR_CALLS = 20  # for a joined timetable. If they are not enough, the regions do not go together


class Sharing(NamedTuple):
    regions: Regions
    n_regions: int = 1
    threads: int = 1  # the result does not depend on them


class Prices(NamedTuple):
    hard: int  # of breaking a rule while annealing
    exchange: int  # of a unit of the repair's weight


def side_by_side(calls: Iterable[Callable[[], Value]], threads: int) -> list[Value]:
    """Run calls in threads, which pays because the kernels release the GIL."""
    with ThreadPoolExecutor(threads, thread_name_prefix="komawari-region") as pool:
        return [future.result() for future in [pool.submit(call) for call in calls]]


def set_free(kernel: Engine, regions: Regions) -> None:
    """Let a kernel move every unit, in the order of the row, which keeps what it works on in the cache."""
    cast(RegionEngine, kernel).confine(regions.units, np.ones(len(regions.kernel_rooms), np.uint8))


@dataclass(slots=True, kw_only=True)
class _Stint:
    """One kernel's way through a stage, which is measured in moves or in seconds."""

    kernel: Engine
    hot: float
    cold: float
    hard_price: int
    moves: float
    seconds: float
    call: int  # moves
    done: float = 0.0

    def advance(self, until: float) -> None:
        kernel = self.kernel
        while self.done < 1 and (began := perf_counter()) < until:
            before, temperature = kernel.moves, self.hot * (self.cold / self.hot) ** self.done
            n_moves = int(min(self.call, 1 + (1 - self.done) * self.moves))
            kernel.anneal(n_moves, temperature, temperature, self.hard_price)
            self.done += max((kernel.moves - before) / self.moves, (perf_counter() - began) / self.seconds)
            if not kernel.best.soft:
                self.done = 1


class SharedSearch:
    """The allowance's kernel leads: it has each joined timetable, and so the best. Its timetable must be complete."""

    def __init__(
        self, allowance: Allowance, sharing: Sharing, new_kernel: Callable[[int], Engine], seed: int, prices: Prices
    ) -> None:
        self._allowance, self._regions, self._threads, self._prices = (
            allowance,
            sharing.regions,
            sharing.threads,
            prices,
        )
        self._random = np.random.default_rng(seed)
        seeds = self._random.integers(1 << 63, size=sharing.n_regions - 1).tolist()
        self._lead = allowance.kernel
        self._kernels = [self._lead, *side_by_side((partial(new_kernel, seed) for seed in seeds), self._threads)]
        self._n_meetings = len(sharing.regions.unit_of)
        self._n_joins = 0
        self._deals_rooms = False  # rooms of their own hem the regions in, so they get them only if rooms are scarce
        self._every_room = np.ones(len(sharing.regions.kernel_rooms), np.uint8)
        self._join_share = 0.0  # of the seconds, what the last join took; 0 without a clock

    @property
    def n_kernels(self) -> int:
        return len(self._kernels)

    def cool(self, hot: float, cold: float, until: float) -> Iterator[None]:
        """Cool geometrically until that share of the budget is spent. The lead is unconfined before and after."""
        allowance, began = self._allowance, self._allowance.progress
        while (now := allowance.progress) < until and self._lead.best.soft:
            stage = min(STAGE, STAGE_MOVES * self._n_meetings / allowance.expected_moves)
            stage = max(stage, LEAST_STAGE * self._join_share)
            n_stages = max(1, round((until - now) / stage))
            end = now + (until - now) / n_stages
            first, last = (hot * (cold / hot) ** ((share - began) / (until - began)) for share in (now, end))
            timetable, cost = Solution(*self._lead.current()), self._lead.soft
            regions = self._divide(timetable)
            yield
            yield from self._anneal(regions, first, last, end)
            expected = cost + sum(kernel.soft - cost for kernel in self._kernels)
            yield from self._join(timetable, regions)
            self._thin_out((self._lead.soft - expected) / last)
            yield  # the allowance learns of the time at each pause, and only then
            if n_stages == 1:
                return

    def _thin_out(self, upset: float) -> None:
        """Go on with fewer kernels if so many do harm. `upset` is what the last join cost, in temperatures."""
        if upset > MOST_UPSET * self._n_meetings:
            del self._kernels[(self.n_kernels + 1) // 2 :]
        if self._deals_rooms and self._regions.stretches > 1:
            del self._kernels[MOST_WITHOUT_HOME:]

    def _divide(self, timetable: Solution) -> Indices:
        """Give each kernel the timetable, a region and rooms. Returns each unit's region."""
        units = self._regions.cut(self.n_kernels, self._n_joins, self._random)
        regions = np.empty(len(self._regions.units), np.intp)
        for region, own in enumerate(units):
            regions[own] = region
        dealt = self._regions.deal_rooms(timetable, regions, self._random) if self._deals_rooms else None

        def confine(region: int, kernel: Engine) -> None:
            if not all(map(np.array_equal, kernel.current(), timetable)):
                kernel.load(*timetable)
            if len(units[region]):  # one large block can take all its courses from a region
                rooms = self._every_room if dealt is None else (dealt == region).astype(np.uint8)
                cast(RegionEngine, kernel).confine(units[region], rooms)

        side_by_side((partial(confine, *numbered) for numbered in enumerate(self._kernels)), self._threads)
        return regions

    def _anneal(self, regions: Indices, hot: float, cold: float, until: float) -> Iterator[None]:
        allowance, n_kernels = self._allowance, self.n_kernels
        share = until - allowance.progress
        if share <= 0:
            return
        pace = allowance.expected_moves / allowance.seconds / n_kernels  # 0 without a clock
        stint = partial(
            _Stint,
            hot=hot,
            cold=cold,
            hard_price=self._prices.hard,
            moves=share * allowance.moves / n_kernels,
            seconds=share * allowance.seconds,
            call=int(min(CHUNK, max(SHORTEST_CALL, pace * CALL_SECONDS))) if pace else CHUNK,
        )
        stints = [stint(kernel=self._kernels[region]) for region in np.flatnonzero(np.bincount(regions))]
        before = sum(kernel.moves for kernel in self._kernels[1:])
        while True:
            left = (until - allowance.progress) * allowance.seconds if pace else PAUSE_SECONDS + 1
            pause = perf_counter() + min(left, PAUSE_SECONDS)
            side_by_side((partial(own.advance, pause) for own in stints if own.done < 1), self._threads)
            if left <= PAUSE_SECONDS or all(own.done >= 1 for own in stints):
                break
            yield
        # Only now, or the budget could end at a pause, whose moment depends on the machine.
        allowance.moves_elsewhere += sum(kernel.moves for kernel in self._kernels[1:]) - before

    def _join(self, before: Solution, regions: Indices) -> Iterator[None]:
        lead, began = self._lead, perf_counter()
        timetables = [Solution(*kernel.current()) for kernel in self._kernels]
        joined = self._regions.join(before, timetables, regions)
        if perfect := [kernel for kernel in self._kernels if not kernel.best.soft]:
            joined = Solution(*perfect[0].best.solution())

        def load(kernel: Engine) -> None:
            set_free(kernel, self._regions)
            kernel.load(*joined)

        side_by_side((partial(load, kernel) for kernel in self._kernels), self._threads)
        self._n_joins += 1
        self._deals_rooms |= lead.unplaced > SCARCE * self._n_meetings
        self._join_share = (perf_counter() - began) / self._allowance.seconds
        if lead.unplaced or lead.broken:
            yield from self._repair(timetables[0])

    def _repair(self, own: Solution) -> Iterator[None]:
        """Repair the joined timetable. If that fails, the lead goes on alone from its own."""
        lead = self._lead
        for _ in range(REPAIR_CALLS):
            lead.repair(CHUNK, self._prices.exchange)
            if not lead.unplaced and not lead.broken:
                lead.load(*lead.current())  # which forgets the repair's weights
                return
            yield
        lead.load(*own)
        self._kernels = [lead]
