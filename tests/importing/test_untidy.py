"""Small files, each untidy in one way."""

import datetime

import pytest

HEAD = "|1|2|3\n"
LAW_AND_ART = ["Law Mon 1 Dr Ash", "Art Tue 2 Dr Elm"]


@pytest.mark.parametrize(
    "sheets",
    [
        "Course (Teacher)|Day|Period\nLaw (Dr Ash)|Mon|1\nArt (Dr Elm)|Tue|2",
        "Course|Teacher first name|Teacher last name|Day|Period\nLaw|Dr|Ash|Mon|1\nArt|Dr|Elm|Tue|2",
        "course|teachers|times|term\nLaw|['Dr Ash']|['Mon 1']|S1S2\nArt|['Dr Elm']|['Tue 2']|S1S2",
        "Course|Teacher|Day|Hour\nLaw|Dr Ash|Day 1|H1\nArt|Dr Elm|Day 2|H2",
        "Course|Teacher|Spring|Autumn\nLaw|Dr Ash|Mon 1|\nArt|Dr Elm||Tue 2",
        "Course|Teacher|Room\n■Monday 1\nLaw|Dr Ash|101\n■Tuesday 2\nArt|Dr Elm|102",
        "||Mon|||Tue\nCourse|Teacher|1|2|3|1|2|3\nLaw|Dr Ash|○\nArt|Dr Elm|||||○",
        {"x": "course|teacher_id|day|period\nLaw|T1|Mon|1\nArt|T2|Tue|2", "Staff": "id|name\nT1|Dr Ash\nT2|Dr Elm"},
        HEAD + "Mon|Subject: Law¶Teacher: Dr Ash\nTue||Subject: Art¶Teacher: Dr Elm",
        "course|teacher|day|period\nLaw|Dr Ash|1.0|1.0\nArt|Dr Elm|2.0|2.0\nnan|nan|nan|nan",
        {"Subject": HEAD + "Mon|Law\nTue||Art", "Teacher": HEAD + "Mon|Dr Ash\nTue||Dr Elm"},
        HEAD + "Mon|Law by Dr Ash in 101\nTue||Art by Dr Elm in 102",
        HEAD + "Mon|Law-Dr Ash\nTue||Art-Dr Elm",
        {
            "Sheet2": "Name of faculty:|Dr Ash\n" + HEAD + "Mon|Law¶ME-A\nTue",
            "Sheet3": "Name of faculty:|Dr Elm\n" + HEAD + "Mon\nTue||Art¶ME-B",
        },
    ],
)
def test_two_lessons(read, sheets):
    assert read(sheets)[0] == sorted(LAW_AND_ART)


@pytest.mark.parametrize(
    ("sheet", "doubt"),
    [
        ("科目名|教員|曜日|時限\n法学|教員 甲（法学部）|月　曜　日|1\n美術|教員 乙 外2名|火　曜　日|2", None),
        (
            "コード|科目名|教員|曜時限\nL101|法学|教員 甲|月1\n|Law|Kou Kyoin\nA101|美術|教員 乙|火2\n|Art|Otsu Kyoin",
            None,
        ),
        (
            "科目名|教員|曜時限\n法学|教員 甲 / KYOIN Kou|月1\n美術|教員 乙 / KYOIN Otsu|火2\n"
            "実習|教員 丙 / KYOIN Hei|集中",
            "two-scripts",
        ),
        ("担任：教員 丙\n|月|火|水\n1|法学¶Law¶教員 甲\n2||美術¶Art¶教員 乙", "grid-cells"),
    ],
)
def test_a_teacher_is_named_once_and_plainly(read, sheet, doubt):
    found, doubts = read(sheet)
    assert found == ["法学 月 1 教員 甲", "美術 火 2 教員 乙"]
    assert doubt is None or doubt in doubts


def test_periods_and_classes_that_excel_made_dates(read):
    row = ["Law", "Dr Ash", "Mon", datetime.date(2027, 3, 4), datetime.date(2027, 1, 2), "1.01E+02"]
    found, doubts = read([["course", "teacher", "day", "period", "class", "room"], row], "period length classes rooms")
    assert (found, "was-date" in doubts) == (["3 2 1-2 101"], True)


def test_a_legend_is_matched_by_letters_only_where_one_title_fits(read):
    legend = (
        "Database Management Systems|Dr Ash\nTheory of Computation|Dr Elm\nData Science|Dr Oak\nDigital Systems|Dr Fir"
    )
    found, doubts = read(f"{HEAD}Mon|DBMS|TOC\nTue|DS\n\nSubject|Faculty\n{legend}", "course teachers")
    assert found == ["DBMS Dr Ash", "DS", "TOC Dr Elm"]
    assert doubts >= {"abbreviation", "few-teachers"}


