"""Which exams there are: one for each course, or those of the Exams sheet."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from tt_core.formats.log import brief
from tt_core.model import Course, Link, Listing, Pairing, Relation, Text
from tt_core.spelling.names import Names, key, one_line

from ...tables.row import Row
from ..courses.ids import MEETING

THE_REST = "*"  # under `course`: every course that has no row of its own
MOST_IN_ID = 3  # codes
# By column of Exams: how the exams that it names stand to the row's own, and the rule's name.
_TIES = {
    "after": (Link.IN_ORDER, "in order"),
    "same time as": (Link.SAME_START, "same time as"),
    "not with": (Link.NOT_TOGETHER, "not together"),
}


class Taught(NamedTuple):
    """A row of Courses."""

    course: Course
    row: Row
    listing: Listing
    code: str  # of all its sections together


@dataclass(eq=False)
class Paper:
    taught: list[Taught]
    row: Row  # of Exams; one with no cells if it has none
    id: str = ""

    @property
    def courses(self) -> list[Course]:
        return list({taught.course.id: taught.course for taught in self.taught}.values())

    @property
    def classes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for course in self.courses for name in course.classes))

    @property
    def listings(self) -> tuple[Listing, ...]:
        by_code = defaultdict(list)
        for taught in self.taught:
            by_code[taught.code].append(taught)
        return tuple(
            Listing(
                code=self.id if len(by_code) == 1 else code,
                name=rows[0].listing.name,
                classes=tuple(dict.fromkeys(name for taught in rows for name in taught.listing.classes)),
                teachers=tuple(dict.fromkeys(name for taught in rows for name in taught.listing.teachers)),
                has_code=rows[0].listing.has_code,
                origin=rows[0].row.origin,
            )
            for code, rows in sorted(by_code.items())
        )


def taught_rows(courses: Iterable[tuple[Course, Row]], *, has_enrolments: bool) -> list[Taught]:
    """Rows with no id are one course's sections if they share a name, and `section` or Enrolments treats them so."""
    found = []
    for course, row in courses:
        listing = next(listing for listing in course.listings if listing.origin is row.origin)
        by_name = has_enrolments or row["section"] or row["part"] or row[MEETING]
        found.append(Taught(course, row, listing, one_line(row["id"]) or (listing.name if by_name else listing.code)))
    return found


def read_papers(rows: list[Row], taught: list[Taught], is_examined: Callable[[Course], bool]) -> list[Paper]:
    """`is_examined` says whether a course is of the session's terms. A row of Exams may name one that is not."""
    subjects = _subjects(taught)
    own = [row for row in rows if key(row["course"]) != THE_REST]
    finder = _Finder(subjects, is_examined)
    papers = [Paper(found, row) for row in own if (found := finder.find(row))]
    named = {taught.course.id for paper in papers for taught in paper.taught}
    rest = (
        [taught for taught in subject if taught.course.id not in named and is_examined(taught.course)]
        for subject in subjects
    )
    others = list(filter(None, rest))
    defaults = [row for row in rows if key(row["course"]) == THE_REST]
    for row in defaults[1:]:
        row.refuse_repeat("course", defaults[0])
    if defaults or not rows:
        papers += [
            Paper(some, defaults[0] if defaults else Row(some[0].row.origin, some[0].row.log)) for some in others
        ]
    elif others:
        text = Text.plural(
            "{n} course has no row here, and so no exam ({names}). A row with * gives one to all the rest.",
            "{n} courses have no row here, and so no exam ({names}). A row with * gives one to all the rest.",
            len(others),
            names=brief(", ".join(some[0].code for some in others)),
        )
        rows[0].warn("course", text, kind="no-exam")
    _give_ids(papers)
    return papers


def read_ties(papers: list[Paper], taught: list[Taught], is_examined: Callable[[Course], bool]) -> Iterator[Relation]:
    """Order, coincidence and exclusion."""
    cells = [(paper, column) for paper in papers for column in _TIES if paper.row[column]]
    if not cells:
        return
    finder, of_course = _Finder(_subjects(taught), is_examined), defaultdict(list)
    for paper in papers:
        for course in paper.courses:
            of_course[course.id].append(paper)
    for paper, column in cells:
        row, (link, label) = paper.row, _TIES[column]
        named = finder.named(row, column)
        others = dict.fromkeys(
            other.id for taught in named for other in of_course[taught.course.id] if other is not paper
        )
        for code in dict.fromkeys(taught.code for taught in named if not of_course[taught.course.id]):
            row.error(column, Text('"{text}" has no exam.', text=brief(code)))
        for other in others:
            yield Relation(
                courses=(other, paper.id), link=link, pairing=Pairing.CHAIN, label=label, origin=row.at(column)
            )


