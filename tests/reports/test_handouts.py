"""What a student needs is on the page, and nothing that is private."""

import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import icalendar
import openpyxl
import pytest
from support.commands import result_of, rows_of, tt
from support.results import CASES, MON, TUE, course, faculty, judged, vast

import tt_core
from tt_core.model import Resource, StudentClass
from tt_core.reports.handout import Handout
from tt_core.reports.master import Master

TITLE = "2027年度 水産学部"


def texts(sheet):
    return [cell.value for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)]


def book_of(result, folder, **options):
    tt_core.write(result, folder, formats="xlsx", **options)
    return openpyxl.load_workbook(folder / "timetable.xlsx")


def solved(folder, **sheets):
    for name, text in sheets.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return tt_core.solve(tt_core.read(folder), first=True)


@pytest.fixture(scope="module")
def facts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("facts")
    book = openpyxl.load_workbook(CASES / "handouts-lose-facts/in.xlsx")
    book["設定"].append(["表題", TITLE])
    book.save(folder / "in.xlsx")
    assert tt("solve", folder / "in.xlsx", "--first", "--out", folder).exit_code == 0
    return folder


@pytest.mark.parametrize("sheet", ["時間割 2Q", "クラス別"])
def test_a_grid_has_every_fact(facts, sheet):
    shown = texts(openpyxl.load_workbook(facts / "timetable.xlsx")[sheet])
    flat = " ".join(" ".join(shown).replace(" / ", " ").split())
    assert shown[0].endswith(TITLE)
    assert "情報リテラシー 108 必修 教員E オンライン" in flat
    assert "フランス語 105 選択 [通年]" in flat
    assert "生物学実験 204 必修 [前期 奇数週]" in flat
    assert "曜日・時限のない科目（集中講義など） 野外実習 206" in flat


def test_a_course_with_no_slot_shows_only_to_its_class_in_its_term(facts):
    shown = texts(openpyxl.load_workbook(facts / "timetable.xlsx")["クラス別"])
    cards = re.findall(rf"(\S+  \S+)   {TITLE}(.*?)(?=\S+  \S+   {TITLE}|$)", " ".join(shown), re.DOTALL)
    assert [name for name, text in cards if "野外実習" in text] == ["2年  1Q", "2年  2Q"]


def test_the_list_speaks_the_language_and_reads_back(facts):
    header, *rows = openpyxl.load_workbook(facts / "timetable.xlsx")["一覧"].values
    assert " ".join(header) == "科目コード 回 科目名 学期 曜日 時限 連続コマ数 クラス 教員 教室 週 必修 出力時"
    by_code = {row[0]: row for row in rows}
    assert (by_code["204"][10], by_code["105"][11], by_code["108"][9]) == ("奇数週", "選択", "オンライン")
    assert next(iter(rows_of(facts / "timetable.csv")[0])) == "id"
    problem = tt_core.read(facts / "in.xlsx")
    listed = tt_core.read_timetable(facts / "timetable.xlsx", problem)
    assert listed == tt_core.read_timetable(facts / "timetable.csv", problem)
    assert not listed.notes and not listed.by_hand


@pytest.mark.skipif(not (shutil.which("soffice") and shutil.which("pdftotext")), reason="needs LibreOffice and Poppler")
def test_type_fills_the_printed_page(facts):
    profile = f"-env:UserInstallation={(facts / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "timetable.xlsx"]
    subprocess.run(command, cwd=facts, check=True, capture_output=True)
    pages = subprocess.check_output(["pdftotext", "-bbox", "timetable.pdf", "-"], cwd=facts).decode().split("<page ")
    for page, least in [*((each, 10) for each in pages[1:4]), *((each, 13) for each in pages[4:13])]:
        words = re.findall(r'yMin="([\d.]+)" xMax="[\d.]+" yMax="([\d.]+)">([^<]*)', page)
        height = float(re.search(r'height="([\d.]+)"', page)[1])
        assert "水産学部" in page  # so no grid or class has spilled onto a second page
        assert max(float(low) for _, low, text in words if not re.fullmatch(r"[\d/]+", text)) > 0.75 * height
        names = [float(low) - float(top) for top, low, text in words if text in ("化学", "統計学", "物理学", "科学史")]
        assert min(names) > least


