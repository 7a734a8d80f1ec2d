from dataclasses import replace
from pathlib import Path

import pytest
from support.tiny import brute_force, course, only_at, pin, problem, random_problem, week

from tt_core import read
from tt_core.diagnosis import cliques, precheck
from tt_core.diagnosis.proof import cores, feasibility
from tt_core.diagnosis.proof.explanation import explain
from tt_core.diagnosis.proof.statements import statements
from tt_core.diagnosis.proof.variants import Variant
from tt_core.model import DayPattern, Limit, Link, Measure, Pairing, Relation, Resource, Timetable
from tt_core.scoring import check
from tt_core.search.solver import quick_timetable

cp_model = pytest.importorskip("ortools.sat.python.cp_model", reason="needs the extra `explain`")

from tt_core.diagnosis.proof import encoding  # noqa: E402


def triangle(*more, rules=()):
    """Each two share something, and there are two slots: no one resource is overfull."""
    return problem(
        course("A", classes=("D1",), teachers=("T1",)),
        course("B", classes=("Z",), teachers=("T1",), rooms=(("R1",),)),
        course("C", classes=("D1",), teachers=("T2",), rooms=(("R1",),)),
        *more,
        rules=[only_at("teacher", "T1", 0, 1), only_at("teacher", "T2", 0, 1), *rules],
    )


def model_solves(case):
    built, solver = encoding.Encoding(case), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if solver.solve(built.model) == cp_model.INFEASIBLE:
        return False
    assert check(case, built.timetable(solver)).hard == 0
    return True


def steps(fix):
    return [step.text.en for step in fix.steps]


def test_the_model_agrees_with_brute_force():
    cases = list(map(random_problem, range(150)))
    solvable = [brute_force(each) is not None for each in cases]
    assert 50 < sum(solvable) < 110
    assert list(map(model_solves, cases)) == solvable


@pytest.mark.parametrize(
    "is_of_kind",
    [
        lambda rule: isinstance(rule, DayPattern),
        lambda rule: getattr(rule, "link", None) is Link.TRAVEL,
        lambda rule: getattr(rule, "link", None) is Link.SAME_PERIOD,
        lambda rule: rule.during,
    ],
    ids=["days", "travel", "same period", "one term"],
)
def test_the_model_agrees_with_brute_force_where_a_rule_of_a_kind_decides(is_of_kind):
    def without(case):
        return replace(case, constraints=tuple(each for each in case.constraints if not is_of_kind(each)))

    cases = (each for each in map(random_problem, range(20_000)) if any(map(is_of_kind, each.constraints)))
    decided = 0
    for case in cases:
        if not precheck(without(case)):
            solvable = model_solves(case)  # which has the scorer confirm a timetable
            if not solvable and model_solves(without(case)):
                assert brute_force(case) is None
                decided += 1
        if decided == 5:
            return
    pytest.fail("the random problems hardly use this kind of rule")


@pytest.mark.parametrize("most_listed", [0, 16])
def test_a_tree_with_too_many_groups_loses_no_clash(monkeypatch, most_listed):
    monkeypatch.setattr("tt_core.model.rivalries.MOST_LISTED", most_listed)
    monkeypatch.setattr(cliques, "MOST_GROUPS", 1)
    for department in ("D1", "D2"):
        for language in ("L1", "L2"):
            pair = course("A", classes=(department,)), course("B", classes=(language,))
            assert not model_solves(problem(*pair, rules=[pin("A", 0), pin("B", 0)]))


@pytest.mark.parametrize("seed", range(1000, 1040))
def test_explanations_agree_with_brute_force(seed):
    case = random_problem(seed)
    explanation = explain(case)
    if brute_force(case):
        assert explanation.status == "solvable"
        assert check(case, explanation.timetable).hard == 0
        return
    assert explanation.status == "impossible"
    variant = Variant(case)
    for conflict in explanation.conflicts:
        rules = [index for index, rule in enumerate(case.constraints) if any(rule is each for each in conflict.rules)]
        assert conflict.minimal
        assert brute_force(variant.part(conflict.courses, rules)) is None
        assert all(brute_force(variant.part(set(conflict.courses) - {each}, rules)) for each in conflict.courses)
        assert all(brute_force(variant.part(conflict.courses, set(rules) - {each})) for each in rules)
    assert explanation.fixes
    assert all(check(fix.problem, fix.timetable).hard == 0 for fix in explanation.fixes)


def test_what_counting_misses():
    case = triangle(course("D", classes=("D1",)), rules=[pin("D", 5)])
    assert precheck(case) == []
    explanation = explain(case)
    (conflict,) = explanation.conflicts
    assert [note.text.en for note in statements(case, conflict)] == [
        "T1 can teach only at Mon 1-2.",
        "T2 can teach only at Mon 1-2.",
        "A and B share teacher T1, so they cannot meet at once.",
        "A and C share class D1, so they cannot meet at once.",
        "B and C share room R1, so they cannot meet at once.",
    ]
    assert [steps(fix) for fix in explanation.fixes[:3]] == [
        ["Let T1 teach at Mon 3 too."],
        ["Let T2 teach at Mon 3 too."],
        ["Let B use room R2."],
    ]


