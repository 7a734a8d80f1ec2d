"""A timetable as the competition's <solution>."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Container
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tt_core.model import InputError, Meeting, Note, Placement, Problem, Time, Timetable

from .elements import File, bits


def solution_bytes(problem: Problem, timetable: Timetable, seconds: float = 0.0) -> bytes:
    week, rolls = problem.week, defaultdict(list)
    for student, courses in timetable.enrolments.items():
        for section in courses:
            rolls[section].append(student)
    root = Element("solution", name=problem.title, runtime=f"{seconds:.1f}", technique="Simulated annealing (Komawari)")
    for course in problem.courses:
        if (place := timetable.placements.get(Meeting(course.id, 1))) and (time := place.time):
            when = {
                "days": bits(time.days, week.n_days),
                "start": str(time.start),
                "weeks": bits(time.weeks, week.n_weeks),
            }
            element = SubElement(
                root, "class", {"id": course.id, **when, **({"room": place.rooms[0]} if place.rooms else {})}
            )
            for student in rolls[course.id]:
                SubElement(element, "student", id=student)
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def read_solution(path: str | os.PathLike[str], problem: Problem, *, earlier: bool = False) -> Timetable:
    """With `earlier`, what the problem no longer has is noted and left out."""
    file, notes = File(path, "solution"), list[Note]()
    students = {student.name for student in problem.students}
    placements: dict[Meeting, Placement] = {}
    enrolments: dict[str, list[str]] = defaultdict(list)
    seen: set[str] = set()

    def known(element: Element, name: str, among: Container[str], what: str) -> str | None:
        try:
            return file.known(element, name, among, what)
        except InputError as error:
            if not earlier:
                raise
            notes.extend(error.notes)
            return None

    for element in file.children(file.root, "class"):
        seen.add(file.new(element, seen))
        if (name := known(element, "id", problem.course, "class")) is None:
            continue
        if "days" in element.attrib:
            room = known(element, "room", problem.room, "room") if "room" in element.attrib else None
            time = _time(file, element, problem, name)
            placements[Meeting(name, 1)] = Placement(time.first_slot(problem.week), (room,) if room else (), time)
        for child in file.children(element, "student"):
            if (student := known(child, "id", students, "student")) is not None:
                if name in enrolments[student]:
                    file.new(child, [student])
                enrolments[student].append(name)
    return Timetable(
        placements, enrolments={name: tuple(sections) for name, sections in enrolments.items()}, notes=tuple(notes)
    )


def _time(file: File, element: Element, problem: Problem, course: str) -> Time:
    """The time of a solution's class. One that is no option gets an option's length, for the scorer to report."""
    week, options = problem.week, problem.course[course].times
    (days, weeks), start = file.dates(element, week), file.number(element, "start", 0, week.n_periods - 1)
    length = min(options[0].length if options else 1, week.n_periods - start)
    found = (option for option in options if (option.days, option.start, option.weeks) == (days, start, weeks))
    return next(found, Time(days=days, start=start, length=length, weeks=weeks))