def test_only_what_the_input_says_is_shown(tmp_path):
    result = solved(tmp_path, Courses="course,classes,rooms\nAlgebra,A,none\nBiology,A,Zoom")
    handout = Handout(result, "en")
    assert [handout.captions.of(each) for each in result.problem.courses] == [("Algebra", "", ""), ("Biology", "", "")]
    assert [handout.captions.where(each) for each in handout.entries] == [(), ("online",)]


def test_each_class_sees_a_joint_lecture_under_its_own_code(tmp_path):
    rows = "id,course,classes,together,required\nA1,Algebra,A,x,必修\nB7,Maths,B,x,選択必修"
    result = solved(tmp_path, Courses=rows)
    handout, (lecture,) = Handout(result, "en"), result.problem.courses
    assert handout.captions.of(lecture, Resource("class", "B")) == ("Maths", "B7", "選択必修")
    book = book_of(result, tmp_path / "out", language="en")
    assert "Algebra\nA1 required" in texts(book["By class"])
    assert "Algebra / Maths\nA1 / B7 required / 選択必修" in texts(book["Timetable"])


def test_with_no_classes_each_meeting_has_a_line_under_its_day(tmp_path):
    result = tt_core.solve(tt_core.read(CASES / "no-class-grid"), first=True)
    header, *rows = list(book_of(result, tmp_path)["Timetable"].values)[1:]
    shown, period = [], None
    for label, *cells in rows:
        period = label or period
        shown += [(text.split()[0], day, period) for day, text in zip(header[1:], cells, strict=True) if text]
    tt_core.write(result, tmp_path, formats="csv")
    listed = [(row["course"], row["day"], row["period"]) for row in rows_of(tmp_path / "timetable.csv")]
    assert sorted(shown) == sorted(listed) and len(shown) == 96


def test_many_courses_with_no_class_leave_the_master_grid(tmp_path):
    placed = [(course("Own", "A"), MON), *((course(f"Free{n}", lengths=(2,)), TUE) for n in range(3))]
    book = book_of(judged(placed), tmp_path)
    assert not any("Free" in text for text in texts(book["Timetable"]))
    assert texts(book["Courses with no class"]).count("Free1  [periods 1–2]") == 2


def test_a_meeting_of_every_class_shows_on_every_page(tmp_path):
    names = [f"K{n}" for n in range(80)]
    result = judged([(course("Assembly", " ".join(names)), MON)], classes=tuple(StudentClass(name=n) for n in names))
    sheet = book_of(result, tmp_path)["Timetable"]
    tops = [3, *(each.id for each in sheet.row_breaks.brk)]
    assert len(tops) > 2 and [sheet.cell(row + 1, 2).value for row in tops] == ["Assembly"] * len(tops)


def everything(folder):
    with zipfile.ZipFile(folder / "timetable.xlsx") as book:
        parts = [book.read(name).decode() for name in book.namelist() if "theme" not in name]
    page = (folder / "timetable.html").read_text(encoding="utf-8")
    data = re.search(r'type="application/json">(.*?)</script>', page, re.DOTALL)[1]
    return "\n".join([*parts, data, (folder / "result.json").read_text(encoding="utf-8")])


@pytest.mark.parametrize("command", ["solve", "export"])
def test_public_files_have_no_wish_and_no_cost(courses, command):
    tt("solve", courses, "--first", "--out", "out")
    shutil.copy("out/timetable.csv", "list.csv")
    private = ("avoid", "Cost", "wishes", "idle")
    assert all(word in everything(Path("out")) for word in private)
    done = tt(command, courses, "list.csv" if command == "export" else "--first", "--public", "--out", "all")
    assert done.exit_code == 0 and "backup" not in done.stderr
    assert not [word for word in private if word in everything(Path("all"))]
    assert result_of("all") == {"format": 1, "status": "complete", "hard": 0, "public": True}
    assert "Course 23" in everything(Path("all"))


