"""The clock engine's moves, on problems made for each, and its tables on one that is too wide for a word."""

import random

import numpy as np
import pytest

import tt_core
from tt_core.engines.clock.compiler import compile_clock
from tt_core.engines.clock.kernel._checked import Kernel
from tt_core.engines.common import Solution
from tt_core.model import (
    Course,
    Limit,
    Link,
    Measure,
    Offering,
    OptionPrice,
    Problem,
    Relation,
    Room,
    RoomCount,
    RoomRule,
    Student,
    TimeOption,
    Timetable,
    Travel,
    clock_week,
)
from tt_core.model.problem import MILLION

pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")

WEEK = clock_week("AB", minutes=30)
FROZEN = 0.01  # a temperature at which no rise is accepted


def at(day, start, price=0):
    return TimeOption(days=(day,), start=start, length=2, price=price)


def course(name, *times, rooms=((),), **more):
    return Course(id=name, name=name, times=times, rooms=rooms, **more)


def annealed(problem, options, choices):
    """The cost before and after annealing that never goes uphill, from each lesson's nth option and choice."""
    part = compile_clock(problem)
    lessons, kernel = part.arrays.lessons, Kernel(part.arrays, 1)
    kernel.load(
        *((lessons[own] + nth).astype(np.int32) for own, nth in (("option_at", options), ("choice_at", choices)))
    )
    kernel.set_moves(0.5, 0.1, 24)
    before = kernel.soft
    kernel.anneal(300, FROZEN, FROZEN, 0)
    assert (kernel.faults, kernel.unplaced) == (0, 0)
    return before * part.scale / MILLION, kernel.soft * part.scale / MILLION


def test_a_group_that_a_goal_holds_together_leaves_a_dear_day_as_one():
    courses = tuple(course(f"c{n}", at(0, 16, price=1), at(1, 16)) for n in range(6))
    together = Relation(courses=tuple(member.id for member in courses), link=Link.SAME_DAY, goal="g")
    problem = Problem(week=WEEK, courses=courses, constraints=(OptionPrice(goal="time"), together))
    assert annealed(problem, 0, 0) == (6, 0)


def test_a_course_in_the_middle_of_a_day_with_no_gaps_can_change_its_room():
    courses = (course("a", at(0, 16)), course("b", at(0, 18), rooms=(("near",), ("far",))), course("c", at(0, 20)))
    goals = (
        Limit(courses=("a", "b", "c"), measure=Measure.GAPS, goal="g", strength=10),
        RoomRule(courses=("b",), options=(("near",),), goal="h"),
    )
    problem = Problem(week=WEEK, courses=courses, rooms=(Room(name="near"), Room(name="far")), constraints=goals)
    assert annealed(problem, 0, [0, 1, 0]) == (1, 0)


def test_a_weighted_same_room_never_ejects_a_course_that_is_waiting_already():
    """It would be put down twice. The first waits with the mover, whose cheap day has only a second room for it."""
    usual, second = ("usual",), ("second",)
    courses = (
        course("first", at(0, 20), at(1, 20), rooms=(usual, second)),
        course("mover", at(0, 16, price=1), at(1, 16), rooms=(usual, second)),
        course("ejected", at(1, 16), at(1, 18), rooms=(usual, second)),
        course("holder", at(1, 15), rooms=(usual,)),
    )
    constraints = (
        OptionPrice(goal="time"),
        Relation(courses=("first", "mover"), link=Link.SAME_DAY),
        RoomCount(courses=("first", "mover", "ejected"), goal="g", strength=10),
    )
    rooms = (Room(name="usual"), Room(name="second"))
    problem = Problem(week=WEEK, courses=courses, rooms=rooms, constraints=constraints)
    assert annealed(problem, [0, 0, 1, 0], 0) == (1, 0)


def test_students_are_stuck_as_far_as_the_other_sections_lack_room():
    limits = {"lecture": None, "large": 8, "small": 3}
    problem = Problem(
        week=WEEK,
        courses=tuple(course(name, at(0, 16), limit=limit) for name, limit in limits.items()),
        offerings=(Offering(id="o", configurations=((("lecture",), ("large", "small")),)),),
        students=tuple(Student(name=f"s{n}", requests=("o",)) for n in range(10)),
        weights={"student_clash": 1},
    )
    assert compile_clock(problem).arrays.stuck.tolist() == pytest.approx([1, 0.7, 0.2])


def wide_campus(seed):
    """Rooms fill three words, and a section shares students with so few others that they collide in its table."""
    rng = random.Random(seed)
    rooms = tuple(Room(name=f"r{n}", building=rng.choice("xy")) for n in range(150))
    names = [room.name for room in rooms]
    scarce = [*names[62:66], *names[126:130]]
    options = [*((name,) for name in scarce), *(tuple(rng.sample(scarce, 2)) for _ in range(4))]
    times = [at(day, start) for day in (0, 1) for start in range(16, 25)]
    courses = tuple(
        course(
            f"c{n}",
            *rng.sample(times, 6),
            rooms=tuple(rng.sample(options, 6)) if n % 2 else tuple((name,) for name in names),
            limit=3,
        )
        for n in range(80)
    )
    offerings = tuple(Offering(id=f"o{n}", configurations=(((f"c{2 * n}", f"c{2 * n + 1}"),),)) for n in range(40))
    asked = rng.sample([offering.id for offering in offerings], 40)
    students = tuple(
        Student(name=f"s{n}", requests=tuple(asked[(n + step) % 40] for step in (0, 1, 3 + n // 40))) for n in range(70)
    )
    wish = RoomRule(courses=tuple(section.id for section in courses), options=tuple(options[:5]), goal="g")
    return Problem(
        week=WEEK,
        courses=courses,
        rooms=rooms,
        offerings=offerings,
        students=students,
        constraints=(wish,),
        travel=Travel(buildings=1),
        weights={"student_clash": 3},
    )


def placed(part, seed):
    kernel = Kernel(part.arrays, seed)
    kernel.repair(1000, part.top_price)
    kernel.set_moves(0.5, 0.1, 24)
    assert not kernel.unplaced
    return kernel


@pytest.mark.parametrize("seed", range(2))
def test_the_cost_is_the_true_one_at_every_temperature(seed):
    problem = wide_campus(seed)
    part = compile_clock(problem)
    kernel = placed(part, seed)
    for clashes in (2, 0.2, 0.02):
        temperature = clashes * part.arrays.student_price
        kernel.anneal(20, temperature, temperature, 0)
        now = Solution(*kernel.current())
        score = tt_core.check(problem, Timetable(part.decode(now), enrolments=part.enrolments(now)))
        assert (kernel.faults, kernel.soft * part.scale) == (0, round(score.soft * MILLION))
        assert {violation.kind for violation in score.broken} <= {"unenrolled"}


def test_a_confined_search_moves_only_its_own_lessons_into_its_own_rooms():
    part = compile_clock(wide_campus(0))
    kernel = placed(part, 0)
    before = part.decode(Solution(*kernel.current()))
    is_usable = np.arange(len(part.rooms)) >= 64
    kernel.confine(np.arange(30, dtype=np.int32), is_usable.astype(np.uint8))
    kernel.anneal(60, part.top_price, part.top_price, 0)
    moved = {key: place for key, place in part.decode(Solution(*kernel.current())).items() if place != before[key]}
    assert moved and moved.keys() <= set(part.meetings[:30])
    assert all(is_usable[part.rooms.index(room)] for place in moved.values() for room in place.rooms)
