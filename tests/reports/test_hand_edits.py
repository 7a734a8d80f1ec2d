"""Edits to timetable.xlsx: those of the list count, and one of a grid stops the command."""

import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from support.commands import result_of, rows_of, tt
from support.results import CASES, awkward, faculty

import tt_core

RELEASED = CASES / "hand-move-undone"
QUICK = ("--moves", 50_000, "--jobs", 1, "--lang", "en")
COURSES = """id,course,classes,teachers,rooms,not at,avoid
A,Algebra,1A,T1,"R1, R2",Fri,
B,Biology,1A,T2,"R1, R2",,Thu
C,Chemistry,1B,T3,"R1, R2",,"""


@pytest.fixture(autouse=True)
def written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_text(COURSES)
    Path("list.csv").write_text("id,day,period,rooms\nA,Mon,1,R1\nB,Tue,1,R1\nC,Wed,1,R2")
    tt("export", "in.csv", "list.csv", "--out", "first")


def edit(**rows):
    """Change rows of the list, and turn it upside down as a sort might."""
    book = openpyxl.load_workbook("first/timetable.xlsx")
    sheet = book["List"]
    for number, values in enumerate(reversed(list(sheet.values)[1:]), 2):
        row = list(values)
        row[4], row[5], row[9] = rows.get(row[0], (row[4], row[5], row[9]))
        for column, value in enumerate(row, 1):
            sheet.cell(number, column).value = value
    book.save("edited.xlsx")


def solve_from(path):
    done = tt("solve", "in.csv", "--from", path, "--out", "out", *QUICK)
    assert done.exit_code == 0
    return done, {row["id"]: (row["day"], int(row["period"]), row["rooms"]) for row in rows_of("out/timetable.csv")}


@pytest.mark.parametrize(("moved", "to", "other"), [("A", ("Tue", 1, "R1"), "B"), ("B", ("Mon", 1, "R1"), "A")])
@pytest.mark.parametrize("exported", [False, True])
def test_a_move_stays_and_the_other_makes_way(moved, to, other, exported):
    edit(**{moved: to})
    if exported:
        tt("export", "in.csv", "edited.xlsx", "--out", "second")
    _, places = solve_from("second/timetable.xlsx" if exported else "edited.xlsx")
    assert places[moved] == to and [each["id"] for each in result_of("out")["changes"]] == [other]


def test_a_room_chosen_by_hand_stays():
    edit(A=("Wed", 1, "R2"))
    _, places = solve_from("edited.xlsx")
    assert (places["A"], places["C"]) == (("Wed", 1, "R2"), ("Wed", 1, "R1"))


@pytest.mark.parametrize("typed", ["online", ""])
@pytest.mark.parametrize("edited", ["edited.xlsx", "first/timetable.csv"])
def test_a_move_from_a_room_to_online_stays(typed, edited):
    Path("in.csv").write_text(COURSES.replace('T3,"R1, R2"', 'T3,"R1, R2, online"'))
    listed = Path("first/timetable.csv")
    *others, last = listed.read_text(encoding="utf-8").splitlines()
    old = rows_of(listed)[-1]
    if edited.endswith("csv"):
        listed.write_text("\n".join((*others, last.removesuffix(old["rooms"]) + typed)), encoding="utf-8")
    else:
        edit(C=(old["day"], int(old["period"]), typed))
    moves = tt_core.read_timetable(edited, tt_core.read("in.csv")).by_hand
    assert {meeting.course: move.rooms for meeting, move in moves.items()} == {"C": True}
    assert solve_from(edited)[1]["C"] == (old["day"], int(old["period"]), "")


def test_a_move_that_breaks_a_rule_is_named_and_the_others_stay():
    edit(A=("Fri", 1, "R1"), B=("Wed", 1, "R2"))
    done, places = solve_from("edited.xlsx")
    assert "List!E4: Algebra" in done.stderr and "moved by hand to Fri 1 R1" in done.stderr
    assert places["B"] == ("Wed", 1, "R2") and "Biology" not in done.stderr


def test_of_two_moves_to_one_place_one_stays():
    edit(A=("Thu", 2, "R1"), B=("Thu", 2, "R1"))
    done, places = solve_from("edited.xlsx")
    assert places["A"] == ("Thu", 2, "R1") and "Biology" in done.stderr


