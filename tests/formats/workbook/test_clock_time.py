import datetime
from pathlib import Path

import pytest
from support.books import kinds, load, refused

import tt_core
from tt_core.formats.log import CellError
from tt_core.model import Limit, Measure, OptionPrice, OptionRule, RoomCount, TimeRule, clock_week
from tt_core.model.clock import clock_text
from tt_core.model.goals import DEFAULT_WEIGHTS
from tt_core.model.validation import validate
from tt_core.spelling.times import Times

FORMAT_2 = "setting|value\nformat|2"
PATTERNS = "pattern|days|start|minutes|avoid\nlec|MWF|9:00, 10:00|50\nlec|TR|9:30|75\nlec|MWF|9:00|50|0.5"
PERIODS = "period|start|end\n1|9:00|10:30\n2|10:40|12:10\n3|13:00|14:30"


def book(folder, columns="", *rows, **sheets):
    lines = (f"c{n}|c{n}|none|{row}" for n, row in enumerate(rows or ["lec"], 1))
    courses = "\n".join([f"id|course|classes|pattern|{columns}", *lines])
    problem = load(folder, **{"Courses": courses, "Patterns": PATTERNS, "Settings": FORMAT_2, **sheets})
    validate(problem)
    return problem


def shown(problem, times):
    tick = problem.week.minutes
    return [
        f"{''.join('MTWRF'[day] for day in each.days)} {clock_text(each.start * tick)}-{clock_text(each.end * tick)}"
        for each in times
    ]


def only(problem, kind):
    (found,) = (each for each in problem.constraints if isinstance(each, kind))
    return found


