"""A part while it is being compiled: its lessons and units as objects, and the arrays as growing lists."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from math import gcd
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

from ....model import Constraint, Course, InputError, Meeting, Note, RoomOption, Text
from ....model.attendance import Attendance
from ....model.layers import Layers
from ...common import NONE
from ...common.joint_courses import Audiences
from ...common.staff import Staff

C = TypeVar("C", bound=Constraint)
T = TypeVar("T")
V = TypeVar("V")
Row = dict[str, int]  # a record; a field that is left out is 0
Words = dict[int, int]  # a set of vertices: by index, those of its 64-bit words that are not 0

MAX_PRICE = 1 << 44  # leaves room in 64 bits for sums over any problem that can be read
FINENESS = 64  # a displacement prices its ejections at a small part of the finest price

# Most of a lesson's or a unit's lists and mappings stay empty, and to make them all slows the compiling of a large
# campus by a sixth. So most begin as a shared, read-only one, which `appended` or `with_entry` replaces.
_NO_ENTRIES: Mapping[Any, Any] = MappingProxyType({})


def appended(items: Sequence[T], item: T) -> list[T]:
    if not isinstance(items, list):
        return [item]
    items.append(item)
    return items


def with_entry(entries: Mapping[T, V], key: T, value: V) -> dict[T, V]:
    if not isinstance(entries, dict):
        return {key: value}
    entries[key] = value
    return entries


def _no_entries() -> Mapping[Any, Any]:
    return _NO_ENTRIES


class Neighbours(NamedTuple):
    """The vertices that one clashes with. None is in both sets."""

    own: Words
    wide: Words  # One object that many vertices share, such as all of a year's other division.

    def word(self, index: int) -> int:
        return self.own.get(index, 0) | self.wide.get(index, 0)


class Member(NamedTuple):
    timeline: int
    word_at: int
    table: int
    mode: int
    pattern: int
    periods: int


class RoomPair(NamedTuple):
    other: int
    table: int
    limit: int
    site: int
    if_shared: bool = False
    own: int = 0


class RoomLimit(NamedTuple):
    limit: int
    at: int
    site_at: int = 0
    audience: int = NONE


@dataclass(slots=True, eq=False)
class Place:
    """A room option, as the lessons of some layers take it."""

    option: RoomOption
    cells: tuple[int, ...]
    building: int
    campus: int
    room_set: int


@dataclass(slots=True, eq=False)
class ChoiceList:
    places: list[Place]  # cheapest first
    costs: Sequence[int]  # [place]; empty if all are free
    cost_rows: dict[Place, int]  # of those whose cost depends on the start
    starts: int  # at which any of them is open
    buildings: frozenset[int]
    campuses: frozenset[int]  # with 0, if any is on none
    room_sets: range  # holds those of all its places
    at: int = NONE


@dataclass(slots=True, eq=False)
class Lesson:
    meeting: Meeting
    course: Course
    length: int
    layers: tuple[int, ...]
    duties: tuple[tuple[str, int], ...]  # each teacher, in each layer in which it keeps them busy
    starts: int  # a bit for each start that the rules allow
    costs: Mapping[int, int] = field(default_factory=_no_entries)  # by start
    restricted: int = 0  # paper method: a bit for each restricted start
    rooms: ChoiceList = field(init=False)
    home: frozenset[str] | None = None
    away_cost: int = 0
    unit: Unit | None = None  # None if it cannot be placed at all
    index: int = NONE
    room_limits: Sequence[RoomLimit] = ()
    room_pairs: Sequence[RoomPair] = ()
    # By candidate, the timelines that they bring.
    members: Mapping[str, Sequence[Member]] = field(default_factory=_no_entries)


@dataclass(slots=True, eq=False)
class Unit:
    lessons: list[Lesson]
    starts: int
    costs: Mapping[int, int] = field(default_factory=_no_entries)  # by start, beside its lessons' own
    # The units of its loosened block, itself among them. They start together.
    mates: Sequence[Unit] = field(default=(), repr=False)
    vertices: list[int] = field(default_factory=list)  # [period of its span]
    index: int = NONE
    plain: list[Member] = field(default_factory=list)
    members: Sequence[Member] = ()
    ties: Mapping[int, None] = field(default_factory=_no_entries)  # the units that a hard pair holds to its period
    hard_pairs: Mapping[tuple[int, int], None] = field(default_factory=_no_entries)  # keys: other unit, table
    pairs: Mapping[tuple[int, int], int] = field(default_factory=_no_entries)  # the price, by other unit and table

    @property
    def span(self) -> int:
        return max(lesson.length for lesson in self.lessons)


Share = int | Lesson | Member  # a unit's part in a limit: one of its `members`, a lesson, or a candidate's member


class Draft:
    def __init__(self, attendance: Attendance, courses: list[Course], constraints: list[Constraint], paper: bool):
        self.attendance = attendance
        self.problem = attendance.problem
        self.week = self.problem.week
        self.constraints = constraints
        self.paper = paper
        self.scale = _scale(
            {self.problem.price(constraint) for constraint in constraints if constraint.goal is not None}
        )
        self.joined = sum(1 << index for index, period in enumerate(self.week.periods) if not period.break_after)
        self.units: list[Unit] = []
        self.neighbours: list[Neighbours] = []  # [vertex]
        self.cells: dict[tuple[str, int], int] = {}  # room, layer
        self.room_sets: dict[frozenset[str], int] = {frozenset(): 0}
        self.closed: dict[str, int] = defaultdict(int)  # by room, a bit for each slot
        self.timelines: list[Row] = []
        self.limits: list[Row] = []
        self.limit_days: list[int] = []  # the periods that are counted
        self.contributors: dict[int, list[tuple[Unit, Share]]] = {}  # by limit
        self.sizes: dict[str, int] = defaultdict(int)  # of the kernel's counter arrays
        self.start_costs: dict[tuple[int, ...], int] = {}
        self.tables: dict[bytes, int] = {}
        self.pair_tables: dict[bytes, int] = {}
        self.sites: list[int] = []
        self.audiences = Audiences(self.problem)
        self.staff = Staff(self.problem, courses, constraints, self.scale)
        self.ledger_timelines: list[list[int]] = [[] for _ in self.staff.fairness]

        self.layers = self._number_layers(courses)
        self.lessons_of = self._make_lessons(courses)
        self.lessons = list(chain.from_iterable(self.lessons_of.values()))

    def _make_lessons(self, courses: list[Course]) -> dict[str, list[Lesson]]:
        problem, week, numbers = self.problem, self.week, self.layers

        @cache
        def fitting(length: int, through_break: bool) -> int:
            return mask_of(slot for slot in range(week.n_slots) if week.fits(slot, length, through_break))

        lessons_of: dict[str, list[Lesson]] = {}
        for course in courses:
            layers, duties = numbers[problem.layers[course.id]], []
            for teacher in course.teachers:
                for layer in numbers[problem.teacher_layers(course.id, teacher)] if course.teacher_weeks else layers:
                    if (teacher, layer) not in duties:
                        duties.append((teacher, layer))
            lessons = lessons_of[course.id] = []
            for meeting in self.attendance.meetings[course.id]:
                length = course.lengths[meeting.number - 1]
                starts = fitting(length, course.through_break)
                lessons.append(Lesson(meeting, course, length, layers, tuple(duties), starts))
        return lessons_of

    def _number_layers(self, courses: list[Course]) -> dict[Layers, tuple[int, ...]]:
        """Number the kinds of week, leaving out any whose courses all run together in another too."""
        problem = self.problem
        kinds = {problem.layers[course.id] for course in courses}
        kinds.update(problem.teacher_layers(course.id, name) for course in courses for name, _ in course.teacher_weeks)
        running = dict.fromkeys(
            frozenset(kind for kind in kinds if layer in kind) for layer in sorted(frozenset().union(*kinds))
        )
        kept = [layer for layer in running if not any(layer < other for other in running)]
        return {kind: tuple(index for index, layer in enumerate(kept) if kind in layer) for kind in kinds}

    def of_type(self, kind: type[C]) -> list[C]:
        return [constraint for constraint in self.constraints if isinstance(constraint, kind)]

    def covered(self, constraint: Constraint, number: int | None = None) -> list[Lesson]:
        """This part's lessons under a resolved constraint, or those of one meeting number."""
        courses: Iterable[str] = self.lessons_of if constraint.courses is None else constraint.courses
        if constraint.during is not None:
            courses = [course_id for course_id in courses if self.problem.holds_for(constraint, course_id)]
        lessons: list[Lesson] = []
        for course in courses:
            lessons += self.lessons_of.get(course, ())
        return lessons if number is None else [lesson for lesson in lessons if lesson.meeting.number == number]

    def lesson(self, meeting: Meeting) -> Lesson | None:
        lessons = self.lessons_of.get(meeting.course)
        return lessons[meeting.number - 1] if lessons else None

    def price(self, constraint: Constraint) -> int:
        price = self.problem.price(constraint) // self.scale
        if price > MAX_PRICE:
            text = Text(
                "The weight of {goal} is too far above the finest of the others. Use rounder weights.",
                goal=constraint.goal,
            )
            raise InputError([Note(text, constraint.origin)], self.problem.language)
        return price

    def cost_row(self, costs: Sequence[int]) -> int:
        """The offset of a row of costs by start. Equal rows are stored once."""
        return self.start_costs.setdefault(tuple(costs), len(self.start_costs) * self.week.n_slots)

    def reserve(self, array: str, size: int) -> int:
        self.sizes[array] += size
        return self.sizes[array] - size

    def add_limit(self, price: int, counted: Iterable[int] = (), **fields: int) -> int:
        """A price of 0 makes it a rule."""
        self.limits.append({"price": price, "weight": not price, "day_at": len(self.limit_days), **fields})
        self.limit_days += counted
        return len(self.limits) - 1


def mask_of(indices: Iterable[int]) -> int:
    mask = 0
    for index in indices:
        mask |= 1 << index
    return mask


def words_of(vertices: Iterable[int]) -> Words:
    words: Words = {}
    for vertex in vertices:
        words[vertex >> 6] = words.get(vertex >> 6, 0) | 1 << (vertex & 63)
    return words


def bits_of(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _scale(prices: set[int]) -> int:
    """The kernel's unit of cost, in millionths."""
    common = gcd(*prices) or 1
    return common // gcd(common, FINENESS) if max(prices, default=0) // common < 1 << 24 else common
