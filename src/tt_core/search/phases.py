"""What each method asks of the kernel, from start to finish. Each `yield` follows a few milliseconds of search."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import cast

import numpy as np
from numpy.typing import NDArray

from ..engines import AnyPart
from ..engines.common import Engine, Solution
from ..engines.grid.kernel import Kernel
from ..model.problem import MILLION
from .allowance import CHUNK, Allowance
from .cooling import cool, cool_population
from .parameters import PaperParameters, TunedParameters
from .sharing import Prices, SharedSearch, Sharing, set_free
from .times_first import TimesFirst, plan_times_first

REPAIR_SHARE = 0.9  # of the budget. If that fails, half the rest goes to leaving out fewer, and half to the goals
UNPLACED_HOT, UNPLACED_COLD = 0.5, 0.12  # in meetings left out
SAMPLE = 4_000  # proposals that the temperatures are derived from
HOT = 0.33  # of the mean rise, with each weighted by its size: a few very dear ones would otherwise never thaw
COLD = 0.15  # of the smallest rise that matters: about one in 800 is then accepted
NEGLIGIBLE_RISES = 50  # the smallest one in so many does not matter
COLDEST = 0.01  # in the kernel's units: no rise at all is accepted
QUENCH = 0.03  # of a round, spent going ten times colder still, for the finest costs
# From an earlier timetable, the first temperature of each round, in units of the top price, which is that of a move.
# A gentle round undoes needless moves; only a hot one finds another way round.
ROUNDS = (0.2, 0.5, 1.5)


def paper_phases(allowance: Allowance, parameters: PaperParameters, first: bool) -> Iterator[None]:
    kernel = cast(Kernel, allowance.kernel)  # the paper's method is refused in clock time
    weights = (parameters.w1, parameters.w2, parameters.w3, parameters.w4)
    kernel.start_paper(parameters.t0, parameters.gamma, parameters.proposals, weights)
    while kernel.best.unplaced or kernel.best.broken or kernel.best.soft:
        kernel.anneal_paper(allowance.chunk(CHUNK // 10), first)
        yield


def tuned_phases(
    allowance: Allowance,
    parameters: TunedParameters,
    part: AnyPart,
    start: Solution | None,
    sharing: Sharing | None,
    seed: int,
) -> Iterator[None]:
    kernel = allowance.kernel
    if not part.meetings:
        return
    # The caps keep weights times prices within 64 bits.
    top, hard_price = min(part.top_price, 1 << 32), min(part.top_price << 12, 1 << 52)
    # From scratch, goals only break ties. From an earlier timetable, a move weighs nearly as much as an ejection.
    careful = max(1, top // 100)
    if start is not None:
        kernel.load(*start)
    while (kernel.unplaced or kernel.broken) and allowance.progress < REPAIR_SHARE:
        kernel.repair(allowance.chunk(), top if start is None else careful)
        yield

    if kernel.best.unplaced:
        yield from _reduce_unplaced(allowance, hard_price)
    kernel.load(*kernel.best.solution())
    timetable, n_sampled = kernel.current(), allowance.chunk(SAMPLE)

    def sampled(own: Engine) -> NDArray[np.int64]:
        own.set_moves(parameters.displacements, parameters.room_moves, parameters.chain)
        return own.sample_rises(n_sampled, hard_price)

    def another_kernel(seed: int, of: AnyPart = part) -> Engine:
        other = of.kernel(seed)
        other.load(*timetable)
        sampled(other)  # a kernel also learns from that how far a move may stray
        if sharing:
            set_free(other, sharing.regions)
        return other

    rounds, cold = _temperatures(sampled(kernel), parameters, part, from_earlier=start is not None)
    is_complete = not kernel.unplaced and not kernel.broken
    shared = times_first = None
    if sharing:
        set_free(kernel, sharing.regions)
        if sharing.n_regions > 1 and is_complete:
            shared = SharedSearch(allowance, sharing, another_kernel, seed, Prices(hard_price, careful))
            yield
    if is_complete and start is None and not shared:
        times_first = plan_times_first(allowance, parameters, part, partial(another_kernel, seed))
    for index, hot in enumerate(rounds):
        share = (1 - allowance.progress) / (len(rounds) - index)
        yield from _cool_round(allowance, shared, times_first, max(hot, cold), cold, share, hard_price)


def _cool_round(
    allowance: Allowance,
    shared: SharedSearch | None,
    times_first: TimesFirst | None,
    hot: float,
    cold: float,
    share: float,
    hard_price: int,
) -> Iterator[None]:
    """For that share of the budget. It ends at the best timetable so far."""
    kernel, end = allowance.kernel, min(1.0, allowance.progress + share)
    if shared:
        yield from shared.cool(hot, cold, end - share * QUENCH)  # the quench also mends what the last join upset
    else:
        if times_first:
            hot = yield from times_first.cool(hot, cold, end - share * QUENCH, hard_price)
        yield from cool_population(allowance, kernel, hot, cold, end - share * QUENCH, hard_price)
    kernel.load(*kernel.best.solution())
    yield from cool(allowance, kernel, cold, cold / 10, end, hard_price)
    kernel.load(*kernel.best.solution())


def _reduce_unplaced(allowance: Allowance, hard_price: int) -> Iterator[None]:
    """Anneal on the number of meetings left out, for half of the budget that remains."""
    kernel, began = allowance.kernel, allowance.progress
    kernel.load(*kernel.best.solution())
    while kernel.unplaced and (now := allowance.progress) < (1 + began) / 2:
        temperature = UNPLACED_HOT + (UNPLACED_COLD - UNPLACED_HOT) * 2 * (now - began) / (1 - began)
        kernel.reduce_unplaced(allowance.chunk(CHUNK // 10), temperature, hard_price)
        yield


def _temperatures(
    rises: NDArray[np.int64], parameters: TunedParameters, part: AnyPart, *, from_earlier: bool
) -> tuple[list[float], float]:
    """The first of each round, and the last of them all, from a sample of uphill moves."""
    rises = np.sort(rises) if len(rises) else np.array([part.top_price])
    unit = MILLION / part.scale
    smallest = min(int(rises[len(rises) // NEGLIGIBLE_RISES]), part.fine_price)
    cold = max(COLDEST, parameters.t_end * unit or COLD * smallest)
    if parameters.t_start:
        return [parameters.t_start * unit], cold
    if from_earlier:
        return [factor * part.top_price for factor in ROUNDS], cold
    return [HOT * float(np.average(rises, weights=rises + 1.0))], cold
