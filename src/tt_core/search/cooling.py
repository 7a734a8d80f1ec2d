"""Cooling a population of timetables, which take turns in one kernel.

Blocks, long meetings and part-timers' days set while it is still hot, long before the finer costs can show whether they
set well. So several timetables cool side by side, and copies of the better ones replace the worse (population
annealing). Their number follows from the budget and the problem's size.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from math import log
from typing import NamedTuple

from ..engines.common import Engine, Solution
from .allowance import CHUNK, Allowance

STAGES = 30
SIZES = (20, 6)  # the most timetables, at the first stage and the last
# The fewest moves in a turn, at the first stage and the last, over the square of the number of units. A large problem
# gains less from choice and loses more by haste, so it is often best off with one timetable.
TURNS = (1, 4)
SMALLEST = 50  # units: for fewer, turns would be too short to pay for loading
SHORTEST_CHUNK = 200  # moves
PRESSURE = 1.1  # at 1, merit is the log of the Boltzmann weight that cooling gives a timetable
MEMORY = 0.75  # of merit, from stage to stage
TOLERANCE = 16  # how many times likelier a timetable must be before its copy replaces another: rivals often recover


class Member(NamedTuple):
    solution: Solution
    merit: float


def cool(
    allowance: Allowance, kernel: Engine, hot: float, cold: float, until: float, hard_price: int
) -> Generator[None, None, float]:
    """Cool a kernel's timetable geometrically, until that share of the budget is spent. Returns its mean cost."""
    began = allowance.progress
    total, n_moves = 0.0, 0
    while (now := allowance.progress) < until and not _is_perfect(kernel):
        whole = allowance.expected_moves
        chunk = allowance.chunk(min(CHUNK, max(SHORTEST_CHUNK, (until - now) * whole)))
        a, b = (_between(hot, cold, (at - began) / (until - began)) for at in (now, now + chunk / whole))
        total += chunk * kernel.anneal(chunk, a, b, hard_price)
        n_moves += chunk
        yield
    return (total / n_moves if n_moves else kernel.soft) + kernel.unplaced * hard_price


def cool_population(
    allowance: Allowance, kernel: Engine, hot: float, cold: float, until: float, hard_price: int
) -> Iterator[None]:
    """The same for copies of the kernel's timetable. The kernel keeps the best that any of them reaches."""
    began = allowance.progress
    loaded = Solution(*kernel.current())
    members = [Member(loaded, 0.0)]
    share, n_units = (until - began) / STAGES, max(SMALLEST, len(loaded.starts))
    for stage in range(STAGES):
        a, b = (_between(hot, cold, at / STAGES) for at in (stage, stage + 1))
        if stage:  # the first shows the pace
            shortest = _between(*TURNS, stage / STAGES) * n_units**2
            size = min(_between(*SIZES, stage / STAGES), share * allowance.expected_moves / shortest)
            members = select(members, max(1, round(size)))
        for turn, (solution, merit) in enumerate(members):
            if solution is not loaded:
                kernel.load(*solution)
            end = began + share * (stage + (turn + 1) / len(members))
            cost = yield from cool(allowance, kernel, a, b, end, hard_price)
            loaded = Solution(*kernel.current())
            members[turn] = Member(loaded, MEMORY * merit - PRESSURE * cost * (1 / b - 1 / a))


def _is_perfect(kernel: Engine) -> bool:
    """It then makes no more moves."""
    return not (kernel.best.soft or kernel.best.unplaced or kernel.best.broken)


def select(members: Sequence[Member], size: int) -> list[Member]:
    """Deal out places as seats are dealt to parties, by highest quotient. Copies share their original's weight."""
    claims = sorted(
        (log(1 + TOLERANCE * held) - member.merit, index)
        for index, member in enumerate(members)
        for held in range(size)
    )
    places = Counter(index for _, index in claims[:size])
    return [Member(members[index].solution, members[index].merit - log(places[index])) for index in places.elements()]


def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** min(1.0, share))