def test_a_change_must_suit_the_whole_problem():
    """Mon 3 would end the contradiction, but both of T1's classes are busy then."""
    case = triangle(course("D", classes=("D1", "Z")), rules=[pin("D", 2)])
    assert steps(explain(case).fixes[0]) == ["Let T1 teach at Tue 1 too."]


def test_as_many_slots_are_opened_as_are_needed():
    case = problem(*(course(name, teachers=("T1",)) for name in "ABCD"), rules=[only_at("teacher", "T1", 0, 1)])
    (rule,) = explain(case).fixes[0].problem.constraints
    assert len(rule.slots) == 2


def test_a_limit_is_raised_by_the_least():
    limit = Limit(subject=Resource("teacher", "T1"), measure=Measure.LOAD, per_day=1)
    fix = explain(problem(*(course(name, teachers=("T1",)) for name in "ABC"), rules=[limit])).fixes[0]
    assert fix.problem.constraints == (replace(limit, per_day=2),)


def test_two_contradictions_need_two_changes():
    case = triangle(*(course(name, teachers=("T3",)) for name in "DE"), rules=[pin("D", 4), pin("E", 4)])
    explanation = explain(case)
    assert [each.courses for each in explanation.conflicts] == [("D", "E"), ("A", "B", "C")]
    assert [steps(fix) for fix in explanation.fixes] == [["Unpin D.", "Let T1 teach at Mon 3 too."]]


def test_a_course_with_two_faults_need_not_be_removed():
    rules = [only_at("teacher", "T1"), only_at("class", "Z")]
    gentle, drastic = explain(problem(course("A", teachers=("T1",), classes=("Z",)), rules=rules)).fixes
    assert sorted(steps(gentle)) == ["Let T1 teach at Mon 1 too.", "Let class Z meet at Mon 1 too."]
    assert steps(drastic) == ["Remove A."]


def test_dropping_a_link_of_a_chain_ties_no_others():
    chain = Relation(courses=("A", "B", "C"), link=Link.BACK_TO_BACK, pairing=Pairing.CHAIN)
    case = problem(*map(course, "ABC"), rules=[chain, pin("A", 0), pin("C", 2)])
    assert brute_force(Variant(case).part("AC"))


def test_a_search_that_lies_is_not_believed():
    assert explain(triangle(), search=lambda case, seconds: Timetable({})).status == "impossible"


def test_out_of_time_nothing_is_claimed():
    assert explain(triangle(), seconds=1e-9).status == "undecided"
    counted = problem(*(course(name, teachers=("T1",)) for name in "ABC"), rules=[only_at("teacher", "T1", 0)])
    explanation = explain(counted, seconds=1e-9)
    assert (explanation.status, explanation.conflicts[0].minimal, explanation.fixes) == ("impossible", False, ())
    assert "not that every course and rule listed is needed" in explanation.caveats[0].text.en


def test_an_undecided_step_keeps_a_core_from_being_called_minimal(monkeypatch):
    monkeypatch.setattr(feasibility.Decider, "decide", lambda *args, **options: feasibility.UNDECIDED)
    assert not cores.shrink(feasibility.Decider(10, None), Variant(triangle()), "ABC").minimal


def test_a_measure_that_the_model_lacks_is_learnt_from_the_scorer(monkeypatch):
    courses = [course(name, teachers=("T1",), rooms=((room,),)) for name, room in (("A", "R1"), ("B", "R2"))]
    limit = Limit(subject=Resource("teacher", "T1"), measure=Measure.BUILDING_CHANGES)
    assert explain(problem(*courses, rules=[limit], grid=week(1, 3))).status == "impossible"
    assert explain(problem(*courses, rules=[limit], grid=week(2, 3))).status == "solvable"
    monkeypatch.setattr(feasibility, "MOST_REFUSALS", 2)
    explanation = explain(problem(*courses, rules=[limit], grid=week(1, 3)))
    assert explanation.status == "undecided"
    assert "T1 may change buildings at most 0 times a week" in explanation.caveats[0].text.en


def test_a_gross_overload_is_said_whole_and_mended_at_once():
    case = read(Path(__file__).parents[2] / "cases" / "growth" / "explain-overfull" / "in")
    found = explain(case, search=quick_timetable)
    (conflict,) = found.conflicts
    assert "has 250 periods" in conflict.counted.text.en and "into 25 periods" in conflict.counted.text.en
    assert (len(conflict.courses), conflict.minimal, found.caveats) == (250, False, ())
    relieved, removed = found.fixes
    assert steps(relieved)[0].startswith("Take One off Course 25")
    assert sum(bool(each.teachers) for each in relieved.problem.courses) == len(removed.problem.courses) == 25
    assert [check(fix.problem, fix.timetable).hard for fix in found.fixes] == [0, 0]


def test_a_gross_overload_keeps_the_rule_that_makes_it():
    closed, idle = only_at("teacher", "T1", 0, 1, n_slots=15), only_at("teacher", "T1", *range(14), n_slots=15)
    case = problem(*(course(f"C{n}", teachers=("T1",)) for n in range(12)), rules=[closed, idle], grid=week(5))
    found = explain(case)
    assert [(each.counted.excess, each.rules) for each in found.conflicts] == [(10, (closed,))]
    assert steps(found.fixes[0])[0].startswith("Let T1 teach at")
