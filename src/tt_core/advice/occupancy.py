"""When each teacher, class and room is busy, in a timetable whose meetings can be moved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial

from ..model import Meeting, Problem, Resource, Time, Timetable, Week
from ..model.classes import Mark
from ..scoring.layout import Layout, Lesson

Bookings = dict[Meeting, int]  # each with a bit for every slot that it takes up


class Occupancy:
    """Who and what is busy in each slot. The caller must ask whether two meetings run in the same weeks."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.layout = Layout(problem, timetable)
        self._marked, self._may_overlap = problem.tree.marked, problem.electives_may_overlap
        self._of_teacher: dict[str, Bookings] = defaultdict(dict)
        # By mark, and by whether the course is an elective that may overlap others.
        self._of_students: dict[tuple[Mark, bool], Bookings] = defaultdict(dict)
        self._of_room: dict[str, Bookings] = defaultdict(dict)
        self._mask = cache(partial(_slot_mask, problem.week))
        self._rivals = cache(self._rival_bookings)
        for lesson in self.layout.lesson.values():
            self._book(lesson)

    def mask(self, time: Time, reach: int = 0) -> int:
        """The slots of a time, and those up to `reach` periods before and after it on its days."""
        return self._mask(time.days, time.start - reach, time.start + time.length + reach)

    def put(self, meeting: Meeting, lesson: Lesson | None) -> Lesson | None:
        """Move a meeting, or lift it with None. Returns what it was."""
        if old := self.lay(meeting, lesson):
            for bookings in self._bookings_of(old):
                bookings.pop(meeting, None)
        if lesson:
            self._book(lesson)
        return old

    def lay(self, meeting: Meeting, lesson: Lesson | None) -> Lesson | None:
        """As `put`, but in the layout alone. The caller must undo it before asking who or what is busy."""
        old = self.layout.lesson.get(meeting)
        place = self.layout.problem.placement(lesson.time, lesson.rooms, lesson.teachers) if lesson else None
        self.layout.put(meeting, place)
        return old

    def in_room(self, room: str, mask: int) -> list[Lesson]:
        return [self.layout.lesson[meeting] for meeting, slots in self._of_room[room].items() if slots & mask]

    def sharing_people(
        self, lesson: Lesson, reach: int = 0, *, binding: bool = False
    ) -> Iterator[tuple[Lesson, Resource]]:
        """The lessons within `reach` of this one that have one of its teachers, or students of one of its classes.

        `binding` leaves out the electives that an elective `lesson` may overlap.
        """
        mask = self.mask(lesson.time, reach)
        teachers = [(Resource("teacher", name), self._of_teacher[name]) for name in lesson.teachers]
        for who, bookings in teachers + self._rivals(lesson.course.classes, binding and self._is_optional(lesson)):
            for meeting, slots in bookings.items():
                if slots & mask:
                    yield self.layout.lesson[meeting], who

    def _rival_bookings(self, classes: tuple[str, ...], only_required: bool) -> list[tuple[Resource, Bookings]]:
        """The bookings of each mark that shares students with these classes, and the first class
        that it shares with."""
        names: dict[Mark, str] = {}
        for name in classes:
            for mark in sorted(self._marked((name,)).rivals, key=str):
                names.setdefault(mark, name)
        kinds = (False, True) if self._may_overlap and not only_required else (False,)
        return [
            (Resource("class", name), self._of_students[mark, kind]) for mark, name in names.items() for kind in kinds
        ]

    def _is_optional(self, lesson: Lesson) -> bool:
        return self._may_overlap and not lesson.course.required

    def _book(self, lesson: Lesson) -> None:
        mask = self.mask(lesson.time)
        for bookings in self._bookings_of(lesson):
            bookings[lesson.meeting] = mask

    def _bookings_of(self, lesson: Lesson) -> Iterator[Bookings]:
        for name in lesson.teachers:
            yield self._of_teacher[name]
        for mark in self._marked(lesson.course.classes).own:
            yield self._of_students[mark, self._is_optional(lesson)]
        for room in lesson.rooms:
            yield self._of_room[room]


def _slot_mask(week: Week, days: tuple[int, ...], start: int, end: int) -> int:
    periods = (1 << min(end, week.n_periods)) - (1 << max(start, 0))
    return sum(periods << week.slot(day, 0) for day in days)
