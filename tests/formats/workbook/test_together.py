"""One lecture under several codes, from the workbook to the outputs and back."""

import csv
from dataclasses import replace

import pytest
from support.books import load, refused, save_csv, warnings

from tt_core import Meeting, Placement, check, read_timetable, solve, write

ROOMS = "room|seats\nS|40\nL|80"
JOINT = """id|course|classes|teachers|students|together|not at|only at
    B2|Statistics|2B|T2|30|stats|Mon 1
    A1|Data|1A|T1|25|Stats||Mon 1-3
    C3|Chemistry|2B|T3|10|||Mon 2"""


@pytest.fixture
def problem(tmp_path):
    return load(tmp_path, Courses=JOINT, Rooms=ROOMS)


def listed(folder, problem, rows, **options):
    return read_timetable(save_csv(folder / "t.csv", f"id|meeting|day|period|rooms\n{rows}"), problem, **options)


def test_the_rows_are_one_course(problem):
    joint, _ = problem.courses
    assert (joint.id, joint.name, joint.students, joint.rooms) == ("A1", "Data / Statistics", 55, (("L",),))
    assert (joint.classes, joint.teachers, problem.notes) == (("1A", "2B"), ("T1", "T2"), ())


def test_sorting_the_sheet_changes_nothing(tmp_path, problem):
    header, *rows = JOINT.splitlines()
    assert load(tmp_path, Courses="\n".join([header, *rows[::-1]]), Rooms=ROOMS).course == problem.course


def test_every_rows_rules_hold_and_each_code_keeps_its_row(tmp_path, problem):
    result = solve(problem, moves=2000)
    write(result, tmp_path / "out", formats=["csv", "xlsx"])
    with (tmp_path / "out" / "timetable.csv").open(encoding="utf-8-sig") as file:
        rows = [" ".join(filter(None, row)) for row in csv.reader(file)]
    assert rows[1:3] == ["A1 1 Data Mon 3 1 1A T1 L", "B2 1 Statistics Mon 3 1 2B T2 L"]
    for name in ("timetable.csv", "timetable.xlsx"):
        back = read_timetable(tmp_path / "out" / name, problem)
        assert (back, back.notes, check(problem, back).hard) == (result.timetable, (), 0)
        assert solve(problem, moves=2000, earlier=back).changes == ()


def test_pins_that_differ_are_a_contradiction(tmp_path):
    result = solve(load(tmp_path, Courses="course|classes|together|pinned\na|x|J|Mon 1\nb|y|J|Tue 1"), moves=100)
    assert result.status == "impossible"
    assert {"Courses!D2", "Courses!D3"} <= {origin.cell for origin in result.reasons[0].origins}


@pytest.mark.parametrize(
    ("rows", "cell"),
    [("B2|1|Tue|1|L", "C3"), ("B2|1|Mon|3|S", "E3"), ("B2|1", "C3")],
)
def test_codes_that_a_timetable_parts_are_reported(tmp_path, problem, rows, cell):
    rows = f"A1|1|Mon|3|L\n{rows}"
    assert "row 2, which is at Mon 3 L" in refused(listed, tmp_path, problem, rows)[cell]
    earlier = listed(tmp_path, problem, rows, earlier=True)
    assert (earlier.placements, list(warnings(earlier))) == ({Meeting("A1", 1): Placement(2, ("L",))}, [cell])


@pytest.mark.parametrize("rows", ["B2|1|Mon|3|L", "A1|1|Mon|3\nB2|1|Mon|3|L"])
def test_one_code_can_speak_for_all(tmp_path, problem, rows):
    assert listed(tmp_path, problem, rows).placements == {Meeting("A1", 1): Placement(2, ("L",))}


def test_codes_may_number_their_meetings_differently(tmp_path):
    problem = load(tmp_path, Courses="id|course|classes|together|per week\nA|a|x|J|2\nB|b|y|J|2")
    timetable = listed(tmp_path, problem, "A|1|Mon|1\nA|2|Tue|1\nB|1|Tue|1\nB|2|Mon|1")
    assert [each.start for each in timetable.placements.values()] == [0, 5]


