"""Meetings at once that share a course, a person or a room, and those with no time to travel between."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import combinations, repeat
from math import comb
from operator import attrgetter
from typing import Any

from ..model import Course, Link, Problem, Resource, Violation, Week
from ..model.attendance import same_block
from ..model.rivalries import rivalries
from ..model.score import ViolationKind
from .layout import Layout, Lesson, seasons_of_terms
from .like_violations import failures
from .links import common_slots, overlap, share_a_date
from .neighbours import Neighbours, Pairs, site_for

_SHORT = 8  # lessons of one key that are kept as a list


def students_choose(problem: Problem, a: Course, b: Course) -> bool:
    """Whether two courses of the same students may meet at once."""
    return same_block(a, b) or (problem.electives_may_overlap and not a.required and not b.required)


def shared_class(layout: Layout, a: Course, b: Course) -> Resource:
    """The class to blame: one that both courses list, or else the smallest that has students in both."""
    tree = layout.problem.tree
    both = [name for name in a.classes if name in b.classes] or [
        name
        for one, other in ((a, b), (b, a))
        for name in one.classes
        if not tree.marked(other.classes).rivals.isdisjoint(tree.marked((name,)).own)
    ]
    return Resource("class", min(both, key=tree.n_overlapping) if both[1:] else both[0])


class _Sets:
    """Sets of a slot's lessons, by key, as bits. Most are small or never asked for, so they are kept as lists."""

    def __init__(self) -> None:
        self.places: dict[Any, list[int]] = defaultdict(list)
        self._bits: dict[Any, int] = {}  # of the places that have been taken off a long list

    def __getitem__(self, key: object) -> int:
        bits, places = self._bits.get(key, 0), self.places.get(key, [])
        for place in places:
            bits |= 1 << place
        if len(places) > _SHORT:
            self._bits[key] = bits
            places.clear()
        return bits


class _Slot:
    """The lessons of one slot so far. A set of them is an integer with a bit for each, so no pair is looked at."""

    def __init__(self, layout: Layout, day: int, period: int) -> None:
        self._layout = layout
        self._marked = layout.problem.tree.marked
        self._day, self._period = day, period
        self._lessons: list[Lesson] = []
        self._starting = self._electives = 0
        self._of_course, self._of_teacher, self._of_mark, self._of_block = _Sets(), _Sets(), _Sets(), _Sets()
        self._of_season: dict[Hashable, int] = defaultdict(int)  # by term, weeks and days

    def add(self, lesson: Lesson) -> int:
        course, place = lesson.course, len(self._lessons)
        bit = 1 << place
        self._lessons.append(lesson)
        if len(course.lengths) > 1:
            self._of_course.places[course.id].append(place)
        self._of_season[course.term, course.weeks, lesson.time.weeks, lesson.time.days] |= bit
        for teacher in lesson.teachers:
            self._of_teacher.places[teacher].append(place)
        for mark in self._marked(course.classes).own:
            self._of_mark.places[mark].append(place)
        if course.block:
            self._of_block.places[course.term, course.block].append(place)
        if not course.required:
            self._electives |= bit
        if lesson.time.start == self._period:
            self._starting |= bit
        return bit

    def clashing(self, lesson: Lesson) -> Iterator[tuple[Resource | None, int]]:
        """As bits, the slot's lessons that begin to clash with `lesson` here, under the first thing that they share."""
        course = lesson.course
        teachers = self._of_teacher.places.keys() & lesson.teachers
        marks = self._of_mark.places.keys() & self._marked(course.classes).rivals
        if not teachers and not marks and course.id not in self._of_course.places:
            return
        left = self._concurrent(lesson) & (-1 if lesson.time.start == self._period else self._starting)
        if found := left & self._of_course[course.id]:
            left ^= found
            yield None, found
        for teacher in lesson.teachers:
            if found := self._taught_with(course, teacher, left & self._of_teacher[teacher]):
                left ^= found
                yield Resource("teacher", teacher), found
        if not left:
            return
        left &= ~self._of_block[course.term, course.block]
        if self._layout.problem.electives_may_overlap and not course.required:
            left &= ~self._electives
        for mark in sorted([mark for mark in marks if left & self._of_mark[mark]], key=str):
            if found := left & self._of_mark[mark]:
                left ^= found
                yield Resource("class", mark[0]), found

    def _concurrent(self, lesson: Lesson) -> int:
        """As bits, the lessons that share a date with `lesson`, unless the pair was seen on an earlier weekday."""
        found, earlier_days = 0, {day for day in lesson.time.days if day < self._day}
        for some in self._of_season.values():
            other = self._lessons[some.bit_length() - 1]
            if earlier_days.isdisjoint(other.time.days) and share_a_date(self._layout, other, lesson):
                found |= some
        return found

    def _taught_with(self, course: Course, teacher: str, some: int) -> int:
        """The lessons among `some` that the teacher has in a week in which the teacher also has `course`."""
        if some and teacher in self._layout.attendance.in_some_weeks:
            for place in range(some.bit_length()):
                if some >> place & 1 and not self._layout.teaches_both(teacher, self._lessons[place].course, course):
                    some ^= 1 << place
        return some

    def members(self, some: int) -> list[Lesson]:
        found = []
        while some:
            found.append(self._lessons[last := some.bit_length() - 1])
            some ^= 1 << last
        return found[::-1]


