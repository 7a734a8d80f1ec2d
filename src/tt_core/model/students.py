"""Students who ask for courses one by one, and the sections that they can be given."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import field

from .entities import Course, Meeting
from .frozen import frozen
from .notes import Origin

Part = tuple[str, ...]  # ids of the courses that are its sections
Configuration = tuple[Part, ...]


@frozen
class Offering:
    """What a student asks for. They get one section of each part of one configuration.

    A section is a course, with its `limit`. Its `parent`, which its students must also take, is in another part.
    A section that meets in several ways is several courses: the first stands for it, and the rest are `further`.
    """

    id: str
    configurations: tuple[Configuration, ...]
    further: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)  # by section
    origin: Origin | None = field(default=None, compare=False, repr=False)

    @property
    def sections(self) -> list[str]:
        """The courses of all its sections."""
        listed = (section for parts in self.configurations for part in parts for section in part)
        return [course for section in listed for course in self.courses_of(section)]

    def courses_of(self, section: str) -> tuple[str, ...]:
        return (section, *self.further.get(section, ()))

    def open_to(self, named: Collection[str], courses: Mapping[str, Course]) -> set[str]:
        """The sections that a student can have together with the `named` ones."""
        fixed = set(named)
        while parents := {parent for section in fixed if (parent := courses[section].parent)} - fixed:
            fixed |= parents
        found: set[str] = set()
        for parts in self.configurations:
            if fixed.issubset(section for part in parts for section in part):
                found.update(*(fixed.intersection(part) or part for part in parts))
        while orphans := {section for section in found if (courses[section].parent or section) not in found}:
            found -= orphans
        return found


@frozen
class Cohort:
    """One student, or `size` students of a class, who sit these exams. The search has no say in which."""

    name: str
    exams: tuple[str, ...]  # course ids
    size: int = 1
    classes: tuple[str, ...] = ()  # that its students are in; empty for one student, who is known by name
    origin: Origin | None = field(default=None, compare=False, repr=False)


@frozen
class Student:
    name: str
    requests: tuple[str, ...] = ()  # ids of offerings. Where places run out, earlier students get them
    named: tuple[str, ...] = ()  # sections of those offerings, which they take in place of any other of that part
    # By the id of a course or an offering that has several codes, the one that they asked for. No rule looks at it.
    codes: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    origin: Origin | None = field(default=None, compare=False, repr=False)

    def named_in(self, offering: Offering) -> frozenset[str]:
        return frozenset(self.named).intersection(offering.sections) if self.named else frozenset()


def count_clashes(enrolments: Mapping[str, Collection[str]], clashes: Iterable[Sequence[Meeting]]) -> dict[str, int]:
    """For each student, how many of the `clashes` are between two of the student's own courses."""
    rivals: dict[str, Counter[str]] = defaultdict(Counter)
    for one, other in clashes:
        rivals[one.course][other.course] += 1
    return {
        student: sum([rivals[course][other] for course in own if course in rivals for other in own])
        for student, own in enrolments.items()
    }
