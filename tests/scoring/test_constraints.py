import random
from dataclasses import dataclass

import pytest
from support.hand_scored import ANYWHERE, course, problem, score
from support.random_problems import GRID_LINKS

from tt_core.engines.grid.abilities import MEASURES as GRID_MEASURES
from tt_core.model import Fit, Limit, Link, Measure, Pairing, Relation, Resource, RoomCount, RoomFit, RoomRule, TimeRule
from tt_core.model.attendance import Attendance
from tt_core.model.constraints import AT_ONCE
from tt_core.model.resolve import resolve
from tt_core.model.staff_rules import LoadLimit
from tt_core.scoring import describe, summarise

T = Resource("teacher", "T")


@pytest.mark.parametrize(
    ("options", "units"),
    [
        ({}, 4),
        ({"flat": True}, 2),
        ({"start_only": True}, 1),
        ({"meeting": 2}, 2),
        ({"subject": Resource("room", "A1")}, 2),
        ({"subject": Resource("room", "A1"), "courses": ("b",)}, 0),
        ({"subject": Resource("teacher", "U")}, 0),
        ({"subject": Resource("class", "S1")}, 4),
    ],
)
def test_time_rule(options, units):
    rule = TimeRule(slots=frozenset({1, 2, 6, 7}), goal="g", **options)
    courses = [course("a", 3, 2, teachers="T", classes="D1"), course("b", teachers="U")]
    assert score(problem(courses, rule), a=[(0, "A1"), 6], b=3).soft == units


def test_room_rule_and_count():
    places = {"a": [(0, "A1"), (1, "B1", "A1"), (2, "A1", "B1"), 3, (4, "A2")]}
    courses = [course("a", 1, 1, 1, 1, 1)]
    assert score(problem(courses, RoomRule(options=(("A1", "B1"),), goal="g")), **places).soft == 3
    assert score(problem(courses, RoomRule(options=(("A1",),), meeting=4, goal="g")), **places).soft == 1
    assert [score(problem(courses, RoomCount(most=n, goal="g")), **places).soft for n in (1, 2, 3)] == [2, 1, 0]
    sites = ((("A1",), ("B1", "A1")), (("B1",),))  # three meetings in the first, none in the second
    counts = (RoomCount(most=0, sites=sites, per_site=n, goal="g") for n in (None, 0, 1, 3))
    assert [score(problem(courses, each), **places).soft for each in counts] == [1, 3, 2, 0]


@pytest.mark.parametrize(
    ("students", "rooms", "overflow", "snug"),
    [
        (40, ("A1",), 10, 1),
        (40, ("B1",), 0, 0),
        (40, ("A1", "B1"), 0, 0),
        (39, ("A1", "B1"), 0, 1),
        (40, ("yard",), 0, 0),
        (40, (), 0, 0),
        (10, ("A2",), 0, 0),  # every room is too large
        (120, ("A1",), 90, 0),  # every room is too small
    ],
)
def test_room_fit(students, rooms, overflow, snug):
    rules = RoomFit(fit=Fit.OVERFLOW, goal="overflow"), RoomFit(fit=Fit.SNUG, goal="snug")
    result = score(problem([course("a", students=students)], *rules), a=(0, *rooms))
    assert result.costs == {"overflow": overflow, "snug": snug}


