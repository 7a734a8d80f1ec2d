"""`tt export --like`: the office's own file, with a new timetable in it."""

import csv
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support.commands import rows_of, tt

import tt_core
from tt_core.editing.contents import Contents
from tt_core.editing.document import Document
from tt_core.editing.records import Edit, Record
from tt_core.importing import import_file, read_files
from tt_core.importing.building.sittings import Sitting, Sittings
from tt_core.importing.write_back import fill_in
from tt_core.importing.write_back.coded_times import counted_time
from tt_core.importing.write_back.styles import DayStyle, HourStyle
from tt_core.model import Timetable

CASE = Path(__file__).parents[1] / "cases/habits/records-keys-lost/list.csv"
MON, TUE, WED, THU, FRI = range(5)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def filled(file, moves, *edits, layout=None):
    """`moves` has, by a course's name, the day, first period and room of each of its meetings."""
    found = import_file(file, "in", layout=layout)
    before = tt_core.read(found.workbook)
    placements = dict(tt_core.read_timetable(found.timetable, before).placements)
    document = Document(found.workbook)
    for sheet, name, values in edits:
        records = document.contents.sheet(sheet).records.values()
        document.save([Edit(next((r for r in records if name in r.cells.values()), Record(sheet, 0, {})), values)])
    contents = Contents.load(found.workbook)
    for course in contents.problem.courses:
        for meeting, length, (day, start, *rooms) in zip(
            course.meetings, course.lengths, moves.get(course.name, ()), strict=False
        ):
            sitting = Sitting(day, start, start + length, tuple(rooms))
            placements[meeting] = Sittings(contents.problem).placement([sitting], length, {})
    return fill_in(Path(file), contents, (contents.problem, Timetable(placements)))


def filled_with_times_of_art(text):
    """In clock time, Law takes the days and the hours that Art has."""
    Path("list.csv").write_text(text, encoding="utf-8")
    found = import_file("list.csv", "in")
    contents = Contents.load(found.workbook)
    placements = dict(tt_core.read_timetable(found.timetable, contents.problem).placements)
    meetings = {course.name: course.meetings for course in contents.problem.courses}
    placements |= {law: placements[art] for law, art in zip(meetings["Law"], meetings["Art"], strict=True)}
    return fill_in(Path("list.csv"), contents, (contents.problem, Timetable(placements))).data.decode()


def filled_text(text, moves, *edits, encoding="utf-8"):
    Path("list.csv").write_bytes(text.encode(encoding))
    return filled("list.csv", moves, *edits).data.decode(encoding)


