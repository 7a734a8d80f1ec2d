"""A sheet whose rows grow to fit their text, and whose pages break between things. All sizes are in points."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from .book import Book, Run, Style, Value
from .measure import runs_height, text_height
from .pages import LARGEST_SCALE, Layout, Paper, filled, lay_out, set_up

# Excel's limits
_MOST_BREAKS = 1023
_TALLEST_ROW = 409

_MOST_RULED_SINGLY = 1000  # rows. A column's format also rules the screen below the table, so few sheets use it

_UNRULED = Style(edges="    ")

Cell = tuple[Value, Style] | Style | None  # a style alone rules an empty cell
_LONGEST_LIST = 250  # characters of a drop-down list, within Excel's 255


class Sheet:
    """Holds its cells until `finish`, since heights and page breaks depend on all of them."""

    def __init__(self, book: Book, name: str, widths: Sequence[float]) -> None:
        """A column of width 0 is hidden."""
        self._book = book
        self._name = name
        self.widths = widths
        self.heights: list[float] = []
        self._most: list[float] = []
        self._ruled: list[bool] = []
        self._rows: list[list[Cell]] = []
        self._merged: dict[tuple[int, int], tuple[int, int]] = {}  # rows and columns, by first cell
        self._spans: list[tuple[int, int, float]] = []  # first row, rows, and the height that they still have to make
        self._validations: list[tuple[tuple[int, int, int, int], dict[str, Any]]] = []

    def add_rows(self, height: float, count: int = 1, blanks: Sequence[Style] = (), *, most: float = 0) -> int:
        """Append rows of a least height, and return the first.

        `blanks` rules their empty cells. They may grow to `most` to fill a page.
        """
        for _ in range(count):
            self.heights.append(height)
            self._most.append(most)
            self._ruled.append(bool(blanks))
            self._rows.append([*blanks, *[None] * (len(self.widths) - len(blanks))])
        return len(self.heights) - count

    def add_line(self, height: float, values: Iterable[str | float], styles: Style | Sequence[Style]) -> int:
        """Append a row of a table, with one style for all its cells or one for each, and return it."""
        row = self.add_rows(height)
        for column, value in enumerate(values):
            self.put(row, column, value, styles if isinstance(styles, Style) else styles[column])
        return row

    def cut(self, row: int) -> None:
        """Take back every row from this one on, after `height_from` has measured them."""
        del self.heights[row:], self._most[row:], self._ruled[row:], self._rows[row:]
        while self._merged and next(reversed(self._merged))[0] >= row:
            self._merged.popitem()

    def height_from(self, row: int) -> float:
        while self._spans:
            first, n_rows, height = self._spans.pop()
            if (short := height - sum(self.heights[first : first + n_rows])) > 0:
                for index in range(first, first + n_rows):
                    self.heights[index] += short / n_rows
        return sum(self.heights[row:])

    def scale_on(self, paper: Paper) -> float:
        """How large it could be printed on one page."""
        return min(LARGEST_SCALE, paper.width / sum(self.widths), paper.height / self.height_from(0))

    def columns_within(self, width: float) -> int:
        """How many columns it takes to pass a width; all of them if they do not."""
        return min(len(self.widths), 1 + bisect_right(list(accumulate(self.widths)), width))

    def put(
        self, row: int, column: int, text: str | float | list[Run], style: Style, n_rows: int = 1, n_columns: int = 1
    ) -> None:
        """Write a cell or a merged range."""
        if n_rows > 1 or n_columns > 1:
            self._merged[row, column] = (n_rows, n_columns)
            for cells in self._rows[row : row + n_rows]:
                cells[column : column + n_columns] = [style] * n_columns
        value = tuple([run for run in text if run[1]]) if isinstance(text, list) else text
        self._rows[row][column] = (value, style)
        if value and style.wrap and isinstance(value, (str, tuple)):
            width = self.widths[column] if n_columns == 1 else sum(self.widths[column : column + n_columns])
            width -= 8 if style.align != "center" else 0
            if isinstance(value, str):
                height = 5 + text_height(value, style.font.size, width)
            elif len(value) == 1:
                height = 5 + text_height(value[0][1], value[0][0].size, width)
            else:
                height = 5 + runs_height(value, width)
            if n_rows > 1:
                self._spans.append((row, n_rows, height))
            elif height > self.heights[row]:
                self.heights[row] = height

    def hint(self, row: int, message: str) -> None:
        """A message that shows while a cell of the row is selected."""
        self._validations.append(((row, 0, row, len(self.widths) - 1), {"validate": "any", "input_message": message}))

    def offer(self, column: int, rows: range, choices: Sequence[str]) -> None:
        """A drop-down list, if the choices can be written as one: a short string with commas in it."""
        if len(",".join(choices)) < _LONGEST_LIST and all(
            choice.isalnum() and not choice.isdigit() for choice in choices
        ):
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
        grid: bool = False,
        filtered: bool = False,
    ) -> None:
        """Add the sheet to its book, as several if it has more pages than Excel can break one into.

        `header` counts the rows and columns that are frozen, and repeated in print. Pages break before rows and columns
        that are named as stops; with `cards`, before each such row. A `grid` fills its paper, and is not for editing.
        """
        self.height_from(0)
        self.heights = [min(height, _TALLEST_ROW) for height in self.heights]
        sizes, stops = (self.heights, self.widths), (row_stops, column_stops)
        layout = lay_out(paper, sizes, header, stops, cards=cards, grid=grid)
        if grid:
            self._fill(paper, layout, cards)
        self._cut_merges(layout.down)
        cuts = [header[0], *layout.down[_MOST_BREAKS :: _MOST_BREAKS + 1], len(self.heights)]
        for start, stop in pairwise(cuts):
            worksheet = self._book.add_worksheet(self._name, grid=grid)
            rows = [*range(header[0]), *range(start, stop)]
            # Fitting to the paper only ever shrinks a sheet, so to enlarge one is up to us.
            self._write(worksheet, rows, max(1, layout.scale))
            down = [page_break - start + header[0] for page_break in layout.down if start < page_break < stop]
            set_up(worksheet, paper, header, layout._replace(down=down), "" if grid else self._book.title)
            if filtered:
                worksheet.autofilter(0, 0, len(rows) - 1, len(self.widths) - 1)

    def _fill(self, paper: Paper, layout: Layout, cards: bool) -> None:
        if not layout.across:
            wider = paper.width / layout.scale / sum(self.widths)
            self.widths = [width * wider for width in self.widths]
        if cards or layout.one_page:
            for page in (slice(*page) for page in pairwise([0, *layout.down, len(self.heights)])):
                self.heights[page] = filled(self.heights[page], self._most[page], paper.height / layout.scale)

    def _cut_merges(self, breaks: Sequence[int]) -> None:
        """A merged cell that a page break crosses is shown on both sides of it."""
        for (row, column), (n_rows, n_columns) in list(self._merged.items()):
            if n_rows > 1 and (inside := breaks[bisect_right(breaks, row) : bisect_left(breaks, row + n_rows)]):
                del self._merged[row, column]
                for start, stop in pairwise([row, *inside, row + n_rows]):
                    self._rows[start][column] = self._rows[row][column]
                    if stop - start > 1 or n_columns > 1:
                        self._merged[start, column] = (stop - start, n_columns)

    def _usual_blanks(self) -> list[Style | None]:
        """For a long sheet, the style that rules each column's empty cells, so that they need not be written."""
        if sum(self._ruled) < _MOST_RULED_SINGLY:
            return [None] * len(self.widths)
        counts = (
            Counter(cell for cell in cells if isinstance(cell, Style)) for cells in zip(*self._rows[:1000], strict=True)
        )
        return [max(count, key=count.__getitem__, default=None) for count in counts]

    def _write(self, worksheet: Worksheet, rows: Sequence[int], zoom: float) -> None:
        book = self._book
        usual = self._usual_blanks()
        unruled = book.format(_UNRULED) if any(usual) else None
        for column, (width, blank) in enumerate(zip(self.widths, usual, strict=True)):
            pixels = round((width or 60) * zoom * 4 / 3)
            worksheet.set_column_pixels(column, column, pixels, blank and book.format(blank), {"hidden": not width})
        for to, row in enumerate(rows):
            # A row's own format hides those of the columns.
            worksheet.set_row(to, min(self.heights[row] * zoom, _TALLEST_ROW), None if self._ruled[row] else unruled)
            if not any(type(cell) is tuple for cell in self._rows[row]):  # with no cell, it might lose its height
                worksheet.write_blank(to, 0, None, book.format(self._rows[row][0] or _UNRULED))
            for column, cell in enumerate(self._rows[row]):
                if isinstance(cell, Style):
                    if cell != usual[column]:
                        worksheet.write_blank(to, column, None, book.format(cell))
                elif cell:
                    value, style = cell
                    if size := self._merged.get((row, column)):
                        last = (to + size[0] - 1, column + size[1] - 1)
                        worksheet.merge_range(to, column, *last, "")  # with a format, it would write later rows
                    book.write(worksheet, to, column, value, style, zoom)
        for cells, options in self._validations:
            worksheet.data_validation(*cells, options)
        worksheet.ignore_errors({"number_stored_as_text": xl_range(0, 0, len(rows) - 1, len(self.widths) - 1)})
