"""The academic calendar, from a workbook to its outputs."""

import json
import shutil
from datetime import time
from pathlib import Path

import pytest
from support.books import kinds, save, sheets_of
from support.calendars import events, month_days, uids
from support.commands import result_of, tt

from tt_core.formats import read

CASES = Path(__file__).parents[1] / "cases"
CLASS = "calendars/classes/1A.ics"


@pytest.fixture
def case(tmp_path):
    return lambda name: Path(shutil.copytree(CASES / name, tmp_path / "case")) / "in"


def solved(source, out="out", *more):
    out = source.parent / out
    assert tt("solve", source, "--first", "--jobs", 1, "--out", out, *more).exit_code == 0
    return out


def add_column(path, header, *values):
    lines = path.read_text("utf-8").splitlines()
    path.write_text("".join(f"{line},{new}\n" for line, new in zip(lines, (header, *values), strict=True)), "utf-8")


def test_a_swap_day_runs_the_other_weekday(case):
    source = case("saying/substitute-day")
    out = solved(source)
    assert not read(source).notes
    assert month_days(out / CLASS, "月曜の科目").endswith("7/5 7/12 7/20")
    assert month_days(out / CLASS, "火曜の科目").endswith("7/6 7/13")
    assert "2027-07-20 （月の授業）" in events(out / CLASS)[0]["description"]


def test_the_counts_are_in_every_output(case):
    source = case("saying/substitute-day")
    out, days = solved(source), {"月": 15, "火": 14, "水": 15, "木": 16, "金": 16}
    tally = {"term": "前期", "weeks": "", "days": days, "short": ["月", "火", "水"]}
    assert json.loads(tt("check", source, "--json").stdout)["weekday_counts"] == [tally]
    assert "前期 15 14 15 16 16 ! 月、火、水が16回に足りません" in " ".join(tt("check", source).stdout.split())
    assert result_of(out)["weekday_counts"] == [tally]
    assert [(each["times"], each["short"]) for each in result_of(out)["course_counts"]] == [(15, 1), (14, 2)]
    sheets = sheets_of(out / "timetable.xlsx")
    rows = [[cell for cell in row if cell] for row in sheets["授業回数"]]
    assert ["前期", *days.values(), "月 −1、火 −2、水 −1"] in rows
    assert ["休講日", "5/3–5/5, 7/19"] in rows and ["振替授業日", "7/20 （月の授業）"] in rows
    dates = month_days(out / CLASS, "火曜の科目").replace(" ", ", ")
    assert sheets["科目別の授業回数"][-1] == ["火曜の科目", "1A", "前期", "火1", 14, 2, dates]


@pytest.mark.parametrize("week", ["2027-09-22", "2027-09-18 ~ 2027-09-26"])
def test_a_recess_is_neither_odd_nor_even(case, week):
    source = case("saying/odd-even-recess")
    assert month_days(solved(source) / CLASS, "Lab even") == "8/18 9/1 9/15 9/29 10/13 10/27 11/10"
    add_column(source / "Terms.csv", "weeks off", week)
    out = solved(source)
    assert not read(source).notes
    assert month_days(out / CLASS, "Lab odd") == "8/11 8/25 9/8 9/29 10/13 10/27 11/10"
    assert month_days(out / CLASS, "Lab even") == "8/18 9/1 9/15 10/6 10/20 11/3"
    assert [(each["times"], each["short"]) for each in result_of(out)["course_counts"]] == [(7, 0), (6, 1)]


def test_a_day_has_its_own_clock_times(case):
    source = case("saying/bell-times-per-day")
    assert kinds(read(source)) == {("Periods.csv!D2", "period-other-days"), ("Periods.csv!D3", "period-other-days")}
    (source / "Courses.csv").write_text("course,classes,length,pinned\nA,1A,2,Mon 1\nB,1A,2,Fri 1\n")
    (source / "Terms.csv").write_text("term,first day,last day,swap days\nT,2027-04-05,2027-04-10,2027-04-10 Fri\n")
    out = solved(source)
    found = [(each.start.day, each.start.time(), each.end.time()) for each in events(out / CLASS)]
    assert found == [(5, time(9), time(12, 10)), (9, time(8, 30), time(11, 40)), (10, time(8, 30), time(11, 40))]
    sheets = sheets_of(out / "timetable.xlsx")
    assert "1\n9:00–10:30\nFri\n8:30–10:00" in [row[0] for row in sheets["By class"]]
    assert sheets["Timetable"][2][-2:] == ["1\n8:30–10:00", "2\n10:10–11:40"]
    assert "11:40" in tt("export", source, out / "timetable.csv", "--show", "1A").stdout


