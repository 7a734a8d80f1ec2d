"""The stub of a grid: the columns beside it, which say what each of its rows stands for."""

from __future__ import annotations

from itertools import pairwise

from ....formats.sheets.grid import letters
from ...apply.axes import Axes, Mark
from ...entries import Clock
from ...layout import Area, Block, ColumnLayout, Place, TableLayout
from ...layout.parts import CLOCK, DATE, DAY, END, PART, PERIOD
from ...notation import patterns, slots
from ...notation.headers import field_named, is_header
from ...pages import Page
from .. import looks
from .grid_heads import Head, axes_of


class Stub:
    """`run` is the grid's columns, `columns` those beside it, and `numbers` the rows that may be its own."""

    def __init__(self, page: Page, head: Head, run: list[int], columns: list[int], numbers: list[int]) -> None:
        self.page, self.run, self.columns, self.numbers = page, run, columns, numbers
        first = head.marks[run[0]]
        self._texts = {column: [text for n in numbers if (text := page.text(n, column))] for column in columns}
        found = {DAY: self._days(), DATE: self._dates()} if first.day is None else {}
        needs_period = not first.periods and not first.clock
        if needs_period:
            named = [c for c in columns if any(field_named(page.text(n, c)) == "period" for n in head.rows)]
            counted = [c for c in columns if c != found.get(DAY) and _counts_up(self._texts[c])]
            period = self._best("period", [c for c in counted if c in named] or counted)
            clocks = [c for c in columns if c != period and self._best("clock", [c])]
            found |= dict(zip((PERIOD, CLOCK, END), [period, *clocks] if period else clocks, strict=False))
        senses = {
            c: axes_of(own, "label") for c, own in self._texts.items() if len(own) > 3 and c not in found.values()
        }
        if PART not in head.axes:
            found[PART] = next((column for column, names in senses.items() if PART in names), 0)
        self._finest = next((name for name in (PERIOD, DAY, DATE) if found.get(name)), "")
        self.axis = found.get(self._finest, 0)
        labels = [
            column
            for column in columns
            if column not in found.values() or "label" in senses.get(column, ()) or self._days_are_headings(column)
        ]
        labels = [column for column in labels if not page.turned or not self._is_a_title(column, found.get(PART, 0))]
        along = run[0] - head.runs[0][0]  # grids side by side call their labels as the first does
        found |= {
            f"row{columns[-1] + 1 - column}"
            if page.turned
            else letters(column - along if column > along else column): column
            for column in labels
        }
        self.axes = {name: Place(column=column) for name, column in found.items() if column}
        self.shift = (self._shift(), self._finest)
        # With no stub, each row must name its own room or class in every slot, or each cell its own time.
        if needs_period:
            self._is_whole = PERIOD in self.axes or (not columns and self._cells_have_times())
        else:
            self._is_whole = bool(columns) or PART in head.axes

    def _is_a_title(self, column: int, parts: int) -> bool:
        """An outer label changes only where an inner one does. What is written over the middle of one is a note."""
        inner = [
            c for c in self.columns if c > column and c != parts and len(self._texts[c]) > len(self._texts[column])
        ]
        written = [number for number in self.numbers[1:] if self.page.text(number, column)]
        return bool(inner and written) and not all(any(self.page.text(n, c) for c in inner) for n in written)

    def _days(self) -> int:
        in_order = (c for c, texts in self._texts.items() if slots.week_along(dict(enumerate(texts))))
        in_sets = (
            c
            for c, texts in self._texts.items()
            if 2 * sum(map(bool, map(slots.days_of_label, texts))) > len(texts) > 1
        )
        return self._best("day", self.columns) or next(in_order, 0) or next(in_sets, 0)

    def _dates(self) -> int:
        dated = {c: [text for text in texts if slots.date_in(text)] for c, texts in self._texts.items()}
        return next((c for c, texts in dated.items() if 2 * len(texts) > len(self._texts[c]) > 1), 0)

    def _cells_have_times(self) -> bool:
        texts = [text for n in self.numbers[:50] for c in self.run if (text := self.page.text(n, c))]
        return 5 * sum(len(own_clock(text)) == 2 for text in texts) > 4 * len(texts)

    def _best(self, kind: str, among: list[int]) -> int:
        counts = {c: len({text for text in self._texts[c] if looks.of(kind, text) == 1}) for c in among}
        return max(
            (c for c in among if counts[c] > 1 or (kind == "day" and counts[c] == len(self._texts[c]))),
            key=lambda c: (counts[c], c),
            default=0,
        )

    def marks(self) -> dict[int, Mark]:
        """By row of the grid. It then drops the axes that label none of them."""
        if not self._is_whole or not self.numbers:
            return {}
        block = Block(self.page.name, Area(self.numbers[0], self.run[0], self.numbers[-1]), labels=self.axes)
        table = TableLayout("grid", [block], {self._finest: ColumnLayout(shift=self.shift[0])})
        marks = Axes(self.page, block, table, across=False).marks()
        tops = sorted({mark.band for mark in marks.values()})
        tallest = max((b - a for a, b in pairwise(tops)), default=0)
        for before, number in pairwise(self.numbers):
            is_tall = number in marks and 0 < tallest <= number - marks[number].band
            if is_tall and self._is_past_the_end(number, after_gap=number > before + 1):
                marks = {row: mark for row, mark in marks.items() if row < number}
        # What follows the last lesson, and is no day or period, is a note or the next grid's title.
        while marks and not self.axis and not self._is_filled(next(reversed(marks))):
            marks.popitem()
        used = {name for mark in marks.values() for name in mark.labels}
        self.axes = {name: at for name, at in self.axes.items() if name in (*used, DAY, PERIOD, CLOCK, END, PART)}
        return marks

    def _is_filled(self, number: int) -> bool:
        return any(self.page.shown(number, column) for column in self.run)

    def _is_past_the_end(self, number: int, *, after_gap: bool) -> bool:
        """Whether a row that would make the last band the tallest is something under the grid."""
        if any(self.page.source(number, column)[0] < number for column in self.columns) or self._labelled_after(number):
            return False
        texts = list(self.page.rows[number].values())
        return after_gap or texts[0][0] in patterns.NOTE_MARKS or sum(map(is_header, texts)) > 1

    def _labelled_after(self, number: int) -> bool:
        later = (n for n in self.numbers if n > number)
        if self.axis:
            return any(looks.is_datum(self.page.text(n, self.axis)) for n in later)
        return any(self.page.text(n, column) for n in later for column in self.columns)

    def _days_are_headings(self, column: int) -> bool:
        """Whether they are in the column that also names the rows."""
        if self._finest != DAY or self.columns != [column]:
            return False
        days = [n for n in self.numbers if slots.days_of(self.page.text(n, column))]
        return all(len(self.page.rows[number]) == 1 for number in days)

    def _shift(self) -> int:
        """How far down its band a label stands, where it is centred and not merged."""
        labelled = [n for n in self.numbers if self.axis and looks.is_datum(self.page.text(n, self.axis))]
        if len(labelled) < 2:
            return 0
        top = next((n for n in self.numbers if any(self.page.text(n, c) for c in self.run)), labelled[0])
        return labelled[0] - top if 0 < labelled[0] - top < min(b - a for a, b in pairwise(labelled)) - 1 else 0


def own_clock(text: str) -> Clock:
    """The time that a cell gives for its one lesson."""
    found = patterns.CLOCK.findall(slots.normal(text)) if text.count("\n") < 5 else []
    return slots.clock_of(found[0]) if len(found) == 1 else ()


def _counts_up(texts: list[str]) -> bool:
    periods = [read for text in texts if (read := slots.periods_of(text))]
    return any(b[0] == a[-1] + 1 for a, b in pairwise(periods)) and min(periods)[0] < 4
