import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from support import tiny
from support.clock_problems import with_students
from support.tiny_clock import KINDS, WEEK, at, brute_force, course, problem, random_problem, without

from tt_core.diagnosis import precheck, short_of_places
from tt_core.diagnosis.proof.explanation import explain
from tt_core.diagnosis.proof.records import explanation_json
from tt_core.diagnosis.proof.statements import statements
from tt_core.diagnosis.proof.variants import Variant
from tt_core.model import Limit, Measure, Offering, Resource, Student, StudentClash, TimeRule, Travel, rivalries
from tt_core.model.validation import validate
from tt_core.scoring import check
from tt_core.search.solver import quick_timetable

cp_model = pytest.importorskip("ortools.sat.python.cp_model", reason="needs the extra `explain`")

from tt_core.diagnosis.proof.encoding import Encoding  # noqa: E402


def model_solves(case):
    built, solver = Encoding(case), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if solver.solve(built.model) == cp_model.INFEASIBLE:
        return False
    assert check(case, built.timetable(solver)).hard == 0
    return True


def steps(found):
    return [[step.text.en for step in fix.steps] for fix in found.fixes]


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: f"{type(kind).__name__} {kind}")
def test_the_model_and_counting_agree_with_brute_force_where_a_rule_of_a_kind_decides(kind):
    seen = Counter()
    for seed in range(400):
        case = random_problem(seed, kind)
        if solvable := model_solves(case):  # which has the scorer confirm a timetable
            assert not precheck(case), seed
        else:
            assert brute_force(case) is None, seed
        if solvable or model_solves(without(case, kind)):
            seen[solvable] += 1
        if min(seen[True], seen[False]) >= 4:
            return
    pytest.fail(f"the rule seldom decides: {seen}")


def test_crowds_are_tied_as_their_pairs_are(monkeypatch):
    in_clock_time = [random_problem(seed, "travel") for seed in range(60)]
    on_periods = (case for case in map(tiny.random_problem, range(600)) if case.required_travel.campuses)
    cases = [*in_clock_time, *on_periods]
    in_pairs = list(map(model_solves, cases))
    monkeypatch.setattr(rivalries, "MOST_LISTED", 0)
    assert list(map(model_solves, cases)) == in_pairs
    assert 10 < sum(in_pairs) < len(cases) - 10


def test_contradictions_are_minimal_and_mends_work():
    seen = Counter()
    for seed, kind in enumerate(KINDS * 2):
        case = random_problem(seed, kind)
        found = explain(case)
        seen[found.status] += 1
        assert found.status == ("solvable" if brute_force(case) else "impossible"), seed
        assert explanation_json(case, found, "ja")
        for conflict in found.conflicts:
            variant, ids = Variant(case), conflict.courses
            rules = [n for n, rule in enumerate(case.constraints) if any(rule is each for each in conflict.rules)]
            assert conflict.minimal and not brute_force(variant.part(ids, rules))
            assert all(brute_force(variant.part(set(ids) - {each}, rules)) for each in ids)
            assert all(brute_force(variant.part(ids, set(rules) - {each})) for each in rules)
        assert found.fixes or found.status == "solvable", seed
        for fix in found.fixes:
            validate(fix.problem)
            assert check(fix.problem, fix.timetable).hard == 0
    assert min(seen["solvable"], seen["impossible"]) > 15


def test_a_contradiction_through_a_teacher_a_class_and_a_room_is_spelled_out_and_mended():
    times = at("02", 9), at("02", 10), at("1", 14)
    not_tuesday = TimeRule(slots=frozenset(range(WEEK.slot(1, 0), WEEK.slot(2, 0))))
    case = problem(
        course("A", *times, teachers=("T",), classes=("K1",)),
        course("B", *times, teachers=("T",), rooms=["R1"]),
        course("C", *times, classes=("K1",), rooms=["R1"]),
        course("D", at("02", 11)),
        rules=[not_tuesday],
    )
    found = explain(case, search=quick_timetable)
    assert not precheck(case)
    assert [each.text.en for each in statements(case, found.conflicts[0])] == [
        "The courses cannot meet on Tue 00:00-24:00.",
        "A and B share teacher T, so they cannot meet at once.",
        "A and C share class K1, so they cannot meet at once.",
        "B and C share room R1, so they cannot meet at once.",
    ]
    assert steps(found)[0] == ["Let the courses meet at Tue 14:00-15:00 too."]
    assert ["Let A meet at Mon/Wed 11:00-12:00 too."] in steps(found)


