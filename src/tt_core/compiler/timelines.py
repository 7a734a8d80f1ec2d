"""Limits, as timelines of busy periods. Those over the same lessons share a timeline, and equal ones a record."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from ..kernel import tabulate
from ..kernel.arrays import COUNTED, EXCLUSIVE, NONE, SHARED, TALLY
from ..model import InputError, Limit, Measure, Note, Text
from ..model.constraints import AT_ONCE, FILLABLE, GRID_MEASURES
from .draft import Draft, Lesson, Row, Unit, mask_of

MAX_TABLE_PERIODS = 12  # a longer day's table would not stay in the cache
MEASURES = {measure: number for number, measure in enumerate(GRID_MEASURES)}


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
    by_courses: dict[tuple[str, ...] | None, list[Limit]] = defaultdict(list)
    for rule in draft.of_type(Limit):
        by_courses[rule.courses].append(rule)
    for rules in by_courses.values():
        _Timelines(draft, draft.covered(rules[0])).lay(rules)


class _Timelines:
    """The timelines of one set of lessons."""

    def __init__(self, draft: Draft, lessons: list[Lesson]) -> None:
        self.draft = draft
        self.periods = sum(lesson.length for lesson in lessons)
        self.units: dict[Unit, list[Lesson]] = defaultdict(list)
        for lesson in lessons:
            if lesson.unit:
                self.units[lesson.unit].append(lesson)
        self.spans = {unit: max(lesson.length for lesson in own) for unit, own in self.units.items()}
        self.exclusive = self._is_exclusive()
        self.one_at_a_time = self.exclusive and all(len(own) == 1 for own in self.units.values())

    def _is_exclusive(self) -> bool:
        vertices = {unit: unit.vertices[:span] for unit, span in self.spans.items()}
        everyone = mask_of({vertex for own in vertices.values() for vertex in own})
        neighbours = self.draft.neighbours
        return all(
            neighbours[vertex] & everyone == everyone or not everyone & ~neighbours[vertex] & ~self._private(own)
            for own in vertices.values()
            for vertex in own
        )

    def _private(self, vertices: list[int]) -> int:
        """Those of a unit's vertices that no other unit can be in."""
        return mask_of(vertex for vertex in vertices if not self.draft.neighbours[vertex] >> vertex & 1)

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
        limits = [self._add_limit(*each) for each in prices.items()]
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
                return shape.per_week >= min(week.n_days, len(self.units))
            case Measure.MEETINGS:
                return shape.per_day >= sum(map(len, self.units.values()))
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

    def _add_timeline(self, mode: int, timeline: Row) -> list[tuple[Unit, Row | Lesson]]:
        timelines = self.draft.rows["timelines"]
        common = {
            "timeline": len(timelines),
            "word_at": len(timelines) * self.draft.week.n_days,
            "table": timeline["table"],
        }
        timelines.append(timeline)
        members: list[tuple[Unit, Row | Lesson]] = []
        for unit, lessons in self.units.items():
            pattern = len(lessons) if mode == TALLY else (1 << self.spans[unit]) - 1
            lengths = [each.length for each in lessons]
            for periods in lengths if mode == COUNTED else [sum(lengths)]:
                member = {**common, "mode": mode, "pattern": pattern, "periods": periods}
                (unit.members if timeline["table"] == NONE else unit.plain).append(member)
                members.append((unit, member))
        return members

    def _add_building_changes(self, shape: Shape, price: int) -> None:
        if len(frozenset().union(*(lesson.rooms.buildings for (lesson,) in self.units.values()))) > 1:
            limit = self._add_limit(shape, price)
            room_limit = {"limit": limit, "at": self.draft.reserve("building_slots", self.draft.week.n_slots)}
            for (lesson,) in self.units.values():
                lesson.room_limits.append(room_limit)
            self.draft.contributors[limit] = [(unit, lesson) for unit, (lesson,) in self.units.items()]

    def _refuse(self, rule: Limit) -> NoReturn:
        text = Text(
            f"A limit on '{rule.measure}' needs courses that cannot meet at once, such as one teacher's.",
            f"「{rule.measure}」の制限は、同じ教員の科目など、同時に開講できない科目にだけ使えます。",
        )
        raise InputError([Note(text, rule.origin)], self.draft.problem.language)


@lru_cache(maxsize=1024)
def _counted(slots: frozenset[int] | None, n_days: int, n_periods: int) -> tuple[int, ...]:
    week = -1 if slots is None else mask_of(slots)
    return tuple(week >> day * n_periods & (1 << n_periods) - 1 for day in range(n_days))


@lru_cache(maxsize=256)
def _values(shape: Shape, joined: int, n_periods: int) -> NDArray[np.int64]:
    return tabulate(MEASURES[shape.measure], shape.size, shape.per_day, shape.flat, shape.counted[0], joined, n_periods)
