"""The tables of how many times each weekday and course meets, in the words of the hand-outs."""

from __future__ import annotations

import datetime
from collections import Counter
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from ..model import Course, Text
from ..model.meeting_dates import Tally, between
from .dates import CourseCount, course_counts
from .handout import Handout

_MONTHS = Text("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")


class TermRow(NamedTuple):
    name: str
    span: str
    holidays: str
    teaching_days: str
    swap_days: str
    weeks_off: str


class CourseRow(NamedTuple):
    course: Course
    term: str
    when: str
    n_dates: int
    short: int
    owed: int
    dates: str


class CountTables:
    """The workbook and the page draw these. There are no `tallies` if no term has dates."""

    def __init__(self, handout: Handout) -> None:
        self._handout = handout
        self._calendar = calendar = handout.problem.calendar
        self.days = calendar.counted
        self.tallies = [(self._label(*key), tally) for key, tally in calendar.tallies.items()]
        self._written: dict[tuple[datetime.date, ...], str] = {}

    @cached_property
    def terms(self) -> list[TermRow]:
        return [self._term(tally.term) for _, tally in self.tallies if not tally.weeks]

    @cached_property
    def courses(self) -> list[CourseRow]:
        """The courses' rows. Courses that owe a make-up come first, and then the others that fall short."""
        rows = [self._course(count) for count in course_counts(self._handout.diary)]
        return sorted(rows, key=lambda row: (not row.owed, not row.short))

    def shortfall(self, tally: Tally) -> str:
        days = self._handout.problem.week.days
        return self._handout.words["comma"].join(
            f"{days[day]} −{tally.most - tally.counts[day]}" for day in tally.short
        )

    def _label(self, term: str, weeks: str) -> str:
        return f"{term} {self._handout.words.get(weeks, '')}".strip() or self._handout.words["term"]

    def _course(self, count: CourseCount) -> CourseRow:
        handout, course, dates = self._handout, count.course, tuple(count.dates)
        when = ", ".join(handout.when(handout.entry(meeting)) for meeting in course.meetings)
        if dates not in self._written:
            self._written[dates] = ", ".join(self._date(date) + f"×{n}" * (n > 1) for date, n in Counter(dates).items())
        term = f"{course.term} {handout.captions.course_weeks(course)}".strip()
        return CourseRow(course, term, when, len(dates), count.short, count.owed, self._written[dates])

    def _term(self, name: str) -> TermRow:
        calendar, week = self._calendar, self._handout.problem.week
        days, spans = calendar.days(name), calendar.spans[name]
        first, last = spans[0][0], max(end for _, end in spans)
        usual = [date for date in between(first, last) if date.weekday() in calendar.weekdays]
        swaps = [
            f"{self._date(date)} {self._handout.words['runs_as'].format(week.days[calendar.weekdays.index(runs)])}"
            for date, runs in days.items()
            if runs != date.weekday() and runs in calendar.weekdays
        ]
        holidays = [date not in days or days[date] not in calendar.weekdays for date in usual]
        uncounted = [calendar.week_number(name, date) is None for date in usual]
        taught = {date for term in self._handout.problem.terms if term.name == name for date in term.teaching_days}
        return TermRow(
            self._label(name, ""),
            f"{first} – {last}",
            self._runs(usual, holidays),
            ", ".join(self._date(date) for date in sorted(taught) if days.get(date) == date.weekday()),
            ", ".join(swaps),
            self._runs(usual, uncounted) if (name, "odd") in calendar.tallies else "",
        )

    def _runs(self, dates: list[datetime.date], chosen: list[bool]) -> str:
        """The chosen dates, with those that follow each other as a range."""
        runs = ([date for date, _ in run] for on, run in groupby(zip(dates, chosen, strict=True), itemgetter(1)) if on)
        return ", ".join("–".join(map(self._date, dict.fromkeys((run[0], run[-1])))) for run in runs)

    def _date(self, date: datetime.date) -> str:
        """In English with the month's name, since 5/4 is two different days."""
        language = self._handout.language
        text = Text("{day} {month}", day=date.day, month=_MONTHS(language).split()[date.month - 1])
        return text(language).replace(" ", "\N{NO-BREAK SPACE}")
