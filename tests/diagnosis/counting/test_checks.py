import random
from dataclasses import replace
from itertools import combinations

import pytest
from support.books import load
from support.tiny import brute_force, course, only_at, pin, problem, random_problem, week

from tt_core.diagnosis import precheck
from tt_core.diagnosis.counting.footprints import members
from tt_core.diagnosis.counting.matching import Need, shortages
from tt_core.model import Limit, Link, Measure, Origin, Relation, Resource, TimeRule

T1 = Resource("teacher", "T1")
R1, R2, R3 = ("R1",), ("R2",), ("R3",)


def taught(names, **fields):
    return [course(name, teachers=("T1",), **fields) for name in names]


def only_reason(impossible):
    (reason,) = precheck(impossible)
    assert brute_force(impossible) is None
    return reason


def test_a_solvable_problem_is_never_called_impossible():
    refused = [each for each in map(random_problem, range(400)) if precheck(each)]
    assert len(refused) > 80
    assert [each for each in refused if brute_force(each)] == []


def test_matching_sees_what_totals_miss():
    """Four meetings and six slots in all, but three of them want the same two."""
    narrow = TimeRule(courses=("A", "B", "C"), slots=frozenset({2, 3, 4, 5}))
    reason = only_reason(problem(*taught("ABCD"), rules=[narrow]))
    assert reason.courses == ("A", "B", "C")
    assert reason.text.en.startswith("T1 has 3 periods of A, B and C to fit into 2 periods (Mon 1-2)")


def test_a_need_makes_way_for_another():
    def of_one_person(*masks):
        return [Need(mask, ("T",), 1) for mask in masks]

    assert list(shortages(of_one_person(0b110, 0b011, 0b110), {})) == []
    (shortage,) = shortages(of_one_person(0b11, 0b11, 0b111, 0b11, 0b01), {})
    assert (shortage.needs, shortage.places) == ([0, 1, 3, 4], 2)


def test_a_shortage_is_found_exactly_where_some_needs_have_too_few_places():
    n_short = 0
    for seed in range(500):
        rng = random.Random(seed)
        closed = {"a": rng.getrandbits(6) & rng.getrandbits(6)}
        needs = [
            Need(rng.randint(1, 63), tuple(rng.sample("abc", rng.randint(1, 2))), rng.randint(1, 3)) for _ in "12345"
        ]

        def is_short(some, closed=closed):
            places = {
                (name, n) for slots, pool, _ in some for name in pool for n in members(slots & ~closed.get(name, 0))
            }
            return len(places) < sum(need.amount for need in some)

        found = list(shortages(needs, closed))
        assert bool(found) == any(is_short(some) for n in range(1, 6) for some in combinations(needs, n)), seed
        assert all(is_short([needs[index] for index in shortage.needs]) for shortage in found), seed
        n_short += bool(found)
    assert 100 < n_short < 450


def test_pins_that_collide_name_their_cells():
    cells = [Origin(file="in.xlsx", sheet="Courses", row=row, column="F") for row in (2, 3)]
    pins = [replace(pin(name, 1), origin=cell) for name, cell in zip("AB", cells, strict=True)]
    reason = only_reason(problem(*taught("AB"), rules=pins))
    assert reason.text.en == "T1 would have A and B at once, at Mon 2: A is pinned to Mon 2; B is pinned to Mon 2."
    assert list(reason.origins) == cells


@pytest.mark.parametrize(
    ("a", "b", "collide"),
    [
        ({"term": "1Q", "rooms": (R1,)}, {"term": "2Q", "rooms": (R1,)}, False),
        ({"term": "1Q", "rooms": (R1,)}, {"term": "spring", "rooms": (R1,)}, True),
        ({"weeks": "odd", "teachers": ("T1",)}, {"weeks": "even", "teachers": ("T1",)}, False),
        ({"weeks": "odd", "teachers": ("T1",)}, {"teachers": ("T1",)}, True),
        ({"classes": ("D1",)}, {"classes": ("D2",)}, False),
        ({"classes": ("D1",)}, {"classes": ("L2",)}, True),
        ({"classes": ("Mixed",)}, {"classes": ("Y",)}, True),
        ({"classes": ("Y",), "block": "B"}, {"classes": ("Y",), "block": "B"}, False),
        ({"teachers": ("T1",), "block": "B"}, {"teachers": ("T1",), "block": "B"}, True),
        ({"rooms": (R1,), "block": "B"}, {"rooms": (R1, R2), "block": "B"}, False),
        ({"rooms": (("R1", "R2"),)}, {"rooms": (R1, R2)}, True),
        ({"classes": ("Y",), "required": False}, {"classes": ("Y",), "required": False}, False),
        ({"classes": ("Y",), "required": False}, {"classes": ("Y",)}, True),
    ],
)
def test_two_courses_pinned_to_one_slot(a, b, collide):
    both = problem(course("A", **a), course("B", **b), rules=[pin("A", 0), pin("B", 0)], electives_may_overlap=True)
    assert bool(precheck(both)) == collide == (brute_force(both) is None)


