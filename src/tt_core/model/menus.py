"""The times that each meeting could have if its teacher were alone, and what the teacher's wishes make them cost.

Thousands of meetings are offered the same few lists of times. So all work on single times is done once for each list,
and what is left to a meeting is the bits of an integer, with the list's first time as the lowest.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, reduce
from operator import or_

from .attendance import Attendance
from .cheapest_week import Menu, Option, menu_of
from .constraints import TimeRule
from .domains import Domains, Times
from .entities import Meeting
from .problem import Problem
from .times import mask_of


class Offer:
    """A list of times, before any rule."""

    def __init__(self, problem: Problem, times: Times) -> None:
        self.times, self.size, self.every = times, len(times), (1 << len(times)) - 1
        self.entries = problem.once(Domains).entries_of(times)
        self.bit_of = {slots: bit for bit, slots, _ in self.entries}
        # The meetings of a block have their beginning in common: the first slot on each of their days.
        self._beginnings = [
            (bit, sum([1 << problem.week.slot(day, time.start) for day in time.days])) for bit, _, time in self.entries
        ]
        self.clear_of = cache(self._clear_of)
        self.beginnings_of = cache(self._beginnings_of)
        self.beginning_at = cache(self._beginning_at)

    def _clear_of(self, avoided: int) -> int:
        """The times that have none of these slots."""
        return sum([bit for bit, slots, _ in self.entries if not slots & avoided])

    def _beginnings_of(self, left: int) -> frozenset[int]:
        return frozenset([beginning for bit, beginning in self._beginnings if bit & left])

    def _beginning_at(self, beginnings: frozenset[int]) -> int:
        """The times that have one of these beginnings."""
        return sum([bit for bit, beginning in self._beginnings if beginning in beginnings])


Left = tuple[Meeting, Offer, int]  # a meeting, what it is offered, and the times of those that it may have


def times_left(problem: Problem) -> dict[str, list[Left]]:
    """By course, the times that each meeting's rules allow, and at which the rest of its block can start too."""
    barred, meetings = problem.once(Domains).barred, problem.once(Attendance).meetings
    found: dict[str, list[Left]] = {}
    offers: dict[object, Offer] = {}
    blocks: dict[tuple[str, str, int], list[Left]] = defaultdict(list)  # by term, block and meeting number
    for course in problem.courses:
        if not course.teachers and not course.block:
            continue
        found[course.id] = own = []
        for meeting in meetings[course.id]:
            length = course.lengths[meeting.number - 1]
            # The key has all that `times_offered` looks at, which is slower to ask.
            if (offer := offers.get(key := (id(course.times), length, course.through_break, course.minutes))) is None:
                offer = offers[key] = Offer(problem, problem.times_offered(meeting))
            own.append(left := (meeting, offer, offer.every & ~barred(meeting, course, offer.times)))
            if course.block:
                blocks[course.term, course.block, meeting.number].append(left)
    for mates in blocks.values():
        common = frozenset.intersection(*[offer.beginnings_of(bits) for _, offer, bits in mates])
        for meeting, offer, bits in mates:
            found[meeting.course][meeting.number - 1] = meeting, offer, bits & offer.beginning_at(common)
    return found


class PriceList:
    """What each time of an offer costs under some wishes."""

    def __init__(self, problem: Problem, offer: Offer, wishes: Iterable[TimeRule]) -> None:
        priced = [(mask_of(rule.slots), rule, problem.price(rule)) for rule in wishes]
        self._listed = []
        for bit, slots, time in offer.entries:
            cost = 0
            for avoided, rule, price in priced:
                if slots & avoided:
                    units = len(rule.slots_against(time, problem.week))
                    cost += price * (min(units, 1) if rule.flat else units)
            self._listed.append(((cost, slots), bit, time))
        self._cheapest_first = sorted([(option, bit) for option, bit, _ in self._listed])
        self._menus: dict[int, Menu] = {}

    def menu(self, left: int) -> Menu:
        """That of a meeting which may have these times, at least one."""
        if left not in self._menus:
            self._menus[left] = menu_of(tuple([option for option, bit in self._cheapest_first if bit & left]))
        return self._menus[left]

    def by_start(self, left: int) -> dict[tuple[int, int], Option]:
        """The options of some times, by their day and period."""
        return {(time.days[0], time.start): option for option, bit, time in self._listed if bit & left}


def along_pattern(pattern: Sequence[tuple[int, ...]], *meetings: tuple[PriceList, int]) -> Menu | None:
    """The options of a course's meetings together: one for each set of days and common start. None if there is none."""
    by_start, options = [prices.by_start(left) for prices, left in meetings], []
    for days in pattern:
        for period in {start for _, start in by_start[0]}:
            if all((day, period) in own for day, own in zip(days, by_start, strict=True)):
                costs, slots = zip(*(own[day, period] for day, own in zip(days, by_start, strict=True)), strict=True)
                options.append((sum(costs), reduce(or_, slots)))
    return menu_of(tuple(sorted(options))) if options else None
