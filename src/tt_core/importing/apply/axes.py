"""What each row and column of a grid stands for, by the labels on its axes."""

from __future__ import annotations

import re
from bisect import bisect
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ...formats.workbook.schema import stand_ins
from ..entries import Clock
from ..layout import Block, ColumnLayout, Place, TableLayout
from ..layout.parts import CLOCK, DATE, DAY, END, PART, PERIOD
from ..notation import patterns, slots
from ..notation.headers import field_named, names_a_part
from ..pages import At, Page
from .values import translated

_TIME_AXES = (DAY, DATE, PERIOD, CLOCK, END)
_FIRST_ROWS = 8  # of a column, that may say that it is a break


@dataclass(slots=True)
class Mark:
    """What one row or column stands for."""

    day: int | None = None
    more_days: tuple[int, ...] = ()  # of a label such as Mon/Wed
    periods: tuple[int, ...] = ()
    clock: Clock = ()
    part: str = ""  # the header of one part of a lesson, such as its teacher
    labels: dict[str, str] = field(default_factory=dict)  # anything else, by the name of its axis
    cells: dict[str, At] = field(default_factory=dict)  # where each label is
    band: int = 0  # neighbours with one number hold the lessons of one slot

    @property
    def time(self) -> tuple[object, ...]:
        return self.day, self.periods or self.clock

    @property
    def slot(self) -> tuple[object, ...]:
        return *self.time, *self.labels.values()


def _heads_whole_lessons(header: str) -> bool:
    """Under `Course (teacher)`, cells divide as those with no header do."""
    fields = {field_named(piece) for piece in re.split(r"[()（）/／・,\n]", header)}
    return "course" in fields and not fields.isdisjoint(("teachers", "rooms"))


