"""Counts in place of pairs: with no pair listed, both kernels and the scorer give what going through the pairs does."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from support.choices import with_choices
from support.clock_problems import clock_problem
from support.random_problems import random_problem
from support.tiny import course, problem

from tt_core import Course, Period, Problem, Room, TimeOption, Week, clock_week
from tt_core.engines.clock.compiler import compile_clock
from tt_core.engines.clock.kernel._checked import Kernel as ClockKernel
from tt_core.engines.common import joint_courses
from tt_core.engines.grid.compiler import clashes, compile_problem, graph
from tt_core.engines.grid.kernel._checked import Kernel as GridKernel
from tt_core.model import Link, Pairing, Relation, StudentClass, Timetable, rivalries
from tt_core.model.attendance import Attendance, same_block
from tt_core.model.problem import MILLION
from tt_core.scoring import check
from tt_core.scoring.clashes import students_choose
from tt_core.scoring.layout import Layout
from tt_core.scoring.links import overlap, share_a_date, units
from tt_core.search.parameters import TunedParameters
from tt_core.search.run import Run

pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")


def in_random_trees(seed):
    rng = random.Random(seed)
    classes = [StudentClass(name="0"), StudentClass(name="1")]
    classes += (
        StudentClass(name=str(n), part_of=str(rng.randrange(n)), division=rng.choice("xyz")) for n in range(2, 12)
    )
    courses = [
        course(
            f"C{n:02}",
            classes=tuple(group.name for group in rng.sample(classes, rng.choice([0, 1, 1, 1, 2, 3]))),
            block=rng.choice(["", "", "", "A", "B"]),
            required=rng.random() < 0.5,
        )
        for n in range(40)
    ]
    return problem(*courses, classes=tuple(classes), electives_may_overlap=True)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("binding", [False, True])
def test_each_pair_that_shares_students_is_in_one_rivalry(seed, binding):
    case = in_random_trees(seed)
    found = rivalries.rivalries(case, case.course, binding=binding)
    assert Counter(tuple(sorted(pair)) for rivalry in found for pair in rivalry.pairs()) == {
        (a.id, b.id): 1
        for a, b in combinations(case.courses, 2)
        if any(case.tree.overlap(one, other) for one in a.classes for other in b.classes)
        if not (students_choose(case, a, b) if binding else same_block(a, b))
    }


@pytest.mark.parametrize("seed", range(30))
def test_each_pair_is_counted_once_by_audience_or_left_in_a_rivalry(seed, monkeypatch):
    monkeypatch.setattr(joint_courses, "MOST_PLACES", 0)
    case = in_random_trees(seed)
    whole = rivalries.rivalries(case, case.course)
    kept, counted = joint_courses.take_out_joint_courses(case, whole)
    assert counted
    audiences = joint_courses.Audiences(case)
    number = {name: audiences.number(case.course[name]) for name in counted}
    are_rivals = np.unpackbits(audiences.arrays().rivals, axis=1, bitorder="little")
    found = Counter(frozenset(pair) for rivalry in kept for pair in rivalry.pairs())
    found.update(frozenset((a, b)) for a, b in combinations(counted, 2) if are_rivals[number[a], number[b]])
    assert found == Counter(frozenset(pair) for rivalry in whole for pair in rivalry.pairs())
    assert all(are_rivals[a, a] for a in number.values())


def with_electives(seed, case):
    """Most courses are electives that may overlap, and many have one class."""
    rng = random.Random(seed)
    names = tuple(group.name for group in case.classes[:1])
    courses = tuple(
        replace(own, required=rng.random() < 0.2, classes=rng.choice([own.classes, names])) for own in case.courses
    )
    weights = {**case.weights, "elective_overlap": 8, "student_idle": 4, "daily_load": 2}
    if not case.week.minutes:
        weights["walking"] = 1
    return replace(case, courses=courses, electives_may_overlap=True, weights=weights)


def open_to_several(seed, case):
    rng, names = random.Random(seed), [f"Faculty {n}" for n in range(4 + seed % 2 * 16)]
    sizes = (1, 2, 3, 8) if seed % 2 else (1, 2, 3)
    courses = tuple(replace(own, classes=tuple(rng.sample(names, rng.choice(sizes)))) for own in case.courses)
    return replace(case, courses=courses, classes=(*case.classes, *(StudentClass(name=name) for name in names)))


@pytest.mark.parametrize("seed", range(50))
@pytest.mark.parametrize("in_clock_time", [False, True])
@pytest.mark.parametrize("are_joint", [False, True])
def test_the_kernels_count_what_the_scorer_does(seed, in_clock_time, are_joint, monkeypatch):
    monkeypatch.setattr(rivalries, "MOST_LISTED", 0)
    monkeypatch.setattr("tt_core.engines.clock.compiler.limits.MOST_VISITED", 0)
    case = with_electives(seed, clock_problem(seed) if in_clock_time else random_problem(seed))
    chooses_teachers = are_joint and seed % 3 == 0
    if are_joint:
        monkeypatch.setattr(joint_courses, "MOST_PLACES", 0)
        case = open_to_several(seed, with_choices(seed, case) if chooses_teachers else case)
    if in_clock_time:
        wish = Relation(link=Link.SAME_ATTENDEES, pairing=Pairing.STUDENTS, goal="apart")
        case = replace(case, constraints=(*case.constraints, wish), students=(), offerings=())
    parts, kernel = ([compile_clock(case)], ClockKernel) if in_clock_time else (compile_problem(case), GridKernel)
    placements, soft, n_broken = {}, 0, 0
    for part in parts:
        run = Run(part, TunedParameters(), seed=seed, restart=0, moves=300, kernel_type=kernel)
        outcome = run.finish()
        assert (run.kernel if in_clock_time else run.kernel.checks).faults == 0
        placements |= part.decode(outcome.solution)
        soft += outcome.soft
        n_broken += outcome.broken
    score = check(case, Timetable(placements))
    assert soft == round(score.soft * MILLION)
    kinds = {violation.kind for violation in score.broken} - {"unplaced"}
    assert kinds <= ({"limit", "staff"} if chooses_teachers else {"limit"})
    assert bool(kinds) == bool(n_broken)


@pytest.mark.parametrize("in_clock_time", [False, True])
def test_electives_that_are_open_to_many_classes_are_not_listed_in_pairs(in_clock_time):
    rng, names = random.Random(1), [f"K{n}" for n in range(30)]
    times = tuple(TimeOption(days=(day,), start=start, length=15) for day in range(3) for start in range(96, 180, 12))
    rooms = tuple(Room(name=f"R{n}", building=f"B{n % 3}") for n in range(40))
    shape = {"required": False, "rooms": tuple((room.name,) for room in rooms), "times": times * in_clock_time}
    case = Problem(
        week=clock_week("MTW")
        if in_clock_time
        else Week(days=tuple("MTW"), periods=tuple(Period(name=n) for n in "12345")),
        courses=tuple(
            Course(id=f"C{n}", name=f"C{n}", classes=tuple(rng.sample(names, rng.choice([1, 8, 8]))), **shape)
            for n in range(300)
        ),
        classes=tuple(StudentClass(name=name) for name in names),
        rooms=rooms,
        electives_may_overlap=True,
        weights={"elective_overlap": 3} if in_clock_time else {"elective_overlap": 3, "walking": 1},
    )
    (part,) = [compile_clock(case)] if in_clock_time else compile_problem(case)
    assert not (len(part.arrays.apart) if in_clock_time else len(part.arrays.pairs) + len(part.arrays.room_pairs))
    outcome = Run(part, TunedParameters(), seed=1, restart=0, moves=30_000).finish()
    score = check(case, Timetable(part.decode(outcome.solution)))
    assert not score.broken
    assert 0 < outcome.soft == round(score.soft * MILLION)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("in_clock_time", [False, True])
def test_the_scorer_counts_every_pair_of_any_timetable(seed, in_clock_time):
    rng, case = random.Random(seed), with_electives(seed, (clock_problem if in_clock_time else random_problem)(seed))
    timetable = Timetable({
        meeting: case.placement(rng.choice(case.times_offered(meeting)[:3]), rng.choice(own.rooms))
        for own in case.courses
        for meeting in own.meetings
        if own.rooms and case.times_offered(meeting)
    })  # fmt: skip
    layout, attendance, expected = Layout(case, timetable), case.once(Attendance), Counter()
    for a, b in combinations(layout.lesson.values(), 2):
        students = attendance.share_students(a.course, b.course) and not same_block(a.course, b.course)
        teachers = attendance.common_teachers(a.course, b.course)
        if a.course is b.course:
            walks = bool(a.course.classes or a.teachers)
        else:
            walks = (students or teachers) and attendance.binds(Link.WALK, a.course, b.course)
            electives = not a.course.required and not b.course.required
            expected["elective_overlap"] += students and electives and overlap(layout, a, b)
            too_far = 0 <= a.time.gap(b.time) < case.people_travel(a.rooms, b.rooms) and share_a_date(layout, a, b)
            expected["travel"] += bool(too_far and (teachers or (students and not electives)))
        expected["walking"] += bool(walks and not in_clock_time and units(layout, Relation(link=Link.WALK), a, b))
    found = Counter()
    for violation in check(case, timetable).violations:
        if (name := violation.goal or violation.kind) in ("elective_overlap", "walking", "travel"):
            found[name] += violation.count
    assert found == +expected


def test_wide_neighbours_are_shared_and_are_the_same(monkeypatch):
    classes = [StudentClass(name=f"K{n}", part_of="Year", division="ab"[n % 2]) for n in range(150)]
    courses = [
        course(f"C{n}", classes=("Year" if n < 3 else f"K{n // 2}",), teachers=(f"T{n % 100}",)) for n in range(300)
    ]
    case = problem(*courses, classes=(StudentClass(name="Year"), *classes))

    def neighbours():
        arrays = compile_problem(case, goals=False)[0].arrays
        rows = [arrays.words[at:end].tolist() for at, end in pairwise(arrays.word_bounds)]
        for own, rival in zip(rows, arrays.crowdings["rival"], strict=True):
            own += arrays.crowds[rival].tolist() if rival else ()
        return [sum(bits << 64 * index for bits, index in own) for own in rows], len(arrays.crowds)

    copied, n_crowds = neighbours()
    assert n_crowds == 0
    monkeypatch.setattr(clashes, "MOST_COPIED", 3)
    assert neighbours() == (copied, 3)  # the empty crowd, and the two divisions


@pytest.mark.parametrize("seed", range(40))
def test_counting_a_crowd_by_slot_gives_the_timetable_that_copying_it_does(seed, monkeypatch):
    monkeypatch.setattr(clashes, "MOST_COPIED", 0)
    monkeypatch.setattr(graph, "DENSE_WORDS", 0)
    case = with_choices(seed, random_problem(seed)) if seed % 2 else random_problem(seed)

    def timetables(fewest_rivals):
        monkeypatch.setattr(graph, "FEWEST_RIVALS", fewest_rivals)
        for part in compile_problem(case):
            run = Run(part, TunedParameters(), seed=seed, restart=0, moves=600, kernel_type=GridKernel)
            yield part.decode(run.finish().solution)
            assert run.kernel.checks.faults == 0

    assert list(timetables(1)) == list(timetables(2)) == list(timetables(10**6))


def test_a_large_year_with_lectures_of_its_own_is_searched_soundly(monkeypatch):
    monkeypatch.setattr(clashes, "MOST_COPIED", 2)
    classes = [StudentClass(name=f"K{n}", part_of="Year", division="ab"[n % 2]) for n in range(600)]
    courses = [course(f"C{n}", classes=("Year" if n < 2 else f"K{n // 2}",)) for n in range(1200)]
    case = problem(*courses, classes=(StudentClass(name="Year"), *classes), weights={"student_idle": 1})
    (part,) = compile_problem(case)
    assert part.arrays.crowds
    assert (part.arrays.units["member_end"] - part.arrays.units["member_at"]).max() > 256
    outcome = Run(part, TunedParameters(), seed=1, restart=0, moves=200_000).finish()
    score = check(case, Timetable(part.decode(outcome.solution)))
    assert not score.broken
    assert outcome.soft == round(score.soft * MILLION)
