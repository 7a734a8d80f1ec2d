"""Students' requests as the kernel's records, and the sections that they start in."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ....model import Offering, Student
from ....model.students import Configuration
from ...common import NONE
from .draft import Draft, Lesson
from .seating import Configurations, Party, Plan, Seating

_NO_LIMIT = 1 << 30


@dataclass(slots=True)
class _Offering:
    configurations: Configurations
    section_at: int
    section_end: int

    @property
    def n_seats(self) -> int:
        return max(map(len, self.configurations), default=0)

    def has_choice(self, party: Party) -> bool:
        if party.among is not None:
            return any(len(party.among.intersection(part)) > 1 for parts in self.configurations for part in parts)
        return len(self.configurations) > 1 or any(len(part) > 1 for part in self.configurations[0])


@dataclass
class Sections:
    """The kernel's records of sections and requests.

    Each further meeting of a section is a part of its own, whose parent is the first. So every seat is in one lesson.
    """

    sections: list[tuple[int, ...]] = field(default_factory=list)
    parts: list[tuple[int, ...]] = field(default_factory=list)
    listed: list[int] = field(default_factory=list)
    requests: list[tuple[int, ...]] = field(default_factory=list)
    movable: list[int] = field(default_factory=list)
    taken: list[int] = field(default_factory=list)
    diaries: dict[str, tuple[int, int]] = field(default_factory=dict)  # by student, their stretch of `taken`
    n_mates: list[int] = field(default_factory=list)  # [lesson]: the most that it can have
    stuck: list[float] = field(default_factory=list)  # [lesson]: see kernel/state/mates.pxi


def list_sections(draft: Draft, earlier: Mapping[str, Sequence[str]]) -> Sections:
    """Students keep the sections that they have in `earlier`, as far as those still exist and have room."""
    n_lessons = len(draft.lessons)
    found = Sections([(_NO_LIMIT, NONE, NONE)] * n_lessons, n_mates=[0] * n_lessons, stuck=[1.0] * n_lessons)
    asked: dict[str, list[Student]] = defaultdict(list)
    for asker in draft.problem.students:
        for name in asker.requests:
            asked[name].append(asker)
    parties = {
        offering.id: _parties(draft, offering, asked[offering.id])
        for offering in draft.problem.offerings
        if offering.id in asked
    }
    offerings = {
        offering.id: _lay_out(draft, offering, found) for offering in draft.problem.offerings if offering.id in asked
    }
    wishes = {
        student.name: sorted(student.requests, key=lambda name: (-len(asked[name]), name))
        for student in draft.problem.students
    }
    plans = {}
    for name, offering in offerings.items():
        students = [student.name for student in asked[name]]
        before = {s: {lesson.index for lesson in draft.covered(earlier[s])} for s in students if s in earlier}
        plans[name] = _seat(draft, offering, found, parties[name], wishes, before)
    seats = _take_seats(found, offerings, plans, wishes)
    for name, offering in offerings.items():
        n_earlier = len(found.movable)
        for party in parties[name]:
            members = set(party.students)
            seated = [student for student in plans[name] if student in members]
            _add_requests(found, offering, party, {student: seats[student, name] for student in seated}, earlier)
        _share_stuck(found, offering, len(plans[name]), len(found.movable) - n_earlier)
        beside = [offerings[other] for other in {other for student in plans[name] for other in wishes[student]}]
        _count_mates(found, offering, beside, [found.diaries[student] for student in plans[name]])
    return found


def _take_seats(
    found: Sections,
    offerings: Mapping[str, _Offering],
    plans: Mapping[str, Mapping[str, Plan]],
    wishes: Mapping[str, Sequence[str]],
) -> dict[tuple[str, str], int]:
    """Write each student's plans into `taken`. Returns where each begins, by student and offering."""
    seats = {}
    for student, requests in wishes.items():
        at = len(found.taken)
        for name in requests:
            if student in plans[name]:
                seats[student, name] = len(found.taken)
                found.taken += (*plans[name][student], *[NONE] * (offerings[name].n_seats - len(plans[name][student])))
        found.diaries[student] = (at, len(found.taken))
    return seats


def _add_requests(
    found: Sections, offering: _Offering, party: Party, seats: Mapping[str, int], earlier: Container[str]
) -> None:
    """Add a request for each seated student of a party. `seats` says where each one's plan is in `taken`."""
    # The kernel draws only from these sections and trades only among these requests, so named sections stay.
    rivals = (len(found.requests), len(found.requests) + len(seats))
    sections = (offering.section_at, offering.section_end)
    if party.among is not None:
        sections = (len(found.listed), len(found.listed) + len(party.among))
        found.listed += sorted(party.among)
    has_choice = offering.has_choice(party)
    for student, at in seats.items():
        diary = found.diaries[student]
        # A student with one section has no clash to end, but may have an earlier section to go back to.
        if has_choice and (diary[1] - diary[0] > 1 or student in earlier):
            found.movable.append(len(found.requests))
        found.requests.append((at, at + offering.n_seats, *diary, *sections, *rivals))