# Monday: . x x | x . x, in buildings A, B, none.   Tuesday: x . . | . x ., in A, B.   Wednesday is free.
WEEK = {"a": [(1, "A1"), (3, "B1"), 5, (6, "A1"), (10, "B1")]}
NOT_FIFTH = frozenset(range(18)) - {4, 10, 16}
SHAPES = [
    (Measure.LOAD, {}, 6),
    (Measure.LOAD, {"per_day": 1}, 4),
    (Measure.LOAD, {"per_day": 1, "per_week": 3}, 1),
    (Measure.LOAD, {"per_day": 1, "flat": True}, 2),
    (Measure.LOAD, {"slots": NOT_FIFTH}, 5),
    (Measure.MEETINGS, {"per_day": 2}, 1),
    (Measure.DAYS, {"per_week": 1}, 1),
    (Measure.DAYS, {"slots": frozenset({0, 6, 12})}, 1),
    (Measure.FREE_DAYS, {}, 1),
    (Measure.FREE_DAYS, {"per_week": 1}, 0),
    (Measure.GAPS, {}, 4),
    (Measure.GAPS, {"slots": NOT_FIFTH}, 3),
    (Measure.LATE_START, {}, 1),
    (Measure.LATE_START, {"slots": frozenset(range(1, 18))}, 0),
    (Measure.SHORTFALL, {"size": 5}, 4),
    (Measure.DAILY_SHORTFALL, {"size": 5}, 9),
    (Measure.DAILY_SHORTFALL, {"size": 5, "slots": frozenset(range(12))}, 4),
    (Measure.RUNS, {"size": 1}, 1),
    (Measure.RUNS, {"size": 2}, 0),  # lunch cuts the run of three
    (Measure.LONG_RUNS, {"size": 0}, 5),
    (Measure.SPAN, {"per_day": 3}, 4),
    (Measure.SURPLUS, {"size": 0, "slots": NOT_FIFTH}, 5),
    (Measure.DEFICIT, {"size": 1, "slots": frozenset(range(12, 18)), "per_week": 2}, 4),  # Wednesday is free
    (Measure.PART_FILLED, {"size": 2}, 6),
    (Measure.OVERLAPS, {}, 0),
    (Measure.ISOLATED, {}, 3),  # Monday's last and Tuesday's first are no neighbours
    (Measure.BUILDING_CHANGES, {}, 2),
]


@pytest.mark.parametrize(("measure", "options", "units"), SHAPES)
def test_limit(measure, options, units):
    courses = [course("a", 2, 1, 1, 1, 1, teachers="T")]
    goal = problem(courses, Limit(subject=T, measure=measure, goal="g", **options), lunch=True)
    assert score(goal, **WEEK).soft == units
    rule = problem(courses, Limit(subject=T, measure=measure, **options), lunch=True)
    broken = score(rule, **WEEK).broken
    assert sum(each.amount for each in broken) == units
    assert all("T" in describe(rule, each)(language) for each in broken for language in ("en", "ja"))


def test_meetings_at_once():
    limits = (Limit(measure=each, size=3, slots=frozenset(range(4)), goal=each.name) for each in AT_ONCE)
    courses = [course("a", 3), course("b", 2), course("c", 1), course("d", 1), course("e", 1)]
    costs = score(problem(courses, *limits), a=0, b=0, c=0, d=0, e=0).costs  # 5, 2, 1 and 0 at once
    assert costs == {"SURPLUS": 2, "DEFICIT": 1 + 2 + 3, "PART_FILLED": 1 + 1, "OVERLAPS": 10 + 1}


def test_a_long_run_counts_once_and_its_periods_each():
    limits = (Limit(measure=measure, size=2, goal=measure.name) for measure in (Measure.RUNS, Measure.LONG_RUNS))
    assert score(problem([course("a", 5)], *limits), a=0).costs == {"RUNS": 3, "LONG_RUNS": 1}


def test_unplaced_meetings_excuse_a_rule_that_they_could_mend_but_not_a_goal():
    courses = [course("a", 1, 1, 2, teachers="T")]
    gaps = problem(courses, Limit(subject=T, measure=Measure.GAPS), Limit(subject=T, measure=Measure.GAPS, goal="g"))
    assert [(each.kind, each.amount) for each in score(gaps, a=[0, 3]).violations] == [("unplaced", 1), ("limit", 2)]
    assert [each.amount for each in score(gaps, a=[0, 4]).broken] == [1, 1]


