"""The dates on which meetings take place, and how many they are."""

from __future__ import annotations

import datetime
from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from .calendar import Term, Week, weekday_of
from .entities import Course
from .times import Parity, Weeks

Span = tuple[datetime.date, datetime.date]
_WEEKLY: tuple[Parity, ...] = ("",)
_FORTNIGHTLY: tuple[Parity, ...] = ("odd", "even")


def between(first: datetime.date, last: datetime.date) -> Iterator[datetime.date]:
    return map(datetime.date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


class Tally(NamedTuple):
    """How often each day of the grid comes in a term: in all its weeks, or in the odd or the even ones."""

    term: str
    weeks: str
    counts: dict[int, int]  # by day; only those that are days of the week
    most: int  # of any day; odd and even weeks are held against each other

    @property
    def short(self) -> list[int]:
        return [day for day, count in self.counts.items() if count < self.most]


class _Count(NamedTuple):
    """How some terms number their weeks. A week is known by its first date."""

    first: datetime.date
    skipped: list[datetime.date]  # in order, and none before `first`

    def number(self, week: datetime.date) -> int | None:
        before = bisect_left(self.skipped, week)
        return None if week in self.skipped[before : before + 1] else (week - self.first).days // 7 - before + 1


class Calendar:
    """A problem's year, date by date. Terms are given by name."""

    def __init__(
        self, week: Week, terms: Sequence[Term], parts: Mapping[str, tuple[str, ...]], courses: Sequence[Course]
    ) -> None:
        self._week = week
        self._terms = {term.name: term for term in terms}
        self._parts = {term: set(own) for term, own in parts.items()}
        self._kinds = {
            (course.term, weeks if isinstance(weeks, str) else "")
            for course in courses
            if course.lengths
            for weeks in (course.weeks, *dict(course.teacher_weeks).values())
        }
        self.weekdays = [weekday_of(day) for day in week.days]  # by day of the grid
        met = {day for course in courses for time in course.times for day in time.days}
        # In clock time the week may have days that no course can meet on.
        self.counted = [
            day for day, weekday in enumerate(self.weekdays) if weekday is not None and (day in met or not met)
        ]
        self.spans = {term: self._spans(term) for term in self._parts}  # none for a term without dates
        # One date runs one timetable, or a Monday's meeting of one term could fall on a Tuesday's of another.
        self._swaps = {date: weekday for term in terms for date, weekday in term.swap_days}
        self._days: dict[str, dict[datetime.date, int]] = {}
        self._counts: dict[str, _Count] = {}
        self._dates: dict[tuple[str, Weeks, int], tuple[datetime.date, ...]] = {}
        self._week_numbers: dict[str, dict[datetime.date, int]] = {}

    def dates(self, course: Course, day: int, weeks: frozenset[int] = frozenset()) -> tuple[datetime.date, ...]:
        """The dates of a course's meeting on a day of the grid. None are known without the term's dates.

        `weeks` are those of a time option, from 0.
        """
        dates = self._dates_of(course.term, course.weeks, day)
        if not weeks:
            return dates
        return tuple(date for date in dates if self.is_in(course.term, weeks, date))

    def _dates_of(self, term: str, weeks: Weeks, day: int) -> tuple[datetime.date, ...]:
        if (term, weeks, day) not in self._dates:
            dates = (date for date, runs in self.days(term).items() if runs == self.weekdays[day])
            self._dates[term, weeks, day] = tuple(date for date in dates if self.is_in(term, weeks, date))
        return self._dates[term, weeks, day]

    @property
    def is_complete(self) -> bool:
        """Whether every weekly meeting has dates, so that a date with none on it is known to be free."""
        return all(self.spans[term] for term, _ in self._kinds) and not (self._kinds and None in self.weekdays)

    def day_run_on(self, date: datetime.date) -> int | None:
        """The day of the grid whose timetable a date runs, if the grid has that day."""
        weekday = self._swaps.get(date, date.weekday())
        return self.weekdays.index(weekday) if weekday in self.weekdays else None

    def day_of(self, date: datetime.date) -> int:
        """As `day_run_on`, but a date outside the grid, such as a Saturday, gets a day with the usual clock times."""
        day = self.day_run_on(date)
        return self._plain_day if day is None else day

    @cached_property
    def _plain_day(self) -> int:
        special = {day for period in self._week.periods for day, _, _ in period.other_times}
        return min(range(self._week.n_days), key=special.__contains__)

    def is_working_day(self, term: str, date: datetime.date) -> bool:
        """Whether a date runs a day of the grid and is no holiday, of this term or, outside it, of any."""
        if self.day_run_on(date) is None:
            return False
        if any(first <= date <= last for first, last in self.spans[term]):
            return date in self.days(term)
        return date not in self._holidays

    @cached_property
    def _holidays(self) -> frozenset[datetime.date]:
        return frozenset().union(*(term.days_off for term in self._terms.values()))

    def is_in(self, term: str, weeks: Weeks, date: datetime.date) -> bool:
        """Whether a date of a term lies in one of these weeks."""
        if not weeks:
            return True
        if isinstance(weeks, str):
            return parity_of(self.week_number(term, date)) == weeks
        return self.week_numbers(term).get(self._week.start_of_week(date), 0) - 1 in weeks

    def week_numbers(self, term: str) -> dict[datetime.date, int]:
        """By the first date of each of a term's weeks, its own number from 1, or 0 for a week off."""
        if term not in self._week_numbers:
            weeks = sorted(set(map(self._week.start_of_week, self.days(term))))
            count = self._count([term]) if weeks else None
            self._week_numbers[term] = {week: count.number(week) or 0 for week in weeks} if count else {}
        return self._week_numbers[term]

    def days(self, term: str) -> dict[datetime.date, int]:
        """A term's dates in order, without its holidays, and the weekday whose timetable each runs."""
        if term not in self._days:
            off: set[datetime.date] = set()
            if self.spans[term]:
                off.update(*(other.days_off for other in self._terms.values() if self._rests_with(term, other)))
                off -= self._terms[term].days_on if term in self._terms else set()
            dates = {date for span in self.spans[term] for date in between(*span)} - off
            self._days[term] = {date: self._swaps.get(date, date.weekday()) for date in sorted(dates)}
        return self._days[term]

    def week_number(self, term: str, date: datetime.date) -> int | None:
        """A date's week in its term, from 1, as counted to tell odd weeks from even ones. None in a week off."""
        if term not in self._counts:
            self._counts[term] = self._count(self.counted_with(term))
        return self._counts[term].number(self._week.start_of_week(date))

    def counted_with(self, term: str) -> list[str]:
        """The terms that share this term's week numbers. Counted apart, one's odd week could be another's even week."""
        alternating = {name for name, weeks in self._kinds if weeks and self.spans[name]}
        linked = [term]
        for member in linked:
            linked += sorted(other for other in alternating - set(linked) if self._parts[other] & self._parts[member])
        return linked

    def first_shifted(self, term: str) -> datetime.date | None:
        """The first date that would be in another kind of week if the term counted its weeks alone."""
        alone = self._count([term])
        for date in self.days(term):
            if parity_of(alone.number(self._week.start_of_week(date))) != parity_of(self.week_number(term, date)):
                return date
        return None

    @cached_property
    def tallies(self) -> dict[tuple[str, str], Tally]:
        """By term and weeks, for the dated terms with weekly courses. Odd and even only where a course alternates."""
        days = self.counted
        found: dict[tuple[str, str], Tally] = {}
        for term in self._parts:
            used = {weeks for name, weeks in self._kinds if name == term}
            if used and days and self.spans[term]:
                for kinds in (_WEEKLY, _FORTNIGHTLY) if any(used) else (_WEEKLY,):
                    counts = {weeks: {day: len(self._dates_of(term, weeks, day)) for day in days} for weeks in kinds}
                    most = max(count for by_day in counts.values() for count in by_day.values())
                    found |= {(term, weeks): Tally(term, weeks, counts[weeks], most) for weeks in kinds}
        return found

    def tally_of(self, course: Course) -> Tally | None:
        return self.tallies.get((course.term, course.weeks if isinstance(course.weeks, str) else ""))

    def _spans(self, name: str) -> list[Span]:
        """A term's own dates, or else those of the terms that make it up, as two semesters do a year."""
        dated = {
            term.name: (term.first_day, term.last_day)
            for term in self._terms.values()
            if term.first_day and term.last_day
        }
        if name in dated:
            return [dated[name]]
        inside = [term for term in dated if self._parts[term] <= self._parts[name]]
        whole = {part for term in inside for part in self._parts[term]} == self._parts[name]
        return sorted(dated[term] for term in inside) if whole else []

    def _rests_with(self, name: str, other: Term) -> bool:
        """Terms that overlap share their holidays, but a summer term runs on through the vacation of the year."""
        own, theirs = self._parts[name], self._parts[other.name]
        inner, outer = self.spans[name], self.spans[other.name]
        around = outer and outer[0][0] < inner[0][0] and inner[-1][1] < outer[-1][1]
        return bool(own & theirs) and (own <= theirs or not around)

    def _count(self, terms: Collection[str]) -> _Count:
        start = self._week.start_of_week
        first = start(min(self.spans[term][0][0] for term in terms))
        weeks = {start(date) for term in terms if term in self._terms for date in self._terms[term].weeks_off}
        return _Count(first, sorted(week for week in weeks if week >= first))


def parity_of(number: int | None) -> Parity:
    """Whether the week of this number, counted from 1, is odd or even. A week off is neither."""
    return "" if number is None else "odd" if number % 2 else "even"
