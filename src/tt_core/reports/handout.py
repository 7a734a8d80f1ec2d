"""A result as people look at it: by stretch of the year, and by class, teacher and room."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal

from ..model import Course, Language, Meeting, Placement, Resource, Result, Room
from ..model.attendance import Attendance
from ..model.classes import Mark
from ..model.diary import Diary
from ..scoring.words import Reported
from .axis import axis_of, place_text
from .captions import Captions
from .entries import Entry, Stretch, stretches
from .findings import Findings, without_wishes
from .words import OFFICE_WORDS, WORDS

Kind = Literal["class", "teacher", "room"]
KINDS: tuple[Kind, ...] = ("class", "teacher", "room")
MOST_CLASSES = 100  # of a division that is not vast


class Handout:
    def __init__(
        self, result: Result, language: Language, violations: Sequence[Reported] = (), *, public: bool = False
    ) -> None:
        """A `public` one is made from a result that has no wishes, costs or reasons, so no drawing can show any."""
        self.result = without_wishes(result) if public else result
        self.problem, self.language, self.public = result.problem, language, public
        self.words = {key: text(language) for key, text in (WORDS if public else WORDS | OFFICE_WORDS).items()}
        self.title = self.problem.title or self.problem.name
        self.captions = Captions(self.problem, language, self.words)
        self.findings = Findings(self.result, language, self.words, violations, public)
        self.axis = axis_of(self.problem, result.timetable)
        self.week = self.axis.week  # as it is drawn: every slot here is of this one
        self.attendance = self.problem.once(Attendance)
        self.diary = Diary(self.problem, result.timetable)
        self.stretches = stretches(self.problem)
        self.entries: list[Entry] = []
        self.by_course: dict[str, list[Entry]] = defaultdict(list)
        self._of_class: dict[str, tuple[str, ...]] = {}
        self._by_room: dict[str, list[Entry]] = defaultdict(list)
        self._by_teacher: dict[str, list[Entry]] = defaultdict(list)
        for course in self.problem.courses:
            for meeting in course.meetings:
                self._place(course, meeting, result.timetable.placements.get(meeting))

    def _place(self, course: Course, meeting: Meeting, placement: Placement | None) -> None:
        if placement is None:
            self._add(Entry(len(self.entries), meeting, course, course.teachers))
            return
        time, teachers = self.problem.time_of(meeting, placement), self.problem.teachers_of(meeting, placement)
        hours = self.axis.exact_hours(time)
        for slots in self.axis.spans(time):
            self._add(Entry(len(self.entries), meeting, course, teachers, slots, placement.rooms, time, hours))

    def _add(self, entry: Entry) -> None:
        self.entries.append(entry)
        self.by_course[entry.course.id].append(entry)
        for room in entry.rooms:
            self._by_room[room].append(entry)
        for teacher in entry.teachers:
            self._by_teacher[teacher].append(entry)

    def entry(self, meeting: Meeting) -> Entry:
        """A meeting's entry on its first day."""
        return self.by_course[meeting.course][meeting.number - 1]

    @cached_property
    def meetings(self) -> list[Entry]:
        """One entry for each meeting."""
        return [entry for entry in self.entries if entry is self.entry(entry.meeting)]

    def teachers(self, course: Course) -> tuple[str, ...]:
        """A course's teachers, both named outright and chosen."""
        placed = (entry.teachers for entry in self.by_course.get(course.id, ()) if entry.slots)
        return next(placed, course.teachers) if course.teacher_choices else course.teachers

    def of_student(self, name: str) -> list[Entry]:
        taken = self.result.timetable.enrolments.get(name, ())
        return [entry for course in taken for entry in self.by_course.get(course, ())]

    def room(self, name: str) -> Room:
        """A room as it is shown. The public is not told its seats or type, which may be an import's guesses."""
        room = self.problem.room[name]
        return replace(room, seats=None, type="") if self.public else room

    def size(self, course: Course) -> int:
        """A course's enrolled students, or else the number that the input gives."""
        return self._enrolled[course.id] or course.students

    @cached_property
    def _enrolled(self) -> Counter[str]:
        return Counter(course for taken in self.result.timetable.enrolments.values() for course in taken)

    def of(self, resource: Resource) -> list[Entry]:
        """What a teacher teaches, what meets in a room, or what any student of a class attends."""
        if resource.kind != "class":
            return (self._by_room if resource.kind == "room" else self._by_teacher).get(resource.name, [])
        if resource.name not in self._of_class:
            self._of_class[resource.name] = self.attendance.of_nodes(self._shown_with(resource.name))
        return [entry for course in self._of_class[resource.name] for entry in self.by_course[course]]

    def is_vast(self, division: Mark) -> bool:
        return len(self.problem.tree.under(division)) > MOST_CLASSES

    def _left_out(self, node: str) -> list[Mark]:
        """Two vast divisions are shown apart. Each class's week would otherwise repeat all the other's courses."""
        tree = self.problem.tree
        divided = {parent for parent, _ in filter(self.is_vast, tree.marks(node))}
        return [mark for mark in tree.rival_marks(node) if mark[0] in divided and self.is_vast(mark)]

    def _shown_with(self, name: str) -> Iterator[str]:
        """The nodes whose courses are in a class's week."""
        tree = self.problem.tree
        for node in tree.expand([name]):
            for mark in set(tree.rival_marks(node)).difference(self._left_out(node)):
                yield from tree.under(mark)

    def see_also(self, viewer: Resource) -> str:
        """The line that says where the rest of a class's week is, if some is left out."""
        nodes = self.problem.tree.expand([viewer.name]) if viewer.kind == "class" else ()
        parents = dict.fromkeys(parent for node in nodes for parent, _ in self._left_out(node))
        return self.words["see_also"].format(self.words["comma"].join(parents)) if parents else ""

    def names(self, kind: Kind) -> list[str]:
        """Every room, since an empty one is news too, but only the classes and teachers that have meetings."""
        if kind == "room":
            return [room.name for room in self.problem.rooms]
        if kind == "teacher":
            return [teacher.name for teacher in self.problem.teachers if teacher.name in self._by_teacher]
        return [group.name for group in self.problem.classes if self.of(Resource(kind, group.name))]

    @cached_property
    def unplaced(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.slots]

    def changes(self) -> list[tuple[Meeting, str, str, str]]:
        """Each change since the earlier timetable: the meeting, its course's name, before and after."""
        courses = self.problem.course
        return [
            (
                change.meeting,
                courses[change.meeting.course].name if change.meeting.course in courses else change.meeting.course,
                self.place(change.before),
                self.place(change.after),
            )
            for change in self.result.changes or ()
        ]

    def place(self, placement: Placement | None) -> str:
        return place_text(self.problem, placement)(self.language) if placement else "—"

    def when(self, entry: Entry) -> str:
        """When an entry's meeting is, with all its days."""
        return self.axis.when(entry.time)(self.language) if entry.time else self.words["unplaced"]

    def periods(self, entry: Entry) -> str:
        """The first and the last period of a long meeting."""
        ends = (self.week.periods[entry.slots[at] % self.week.n_periods].name for at in (0, -1))
        return self.words["n_periods"].format("–".join(ends))

    def other_hours(self, period: int) -> list[tuple[str, str]]:
        """The days on which a period has other clock times, and those times."""
        return [(self.words["comma"].join(days), hours) for hours, days in self.axis.other_hours(period).items()]

    @cached_property
    def _unslotted(self) -> dict[Resource | None, list[Entry]]:
        found: dict[Resource | None, list[Entry]] = defaultdict(list)
        for course in self.problem.courses:
            if not course.lengths:
                entry = Entry(len(found[None]), Meeting(course.id, 0), course, course.teachers)
                nodes = {node for name in course.classes for node in self._shown_with(name)}
                classes = (Resource("class", node) for node in nodes)
                for viewer in (None, *classes, *(Resource("teacher", name) for name in course.teachers)):
                    found[viewer].append(entry)
        return found

    def unslotted(self, viewer: Resource | None = None, stretch: Stretch | None = None) -> list[Entry]:
        """A stand-in for each course with no weekly slot. One that lies outside every stretch belongs to them all."""
        found = self._unslotted.get(viewer, [])
        if stretch is None or not found:
            return found
        elsewhere = self._parts_of_stretches - stretch.parts
        return [entry for entry in found if not elsewhere.issuperset(self.problem.term_parts[entry.course.term])]

    @cached_property
    def _parts_of_stretches(self) -> frozenset[str]:
        return frozenset(part for stretch in self.stretches for part in stretch.parts)
