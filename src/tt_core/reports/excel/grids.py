"""The sheets that show the week."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby, zip_longest

from ...model import Resource
from ..handout import Entry, Handout, Kind, Stretch
from ..master import Block, Grid, Master, runs
from .book import Book, Font, Run, Style
from .sheet import A3, A4, Sheet, ems

MUTED, NAVY, RED, PALE = "4A5866", "1F3A56", "B3261E", "EEF2F6"
TITLE = Style(Font(15, True, NAVY), align="left", edges="    ", wrap=False)
WARNING = TITLE._replace(font=Font(10, True, RED))
HEAD = Style(Font(10, True, "FFFFFF"), NAVY, edges="||||")
FAULT_FILL = "FBDDDA"
_LABEL = Style(Font(9, True), PALE, edges="||||")
_FILLS = {"own": "E4EFFA", "joint": "E3F3E6", "block": "FDF1D6"}
_SLOT_WIDTH = 54


class _Painter:
    """Writes meetings into a sheet's cells."""

    def __init__(self, sheet: Sheet, handout: Handout, master: Master, size: float, joiner: str) -> None:
        self.sheet, self._handout, self._master, self._joiner = sheet, handout, master, joiner
        self._name, self._small = Font(size, True), Font(size - 1, False, MUTED)

    def text(self, item: Entry | Block, stretch: Stretch, viewer: Resource | None, *, gap: str = "\n") -> list[Run]:
        handout = self._handout
        if isinstance(item, Block):
            name, tag = item.name, ""
            details = [handout.words["n_courses"].format(len(item.entries))]
        else:
            name, tag = item.course.name, handout.tag(item.course, stretch)
            details = handout.details(item, viewer, narrow=gap == self._joiner and len(item.slots) == 1)
        if tag:
            details.insert(0, f"[{tag}]")
        head = (self._name._replace(colour=RED), f"! {name}") if self._at_fault(item) else (self._name, name)
        return [head, (self._small, gap + self._joiner.join(details))] if details else [head]

    def cell(
        self, items: Sequence[Entry | Block], stretch: Stretch, viewer: Resource | None, edges: str
    ) -> tuple[list[Run], Style]:
        text: list[Run] = []
        for item in items:
            if text:
                text[-1] = (text[-1][0], text[-1][1] + "\n")
            text += self.text(item, stretch, viewer, gap="  " if len(items) > 2 else "\n")
        fill = FAULT_FILL if any(map(self._at_fault, items)) else _FILLS[self._master.look(items[0])]
        return text, Style(self._name, fill, edges=edges)

    def _at_fault(self, item: Entry | Block) -> bool:
        if isinstance(item, Block):
            return any(map(self._at_fault, item.entries))
        return item.meeting in self._handout.at_fault


class _WideGrid:
    """A sheet with a slot a column, after some columns of labels."""

    def __init__(
        self, book: Book, handout: Handout, master: Master, name: str, labels: Sequence[tuple[str, Iterable[str]]]
    ) -> None:
        week = self._week = handout.week
        self.left = len(labels)
        widths = [label_width([title, *names], 9) for title, names in labels]
        widths += [max(_SLOT_WIDTH, 6 + 4.8 * master.letters_wide)] * week.n_slots
        sheet = self.sheet = Sheet(book, name, widths)
        self.painter = _Painter(sheet, handout, master, 8, "\n")
        heading(sheet, handout, name)
        top = sheet.add_rows(16, 2)
        for column, (title, _) in enumerate(labels):
            sheet.put(top, column, title, HEAD._replace(font=Font(9, True, "FFFFFF")), n_rows=2)
        for day, day_name in enumerate(week.days):
            sheet.put(top, self.left + week.slot(day, 0), day_name, HEAD, n_columns=week.n_periods)
        for slot in range(week.n_slots):
            style = _LABEL._replace(edges=self.edges(range(slot, slot + 1), True, True))
            sheet.put(top + 1, self.left + slot, _period(handout, slot % week.n_periods, 9, 6), style)
        self.top = len(sheet.heights)
        self._blanks = {
            last: [
                Style(edges=self.edges(range(slot, slot + 1), False, last)) for slot in range(-self.left, week.n_slots)
            ]
            for last in (False, True)
        }

    def edges(self, slots: range, first: bool, last: bool) -> str:
        n_periods = self._week.n_periods
        ruled = (slots.start % n_periods == 0, first, slots.stop % n_periods == 0, last)
        return "".join([".|"[each] for each in ruled])

    def blank_row(self, height: float, last: bool) -> int:
        return self.sheet.add_rows(height, 1, self._blanks[last])

    def finish(self, row_stops: Iterable[int]) -> None:
        days = range(self.left, self.left + self._week.n_slots, self._week.n_periods)
        self.sheet.finish(A3, header=(self.top, self.left), row_stops=row_stops, column_stops=days)


