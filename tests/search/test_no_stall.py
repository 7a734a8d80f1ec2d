"""The default solve finds a timetable wherever there is one. TINY_WORKBOOKS=10000 asks for the whole trial."""

import os
from pathlib import Path

import pytest
from support.tiny import brute_force, course, problem, week
from support.tiny_workbooks import tiny_workbook

import tt_core
from tt_core.model import Link, Relation, Resource, Room, TimeRule

BATCH = 100
N_WORKBOOKS = int(os.environ.get("TINY_WORKBOOKS", 200))


@pytest.mark.parametrize("first", range(0, N_WORKBOOKS, BATCH))
def test_what_exhaustive_search_can_solve_is_solved(first, tmp_path, record_property):
    n_complete, missed = 0, []
    for seed in range(first, first + BATCH):
        drawn = tt_core.read(tiny_workbook(seed, tmp_path / str(seed)))
        if tt_core.solve(drawn).status == "complete":  # by the scorer, which is all that the exhaustive search knows
            n_complete += 1
        elif brute_force(drawn):
            missed.append(seed)
    record_property("complete", n_complete)
    assert missed == []
    assert n_complete >= BATCH // 5


@pytest.mark.parametrize("first", [False, True])
def test_two_courses_find_the_one_room_that_they_can_share(first):
    shared = tt_core.read(Path(__file__).parents[1] / "cases" / "growth" / "same-room-stall" / "in")
    for seed in range(1, 21):
        result = tt_core.solve(shared, seed=seed, first=first, restarts=1, jobs=1)
        assert [each.rooms for each in result.timetable.placements.values()] == [("R1",)] * 3


@pytest.mark.parametrize("seed", range(1, 11))
def test_a_large_group_leaves_a_period_that_is_too_small_for_it(seed):
    """Only the first period has rooms for all 40, and none of them can change its period alone."""
    rooms = tuple(Room(name=f"R{n}") for n in range(8))
    courses = [course(f"C{n}", rooms=tuple((room.name,) for room in rooms)) for n in range(40)]
    rules = [
        Relation(courses=tuple(each.id for each in courses), link=Link.SAME_PERIOD),
        TimeRule(subject=Resource("room", "R0"), slots=frozenset(range(20)) - set(range(0, 20, 4))),
    ]
    exams = problem(*courses, rules=rules, grid=week(5, 4), rooms=rooms)
    assert tt_core.solve(exams, seed=seed, moves=3_000_000, first=True, restarts=1, jobs=1).status == "complete"
