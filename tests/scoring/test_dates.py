"""Terms whose dates overlap, in a problem that says nothing of their parts."""

from datetime import date

import pytest

from tt_core import Course, Meeting, Period, Placement, Problem, Room, Teacher, Term, Timetable, Week, check, solve
from tt_core.model.year import Spells

LONG = Term(name="long", first_day=date(2027, 4, 5), last_day=date(2027, 7, 23))
BOTH_FIRST = Timetable({Meeting(name, 1): Placement(0, ("R",)) for name in ("long", "short")})


def problem_of(first, weeks=("", ""), holidays=()):
    short = Term(name="short", first_day=first, last_day=date(2027, 8, 30), holidays=holidays)
    return Problem(
        week=Week(days=("Fri",), periods=(Period(name="1"), Period(name="2"))),
        courses=tuple(
            Course(id=name, name=name, term=name, weeks=each, teachers=("T",), rooms=(("R",),))
            for name, each in zip(("long", "short"), weeks, strict=True)
        ),
        teachers=(Teacher(name="T"),),
        rooms=(Room(name="R"),),
        terms=(LONG, short),
    )


CASES = [
    ((date(2027, 7, 23),), 2),
    ((date(2027, 7, 24),), 0),
    ((date(2027, 7, 23), ("", ""), (date(2027, 7, 23),)), 0),
    ((date(2027, 5, 1), ("odd", "even")), 0),
    ((date(2027, 5, 1), ("odd", "")), 2),
]


@pytest.mark.parametrize(("arguments", "clashes"), CASES)
@pytest.mark.parametrize("wrong_parts", [False, True])
def test_the_scorer_goes_by_the_dates_whatever_the_parts(monkeypatch, arguments, clashes, wrong_parts):
    if wrong_parts:
        monkeypatch.setattr(Spells, "cut", lambda self, parts: parts)
    assert check(problem_of(*arguments), BOTH_FIRST).hard == clashes


def test_the_search_keeps_them_apart_and_solves_them_together():
    result = solve(problem_of(date(2027, 5, 1)), moves=500, terms=["short"])
    assert (result.status, sorted(each.start for each in result.timetable.placements.values())) == ("complete", [0, 1])
