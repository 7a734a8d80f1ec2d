"""Correcting an import by pointing, on one server."""

import re
from pathlib import Path

import pytest
from support.app import assert_accessible, connected, press
from support.books import save
from support.desk import shared_server
from support.review import (
    accept,
    cell,
    choose,
    correct_with,
    corrected,
    drop,
    field_button,
    mark,
    mean,
    pick,
    picked,
    settled,
    take_for,
    week,
)

import tt_core
from tt_core.importing.kept_doubts import kept_doubts
from tt_core.importing.layout import read_layout

expect = pytest.importorskip("playwright.sync_api").expect

CASES = Path(__file__).parents[1] / "cases"

# Nothing in these is a word of any language, so that no guess will ever read them.
STRANGE_LIST = b"""Qa,Qb,Qc,Qd
Ito,Zor,Rivers,1
Abe,Vex,Dunes,2
Ito,Vex,Caves,3
"""
STRANGE_GRID = b"""Notice,,
,Zor,Vex
1,Rivers=Ito,Dunes=Abe
2,Caves=Abe,
"""
LIST = b"""Course,Teacher,Day,Period,Room,Helper
Rivers,Ito,Mon,1,101,Ota
Dunes,Abe,Tue,2,102,Ota
"""
WEEK = ["Dunes · Tue 2 · Abe · 102", "Rivers · Mon 1 · Ito · 101"]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    yield from shared_server(tmp_path_factory.mktemp("review"))


@pytest.fixture
def review(server, visit):
    return lambda *files: drop(visit(server, "/start"), *files)


def meetings(folder):
    """Of the workbook and the timetable that were written."""
    problem = tt_core.read(folder / "courses.xlsx")
    found = []
    for meeting, place in tt_core.read_timetable(folder / "timetable.csv", problem).placements.items():
        course, time = problem.course[meeting.course], problem.time_of(meeting, place)
        tick = problem.week.minutes
        when = (time.start * tick, time.end * tick) if tick else (time.start + 1, time.end)
        found += [(course.name, day, *when, *course.teachers, *place.rooms) for day in time.days]
    return sorted(found)


def hours(start, end):
    return 60 * start, 60 * end


NEED_A_LAYOUT = {
    "spanish-day-letters": [
        ("Dunas", 2, 11 * 60, 12 * 60 + 59, "Ivo Marsh", "E305"),
        ("Dunas", 4, 11 * 60, 12 * 60 + 59, "Ivo Marsh", "E305"),
        ("Rios", 0, 9 * 60, 9 * 60 + 59, "Ona Pell", "E201"),
        ("Rios", 1, 9 * 60, 10 * 60 + 59, "Ona Pell", "E201"),
        ("Rios", 3, 9 * 60, 10 * 60 + 59, "Ona Pell", "E201"),
    ],
    "vietnamese-headers": [
        ("Băng hà", 1, 6, 8, "B1.04"),
        ("Cồn cát", 2, 4, 5, "Hồ Thị Gió", "B1.02"),
        ("Hang động", 3, 1, 3, "B1.06"),
        ("Sông ngòi", 0, 1, 3, "Lê Văn Mây", "B1.02"),
    ],
    "br-in-cell": [
        ("冰川学", 1, 1, 2, "丁戊", "明理32"),
        ("沙丘学", 0, 3, 4, "己庚", "博学11"),
        ("河流学", 0, 1, 2, "甲乙丙", "明理21"),
        ("河流学", 2, 1, 2, "甲乙丙", "明理21"),
        ("洞穴学", 2, 3, 4, "辛壬癸", "明理32"),
    ],
    "underscore-hours": [
        ("CAV310", 0, *hours(9, 11), "ELM Hall 2"),
        ("DUN215", 0, *hours(11, 12), "ELM Hall 1"),
        ("GLA120", 0, *hours(8, 9), "OAK Lab 1"),
        ("REE411", 0, *hours(10, 12), "OAK Lab 1"),
        ("RIV111", 0, *hours(8, 10), "ELM Hall 1"),
    ],
    "dated-week-grid": [
        ("CAVE103", 1, 2, 3, "LR4"),
        ("DUNE102", 2, 1, 2, "LR7"),
        ("DUNE102", 4, 3, 3, "LR4"),
        ("RIVR101", 0, 1, 2, "LR4"),
        ("RIVR101", 3, 3, 3, "LR7"),
    ],
    "dated-calendar-sheet": [
        ("河川学", 0, 1, 1, "101"),
        ("氷河論", 0, 2, 2, "102"),
        ("氷河論", 2, 1, 1, "102"),
        ("洞窟学", 1, 2, 2, "講堂"),
        ("砂丘論", 1, 1, 1, "101"),
    ],
}


