"""What a complete timetable does not vouch for, because the input does not say it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..model import NO_ROOM, Course, Note, Problem, Severity, Text
from ..model.halls import classes_of, own_teachers
from .phrases import course_name, listed

_MOST_NAMED = 3
_NONE_GIVEN = {
    "teachers": Text("no teachers were given, so teachers are not kept from clashes"),
    "classes": Text("no classes were given, so students are not kept from clashes"),
    "rooms": Text("no rooms were given, so rooms are not kept from clashes"),
}


def not_covered(problem: Problem) -> list[Note]:
    """The gaps in a workbook, worst first, each at its first cell. Other formats leave things out on purpose."""
    courses = [course for course in problem.courses if course.lengths]
    if problem.format != "workbook" or not courses:
        return []
    return [*_unheeded(problem), *_unnamed(problem, courses), *_unsized(problem, courses), *_unwalked(problem)]


def _unheeded(problem: Problem) -> Iterator[Note]:
    # A lack of classes has a line of its own.
    notes = [note for note in problem.notes if note.severity is Severity.CLASH and note.kind != "no-classes"]
    if notes:
        cells = listed(list(dict.fromkeys(note.origin.cell or note.origin.file for note in notes if note.origin)))
        text = Text(
            "the input may not have been read as it was meant, which can hide a clash (see the warnings on {cells})",
            cells=cells,
        )
        yield Note(text, notes[0].origin, kind="warnings", severity=Severity.CLASH)


def _unnamed(problem: Problem, courses: Sequence[Course]) -> Iterator[Note]:
    asked = {request for student in problem.students for request in student.requests}
    enrolled = {section for offering in problem.offerings if offering.id in asked for section in offering.sections}
    enrolled.update(*(cohort.exams for cohort in problem.cohorts))
    unattended = [course for course in courses if not (course.classes or course.id in enrolled or classes_of(course))]
    untaught = [course for course in courses if not (course.teachers or course.teacher_choices or own_teachers(course))]
    if problem.invigilation:  # who is in the room does not depend on who taught
        untaught = []
    unhoused = [course for course in courses if course.rooms == NO_ROOM]
    # Where rooms are listed, a course gets one unless it says that it needs none.
    if len(unhoused) < len(courses) and any(room.seats is not None for room in problem.rooms):
        unhoused = []
    no_class = Text("no class or enrolments") if enrolled else Text("no class")
    for column, without, lacking in (
        ("teachers", untaught, Text("no teacher")),
        ("classes", unattended, no_class),
        ("rooms", unhoused, Text("no room")),
    ):
        if without:
            text = _NONE_GIVEN[column] if len(without) == len(courses) else _some(problem, without, lacking)
            yield _note(text, without[0], column, Severity.CLASH)


def _unsized(problem: Problem, courses: Sequence[Course]) -> Iterator[Note]:
    housed = [course for course in courses if course.rooms != ((),)]
    if not housed:
        return
    seatless = [room for room in problem.rooms if room.seats is None]
    unsized = [course for course in housed if not course.students]
    if len(seatless) == len(problem.rooms):
        text = Text("no seats were given, so a room may be too small")
        yield Note(text, seatless[0].origin if seatless else None, kind="seats")
        return
    if len(unsized) == len(housed):
        text = Text("no numbers of students were given, so a room may be too small")
        yield _note(text, unsized[0], "students", Severity.ASSUMED)
        return
    if unsized:
        text = _some(problem, unsized, Text("no number of students"))
        yield _note(text, unsized[0], "students", Severity.ASSUMED)
    if seatless:
        names = _first([room.name for room in seatless[: _MOST_NAMED + 1]])
        text = Text.plural(
            "{n} room with no number of seats ({names})",
            "{n} rooms with no number of seats ({names})",
            len(seatless),
            names=names,
        )
        yield Note(text, seatless[0].origin, kind="seats")


def _unwalked(problem: Problem) -> Iterator[Note]:
    if housed := problem.rooms_without_time_to_walk():
        text = Text('no "building travel" was given, so a meeting may start just as one in another building ends')
        yield Note(text, housed[0].origin, kind="building travel")


def _some(problem: Problem, courses: Sequence[Course], lacking: Text) -> Text:
    names = _first([course_name(problem, course.id) for course in courses[: _MOST_NAMED + 1]])
    return Text.plural(
        "{n} course with {lacking} ({names})",
        "{n} courses with {lacking} ({names})",
        len(courses),
        lacking=lacking,
        names=names,
    )


def _first(names: Sequence[str]) -> Text:
    shown = Text.joined(names[:_MOST_NAMED])
    return Text("{first_names}, ...", first_names=shown) if len(names) > _MOST_NAMED else shown


def _note(text: Text, course: Course, column: str, severity: Severity) -> Note:
    return Note(text, course.origin and course.origin.at(column), kind=column, severity=severity)
