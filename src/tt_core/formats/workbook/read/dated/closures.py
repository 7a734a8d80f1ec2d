"""Dates under `not at`, on Teachers, Classes and Rooms."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

from tt_core.formats.log import CellError, Doubt, brief
from tt_core.formats.sheets.grid import Dated
from tt_core.model import Closure, Resource, Term, Text
from tt_core.model.calendar import weekday_of
from tt_core.model.dated import periods_of
from tt_core.spelling.dates import parse_dated, split_dated
from tt_core.spelling.doubts import misplaced_date
from tt_core.spelling.times import Times

from ...tables.row import Row

COLUMN = "not at"
_Stretch = tuple[tuple[datetime.date, ...], frozenset[int] | None]  # dates, and slots or all day


def read_closures(
    kind: Literal["teacher", "class", "room"], listed: Mapping[str, Sequence[Row]], times: Times, terms: Sequence[Term]
) -> Iterator[Closure]:
    for name, rows in listed.items():
        for row in rows:
            if (text := row.cells.get(COLUMN)) is None:
                continue
            items = split_dated(text)[1]
            if isinstance(text, Dated) and not items:
                row.error(COLUMN, misplaced_date(text))
            for item in items:
                try:
                    for dates, slots in _stretches(row, item, times, terms):
                        yield Closure(subject=Resource(kind, name), dates=dates, slots=slots, origin=row.at(COLUMN))
                except CellError as error:
                    row.error(COLUMN, error.text)


def _stretches(row: Row, item: str, times: Times, terms: Sequence[Term]) -> list[_Stretch]:
    parsed, hours = parse_dated(item)
    try:
        dates = parsed.sure()
    except Doubt as doubt:
        dates = doubt.value
        row.warn(COLUMN, doubt.text, kind=doubt.kind, about=brief(item))
    if not hours:
        if item == row[COLUMN] and len(dates) == 1 and _may_be_periods(row[COLUMN], dates[0], times, terms):
            raise CellError(
                Text(
                    'Excel turns periods such as 1-2 into dates, and "{text}" may be one of those. Format the '
                    "cell as Text, and type the periods again or, for the date, {date} all day.",
                    text=brief(item),
                    date=dates[0],
                )
            )
        return [(dates, None)]
    if not (slots := times.closed(hours)):
        raise CellError(no_period(item))
    if not any(piece.days for piece in times.items(hours)):
        return [(dates, slots)]
    if not (on_days := list(_on_named_days(dates, slots, times))):
        raise CellError(Text('No date of "{item}" is on the day that it names. Mend either.', item=brief(item)))
    return on_days


def no_period(text: str) -> Text:
    return Text('"{text}" touches no period. Check its times.', text=brief(text))


def _on_named_days(dates: tuple[datetime.date, ...], slots: frozenset[int], times: Times) -> Iterator[_Stretch]:
    """Cut dates and weekly slots down by weekday. A date goes by its calendar weekday, even on a swap day."""
    week = times.week
    for day, name in enumerate(week.days):
        periods, own = periods_of(week, slots, day), tuple(date for date in dates if date.weekday() == weekday_of(name))
        if periods and own:
            yield own, frozenset(week.slot(other, period) for other in range(week.n_days) for period in periods)


def _may_be_periods(text: str, date: datetime.date, times: Times, terms: Sequence[Term]) -> bool:
    """Whether a cell with one date may have been `1-2`. Typed as 2027-01-02, and within a term, it is trusted."""
    if max(date.month, date.day) > times.bells.n_periods or date.month == date.day:
        return False
    in_term = any(term.first_day and term.last_day and term.first_day <= date <= term.last_day for term in terms)
    return isinstance(text, Dated) or not in_term or not re.fullmatch(r"\d{4}-\d\d-\d\d", text)
