"""The sheets that have a slot a column: the master grid, and those by teacher and by room."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby, product, zip_longest

from ...model import Resource
from ..handout import Handout, Kind
from ..master import Block, Grid, Master, runs
from .book import Book, Font, Run, Style
from .cells import FILLS, HEAD, LABEL, MUTED, PALE, SUBTITLE, Painter, heading, label_width, legend, period_label
from .pages import A3, SMALLEST_SCALE
from .sheet import Sheet

_TALLEST_FILLED = 64  # a row grows to this to fill its page
_MOST_UNCUT = 6  # rows of a cell or a class tree that stay on one page
_FEW_ROWS = 12  # a master grid of so few may have its days in bands, one under another
_WORTH_A_BAND = 1.1  # how much larger the print must get for a grid to be cut into one more band


class _WideGrid:
    """Some columns of labels, then a column for each slot of `n_days`."""

    def __init__(
        self,
        book: Book,
        handout: Handout,
        master: Master,
        name: str,
        labels: Sequence[tuple[str, Iterable[str]]],
        n_days: int,
    ) -> None:
        self._handout, self._titles = handout, [title for title, _ in labels]
        self.left, self.n_days, self.n_periods = len(labels), n_days, handout.week.n_periods
        widths = [label_width([title, *names], 9) for title, names in labels]
        least = handout.axis.ruling.label_width / handout.axis.periods_per_label
        widths += [max(least, 6 + 4.8 * master.letters_wide)] * (n_days * self.n_periods)
        self.sheet = Sheet(book, name, widths)
        self.painter = Painter(handout, master, 8, "\n")
        self.stops: set[int] = set()  # rows that may begin a page
        heading(self.sheet, handout, name)

    def begin(self, first_day: int) -> range:
        """The header of a band of days. Returns its slots."""
        sheet, week = self.sheet, self._handout.week
        days = range(first_day, min(week.n_days, first_day + self.n_days))
        slots = self._slots = range(week.slot(days.start, 0), days.stop * self.n_periods)
        top = sheet.add_rows(16, 2)
        for column, title in enumerate(self._titles):
            sheet.put(top, column, title, HEAD._replace(font=Font(9, True, "FFFFFF")), n_rows=2)
        for day in days:
            sheet.put(top, self.column(week.slot(day, 0)), week.days[day], HEAD, n_columns=self.n_periods)
        step = self._handout.axis.periods_per_label
        for day, period in product(days, range(0, self.n_periods, step)):
            named = range(week.slot(day, period), week.slot(day, min(period + step, self.n_periods)))
            style = LABEL._replace(edges=self.edges(named, True, True))
            if step > 1:  # it names the first of its columns
                style = style._replace(align="left", wrap=False)
            label = period_label(self._handout, period, 9, 6, day)
            sheet.put(top + 1, self.column(named.start), label, style, n_columns=len(named))
        self.top = len(sheet.heights)
        self._blanks = {
            last: [Style(edges=self.edges(range(at, at + 1), False, last)) for at in range(-self.left, len(slots))]
            for last in (False, True)
        }
        return slots

    def column(self, slot: int) -> int:
        return self.left + slot - self._slots.start

    def edges(self, slots: range, first: bool, last: bool) -> str:
        left, right = slots.start % self.n_periods == 0, slots.stop % self.n_periods == 0
        return ".|"[left] + ".|"[first] + ".|"[right] + ".|"[last]

    def blank_row(self, height: float, last: bool) -> int:
        return self.sheet.add_rows(height, 1, self._blanks[last], most=_TALLEST_FILLED)

    def under_day(self, row: int, day: int, text: str | list[Run], style: Style) -> None:
        self.sheet.put(row, self.left + day % self.n_days * self.n_periods, text, style, 1, self.n_periods)

    def finish(self) -> None:
        days = range(self.left, len(self.sheet.widths), self.n_periods)
        header = (self.top if self.n_days == self._handout.week.n_days else 1, self.left)
        self.sheet.finish(A3, header=header, row_stops=self.stops, column_stops=days, grid=True)


def master_sheet(book: Book, handout: Handout, master: Master, grid: Grid) -> None:
    n_days = handout.week.n_days
    best = _master_grid(book, handout, master, grid, n_days)
    if len(grid.rows) <= _FEW_ROWS:
        for n_bands in (2, 3):
            banded = _master_grid(book, handout, master, grid, -(-n_days // n_bands))
            if banded.sheet.scale_on(A3) > max(SMALLEST_SCALE, _WORTH_A_BAND * best.sheet.scale_on(A3)):
                best = banded
    best.finish()


def _master_grid(book: Book, handout: Handout, master: Master, grid: Grid, n_days: int) -> _WideGrid:
    words, rows = handout.words, grid.rows
    groups = [row.group for row in rows if row.group != row.name]
    labels = [("", groups)] * bool(groups) + [(words["class"], [row.name or words["no_class"] for row in rows])]
    wide = _WideGrid(book, handout, master, f"{words['timetable']} {grid.stretch.name}".strip(), labels, n_days)
    for first_day in range(0, handout.week.n_days, n_days):
        if first_day:
            wide.stops.add(wide.sheet.add_rows(8) + 1)
        _band(wide, handout, grid, wide.begin(first_day))
    legend(wide.sheet, handout, (master.look(cell.items[0]) for cell in grid.cells))
    _block_table(wide, handout, grid)
    _unslotted_table(wide, handout, grid)
    return wide


def _band(wide: _WideGrid, handout: Handout, grid: Grid, slots: range) -> None:
    sheet, top, rows = wide.sheet, wide.top, grid.rows
    ends = set()
    for group, members in groupby(range(len(rows)), key=lambda index: rows[index].group):
        indices = list(members)
        for index in indices:
            row = wide.blank_row(30, index == indices[-1])
            alone = wide.left > 1 and group == rows[index].name
            name = rows[index].name or handout.words["no_class"]
            sheet.put(row, 0 if alone else wide.left - 1, name, LABEL, n_columns=1 + alone)
        if group != rows[indices[0]].name:
            sheet.put(top + indices[0], 0, group, LABEL, n_rows=len(indices))
        ends.add(indices[-1] + 1)
    stops = set(range(len(rows)))
    for cell in grid.cells:
        if cell.slots.start in slots:
            edges = wide.edges(cell.slots, cell.row in ends, cell.row + cell.n_rows in ends)
            viewer = Resource("class", rows[cell.row].name) if rows[cell.row].name else None
            text, style = wide.painter.cell(cell.items, grid.stretch, viewer, edges, shared=cell.n_rows > 1)
            sheet.put(top + cell.row, wide.column(cell.slots.start), text, style, cell.n_rows, len(cell.slots))
            if cell.n_rows <= _MOST_UNCUT:
                stops.difference_update(range(cell.row + 1, cell.row + cell.n_rows))
    sizes = Counter(row.group for row in rows)
    wide.stops.update(top + stop for stop in stops if stop in ends or sizes[rows[stop].group] > _MOST_UNCUT)


def _block_table(wide: _WideGrid, handout: Handout, grid: Grid) -> None:
    """Spell out each block under its day, so that the frozen header holds here too."""
    sheet, week = wide.sheet, handout.week
    by_day: dict[int, list[Block]] = defaultdict(list)
    for block in grid.blocks:
        by_day[block.start // week.n_periods % wide.n_days].append(block)
    for index, band in enumerate(zip_longest(*by_day.values())):
        wide.stops.add(len(sheet.heights))
        if not index:
            sheet.put(sheet.add_rows(24), 0, handout.words["blocks"], SUBTITLE._replace(wrap=False))
        blocks = [block for block in band if block]
        top = sheet.add_rows(14, 1 + max(len(block.entries) for block in blocks))
        for block in blocks:
            day = block.start // week.n_periods
            style = Style(Font(9, True), FILLS["block"], "left", "|||.")
            wide.under_day(top, day, f"{handout.when(block.entries[0])}  {block.name}", style)
            for row, entry in enumerate(block.entries, top + 1):
                style = Style(Font(8), align="left", edges="|.||" if entry is block.entries[-1] else "|.|.")
                wide.under_day(row, day, _in_line(wide.painter.text(entry, grid.stretch, None, gap="  ")), style)


def _unslotted_table(wide: _WideGrid, handout: Handout, grid: Grid) -> None:
    sheet = wide.sheet
    for index, entry in enumerate(handout.unslotted(None, grid.stretch)):
        if index % wide.n_days == 0:
            wide.stops.add(len(sheet.heights))
            if not index:
                sheet.put(sheet.add_rows(24), 0, handout.words["no_slot"], SUBTITLE._replace(wrap=False))
            sheet.add_rows(16)
        text = _in_line(wide.painter.text(entry, grid.stretch, None, gap="  "))
        wide.under_day(len(sheet.heights) - 1, index, text, Style(Font(8), align="left", edges="||||"))


def _in_line(text: list[Run]) -> list[Run]:
    return [(font, words.replace("\n", " / ")) for font, words in text]


def resource_sheet(book: Book, handout: Handout, master: Master, kind: Kind) -> None:
    """A teacher or a room a row, for each stretch of the year."""
    if not (names := handout.names(kind)):
        return
    words, stretches = handout.words, handout.stretches
    labels = [(words[kind], names)] + [(words["term"], [stretch.name for stretch in stretches])] * (len(stretches) > 1)
    wide = _WideGrid(book, handout, master, words[f"by_{kind}"], labels, handout.week.n_days)
    wide.begin(0)
    sheet = wide.sheet
    for name in names:
        viewer = Resource(kind, name)
        mine = handout.of(viewer)
        weeks = [(stretch, entries) for stretch in stretches if (entries := stretch.of(mine)) or kind == "room"]
        wide.stops.add(top := len(sheet.heights))
        for stretch, entries in weeks:
            last = stretch is weeks[-1][0]
            row = wide.blank_row(20, last)
            if wide.left > 1:
                sheet.put(row, 1, stretch.name, Style(Font(8), PALE, edges="|.||" if last else "|.|."))
            for slots, held in runs(entries, handout.week.n_periods):
                text, style = wide.painter.cell(held, stretch, viewer, wide.edges(slots, False, last))
                sheet.put(row, wide.column(slots.start), text, style, 1, len(slots))
        label = [(LABEL.font, name)]
        if kind == "room" and (seats := handout.room(name).seats) is not None:
            label.append((Font(7, False, MUTED), "\n" + words["n_seats"].format(seats)))
        sheet.put(top, 0, label, LABEL, n_rows=len(weeks))
    wide.finish()
