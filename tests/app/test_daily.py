"""A clerk's day, in the browser. The term is in the past, so that today's date does not matter."""

import re

import pytest
from support.app import assert_accessible, connected, go, press
from support.desk import Desk, chip, shared_server, toast

from tt_core.model import occurrences

expect = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright").expect

SECRET = "hospital"
SHEETS = {
    "Courses": [
        ["id", "course", "term", "classes", "teachers", "rooms"],
        ["A1", "Algebra", "spring", "Y1", "Vale", "R1"],
        ["B1", "Biology", "spring", "Y1", "Reed", "R2"],
        ["C1", "Chemistry", "spring", "Y2", "Vale", "R2"],
    ],
    "Rooms": [["room", "seats"], ["R1", 30], ["R2", 30], ["R3", 90]],
    "Periods": [["period", "start", "end"], [1, "9:00", "10:30"], [2, "10:40", "12:10"]],
    "Terms": [["term", "first day", "last day"], ["spring", "2026-04-06", "2026-05-29"]],
}
PLACES = {"A1": (0, "R1"), "B1": (2, "R2"), "C1": (3, "R2")}  # Monday 1, Tuesday 1 and Tuesday 2


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    yield from shared_server(tmp_path_factory.mktemp("daily"))


@pytest.fixture
def desk(server, visit):
    return Desk(server, visit)


def meeting(page, name):
    return chip(page, name, ".days")


def done(page, words):
    """Waits until the step is made, and its dialog gone."""
    toast(page, words)
    page.get_by_role("dialog").wait_for(state="detached")


def unusual(desk):
    found = [one for one in occurrences(desk.problem, desk.state.timetable) if one.status != "held"]
    assert desk.score.hard == 0
    return sorted((f"{one.date:%m-%d}", one.meeting.course, one.status, *one.teachers, *one.rooms) for one in found)


def test_a_clerks_day(desk):
    page = desk.open(SHEETS, PLACES, "/daily")
    meeting(page, "Algebra").click()
    page.get_by_label("Reason, for the office only").fill(SECRET)
    press(page, "Cancel this meeting")
    best = page.locator(".offer", has_text="price").first
    expect(best).to_contain_text("2026-04-13 (Mon), period 2 · R1")
    assert_accessible(page)
    best.click()
    done(page, "Make-up: Algebra")

    press(page, "Close a room")
    page.get_by_role("dialog").get_by_label("Room", exact=True).select_option("R2")
    page.get_by_label("Last day, if another").fill("2026-04-10")
    page.get_by_text("It hits 2 meetings").wait_for()
    press(page, "Close it, and move its meetings")
    expect(page.locator(".hit li", has_text="R2 → R1")).to_have_count(2)
    page.keyboard.press("Escape")
    done(page, "R2 is closed")

    press(page, "Find a room")
    page.get_by_label("What for").fill(f"Visit from the {SECRET}")
    page.get_by_label("Date", exact=True).fill("2026-04-07")
    expect(page.locator(".offer b")).to_have_text(["Book R3", "Book R3"])
    page.locator(".offer").first.click()
    done(page, "Booked R3")
    assert unusual(desk) == [
        ("04-06", "A1", "cancelled", "Vale", "R1"),
        ("04-07", "", "added", "R3"),
        ("04-07", "B1", "changed", "Reed", "R1"),
        ("04-07", "C1", "changed", "Vale", "R1"),
        ("04-13", "A1", "added", "Vale", "R1"),
    ]
    assert desk.problem.changes[0].notes == SECRET

    page.close()
    desk.server.restart()
    page = desk.choose("/daily")
    expect(meeting(page, "Biology")).to_contain_text("R2 → R1")
    assert_accessible(page)
    press(page, "Notice")
    notice = page.frame_locator("iframe.notice")
    expect(notice.locator(".kind")).to_have_text(["Cancelled", "Room change", "Room change", "Make-up"])
    assert SECRET not in notice.locator("html").inner_html()
    page.evaluate("() => { document.querySelector('iframe').contentWindow.print = () => { window.printed = true; }; }")
    press(page, "Print")
    assert page.evaluate("window.printed")
    page.keyboard.press("Escape")
    for step in ("Booked R3", "R2 is closed"):
        press(page, "Undo")
        toast(page, f"Undone: {step}")
    assert [row[2] for row in unusual(desk)] == ["cancelled", "added"]
    assert not desk.state.timetable.on_dates


