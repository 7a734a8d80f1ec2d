"""What validation asks of sittings, exams and those who sit them."""

from __future__ import annotations

from .clock import MINUTES_A_DAY
from .constraints import ExamGoal
from .exams import MAX_EXAMS, MAX_LOAD, MAX_SPLIT, overlapping_sittings
from .field_checks import Checker
from .messages import Text
from .problem import Problem


def check_session(checker: Checker, problem: Problem) -> None:
    checker.owner, checker.origin = "Problem", None
    checker.whole("len(week.sittings)", len(problem.week.sittings), *[problem.week.n_slots] * 2)
    checker.whole("len(courses)", len(problem.courses), 0, MAX_EXAMS)
    sittings = list(filter(None, problem.week.sittings))
    checker.whole("the number of sittings", len(sittings), 1)
    in_range = [checker.whole("week.sittings[…].minutes", sitting.minutes, 1, MINUTES_A_DAY) for sitting in sittings]
    if all(in_range) and problem.format != "itc2007exam":  # ITC-2007 looks only at the periods' order
        for _, late in overlapping_sittings(sittings):
            when = f"{late.begins:%Y-%m-%d %H:%M}"
            text = Text("has {when}, which starts before the sitting before it has ended", when=when)
            checker.wrong("week.sittings", text)
    for exam in problem.courses:
        checker.owner, checker.origin = f"Course({exam.id!r})", exam.origin
        checker.whole("sum(lengths)", sum(exam.lengths), 1, 1)
        checker.whole("minutes", exam.minutes, 0, MINUTES_A_DAY)
        checker.whole("most_rooms", exam.most_rooms, 1, MAX_SPLIT)
    for cohort in problem.cohorts:
        checker.owner, checker.origin = f"Cohort({cohort.name!r})", cohort.origin
        checker.whole("size", cohort.size, 1)
        checker.whole("len(exams)", len(cohort.exams), 0, MAX_LOAD)
        checker.names("exams", cohort.exams, problem.course, "courses")
    if invigilation := problem.invigilation:
        checker.owner, checker.origin = "Invigilation", None
        checker.whole("students_each", invigilation.students_each, 1)
        names = tuple(person.name for person in invigilation.staff)
        checker.unique("staff", names)
        checker.names("staff", names, {teacher.name for teacher in problem.teachers}, "teachers")


def check_no_exams(checker: Checker, problem: Problem) -> None:
    checker.owner, checker.origin = "Problem", None
    used = {
        "cohorts": bool(problem.cohorts),
        "invigilation": problem.invigilation is not None,
        "constraints": any(isinstance(rule, ExamGoal) for rule in problem.constraints),
        "rooms[…].shared": any(room.shared for room in problem.rooms),
        "courses[…].most_rooms": any(course.most_rooms != 1 for course in problem.courses),
    }
    for field in filter(used.__getitem__, used):
        checker.wrong(field, Text("needs a week with sittings"))
