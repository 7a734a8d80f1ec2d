import pytest
from support.hand_scored import course, problem, score

from tt_core.model import Meeting, Resource, Term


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
