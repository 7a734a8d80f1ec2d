"""The Sittings sheet, and which sittings the times of other cells stand for."""

from __future__ import annotations

import datetime
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress

from tt_core.formats.log import CellError, Log, brief
from tt_core.model import Occurrence, Period, Severity, Sitting, Text, TimeRule, Week
from tt_core.model.calendar import MAX_DAYS, MAX_PERIODS, MAX_SLOTS, WEEKDAYS, weekday_of
from tt_core.model.clock import MINUTES_A_DAY
from tt_core.model.exams import overlapping_sittings, session_week
from tt_core.spelling.clock import time_of_day
from tt_core.spelling.dates import parse_dated, split_dated
from tt_core.spelling.durations import parse_length
from tt_core.spelling.times import Times

from ...schema import cells
from ...tables.row import Row

USUAL_DAY = (9 * 60, 18 * 60)  # periods that have no clock times are taken to share these minutes evenly


def read_minutes(text: str) -> int:
    return cells.whole(str(parse_length(text).sure()), 1, MINUTES_A_DAY)


def read_sittings(rows: list[Row], holidays: Collection[datetime.date], log: Log) -> tuple[Week, dict[int, Row]]:
    """The session's week, and each sitting's row by its slot. A row may have several dates. Raises InputError."""
    found = sorted(
        ((sitting, row) for row in rows for sitting in _of_row(row, holidays)), key=lambda pair: pair[0].begins
    )
    row_of = {id(sitting): row for sitting, row in found}
    for first, second in overlapping_sittings(sitting for sitting, _ in found):
        text = Text(
            "On {date}, this sitting starts before that of row {row} has ended. Shorten or move one of them.",
            date=second.date,
            row=row_of[id(first)].origin.row,
        )
        row_of[id(second)].error("start", text)
    by_date = Counter(sitting.date for sitting, _ in found)
    most = max(by_date.values(), default=0)
    if len(by_date) > MAX_DAYS or most > MAX_PERIODS or len(by_date) * most > MAX_SLOTS:
        text = Text(
            "The limits are {dates} dates, {daily} sittings a day, and {product:,} for the two multiplied.",
            dates=MAX_DAYS,
            daily=MAX_PERIODS,
            product=MAX_SLOTS,
        )
        rows[-1].error("date", text)
    log.check()
    week = session_week(sitting for sitting, _ in found)
    return week, {slot: row_of[id(week.sittings[slot])] for slot in week.sitting_slots}


def _of_row(row: Row, holidays: Collection[datetime.date]) -> Iterator[Sitting]:
    row.need("date", Text("the sitting's date"))
    row.need("start", Text("the time at which it starts"))
    row.need("minutes", Text("how many minutes it lasts"))
    dates, start, minutes = (
        row.get("date", cells.dates),
        row.get("start", cells.clock),
        row.get("minutes", read_minutes),
    )
    if dates and start is not None and minutes:
        if skipped := _holidays_in_ranges(row["date"], holidays):
            text = Text(
                "There is no sitting on these holidays: {dates}. To have one, name its date by itself.",
                dates=brief(", ".join(map(str, sorted(skipped)))),
            )
            row.warn("date", text, kind="exam-holidays", severity=Severity.REMARK)
            dates = tuple(date for date in dates if date not in skipped)
        yield from (Sitting(date=date, start=start, minutes=minutes, origin=row.origin) for date in dates)


def _holidays_in_ranges(text: str, holidays: Collection[datetime.date]) -> set[datetime.date]:
    """A single date is meant, and so is a range of nothing but holidays, such as an exam week with no lectures."""
    skipped, meant = set[datetime.date](), set[datetime.date]()
    for item in split_dated(text)[1] if holidays else ():
        with suppress(CellError):
            dates = set(parse_dated(item)[0].sure())
            off = dates.intersection(holidays)
            (meant if off == dates else skipped).update(off)
    return skipped - meant


def _minute(time: datetime.time) -> int:
    return time.hour * 60 + time.minute


