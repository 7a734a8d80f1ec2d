"""The sheets of the files, as pages of cells."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Container, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from ..formats.log import Log, brief, refusal
from ..formats.sheets.files import open_sources, origin_of
from ..formats.sheets.grid import Cells, Grid, Unreadable, letters
from ..model import Language, Origin, Remedy, Text
from ..spelling.names import key
from . import doubts as reasons
from .doubts import Doubts
from .notation.headers import is_header
from .records import Record

At = tuple[int, int]  # row, column
_TALL_MERGE = 50  # rows; a taller merged range is only formatting
_JAPANESE_SHARE = 0.2


class Page:
    """A sheet's cells. Turned, its rows are the sheet's columns, so that one finder serves both ways round."""

    def __init__(self, name: str, grid: Grid, *, turned: bool = False) -> None:
        self.name = name
        self.grid = grid
        self.turned = turned
        self.rows: dict[int, Cells] = grid.rows
        self.spans: dict[At, At] = {(top, left): (bottom, right) for top, left, bottom, right in grid.merged}
        self.struck: dict[int, Cells] = {}  # what `rows` lacks, being struck through
        self.errors: dict[At, str] = {}  # what it lacks, being an error such as #REF!
        if turned:
            self.rows = {}
            for row, cells in grid.rows.items():
                for column, text in cells.items():
                    self.rows.setdefault(column, {})[row] = text
            self.rows = dict(sorted(self.rows.items()))
            self.spans = {first[::-1]: last[::-1] for first, last in self.spans.items()}
        self.numbers = list(self.rows)

    def with_rows(self, rows: dict[int, Cells]) -> Page:
        page = Page(self.name, replace(self.grid, rows=rows))
        page.struck, page.errors = self.struck, self.errors
        return page

    def without(self, used: Container[At]) -> Page:
        rows = {n: {c: text for c, text in cells.items() if (n, c) not in used} for n, cells in self.rows.items()}
        return self.with_rows({number: cells for number, cells in rows.items() if cells})

    @cached_property
    def width(self) -> int:
        return max(map(max, self.rows.values()), default=0)

    @cached_property
    def covered(self) -> dict[int, dict[int, At]]:
        """By row and column, the filled cell that is merged over that place."""
        found: dict[int, dict[int, At]] = {}
        for (top, left), (bottom, right) in self.spans.items():
            if self.text(top, left):
                columns = range(left, min(right, self.width + 8) + 1)
                for row in range(top, bottom + 1) if bottom - top < _TALL_MERGE else self.between(top, bottom + 1):
                    self.grid.count(len(columns))
                    found.setdefault(row, {}).update(dict.fromkeys(columns, (top, left)))
        return found

    def text(self, row: int, column: int) -> str:
        return self.rows.get(row, {}).get(column, "")

    def source(self, row: int, column: int) -> At:
        """Where the value that shows at a place is stored."""
        return self.covered.get(row, {}).get(column, (row, column))

    def shown(self, row: int, column: int) -> str:
        return self.text(*self.source(row, column))

    def between(self, first: int, end: int) -> list[int]:
        """The filled rows from `first` up to, but not including, `end`."""
        return self.numbers[bisect_left(self.numbers, first) : bisect_right(self.numbers, end - 1)]

    def at(self, row: int, column: int = 0) -> Origin:
        return Origin(file=self.grid.origin.file, sheet=self.grid.origin.sheet, row=row, column=letters(column))

    def record(self, row: int, cells: Cells) -> Record:
        """Some cells of a row that is in no table."""
        return Record(self.at(row), {letters(column): text for column, text in cells.items()})


def open_pages(
    paths: Sequence[Path],
    doubts: Doubts,
    only: Sequence[str] = (),
    also: Collection[str] = (),
    encoding: str | None = None,
) -> tuple[list[Page], list[str]]:
    """`only` some sheets, or else the visible ones and `also` some others. With the names of those left closed."""
    pages, log = [], Log()
    wanted, unhidden, names = {key(name): name for name in only}, set(map(key, also)), []
    for path in paths:
        with open_sources(path, log, is_header, encoding) as sources:
            for source in sources:
                names.append(source.name)
                if key(source.name) in wanted if wanted else not source.hidden or key(source.name) in unhidden:
                    pages.append(_page(source.name, source.load().composed(), doubts))
                elif not wanted:
                    doubts.add("hidden", source.origin, remedy=Remedy("sheet", source.name))
    log.check()
    doubts.notes += log.warnings
    for name in wanted.keys() - set(map(key, names)):
        found = brief(", ".join(names))
        raise refusal(
            origin_of(paths[0]),
            Text('There is no sheet "{wanted}". The sheets are: {found}', wanted=wanted[name], found=found),
        )
    return pages, [name for name in names if all(name != page.name for page in pages)]


def _page(name: str, grid: Grid, doubts: Doubts) -> Page:
    struck: dict[int, Cells] = {}
    for (row, column), left in grid.struck.items():
        doubts.add("struck", grid.at(row, column), grid.rows[row][column])
        if left:
            grid.rows[row][column] = left
        else:
            struck.setdefault(row, {})[column] = grid.rows[row].pop(column)
    broken = [(n, c) for n, cells in grid.rows.items() for c, text in cells.items() if isinstance(text, Unreadable)]
    errors = {(row, column): grid.rows[row].pop(column) for row, column in broken}
    emptied = [row for row, cells in grid.rows.items() if not cells]
    for row in emptied:
        del grid.rows[row]
    page = Page(name, grid)
    page.struck, page.errors = struck, errors
    for row in (row for row in emptied if row in struck):
        doubts.leave(page.record(row, struck[row]), reasons.STRUCK)
    return page


def language_of(pages: Sequence[Page]) -> Language:
    texts = [text for page in pages[:20] for number in page.numbers[:60] for text in page.rows[number].values()]
    words = [text for text in texts if re.search(r"[^\W\d_]", text)]
    n_japanese = sum(bool(re.search("[\u3040-\u30ff\u4e00-\u9fff]", text)) for text in words)
    is_chinese = any(re.search("星期|[课节师级]|周[一二三]", text) for text in words)
    return "ja" if n_japanese > _JAPANESE_SHARE * len(words) and not is_chinese else "en"
