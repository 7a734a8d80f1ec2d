"""The rules that every problem has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ..model import Resource, Violation
from ..model.score import ViolationKind
from ..spelling.notation import notation
from .clashes import people_clashes, room_clashes, travel_violations
from .layout import Layout, Lesson


def essential_violations(layout: Layout) -> Iterator[Violation]:
    for meeting in layout.unplaced(layout.attendance.order):
        yield Violation(kind="unplaced", meetings=(meeting,), origin=layout.problem.course[meeting.course].origin)
    yield from people_clashes(layout)
    yield from travel_violations(layout)
    yield from room_clashes(layout)
    yield from _not_offered(layout)
    yield from _split_blocks(layout)


def _not_offered(layout: Layout) -> Iterator[Violation]:
    """The times, rooms and teachers that are not among a course's own."""
    is_offered: dict[tuple[int, int], bool] = {}  # by the identities of a list of times and of a time
    for lesson in layout.lesson.values():
        times = layout.problem.times_offered(lesson.meeting)
        if (key := (id(times), id(lesson.time))) not in is_offered:
            time = lesson.time
            is_offered[key] = time in [option for option in times if option.start == time.start]
        if not is_offered[key]:
            yield _about(notation(layout.week).misplaced, [lesson])
        if not layout.is_option(lesson.rooms, lesson.course.rooms, lesson.course.most_rooms):
            yield _about("wrong room", [lesson], Resource("room", lesson.rooms[0]) if len(lesson.rooms) == 1 else None)
        if not _has_its_teachers(layout, lesson):
            yield _about("wrong teachers", [lesson])


def _has_its_teachers(layout: Layout, lesson: Lesson) -> bool:
    course = lesson.course
    if not course.teacher_choices:
        return lesson.teachers == course.teachers or set(lesson.teachers) == set(course.teachers)
    own = set(lesson.teachers)
    is_team = lesson.teachers in course.teams or any(own == set(team) for team in course.teams)
    return is_team and own == set(layout.of_course[course.id][0].teachers)


def _split_blocks(layout: Layout) -> Iterator[Violation]:
    blocks: dict[tuple[str, str, int], list[Lesson]] = defaultdict(list)
    for lesson in layout.lesson.values():
        if lesson.course.block:
            blocks[lesson.course.term, lesson.course.block, lesson.meeting.number].append(lesson)
    for lessons in blocks.values():
        if len({(lesson.time.days, lesson.time.start) for lesson in lessons}) > 1:
            yield _about("split block", lessons)


def _about(kind: ViolationKind, lessons: list[Lesson], resource: Resource | None = None) -> Violation:
    return Violation(
        kind=kind,
        meetings=tuple(lesson.meeting for lesson in lessons),
        slots=tuple(sorted({slot for lesson in lessons for slot in lesson.slots})),
        resource=resource,
        origin=lessons[0].course.origin,
    )
