"""The forms, with Excel, other tabs and other servers at work on the same workbook."""

import os

import openpyxl
import pytest
from support.app import assert_accessible, cell, connected, field, go, press, save_form
from support.books import save

import tt_core

expect = pytest.importorskip("playwright.sync_api").expect

COURSES = "id|course|classes|teachers\nm|Maths|1A|Ito\na|Art|1B|Sato"


@pytest.fixture
def book(tmp_path):
    return save(tmp_path / "book.xlsx", {"Courses": COURSES})


def names(book):
    return [course.name for course in tt_core.read(book).courses]


def test_from_nothing_by_keyboard_and_in_japanese(serve, visit, tmp_path):
    page = visit(serve())
    assert_accessible(page)
    page.get_by_role("button", name="Begin from nothing").press("Enter")
    page.wait_for_url("**/data")
    connected(page).get_by_role("button", name="Add").press("Enter")
    expect(field(page, "course")).to_be_focused()
    name = "<script>alert(1)</script> `${x}` {{ 1 + 1 }}"
    page.keyboard.insert_text(name)
    field(page, "teachers").focus()
    page.keyboard.insert_text("=1+1")
    page.keyboard.press("Tab")
    page.get_by_role("button", name="Mon 1: Free").focus()
    for key in ("ArrowRight", "ArrowUp", "Space"):
        page.keyboard.press(key)
    expect(field(page, "not at")).to_have_value("Tue")
    field(page, "classes").focus()
    page.keyboard.insert_text("1A")
    page.keyboard.press("Control+Enter")
    expect(cell(page, name)).to_be_visible()
    (course,) = tt_core.read(tmp_path / "courses.xlsx").courses
    assert (course.name, course.teachers, course.classes) == (name, ("=1+1",), ("1A",))

    with page.expect_navigation():
        press(page, "日本語")
    expect(connected(page).locator("html")).to_have_attribute("lang", "ja")
    cell(page, name).press("Enter")
    expect(page.get_by_role("dialog").get_by_role("heading", name=f"授業: {name}")).to_be_visible()
    assert_accessible(page)


def test_two_servers_two_tabs_and_excel_lose_nothing(serve, visit, book):
    server = serve(book)
    first, second = visit(server), visit(serve(book))
    for page, name in ((first, "Algebra"), (second, "Geometry")):
        cell(page, "Maths").click()
        field(page, "course").fill(name)
    save_form(first)
    press(second, "Save")
    expect(second.get_by_role("alert").filter(has_text="nothing was saved")).to_be_visible()
    expect(field(second, "course")).to_have_value("Geometry")
    press(second, "Cancel")
    expect(cell(second, "Algebra")).to_be_visible()
    second.close()

    other_tab = visit(server)
    cell(first, "Art").click()
    field(first, "course").fill("Drawing")
    in_excel = openpyxl.load_workbook(book)
    in_excel["Courses"].insert_rows(2)
    in_excel["Courses"]["B2"] = "From Excel"
    in_excel.save(book)
    expect(cell(other_tab, "From Excel")).to_be_visible()
    book.with_name("~$book.xlsx").touch()
    press(first, "Save")
    expect(first.get_by_role("alert").filter(has_text="open in Excel")).to_be_visible()
    book.with_name("~$book.xlsx").unlink()
    save_form(first)
    expect(cell(other_tab, "Drawing")).to_be_visible()
    assert names(book) == ["From Excel", "Algebra", "Drawing"]

    cell(other_tab, "Drawing").click()
    press(other_tab, "Delete")
    expect(cell(first, "Drawing")).to_have_count(0)
    press(first, "Undo")
    expect(cell(other_tab, "Drawing")).to_be_visible()
    first.close(), other_tab.close()
    server.kill()
    assert names(book) == ["From Excel", "Algebra", "Drawing"]


def test_a_csv_file_goes_on_in_a_copy_with_its_timetable(serve, visit, courses):
    data = courses.read_bytes()
    page = visit(serve(courses), "/solve")
    expect(page.get_by_role("slider").first).to_be_disabled()
    page.get_by_label("Time", exact=True).select_option("10 minutes")
    press(page, "Solve")
    expect(page.locator(".curve svg")).to_be_visible()
    press(page, "Stop and keep the best")
    expect(page.get_by_role("heading", name="Complete", exact=True)).to_be_visible()
    expect(page.get_by_text("no rooms were given")).to_be_visible()
    with page.expect_navigation():
        press(page, "Go on in a copy")
    expect(connected(page).get_by_role("heading", name="Complete", exact=True)).to_be_visible()
    page.get_by_role("slider", name="avoided times").fill("3")
    expect(page.locator(".goal", has_text="avoided times").locator("b")).to_have_text("6")
    assert tt_core.read("courses.xlsx").weights["avoid"] == 3
    assert courses.read_bytes() == data

    go(page, "Data")
    cell(page, "Course 1").click()
    field(page, "per week").fill("often")
    press(page, "Save with mistakes")
    expect(page.get_by_role("dialog")).to_have_count(0)
    go(page, "Solve")
    expect(page.get_by_role("heading", name="Not checked")).to_be_visible()
    expect(page.get_by_role("button", name="Solve")).to_be_disabled()
    page.get_by_role("link", name="Show").click()
    page.wait_for_url("**/data?sheet=checks")
    assert_accessible(connected(page))
    page.get_by_role("link", name="Courses, row 3").click()
    expect(field(page, "per week")).to_have_attribute("aria-invalid", "true")


def test_without_the_extra_the_page_says_how_to_get_it(serve, visit, tmp_path, monkeypatch):
    (site := tmp_path / "site").mkdir()
    (site / "sitecustomize.py").write_text("import sys; sys.modules['ortools'] = None")
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)
    page = visit(
        serve(save(tmp_path / "book.xlsx", {"Courses": "course|classes|only at\nA|1A|Mon 1\nB|1A|Mon 1"})), "/solve"
    )
    press(page, "Solve")
    expect(page.get_by_text('pip install ".[explain]"')).to_be_visible()
    press(page, "Place what fits")
    expect(page.get_by_role("link", name="Open the board")).to_be_visible()


def test_a_rule_takes_its_courses_from_a_list_and_a_setting_needs_no_sheet(serve, visit, book):
    page = visit(serve(book), "/data?sheet=Settings")
    cell(page, "days").click()
    expect(field(page, "value")).to_be_focused()
    field(page, "value").fill("Mon-Sat")
    save_form(page)
    page.get_by_role("button", name="Rules").click()
    expect(page.get_by_role("heading", name="Rules")).to_be_visible()
    press(page, "Add")
    for name, typed in (("rule", "same day"), ("courses", "Maths"), ("courses", "Art")):
        field(page, name).fill(typed)
        page.get_by_role("option", name=typed).click()
        expect(page.get_by_role("listbox")).to_have_count(0)
    save_form(page)
    problem = tt_core.read(book)
    assert (problem.week.n_days, [(each.label, each.courses) for each in problem.constraints]) == (
        6,
        [("same day", ("m", "a"))],
    )


def test_choosing_the_open_sheet_again_loses_no_click_on_a_busy_machine(serve, visit, book):
    page = visit(serve(book), "/data", lag=600)
    page.get_by_role("navigation", name="Sheets").get_by_role("button", name="Courses").click()
    press(page, "Add")
    expect(field(page, "course")).to_be_visible()
