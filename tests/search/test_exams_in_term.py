"""Exams and lectures on the same dates keep clear of each other, whichever was made first."""

import datetime
from pathlib import Path

import pytest
from support.sessions import enrolments, write_book

import tt_core
from tt_core.advice.dates import DateAdvice

TERMS = "term,first day,last day\nspring,2027-04-12,2027-07-30\nautumn,2027-10-01,2028-02-10"
COURSES = (
    "id,course,term,teachers,classes,rooms,pinned\nA,Algebra,spring,Vale,1A,R1,Wed 1\nB,Botany,spring,{other},{pin}"
)
SHARED = {"room": "Reed,1B,R1", "teacher": "Vale,1B,online", "class": "Reed,1A,online", "student": "Reed,1C,online"}
MIDTERM = ("2027-06-07", "2027-06-08")  # Monday, and Tuesday, which is avoided
FINAL = ("2027-07-26", "2027-07-27")
each_sharing = pytest.mark.parametrize("shared", SHARED)


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def book(shared, dates, pin="Mon 1", **sheets):
    own = {
        "Courses": COURSES.format(other=SHARED[shared], pin=pin),
        "Terms": TERMS,
        "Sittings": f"date,start,minutes,avoid\n{dates[0]},9:00,90,\n{dates[1]},9:00,90,yes",
        "Exams": "course\nA",
        "Teachers": "teacher,max duties\nVale,\nReed,0",
        "Rooms": "room,seats\nR1,40",
    }
    if shared == "student":
        own["Enrolments"] = enrolments(A=range(5), B=range(4, 9))
    return write_book(Path("book"), **own | sheets)


def made(*, exams=False):
    result = tt_core.solve(tt_core.read("book", exams=exams), moves=2000, restarts=1)
    tt_core.write(result, "book-exams" if exams else "book-timetable", formats="csv")
    return result


def date_of_exam():
    result = made(exams=True)
    assert result.status == "complete"
    return result.problem.week.label(result.timetable.placements["A", 1].start)[:10]


@each_sharing
@pytest.mark.parametrize(("dates", "expected"), [(MIDTERM, MIDTERM[1]), (FINAL, FINAL[0])], ids=["midterm", "final"])
def test_lectures_go_on_during_a_midterm_and_stop_for_the_final(shared, dates, expected):
    book(shared, dates)
    lectures = made().timetable
    assert date_of_exam() == expected
    assert tt_core.check(tt_core.read("book"), lectures).hard == 0


@each_sharing
def test_a_lecture_that_is_moved_onto_a_midterm_is_a_fault(shared):
    book(shared, MIDTERM, pin="Fri 1")
    made()
    assert date_of_exam() == MIDTERM[0]
    book(shared, MIDTERM, pin="Mon 1")
    result = made()
    [fault] = result.score.broken
    assert result.status == "incomplete" and "the exam of Algebra" in tt_core.describe(result.problem, fault).en
    assert "solve them again" in result.reasons[-1].text.en and date_of_exam() == MIDTERM[1]


@each_sharing
def test_a_make_up_that_is_typed_onto_a_final_is_a_fault(shared):
    book(shared, FINAL)
    lectures = made().timetable
    assert date_of_exam() == FINAL[0]
    room = "R1" if shared == "room" else "none"
    book(shared, FINAL, Changes=f"change,course,date,time,rooms\ncancel,B,{FINAL[0]},,\nadd,B,{FINAL[0]},1,{room}")
    assert [fault.kind for fault in tt_core.check(tt_core.read("book"), lectures).broken] == ["date clash"]


@pytest.mark.parametrize(
    "sheets",
    [{"Exams": "course,pinned\nA,2027-06-09 9:00"}, {"Settings": "setting,value\nexams follow lectures,yes"}],
    ids=["pinned", "following"],
)
def test_a_midterm_takes_the_place_of_its_own_lecture(sheets):
    book("class", ("2027-06-09", "2027-06-07"), **sheets)
    lectures = made().timetable
    assert date_of_exam() == "2027-06-09"
    assert tt_core.check(tt_core.read("book"), lectures).hard == 0


def test_a_midterm_without_the_lectures_timetable_is_not_vouched_for():
    assert "unknown-teaching" in [note.kind for note in tt_core.read(book("room", MIDTERM), exams=True).notes]


def test_an_early_midterm_is_that_of_the_term_under_way():
    courses = "id,course,term\nA,Algebra,spring\nB,Botany,autumn"
    write_book(Path("book"), Courses=courses, Terms=TERMS, Sittings="date,start,minutes\n2027-10-25,9:00,90")
    assert list(tt_core.read("book", exams=True).course) == ["B"]


def test_free_rooms_in_python_are_without_the_exams():
    book("class", MIDTERM, pin="Fri 1")
    lectures = made().timetable
    date = datetime.date.fromisoformat(date_of_exam())
    assert [free.rooms for free in DateAdvice(tt_core.read("book"), lectures).free(date)] == [(), ("R1",), ("R1",)]


def test_exams_that_cannot_be_read_do_not_stop_the_lectures():
    book("class", FINAL)
    date_of_exam()
    write_book(Path("book"), Sittings="date,start,minutes\nsoon,9:00,90")
    assert "cannot be read" in tt_core.read("book").notes[-1].text.en