def test_rules_may_name_any_code(tmp_path):
    rules = "rule|courses\nsame day|B2, C3\nin order|C3, Statistics\nsame day|A1, B2, C3"
    found = load(tmp_path, Courses=JOINT, Rules=rules).constraints[-3:]
    assert [each.courses for each in found] == [("A1", "C3"), ("C3", "A1"), ("A1", "C3")]


@pytest.mark.parametrize("rule", ["not together", "different days", "in order"])
def test_no_rule_can_part_them(tmp_path, rule):
    found = refused(load, tmp_path, Courses=JOINT, Rules=f"rule|courses\n{rule}|A1, B2, C3")
    assert "Rows 2 and 3 of Courses are taught together" in found["Rules!B2"]


@pytest.mark.parametrize(
    ("column", "first", "second"),
    [("length", 2, ""), ("per week", 2, 1), ("weeks", "odd", ""), ("block", "P", "Q"), ("rooms", "S", "L")],
)
def test_rows_that_disagree(tmp_path, column, first, second):
    found = refused(load, tmp_path, Courses=f"course|classes|together|{column}\na|x|J|{first}\nb|y|J|{second}")
    assert list(found) == ["Courses!D3"]
    assert "taught together with row 2" in found["Courses!D3"]


def test_the_room_suits_every_row(tmp_path):
    problem = load(tmp_path, Courses="course|classes|together|rooms\na|x|J|P, Q\nb|y|J\nc|z|J|R, Q")
    assert problem.courses[0].rooms == (("Q",),)


@pytest.mark.parametrize(
    ("rows", "students"),
    [("a|1A|J\nb|1B|J", 50), ("a|1A|J\nb|Y|J", 50), ("a|1A|J|5\nb|1A|J|6", 11), ("a|1A|J|5\nb|1A, 1B|J", 35)],
)
def test_each_student_counts_once(tmp_path, rows, students):
    classes = "class|students|part of\nY\n1A|20|Y\n1B|30|Y"
    (course,) = load(tmp_path, Courses=f"course|classes|together|students\n{rows}", Classes=classes).courses
    assert course.students == students


@pytest.mark.parametrize(
    ("rows", "n_courses", "cells"),
    [
        ("A|a|x|1Q|○\nB|b|y|1Q|○\nC|c|y|1Q|×\nD|d|y|1Q|×", 4, ["E2", "E3"]),
        ("A|a|x|1Q|B\nB|b|y|1Q|A", 2, ["E2", "E3"]),
        ("A|a|x|1Q\nB|b|y|1Q|A\nC|c|y|1Q|A", 2, ["E3"]),
        ("A|a|x|1Q|J\nB|b|y|1Q|J\nC|c|y|spring|J\nD|d|y|spring|J", 2, ["E4"]),
        ("1|a|x|1Q\n2|b|y|1Q|1\n3|c|y|1Q|1\n4|d|y|2Q|1\n5|e|y|2Q|1", 3, []),
    ],
)
def test_rows_that_were_probably_meant_to_join(tmp_path, rows, n_courses, cells):
    problem = load(tmp_path, Courses=f"id|course|classes|term|together\n{rows}")
    assert (len(problem.courses), list(warnings(problem))) == (n_courses, [f"Courses!{each}" for each in cells])


def test_a_block_gives_no_choice_to_a_row_that_does_not_name_it(tmp_path):
    rows = "course|classes|teachers|together|block\na|x|T|J|B\nb|y|T|J\nc|{}|U||B"
    assert [each.block for each in load(tmp_path, Courses=rows.format("x")).courses] == ["B", "B"]
    assert list(refused(load, tmp_path, Courses=rows.format("y"))) == ["Courses!E3"]


def test_a_problem_in_code_cannot_repeat_a_code(problem):
    joint, other = problem.courses
    again = replace(problem, courses=(joint, replace(other, id="B2")), constraints=())
    assert "'B2', which its term has already" in str(list(refused(solve, again).values()))