class Axes:
    """Those on one side of a block: the rows over it, or the columns beside it. A line is one of its columns or rows.

    A label holds until the next. One that should be a time and is not, such as Lunch, leaves its lines unread.
    """

    def __init__(self, page: Page, block: Block, table: TableLayout, *, across: bool) -> None:
        self._page, self._area, self._across = page, block.range, across
        self._places = {name: at for name, at in block.labels.items() if at.is_line and bool(at.row) == across}
        self._columns = {name: table.columns.get(name, ColumnLayout()) for name in self._places}
        self._finest = next((name for name in (PERIOD, DAY, DATE) if name in self._places), "")
        self._row_of_days = place.row if (place := block.labels.get(DAY)) and place.is_line else 0
        self._clocks: set[Clock] = set()  # of the lines so far
        self.breaks: set[int] = set()  # periods that a break follows
        self.pauses: set[int] = set()  # the lines that are breaks
        if across:
            ends = [end[1] for at, end in page.spans.items() if Place(at[0]) in self._places.values()]
            last = min(max([page.width, self._area.right, *ends]), page.width + 8, self._area.last_column)
            self.lines = list(range(self._area.left, last + 1))
        else:
            self.lines = page.between(self._area.top, self._area.last_row + 1)
        self._initials = self._week_of_initials()
        self._is_numbered = PERIOD in self._places and any(self._periods(self._text(PERIOD, n)) for n in self.lines)

    def _cell(self, name: str, line: int) -> At:
        place = self._places[name]
        at = (place.row, line) if self._across else (line + self._columns[name].shift, place.column)
        return self._page.source(*at) if line == self.lines[0] else at

    def _text(self, name: str, line: int) -> str:
        text = self._page.text(*self._cell(name, line))
        if name == DAY and line in self._initials and text not in (self._columns[DAY].values or {}):
            return self._initials[line]
        if name not in (*_TIME_AXES, PART) and self._shares_line(name, PART) and names_a_part(text):
            return ""  # the Room of 1A, Room, 1B, Room is still 1A's
        return text and (translated(text, self._columns[name]) if name in (*_TIME_AXES, PART) else text)

    def labels(self, name: str) -> list[str]:
        """Those of one axis, as they are written."""
        return [
            text for line in self.lines if name in self._places and (text := self._page.text(*self._cell(name, line)))
        ]

    def _shares_line(self, name: str, *others: str) -> bool:
        return any(other != name and self._places.get(other) == self._places[name] for other in others)

    def _week_of_initials(self) -> dict[int, str]:
        """By line, the days of M T W T F, where only its place tells one T from the other."""
        texts = {line: self._page.text(*self._cell(DAY, line)) for line in self.lines if DAY in self._places}
        return {line: slots.day_text([day]) for line, day in slots.week_along(texts).items()}

    def _day(self, text: str) -> int | None:
        days = slots.days_of_label(text)[:1] or (slots.days_of(text, letters=True) if len(text) < 4 else ())
        if not days and self._shares_line(DAY, PERIOD):
            days = tuple(slot.day for slot in slots.when(text, long_days=True).slots)
        return days[0] if len(days) == 1 else None

    def _periods(self, text: str) -> tuple[int, ...]:
        both = slots.when(text, long_days=True).slots if self._shares_line(PERIOD, DAY) else ()
        return both[0].periods if both else slots.periods_of(text)

    def is_understood(self) -> bool:
        """Whether at least half of the labels on its finest axis of time can be read."""
        if not self._finest or self._finest == DATE:
            return True
        texts = [text for line in self.lines[:60] if (text := self._text(self._finest, line))]
        if self._finest == DAY:
            n_read = sum(self._day(text) is not None for text in texts)
        else:
            n_read = sum(bool(self._periods(text) or slots.clock_of(text)) for text in texts)
        if not self._across or self._shares_line(self._finest, *self._places):  # other things may be written there
            return n_read > 0
        return 2 * n_read >= len(texts) > 0

    def marks(self) -> dict[int, Mark]:
        """By line, for those that are read."""
        if not self._places:
            return {line: Mark(band=line) for line in self.lines}
        found: dict[int, Mark] = {}
        mark, is_live = self._heading(), not self._finest
        for line in self.lines:
            own = {name: text for name in self._places if (text := self._text(name, line))}
            if self._is_break(line, own):
                self.breaks.update(mark.periods[-1:])
                self.pauses.add(line)
                is_live = False
                continue
            mark, is_live = self._next(mark, line, own, is_live=is_live)
            if is_live and (PERIOD not in self._places or mark.periods or mark.clock):
                found[line] = mark
        if DAY in self._places and PERIOD in self._places and not self._shares_line(DAY, PERIOD):
            self._spread_days(found)
        if DAY in self._places and self._across:
            found = {line: mark for line, mark in found.items() if mark.day is not None}
        return self._subdivided(found) if PERIOD in self._places and not self._is_numbered else found

    def _heading(self) -> Mark:
        """A day that is written among its hours stands before the first of them."""
        for line in (self.lines[0] - 1, self.lines[0] - 2) if self.lines and DAY in self._places else ():
            if self._shares_line(DAY, PERIOD) and (day := self._day(self._text(DAY, line))) is not None:
                return Mark(day, cells={DAY: self._cell(DAY, line)})
        return Mark()

    def _subdivided(self, marks: dict[int, Mark]) -> dict[int, Mark]:
        """Where only the hours are labelled, lessons merged from within one into the next show lines to be minutes."""
        tops = sorted({mark.band for mark in marks.values()})
        neighbours = ((a, b) for a, b in pairwise(tops) if marks[a].day == marks[b].day)
        steps = {(b - a, marks[b].clock[0] - marks[a].clock[0]) for a, b in neighbours}
        n_lines, minutes = steps.pop() if len(steps) == 1 else (1, 0)
        if n_lines == 1 or minutes <= 0 or minutes % (5 * n_lines) or any(m.labels or m.part for m in marks.values()):
            return marks
        spans = ((first, last) for first, last in self._page.spans.items() if self._area.holds(*first))
        merged = ((first[self._across], last[self._across]) for first, last in spans)
        if not any(first not in tops and bisect(tops, first) < bisect(tops, last) for first, last in merged):
            return marks
        starts = {
            top + n: (marks[top], marks[top].clock[0] + n * minutes // n_lines) for top in tops for n in range(n_lines)
        }
        return {
            line: replace(mark, clock=(start, start + minutes // n_lines), band=line)
            for line, (mark, start) in starts.items()
        }

    def _is_break(self, line: int, own: dict[str, str]) -> bool:
        if self._finest in own and (self._periods(own[PERIOD]) if self._finest == PERIOD else self._finest == DATE):
            return False
        if any(map(slots.is_break, own.values())):
            return True
        if not self._finest:
            return False
        if not self._across:
            texts = [text for column, text in self._page.rows[line].items() if self._area.holds(line, column)]
        else:
            rows = self._page.between(self._area.top, self._area.last_row + 1)[:_FIRST_ROWS]
            texts = [self._page.text(row, line) for row in rows]
        if not self._across and self._finest not in own and self._is_banner(line, texts):
            return True
        is_spelled = slots.is_break("".join(text for text in texts if len(text) == 1))  # L, U, N, C, H
        return is_spelled or (self._across and self._finest not in own and any(map(slots.is_break, texts)))

    def _is_banner(self, row: int, texts: list[str]) -> bool:
        """Whether a row between two periods says only Lunch, or one thing across all the days."""
        first = row, self._area.left
        last = self._page.spans.get(first, first)[1]
        days = {self._page.text(self._row_of_days, column) for column in range(self._area.left, last + 1)} - {""}
        return len(days) >= slots.WORKING_DAYS or (bool(texts) and all(map(slots.is_break, texts)))

    def _next(self, mark: Mark, line: int, own: dict[str, str], *, is_live: bool) -> tuple[Mark, bool]:
        """A line's mark, and whether it is read."""
        new = replace(mark, labels=dict(mark.labels), cells=dict(mark.cells))
        read = [name for name in _TIME_AXES if name in own and self._read_time(name, new, own)]
        new.cells |= {name: self._cell(name, line) for name in read}
        if read == [DAY] and self._shares_line(DAY, PERIOD):  # a heading over that day's hours
            new.periods = new.clock = ()
        is_live = is_live or bool(set(read) - {CLOCK})
        is_fresh = False
        for name, text in own.items():
            is_taken = self._shares_line(name, *read)
            if name == PART:
                is_taken = is_taken or self._shares_line(name, *(own.keys() - _TIME_AXES))
                is_label = is_taken and text == self._page.text(*self._cell(name, line))
                new.part = "" if is_label or _heads_whole_lessons(text) else text
            elif name in read or is_taken:
                continue
            elif stand_ins.is_total(text) or text[0] == "※":
                return mark, False
            elif name == self._finest and not self._shares_line(name, *self._places):
                if not self._across and self._is_numbered and (clock := slots.span_of(own.values())):
                    mark.clock = new.clock = (*mark.clock[:1], clock[-1])  # a period's hours, in the row under it
                elif self._across or not patterns.BLANK.fullmatch(text):
                    return new, False
            elif name not in _TIME_AXES and not slots.is_date_or_half_day(text):
                new.labels[name], new.cells[name] = text, self._cell(name, line)
                is_fresh, is_live = not self._across and PART not in self._places, is_live or not self._finest
        if self._across and self._finest and self._finest not in own and self._is_past_its_label(mark, line, own):
            return mark, False
        new.band = line if is_fresh or new.slot != mark.slot or not mark.band else mark.band
        return new, is_live

    def _is_past_its_label(self, mark: Mark, line: int, own: dict[str, str]) -> bool:
        """A merged label ends where it is seen to, and hours with no period over them are a break's."""
        label = mark.cells.get(self._finest, (0, 0))
        return label[1] < self._page.spans.get(label, (0, 0))[1] < line or (CLOCK in own and self._is_numbered)

    def _read_time(self, name: str, mark: Mark, own: dict[str, str]) -> bool:
        text = own[name]
        hours = [own[axis] for axis in (PERIOD, CLOCK, END) if axis in own]
        if name == DAY and (day := self._day(text)) is not None:
            mark.day, mark.more_days = day, slots.days_of_label(text)[1:]
        elif name == DATE and (date := slots.date_in(text)):
            mark.labels[DATE], mark.day = text, mark.day if DAY in self._places else date.weekday()
        elif name == PERIOD and self._is_numbered and (periods := self._periods(text)):
            mark.periods, mark.clock = periods, slots.span_of(hours)
        elif name == PERIOD and not self._is_numbered and (clock := slots.following(self._clocks, text)):
            self._clocks.add(clock)
            mark.clock = slots.span_of(hours) if len(hours) > 1 == len(clock) else clock
        elif name == CLOCK and mark.periods and not self._across and (clock := slots.clock_of(text)):
            mark.clock = mark.clock if PERIOD in own else (*mark.clock[:1], clock[-1])
        else:
            return False
        return True

    def _spread_days(self, marks: dict[int, Mark]) -> None:
        """A day's name may stand anywhere along its run of periods, or just before it."""
        runs: list[list[int]] = []
        for line, mark in marks.items():
            before = marks[runs[-1][-1]] if runs else None
            if not before or (mark.periods, mark.clock[:1]) < (before.periods, before.clock[:1]):
                runs.append([])
            runs[-1].append(line)
        for run in runs:
            for lines in (range(run[0], run[-1] + 1), [run[0] - 1] * self._across):
                named = {day: line for line in lines if (day := self._day(self._text(DAY, line))) is not None}
                if len(named) == 1:
                    ((day, line),) = named.items()
                    for mark in map(marks.__getitem__, run):
                        mark.day, mark.cells = day, mark.cells | {DAY: self._cell(DAY, line)}
                        mark.more_days = slots.days_of_label(self._text(DAY, line))[1:]
                if named:
                    break
        for run in runs:  # a name in the middle of a band has cut it in two
            for last, line in pairwise(run):
                if marks[line].slot == marks[last].slot and not marks[line].labels:
                    marks[line].band = marks[last].band
