"""The sheets that have days across and periods down: somebody's week on a page, and the courses that have no class."""

from __future__ import annotations

from collections import defaultdict

from ...model import Resource
from ..entries import Entry, Stretch
from ..handout import Handout, Kind
from ..master import Grid, Master, runs
from .book import Book, Style
from .cells import HEAD, LABEL, PLAIN, SUBTITLE, WARNING, Painter, heading, is_large, legend, period_label
from .pages import A3, A4, Paper
from .sheet import Sheet

_LABEL_WIDTH = 64
_SIZES = (14, 12, 11, 10, 9, 8)  # of a class's type: the largest that fits its page is taken
_MOST_ON_A_PAGE = 36  # lines of meetings, on A3
_MOST_UNCUT = 10  # lines of a period that stay on one page
_DAY = HEAD._replace(font=HEAD.font._replace(size=12))
_LETTER_WIDTH = 0.6  # of the type's size


def _week_sheet(book: Book, handout: Handout, name: str, paper: Paper) -> Sheet:
    n_days = handout.week.n_days
    return Sheet(book, name, [_LABEL_WIDTH] + [max(110, (paper.width - _LABEL_WIDTH) / n_days)] * n_days)


def _head(sheet: Sheet, handout: Handout, title: str) -> None:
    heading(sheet, handout, title)
    sheet.add_line(22, (handout.words[handout.axis.ruling.title], *handout.week.days), _DAY)


def _unslotted(sheet: Sheet, handout: Handout, painter: Painter, stretch: Stretch, viewer: Resource | None) -> None:
    for index, entry in enumerate(handout.unslotted(viewer, stretch)):
        n_columns = sheet.columns_within(700)
        if not index:
            sheet.put(sheet.add_rows(22), 0, handout.words["no_slot"], SUBTITLE, 1, n_columns)
        sheet.put(sheet.add_rows(14), 0, painter.text(entry, stretch, viewer, gap="   "), PLAIN, 1, n_columns)


def card_sheet(book: Book, handout: Handout, master: Master, kind: Kind) -> None:
    """A page for each teacher, room or class of the master grid, and each stretch of the year, to pin on a door."""
    names = [row.name for row in master.rows if row.name] if kind == "class" else handout.names(kind)
    cards = [
        (name, stretch, entries)
        for name in names
        for stretch in handout.stretches
        if (entries := stretch.of(handout.of(Resource(kind, name))))
    ]
    if not cards:
        return
    sheet = _week_sheet(book, handout, handout.words[f"by_{kind}"], A4)
    room = A4.height * max(1, min(sum(sheet.widths), 8 * 110) / A4.width)
    # A long word must not be cut in two for the sake of larger type.
    letters = handout.axis.ruling.letters or master.letters_wide
    sizes = [size for size in _SIZES if _LETTER_WIDTH * size * letters < sheet.widths[1]] or _SIZES[-1:]
    types = {size: _Type(handout, master, size) for size in sizes}
    stops, size = [], sizes[0]
    for name, stretch, entries in cards:
        stops.append(len(sheet.heights))
        if not is_large(handout):  # else the last size that fitted, so that few are drawn twice
            size = sizes[0]
        while True:
            _card(sheet, handout, master, types[size], Resource(kind, name), stretch, entries)
            share = room / sheet.height_from(stops[-1])
            if share >= 1 or size == sizes[-1]:
                break
            sheet.cut(stops[-1])
            # Height falls at most with the square of the size, so the sizes in between cannot fit.
            size = next((smaller for smaller in sizes if smaller <= size * share**0.5), sizes[-1])
    days = range(1, handout.week.n_days + 1)
    sheet.finish(A4, header=(0, 1), row_stops=stops, column_stops=days, cards=True, grid=True)


class _Type:
    """What all the cards in one size of type have in common."""

    def __init__(self, handout: Handout, master: Master, size: float) -> None:
        week = handout.week
        self.painter = Painter(handout, master, size, " / ")
        self.footnotes = Painter(handout, master, min(size, 11), " / ")
        self.ruled = [period.break_after for period in week.periods[:-1]] + [True]
        self.height, label_size = handout.axis.ruling.row_height, handout.axis.ruling.label_size or size
        self.labels = [period_label(handout, period, label_size, 8) for period in range(week.n_periods)]
        self.blanks = [[Style(edges="|.||" if is_ruled else "|.|.")] * (1 + week.n_days) for is_ruled in self.ruled]