@pytest.mark.parametrize("case", NEED_A_LAYOUT)
def test_a_file_that_needs_a_layout_comes_out_right(server, review, case):
    page = review(*(CASES / "import" / case).glob("*.csv"))
    if case == "dated-week-grid":  # its hours are the school's periods
        correct_with(page, "Take them for the period")
    assert meetings(accept(page, server)) == sorted(NEED_A_LAYOUT[case])


def test_a_list_that_no_guess_reads_is_made_right_and_its_layout_serves_again(server, review):
    page = review(("strange.csv", STRANGE_LIST))
    for address, field in {"C2": "course", "A2": "teachers", "B2": "day", "D2": "period"}.items():
        take_for(page, address, field)
    mean(page, "B2", {"Zor": "Wed", "Vex": "Fri"})
    assert week(page) == ["Caves · Fri 3 · Ito", "Dunes · Fri 2 · Abe", "Rivers · Wed 1 · Ito"]
    expect(cell(page, "A3")).to_have_attribute("title", "teachers")
    expect(page.locator(".legend")).to_contain_text("teachers")
    folder = accept(page, server)
    assert [row[0] for row in meetings(folder)] == ["Caves", "Dunes", "Rivers"]
    assert not list(server.folder.glob(".komawari-import-*"))

    next_year = ("next.csv", b"Plan,,,\nQa,Qb,Qc,Qd\nOta,Zor,Reefs,2\nAbe,Vex,Dunes,1\n")
    page = review(next_year)
    press(page, "Read as last time…")
    corrected(page, page.get_by_role("menuitem", name=folder.name).click)
    assert week(page) == ["Dunes · Fri 1 · Abe", "Reefs · Wed 2 · Ota"]
    assert week(review(folder / "layout.toml", next_year)) == ["Dunes · Fri 1 · Abe", "Reefs · Wed 2 · Ota"]


def test_how_names_and_times_are_written_is_chosen(server, review):
    rows = b"Course,Teacher,Day,Start\nRivers,Ito#Abe,Mon,9:00\nDunes,Ota,Tue,9:30\nCaves,Abe,Tue,13:00\n"
    page = review(("written.csv", rows))
    pick(page, "B2")
    choose(page, "Between names", "Names are parted by “#”")
    pick(page, "D2")
    choose(page, "Length of a meeting", "With no end, it lasts 75 minutes")
    assert_accessible(page)
    assert meetings(accept(page, server))[-1] == ("Rivers", 0, 9 * 60, 10 * 60 + 15, "Ito", "Abe")

    page = review(("digits.csv", b"Course,Day,Period\nRivers,Mon,12\nDunes,Tue,10\n"))
    pick(page, "C2")
    choose(page, "Digits", "“12” is periods 1 and 2")
    assert "Rivers · Mon 1–2" in week(page)


def test_columns_are_given_days_together(review):
    page = review(("ticks.csv", b"Course,Period,Qa,Qb,Qc\nRivers,1,x,,x\nDunes,2,,x,\n"))
    pick(page, "C2", "E2")
    corrected(page, field_button(page, "day").click)
    choose(page, "A column’s day", "A column for each day, from Tue")
    assert week(page) == ["Dunes · Wed 2", "Rivers · Thu 1", "Rivers · Tue 1"]


