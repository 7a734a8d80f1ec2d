"""When each row of a table meets, from however many columns say so."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from itertools import zip_longest

from ..formats.workbook import stand_ins
from . import patterns, slots
from .axes import Clock
from .columns import TIMES, Naming
from .doubts import Doubts
from .slots import Slot, When
from .tables import Record, Table

_FIRST_HOUR = 7  # no timetable begins at its 7th period, so such numbers are hours


class Times:
    def __init__(self, table: Table, naming: Naming, doubts: Doubts) -> None:
        self._keys = {name: naming.keys.get(name, []) for name in TIMES}
        self._doubts = doubts
        headers = {column.key: column.header for column in table.columns}
        self._heads = [
            "".join(patterns.DAY_SIGNS[0][day] + " " for day in slots.days_of(headers[key]))
            for key in self._keys["time"]
        ]
        self.given = any(self._keys.values())
        self.clocks: dict[int, Clock] = {}  # by period
        values = {
            name: {r.cells[k] for r in table.records for k in keys if k in r.cells} for name, keys in self._keys.items()
        }
        numbers = {
            int(n)
            for name in TIMES
            if name != "day"
            for text in values[name]
            for n in re.findall(r"(?<![\d:])1[01](?![\d:])", slots.normal(text))
        }
        self._long_days = bool(numbers)
        digits = {text for text in values["day"] if text.isdigit()}
        self._monday = 0 if "0" in digits and "6" not in digits else 1
        if digits:
            doubts.add("numbered-days", table.records[0].origin, self._monday)
        self._starts: list[datetime.time] = []
        if any(naming.how[key] == "map" for key in self._keys["period"]):
            self._number_clock_times(values["period"], table)

    def _number_clock_times(self, texts: set[str], table: Table) -> None:
        """Clock times that the user calls periods are numbered in order."""
        clocks = sorted({clock for text in texts if not slots.periods_of(text) and (clock := slots.clock_of(text))})
        self._starts = sorted({clock[0] for clock in clocks})
        for clock in clocks:
            self.clocks.setdefault(self._starts.index(clock[0]) + 1, clock)
        if clocks:
            self._doubts.add("clock-periods", table.records[0].origin, len(self._starts))

    def of(self, record: Record) -> When:
        days, periods, times, starts, ends = (
            [record.cells.get(key, "") for key in self._keys[name]]
            for name in ("day", "period", "time", "start", "end")
        )
        found = [
            slots.when(day + text, long_days=self._long_days)
            for day, text in zip(self._heads, times, strict=True)
            if text
        ]
        if not periods:
            periods = [
                f"{a}-{b}" if slots.periods_of(b) and a != b else a for a, b in zip_longest(starts, ends, fillvalue="")
            ]
        if any(days + periods) and not any(each.slots for each in found):
            if len(days) == 1 and len(periods) > 1:
                periods = [",".join(filter(None, periods))]
            elif len(periods) == 1:
                periods *= max(1, len(days))
            found += [self._apart(record, day, period) for day, period in zip_longest(days, periods, fillvalue="")]
        if len(found) == 1:
            read = found[0]
        else:
            weeks, no_slot, rest = (
                next(filter(None, (getattr(each, name) for each in found)), "") for name in ("weeks", "no_slot", "rest")
            )
            read = When(
                tuple(slot for each in found for slot in each.slots),
                weeks,
                no_slot,
                any(each.clock for each in found),
                rest,
            )
        if len(read.slots) == 1 and len(read.slots[0].periods) == 1 and read.slots[0].periods[0] not in self.clocks:
            clock = [time for text in (*periods, *times, *starts, *ends) for time in slots.clock_of(text)]
            self.clocks.update({read.slots[0].periods[0]: (clock[0], clock[-1])[: len(clock)]} if clock else {})
        return read

    def days_only(self, record: Record) -> tuple[int, ...]:
        """The days of a row that has no period."""
        texts = (record.cells.get(key, "") for key in (*self._keys["day"], *self._keys["time"]))
        return tuple(day for text in texts for day in self._days(text))

    def _days(self, text: str) -> tuple[int, ...]:
        if text.isdecimal():
            return ((int(text) - self._monday) % 7,) if int(text) < 8 else ()
        return slots.days_of(_unmarked(text), letters=True)

    def _periods(self, text: str) -> tuple[int, ...]:
        found = slots.periods_of(_unmarked(text), long_days=self._long_days)
        if not found and self._starts and (clock := slots.clock_of(text)):
            return tuple(
                n for n, start in enumerate(self._starts, 1) if start == clock[0] or clock[0] < start < clock[-1]
            )
        return found

    def _apart(self, record: Record, day: str, period: str) -> When:
        """A day and a period in cells of their own."""
        both = slots.normal(f"{day} {period}")
        marks = slots.when(both, long_days=self._long_days)
        pairs = [(day, period)]
        for separator in (r"[\n;]", r"[,、/]", "・"):
            parts = [re.split(separator, slots.normal(text)) for text in (day, period)]
            if (len(parts[0]) == len(parts[1]) > 1 and len(self._days(day)) > 1) or (
                len(parts[0]) == len(parts[1]) > 1 and len(set(parts[0])) == 1
            ):
                pairs = list(zip(*parts, strict=True))
                if separator != r"[\n;]":
                    self._doubts.add("paired-times", record.origin, day, period)
                break
        found = [Slot(each, periods) for a, b in pairs if (periods := self._periods(b)) for each in self._days(a)]
        if found:
            return When(tuple(found), marks.weeks, marks.no_slot)
        undecided = all(
            not text or stand_ins.is_nothing(text) or stand_ins.is_undecided(text) for text in (day, period)
        )
        return marks._replace(rest="") if undecided else marks if marks.slots else marks._replace(rest=both)


def _unmarked(text: str) -> str:
    return patterns.FORTNIGHTLY.sub("", text).replace("()", "").replace("（）", "")


def in_clock_time(read: Sequence[When]) -> bool:
    """Whether a table gives times of day where we need periods."""
    periods = [slot.periods[0] for each in read for slot in each.slots]
    clocks = sum(each.clock and not each.slots for each in read)
    return clocks > len(periods) or (len(set(periods)) > 1 and min(periods) >= _FIRST_HOUR and max(periods) > 12)
