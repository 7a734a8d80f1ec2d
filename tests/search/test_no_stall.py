"""The default solve finds a timetable wherever there is one. TINY_WORKBOOKS=10000 asks for the whole trial."""

import os
from pathlib import Path

import pytest
from support.tiny import brute_force
from support.tiny_workbooks import tiny_workbook

import tt_core

BATCH = 100
N_WORKBOOKS = int(os.environ.get("TINY_WORKBOOKS", 200))


@pytest.mark.parametrize("first", range(0, N_WORKBOOKS, BATCH))
def test_what_exhaustive_search_can_solve_is_solved(first, tmp_path, record_property):
    n_complete, missed = 0, []
    for seed in range(first, first + BATCH):
        problem = tt_core.read(tiny_workbook(seed, tmp_path / str(seed)))
        if tt_core.solve(problem).status == "complete":  # by the scorer, which is all that the exhaustive search knows
            n_complete += 1
        elif brute_force(problem):
            missed.append(seed)
    record_property("complete", n_complete)
    assert missed == []
    assert n_complete >= BATCH // 5


@pytest.mark.parametrize("first", [False, True])
def test_two_courses_find_the_one_room_that_they_can_share(first):
    problem = tt_core.read(Path(__file__).parents[1] / "cases" / "growth" / "same-room-stall" / "in")
    for seed in range(1, 21):
        result = tt_core.solve(problem, seed=seed, first=first, restarts=1, jobs=1)
        assert [each.rooms for each in result.timetable.placements.values()] == [("R1",)] * 3