def test_a_long_meeting_cannot_span_a_break():
    lunch = problem(*taught("A", lengths=(2,)), rules=[only_at("teacher", "T1", 0, 1)], grid=week(2, 3, 0))
    assert "2 periods in a row with no break between" in only_reason(lunch).text.en


def test_three_periods_hold_one_meeting_of_two():
    assert "the week has space for 2" in only_reason(problem(*taught("ABC", lengths=(2,)))).text.en


def test_a_set_of_rooms_is_overfull_though_no_one_room_is():
    courses = [course(name, rooms=(R1, R2)) for name in "ABC"] + [course("D", rooms=(R1, R2, R3))]
    reason = only_reason(problem(*courses, rules=[only_at("room", "R1", 0), only_at("room", "R2", 0)]))
    assert reason.courses == ("A", "B", "C")
    assert reason.text.en.startswith("Rooms R1 and R2 can hold 2 periods")


def test_a_course_with_no_room():
    assert "has 90 students" in only_reason(problem(course("A", rooms=(), students=90))).text.en


def test_limits_are_counted_together():
    limits = [Limit(subject=T1, measure=Measure.LOAD, per_day=2), Limit(subject=T1, measure=Measure.DAYS, per_week=1)]
    assert "leave space for 2" in only_reason(problem(*taught("ABC"), rules=limits)).text.en
    for limit in limits:
        assert precheck(problem(*taught("ABC"), rules=[limit])) == []


def test_relations_against_pins_and_days():
    in_order = Relation(courses=("A", "B"), link=Link.IN_ORDER)
    assert only_reason(problem(course("A"), course("B"), rules=[in_order, pin("A", 3), pin("B", 1)])).courses == (
        "A",
        "B",
    )
    apart = Relation(courses=("A",), link=Link.DAYS_APART)
    assert "only 2 of 3 meetings" in only_reason(problem(course("A", lengths=(1, 1, 1)), rules=[apart])).text.en


def test_goals_are_not_rules():
    assert precheck(problem(*taught("ABC"), rules=[replace(only_at("teacher", "T1", 0), goal="avoid")])) == []


@pytest.mark.parametrize(
    ("shared", "own", "expected"),
    [
        (7, ("S1|1|", "S2|2|"), ["Class S2 has 9 periods"]),
        (7, ("Y|1|odd", "Y|1|even"), ["Class Y has 8 periods"]),
        (6, ("S1|1|", "S2|2|"), ["Class S1 has 7 periods", "Class S2 has 8 periods"]),
    ],
)
def test_a_class_that_is_overloaded_by_itself_is_reported_once(tmp_path, shared, own, expected):
    rows = ["course|classes|per week|weeks", "a|Y|4", f"b|Y|{shared - 4}", f"c|{own[0]}", f"d|{own[1]}"]
    sheets = {"Classes": "class|part of\nY\nS1|Y\nS2|Y", "Settings": "setting|value\ndays|Mon, Tue"}
    reasons = precheck(load(tmp_path, Courses="\n".join(rows), Periods="period\n1\n2\n3", **sheets))
    assert [reason.text.en.partition(" of ")[0] for reason in reasons] == expected


def test_a_class_and_a_teacher_that_the_same_courses_overload_are_both_named(tmp_path):
    sheets = {"Periods": "period\n1\n2\n3", "Settings": "setting|value\ndays|Mon, Tue"}
    courses = "course|classes|teachers|per week\na|Y|T|4\nb|Y|T|3\nc|Y|U|1\nd|Z|T|1"
    reasons = precheck(load(tmp_path, Courses=courses, **sheets))
    assert sorted(reason.text.en.partition(" has ")[0] for reason in reasons) == ["Class Y", "T"]
