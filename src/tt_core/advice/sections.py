"""Which other sections a student could have, and what would clash."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from ..model import Offering, Problem, Timetable
from ..scoring.layout import Layout
from ..scoring.links import cannot_attend_both

MOST_CHOICES = 200  # a lecture, a lab and a tutorial of many sections each make thousands


class SectionChoice(NamedTuple):
    sections: tuple[str, ...]  # one of each part
    is_current: bool
    full: tuple[str, ...]  # those that have no place left for the student
    clashes: tuple[str, ...]  # the student's courses that they could not attend as well


def offering_of(problem: Problem, course: str) -> Offering | None:
    return next((offering for offering in problem.offerings if course in offering.sections), None)


def sizes(timetable: Timetable) -> Counter[str]:
    return Counter(section for sections in timetable.enrolments.values() for section in sections)


def choices(layout: Layout, timetable: Timetable, student: str, offering: Offering) -> list[SectionChoice]:
    """The sets of sections that a student could have: the available first, then by fewest clashes and changes."""
    problem, n_students = layout.problem, sizes(timetable)
    now = set(timetable.enrolments.get(student, ()))
    others = now.difference(offering.sections)
    found = []
    for sections in islice(_whole_sets(problem, offering, now), MOST_CHOICES):
        limits = {section: problem.course[section].limit for section in sections if section not in now}
        full = tuple(section for section, limit in limits.items() if limit is not None and n_students[section] >= limit)
        clashes = {
            other.course.id
            for own in layout.lessons(sections)
            for other in layout.lessons({*others, *sections})
            if other.course.id != own.course.id and cannot_attend_both(layout, own, other)
        }
        found.append(SectionChoice(sections, set(sections) == now - others, full, tuple(sorted(clashes))))
    return sorted(found, key=lambda choice: (bool(choice.full), len(choice.clashes), len(set(choice.sections) - now)))


def _whole_sets(problem: Problem, offering: Offering, now: set[str]) -> Iterator[tuple[str, ...]]:
    """Every valid set of sections. Sets that keep the present sections come first, so that MOST_CHOICES spares them."""
    for parts in offering.configurations:
        for sections in product(*(sorted(part, key=lambda section: section not in now) for part in parts)):
            if all(problem.course[section].parent in (None, *sections) for section in sections):
                yield sections


def enrolled(timetable: Timetable, student: str, offering: Offering, sections: tuple[str, ...]) -> Timetable:
    kept = (section for section in timetable.enrolments.get(student, ()) if section not in offering.sections)
    return replace(timetable, enrolments={**timetable.enrolments, student: (*kept, *sections)})
