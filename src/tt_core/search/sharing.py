"""One search of a large part on several cores.

Each region has a kernel of its own, with the whole timetable in it. Through a stage of cooling, each moves only its
region's meetings, and only into the rooms that it was dealt. Then all load the timetable that is joined from theirs.
Loading leaves out whatever would clash, as when two regions gave a teacher the same time, and the repair places that.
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

STAGE = 1 / 100  # of the budget
LEAST_STAGE = 15  # against the clock, a stage lasts so many times as long as the last join
PAUSE_SECONDS = 0.1  # the threads end so often, so that the caller sees progress and Ctrl-C, and leaves none behind
CALL_SECONDS = 0.002  # of one call to a kernel, against the clock: all wait for the last to return
SPARE_SECONDS = 0.03  # kept at the end, so that the last join is not cut off
SHORTEST_CALL = 200  # moves
REPAIR_CALLS = 20  # for a joined timetable. If they are not enough, the regions do not go together


class Sharing(NamedTuple):
    regions: Regions
    n_regions: int = 1
    threads: int = 1  # the result does not depend on them


class Prices(NamedTuple):
    hard: int  # of breaking a rule while annealing
    exchange: int  # of a unit of the repair's weight


def side_by_side(calls: Iterable[Callable[[], Value]], threads: int) -> list[Value]:
    """The kernels release the GIL."""
    with ThreadPoolExecutor(threads, thread_name_prefix="komawari-region") as pool:
        return [future.result() for future in [pool.submit(call) for call in calls]]


def set_free(kernel: Engine, regions: Regions) -> None:
    """Let it move everything. It goes along the row, which keeps what it works on in the cache."""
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
        self._join_share = 0.0  # of the seconds, what the last join took

    def cool(self, hot: float, cold: float, until: float) -> Iterator[None]:
        """Geometrically, until that share of the budget is spent. The lead is then free, as it must be at first."""
        allowance, began = self._allowance, self._allowance.progress
        until = min(until, 1 - SPARE_SECONDS / allowance.seconds - self._join_share)
        while (now := allowance.progress) < until and self._lead.best.soft:
            n_stages = max(1, round((until - now) / max(STAGE, LEAST_STAGE * self._join_share)))
            end = now + (until - now) / n_stages
            first, last = (hot * (cold / hot) ** ((share - began) / (until - began)) for share in (now, end))
            timetable = Solution(*self._lead.current())
            regions = self._divide(timetable)
            yield
            yield from self._anneal(regions, first, last, end)
            yield from self._join(timetable, regions)
            if n_stages == 1:
                return

    def _divide(self, timetable: Solution) -> Indices:
        """Give each kernel the timetable, a region and rooms. Returns each unit's region."""
        units, regions = self._regions.units, self._regions.cut(len(self._kernels), self._random)
        rooms = self._regions.deal_rooms(timetable, regions, self._random)

        def confine(region: int, kernel: Engine) -> None:
            kernel.load(*timetable)
            if len(own := units[regions[units] == region]):
                cast(RegionEngine, kernel).confine(own, (rooms == region).astype(np.uint8))

        side_by_side((partial(confine, *numbered) for numbered in enumerate(self._kernels)), self._threads)
        return regions

    def _anneal(self, regions: Indices, hot: float, cold: float, until: float) -> Iterator[None]:
        allowance, n_kernels = self._allowance, len(self._kernels)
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
        self._join_share = (perf_counter() - began) / self._allowance.seconds
        for _ in range(REPAIR_CALLS):
            if lead.unplaced or lead.broken:
                lead.repair(CHUNK, self._prices.exchange)
            if not lead.unplaced and not lead.broken:
                return
            yield
        lead.load(*timetables[0])
        self._kernels = [lead]
