"""How the moves and the cores are dealt out among a problem's parts, and which of them share a search."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..engines import AnyPart
from .budget import DEFAULT_RESTARTS, Budget
from .parameters import Parameters
from .regions import Regions
from .run import default_moves

MOST_REGIONS = 8  # without a clock, where their number cannot follow the machine's cores
LEAST_MOVES = 1_000  # in a region, for each meeting of the whole part: every kernel loads them all at each stage


class Allotment(NamedTuple):
    """What one restart gets."""

    moves: int | None  # None against the clock
    n_regions: int = 1
    threads: int = 1


class Plan(NamedTuple):
    """A part's restarts. Those that are planned may share a search; any others are a guard against stalls."""

    n_planned: int
    planned: Allotment
    other: Allotment

    def of(self, restart: int) -> Allotment:
        return self.planned if restart < self.n_planned else self.other


def plan_restarts(
    parts: Sequence[AnyPart], regions: Sequence[Regions | None], parameters: Parameters, budget: Budget, cores: int
) -> list[Plan]:
    most = [own.most if own and not budget.first else 1 for own in regions]
    n_planned = budget.restarts or 1
    spare = max(0, cores // n_planned - len(parts))  # once each restart has a core
    claims = sum(part.n_meetings for part, n_regions in zip(parts, most, strict=True) if n_regions > 1)
    plans = []
    for part, n_regions in zip(parts, most, strict=True):
        threads = min(n_regions, 1 + spare * part.n_meetings // max(1, claims))
        if budget.time is not None:
            plans.append(Plan(n_planned, Allotment(None, threads, threads), Allotment(None)))
            continue
        alone = Allotment(budget.moves or default_moves(part, parameters))
        # One search with the moves of all the default restarts does far better than the best of them.
        moves = (alone.moves or 0) * (1 if budget.moves or budget.restarts else DEFAULT_RESTARTS)
        n_regions = min(n_regions, MOST_REGIONS, moves // (LEAST_MOVES * max(1, part.n_meetings)))
        plans.append(Plan(n_planned, Allotment(moves, n_regions, threads) if n_regions > 1 else alone, alone))
    return plans
