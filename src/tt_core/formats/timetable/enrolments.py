"""Who is in which section: as timetable.xlsx carries it, or as the enrolments.csv of a timetable says."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from tt_core.model import Course, Origin, Problem, Remedy, Severity, Student, Text
from tt_core.spelling.terms import identity
from tt_core.system import files

from ..log import Log, brief
from ..output_folder import SECTIONS_FILE, companion_files, edited_companion, never_had_sections
from ..sheets.files import open_sources, origin_of
from ..workbook.schema.sheets import ROLL, is_header
from ..workbook.tables.row import Row
from ..workbook.tables.table import Table
from .carried_sections import Carried, student_key
from .matching import Spellings, unguarded

Enrolments = dict[str, tuple[str, ...]]  # by student, the ids of their sections


class SectionsReader:
    """With `earlier`, what the problem no longer has is left out."""

    def __init__(
        self, problem: Problem, course_of_row: Mapping[tuple[str, str], Course | None], log: Log, *, earlier: bool
    ) -> None:
        self._problem, self._course_of_row, self._log, self._earlier = problem, course_of_row, log, earlier
        self._coded: dict[str, list[Course]] = defaultdict(list)
        for course in problem.courses:
            for code in {course.id, *(listing.code for listing in course.listings)}:
                self._coded[code].append(course)
        self._codes = Spellings(self._coded)
        self._offerings = {offering.id: offering for offering in problem.offerings}
        self._section, self._only_way = cache(self._find_section), cache(self._find_only_way)
        self.n_clashes: dict[str, int] = {}  # by student, once they have been read from a file that has them

    def read(self, timetable: Path, carried: Carried | None) -> Enrolments:
        """The sections that belong to a timetable. If they cannot be found, that is a mistake."""
        path = (
            edited_companion(timetable.parent, SECTIONS_FILE, carried.file_digest)
            if carried
            else self._file_of(timetable)
        )
        # A workbook's own sheet of requests may have the same name.
        if path and files.identity(path) not in map(files.identity, self._problem.sources):
            given = self._from_file(path)
        elif carried and carried.students:
            given = self._from_carried(carried, origin_of(timetable))
        else:
            if self._has_choice():
                self._not_found(origin_of(timetable), never_had=bool(carried) or never_had_sections(timetable))
            return self.without_choice()
        return self._still_asked(given) if self._earlier else given

    def _file_of(self, timetable: Path) -> Path | None:
        paths = companion_files(timetable, SECTIONS_FILE)
        if len(paths) > 1:
            text = Text(
                "This folder has the students' sections of several timetables ({names}), and it is not clear "
                "which belong to this one. Put it in a folder of its own with the right ones as {sections_file}.",
                names=brief(", ".join(path.name for path in paths)),
                sections_file=SECTIONS_FILE,
            ).with_remedy(Remedy("no-sections"))
            self._log.error(origin_of(timetable), text)
            self._log.check()
        return paths[0] if paths else None

    def without_choice(self) -> Enrolments:
        """The sections that the requests alone settle."""
        given = (
            (
                student.name,
                tuple(section for request in student.requests for section in self._settled(student, request)),
            )
            for student in self._problem.students
        )
        return {name: own for name, own in given if own}

    def _has_choice(self) -> bool:
        students = self._problem.students
        return not all(self._settled(student, request) for student in students for request in student.requests)

    def _settled(self, student: Student, request: str) -> tuple[str, ...]:
        return self._only_way(request, student.named_in(self._offerings[request]))

    def _find_only_way(self, request: str, named: frozenset[str]) -> tuple[str, ...]:
        """The courses of a request that can be met in just one way; otherwise none."""
        offering = self._offerings[request]
        possible = offering.open_to(named, self._problem.course)
        for parts in offering.configurations:
            chosen = [section for part in parts for section in part if section in possible]
            if len(chosen) == len(possible) and all(len(possible.intersection(part)) == 1 for part in parts):
                return tuple(course for section in chosen for course in offering.courses_of(section))
        return ()

    def _not_found(self, origin: Origin, *, never_had: bool) -> None:
        if not never_had:
            return self._log.error(
                origin,
                Text(
                    "The students' sections of this timetable are not here. Put its {sections_file} beside it, "
                    "or give the office's timetable.xlsx, which carries them.",
                    sections_file=SECTIONS_FILE,
                ).with_remedy(Remedy("no-sections")),
            )
        return self._log.warn(
            origin,
            Text("This timetable was made without the students' sections.").with_remedy(Remedy("solve")),
            kind="no-enrolments",
            severity=Severity.REMARK if self._earlier else Severity.ASSUMED,
        )

    def _find_section(self, code: str, term: str) -> str | None:
        """The course that a section's code and term stand for: the one that the timetable's rows were matched to."""
        if (code, term) in self._course_of_row:
            return course.id if (course := self._course_of_row[code, term]) else None
        courses = self._coded.get(self._codes.get(code) or "", [])
        if term and (len(courses) > 1 or self._earlier):
            courses = [course for course in courses if identity(course.term) == identity(term)]
        return courses[0].id if len(courses) == 1 else None

    def _from_file(self, path: Path) -> Enrolments:
        with open_sources(path, self._log, is_header) as sources:
            rows = Table(sources[0].load(), ROLL, self._log).rows()
        students = Spellings(student.name for student in self._problem.students)
        found: dict[str, dict[str, None]] = defaultdict(dict)
        for row in rows:
            student = students.get(row.need("student", Text("the student")))
            section = self._section(unguarded(row.need("id", Text("the section's id"))), unguarded(row["term"]))
            if student and section:
                found[student][section] = None
            elif not row.spoiled:
                self._gone(row, "id" if student else "student")
        return {student: tuple(own) for student, own in found.items()}

    def _gone(self, row: Row, column: str) -> None:
        if column == "student":
            shown = brief(row[column])
            error = Text('The input has no student "{name}".', name=shown)
        else:
            shown = brief(f"{row['id']} {row['term']}".strip())
            error = Text('The input has no section "{name}".', name=shown)
        if self._earlier:
            row.warn(column, Text("{error} It is passed over.", error=error), kind=f"gone-{column}", about=shown)
        else:
            row.error(column, error)

    def _from_carried(self, carried: Carried, origin: Origin) -> Enrolments:
        """The sections that timetable.xlsx carries. Nobody can edit those, so what the input has lost is no mistake."""
        found = {}
        for student in self._problem.students:
            if (own := carried.students.get(name := student_key(student.name))) is not None:
                self.n_clashes[student.name] = carried.n_clashes.get(name, 0)
                found[student.name] = tuple(dict.fromkeys(filter(None, (self._section(*section) for section in own))))
        if n_gone := len(carried.students) - len(found):
            self._log.warn(
                origin,
                Text(
                    "The input no longer has {n_gone:,} of this timetable's students. Their sections are passed over.",
                    n_gone=n_gone,
                ),
                kind="gone-student",
            )
        return found

    def _still_asked(self, given: Enrolments) -> Enrolments:
        offering_of = {section: offering.id for offering in self._problem.offerings for section in offering.sections}
        kept = {
            student.name: tuple(
                section for section in given.get(student.name, ()) if offering_of.get(section) in student.requests
            )
            for student in self._problem.students
        }
        return {name: own for name, own in kept.items() if own}
