"""Courses, and the resources that they use."""

from __future__ import annotations

from dataclasses import field
from functools import lru_cache
from itertools import product
from typing import Literal, NamedTuple

from .frozen import frozen
from .notes import Origin
from .times import GUEST, Time, Weeks

RoomOption = tuple[str, ...]  # rooms used at once; empty for a meeting that needs none
NO_ROOM: tuple[RoomOption, ...] = ((),)
Team = tuple[str, ...]  # all who teach one course
MAX_TEAMS = 2000  # ways to choose the teachers of one course


class Resource(NamedTuple):
    kind: Literal["teacher", "class", "room"]
    name: str


class Meeting(NamedTuple):
    course: str  # its id
    number: int  # from 1


@frozen
class Teacher:
    name: str
    part_time: bool = False
    origin: Origin | None = field(default=None, compare=False, repr=False)


@frozen
class StudentClass:
    """A class of students: a node of a tree, or (with `members`) just a name for several other classes together."""

    name: str
    students: int = 0
    part_of: str | None = None
    division: str = ""  # siblings of one division share no students; siblings of different divisions do
    members: tuple[str, ...] = ()  # classes that have no members themselves
    origin: Origin | None = field(default=None, compare=False, repr=False)


@frozen
class Room:
    name: str
    seats: int | None = None  # those that may be used; None if not known
    type: str = ""
    building: str = ""
    campus: str = ""
    shared: bool = False  # whether it holds several exams at once, within its seats
    origin: Origin | None = field(default=None, compare=False, repr=False)


@frozen
class Listing:
    """A course as one row of the input has it. It is for people and files: no rule looks at it."""

    code: str  # unique within its term
    name: str
    classes: tuple[str, ...] = ()
    teachers: tuple[str, ...] = ()
    has_code: bool = field(default=True, compare=False)  # False if the code was made up, and so means nothing to people
    category: str = field(default="", compare=False)  # "required", "elective", "unsaid", a finer word, or blank
    key: str = field(default="", compare=False)  # the records system's own, such as a CRN
    origin: Origin | None = field(default=None, compare=False, repr=False)


@frozen
class Course:
    id: str
    name: str
    classes: tuple[str, ...] = ()
    teachers: tuple[str, ...] = ()
    # Beside `teachers`, it has one of each of these lists: a different one of each, and the same for all its meetings.
    teacher_choices: tuple[tuple[str, ...], ...] = ()
    load: float | None = None  # what it adds to each teacher's load; None for its periods, or hours, in a week
    # Each meeting takes one option; with none, it cannot be placed. Let courses with equal options share one tuple:
    # work on a list is cached by its identity.
    rooms: tuple[RoomOption, ...] = NO_ROOM
    lengths: tuple[int, ...] = (1,)  # periods in a row, for each meeting; empty for a course with no weekly slot
    students: int = 0
    term: str = ""
    weeks: Weeks = ""
    teacher_weeks: tuple[tuple[str, Weeks], ...] = ()  # the teachers who are busy in only some of its weeks
    through_break: bool = False  # whether a meeting may run over a break
    block: str = ""  # the courses of one term and block start together, meeting by meeting, and may share classes
    required: bool = True
    # Set only for a lecture under several codes, or whose code is not its id because another term has that code too.
    listed_as: tuple[Listing, ...] = ()
    # For hand-outs only. The first three are as in `Listing`.
    has_code: bool = field(default=True, compare=False)
    category: str = field(default="", compare=False)
    key: str = field(default="", compare=False)
    online: bool = field(default=False, compare=False)  # whether a meeting in no room is online
    place: str = field(default="", compare=False)  # a place that is no room, and holds any number of meetings at once
    times: tuple[Time, ...] = ()  # in clock time, its one meeting takes one of these
    limit: int | None = None  # the most students that it takes as a section of an offering
    parent: str | None = None  # the section that its students must also take
    # Of an exam:
    minutes: int = 0  # it needs a sitting at least as long
    most_rooms: int = 1  # it may be split over so many of its options, which are then single rooms
    alone: bool = False  # whether it has even a shared room to itself, as a split exam always has
    origin: Origin | None = field(default=None, compare=False, repr=False)

    @property
    def listings(self) -> tuple[Listing, ...]:
        """Its rows in a list of courses: at least one."""
        return self.listed_as or (
            Listing(
                code=self.id,
                name=self.name,
                classes=self.classes,
                teachers=self.teachers,
                has_code=self.has_code,
                category=self.category or ("" if self.required else "elective"),
                key=self.key,
                origin=self.origin,
            ),
        )

    @property
    def candidates(self) -> tuple[str, ...]:
        """The teachers who may be chosen for the course."""
        if not self.teacher_choices:
            return ()
        names = (name for choice in self.teacher_choices for name in choice if name not in self.teachers)
        return tuple(dict.fromkeys(names))

    @property
    def teams(self) -> tuple[Team, ...]:
        """Each way to staff it."""
        return _teams(self.teachers, self.teacher_choices) if self.teacher_choices else (self.teachers,)

    @property
    def guests(self) -> list[str]:
        """The teachers whose weeks are not known. No rule keeps them from clashes, but the goal `guest_clash` does."""
        return [name for name, weeks in self.teacher_weeks if weeks == GUEST]

    def fewest_periods(self, length: int) -> int:
        """The fewest periods that a meeting takes in a week: those of the shortest listed time, or else `length`."""
        return min((time.length * len(time.days) for time in self.times), default=length)

    def price_of(self, time: Time) -> int:
        """The price of a time as the course lists it. Times that compare equal may differ in price."""
        return next((option.price for option in self.times if option == time), 0)

    @property
    def meetings(self) -> list[Meeting]:
        if len(self.lengths) == 1:
            return [Meeting(self.id, 1)]
        return [Meeting(self.id, number) for number in range(1, len(self.lengths) + 1)]


@lru_cache(maxsize=1 << 16)
def _teams(named: Team, choices: tuple[tuple[str, ...], ...]) -> tuple[Team, ...]:
    teams: dict[frozenset[str], Team] = {}
    for chosen in product(*choices):
        if len(members := frozenset(team := (*named, *chosen))) == len(team):
            teams.setdefault(members, team)
    return tuple(teams.values())
