import json
from pathlib import Path

import openpyxl
import pytest
from support.commands import tt

import tt_core
from tt_core.importing import import_file, read_files
from tt_core.importing.layout.corrections import set_dropped_habits
from tt_core.reports.departures import departures

LIST = Path(__file__).parents[1] / "cases" / "habits" / "paired-days-lost" / "list.csv"


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def kept(*options, out="out"):
    done = tt("import", LIST, "--out", out, "--json", *options)
    return {habit["id"]: habit["kept"] for habit in json.loads(done.stdout)["habits"]}


def test_habits_are_listed_with_their_evidence_in_the_summary_and_the_workbook():
    evidence = "12 of 12 courses that meet 2 times a week keep one period, most often on Mon/Thu, Tue/Fri."
    assert evidence in " ".join(tt("import", LIST, "--out", "out", "--lang", "en").stdout.split())
    rows = openpyxl.load_workbook("out/courses.xlsx")["Habits"].values
    assert ("paired-days:2", "kept as a rule", evidence) in [row[:3] for row in rows]


def test_a_dropped_habit_stays_dropped_through_the_layout():
    assert all(kept().values())
    first = kept("--drop-habit", "paired-days")
    assert [name for name, is_kept in first.items() if not is_kept] == ["paired-days:2"]
    assert kept("--layout", "out/layout.toml", out="again") == first


def test_with_no_habits_the_workbook_has_no_rule():
    assert not any(kept("--no-habits").values())
    assert tt_core.read("out/courses.xlsx").constraints == ()


def test_a_slip_in_a_habits_name_is_reported():
    assert '"pared-days"' in tt("import", LIST, "--out", "out", "--drop-habit", "pared-days", "--lang", "en").stderr


def test_a_layout_drops_the_habits_that_it_names():
    layout = set_dropped_habits(read_files(LIST).layout, ["free-days"])
    habits = import_file(LIST, "out", layout=layout).habits
    assert [habit.id for habit in habits if not habit.is_kept] == ["free-days"]


def test_a_solve_says_how_it_departs_and_lists_room_use():
    kept()
    said = tt("solve", "out/courses.xlsx", "--moves", 2000, "--jobs", 1, "--out", "new", "--lang", "en").stdout
    assert "Against the imported timetable:" in said
    assert "月 6 → 6, 火 6 → 6, 水 0 → 0, 木 6 → 6, 金 6 → 6" in " ".join(said.split())
    rows = [row for row in openpyxl.load_workbook("new/timetable.xlsx")["Room use"].values if str(row[0])[:2] == "R1"]
    assert (len(rows), sum(row[4] for row in rows), sum(row[5] for row in rows)) == (4, 24, 24)


def test_departures_are_counted_by_day_time_of_day_and_kind_of_room(tmp_path):
    (tmp_path / "Courses.csv").write_text('id,course,classes,rooms\nA,Optics,1A,"101, L1"\nB,Rome,1B,')
    (tmp_path / "Rooms.csv").write_text("room,type\n101,\n102,\nL1,lab")
    problem = tt_core.read(tmp_path)
    tables = []
    for rows in ("A,1,Mon,1,L1\nB,1,Mon,2,101", "A,1,Tue,2,101\nB,1,Mon,2,102"):
        Path("t.csv").write_text(f"id,meeting,day,period,rooms\n{rows}")
        tables.append(tt_core.read_timetable("t.csv", problem))
    assert [line.en for line in departures(problem, *tables)] == [
        "1 of 2 meetings have another time.",
        "By day: Mon 2 → 1, Tue 0 → 1, Wed 0 → 0, Thu 0 → 0, Fri 0 → 0",
        "By time of day: 1 → 0 in period 1, 1 → 2 in period 2",
        "By kind of room: 2 are in another room, and 1 in another kind (lab → ordinary 1).",
    ]
