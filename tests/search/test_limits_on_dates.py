"""`max per day` and `max in a row` hold on single dates too."""

from collections import Counter

import pytest
from support.sessions import write_book

import tt_core
from tt_core.advice.dates import DateAdvice
from tt_core.model import occurrences

TERMS = "term,first day,last day\nspring,2027-04-12,2027-07-30"
HEADER = "id,course,term,teachers,classes,pinned,dates,sessions,pattern"
WEEKLY = "A,Algebra,spring,Vale,1A,Mon 1,,,\nB,Botany,spring,Reed,1B,Mon 2,,,"
both_kinds = pytest.mark.parametrize("pattern", ["", "Fri 9:00-10:30"], ids=["periods", "clock"])
each_limit = pytest.mark.parametrize(
    "limit",
    [
        {"Teachers": "teacher,max per day\nVale,1 meeting\nReed,"},
        {"Classes": "class,max per day\n1A,1 period\n1B,"},
    ],
    ids=["teacher", "class"],
)


def solved(folder, pattern, courses=WEEKLY, **sheets):
    rows = f"{HEADER}\n{courses}\nX,Other,spring,,none,,,,{pattern}"
    return tt_core.solve(tt_core.read(write_book(folder / "book", Courses=rows, Terms=TERMS, **sheets)), first=True)


def dates_of(result, course):
    found = occurrences(result.problem, result.timetable)
    return sorted(f"{one.date:%m-%d}" for one in found if one.meeting.course == course and not one.is_weekly)


@both_kinds
@each_limit
def test_make_ups_keep_off_a_full_day_and_each_others(tmp_path, pattern, limit):
    changes = "change,course,date" + "\nadd,A,2027-05-10 ~ 2027-05-12" * 2
    result = solved(tmp_path, pattern, Changes=changes, **limit)
    assert result.status == "complete" and dates_of(result, "A") == ["05-11", "05-12"]


@both_kinds
@each_limit
@pytest.mark.parametrize(("time", "kind"), [("3", "date limit"), ("", "date unsettled")])
def test_a_make_up_on_a_full_day_is_a_fault(tmp_path, pattern, limit, time, kind):
    result = solved(tmp_path, pattern, Changes=f"change,course,date,time\nadd,A,2027-05-10,{time}", **limit)
    [fault] = result.score.broken
    said = result.reasons[0].text if kind == "date unsettled" else tt_core.describe(result.problem, fault)
    assert fault.kind == kind and ("max per day" in said.en or "too many in a day" in said.en)


@each_limit
def test_a_cancelled_meeting_leaves_room_for_a_make_up(tmp_path, limit):
    changes = "change,course,date,time\ncancel,A,2027-05-10,1\nadd,A,2027-05-10,3"
    assert solved(tmp_path, "", Changes=changes, **limit).status == "complete"


def test_the_groups_of_a_class_have_a_day_each(tmp_path):
    classes = "class,part of,max per day\nY1,,1\n1A,Y1,\n1B,Y1,"
    for course, status in (("A", "incomplete"), ("B", "complete")):
        changes = f"change,course,date,time\nadd,A,2027-05-11,1\nadd,{course},2027-05-11,3"
        assert solved(tmp_path, "", Classes=classes, Changes=changes).status == status


def test_sessions_keep_to_the_limits(tmp_path):
    course = "I,Intensive,spring,Vale,1A,,2027-08-05 ~ 2027-08-07,6,"  # the last is a Saturday, which is avoided
    result = solved(tmp_path, "", course, Teachers="teacher,max per day\nVale,2")
    assert result.status == "complete" and set(Counter(dates_of(result, "I")).values()) == {2}


@pytest.mark.parametrize("column", ["max per day", "max in a row"])
def test_cover_counts_towards_a_teachers_day(tmp_path, column):
    teachers = f"teacher,{column}\nVale,1\nReed,\nMoss,"
    result = solved(tmp_path, "", Teachers=teachers)
    botany = next(one for one in occurrences(result.problem, result.timetable) if one.meeting.course == "B")
    assert DateAdvice(result.problem, result.timetable).who_could_cover(botany) == ["Moss"]
    result = solved(tmp_path, "", Teachers=teachers, Changes="change,course,date,teachers\nteacher,B,2027-05-10,Vale")
    assert [fault.kind for fault in result.score.broken] == ["date limit"]
