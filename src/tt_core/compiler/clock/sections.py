"""Students' requests as the kernel's records, and the sections that they start in."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ...kernel.arrays import NONE
from ...model import Offering
from ...model.students import Configuration
from .draft import Draft

_NO_LIMIT = 1 << 30

Plan = tuple[int, ...]  # a lesson for each part of one configuration


@dataclass(slots=True)
class _Offering:
    configurations: list[list[list[int]]]  # parts of lessons, parents first
    section_at: int
    section_end: int

    @property
    def n_seats(self) -> int:
        return max(map(len, self.configurations), default=0)

    @property
    def has_choice(self) -> bool:
        return len(self.configurations) > 1 or any(len(part) > 1 for part in self.configurations[0])


@dataclass
class Sections:
    """Each further meeting of a section is a part of its own, whose parent is the first: so a seat is in a lesson."""

    sections: list[tuple[int, ...]] = field(default_factory=list)
    parts: list[tuple[int, ...]] = field(default_factory=list)
    listed: list[int] = field(default_factory=list)
    requests: list[tuple[int, ...]] = field(default_factory=list)
    movable: list[int] = field(default_factory=list)
    taken: list[int] = field(default_factory=list)
    diaries: dict[str, tuple[int, int]] = field(default_factory=dict)  # by student, their stretch of `taken`
    n_mates: list[int] = field(default_factory=list)  # [lesson]: the most that it can have


def list_sections(draft: Draft, earlier: Mapping[str, Sequence[str]]) -> Sections:
    """Students keep the sections that they have in `earlier`, as far as those still exist and have room."""
    found = Sections([(_NO_LIMIT, NONE, NONE)] * len(draft.lessons), n_mates=[0] * len(draft.lessons))
    asked: dict[str, list[str]] = defaultdict(list)
    for each in draft.problem.students:
        for name in each.requests:
            asked[name].append(each.name)
    offerings = {each.id: _lay_out(draft, each, found) for each in draft.problem.offerings if each.id in asked}
    wishes = {
        student.name: sorted(student.requests, key=lambda name: (-len(asked[name]), name))
        for student in draft.problem.students
    }
    plans = {}
    for name, offering in offerings.items():
        before = {s: {lesson.index for lesson in draft.covered(earlier[s])} for s in asked[name] if s in earlier}
        plans[name] = _Seating(offering, found.sections).seat(asked[name], wishes, before)
    seats = {}
    for student, requests in wishes.items():
        at = len(found.taken)
        for name in requests:
            if student in plans[name]:
                seats[student, name] = len(found.taken)
                found.taken += (*plans[name][student], *[NONE] * (offerings[name].n_seats - len(plans[name][student])))
        found.diaries[student] = (at, len(found.taken))
    for name, offering in offerings.items():
        rivals = (len(found.requests), len(found.requests) + len(plans[name]))
        for student in plans[name]:
            at, diary = seats[student, name], found.diaries[student]
            if offering.has_choice and diary[1] - diary[0] > 1:
                found.movable.append(len(found.requests))
            found.requests.append(
                (at, at + offering.n_seats, *diary, offering.section_at, offering.section_end, *rivals)
            )
        beside = {other for student in plans[name] for other in wishes[student]}
        n_mates = sum(offerings[other].section_end - offerings[other].section_at for other in beside)
        for lesson in found.listed[offering.section_at : offering.section_end]:
            found.n_mates[lesson] = n_mates
    return found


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
            meetings = [draft.of_course[section] for section in part]
            rows += [[(each[0], each[n]) for each in meetings if n < len(each)] for n in range(max(map(len, meetings)))]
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


class _Seating:
    """Fills the sections of one offering."""

    def __init__(self, offering: _Offering, sections: Sequence[tuple[int, ...]]) -> None:
        self._offering, self._sections = offering, sections
        self._sizes: Counter[int] = Counter()

    def seat(
        self, students: list[str], wishes: Mapping[str, list[str]], before: Mapping[str, set[int]]
    ) -> dict[str, Plan]:
        plans: dict[str, Plan] = {}
        for student, lessons in before.items():
            if plan := self._find(1.0, lessons):
                plans[student] = plan
                self._sizes.update(plan)
        waiting = [student for student in students if student not in plans]
        sizes = self._sizes.copy()
        n_places = sum(1 for _ in self._fill(len(waiting), 1.0))
        # Those who ask for the same sit together, and no section is full while another is empty.
        waiting = sorted(waiting[:n_places], key=wishes.__getitem__)
        for share in (self._even_share(len(plans) + n_places), 1.0):
            self._sizes = sizes.copy()
            given = [*self._fill(n_places, share)]
            given += self._fill(n_places - len(given), 1.0)
            if len(given) == n_places:
                break
        return plans | dict(zip(waiting, given, strict=False))

    def _even_share(self, n_students: int) -> float:
        places = [
            min(sum(self._sections[each][0] for each in part) for part in parts if part[0] >= 0)
            for parts in self._offering.configurations
        ]
        return min(1.0, n_students / max(1, sum(places)))

    def _fill(self, n_students: int, share: float) -> Iterator[Plan]:
        plan: Plan | None = None
        for _ in range(n_students):
            if plan is None or not all(self._has_room(each, share) for each in plan):
                plan = self._find(share, None)
            if plan is None:
                return
            self._sizes.update(plan)
            yield plan

    def _has_room(self, lesson: int, share: float) -> bool:
        return lesson == NONE or self._sizes[lesson] < share * self._sections[lesson][0]

    def _find(self, share: float, among: set[int] | None) -> Plan | None:
        def extend(plan: Plan, parts: list[list[int]]) -> Plan | None:
            if len(plan) == len(parts):
                return plan
            part = parts[len(plan)]
            if part[0] < 0:  # further meetings go with their first, and a section may have none
                return extend((*plan, next((~each for each in part if self._sections[~each][1] in plan), NONE)), parts)
            for lesson in part:
                fits = self._sections[lesson][1] in (NONE, *plan) and (among is None or lesson in among)
                if fits and self._has_room(lesson, share) and (found := extend((*plan, lesson), parts)):
                    return found
            return None

        return next(filter(None, (extend((), parts) for parts in self._offering.configurations)), None)
