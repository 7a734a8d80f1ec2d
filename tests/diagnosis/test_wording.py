"""A reason cites what matters, once, in plain words."""

from support.tiny import course, only_at, pin, problem, week

from tt_core.advice import blockers
from tt_core.diagnosis import precheck, wording
from tt_core.diagnosis.proof.statements import needs
from tt_core.model import Limit, Measure, Meeting, Origin, Placement, Resource, TimeRule, Timetable


def said(reasons):
    return [each.text.en for each in reasons]


def test_a_pin_across_a_break_cites_no_other_rule():
    rules = [pin("A", 0), only_at("teacher", "T1", 0, 1, 2)]
    (text,) = said(precheck(problem(course("A", lengths=(2,), teachers=("T1",)), rules=rules, grid=week(2, 3, 0))))
    assert text.endswith("open to it: A is pinned to Mon 1.")


def test_a_block_cites_its_pins_and_names_the_meeting_left_out():
    rules = [pin("A", 0), pin("B", 1), only_at("teacher", "T1", 0, 1)]
    split = problem(course("A", block="L", teachers=("T1",)), course("B", block="L"), rules=rules)
    (proof,) = said(precheck(split))
    assert proof.endswith("suits them all: A is pinned to Mon 1; B is pinned to Mon 2.")
    assert said(blockers(split, Timetable({Meeting("A", 1): Placement(0)}))) == [f"B has no place. {proof}"]


def test_too_many_students_points_at_their_cell():
    row = Origin(file="in.xlsx", sheet="Courses", row=2, columns={"rooms": "H", "students": "I"})
    large = problem(course("A", rooms=(), students=100, lengths=(1, 1), origin=row))
    (proof,) = precheck(large)
    assert (proof.text.en, proof.origins) == (
        "A has 100 students, and no room seats more than 50.",
        (row.at("students"),),
    )
    assert said(blockers(large, Timetable({}))) == [f"Meeting {n} of A has no place. {proof.text.en}" for n in (1, 2)]


def test_one_week_and_stream_is_named_for_those_alike():
    courses = [course("A", classes=("D1",), term="spring")]
    courses += [course(name, classes=("D1",), term=name) for name in ("1Q", "2Q")]
    courses += [course(name, classes=(name,), term="spring") for name in ("L1", "L2")]
    limit = Limit(subject=Resource("class", "D1"), measure=Measure.LOAD, per_day=1)
    (text,) = said(precheck(problem(*courses, rules=[limit])))
    assert text.startswith(("Class D1 (L1) has 3 periods a week in 1Q", "Class D1 (L2) has 3 periods a week in 1Q"))


def test_japanese():
    given = problem(course("A", lengths=(1,) * 6, rooms=(("R1",), ("R2",))))
    limit = Limit(subject=Resource("teacher", "T1"), measure=Measure.LOAD, per_day=1)
    only = TimeRule(courses=("A",), slots=frozenset(range(1, 6)))
    assert wording.rule_text(given, limit).ja == "T1の授業は1日1コマまでです"
    assert wording.rule_text(given, only).ja == "AはMon 1にしか置けません"
    assert needs(given, given.courses[0]).ja == "教室「R1」または「R2」、週6回"
