"""The rooms that each exam may take, and their prices."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....model import Course, RoomOption, RoomRule, TimeRule
from ....model.constraints import Parts, Split
from ...common import NONE, Records
from ..kernel.arrays import ANY_NUMBER, CLOSED
from .draft import Draft, records

FEW_WISHED = 4  # single rooms of a wish that an exam also tries to take from others


class Options(NamedTuple):
    """A list of options by the rooms' numbers."""

    singles: frozenset[int]
    sets: frozenset[frozenset[int]]  # of no room, or of several

    def allows(self, rooms: frozenset[int], most_rooms: int) -> bool:
        return rooms in self.sets or (0 < len(rooms) <= most_rooms and rooms <= self.singles)


class Pool(NamedTuple):
    at: int  # in `listed`
    rooms: list[int]  # by seats
    seats: list[int]
    seats_so_far: list[int]


class Housing:
    def __init__(self, draft: Draft) -> None:
        self._draft, rooms = draft, draft.problem.rooms
        self.number = {room.name: number for number, room in enumerate(rooms)}
        self._seats = [ANY_NUMBER if room.seats is None else room.seats for room in rooms]
        self.listed: list[int] = []
        self.sets: list[tuple[int, int]] = []
        self.wishes: list[tuple[int, int, int, int]] = []
        self._wished_rows: dict[frozenset[int], int] = {}
        self._options: dict[int, Options] = {}  # by the identity of a list
        self._pools: dict[frozenset[int], Pool] = {}
        self._rules: dict[str, list[RoomRule]] = defaultdict(list)  # by exam
        self._split_prices: dict[str, Counter[Parts]] = defaultdict(Counter)
        for rule in draft.of_type(RoomRule):
            for exam in rule.courses or ():
                self._rules[exam].append(rule)
        for goal in draft.of_type(Split):
            for exam in goal.courses or ():
                self._split_prices[exam][goal.parts] += draft.price(goal)
        self.allowed = {exam.id: self._allowed(exam) for exam in draft.problem.courses}
        self.tariff, self.room_prices = _tariffs(draft, self.number)
        self._open: dict[tuple[int, frozenset[int], int], NDArray[np.int64]] = {}

    def _numbered(self, options: tuple[RoomOption, ...]) -> Options:
        if id(options) not in self._options:
            known = [option for option in options if all(room in self.number for room in option)]
            sets = {frozenset(self.number[room] for room in option) for option in known}
            singles = frozenset(room for rooms in sets if len(rooms) == 1 for room in rooms)
            self._options[id(options)] = Options(singles, frozenset(rooms for rooms in sets if len(rooms) != 1))
        return self._options[id(options)]

    def _allowed(self, exam: Course) -> Options:
        """What its own list and all its rules allow. Each of the sets has seats enough."""
        own = self._numbered(exam.rooms)
        lists = [own, *(self._numbered(rule.options) for rule in self._rules[exam.id] if rule.goal is None)]
        singles = own.singles.intersection(*(other.singles for other in lists[1:])) if lists[1:] else own.singles
        sets = frozenset(
            rooms
            for options in lists
            for rooms in options.sets
            if self._has_seats(exam, rooms) and all(other.allows(rooms, exam.most_rooms) for other in lists)
        )
        return Options(singles, sets)

    def _has_seats(self, exam: Course, rooms: Collection[int]) -> bool:
        return not rooms or sum(self._seats[room] for room in rooms) >= exam.students

    def may_take(self, exam: Course, rooms: frozenset[int]) -> bool:
        return self._has_seats(exam, rooms) and self.allowed[exam.id].allows(rooms, exam.most_rooms)

    def open_sittings(self, exam: Course) -> NDArray[np.bool_]:
        """The sittings at which the open rooms could hold an exam, if it had them all to itself."""
        allowed, tariff = self.allowed[exam.id], self.tariff[exam.id]
        if (key := (tariff, allowed.singles, exam.most_rooms)) not in self._open:
            pool = self._pool(allowed.singles)
            open_rooms = self.room_prices[tariff][:, pool.rooms] != CLOSED
            largest = np.sort(open_rooms * np.array(pool.seats, np.int64))[:, ::-1][:, : exam.most_rooms]
            self._open[key] = np.where(open_rooms.any(axis=1), largest.sum(axis=1), NONE)
        found = self._open[key] >= exam.students
        for rooms in allowed.sets:
            found |= (self.room_prices[tariff][:, sorted(rooms)] != CLOSED).all(axis=1)
        return found

    def _pool(self, singles: frozenset[int]) -> Pool:
        if singles not in self._pools:
            rooms = sorted(singles, key=lambda room: (self._seats[room], room))
            seats = [self._seats[room] for room in rooms]
            self._pools[singles] = Pool(len(self.listed), rooms, seats, list(accumulate(seats)))
            self.listed += rooms
        return self._pools[singles]

    def _add_sets(self, sets: Collection[frozenset[int]]) -> tuple[int, int]:
        for rooms in sorted(map(sorted, sets)):
            self.sets.append((len(self.listed), len(self.listed) + len(rooms)))
            self.listed += rooms
        return len(self.sets) - len(sets), len(self.sets)

    def _add_wishes(self, exam: Course) -> set[frozenset[int]]:
        """Returns the wished sets that it may take."""
        wished: set[frozenset[int]] = set()
        for wish in filter(self._draft.price, self._rules[exam.id]):
            options = self._numbered(wish.options)
            row = self._wished_rows.setdefault(options.singles, len(self._wished_rows))
            self.wishes.append((self._draft.price(wish), row, *self._add_sets(options.sets)))
            wished |= options.sets
            if len(options.singles) <= FEW_WISHED:
                wished.update(frozenset({room}) for room in options.singles)
        return {rooms for rooms in wished if self.may_take(exam, rooms)}

    def exam_row(self, exam: Course, unit: int, length: int, held_at: int) -> dict[str, int]:
        """The fields of its record."""
        allowed, prices, wish_at = self.allowed[exam.id], self._split_prices[exam.id], len(self.wishes)
        pool, sets = self._pool(allowed.singles), allowed.sets | self._add_wishes(exam)
        if_all_are_small = bisect_left(pool.seats_so_far, exam.students) + 1
        set_at, set_end = self._add_sets(sets)
        return {
            "room_price": prices[Parts.ROOMS],
            "building_price": prices[Parts.BUILDINGS],
            "campus_price": prices[Parts.CAMPUSES],
            "unit": unit,
            "students": exam.students,
            "length": length,
            "alone": exam.alone,
            "tariff": self.tariff[exam.id],
            "held_at": held_at,
            "held_end": held_at + max([min(exam.most_rooms, if_all_are_small), *map(len, sets)]),
            "most_rooms": exam.most_rooms,
            "pool_at": pool.at,
            "fit_at": pool.at + bisect_left(pool.seats, exam.students),
            "pool_end": pool.at + len(pool.rooms),
            "set_at": set_at,
            "set_end": set_end,
            "wish_at": wish_at,
            "wish_end": len(self.wishes),
        }

    def wished(self) -> NDArray[np.uint8]:
        table = np.zeros((len(self._wished_rows), len(self.number)), np.uint8)
        for singles, row in self._wished_rows.items():
            table[row, list(singles)] = 1
        return table

    def room_records(self) -> Records:
        rooms = self._draft.problem.rooms
        buildings, campuses = _numbers([room.building for room in rooms]), _numbers([room.campus for room in rooms])
        return records("rooms", zip(self._seats, (room.shared for room in rooms), buildings, campuses, strict=True))