def master_sheet(book: Book, handout: Handout, master: Master, grid: Grid) -> None:
    words, rows = handout.words, grid.rows
    names = [row.name or words["no_class"] for row in rows]
    trees = any(row.group != row.name for row in rows)
    labels = [("", [row.group for row in rows if row.group != row.name])] * trees + [(words["class"], names)]
    wide = _WideGrid(book, handout, master, f"{words['timetable']} {grid.stretch.name}".strip(), labels)
    sheet, top = wide.sheet, wide.top
    ends = set()
    for group, members in groupby(range(len(rows)), key=lambda index: rows[index].group):
        indices = list(members)
        for index in indices:
            row = wide.blank_row(30, index == indices[-1])
            alone = trees and group == rows[index].name
            sheet.put(row, 0 if alone else wide.left - 1, names[index], _LABEL, n_columns=1 + alone)
        if group != rows[indices[0]].name:
            sheet.put(top + indices[0], 0, group, _LABEL, n_rows=len(indices))
        ends.add(indices[-1] + 1)
    stops = set(range(len(rows) + 1))
    for cell in grid.cells:
        edges = wide.edges(cell.slots, cell.row in ends, cell.row + cell.n_rows in ends)
        viewer = Resource("class", rows[cell.row].name) if rows[cell.row].name else None
        text, style = wide.painter.cell(cell.items, grid.stretch, viewer, edges)
        sheet.put(top + cell.row, wide.left + cell.slots.start, text, style, cell.n_rows, len(cell.slots))
        stops.difference_update(range(cell.row + 1, cell.row + cell.n_rows))
    # Small trees stay on one page.
    sizes = {group: len(list(members)) for group, members in groupby(row.group for row in rows)}
    stops = {top + stop for stop in stops if stop in ends or (stop < len(rows) and sizes[rows[stop].group] > 10)}
    wide.finish(stops | set(_block_table(wide, handout, grid)))


