"""A large part's regions, annealed side by side and joined."""

import random
import threading
from collections import Counter
from dataclasses import replace
from math import inf

import numpy as np
import pytest
from support.choices import with_choices
from support.clock_problems import clock_problem
from support.random_problems import random_problem

import tt_core
from tt_core.engines.clock.compiler import ClockPart
from tt_core.engines.clock.kernel._checked import Kernel as ClockKernel
from tt_core.engines.grid.compiler import Part
from tt_core.engines.grid.kernel._checked import Kernel as GridKernel
from tt_core.model import Course, Period, Problem, Room, StudentClass, Teacher, Week
from tt_core.search import allotment, regions, sharing
from tt_core.search.allotment import Allotment, plan_restarts
from tt_core.search.budget import Budget
from tt_core.search.executors import InlineExecutor
from tt_core.search.job import conclude, prepare
from tt_core.search.parameters import TunedParameters
from tt_core.search.restarts import Search

pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")

DEPARTMENT = 100  # courses


def campus(n_departments, guests=0.01):
    """Its courses are in no order. That share of them has a teacher of any department; any may take any room."""
    rng = random.Random(1)
    n_courses, n_teachers = n_departments * DEPARTMENT, n_departments * DEPARTMENT // 4
    rooms = tuple((f"R{n}",) for n in range(n_courses // 15))
    courses = []
    for n in range(n_courses):
        teacher = rng.randrange(n_teachers) if rng.random() < guests else n // DEPARTMENT * 25 + rng.randrange(25)
        courses.append(Course(id=f"C{n}", name="", classes=(f"K{n // 20}",), teachers=(f"T{teacher}",), rooms=rooms))
    rng.shuffle(courses)
    return Problem(
        week=Week(days=tuple("ABCDE"), periods=tuple(Period(name=str(n + 1)) for n in range(5))),
        courses=tuple(courses),
        classes=tuple(StudentClass(name=f"K{n}") for n in range(n_courses // 20)),
        teachers=tuple(Teacher(name=f"T{n}") for n in range(n_teachers)),
        rooms=tuple(Room(name=name, building=f"B{n // 7}") for n, (name,) in enumerate(rooms)),
    )


@pytest.fixture(scope="module")
def large():
    return campus(20)


@pytest.fixture(scope="module")
def tangled():
    return campus(20, guests=0.15)


@pytest.fixture
def joins(monkeypatch):
    """The number of kernels at each join."""
    counts, join = [], regions.Regions.join

    def counted(self, before, timetables, cut):
        counts.append(len(timetables))
        return join(self, before, timetables, cut)

    monkeypatch.setattr(regions.Regions, "join", counted)
    return counts


@pytest.fixture
def all_shared(monkeypatch):
    """However small and tangled, so that nearly every join has clashes."""
    for name, value in {"LARGE": 1, "SHORTEST_STRETCH": 2, "MOST_CROSSING": 1, "SLACK": 0}.items():
        monkeypatch.setattr(regions, name, value)
    monkeypatch.setattr(allotment, "LEAST_MOVES", 1)
    monkeypatch.setattr(sharing, "STAGE", 1 / 6)
    monkeypatch.setattr(sharing, "STAGE_MOVES", 10**9)
    monkeypatch.setattr(sharing, "MOST_UPSET", inf)


def compiled(problem):
    return prepare(problem, "tuned", first=False, earlier=None).compiled


def searched(problem, budget, earlier=None):
    """Random problems need not be valid. It raises if the scorer and the kernel disagree."""
    job = prepare(problem, "tuned", first=budget.first, earlier=earlier)
    search = Search(job.compiled, TunedParameters(), budget, 1, InlineExecutor(), print)
    while search.advance():
        pass
    return conclude(job, search.outcome(), 1)


def test_departments_are_found_in_any_order_and_stay_whole(large):
    ([part], _, _, [found]) = compiled(large)
    cut = found.cut(4, 1, np.random.default_rng(1))
    departments = {unit: int(m.course[1:]) // DEPARTMENT for m, unit in zip(part.meetings, part.unit_of, strict=True)}
    shares = [Counter(departments[unit] for unit in units) for units in cut]
    assert sum(max(share[department] for share in shares) for department in range(20)) > 0.9 * len(part.meetings)
    assert sorted(np.concatenate(cut)) == list(range(len(part.meetings)))
    assert all(400 <= len(units) <= 600 for units in cut)


def test_a_part_without_departments_and_a_small_one_are_not_shared():
    assert compiled(campus(20, guests=1)).regions[0].most == 1
    assert compiled(campus(5)).regions == [None]


def test_every_teacher_of_a_tangled_part_is_soon_whole_in_a_region(tangled):
    ([part], _, _, [found]) = tangled.once(compiled)
    assert found.most > 1
    teachers = np.array([int(tangled.course[meeting.course].teachers[0][1:]) for meeting in part.meetings])
    always_split, draws = set(teachers), np.random.default_rng(1)
    for stage in range(40):
        one, other = found.cut(2, stage, draws)
        assert sorted([*one, *other]) == list(range(len(part.meetings)))
        always_split &= set(teachers[np.isin(part.unit_of, one)]) & set(teachers[np.isin(part.unit_of, other)])
    assert not always_split


def test_a_kernel_on_a_grid_gives_no_other_time_to_a_meeting_outside_its_region(tangled):
    ([part], _, _, [found]) = tangled.once(compiled)
    kernel = part.kernel(1)
    kernel.repair(10**6, part.top_price)
    kernel.load(*kernel.current())
    before, (own, others) = kernel.current()[0], found.cut(2, 1, np.random.default_rng(1))
    kernel.set_moves(0.5, 0.1, 24)
    kernel.confine(own, np.ones(len(found.kernel_rooms), np.uint8))
    kernel.anneal(200_000, part.top_price, part.top_price, part.top_price << 12)
    is_moved = kernel.current()[0] != before
    assert is_moved[own].mean() > 0.5 and not is_moved[others].any()


def test_two_regions_of_a_tangled_part_beat_two_restarts(tangled, joins, monkeypatch):
    monkeypatch.setattr(allotment, "MOST_REGIONS", 2)
    shared = searched(tangled, Budget(moves=4_000_000))
    assert set(joins) == {2}
    assert shared.score.soft < 0.97 * searched(tangled, Budget(moves=2_000_000, restarts=2)).score.soft


@pytest.mark.parametrize(("make", "n_seeds"), [(random_problem, 100), (clock_problem, 12)])
@pytest.mark.parametrize("choosing", [False, True])
def test_every_kernel_adds_up_and_no_join_leaves_a_fault(make, n_seeds, choosing, all_shared, joins, monkeypatch):
    kernels = []

    def checked(part, seed):
        kernels.append((GridKernel if isinstance(part, Part) else ClockKernel)(part.arrays, seed))
        return kernels[-1]

    for seed in range(n_seeds):
        problem = with_choices(seed, make(seed)) if choosing else make(seed)
        first = searched(problem, Budget(first=True, moves=3000, restarts=1))
        if first.status != "complete":
            continue
        with monkeypatch.context() as patch:
            patch.setattr(Part, "kernel", checked)
            patch.setattr(ClockPart, "kernel", checked)
            result = searched(problem, Budget(moves=900), first.timetable if seed % 2 else None)
        assert result.status == "complete" or not seed % 2, seed
    assert sum(count > 1 for count in joins) > 20
    assert not any(getattr(kernel, "checks", kernel).faults for kernel in kernels)


def test_the_timetable_does_not_depend_on_the_jobs_or_the_pauses(large, joins, monkeypatch):
    alone = tt_core.solve(large, moves=4_000_000, jobs=1)
    monkeypatch.setattr(sharing, "PAUSE_SECONDS", 0.001)
    together = tt_core.solve(large, moves=4_000_000, jobs=2)
    assert set(joins) == {2}
    assert (alone.status, len(alone.restarts)) == ("complete", 1)
    assert (alone.timetable, alone.moves) == (together.timetable, together.moves)
    assert 4_000_000 <= alone.moves < 4_040_000
    monkeypatch.setattr(allotment, "MOST_REGIONS", 1)
    assert alone.score.soft < 1.15 * tt_core.solve(large, moves=4_000_000, restarts=1).score.soft


@pytest.mark.parametrize(("scarce", "dealt"), [(0.5, False), (0.005, True)])
def test_rooms_are_dealt_out_only_once_a_join_leaves_out_many(scarce, dealt, all_shared, monkeypatch):
    monkeypatch.setattr(sharing, "SCARCE", scarce)
    deals, deal = [], regions.Regions.deal_rooms
    monkeypatch.setattr(regions.Regions, "deal_rooms", lambda *args: deals.append(1) or deal(*args))
    assert tt_core.solve(campus(2), moves=10**5).status == "complete"
    assert bool(deals) == dealt


@pytest.mark.parametrize(("guests", "n_kernels"), [(0, 8), (0.5, 2)])
def test_rooms_of_a_tangled_part_are_dealt_to_two_regions_at_most(guests, n_kernels, all_shared, joins, monkeypatch):
    monkeypatch.setattr(sharing, "SCARCE", -1)
    assert tt_core.solve(campus(6, guests), moves=10**5).status == "complete"
    assert joins[0] == 8 and set(joins[1:]) == {n_kernels}


def test_each_join_that_upsets_too_much_stops_half_of_the_kernels(all_shared, joins, monkeypatch):
    monkeypatch.setattr(sharing, "MOST_UPSET", -inf)
    assert tt_core.solve(campus(2), moves=10**5).status == "complete"
    assert joins[:5] == [8, 4, 2, 1, 1]


def test_a_stop_gives_the_best_so_far_and_leaves_no_thread(large, joins):
    shares = []
    result = tt_core.solve(large, moves=10**9, jobs=2, on_progress=shares.append, should_stop=lambda: len(shares) > 3)
    assert (result.status, result.score.hard) == ("interrupted", 0)
    assert shares == sorted(shares) and shares[-1] > 0
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("komawari-region")]


def test_regions_that_cannot_be_joined_give_way_to_one(all_shared, joins, monkeypatch):
    monkeypatch.setattr(sharing, "REPAIR_CALLS", 0)
    assert tt_core.solve(campus(2), moves=20_000).status == "complete"
    assert joins[0] > 1 and set(joins[1:]) == {1}


@pytest.mark.parametrize(
    ("budget", "cores", "first", "second"),
    [
        (Budget(time=5), 1, Allotment(None), Allotment(None)),
        (Budget(time=5), 4, Allotment(None, 4, 4), Allotment(None)),
        (Budget(time=5, restarts=2), 4, Allotment(None, 2, 2), Allotment(None, 2, 2)),
        (Budget(time=5, first=True), 4, Allotment(None), Allotment(None)),
        (Budget(), 1, Allotment(2 * 10**8, 8, 1), Allotment(10**8)),
        (Budget(), 64, Allotment(2 * 10**8, 8, 8), Allotment(10**8)),
        (Budget(moves=10**6), 4, Allotment(10**6), Allotment(10**6)),
    ],
)
def test_what_each_restart_gets(large, budget, cores, first, second):
    parts, _, _, [found] = large.once(compiled)
    [plan] = plan_restarts(parts, [replace(found, most=8)], TunedParameters(), budget, cores)
    assert (plan.of(0), plan.of(1)) == (first, second)
