"""What the board shows, finds and lets one change: the master grid, searching, sections and versions."""

import re

import pytest
from support.app import assert_accessible
from support.desk import Desk, chip, judged, key, shared_server, toast

from tt_core.history import History

expect = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright").expect

BOOK = {
    "Courses": """
        id | course  | classes | teachers | rooms
        A  | Algebra | 1A      | Sato     | R1, R2
        D  | Drawing | 2A      | Kato     | R2, R3
    """
}
PLACES = {"A": (0, "R1"), "D": (2, "R2")}
COLLEGE = {
    "Courses": """
        id  | section | course  | limit | teachers | pattern
        ENG | A       | Writing | 2     | Sato     | lecture
        ENG | B       | Writing | 2     | Kato     | lecture
        ENG | C       | Writing | 1     | Ito      | lecture
        ART |         | Art     |       | Abe      | lecture
    """,
    "Patterns": "pattern|days|start|minutes\nlecture|MWF|9:00, 10:00, 11:00|50",
    "Enrolments": "student|course\nS1|ENG\nS1|ART\nS2|ENG",
}
TIMES = {"ENG-A": (0,), "ENG-B": (1,), "ENG-C": (2,), "ART": (0,)}
SECTIONS = {"S1": ("ENG-A", "ART"), "S2": ("ENG-C",)}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    yield from shared_server(tmp_path_factory.mktemp("office"))


@pytest.fixture
def desk(server, visit):
    return Desk(server, visit)


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag_to_row(page, name, slot, room):
    judged(page)
    x, _ = centre(page.locator(f'[data-cell="{slot}"]'))
    _, y = centre(page.locator(f'[data-room="{room}"]'))
    chip(page, name).hover()
    page.mouse.down()
    page.mouse.move(x, y, steps=3)
    expect(page.locator(".aimed h3")).to_contain_text(room)
    page.mouse.up()


def test_on_the_master_grid_only_a_slot_takes_a_drop(desk):
    page = desk.open(BOOK, PLACES, "/board?master=1")
    judged(page)
    second = centre(chip(page, "Drawing"))
    chip(page, "Algebra").click()
    expect(page.locator('.target.free[data-slot="2"]')).to_be_visible()
    page.mouse.click(*second)
    expect(page.locator(".panel h2").first).to_have_text("Drawing")
    assert desk.place("A") == (0, "R1")
    page.locator('.target.free[data-slot="4"]').click()
    expect(chip(page, "Drawing")).to_have_attribute("data-at", "4")


def test_a_drag_to_another_rooms_row_changes_the_room(desk):
    page = desk.open(BOOK, PLACES, "/board?room=R1&master=1")
    drag_to_row(page, "Algebra", 0, "R3")
    toast(page, "not among the rooms")
    drag_to_row(page, "Algebra", 0, "R2")
    toast(page, "Move Algebra to Mon 1 R2")
    drag_to_row(page, "Drawing", 1, "R3")
    toast(page, "Move Drawing to Mon 2 R3")
    assert (desk.place("A"), desk.place("D")) == ((0, "R2"), (1, "R3"))


def test_a_japanese_master_grid_opens_wide_enough_to_read(desk):
    page = desk.open({"Courses": "id|course|classes\nA|水産経済学|1年"}, {"A": (0,)}, "/board?master=1")
    judged(page)
    name = chip(page, "水産経済学").locator("b")
    assert name.evaluate("(node) => node.clientWidth / parseFloat(getComputedStyle(node).fontSize)") >= 5


def test_a_search_marks_a_course_turns_to_its_term_and_filters_the_tray(desk):
    sheet = "id|course|classes|term\nA|Algebra|1A|spring\nO|Optics|1A|autumn\nL|Optics lab|1A|autumn\nC|Choir|1A|autumn"
    page = desk.open({"Courses": sheet}, {"A": (0,), "O": (1,)})
    expect(page.locator(".tray .chip")).to_have_count(2)
    key(page, "find").fill("opt")
    expect(page.locator(".stage .chip.marked")).to_contain_text("Optics")
    expect(page.locator(".tray .chip")).to_have_text([re.compile("Optics lab")])


def test_a_student_changes_section_by_hand_and_that_counts_as_a_change(desk):
    page = desk.open(COLLEGE, TIMES, "/board?teacher=Sato", enrolments=SECTIONS)
    judged(page)
    chip(page, "Writing").first.click()
    key(page, "roster").click()
    key(page, "student S1").click()
    expect(page.locator(".offer", has_text="ENG-A")).to_contain_text("Clashes with Art")
    expect(page.locator(".offer", has_text="ENG-C")).to_contain_text("Full")
    assert_accessible(page)
    key(page, "enrol ENG-B").click()
    toast(page, "Put S1 in Writing (ENG-B)")
    assert (set(desk.state.timetable.enrolments["S1"]), desk.score.hard) == ({"ENG-B", "ART"}, 0)
    judged(page)
    chip(page, "Writing").first.press("p")
    toast(page, "Pin Writing (ENG-A)")
    key(page, "versions").click()
    key(page, "compare false 1").click()
    expect(page.locator(".section_changes")).to_have_text("S1Writing (ENG-A) → Writing (ENG-B)")
    expect(page.locator(".pin_changes")).to_have_text("Writing (ENG-A)Pinned")


def test_an_improvement_of_sections_alone_is_listed(desk):
    page = desk.open(COLLEGE, TIMES, "/board?teacher=Sato", enrolments=SECTIONS, pins=TIMES)
    key(page, "improve").click()
    expect(page.locator(".section_changes")).to_have_text("S1Writing (ENG-A) → Writing (ENG-B)")


def test_a_better_week_says_who_gains_and_who_loses(desk):
    sheet = """
        id | course  | teachers | only at | avoid
        A  | Algebra | Sato     | Mon 1-2 |
        B  | Biology | Sato     | Mon 3   |
    """
    page = desk.open({"Courses": sheet}, {"A": (0,), "B": (2,)}, "/board?teacher=Sato")
    judged(page)
    key(page, "better-week").click()
    expect(page.locator(".offer")).to_contain_text("Nobody else loses")
    # The idle period costs 4, and as a loss above Sato's floor, 1.8 more for fairness.
    shares = ["This week−5.8 better", "Everybody else±0 no change", "In all−5.8 better"]
    expect(page.locator(".shares li")).to_have_text(shares)


def test_a_versions_name_is_removed_only_after_a_question(desk):
    page = desk.open(BOOK, PLACES)
    History(desk.out).name_version("Draft")
    key(page, "versions").click()
    page.get_by_text("Remove the name").click()
    expect(key(page, "keep-name")).to_be_focused()
    assert History(desk.out).versions()
    key(page, "really-forget").click()
    expect(page.locator(".named")).to_have_count(0)
    assert not History(desk.out).versions()


def test_a_week_that_leaves_out_a_division_says_so(desk):
    parts = "".join(f"\n{way}{n}|Y|{way}" for way in "ML" for n in range(101))
    book = {"Courses": "id|course|classes\nA|Algebra|M0\nF|French|L0", "Classes": f"class|part of|division\nY{parts}"}
    page = desk.open(book, {"A": (0,), "F": (1,)}, "/board?class=M0")
    expect(chip(page, "Algebra")).to_be_visible()
    expect(line := page.get_by_text("also in other classes of Y")).to_be_visible()
    page.locator(".names select").select_option("Y")
    expect(chip(page, "French")).to_be_visible()
    expect(line).to_be_hidden()
