"""The page, in a real browser."""

import re
import shutil
from dataclasses import replace
from datetime import date, time
from pathlib import Path
from urllib.parse import quote

import pytest
from support.results import AWKWARD, CASES, TUE, WEEK, awkward, college, course, faculty, judged, two_labs, vast

import tt_core
from tt_core.model import Change, Meeting, Placement, Reason, Restart, StudentClass, Term, Text
from tt_core.reports import write_outputs

sync_api = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright")
expect = sync_api.expect

OFFLINE = [
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
]


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("the browser tests need chromium on PATH")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture
def visit(browser, tmp_path):
    page = browser.new_page()
    faults, requests = [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: requests.append(request.url))
    address = (tmp_path / "timetable.html").as_uri()

    def visit(result, link="", width=1280, public=False):
        write_outputs(result, tmp_path, formats="html", public=public)
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(f"{address}#{link}")
        return page

    yield visit
    page.close()
    assert not faults
    assert {url.split("#")[0] for url in requests} == {address}


def go(page, link):
    page.goto(f"{page.url.split('#')[0]}#{link}")


def test_from_the_master_grid_to_a_teacher_and_back(visit):
    page = visit(faculty())
    lecture = page.locator("td", has_text="Lecture")
    assert (lecture.get_attribute("rowspan"), lecture.get_attribute("colspan")) == ("2", "2")
    page.get_by_role("button", name="Languages").click()
    page.get_by_role("dialog").get_by_role("button", name="French").click()
    expect(page.get_by_role("dialog")).to_contain_text("Mon 3 (13:00–14:30)")
    page.get_by_role("dialog").get_by_role("link", name="T3").click()
    expect(page.locator("h1")).to_have_text("T3")
    assert page.url.endswith("#/teacher/T3")
    expect(page.locator(".week tbody tr").nth(2).locator("td").first).to_contain_text("French")
    page.go_back()
    expect(page.locator("h1")).to_have_text("Timetable")


def test_the_dates_and_a_day_with_its_own_times(visit):
    swap = ((date(2027, 4, 13), 0),)
    term = Term(name="", first_day=date(2027, 4, 5), last_day=date(2027, 4, 16), swap_days=swap)
    early = replace(WEEK.periods[0], other_times=((1, time(8), time(9, 30)),))
    week = replace(WEEK, periods=(early, *WEEK.periods[1:]))
    page = visit(judged([(course("C", "A", "T"), TUE)], terms=(term,), week=week), "/dates")
    expect(page.locator("main")).to_contain_text("13 Apr (runs as Mon)")
    expect(page.locator("main")).to_contain_text("Tue −2")
    page.get_by_role("button", name="C", exact=True).click()
    for words in ("Tue 1 (8:00–9:30)", "1 (−2)", "6 Apr"):
        expect(page.get_by_role("dialog")).to_contain_text(words)


def test_by_keyboard_alone(visit):
    page = visit(faculty())
    page.keyboard.press("/")
    page.keyboard.type("ｔ１")
    expect(page.locator(".list tbody tr")).to_have_count(3)
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("T1")
    for key in ("Tab", "Tab", "Tab", "ArrowRight", "Enter"):  # the next teacher, Print, the first meeting
        page.keyboard.press(key)
    expect(page.locator("dialog h2")).to_have_text("Physics")
    page.keyboard.press("Escape")
    expect(page.locator(":focus")).to_contain_text("Physics")


def test_an_idle_period_is_marked_in_its_slot(visit):
    page = visit(faculty(), "/teacher/T1")
    expect(page.locator(".gap")).to_have_count(1)
    page.locator(".gap").click()
    expect(page.locator("dialog h2")).to_have_text("T1 Tue 2")
    expect(page.get_by_role("dialog")).to_contain_text("idle")


def test_an_unplaced_meeting_shows_only_where_it_is_missed(visit):
    reason = Reason(text=Text.verbatim("T1 is never free"), meeting=Meeting("Seminar", 1))
    page = visit(replace(faculty(seminar=None), reasons=(reason,)))
    expect(page.locator("tbody th")).to_have_text(["D", "FUnplaced 1"])
    go(page, "/class/F")
    expect(page.locator(".unplaced")).to_contain_text("T1 is never free")
    go(page, "/class/D")
    expect(page.locator(".unplaced")).to_have_count(0)