def test_travel_is_named_and_a_limit_is_eased_by_the_least():
    a, b = (
        course("A", at("0", 9), teachers=("T",), rooms=["R1", "R2"]),
        course("B", at("0", 10), teachers=("T",), rooms=["R3"]),
    )
    case = problem(a, b, travel=Travel(buildings=1))
    assert "the way between rooms R1 and R3 takes 30 minutes" in explain(case).conflicts[0].counted.text.en
    times = at("0", 9), at("0", 10), at("0", 11)
    spread = problem(
        *(
            course(name, *times, teachers=("T",), rooms=[room])
            for name, room in zip("ABC", ["R1", "R2", "R3"], strict=True)
        ),
        travel=Travel(buildings=1),
    )
    said = [each.text.en for each in statements(spread, explain(spread).conflicts[0])]
    assert "The way between rooms R2 and R3 takes 30 minutes." in said
    found = explain(problem(a, b, rules=[Limit(subject=Resource("teacher", "T"), measure=Measure.LOAD, per_day=1)]))
    assert steps(found)[0] == ["Ease the limit, so that T may have at most 120 minutes a day."]


def asking(case, n):
    offering = Offering(id="O", configurations=((tuple(each.id for each in case.courses),),))
    return replace(
        case, offerings=(offering,), students=tuple(Student(name=f"s{i}", requests=("O",)) for i in range(n))
    )


def test_too_few_places_are_a_contradiction_of_their_own():
    case = problem(course("A", at("0", 9), limit=2), course("B", at("0", 9), limit=1))
    found = explain(asking(case, 3), search=quick_timetable)
    assert found.status == "solvable" and check(asking(case, 3), found.timetable).hard == 0
    assert "student_clash" in found.caveats[0].text.en
    found = explain(asking(case, 5), search=quick_timetable)
    assert found.status == "impossible" and found.conflicts[0].counted == short_of_places(asking(case, 5))[0]
    assert steps(found) == [["Raise the limit of B from 1 to 3."]]


def test_a_limit_is_raised_only_if_a_room_seats_the_larger_section():
    found = explain(asking(problem(course("A", at("0", 9), rooms=["R1", "R2"], limit=9)), 12))
    assert [place.rooms for place in found.fixes[0].timetable.placements.values()] == [("R2",)]
    found = explain(asking(problem(course("A", at("0", 9), rooms=["R1"], limit=9)), 12))
    assert found.status == "impossible" and not found.fixes


def test_a_limit_that_is_eased_twice_is_one_step():
    case = problem(
        *(course(name, at(day, 9, hours), teachers=("T",)) for name, day, hours in (("A", "0", 3), ("B", "1", 2))),
        course("C", at("2", 9), classes=("K",)),
        rules=[
            Limit(subject=Resource("teacher", "T"), measure=Measure.LOAD, per_day=1),
            Limit(subject=Resource("class", "K"), measure=Measure.LOAD, per_day=1),
        ],
    )
    for order in (1, -1):
        assert sorted(steps(explain(replace(case, courses=case.courses[::order])))[0]) == [
            "Ease the limit, so that T may have at most 180 minutes a day.",
            "Ease the limit, so that class K may have at most 60 minutes a day.",
        ]


def test_a_rule_against_students_clashes_is_named_and_never_taken_for_kept():
    offerings = tuple(Offering(id=each, configurations=(((each,),),)) for each in "AB")
    case = problem(
        *(course(each, at("0", 9)) for each in "AB"),
        rules=[StudentClash()],
        offerings=offerings,
        students=(Student(name="s", requests=("A", "B")),),
    )
    found = explain(case)
    assert found.status == "undecided" and "no student may have a clash" in found.caveats[0].text.en


def most_students(case, offering, n):
    """By trying every way to seat one more."""
    plans = {
        plan
        for parts in offering.configurations
        for plan in product(*parts)
        if all(case.course[each].parent in (None, *plan) for each in plan)
    }
    reached = {()}
    for seated in range(n):
        wider = {tuple(sorted(taken + plan)) for taken in reached for plan in plans}
        reached = {t for t in wider if all(t.count(each) <= (case.course[each].limit or n) for each in t)}
        if not reached:
            return seated
    return n


def test_places_are_decided_as_trying_every_seating_does():
    seen = Counter()
    for seed in range(60):
        rng = random.Random(seed)
        case = with_students(rng, problem(*(course(name, at("0", 9)) for name in "ABCDEF")))
        case = replace(case, courses=tuple(replace(each, limit=rng.randint(1, 3)) for each in case.courses))
        asked = Counter(name for each in case.students for name in each.requests)
        short = [each for each in case.offerings if most_students(case, each, asked[each.id]) < asked[each.id]]
        found, sections = explain(case), {tuple(each.sections) for each in short}
        assert (
            {each.courses for each in short_of_places(case)} <= sections == {each.courses for each in found.conflicts}
        )
        assert found.status == ("impossible" if short else "solvable")
        assert all(check(fix.problem, fix.timetable).hard == 0 for fix in found.fixes)
        seen[found.status] += 1
    assert min(seen.values()) > 8 and len(seen) == 2
