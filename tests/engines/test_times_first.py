"""The hot stages in a kernel that lacks the goal of one room for a course."""

from dataclasses import replace

import pytest
from generated import curricula_text
from support.random_problems import random_problem

import tt_core
from tt_core import scoring
from tt_core.engines.grid.compiler import compile_problem
from tt_core.engines.grid.compiler.any_room import with_any_room
from tt_core.engines.grid.kernel._checked import Kernel as CheckedKernel
from tt_core.model import Course, Period, Problem, Room, RoomCount, StudentClass, Teacher, TimeRule, Timetable, Week
from tt_core.search.parameters import TunedParameters
from tt_core.search.run import Run

pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")


def with_room_counts(seed) -> Problem:
    """Every course should keep to one room, and the first must keep to two."""
    problem = random_problem(seed)
    wishes = [RoomCount(courses=(course.id,), goal="room_stability") for course in problem.courses]
    rule = RoomCount(courses=(problem.courses[0].id,), most=2)
    weights = {**problem.weights, "room_stability": 3}
    return replace(problem, constraints=(*problem.constraints, *wishes, rule), weights=weights)


def crowded_rooms(**weights) -> Problem:
    """Six classes of five courses, which fill six rooms for 20 of the week's 25 slots."""
    rooms = tuple(Room(name=f"R{n}") for n in range(6))
    courses = tuple(
        Course(
            id=f"C{n}",
            name=f"C{n}",
            classes=(f"K{n % 6}",),
            teachers=(f"T{n // 3}",),
            rooms=tuple((room.name,) for room in rooms),
            lengths=(1,) * 4,
        )
        for n in range(30)
    )
    return Problem(
        week=Week(days=("Mon", "Tue", "Wed", "Thu", "Fri"), periods=tuple(Period(name=str(n)) for n in range(1, 6))),
        courses=courses,
        teachers=tuple(Teacher(name=f"T{n}") for n in range(10)),
        classes=tuple(StudentClass(name=f"K{n}") for n in range(6)),
        rooms=rooms,
        constraints=(TimeRule(slots=frozenset(range(5, 11)), goal="avoid"),),  # one slot too many to keep
        weights=weights,
    )


def timetable_of(runs):
    return Timetable({key: at for part, run in runs.items() for key, at in part.decode(run.outcome().solution).items()})


def finished(part, moves, **more):
    run = Run(part, TunedParameters(), seed=1, restart=0, moves=moves, **more)
    run.finish()
    return run


@pytest.mark.parametrize("seed", range(4000, 4020))
def test_a_rough_kernel_keeps_every_rule_and_prices_all_the_other_goals(seed):
    problem = with_room_counts(seed)
    runs = {}
    for part in compile_problem(problem):
        rough = replace(part, arrays=found[0]) if (found := with_any_room(part.arrays)) else part
        runs[rough] = finished(rough, 1500, kernel_type=CheckedKernel)
    assert not any(run.kernel.checks.faults for run in runs.values())
    score = scoring.check(problem, timetable_of(runs))
    left_out = sum(found.cost for found in score.violations if isinstance(found.constraint, RoomCount))
    assert sum(run.outcome().soft for run in runs.values()) == round((score.soft - left_out) * 1e6)
    assert (score.hard == 0) == (sum(run.outcome().hard for run in runs.values()) == 0)


def test_rooms_are_sorted_out_afterwards_and_the_rough_moves_count():
    problem = crowded_rooms(one_room=2, avoid=1, teacher_idle=5)
    (part,) = compile_problem(problem)
    run = finished(part, 1_500_000)
    score = scoring.check(problem, timetable_of({part: run}))
    rough = run._allowance.rough
    assert rough.moves > 500_000
    assert run.outcome().moves == rough.moves + run.kernel.moves < 1_501_000
    assert run.outcome().soft == round(score.soft * 1e6)
    assert not score.costs.get("one_room")


def test_a_run_that_is_stopped_while_it_is_rough_has_its_true_cost():
    problem = crowded_rooms(one_room=2, avoid=1, teacher_idle=5)
    (part,) = compile_problem(problem)
    run = Run(part, TunedParameters(), seed=1, restart=0, moves=1_500_000)
    while run.progress < 0.05:
        run.advance()
    early = run.outcome().soft
    while run.progress < 0.5:
        run.advance()
    assert run._allowance.rough.moves > 4 * run.kernel.moves
    assert early > run.outcome().soft == round(scoring.check(problem, timetable_of({part: run})).soft * 1e6)


def test_a_rough_timetable_with_no_cost_hands_over_at_once():
    (part,) = compile_problem(crowded_rooms(one_room=2, avoid=0, teacher_idle=50))
    run = finished(part, 3_000_000)
    assert run.outcome().soft == run._allowance.rough.best.soft == 0


@pytest.mark.parametrize(("weight", "moves"), [(2, 100_000), (0, 1_500_000)])
def test_a_short_run_or_one_without_the_goal_has_one_kernel(weight, moves):
    (part,) = compile_problem(crowded_rooms(one_room=weight, avoid=1, teacher_idle=5))
    run = finished(part, moves)
    assert (run.outcome().hard, run._allowance.rough) == (0, None)


@pytest.mark.parametrize("seed", range(4100, 4130))
def test_under_stress_only_true_costs_are_kept(seed):
    problem = random_problem(seed)
    runs = {part: finished(part, 300, kernel_type=CheckedKernel) for part in compile_problem(problem)}
    for part, run in runs.items():
        run.kernel.anneal_under_stress(20_000 * bool(part.meetings), part.fine_price / 4, part.top_price << 12)
        run.kernel.anneal(50 * bool(part.meetings), part.fine_price, part.fine_price, part.top_price << 12)
    assert not any(run.kernel.checks.faults for run in runs.values())
    score = scoring.check(problem, timetable_of(runs))
    assert sum(run.outcome().soft for run in runs.values()) == round(score.soft * 1e6)


def test_stress_removes_costs_that_annealing_as_cold_leaves(tmp_path):
    (tmp_path / "made.ctt").write_text(curricula_text())
    (whole,) = compile_problem(tt_core.read(tmp_path / "made.ctt"))
    part = replace(whole, arrays=with_any_room(whole.arrays)[0])
    heat, hard_price = 0.4 * part.fine_price, part.top_price << 12
    plain, stressed = (finished(part, 300_000).kernel for _ in range(2))
    plain.anneal(6_000_000, heat, heat, hard_price)
    stressed.anneal_under_stress(6_000_000, heat, hard_price)
    assert stressed.best.soft < plain.best.soft


def test_an_ample_budget_ends_the_rough_kernel_under_stress_within_it():
    problem = crowded_rooms(one_room=2, avoid=1, teacher_idle=5, student_idle=3)
    (part,) = compile_problem(problem)
    short, run = finished(part, 4_000_000), finished(part, 4_500_000)  # 120 units: ample is 4,320,000
    assert run._allowance.rough.moves / 4_500_000 > 0.15 + short._allowance.rough.moves / 4_000_000
    assert run.outcome().moves < 4_501_000
    assert run.outcome().soft == round(scoring.check(problem, timetable_of({part: run})).soft * 1e6)
