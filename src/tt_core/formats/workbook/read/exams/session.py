"""The problem of an exam session, from a workbook's courses and its Sittings and Exams sheets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from tt_core.formats.log import CellError
from tt_core.formats.sheets.files import origin_of
from tt_core.model import Constraint, Course, DateChange, Problem, Resource, Text, TimeRule
from tt_core.model.exams import MAX_EXAMS, exam_goals
from tt_core.model.goals import EXAM_WEIGHTS
from tt_core.model.halls import own_teachers
from tt_core.model.invigilation import Invigilation, Invigilator
from tt_core.model.problem import MAX_WEIGHT
from tt_core.spelling.times import Times

from ...schema import cells
from ...tables.row import Row
from ...tables.sheet_finder import WorkbookSheets
from ..resources.people import Classes, Teachers
from ..resources.rooms import Rooms
from ..settings import Settings
from .candidates import Sitters
from .closed import Closed
from .hours import ClosedHours
from .lectures import ReadMade, lecture_goals, lecture_timetable, with_chosen_teachers
from .papers import Paper, read_papers, read_ties, taught_rows
from .rooms import ExamRooms
from .sittings import SessionTimes, read_minutes, read_sittings
from .teaching import Teaching
from .terms import already_begun, examined, holidays

STUDENTS_EACH = 50  # for one invigilator, by default
MOST_INVIGILATORS = 1000  # of one exam


class CourseSheets(NamedTuple):
    """What the reader has made of the rest of the workbook."""

    problem: Problem
    courses: list[tuple[Course, Row]]
    teachers: Teachers
    classes: Classes
    rooms: Rooms
    times: Times
    settings: Settings
    weights: Mapping[str, float]  # those of the Goals sheet
    read_made: ReadMade

    def resource_rows(self) -> dict[Resource, list[Row]]:
        return (
            {Resource("teacher", name): rows for name, rows in self.teachers.rows.every.items()}
            | {Resource("class", name): rows for name, rows in self.classes.rows.every.items()}
            | {Resource("room", name): rows for name, rows in self.rooms.rows.every.items()}
        )


class Session:
    """Making one, and asking for its problem, may raise InputError."""

    def __init__(self, sheets: WorkbookSheets, read: CourseSheets) -> None:
        self._read, self._log = read, sheets.log
        if not (rows := sheets.rows("Sittings")):
            self._log.check()
            text = Text('There are no sittings yet. On a sheet "Sittings", give each its date, start and minutes.')
            source = sheets.sources.get("Sittings")
            self._log.error(source.origin if source else origin_of(sheets.path), text)
        week, self._sitting_rows = read_sittings(rows, holidays(read.problem), self._log)
        self._times = SessionTimes(week, read.problem.week)
        is_examined = already_begun(read.problem, rows[0], week, examined(read.problem, rows, week))
        taught = taught_rows(read.courses, has_enrolments=bool(read.problem.students))
        self._papers = read_papers(sheets.rows("Exams"), taught, is_examined)
        if len(self._papers) > MAX_EXAMS:
            text = Text("The limit is {most:,} exams.", most=MAX_EXAMS)
            self._log.error(self._papers[-1].row.origin, text)
        self._ties = list(read_ties(self._papers, taught, is_examined))
        self._log.check()
        follows = bool(read.settings.get("exams follow lectures", cells.yes_or_no))
        self._teaching = Teaching(read.problem, self._times, self._papers, is_examined, follows=follows)
        is_needed = bool(follows or self._teaching.courses or read.problem.intensives)
        is_needed = is_needed or any(course.teacher_choices for course in read.problem.courses)
        self._lectures = lecture_timetable(
            sheets.path, read.problem, read.settings, read.read_made, is_needed=is_needed
        )
        self._teaching.warn_of_unknown(self._lectures, rows[0].at("date"), self._log)
        self._sitters = Sitters(read.problem, self._papers, self._lectures)
        self._rooms = ExamRooms(read.rooms, shared=bool(read.settings.get("exams share rooms", cells.yes_or_no)))
        self._exams = [self._exam(paper) for paper in self._papers]
        hours = ClosedHours(read.times, self._times, read.resource_rows(), sheets.rows("Changes"))
        self._closed = Closed(
            read.problem, self._times, self._papers, self._teaching.closing(self._lectures), hours, self._log
        )

    def _exam(self, paper: Paper) -> Course:
        n_students = self._sitters.n_students(paper)
        rooms, most_rooms = self._rooms.of(paper, n_students)
        listings = with_chosen_teachers(paper, self._lectures)
        return Course(
            id=paper.id,
            name=" / ".join(dict.fromkeys(listing.name for listing in listings)),
            rooms=rooms,
            most_rooms=most_rooms,
            students=n_students,
            minutes=paper.row.get("minutes", read_minutes) or 0,
            listed_as=listings,
            has_code=all(listing.has_code for listing in listings),
            origin=paper.row.origin,
        )

    def _own_rules(self) -> Iterator[Constraint]:
        """The rules that the Exams sheet's cells state."""
        every = frozenset(self._times.sittings)
        by_row: dict[Row, list[str]] = defaultdict(list)
        for paper in self._papers:
            by_row[paper.row].append(paper.id)
        for row, ids in by_row.items():
            if pinned := row.get("pinned", self._times.pinned):
                yield TimeRule(courses=tuple(ids), slots=every - pinned, label="pinned", origin=row.at("pinned"))
            if closed := row.get("not at", self._times.named):
                yield TimeRule(courses=tuple(ids), slots=closed, label="not at", origin=row.at("not at"))

    def _avoided_sittings(self) -> Iterator[Constraint]:
        for slot, row in self._sitting_rows.items():
            if strength := row.get("avoid", _strength):
                slots = frozenset([slot])
                yield TimeRule(
                    goal="avoided_sittings", slots=slots, strength=strength, label="avoid", origin=row.at("avoid")
                )

    def _invigilation(self) -> Invigilation | None:
        """None if the workbook has no teachers, or wants no invigilators."""
        teachers, settings = self._read.teachers, self._read.settings
        students_each = settings.get("students per invigilator", lambda text: cells.count(text) or 0)
        counts = ((paper.id, paper.row.get("invigilators", _invigilators)) for paper in self._papers)
        stated = {exam: count for exam, count in counts if count is not None}
        staff = tuple(self._invigilator(name) for name in teachers.all)
        if not staff or students_each == 0:
            return None
        return Invigilation(staff=staff, students_each=students_each or STUDENTS_EACH, stated=stated)

    def _invigilator(self, name: str) -> Invigilator:
        teachers, who = self._read.teachers, Resource("teacher", name)
        row = teachers.rows.stating(name, "max duties") if name in teachers.rows else None
        return Invigilator(
            name=name,
            closed=self._closed.slots(who),
            closed_by=self._closed.origins(who),
            avoided=self._closed.avoided(who),
            max_duties=row.get("max duties", cells.count) if row else None,
            origin=teachers.all[name].origin,
        )

    def _own_teacher_goals(self, invigilation: Invigilation | None) -> Iterator[Constraint]:
        """An exam prefers the sittings to which one of its own teachers can come."""
        closed = {person.name: person.closed for person in invigilation.staff} if invigilation else {}
        for exam in self._exams:
            away = [closed[name] for name in own_teachers(exam) if name in closed]
            if away and 0 < len(slots := frozenset.intersection(*away)) < len(self._times.sittings):
                yield TimeRule(goal="own_teacher", courses=(exam.id,), slots=slots, origin=exam.origin)

    def problem(self) -> Problem:
        courses, week, invigilation = self._read.problem, self._times.week, self._invigilation()
        weights = {name: self._read.weights[name] for name in EXAM_WEIGHTS}
        constraints = [
            *self._own_rules(),
            *self._closed.rules(),
            *self._teaching.of_students(self._lectures, self._sitters.cohorts),
            *self._teaching.before_last_session(self._lectures),
            *self._ties,
            *self._sitters.rules(),
            *exam_goals(week, self._exams),
            *self._avoided_sittings(),
            *self._own_teacher_goals(invigilation),
        ]
        rooms = self._rooms.all()
        if self._read.settings.get("exams follow lectures", cells.yes_or_no):
            setting = self._read.settings.rows["exams follow lectures"]
            exams = zip(self._papers, self._exams, strict=True)
            constraints += lecture_goals(courses, self._lectures, exams, self._times, rooms, setting)
        self._log.check()
        return Problem(
            week=week,
            courses=tuple(self._exams),
            teachers=courses.teachers,
            classes=courses.classes,
            rooms=rooms,
            cohorts=tuple(self._sitters.cohorts),
            invigilation=invigilation,
            constraints=tuple(_within_limit(rule, weights) for rule in constraints),
            weights=weights,
            time_zone=courses.time_zone,
            calendar_id=courses.calendar_id,
            title=courses.title,
            name=courses.name,
            language=courses.language,
            sources=courses.sources,
        )

    def bookings(self, paths: list[Path]) -> tuple[DateChange, ...]:
        """The exams of the first of these lists that is there, as the lectures see them."""
        session = self.problem()
        made = next(filter(None, (self._read.read_made(path, session, False) for path in paths)), None)
        return tuple(self._teaching.bookings(session, made)) if made else ()


def _within_limit(rule: Constraint, weights: Mapping[str, float]) -> Constraint:
    weight = weights.get(rule.goal or "", 0)
    return replace(rule, strength=MAX_WEIGHT // weight) if weight * rule.strength > MAX_WEIGHT else rule


def _strength(text: str) -> float:
    """`yes`, or how strongly."""
    try:
        return cells.weight(text)
    except CellError:
        return cells.yes_or_no(text, ("○", "△"))


def _invigilators(text: str) -> int:
    return cells.whole(text, 0, MOST_INVIGILATORS)