@pytest.mark.parametrize("name", ["timetable.xlsx", "timetable.html", "result.json"])
def test_a_backup_is_known_for_the_offices_or_for_public_by_its_contents(tmp_path, name):
    for readers in ("office", "public"):
        tt_core.write(faculty(), tmp_path / readers, public=readers == "public")
    backup = tmp_path / "public" / name.replace(".", ".backup-1.")
    shutil.copy(tmp_path / "public" / name, backup)
    tt_core.write(faculty(), tmp_path / "public", public=True)
    shutil.copy(tmp_path / "office" / name, backup)
    with pytest.raises(tt_core.InputError, match=re.escape(f"the office's files ({backup.name})")):
        tt_core.write(faculty(), tmp_path / "public", public=True)


def test_a_rooms_sheet_says_that_it_is_one():
    handout = Handout(faculty(), "en")
    titles = [
        handout.captions.sheet_title(Resource(*one)) for one in (("room", "21"), ("room", "Room 5"), ("teacher", "21"))
    ]
    assert titles == ["Room 21", "Room 5", "21"]


def test_a_public_hand_out_marks_a_broken_rule_without_naming_it(tmp_path):
    tt_core.write(faculty(seminar=TUE), tmp_path, public=True)
    page = (tmp_path / "timetable.html").read_text(encoding="utf-8")
    data = json.loads(re.search(r'type="application/json">(.*?)</script>', page, re.DOTALL)[1])
    assert [each[0] for each in data["violations"]] == ["Broken rules"] and "Not ready" in data["warning"]


@pytest.mark.parametrize(("n_languages", "are_apart"), [(100, False), (101, True)])
def test_two_vast_divisions_are_shown_apart(n_languages, are_apart, tmp_path):
    divisions = {"major": [f"M{n}" for n in range(101)], "language": [f"L{n}" for n in range(n_languages)]}
    classes = [StudentClass(name=name, part_of="Y", division=way) for way, names in divisions.items() for name in names]
    starts = {"Y": MON, "M0": MON + 1, "L0": TUE, "L1": TUE}
    placed = [(course(f"For {name}", name), start) for name, start in starts.items()]
    result = judged(placed, classes=(StudentClass(name="Y"), *classes))
    handout = Handout(result, "en")

    def shown(name):
        return {entry.course.classes[0] for entry in handout.of(Resource("class", name))}

    assert shown("Y") == set(starts)
    assert shown("M0") == ({"Y", "M0"} if are_apart else set(starts))
    assert shown("L0") == ({"Y", "L0"} if are_apart else {"Y", "M0", "L0"})
    cells = [text for sheet in book_of(result, tmp_path) if sheet.sheet_state == "visible" for text in texts(sheet)]
    assert any("For L1" in text for text in cells)
    assert ("L1" in [row.name for row in Master(handout).rows]) == are_apart
    assert any("also in other classes of Y" in text for text in cells) == are_apart


@pytest.mark.parametrize(
    ("language", "title", "line"),
    [("en", "M0 Timetable (one part)", "also in other classes of Y"), ("ja", "M0 時間割（一部）", "「Y」の別のクラス")],
)
def test_a_calendar_that_leaves_out_a_division_says_so_in_its_name_and_its_events(language, title, line, tmp_path):
    tt_core.write(vast(), tmp_path, formats="ics", language=language)

    def read(name):
        calendar = icalendar.Calendar.from_ical((tmp_path / "calendars" / f"{name}.ics").read_bytes())
        return calendar["x-wr-calname"], [line in event["description"] for event in calendar.walk("VEVENT")]

    assert read("classes/M0") == (title, [True, True])
    for whole in ("classes/Y", "teachers/T"):
        assert not read(whole)[0].endswith(title[-3:]) and read(whole)[1] == [False] * 3