def _card(
    sheet: Sheet,
    handout: Handout,
    master: Master,
    common: _Type,
    viewer: Resource,
    stretch: Stretch,
    entries: list[Entry],
) -> None:
    week, words, painter, ruled = handout.week, handout.words, common.painter, common.ruled
    _head(sheet, handout, f"{handout.captions.sheet_title(viewer)}  {stretch.name}".strip())
    top = len(sheet.heights)
    for label, blanks in zip(common.labels, common.blanks, strict=True):
        sheet.put(sheet.add_rows(common.height, 1, blanks, most=130), 0, label, LABEL)
    for slots, held in runs(entries, week.n_periods):
        day, period = week.split(slots.start)
        edges = "|" + ".|"[ruled[period - 1]] + "|" + ".|"[ruled[period + len(slots) - 1]]
        text, style = painter.cell(held, stretch, viewer, handout.axis.ruling.box or edges, upright=True)
        sheet.put(top + period, 1 + day, text, style, n_rows=len(slots))
    legend(sheet, handout, (master.look(entry) for entry in entries if entry.slots))
    if missing := [handout.captions.of(entry.course, viewer).name for entry in entries if not entry.slots]:
        line = f"{words['unplaced']}: {words['comma'].join(missing)}"
        sheet.put(sheet.add_rows(18), 0, line, WARNING, 1, sheet.columns_within(700))
    if line := handout.see_also(viewer):
        sheet.put(sheet.add_rows(18), 0, line, PLAIN, 1, sheet.columns_within(700))
    _unslotted(sheet, handout, common.footnotes, stretch, viewer)


def loose_sheet(book: Book, handout: Handout, master: Master, grid: Grid) -> None:
    """The meetings that have no class, a line each under their day and period, or the time that they start."""
    week, stretch = handout.week, grid.stretch
    held: dict[int, list[Entry]] = defaultdict(list)
    for entry in grid.loose:
        for slot in entry.slots[:1] if entry.hours else entry.slots:
            held[slot].append(entry)
    least = int(handout.axis.ruling.empty_rows)
    depths = [max(least, *(len(held[week.slot(day, n)]) for day in range(week.n_days))) for n in range(week.n_periods)]
    paper = A4 if sum(depths) <= 12 else A3
    name = f"{handout.words['without_class' if grid.rows else 'timetable']} {stretch.name}".strip()
    sheet = _week_sheet(book, handout, name, paper)
    painter = Painter(handout, master, 11 if sum(depths) <= _MOST_ON_A_PAGE else 9, " / ")
    _head(sheet, handout, name)
    n_header = len(sheet.heights)
    stops: list[int] = []
    for period, depth in enumerate(depths):
        if not depth:
            continue
        top = len(sheet.heights)
        for line in range(depth):
            edges = "|" + ".|"[line == 0] + "|" + ".|"[line == depth - 1]
            row = sheet.add_rows(16, 1, [Style(edges=edges)] * len(sheet.widths), most=90)
            for day in range(week.n_days):
                for entry in held[week.slot(day, period)][line : line + 1]:
                    text = painter.text(entry, stretch, None, gap="  ", periods=True)
                    # the sheet takes several pages anyway, so the name gets its own line
                    if sum(depths) > _MOST_ON_A_PAGE:
                        text[-1] = (text[-1][0], text[-1][1].replace("  ", "\n", 1))
                    sheet.put(row, 1 + day, text, Style(text[0][0], painter.fill([entry]), "left", edges))
        sheet.put(top, 0, period_label(handout, period, 12, 8), LABEL, n_rows=depth)
        stops += range(top, top + depth) if depth > _MOST_UNCUT else [top]
    if not grid.rows:
        start = len(sheet.heights)
        _unslotted(sheet, handout, painter, stretch, None)
        stops += [start, *range(start + 2, len(sheet.heights))]
    sheet.finish(paper, header=(n_header, 1), row_stops=stops, column_stops=range(1, week.n_days + 1), grid=True)