def test_each_of_two_stacked_grids_has_its_own_legend(read):
    grid = (
        "Class: {0}\n"
        + HEAD
        + "Mon|FM|OS\nTue|CN\n\nFM: Fluids - Dr {0}a\nOS: Optics - Dr {0}b\nCN: Coding - Dr {0}c\n\n"
    )
    found, _ = read(grid.format("X") + grid.format("Y"), "classes course teachers")
    taught = {"CN": "c", "FM": "a", "OS": "b"}
    assert found == [f"{each} {course} Dr {each}{end}" for each in "XY" for course, end in taught.items()]


def test_a_legend_under_the_lunch_column_does_not_cut_the_grid(read):
    grid = "|1|2|Lunch|3|4\nMon|FM|||OS\nTue|||||FM\n\nCode|||Faculty\nFM|||Dr Ash\nOS|||Dr Elm"
    assert read(grid)[0] == ["FM Mon 1 Dr Ash", "FM Tue 4 Dr Ash", "OS Mon 3 Dr Elm"]


def test_a_double_period_has_its_teacher_in_the_second_cell(read):
    found, _ = read("|月|火|水\n1|法学|美術\n2|(甲野)|(乙川)\n3|数学\n4|(丙田)", "course day period length teachers")
    assert found == ["数学 月 3 2 丙田", "法学 月 1 2 甲野", "美術 火 1 2 乙川"]


def test_of_two_abbreviations_the_teacher_is_never_in_two_places(read):
    rows = [
        f"{group}|{day}|{a}-DM-{room}1|{b}-OS-{room}2|{c}-CN-{room}6-7"
        for group, room, a, b, c in (("1A", 30, "KMS", "PHA", "DPP"), ("1B", 40, "UMS", "RHG", "MVP"))
        for day in ("Mon", "Tue")
    ]
    found, _ = read("Class|Day|1|2|3\n" + "\n".join(rows), "course teachers rooms")
    assert sorted(set(found)) == [
        "CN DPP 306-7",
        "CN MVP 406-7",
        "DM KMS 301",
        "DM UMS 401",
        "OS PHA 302",
        "OS RHG 402",
    ]


def test_a_code_its_section_and_initials(read):
    assert read(HEAD + "Mon|CS101(A) RMN\nTue||CS102(B) OHL", "course teachers")[0] == ["CS101 RMN", "CS102 OHL"]


def test_what_stands_where_the_rooms_do_is_a_room(read):
    found, _ = read("|月|火|水\n1|法学¶甲野¶11|美術¶乙川¶12|数学¶丙田¶大講\n2|化学¶甲野¶21", "course teachers rooms")
    assert found == ["化学 甲野 21", "数学 丙田 大講", "法学 甲野 11", "美術 乙川 12"]


def test_a_term_before_each_of_the_lessons_in_a_cell(read):
    found, _ = read("|月|火|水\n1|【前】法学　甲野¶【後】美術　乙川\n2||【後】数学　丙田", "term course teachers")
    assert found == ["前期 法学 甲野", "後期 数学 丙田", "後期 美術 乙川"]


def test_lessons_shown_by_class_and_again_by_teacher_count_once(read):
    head = "|Mon|||Tue\n{}|1|2|3|1|2|3\n"
    sheets = {
        "x": head.format("Class") + "1A|Law¶Dr Ash\n1B|||||Art¶Dr Elm",
        "Sheet2": head.format("Teacher") + "Dr Ash|1A\nDr Elm|||||1B",
    }
    assert read(sheets)[0] == sorted(LAW_AND_ART)


def test_a_space_among_bare_surnames_parts_two_or_is_doubted(read):
    cells = ["甲野", "乙川", "丙田", "丁村 乙川", "戊井 一郎"]
    rows = "".join(f"\n法学{number}|{cell}|月{number}" for number, cell in enumerate(cells, 1))
    found, doubts = read("科目名|教員|曜時限" + rows, "teachers")
    assert (found, "one-or-two" in doubts) == (sorted([*cells[:3], "丁村, 乙川", "戊井 一郎"]), True)


def test_a_given_name_is_no_subject(read):
    assert read("|月|火|水\n1|法学¶甲野 真学\n2||美術¶乙川 学", "teachers")[0] == ["乙川 学", "甲野 真学"]


