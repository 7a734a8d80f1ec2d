"""Refuse changes, closures, courses on dates and choices that name what their problem does not have."""

from __future__ import annotations

from datetime import date

from .field_checks import Checker
from .messages import Text
from .problem import Problem, Timetable


def check_dated(checker: Checker, problem: Problem) -> None:
    if not problem.has_dated_rows:
        return
    teachers, classes = {teacher.name for teacher in problem.teachers}, {group.name for group in problem.classes}
    known = {"teacher": (teachers, "teachers"), "class": (classes, "classes"), "room": (set(problem.room), "rooms")}
    for index, change in enumerate((*problem.changes, *problem.made_exams)):
        checker.owner, checker.origin = f"Problem.changes[{index}]", change.origin
        _check_dates(checker, change.dates)
        checker.names("courses", change.courses, problem.course, "courses")
        checker.names("rooms", change.rooms or (), *known["room"])
        checker.names("teachers", change.teachers, *known["teacher"])
    for index, closure in enumerate(problem.closures):
        checker.owner, checker.origin = f"Problem.closures[{index}]", closure.origin
        _check_dates(checker, closure.dates)
        checker.names("subject", (closure.subject.name,), *known[closure.subject.kind])
    for index, intensive in enumerate(problem.intensives):
        checker.owner, checker.origin = f"Problem.intensives[{index}]", intensive.origin
        _check_dates(checker, intensive.dates)
        checker.names("course", (intensive.course,), problem.course, "courses")
        for time in {time for times in intensive.sessions for time in times}:
            _check_hours(checker, problem, time.start, time.length)


def check_placed(checker: Checker, problem: Problem, timetable: Timetable) -> None:
    for choice in timetable.on_dates:
        checker.owner = f"on_dates[{choice.course!r}, {choice.date}]"
        checker.names("course", (choice.course,), problem.course, "courses")
        checker.names("rooms", choice.rooms, problem.room, "rooms")
        _check_hours(checker, problem, choice.start, choice.length)


def _check_dates(checker: Checker, dates: tuple[date, ...]) -> None:
    if not dates or list(dates) != sorted(set(dates)):
        checker.wrong("dates", Text("must be one date or more, in order"))


def _check_hours(checker: Checker, problem: Problem, start: int, length: int) -> None:
    if checker.whole("start", start, 0, problem.week.n_periods - 1):
        checker.whole("length", length, 1, problem.week.n_periods - start)