def workbook(sheets, merges=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for title, area in merges:
        book[title].merge_cells(area)
    book.save("own.xlsx")
    return "own.xlsx"


def sheet_of(result, title):
    Path("out.xlsx").write_bytes(result.data)
    sheet = openpyxl.load_workbook("out.xlsx")[title]
    return [list(row) for row in sheet.iter_rows(values_only=True)], set(map(str, sheet.merged_cells.ranges))


def test_keys_and_sections_go_back_to_the_records_system():
    assert tt("import", CASE, "--out", "in").exit_code == 0
    rows = rows_of("in/timetable.csv")
    assert (list(rows[0])[-1], {row["key"] for row in rows}) == ("key", {"50001", "50002"})
    assert {r.cells["section"] for r in Contents.load(Path("in/courses.xlsx")).sheet("Courses").records.values()} == {
        "001"
    }
    for row in (row for row in rows if row["day"] == "Fri"):
        row["rooms"] = "N 103"
    with open("moved.csv", "w", newline="") as file:
        csv.writer(file).writerows([list(rows[0]), *(row.values() for row in rows)])
    tt("export", "in/courses.xlsx", "moved.csv", "--like", CASE, "--out", "out")
    assert [path.name for path in Path("out").iterdir()] == ["list.csv"]
    assert Path("out/list.csv").read_bytes() == CASE.read_bytes().replace(b"N 102", b"N 103")


def test_a_solved_timetable_comes_back_from_the_file():
    tt("import", CASE, "--out", "in")
    assert (
        tt("solve", "in/courses.xlsx", "--first", "--jobs", "1", "--formats", "csv", "--out", "solved").exit_code == 0
    )
    assert tt("export", "in/courses.xlsx", "solved/timetable.csv", "--like", CASE, "--out", "out").exit_code == 0
    tt("import", "out/list.csv", "--out", "again")
    times = [
        {(r["key"], r["day"], r["start"], r["end"], r["rooms"]) for r in rows_of(f"{f}/timetable.csv")}
        for f in ("solved", "again")
    ]
    assert times[0] == times[1]


def test_it_never_writes_over_the_file():
    Path("list.csv").write_bytes(CASE.read_bytes())
    tt("import", "list.csv", "--out", "in")
    run = tt("export", "in/courses.xlsx", "in/timetable.csv", "--like", "list.csv", "--out", ".")
    assert (run.exit_code, Path("list.csv").read_bytes()) == (2, CASE.read_bytes())


@pytest.mark.parametrize(
    ("seen", "days", "expected"),
    [
        ({(MON, WED, FRI): "MWF", (TUE, THU): "TR"}, (MON, THU), "MR"),
        ({(MON, WED): "MW", (TUE, THU): "TTH"}, (THU, FRI), "THF"),
        ({(MON,): "MON"}, (WED,), "WED"),
        ({(MON,): "月/Mon."}, (FRI,), "金/Fri."),
        ({(MON,): "月曜日"}, (TUE, THU), "火曜日・木曜日"),
        ({(TUE, FRI): "Tu/Fr"}, (MON, THU), "Mo/Th"),
    ],
)
def test_days_are_spelled_as_the_file_spells_others(seen, days, expected):
    assert DayStyle(seen.items(), {}, ())(days) == expected


@pytest.mark.parametrize(
    ("seen", "hours", "expected"),
    [
        ({(540, 620): "9:00 AM - 10:20 AM"}, (690, 770), "11:30 AM - 12:50 PM"),
        ({(810, 860): "1:30pm-2:20pm"}, (480, 530), "8:00am-8:50am"),
        ({(540, 720): "09 - 12"}, (480, 900), "08 - 15"),
        ({(570, 645): "0930-1045"}, (780, 855), "1300-1415"),
        ({(780, 870): "1:00-2:30"}, (900, 990), "3:00-4:30"),
        ({(1, 2): "１限"}, (3, 4), "３限"),
        ({(3, 6): "3・4・5"}, (1, 3), "1・2"),
        ({(3, 6): "3-5限", (1, 2): "1限"}, (1, 3), "1-2限"),
    ],
)
def test_hours_are_spelled_as_the_file_spells_others(seen, hours, expected):
    assert HourStyle(seen.items(), by_the_clock=hours[0] > 60, clocks={})(hours) == expected


def test_a_csv_file_keeps_its_encoding_delimiter_quotes_and_line_ends():
    text = (
        '科目名;担当教員;曜日;時限;教室\r\n"基礎数学";髙橋 一郎;"月";１;Ａ１０１\r\n美術の歴史;佐藤 花子;火;２;Ｂ２０２'
    )
    data = text.encode("cp932").replace("髙".encode("cp932"), b"\xfb\xfc")
    Path("list.csv").write_bytes(data)
    old, new = ('"月";１;Ａ１０１'.encode("cp932"), '"金";４;Ｂ２０２'.encode("cp932"))
    assert filled("list.csv", {"基礎数学": [(FRI, 4, "B202")]}).data == data.replace(old, new)


def test_times_and_rooms_in_one_cell_keep_their_notes():
    text = '科目名,担当教員,曜時限・教室\n英語,佐藤 花子,"火2\n214他\n水3\n215"\n数学,鈴木 一郎,"月1\n216"\n'
    assert filled_text(text, {"英語": [(WED, 3, "216"), (FRI, 1, "215")]}) == text.replace(
        "火2\n214他\n水3\n215", "金1\n215他\n水3\n216"
    )


def test_days_that_part_get_a_line_each():
    text = "Title,Teacher,Day,Period,Room\nMaths,Ann Vale,Mon/Thu,1,101\nArt,Bo Reed,Tue,2,102\n"
    written = filled_text(text, {"Maths": [(MON, 1, "101"), (WED, 3, "102")]})
    assert written == text.replace("Mon/Thu,1,101", '"Mon\nWed","1\n3","101\n102"')


def test_columns_that_repeat_a_time_or_describe_a_room_follow_it():
    text = (
        "Title,Teacher,Days,Period,Mon,Tue,Wed,Room,Room capacity\n"
        "Maths,Ann Vale,Mon,1,Y,,,A101,30\nArt,Bo Reed,Tue,2,,Y,,B202,80\nDrama,Bo Reed,Wed,2,,,Y,B202,80\n"
    )
    assert filled_text(text, {"Maths": [(WED, 3, "B202")]}) == text.replace("Mon,1,Y,,,A101,30", "Wed,3,,,Y,B202,80")


def test_teachers_change_to_those_of_the_file_and_to_new_ones():
    text = "Title,Teacher,Day,Period\nMaths,Ann Vale,Mon,1\nArt,Bo Reed,Tue,2\n"
    Path("list.csv").write_text(text)
    result = filled(
        "list.csv", {}, ("Courses", "Maths", {"teachers": "Bo Reed"}), ("Courses", "Art", {"teachers": "Cy Moss"})
    )
    assert (
        result.data.decode().splitlines()
        == text.replace("Bo Reed", "Cy Moss").replace("Ann Vale", "Bo Reed").splitlines()
    )
    assert not result.notes


@pytest.mark.parametrize(("now", "written"), [("Cy Moss", "Cy Moss"), ("Ann Vail", "Ann Vale"), ("Vale", "Ann Vale")])
def test_a_successor_is_written_but_another_spelling_is_not(now, written):
    text = "Title,Teacher,Day,Period\nMaths,Ann Vale,Mon,1\nArt,Bo Reed,Tue,2\n"
    edits = ("Courses", "Maths", {"teachers": now}), ("Teachers", "Ann Vale", {"teacher": now})
    assert filled_text(text, {}, *edits) == text.replace("Ann Vale", written)


def test_a_row_whose_course_cannot_be_told_stops_it():
    """A workbook of release 2.0 has this list's section 001 as 001-1 and 001-2."""
    Path("in.csv").write_text("id,section,course\nEE200,001-1,Circuits\nEE200,001-2,Circuits\nA,,Art\n")
    Path("list.csv").write_text("Code,Section,Title,Day,Period\nEE200,001,Circuits,Mon,1\nA,,Art,Tue,2\n")
    contents = Contents.load(Path("in.csv"))
    timetable = tt_core.solve(contents.problem, first=True).timetable
    with pytest.raises(tt_core.InputError, match="line 2: Circuits cannot be written here"):
        fill_in(Path("list.csv"), contents, (contents.problem, timetable))


def test_a_room_that_looks_like_a_formula_stays_text():
    text = "Title,Teacher,Day,Period,Room\nMaths,Ann Vale,Mon,1,101\nArt,Bo Reed,Tue,2,102\n"
    assert "1,'=A1\n" in filled_text(text, {"Maths": [(MON, 1, "=A1")]}, ("Rooms", "", {"room": "=A1"}))


def test_what_the_file_cannot_say_names_its_row():
    with pytest.raises(tt_core.InputError) as raised:
        filled_text("Title,Teacher\nMaths,Ann Vale\nArt,Bo Reed\n", {"Maths": [(MON, 1)], "Art": [(MON, 2)]})
    assert [(note.origin.row, "no columns for days" in note.text.en) for note in raised.value.notes] == [
        (2, True),
        (3, True),
    ]


def test_a_result_that_would_be_misread_is_refused(monkeypatch):
    monkeypatch.setattr(DayStyle, "__call__", lambda self, days: "Fri")
    with pytest.raises(tt_core.InputError, match="line 2: Maths cannot be written here"):
        filled_text("Title,Teacher,Day,Period\nMaths,Ann Vale,Mon,1\nArt,Bo Reed,Tue,2\n", {"Maths": [(WED, 1)]})


def test_merged_days_are_written_out_and_the_rest_of_a_workbook_is_untouched():
    rows = [
        ["Day", "Period", "Title", "Teacher"],
        ["Mon", 1, "Maths", "Ann Vale"],
        [None, 2, "Art", "Bo Reed"],
        ["Tue", 1, "Drama", "Bo Reed"],
    ]
    file = workbook({"List": rows, "Memo": [["Ask the dean"]]}, [("List", "A2:A3")])
    result = filled(file, {"Maths": [(THU, 3)]})
    cells, merges = sheet_of(result, "List")
    assert ([row[:2] for row in cells[1:]], merges) == ([["Thu", 3], ["Mon", 2], ["Tue", 1]], set())
    with zipfile.ZipFile(file) as old, zipfile.ZipFile("out.xlsx") as new:
        assert [name for name in old.namelist() if old.read(name) != new.read(name)] == ["xl/worksheets/sheet1.xml"]


def test_a_format_that_cannot_be_written_becomes_xlsx():
    rows = ("Title,Teacher,Day,Period", "Maths,Ann Vale,Mon,1", "Art,Bo Reed,Tue,2")
    Path("list.xls").write_text(
        "<table>" + "".join(f"<tr><td>{row.replace(',', '</td><td>')}</td></tr>" for row in rows) + "</table>"
    )
    result = filled("list.xls", {"Art": [(FRI, 3)]})
    assert (result.name, sheet_of(result, "list")[0][2]) == ("list.xlsx", ["Art", "Bo Reed", "Fri", "3"])


def test_lessons_move_between_the_cells_of_a_grid():
    text = (
        'Class 1A\n,Mon,Tue,Wed,Thu,Fri\n1,"Maths\nAnn Vale\nRoom 101",,"Art\nBo Reed\nRoom 102",,\n'
        '2,,"Drama\nCy Moss\nRoom 101",,,\n3,,,,"Music\nBo Reed\nRoom 102",\n'
    )
    grid = list(
        csv.reader(filled_text(text, {"Maths": [(WED, 1, "Room 102")], "Art": [(FRI, 3, "Room 102")]}).splitlines(True))
    )
    assert (grid[2][1], grid[2][3], grid[4][5]) == ("", "Maths\nAnn Vale\nRoom 102", "Art\nBo Reed\nRoom 102")


@pytest.mark.parametrize(
    ("periods", "length", "starts", "expected"),
    [
        ((1, 2), "1+1", [(TUE, 3), (THU, 1)], ["Tue 3", "Thu 1"]),
        ((1, 2), "1+1", [(MON, 1), (MON, 2)], ["Mon 1", "Mon 2"]),
        ((1, 2, 3), "2+1", [(THU, 1), (TUE, 3)], ["Tue 3", "Thu 1", "Thu 2"]),
    ],
)
@pytest.mark.parametrize("shape", ["list", "grid"])
def test_meetings_that_follow_each_other_in_the_file_part_again(shape, periods, length, starts, expected):
    days = ["Mon", "Tue", "Wed", "Thu", "Fri"]
    lessons = {("Mon", period): ("Art", "Bo Reed") for period in periods} | {("Fri", 4): ("Law", "Ann Vale")}
    rows = [["Course", "Teacher", "Day", "Period"], *([*lesson, *slot] for slot, lesson in lessons.items())]
    if shape == "grid":
        rows = [["", *days], *([n, *("\n".join(lessons.get((day, n), ())) for day in days)] for n in range(1, 5))]
    with open("list.csv", "w", newline="") as file:
        csv.writer(file).writerows(rows)
    result = filled("list.csv", {"Art": starts}, ("Courses", "Art", {"length": length}))
    Path("list.csv").write_bytes(result.data)
    art = [entry for entry in read_files(Path("list.csv")).entries if entry.name == "Art"]
    slots = sorted((entry.day, period) for entry in art for period in entry.periods)
    assert [f"{days[day]} {period}" for day, period in slots] == expected


def test_the_rows_of_a_meeting_that_has_another_length_do_not_overlap():
    text = "Course,Teacher,Day,Period\nArt,Bo Reed,Mon,1\nArt,Bo Reed,Mon,2\nLaw,Ann Vale,Fri,3-4\n"
    longer = filled_text(text, {"Art": [(TUE, 1)]}, ("Courses", "Art", {"length": "3"}))
    assert longer.splitlines()[1:3] == ["Art,Bo Reed,Tue,1", "Art,Bo Reed,Tue,2-3"]
    with pytest.raises(tt_core.InputError, match=r"line 3: Art .* fewer meetings than the file has rows"):
        filled_text(text, {"Art": [(TUE, 1)]}, ("Courses", "Art", {"length": "1"}))


def test_a_merged_lesson_moves_to_another_sheet_and_its_room_gets_a_row_there():
    head = ["Room", 1, 2, 3, 4]
    sheets = {
        "Monday": [head, ["LH 1", "Maths\nAnn Vale"], ["LH 2", None, None, "Art\nBo Reed"], ["LH 3", "Law\nDi Holt"]],
        "Tuesday": [head, ["LH 2", "Drama\nCy Moss"], ["LH 3", None, "Music\nBo Reed"]],
    }
    result = filled(workbook(sheets, [("Monday", "B2:C2")]), {"Maths": [(TUE, 3, "LH 1")]})
    assert (sheet_of(result, "Monday")[0][1], sheet_of(result, "Monday")[1]) == (["LH 1", *[None] * 4], set())
    cells, merges = sheet_of(result, "Tuesday")
    assert ([row[0] for row in cells], cells[2][3], merges) == (
        ["Room", "LH 2", "LH 1", "LH 3"],
        "Maths\nAnn Vale",
        {"D3:E3"},
    )


def test_rows_move_between_the_sheets_of_days_and_a_full_period_grows():
    head = ["Period", "Code", "Title", "Teacher"]
    sheets = {
        "Monday": [
            head,
            [1, "M1", "Maths", "Ann Vale"],
            [None, "A1", "Art", "Bo Reed"],
            [2, "L1", "Law", "Di Holt"],
            [None, "Z1", "Zoology", "Ed Lund"],
        ],
        "Tuesday": [
            head,
            [1, "D1", "Drama", "Cy Moss"],
            [None, "B1", "Biology", "Di Holt"],
            [2, "U1", "Music", "Bo Reed"],
            [None, "E1", "Ethics", "Cy Moss"],
        ],
    }
    result = filled(workbook(sheets), {"Maths": [(TUE, 1)]})
    assert [row[:2] for row in sheet_of(result, "Monday")[0][1:3]] == [[1, "A1"], [None, None]]
    assert [row[:2] for row in sheet_of(result, "Tuesday")[0][1:5]] == [
        [1, "D1"],
        [None, "B1"],
        [None, "M1"],
        [2, "U1"],
    ]


def test_a_row_with_its_own_time_moves_to_the_sheet_of_its_new_day():
    head = ["Code", "Title", "Teacher", "Period", "Room"]
    sheets = {
        "Monday": [head, ["M1", "Maths", "Ann Vale", 1, "A101"], ["A1", "Art", "Bo Reed", 2, "B202"]],
        "Tuesday": [head, ["D1", "Drama", "Cy Moss", 1, "A101"], ["U1", "Music", "Bo Reed", 2, "B202"]],
    }
    result = filled(workbook(sheets), {"Maths": [(TUE, 3, "B202")], "Drama": [(TUE, 4, "A101")]})
    assert [row[0] for row in sheet_of(result, "Monday")[0]] == ["Code", "A1", None]
    tuesday = [(row[0], *row[3:]) for row in sheet_of(result, "Tuesday")[0][1:]]
    assert tuesday == [("D1", 4, "A101"), ("U1", 2, "B202"), ("M1", 3, "B202")]


def test_blank_columns_for_days_and_times_are_filled_in():
    text = "Title,Teacher,Day,Period,Room\nMaths,Ann Vale,,,\nArt,Bo Reed,,,\n"
    written = filled_text(
        text, {"Maths": [(MON, 1, "A101")], "Art": [(WED, 2, "A101")]}, ("Rooms", "", {"room": "A101"})
    )
    assert written == "Title,Teacher,Day,Period,Room\nMaths,Ann Vale,Mon,1,A101\nArt,Bo Reed,Wed,2,A101\n"


def test_a_workbook_in_clock_time_fills_in_next_years_blank_list():
    tt("import", CASE, "--out", "in")
    Path("list.csv").write_text(CASE.read_text().replace("MW,9:00 AM - 10:20 AM,N 103", ",,"))
    assert tt("export", "in/courses.xlsx", "in/timetable.csv", "--like", "list.csv", "--out", "out").exit_code == 0
    assert Path("out/list.csv").read_text() == CASE.read_text()


def test_numbered_columns_have_a_meeting_each():
    text = "Title,Teacher,Day 1,Period 1,Room 1,Day 2,Period 2,Room 2\n"
    text += "Maths,Ann Vale,Mon,1,A101,Thu,2,B202\nArt,Bo Reed,Tue,2,B202,,,\n"
    written = filled_text(text, {"Maths": [(TUE, 3, "B202"), (FRI, 3, "A101")]})
    assert written == text.replace("Mon,1,A101,Thu,2,B202", "Tue,3,B202,Fri,3,A101")


def test_days_are_spelled_by_the_layouts_table_of_values():
    text = "Title,Teacher,Day,Period\nMaths,Ann Vale,P,1\nArt,Bo Reed,Q,2\n"
    Path("list.csv").write_text(text)
    layout = read_files("list.csv", mapping={"day": "C"}).layout
    layout.tables[0].columns["C"].values = {"P": "Mon", "Q": "Tue", "Z": "Fri"}
    assert filled("list.csv", {"Art": [(FRI, 2)]}, layout=layout).data.decode().splitlines()[2] == "Art,Bo Reed,Z,2"


def test_a_room_that_took_anothers_place_is_written_by_its_own_name():
    text = "Title,Teacher,Day,Period,Room\nMaths,Ann Vale,Mon,1,A101\nChemistry,Bo Reed,Tue,2,Lab 1\n"
    edits = [("Rooms", "Lab 1", {"room": "Lab 2"}), ("Courses", "Chemistry", {"rooms": "Lab 2"})]
    assert filled_text(text, {"Chemistry": [(TUE, 2, "Lab 2")]}, *edits) == text.replace("Lab 1", "Lab 2")


def test_the_offices_file_stays_out_of_a_public_folder():
    tt("import", CASE, "--out", "in")
    run = tt("export", "in/courses.xlsx", "in/timetable.csv", "--like", CASE, "--public", "--out", "out")
    assert (run.exit_code, Path("out").exists()) == (2, False)


def test_a_practical_stays_in_its_own_columns_of_time_and_room():
    head = "Course,Teacher,Time,Room,Lab Time,Lab Room\n"
    text = filled_text(
        head + "Law,ASH,Mon 1,R101,Tue 3,L201\nArt,ELM,,,Wed 3,L202\nMusic,OAK,Thu 2,R101,Fri 3,L201\n",
        {"Art": [(THU, 3, "L202")], "Law": [(WED, 1, "R101"), (MON, 3, "L201")]},
    )
    assert text == head + "Law,ASH,Wed 1,R101,Mon 3,L201\nArt,ELM,,,Thu 3,L202\nMusic,OAK,Thu 2,R101,Fri 3,L201\n"


@pytest.mark.parametrize(
    ("old", "moved", "new"),
    [
        (("24T12", "3M34", "6T56", "5N12"), [(TUE, 9), (FRI, 9)], "36T34"),
        (("10304", "20102", "50708", "30506"), [(THU, 5)], "40506"),
        (("[1]3~4", "[2]1~2", "[5]7~8", "[1]5~6"), [(THU, 2)], "[4]2~3"),
        (("T2(3-4)", "T3(1-2)", "T6(7-8)", "T4(5-6)"), [(THU, 2)], "T5(2-3)"),
        (("103", "201", "506", "305"), [(THU, 2)], "402"),
    ],
)
def test_coded_times_are_written_in_their_code(old, moved, new):
    rows = [f"{name},{name[0]} Ash,{code}\n" for name, code in zip(("Law", "Art", "Music", "Drama"), old, strict=True)]
    text = "Course,Teacher,Time\n" + "".join(rows)
    assert filled_text(text, {"Law": moved}) == text.replace(old[0], new)


def test_minutes_from_midnight_stay_minutes():
    text = "Course,Teacher,Day,Start,End\nLaw,Ash,Mon,570,660\nArt,Elm,Tue,780,870\nMusic,Oak,Fri,990,1080\n"
    assert filled_with_times_of_art(text) == text.replace("Mon,570,660", "Tue,780,870")
    assert counted_time([(570, "570")])(1000) == "1000"
    assert counted_time([(540, "0.375")])(720) == "0.5"


def test_a_start_and_an_end_for_each_day():
    head = ",".join(f"{day} {edge}" for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for edge in ("start", "end"))
    text = f"Course,Teacher,{head}\nLaw,Ash,9:00,10:00,,,9:00,10:00,,,,\nArt,Elm,,,11:00,12:00,,,11:00,12:00,,\n"
    wanted = text.replace("9:00,10:00,,,9:00,10:00,,,,", ",,11:00,12:00,,,11:00,12:00,,")
    assert filled_with_times_of_art(text) == wanted


@pytest.mark.parametrize("codes", [("2.0820-2", "3.1010-2", "6.1330-2"), ("108", "210", "513")])
def test_coded_clock_times_are_written_in_their_code(codes):
    text = "Course,Teacher,Time\nLaw,Ash,{}\nArt,Elm,{}\nMusic,Oak,{}\n".format(*codes)
    assert filled_with_times_of_art(text) == text.replace(codes[0], codes[1])
