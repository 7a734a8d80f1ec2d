"""A sheet whose rows grow to fit their text, and whose pages break between things. All sizes are in points."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from .book import Book, Run, Style, Value


class Paper(NamedTuple):
    """Landscape or portrait, inside the margins and with some to spare."""

    code: int
    width: float
    height: float


A3, A4, A4_TALL = Paper(8, 1125, 740), Paper(9, 777, 500), Paper(9, 530, 740)
_SMALLEST_SCALE = 0.55  # below this, print is hard to read, and more pages are better

# Excel's limits
_MOST_BREAKS = 1023
_TALLEST_ROW = 409


Cell = tuple[Value, Style]


class _Layout(NamedTuple):
    """How a sheet lies on its pages."""

    across: list[int]  # the columns and rows that begin a page
    down: list[int]
    scale: float
    one_page: bool


class Sheet:
    """Holds its cells until `finish`, since heights and page breaks depend on all of them."""

    def __init__(self, book: Book, name: str, widths: Sequence[float]) -> None:
        self._book = book
        self._name = name
        self.widths = widths
        self.heights: list[float] = []
        self._rows: list[list[Cell | None]] = []
        self._merged: dict[tuple[int, int], tuple[int, int]] = {}  # rows and columns, by first cell
        self._spans: list[tuple[int, int, float]] = []
        self._validations: list[tuple[tuple[int, int, int, int], dict[str, Any]]] = []

    def add_rows(self, height: float, count: int = 1, blanks: Sequence[Style] = ()) -> int:
        """Append rows of a least height, and return the first. `blanks` rules their empty cells."""
        for _ in range(count):
            self.heights.append(height)
            self._rows.append([("", style) for style in blanks] or [None] * len(self.widths))
        return len(self.heights) - count

    def put(
        self, row: int, column: int, text: str | float | list[Run], style: Style, n_rows: int = 1, n_columns: int = 1
    ) -> None:
        """Write a cell or a merged range."""
        if n_rows > 1 or n_columns > 1:
            self._merged[row, column] = (n_rows, n_columns)
            for cells in self._rows[row : row + n_rows]:
                cells[column : column + n_columns] = [None] * n_columns
        value = tuple(run for run in text if run[1]) if isinstance(text, list) else text
        self._rows[row][column] = (value, style)
        if value and style.wrap and isinstance(value, str | tuple):
            width = sum(self.widths[column : column + n_columns]) - (8 if style.align != "center" else 0)
            if isinstance(value, str):
                height = 5 + _text_height(value, style.font.size, width)
            else:
                height = 5 + _runs_height(value, width)
            if n_rows > 1:
                self._spans.append((row, n_rows, height))
            elif height > self.heights[row]:
                self.heights[row] = height

    def hint(self, row: int, message: str) -> None:
        """A message that shows while a cell of the row is selected."""
        self._validations.append(((row, 0, row, len(self.widths) - 1), {"validate": "any", "input_message": message}))

    def offer(self, column: int, rows: range, choices: Sequence[str]) -> None:
        """A drop-down list, if the choices can be written as one: a short string with commas in it."""
        if len(",".join(choices)) < 250 and all(each.isalnum() and not each.isdigit() for each in choices):
            options = {"validate": "list", "source": list(choices), "show_error": False}
            self._validations.append(((rows[0], column, rows[-1], column), options))

    def finish(
        self,
        paper: Paper,
        *,
        header: tuple[int, int],
        row_stops: Iterable[int] = (),
        column_stops: Iterable[int] = (),
        cards: bool = False,
        filtered: bool = False,
    ) -> None:
        """Add the sheet to its book, as several if it has more pages than Excel can break one into.

        `header` counts the rows and columns that are frozen, and repeated in print. Pages break before rows and columns
        that are named as stops; with `cards`, before each such row.
        """
        for row, n_rows, height in self._spans:
            if (short := height - sum(self.heights[row : row + n_rows])) > 0:
                for each in range(row, row + n_rows):
                    self.heights[each] += short / n_rows
        self.heights = [min(height, _TALLEST_ROW) for height in self.heights]
        layout = self._layout(paper, header, row_stops, column_stops, cards)
        cuts = [header[0], *layout.down[_MOST_BREAKS :: _MOST_BREAKS + 1], len(self.heights)]
        for start, stop in pairwise(cuts):
            worksheet = self._book.add_worksheet(self._name)
            rows = [*range(header[0]), *range(start, stop)]
            self._write(worksheet, rows)
            down = [each - start + header[0] for each in layout.down if start < each < stop]
            _set_up(worksheet, paper, header, layout._replace(down=down))
            if filtered:
                worksheet.autofilter(0, 0, len(rows) - 1, len(self.widths) - 1)

    def _write(self, worksheet: Worksheet, rows: Sequence[int]) -> None:
        book = self._book
        for column, width in enumerate(self.widths):
            worksheet.set_column_pixels(column, column, round(width * 4 / 3))
        for to, row in enumerate(rows):
            worksheet.set_row(to, self.heights[row])
            for column, cell in enumerate(self._rows[row]):
                if cell is None:
                    continue
                if size := self._merged.get((row, column)):
                    worksheet.merge_range(to, column, to + size[0] - 1, column + size[1] - 1, "", book.format(cell[1]))
                book.write(worksheet, to, column, *cell)
        for cells, options in self._validations:
            worksheet.data_validation(*cells, options)
        worksheet.ignore_errors({"number_stored_as_text": xl_range(0, 0, len(rows) - 1, len(self.widths) - 1)})

    def _layout(
        self, paper: Paper, header: tuple[int, int], row_stops: Iterable[int], column_stops: Iterable[int], cards: bool
    ) -> _Layout:
        across, widest = _pages(self.widths, header[1], column_stops, paper.width / _SMALLEST_SCALE)
        scale = min(1, paper.width / widest)
        down, tallest = _pages(self.heights, header[0], row_stops, 0 if cards else paper.height / scale)
        if cards and tallest * scale > paper.height:
            # Wider columns make the scale smaller, until the tallest card fits.
            smaller = min(scale, max(_SMALLEST_SCALE, paper.height / tallest))
            self.widths = [width * paper.width / widest / smaller for width in self.widths]
            scale = smaller
        one_page = not (across or cards) and sum(self.heights) * max(_SMALLEST_SCALE, scale * 0.8) <= paper.height
        return _Layout(across, [] if one_page else down, scale, one_page)


def _set_up(worksheet: Worksheet, paper: Paper, header: tuple[int, int], layout: _Layout) -> None:
    """The screen and the printer. A sheet that is fitted to its paper's width is then fitted to any other paper's."""
    worksheet.hide_gridlines(2)
    worksheet.freeze_panes(*header)
    if header[0]:
        worksheet.repeat_rows(0, header[0] - 1)
    if header[1]:
        worksheet.repeat_columns(0, header[1] - 1)
    worksheet.set_paper(paper.code)
    if paper.width > paper.height:
        worksheet.set_landscape()
    worksheet.center_horizontally()
    worksheet.set_margins(left=0.45, right=0.45, top=0.45, bottom=0.6)
    worksheet.set_footer("&R&8&P / &N")
    if layout.across:
        worksheet.set_print_scale(max(10, int(layout.scale * 95)))
    else:
        worksheet.fit_to_pages(1, int(layout.one_page))
    worksheet.set_h_pagebreaks(layout.down)
    worksheet.set_v_pagebreaks(layout.across)


def _pages(sizes: Sequence[float], n_header: int, stops: Iterable[int], room: float) -> tuple[list[int], float]:
    """Fill each page as far as it goes. Returns the breaks, and the size of the largest page."""
    header = sum(sizes[:n_header])
    breaks: list[int] = []
    start, used, largest = n_header, 0.0, header
    for stop in sorted({*stops, len(sizes)}):
        if stop <= start:
            continue
        size = sum(sizes[start:stop])
        if used and header + used + size > room:
            breaks.append(start)
            used = 0
        start, used = stop, used + size
        largest = max(largest, header + used)
    return breaks, largest


@lru_cache(maxsize=4096)
def ems(text: str) -> float:
    """A generous guess at the width of a line, in units of the font's size."""
    return sum([1.0 if c > "\u1100" else 0.72 if c.isupper() else 0.35 if c in " ,.il" else 0.6 for c in text])


@lru_cache(maxsize=4096)
def _runs_height(runs: tuple[Run, ...], width: float) -> float:
    """Excel fits no row with merged cells to its text, so heights are worked out here."""
    height, line, size = 0.0, "", 0.0
    for font, text in runs:
        for index, piece in enumerate(text.split("\n")):
            if index:
                height, line, size = height + _text_height(line, size or font.size, width), "", 0
            if piece:
                line, size = line + piece, max(size, font.size)
    return height + _text_height(line, size or 8, width)


@lru_cache(maxsize=4096)
def _text_height(text: str, size: float, width: float) -> float:
    return 1.4 * size * sum(_n_lines(line, max(1, (width - 4) / size)) for line in text.split("\n"))


def _n_lines(text: str, room: float) -> int:
    if len(text) <= room or ems(text) <= room:
        return 1
    lines, used = 1, 0.0
    for word in re.findall(r"[!-\u1100]+|.", text):  # Latin words stay whole
        length = ems(word)
        if used and used + length > room and word != " ":
            lines, used = lines + 1, 0
        used += length
        while used > room and word != " ":
            lines, used = lines + 1, used - room
    return lines
