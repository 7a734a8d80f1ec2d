"""A timetabling problem, and a timetable for it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, lru_cache
from itertools import combinations
from typing import Any, Literal, NamedTuple, TypeVar

from .calendar import Term, Week
from .classes import ClassTree
from .clock import Travel
from .constraints import Constraint, Link, Pairing, Relation
from .dated import Closure, DateChange, DatedPlacement, Intensive
from .entities import Course, Meeting, Room, RoomOption, StudentClass, Teacher
from .goals import DEFAULT_WEIGHTS
from .invigilation import Hall, Invigilation
from .layers import Layers, Year
from .meeting_dates import Calendar
from .messages import Language
from .notes import Column, Note, Origin
from .students import Cohort, Offering, Student
from .term_overlaps import Spells
from .times import GUEST, Time

MILLION = 1_000_000  # prices are whole millionths, so that sums are exact
MAX_WEIGHT = 1_000_000

T = TypeVar("T")

_WORKING_HOURS = (9 * 60, 18 * 60)  # in clock time, where no course shows any


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Everything that is known before the search.

    Beside `constraints`, these rules always hold: every meeting is placed, within a day, across no break and in one of
    its room options; blocks start together; and in no week does a course, teacher, room or student have two meetings at
    once (for students: unless they are of one block, or both are electives and `electives_may_overlap`). In clock
    time a meeting takes one of its course's `times`, and teachers and classes have the time to `travel`. Each request
    of the `students` is met, within the sections' limits; their clashes are a goal. An exam takes a sitting that is
    long enough, and rooms with a seat for each of its students; none of the `cohorts` sits two at once.
    """

    week: Week
    courses: tuple[Course, ...]
    teachers: tuple[Teacher, ...] = ()  # every name that a course uses is listed, here and below
    classes: tuple[StudentClass, ...] = ()
    rooms: tuple[Room, ...] = ()
    terms: tuple[Term, ...] = ()  # a term that is not listed overlaps no other
    constraints: tuple[Constraint, ...] = ()
    # A standard goal applies only if it has a weight here. Any other goal that is missing has weight 1.
    weights: Mapping[str, float] = field(default_factory=lambda: dict(DEFAULT_WEIGHTS))
    electives_may_overlap: bool = False
    students: tuple[Student, ...] = ()
    offerings: tuple[Offering, ...] = ()
    cohorts: tuple[Cohort, ...] = ()  # those who sit the exams, in a week that has sittings
    invigilation: Invigilation | None = None  # of those exams; None if they get no invigilators
    travel: Travel = field(default_factory=Travel)  # on a grid, only for `students`
    # These four hold on their dates only, and never bind the weekly timetable.
    changes: tuple[DateChange, ...] = ()
    made_exams: tuple[DateChange, ...] = field(default=(), compare=False)  # they come from another file
    closures: tuple[Closure, ...] = ()
    intensives: tuple[Intensive, ...] = ()
    time_zone: str = ""  # of the calendars: an IANA name such as Asia/Tokyo, or empty for the default
    calendar_id: str = field(default="", compare=False)  # goes into UIDs, so that they differ from other offices'
    title: str = field(default="", compare=False)  # of the hand-outs; empty for `name`
    name: str = field(default="", compare=False)
    language: Language = field(default="en", compare=False)
    format: Literal["workbook", "cbctt", "fet", "itc2019", "itc2007exam"] = field(default="workbook", compare=False)
    sources: tuple[str, ...] = field(default=(), compare=False)  # paths of the files that it was read from
    notes: tuple[Note, ...] = field(default=(), compare=False, repr=False)  # the reader's warnings
    columns: tuple[Column, ...] = field(default=(), compare=False, repr=False)  # of a workbook, as they were read

    def __getstate__(self) -> dict[str, Any]:
        return {declared.name: getattr(self, declared.name) for declared in fields(self)}  # without the caches

    def once(self, make: Callable[..., T], *arguments: Hashable) -> T:
        """`make(self, *arguments)`, worked out the first time and then shared by all who ask."""
        made: dict[Hashable, T] = self._made
        if (key := (make, arguments) if arguments else make) not in made:
            made[key] = make(self, *arguments)
        return made[key]

    @cached_property
    def _made(self) -> dict[Hashable, Any]:
        return {}

    @cached_property
    def course(self) -> Mapping[str, Course]:
        """The courses by id."""
        return {course.id: course for course in self.courses}

    @cached_property
    def room(self) -> Mapping[str, Room]:
        """The rooms by name."""
        return {room.name: room for room in self.rooms}

    @property
    def has_dated_rows(self) -> bool:
        """Whether any date can differ from the weekly timetable."""
        return bool(self.changes or self.closures or self.intensives or self.made_exams)

    @cached_property
    def tree(self) -> ClassTree:
        return ClassTree(self.classes)

    @cached_property
    def term_parts(self) -> Mapping[str, tuple[str, ...]]:
        """The parts of the year of every term, listed or only used. Terms whose dates overlap share one."""
        parts = {term.name: term.parts or (term.name,) for term in self.terms}
        parts |= {course.term: (course.term,) for course in self.courses if course.term not in parts}
        return Spells(self.terms).cut(parts)

    @cached_property
    def calendar(self) -> Calendar:
        """The dates on which meetings take place."""
        return Calendar(self.week, self.terms, self.term_parts, self.courses)

    @cached_property
    def year(self) -> Year:
        return Year(self.courses, self.term_parts, self.calendar)

    @cached_property
    def layers(self) -> Mapping[str, Layers]:
        """By course id, the kinds of week in which it meets. Two courses can clash only if they share one."""
        return {course.id: self.year.layers(course.term, course.weeks) for course in self.courses}

    def teacher_layers(self, course_id: str, teacher: str) -> Layers:
        """The kinds of week in which a course keeps one of its teachers busy. For a guest, none is known."""
        course, layers = self.course[course_id], self.layers[course_id]
        for name, weeks in course.teacher_weeks:
            if name == teacher:
                return frozenset() if weeks == GUEST else layers & self.year.layers(course.term, weeks) or layers
        return layers

    def parts_of(self, term: Term) -> tuple[str, ...]:
        """The parts of the year of a term that a constraint names."""
        return self.term_parts.get(term.name) or term.parts or (term.name,)

    def holds_for(self, constraint: Constraint, course: str) -> bool:
        """Whether a course ever runs while a constraint holds."""
        term = constraint.during
        return term is None or not set(self.parts_of(term)).isdisjoint(self.term_parts[self.course[course].term])

    def campus(self, rooms: RoomOption) -> str:
        """The campus of the first room, or nothing."""
        return self.room[rooms[0]].campus if rooms and rooms[0] in self.room else ""

    def time_of(self, meeting: Meeting, placement: Placement) -> Time:
        """The days, periods and weeks that a placement takes up, on a grid or in clock time."""
        if placement.time is not None:
            return placement.time
        return _grid_time(placement.start, self.length(meeting), self.week.n_periods)

    def placement(self, time: Time, rooms: RoomOption = (), teachers: tuple[str, ...] = ()) -> Placement:
        """The inverse of `time_of`."""
        return Placement(time.first_slot(self.week), rooms, time if self.week.minutes else None, teachers)

    def times_offered(self, meeting: Meeting) -> tuple[Time, ...]:
        """A meeting's times before any rule: its course's options or, on a grid, every start at which it fits.

        Equal lists are shared.
        """
        if self.week.minutes:
            return self.course[meeting.course].times
        if self.week.sittings:
            return self.once(_long_enough, self.course[meeting.course].minutes)
        return self.once(_grid_times, self.length(meeting), self.course[meeting.course].through_break)

    def numbered_times(self, meeting: Meeting) -> tuple[Time, ...]:
        """Its times as the board and `tt explain` number them: its options, or every slot, even where it overruns."""
        if self.week.minutes:
            return self.course[meeting.course].times
        return self.once(_at_every_slot, self.length(meeting))

    def held_to(self, course: Course, places: Sequence[Placement]) -> Course:
        """The course with no options but the rooms and times of these places."""
        rooms = tuple(dict.fromkeys(place.rooms for place in places))
        return replace(course, rooms=rooms, times=tuple(place.time for place in places if place.time))

    @cached_property
    def usual_hours(self) -> tuple[frozenset[int], int]:
        """The periods in which courses may start, and the last at which one may end. On a grid, the whole day."""
        if not self.week.minutes:
            return frozenset(range(self.week.n_periods)), self.week.n_periods
        lists = [course.times for course in self.courses]
        lists += [times for intensive in self.intensives for times in intensive.sessions]
        every = [time for times in {id(times): times for times in lists}.values() for time in times]
        if not every:
            start, end = map(self.week.tick_at, _WORKING_HOURS)
            return frozenset([start]), end
        return frozenset(time.start for time in every), max(time.end for time in every)

    @property
    def standard_goal_names(self) -> list[str]:
        """The standard goals that can have a weight. In clock time, travel is a rule in place of `walking`."""
        if self.week.sittings:
            return []  # a session lists all its goals among its constraints
        return [name for name in DEFAULT_WEIGHTS if not (self.week.minutes and name == "walking")]

    @cached_property
    def has_halls(self) -> bool:
        """Whether anybody is given a place in a meeting's rooms: a seat, or a duty."""
        return bool(self.cohorts or self.invigilation or any(map(self.seats_needed, self.courses)))

    def seats_needed(self, course: Course) -> int:
        """The seats that a course's rooms must have. A lecture needs none, since its seats are a goal."""
        return course.students if self.week.sittings else 0

    def lacking_seats(self, course: Course, rooms: RoomOption) -> int:
        """How many of the `seats_needed` some rooms are short of. Rooms whose seats are not known lack none."""
        if not (needed := self.seats_needed(course)) or (seats := self.seats_in(rooms)) is None:
            return 0
        return max(0, needed - seats)

    def teachers_of(self, meeting: Meeting, placement: Placement) -> tuple[str, ...]:
        return placement.teachers or self.course[meeting.course].teachers

    def seats_in(self, rooms: RoomOption) -> int | None:
        """The seats of some rooms together; None if there is no room, or the seats of one are not known."""
        total = 0
        for name in rooms:
            room = self.room.get(name)
            if room is None or room.seats is None:
                return None
            total += room.seats
        return total if rooms else None

    def can_attend_both(self, a: Time, a_rooms: RoomOption, b: Time, b_rooms: RoomOption) -> bool:
        """Whether two meetings of courses that run together leave the time to get from one to the other."""
        if a.gap(b) >= self.longest_travel or not a.shares_day(b):
            return True
        return a.time_to_travel(b, self.week) >= self.travel_time(a_rooms, b_rooms)

    def travel_time(self, a: RoomOption, b: RoomOption) -> int:
        """The ticks between the first rooms of two meetings."""
        if not a or not b or a[0] not in self.room or b[0] not in self.room:
            return 0
        one, other, travel = self.room[a[0]], self.room[b[0]], self.travel
        return max(
            travel.rooms.get((one.name, other.name), 0),
            travel.rooms.get((other.name, one.name), 0),
            travel.buildings if one.building and other.building and one.building != other.building else 0,
            travel.campuses if one.campus and other.campus and one.campus != other.campus else 0,
        )

    @cached_property
    def longest_travel(self) -> int:
        """The most periods that it takes to get between any two rooms."""
        return max(self.travel.buildings, self.travel.campuses, *self.travel.rooms.values())

    @cached_property
    def longest_people_travel(self) -> int:
        """The most that `people_travel` can be."""
        return self.week.minutes and self.longest_travel

    def people_travel(self, a: RoomOption, b: RoomOption) -> int:
        """The periods that a teacher or a class must always have between two rooms. On a grid, a Relation asks that."""
        return self.longest_people_travel and self.travel_time(a, b)

    @cached_property
    def required_travel(self) -> Travel:
        """The travel time that teachers and classes must be left. On a grid, it is read from the rules."""
        if self.week.minutes:
            return self.travel
        ways = {Link.WALK: 0, Link.TRAVEL: 0}
        for rule in self.constraints:
            if not isinstance(rule, Relation) or rule.goal is not None:
                continue
            if rule.link in ways and rule.pairing is Pairing.SHARING:
                ways[rule.link] = max(ways[rule.link], rule.size)
        return Travel(buildings=ways[Link.WALK], campuses=ways[Link.TRAVEL])

    def too_far(self, a: Time, a_rooms: RoomOption, b: Time, b_rooms: RoomOption) -> bool:
        """Whether two times of one date, which do not overlap, leave too little time to travel between their rooms.

        On a grid, a break is time enough for a walk.
        """
        if not a_rooms or not b_rooms:
            return False
        gap, needed = a.gap(b), self.required_travel
        if self.week.minutes:
            return gap < self.travel_time(a_rooms, b_rooms)
        one, other, free = self.room[a_rooms[0]], self.room[b_rooms[0]], a.time_to_travel(b, self.week)
        if one.campus and other.campus and one.campus != other.campus and free < needed.campuses:
            return True
        is_walk = bool(one.building and other.building) and one.building != other.building
        return is_walk and free == gap < needed.buildings

    def rooms_without_time_to_walk(self) -> list[Room]:
        """In clock time, the rooms that have a building, if there are several buildings and no time to walk is set.

        On a grid there are none, since the pause between periods is enough.
        """
        housed = [room for room in self.rooms if room.building]
        has_walks = len({room.building for room in housed}) > 1
        return housed if has_walks and self.week.minutes and not self.travel.buildings else []

    def fillable_periods(self, meeting: Meeting) -> int:
        """How much of a FILLABLE measure placing a meeting could mend. In clock time none, as its length is open."""
        return 0 if self.week.minutes else self.length(meeting)

    def length(self, meeting: Meeting) -> int:
        return self.course[meeting.course].lengths[meeting.number - 1]

    def price(self, constraint: Constraint) -> int:
        """The cost of one unit of a goal's constraint, in millionths; 0 for a rule."""
        if constraint.goal is None:
            return 0
        return round(self.weights.get(constraint.goal, 1.0) * constraint.strength * MILLION)