def test_a_clash_has_a_sign_as_well_as_a_colour(visit):
    page = visit(faculty(seminar=TUE), "/teacher/T1")
    expect(page.locator("td", has_text="Physics").get_by_role("img", name="Broken rules")).to_have_text(["!", "!"])


def test_room_use(visit):
    page = visit(faculty(), "/use")
    cells = page.locator("tr", has_text="R1").locator("td")
    expect(cells).to_have_text(["80%", "75", "75", "●", "", "25", *[""] * 7])  # four of the five that are taught


def test_the_summary(visit):
    trace = ((0.0, 5, 0.0), (0.5, 0, 30.0), (1.0, 0, 4.0))
    restart = Restart(terms=("",), index=0, seconds=2.0, trace=trace, chosen=True)
    moved = Change(meeting=Meeting("Physics", 1), before=Placement(3, ("R2",)), after=Placement(TUE, ("R1",)))
    gone = Change(meeting=Meeting("Latin", 1), before=Placement(3), after=None)
    page = visit(replace(faculty(), restarts=(restart,), changes=(moved, gone)), "/summary")
    expect(page.locator("figcaption")).to_have_text([re.compile("5 → 0"), "Cost: 30 → 4"])
    expect(page.locator("tr", has_text="Physics").locator("td")).to_have_text(["Physics", "Mon 4 R2", "Tue 1 R1"])
    goal = page.locator("details", has_text="teachers' idle periods")
    expect(goal.locator(".cost")).to_have_text("4")
    goal.locator("summary").click()
    expect(goal.get_by_role("link")).to_have_text("T1")


def test_awkward_names_stay_text_and_have_links(visit):
    page = visit(awkward(), "/teacher")
    assert page.title() == "By teacher – </title><b>"
    expect(page.locator(".directory b")).to_have_text(AWKWARD)
    assert page.locator(".directory a").first.get_attribute("href") == "#/teacher/%3D1%2B1"
    for name in AWKWARD:
        go(page, f"/room/{quote(name, safe='')}")
        expect(page.locator(".week .chip b")).to_have_text(name)


