"""A teacher's floor: the least that their own goals could cost, if nobody else had any claim on the week.

It is never above the truth. Whatever cannot be reckoned here, such as a rule between courses, counts as met.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import chain
from math import inf
from operator import attrgetter, itemgetter
from typing import NamedTuple

from .attendance import Attendance
from .cheapest_week import DAY_MEASURES, EVERY_SLOT, DayLimit, Grid, Limits, Task, cheapest_week
from .constraints import Constraint, DayPattern, Limit, Measure, TimeRule
from .menus import Left, PriceList, along_pattern, times_left
from .pieces import resolve_one, resolve_with_choices
from .problem import Problem
from .staff_rules import AvoidTeacher, IfChosen, LoadLimit
from .staffing import Staffing
from .times import mask_of

MOST_PERFECT_WEEKS = 200  # that are kept for one shape of week

# All that a floor takes from a constraint, whoever and whichever courses it is about.
_of_limit = attrgetter("goal", "strength", "measure", "slots", "per_day", "per_week", "size", "pause", "flat", "scale")
_of_wish = attrgetter("goal", "strength", "slots", "start_only", "flat", "weeks")
_offer_of, _left_of = itemgetter(1), itemgetter(2)

_Within = tuple[tuple[int, ...], ...]  # for each meeting, the numbers of the diaries that have it
_IN_THE_FIRST: _Within = ((0,),)


class _Shape(NamedTuple):
    """What like teachers' weeks have in common: all but the times that are left to each meeting, and their prices."""

    limits: tuple[Limits, ...]  # by diary
    diaries: _Within
    # Most teachers could have a week that costs nothing. One that was found for a like teacher saves the search. Each
    # is a bit for the time of each meeting, with their offers side by side.
    perfect: list[int]