def test_a_week_from_sunday_to_thursday_begins_on_sunday(case):
    out = solved(case("saying/odd-even-sunday-week"))
    assert month_days(out / CLASS, "Sun odd") == "10/17 10/31 11/14 11/28"
    assert month_days(out / CLASS, "Mon odd") == "10/18 11/1 11/15 11/29"
    assert month_days(out / CLASS, "Mon even") == "10/25 11/8 11/22 12/6"


def test_a_course_that_moves_the_dates_of_another_is_warned_of(case):
    source = case("saying/odd-even-flipped-by-other-course")

    def first_date():
        return month_days(solved(source) / "calendars/classes/2B.ics", "Autumn odd").split()[0]

    assert (first_date(), kinds(read(source))) == ("9/30", set())
    shutil.copy(source.parent / "more.csv", source / "Courses.csv")
    assert (first_date(), kinds(read(source))) == ("10/7", {("Terms.csv!B3", "weeks-shifted")})
    add_column(source / "Terms.csv", "weeks off", "2027-08-02", "")  # as the warning advises
    assert (first_date(), kinds(read(source))) == ("9/30", set())


def with_rows(source, order):
    header, *rows = (CASES / "outputs/uid-changes-on-added-row/in/Courses.csv").read_text().splitlines()
    (source / "Courses.csv").write_text("\n".join([header, *(rows[n] for n in order)]))
    return source


@pytest.mark.parametrize("orders", [("012", "0123"), ("012", "3012"), ("0123", "012"), ("012", "0123", "3210", "03")])
def test_a_look_alike_row_changes_no_other_uid(case, orders):
    source, seen = case("outputs/uid-changes-on-added-row"), {}
    for order in orders:
        found = uids(solved(with_rows(source, map(int, order))) / CLASS)
        assert len(set(found.values())) == len(order)
        assert all(seen.setdefault(course, uid) == uid for course, uid in found.items())


def test_uids_follow_a_timetable_to_another_folder(case):
    source = case("outputs/uid-changes-on-added-row")
    old = solved(with_rows(source, range(3)))
    new = solved(with_rows(source, range(4)), "new", "--from", old / "timetable.csv")
    tt("export", source, new / "timetable.csv", "--public", "--out", public := source.parent / "public")
    assert uids(old / CLASS).items() < uids(new / CLASS).items() == uids(public / CLASS).items()


def test_with_a_calendar_id_an_added_row_needs_no_earlier_folder(case):
    source = case("outputs/uid-changes-on-added-row")
    (source / "Settings.csv").write_text("setting,value\ncalendar id,science\ntime zone,UTC")
    old = uids(solved(with_rows(source, range(3))) / CLASS)
    assert old.items() < uids(solved(with_rows(source, range(4)), "new") / CLASS).items()


def test_a_calendar_id_keeps_two_offices_apart(tmp_path):
    def uid(name, calendar_id):
        sheets = sheets_of(CASES / f"outputs/ics-uid-collision/{name}.xlsx")
        sheets["Settings"].append(["calendar id", calendar_id])
        return [*uids(solved(save(tmp_path / f"{name}.xlsx", sheets)) / "calendars/teachers/Sato.ics").values()]

    assert uid("law", None) == uid("science", "none")
    assert uid("science", "science") != uid("law", "law") == uid("law", "Ｌａｗ")


def test_new_and_imported_workbooks_get_ids_of_their_own(tmp_path):
    (tmp_path / "list.csv").write_text("course,teacher,day,period\nMaths,Sato,Mon,1\nArt,Ito,Tue,2\n")
    for name in "ab":
        tt("new", tmp_path / f"{name}.xlsx", "--example")
        tt("import", tmp_path / "list.csv", "--out", tmp_path / name)
    assert (
        len({read(tmp_path / f"{name}.xlsx").calendar_id for name in ("a", "b", "a/courses", "b/courses")} - {""}) == 4
    )


def test_summer_time_is_a_yearly_rule(tmp_path):
    source = Path(shutil.copy(CASES / "outputs/ics-vtimezone/New_York.xlsx", tmp_path))
    zone = (solved(source) / CLASS).read_text().split("VTIMEZONE")[1]
    assert "RDATE" not in zone and zone.count("DTSTART") == 2
    assert "DTSTART:20270314T020000\nRRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3" in zone.split("DAYLIGHT")[1]
    assert "DTSTART:20261101T020000\nRRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=11" in zone.split("STANDARD")[1]
