from dataclasses import replace
from itertools import product

import pytest
from support.tiny import brute_force, course, placed, problem, random_problem

from tt_core.advice.alternatives import Move, alternatives
from tt_core.model import DayPattern, Meeting, Placement, TimeRule, Timetable
from tt_core.model.goals import DEFAULT_WEIGHTS
from tt_core.scoring import check


def with_goals(case):
    """Every other rule becomes a goal, beside the standard ones."""
    constraints = tuple(replace(each, goal="rules") if i % 2 else each for i, each in enumerate(case.constraints))
    return replace(case, constraints=constraints, weights=DEFAULT_WEIGHTS)


def ways(case, meeting, start):
    """In any rooms. The other meetings of a course with a pattern of days may go anywhere."""
    own = case.course[meeting.course]
    whole = any(isinstance(rule, DayPattern) and not rule.goal and own.id in rule.courses for rule in case.constraints)
    moving = own.meetings if whole else [meeting]
    starts = ([start] if each == meeting else range(case.week.n_slots) for each in moving)
    for places in product(*([Placement(*at) for at in product(some, own.rooms)] for some in starts)):
        yield dict(zip(moving, places, strict=True))


def test_every_verdict_and_price_is_the_scorer_s():
    moves = swaps = blocked = 0
    for case in map(with_goals, map(random_problem, range(70))):
        if (timetable := brute_force(case)) is None:
            continue
        before = check(case, timetable).soft
        for each in case.courses:
            for found in alternatives(case, timetable, each.id):
                for move in (*(slot for slot in found.slots if isinstance(slot, Move)), *found.swaps):
                    after = check(case, Timetable({**timetable.placements, **move.places}))
                    assert (after.hard, after.soft - before) == (0, pytest.approx(move.cost))
                    moves += 1
                swaps += len(found.swaps)
                for start, outcome in enumerate(() if each.block else found.slots):
                    trials = ({**timetable.placements, **way} for way in ways(case, found.meeting, start))
                    costs = [s.soft - before for s in (check(case, Timetable(t)) for t in trials) if not s.hard]
                    assert bool(costs) == isinstance(outcome, Move)
                    assert not costs or outcome.cost == pytest.approx(min(costs))
                    blocked += not costs
    assert min(moves, swaps, blocked) > 20


def test_a_swap_is_offered_with_its_gain():
    avoid = TimeRule(courses=("A",), slots=frozenset({0}), goal="avoid")
    case = problem(*(course(name, classes=("Z",)) for name in "AB"), rules=[avoid], weights={"avoid": 7})
    (found,) = alternatives(case, placed(A=(0,), B=(1,)), "A")
    assert found.slots[1][0].others == (Meeting("B", 1),)
    assert found.slots[2].costs == {"avoid": -7}
    (swap,) = found.swaps
    assert (swap.places, swap.cost) == (placed(A=(1,), B=(0,)).placements, -7)


def test_a_block_s_courses_trade_rooms_to_fit():
    case = problem(course("A", block="K", rooms=(("R1",), ("R2",))), course("B", block="K", rooms=(("R1",),)))
    (found,) = alternatives(case, Timetable({}), "A")
    assert found.slots[4].places == placed(A=(4, "R2"), B=(4, "R1")).placements
