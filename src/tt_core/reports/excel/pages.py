"""How a sheet lies on paper: where its pages break, and how far it grows to fill them. All sizes are in points."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlsxwriter.worksheet import Worksheet


class Paper(NamedTuple):
    """Landscape or portrait, inside the margins and with some to spare."""

    code: int
    width: float
    height: float


A3, A4, A4_TALL = Paper(8, 1125, 730), Paper(9, 777, 495), Paper(9, 530, 740)
SMALLEST_SCALE, LARGEST_SCALE = 0.65, 1.7  # below the first, print is hard to read, and more pages are better
_SHRINKINGS = (0.97, 0.94, 0.91, 0.88, 0.85)


class Layout(NamedTuple):
    across: list[int]  # the columns and rows that begin a page
    down: list[int]
    scale: float  # from the sheet's sizes to the paper's
    one_page: bool


def lay_out(
    paper: Paper,
    sizes: tuple[Sequence[float], Sequence[float]],
    header: tuple[int, int],
    stops: tuple[Iterable[int], Iterable[int]],
    *,
    cards: bool,
    grid: bool,
) -> Layout:
    """Each pair is of rows, then columns. With `cards`, every row stop begins a page.

    A `grid` grows to fill its paper, or shrinks a little if that saves its last page.
    """
    heights, widths = sizes
    across, widest = _pages(widths, header[1], stops[1], paper.width / SMALLEST_SCALE)
    scale = min(LARGEST_SCALE if grid else 1, paper.width / widest)
    row_stops = list(stops[0])
    down, tallest = _pages(heights, header[0], row_stops, 0 if cards else paper.height / scale)
    if cards:
        return Layout(across, down, min(scale, max(SMALLEST_SCALE, paper.height / tallest)), False)
    whole, least = paper.height / sum(heights), max(SMALLEST_SCALE, min(1, scale) * 0.85)
    if not across and whole >= least:
        return Layout([], [], min(scale, whole), True)
    if grid and not across:
        for smaller in (scaled for share in _SHRINKINGS if (scaled := scale * share) >= least):
            if len(fewer := _pages(heights, header[0], row_stops, paper.height / smaller)[0]) < len(down):
                return Layout([], fewer, smaller, False)
    return Layout(across, down, scale, False)


def filled(heights: Sequence[float], most: Sequence[float], room: float) -> list[float]:
    """Raise the lowest rows, each up to its `most`, until together they take `room`."""
    low, high = 0.0, max(most, default=0)
    for _ in range(10):
        level = (low + high) / 2
        if sum([max(height, min(level, cap)) for height, cap in zip(heights, most, strict=True)]) > room:
            high = level
        else:
            low = level
    return [max(height, min(low, cap)) for height, cap in zip(heights, most, strict=True)]


def set_up(worksheet: Worksheet, paper: Paper, header: tuple[int, int], layout: Layout, title: str) -> None:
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
    # A footer holds 255 characters. The font's name keeps a title's first digits out of the size before it.
    title = "".join(filter(str.isprintable, title))[:100].replace("&", "&&")
    worksheet.set_footer(f'&L&8&"-,Regular"{title}' * bool(title) + "&R&8&P / &N")
    if layout.across:
        worksheet.set_print_scale(max(10, int(min(1, layout.scale) * 95)))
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
