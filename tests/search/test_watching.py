"""A caller that follows a search, and ends it."""

from pathlib import Path

import pytest

import tt_core


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_search_tells_its_costs_and_stops_with_the_best(jobs):
    problem, seen = tt_core.read(Path(__file__).parents[2] / "examples/fisheries.xlsx"), []

    def all_have_begun():
        return len(seen) > 3 and len(seen[-1]) == jobs

    result = tt_core.solve(
        problem, moves=10**12, restarts=1, jobs=jobs, on_cost=seen.append, should_stop=all_have_begun
    )
    assert result.status == "interrupted"
    for terms, told in seen[-1].items():
        assert min((each.hard, each.soft) for each in result.restarts if each.terms == terms) <= told
        curve = [costs[terms] for costs in seen if terms in costs]
        assert curve == sorted(curve, reverse=True)