def test_a_limit_holds_for_each_kind_of_week():
    courses = [
        course("a", teachers="T"),
        course("b", teachers="T", weeks="odd"),
        course("c", teachers="T", weeks="even"),
    ]
    assert score(problem(courses, Limit(subject=T, measure=Measure.GAPS, goal="g")), a=0, b=2, c=4).soft == 1 + 3


# a takes two periods and b one.
LINKS = {
    Link.SAME_START: [(0, 0, 0), (0, 1, 1)],
    Link.SAME_DAY: [(0, 5, 0), (0, 12, 1)],
    Link.SAME_PERIOD: [(1, 13, 0), (1, 2, 1)],
    Link.DAYS_APART: [(0, 3, 2), (6, 0, 1), (0, 12, 0)],
    Link.DAYS_WITHIN: [(0, 12, 0)],
    Link.NOT_TOGETHER: [(0, 1, 1), (0, 2, 0), (1, 0, 0)],
    Link.IN_ORDER: [(0, 2, 0), (0, 1, 1), (6, 5, 1)],
    Link.IN_ORDER_IF_SAME_DAY: [(6, 5, 0), (3, 0, 1), (0, 2, 0)],
    Link.BACK_TO_BACK: [(0, 2, 0), (1, 0, 1), (4, 6, 1), (6, 9, 0), (0, 3, 1)],  # slot 8 is skipped
    Link.ADJACENT: [(1, 0, 0), (9, 7, 0), (0, 3, 1), (0, 12, 1)],
    Link.ADJACENT_IF_SAME_DAY: [(0, 12, 0), (0, 3, 1), (0, 1, 1), (1, 0, 0)],
    Link.GAP: [(0, 4, 0), (0, 3, 1), (2, 0, 1), (0, 0, 1), (4, 6, 0)],
    Link.GAP_AFTER: [(0, 3, 1), (2, 0, 0), (0, 1, 0), (0, 4, 0)],
    Link.REST: [(4, 7, 1), (4, 8, 0), (6, 5, 1), (16, 0, 0), (0, 2, 0)],
    Link.REST_CIRCULAR: [(4, 7, 1), (16, 1, 1), (16, 2, 0), (0, 17, 1)],
    Link.WALK: [
        ((0, "A1"), (3, "B1"), 1),
        ((0, "A1"), (4, "B1"), 0),
        ((1, "A1"), (0, "B1"), 1),
        ((0, "A1"), (2, "A2"), 0),
        ((0, "A1"), (2, "yard"), 0),
        ((4, "A1"), (6, "B1"), 0),
    ],
    Link.TRAVEL: [
        ((0, "A1"), (2, "B1"), 1),
        ((0, "A1"), (2, "A2"), 0),
        ((0, "A1"), (2, "yard"), 0),
        ((4, "A1"), (6, "B1"), 0),
    ],
    Link.ROOM_CHANGE: [((0, "A1"), (2, "A2"), 1), ((0, "A1", "B1"), (2, "B1", "A1"), 0), ((0, "A1"), 2, 0)],
}


@pytest.mark.parametrize(("link", "a", "b", "units"), [(link, *case) for link in LINKS for case in LINKS[link]])
def test_link(link, a, b, units):
    relation = Relation(link=link, size=2, skip=frozenset({8}), goal="g")
    linked = problem([course("a", 2), course("b")], relation)
    result = score(linked, a=a, b=b)
    assert (result.hard, result.soft) == (0, units)
    assert all("b" in describe(linked, each).ja for each in result.violations)
    assert (summarise(linked, result)[0].words.en == "none") == (units == 0)


def test_every_measure_and_link_has_a_case():
    assert ({each[0] for each in SHAPES}, set(LINKS)) == (set(GRID_MEASURES), set(GRID_LINKS))


def test_days_within_counts_the_days_over():
    relation = Relation(link=Link.DAYS_WITHIN, size=0, goal="g")
    assert score(problem(map(course, "ab"), relation), a=12, b=0).soft == 2


