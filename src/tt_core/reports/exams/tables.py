"""The hand-outs of a session as titled tables of plain text, which the pages and the workbook both draw."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

from ...model import Course, Language, Result, Text
from ...model.halls import Post, classes_of, in_order, own_teachers
from ...spelling.notation import dated_day
from ..axis import place_text
from .schedule import Held, Schedule, hours_text

WORDS = {
    "date": Text("Date"),
    "time": Text.in_context("time of an exam", "Time"),
    "id": Text("Code"),
    "exam": Text("Exam"),
    "classes": Text("Classes"),
    "teachers": Text("Teachers"),
    "room": Text("Room"),
    "students": Text("Students"),
    "with": Text("With"),
    "before": Text("Before"),
    "after": Text("After"),
    "unplaced": Text("Not yet placed"),
    "changes": Text("Changes"),
    "invigilator": Text("Invigilator"),
}
BY_DATE = Text("Exam timetable")
BY_CLASS = Text("Exams by class")
BY_STUDENT = Text("Each student's exams")
DUTIES = Text("Invigilation duties")
DOOR_LISTS = Text("Door lists")

Line = tuple[str, ...]


class Table(NamedTuple):
    title: str
    header: Line
    lines: Sequence[Line]


class Tables:
    def __init__(self, schedule: Schedule, language: Language) -> None:
        self.schedule, self.language = schedule, language
        self.words = {key: text(language) for key, text in WORDS.items()}
        self.date = cache(lambda date: dated_day(date, language))

    def _header(self, *keys: str) -> Line:
        return tuple(self.words[key] for key in keys)

    def _rooms(self, held: Held) -> str:
        """An exam's rooms, and for a split exam how many students sit in each."""
        if len(held.rooms) == 1:
            return held.rooms[0][0].room
        return ", ".join(f"{seats.room} ({seats.n_students})" for seats, _ in held.rooms)

    def _exam(self, held: Held) -> Line:
        return hours_text(held.start, held.end), _code(held.exam), held.exam.name

    def by_date(self) -> Iterator[Table]:
        header = self._header("time", "id", "exam", "classes", "teachers", "room", "students")
        for date, own in groupby(self.schedule.held.values(), lambda held: held.start.date()):
            lines = [
                (
                    *self._exam(held),
                    ", ".join(classes_of(held.exam)),
                    ", ".join(own_teachers(held.exam)),
                    self._rooms(held),
                    str(held.exam.students or ""),
                )
                for held in own
            ]
            yield Table(self.date(date), header, lines)
        if unplaced := self.schedule.unplaced:
            lines = [("—", _code(exam), exam.name, "", "", "", "") for exam in unplaced]
            yield Table(self.words["unplaced"], header, lines)

    def changes(self, result: Result) -> Iterator[Table]:
        problem = self.schedule.problem
        lines = [
            (
                change.meeting.course,
                problem.course[change.meeting.course].name,
                *(place_text(problem, at)(self.language) if at else "—" for at in (change.before, change.after)),
            )
            for change in result.changes or ()
        ]
        if lines:
            yield Table(self.words["changes"], self._header("id", "exam", "before", "after"), lines)

    def by_class(self) -> Iterator[Table]:
        header = self._header("date", "time", "id", "exam", "room")
        for name, own in self.schedule.of_class.items():
            lines = [(self.date(held.start.date()), *self._exam(held), self._rooms(held)) for held in own]
            yield Table(name, header, lines)

    def by_room(self) -> Iterator[Table]:
        header = self._header("date", "time", "room", "exam", "students", "invigilator")
        for room, own in groupby(sorted(self.schedule.posts, key=lambda post: post.room), lambda post: post.room):
            yield Table(room, header, [self._duty("", post) for post in own])

    def by_student(self) -> Iterator[Table]:
        schedule, header = self.schedule, self._header("date", "time", "id", "exam", "room")

        @cache
        def line(exam: str, room: str) -> Line:
            if held := schedule.held.get(exam):
                return self.date(held.start.date()), *self._exam(held), room
            return self.words["unplaced"], "", exam, schedule.problem.course[exam].name, ""

        for name in sorted(schedule.of_student, key=in_order):
            yield Table(name, header, [line(*seat) for seat in schedule.of_student[name]])

    def duties(self) -> Iterator[Table]:
        header = self._header("date", "time", "room", "exam", "students", "with")
        for name, own in self.schedule.duties.items():
            yield Table(name, header, [self._duty(name, post) for post in own])

    def _duty(self, name: str, post: Post) -> Line:
        start, end = self.schedule.hours(post)
        return (
            self.date(start.date()),
            hours_text(start, end),
            post.room,
            ", ".join(self.title_of(seats.exam.id) for seats in post.seats),
            str(sum(seats.n_students for seats in post.seats) or ""),
            ", ".join(other for other in post.invigilators if other != name),
        )

    def title_of(self, exam: str) -> str:
        own = self.schedule.problem.course[exam]
        return f"{_code(own)} {own.name}".lstrip()


def _code(exam: Course) -> str:
    """An exam's code, if it says more than the name."""
    return exam.id if exam.has_code and exam.id != exam.name else ""


def without_empty_columns(tables: Iterable[Table]) -> list[Table]:
    """Tables of one header lose the columns in which none of them has anything."""
    every = list(tables)
    lines = {line for table in every for line in table.lines}
    used = [index for index, column in enumerate(zip(*lines, strict=True)) if any(column)]
    if not every or len(used) == len(every[0].header):
        return every
    narrowed = cache(lambda line: tuple(line[index] for index in used))
    return [Table(table.title, narrowed(table.header), list(map(narrowed, table.lines))) for table in every]
