"""A few blanks as a small problem in clock time, whose days are their dates.

That engine takes any list of times with prices, and weeks of its own for each, which is what dates need. The periods of
a grid become ticks, with one more for each break.
"""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from math import ceil
from typing import NamedTuple

from ..advice.openings import Opening, Openings
from ..model import (
    Constraint,
    Course,
    Link,
    Meeting,
    Occurrence,
    OptionPrice,
    Problem,
    Relation,
    Resource,
    RoomOption,
    RoomRule,
    Time,
    TimeRule,
    Timetable,
    clock_week,
)
from ..model.clock import MAX_CLOCK_DAYS, MINUTES_A_DAY
from ..model.occurrences import Blank
from ..model.times import MAX_WEEKS
from ..scoring.agenda import bits
from .drivers import driver_for
from .parameters import TunedParameters
from .run import Run

MOVES_PER_BLANK = 2_000
LEAST_MOVES = 20_000
_FEWEST_TICKS = 72  # in a day, which then holds any grid's periods and breaks
_CENT = 0.01  # the unit of the options' prices
_PRICE = "price"


class Pick(NamedTuple):
    opening: Opening
    occurrence: Occurrence  # in its rooms
    price: float


class Plan(NamedTuple):
    blank: Blank
    picks: list[Pick]  # all that it may take
    current: Pick | None


def improved(openings: Openings, plans: list[Plan], outside: Sequence[Occurrence], seed: int) -> list[Pick | None]:
    """A pick for each plan, as the engine would have them. `outside` are the picks of other blanks, which stay."""
    dates = sorted({pick.occurrence.date for plan in plans for pick in plan.picks})
    if not 0 < len(dates) <= MAX_CLOCK_DAYS * MAX_WEEKS:
        return [plan.current for plan in plans]
    dated = _DatedProblem(openings, plans, outside, dates)
    problem = dated.problem()
    (part,) = driver_for(problem).compile(problem, "tuned", goals=True, earlier=None).parts
    moves = max(LEAST_MOVES, MOVES_PER_BLANK * len(plans))
    run = Run(part, TunedParameters(), seed=seed, restart=0, moves=moves, start=part.encode(dated.start(problem)))
    found = part.decode(run.finish().solution)
    places = (found.get(Meeting(str(index), 1)) for index in range(len(plans)))
    return [
        picks.get((place.time, frozenset(place.rooms))) if place else None
        for place, picks in zip(places, dated.picks, strict=True)
    ]


