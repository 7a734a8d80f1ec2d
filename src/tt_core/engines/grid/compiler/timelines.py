"""Limits, as timelines of busy periods. Those over the same lessons share a timeline, and equal ones a record."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from itertools import chain
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from ....model import InputError, Limit, Measure, Note, Text
from ....model.constraints import AT_ONCE, FILLABLE
from ....model.staff_rules import IfChosen
from ...common import NONE
from .. import abilities
from ..kernel import tabulate
from ..kernel.arrays import COUNTED, EXCLUSIVE, SHARED, TALLY
from .draft import Draft, Lesson, Member, RoomLimit, Row, Share, Unit, Words, appended, mask_of, with_entry, words_of

MAX_TABLE_PERIODS = 12  # a longer day's table would not stay in the cache
MEASURES = {measure: number for number, measure in enumerate(abilities.MEASURES)}


class Shape(NamedTuple):
    """A limit, without whom it is about."""

    measure: Measure
    size: int
    per_day: int
    per_week: int
    flat: bool
    counted: tuple[int, ...]  # [day]
    hard: bool


def lay_timelines(draft: Draft) -> None:
    alike: dict[tuple[tuple[str, ...] | None, str | None, int], list[Limit]] = defaultdict(list)
    for rule in draft.constraints:
        candidate = None
        if isinstance(rule, IfChosen) and isinstance(rule.rule, Limit) and rule.subject:
            # One who is a candidate only in another term has all these courses for certain.
            candidate = rule.subject.name if rule.subject.name in draft.staff.candidates else None
            rule = rule.over(rule.courses or ())
        if isinstance(rule, Limit):
            alike[rule.courses, candidate, draft.staff.ledger_of(rule)].append(rule)
    for (_, candidate, ledger), rules in alike.items():
        first = len(draft.timelines)
        _Timelines(draft, draft.covered(rules[0]), candidate).lay(rules)
        if ledger != NONE:
            draft.ledger_timelines[ledger] += range(first, len(draft.timelines))


class _Timelines:
    """The timelines of one set of lessons or, with a `candidate`, of those of them that the candidate teaches."""

    def __init__(self, draft: Draft, lessons: list[Lesson], candidate: str | None) -> None:
        self.draft, self.candidate = draft, candidate
        self.periods = sum([lesson.length for lesson in lessons])
        self.lessons = [lesson for lesson in lessons if lesson.unit]
        self.lengths: dict[Unit, list[int]] = defaultdict(list)
        for lesson in lessons:
            if lesson.unit:
                self.lengths[lesson.unit].append(lesson.length)
        self.spans = dict(zip(self.lengths, map(max, self.lengths.values()), strict=True))
        self.exclusive = candidate is not None or self._is_exclusive()
        self.one_at_a_time = candidate is not None or (self.exclusive and len(self.spans) == len(self.lessons))

    def _is_exclusive(self) -> bool:
        vertices = [unit.vertices[:span] for unit, span in self.spans.items()]
        everyone = words_of(chain.from_iterable(vertices)).items()
        for own in vertices:
            for vertex in own:
                neighbours = self.draft.neighbours[vertex]
                for index, bits in everyone:
                    if (missing := bits & ~neighbours.word(index)) and missing & ~self._private(own).get(index, 0):
                        return False
        return True

    def _private(self, vertices: list[int]) -> Words:
        """The vertices, among a unit's, that no other unit can be in."""
        neighbours = self.draft.neighbours
        return words_of(vertex for vertex in vertices if not neighbours[vertex].word(vertex >> 6) >> (vertex & 63) & 1)

    def lay(self, rules: list[Limit]) -> None:
        week = self.draft.week
        prices: dict[Shape, int] = defaultdict(int)
        for rule in rules:
            measure = rule.measure
            counted = _counted(None if measure is Measure.MEETINGS else rule.slots, week.n_days, week.n_periods)
            if measure is Measure.MEETINGS and self.one_at_a_time and set(self.spans.values()) == {1}:
                measure = Measure.LOAD
            if measure in (Measure.ISOLATED, Measure.BUILDING_CHANGES) and not self.one_at_a_time:
                self._refuse(rule)
            shape = Shape(measure, rule.size, rule.per_day, rule.per_week, rule.flat, counted, rule.goal is None)
            if not self._always_holds(shape):
                prices[shape] += self.draft.price(rule)

        table: NDArray[np.int64] | None = None
        by_mode: dict[int, list[Shape]] = defaultdict(list)
        for shape, price in prices.items():
            if shape.measure is Measure.BUILDING_CHANGES:
                self._add_building_changes(shape, price)
            elif shape.measure is Measure.MEETINGS:
                by_mode[TALLY].append(shape)
            elif shape.measure in AT_ONCE:
                self._add_limits(COUNTED, {shape: price})
            elif self._is_plain(shape):
                values = _values(shape, self.draft.joined, week.n_periods) * price
                table = values if table is None else table + values
            else:
                by_mode[EXCLUSIVE if self.exclusive else SHARED].append(shape)
        if table is not None:
            known = self.draft.tables
            self._add_timeline(EXCLUSIVE, {"table": known.setdefault(table.tobytes(), len(known) * len(table))})
        for mode, shapes in by_mode.items():
            self._add_limits(mode, {shape: prices[shape] for shape in shapes})

    def _add_limits(self, mode: int, prices: dict[Shape, int]) -> None:
        limits = [self._add_limit(*entry) for entry in prices.items()]
        timeline = {"table": NONE, "limit_at": limits[0], "limit_end": limits[-1] + 1}
        if mode in (SHARED, COUNTED):
            timeline["counter_at"] = self.draft.reserve("slot_counts", self.draft.week.n_slots)
        self.draft.contributors.update(dict.fromkeys(limits, self._add_timeline(mode, timeline)))

    def _always_holds(self, shape: Shape) -> bool:
        week = self.draft.week
        match shape.measure:
            case Measure.LOAD:
                return shape.per_day >= min(week.n_periods, self.periods)
            case Measure.RUNS | Measure.LONG_RUNS:
                return shape.size >= min(week.n_periods, self.periods)
            case Measure.DAYS:
                return shape.per_week >= min(week.n_days, len(self.spans))
            case Measure.MEETINGS:
                return shape.per_day >= len(self.lessons)
            case Measure.FREE_DAYS:
                return shape.per_week >= week.n_days
        return False

    def _is_plain(self, shape: Shape) -> bool:
        """Whether its cost is a sum over days of one function of the day's word."""
        tabled = self.exclusive and self.draft.week.n_periods <= MAX_TABLE_PERIODS
        return tabled and not shape.hard and not shape.per_week and len(set(shape.counted)) == 1

    def _add_limit(self, shape: Shape, price: int) -> int:
        fillable = shape.hard and shape.measure in FILLABLE
        return self.draft.add_limit(
            price,
            shape.counted,
            measure=MEASURES[shape.measure],
            size=shape.size,
            per_day=shape.per_day,
            flat=shape.flat,
            fillable=fillable,
            over=-shape.per_week - fillable * self.periods,
        )

    def _add_timeline(self, mode: int, timeline: Row) -> list[tuple[Unit, Share]]:
        """Returns its members that are not plain."""
        number, table = len(self.draft.timelines), timeline["table"]
        self.draft.timelines.append(timeline)
        if self.candidate is not None:
            return self._add_candidates_members(self.candidate, number, table, mode)
        members: list[tuple[Unit, Share]] = []
        known: dict[tuple[int, int], Member] = {}
        for unit, lengths in self.lengths.items():
            pattern = len(lengths) if mode == TALLY else (1 << self.spans[unit]) - 1
            for periods in lengths if mode == COUNTED else (sum(lengths),):
                if (member := known.get((pattern, periods))) is None:
                    member = Member(number, number * self.draft.week.n_days, table, mode, pattern, periods)
                    known[pattern, periods] = member
                if table == NONE:
                    members.append((unit, len(unit.members)))
                    unit.members = appended(unit.members, member)
                else:
                    unit.plain.append(member)
        return members

    def _add_candidates_members(self, candidate: str, timeline: int, table: int, mode: int) -> list[tuple[Unit, Share]]:
        members: list[tuple[Unit, Share]] = []
        known: dict[int, Member] = {}
        for lesson in self.lessons:
            if (member := known.get(lesson.length)) is None:
                pattern = 1 if mode == TALLY else (1 << lesson.length) - 1
                member = Member(timeline, timeline * self.draft.week.n_days, table, mode, pattern, lesson.length)
                known[lesson.length] = member
            lesson.members = with_entry(lesson.members, candidate, appended(lesson.members.get(candidate, ()), member))
            if lesson.unit and table == NONE:
                members.append((lesson.unit, member))
        return list(dict.fromkeys(members))

    def _add_building_changes(self, shape: Shape, price: int) -> None:
        if len(frozenset().union(*(lesson.rooms.buildings for lesson in self.lessons))) > 1:
            limit = self._add_limit(shape, price)
            room_limit = RoomLimit(limit, self.draft.reserve("building_slots", self.draft.week.n_slots))
            for lesson in self.lessons:
                lesson.room_limits = appended(lesson.room_limits, room_limit)
            self.draft.contributors[limit] = [(lesson.unit, lesson) for lesson in self.lessons if lesson.unit]

    def _refuse(self, rule: Limit) -> NoReturn:
        text = Text(
            "A limit on '{measure}' needs courses that cannot meet at once, such as one teacher's.",
            measure=rule.measure,
        )
        raise InputError([Note(text, rule.origin)], self.draft.problem.language)


@lru_cache(maxsize=1024)
def _counted(slots: frozenset[int] | None, n_days: int, n_periods: int) -> tuple[int, ...]:
    week = -1 if slots is None else mask_of(slots)
    return tuple(week >> day * n_periods & (1 << n_periods) - 1 for day in range(n_days))


@lru_cache(maxsize=256)
def _values(shape: Shape, joined: int, n_periods: int) -> NDArray[np.int64]:
    return tabulate(MEASURES[shape.measure], shape.size, shape.per_day, shape.flat, shape.counted[0], joined, n_periods)
