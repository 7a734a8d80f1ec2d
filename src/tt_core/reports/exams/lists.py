"""The rows of exams.csv and seats.csv, which between them are the whole timetable."""

from __future__ import annotations

from collections.abc import Iterator

from ...model import Problem, Timetable
from ...model.halls import in_order
from ...spelling.names import name_list, room_set
from ..listing import csv_of
from .schedule import Schedule

EXAM_COLUMNS = ("id", "course", "date", "start", "end", "room", "students", "invigilators")
SEAT_COLUMNS = ("student", "id", "room")


def list_files(problem: Problem, timetable: Timetable) -> tuple[bytes, bytes]:
    schedule = Schedule(problem, timetable)
    seats = csv_of(SEAT_COLUMNS, seat_rows(schedule)) if schedule.of_student else b""
    return csv_of(EXAM_COLUMNS, exam_rows(schedule)), seats


def exam_rows(schedule: Schedule) -> Iterator[tuple[str | int, ...]]:
    """A row for each exam and room, by date. An unplaced exam has one with no time, at the end."""
    for exam, _, start, end, rooms in schedule.held.values():
        when = (start.date().isoformat(), f"{start:%H:%M}", f"{end:%H:%M}")
        for seats, post in rooms:
            room = room_set([seats.room]) if seats.room else ""
            yield exam.id, exam.name, *when, room, seats.n_students, name_list(post.invigilators)
    for exam in schedule.unplaced:
        yield exam.id, exam.name, "", "", "", "", exam.students, ""


def seat_rows(schedule: Schedule) -> Iterator[tuple[str, str, str]]:
    for name in sorted(schedule.of_student, key=in_order):
        for exam, room in schedule.of_student[name]:
            yield name, exam, room