def _numbers(names: Sequence[str]) -> list[int]:
    known = {"": NONE}
    return [known.setdefault(name, len(known)) for name in names]


def _tariffs(draft: Draft, number: dict[str, int]) -> tuple[dict[str, int], NDArray[np.int64]]:
    """Each exam's tariff, and each tariff's prices by sitting and room. Exams under the same rules share one."""
    problem, holds = draft.problem, draft.problem.holds_for
    rules = [rule for rule in draft.of_type(TimeRule) if rule.room is not None]
    partial = {
        index: {exam for exam in (problem.course if rule.courses is None else rule.courses) if holds(rule, exam)}
        for index, rule in enumerate(rules)
        if rule.courses is not None or rule.during
    }
    kinds: dict[frozenset[int], int] = {}  # by the partial rules that do not cover an exam
    tariff = {
        exam: kinds.setdefault(frozenset(index for index, exams in partial.items() if exam not in exams), len(kinds))
        for exam in problem.course
    }
    prices = np.zeros((len(kinds), len(draft.slots), len(number)), np.int64)
    closed = np.zeros(prices.shape, np.bool_)
    for index, rule in enumerate(rules):
        covered = [kind for spared, kind in kinds.items() if index not in spared]
        sittings = [sitting for sitting, slot in enumerate(draft.slots) if slot in rule.slots]
        cells = np.ix_(covered, sittings, [number[rule.room or ""]])
        prices[cells] += draft.price(rule)
        closed[cells] |= rule.goal is None
    return tariff, np.where(closed, CLOSED, prices)
