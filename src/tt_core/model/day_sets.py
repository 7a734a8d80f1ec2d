"""The sets of days of a DayPattern, as far as the search can keep to them."""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations

DaySets = tuple[tuple[int, ...], ...]

MAX_DAY_SETS = 35  # every three days of seven


@lru_cache(maxsize=256)
def searchable(sets: DaySets) -> DaySets:
    """The sets of days that the search uses, which are usually all of them.

    The search tests meetings two at a time, against the days that some set gives that pair. With Mon/Wed/Thu,
    Mon/Tue/Fri and Tue/Wed/Fri, every pair of Mon/Wed/Fri would pass though that set is not listed. So a set that would
    let an unlisted one through, here Tue/Wed/Fri, is left out.
    """
    if _is_told_by_pairs(sets):
        return sets
    kept: DaySets = ()
    for days in sets:
        if _is_told_by_pairs((*kept, days)):
            kept = (*kept, days)
    return kept


def _is_told_by_pairs(sets: DaySets) -> bool:
    """Gilmore's test of a conformal hypergraph: what any two of three sets have in common lies within one set."""
    edges = [frozenset(enumerate(days)) for days in sets]
    shared = {a & b | b & c | a & c for a, b, c in combinations(edges, 3)}
    return all(any(together <= edge for edge in edges) for together in shared)
