"""Rows that are not data, or not a course each."""

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from support.books import ONE_COURSE, case, kinds, load, refused, warnings

from tt_core.formats import read
from tt_core.model import InputError


def names(things):
    return [each.name for each in things]


def test_totals():
    courses, rooms = read(case("totals-row/courses.xlsx")), read(case("totals-row/rooms"))
    assert (names(courses.courses), kinds(courses)) == (
        ["Calculus", "Chemistry", "Physics"],
        {("Courses!5:5", "totals-row")},
    )
    assert (names(rooms.rooms), rooms.courses[0].rooms) == (["101", "102"], ())


@pytest.mark.parametrize(
    ("last", "is_room"),
    [("計|100", False), ("計|30", True), ("1号館 小計|100席", False), ("Total Hall|80", True), ("設計|100", True)],
)
def test_some_labels_are_totals_only_if_the_row_adds_up(tmp_path, last, is_room):
    assert len(load(tmp_path, Courses=ONE_COURSE, Rooms=f"room|seats\n1|40\n2|60\n{last}").rooms) == 2 + is_room


@pytest.mark.parametrize(
    "remark", ["※ 変更の可能性あり", "Note: may change", "注1) 予定", "2027年4月1日現在", "Notes:|ask", "以上"]
)
def test_a_remark_under_any_sheet(tmp_path, remark):
    tables = {
        "Courses": ONE_COURSE,
        "Rooms": "room|seats\n1|9",
        "Teachers": "teacher|avoid\nT",
        "Periods": "period|end\n1",
    }
    problem = load(tmp_path, **{name: f"{rows}\n{remark}" for name, rows in tables.items()})
    assert [len(each) for each in (problem.courses, problem.rooms, problem.teachers, problem.week.periods)] == [1] * 4
    assert {(f"{name}!3:3", "remark-row") for name in tables} <= kinds(problem)


def test_a_bare_name_is_kept_with_a_warning_until_it_is_marked(tmp_path):
    def sheets(mark):
        return {
            "Courses": f"course|classes|students\na|x|9\nb|x|9\n\nAsk the dean{mark}",
            "Rooms": f"room|seats\nNorth wing{mark}\n1|9\n2|9",
            "Periods": f"period\n1\n2\nClubs{mark}",
        }

    expected = {("Courses!A5", "bare-course"), ("Rooms!A2", "bare-room"), ("Periods!A4", "named-period")}
    assert expected <= kinds(load(tmp_path, **sheets("")))
    marked = load(tmp_path, **sheets(" (ignore)"))
    assert (marked.notes, len(marked.courses), len(marked.rooms), marked.week.n_periods) == ((), 2, 2, 2)


def test_a_second_header(tmp_path):
    first = "course|classes|teachers\na|x|T\n"
    assert names(load(tmp_path, Courses=first + "科目名|クラス|担当教員\nb|x|T").courses) == ["a", "b"]
    for second in ("teachers|course|classes\nT|b|x", "\nroom|seats\n21|40"):
        (message,) = refused(load, tmp_path, Courses=first + second).values()
        assert "second header" in message


def test_a_row_that_sorting_has_put_above_the_header(tmp_path):
    problem = load(tmp_path, Courses="Timetable 2027\nAlgebra|1A\ncourse|classes\nDrawing|1A")
    assert kinds(problem) == {("Courses!2:2", "row-above-header")}


def test_a_struck_row_is_left_out():
    problem = read(case("strike-through/row.xlsx"))
    assert (names(problem.courses), kinds(problem)) == (["Calculus", "Physics"], {("Courses!B3", "struck-row")})


def test_struck_text_in_a_cell(tmp_path):
    def edit(book):
        book["Courses"]["C2"] = CellRichText(TextBlock(InlineFont(strike=True), "Smith"), " Brown")
        book["Courses"]["D2"].font = book["Availability"]["B2"].font = Font(strike=True)

    sheets = {"Courses": "course|classes|teachers|not at\na|x|?|Mon", "Availability": "teacher|Mon 1|Mon 2\nBrown|×|×"}
    problem = load(tmp_path, edit, **sheets)
    assert (problem.courses[0].teachers, [set(each.slots) for each in problem.constraints]) == (("Brown",), [{1}])
    assert sorted(warnings(problem)) == ["Availability!B2", "Courses!C2", "Courses!D2"]


def test_a_refusal_tells_of_the_rows_that_were_left_out(tmp_path):
    def edit(book):
        book["Rooms"]["A3"].font = Font(strike=True)

    with pytest.raises(InputError) as caught:
        load(tmp_path, edit, Courses="course|classes|rooms\na|x|22", Rooms="room\n21\n22")
    assert [note.origin.cell for note in caught.value.warnings] == ["Rooms!A3"]


def test_a_course_merged_over_two_teachers_is_one():
    problem = read(case("merged-two-teachers/in.xlsx"))
    assert [each.teachers for each in problem.courses] == [("Smith", "Brown"), ("Jones",), ("Meyer",)]
    assert kinds(problem) == {("Courses!D3", "merged-course")}


def test_a_name_merged_over_sections_is_several(tmp_path):
    problem = load(
        tmp_path, lambda book: book["Courses"].merge_cells("A2:A3"), Courses="course|classes|teachers\na|x|T\n|y|U"
    )
    assert (names(problem.courses), problem.notes) == (["a", "a"], ())


def test_a_row_for_each_teacher_or_student(tmp_path):
    assert kinds(read(case("enrolment-list/in.csv"))) == {("B3", "row-per-student")}
    rows = "course|classes|teachers|section\na|x|T|{}\na|x|U|{}\na|y|U"
    assert kinds(load(tmp_path, Courses=rows.format("", ""))) == {("Courses!A3", "second-course")}
    assert not load(tmp_path, Courses=rows.format("A", "B")).notes


def test_the_first_teacher_is_not_taken_for_a_row_of_periods(tmp_path):
    assert list(refused(read, case("availability-first-row/in.xlsx"))) == ["Availability!B2", "Availability!D2"]
    assert "Availability!B2" in refused(load, tmp_path, Courses=ONE_COURSE, Availability="teacher|Mon|Tue\nT|1|0")


def test_a_name_that_spans_the_columns_of_its_header_is_no_banner(tmp_path):
    def edit(book):
        for cells in ("A1:C1", "A2:C2", "A3:C3"):
            book["Rooms"].merge_cells(cells)

    assert names(load(tmp_path, edit, Courses=ONE_COURSE, Rooms="room|||seats\n21|||9\n22").rooms) == ["21", "22"]


def test_data_that_looks_like_a_total_or_a_header_is_read(tmp_path):
    classes = "class|students|part of\nx|10|Total\ny|10|Total\n計|20\nTotal|20"
    problem = load(tmp_path, Courses="course|classes\nTotal|計", Classes=classes, Rooms="room|type\n21\n\n講義室|教室")
    assert (len(problem.courses), len(problem.classes), len(problem.rooms), problem.notes) == (1, 4, 2, ())
