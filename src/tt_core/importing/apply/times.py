"""When each row of a table meets, from however many columns say so."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import product, zip_longest

from ...formats.workbook.schema import stand_ins
from ...model.clock import MINUTES_A_DAY
from ...spelling.days import lettered_days
from ...spelling.doubts import CellError
from ...spelling.durations import parse_length
from ..doubts import Doubts
from ..entries import Clock
from ..layout import TableLayout
from ..notation import clock_times, patterns, slots
from ..notation.slots import Slot, When
from ..records import Record, Table
from .dates import weekdays_of

_LINES = r"[\n;]"
_LONGEST = 9 * 60  # minutes; a longer meeting is more often a slip of am for pm
_USUAL_MINUTES = 60

Texts = list[str]  # of one field, a cell for each of its columns


class Times:
    def __init__(self, table: Table, layout: TableLayout, doubts: Doubts) -> None:
        self._table, self._layout, self._doubts = table, layout, doubts
        self._keys = {name: table.keys.get(name, []) for name in ("day", "period", "time", "start", "end")}
        self._dates = [] if self._keys["day"] else table.keys.get("date", [])[:1]
        self._all_keys = [
            name for names in (*self._keys.values(), self._dates, table.keys.get("length", ())) for name in names
        ]
        self._weekdays = weekdays_of(table.texts(*self._dates))
        self.given = any(self._keys.values())
        self.by_the_clock = layout.time == "clock"
        self.n_columns = max(len(self._keys["time"]), len(self._keys["day"]))
        self.clocks: dict[int, Clock] = {}  # by period
        self._long_days = layout.digits != "periods"
        self._known: dict[tuple[str | None, ...], When] = {}
        self._starts: list[int] = []
        if layout.time == "clock as periods":
            self._number_clock_times()

    def _number_clock_times(self) -> None:
        texts = self._table.texts(*self._keys["period"])
        clocks = sorted({clock for text in texts if not slots.periods_of(text) and (clock := slots.clock_of(text))})
        self._starts = sorted({clock[0] for clock in clocks})
        for clock in clocks:
            self.clocks.setdefault(self._starts.index(clock[0]) + 1, clock)
        if clocks:
            self._doubts.add("clock-periods", self._table.records[0].origin, len(self._starts))

    def of(self, record: Record) -> When:
        cells = tuple(map(record.cells.get, self._all_keys))
        if cells not in self._known:
            days, *others = ([record.cells.get(name, "") for name in names] for names in self._keys.values())
            if self._dates and (date := record.cells.get(self._dates[0], "")) in self._weekdays:
                days = [slots.day_text([self._weekdays[date]])]
            self._known[cells] = (self._in_hours if self.by_the_clock else self._in_periods)(record, days, *others)
        return self._known[cells]

    def _in_periods(
        self, record: Record, days: Texts, periods: Texts, times: Texts, starts: Texts, ends: Texts
    ) -> When:
        found = _by_column(slots.when(text, long_days=self._long_days) if text else When() for text in times)
        periods = periods or [_from_to(*pair) for pair in zip_longest(starts, ends, fillvalue="")]
        if any(days + periods) and not any(when.slots for when in found):
            apart = _by_column(self._apart(record, day, period) for day, period in _side_by_side(days, periods))
            found = [when._replace(rest="") for when in found] if any(when.slots for when in apart) else found
            found += apart
        read = _together(found)
        if read.rest and stand_ins.is_undecided(read.rest):
            read = read._replace(rest="")
        self._note_clock(read, (*periods, *times, *starts, *ends))
        return read

    def _in_hours(self, record: Record, days: Texts, periods: Texts, times: Texts, starts: Texts, ends: Texts) -> When:
        found = _by_column(clock_times.when(text, self._layout.zero_is_morning) if text else When() for text in times)
        if not any(when.slots for when in found):
            spans = [_spans(start, end) for start, end in zip_longest(starts, ends, fillvalue="")]
            hours = next((texts for texts in (spans, times, periods) if any(texts)), [""])
            found = _by_column(self._at_hours(record, *pair) for pair in _side_by_side(days, hours))
        read = _together(found)
        if any(slot.clock[0] == slot.clock[1] for slot in read.slots):
            length = self._minutes(record)
            read = read._replace(slots=tuple(_lasting(slot, length) for slot in read.slots))
        if (longest := max((slot.clock[1] - slot.clock[0] for slot in read.slots), default=0)) > _LONGEST:
            self._doubts.add("long-meeting", record.origin, " ".join((*times, *starts, *ends)), longest // 60)
        return read

    def _minutes(self, record: Record) -> int:
        """Of a meeting with a start and no end: as its row says, or else its table."""
        text = self._table.cell(record, "length")
        try:
            minutes, doubts = parse_length(text)
        except CellError:
            minutes, doubts = 0, ()
        if doubts:
            self._doubts.add("length-unit", record.origin, text, minutes)
        if not minutes and not self._layout.minutes:
            self._doubts.add("no-end", record.origin, _USUAL_MINUTES)
        return minutes or self._layout.minutes or _USUAL_MINUTES

    def _at_hours(self, record: Record, day: str, hours: str) -> When:
        """Days and times of day in cells of their own. A line of one goes with that line of the other."""
        days, lines = (re.split(_LINES, slots.normal(text)) for text in (day, hours))
        if len(days) == len(lines) == 1 and len(spans := clock_times.stretches(lines[0])) > 1:
            words = re.findall(r"\w+", days[0])
            if len(words) == len(spans):
                self._doubts.add("paired-times", record.origin, day, hours)
                days, lines = words, spans
        pairs = zip(days, lines, strict=True) if len(days) == len(lines) else product(days, lines)
        signs = ((slots.day_signs(self._days(a)) or a, b) for a, b in pairs)
        found = [clock_times.when(f"{a} {b}", self._layout.zero_is_morning) for a, b in signs]
        if len(found) > 1:
            found = [when._replace(slots=tuple(s._replace(line=n) for s in when.slots)) for n, when in enumerate(found)]
        read = _together(found)
        if _is_blank(day) and _is_blank(hours):
            return read._replace(rest="")
        return read._replace(weeks=read.weeks or slots.weeks_in(day))

    def _note_clock(self, read: When, texts: Sequence[str]) -> None:
        """A row with one period and a clock time says when that period is."""
        periods = read.slots[0].periods if len(read.slots) == 1 else ()
        if len(periods) == 1 and periods[0] not in self.clocks and (clock := slots.span_of(texts)):
            self.clocks[periods[0]] = clock

    def n_slots_in(self, text: str) -> int:
        """Of a part of a cell of times."""
        read = clock_times.when(text) if self.by_the_clock else slots.when(text, long_days=self._long_days)
        return len(read.slots)

    def days_only(self, record: Record) -> tuple[int, ...]:
        """The days of a row that has no period."""
        texts = (record.cells.get(key, "") for key in (*self._keys["day"], *self._keys["time"]))
        return tuple(day for text in texts for day in self._days(text))

    def unread_period(self, record: Record) -> str:
        """What such a row has beside its days, unless that says that there is no period yet."""
        texts = (record.cells.get(key, "") for name in ("period", "time", "start") for key in self._keys[name])
        return " ".join(text for text in texts if not _is_blank(text) and not self._days(text))

    def _days(self, text: str) -> tuple[int, ...]:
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
        pairs = self._pairs(record, day, period)
        found = [Slot(weekday, periods) for a, b in pairs if (periods := self._periods(b)) for weekday in self._days(a)]
        if found:
            return When(tuple(found), marks.weeks, marks.no_slot)
        if word := slots.when(day).no_slot:  # its period is a stand-in, such as 9
            return When(no_slot=word)
        if _is_blank(day) and _is_blank(period):
            return marks._replace(rest="")
        return marks if marks.slots else marks._replace(rest=both)

    def _pairs(self, record: Record, day: str, period: str) -> list[tuple[str, str]]:
        """Lists of days and of periods that are as long as each other go together in order."""
        letters = lettered_days(day) if self._layout.digits == "paired" else []
        if letters and (digits := re.fullmatch("([1-9]|1[0-4])" * len(letters), period)):  # MMW beside 349
            return [(slots.day_text([own]), digit) for own, digit in zip(letters, digits.groups(), strict=True)]
        for separator in (_LINES, r"[,、/]", "・"):
            days, periods = (re.split(separator, slots.normal(text)) for text in (day, period))
            if len(days) == len(periods) > 1 and (len(self._days(day)) > 1 or len(set(days)) == 1):
                if separator != _LINES:
                    self._doubts.add("paired-times", record.origin, day, period)
                return list(zip(days, periods, strict=True))
        return [(day, period)]


def _is_blank(text: str) -> bool:
    return not text or stand_ins.is_nothing(text) or stand_ins.is_undecided(text)


def _lasting(slot: Slot, length: int) -> Slot:
    start, end = slot.clock
    whole = clock_times.slot_at(slot.day, start, end if start < end else min(start + length, MINUTES_A_DAY))
    return slot._replace(periods=whole.periods, clock=whole.clock)


def _spans(starts: str, ends: str, separators: str = "\n;,") -> str:
    """Each start of a cell that may list several, with its end."""
    if not separators or not ends:
        return f"{starts}-{ends}" if ends else starts
    firsts, lasts = starts.split(separators[0]), ends.split(separators[0])
    if separators[0] != "\n" and len(firsts) != len(lasts):
        return _spans(starts, ends, separators[1:])
    pairs = zip_longest(firsts, lasts, fillvalue="")
    return separators[0].join(_spans(first, last, separators[1:]) for first, last in pairs)


def _from_to(start: str, end: str) -> str:
    return f"{start}-{end}" if slots.periods_of(end) and start != end else start


def _side_by_side(days: list[str], periods: list[str]) -> list[tuple[str, str]]:
    """Several columns of each are paired in order, and a single one goes with all of the others."""
    if len(days) == 1:
        return [(days[0], ",".join(filter(None, periods)))]
    if len(periods) == 1:
        return [(day, periods[0]) for day in days or [""]]
    return list(zip_longest(days, periods, fillvalue=""))


def _by_column(read: Iterable[When]) -> list[When]:
    return [
        when._replace(slots=tuple(slot._replace(column=index) for slot in when.slots)) if index else when
        for index, when in enumerate(read)
    ]


def _together(found: list[When]) -> When:
    if len(found) == 1:
        return found[0]
    return When(
        slots=tuple(slot for when in found for slot in when.slots),
        weeks=next((when.weeks for when in found if when.weeks), ""),
        no_slot=next((when.no_slot for when in found if when.no_slot), ""),
        clock=any(when.clock for when in found),
        rest=next((when.rest for when in found if when.rest), ""),
        guessed=next((when.guessed for when in found if when.guessed), ""),
    )


def _unmarked(text: str) -> str:
    return patterns.FORTNIGHTLY.sub("", text).replace("()", "").replace("（）", "")