def _season(lesson: Lesson) -> Hashable:
    """Equal for lessons that are held in the same weeks of the year."""
    return lesson.course.term, lesson.course.weeks, lesson.time.weeks


def _suspects(layout: Layout) -> list[Lesson]:
    """All the lessons that clash for a course or a person, and some that do not. This quick test clears most."""
    problem, lessons = layout.problem, layout.lesson.values()
    seasons, marked, starts = problem.once(seasons_of_terms), problem.tree.marked, _starts(layout.week, lessons)
    # By season and slot: the courses, teachers and marks that are busy, and the marks of electives that may overlap.
    present: dict[tuple[str, int], tuple[set[Hashable], set[Hashable]]] = defaultdict(lambda: (set(), set()))
    doubled: set[Hashable] = set()  # those that two lessons of some slot may share
    for lesson in lessons:
        course = lesson.course
        own, rivals = marked(course.classes)
        names = (course.id, *lesson.teachers) if len(course.lengths) > 1 else lesson.teachers
        is_optional = problem.electives_may_overlap and not course.required
        for slot in starts.intersection(lesson.slots):
            busy, choosing = present[seasons[course.term], slot]
            if not busy.isdisjoint(names):
                doubled.update(names)
            if not (busy.isdisjoint(rivals) and (is_optional or choosing.isdisjoint(rivals))):
                doubled.update(own, rivals)
            busy.update(names)
            (choosing if is_optional else busy).update(own)
    return [
        lesson
        for lesson in (lessons if doubled else ())
        if not doubled.isdisjoint((lesson.course.id, *lesson.teachers, *marked(lesson.course.classes).own))
    ]


def _starts(week: Week, lessons: Iterable[Lesson]) -> set[int]:
    """Two meetings first overlap where one of them starts."""
    times = {lesson.mask: lesson.time for lesson in lessons}.values()
    return {week.slot(day, time.start) for time in times for day in time.days}


def people_clashes(layout: Layout) -> Iterator[Violation]:
    """One for each person, slot and term. Its amount is in pairs: each counts once, however many people it shares."""
    lessons = _suspects(layout)
    slots = {start: _Slot(layout, *layout.week.split(start)) for start in _starts(layout.week, lessons)}
    crowds: dict[tuple[_Slot, Resource | None, Hashable], tuple[int, int]] = {}  # their lessons, and their pairs
    for lesson in lessons:
        for slot in filter(None, map(slots.get, lesson.slots)):
            clashing = list(slot.clashing(lesson))
            bit = slot.add(lesson)
            for who, others in clashing:
                key = (slot, who, _season(lesson) if who else lesson.course.id)
                crowd, n_pairs = crowds.get(key, (0, 0))
                crowds[key] = (crowd | others | bit, n_pairs + others.bit_count())
    for (slot, who, _), (crowd, n_pairs) in crowds.items():
        members = slot.members(crowd)
        if who and who.kind == "class" and len(members) == 2:
            who = shared_class(layout, members[0].course, members[1].course)
        yield _between(layout, "clash", members, who, n_pairs)