def _count_mates(found: Sections, offering: _Offering, beside: list[_Offering], diaries: list[tuple[int, int]]) -> None:
    """Bound each section's number of mates, by the sections `beside` its offering and by its students' diaries."""
    n_sections = sum(other.section_end - other.section_at for other in beside)
    longest = max((end - at for at, end in diaries), default=0)
    for lesson in found.listed[offering.section_at : offering.section_end]:
        limit = found.sections[lesson][0]
        # While a timetable is being loaded, a section may have its old students and its new ones at once.
        found.n_mates[lesson] = min(n_sections, min(2 * limit + 1, len(diaries)) * longest)


def _share_stuck(found: Sections, offering: _Offering, n_students: int, n_movable: int) -> None:
    """For each section, the share of the offering's students who could not all go to the others."""
    places = [
        [sum(found.sections[lesson][0] for lesson in part) for part in parts if part[0] >= 0]
        for parts in offering.configurations
    ]
    in_all = sum(map(min, places))
    for parts, own_places in zip(offering.configurations, places, strict=True):
        for part, in_part in zip((part for part in parts if part[0] >= 0), own_places, strict=True):
            for lesson in part:
                elsewhere = in_all - min(own_places) + in_part - found.sections[lesson][0]
                found.stuck[lesson] = 1 - min(elsewhere, n_movable) / max(1, n_students)
        for further in (~lesson for part in parts for lesson in part if lesson < 0):
            found.stuck[further] = found.stuck[found.sections[further][1]]


def mate_lists(n_mates: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """With hash tables that are at most two thirds full."""
    mate_at = slot_at = 0
    for most in n_mates:
        n_slots = 1 << (3 * most // 2).bit_length()
        yield mate_at, slot_at, n_slots - 1, 0
        mate_at, slot_at = mate_at + 1 + most, slot_at + n_slots


def _parties(draft: Draft, offering: Offering, students: list[Student]) -> list[Party]:
    alike: dict[frozenset[str], list[str]] = defaultdict(list)
    for student in students:
        alike[student.named_in(offering)].append(student.name)
    return [
        Party(
            own,
            {draft.of_course[section][0].index for section in offering.open_to(named, draft.problem.course)}
            if named
            else None,
        )
        for named, own in alike.items()
    ]


def _seat(
    draft: Draft,
    offering: _Offering,
    found: Sections,
    parties: list[Party],
    wishes: Mapping[str, list[str]],
    before: Mapping[str, set[int]],
) -> dict[str, Plan]:
    """Each student's plan. A section's limit in `found` becomes its seats, so that no move leaves more standing."""
    lessons = found.listed[offering.section_at : offering.section_end]
    n_students = sum(len(party.students) for party in parties)
    limits = {lesson: found.sections[lesson][0] for lesson in lessons}
    parents = {lesson: found.sections[lesson][1] for lesson in lessons}
    seats = {lesson: min(limits[lesson], _most_seats(draft, draft.lessons[lesson], n_students)) for lesson in lessons}
    for lesson in (~number for parts in offering.configurations for part in parts for number in part if number < 0):
        for caps in (limits, seats):  # a section takes no more than its further meetings do
            caps[parents[lesson]] = min(caps[parents[lesson]], caps[lesson])
    seating = Seating(offering.configurations, parents, limits, seats)
    plans = seating.seat(parties, wishes, before)
    for lesson in lessons:
        found.sections[lesson] = (max(seats[lesson], seating.sizes[lesson]), *found.sections[lesson][1:])
    return plans


def _most_seats(draft: Draft, lesson: Lesson, n_students: int) -> int:
    """The seats of the largest room that a lesson may get. No limit if some room holds all `n_students`."""
    most = 0
    for option in lesson.rooms or lesson.course.rooms or [()]:
        seats = draft.problem.seats_in(option)
        most = _NO_LIMIT if seats is None else max(most, seats)
        if most >= n_students:
            return _NO_LIMIT
    return most


def _parents_first(draft: Draft, parts: Configuration) -> list[tuple[str, ...]]:
    course = draft.problem.course

    def depth(section: str | None) -> int:
        return 0 if section is None else 1 + depth(course[section].parent)

    return sorted(parts, key=lambda part: max(map(depth, part)))


def _lay_out(draft: Draft, offering: Offering, found: Sections) -> _Offering:
    configurations = []
    at = len(found.listed)
    for parts in offering.configurations:
        rows = []
        for part in _parents_first(draft, parts):
            meetings = [draft.covered(offering.courses_of(section)) for section in part]
            rows += [
                [(of_section[0], of_section[n]) for of_section in meetings if n < len(of_section)]
                for n in range(max(map(len, meetings)))
            ]
        first = len(found.parts)
        for row in rows:
            for head, lesson in row:
                course = lesson.course
                parent = (
                    head.index
                    if lesson is not head
                    else draft.of_course[course.parent][0].index
                    if course.parent
                    else NONE
                )
                found.sections[lesson.index] = (
                    _NO_LIMIT if course.limit is None else course.limit,
                    parent,
                    len(found.parts),
                )
            found.parts.append(
                (len(found.listed), len(found.listed) + len(row), first, first + len(rows), row[0][0] is not row[0][1])
            )
            found.listed += [lesson.index for _, lesson in row]
        configurations.append(
            [[lesson.index if lesson is head else ~lesson.index for head, lesson in row] for row in rows]
        )
    return _Offering(configurations, at, len(found.listed))
