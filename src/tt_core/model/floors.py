"""A teacher's floor: the least that their own goals could cost, if nobody else had any claim on the week.

It is never above the truth. Whatever cannot be reckoned here, such as a rule between courses, counts as met.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain
from math import inf
from operator import attrgetter, contains, or_

from .attendance import Attendance
from .cheapest_week import DAY_MEASURES, EVERY_SLOT, DayLimit, Grid, Limits, Menu, Option, Task, cheapest_week, menu_of
from .constraints import Constraint, DayPattern, Limit, Measure, TimeRule
from .domains import Domains, Times
from .entities import Course, Meeting
from .pieces import resolve_one, resolve_with_choices
from .problem import Problem
from .staff_rules import AvoidTeacher, IfChosen, LoadLimit
from .staffing import Staffing
from .times import mask_of

MOST_PERFECT_WEEKS = 200  # that are kept for one shape of week

_Week = tuple[int, list[int]]  # its busy slots, and those of each meeting
_Wish = tuple[TimeRule, int]  # with the price of a unit


class Floors:
    """Share one by `problem.once(Floors)`. Costs are in millionths."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._domains = problem, problem.once(Domains)
        self._attendance, self._staffing = problem.once(Attendance), problem.once(Staffing)
        self._rules: dict[str, list[Constraint]] = defaultdict(list)  # the resolved limits, by teacher
        self._patterns: dict[str, DayPattern] = {}  # by course
        for rule in (rule for rule in problem.constraints if rule.goal is None):
            if isinstance(rule, DayPattern):
                pieces = resolve_one(self._attendance, rule)
                self._patterns |= {course: rule for piece in pieces for course in piece.courses or ()}
            elif isinstance(rule, Limit | LoadLimit) and rule.subject and rule.subject.kind == "teacher":
                self._rules[rule.subject.name] += resolve_with_choices(self._attendance, rule)
        self._blocks: dict[tuple[str, str], list[Course]] = defaultdict(list)
        for course in filter(attrgetter("block"), problem.courses):
            self._blocks[course.term, course.block].append(course)
        # The starts that a block can take, by term, block and meeting number.
        self._starts: dict[tuple[str, str, int], frozenset[tuple[tuple[int, ...], int]]] = {}
        self._narrowed: dict[object, Times] = {}
        # Most teachers could have a week that costs nothing. One that was found for a like teacher saves the search.
        self._perfect: dict[object, list[_Week]] = defaultdict(list)
        self._slots: dict[int, frozenset[int]] = {}  # by the identity of a list of times, the masks in it
        self._menus: dict[object, Menu | None] = {}
        week = problem.week
        breaks = sum(week.n_breaks(end, end) << end - 1 for end in range(1, week.n_periods))
        self._grid = Grid(week.n_days, week.n_periods, breaks)

    def of(self, teacher: str, courses: Sequence[str], goals: Sequence[Constraint]) -> int:
        """A teacher's floor: the least cost of their resolved `goals`, over the courses of one season."""
        own = [course for course in map(self._problem.course.__getitem__, courses) if teacher in course.teachers]
        constraints = [*goals, *self._rules.get(teacher, ())]
        of_week = self._of_week(teacher, own, constraints, may_get_more=len(own) < len(courses)) if own else 0
        return of_week + self._of_loads(teacher, constraints)

    def _of_week(self, teacher: str, own: list[Course], constraints: list[Constraint], *, may_get_more: bool) -> int:
        """The least cost of a week with the teacher's `own` courses, which name the teacher outright.

        A further course could only add to that cost, except by filling a gap.
        """
        ids = tuple(course.id for course in own)
        # A diary is a set of courses that keep the teacher busy in one week, and so cannot overlap.
        diaries = [] if any(self._has_weeks(course) for course in own) else self._attendance.weeks(ids, teacher=teacher)
        wishes = [rule for rule in constraints if isinstance(rule, TimeRule)]
        limits = self._limits(constraints, ids, diaries, may_get_more=may_get_more)
        within = [tuple([index for index, diary in enumerate(diaries) if course in diary]) for course in ids]
        lists = [[self._times(course, meeting) for meeting in course.meetings] for course in own]
        has_pattern = not self._patterns.keys().isdisjoint(ids)
        perfect = [] if has_pattern else self._perfect[limits, *within, *[course.lengths for course in own]]
        if perfect and self._can_have_one_of(perfect, chain.from_iterable(lists), wishes):
            return 0
        if (tasks := self._tasks(ids, lists, within, wishes)) is None:
            return 0  # there is no timetable, as the counting checks will say
        cost, slots = cheapest_week(self._grid, tuple(tasks), limits)
        if slots and not cost and len(perfect) < MOST_PERFECT_WEEKS:
            perfect.append((reduce(or_, slots), slots))
        return cost

    def _tasks(
        self, ids: tuple[str, ...], lists: list[list[Times]], within: list[tuple[int, ...]], wishes: list[TimeRule]
    ) -> list[Task] | None:
        """The courses' tasks, from their meetings' times and their diaries. None if a meeting has no time."""
        priced = [(rule, self._problem.price(rule)) for rule in wishes]
        tasks = []
        for course, times, numbers in zip(ids, lists, within, strict=True):
            for menu in self._menus_of(course, times, [wish for wish in priced if course in (wish[0].courses or ())]):
                if menu is None:
                    return None
                tasks.append(Task(menu, numbers))
        return tasks

    def _limits(
        self, constraints: list[Constraint], own: tuple[str, ...], diaries: list[tuple[str, ...]], *, may_get_more: bool
    ) -> tuple[Limits, ...]:
        """For each diary, the teacher's limits that hold for it."""
        found: list[Limits] = [()] * len(diaries)
        for piece in constraints:
            rule = piece.rule if isinstance(piece, IfChosen) else piece
            if isinstance(rule, Limit) and _is_reckoned(rule, may_get_more=may_get_more):
                covered = tuple(filter(own.__contains__, piece.courses or ())) if may_get_more else piece.courses
                if covered in diaries:
                    counted = EVERY_SLOT if rule.slots is None else mask_of(rule.slots)
                    numbers = (rule.per_day, rule.per_week, rule.size, rule.pause, rule.flat)
                    limit = DayLimit(self._problem.price(piece), rule.measure, counted, *numbers)
                    found[diaries.index(covered)] += (limit,)
        return tuple(found)

    def _can_have_one_of(self, weeks: list[_Week], lists: Iterable[Times], wishes: list[TimeRule]) -> bool:
        avoided = reduce(or_, [mask_of(rule.slots) for rule in wishes], 0)
        allowed = list(map(self._slots_of, lists))
        return any(all(map(contains, allowed, slots)) for busy, slots in weeks if not busy & avoided)

    def _slots_of(self, times: Times) -> frozenset[int]:
        if id(times) not in self._slots:
            self._slots[id(times)] = frozenset([slots for _, slots, _ in self._domains.entries_of(times)])
        return self._slots[id(times)]

    def _times(self, course: Course, meeting: Meeting) -> Times:
        """The times that a meeting's rules allow, and at which the rest of its block can start too."""
        times = self._domains.of(meeting).times
        if not course.block:
            return times
        if (block := (course.term, course.block, meeting.number)) not in self._starts:
            mates = (mate for mate in self._blocks[course.term, course.block] if meeting.number <= len(mate.lengths))
            lists = (self._domains.of(Meeting(mate.id, meeting.number)).times for mate in mates)
            starts = [
                frozenset([(time.days, time.start) for time in own]) for own in {id(own): own for own in lists}.values()
            ]
            self._starts[block] = frozenset.intersection(*starts)
        if (key := (id(times), common := self._starts[block])) not in self._narrowed:
            self._narrowed[key] = tuple([time for time in times if (time.days, time.start) in common])
        return self._narrowed[key]

    def _has_weeks(self, course: Course) -> bool:
        return self._problem.week.n_weeks > 1 and any(time.weeks for time in course.times)

    def _menus_of(self, course: str, lists: list[Times], wishes: list[_Wish]) -> Iterator[Menu | None]:
        """A menu for each meeting of a course, or one for all if it has a pattern of days. An empty menu is None."""
        priced = tuple([(rule.slots, rule.meeting, rule.start_only, rule.flat, rule.weeks, n) for rule, n in wishes])
        if pattern := self._patterns.get(course):
            if (whole := (*map(id, lists), pattern.days, priced)) not in self._menus:
                options = [self._options(times, wishes, number) for number, times in enumerate(lists, 1)]
                self._menus[whole] = _menu(_along_pattern(lists, options, pattern))
            yield self._menus[whole]
            return
        by_number = any(rule.meeting for rule, _ in wishes)
        for number, times in enumerate(lists, 1):
            if (key := (id(times), by_number and number, priced)) not in self._menus:
                self._menus[key] = _menu(self._options(times, wishes, number))
            yield self._menus[key]

    def _options(self, times: Times, wishes: list[_Wish], number: int) -> list[Option]:
        """The cost and the slots of each time, for the meeting of this number."""
        week, options = self._problem.week, []
        masked = [(mask_of(rule.slots), rule, price) for rule, price in wishes if rule.meeting in (None, number)]
        for _, slots, time in self._domains.entries_of(times):
            cost = 0
            for avoided, rule, price in masked:
                if slots & avoided:
                    units = len(rule.slots_against(time, week))
                    cost += price * (min(units, 1) if rule.flat else units)
            options.append((cost, slots))
        return options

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


def _menu(options: Iterable[Option]) -> Menu | None:
    return menu_of(in_order) if (in_order := tuple(sorted(options))) else None


def _along_pattern(lists: list[Times], options: list[list[Option]], pattern: DayPattern) -> Iterator[Option]:
    """The options of a course's meetings taken together: one for each set of days and common start."""
    by_start = [
        {(time.days[0], time.start): option for time, option in zip(times, own, strict=True)}
        for times, own in zip(lists, options, strict=True)
    ]
    for days in pattern.days:
        for period in {start for _, start in by_start[0]}:
            if all((day, period) in own for day, own in zip(days, by_start, strict=True)):
                costs, slots = zip(*(own[day, period] for day, own in zip(days, by_start, strict=True)), strict=True)
                yield sum(costs), reduce(or_, slots)