class SessionTimes:
    """Lays the sittings over the week of teaching, by weekday and time of day."""

    def __init__(self, week: Week, teaching: Week) -> None:
        self.week, self._teaching = week, teaching
        self.sittings = {slot: sitting for slot, sitting in enumerate(week.sittings) if sitting}
        self._days = {weekday_of(name): day for day, name in reversed(list(enumerate(teaching.days)))}
        self.is_guessed = False  # whether a sitting was laid over periods that have no clock times
        self._periods = {slot: self._touched(sitting) for slot, sitting in self.sittings.items()}
        self._parsers: dict[datetime.date, Times] = {}

    def _touched(self, sitting: Sitting) -> list[int]:
        """The periods of teaching that a sitting overlaps, on its own weekday or else on the week's first."""
        teaching, day = self._teaching, self._days.get(sitting.date.weekday(), 0)
        start, found = _minute(sitting.start), []
        share = (USUAL_DAY[1] - USUAL_DAY[0]) / teaching.n_periods
        for period in range(teaching.n_periods):
            first, last = teaching.clock(teaching.slot(day, period))
            if first and last:
                edges: tuple[float, float] = (_minute(first), _minute(last) or MINUTES_A_DAY)
            else:
                self.is_guessed = True
                edges = (USUAL_DAY[0] + period * share, USUAL_DAY[0] + (period + 1) * share)
            if edges[0] < start + sitting.minutes and start < edges[1]:
                found.append(period)
        return found

    def _meets(self, slot: int, day: int, slots: Collection[int]) -> bool:
        """Whether a sitting overlaps some slots of a day. One outside every period does only if they fill the day."""
        first = self._teaching.slot(day, 0)
        if periods := self._periods[slot]:
            return any(first + period in slots for period in periods)
        return all(first + period in slots for period in range(self._teaching.n_periods))

    def touching(self, slots: Collection[int]) -> frozenset[int]:
        """The sittings that overlap these slots of the week of teaching."""
        days = ((slot, self._days.get(sitting.date.weekday())) for slot, sitting in self.sittings.items())
        return frozenset(slot for slot, day in days if day is not None and self._meets(slot, day, slots))

    def closed_by(self, rule: TimeRule) -> frozenset[int]:
        """An `only at` also closes the days and hours that the week of teaching does not have."""
        closed = self.touching(rule.slots)
        if rule.label != "only at" or None in self._days:
            return closed
        return frozenset(self.sittings) - (self.touching(range(self._teaching.n_slots)) - closed)

    def on_dates(self, dates: Collection[datetime.date], slots: Collection[int] | None) -> frozenset[int]:
        """The sittings on these dates that overlap `slots`, or with None all the dates' sittings."""
        return frozenset(
            slot
            for slot, sitting in self.sittings.items()
            if sitting.date in dates
            and (slots is None or self._meets(slot, self._days.get(sitting.date.weekday(), 0), slots))
        )

    def during(self, meeting: Occurrence, *, and_before: bool = False) -> frozenset[int]:
        """The sittings that overlap a meeting on its date. `and_before` adds all earlier sittings."""
        earlier = self.before(meeting.date) if and_before else frozenset()
        if meeting.start is None or meeting.end is None:
            day, first = self._days.get(meeting.date.weekday(), 0), 0 if and_before else meeting.time.start
            slots = [self._teaching.slot(day, period) for period in range(first, meeting.time.end)]
            return earlier | self.on_dates([meeting.date], slots)
        start = 0 if and_before else _minute(meeting.start)
        return earlier | self.between([meeting.date], start, _minute(meeting.end) or MINUTES_A_DAY)

    def teaching_slots(self, slot: int) -> frozenset[int]:
        """The periods that a sitting overlaps, on every day of the week of teaching."""
        days = range(self._teaching.n_days)
        return frozenset(self._teaching.slot(day, period) for day in days for period in self._periods[slot])

    def before(self, date: datetime.date) -> frozenset[int]:
        return frozenset(slot for slot, sitting in self.sittings.items() if sitting.date < date)

    def between(self, dates: Collection[datetime.date], start: int, end: int) -> frozenset[int]:
        """The sittings on these dates that overlap these minutes of the day."""
        return frozenset(
            slot
            for slot, sitting in self.sittings.items()
            if sitting.date in dates and start - sitting.minutes < _minute(sitting.start) < end
        )

    def named(self, text: str) -> frozenset[int]:
        """The sittings of a cell such as `Sat, 2027-01-25, 2027-01-26 09:00`. A number is a date's first or second
        sitting."""
        weekly, items = split_dated(text)
        found = self._at(weekly, {sitting.date for sitting in self.sittings.values()}) if weekly else set()
        for item in items:
            dates, hours = parse_dated(item)
            found |= self._at(hours, dates.sure())
        return frozenset(found)

    def pinned(self, text: str) -> frozenset[int]:
        if slots := self.named(text):
            return slots
        raise CellError(
            Text('No sitting is at "{text}". Give a date and a start from the Sittings sheet.', text=brief(text))
        )

    def _at(self, hours: str, dates: Collection[datetime.date]) -> set[int]:
        on_dates = {slot: sitting for slot, sitting in self.sittings.items() if sitting.date in dates}
        if not hours:
            return set(on_dates)
        with suppress(CellError):
            if not hours.isdecimal():
                moment = time_of_day(hours)
                return {
                    slot for slot, own in on_dates.items() if 0 <= _minute(moment) - _minute(own.start) < own.minutes
                }
        found, errors, held = set(), [], dict.fromkeys(sitting.date for sitting in on_dates.values())
        for date in held:
            slots = [slot for slot, sitting in on_dates.items() if sitting.date == date]
            try:
                closed = self._parser(date, slots).closed(hours)
            except CellError as error:  # this date may have fewer sittings than the others
                errors.append(error)
                continue
            found |= {slot for period, slot in enumerate(slots) if date.weekday() * len(slots) + period in closed}
        if errors and len(errors) == len(held):
            raise errors[0]
        return found

    def _parser(self, date: datetime.date, slots: list[int]) -> Times:
        """A parser of times, for a week that has this date's sittings on every day."""
        if date not in self._parsers:
            hours = map(self.week.clock, slots)
            periods = tuple(Period(name=str(n), start=start, end=end) for n, (start, end) in enumerate(hours, 1))
            self._parsers[date] = Times(Week(days=WEEKDAYS["en"], periods=periods))
        return self._parsers[date]
