import json

import pytest
from support.hand_scored import course, problem, score

from tt_core.model import Limit, Link, Measure, Origin, Relation, Resource, RoomCount, Term, TimeRule
from tt_core.scoring import as_json, describe, summarise
from tt_core.scoring.phrases import number


def test_a_clash_names_the_courses_everyone_shared_and_the_slot():
    clashing = problem([course(name, 2, teachers="T", classes="K", term="spring") for name in ("{a}", "b")])
    (clash,) = score(clashing, **{"{a}": 6, "b": 6}).violations
    text = describe(clashing, clash)
    assert text.en == "{a} and b clash for teacher T and class K (spring Tue 1-2)"
    assert text.ja == "教員「T」、クラス「K」の {a}、b が重なっています（spring Tue 1-2）"


def test_a_broken_limit_says_by_how_much():
    limit = Limit(subject=Resource("teacher", "T"), measure=Measure.LOAD, per_day=2)
    loaded = problem([course("a", 2, teachers="T"), course("b", teachers="T")], limit)
    (over,) = score(loaded, a=0, b=4).violations
    assert describe(loaded, over).en == "teacher T: 1 period too many in a day (limit 2): a and b (Mon 1-2, Mon 5)"


def test_goals_are_summed_in_peoples_units():
    courses = [course("a", 1, 1, teachers="T"), course("b", 1, 1, teachers="U")]
    idle = problem(courses, weights={"teacher_idle": 4, "long_runs": 1, "different_days": 1, "walking": 0})
    lines = summarise(idle, score(idle, a=[0, 3], b=[6, 8]))
    assert [(line.goal, line.cost, line.words.en) for line in lines] == [
        ("teacher_idle", 12, "3 idle periods, for 2 teachers"),
        ("different_days", 2, "2 days short, for 2 courses"),
    ]  # nobody teaches enough for a long run, so that goal is not called met
    assert lines[0].words.ja == "空きコマが3コマ（教員2人）"


def test_a_group_of_students_counts_as_its_share_of_a_class():
    # Only the half of D1 that is in stream S1 waits, for three periods.
    idle = problem([course("a", classes="D1"), course("b", classes="S1")], weights={"student_idle": 4})
    (line,) = summarise(idle, score(idle, a=0, b=4))
    assert (line.cost, line.words.en) == (6, "1.5 idle periods, for 1 class")


def test_json():
    origin = Origin(file="book.xlsx", sheet="Courses", row=3, column="F")
    wish = problem([course("a")], TimeRule(slots=frozenset({7}), goal="avoid", strength=0.5, origin=origin))
    assert json.loads(json.dumps(as_json(wish, score(wish, a=7), "en"))) == {
        "hard": 0,
        "soft": 0.5,
        "costs": {"avoid": 0.5},
        "standing": [],
        "violations": [
            {
                "kind": "time",
                "goal": "avoid",
                "amount": 1,
                "cost": 0.5,
                "resource": None,
                "meetings": [{"id": "a", "meeting": 1}],
                "slots": [{"day": "Tue", "period": 2}],
                "origin": {"file": "book.xlsx", "sheet": "Courses", "row": 3, "column": "F"},
                "message": "a meets at a time to avoid (Tue 2)",
            }
        ],
    }


def said(given, **places):
    return [describe(given, each).en for each in score(given, **places).violations]


def test_an_unplaced_meeting_leaves_a_day_unused():
    twice = problem([course("a", 1, 1)], weights={"different_days": 10})
    result = score(twice, a=[0, None])
    assert [(line.cost, line.words.en) for line in summarise(twice, result)] == [(10, "1 day short, for 1 course")]
    assert describe(twice, result.broken[0]).ja == "a の2回目が配置されていません"


def test_the_same_meetings_break_a_limit_once_in_all_weeks_and_groups():
    courses = [course("a", 2, classes="Y"), course("b", classes="D1", weeks="odd"), course("c", classes="S1")]
    limited = problem(courses, Limit(subject=Resource("class", "Y"), measure=Measure.LOAD, per_day=1))
    assert score(limited, a=0, b=6, c=12).hard == 1
    assert said(limited, a=0, b=6, c=12) == ["class Y: 1 period too many in a day (limit 1): a (Mon 1-2)"]
    assert said(limited, a=[None], b=6, c=7)[1:] == [
        "class D1 (S1): 1 period too many in a day (limit 1): b and c (odd weeks, Tue 1-2)"
    ]


def test_two_teachers_each_break_their_own_limit():
    limits = [Limit(subject=Resource("teacher", name), measure=Measure.LOAD, per_day=1) for name in "TU"]
    assert score(problem([course("a", 2, teachers="T U")], *limits), a=0).hard == 2


def test_a_goal_names_the_week_that_it_counts():
    terms = (Term(name="spring", parts=("1Q", "2Q")), Term(name="1Q", parts=("1Q",)))
    courses = [course("a", 1, 1, teachers="T", term="spring"), course("b", teachers="T", term="1Q", weeks="odd")]
    assert said(problem(courses, terms=terms, weights={"teacher_idle": 1}), a=[0, 2], b=6) == [
        "teacher T: 1 idle period (1Q even weeks and 2Q Mon 2)",
        "teacher T: 1 idle period (1Q odd weeks, Mon 2)",
    ]


def test_a_wrong_room_says_why():
    large = problem([course("a", students=45, rooms=(("A2",), ("B1",)))])
    assert said(large, a=(0, "A1")) == ["a is in room A1, with 30 seats for 45 students; it may use A2 or B1 (Mon 1)"]
    assert said(large, a=(0, "yard")) == ["a may not use room yard; it may use A2 or B1 (Mon 1)"]
    assert "「A2」または「B1」" in describe(large, score(large, a=0).broken[0]).ja


def test_too_many_rooms_names_the_whole_times_of_the_meetings():
    spread = problem([course("a", 2), course("b")], RoomCount(courses=("a", "b")))
    assert said(spread, a=(0, "A1"), b=(6, "B1")) == ["2 different rooms for a and b, not 1 (Mon 1-2, Tue 1)"]


def test_different_days_are_summed_as_pairs():
    apart = problem([course("a", 1, 1)], Relation(courses=("a",), link=Link.DAYS_APART, goal="rules"))
    assert summarise(apart, score(apart, a=[0, 1]))[0].words.en == "1 pair on the same day, for 1 course"


@pytest.mark.parametrize(("value", "shown"), [(1e-5, "0.00001"), (1e-6, "0.000001"), (0.0099, "0.01"), (0, "0")])
def test_a_tiny_cost_has_no_exponent(value, shown):
    assert number(value) == shown
