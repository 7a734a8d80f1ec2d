from dataclasses import replace

from support.tiny import course, only_at, placed, problem, week

from tt_core.advice.trial_moves import MoveTester
from tt_core.model import Meeting, Placement, TimeRule
from tt_core.scoring import check
from tt_core.search.improving import improving_options
from tt_core.search.neighbourhood import Neighbourhood
from tt_core.search.pinned import solve_around
from tt_core.search.repairs import repairs

A, B, C = (Meeting(name, 1) for name in "ABC")
AVOID = [TimeRule(courses=("B",), slots=frozenset({slot}), goal="avoid", strength=slot + 1) for slot in range(6)]
CLASS = problem(course("A", classes=("Z",)), course("B", classes=("Z",)), rules=AVOID, weights={"avoid": 1})


def ways(case, timetable, start, pins=(), rooms=None):
    return repairs(MoveTester(case, timetable, goals=True), A, start, pins, rooms)


def test_the_three_cheapest_ways_are_offered():
    found = ways(CLASS, placed(A=(0,), B=(1,)), 1)
    assert [(each.places[B].start, each.cost) for each in found] == [(0, -1), (2, 1), (3, 2)]


def test_a_pinned_meeting_does_not_make_way():
    assert not ways(CLASS, placed(A=(0,), B=(1,)), 1, pins={B})


def test_a_chain_runs_through_another_class():
    courses = course("A", classes=("Z",)), course("B", classes=("Z",), teachers=("T1",)), course("C", teachers=("T1",))
    case = problem(*courses, rules=[only_at("teacher", "T1", 1, 2, n_slots=3)], grid=week(1, 3))
    (found,) = ways(case, placed(A=(0,), B=(1,), C=(2,)), 1)
    assert list(found.places.items()) == [(A, Placement(1)), (B, Placement(2)), (C, Placement(1))]


def test_a_room_is_freed_by_a_trade_of_rooms():
    case = problem(*(course(name, rooms=(("R1",), ("R2",))) for name in "AB"))
    found = ways(case, placed(A=(0, "R1"), B=(0, "R2")), 0, rooms=("R2",))
    assert found[0].places == placed(A=(0, "R2"), B=(0, "R1")).placements


def test_a_room_that_is_taken_in_odd_weeks_is_free_in_even_ones():
    rooms = (("R1",),)
    courses = course("A", classes=("Z",)), course("B", classes=("Z",), rooms=rooms, weeks="even")
    others = (course(name, rooms=rooms, weeks="odd") for name in "CD")
    case = problem(*courses, *others, grid=week(1, 2))
    (found,) = ways(case, placed(A=(0,), B=(1, "R1"), C=(0, "R1"), D=(1, "R1")), 1)
    assert found.places == placed(A=(1,), B=(0, "R1")).placements


def test_a_clash_nearby_is_no_hindrance_and_is_left_alone():
    case = problem(*(course(name, classes=("Z",)) for name in "ABCD"), grid=week(1, 3))
    (found,) = ways(case, placed(A=(0,), B=(1,), C=(2,), D=(2,)), 1)
    assert found.places == placed(A=(1,), B=(0,)).placements


def improved(case, timetable, pins):
    options = improving_options(case, timetable) | {"time": None, "moves": 5000}
    return solve_around(case, timetable, pins, **options).timetable


def test_improving_keeps_the_pins_and_moves_nothing_for_no_gain():
    better = improved(CLASS, placed(A=(0,), B=(5,)), {A})
    assert better == placed(A=(0,), B=(1,))
    assert improved(CLASS, better, {A}) == better


def test_others_keep_clear_of_a_pin_that_breaks_a_rule():
    """B and C would rather be at slot 0, where the search leaves out A."""
    rules = (
        TimeRule(courses=("A",), slots=frozenset([0])),
        TimeRule(courses=("B", "C"), slots=frozenset([1, 2]), goal="avoid"),
    )
    courses = (
        course("A", teachers=("T1",), rooms=(("R1",),)),
        course("B", rooms=(("R1",),)),
        course("C", teachers=("T1",)),
    )
    case = replace(problem(*courses, grid=week(1, 3)), constraints=rules)
    found = improved(case, placed(A=(0, "R1"), B=(1, "R1"), C=(1,)), {A})
    assert found.placements[A].start == 0
    assert [violation.meetings for violation in check(case, found).broken] == [(A,)]


def test_another_term_s_courses_stay_out_of_a_small_search():
    courses = course("A", classes=("Z",)), course("B", classes=("Z",)), course("C", classes=("Z",), term="later")
    tester = MoveTester(problem(*courses), placed(A=(0,), B=(1,), C=(1,)), goals=True)
    around = Neighbourhood(tester, [B], {A: tester.layout.lesson[B].time}, {}, {})
    assert [own.id for own in around._problem.courses] == ["A", "B"]