def test_an_absence_in_clock_time_by_keyboard_in_a_narrow_window(desk):
    courses = [
        [*row, when]
        for row, when in zip(
            SHEETS["Courses"], ["pattern", "Mon 9:00-10:15", "Tue 9:00-10:15", "Tue 13:00-14:15"], strict=True
        )
    ]
    sheets = {"Courses": courses, "Rooms": SHEETS["Rooms"], "Terms": SHEETS["Terms"]}
    page = desk.open(
        sheets, {course: (0, room) for course, (_, room) in PLACES.items()}, "/daily?kind=teacher&name=Vale"
    )
    page.set_viewport_size({"width": 640, "height": 800})
    press(page, "Absence")
    page.get_by_label("Last day, if another").fill("2026-04-07")
    page.get_by_text("It hits 2 meetings").wait_for()
    page.locator(".hit li", has_text="Algebra").get_by_role("button", name="Cover: Reed").click()
    page.get_by_role("dialog").get_by_text("Vale is away").wait_for()
    page.keyboard.press("Escape")
    done(page, "Covered by Reed")
    expect(meeting(page, "Chemistry")).to_contain_text("Not settled")
    assert page.evaluate("[document.body, document.querySelector('.page')].every((box) => box.scrollWidth <= 640)")

    meeting(page, "Chemistry").press("Enter")
    page.get_by_role("button", name="Cancel this meeting").press("Enter")
    expect(page.locator(".offer", has_text="price").first).to_be_focused()
    page.keyboard.press("Escape")
    expect(meeting(page, "Chemistry")).to_be_focused()
    expect(page.locator(".card", has_text="Make-ups owed")).to_contain_text("Chemistry × 1")

    for room in ("R2", "R3"):
        meeting(page, "Algebra").click()
        page.locator(".offer", has_text=room).click()
        done(page, f"Moved to {room}")
    assert unusual(desk) == [("04-06", "A1", "changed", "Reed", "R3"), ("04-07", "C1", "cancelled", "Vale", "R2")]
    assert [change.kind for change in desk.problem.changes] == ["teacher", "cancel", "room"]
    meeting(page, "Algebra").click()
    press(page, "Take back the room change")
    done(page, "Taken back")
    assert unusual(desk)[0][-1] == "R1"


def test_an_absence_leads_on_to_a_make_up_after_it(desk):
    page = desk.open(SHEETS, PLACES, "/daily?kind=teacher&name=Vale")
    press(page, "Absence")
    page.get_by_label("Last day, if another").fill("2026-04-10")
    press(page, "Cancel them all")
    page.locator(".hit li", has_text="Algebra, ").get_by_role("button", name="Find a make-up").click()
    page.get_by_label("Make up on another date").fill("2026-04-09")
    page.get_by_text("are never all free then").wait_for()
    page.get_by_label("Make up on another date").fill("2026-04-11")
    page.locator(".offer", has_text="2026-04-11").first.click()
    expect(page.get_by_role("dialog")).to_have_count(1)
    expect(page.get_by_role("dialog").get_by_role("button", name="Find a make-up")).to_have_count(1)
    assert [row[:3] for row in unusual(desk)] == [
        ("04-06", "A1", "cancelled"),
        ("04-07", "C1", "cancelled"),
        ("04-11", "A1", "added"),
    ]


def test_blanks_that_were_typed_in_excel_are_chosen_on_request(desk):
    rows = [["change", "course", "date"], ["cancel", "A1", "2026-04-13"], ["add", "A1", "2026-04-14 ~ 2026-04-15"]]
    page = desk.open(SHEETS | {"Changes": rows}, PLACES, "/daily")
    press(page, "The week after")
    expect(meeting(page, "Algebra")).to_contain_text("Cancelled")
    page.reload()
    go(connected(page), "Hand-outs")
    with page.expect_download() as download:
        page.get_by_role("button", name="Dates (CSV)").click()
    assert ",cancelled" in download.value.path().read_text(encoding="utf-8-sig")
    page.locator(".banner").get_by_role("link", name="Day to day").wait_for()
    page.go_back()
    press(connected(page), "Choose the times and rooms that are left open")
    expect(meeting(page, "Make-up")).to_have_count(1)
    assert [row[:3] for row in unusual(desk)] == [("04-13", "A1", "cancelled"), ("04-15", "A1", "added")]


def test_exams_that_were_made_are_shown_and_take_their_rooms(desk):
    sittings = [["date", "start", "minutes"], ["2026-04-08", "9:00", 90]]
    page = desk.open({**SHEETS, "Sittings": sittings}, PLACES, "/daily?date=2026-04-08&kind=class&name=Y2")
    (folder := desk.path.with_name(f"{desk.path.stem}-exams")).mkdir()
    (folder / "exams.csv").write_text("id,date,start,room,invigilators\nC1,2026-04-08,9:00,R3,Reed\n")
    exam = page.locator(".days .chip", has_text="Exam")
    expect(exam).to_contain_text("R3")
    exam.click()
    expect(page.get_by_role("dialog")).to_contain_text("Exam · Reed · R3")
    page.keyboard.press("Escape")
    page.get_by_role("dialog").wait_for(state="detached")
    press(page, "Find a room")
    in_periods = [re.compile(room) for room in ("R1", "R2", "R1", "R2", "R3")]  # the first, and then the second
    expect(page.locator(".offer")).to_have_text(in_periods)
