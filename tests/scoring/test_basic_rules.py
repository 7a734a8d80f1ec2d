from dataclasses import replace
from itertools import combinations
from random import Random

import pytest
from support.hand_scored import course, problem, score

from tt_core.model import Meeting, Resource, Term
from tt_core.scoring import describe
from tt_core.scoring.clashes import students_choose


def kinds(result):
    return [each.kind for each in result.violations]


def test_each_unplaced_meeting_counts():
    result = score(problem([course("a", 1, 1, 1)]), a=[0, None, 99])
    assert result.hard == 2
    assert [each.meetings for each in result.broken] == [(Meeting("a", 2),), (Meeting("a", 3),)]


def test_a_clash_has_the_periods_in_common():
    (clash,) = score(problem([course("a", 3, teachers="T"), course("b", 3, teachers="U T")]), a=0, b=1).violations
    assert (clash.kind, clash.resource, clash.slots) == ("clash", Resource("teacher", "T"), (1, 2))


def test_a_pair_clashes_once_whoever_it_shares():
    courses = [course(name, teachers="T U", classes="K D1") for name in "abc"]
    assert score(problem(courses), a=0, b=0, c=0).hard == 3


def test_a_crowd_is_one_clash_for_each_teacher_and_slot_and_counts_its_pairs():
    given = problem([course(f"c{n}", teachers="T", classes="K") for n in range(1000)])
    result = score(given, **{f"c{n}": n % 2 for n in range(1000)})
    assert [(len(each.meetings), each.slots, each.amount) for each in result.violations] == [
        (500, (slot,), 500 * 499 // 2) for slot in (0, 1)
    ]
    assert result.hard == 500 * 499
    words = "c0, c2, c4, c6, c8 and 495 more clash for teacher T and class K (Mon 1)"
    assert describe(given, result.violations[0]).en == words


def test_a_problem_is_scored_by_its_weights_as_they_are_now():
    weights = {"teacher_idle": 1}
    given = replace(problem([course(name, teachers="T") for name in "ab"]), weights=weights)
    assert score(given, a=0, b=2).soft == 1
    weights["teacher_idle"] = 3
    assert score(given, a=0, b=2).soft == 3


def test_a_crowd_has_only_those_that_clash():
    terms = {"a": "1Q", "b": "2Q", "c": "1Q", "d": "2Q", "e": "1Q", "f": "3Q"}
    given = problem([course(name, teachers="T", term=term) for name, term in terms.items()])
    result = score(given, **dict.fromkeys(terms, 0))
    assert [("".join(dict(each.meetings)), each.amount) for each in result.violations] == [("ace", 3), ("bd", 1)]


@pytest.mark.parametrize("seed", range(30))
def test_clashes_add_up_to_the_pairs_that_cannot_meet_at_once(seed):
    pick = Random(seed).choice
    courses = [
        course(
            f"c{n}",
            pick((1, 2, 3)),
            teachers=pick(("", "T", "U", "T U")),
            classes=pick(("", "Y", "K", "D1", "D2", "S1", "K S2")),
            term=pick(("1Q", "2Q", "spring")),
            weeks=pick(("", "", "odd", "even")),
            block=pick(("", "", "x")),
            required=pick((True, False)),
        )
        for n in range(10)
    ]
    given = problem(courses, terms=(Term(name="spring", parts=("1Q", "2Q")),), electives_may_overlap=seed % 2 == 0)
    starts = {each.id: pick((0, 1)) for each in courses}
    pairs = [
        (a.id, b.id)
        for a, b in combinations(courses, 2)
        if starts[a.id] < starts[b.id] + b.lengths[0] and starts[b.id] < starts[a.id] + a.lengths[0]
        if given.layers[a.id] & given.layers[b.id]
        if set(a.teachers) & set(b.teachers)
        or (any(given.tree.overlap(x, y) for x in a.classes for y in b.classes) and not students_choose(given, a, b))
    ]
    clashes = [each for each in score(given, **starts).violations if each.kind == "clash"]
    assert sum(each.amount for each in clashes) == len(pairs)
    assert {meeting.course for each in clashes for meeting in each.meetings} == set().union(*pairs)


def test_three_in_a_room_make_two_clashes():
    result = score(problem(map(course, "abc")), a=(0, "A1"), b=(0, "A1"), c=(0, "B1", "A1"))
    assert [each.resource for each in result.violations] == [Resource("room", "A1")] * 2


def test_a_course_clashes_with_itself_but_not_with_nobody():
    result = score(problem([course("a", 2, 1), course("b")]), a=[0, 1], b=0)
    assert [(each.kind, each.resource, each.slots) for each in result.violations] == [("clash", None, (1,))]


@pytest.mark.parametrize(
    ("a", "b", "blamed"),
    [
        ("D1", "D2", None),
        ("S1", "S2", None),
        ("Y", "K", None),
        ("D1+K", "D2", None),
        ("Y", "D2", "D2"),
        ("D1", "S2", "D1"),
        ("D1+K", "K", "K"),
        ("D2 K", "K", "K"),
    ],
)
def test_classes_clash_when_they_share_students(a, b, blamed):
    result = score(problem([course("a", classes=a), course("b", classes=b)]), a=4, b=4)
    assert [each.resource.name for each in result.violations] == ([blamed] if blamed else [])


@pytest.mark.parametrize(
    ("a", "b", "hard"),
    [
        ({"term": "1Q"}, {"term": "2Q"}, 0),
        ({"term": "1Q"}, {"term": "spring"}, 2),
        ({"weeks": "odd"}, {"weeks": "even"}, 0),
        ({"weeks": "odd"}, {}, 2),
    ],
)
def test_only_courses_of_one_week_clash(a, b, hard):
    courses = [course("a", teachers="T", **a), course("b", teachers="T", **b)]
    terms = (Term(name="spring", parts=("1Q", "2Q")),)
    assert score(problem(courses, terms=terms), a=(0, "A1"), b=(0, "A1")).hard == hard


def test_a_block_shares_students_but_not_teachers_and_starts_together():
    courses = [course("a", classes="K", block="x"), course("b", 2, classes="K", block="x", teachers="T")]
    assert score(problem(courses), a=0, b=0).hard == 0
    assert kinds(score(problem(courses), a=1, b=0)) == ["split block"]
    assert kinds(score(problem([*courses, course("c", block="x", teachers="T")]), a=0, b=0, c=0)) == ["clash"]


def test_electives_overlap_at_a_price_if_they_may():
    courses = [course(name, classes="K", required=name == "c") for name in "abc"]
    lenient = problem(courses, electives_may_overlap=True, weights={"elective_overlap": 8})
    result = score(lenient, a=0, b=0, c=1)
    assert (result.hard, result.soft) == (0, 8)
    assert score(lenient, a=0, b=1, c=1).hard == 1
    assert score(problem(courses), a=0, b=0, c=1).hard == 1


@pytest.mark.parametrize(("start", "found"), [(1, []), (2, ["overrun"]), (3, []), (5, ["overrun"])])
def test_a_meeting_stays_within_the_day_and_off_the_break(start, found):
    courses = [course("a", 2, teachers="T"), course("b", teachers="T")]
    assert kinds(score(problem(courses, lunch=True), a=start, b=6)) == found


@pytest.mark.parametrize(("rooms", "hard"), [(("B1", "A1"), 0), (("A1",), 1), ((), 1), (("nowhere",), 1)])
def test_rooms_must_be_an_option_in_any_order(rooms, hard):
    assert score(problem([course("a", rooms=(("A1", "B1"),))]), a=(0, *rooms)).hard == hard
