"""What validation asks of students and of the offerings that they request."""

from __future__ import annotations

from .clock import MAX_SECTIONS
from .field_checks import Checker
from .messages import Text
from .problem import Problem
from .students import Offering


def check_students(checker: Checker, problem: Problem) -> None:
    checker.unique("offerings", (offering.id for offering in problem.offerings))
    checker.unique("students", (student.name for student in problem.students))
    if problem.students:
        checker.whole(
            "the number of meetings, with students,",
            sum(len(course.lengths) or 1 for course in problem.courses),
            0,
            MAX_SECTIONS,
        )
    sections: list[str] = []
    for offering in problem.offerings:
        sections += _check_offering(checker, problem, offering)
    checker.owner, checker.origin = "Problem", None
    checker.unique("offerings", sections)
    offered = {offering.id: offering for offering in problem.offerings}
    for student in problem.students:
        checker.owner, checker.origin = f"Student({student.name!r})", student.origin
        if checker.names("requests", student.requests, offered, "offerings") and student.named:
            parts = tuple(part for name in student.requests for own in offered[name].configurations for part in own)
            checker.names("named", student.named, {section for part in parts for section in part}, "offerings")


def _check_offering(checker: Checker, problem: Problem, offering: Offering) -> list[str]:
    """Returns the offering's courses, but for those of a configuration that has a mistake."""
    sections: list[str] = []
    checker.owner, checker.origin = f"Offering({offering.id!r})", offering.origin
    if checker.whole("len(configurations)", len(offering.configurations), 1):
        for parts in offering.configurations:
            named = [checker.names("configurations[…][…]", part, problem.course, "courses") for part in parts]
            if not parts or not all(parts):
                checker.wrong("configurations", Text("has an empty configuration or part"))
            elif all(named):
                sections += (section for part in parts for section in part)
                _check_parents(checker, problem, parts)
    for section, courses in offering.further.items():
        if checker.names("further[…]", (section, *courses), problem.course, "courses"):
            sections += courses
    return sections


def _check_parents(checker: Checker, problem: Problem, parts: tuple[tuple[str, ...], ...]) -> None:
    """The parts must have an order in which every parent comes before its child."""
    earlier: set[str | None] = {None}
    waiting = list(parts)
    while ready := [part for part in waiting if all(problem.course[section].parent in earlier for section in part)]:
        earlier.update(section for part in ready for section in part)
        waiting = [part for part in waiting if part not in ready]
    if waiting:
        checker.wrong(
            "configurations",
            Text(
                "has {waiting!r}, in a part whose parents are not all in earlier parts of its configuration",
                waiting=waiting[0][0],
            ),
        )
