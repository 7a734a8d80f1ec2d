"""The dates of the Terms sheet: what each row says, what a term takes from its neighbours, and what has no effect."""

from __future__ import annotations

import datetime
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from tt_core.formats.log import Log, brief
from tt_core.model import Problem, Severity, Term, Text, Week
from tt_core.model.calendar import weekday_of
from tt_core.model.meeting_dates import Calendar, Span
from tt_core.spelling.days import weekday_text

from ...schema import cells
from ...tables.row import Row
from . import date_cells
from .date_cells import Country, public_holidays

Dates = set[datetime.date]

_SHORTEST_VACATION = 21
_MOST_TEACHING_DAYS = 14  # with more that are no holidays, the cell is taken to list the whole term
_LONGEST_TERM = 1000  # days


@dataclass(eq=False)
class _TermRow:
    """One row's dates."""

    row: Row
    own: Span | None
    holidays: Dates
    countries: list[Country]
    teaching: Dates
    swaps: dict[datetime.date, int]
    weeks_off: Dates
    public: Dates


class TermDates:
    """Every row is given to `read` before anything is asked. Rows are known by their terms' names."""

    def __init__(self, week: Week) -> None:
        self._week = week
        self._weekdays = {weekday_of(day) for day in week.days} - {None} or set(range(7))
        self._read: dict[str, _TermRow] = {}
        self._swapped: dict[datetime.date, tuple[int, Row]] = {}

    def read(self, name: str, row: Row) -> Term:
        """The term with only its first and last day."""
        first, last = _ends(row)
        span = (first, last) if first and last else None
        holidays, countries = date_cells.read_holidays(row)
        teaching, weeks_off = date_cells.read_teaching_days(row), date_cells.read_weeks_off(row, self._weekdays)
        swaps = {date: runs for date, runs in date_cells.read_swap_days(row) if self._is_swap(row, span, date, runs)}
        self._read[name] = _TermRow(row, span, set(holidays), countries, teaching, swaps, weeks_off, set())
        return Term(name=name, first_day=first, last_day=last, origin=row.origin)

    def _is_swap(self, row: Row, span: Span | None, date: datetime.date, runs: int) -> bool:
        if span and not span[0] <= date <= span[1]:
            row.warn(
                "swap days",
                Text(
                    "{date} is outside the term, so it has no effect. Check its year, move it to its own term's "
                    "row, or make the term longer.",
                    date=date,
                ),
                kind="stray-swap",
            )
            return False
        other, where = self._swapped.setdefault(date, (runs, row))
        if other != runs:
            message = Text(
                "{date} runs {other} in row {row}, and cannot run {day} too. Keep one of them.",
                date=date,
                other=weekday_text(other),
                row=where.origin.row,
                day=weekday_text(runs),
            )
            row.error("swap days", message)
        elif runs not in self._weekdays:
            message = Text(
                "{day} has no timetable, so nothing meets on {date}. Write the weekday whose timetable it runs.",
                day=weekday_text(runs),
                date=date,
            )
            row.warn("swap days", message, kind="swap-to-nothing")
        return other == runs

    @cached_property
    def _year(self) -> Span | None:
        days = [day for said in self._read.values() for day in said.own or ()]
        return (min(days), max(days)) if days else None

    @cached_property
    def _rows(self) -> dict[str, _TermRow]:
        """The rows, with their public holidays. A row without dates takes the other rows' spans."""
        spans = [said.own for said in self._read.values() if said.own]
        for said in self._read.values():
            said.public = {day for span in ([said.own] if said.own else spans) for day in _public(said, span)}
        off = set[datetime.date]().union(*(said.holidays | said.public for said in self._read.values()))
        for said in self._read.values():
            if len(said.teaching - off) > _MOST_TEACHING_DAYS:
                said.row.warn(
                    "teaching days",
                    Text(
                        "This reads as a list of the term's days, so it has no effect. Give only holidays that "
                        "are taught."
                    ),
                    kind="idle-teaching-day",
                )
                said.teaching = set()
        return self._read

    def complete(self, term: Term, nested: Iterable[str], vacation: Collection[datetime.date] = ()) -> Term:
        """The term with the dates of the `nested` terms' rows: its own, and those of terms within it or around it."""
        rows = [self._rows[name] for name in nested]
        teaching = {day for said in rows for day in said.teaching}.difference(vacation)
        own = {day for said in rows for day in said.swaps}.difference(vacation)
        off = {day for said in rows for day in said.holidays | said.public}.union(vacation) - teaching - own
        first, last = term.first_day or datetime.date.max, term.last_day or datetime.date.min
        # Another term's swap day holds here too, if this one runs on it.
        swaps = [(day, runs) for day, (runs, _) in self._swapped.items() if first <= day <= last and day not in off]
        return replace(
            term,
            holidays=tuple(sorted(off)),
            teaching_days=tuple(sorted(teaching)),
            swap_days=tuple(sorted(swaps)),
            weeks_off=tuple(sorted({day for said in rows for day in said.weeks_off})),
        )

    def warn_of_rows(self, nested: dict[str, Sequence[str]]) -> None:
        """Warn of dates that have no effect. `nested` has, for each row, the rows that it shares its dates with."""
        for name, said in self._rows.items():
            near = [self._rows[other] for other in nested[name]]
            self._warn_of_strays(said)
            written = {day for other in near for day in other.holidays}
            if idle := {day for day in said.teaching - written if not self._is_in_doubt(day)}:
                said.row.warn(
                    "teaching days",
                    Text(
                        "{min} is not among this term's holidays, so there is nothing to take back. Check the "
                        'date; to teach on a free day, put it under "swap days" with a weekday.',
                        min=min(idle),
                    ),
                    kind="idle-teaching-day",
                )
            if both := (said.swaps.keys() & written).difference(*(other.teaching for other in near)):
                said.row.warn(
                    "swap days",
                    Text(
                        "{min} is also listed as a holiday, and is taken to be taught. Take it out of one of them.",
                        min=min(both),
                    ),
                    kind="swap-on-holiday",
                )

    def _is_in_doubt(self, day: datetime.date) -> bool:
        """Whether any row gives a reason to think that a date is not taught."""
        week = self._week.start_of_week(day)
        return any(
            day in said.holidays
            or any(day in public_holidays(country, day.year) for country in said.countries)
            or week in map(self._week.start_of_week, said.weeks_off)
            for said in self._rows.values()
        )

    def _warn_of_strays(self, said: _TermRow) -> None:
        """One row often has the holidays of the whole year, so only those outside all the terms are suspect."""
        if self._year is None:
            return
        first, last = self._year
        for column, days in (
            ("holidays", said.holidays if said.own else ()),
            ("weeks off", said.weeks_off),
            ("swap days", said.swaps),
            ("teaching days", said.teaching),
        ):
            if strays := [day for day in days if not first <= day <= last]:
                message = Text(
                    "{date} is outside the term, so it has no effect. Check its year, or take it out.", date=min(strays)
                )
                said.row.warn(column, message, kind="stray-holiday", severity=Severity.REMARK)

    def warn_of_calendar(self, problem: Problem, log: Log) -> None:
        """Warn where the calendar will differ from what the sheet seems to say."""
        if self._year is None:
            return
        calendar = problem.calendar
        for term in problem.terms:
            if (term.name, "") in calendar.tallies:
                self._warn_of_other_rows(term, calendar)
                if (term.name, "odd") in calendar.tallies:
                    _warn_of_shift(term, calendar, log)
        for said in self._rows.values():
            weeks = set(map(self._week.start_of_week, said.weeks_off))
            taught = [
                day
                for term in problem.terms
                if weeks and not said.weeks_off.isdisjoint(term.weeks_off)
                for day, runs in calendar.days(term.name).items()
                if runs in self._weekdays and day not in term.days_on and self._week.start_of_week(day) in weeks
            ]
            if taught:
                said.row.warn(
                    "weeks off",
                    Text(
                        "{min} is in a week off but is no holiday, so weekly courses meet on it, and odd and "
                        'even ones do not. Add it to "holidays", or to "teaching days" if that is meant.',
                        min=min(taught),
                    ),
                    kind="week-off-taught",
                )

    def _warn_of_other_rows(self, term: Term, calendar: Calendar) -> None:
        """What is written for spring says nothing of autumn, though it may be meant for the whole year."""
        shown, alternates = brief(term.name), (term.name, "odd") in calendar.tallies
        taught = {day for day, runs in calendar.days(term.name).items() if runs in self._weekdays} - term.days_on
        for name, said in self._rows.items():
            public = {day for span in calendar.spans[term.name] for day in _public(said, span, quiet=True)}
            counted = {day for day in said.weeks_off & taught if alternates and calendar.week_number(term.name, day)}
            # Where one term ends on the day that the next begins, a holiday gives that day to the other.
            ends = said.own if said.own and name in calendar.spans else ()
            holidays = public | (_short_runs(said.holidays).difference(ends) if said.holidays & taught else set())
            for column, days in (("holidays", holidays), ("weeks off", counted)):
                if missed := days & taught:
                    said.row.warn(
                        column,
                        Text(
                            'This does not hold for "{shown}", which is taught as usual on {min}. Write it in '
                            'that term\'s row too, or put the date under its "teaching days".',
                            shown=shown,
                            min=min(missed),
                        ),
                        kind="dates-of-another-term",
                        about=shown,
                    )


