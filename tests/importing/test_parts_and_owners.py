"""Parts of terms, whose a sheet is, rooms, initials and titles."""

import pytest
from support.layouts import save

from tt_core import import_file
from tt_core.formats.workbook import read_workbook


def _problem(tmp_path, text):
    path = save(tmp_path / "plan.xlsx", {"x": [line.split("|") for line in text.split("\n")]})
    return read_workbook(import_file(path, tmp_path / "out").workbook)


def _sheet(course, teacher, time, title=""):
    return f"{title}\n科目名|年次|曜時限|担当教員\n{course}|2|{time}|{teacher}"


def test_sheets_of_one_department_are_for_the_same_students(read):
    sheets = {
        "1教養教育(海洋)": _sheet("哲学", "青木", "月1"),
        "2専門科目(海洋学)": _sheet("潮汐論", "井上", "月2"),
        "3専門科目(森林)": _sheet("樹木学", "上田", "月3"),
        "共通科目": _sheet("英語", "江川", "月4"),
    }
    found, doubts = read(sheets, "course classes")
    assert found == ["哲学 海洋 2年", "樹木学 森林 2年", "潮汐論 海洋 2年", "英語 海洋 2年, 森林 2年"]
    assert "shared-sheet" in doubts


def test_a_departments_sheet_is_for_those_that_name_it_in_their_titles(read):
    sheets = {
        "教養(海洋)": _sheet("哲学", "青木", "月1", "海洋学科"),
        "専門(航海)": _sheet("操船論", "井上", "月2", "海洋学科 航海コース"),
        "専門(機関)": _sheet("熱力学", "上田", "月2", "海洋学科 機関コース"),
        "専門(森林)": _sheet("樹木学", "江川", "月1", "森林学科"),
    }
    assert read(sheets, "course classes")[0][0] == "哲学 航海 2年, 機関 2年"


def test_a_lecture_whose_rows_differ_in_rooms_is_doubted(read):
    found, doubts = read("科目名|曜時限|担当教員|教室\n英語(再)|火2|青木、井上|11,12\n英語|火2|青木|11", "rooms")
    assert found == ["11+12"] * 2
    assert "together-rooms" in doubts


@pytest.mark.parametrize(
    ("above", "title"),
    [("Harbour College timetable\n", "Harbour College timetable"), ("Printed by the office\n", "plan"), ("", "plan")],
)
def test_title(tmp_path, above, title):
    assert _problem(tmp_path, f"{above}Course|Teacher|Day|Period\nLaw|ASH|Mon|1").title == title


def test_classes_and_terms_are_in_order(tmp_path):
    problem = _problem(
        tmp_path, "Course|Teacher|Class|Term|Day|Period\nLaw|ASH|10A|28/SP|Mon|1\nArt|ELM|9A|27/FA|Mon|1"
    )
    assert [each.name for each in problem.classes] == ["9A", "10A"]
    assert [each.name for each in problem.terms] == ["27/FA", "28/SP"]


@pytest.mark.parametrize(
    ("first", "second", "rooms"),
    [
        ("North Wing|11", "South Wing|12", ["11", "12"]),
        ("North Wing|11", "South Wing|11", ["North Wing 11", "South Wing 11"]),
        ("NW|11", "SW|12", ["NW 11", "SW 12"]),
        ("|KA20 B214-PC-L", "|C11/12-PC", ["C11/12-PC", "KA20+B214-PC-L"]),
        ("|ICT・ARTホール", "|101・102", ["101+102", "ICT・ARTホール"]),
    ],
)
def test_names_of_rooms(read, first, second, rooms):
    text = f"Course|Teacher|Day|Period|Building|Room\nLaw|ASH|Mon|1|{first}\nArt|ELM|Tue|1|{second}"
    assert read(text, "rooms", "en")[0] == rooms


@pytest.mark.parametrize(
    ("first", "second", "terms"),
    [
        ("|春1期 月2", "|春2期 月2", ["春1期", "春2期"]),
        ("|(1T) 月2", "|(2T) 月2", ["第1ターム", "第2ターム"]),
        ("|月2(前半)", "|月2(後半)", ["前期前半", "前期後半"]),
        ("|後期(前半) 月2", "|後期(後半) 月2", ["後期前半", "後期後半"]),
        ("【学期前半】|月2", "【学期後半】|月2", ["前期前半", "前期後半"]),
    ],
)
def test_parts_of_a_term_do_not_clash(read, first, second, terms):
    found, doubts = read(f"学期|担当教員|科目名|曜時限\n前期|青木|哲学{first}\n前期|青木|法学{second}", "term")
    assert found == terms
    assert "clashes" not in doubts


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        ("8/23/2027|10/15/2027", "10/18/2027|12/10/2027", False),
        ("23-Aug-27|15-Oct-27", "18-Oct-27|10-Dec-27", False),
        ("2027-08-23|2027-10-18", "2027-10-18|2027-12-10", True),
        ("1/2/2027|3/4/2027", "5/6/2027|7/8/2027", True),  # day or month first?
    ],
)
@pytest.mark.parametrize("term", ["Fall 2027", "202790", ""])
def test_sections_with_dates_apart_do_not_clash(read, term, first, second, clash):
    head = "Course|Teacher|Term|Days|Time|Start Date|End Date"
    rows = f"{head}\nLaw|ASH|{term}|M|9:00-10:00|{first}\nArt|ASH|{term}|M|9:00-10:00|{second}"
    assert ("clashes" in read(rows)[1]) == clash
    assert "clashes" in read(f"{rows}\nMusic|ASH|{term}|M|9:00-10:00")[1]


def test_a_row_that_goes_on_with_other_dates_lengthens_its_course(read):
    early, late = "M|9:00-10:00|2027-08-23|2027-10-15", "M|9:00-10:00|2027-10-18|2027-12-10"
    rows = f"Law|ASH|{early}\n|ASH|{late}\nArt|ASH|{late}\nMusic|ELM|{early}"
    assert "clashes" in read(f"Course|Teacher|Days|Time|Start Date|End Date\n{rows}")[1]


def test_sessions_are_not_taken_to_follow_each_other(read):
    _, doubts = read("Course|Teacher|Session|Day|Period\nLaw|ASH|16|Mon|1\nArt|ASH|8A|Mon|1")
    assert {"clashes", "refused"} <= doubts


def test_a_name_beside_initials_in_a_legend_is_no_second_person(read):
    legend = "Course|Faculty|Short\nLaw|Dr Anne Shaw|AS\nArt|Dr Anne Shaw|\nMusic|Dr Cy Oak|CO"
    found, _ = read(f"|1|2|3\nMon|Law (AS)|Music (CO)\nTue|Art\n\n{legend}", "course teachers")
    assert found == ["Art AS", "Law AS", "Music CO"]
