"""Finding times before keeping each course to one room.

A meeting that must take its room along, or pay, moves far less freely. That gains nothing while it is hot: once the
times have set, rooms can nearly always be sorted out at no cost to them. So the hot stages run in a *rough* kernel,
which lacks that goal. Who has which room, its seats and every rule still count there.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..engines import AnyPart
from ..engines.common import Engine, Solution
from ..engines.grid.compiler import Part
from ..engines.grid.compiler.any_room import with_any_room
from .allowance import Allowance
from .parameters import TunedParameters

SETTING = 0.42  # of the price of one more room: the temperature from which rooms count
LEAST_MOVES = 10_000  # of the whole run, for each meeting: with fewer, there is no time to sort the rooms out
SORTING = 40  # changes of room that are tried for each meeting


@dataclass(frozen=True, slots=True)
class TimesFirst:
    allowance: Allowance
    parameters: TunedParameters
    part: Part  # the rough one
    down_to: float  # its last temperature
    new_kernel: Callable[[AnyPart], Engine]

    def begin(self) -> Engine:
        """The kernel for the hot stages: a rough one, if the run's pace leaves time for the rooms afterwards."""
        if self.allowance.expected_moves < LEAST_MOVES * self.part.n_meetings:
            return self.allowance.kernel
        self.allowance.rough = self.new_kernel(self.part)
        return self.allowance.rough

    def sort_rooms(self, solution: Solution, hard_price: int) -> Solution:
        """Load a rough timetable into the run's own kernel, and move its meetings between rooms."""
        kernel, parameters = self.allowance.kernel, self.parameters
        kernel.load(*solution)
        kernel.set_moves(0, 1, parameters.chain)
        kernel.anneal(SORTING * self.part.n_meetings, self.down_to, self.down_to / 2, hard_price)
        kernel.set_moves(parameters.displacements, parameters.room_moves, parameters.chain)
        return Solution(*kernel.current())


def plan_times_first(
    allowance: Allowance,
    parameters: TunedParameters,
    part: AnyPart,
    hot: float,
    cold: float,
    new_kernel: Callable[[AnyPart], Engine],
) -> TimesFirst | None:
    """None unless the part has such a goal, and that sets between the two temperatures."""
    if not isinstance(part, Part) or not (found := with_any_room(part.arrays)):
        return None
    arrays, price = found
    if not cold < SETTING * price < hot:
        return None
    return TimesFirst(allowance, parameters, replace(part, arrays=arrays), SETTING * price, new_kernel)
