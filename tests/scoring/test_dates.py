"""Terms whose dates overlap, in a problem that says nothing of their parts."""

import random
from dataclasses import replace
from datetime import date, timedelta
from itertools import combinations

import pytest

from tt_core import Course, Meeting, Period, Placement, Problem, Room, Teacher, Term, Timetable, Week, check, solve
from tt_core.model.term_overlaps import Spells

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


@pytest.mark.parametrize("seed", range(200))
def test_dates_add_to_the_overlaps_that_parts_give(seed):
    rng = random.Random(seed)
    terms, days = [], {}
    for name in "abcde":
        term = Term(name=name, parts=tuple(rng.sample("pqrstuvw", rng.randint(0, 2))))
        if rng.random() < 0.7:
            start = rng.randrange(30)
            span = [LONG.first_day + timedelta(start + n) for n in range(rng.randint(2, 15))]
            term = replace(term, first_day=span[0], last_day=span[-1], holidays=(rng.choice(span),))
            days[name] = set(span) - set(term.holidays)
        terms.append(term)
    parts = replace(problem_of(LONG.first_day), courses=(), terms=tuple(terms)).term_parts
    assert all(parts.values())
    for a, b in combinations(terms, 2):
        stated, found = bool(set(a.parts) & set(b.parts)), bool(set(parts[a.name]) & set(parts[b.name]))
        if a.name in days and b.name in days:
            assert found == (stated or bool(days[a.name] & days[b.name]))
        elif a.name in days or b.name in days:
            assert found >= stated
        else:
            assert found == stated
