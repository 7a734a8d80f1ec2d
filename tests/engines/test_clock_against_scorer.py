"""The clock engine, with every check on, against the scorer."""

import random
from dataclasses import replace
from itertools import product

import pytest
from support.clock_problems import clock_problem, with_students
from support.random_problems import random_problem

import tt_core
from tt_core.engines.clock.compiler import compile_clock
from tt_core.engines.clock.kernel._checked import Kernel
from tt_core.model import Placement, RoomRule, Timetable
from tt_core.model.problem import MILLION
from tt_core.scoring import check
from tt_core.search.parameters import TunedParameters
from tt_core.search.run import Run
from tt_core.search.stability import anchor


def with_homes(problem, seed):
    """Each course wishes for a room of its own, as from an earlier timetable. It may be one that it cannot have."""
    rng = random.Random(seed)
    wishes = [
        RoomRule(courses=(own.id,), meeting=1, options=(home[::-1],), goal="g", strength=rng.choice([0.5, 1, 20]))
        for own in problem.courses
        for home in rng.sample([*own.rooms, ("r0",)], rng.choice([1, 1, 2]))
        if own.lengths
    ]
    return replace(problem, constraints=(*problem.constraints, *wishes))


@pytest.mark.parametrize("seed", range(200))
def test_the_kernel_and_the_scorer_agree(seed):
    problem = clock_problem(seed) if seed < 150 else with_homes(clock_problem(seed), seed)
    part = compile_clock(problem)
    run = Run(part, TunedParameters(), seed=seed, restart=0, moves=250, kernel_type=Kernel)
    while run.advance():
        pass
    outcome = run.outcome()
    score = tt_core.check(
        problem, Timetable(part.decode(outcome.solution), enrolments=part.enrolments(outcome.solution))
    )
    kinds = [each.kind for each in score.broken]
    assert run.kernel.faults == 0
    assert (outcome.unplaced, outcome.soft) == (kinds.count("unplaced"), round(score.soft * MILLION))
    assert set(kinds) - {"unplaced", "unenrolled"} == ({"limit"} if outcome.broken else set())


@pytest.mark.parametrize("seed", range(0, 180, 3))
def test_it_finds_the_best_timetable_of_a_tiny_problem(seed):
    problem = clock_problem(seed, most_courses=3)
    problem = replace(
        problem, courses=tuple(replace(each, times=each.times[:3], rooms=each.rooms[:2]) for each in problem.courses)
    )
    problem = problem if seed < 120 else with_homes(problem, seed)
    meetings = [meeting for course in problem.courses for meeting in course.meetings]
    places = (
        [Placement(time.first_slot(problem.week), rooms, time) for time, rooms in product(course.times, course.rooms)]
        for course in problem.courses
        if course.lengths
    )
    scores = (tt_core.check(problem, Timetable(dict(zip(meetings, each, strict=True)))) for each in product(*places))
    best = min((score.soft for score in scores if not score.hard), default=None)
    result = tt_core.solve(problem, moves=4000, restarts=1, anyway=True)
    assert (result.score.soft if result.status == "complete" else None) == best


@pytest.mark.parametrize("seed", range(40))
def test_students_on_a_grid_get_whole_courses_within_the_limits(seed):
    problem = with_students(random.Random(seed), random_problem(seed))
    courses = tuple(replace(each, block="") for each in problem.courses)  # whose numbers of meetings may differ
    problem = replace(problem, courses=courses, weights={**problem.weights, "student_clash": 3})
    result = tt_core.solve(problem, moves=2000, restarts=1, anyway=True)  # which has the scorer check the kernel
    assert not {"wrong sections", "over limit"} & {each.kind for each in result.score.broken}
    assert result.timetable.enrolments.keys() == {each.name for each in problem.students}


@pytest.mark.parametrize("seed", range(20))
def test_they_agree_on_the_price_of_leaving_sections(seed):
    draw = random.Random(seed)
    problem = with_students(draw, replace(clock_problem(seed), students=(), offerings=()))
    problem = replace(problem, weights={**problem.weights, "student_clash": 3})
    sections = [section for offering in problem.offerings for section in offering.sections]
    # Any sections at all: some do not go together, and some were not asked for.
    had = {student.name: tuple(draw.sample(sections, min(3, len(sections)))) for student in problem.students}
    problem, _ = anchor(problem, Timetable({}, enrolments=had))
    part = compile_clock(problem, enrolments=had)
    run = Run(part, TunedParameters(), seed=seed, restart=0, moves=60, kernel_type=Kernel)
    while run.advance():
        pass
    outcome = run.outcome()
    found = Timetable(part.decode(outcome.solution), enrolments=part.enrolments(outcome.solution))
    assert (run.kernel.faults, outcome.soft) == (0, round(check(problem, found).soft * MILLION))