@pytest.mark.parametrize("make", [faculty, awkward])
def test_nothing_is_wider_than_a_phone(visit, make):
    result = make()
    page = visit(result, width=360)
    teacher = quote(max((each.name for each in result.problem.teachers), key=len))
    for link in ("/term", "/class", f"/teacher/{teacher}", "/use", "/summary", "/search/x", "/room/none"):
        go(page, link)
        expect(page.locator("h1")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, link


def test_print_gives_each_class_a_page(visit):
    page = visit(faculty(), "/class")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 5
    expect(page.locator(".directory")).to_be_visible()


def test_a_long_grid_has_pages_that_cut_a_joint_meeting(visit):
    names = [f"K{n}" for n in range(400)]
    page = visit(judged([(course("Assembly", " ".join(names)), 0)], classes=tuple(StudentClass(name=n) for n in names)))
    page.get_by_label("Rows to show").select_option("2")
    expect(page.locator("tbody th").first).to_have_text("K200")
    assert page.locator("td", has_text="Assembly").get_attribute("rowspan") == "200"


def test_a_week_has_what_a_student_needs(visit):
    result = tt_core.solve(replace(tt_core.read(CASES / "handouts-lose-facts/in.xlsx"), title="水産学部"), first=True)
    page = visit(result, "/class/1A")
    expect(page.locator(".name")).to_have_text("水産学部")
    expect(page.locator(".chip", has_text="情報リテラシー")).to_contain_text("情報リテラシー108 必修教員Eオンライン")
    expect(page.locator(".chip", has_text="フランス語").first).to_contain_text("105 選択 通年")
    expect(page.locator(".unslotted")).to_have_count(0)
    go(page, "/class/2年")
    expect(page.locator(".unslotted b")).to_have_text(["野外実習"] * 2)
    page.locator(".unslotted button").first.click()
    expect(page.get_by_role("dialog")).to_contain_text("206")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 3
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    heights = page.evaluate("[...document.querySelectorAll('.sheet')].map((each) => each.offsetHeight)")
    assert len(heights) == 3 and all(660 < height < 700 for height in heights)


def test_with_no_classes_the_days_go_across(visit):
    page = visit(tt_core.solve(tt_core.read(CASES / "no-class-grid"), first=True))
    expect(page.locator("thead th")).to_have_text(["Period", "Mon", "Tue", "Wed", "Thu", "Fri"])
    expect(page.locator("td .chip")).to_have_count(96)


def test_a_public_page_has_no_summary_and_no_marks(visit):
    page = visit(faculty(), "/teacher/T1", public=True)
    expect(page.locator("td", has_text="Physics")).to_be_visible()
    expect(page.locator(".gap, .sign")).to_have_count(0)
    go(page, "/summary")
    expect(page.locator("h1")).to_have_text("Timetable")
    expect(page.locator("nav")).not_to_contain_text("Summary")


def test_a_week_can_be_drawn_without_the_page(browser):
    page = browser.new_page()
    for name in ("dom.js", "week.js"):
        page.add_script_tag(path=Path(tt_core.__file__).parent / "reports/page" / name)
    page.evaluate("""() => {
        const week = { days: ["Mon", "Tue"], periods: [{ name: "1", hours: "" }, { name: "2", hours: "" }] };
        document.body.append(...weekTables(week, [{ start: 2, length: 2, name: "Algebra" }], { meeting: meetingChip }));
    }""")
    expect(page.locator("td[data-slot='2'][rowspan='2']")).to_have_text("Algebra")
    page.close()


def test_a_week_in_clock_time_has_each_day_met_with_its_exact_times(visit):
    page = visit(college(), "/teacher/Curie")
    cells = page.locator(".week td", has_text="Chemistry")
    expect(cells).to_have_count(2)
    expect(cells.last).to_contain_text("9:30–10:45")
    assert cells.last.get_attribute("rowspan") == "3"
    page.get_by_role("button", name="Glasswork").click()
    expect(page.get_by_role("dialog")).to_contain_text("Wed 13:10–16:00 weeks 1-2")
    go(page, "/search/calculus")
    expect(page.locator("main tbody tr")).to_have_count(1)
    expect(page.locator("main tbody tr")).to_contain_text("Mon/Wed/Fri 9:00–9:50")


def test_the_students_page_has_each_ones_week_and_what_they_lack(visit, tmp_path):
    page = visit(college())
    with page.context.browser.new_page() as students:
        students.goto((tmp_path / "students.html").as_uri())
        students.get_by_role("link", name="S-300").first.click()
        expect(students.locator(".week .chip")).to_have_count(3)
        expect(students.locator("main")).to_contain_text("No place in: Chemistry [CH1]")


def test_long_meetings_that_share_a_cell_name_their_periods(visit):
    page = visit(two_labs(), "/class/A")
    expect(page.locator(".week .tag")).to_have_text(["periods 1–2"] * 2)


def test_a_long_meeting_alone_in_its_cell_needs_no_tag(visit):
    page = visit(faculty(), "/class/D")
    expect(page.locator(".week .chip", has_text="Lecture")).not_to_contain_text("periods")


@pytest.mark.parametrize(("width", "least", "fits"), [(800, 43, True), (2000, 43, True), (500, 75, False)])
def test_a_master_grid_fits_the_window_or_else_has_wide_columns(visit, width, least, fits):
    page = visit(faculty(), "/term", width=width + 250)
    page.add_style_tag(content=f"main {{ width: {width}px }}")
    box, table, column = (page.locator(each).first.bounding_box() for each in (".scroller", ".master", ".period"))
    assert (table["width"] <= box["width"]) == fits
    assert column["width"] >= least


def test_the_search_box_narrows_to_stay_beside_a_title(visit):
    page = visit(faculty(title="Science 2027"), width=984)
    assert page.locator("header").bounding_box()["height"] < 60


def test_a_week_by_date_says_that_it_leaves_out_a_division(visit):
    page = visit(vast(), "/on/2027-04-05?kind=class&name=M0")
    expect(page.get_by_role("heading", name="M0 · Week of")).to_be_visible()
    expect(line := page.get_by_text("also in other classes of Y").first).to_be_visible()
    page.get_by_label("Whose week").select_option(label="Y")
    expect(page.get_by_role("heading", name="Y · Week of")).to_be_visible()
    expect(line).to_be_hidden()