def test_an_earlier_timetable_with_no_rows_is_not_taken_in_silence():
    Path("empty.csv").write_text("id,day,period\n")
    assert "every meeting is placed anew" in solve_from("empty.csv")[0].stderr


def test_another_spelling_is_no_move():
    edit(A=("monday", "１", "r1"))
    assert not tt_core.read_timetable("edited.xlsx", tt_core.read("in.csv")).by_hand


def test_a_move_in_a_workbook_of_the_release_stays_and_its_price_is_apart():
    done = tt("solve", RELEASED / "in.xlsx", "--from", RELEASED / "edited.xlsx", "--out", "out", *QUICK)
    chemistry = next(row for row in rows_of("out/timetable.csv") if row["id"] == "102")
    assert (chemistry["day"], chemistry["period"], done.exit_code) == ("金", "3", 0)
    costs = result_of("out")["costs"]
    price = costs.pop("moved") + costs.pop("room_changed")
    assert price > 1000 and f"Cost {sum(costs.values()):g} " in done.stdout and f"at {price:,g}," in done.stdout
    facts = {row[0]: row[1] for row in openpyxl.load_workbook("out/timetable.xlsx")["Summary"].values}
    assert (facts["Total cost"], facts["Price of the changes"]) == (f"{sum(costs.values()):g}", f"{price:,g}")


def test_check_leads_with_the_broken_rules():
    lines = tt("check", RELEASED / "in.xlsx", RELEASED / "edited.xlsx", "--lang", "en").stdout.splitlines()
    assert lines[0] == "Broken rules:" and "化学" in lines[1] and lines[-1].startswith("Incomplete")


def test_an_edited_grid_of_the_release_is_refused():
    edited = CASES / "grid-edit-ignored/grid-edited.xlsx"
    done = tt("export", RELEASED / "in.xlsx", edited, "--formats", "csv", "--lang", "en")
    assert "時間割 1Q!F6: This grid has been edited" in done.stderr and done.exit_code == 2
    assert done.stderr.count("has been edited") == 1


@pytest.mark.parametrize(
    ("sheet", "cells", "named"),
    [
        ("Timetable", {"B4": None, "D4": "Algebra\nA\nT1\nR1"}, "B4"),
        ("Timetable", {"G4": None, "C5": "Biology"}, "G4"),
        ("By class", {"B3": "Algebra\nA\nT1 / R2"}, "B3"),
        ("By room", {"C5": "note"}, "C5"),
    ],
)
def test_grids_are_protected_and_an_edited_one_is_refused(sheet, cells, named):
    book = openpyxl.load_workbook("first/timetable.xlsx")
    assert [each.title for each in book if each.protection.sheet] == ["Timetable", "By class", "By teacher", "By room"]
    for cell, text in cells.items():
        book[sheet][cell] = text
    book.save("edited.xlsx")
    with pytest.raises(tt_core.InputError) as refusal:
        tt_core.read_timetable("edited.xlsx", tt_core.read("in.csv"))
    (note,) = refusal.value.notes
    assert (note.origin.sheet, f"{note.origin.column}{note.origin.row}") == (sheet, named)
    del book[sheet]  # as the message advises
    book.save("edited.xlsx")
    assert len(tt_core.read_timetable("edited.xlsx", tt_core.read("in.csv")).placements) == 3


@pytest.mark.parametrize("saver", ["nothing", "openpyxl", "soffice"])
def test_saving_again_is_no_edit(saver):
    result = faculty() if saver == "openpyxl" else awkward()  # openpyxl itself turns _x0041_ into A
    tt_core.write(result, "out", formats="xlsx")
    path = "out/timetable.xlsx"
    if saver == "openpyxl":
        openpyxl.load_workbook(path).save(path)
    elif saver == "soffice":
        if not shutil.which("soffice"):
            pytest.skip("needs LibreOffice")
        profile = f"-env:UserInstallation={Path('profile').absolute().as_uri()}"
        subprocess.run(
            ["soffice", profile, "--headless", "--convert-to", "xlsx", path], check=True, capture_output=True
        )
        path = "timetable.xlsx"
    timetable = tt_core.read_timetable(path, result.problem)
    assert not [note for note in timetable.notes if "grid" in note("en")] and not timetable.by_hand
