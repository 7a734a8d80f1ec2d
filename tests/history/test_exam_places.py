"""Exams in the history, and the lectures' history as the exams' source."""

from support.sessions import SITTINGS, enrolments, read_session, write_book

import tt_core
from tt_core.editing.contents import Contents
from tt_core.history import History
from tt_core.model import Meeting, Placement, Text, Timetable

SHEETS = {
    "Courses": "id,course,teachers\nA,Algebra,Vale\nB,Botany,Reed",
    "Enrolments": enrolments(A=range(6), B=range(3)),
    "Rooms": "room,seats\n101,4\n102,4",
}


def test_an_exam_keeps_its_sitting_and_invigilators_when_an_earlier_sitting_is_added(tmp_path):
    problem, history = read_session(tmp_path, **SHEETS), History(tmp_path / "out")
    solved = tt_core.solve(problem, first=True).timetable
    history.record(problem, solved, Text("Imported"), kind="solve")
    later = read_session(tmp_path, **SHEETS, Sittings=f"{SITTINGS}\n2027-01-25 ~ 2027-01-26,7:00,60")

    def described(problem, timetable):
        return {
            meeting: (problem.week.label(at.start), at.rooms, at.halls) for meeting, at in timetable.placements.items()
        }

    assert described(later, History(tmp_path / "out").current(later).timetable) == described(problem, solved)


def test_in_the_app_exams_follow_the_lectures_on_the_board(tmp_path):
    settings = "setting,value\nexams follow lectures,yes"
    book = write_book(tmp_path / "book", Courses="id,course\nA,Algebra", Settings=settings)
    tuesday_3 = Timetable({Meeting("A", 1): Placement(5)})
    History(tmp_path / "book-timetable").record(tt_core.read(book), tuesday_3, Text("Imported"), kind="solve")
    rules = Contents.load(book, exams=True).problem.constraints
    assert [rule.slots for rule in rules if rule.goal == "lecture_time"] == [{0, 1, 2}]


def test_an_exam_keeps_its_place_when_its_course_gets_another_id(tmp_path):
    problem, history = read_session(tmp_path, **SHEETS), History(tmp_path / "out")
    result = tt_core.solve(problem, first=True)
    history.record(problem, result.timetable, Text("Imported"), kind="solve")
    tt_core.write(result, tmp_path / "out", formats="csv")
    later = read_session(
        tmp_path, **{name: text.replace("\nA,", "\nZ,").replace(",A\n", ",Z\n") for name, text in SHEETS.items()}
    )
    was = result.timetable.placements["A", 1]
    assert history.current(later).timetable.placements["Z", 1] == was
    read = tt_core.read_timetable(tmp_path / "out/exams.csv", later, earlier=True).placements["Z", 1]
    assert (read.start, read.rooms) == (was.start, was.rooms)
