"""Limits for one term, soft limits and travel, worked by hand."""

import pytest
from support.hand_scored import course, problem, score

from tt_core import Limit, Link, Measure, Pairing, Relation, Resource, Term
from tt_core.diagnosis import precheck
from tt_core.model import DayPattern, InputError, TimeRule
from tt_core.model.validation import validate

TERMS = (Term(name="year", parts=("1Q", "2Q")), Term(name="1Q"), Term(name="2Q"))
ONE_A_DAY = {"measure": Measure.LOAD, "per_day": 1, "goal": "limits"}


def travel(size=1):
    return Relation(link=Link.TRAVEL, pairing=Pairing.SHARING, size=size)


def pinned(name, slot, meeting=1):
    return TimeRule(courses=(name,), meeting=meeting, start_only=True, slots=frozenset(range(18)) - {slot})


@pytest.mark.parametrize(("during", "units"), [(None, 3), (TERMS[1], 2), (TERMS[2], 1)])
def test_a_limit_counts_only_the_weeks_of_its_term(during, units):
    courses = [course("y", 2, teachers="T", term="year"), course("q", teachers="T", term="1Q")]
    limit = Limit(subject=Resource("teacher", "T"), during=during, **ONE_A_DAY)
    assert score(problem(courses, limit, terms=TERMS), y=0, q=2).soft == units


def test_a_soft_limit_counts_a_stream_as_its_share():
    courses = [course("d", classes="D1"), course("s", classes="S1")]
    assert score(problem(courses, Limit(subject=Resource("class", "Y"), **ONE_A_DAY)), d=0, s=1).soft == 0.5


@pytest.mark.parametrize(
    ("size", "a", "b", "broken"), [(1, 0, 1, 1), (1, 0, 2, 0), (1, 2, 3, 0), (2, 2, 3, 1), (2, 4, 2, 0)]
)
def test_a_break_counts_as_a_period_of_travel(size, a, b, broken):
    case = problem([course("a", classes="Y"), course("b", classes="S1")], travel(size), lunch=True)
    assert score(case, a=(a, "A1"), b=(b, "B1")).hard == broken


@pytest.mark.parametrize(("teachers", "broken"), [("", 0), ("T", 1)])
def test_electives_that_may_overlap_need_travel_only_for_a_teacher(teachers, broken):
    courses = [course(name, classes="K", teachers=teachers, required=False) for name in "ab"]
    assert score(problem(courses, travel(), electives_may_overlap=True), a=(0, "A1"), b=(1, "B1")).hard == broken


def test_counting_sees_pins_on_two_campuses_and_pins_in_two_periods():
    courses = [course("a", teachers="T", rooms=(("A1",), ("A2",))), course("b", teachers="T", rooms=(("B1",),))]
    (reason,) = precheck(problem(courses, travel(), pinned("a", 0), pinned("b", 1)))
    assert "Mon 1-2, at N and S, but every teacher and student must have 1 period" in reason.text.en
    pattern = DayPattern(courses=("a",), days=((0, 2),))
    (reason,) = precheck(problem([course("a", 1, 1)], pattern, pinned("a", 0), pinned("a", 13, 2)))
    assert "Mon/Wed" in reason.text.en and reason.text.en.count("pinned") == 2


@pytest.mark.parametrize("days", [(), ((0,),), ((0, 0),), ((0, 3),), [(0, 1)]])
def test_a_pattern_needs_a_day_of_the_week_for_each_meeting(days):
    with pytest.raises(InputError, match="days"):
        validate(problem([course("a", 1, 1)], DayPattern(courses=("a",), days=days)))
