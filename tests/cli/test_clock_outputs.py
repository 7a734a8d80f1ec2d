"""What the commands print and keep for the example in clock time."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from support.commands import rows_of, tt

COLLEGE = Path(__file__).parents[2] / "examples" / "college"
QUICK = ("--moves", 20_000, "--jobs", 1)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    out = tmp_path_factory.mktemp("college")
    done = tt("solve", COLLEGE, *QUICK, "--out", out)
    assert done.exit_code == 0 and "Every request has a place" in done.stdout
    return out


def test_unmet_requests_are_counted_by_course_and_not_listed_by_student(solved, tmp_path):
    shutil.copy(solved / "timetable.csv", tmp_path)
    (tmp_path / "enrolments.csv").write_text("student,id,term\n")
    done = tt("check", COLLEGE, tmp_path / "timetable.csv")
    rows = rows_of(solved / "enrolments.csv")
    assert done.exit_code == 1 and rows[0]["student"] not in done.stdout
    assert f"no place for {sum(row['id'] == 'MATH210' for row in rows)} students" in done.stdout
    assert done.stdout.splitlines()[-1].startswith("Incomplete: 16 of 16 meetings placed, no rule broken.")


def test_a_start_changed_in_the_workbook_is_kept(solved, tmp_path):
    shutil.copy(solved / "enrolments.csv", tmp_path)
    book = openpyxl.load_workbook(solved / "timetable.xlsx")
    header, *rows = book["List"].rows
    rows = [dict(zip((cell.value for cell in header), row, strict=True)) for row in rows]
    own = [row for row in rows if row["id"].value == "ECON101"]
    start = "13:30" if len(own) == 2 else "14:00"
    start = "11:00" if own[0]["start"].value == start else start
    for row in own:
        row["start"].value = start
    book.save(tmp_path / "timetable.xlsx")
    done = tt("solve", COLLEGE, *QUICK, "--from", tmp_path / "timetable.xlsx", "--out", tmp_path / "new")
    assert done.exit_code == 0
    assert {row["start"] for row in rows_of(tmp_path / "new" / "timetable.csv") if row["id"] == "ECON101"} == {start}


def test_the_best_of_a_sweep_has_its_sections(tmp_path):
    assert tt("sweep", COLLEGE, "--seeds", "1-2", *QUICK, "--out", tmp_path).exit_code == 0
    (best,) = tmp_path.glob("best/*/*/timetable.csv")
    assert tt("check", COLLEGE, best).exit_code == 0
