"""A workbook's sheets, put together as a Problem.

A new sheet is read in `_Reading.__init__`, after what it names. Its rules go in `rules`, and its warnings in `lint`.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tt_core.formats.log import Log
from tt_core.formats.output_folder import usual_places
from tt_core.formats.sheets.files import open_sources, origin_of
from tt_core.formats.sheets.grid import Source
from tt_core.model import Closure, Constraint, Course, InputError, Note, Problem, Term, Text
from tt_core.model.goals import DEFAULT_WEIGHTS
from tt_core.model.notes import Column
from tt_core.spelling.times import Times
from tt_core.system.collector import collector_paused

from ..lint.campuses import warn_of_untravelled
from ..lint.course_rows import join_merged, warn_of_course_rows
from ..lint.lookalikes import warn_of_flat_classes, warn_of_listed_joins, warn_of_lookalikes
from ..lint.no_effect import warn_of_no_effect
from ..lint.unread_sheets import warn_of_passed_over
from ..schema.sheets import BUILDING, SHEETS, is_header
from ..tables.sheet_finder import WorkbookSheets
from ..tables.stray_rows import LEFT_OUT
from .courses.enrolments import Enrolments
from .courses.pinned_rooms import pinned_rooms
from .courses.sections import section_rules
from .courses.sheet import read_courses
from .dated.changes import ChangeReader, warn_of_undated
from .dated.closures import read_closures
from .dated.intensives import read_intensives
from .resources.availability import Availability
from .resources.people import Classes, Teachers
from .resources.rooms import Rooms
from .resources.row_terms import RowTerms
from .resources.rules import ResourceRules
from .resources.staffing import Qualifications
from .rules import read_rules
from .settings import read_weights
from .terms.day_rules import term_day_rules
from .terms.sheet import Terms
from .times.day_patterns import DayColumn
from .times.patterns import read_patterns
from .times.periods import read_week, warn_of_noon
from .times.time_columns import TIME_COLUMNS, TimeColumns
from .times.week_kinds import course_rows, week_kind
from .travel import read_travel
from .upgrade import upgrade

if TYPE_CHECKING:
    from .exams.lectures import ReadMade
    from .exams.session import Session


def read_workbook(
    path: Path, encoding: str | None = None, *, exams: bool = False, read_made: ReadMade | None = None
) -> Problem:
    """`encoding` is that of CSV files that are not Unicode, which is otherwise guessed.

    With `exams`, the problem is the workbook's exam session. `read_made` gets at the timetables that have been made.
    """
    log = Log()
    return read_sources(path, open_sources(path, log, is_header, encoding), log, exams=exams, read_made=read_made)


def read_sources(
    path: Path,
    opened: AbstractContextManager[list[Source]],
    log: Log,
    courses_read: list[Course] | None = None,
    *,
    exams: bool = False,
    read_made: ReadMade | None = None,
) -> Problem:
    """The workbook at `path`, from sheets that may have been kept in memory, or changed there.

    Even if it has mistakes, `log` gets the warnings about names, and `courses_read` the courses, with their ids.
    """
    try:
        with collector_paused(), opened as sources:
            reading = _Reading(WorkbookSheets(path, sources, log), courses_read)
            problem = reading.problem()
            if read_made is None:
                return problem
            return reading.session(problem, read_made) if exams else reading.with_made_exams(problem, read_made)
    except InputError as error:
        error.warnings = tuple(note for note in log.warnings if note.kind in LEFT_OUT)
        raise


class _Reading:
    def __init__(self, sheets: WorkbookSheets, courses_read: list[Course] | None) -> None:
        self.sheets, self.log = sheets, sheets.log
        self.settings = upgrade(sheets)
        typed, table = sheets.rows("Courses"), sheets.table("Courses")
        if table.usable and not typed and not self.log.errors:
            self.log.error(
                table.grid.origin, Text("There are no courses yet. Fill in a row for each, with at least its name.")
            )
        bells = Times(read_week(sheets.rows("Periods"), self.settings.days))
        patterns = read_patterns(sheets.rows("Patterns"), typed, bells)
        self.enrolments = Enrolments(sheets.rows("Enrolments"), typed)
        days = DayColumn(table, typed, bells)
        rows = join_merged(typed)

        self.terms = Terms(sheets.rows("Terms"), bells.week)
        self.teachers = Teachers(sheets.rows("Teachers"), rows)
        self.classes = Classes(sheets.rows("Classes"))
        self.rooms = Rooms(sheets.rows("Rooms"), self.settings.seat_share)
        self.availability = Availability(sheets.sources.get("Availability"), bells, self.teachers, self.log)
        self.rooms.add_buildings(rows, table.take(BUILDING) if "rooms" in table.present else {})
        rows = course_rows(rows, patterns, bells, self.rooms)
        courses = read_courses(rows, bells.week, self.terms, self.teachers, self.classes, self.rooms, self.enrolments)
        self.row_terms = RowTerms(self.terms, dict.fromkeys(course.term for course, _ in courses if course.lengths))
        self.qualifications = Qualifications(self.teachers, courses, self.terms, self.row_terms)
        courses = self.qualifications.filled_in(courses)
        if courses_read is not None:
            courses_read += {id(course): course for course, _ in courses}.values()

        self.kind = week_kind(courses, patterns, days, bells)
        self.availability.read_marks(self.kind.times)
        has_students = bool(self.enrolments.students)
        self.travel, self._travel_rules = read_travel(self.settings, self.rooms, self.kind, has_students=has_students)
        self._all_weights, named = read_weights(sheets.rows("Goals"))
        self.weights = self.kind.weights({goal: self._all_weights[goal] for goal in DEFAULT_WEIGHTS}, named)
        self.intensives = tuple(read_intensives(self.kind))
        changes = sheets.rows("Changes")
        self.changes = tuple(
            ChangeReader(self.kind, self.terms, self.teachers, self.rooms).read(changes) if changes else ()
        )

    def rules(self) -> Iterator[Constraint]:
        kind, times = self.kind, TimeColumns(self.kind.times)
        yield from kind.implied
        for course, row in kind.courses:
            yield from kind.pins(course, row)
            if "pinned rooms" in row.cells:
                yield from pinned_rooms(course, row, self.rooms)
            if not row.cells.keys().isdisjoint(TIME_COLUMNS):
                yield from times.rules(row, courses=(course.id,))
        yield from section_rules(kind.courses, self.enrolments.offerings.all)
        yield from self.qualifications.wishes(kind.courses)
        yield from ResourceRules(kind, times, self.row_terms, self.classes.tree).of(
            self.teachers, self.availability, self.classes, self.rooms
        )
        yield from self._travel_rules
        yield from read_rules(self.sheets.rows("Rules"), kind, self.weights["rules"])

    def closures(self, terms: tuple[Term, ...]) -> Iterator[Closure]:
        yield from read_closures("teacher", self.teachers.rows.every, self.kind.times, terms)
        yield from read_closures("class", self.classes.rows.every, self.kind.times, terms)
        yield from read_closures("room", self.rooms.rows.every, self.kind.times, terms)

    def lint(self, terms: tuple[Term, ...]) -> None:
        """What is worth saying even of a workbook that has mistakes."""
        teachers, classes, rooms, log = self.teachers, self.classes, self.rooms, self.log
        warn_of_lookalikes("Teachers", teachers.all.values(), teachers.rows, log, self.availability.teachers)
        warn_of_lookalikes("Classes", classes.all.values(), classes.rows, log)
        warn_of_lookalikes("Rooms", rooms.all.values(), rooms.rows, log)
        warn_of_lookalikes("Terms", terms, (), log)
        warn_of_listed_joins(teachers.all, teachers.rows, log)
        warn_of_listed_joins(classes.all, classes.rows, log, classes.tree)
        warn_of_listed_joins(rooms.all, rooms.rows, log)
        warn_of_flat_classes(classes.all, {name for course, _ in self.kind.courses for name in course.classes}, log)
        warn_of_course_rows(self.kind.courses)
        warn_of_noon(self.kind.times, origin_of(self.sheets.path), log)
        warn_of_passed_over(self.sheets, self.kind.times, self.availability.passed_over)

    def problem(self) -> Problem:
        constraints, terms, log = tuple(self.rules()), self.terms.finish(), self.log
        closures = tuple(self.closures(terms))
        self.lint(terms)
        log.check()
        problem = self._assembled(constraints, terms, closures)
        if term_days := tuple(term_day_rules(problem)):
            problem = replace(problem, constraints=(*constraints, *term_days))
        warn_of_no_effect(problem, log)
        self.terms.dates.warn_of_calendar(problem, log)
        warn_of_untravelled(problem, log)
        warn_of_undated(problem, log)
        log.check()
        return replace(problem, notes=tuple(sorted(log.warnings, key=lambda note: note.severity)))

    def session(self, courses: Problem, read_made: ReadMade) -> Problem:
        """The exams of these courses."""
        session = self._session(courses, read_made).problem()
        notes = tuple(sorted(self.log.warnings, key=lambda note: note.severity))
        return replace(session, notes=notes, columns=tuple(self._columns()))

    def with_made_exams(self, courses: Problem, read_made: ReadMade) -> Problem:
        """The courses' problem with the exams in NAME-exams. A mistake in the exams' files never stops the lectures."""
        paths = [path for path in usual_places(self.sheets.path, courses.name, "exams") if path.parent.is_dir()]
        if not paths or "Sittings" not in self.sheets.sources:
            return courses
        warnings = self.log.warnings[:]
        try:
            return replace(courses, made_exams=self._session(courses, read_made).bookings(paths))
        except InputError:
            if not (files := list(filter(Path.is_file, paths))):
                return courses
            text = Text(
                "The exams of {path} cannot be read, so their rooms and times are taken to be free. tt check --exams "
                "says why.",
                path=files[0],
            )
            warnings.append(Note(text))
            return replace(courses, notes=(*courses.notes, warnings[-1]))
        finally:
            self.log.errors, self.log.warnings = [], warnings

    def _session(self, courses: Problem, read_made: ReadMade) -> Session:
        from .exams.session import CourseSheets, Session

        resources = (self.teachers, self.classes, self.rooms)
        read = CourseSheets(
            courses, self.kind.courses, *resources, self.kind.times, self.settings, self._all_weights, read_made
        )
        return Session(self.sheets, read)

    def _assembled(
        self, constraints: tuple[Constraint, ...], terms: tuple[Term, ...], closures: tuple[Closure, ...]
    ) -> Problem:
        path, settings = self.sheets.path, self.settings
        return Problem(
            week=self.kind.times.week,
            courses=tuple({course.id: course for course, _ in self.kind.courses}.values()),
            teachers=tuple(self.teachers.all.values()),
            classes=tuple(self.classes.all.values()),
            rooms=tuple(self.rooms.all.values()),
            terms=terms,
            constraints=constraints,
            weights=self.weights,
            electives_may_overlap=settings.electives_may_overlap,
            students=self.enrolments.students,
            offerings=self.enrolments.offerings.all,
            travel=self.travel,
            changes=self.changes,
            closures=closures,
            intensives=self.intensives,
            time_zone=settings.time_zone,
            calendar_id=settings.calendar_id,
            title=settings.title,
            name=path.resolve().name if path.is_dir() else path.stem,
            language=self.log.language,
            sources=tuple(dict.fromkeys(source.path or str(path) for source in self.sheets.sources.values())),
            columns=tuple(self._columns()),
        )

    def _columns(self) -> Iterator[Column]:
        for name in SHEETS:
            if name == "Availability":
                yield from self.availability.columns
            elif name in self.sheets.read:
                yield from self.sheets.table(name).as_read()
