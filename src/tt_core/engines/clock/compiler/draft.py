"""A problem while it is being compiled: each lesson with the options and rooms that its own rules leave it."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from math import gcd

import numpy as np
from numpy.typing import NDArray

from ....model import (
    Constraint,
    Course,
    Meeting,
    OptionPrice,
    OptionRule,
    Problem,
    RoomFit,
    RoomOption,
    RoomRule,
    StudentClash,
    Time,
    TimeRule,
)
from ....model.entities import Team
from ...common import NONE
from ...common.seats import misfits
from ...common.staff import Post, Staff
from ..kernel.arrays import CLOSED
from .times import Times

_Rooms = tuple[Sequence[RoomOption], Sequence[int]]  # with their prices
PARTS_OF_A_CLASH = 20  # the kernel feels only a share of some students' clashes, and its prices are whole numbers


@dataclass(slots=True, eq=False)
class Lesson:
    meeting: Meeting
    course: Course
    options: list[Time]
    rooms: Sequence[RoomOption]  # lessons share these and their prices, until a rule tells them apart
    times: NDArray[np.intp] = field(init=False)  # [option]
    prices: NDArray[np.int64] = field(init=False)  # [option]
    room_prices: Sequence[int] = field(init=False)
    home: int = NONE  # one of its `rooms`, which costs `saving` less than its price, and so least of all
    saving: int = 0
    index: int = 0

    @property
    def placeable(self) -> bool:
        return bool(self.options and self.rooms)

    def keep(self, wanted: NDArray[np.bool_]) -> None:
        if not wanted.all():
            self.options = [option for option, kept in zip(self.options, wanted, strict=True) if kept]
            self.times, self.prices = self.times[wanted], self.prices[wanted]


class Draft:
    def __init__(
        self, problem: Problem, lessons: list[Lesson], constraints: Sequence[Constraint], *, staffed: bool
    ) -> None:
        """Without `staffed`, the draft leaves teachers out."""
        self.problem, self.lessons, self.constraints = problem, lessons, constraints
        clash = sum(problem.price(rule) for rule in constraints if isinstance(rule, StudentClash))
        self.scale = gcd(*map(problem.price, constraints), clash // gcd(clash, PARTS_OF_A_CLASH)) or 1
        self.of_course: dict[str, list[Lesson]] = defaultdict(list)
        self.times = Times(problem, [(lesson.course.id, lesson.options) for lesson in lessons])
        self.rooms = {room.name: index for index, room in enumerate(problem.rooms)}
        self.closed = np.zeros((len(self.rooms) + 1, len(self.times) + 1), bool)
        self._charged: dict[Hashable, tuple[_Rooms, _Rooms]] = {}  # before a rule, which keeps their ids, and after it
        no_prices = {n: (0,) * n for n in {len(lesson.rooms) for lesson in lessons}}
        for lesson, times in zip(lessons, self.times.of_lessons, strict=True):
            self.of_course[lesson.course.id].append(lesson)
            lesson.times, lesson.prices = times, np.zeros(len(times), np.int64)
            lesson.room_prices = no_prices[len(lesson.rooms)]
        self._home_wishes: dict[Lesson, RoomRule] = {}
        for constraint in constraints:
            self._apply(constraint)
        self._give_homes()
        for lesson in lessons:
            if lesson.placeable and self.closed.any():
                lesson.keep(self._has_a_room(lesson))
        courses = [lesson.course for lesson in lessons if staffed and lesson.meeting.number]
        self.staff = Staff(problem, courses, constraints, self.scale)
        for post in self.staff.posts.values():
            self._narrow_teams(post, self.of_course[post.course.id][0])
        self.staff.number()
        # Those with nowhere to go come last, where the kernel's moves do not reach.
        lessons.sort(key=lambda lesson: not lesson.placeable)
        for index, lesson in enumerate(lessons):
            lesson.index = index

    def price(self, constraint: Constraint) -> int:
        return self.problem.price(constraint) // self.scale

    def covered(self, courses: Iterable[str] | None) -> list[Lesson]:
        return [lesson for course in courses or () for lesson in self.of_course[course]]

    def time_prices(self, rules: Iterable[TimeRule], lesson: Lesson) -> NDArray[np.int64]:
        """A lesson's price for each option under these rules: CLOSED where a hard rule bars it."""
        prices, closed = np.zeros(len(lesson.times), np.int64), np.zeros(len(lesson.times), bool)
        for rule in rules:
            if rule.meeting in (None, 1):
                units = self.times.units(rule)[lesson.times]
                prices += units * self.price(rule)
                closed |= (units > 0) & (rule.goal is None)
        return np.where(closed, CLOSED, prices)

    def team_prices(self, post: Post, team: Team, lesson: Lesson) -> NDArray[np.int64]:
        return self.time_prices((rule for name in team for rule in post.time_rules.get(name, ())), lesson)

    def _narrow_teams(self, post: Post, lesson: Lesson) -> None:
        """Drop the teams that have no time, and the times that no team can take."""
        if post.course.teacher_choices:
            free = {team: self.team_prices(post, team, lesson) != CLOSED for team in post.teams}
            post.teams = [team for team in post.teams if free[team].any()]
            lesson.keep(np.logical_or.reduce([np.zeros(len(lesson.times), bool), *free.values()]))
        if not lesson.placeable:
            post.teams = []

    def _apply(self, rule: Constraint) -> None:
        if isinstance(rule, TimeRule) and (room := rule.room) is not None:
            self.closed[self.rooms[room], :-1] |= self.times.units(rule) > 0
        elif isinstance(rule, TimeRule | OptionRule | OptionPrice):
            for lesson in self.covered(rule.courses) if getattr(rule, "meeting", None) in (None, 1) else ():
                units = self._time_units(lesson, rule)
                if rule.goal is None:
                    lesson.keep(units == 0)
                else:
                    lesson.prices += units * self.price(rule)
        elif isinstance(rule, RoomRule | RoomFit):
            for lesson in self.covered(rule.courses) if getattr(rule, "meeting", None) in (None, 1) else ():
                personal = isinstance(rule, RoomRule) and rule.goal and rule.meeting and len(rule.options) == 1
                if personal and isinstance(rule, RoomRule) and lesson not in self._home_wishes:
                    self._home_wishes[lesson] = rule
                else:
                    self._charge_rooms(lesson, rule)

    def _give_homes(self) -> None:
        """Charge for every room, and let a lesson save that in the one that it wishes for, so that lists stay shared.

        From an earlier timetable every lesson has such a wish.
        """
        numbered: dict[int, dict[frozenset[str], int]] = {}  # by the identity of a list of rooms
        cheapest: dict[int, int] = {}  # by that of a list of prices
        for lesson, wish in self._home_wishes.items():
            rooms, prices, saving = lesson.rooms, lesson.room_prices, self.price(wish)
            if id(rooms) not in numbered:
                numbered[id(rooms)] = {frozenset(option): index for index, option in enumerate(rooms)}
            if id(prices) not in cheapest:
                cheapest[id(prices)] = min(prices, default=0)
            home = numbered[id(rooms)].get(frozenset(wish.options[0]))
            if home is None:
                wish = replace(wish, options=())
            elif len(numbered[id(rooms)]) == len(rooms) and prices[home] - saving < cheapest[id(prices)]:
                lesson.home, lesson.saving, wish = home, saving, replace(wish, options=())
            self._charge_rooms(lesson, wish)

    def _time_units(self, lesson: Lesson, rule: TimeRule | OptionRule | OptionPrice) -> NDArray[np.int64]:
        if isinstance(rule, TimeRule):
            return self.times.units(rule)[lesson.times]
        if isinstance(rule, OptionRule):
            return np.array([option not in rule.times for option in lesson.options], np.int64)
        return np.array([option.price for option in lesson.options], np.int64)

    def _charge_rooms(self, lesson: Lesson, rule: RoomRule | RoomFit) -> None:
        """Once for all the lessons that share their rooms and prices, and of which it asks the same."""
        price, students, before = self.price(rule), lesson.course.students, (lesson.rooms, lesson.room_prices)
        asked = rule.options if isinstance(rule, RoomRule) else (rule.fit, students)
        if (key := (*map(id, before), asked, rule.goal, price)) not in self._charged:
            if isinstance(rule, RoomRule):
                allowed = set(map(frozenset, rule.options))
                units: Sequence[int] = [frozenset(option) not in allowed for option in lesson.rooms]
            else:
                units = misfits(list(map(self.problem.seats_in, lesson.rooms)), students, rule.fit)
            if rule.goal is None:
                fitting = [not n for n in units]
                after = list(compress(lesson.rooms, fitting)), list(compress(lesson.room_prices, fitting))
                self._charged[key] = before, after
            else:
                prices = array("q", [cost + price * n for cost, n in zip(lesson.room_prices, units, strict=True)])
                self._charged[key] = before, (lesson.rooms, prices)
        lesson.rooms, lesson.room_prices = self._charged[key][1]

    def _has_a_room(self, lesson: Lesson) -> NDArray[np.bool_]:
        found = np.zeros(len(lesson.times), bool)
        for option in lesson.rooms:
            rows = np.array([self.rooms[name] for name in option] or [-1])
            found |= ~self.closed[rows[:, None], lesson.times].any(axis=0)
            if found.all():
                break
        return found


def lessons_of(problem: Problem, fixed: Mapping[Meeting, tuple[Time, RoomOption]] | None) -> list[Lesson]:
    """A lesson for each meeting. With `fixed`, each has just that time and those rooms.

    A course with no meeting gets one lesson with no time.
    """
    found = []
    for course in problem.courses:
        for meeting in course.meetings or [Meeting(course.id, 0)]:
            if fixed is None:
                options, rooms = list(dict.fromkeys(course.times)) if meeting.number else [], course.rooms
            else:
                options, rooms = ([fixed[meeting][0]], (fixed[meeting][1],)) if meeting in fixed else ([], ())
            found.append(Lesson(meeting, course, options, rooms))
    return found
