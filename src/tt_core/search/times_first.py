"""Finding times before keeping each course to one room.

A meeting that must take its room along, or pay, moves far less freely. That gains nothing while it is hot: once the
times have set, rooms can nearly always be sorted out at no cost to them. So the hot stages run in a *rough* kernel,
which lacks that goal. Who has which room, its seats and every rule still count there.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from math import log
from typing import cast

import numpy as np

from ..engines import AnyPart
from ..engines.common import Engine
from ..engines.grid.compiler import Part
from ..engines.grid.compiler.any_room import with_any_room
from ..engines.grid.kernel import Kernel
from ..engines.grid.kernel.arrays import DIFFERENT_ROOMS
from .allowance import Allowance
from .cooling import cool, cool_population
from .parameters import TunedParameters

SETTING = 0.38  # of the price of one more room: the temperature from which rooms count
PACING = 0.01  # of the budget, spent to learn how many moves it holds
LEAST_MOVES = 10_000  # of the whole run, for each meeting: with fewer, there is no time to sort the rooms out
SORTING = 40  # changes of room that are tried for each meeting
SHOWING = 0.03  # of the budget: so often the best rough timetable gets rooms, in case the run is stopped
# A population that has ample moves gains little from more. The rough kernel then ends under stress.
AMPLE = 300  # moves of the whole run, over the square of the number of units
STRESS_SHARE = 0.4  # of the budget
STRESS_HEAT = 0.24  # of the lowest price of a timeline


@dataclass(frozen=True, slots=True)
class TimesFirst:
    allowance: Allowance
    parameters: TunedParameters
    part: Part  # the rough one
    down_to: float  # its last temperature
    new_kernel: Callable[[AnyPart], Engine]

    def cool(self, hot: float, cold: float, until: float, hard_price: int) -> Generator[None, None, float]:
        """Do the hot part of a cooling, if there is time. Returns the temperature at which the run's kernel goes on."""
        allowance = self.allowance
        if not cold < self.down_to < hot:
            return hot
        yield from cool(allowance, allowance.kernel, hot, hot, allowance.progress + PACING, hard_price)
        if allowance.expected_moves < LEAST_MOVES * self.part.n_meetings:
            return hot
        rough = allowance.rough = cast(Kernel, self.new_kernel(self.part))
        shown = allowance.progress
        for _ in self._search(rough, hot, log(hot / self.down_to) / log(hot / cold), until, hard_price):
            if allowance.progress >= shown + SHOWING:
                shown = allowance.progress
                self._sort_rooms(rough, hard_price)
            yield
        self._sort_rooms(rough, hard_price)
        return self.down_to

    def _search(self, rough: Kernel, hot: float, of_cooling: float, until: float, hard_price: int) -> Iterator[None]:
        allowance, price = self.allowance, _lowest_timeline_price(self.part)
        is_ample = allowance.expected_moves >= AMPLE * len(self.part.arrays.units) ** 2
        stress_share = STRESS_SHARE if price and is_ample else 0.0
        end = allowance.progress + of_cooling * (until - allowance.progress - stress_share)
        yield from cool_population(allowance, rough, hot, self.down_to, end, hard_price)
        rough.load(*rough.best.solution())
        while allowance.progress < end + stress_share and rough.best.soft:
            rough.anneal_under_stress(allowance.chunk(), STRESS_HEAT * price, hard_price)
            yield

    def _sort_rooms(self, rough: Kernel, hard_price: int) -> None:
        """Load the best rough timetable into the run's own kernel, and move its meetings between rooms."""
        kernel, parameters = self.allowance.kernel, self.parameters
        kernel.load(*rough.best.solution())
        kernel.set_moves(0, 1, parameters.chain)
        kernel.anneal(SORTING * self.part.n_meetings, self.down_to, self.down_to / 2, hard_price)
        kernel.set_moves(parameters.displacements, parameters.room_moves, parameters.chain)


def plan_times_first(
    allowance: Allowance, parameters: TunedParameters, part: AnyPart, new_kernel: Callable[[AnyPart], Engine]
) -> TimesFirst | None:
    """None unless the part has such a goal."""
    if not isinstance(part, Part) or not (found := with_any_room(part.arrays)):
        return None
    arrays, price = found
    return TimesFirst(allowance, parameters, replace(part, arrays=arrays), SETTING * price, new_kernel)


def _lowest_timeline_price(part: Part) -> int:
    """0 if no goal is about a timeline."""
    limits = part.arrays.limits
    prices = np.append(part.arrays.tables, limits["price"][limits["measure"] < DIFFERENT_ROOMS])
    return int(min(prices[prices > 0], default=0))
