"""Ids, classes and sizes on the Courses sheet."""

from pathlib import Path

import pytest
from support.books import load, refused, warnings

from tt_core import read

CASES = Path(__file__).parents[2] / "cases" / "reading"
TREE = "class|students|part of|division\nY|60\n1A|30|Y|home\n1B|30|Y|home\nFr|20|Y|lang\nCh|40|Y|lang\nZ|7\na|9|1A"


def test_no_classes_is_one_warning(tmp_path):
    problem = load(tmp_path, Courses="course|teachers\na|T\nb|T")
    assert [each.classes for each in problem.courses] == [(), ()]
    assert ["not kept from clashes" in note.text.en for note in problem.notes] == [True]


def test_a_blank_among_classes_is_warned_of_and_none_is_not(tmp_path):
    problem = load(tmp_path, Courses="course|classes|per week\na|x\nb\nc|none\nd||0\ne")
    assert list(warnings(problem)) == ["Courses!B3", "Courses!B6"]


def test_terms_that_do_not_overlap_may_share_an_id():
    problem = read(CASES / "same-id-two-terms" / "in.csv")
    assert [(each.id, each.listings[0].code) for each in problem.courses] == [
        ("M-101-A/fall", "M-101-A"),
        ("M-101-A/spring", "M-101-A"),
    ]
    assert problem.notes == ()


def test_terms_that_overlap_may_not(tmp_path):
    found = refused(load, tmp_path, Courses="id|course|classes|term\nA|a|x|1Q\nA|a|x|3Q\nA|a|x|autumn\nA|a|x|Q1")
    assert list(found) == ["Courses!A4", "Courses!A5"]
    assert 'row 3, whose term "3Q" overlaps' in found["Courses!A4"]


def test_an_id_with_its_term_takes_no_other_rows_id(tmp_path):
    problem = load(tmp_path, Courses="id|course|classes|term\nA|a|x|1Q\nA|a|x|2Q\nA/1Q|b|x|3Q")
    assert [each.id for each in problem.courses] == ["A/1Q/", "A/2Q", "A/1Q"]


@pytest.mark.parametrize("section", ["", "1"])
def test_a_rule_must_say_which_term_it_means(tmp_path, section):
    code = "A-1" if section else "A"
    courses = f"id|section|course|classes|term\nA|{section}|a|x|1Q\nA|{section}|a|x|2Q\nB||b|x|2Q"
    found = refused(load, tmp_path, Courses=courses, Rules="rule|courses\nsame day|A, B")
    assert f"{code}/1Q, {code}/2Q" in found["Rules!B2"]
    (rule,) = load(tmp_path, Courses=courses, Rules=f"rule|courses\nsame day|{code}/2Q, B").constraints
    assert rule.courses == (f"{code}/2Q", "B")


def test_a_class_inside_its_year_counts_once():
    (course,) = read(CASES / "joint-size-counted-twice" / "in").courses
    assert (course.students, course.rooms) == (60, (("R1",),))


@pytest.mark.parametrize(
    ("classes", "students"),
    [("1A, 1B", 60), ("1A, Fr", 50), ("1A, Ch", 60), ("1A, 1B, Fr, Z", 67), ("a, 1A", 30), ("a, 1B", 39), ("Y, a", 60)],
)
def test_no_student_counts_twice(tmp_path, classes, students):
    assert load(tmp_path, Courses=f"course|classes\nc|{classes}", Classes=TREE).courses[0].students == students


def test_a_year_of_unknown_size_caps_nothing(tmp_path):
    classes = "class|students|part of|division\nY\n1A|30|Y|home\n1B||Y|home\nFr|20|Y|lang\nCh||Y|lang"
    assert load(tmp_path, Courses="course|classes\nc|1A, Fr", Classes=classes).courses[0].students == 50


def test_an_unknown_size_is_warned_of():
    assert list(warnings(read(CASES / "joint-size-unknown" / "in"))) == ["Courses.csv!D4"]


def test_only_where_it_decides_the_room(tmp_path):
    courses = "course|classes|students|rooms\na|1A\nb|1A, 1B\nc|1B|0\nd|1B||S\ne|Y\nf|none\ng|1B||S, S2\nh|1B||S, L"
    classes = "class|students|part of\nY\n1A|20|Y\n1B||Y"
    problem = load(tmp_path, Courses=courses, Classes=classes, Rooms="room|seats\nS|30\nS2|30\nL|90")
    assert list(warnings(problem)) == ["Courses!C3", "Courses!C6", "Courses!C7", "Courses!C9"]
