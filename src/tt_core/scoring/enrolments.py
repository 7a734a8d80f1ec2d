"""Whether students have the sections that they asked for, and can attend them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import chain, combinations

from ..model import KeepSections, Meeting, Offering, Problem, Resource, Timetable, Violation
from .layout import Layout, stretched
from .links import cannot_attend_both, common_slots


def enrolment_violations(layout: Layout) -> Iterator[Violation]:
    problem, sizes = layout.problem, Counter[str]()
    offerings = {offering.id: offering for offering in problem.offerings}
    home = {section: offering.id for offering in problem.offerings for section in offering.sections}

    @cache  # many students have the same sections
    def is_whole(offering: str, courses: frozenset[str], named: tuple[str, ...]) -> bool:
        return _is_whole(problem, offerings[offering], courses, named)

    for student in problem.students:
        given: dict[str, set[str]] = defaultdict(set)
        for section in layout.enrolments(student.name):
            given[home.get(section, section)].add(section)
            sizes[section] += 1
        for name in dict.fromkeys([*student.requests, *given]):
            called = student.codes.get(name, name)
            if name not in given:
                yield Violation(
                    kind="unenrolled", meetings=(), student=student.name, offering=called, origin=student.origin
                )
            elif name not in student.requests or not is_whole(name, frozenset(given[name]), student.named):
                meetings = tuple(
                    meeting for course in sorted(given[name]) for meeting in problem.course[course].meetings
                )
                yield Violation(
                    kind="wrong sections",
                    meetings=meetings,
                    student=student.name,
                    offering=called,
                    origin=student.origin,
                )
    for course in problem.courses:
        if course.limit is not None and sizes[course.id] > course.limit:
            over = sizes[course.id] - course.limit
            yield Violation(
                kind="over limit",
                meetings=tuple(course.meetings),
                amount=over,
                offering=course.id,
                origin=course.origin,
            )


def standing(layout: Layout) -> Iterator[Violation]:
    """The meetings whose rooms have too few seats.

    A section has the students who are enrolled in it, and any other course the number that the input gives.
    """
    problem = layout.problem
    if problem.format != "workbook":  # other formats have their own rules on seats
        return
    enrolled = Counter(chain.from_iterable([layout.enrolments(student.name) for student in problem.students]))
    sections = {course for offering in problem.offerings for course in offering.sections}
    for lesson in layout.lesson.values():
        course, seats = lesson.course, layout.seats_in(lesson.rooms)
        students = enrolled[course.id] if course.id in sections else course.students
        if seats is not None and students > seats and not problem.seats_needed(course):
            yield Violation(
                kind="room fit",
                meetings=(lesson.meeting,),
                resource=Resource("room", lesson.rooms[0]),
                amount=students - seats,
                origin=course.origin and course.origin.at("rooms"),
            )


def _is_whole(problem: Problem, offering: Offering, courses: frozenset[str], named: tuple[str, ...]) -> bool:
    """Whether a student's `courses` are a valid set of an offering.

    That is one section of each part of one configuration, each with its parent and all its courses, and among them the
    `named` sections.
    """
    sections = courses.difference(*offering.further.values())
    if courses != {course for section in sections for course in offering.courses_of(section)}:
        return False
    if named and not sections.issuperset(set(named).intersection(offering.sections)):
        return False
    if any(problem.course[section].parent not in (None, *sections) for section in sections):
        return False
    return any(
        len(parts) == len(sections) and all(not sections.isdisjoint(part) for part in parts)
        for parts in offering.configurations
    )


def judge_clashes(layout: Layout) -> Iterator[Violation]:
    """For each two meetings that nobody can attend both of, the students who have both."""
    diaries = Counter(tuple(sorted(layout.enrolments(student.name))) for student in layout.problem.students)
    shared: Counter[tuple[Meeting, Meeting]] = Counter()
    travel = layout.problem.longest_travel
    for courses, n_students in diaries.items():
        masks = [(lesson.meeting, stretched(lesson.mask, travel)) for lesson in layout.lessons(courses)]
        for (first, first_mask), (second, second_mask) in combinations(masks, 2):
            if first_mask & second_mask:
                shared[first, second] += n_students
    for pair, n_students in shared.items():
        a, b = layout.lesson[pair[0]], layout.lesson[pair[1]]
        if cannot_attend_both(layout, a, b):
            yield Violation("student clash", pair, common_slots(layout, a, b), n_students)


def clashing_meetings(problem: Problem, timetable: Timetable) -> set[tuple[Meeting, Meeting]]:
    """The pairs that some student cannot attend both of."""
    return {(min(found.meetings), max(found.meetings)) for found in judge_clashes(Layout(problem, timetable))}


def judge_left_sections(layout: Layout, wish: KeepSections) -> Iterator[Violation]:
    """One violation for all the students. Having no place in an offering is a broken rule, and is not counted."""
    offering_of = {section: offering.id for offering in layout.problem.offerings for section in offering.sections}
    units = 0
    for student, earlier in wish.sections.items():
        now = layout.enrolments(student)
        attended = {offering_of[section] for section in now if section in offering_of}
        n_left = sum(section not in now and offering_of.get(section) in attended for section in earlier)
        units += min(n_left, 1) if wish.flat else n_left
    if units:
        yield Violation("left sections", (), (), units)