def _block_table(wide: _WideGrid, handout: Handout, grid: Grid) -> list[int]:
    """Spell out each block under its day, so that the frozen header holds here too. Returns where pages may break."""
    sheet, week = wide.sheet, handout.week
    if not grid.blocks:
        return []
    sheet.put(sheet.add_rows(30), 0, handout.words["blocks"], TITLE._replace(font=Font(11, True, NAVY)))
    by_day = [list(blocks) for _, blocks in groupby(grid.blocks, key=lambda block: block.start // week.n_periods)]
    stops: list[int] = []
    for band in zip_longest(*by_day):
        blocks = [block for block in band if block]
        n_rows = 1 + max(len(block.entries) for block in blocks)
        top = sheet.add_rows(14, n_rows)
        for block in blocks:
            column = wide.left + block.start - block.start % week.n_periods
            style = Style(Font(9, True), _FILLS["block"], "left", "|||.")
            sheet.put(top, column, f"{week.label(block.start)}  {block.name}", style, 1, week.n_periods)
            for row, entry in enumerate(block.entries, top + 1):
                head, *rest = wide.painter.text(entry, grid.stretch, None, gap="  ")
                text = [head, *((font, words.replace("\n", " / ")) for font, words in rest)]
                style = Style(Font(8), align="left", edges="|.||" if entry is block.entries[-1] else "|.|.")
                sheet.put(row, column, text, style, 1, week.n_periods)
        stops.append(top if stops else top - 1)
    return stops


def resource_sheet(book: Book, handout: Handout, master: Master, kind: Kind) -> None:
    """A teacher or a room a row, for each stretch of the year."""
    if not (names := handout.names(kind)):
        return
    words, stretches = handout.words, handout.stretches
    labels = [(words[kind], names)] + [(words["term"], [each.name for each in stretches])] * (len(stretches) > 1)
    wide = _WideGrid(book, handout, master, words[f"by_{kind}"], labels)
    sheet, stops = wide.sheet, []
    for name in names:
        viewer = Resource(kind, name)
        mine = handout.of(viewer)
        weeks = [(each, entries) for each in stretches if (entries := each.of(mine)) or kind == "room"]
        stops.append(len(sheet.heights))
        for stretch, entries in weeks:
            last = stretch is weeks[-1][0]
            row = wide.blank_row(20, last)
            if wide.left > 1:
                sheet.put(row, 1, stretch.name, Style(Font(8), PALE, edges="|.||" if last else "|.|."))
            for slots, held in runs(entries, handout.week.n_periods):
                text, style = wide.painter.cell(held, stretch, viewer, wide.edges(slots, False, last))
                sheet.put(row, wide.left + slots.start, text, style, 1, len(slots))
        label = [(_LABEL.font, name)]
        if kind == "room" and (seats := handout.problem.room[name].seats) is not None:
            label.append((Font(7, False, MUTED), "\n" + words["n_seats"].format(seats)))
        sheet.put(stops[-1], 0, label, _LABEL, n_rows=len(weeks))
    wide.finish(stops)


def class_sheet(book: Book, handout: Handout, master: Master) -> None:
    """A page for each class of the master grid and each stretch of the year, to pin on a door."""
    cards = [
        (row.name, grid.stretch, entries)
        for row in master.rows
        for grid in master.grids
        if row.name and (entries := grid.stretch.of(row.entries))
    ]
    if not cards:
        return
    week = handout.week
    sheet = Sheet(book, handout.words["by_class"], [64] + [max(110, (A4.width - 64) / week.n_days)] * week.n_days)
    painter = _Painter(sheet, handout, master, 10, " / ")
    blank, closing = ([Style(edges=edges)] * len(sheet.widths) for edges in ("|.|.", "|.||"))
    stops = []
    for name, stretch, entries in cards:
        stops.append(len(sheet.heights))
        heading(sheet, handout, f"{name}  {stretch.name}".strip())
        top = sheet.add_rows(22) + 1
        for column, day in enumerate(("", *week.days)):
            sheet.put(top - 1, column, day, HEAD)
        ruled = [period.break_after for period in week.periods[:-1]] + [True]
        for period in range(week.n_periods):
            row = sheet.add_rows(min(64, max(16, 330 / week.n_periods)), 1, closing if ruled[period] else blank)
            sheet.put(row, 0, _period(handout, period, 11, 8), _LABEL)
        for slots, held in runs(entries, week.n_periods):
            day_index, period = week.split(slots.start)
            edges = "|" + ".|"[ruled[period - 1]] + "|" + ".|"[ruled[period + len(slots) - 1]]
            text, style = painter.cell(held, stretch, Resource("class", name), edges)
            sheet.put(top + period, 1 + day_index, text, style, n_rows=len(slots))
        if missing := [entry.course.name for entry in entries if not entry.slots]:
            text_missing = f"{handout.words['unplaced']}: {handout.words['comma'].join(missing)}"
            sheet.put(sheet.add_rows(18), 0, text_missing, WARNING._replace(wrap=True), 1, min(week.n_days + 1, 6))
        sheet.add_rows(12)
    sheet.finish(A4, header=(0, 1), row_stops=stops, column_stops=range(1, week.n_days + 1), cards=True)


def heading(sheet: Sheet, handout: Handout, title: str) -> None:
    text = [(TITLE.font, title), (Font(10, False, MUTED), f"   {handout.problem.name}".rstrip())]
    n_columns = next((n for n in range(len(sheet.widths)) if sum(sheet.widths[:n]) > 700), len(sheet.widths))
    sheet.put(sheet.add_rows(28), 0, text, TITLE._replace(wrap=True), 1, n_columns)
    if handout.warning:
        sheet.put(sheet.add_rows(18), 0, f"! {handout.warning}", WARNING._replace(wrap=True), 1, n_columns)


def label_width(names: Iterable[str], size: float, most: float = 110) -> float:
    return min(most, max(30, 10 + size * max(map(ems, names), default=0)))


def _period(handout: Handout, period: int, size: float, small: float) -> list[Run]:
    hours = handout.hours(period)
    return [(Font(size, True), handout.week.periods[period].name), (Font(small, False, MUTED), hours and f"\n{hours}")]
