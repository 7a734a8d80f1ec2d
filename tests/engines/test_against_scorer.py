"""The kernel's costs against the plain-Python scorer's, on random problems."""

import random

import pytest
from support.random_problems import random_problem

from tt_core.engines.grid.compiler import compile_problem
from tt_core.engines.grid.kernel import Kernel
from tt_core.engines.grid.kernel._checked import Kernel as CheckedKernel
from tt_core.model import Course, Period, Problem, Room, StudentClass, Teacher, Timetable, Week
from tt_core.scoring import check
from tt_core.search.parameters import PaperParameters, TunedParameters
from tt_core.search.run import Run

# The checked build can only print an index that is out of bounds.
pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")


def run_all(problem, parameters, moves, kernel_type=Kernel, loose=False, **planted):
    method = "paper" if isinstance(parameters, PaperParameters) else "tuned"
    placements, runs = {}, []
    for part in compile_problem(problem, method=method, loose=loose):
        run = Run(part, parameters, seed=1, restart=0, moves=moves, kernel_type=kernel_type)
        for name, error in planted.items():
            setattr(run.kernel.checks, name, error)
        while run.advance():
            pass
        placements |= part.decode(run.outcome().solution)
        runs.append(run)
    return check(problem, Timetable(placements)), runs


def assert_agreement(score, runs):
    outcomes = [run.outcome() for run in runs]
    unplaced = sum(each.kind == "unplaced" for each in score.violations)
    assert sum(each.unplaced for each in outcomes) == unplaced
    assert any(each.broken for each in outcomes) == (score.hard > unplaced)
    assert sum(each.soft for each in outcomes) == round(score.soft * 1e6)
    assert {each.kind for each in score.broken} <= {"unplaced", "limit"}  # a limit that no timetable can keep


@pytest.mark.parametrize("first_seed", range(0, 500, 100))
def test_costs_agree_with_the_scorer(first_seed):
    for seed in range(first_seed, first_seed + 100):
        print("seed", seed)
        assert_agreement(*run_all(random_problem(seed), TunedParameters(), 6000, loose=seed % 4 == 0))


@pytest.mark.parametrize("seed", range(1000, 1060))
def test_every_step_of_the_checked_build_adds_up(seed):
    score, runs = run_all(random_problem(seed), TunedParameters(), 2500, CheckedKernel)
    assert [run.kernel.checks.faults for run in runs] == [0] * len(runs)
    assert_agreement(score, runs)


def many_rooms(seed):
    """Long lists of rooms that differ from course to course, in several buildings, and most of them taken."""
    rng = random.Random(seed)
    rooms = [Room(name=f"R{n}", building=f"B{n % 5}", seats=rng.choice([30, 60, 90])) for n in range(28)]
    courses = [
        Course(
            id=f"C{n}",
            name=f"C{n}",
            classes=(f"K{n // 4}",),
            teachers=(f"T{n % 45}",),
            students=30,
            rooms=tuple((room.name,) for room in rng.sample(rooms, 20)),
        )
        for n in range(120)
    ]
    return Problem(
        week=Week(days=("A",), periods=tuple(Period(name=str(n + 1)) for n in range(6))),
        courses=tuple(courses),
        classes=tuple(StudentClass(name=f"K{n}") for n in range(30)),
        teachers=tuple(Teacher(name=f"T{n}") for n in range(45)),
        rooms=tuple(rooms),
    )


@pytest.mark.parametrize("seed", range(3))
def test_long_lists_of_rooms_in_several_buildings(seed):
    score, runs = run_all(many_rooms(seed), TunedParameters(room_moves=0.5), 100_000)
    assert_agreement(score, runs)
    assert not score.hard
    score, [run] = run_all(many_rooms(seed), TunedParameters(room_moves=0.5), 6000, CheckedKernel)
    assert run.kernel.checks.faults == 0
    assert_agreement(score, [run])


@pytest.mark.parametrize("seed", range(2000, 2040))
def test_paper_method_never_clashes_a_class_and_counts_the_rest(seed):
    score, runs = run_all(random_problem(seed), PaperParameters(), 200, CheckedKernel)
    assert [run.kernel.checks.faults for run in runs] == [0] * len(runs)
    known = [each for each in score.broken if each.kind in ("unplaced", "clash", "time")]
    assert not [each for each in known if each.kind == "clash" and (each.resource or ["class"])[0] == "class"]
    assert any(run.outcome().hard for run in runs) == bool(known)


@pytest.mark.parametrize(
    ("parameters", "plant"),
    [(TunedParameters(), "planted_error"), (TunedParameters(), "planted_drift"), (PaperParameters(), "planted_drift")],
)
def test_a_planted_wrong_delta_is_caught(parameters, plant):
    def faults(error):
        runs = (run_all(random_problem(seed), parameters, 500, CheckedKernel, **{plant: error})[1] for seed in range(5))
        return sum(run.kernel.checks.faults for each in runs for run in each)

    assert faults(0) == 0
    assert faults(1) > 0