class _DatedProblem:
    """Blank n is course "n"."""

    def __init__(
        self, openings: Openings, plans: list[Plan], outside: Sequence[Occurrence], dates: list[datetime.date]
    ) -> None:
        self._openings, self._agenda, self._plans = openings, openings.agenda, plans
        self._numbers = {date: number for number, date in enumerate(dates)}
        self._outside = [occurrence for occurrence in outside if occurrence.date in self._numbers]
        real, n_days = openings.problem.week, min(len(dates), MAX_CLOCK_DAYS)
        self._week = clock_week(
            map(str, range(n_days)),
            minutes=MINUTES_A_DAY // max(real.n_periods, _FEWEST_TICKS),
            n_weeks=ceil(len(dates) / n_days),
        )
        self._ticks = [period + real.n_breaks(1, period) for period in range(real.n_periods)]
        self.picks: list[dict[tuple[Time | None, frozenset[str]], Pick]] = [
            {(self._time(pick.occurrence), frozenset(self._new_rooms(plan, pick))): pick for pick in plan.picks}
            for plan in plans
        ]

    def _time(self, occurrence: Occurrence) -> Time:
        week, day = divmod(self._numbers[occurrence.date], self._week.n_days)
        start, end = self._ticks[occurrence.time.start], self._ticks[occurrence.time.end - 1] + 1
        return Time(days=(day,), start=start, length=end - start, weeks=frozenset([week]))

    def _new_rooms(self, plan: Plan, pick: Pick) -> RoomOption:
        kept = self._openings.rooms_kept(plan.blank)
        return tuple(room for room in pick.occurrence.rooms if room not in kept)

    def problem(self) -> Problem:
        real = self._openings.problem
        courses: list[Course] = []
        constraints: list[Constraint] = [
            OptionPrice(goal=_PRICE, strength=_CENT),
            *self._closed_rooms(),
            *self._apart(),
        ]
        for index, plan in enumerate(self._plans):
            times = {self._time(pick.occurrence): pick.opening.price for pick in plan.picks}
            prices = {self._new_rooms(plan, pick): round(pick.price - pick.opening.price, 2) for pick in plan.picks}
            priced = tuple(replace(time, price=round(price / _CENT)) for time, price in times.items())
            courses.append(Course(id=str(index), name="", rooms=tuple(prices), times=priced))
            constraints += _room_prices(str(index), prices)
        rooms = [
            real.room[name] for name in sorted({room for course in courses for own in course.rooms for room in own})
        ]
        for index, (neighbour, blanks) in enumerate(self._neighbours()):
            name = f"\0{index}"  # no real room has such a name, and the real one is closed for this very meeting
            rooms.append(replace(real.room[neighbour.rooms[0]], name=name))
            courses.append(Course(id=name, name="", rooms=((name,),), times=(self._time(neighbour),)))
            constraints.append(Relation(link=Link.SAME_ATTENDEES, courses=(name,), others=blanks))
        return Problem(
            week=self._week,
            courses=tuple(courses),
            rooms=tuple(rooms),
            constraints=tuple(constraints),
            weights={},
            travel=replace(self._openings.problem.required_travel, rooms={}),
        )

    def start(self, problem: Problem) -> Timetable:
        placements = {
            Meeting(str(index), 1): problem.placement(
                self._time(plan.current.occurrence), self._new_rooms(plan, plan.current)
            )
            for index, plan in enumerate(self._plans)
            if plan.current
        }
        for course in problem.courses[len(self._plans) :]:
            placements[course.meetings[0]] = problem.placement(course.times[0], course.rooms[0])
        return Timetable(placements)

    def _closed_rooms(self) -> Iterator[TimeRule]:
        """Rules that close the rooms in use, only at times that some blank could take, which keeps them few."""
        wanted: dict[tuple[str, datetime.date], int] = defaultdict(int)
        for plan in self._plans:
            periods: dict[datetime.date, int] = defaultdict(int)
            for pick in plan.picks:
                periods[pick.occurrence.date] |= bits(pick.occurrence.time)
            for room in {room for pick in plan.picks for room in self._new_rooms(plan, pick)}:
                for date, own in periods.items():
                    wanted[room, date] |= own
        taken: dict[tuple[str, datetime.date], int] = defaultdict(int)
        for occurrence in self._outside:
            for room in occurrence.rooms:
                taken[room, occurrence.date] |= bits(occurrence.time)
        slots: dict[tuple[str, int], list[int]] = defaultdict(list)
        for (room, date), own in sorted(wanted.items()):
            if busy := own & (self._openings.spare.busy(room, date) | taken.get((room, date), 0)):
                week, day = divmod(self._numbers[date], self._week.n_days)
                slots[room, week] += (
                    self._week.slot(day, tick) for period, tick in enumerate(self._ticks) if busy >> period & 1
                )
        for (room, week), closed in slots.items():
            yield TimeRule(subject=Resource("room", room), slots=frozenset(closed), weeks=frozenset([week]))

    def _apart(self) -> Iterator[Relation]:
        """Keep apart blanks that share people. Weekly meetings that overlap in every week may do so on a date too."""
        samples = [(str(index), plan.picks[0].occurrence) for index, plan in enumerate(self._plans) if plan.picks]
        for (first, a), (second, b) in combinations(samples, 2):
            if self._agenda.people(a, b) and not (a.is_weekly and b.is_weekly and a.time.gap(b.time) < 0):
                yield Relation(link=Link.SAME_ATTENDEES, courses=(first, second))

    def _neighbours(self) -> Iterator[tuple[Occurrence, tuple[str, ...]]]:
        """The meetings that stay, and that some blanks' people would have to get to or from in time."""
        agenda, found = self._agenda, defaultdict[Occurrence, dict[str, None]](dict)
        for index, plan in enumerate(self._plans if agenda.rules.reach else ()):
            for opening in {id(pick.opening): pick.opening for pick in plan.picks}.values():
                bare = opening.occurrence
                for other in (*opening.near, *(one for one in self._outside if one.date == bare.date)):
                    if (
                        other.rooms
                        and 0 <= bare.time.gap(other.time) < agenda.rules.reach
                        and agenda.people(bare, other)
                    ):
                        found[other][str(index)] = None
        return ((neighbour, tuple(blanks)) for neighbour, blanks in found.items())


def _room_prices(course: str, prices: dict[RoomOption, float]) -> Iterator[RoomRule]:
    """A goal for each step up in price, which the cheaper rooms meet."""
    for lower, higher in pairwise(sorted(set(prices.values()))):
        cheaper = tuple(rooms for rooms, price in prices.items() if price <= lower)
        yield RoomRule(courses=(course,), options=cheaper, goal=_PRICE, strength=higher - lower)