def test_columns_that_are_headed_alike_share_a_field_and_its_meanings(review):
    page = review(("pairs.csv", b"Course,Qa 1,Period 1,Qa 2,Period 2\nRivers,Zor,1,Vex,2\nDunes,Zor,3,,\n"))
    for address, field in {"B2": "day", "C2": "period"}.items():
        pick(page, address)
        (also := page.get_by_role("checkbox", name="also")).click()
        expect(also).to_be_checked()
        corrected(page, field_button(page, field).click)
    mean(page, "B2", {"Zor": "Mon", "Vex": "Thu"})
    assert week(page) == ["Dunes · Mon 3", "Rivers · Mon 1", "Rivers · Thu 2"]


def test_a_grid_is_marked_by_its_range_its_axis_and_the_pieces_of_a_cell(review):
    page = review(("grid.csv", STRANGE_GRID))
    pick(page, "A2", "C4")
    correct_with(page, "A grid, with")
    take_for(page, "B2", "day", "Row 2")
    mean(page, "B2", {"Zor": "Mon", "Vex": "Thu"})
    pick(page, "B3")
    mark(page, "Rivers", "course")
    mark(page, "Ito", "teachers")
    expect(page.locator(".questions")).to_contain_text("It fits 3 of 3 cells.")
    assert_accessible(page)
    correct_with(page, "Read all such cells so")
    assert [re.sub(" · Class", "", lesson) for lesson in week(page)] == [
        "Caves · Mon 2 · Abe",
        "Dunes · Thu 1 · Abe",
        "Rivers · Mon 1 · Ito",
    ]
    expect(cell(page, "C3").locator(".hue-teacher")).to_have_text("Abe")


def test_picking_the_same_cell_again_loses_no_click_on_a_busy_machine(server, visit):
    page = drop(visit(server, "/start", lag=600), ("again.csv", LIST))
    pick(page, "C2")
    mean(page, "C2", {"Mon": "Fri"})
    assert "Rivers · Fri 1 · Ito · 101" in week(page)


def test_the_keys_alone_correct_and_undo_in_a_narrow_window(review):
    page = review(("keys.csv", LIST))
    page.set_viewport_size({"width": 640, "height": 768})
    page.get_by_role("button", name="Encoding…").focus()
    for key in ("Tab", "ArrowDown", "Control+ArrowRight"):
        page.keyboard.press(key)
    picked(page, "F2")
    teachers = field_button(page, "teachers")
    for _ in range(7):
        page.keyboard.press("Tab")
    expect(teachers).to_be_focused()
    corrected(page, lambda: page.keyboard.press("Enter"))
    expect(teachers).to_be_focused()
    assert week(page)[0] == "Dunes · Tue 2 · Abe, Ota · 102"
    corrected(page, lambda: page.keyboard.press("Control+z"))
    assert week(page) == WEEK
    corrected(page, lambda: page.keyboard.press("Control+y"))
    assert "Ota" in week(page)[0]
    assert page.evaluate("document.querySelector('.page').scrollWidth") <= 640
    assert_accessible(page)


def test_a_doubt_leads_to_its_cells_and_stays_until_it_is_answered(server, review):
    page = review(CASES / "import" / "spanish-day-letters" / "list.csv")
    doubt = page.locator(".doubts li", has_text="L = Mon")
    take_for(page, "C2", "not read")
    doubt.get_by_role("button", name="D2").click()
    picked(page, "D2")
    mean(page, "D2", {"A": "Sat"})
    expect(doubt).to_have_count(0)
    assert any("Sat" in lesson for lesson in week(page))
    correct_with(page, "Undo")
    assert "import-day-letters" in [note.kind for note in kept_doubts(accept(page, server)).notes]


