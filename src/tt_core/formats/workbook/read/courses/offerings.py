"""The offerings that students' requests make of the sections on Courses."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from tt_core.formats.log import CellError, brief
from tt_core.model import Offering, Text

from ...tables.row import Row
from .sections import Section, parents_of, parts_of, warn_of_unnamed


@dataclass(eq=False)
class Subject:
    """The sections of one id, or name, and term."""

    name: str
    term: str
    sections: list[Section]

    @cached_property
    def parts(self) -> list[list[Section]]:
        """Two sections that are taught together count once."""
        return parts_of(list({section.courses: section for section in reversed(self.sections)}.values())[::-1])

    @cached_property
    def part_of(self) -> dict[str, int]:
        return {section.id: index for index, part in enumerate(self.parts) for section in part}

    @cached_property
    def parents(self) -> dict[str, Section]:
        return {section.id: parent for section, parent in parents_of(self.parts).items()}


@dataclass(slots=True)
class Request:
    """All that one student asks of one subject."""

    subject: Subject
    row: Row
    named: dict[Section, Row] = field(default_factory=dict)  # each with the row that names it
    offerings: Sequence[str] = ()  # the ids of those that meet it, once they are known

    def name(self, section: Section, row: Row) -> None:
        self.named.setdefault(section, row)

    @property
    def is_settled(self) -> bool:
        """Whether it names a section of each part."""
        parts = {self.subject.part_of[section.id] for section in self.named} if self.named else ()
        return len(parts) == len(self.subject.parts)

    def check(self, *, has_choice: bool) -> None:
        """Refuse sections that cannot be had together.

        A list of who is where may hold a lecture and its lab without saying that they are parts. So where there is
        nothing to choose and one part, a student may have several sections.
        """
        part_of, held = self.subject.part_of, dict[int, Section]()
        for section, row in self.named.items() if has_choice or len(self.subject.parts) > 1 else ():
            for needed in self._lineage(section):
                if (other := held.setdefault(part_of[needed.id], needed)).id != needed.id:
                    _refuse_second_section(row, section, needed, other)
                    break

    def _lineage(self, section: Section) -> list[Section]:
        parent = self.subject.parents.get(section.id)
        return [section, *self._lineage(parent)] if parent else [section]


class Demand(NamedTuple):
    """How many students a section may be given."""

    most: int = 0
    even: int = 0  # if the sections of its part share them evenly
    certain: int = 0  # those who have no other


@dataclass(slots=True)
class _Offered:
    offering: Offering
    parts: list[list[Section]]
    row: Row  # the first that asks for it
    takers: Counter[frozenset[str]] = field(default_factory=Counter)  # by the sections that they name


class Offerings:
    """A course is in one offering only, so two subjects that share a lecture must share all their sections."""

    def __init__(self) -> None:
        self._offered: dict[str, _Offered] = {}  # by id
        self._holders: dict[str, _Offered] = {}  # by course
        self._of_subject: dict[Subject, _Offered] = {}
        self.parents: dict[str, str] = {}
        self.section_of: dict[str, str] = {}  # by course

    @property
    def all(self) -> tuple[Offering, ...]:
        return tuple(offered.offering for offered in self._offered.values())

    def take(self, request: Request, *, has_choice: bool) -> list[str]:
        """The ids of the offerings that meet a request.

        `has_choice` says if any student of its subject has a choice.
        """
        if has_choice and not request.named:  # as most requests are
            offered = self._whole(request)
            offered.takers[frozenset()] += 1
            return [offered.offering.id]
        found = []
        for section in () if has_choice else request.named:
            held = self._holding([section]) or self._add(section.id, [[section]], request.row)
            if len(held.parts) > 1 or all(section.courses != rival.courses for rival in held.parts[0]):
                break  # its lecture is among the choices of another code
            found.append((held, [section]))
        if has_choice or len(found) < len(request.named):
            found = [(self._whole(request), list(request.named))]
        for offered, named in found:
            offered.takers[frozenset(section.id for section in named)] += 1
        return [offered.offering.id for offered, _ in found]

    def has_rivals(self, section: Section) -> bool:
        return section.id in self._holders and any(len(part) > 1 for part in self._holders[section.id].parts)

    def _whole(self, request: Request) -> _Offered:
        subject = request.subject
        if subject not in self._of_subject:
            sections = [section for part in subject.parts for section in part]
            held = self._holding(sections)
            if held and {member.courses for part in held.parts for member in part} != {
                member.courses for member in sections
            }:
                raise _shared(sections, held)
            name = subject.name if sections[1:] or sections[0].courses[1:] else sections[0].id
            self._of_subject[subject] = held or self._add(name, subject.parts, request.row)
            self.parents |= {} if held else {section: parent.id for section, parent in subject.parents.items()}
            for part in subject.parts:
                warn_of_unnamed(part)
        return self._of_subject[subject]

    def _holding(self, sections: list[Section]) -> _Offered | None:
        courses = (course for section in sections for course in section.courses)
        return next((self._holders[course] for course in courses if course in self._holders), None)

    def _add(self, name: str, parts: list[list[Section]], row: Row) -> _Offered:
        sections = [section for part in parts for section in part]
        courses = [course for section in sections for course in section.courses]
        if len(set(courses)) < len(courses):
            raise CellError(
                Text(
                    "Two sections of this course are taught together in only some of their rows. Under "
                    '"together", join all their rows, or none.'
                ),
            )
        while name in self._offered:
            name += "/"
        offering = Offering(
            id=name,
            configurations=(tuple(tuple(section.id for section in part) for part in parts),),
            further={section.id: section.courses[1:] for section in sections if section.courses[1:]},
            origin=sections[0].rows[0].row.origin,
        )
        self._offered[name] = offered = _Offered(offering, parts, row)
        self._holders |= dict.fromkeys(courses, offered)
        self.section_of |= {course: section.id for section in sections for course in section.courses}
        return offered

    def demands(self) -> dict[str, Demand]:
        """By section, whatever its limit."""
        found = {}
        for offered in self._offered.values():
            for part in offered.parts:
                ids = frozenset(section.id for section in part)
                naming: dict[str, int] = defaultdict(int)
                for named, n_students in offered.takers.items():
                    naming[min(named & ids, default="")] += n_students
                free, even = naming[""], -(-offered.takers.total() // len(part))
                for section in ids:
                    most = naming[section] + free
                    certain = naming[section] if len(part) > 1 else most
                    found[section] = Demand(most, max(certain, min(even, most)), certain)
        return found


def _refuse_second_section(row: Row, section: Section, needed: Section, other: Section) -> None:
    code, own, theirs = brief(section.code), brief(needed.code), brief(other.code)
    if needed is section:
        text = Text(
            '"{code}" is named here, but another request of this student needs "{theirs}". A student takes one '
            "section of each part.",
            code=code,
            theirs=theirs,
        )
    else:
        text = Text(
            '"{code}" goes with "{own}", but another request of this student needs "{theirs}". A student takes '
            "one section of each part.",
            code=code,
            own=own,
            theirs=theirs,
        )
    row.error("section" if row["section"] else "course", text)


def _shared(sections: list[Section], held: _Offered) -> CellError:
    code = brief(
        next(section.code for section in sections if not set(section.courses).isdisjoint(held.offering.sections))
    )
    at = held.row.origin.row
    return CellError(
        Text(
            'Row {at} may be given "{code}" too, under a code that has other sections. Name a section of each '
            'part in every request for one of the two, or give them the same sections under "together".',
            at=at,
            code=code,
        ),
    )
