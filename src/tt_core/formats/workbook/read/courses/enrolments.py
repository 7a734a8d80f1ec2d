"""The Enrolments sheet: who asks for what."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache

from tt_core.formats.log import CellError, brief
from tt_core.model import Course, Severity, Student, Text
from tt_core.model.clock import MAX_SECTIONS
from tt_core.spelling.names import NOTHING, Names, key, one_line, unquote
from tt_core.spelling.terms import identity

from ...tables.row import Row
from ..terms.sheet import Terms
from .offerings import Demand, Offerings, Request, Subject
from .rows import CourseRow
from .sections import SECTION_COLUMNS, Section, read_limit, sections_of

Meant = tuple[Subject, list[Section]]  # with the sections that are named, if any

_NO_DEMAND = Demand()


class Enrolments:
    def __init__(self, rows: list[Row], course_rows: list[Row]) -> None:
        self.rows = rows
        self.students: tuple[Student, ...] = ()
        self.offerings = Offerings()
        self._names = Names()
        # By a word's key, what it may stand for: all the sections of an id, or one of them. The surest index is first.
        self._indices: list[dict[str, dict[object, Meant]]] = [defaultdict(dict) for _ in range(3)]
        self._course_ids: dict[CourseRow, str] = {}
        self._limits: dict[str, int] = {}  # by course
        self._joint: set[str] = set()  # the courses that have several codes
        self._demands: dict[str, Demand] = {}
        for column in () if rows else SECTION_COLUMNS:
            if first := next((row for row in course_rows if column in row.cells), None):
                first.warn(
                    column,
                    Text("This column has no effect until the Enrolments sheet says who asks for what."),
                    kind="no-enrolments",
                    severity=Severity.REMARK,
                )

    def resolve(self, lectures: list[list[CourseRow]], terms: Terms) -> None:
        if not self.rows:
            return
        if sum(len(lecture[0].lengths) or 1 for lecture in lectures) > MAX_SECTIONS:
            self.rows[0].error(
                "course",
                Text(
                    "With enrolments, the limit is {max_sections:,} meetings. Give each term a workbook of its own.",
                    max_sections=MAX_SECTIONS,
                ),
            )
            self.rows[0].log.check()  # at once: the requests of so large a workbook would take minutes to read
        self._index(lectures)
        self._enrol(self._requests(terms))
        self._demands = self.offerings.demands()

    def _requests(self, terms: Terms) -> dict[str, dict[Subject, Request]]:
        """Each student's requests, by subject."""
        people = Names()
        requests: dict[str, dict[Subject, Request]] = defaultdict(dict)
        known: dict[tuple[str, str, str], Meant] = {}
        split = cache(self._names.split)
        for row in self.rows:
            name = people.add(unquote(one_line(row["student"])), listed=False)
            try:
                if not name or not row["course"]:
                    raise CellError(Text("This cell is blank. A row needs a student and a course."))
                for text in split(row["course"]):
                    if (asked := (text, row["section"], row["term"])) not in known:
                        known[asked] = self._meant(*asked, terms)
                    subject, sections = known[asked]
                    request = requests[name].setdefault(subject, Request(subject, row))
                    for section in sections:
                        request.name(section, row)
            except CellError as error:
                if (column := "course" if name else "student") not in row.spoiled:
                    row.error(column, error.text)
        return requests

    def _enrol(self, requests: dict[str, dict[Subject, Request]]) -> None:
        """Where every student has named all their sections of a subject, each section is an offering of its own."""
        every = [request for own in requests.values() for request in own.values()]
        chosen = {request.subject for request in every if not request.is_settled}
        for request in sorted(every, key=lambda request: request.subject not in chosen):
            has_choice = request.subject in chosen
            if request.named:
                request.check(has_choice=has_choice)
            try:
                request.offerings = self.offerings.take(request, has_choice=has_choice)
            except CellError as error:
                request.row.error("course", error.text)
        self.students = tuple(self._student(name, list(own.values())) for name, own in requests.items())

    def _student(self, name: str, requests: list[Request]) -> Student:
        named: dict[str, None] = {}
        codes: dict[str, str] = {}
        for request in requests:
            offerings = request.offerings
            if request.named:
                named |= {section.id: None for section in request.named if self.offerings.has_rivals(section)}
            for section in request.subject.sections if self._joint else ():
                rows = [entry for entry in section.rows if self._course_ids[entry] in self._joint]
                codes |= {self._course_ids[entry]: entry.code for entry in rows}
                if rows and len(offerings) == 1 and offerings[0] != section.id:
                    codes.setdefault(offerings[0], request.subject.name)
        return Student(
            name=name,
            requests=tuple(dict.fromkeys(offering for request in requests for offering in request.offerings)),
            named=tuple(named),
            codes=codes,
            origin=requests[0].row.origin,
        )

    def _index(self, lectures: list[list[CourseRow]]) -> None:
        groups: dict[tuple[str, str], list[CourseRow]] = defaultdict(list)  # by id, or else name, and term
        for lecture in lectures:
            course = min(lecture, key=lambda entry: entry.code).id
            limits = [entry.row.get("limit", read_limit) for entry in lecture]
            if None not in limits:  # a blank is any number
                self._limits[course] = sum(filter(None, limits))
            if len(lecture) > 1:
                self._joint.add(course)
            for entry in lecture:
                self._course_ids[entry] = course
                groups[key(entry.row["id"]) or f"/{key(entry.name)}", entry.term].append(entry)
        n_terms = Counter(word for word, _ in groups)
        for (word, term), rows in groups.items():
            written = rows[0].row["id"]
            name = (
                written if written and n_terms[word] == 1 else "/".join(filter(None, (written or rows[0].name, term)))
            )
            self._index_subject(Subject(name, term, sections_of(rows, self._course_ids)))

    def _index_subject(self, subject: Subject) -> None:
        ids, codes, titles = self._indices
        for section in subject.sections:
            for entry in section.rows:
                ids[key(entry.row["id"])][subject] = titles[key(entry.name)][subject] = (subject, [])
                for code in (section.code, entry.code, entry.id):
                    codes[key(code)][section] = (subject, [section])
                for text in filter(None, (entry.row["id"], section.code, entry.code, entry.name)):
                    self._names.add(text)

    def _meant(self, text: str, label: str, term: str, terms: Terms) -> Meant:
        word, shown = key(text), brief(text)
        found = next((list(index[word].values()) for index in self._indices if word in index), [])
        if not found:
            hint = self._names.offer(text)
            raise CellError(Text('No course has the id or name "{shown}".{hint}', shown=shown, hint=hint))
        if term and key(term) not in NOTHING and any(subject.term for subject, _ in found):
            found = _held_in(found, term, terms, shown)
        if len(found) > 1:
            rows = [(named or subject.sections)[0].rows[0] for subject, named in found]
            which = brief(", ".join(f"{entry.row['id'] or entry.code} {entry.term}".strip() for entry in rows))
            raise CellError(
                Text(
                    '"{shown}" could be any of {n} courses ({which}). Give its id and its term.',
                    shown=shown,
                    n=len(found),
                    which=which,
                ),
            )
        subject, named = found[0]
        if not label or key(label) in NOTHING:
            return subject, named
        if named := [section for section in named or subject.sections if key(section.label) == key(label)]:
            return subject, named
        raise CellError(Text('"{shown}" has no section "{label}".', shown=shown, label=brief(label)))

    def demand(self, lecture: list[CourseRow]) -> Demand:
        """The students that a lecture may be given, within its own limit and its parent's."""
        if not self.rows:
            return _NO_DEMAND
        course = self._course_ids.get(lecture[0], "")
        if (section := self.offerings.section_of.get(course)) is None:
            return _NO_DEMAND
        bounding = (course, section, self.offerings.parents.get(section, section))
        limits = [self._limits[bound] for bound in bounding if bound in self._limits]
        return Demand(*(min([number, *limits]) for number in self._demands[section]))

    def section(self, course: Course) -> Course:
        """The course with its limit, and what it goes with."""
        if not self.rows:
            return course
        return replace(course, limit=self._limits.get(course.id), parent=self.offerings.parents.get(course.id))


def _held_in(found: list[Meant], term: str, terms: Terms, shown: str) -> list[Meant]:
    """The courses of this very term or, if there are none, those of the terms that overlap it."""
    held = brief(", ".join(dict.fromkeys(subject.term for subject, _ in found)))
    parts = {part for name, own in terms.every_part.items() if identity(name) == identity(term) for part in own}
    found = [meant for meant in found if identity(meant[0].term) == identity(term)] or [
        meant for meant in found if parts.intersection(terms.parts(meant[0].term))
    ]
    if not found:
        raise CellError(
            Text('"{shown}" is not held in "{term}", but in {held}.', shown=shown, term=brief(term), held=held),
        )
    return found