def travel_violations(layout: Layout) -> Iterator[Violation]:
    """One for each two meetings that a teacher or a class cannot get between in time, or for many like pairs."""
    problem = layout.problem
    if not problem.longest_people_travel:
        return

    def too_far(a: Lesson, b: Lesson) -> bool:
        return 0 <= a.time.gap(b.time) < problem.people_travel(a.rooms, b.rooms) and share_a_date(layout, a, b)

    housed = [lesson for lesson in layout.lesson.values() if lesson.rooms]
    neighbours = Neighbours(housed, problem.longest_people_travel, site_for(problem, Link.SAME_ATTENDEES))
    close = neighbours.of_students(rivalries(problem, layout.attendance.order, binding=True))
    failing = [pairs for pairs in close if too_far(pairs.firsts[0], pairs.seconds[0])]
    failing += (
        Pairs([a], [b])
        for a, b in neighbours.of_teachers(too_far)
        if _teacher_of_both(layout, a, b) and not _students_attend_both(layout, a.course, b.course)
    )
    for found in failures(layout, zip(failing, repeat(1))):
        a, b = sorted(map(layout.lesson.__getitem__, found.meetings[:2]), key=attrgetter("order"))
        who = _teacher_of_both(layout, a, b) or shared_class(layout, a.course, b.course)
        violation = _between(layout, "travel", [a, b], who, found.count)
        yield replace(violation, meetings=violation.meetings + found.meetings[2:], count=found.count)


def _teacher_of_both(layout: Layout, a: Lesson, b: Lesson) -> Resource | None:
    both = (name for name in b.teachers if name in a.teachers and layout.teaches_both(name, a.course, b.course))
    return next((Resource("teacher", name) for name in both), None)


def _students_attend_both(layout: Layout, a: Course, b: Course) -> bool:
    return layout.attendance.share_students(a, b) and not students_choose(layout.problem, a, b)


def room_clashes(layout: Layout) -> Iterator[Violation]:
    """One for each meeting that finds its room taken, so three at once make two. ITC-2019 counts the pairs instead."""
    clashing = _overlapping_times if layout.problem.format == "itc2019" else _latecomers
    shared = {room.name for room in layout.problem.rooms if room.shared}  # `exams` counts their seats
    for room, lessons in layout.in_room.items():
        if room in shared or not _take_a_slot_twice(lessons):
            continue
        for members in clashing(layout, lessons):
            yield _between(layout, "clash", members, Resource("room", room), comb(len(members), 2))


def _take_a_slot_twice(lessons: list[Lesson]) -> bool:
    """Whether two of the lessons share a slot, ignoring weeks. This quick test clears most rooms."""
    taken = 0
    for lesson in lessons:
        if taken & lesson.mask:
            return True
        taken |= lesson.mask
    return False


def _latecomers(layout: Layout, lessons: list[Lesson]) -> list[list[Lesson]]:
    """Each lesson that finds its room taken, with the lesson that holds it. A pair is named once for all its days."""
    pairs = {}
    present: dict[int, list[Lesson]] = defaultdict(list)  # by day
    for b in sorted(lessons, key=attrgetter("time.start", "order", "meeting")):
        for day in b.time.days:
            there = present[day] = [a for a in present[day] if a.time.end > b.time.start]
            if there and (holder := next((a for a in there if share_a_date(layout, a, b)), None)):
                pairs[b.start, b.order, b.meeting, holder.meeting] = [holder, b]
            if not there or not any(_stands_for(a, b) for a in there):
                there.append(b)
    return [pairs[key] for key in sorted(pairs)]


def _overlapping_times(layout: Layout, lessons: list[Lesson]) -> Iterator[list[Lesson]]:
    """The meetings of one time together, and the first meetings of each two times that overlap."""
    crowds = defaultdict(list)
    for lesson in sorted(lessons):
        crowds[lesson.time].append(lesson)
    yield from (crowd for crowd in crowds.values() if len(crowd) > 1)
    yield from ([a, b] for a, b in combinations((crowd[0] for crowd in crowds.values()), 2) if overlap(layout, a, b))


def _stands_for(a: Lesson, b: Lesson) -> bool:
    """Whether any later lesson that overlaps b in the room that day overlaps a too, so that b need not be kept."""
    return a.time.end >= b.time.end and _season(a) == _season(b)


def _between(
    layout: Layout, kind: ViolationKind, lessons: list[Lesson], resource: Resource | None, n_pairs: int = 1
) -> Violation:
    return Violation(
        kind=kind,
        meetings=tuple(lesson.meeting for lesson in lessons),
        slots=common_slots(layout, *lessons),
        resource=resource,
        amount=n_pairs,
        origin=lessons[-1].course.origin,
    )