@pytest.mark.parametrize(
    ("text", "days", "start", "end"),
    [
        ("Mon 13:00-15:00", [0], 780, 900),
        ("MWF 1-3pm", [0, 2, 4], 780, 900),
        ("TuTh 11-1 p.m.", [1, 3], 660, 780),
        ("M W 10am-2", [0, 2], 600, 840),
        ("Tue/Thu 9am to noon", [1, 3], 540, 720),
        ("月 13:00～", [0], 780, 1440),
        ("火・木　午後1時半から15時まで", [1, 3], 810, 900),
        ("金 10時まで", [4], 0, 600),
        ("Fri after 3pm", [4], 900, 1440),
        ("Wed 9-10:30", [2], 540, 630),
        ("Wed pm", [2], 720, 1440),
    ],
)
def test_times_of_day(text, days, start, end):
    week = clock_week(("Mon", "Tue", "Wed", "Thu", "Fri"))
    assert Times(week).ordered(text) == [week.slot(day, tick) for day in days for tick in range(start // 5, end // 5)]


@pytest.mark.parametrize(
    "text", ["Mon 1:00-3:00", "Mon 11:00-1:00", "Mon 10:00", "Mon 9-11", "Mon 25:00-26:00", "MXF am"]
)
def test_unclear_times_of_day_are_refused(text):
    with pytest.raises(CellError):
        Times(clock_week(("Mon", "Fri"))).ordered(text)


@pytest.mark.parametrize(
    ("column", "text", "closed"),
    [("not at", "Mon 10:00-13:00", {0, 1}), ("only at", "9:00-13:30", {2}), ("not at", "Mon 10:40", {1})],
)
def test_on_a_grid_hours_close_the_periods_that_they_touch_and_open_those_inside(tmp_path, column, text, closed):
    problem = load(tmp_path, Courses=f"course|classes|{column}\na|x|{text}", Periods=PERIODS)
    assert {slot for slot in only(problem, TimeRule).slots if slot < 3} == closed


def test_hours_that_hold_no_period_are_not_read_as_any_time(tmp_path):
    assert list(refused(load, tmp_path, Courses="course|only at\na|Mon 9:30-11:00", Periods=PERIODS)) == ["Courses!B2"]
    problem = load(tmp_path, Courses="course|classes|not at\na|x|Mon 12:15-12:45", Periods=PERIODS)
    assert kinds(problem) == {("Courses!C2", "between-periods")}


def test_a_pattern_has_every_row_and_the_higher_price(tmp_path):
    problem = book(tmp_path)
    times = problem.courses[0].times
    assert shown(problem, times) == ["MWF 09:00-09:50", "MWF 10:00-10:50", "TR 09:30-10:45"]
    assert [each.price * only(problem, OptionPrice).strength for each in times] == [0.5, 0, 0]
    assert problem.notes == ()


@pytest.mark.parametrize(
    ("columns", "row", "times", "warned"),
    [
        ("", "TR 1-2:15pm or 月 9:02～10:00", ["TR 13:00-14:15", "M 09:02-10:00"], set()),
        ("", "M 9:00-10:00, W 14:00-15:00", ["M 09:00-10:00", "W 14:00-15:00"], {"pattern-choice"}),
        ("per week", "lec|2", ["TR 09:30-10:45"], set()),
        ("days|length", "lec|TR, MW|2", ["TR 09:30-10:45"], {"pattern-length"}),
    ],
)
def test_what_a_course_may_take(tmp_path, columns, row, times, warned):
    problem = book(tmp_path, columns, row)
    assert (shown(problem, problem.courses[0].times), {kind for _, kind in kinds(problem)}) == (times, warned)


def test_a_course_with_no_pattern_takes_the_periods(tmp_path):
    problem = book(tmp_path, "days|length", "lec", "|MR|2", Periods=PERIODS)
    assert shown(problem, problem.courses[1].times) == ["MR 09:00-12:10", "MR 10:40-14:30"]
    assert list(refused(book, tmp_path, "", "lec", "")) == ["Courses!D3"]


@pytest.mark.parametrize(
    ("columns", "rows", "cell"),
    [
        ("", ["lecc"], "Courses!D2"),
        ("", ["MWF 10:00"], "Courses!D2"),
        ("", ["Mon, Wed 10:00-10:50"], "Courses!D2"),
        ("per week", ["lec|4"], "Courses!E2"),
        ("days", ["lec|MW"], "Courses!E2"),
        ("pinned", ["lec|MWF 11:00"], "Courses!E2"),
        ("pinned", ["lec|MWF 9:00, TR 9:30"], "Courses!E2"),
        ("block", ["lec|b", "F 8:00-9:00|b"], "Courses!E3"),
        ("together", ["lec|t", "F 8:00-9:00|t"], "Courses!D3"),
    ],
)
def test_what_cannot_be_honoured_is_refused_at_its_cell(tmp_path, columns, rows, cell):
    assert list(refused(book, tmp_path, columns, *rows)) == [cell]


@pytest.mark.parametrize(("row", "cell"), [("MW|1:00|50", "C2"), ("MW|9:00|2", "D2"), ("MW|23:30|50", "C2")])
def test_mistakes_in_a_pattern(tmp_path, row, cell):
    assert list(refused(book, tmp_path, Patterns=f"pattern|days|start|minutes\nlec|{row}")) == [f"Patterns!{cell}"]


@pytest.mark.parametrize("days", ["Mon, Wed", "Mon-Fri"])
def test_days_that_people_mean_both_ways_get_a_warning(tmp_path, days):
    problem = book(tmp_path, Patterns=f"pattern|days|start|minutes\nlec|{days}|9:00|50")
    assert kinds(problem) == {("Patterns!B2", "pattern-days")}


def test_pins_limits_and_rules(tmp_path):
    teachers = "teacher|max per day|max in a row|avoid\nT|3 meetings|2.5 h (soft)|Mon 9:00-10:00"
    rules = "rule|courses\nsame room|c1, c2"
    problem = book(tmp_path, "pinned|teachers", "lec|TR 9:30|T", "lec||T", Teachers=teachers, Rules=rules)
    assert shown(problem, only(problem, OptionRule).times) == ["TR 09:30-10:45"]
    limits = [(each.measure, each.per_day, each.size, each.goal) for each in problem.constraints if type(each) is Limit]
    assert limits == [(Measure.MEETINGS, 3, 0, None), (Measure.RUNS, 0, 30, "limits")]
    assert len((wish := only(problem, TimeRule)).slots) * wish.strength == pytest.approx(1)
    assert (only(problem, RoomCount).courses, problem.notes) == (("c1", "c2"), ())


def test_bare_numbers_are_doubted(tmp_path):
    problem = book(tmp_path, "teachers", "lec|T", Teachers="teacher|max per day|not at\nT|3|Mon 1-3", Periods=PERIODS)
    assert kinds(problem) == {("Teachers!B2", "limit-unit"), ("Teachers!C2", "period-or-hour")}


def test_travel_is_in_minutes(tmp_path):
    rooms = "room|building|campus\n1|A|North\n2|B|South"
    travel = book(tmp_path, Rooms=rooms, Settings=f"{FORMAT_2}\nbuilding travel|12").travel
    assert (travel.buildings, travel.campuses) == (3, 12)
    assert list(refused(book, tmp_path, Rooms=rooms, Settings=f"{FORMAT_2}\ncampus travel|1")) == ["Settings!B3"]
    assert list(refused(book, tmp_path, Rooms=rooms, Goals="goal|weight\nwalking|9")) == ["Goals!B2"]


def test_an_older_workbook_keeps_its_own_columns_and_sheets(tmp_path):
    own = {"Patterns": "kind|meaning\nA|odd", "履修": "年度|人数\n2027|3"}
    problem = load(tmp_path, Courses="course|classes|pattern|区分|limit\na|x|A|教養|many", **own)
    assert problem == load(tmp_path, Courses="course|classes\na|x")


def test_every_standard_goal_is_searched_for_or_refused():
    problem = tt_core.read(Path(__file__).parents[3] / "examples" / "college")
    others = dict.fromkeys(DEFAULT_WEIGHTS.keys() - {"walking"}, 2)
    assert tt_core.solve(problem, moves=2000, restarts=1, settings=others).status == "complete"
    with pytest.raises(tt_core.InputError, match="walking"):
        tt_core.solve(problem, settings={"walking": 1})


def test_one_of_our_sheets_that_lacks_a_column_is_not_passed_over_quietly(tmp_path):
    problem = load(tmp_path, Courses="course|classes|pattern\na|x|lec", Patterns="pattern|days|start\nlec|MW|9:00")
    assert "unread-sheet" in {note.kind for note in problem.notes}


def test_a_start_that_excel_keeps_as_a_time(tmp_path):
    def patterns(hour):
        return [["pattern", "days", "start", "minutes"], ["lec", "MW", datetime.time(hour), 50]]

    problem = book(tmp_path, Patterns=patterns(9))
    assert shown(problem, problem.courses[0].times) == ["MW 09:00-09:50"]
    assert list(refused(book, tmp_path, Patterns=patterns(1))) == ["Patterns!C2"]


@pytest.mark.parametrize("text", ["MW 9:00-9:50 or TR 9:00-9:50", "lec or Fri 9:00-9:50"])
def test_a_choice_of_times_needs_no_format(tmp_path, text):
    assert load(tmp_path, Courses=f"course|classes|pattern\na|x|{text}", Patterns=PATTERNS).week.minutes
