"""The kinds of week in a year. Two courses, or a teacher's two duties, can clash only if they share one."""

from __future__ import annotations

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from .entities import Course
from .meeting_dates import Calendar, parity_of
from .times import Parity, Weeks

USUAL_WEEKS = 15  # of a term that has no dates, unless a course names a later week
_PARITIES: tuple[Parity, ...] = ("odd", "even")


class Layer(NamedTuple):
    """The odd or the even weeks of a part of the year or, where courses have numbered weeks, one week of it."""

    part: str
    parity: Parity  # empty in a week off
    numbers: tuple[tuple[str, int], ...] = ()  # the terms whose weeks are told apart, each with its number from 0


Layers = frozenset[Layer]


class Year:
    """Terms that overlap need dates for the weeks of each to be told apart.

    Without dates, only the term with the most numbered courses keeps its numbers. A course of the others is taken to
    meet in any week, so that no clash is missed.
    """

    def __init__(self, courses: Iterable[Course], parts: Mapping[str, tuple[str, ...]], calendar: Calendar) -> None:
        self._parts, self._calendar = parts, calendar
        self._n_numbered: Counter[str] = Counter()  # by term
        self._n_weeks: dict[str, int] = defaultdict(lambda: USUAL_WEEKS)
        self._alternating: set[str] = set()
        in_some_weeks = (course for course in courses if course.weeks or course.teacher_weeks)
        # A row that was read as a course for each of its meetings counts once.
        for course in {
            (course.origin or course.id, course.term, course.weeks): course for course in in_some_weeks
        }.values():
            for weeks in (course.weeks, *dict(course.teacher_weeks).values()):
                if weeks in _PARITIES:
                    self._alternating.add(course.term)
                elif weeks and isinstance(weeks, frozenset):
                    self._n_numbered[course.term] += 1
                    self._n_weeks[course.term] = max(self._n_weeks[course.term], max(weeks) + 1)
        self._terms: dict[str, list[str]] = defaultdict(list)  # by part
        for term, own in parts.items():
            for part in own:
                self._terms[part].append(term)
        self._of_part = {part: self._cut(part) for part in self._terms}
        self._known: dict[tuple[str, Weeks], Layers] = {}

    def layers(self, term: str, weeks: Weeks = "") -> Layers:
        """The layers in which a course of this term and these weeks meets. If that would be none, all the term's."""
        if (term, weeks) not in self._known:
            every = [layer for part in self._parts[term] for layer in self._of_part[part]]
            self._known[term, weeks] = frozenset([layer for layer in every if _is_among(layer, term, weeks)] or every)
        return self._known[term, weeks]

    def _cut(self, part: str) -> list[Layer]:
        terms = self._terms[part]
        numbered = sorted(filter(self._n_numbered.get, terms), key=self._n_numbered.__getitem__, reverse=True)
        if not numbered:
            return [Layer(part, parity) for parity in _PARITIES]
        if all(self._calendar.spans[term] for term in terms) and (dated := self._by_dates(part, numbered)):
            return dated
        lead = numbered[0]
        # With another alternating term, the lead's first week may be an even one.
        in_step = self._alternating.intersection(terms) <= {lead}
        return [
            Layer(part, parity, ((lead, number),))
            for number in range(self._n_weeks[lead])
            for parity in ((parity_of(number + 1),) if in_step else _PARITIES)
        ]

    def _by_dates(self, part: str, numbered: list[str]) -> list[Layer]:
        """A layer for each week of the part's terms, except where another part has those terms and more running."""
        calendar, terms = self._calendar, self._terms[part]
        counter = min(self._alternating.intersection(terms), default=numbered[0])

        def running(some: list[str], week: datetime.date) -> set[str]:
            return {term for term in some if week in calendar.week_numbers(term)}

        layers = []
        for week in sorted({week for term in terms for week in calendar.week_numbers(term)}):
            if not any(running(terms, week) < running(others, week) for others in self._terms.values()):
                numbers = tuple((term, calendar.week_numbers(term).get(week, 0) - 1) for term in numbered)
                layers.append(Layer(part, parity_of(calendar.week_number(counter, week)), numbers))
        return layers


def _is_among(layer: Layer, term: str, weeks: Weeks) -> bool:
    if not weeks or isinstance(weeks, str):
        return not weeks or weeks == layer.parity
    number = dict(layer.numbers).get(term)
    return number is None or number in weeks
