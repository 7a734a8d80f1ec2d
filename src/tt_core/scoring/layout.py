"""A timetable laid out for judging."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, reduce
from operator import attrgetter, or_

from ..model import Course, Meeting, Placement, Problem, RoomOption, Time, Timetable
from ..model.attendance import Attendance
from ..model.clock import MINUTES_A_DAY
from ..model.meeting_dates import between

# A measure's value for one day, the slots where it shows, and a mask that the lessons which it is about overlap.
Shown = tuple[int, tuple[int, ...], int]
_MANY_OPTIONS = 32  # a shorter list is quicker to search than to make a set of
_rank = attrgetter("rank")


@dataclass(unsafe_hash=True, slots=True)  # its fields are read a million times, which a named tuple does more slowly
class Lesson:
    """A meeting in its place. One that overruns is cut off at the end of its day."""

    rank: int  # lessons sort by time, and then as their courses are listed
    start: int  # its first slot
    order: int  # of its course in the problem
    meeting: Meeting
    course: Course
    time: Time
    slots: tuple[int, ...]
    mask: int  # a bit for each of its slots
    rooms: RoomOption
    building: str
    teachers: tuple[str, ...]

    def __lt__(self, other: Lesson) -> bool:
        return (self.rank, self.meeting) < (other.rank, other.meeting)


class Layout:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem = problem
        self.week = problem.week
        self.attendance = problem.once(Attendance)
        self.placements: dict[Meeting, Placement] = {}  # those of the problem's meetings, within its week
        self.lesson: dict[Meeting, Lesson] = {}
        self.of_course: dict[str, list[Lesson]] = {}
        self.masks: dict[str, int] = defaultdict(int)  # by course, the slots of all its lessons
        self.day_masks = [(1 << self.week.n_periods) - 1 << self.week.slot(day, 0) for day in range(self.week.n_days)]
        self.readings: dict[Hashable, dict[int, Shown]] = defaultdict(dict)  # kept for `limits`
        self.has_time_options = problem.once(_has_time_options)
        self.seats_in = cache(problem.seats_in)
        self._enrolments = timetable.enrolments
        self._buildings = {room.name: room.building for room in problem.rooms}
        self._shapes: dict[Hashable, tuple[tuple[int, ...], int]] = {}
        self._last_week: tuple[tuple[str, ...] | None, list[Lesson], int] = (), [], 0
        self._on_one_date: dict[Hashable, bool] = {}
        self._option_sets: dict[int, frozenset[frozenset[str]]] = {}
        n_slots, meetings = self.week.n_slots, self.attendance.meetings
        for course in self.attendance.courses:
            lessons = self.of_course[course.id] = []
            for meeting in meetings[course.id]:
                if (place := timetable.placements.get(meeting)) and 0 <= place.start < n_slots:
                    lessons.append(lesson := self._enter(meeting, place))
                    self.masks[course.id] |= lesson.mask

    def lesson_at(self, meeting: Meeting, time: Time, rooms: RoomOption = (), teachers: tuple[str, ...] = ()) -> Lesson:
        """A meeting as it would be there. The layout stays as it is."""
        if (shape := self._shapes.get(hours := (time.days, time.start, time.length))) is None:
            shape = self._shapes[hours] = tuple(time.slots(self.week)), time.mask(self.week)
        slots, mask = shape
        course, order = self.problem.course[meeting.course], self.attendance.order[meeting.course]
        building = self._buildings.get(rooms[0], "") if rooms else ""
        teachers = teachers or course.teachers
        rank = slots[0] * len(self.attendance.order) + order
        return Lesson(rank, slots[0], order, meeting, course, time, slots, mask, rooms, building, teachers)

    def put(self, meeting: Meeting, place: Placement | None) -> Placement | None:
        """Move a meeting, or with None take it out. Returns where it was."""
        in_room, before = self.in_room, self.placements.pop(meeting, None)
        self._last_week = (), [], 0
        if old := self.lesson.pop(meeting, None):
            for room in set(old.rooms):
                in_room[room] = [lesson for lesson in in_room[room] if lesson is not old]
        if place:
            lesson = self._enter(meeting, place)
            for room in set(place.rooms):
                in_room[room].append(lesson)
        meetings = self.problem.course[meeting.course].meetings
        lessons = self.of_course[meeting.course] = [self.lesson[own] for own in meetings if own in self.lesson]
        self.masks[meeting.course] = mask_of_all(lessons)
        return before

    def _enter(self, meeting: Meeting, place: Placement) -> Lesson:
        self.placements[meeting] = place
        time = self.problem.time_of(meeting, place)
        lesson = self.lesson[meeting] = self.lesson_at(meeting, time, place.rooms, place.teachers)
        return lesson

    def unplaced(self, courses: Iterable[str]) -> Iterator[Meeting]:
        for course in map(self.problem.course.__getitem__, courses):
            if len(self.of_course.get(course.id, ())) < len(course.lengths):
                yield from (meeting for meeting in course.meetings if meeting not in self.lesson)

    def enrolments(self, student: str) -> list[str]:
        return [course for course in self._enrolments.get(student, ()) if course in self.problem.course]

    def lessons(self, courses: Iterable[str] | None, number: int | None = None) -> list[Lesson]:
        """The lessons of some courses, or only their meetings of one number."""
        found: list[Lesson] = []
        for course in courses or ():
            found += self.of_course.get(course, ())
        return found if number is None else [lesson for lesson in found if lesson.meeting.number == number]

    def week_of(self, courses: tuple[str, ...] | None) -> tuple[list[Lesson], int]:
        """The lessons of some courses in the order of time, and a mask of their slots.

        One person's limits come one after another, so the last answer is the one to keep.
        """
        last, lessons, busy = self._last_week
        if courses != last:
            lessons = self.lessons(courses)
            lessons.sort(key=_rank)
            busy = mask_of_all(lessons)
            self._last_week = courses, lessons, busy
        return lessons, busy

    @cached_property
    def in_room(self) -> dict[str, list[Lesson]]:
        found: dict[str, list[Lesson]] = defaultdict(list)
        for lesson in self.lesson.values():
            for room in dict.fromkeys(lesson.rooms):
                found[room].append(lesson)
        return found

    def coincide(self, a: Course, b: Course) -> bool:
        """Whether two courses ever meet in one week.

        The search goes by the parts of the year. The scorer checks the dates too, so that wrong parts cannot hide a
        clash.
        """
        if self.attendance.concurrent(a.id, b.id):
            return True
        if (seasons := (a.term, a.weeks, b.term, b.weeks)) not in self._on_one_date:
            self._on_one_date[seasons] = _share_a_date(self.problem, a, b)
        return self._on_one_date[seasons]

    def teaches_both(self, teacher: str, a: Course, b: Course) -> bool:
        """Whether a teacher of two courses that coincide has both in one week."""
        return not (a.teacher_weeks or b.teacher_weeks) or self.attendance.teaches_both(teacher, a.id, b.id)

    def is_option(self, rooms: RoomOption, options: tuple[RoomOption, ...], most: int = 1) -> bool:
        """Whether `rooms` are one of the options, or up to `most` single rooms among them.

        The layout caches `options` by identity, so they must outlive it.
        """
        if len(options) < _MANY_OPTIONS and rooms in options:
            return True
        if id(options) not in self._option_sets:
            self._option_sets[id(options)] = frozenset(map(frozenset, options))
        known = self._option_sets[id(options)]
        if 1 < len(rooms) <= most and all(frozenset((room,)) in known for room in rooms):
            return len(set(rooms)) == len(rooms)
        return frozenset(rooms) in known


def _has_time_options(problem: Problem) -> bool:
    return any(course.times for course in problem.courses)


def mask_of_all(lessons: Iterable[Lesson]) -> int:
    mask = 0
    for lesson in lessons:
        mask |= lesson.mask
    return mask


@lru_cache(maxsize=4096)
def stretched(mask: int, reach: int) -> int:
    """Some slots and the `reach` after each. Two times with a smaller gap than that overlap when both are stretched."""
    return reduce(or_, [mask << periods for periods in range(min(reach, MINUTES_A_DAY) + 1)])  # no day is longer


def seasons_of_terms(problem: Problem) -> dict[str, str]:
    """By term, a name that is the same for all that share a part or a date, directly or through others."""
    parts, spans = problem.term_parts, problem.calendar.spans

    def overlap(a: str, b: str) -> bool:
        by_dates = (first <= end and start <= last for first, last in spans[a] for start, end in spans[b])
        return not set(parts[a]).isdisjoint(parts[b]) or any(by_dates)

    seasons: dict[str, str] = {}
    for term in parts:
        joined = {season for earlier, season in seasons.items() if overlap(earlier, term)}
        seasons = {earlier: term if season in joined else season for earlier, season in seasons.items()} | {term: term}
    return seasons


def _share_a_date(problem: Problem, a: Course, b: Course) -> bool:
    if {a.weeks, b.weeks} == {"odd", "even"}:
        return False
    terms = {term.name: term for term in problem.terms if term.first_day and term.last_day}
    if a.term not in terms or b.term not in terms:
        return False
    calendar, holidays = problem.calendar, terms[a.term].days_off | terms[b.term].days_off
    (a_first, a_last), (b_first, b_last) = calendar.spans[a.term][0], calendar.spans[b.term][0]
    dates = set(between(max(a_first, b_first), min(a_last, b_last))) - holidays
    return any(calendar.is_in(a.term, a.weeks, date) and calendar.is_in(b.term, b.weeks, date) for date in dates)
