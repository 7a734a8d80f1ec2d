"""The timetable of the lectures, and the goals by which an exam prefers its lecture's day, period and room."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from tt_core.formats.log import brief
from tt_core.formats.output_folder import usual_places
from tt_core.model import (
    Constraint,
    Course,
    Domains,
    Listing,
    Problem,
    Room,
    RoomOption,
    RoomRule,
    Text,
    TimeRule,
    Timetable,
)
from tt_core.spelling.names import one_line

from ...tables.row import Row
from ..settings import Settings
from .papers import Paper
from .sittings import SessionTimes

# Reads a timetable from a file, with or without its students; None if it is not there.
ReadMade = Callable[[Path, Problem, bool], Timetable | None]


def lecture_timetable(
    workbook: Path, courses: Problem, settings: Settings, read: ReadMade, *, is_needed: bool
) -> Timetable:
    """The file that Settings names or, where the exams depend on it, the one that `tt solve` or an import wrote.

    It is empty if there is none.
    """
    beside = workbook.resolve().parent
    if named := settings.get("lecture timetable", one_line):
        if found := read(beside / named, courses, True):
            return found
        text = Text('There is no file "{name}" beside the workbook.', name=brief(named))
        settings.rows["lecture timetable"].error("value", text)
    elif is_needed:
        for path in (*usual_places(workbook, courses.name, "timetable"), beside / "timetable.csv"):
            if found := read(path, courses, True):
                return found
    return Timetable({})


def with_chosen_teachers(paper: Paper, lectures: Timetable) -> tuple[Listing, ...]:
    """Its listings, with the teachers whom the search chose for its lectures."""
    places = (lectures.placements.get(meeting) for course in paper.courses for meeting in course.meetings)
    chosen, (first, *others) = [name for place in places if place for name in place.teachers], paper.listings
    return (replace(first, teachers=tuple(dict.fromkeys([*first.teachers, *chosen]))), *others)


def lecture_goals(
    courses: Problem,
    lectures: Timetable,
    exams: Iterable[tuple[Paper, Course]],
    times: SessionTimes,
    rooms: Iterable[Room],
    setting: Row,
) -> Iterator[Constraint]:
    """The goals that an exam has its lecture's time and room.

    The time's goal is weighted by the exam's students, since it has to outweigh the other goals that count students.
    """
    seats, every, n_unknown = {room.name: room.seats for room in rooms}, frozenset(times.sittings), 0
    for paper, exam in exams:
        slots, held_in = _of_lectures(courses, lectures, paper)
        n_unknown += not slots and any(course.lengths for course in paper.courses)
        if (own := times.touching(slots)) and own != every:
            strength = max(1, exam.students)
            yield TimeRule(
                goal="lecture_time", courses=(exam.id,), slots=every - own, strength=strength, origin=exam.origin
            )
        sizes = {option: [seats[name] for name in option] for option in held_in if option in exam.rooms}
        if large := [option for option, own_seats in sizes.items() if _holds(own_seats, exam.students)]:
            yield RoomRule(goal="lecture_room", courses=(exam.id,), options=tuple(large), origin=exam.origin)
    if n_unknown:
        text = Text.plural(
            "The time of {n} course's lectures is not known, so its exam cannot follow them. Make and save the "
            'courses\' timetable first, or name its file under "lecture timetable".',
            "The times of {n} courses' lectures are not known, so their exams cannot follow them. Make and save "
            'the courses\' timetable first, or name its file under "lecture timetable".',
            n_unknown,
        )
        setting.warn("value", text, kind="no-lectures")


def _holds(seats: list[int | None], n_students: int) -> bool:
    return None in seats or sum(filter(None, seats)) >= n_students


def _of_lectures(courses: Problem, lectures: Timetable, paper: Paper) -> tuple[set[int], list[RoomOption]]:
    """The slots and rooms of a paper's lectures: from the timetable, or else as far as the workbook
    leaves no choice."""
    slots, rooms = set[int](), list[RoomOption]()
    for meeting in (meeting for course in paper.courses for meeting in course.meetings):
        place = lectures.placements.get(meeting)
        times = (courses.time_of(meeting, place),) if place else courses.once(Domains).of(meeting).times
        options = (place.rooms,) if place else courses.once(Domains).of(meeting).rooms
        slots.update(times[0].slots(courses.week) if len(times) == 1 else ())
        rooms += options if len(options) == 1 else ()
    return slots, list(filter(None, rooms))