def test_of_many_that_should_be_alike_each_unlike_pair_counts():
    relation = Relation(link=Link.SAME_DAY, goal="g")
    assert score(problem(map(course, "abcde"), relation), a=0, b=6, c=1, d=12, e=2).soft == 7


def test_a_break_gives_time_to_walk():
    walk = problem(map(course, "ab"), Relation(link=Link.WALK, goal="g"), lunch=True)
    assert [score(walk, a=(n, "A1"), b=(n + 1, "B1")).soft for n in (1, 2, 3)] == [1, 0, 1]


@pytest.mark.parametrize(
    ("options", "pairs"),
    [
        ({}, 10),
        ({"pairing": Pairing.CHAIN}, 3),
        ({"pairing": Pairing.SHARING}, 3),
        ({"courses": ("a",), "others": ("b", "c")}, 6),
    ],
)
def test_pairings(options, pairs):
    courses = [course("a", 1, 1, teachers="T"), course("b", 1, 1), course("c", teachers="T")]
    relation = Relation(link=Link.SAME_START, goal="g", **options)
    assert score(problem(courses, relation), a=[0, 1], b=[2, 3], c=4).soft == pairs


@pytest.mark.parametrize("seed", range(20))
def test_walks_between_neighbours_are_those_of_all_sharing_pairs(seed, monkeypatch):
    monkeypatch.setattr("tt_core.scoring.like_violations.MOST_LISTED_APART", 10**6)  # so that each pair is named
    draw = random.Random(seed).choice
    courses = [
        course(
            f"c{n}",
            *draw([(1,), (2,), (1, 1)]),
            teachers=draw(["", "T", "U"]),
            classes=draw(["", "Y", "D1", "S2", "D1+K"]),
            weeks=draw(["", "odd", "even"]),
            block=draw(["", "", "x"]),
        )
        for n in range(14)
    ]
    places = {each.id: [(draw(range(11)), *draw(ANYWHERE)) for _ in each.lengths] for each in courses}
    walk = Relation(link=Link.WALK, size=2, goal="g")
    sharing = problem(courses, Relation(link=Link.WALK, size=2, goal="g", pairing=Pairing.SHARING), lunch=True)
    attendance = Attendance(sharing)
    allowed = set(map(frozenset, attendance.pairs(resolve(attendance)[0])))
    every = {frozenset(v.meetings) for v in score(problem(courses, walk, lunch=True), **places).violations if v.goal}
    found = [frozenset(each.meetings) for each in score(sharing, **places).violations if each.goal]
    assert len(found) == len(set(found))
    assert set(found) == every & allowed


def test_costs_add_up_exactly_and_goals_at_nothing_are_listed():
    wishes = [TimeRule(slots=frozenset({0}), goal="g", strength=0.1)] * 3
    result = score(problem([course("a")], *wishes, weights={"g": 1, "teacher_idle": 4}), a=0)
    assert result.costs == {"g": 0.3, "teacher_idle": 0}


@pytest.mark.parametrize(
    ("base", "fields"),
    [
        (TimeRule, {"subject": T, "slots": frozenset([0])}),
        (TimeRule, {"courses": ("a",), "slots": frozenset([0])}),
        (Limit, {"subject": T, "measure": Measure.LOAD, "per_day": 1}),
        (Relation, {"courses": ("a", "b"), "link": Link.SAME_START}),
        (LoadLimit, {"subject": T, "most": 1}),
    ],
)
def test_a_subclass_is_judged_as_its_base_and_keeps_its_own_fields(base, fields):
    @dataclass(frozen=True, kw_only=True)
    class Explained(base):
        why: str

    courses = [course(name, teachers="T") for name in "ab"]
    (plain,) = score(problem(courses, base(**fields)), a=0, b=1).broken
    (own,) = score(problem(courses, Explained(why="agreed", **fields)), a=0, b=1).broken
    assert (own.kind, own.meetings, own.amount) == (plain.kind, plain.meetings, plain.amount)
    assert own.constraint.why == "agreed"
