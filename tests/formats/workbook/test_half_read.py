"""Every word of a cell is used or reported, and so is a row that can have no effect."""

import datetime

import pytest
from support.books import case, kinds, load, older, refused, warnings

from tt_core.formats import read
from tt_core.formats.log import CellError, Doubt
from tt_core.formats.workbook.schema import cells

TAUGHT = "course|classes|teachers\na|x|T"


def test_both_ends_of_a_range_of_holidays():
    (term,) = read(case("holiday-second-date-dropped/in")).terms
    assert term.holidays == tuple(datetime.date(2027, 5, day) for day in (3, 4, 5))


@pytest.mark.parametrize(
    "text",
    [
        "2027/5/3-5/5",
        "2027/5/3～5",
        "2027年5月3日(月・祝)～5日(水)",
        "2027-05-03 (Mon, holiday) to 05-05",
        "2027/5/3-2027/5/5",
    ],
)
def test_a_range_may_leave_its_year_and_month_to_its_start(text):
    assert [day.day for day in cells.dates(text)] == [3, 4, 5]


def test_a_range_over_the_new_year_and_dates_that_run_together():
    assert cells.dates("2027/12/28-1/4")[-1] == datetime.date(2028, 1, 4)
    for text in ("2027/5/1 2", "2027/5/3(月) 5/5(水)"):
        with pytest.raises(CellError) as caught:
            cells.dates(text)
        assert not isinstance(caught.value, Doubt)


@pytest.mark.parametrize(("text", "kind"), [("2027/5/3(火)", "wrong-weekday"), ("2027/5/3(午後のみ)", "date-remark")])
def test_words_beside_a_date(tmp_path, text, kind):
    terms = f"term|first day|last day|holidays\nspring|2027-04-05|2027-07-30|{text}, 2027/5/4"
    problem = load(tmp_path, Courses="course|classes|term\na|x|spring", Terms=terms)
    assert (kinds(problem), [day.day for day in problem.terms[0].holidays]) == ({("Terms!D2", kind)}, [3, 4])


def test_times_of_day_are_not_periods(tmp_path):
    (rule,) = read(case("clock-pm-read-as-periods/in")).constraints
    assert set(range(30)) - rule.slots == {3, 4}  # Mon 1-3pm
    for text in ("Mon 2 p.m.", "Mon 9-11am", "Mon 1pm-3pm", "Mon 13:00", "月13時"):
        assert "times of day" in refused(load, tmp_path, Courses=f"course|classes|not at\na|x|{text}")["Courses!C2"]
    assert len(load(tmp_path, Courses="course|classes|not at\na|x|Mon 1, pm").constraints[0].slots) == 4


def test_a_pin_that_is_written_twice():
    assert list(refused(read, case("duplicate-pin/in.csv"))) == ["D2"]


def test_circles_alone_close_the_blanks(tmp_path):
    problem = read(case("availability-circles-only/in"))
    (rule,) = problem.constraints
    assert (sorted({*range(problem.week.n_slots)} - rule.slots), problem.notes) == ([10, 11], ())
    assert not load(tmp_path, Courses=TAUGHT, Availability="teacher|Mon 1|Mon 2\nT|○|×").notes
    assert kinds(load(tmp_path, Courses=TAUGHT, Availability="teacher|Mon 1|Mon 2\nT")) == {
        ("Availability", "no-marks")
    }


@pytest.mark.parametrize(
    ("sheets", "cell", "kind"),
    [
        ({"Courses": "course|classes|avoid\na|x|月(1)"}, "Courses!C2", "strength-or-period"),
        ({"Courses": "course|classes|length\na|x|週2回"}, "Courses!C2", "unit"),
        ({"Courses": "course|classes|length|per week\na|x|2|2コマ"}, "Courses!D2", "unit"),
        ({"Courses": "course|classes|block\na|x|L\nb|x|L\nc|x|L."}, "Courses!C4", "lone-block"),
        ({"Teachers": "teacher|only at\nT|なし"}, "Teachers!B2", "only-none"),
        ({"Teachers": "teacher|max per day\nT|8"}, "Teachers!B2", "idle-limit"),
        ({"Settings": "setting|value\ndays|Mon-Fri only"}, "Settings!B2", "odd-day"),
        ({"Settings": "setting|value\ndays|Mon, Tue, Wen"}, "Settings!B2", "odd-day"),
        ({"Rooms": "room|type\n21|classroom"}, "Rooms!B2", "all-rooms-typed"),
        (
            {"Courses": "course|classes|weeks\na|x|odd\nb|y|even", "Rules": "rule|courses\nnot together|a, b"},
            "Rules!A2",
            "rule-across-terms",
        ),
    ],
)
def test_what_is_dropped_or_has_no_effect(tmp_path, sheets, cell, kind):
    assert kinds(load(tmp_path, **{"Courses": TAUGHT, **sheets})) == {(cell, kind)}


@pytest.mark.parametrize(
    ("sheets", "cell", "kind"),
    [
        ({"Courses": "course|classes|not at (spring)\na|x|Mon"}, "Courses!C1", "header-brackets"),
        ({"Courses": "course|classes|length (hours)\na|x|3"}, "Courses!C1", "header-brackets"),
        ({"Courses": "course|classes|block\na|x|no\nb|x|no"}, "Courses!C2", "marked-block"),
        ({"Courses": "course|classes|room 1|room 2\na|x|21|22"}, "Courses!D2", "room-columns"),
        ({"Availability": "teacher|max days|Mon 1\nT|2|×"}, "Availability!B1", "unread-rule"),
    ],
)
def test_what_would_lose_a_rule(tmp_path, sheets, cell, kind):
    assert kinds(older(tmp_path, **{"Courses": TAUGHT, **sheets})) == {(cell, kind)}


def test_divisions_need_a_class_to_divide(tmp_path):
    problem = older(tmp_path, Courses=TAUGHT, Classes="class|division\nx|major\ny|language")
    assert sorted(warnings(problem)) == ["Classes!B2", "Classes!B3"]


def test_quotes_vouch_for_a_day_of_ones_own(tmp_path):
    problem = load(tmp_path, Courses=TAUGHT, Settings='setting|value\ndays|Mon, "Extra"')
    assert (problem.week.days, problem.notes) == (("Mon", "Extra"), ())


@pytest.mark.parametrize(
    ("sheet", "cell"),
    [
        ("|1||2\nteacher|Mon|Tue|Mon|Tue\nT|○", "D2"),
        ("|spring||autumn\nteacher|Mon 1|Tue 1|Mon 1|Tue 1\nT||||×", "E2"),
        ("teacher|Mon 1|Monday 1|Mon 3\nT|△|×", "C1"),
    ],
)
def test_two_columns_of_one_slot_must_agree(tmp_path, sheet, cell):
    [(at, words)] = refused(load, tmp_path, Courses=TAUGHT, Availability=sheet).items()
    assert at == f"Availability!{cell}" and "too, with other marks" in words
    older(tmp_path, Courses=TAUGHT, Availability=sheet)
    assert not load(tmp_path, Courses=TAUGHT, Availability="teacher|Mon 1|Mon 1|Mon 2\nT|×|×|△").notes
