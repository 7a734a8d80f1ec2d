"""What two lessons ask of each other: to keep apart, or some other link."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from ....model import Link, Pairing, Relation, RoomCount
from ....model.attendance import Attendance
from ....model.rivalries import Rivalry, rivalries
from ...common.joint_courses import take_out_joint_courses
from ..abilities import KERNEL_LINKS
from ..kernel.arrays import RULE
from .apart import Apart
from .crowds import Crowds
from .draft import Draft, Lesson

FIRST_ROOM_KIND = KERNEL_LINKS.index(Link.SAME_ROOM)
ONE_ROOM, FURTHER_ROOM = len(KERNEL_LINKS), len(KERNEL_LINKS) + 1  # the kinds that a RoomCount becomes
_TYING = (
    Link.SAME_START,
    Link.SAME_PERIOD,
    Link.SAME_TIME,
    Link.SAME_DAY,
    Link.TOGETHER,
    Link.BACK_TO_BACK,
    Link.SAME_ROOM,
)
_APART = (Link.NOT_TOGETHER, Link.SAME_ATTENDEES)
_MOST_TIES = 12


def _plus(a: int, b: int) -> int:
    return RULE if RULE in (a, b) else a + b


class Pairs:
    def __init__(self, draft: Draft, attendance: Attendance) -> None:
        self._draft = draft
        self.apart = Apart(len(draft.lessons))
        self.crowds = Crowds(draft)
        self._weeks = [draft.problem.layers[lesson.course.id] for lesson in draft.lessons]
        self._links: list[dict[tuple[int, int, int, int], int]] = [{} for _ in draft.lessons]
        self._further: dict[int, list[tuple[int, ...]]] = defaultdict(list)  # by lesson, its records of that kind
        self._people(attendance)
        for relation in draft.constraints:
            if isinstance(relation, Relation):
                price = RULE if relation.goal is None else draft.price(relation)
                self._relation(attendance, relation, price)
            elif isinstance(relation, RoomCount):
                self._one_room(relation)

    def _one_room(self, count: RoomCount) -> None:
        lessons = list(dict.fromkeys(lesson.index for lesson in self._draft.covered(count.courses)))
        for own in lessons:
            others = [other for other in lessons if other != own]
            if count.goal is None:
                self._links[own] |= {(other, ONE_ROOM, 0, 0): RULE for other in others}
                continue
            sizes = [len(others), *[0] * len(others)]
            price = self._draft.price(count)
            self._further[own] += [
                (price, other, FURTHER_ROOM, size, 0) for other, size in zip(others, sizes, strict=False)
            ]

    def _relation(self, attendance: Attendance, relation: Relation, price: int) -> None:
        of_course = self._draft.of_course
        if relation.link in _APART and relation.pairing is Pairing.STUDENTS:
            self._students(attendance.rivalries(relation), price, price if relation.link is Link.SAME_ATTENDEES else 0)
            return
        for a, b in attendance.pairs(relation):
            self._add(of_course[a.course][0], of_course[b.course][0], relation.link, relation.size, price)

    def _students(self, found: list[Rivalry], overlap: int, hurry: int) -> None:
        if overlap != RULE and not hurry:  # counts by audience know only of overlapping
            found, joint = take_out_joint_courses(self._draft.problem, found)
            if joint:
                self.crowds.keep_apart_by_audience(self._draft.covered(joint), overlap)
        for rivalry in found:
            self._keep_apart(rivalry, overlap, hurry)

    def _people(self, attendance: Attendance) -> None:
        for rivalry in rivalries(attendance.problem, attendance.order, binding=True):
            self._keep_apart(rivalry, RULE, RULE)
        for teacher, taught in attendance.by_teacher.items():
            if teacher not in self._draft.staff.candidates:
                courses = tuple(dict.fromkeys(taught))
                in_some_weeks = teacher in attendance.in_some_weeks
                for some in attendance.weeks(courses, teacher=teacher) if in_some_weeks else [courses]:
                    self._keep_apart(Rivalry(some), RULE, RULE)
        blocks = defaultdict(list)
        for course in attendance.courses:
            if course.block:
                blocks[course.term, course.block].append(self._draft.of_course[course.id][0])
        for a, b in (pair for lessons in blocks.values() for pair in combinations(lessons, 2)):
            self._add(a, b, Link.SAME_START, 0, RULE)

    def _keep_apart(self, rivalry: Rivalry, overlap: int, hurry: int) -> None:
        own = [lesson.index for lesson in self._draft.covered(rivalry.courses)]
        others = own if rivalry.others is None else [lesson.index for lesson in self._draft.covered(rivalry.others)]
        if rivalry.is_crowded:
            self.crowds.keep_from(own, others, overlap, hurry)
            if others is not own:
                self.crowds.keep_from(others, own, overlap, hurry)
            return
        for number, lesson in enumerate(own):
            weeks, rivals = self._weeks[lesson], own[:number] if others is own else others
            concurrent = [other for other in rivals if not weeks.isdisjoint(self._weeks[other])]
            self.apart.add(lesson, concurrent, overlap, hurry)

    def _add(self, a: Lesson, b: Lesson, link: Link, size: int, price: int) -> None:
        if link in _APART:
            self.apart.add(a.index, [b.index], price, price if link is Link.SAME_ATTENDEES else 0)
            return
        for own, other, second in ((a, b, 0), (b, a, 1)):
            same = (other.index, KERNEL_LINKS.index(link), size, second)
            self._links[own.index][same] = _plus(self._links[own.index].get(same, 0), price)

    def links(self, lesson: int) -> tuple[list[tuple[int, ...]], int]:
        """A lesson's link records, and how many at their head are about time alone."""
        ordered = sorted(self._links[lesson].items(), key=lambda entry: (entry[0][1] >= FIRST_ROOM_KIND, entry[0]))
        rows = [*((price, *link) for link, price in ordered), *self._further.get(lesson, ())]
        return rows, sum(link[1] < FIRST_ROOM_KIND for link, _ in ordered)

    def ties(self, lesson: int) -> list[int]:
        found = list(dict.fromkeys(self._tied(lesson)))
        return found if len(found) <= _MOST_TIES else []

    def _tied(self, lesson: int) -> Iterator[int]:
        return (
            other
            for (other, kind, *_), price in self._links[lesson].items()
            if price == RULE and (kind == ONE_ROOM or KERNEL_LINKS[kind] in _TYING)
        )
