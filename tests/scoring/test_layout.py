from datetime import date

from support.hand_scored import course, problem, score

from tt_core.model import Limit, Link, Measure, Meeting, Pairing, Placement, Relation, Term, TimeRule, Timetable
from tt_core.scoring.judge import judge_constraint
from tt_core.scoring.layout import Layout, seasons_of_terms


def test_a_layout_is_judged_as_it_is_after_a_move():
    a, b = Meeting("a", 1), Meeting("b", 1)
    layout = Layout(problem([course("a"), course("b")]), Timetable({a: Placement(0), b: Placement(1)}))
    idle, closed = Limit(courses=("a", "b"), measure=Measure.GAPS), TimeRule(courses=("b",), slots=frozenset([3]))

    def slots():
        return [[violation.slots for violation in judge_constraint(layout, rule)] for rule in (idle, closed)]

    assert slots() == [[], []]
    layout.put(b, Placement(3))
    assert slots() == [[(1, 2)], [(3,)]]
    layout.put(b, None)
    assert slots() == [[], []]


def test_terms_are_of_one_season_through_a_term_that_overlaps_both():
    terms = (
        Term(name="1Q"),
        Term(name="2Q"),
        Term(name="autumn", first_day=date(2027, 10, 1), last_day=date(2028, 1, 31)),
        Term(name="winter", first_day=date(2028, 1, 10), last_day=date(2028, 2, 28)),
        Term(name="spring", parts=("1Q", "2Q")),
    )
    seasons = seasons_of_terms(problem([course("a", term="1Q")], terms=terms))
    assert seasons["1Q"] == seasons["2Q"] == seasons["spring"] != seasons["autumn"] == seasons["winter"]


def test_a_walk_that_needs_more_than_a_day_fails_only_on_one_day():
    walk = Relation(link=Link.WALK, pairing=Pairing.SHARING, size=10**9)
    taught = problem([course(name, teachers="T") for name in "abc"], walk)
    (broken,) = score(taught, a=(0, "A1"), b=(5, "B1"), c=(6, "A1")).broken
    assert broken.meetings == (Meeting("a", 1), Meeting("b", 1))