@lru_cache(maxsize=4096)
def _grid_time(slot: int, length: int, n_periods: int) -> Time:
    day, period = divmod(slot, n_periods)
    return Time(days=(day,), start=period, length=min(length, n_periods - period))


def _at_every_slot(problem: Problem, length: int) -> tuple[Time, ...]:
    return tuple(_grid_time(slot, length, problem.week.n_periods) for slot in range(problem.week.n_slots))


def _grid_times(problem: Problem, length: int, through_break: bool) -> tuple[Time, ...]:
    week = problem.week
    starts = [start for start in range(week.n_periods) if week.fits(start, length, through_break)]
    return tuple(Time(days=(day,), start=start, length=length) for day in range(week.n_days) for start in starts)


def _long_enough(problem: Problem, minutes: int) -> tuple[Time, ...]:
    week = problem.week
    slots = [slot for slot, sitting in enumerate(week.sittings) if sitting and sitting.minutes >= minutes]
    return tuple(_grid_time(slot, 1, week.n_periods) for slot in slots)


def overlapping_terms(problem: Problem) -> list[tuple[str, str]]:
    """The pairs of terms whose weekly courses can clash, in the problem's order."""
    used = {course.term for course in problem.courses if course.lengths}
    parts = {term: set(of_term) for term, of_term in problem.term_parts.items() if term in used}
    return [(a, b) for a, b in combinations(parts, 2) if parts[a] & parts[b]]


