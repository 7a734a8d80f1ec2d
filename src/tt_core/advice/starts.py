"""The starts that a meeting can be given, and which other meetings go with it.

A *start* is the number of one of `Problem.numbered_times`, by which the board and `tt explain` name it.
"""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from itertools import islice, product

from ..diagnosis.choices import Beginning, Choices, beginning
from ..model import DayPattern, Meeting, Placement, Problem, Time

Plan = dict[Meeting, Time]

MOST_PLANS = 64  # of one block at one start, whose courses may each have several lengths or weeks then
MOST_KEPT = 500  # meetings whose plans are kept


class _TimeIndex:
    def __init__(self, numbered: tuple[Time, ...], offered: tuple[Time, ...]) -> None:
        self.offered = frozenset(offered)
        self.numbers: dict[Time, int] = {}
        self.by_beginning: dict[Beginning, list[Time]] = defaultdict(list)
        for number, time in enumerate(numbered):
            if self.numbers.setdefault(time, number) == number:
                self.by_beginning[beginning(time)].append(time)


class Starts:
    """Share one by `problem.once(Starts)`."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._choices = problem, problem.once(Choices)
        self._indices: dict[tuple[int, int], _TimeIndex] = {}  # by the identities of its lists of times
        self._allowed: dict[int, frozenset[Time]] = {}  # likewise
        self.first_plans = lru_cache(MOST_KEPT)(self._first_plans)

    def _index(self, meeting: Meeting) -> _TimeIndex:
        numbered, offered = self._problem.numbered_times(meeting), self._problem.times_offered(meeting)
        if (key := (id(numbered), id(offered))) not in self._indices:
            self._indices[key] = _TimeIndex(numbered, offered)
        return self._indices[key]

    def number(self, meeting: Meeting, time: Time) -> int | None:
        return self._index(meeting).numbers.get(time)

    def is_offered(self, meeting: Meeting, time: Time) -> bool:
        return time in self._index(meeting).offered

    def plans(self, meeting: Meeting, start: int) -> list[Plan]:
        """The ways to give a meeting a start, with its block, and the rest of a course that has a pattern of days."""
        time, found = self._problem.numbered_times(meeting)[start], []
        for way in self._along_pattern(meeting, time) or [{meeting: beginning(time)}]:
            choices = {meeting: [time]}
            for leader, begins in way.items():
                for mate in self._choices.together(leader):
                    choices.setdefault(mate, self._index(mate).by_beginning.get(begins, []))
            found += [
                dict(zip(choices, times, strict=True)) for times in islice(product(*choices.values()), MOST_PLANS)
            ]
        return found

    def _along_pattern(self, meeting: Meeting, time: Time) -> list[dict[Meeting, Beginning]]:
        """Where the meetings of the block's patterned course begin, for each set of days that has this time's day."""
        for leader in self._choices.together(meeting):
            if patterns := [rule for rule in self._choices.domains.time_rules(leader) if isinstance(rule, DayPattern)]:
                meetings = self._problem.course[leader.course].meetings
                return [
                    {own: ((day,), time.start) for own, day in zip(meetings, days, strict=True)}
                    for days in patterns[0].days
                    if (days[leader.number - 1],) == time.days and all(days in rule.days for rule in patterns)
                ]
        return []

    def allows(self, meeting: Meeting, time: Time) -> bool:
        """Whether its own rules allow a time, and those of its block and its pattern of days."""
        times = self._choices.times[meeting]
        if id(times) not in self._allowed:
            self._allowed[id(times)] = frozenset(times)
        return time in self._allowed[id(times)]

    def allows_place(self, meeting: Meeting, place: Placement) -> bool:
        """As `allows`, for a placement's time. Its rooms are not looked at."""
        return self.allows(meeting, self._problem.time_of(meeting, place))

    def possible_plans(self, meeting: Meeting, start: int) -> list[Plan]:
        """The plans that the meetings' own rules allow, so that only other meetings can be in the way."""
        if not self.allows(meeting, self._problem.numbered_times(meeting)[start]):
            return []
        return [plan for plan in self.plans(meeting, start) if all(map(self.allows, plan, plan.values()))]

    def _first_plans(self, meeting: Meeting) -> list[tuple[int, Plan]]:
        """Each start that has `possible_plans`, with the first of them."""
        starts = range(len(self._problem.numbered_times(meeting)))
        return [(start, plan) for start in starts for plan in self.possible_plans(meeting, start)[:1]]
