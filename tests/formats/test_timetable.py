"""Reading timetable.csv, and the list sheet after hand edits."""

import openpyxl
import pytest
from support.books import load, refused, save, save_csv, warnings

from tt_core.formats import read_timetable
from tt_core.model import Meeting, Placement, Result, Timetable
from tt_core.reports import write_outputs
from tt_core.scoring import check

COURSES = """id|course|classes|teachers|rooms|length
    001|Maths|1A|T1||1+2
    002|Maths|1B|T1
    003|Art|1A, 1B|T2, T3|21+22"""


@pytest.fixture
def problem(tmp_path):
    return load(tmp_path, Courses=COURSES, Rooms="room\n21\n22")


def places(timetable):
    return {f"{m.course}#{m.number}": (at.start, *at.rooms) for m, at in timetable.placements.items()}


def listed(folder, problem, rows, **options):
    return read_timetable(save_csv(folder / "timetable.csv", rows), problem, **options)


def write(folder, problem, timetable, language):
    result = Result(problem=problem, timetable=timetable, score=check(problem, timetable), status="incomplete")
    write_outputs(result, folder, formats=["csv", "xlsx"], language=language)


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("with_ids", [True, False])
def test_odd_names_come_back_unchanged(tmp_path, language, with_ids):
    odd = ["=1+1", "A+B", "K/1:[a]", "<b>", "A&B", "</script>", "x" * 100, "'c", "c", "-5", "a, b", '5" x', "＝1", "※1"]
    quoted = ['"' + name.replace('"', '""') + '"' for name in odd]
    rows = [[name if with_ids else None, name, text, text, text] for name, text in zip(odd, quoted, strict=True)]
    rows += [[None, "both", "K", None, '"A"+"B"'], [None, "unplaced", "K"]]
    problem = load(
        tmp_path,
        Courses=[["id", "course", "classes", "teachers", "rooms"], *rows],
        Rooms=[["room"], ["A"], ["B"], *([name] for name in odd)],
    )
    timetable = Timetable({Meeting(c.id, 1): Placement(i, c.rooms[0]) for i, c in enumerate(problem.courses[:-1])})
    assert [each.name for each in problem.courses[:-2]] == odd
    write(tmp_path / "out", problem, timetable, language)
    for name in ("timetable.csv", "timetable.xlsx"):
        back = read_timetable(tmp_path / "out" / name, problem)
        assert (back, back.notes) == (timetable, ())


def test_the_list_sheet_after_hand_edits(tmp_path, problem):
    write(tmp_path, problem, Timetable({Meeting("003", 1): Placement(0, ("21", "22"))}), "ja")
    book = openpyxl.load_workbook(tmp_path / "timetable.xlsx")
    page = book["一覧"]
    page["E2"], page["F2"], page["J2"] = "火曜", "２限", 21
    page["E3"], page["F3"], page["J3"], page["I3"] = "wednesday ", "3・4", "２２", "T2"
    page["E5"], page["F5"], page["J5"] = "金5", None, "22 + 21"
    page.insert_rows(1, 2)
    page["A1"] = "Draft 2"
    book.save(tmp_path / "timetable.xlsx")
    timetable = read_timetable(tmp_path / "timetable.xlsx", problem)
    assert places(timetable) == {"001#1": (6, "21"), "001#2": (12, "22"), "003#1": (24, "21", "22")}
    assert list(warnings(timetable)) == ["一覧!I5"]


def test_few_columns_suffice_and_lost_zeros_are_no_matter(tmp_path, problem):
    timetable = listed(tmp_path, problem, "科目コード|曜日|時限\n1|月|1\n1|火|1\n3|水|1\n2")
    assert places(timetable) == {"001#1": (0,), "001#2": (5,), "003#1": (10, "21", "22")}


def test_rows_are_matched_by_id_then_by_name_classes_and_teachers(tmp_path, problem):
    rows = """id|course|classes|teachers|day|period
        old1|maths|1B|T1|Mon|1
        old2|Art|1B, 1A|T9|Mon|2
        001|Renamed|9Z|T9|Mon|3
        old3|Maths|1C|T1|Mon|4"""
    timetable = listed(tmp_path, problem, rows, earlier=True)
    assert {name: at[0] for name, at in places(timetable).items()} == {"002#1": 0, "003#1": 1, "001#1": 2}
    assert list(warnings(timetable)) == ["A5"]


def test_what_is_gone_is_a_mistake_unless_the_timetable_is_an_earlier_one(tmp_path, problem):
    rows = "id|meeting|day|period|rooms\n009|1|Mon|1\n001|1|Sat|1\n001|2|Mon|6\n002|1|Tue|1|23\n002|2|Wed|1|21"
    assert list(refused(listed, tmp_path, problem, rows)) == ["A2", "C3", "D4", "E5", "B6"]
    timetable = listed(tmp_path, problem, rows, earlier=True)
    assert places(timetable) == {"002#1": (5,), "002#2": (10, "21")}
    assert sorted(warnings(timetable)) == ["A2", "C3", "D4", "E5"]


@pytest.mark.parametrize("earlier", [False, True])
def test_slips_are_always_mistakes(tmp_path, problem, earlier):
    rows = "id|meeting|day|period\n001|1|Mon|1\n001|1|Mon|2\n002|1|Mon\n003|1|Mon|1-3\n001|x|Mon|1"
    assert list(refused(listed, tmp_path, problem, rows, earlier=earlier)) == ["B3", "D4", "D5", "B6"]


def test_a_name_that_two_courses_have_is_not_guessed(tmp_path, problem):
    assert "001, 002" in refused(listed, tmp_path, problem, "course|day|period\nMaths|Mon|1\nArt|Mon|2")["A2"]


def test_a_file_with_no_list_says_so(tmp_path, problem):
    assert "no list" in refused(read_timetable, tmp_path / "book.xlsx", problem)[""]
    assert "folder" in refused(read_timetable, tmp_path, problem)[""]
    path = save(tmp_path / "t.xlsx", {"List": "day|period\nMon|1"})
    assert '"id"' in refused(read_timetable, path, problem)["List!1:1"]
