"""Closed times that are written as times of day. Lectures round them to periods, which a sitting may lie outside."""

from __future__ import annotations

import datetime
from collections.abc import Collection, Iterator, Mapping, Sequence

from tt_core.model import DateChange, Resource, TimeRule
from tt_core.model.calendar import weekday_of
from tt_core.spelling.dates import parse_dated, split_dated
from tt_core.spelling.doubts import Doubt
from tt_core.spelling.times import Times

from ...tables.row import Row
from .sittings import SessionTimes

COLUMN = "not at"


class ClosedHours:
    """Reads again, as times of day, cells that the workbook's reader has already found sound."""

    def __init__(
        self, parser: Times, times: SessionTimes, rows: Mapping[Resource, Sequence[Row]], changes: Sequence[Row]
    ) -> None:
        self._parser, self._times, self._rows = parser, times, rows
        self._changes = {row.origin: row for row in changes}
        self._dates = {sitting.date for sitting in times.sittings.values()}

    def of_rows(self, in_force: Collection[TimeRule]) -> Iterator[TimeRule]:
        """`in_force` has the weekly rules of the terms that are examined."""
        origins = {rule.origin for rule in in_force}
        for who, own in self._rows.items():
            for row in (row for row in own if COLUMN in row.cells):
                weekly, dated = split_dated(row[COLUMN])
                slots = self._within(weekly, self._dates) if not row["term"] or row.at(COLUMN) in origins else set()
                for dates, hours in map(parse_dated, dated):
                    try:
                        slots |= self._within(hours, dates.sure())
                    except Doubt as doubt:  # of which the reader has warned
                        slots |= self._within(hours, doubt.value)
                yield TimeRule(subject=who, slots=frozenset(slots), label=COLUMN, origin=row.at(COLUMN))

    def of_booking(self, booking: DateChange) -> set[int]:
        return self._within(self._changes[booking.origin]["time"], booking.dates) if booking.origin else set()

    def _within(self, text: str, dates: Collection[datetime.date]) -> set[int]:
        found, days = set[int](), self._parser.week.days
        for item in self._parser.items(text) if text else ():
            weekdays = {weekday_of(days[day]) for day in item.days}
            named = [date for date in dates if not weekdays or date.weekday() in weekdays]
            for start, end in item.hours:
                found |= self._times.between(named, start, start + 1 if end is None else end)
        return found
