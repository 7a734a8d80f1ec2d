from dataclasses import replace

import pytest
from support.tiny import brute_force, course, only_at, pin, problem, random_problem

from tt_core.advice import blockers
from tt_core.advice.alternatives import Move, prospects
from tt_core.model import Limit, Measure, Meeting, Placement, Resource, TimeRule, Timetable
from tt_core.model.goals import DEFAULT_WEIGHTS
from tt_core.scoring import check


def placed(**places):
    return Timetable({Meeting(name, 1): Placement(at[0], at[1:]) for name, at in places.items()})


def with_goals(case):
    """Every other rule becomes a goal, beside the standard ones."""
    constraints = tuple(replace(each, goal="rules") if i % 2 else each for i, each in enumerate(case.constraints))
    return replace(case, constraints=constraints, weights=DEFAULT_WEIGHTS)


def test_every_verdict_and_price_is_the_scorer_s():
    moves = swaps = blocked = 0
    for case in map(with_goals, map(random_problem, range(70))):
        if (timetable := brute_force(case)) is None:
            continue
        before = check(case, timetable).soft
        for each in case.courses:
            for found in prospects(case, timetable, each.id):
                for move in (*(slot for slot in found.slots if isinstance(slot, Move)), *found.swaps):
                    after = check(case, Timetable({**timetable.placements, **move.places}))
                    assert (after.hard, after.soft - before) == (0, pytest.approx(move.cost))
                    moves += 1
                swaps += len(found.swaps)
                for start, outcome in enumerate(() if each.block else found.slots):
                    trials = ({**timetable.placements, found.meeting: Placement(start, rooms)} for rooms in each.rooms)
                    costs = [s.soft - before for s in (check(case, Timetable(t)) for t in trials) if not s.hard]
                    assert bool(costs) == isinstance(outcome, Move)
                    assert not costs or outcome.cost == pytest.approx(min(costs))
                    blocked += not costs
    assert min(moves, swaps, blocked) > 20


def test_a_swap_is_offered_with_its_gain():
    avoid = TimeRule(courses=("A",), slots=frozenset({0}), goal="avoid")
    case = problem(*(course(name, classes=("Z",)) for name in "AB"), rules=[avoid], weights={"avoid": 7})
    (found,) = prospects(case, placed(A=(0,), B=(1,)), "A")
    assert found.slots[1][0].others == (Meeting("B", 1),)
    assert found.slots[2].costs == {"avoid": -7}
    (swap,) = found.swaps
    assert (swap.places, swap.cost) == (placed(A=(1,), B=(0,)).placements, -7)


def test_a_block_s_courses_trade_rooms_to_fit():
    case = problem(course("A", block="K", rooms=(("R1",), ("R2",))), course("B", block="K", rooms=(("R1",),)))
    (found,) = prospects(case, Timetable({}), "A")
    assert found.slots[4].places == placed(A=(4, "R2"), B=(4, "R1")).placements


def test_blockers_account_for_every_start():
    case = problem(
        course("A", classes=("D1",), teachers=("T1",), rooms=(("R1",),)),
        course("B", classes=("Y",)),
        course("C", rooms=(("R1",),)),
        course("D", teachers=("T1",)),
        rules=[only_at("teacher", "T1", 0, 1, 2)],
    )
    (reason,) = blockers(case, placed(B=(0,), C=(1, "R1"), D=(2,)))
    assert (reason.meeting, reason.courses) == (Meeting("A", 1), ("A", "B", "C", "D"))
    assert reason.text.en == (
        "A has no place: T1 can teach only on Mon; at Mon 1, class D1 has B; at Mon 2, room R1 holds C; "
        "at Mon 3, T1 teaches D."
    )


def test_blockers_name_a_limit():
    limit = Limit(subject=Resource("teacher", "T1"), measure=Measure.LOAD, per_day=1)
    case = problem(*(course(name, teachers=("T1",)) for name in "ABC"), rules=[limit])
    (reason,) = blockers(case, placed(A=(0,), B=(3,)))
    assert "T1 may have at most 1 period a day" in reason.text.en


def test_blockers_admit_a_free_place_and_follow_a_block():
    case = problem(course("A"), course("B", block="K"), course("C", block="K"), rules=[pin("C", 0), pin("C", 1)])
    assert [each.text.en.split(":")[0].split(",")[0] for each in blockers(case, Timetable({}))] == [
        "A would fit at Mon 1",
        "B must start with the rest of block K. C has no possible time",
        "C has no possible time",
    ]