@dataclass(frozen=True, slots=True)
class Placement:
    start: int  # a slot; in clock time, the first of `time`
    rooms: RoomOption = ()
    time: Time | None = None  # in clock time; `Problem.time_of` gives it on a grid too
    teachers: tuple[str, ...] = ()  # where they were chosen; `Problem.teachers_of` gives the course's own otherwise
    halls: tuple[Hall, ...] = ()  # of an exam: who watches and who sits in each of its rooms

    def opening(self, week: Week) -> Time:
        """The time as far as the placement alone tells it, for when its meeting is gone: on a grid, one period."""
        return self.time or _grid_time(self.start, 1, week.n_periods)


class HandMove(NamedTuple):
    """A meeting that somebody has put elsewhere since its timetable was written."""

    origin: Origin
    rooms: bool  # whether its rooms were chosen by hand too


@dataclass(frozen=True, slots=True)
class Timetable:
    """Where each meeting is. One that is missing is unplaced."""

    placements: Mapping[Meeting, Placement]
    enrolments: Mapping[str, tuple[str, ...]] = field(default_factory=dict, kw_only=True)  # course ids, by student
    on_dates: frozenset[DatedPlacement] = field(default=frozenset(), kw_only=True)  # make-ups, sessions and rooms
    notes: tuple[Note, ...] = field(default=(), compare=False, repr=False, kw_only=True)  # the reader's warnings
    by_hand: Mapping[Meeting, HandMove] = field(default_factory=dict, compare=False, repr=False, kw_only=True)
    # The meetings that were moved or lengthened since the sections were chosen. A student's clash with one is new.
    altered: frozenset[Meeting] = field(default=frozenset(), compare=False, repr=False, kw_only=True)
    # By student, the number of clashes when the sections were chosen, if that is on record. A change of weeks, terms or
    # travel may add clashes too.
    n_clashes: Mapping[str, int] = field(default_factory=dict, compare=False, repr=False, kw_only=True)
