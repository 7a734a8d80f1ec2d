"""The tables of an HTML page, one under another in one sheet, as Excel opens them."""

from __future__ import annotations

import re
from html.parser import HTMLParser

from tt_core.model import Origin

from . import grid as limits
from .faults import ERROR_TEXTS, parsing
from .grid import Grid, Unreadable, too_large

_LINES = ("br", "p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6", "caption")
_UNSEEN = ("script", "style", "title", "xml", "rt", "rp")
_STRIKES = ("s", "strike", "del")
_MAX_SPAN = 1000


def read_web_page(text: str, origin: Origin) -> Grid:
    if text.count("<") > (most := 2 * limits.MAX_CELLS):
        raise too_large(origin, f"{most:,} tags in a web page", f"ウェブページのタグ{most:,}個")
    page = _Page(Grid(origin))
    with parsing():
        page.feed(text)
        page.close()
        page.end_cell()
    return page.grid.finished()


class _Page(HTMLParser):
    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.grid = grid
        self._row = 0
        self._next = 1  # the next column
        self._column = 0  # of the open cell; 0 outside any
        self._covered: dict[int, int] = {}  # by column, the last row of a cell that reaches down
        self._runs: list[tuple[str, bool]] = []
        self._striking: set[str] = set()  # open tags
        self._unseen = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        if tag in ("table", "tr", "td", "th"):  # their end tags may be left out
            self.end_cell()
        if tag == "table":
            self._covered.clear()
        elif tag == "tr":
            self._row, self._next = self._row + 1, 1
            self._striking.clear()
        elif tag in ("td", "th"):
            self._row = self._row or 1
            self._start_cell(_span(attributes.get("rowspan", "")), _span(attributes.get("colspan", "")))
        elif tag in _LINES:
            self._runs.append(("\n", False))
        elif tag in _UNSEEN:
            self._unseen = tag
        if tag in _STRIKES or "line-through" in attributes.get("style", ""):
            self._striking.add(tag)

    def handle_endtag(self, tag: str) -> None:
        self._striking.discard(tag)
        if tag in (self._unseen, "ruby"):
            self._unseen = ""
        elif tag in ("table", "tr", "td", "th"):
            self.end_cell()
        elif tag in _LINES:
            self._runs.append(("\n", False))

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._runs.append((re.sub(r"[ \t\r\n\xa0]+", " ", data), bool(self._striking)))

    def _start_cell(self, down: int, across: int) -> None:
        while self._covered.get(self._next, 0) >= self._row:
            self._next += 1
        self._column, self._next = self._next, self._next + across
        if down * across > 1:
            self.grid.merge(self._row, self._column, self._row + down - 1, self._next - 1)
        if down > 1:
            self.grid.count(down * across)
            self._covered.update(dict.fromkeys(range(self._column, self._next), self._row + down - 1))

    def end_cell(self) -> None:
        """Text outside the cells, such as a heading, gets a row of its own."""
        if text := re.sub(r" *\n[ \n]*", "\n", "".join(part for part, _ in self._runs)).strip():
            self._row += not self._column
            self.grid.put(self._row, self._column or 1, Unreadable(text) if text in ERROR_TEXTS else text)
            self.grid.strike(self._row, self._column or 1, self._runs)
        if self._column:
            self._striking &= {"tr"}
        self._runs, self._column = [], 0


def _span(text: str) -> int:
    return min(max(int(text), 1), _MAX_SPAN) if re.fullmatch(r"\s*\d{1,9}\s*", text) else 1
