"""However a meeting came to clash with a student's section, `--from` gives them another. Old clashes stay."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from support.books import save
from support.college import replace_in
from support.commands import result_of, tt

import tt_core
from tt_core.history import History
from tt_core.model import Meeting, Text

BOOK, OUT = Path("school.xlsx"), Path("school-timetable")
TIMES = {"periods": ("Mon 1", "Mon 2", "Tue 1"), "clock time": ("Mon 9:00-10:00", "Mon 10:00-11:00", "Tue 9:00-10:00")}


class School:
    """Ann has X, and Y-1 straight after it. Bo has had Y-1 and Z at once from the start. Y-2 is on another day."""

    def __init__(self, kind):
        self.in_clock_time, self._times = kind == "clock time", TIMES[kind]
        problem = self.write(x=self._times[0])
        found = tt_core.solve(problem, first=True).timetable
        self.timetable = replace(found, enrolments={"Ann": ("X", "Y-1"), "Bo": ("Y-1", "Z")})
        History(OUT).record(problem, self.timetable, Text.verbatim("Solved"))
        assert tt("export", BOOK, OUT / "history.sqlite", "--formats", "csv,xlsx").exit_code == 0

    def write(self, x, length=""):
        _, second, other_day = self._times
        courses = f"""id|section|course|{"pattern" if self.in_clock_time else "only at"}|length
            X||x|{x}|{length}
            Y|1|y|{second}|
            Y|2|y|{other_day}|
            Z||z|{second}|"""
        requests = "student|course\nAnn|X, Y\nBo|Y, Z"
        return tt_core.read(save(BOOK, {"Courses": courses, "Enrolments": requests}))

    def let_x_move(self):
        return self.write(x=(" or " if self.in_clock_time else ", ").join(self._times[:2]))

    def move_x_on_the_board(self):
        problem, x = self.let_x_move(), Meeting("X", 1)
        places = {**self.timetable.placements, x: self.timetable.placements[Meeting("Z", 1)]}
        History(OUT).record(problem, replace(self.timetable, placements=places), Text.verbatim("Moved"), kind="move")


@pytest.fixture(params=TIMES)
def school(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return School(request.param)


def leavers(earlier):
    done = tt("solve", BOOK, "--from", earlier, "--moves", 2000, "--jobs", 1, "--formats", "csv")
    assert done.exit_code == 0, done.stderr
    assert result_of(OUT)["changes"] == []
    return [change["student"] for change in result_of(OUT)["section_changes"]]


@pytest.mark.parametrize("name", ["timetable.csv", "timetable.xlsx", "history.sqlite"])
def test_a_lengthened_course(school, name):
    school.write(x="Mon 9:00-11:00") if school.in_clock_time else school.write(x="Mon 1-2", length=2)
    assert leavers(OUT / name) == ["Ann"]


@pytest.mark.parametrize("name", ["history.sqlite", "timetable.csv"])
def test_a_move_on_the_board_without_a_pin(school, name):
    school.move_x_on_the_board()
    assert tt("export", BOOK, OUT / "history.sqlite", "--formats", "csv").exit_code == 0
    assert leavers(OUT / name) == ["Ann"]


@pytest.mark.parametrize("folder", [OUT, Path("elsewhere")])
@pytest.mark.parametrize("is_edited", [True, False])
def test_a_copy_of_the_list(school, folder, is_edited):
    school.let_x_move()
    if folder != OUT:
        folder.mkdir()
        shutil.copy(OUT / "enrolments.csv", folder)
    copy = shutil.copy(OUT / "timetable.csv", folder / "edited.csv")
    if is_edited:
        replace_in(
            copy, *(("09:00,10:00,\r\nY-1", "10:00,11:00,\r\nY-1") if school.in_clock_time else ("Mon,1", "Mon,2"))
        )
    assert leavers(copy) == ["Ann"] * is_edited


def apart_by(change, *, still):
    """Ann's X and Y-1 are kept apart only by their weeks, their terms or the short way between their rooms."""
    later = "odd" if still else "even"
    x_time, x_weeks, y_weeks, x_term, y_term = "10:00-11:00", "", "", "spring", "spring"
    if change == "weeks":
        x_weeks, y_weeks = later, "even"
    elif change == "term":
        x_term, y_term = "1Q" if still else "spring", "2Q"
    else:
        x_time = "9:00-10:00"
    courses = f"""id|section|course|pattern|weeks|term|rooms
        X||x|Mon {x_time}|{x_weeks}|{x_term}|A
        Y|1|y|Mon 10:00-11:00|{y_weeks}|{y_term}|B
        Y|2|y|Tue 10:00-11:00|{y_weeks}|{y_term}|B
        Z||z|Mon 10:00-11:00||spring|C"""
    sheets = {
        "Courses": courses,
        "Rooms": "room|building\nA|North\nB|South\nC|South",
        "Enrolments": "student|course\nAnn|X, Y\nBo|Y, Z",
        "Settings": f"setting|value\nbuilding travel|{10 * (change == 'travel' and not still)}",
    }
    return tt_core.read(save(BOOK, sheets))


@pytest.mark.parametrize("name", ["timetable.csv", "timetable.xlsx", "history.sqlite"])
@pytest.mark.parametrize("change", ["weeks", "term", "travel", "nothing"])
def test_other_weeks_terms_or_travel(change, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = apart_by(change, still=True)
    timetable = replace(
        tt_core.solve(problem, first=True).timetable, enrolments={"Ann": ("X", "Y-1"), "Bo": ("Y-1", "Z")}
    )
    History("board").record(problem, timetable, Text.verbatim("Solved"))
    assert tt("export", BOOK, "board/history.sqlite", "--formats", "csv,xlsx", "--out", "sent").exit_code == 0
    apart_by(change, still=False)
    assert leavers(Path("board" if name == "history.sqlite" else "sent", name)) == ["Ann"] * (change != "nothing")
