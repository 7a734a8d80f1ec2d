"""The counting checks are skipped only where they would have found nothing."""

from dataclasses import replace
from pathlib import Path

import pytest
from support import tiny, tiny_clock
from support.choices import with_choices
from support.random_problems import random_problem

import tt_core
from tt_core import diagnosis
from tt_core.model import Limit, Measure

MAKERS = {
    "tiny": tiny.random_problem,
    "tiny, with teachers to choose": lambda seed: tiny.with_choices(tiny.random_problem(seed), seed),
    "several terms": lambda seed: with_choices(seed, random_problem(seed)),
    "clock time": lambda seed: tiny_clock.random_problem(seed, tiny_clock.KINDS[seed % len(tiny_clock.KINDS)]),
}


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_a_first_timetable_is_impossible_for_just_the_reasons_that_counting_finds(make):
    impossible = []
    for seed in range(150):
        try:
            result = tt_core.solve(problem := make(seed), first=True, moves=500, restarts=1)
        except tt_core.InputError:  # some have a rule that their engine refuses
            continue
        reasons = diagnosis.precheck(problem)
        assert (list(result.reasons) if result.status == "impossible" else []) == reasons, seed
        impossible.append(bool(reasons))
    assert 3 < sum(impossible) < len(impossible) - 3


@pytest.mark.parametrize("example", ["fisheries.xlsx", "college"])
def test_an_easy_first_timetable_needs_no_counting(example, monkeypatch):
    monkeypatch.delattr(diagnosis, "precheck")
    problem = tt_core.read(Path(__file__).parents[2] / "examples" / example)
    assert tt_core.solve(replace(problem, students=()), first=True).status == "complete"


def test_a_contradiction_is_told_before_what_the_compiler_refuses():
    refused = [Limit(measure=Measure.ISOLATED)]
    with pytest.raises(tt_core.InputError, match="cannot meet at once"):
        tt_core.solve(tiny.problem(tiny.course("A"), tiny.course("B"), rules=refused), first=True)
    too_long = tiny.course("C", lengths=(4,))
    problem = tiny.problem(tiny.course("A"), tiny.course("B"), too_long, rules=refused)
    assert tt_core.solve(problem, first=True).status == "impossible"