class Floors:
    """The floors of one problem, at its present weights. Costs are in millionths."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._left = problem, problem.once(times_left)
        self._attendance, self._staffing = problem.once(Attendance), problem.once(Staffing)
        self._rules: dict[str, list[Constraint]] = defaultdict(list)  # the resolved limits, by teacher
        self._patterns: dict[str, DayPattern] = {}  # by course
        for rule in [rule for rule in problem.constraints if not isinstance(rule, TimeRule) and rule.goal is None]:
            if isinstance(rule, DayPattern):
                pieces = resolve_one(self._attendance, rule)
                self._patterns |= {course: rule for piece in pieces for course in piece.courses or ()}
            elif isinstance(rule, Limit | LoadLimit) and rule.subject and rule.subject.kind == "teacher":
                self._rules[rule.subject.name] += resolve_with_choices(self._attendance, rule)
        self._price_lists: dict[object, PriceList] = {}
        self._shapes: dict[object, _Shape] = {}
        self._along_pattern = cache(along_pattern)
        week = problem.week
        breaks = sum(week.n_breaks(end, end) << end - 1 for end in range(1, week.n_periods))
        self._weeks_differ = week.n_weeks > 1
        self._grid = Grid(week.n_days, week.n_periods, breaks)

    def of(self, teacher: str, courses: tuple[str, ...], goals: Sequence[Constraint]) -> int:
        """A teacher's floor: the least cost of their resolved `goals`, over the courses of one season."""
        own = courses
        if teacher in self._staffing.offers:
            own = tuple([course for course in courses if teacher in self._problem.course[course].teachers])
        wishes, limits, on_loads = [], [], []
        for piece in chain(goals, self._rules[teacher]) if teacher in self._rules else goals:
            if isinstance(piece, Limit):
                limits.append(piece)
            elif isinstance(piece, TimeRule):
                wishes.append(piece)
            elif not isinstance(piece, IfChosen):
                on_loads.append(piece)
            elif isinstance(piece.rule, Limit):
                limits.append(piece.rule)
        of_week = self._of_week(teacher, own, wishes, limits, len(own) < len(courses)) if own else 0
        return of_week + self._of_loads(teacher, on_loads) if on_loads else of_week

    def _of_week(
        self, teacher: str, own: tuple[str, ...], wishes: list[TimeRule], limits: list[Limit], may_get_more: bool
    ) -> int:
        """The least cost of a week with the teacher's `own` courses, which name the teacher outright.

        A further course could only add to that cost, except by filling a gap.
        """
        meetings = [meeting for course in own for meeting in self._left[course]]
        if not all(map(_left_of, meetings)):
            return 0  # there is no timetable, as the counting checks will say
        shape = self._shape(teacher, own, meetings, limits, may_get_more)
        has_pattern = bool(self._patterns) and not self._patterns.keys().isdisjoint(own)
        if shape.perfect and not has_pattern and _can_have_one_of(shape.perfect, meetings, wishes):
            return 0
        if (tasks := self._tasks(meetings, wishes, shape)) is None:
            return 0
        cost, slots = cheapest_week(self._grid, tasks, shape.limits)
        if slots and not cost and not has_pattern and len(shape.perfect) < MOST_PERFECT_WEEKS:
            shape.perfect.append(_as_bits(meetings, slots))
        return cost

    def _shape(
        self, teacher: str, own: tuple[str, ...], meetings: list[Left], limits: list[Limit], may_get_more: bool
    ) -> _Shape:
        offers = tuple(map(_offer_of, meetings))
        has_weeks = self._weeks_differ and any(time.weeks for offer in set(offers) for time in offer.times)
        # A diary is a set of courses that keep the teacher busy in one week, and so cannot overlap.
        diaries = [] if has_weeks else self._attendance.weeks(own, teacher=teacher)
        held = []  # for each limit, the number of the diary that it is about
        for limit in limits:
            covered = tuple(filter(set(own).__contains__, limit.courses or ())) if may_get_more else limit.courses
            held.append(diaries.index(covered) if covered in diaries else None)
        within = _IN_THE_FIRST * len(meetings) if diaries == [own] else _diaries_with(meetings, diaries)
        key = (len(diaries), may_get_more, *held, *map(_of_limit, limits), offers, within)
        if (shape := self._shapes.get(key)) is None:
            found: list[Limits] = [()] * len(diaries)
            for diary, limit in zip(held, limits, strict=True):
                if diary is not None and _is_reckoned(limit, may_get_more=may_get_more):
                    found[diary] += (_day_limit(limit, self._problem.price(limit)),)
            shape = self._shapes[key] = _Shape(tuple(found), within, [])
        return shape

    def _tasks(self, meetings: list[Left], wishes: list[TimeRule], shape: _Shape) -> tuple[Task, ...] | None:
        """A task for each meeting, but one for all of a course that has a pattern of days. None if that has no time."""
        covering = [(rule, set(rule.courses or ())) for rule in wishes]
        tasks: list[Task] = []
        patterned = []  # the meetings so far of a course that has a pattern
        for ((course, number), offer, left), diaries in zip(meetings, shape.diaries, strict=True):
            rules = [rule for rule, own in covering if course in own and rule.meeting in (None, number)]
            if (prices := self._price_lists.get(key := (offer, *map(_of_wish, rules)))) is None:
                prices = self._price_lists[key] = PriceList(self._problem, offer, rules)
            if course not in self._patterns:
                tasks.append((prices.menu(left), diaries))
                continue
            patterned.append((prices, left))
            if number == len(self._left[course]):
                if (menu := self._along_pattern(self._patterns[course].days, *patterned)) is None:
                    return None
                tasks.append((menu, diaries))
                patterned.clear()
        return tuple(tasks)

    def _of_loads(self, teacher: str, constraints: list[Constraint]) -> int:
        """The cheapest set of courses to be given, by loads and reluctance alone."""
        limits: dict[tuple[str, ...], list[LoadLimit]] = defaultdict(list)  # by the courses of a part of the year
        reluctance: dict[str, int] = defaultdict(int)
        for rule in constraints:
            if isinstance(rule, LoadLimit):
                limits[rule.courses or ()].append(rule)
            elif isinstance(rule, AvoidTeacher):
                for course in rule.courses or ():
                    reluctance[course] += self._problem.price(rule)
        total = 0
        for counted, of_part in limits.items():
            if reluctance or any(limit.goal for limit in of_part):
                total += self._of_load(teacher, counted, of_part, reluctance)
            for course in counted:  # one that runs in several parts is paid for once
                reluctance.pop(course, None)
        return total

    def _of_load(self, teacher: str, courses: Sequence[str], limits: list[LoadLimit], prices: dict[str, int]) -> int:
        staffing, problem = self._staffing, self._problem
        bounds = [
            (
                staffing.steps(limit.least),
                inf if limit.most is None else staffing.steps(limit.most),
                problem.price(limit),
            )
            for limit in limits
        ]
        enough = max(least for least, _, _ in bounds)
        own, offered = 0, defaultdict(list)
        for course in courses:
            if teacher in problem.course[course].teachers:
                own += staffing.steps_of(course)
            elif steps := staffing.steps_of(course):
                offered[steps].append(prices.get(course, 0))
        cheapest = {own: 0}  # by load. Once that is enough for every minimum, no more is worth taking
        for steps, alike in offered.items():
            for price in sorted(alike)[: enough // steps + 1]:
                for load, cost in list(cheapest.items()):
                    if load < enough and cost + price < cheapest.get(load + steps, inf):
                        cheapest[load + steps] = cost + price
        totals = []
        for load, cost in cheapest.items():
            out = [(int(max(0, least - load) + max(0, load - most)), price) for least, most, price in bounds]
            if all(price for units, price in out if units):  # a rule has no price
                totals.append(cost + sum(units * price for units, price in out))
        return min(totals, default=0)


def _is_reckoned(limit: Limit, *, may_get_more: bool) -> bool:
    return limit.measure in DAY_MEASURES and limit.scale == 1 and not (may_get_more and limit.measure is Measure.GAPS)


def _day_limit(limit: Limit, price: int) -> DayLimit:
    counted = EVERY_SLOT if limit.slots is None else mask_of(limit.slots)
    return DayLimit(price, limit.measure, counted, limit.per_day, limit.per_week, limit.size, limit.pause, limit.flat)


def _diaries_with(meetings: list[Left], diaries: list[tuple[str, ...]]) -> _Within:
    sets = list(enumerate(map(set, diaries)))
    return tuple([tuple([index for index, diary in sets if meeting.course in diary]) for meeting, _, _ in meetings])


def _can_have_one_of(weeks: list[int], meetings: list[Left], wishes: list[TimeRule]) -> bool:
    """Whether one of the weeks has only times that are left to the meetings, and that go against no wish."""
    avoided = free = 0
    for rule in wishes:
        avoided |= mask_of(rule.slots)
    for _, offer, left in meetings:
        free = free << offer.size | (left & offer.clear_of(avoided) if avoided else left)
    return not all(map((~free).__and__, weeks))


def _as_bits(meetings: list[Left], slots: list[int]) -> int:
    """A week as `_Shape.perfect` keeps it, from the slots of each meeting."""
    week = 0
    for (_, offer, _), own in zip(meetings, slots, strict=True):
        week = week << offer.size | offer.bit_of[own]
    return week