@pytest.mark.parametrize(
    "sheets",
    [
        HEAD + "Mon|LA1001: Law¶Dr Ash\nTue||AR1002 - Art¶Dr Elm",
        "Monday\nSlot 1||Slot 2||Slot 3\n" + "Course|Teacher|" * 3 + "\nLaw|Dr Ash\n"
        "Tuesday\nSlot 1||Slot 2||Slot 3\n" + "Course|Teacher|" * 3 + "\n||Art|Dr Elm",
        "Course|Teacher|Day|Start period|No. of periods\nLaw|Dr Ash|Mon|1|1\nArt|Dr Elm|Tue|2|1",
        "course|teacher|youbi|jigen\nLaw|Dr Ash|1|1\nArt|Dr Elm|2|2",
    ],
)
def test_more_ways_to_write_two_lessons(read, sheets):
    assert read(sheets)[0] == sorted(LAW_AND_ART)


def test_a_term_over_its_own_day_and_period(read):
    sheet = "||前期||後期\n科目名|担当教員|曜日|時限|曜日|時限\n法学|朴枝|月|1\n化学|槻根|||火|2"
    assert read(sheet, "course term day period")[0] == ["化学 後期 火 2", "法学 前期 月 1"]


def test_surnames_that_look_like_rooms(read):
    sheet = HEAD + "月|法学¶東 A101|化学¶室　井 A102|数学¶朴枝 A103\n火|文学¶槻根 A101|力学¶笹尾 A102|光学¶栃坂 A103"
    assert {"東 A101", "室 井 A102"} <= set(read(sheet, "teachers rooms")[0])


def test_a_line_that_is_sometimes_a_room_is_always_one(read):
    sheet = HEAD + "Mon|Law¶Dr Ash¶Annex|Art¶Dr Elm¶Room 1\nTue|Music¶Dr Oak¶Annex"
    assert read(sheet, "teachers")[0] == ["Dr Ash", "Dr Elm", "Dr Oak"]


def test_sheets_under_bare_names_are_teachers(read):
    sheets = {name: HEAD + f"月|数学¶1-{n}\n火" for n, name in enumerate(("朴枝", "槻根", "笹尾"), 1)}
    assert read(sheets, "teachers classes")[0] == ["朴枝 1-1", "槻根 1-2", "笹尾 1-3"]


def test_numbered_days_on_a_grid_are_doubted(read):
    assert "numbered-days" in read(HEAD + "Day 1|Law¶Dr Ash\nDay 2||Art¶Dr Elm")[1]


SIGNS = {"much-left-out", "few-placed", "one-time", "not-people", "teacher-count", "many-teams", "many-clashes"}


@pytest.mark.parametrize(
    ("sign", "change"),
    [
        (None, lambda n: {}),
        ("few-placed", lambda n: {"time": ""} if n % 2 else {}),
        ("one-time", lambda n: {"time": f"Mon {n // 5 + 1}"}),
        ("not-people", lambda n: {"teacher": ("Physics", "Statistics")[n]} if n < 2 else {}),
        ("teacher-count", lambda n: {"teacher": f"Dr {chr(65 + n) * 3}"}),
        ("many-teams", lambda n: {"teacher": "Dr Ash; Dr Elm"}),
        ("many-clashes", lambda n: {"time": f"{('Mon', 'Tue')[n % 2]} {n % 2 + 1}"}),
    ],
)
def test_a_result_unlike_a_timetable_is_doubted(read, sign, change):
    days, names = ("Mon", "Tue", "Wed", "Thu", "Fri"), ("Ash", "Elm", "Oak", "Yew", "Fir")
    rows = [
        {
            "course": f"Law {n}",
            "teacher": f"Dr {names[n % 5]}",
            "time": f"{days[n % 5]} {n // 5 + 1}",
            "room": f"A{100 + n}",
        }
        | change(n)
        for n in range(25)
    ]
    assert read({"x": [list(rows[0]), *(list(row.values()) for row in rows)]})[1] & SIGNS == {sign} - {None}


def test_much_left_out_is_doubted(read):
    assert "much-left-out" in read("Course|Teacher|Time\n" + "|Dr Oak|Wed 1\n" * 5 + "Law|Dr Ash|Mon 1")[1]


def test_a_class_between_the_title_and_the_teacher(read):
    sheet = HEAD + "Mon|Law (CS-A) Ash\nTue||Art (CS-B) Elm"
    assert read(sheet, "course classes teachers")[0] == ["Art CS-B Elm", "Law CS-A Ash"]