def _subjects(taught: list[Taught]) -> list[list[Taught]]:
    """The rows of one code and term, with those that are taught together with one of them."""
    joined: dict[object, list[Taught]] = {}
    for one in taught:
        ties = ((key(one.code), one.course.term), one.course.id)
        subject, other = (joined.setdefault(tie, []) for tie in ties)
        if other is not subject:
            subject += other
            joined |= {
                tie: subject for moved in other for tie in ((key(moved.code), moved.course.term), moved.course.id)
            }
            joined[one.course.id] = subject
        subject.append(one)
    return list({id(subject): subject for subject in joined.values()}.values())


def _give_ids(papers: list[Paper]) -> None:
    """Name each paper by its codes. Where papers share those, add the sections, then the term, then a number."""
    for paper in papers:
        codes = sorted({taught.code for taught in paper.taught})
        paper.id = "+".join(codes[:MOST_IN_ID]) + "+…" * (len(codes) > MOST_IN_ID)
    for detail in (_sections, _term):
        alike = defaultdict(set)
        for paper in papers:
            alike[key(paper.id)].add(detail(paper))
        for paper in papers:
            paper.id += detail(paper) if len(alike[key(paper.id)]) > 1 else ""
    uses = Counter(key(paper.id) for paper in papers)
    taken = set(uses)
    for paper in papers:
        if uses[key(paper.id)] > 1:
            paper.id = next(name for n in count(1) if key(name := f"{paper.id}/{n}") not in taken)
            taken.add(key(paper.id))


def _sections(paper: Paper) -> str:
    labels = sorted({one_line(taught.row["section"]) for taught in paper.taught} - {""})
    return f"-{'+'.join(labels)}" if labels else ""


def _term(paper: Paper) -> str:
    return f"/{term}" if (term := paper.taught[0].course.term) else ""


class _Finder:
    """The rows of Courses that a cell names: all of an id's or a name's, or those of one section."""

    def __init__(self, subjects: list[list[Taught]], is_examined: Callable[[Course], bool]) -> None:
        self._subjects, self._is_examined = subjects, is_examined
        self._names = Names()
        # By a word's key and then by subject. The surest index is first.
        self._indices: list[dict[str, dict[int, list[Taught]]]] = []
        self._first_rows: dict[str, Row] = {}  # by course

    def _index(self) -> None:
        self._indices = [defaultdict(dict) for _ in range(3)]
        ids, codes, titles = self._indices
        for number, subject in enumerate(self._subjects):
            for taught in subject:
                section = taught.row["section"] and f"{taught.code}-{one_line(taught.row['section'])}"
                for index, text in ((ids, taught.row["id"]), (titles, taught.listing.name)):
                    index[key(text)][number] = subject
                for text in filter(None, (section, taught.listing.code, taught.course.id)):
                    codes[key(text)][number] = [*codes[key(text)].get(number, ()), *self._with(taught, subject)]
                for text in filter(None, (taught.row["id"], taught.listing.name, section, taught.listing.code)):
                    self._names.add(text)

    @staticmethod
    def _with(one: Taught, subject: list[Taught]) -> Iterator[Taught]:
        return (other for other in subject if other.course is one.course)

    def named(self, row: Row, column: str) -> list[Taught]:
        if not self._indices:
            self._index()
        return [
            taught for text in row.get(column, self._names.split) or () for taught in self._meant(text, row, column)
        ]

    def find(self, row: Row) -> list[Taught]:
        row.need("course", Text("the courses' ids or names"))
        found = self.named(row, "course")
        firsts = (self._first_rows.setdefault(taught.course.id, row) for taught in found)
        if others := [first for first in firsts if first is not row]:
            text = Text(
                "Row {row} has this course too, so its students sit two exams. If this is a copy, delete it.",
                row=others[0].origin.row,
            )
            row.warn("course", text, kind="second-exam")
        return list({id(taught): taught for taught in found}.values())

    def _meant(self, text: str, row: Row, column: str) -> list[Taught]:
        found = next((list(index[key(text)].values()) for index in self._indices if key(text) in index), [])
        found = [some for some in found if self._is_examined(some[0].course)] or found
        if len(found) == 1:
            return found[0]
        if found:
            ids = brief(", ".join(some[0].course.id for some in found))
            message = Text(
                '"{text}" could be any of {n} courses. Use its id: {ids}', text=brief(text), n=len(found), ids=ids
            )
        else:
            message = Text(
                'No course has the id or name "{text}".{hint}', text=brief(text), hint=self._names.offer(text)
            )
        row.error(column, message)
        return []
