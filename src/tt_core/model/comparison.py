"""How one timetable differs from another. Everything that reports or tests for a change asks `compare`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from .dated import DatedPlacement
from .entities import Course, Meeting
from .frozen import frozen
from .problem import Placement, Problem, Timetable

Places = dict[int, Placement]  # of one course, by meeting number


@frozen
class Change:
    """How a meeting differs from the earlier timetable. None is unplaced, or not there."""

    meeting: Meeting
    before: Placement | None
    after: Placement | None


@frozen
class SectionChange:
    """The sections of one offering that a student had, and those that they have. Empty is no place in it."""

    student: str
    offering: str
    before: tuple[str, ...]  # course ids
    after: tuple[str, ...]


@frozen
class Comparison:
    """False if the two timetables are the same."""

    meetings: tuple[Change, ...]  # in the order of the courses
    sections: tuple[SectionChange, ...]  # in the order of the students
    dates: tuple[DatedPlacement, ...] = ()  # what only one of the two has chosen on dates, in order

    halls: tuple[Meeting, ...] = ()  # exams that have kept their sitting and rooms, but not who is in them

    def __bool__(self) -> bool:
        return bool(self.meetings or self.halls or self.sections or self.dates)


def compare(problem: Problem, before: Timetable, after: Timetable) -> Comparison:
    """What moved, changed its room or teachers, came or went, and who is in other sections.

    A new meeting number alone is no change.
    """
    old, new = places_by_course(problem, before), places_by_course(problem, after)
    meetings = (
        change
        for course in problem.courses
        if old.get(course.id) != new.get(course.id)
        for change in _course_changes(course, old.get(course.id, {}), new.get(course.id, {}))
    )
    return Comparison(
        meetings=tuple(meetings),
        sections=tuple(_section_changes(problem, before, after)),
        halls=tuple(_hall_changes(before, after)),
        dates=tuple(sorted(before.on_dates ^ after.on_dates)),
    )


def _hall_changes(before: Timetable, after: Timetable) -> Iterator[Meeting]:
    """The exams that keep their sitting and rooms, but have other invigilators or seats.

    Seats are compared only if both timetables state them, since unstated seats are the default ones.
    """
    for meeting, new in after.placements.items():
        old = before.placements.get(meeting)
        if old and (old.halls or new.halls) and (old.start, old.rooms) == (new.start, new.rooms):
            watched = [
                {(hall.room, name) for hall in place.halls for name in hall.invigilators} for place in (old, new)
            ]
            seated = [{(hall.room, name) for hall in place.halls for name in hall.students} for place in (old, new)]
            if watched[0] != watched[1] or (all(seated) and seated[0] != seated[1]):
                yield meeting


def altered_since(problem: Problem, before: Timetable, after: Timetable) -> frozenset[Meeting]:
    """The meetings that moved from `before` to `after`, together with `before.altered`."""
    changes = compare(problem, Timetable(before.placements), Timetable(after.placements)).meetings
    return before.altered.union(change.meeting for change in changes if change.after)


def places_by_course(problem: Problem, timetable: Timetable) -> Mapping[str, Places]:
    """By course id, the places that lie within the problem's week."""
    found: dict[str, Places] = defaultdict(dict)
    for meeting, place in sorted(timetable.placements.items()):
        if 0 <= place.start < problem.week.n_slots:
            found[meeting.course][meeting.number] = place
    return dict(found)


def _course_changes(course: Course, before: Places, after: Places) -> list[Change]:
    """Pair a course's earlier places with its later ones, the most alike first. It takes them out of both dicts."""
    found = []

    def same(old: int, new: int) -> bool:
        same_teachers = set(before[old].teachers or course.teachers) == set(after[new].teachers or course.teachers)
        return same_start(old, new) and set(before[old].rooms) == set(after[new].rooms) and same_teachers

    def same_start(old: int, new: int) -> bool:
        return before[old].start == after[new].start and before[old].time == after[new].time

    def same_length(old: int, new: int) -> bool:
        return max(old, new) > len(course.lengths) or course.lengths[old - 1] == course.lengths[new - 1]

    tests: list[Callable[[int, int], bool]] = [
        lambda old, new: old == new and same(old, new),
        lambda old, new: same(old, new) and same_length(old, new),
        lambda old, new: same_start(old, new) and same_length(old, new),
        lambda old, new: old == new,
        lambda old, new: True,
    ]
    for test in tests:
        for new in list(after):
            if (old := next((old for old in before if test(old, new)), None)) is not None:
                if not same(old, new):
                    found.append(Change(meeting=Meeting(course.id, new), before=before[old], after=after[new]))
                del before[old], after[new]
    found += [Change(meeting=Meeting(course.id, n), before=None, after=place) for n, place in after.items()]
    found += [Change(meeting=Meeting(course.id, n), before=place, after=None) for n, place in before.items()]
    return sorted(found, key=lambda change: change.meeting.number)


def _section_changes(problem: Problem, before: Timetable, after: Timetable) -> Iterator[SectionChange]:
    offering_of = {section: offering.id for offering in problem.offerings for section in offering.sections}

    def by_offering(sections: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for section in sorted(set(sections)):
            found[offering_of.get(section, section)] += (section,)
        return found

    listed = (student.name for student in problem.students)
    for student in dict.fromkeys([*listed, *before.enrolments, *after.enrolments]):
        had, has = before.enrolments.get(student, ()), after.enrolments.get(student, ())
        if set(had) != set(has):
            old, new = by_offering(had), by_offering(has)
            for offering in sorted({*old, *new}):
                if old[offering] != new[offering]:
                    yield SectionChange(student=student, offering=offering, before=old[offering], after=new[offering])
