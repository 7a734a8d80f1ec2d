"""The rules and goals of an exam session: students' exams at once or close together, and the seats in rooms.

A goal that lists only some exams counts the units that they add to those of the rest, which is what moving them costs.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from ..model import Resource, Room, Violation
from ..model.constraints import Crowd, Crowding, MixedLengths, Parts, Split
from ..model.exams import Candidates
from ..model.score import ViolationKind
from .layout import Layout, Lesson

MOST_IN_A_DAY = 2  # exams of one student, before Crowd.THIRD_IN_A_DAY counts


def exam_violations(layout: Layout) -> Iterator[Violation]:
    problem = layout.problem
    for a, others in _sharing_students(layout, tuple(layout.of_course) if problem.cohorts else (), reach=0):
        for b, n_students in others:
            yield _about("exams at once", [a, b], n_students)
    for lesson in layout.lesson.values() if problem.has_halls else ():
        if lacking := problem.lacking_seats(lesson.course, lesson.rooms):
            yield _about("too few seats", [lesson], lacking)
    for room, lessons in _sharing_rooms(layout):
        if not all(map(_shares_room, lessons)):
            yield _about("clash", lessons, len(lessons) - 1, room)
        elif standing := _n_standing(problem.room[room], lessons):
            yield _about("too few seats", lessons, standing, room)


def can_share(room: Room, lessons: list[Lesson]) -> bool:
    """Whether these can all be in a room at once."""
    return room.shared and all(map(_shares_room, lessons)) and not _n_standing(room, lessons)


def _n_standing(room: Room, lessons: list[Lesson]) -> int:
    return 0 if room.seats is None else max(0, sum(lesson.course.students for lesson in lessons) - room.seats)


def _shares_room(lesson: Lesson) -> bool:
    """Whether other exams may be in its room, if that is a shared one. An exam that is split has its rooms alone."""
    return not lesson.course.alone and len(lesson.rooms) == 1


def _about(kind: ViolationKind, lessons: list[Lesson], amount: int, room: str | None = None) -> Violation:
    return Violation(
        kind=kind,
        meetings=tuple(lesson.meeting for lesson in lessons),
        slots=lessons[0].slots,
        resource=None if room is None else Resource("room", room),
        amount=amount,
        origin=lessons[-1].course.origin,
    )


def _sharing_rooms(layout: Layout) -> Iterator[tuple[str, list[Lesson]]]:
    """Each shared room with the exams that it has at once, where they are several."""
    for room in layout.problem.rooms:
        by_slot = defaultdict(list)
        for lesson in layout.in_room.get(room.name, ()) if room.shared else ():
            by_slot[lesson.start].append(lesson)
        yield from ((room.name, sorted(lessons)) for lessons in by_slot.values() if len(lessons) > 1)


def _sharing_students(
    layout: Layout, exams: tuple[str, ...], reach: int
) -> Iterator[tuple[Lesson, list[tuple[Lesson, int]]]]:
    """Each of these exams, with the exams within `reach` slots that share students with it, and how many.

    Each pair comes once.
    """
    shared, listed = layout.problem.once(Candidates).shared, set(exams)
    for a in layout.lessons(exams):
        others = [
            (b, n_students)
            for other, n_students in shared[a.course.id].items()
            for b in layout.of_course[other]
            if abs(a.start - b.start) <= reach and (other not in listed or a.rank < b.rank)
        ]
        if others:
            yield a, others


def judge_crowding(layout: Layout, goal: Crowding) -> Iterator[Violation]:
    if goal.crowd is Crowd.THIRD_IN_A_DAY:
        return _full_days(layout, goal.courses or ())
    if goal.crowd is Crowd.WITHIN:
        return _near(layout, goal.courses or (), goal.size)
    return _on_one_day(layout, goal.courses or (), adjacent=goal.crowd is Crowd.IN_A_ROW)


def _on_one_day(layout: Layout, exams: tuple[str, ...], *, adjacent: bool) -> Iterator[Violation]:
    for a, others in _sharing_students(layout, exams, 1 if adjacent else layout.week.n_periods):
        for b, n_students in others:
            distance = abs(a.start - b.start)
            if distance and a.time.days == b.time.days and (distance == 1) == adjacent:
                yield Violation("crowding", (a.meeting, b.meeting), (a.start, b.start), n_students)


def _near(layout: Layout, exams: tuple[str, ...], size: int) -> Iterator[Violation]:
    """One violation for each exam, with all that are near it, since a large session has too many pairs to list."""
    week = layout.week
    numbers = {slot: number for number, slot in enumerate(week.sitting_slots)}
    for a, others in _sharing_students(layout, exams, week.n_slots):
        near = [
            (b, n_students)
            for b, n_students in others
            if a.start in numbers and b.start in numbers and 0 < abs(numbers[a.start] - numbers[b.start]) <= size
        ]
        if near:
            yield Violation("crowding", (a.meeting, *(b.meeting for b, _ in near)), a.slots, sum(n for _, n in near))


def _full_days(layout: Layout, exams: tuple[str, ...]) -> Iterator[Violation]:
    """One violation for each set of exams that some students have on one day."""
    of_exam, listed = layout.problem.once(Candidates).of_exam, set(exams)
    cohorts = {id(cohort): cohort for exam in exams for cohort in of_exam[exam] if len(cohort.exams) > MOST_IN_A_DAY}
    units: Counter[tuple[str, ...]] = Counter()
    for cohort in cohorts.values():
        by_day = defaultdict(list)
        for lesson in layout.lessons(cohort.exams):
            by_day[lesson.time.days].append(lesson)
        for lessons in by_day.values():
            if len(lessons) > MOST_IN_A_DAY:
                ids = tuple(lesson.course.id for lesson in sorted(lessons))
                units[ids] += cohort.size * min(len(ids) - MOST_IN_A_DAY, len(listed.intersection(ids)))
    for ids, amount in (+units).items():
        lessons = layout.lessons(ids)
        yield Violation(
            "crowding", tuple(lesson.meeting for lesson in lessons), tuple(lesson.start for lesson in lessons), amount
        )


def judge_lengths(layout: Layout, goal: MixedLengths) -> Iterator[Violation]:
    listed = set(goal.courses or ())
    for _, lessons in _sharing_rooms(layout):
        lengths = {lesson.course.minutes for lesson in lessons}
        of_the_rest = {lesson.course.minutes for lesson in lessons if lesson.course.id not in listed}
        if amount := len(lengths) - max(1, len(of_the_rest)):
            yield Violation("mixed lengths", tuple(lesson.meeting for lesson in lessons), lessons[0].slots, amount)


def judge_split(layout: Layout, goal: Split) -> Iterator[Violation]:
    for lesson in layout.lessons(goal.courses):
        if len(lesson.rooms) > 1:
            rooms = [layout.problem.room[name] for name in lesson.rooms if name in layout.problem.room]
            parts = {
                Parts.ROOMS: {room.name for room in rooms},
                Parts.BUILDINGS: {room.building for room in rooms},
                Parts.CAMPUSES: {room.campus for room in rooms},
            }[goal.parts] - {""}
            if len(parts) > 1:
                yield Violation("split", (lesson.meeting,), lesson.slots, len(parts) - 1)
