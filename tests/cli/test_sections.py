"""A timetable is its times, rooms and students' sections, wherever its files go."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from support.college import COLLEGE, files_of, least_leavers, names_in, replace_in, sections_in
from support.commands import result_of, rows_of, tt

import tt_core

OUT, PUBLIC = Path("college-timetable"), Path("college-public")
QUICK = ("--moves", "5000", "--jobs", 1)


@pytest.fixture(scope="module")
def solved_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("solved")
    shutil.copytree(COLLEGE, folder / "college")
    # Of the college's equally good timetables, only some can give Teacher B a day off with no student's clash.
    assert tt("solve", folder / "college", "--seed", 2, "--jobs", 1, "--out", folder / OUT).exit_code == 0
    shutil.copy(folder / OUT / "timetable.xlsx", folder / "edited.xlsx")
    return folder


@pytest.fixture(autouse=True)
def before(solved_once, tmp_path, monkeypatch):
    """The sections of a solved college, whose Excel file has a copy outside the folder."""
    shutil.copytree(solved_once, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return sections_in(OUT / "enrolments.csv")


def test_an_excel_file_outside_the_folder_is_exported_with_its_sections(before):
    tt("solve", "college", "--first", "--seed", 5, "--jobs", 1)
    openpyxl.load_workbook("edited.xlsx").save("edited.xlsx")
    assert tt("check", "college", "edited.xlsx").exit_code == 0
    assert tt("export", "college", "edited.xlsx").exit_code == 0
    assert sections_in(OUT / "enrolments.csv") == before
    assert not names_in(Path("edited.xlsx"), before)


def test_from_an_excel_file_outside_the_folder_nobody_moves(before):
    done = tt("solve", "college", "--from", "edited.xlsx", *QUICK)
    assert "Nothing moved." in done.stdout and result_of(OUT)["section_changes"] == []
    assert sections_in(OUT / "enrolments.csv") == before


@pytest.mark.parametrize("command", [("export", "college"), ("check", "college"), ("solve", "college", "--from")])
def test_a_list_without_its_sections_stops_the_command(command):
    shutil.copy(OUT / "timetable.csv", "college/edited.tab")
    shutil.copy(OUT / "timetable.csv", "edited.csv")
    kept = files_of(OUT)
    for path in ("edited.csv", "college/edited.tab"):
        done = tt(*command, path)
        assert done.exit_code == 2 and "--no-sections" in done.stderr
    assert files_of(OUT) == kept


def test_sections_may_be_chosen_anew_for_a_bare_list():
    shutil.copy(OUT / "timetable.csv", "edited.csv")
    assert tt("solve", "college", "--from", "edited.csv", "--no-sections", *QUICK).exit_code == 0
    assert result_of(OUT)["changes"] == []


def test_a_timetable_from_before_there_were_students_gets_them():
    shutil.move("college/Enrolments.csv", "requests")
    tt("solve", "college", "--first", "--jobs", 1, "--out", "early")
    shutil.move("requests", "college/Enrolments.csv")
    for name in ("timetable.csv", "timetable.xlsx"):
        assert tt("solve", "college", "--from", f"early/{name}", *QUICK).exit_code == 0


def test_sections_edited_in_the_folder_count_for_its_excel_file_too(before):
    student = next(name for name, own in before.items() if "ENG100-A" in own)
    replace_in(OUT / "enrolments.csv", f"{student},ENG100-A", f"{student},ENG100-B")
    assert "ENG100-B" in tt_core.read_timetable(OUT / "timetable.xlsx", tt_core.read("college")).enrolments[student]


@pytest.mark.parametrize("earlier", ["edited.xlsx", OUT / "timetable.csv"])
def test_sections_follow_their_courses_to_new_ids(before, earlier):
    for sheet in ("Courses", "Enrolments"):
        replace_in(Path(f"college/{sheet}.csv"), "ENG100", "ENG900")
    tt("solve", "college", "--from", earlier, *QUICK)
    renamed = {name: {one.replace("ENG100", "ENG900") for one in own} for name, own in before.items()}
    assert sections_in(OUT / "enrolments.csv") == renamed


def test_a_day_off_moves_few_students_and_lists_them(before):
    replace_in(Path("college/Teachers.csv"), "Teacher B,,", "Teacher B,,Mon")
    done = tt("solve", "college", "--from", "edited.xlsx", "--jobs", 1)
    after, record = sections_in(OUT / "enrolments.csv"), result_of(OUT)
    moved = {name for name in before if before[name] != after[name]}
    assert (
        moved == {row["student"] for row in record["section_changes"]} == names_in(OUT / "section-changes.csv", before)
    )
    assert f"{len(moved)} students changed sections:" in done.stdout
    assert record["costs"]["section_changed"] > 0 == record["costs"]["student_clash"]
    summary = [cell for row in openpyxl.load_workbook(OUT / "timetable.xlsx")["Summary"].values for cell in row]
    assert "Students who changed sections" in summary
    assert not names_in(OUT / "timetable.xlsx", before) | names_in(OUT / "timetable.html", before)
    problem = tt_core.read("college")
    least = least_leavers(problem, before, tt_core.read_timetable(OUT / "timetable.csv", problem))
    assert 0 < least <= len(moved) <= 1.1 * least


def test_a_move_by_hand_in_the_folders_list_holds():
    problem, path = tt_core.read("college"), OUT / "timetable.csv"
    rows = rows_of(path)
    start, rooms = next((row["start"], row["rooms"]) for row in rows if row["id"] == "ENG100-A")
    other = next(row["rooms"] for row in rows if row["rooms"] not in ("", rooms))
    lines = path.read_bytes().decode().splitlines(keepends=True)
    path.write_bytes(
        "".join(
            line.replace(f"{rooms},{start}", f"{other},{start}") if line.startswith("ENG100-A,") else line
            for line in lines
        ).encode()
    )
    moves = tt_core.read_timetable(path, problem, earlier=True).by_hand
    assert [(meeting.course, move.rooms) for meeting, move in moves.items()] == [("ENG100-A", True)]


def test_each_earlier_timetable_is_kept_with_its_own_sections():
    problem, had = tt_core.read("college"), []
    for seed in (2, 3):
        had.append(tt_core.read_timetable(OUT / "timetable.csv", problem))
        done = tt("solve", "college", "--seed", seed, *QUICK, "--formats", "csv")
    assert "kept as timetable.backup-2.csv, enrolments.backup-2.csv" in done.stdout
    assert [tt_core.read_timetable(OUT / f"timetable.backup-{n}.csv", problem) for n in (1, 2)] == had


@pytest.mark.parametrize("name", ["timetable.csv", "enrolments.csv"])
def test_a_list_that_is_open_elsewhere_is_never_read_with_another_timetables(name, monkeypatch):
    monkeypatch.setattr("tt_core.system.folder.is_open_elsewhere", lambda path: path.name == name)
    problem = tt_core.read("college")
    old, new = tt_core.read_timetable("edited.xlsx", problem), tt_core.solve(problem, seed=2, moves=5000)
    tt_core.write(new, OUT, formats="csv")
    assert tt_core.read_timetable(OUT / "timetable.backup-1.csv", problem) == old
    if name == "timetable.csv":
        assert tt("check", "college", OUT / name).exit_code == 2
    latest = "timetable.new-1.csv" if name == "timetable.csv" else "timetable.csv"
    assert tt_core.read_timetable(OUT / latest, problem) == new.timetable
    monkeypatch.setattr("tt_core.system.folder.is_open_elsewhere", lambda path: False)
    tt_core.write(tt_core.solve(problem, seed=3, first=True), OUT, formats="csv")
    backups = sorted(OUT.glob("timetable.*backup*.csv"))
    assert [tt_core.read_timetable(path, problem) for path in backups] == [old, new.timetable]


@pytest.mark.parametrize("command", [("solve", "college", *QUICK), ("export", "college", OUT / "timetable.csv")])
def test_public_files_have_a_folder_of_their_own(before, command):
    office = files_of(OUT)
    assert tt(*command, "--public").exit_code == 0
    assert office.items() <= files_of(OUT).items()
    assert (PUBLIC / "timetable.html").exists()
    assert not [path for path in PUBLIC.rglob("*.*") if names_in(path, before)]
    office, public = files_of(OUT), files_of(PUBLIC)
    for refused in (("--public", "--out", OUT), ("--public", "--out", "."), ("--out", PUBLIC)):
        done = tt(*command, *refused)
        assert done.exit_code == 2 and "--out" in done.stderr
    assert (files_of(OUT), files_of(PUBLIC)) == (office, public)


def test_a_public_search_leaves_the_office_its_sections():
    tt("solve", "college", "--public", "--seed", 2, *QUICK)
    assert rows_of(OUT / "timetable.public-1.csv") == rows_of(PUBLIC / "timetable.csv")
    assert tt("check", "college", OUT / "timetable.public-1.csv").exit_code == 0


def test_a_history_alone_makes_a_folder_the_offices():
    PUBLIC.mkdir()
    (PUBLIC / "history.sqlite").touch()
    assert "(history.sqlite)" in tt("export", "college", "edited.xlsx", "--public").stderr


def test_public_files_can_list_what_moved_and_still_name_nobody(before):
    tt("solve", "college", "--seed", 2, *QUICK)
    tt("export", "college", OUT / "timetable.csv", "--since", "edited.xlsx", "--out", "office")
    tt("export", "college", OUT / "timetable.csv", "--since", "edited.xlsx", "--public")
    sheet, record = openpyxl.load_workbook(PUBLIC / "timetable.xlsx")["Changes"], result_of("office")
    assert record["section_changes"] and sheet.max_row - 2 == len(record["changes"]) > 0
    assert not [path for path in PUBLIC.rglob("*.*") if names_in(path, before)]


@pytest.mark.parametrize("command", [("solve", "college"), ("export", "college", "edited.xlsx")])
def test_no_output_goes_among_the_inputs(command):
    inputs = files_of(Path("college"))
    done = tt(*command, "--out", "college")
    assert done.exit_code == 2 and "holds the input" in done.stderr
    assert files_of(Path("college")) == inputs


def test_a_workbook_with_an_outputs_name_is_not_replaced():
    tt("new", "timetable.xlsx", "--example")
    assert "holds the input" in tt("solve", "timetable.xlsx", "--out", ".").stderr


def test_more_enrolments_than_a_workbook_has_rows_are_read_back():
    n_students, n_courses = 10_100, 10
    Path("big").mkdir()
    Path("big/Courses.csv").write_text("id,course\n" + "".join(f"C{n},Course {n}\n" for n in range(n_courses)))
    wanted = " ".join(f"C{n}," for n in range(n_courses)).rstrip(",")
    Path("big/Enrolments.csv").write_text("student,course\n" + "".join(f'S{n},"{wanted}"\n' for n in range(n_students)))
    problem = tt_core.read("big")
    result = tt_core.solve(problem, first=True, restarts=1)
    tt_core.write(result, "out", formats="csv,xlsx")
    assert sum(map(len, result.timetable.enrolments.values())) == 101_000
    for name in ("timetable.csv", "timetable.xlsx"):
        assert tt_core.read_timetable(f"out/{name}", problem) == result.timetable


def test_too_many_sections_are_refused_before_the_requests_are_read(monkeypatch):
    monkeypatch.setattr("tt_core.formats.workbook.read.courses.enrolments.MAX_SECTIONS", 15)
    replace_in(Path("college/Enrolments.csv"), "S001,MATH101", "S001,No such course")
    done = tt("solve", "college")
    assert done.exit_code == 2 and "the limit is 15 meetings" in done.stderr and "No such course" not in done.stderr