def _short_runs(days: Dates) -> Dates:
    """The holidays that are no vacation. Another term, such as a summer school, may well run in a vacation."""
    runs = (
        [day for _, day in run] for _, run in groupby(enumerate(sorted(days)), lambda at: at[1].toordinal() - at[0])
    )
    return {day for run in runs if len(run) < _SHORTEST_VACATION for day in run}


def _public(said: _TermRow, span: Span, *, quiet: bool = False) -> Dates:
    first, last = span
    found: Dates = set()
    for country in said.countries:
        for year in range(first.year, last.year + 1):
            days = public_holidays(country, year)
            found.update(day for day in days if first <= day <= last)
            if not days and not quiet:
                said.row.warn(
                    "holidays",
                    Text(
                        "The public holidays of {country} in {year} are not known. Check the year, or write the dates.",
                        country=country,
                        year=year,
                    ),
                    kind="country",
                )
    return found


def _warn_of_shift(term: Term, calendar: Calendar, log: Log) -> None:
    if term.origin and (day := calendar.first_shifted(term.name)):
        shown, others = brief(term.name), brief(", ".join(calendar.counted_with(term.name)[1:]))
        number = calendar.week_number(term.name, day)
        if number is None:
            week = Text("a week off")
        elif number % 2:
            week = Text("week {number}, an odd week", number=number)
        else:
            week = Text("week {number}, an even week", number=number)
        message = Text(
            '"{term}" counts its weeks together with {others}, which has odd or even courses too. So {date} is '
            "in {week}, and its odd and even courses meet on other dates than they would alone. A week of an "
            'earlier vacation under "weeks off" shifts the count.',
            term=shown,
            others=others,
            date=day,
            week=week,
        )
        origin = term.origin.at("first day" if "first day" in term.origin.columns else "term")
        log.warn(origin, message, kind="weeks-shifted", about=shown)


def _ends(row: Row) -> tuple[datetime.date | None, datetime.date | None]:
    first, last = row.get("first day", cells.date), row.get("last day", cells.date)
    if first and last and not 0 <= (last - first).days < _LONGEST_TERM:
        if last < first and last.year == first.year:
            text = Text(
                "The last day, {last}, is before the first day, {first}. Check both dates.", last=last, first=first
            )
        else:
            text = Text("The term cannot run from {first} to {last}. Check the years.", first=first, last=last)
        row.error("last day", text)
        first = last = None
    elif bool(first) != bool(last) and not row.spoiled:
        row.lose(
            "last day" if first else "first day",
            Text(
                "A term needs both a first day and a last day, so this one is taken to have no dates. Fill in "
                "the other."
            ),
            kind="half-dated",
        )
    return first, last