def test_a_remedy_is_a_button(review):
    page = review(("who.csv", b"Course,Day,Period,Qa\nRivers,Mon,1,7\nDunes,Tue,2,8\n"))
    press(page, "Choose the column for the teachers…")
    corrected(page, page.get_by_role("menuitem", name="D (Qa)").click)
    expect(cell(page, "D2")).to_have_attribute("title", "teachers")
    expect(page.locator(".doubts")).not_to_contain_text("No column was taken")


def test_a_guess_that_stops_offers_its_choices(review):
    page = review(("two.csv", b"Course,Instructor,Lecturer,Day,Period\nRivers,Ito,Abe,Mon,1\nDunes,Ito,Ota,Tue,2\n"))
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    correct_with(page, "Take column C (Lecturer) for the teachers")
    assert week(page) == ["Dunes · Tue 2 · Ota", "Rivers · Mon 1 · Abe"]


def test_a_hidden_sheet_is_read_on_request_with_its_merged_cells(review, tmp_path):
    def edit(book):
        book["Plan"].sheet_state = "hidden"
        book["Plan"].merge_cells("B2:B3")

    rows = [["Subject", "Lecturer", "Day", "Period"], ["Rivers", "Ito", "Mon", 1], ["Dunes", None, "Tue", 2]]
    page = review(save(tmp_path / "hidden.xlsx", {"Cover": [[None]], "Plan": rows}, edit))
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    correct_with(page, "Read the sheet “Plan” too")
    press(page, "Plan")
    expect(cell(page, "B2")).to_have_attribute("rowspan", "2")
    assert week(page) == ["Dunes · Tue 2 · Ito", "Rivers · Mon 1 · Ito"]


def test_an_encoding_is_chosen(review):
    page = review(("greek.csv", "Course,Teacher,Day,Period\nRivers,Ωμέγα,Mon,1\n".encode("cp1253")))
    for name, teacher in {"Cyrillic": "Щмэгб", "Greek": "Ωμέγα"}.items():
        press(page, "Encoding…")
        corrected(page, page.get_by_role("menuitem", name=name).click)
        assert week(page)[0].casefold() == f"Rivers · Mon 1 · {teacher}".casefold()


def test_a_habit_is_dropped(server, review):
    page = review(CASES / "habits" / "paired-days-lost" / "list.csv")
    page.get_by_role("button", name="Habits").click()
    habit = page.get_by_role("checkbox", name="12 of 12 courses")
    corrected(page, habit.click)
    expect(habit).not_to_be_checked()
    assert_accessible(page)
    assert read_layout(accept(page, server) / "layout.toml").dropped_habits == ("paired-days:2",)


def test_a_long_list_is_shown_a_window_at_a_time(review):
    rows = "".join(f"Course {n},T{n % 40},Mon,{1 + n // 40}\n" for n in range(2, 251))
    page = review(("long.csv", f"Course,Teacher,Day,Period\n{rows}".encode()))
    expect(page.locator(".file-cells tbody tr")).to_have_count(100)
    page.get_by_label("Cell or range").fill("a200")
    page.keyboard.press("Enter")
    picked(page, "A200")
    page.keyboard.press("ArrowDown")
    expect(cell(page, "A201")).to_have_attribute("aria-selected", "true")
    expect(page.locator(".read-as")).to_contain_text("Course 201")


def test_an_unfinished_import_outlives_the_server(serve, visit):
    server = serve()
    page = drop(visit(server), ("list.csv", LIST))
    take_for(page, "E2", "not read")
    page.close()
    server.restart()
    page = settled(visit(server))
    assert week(page) == [lesson.rpartition(" · ")[0] for lesson in WEEK]
    correct_with(page, "Undo")
    assert week(page) == WEEK
    press(page, "日本語")
    expect(page.get_by_role("button", name="読み取った時間割")).to_be_visible()
    with page.expect_navigation():
        press(connected(page), "キャンセル")
    assert not list(server.folder.glob(".komawari-import-*"))
