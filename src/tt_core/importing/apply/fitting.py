"""Find a layout's blocks in files that it was not made from: by their headers and axes, on whatever sheet and row."""

from __future__ import annotations

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple

from ...formats.sheets.grid import letters
from ...spelling.names import key
from ..doubts import Doubts
from ..layout import Block, ColumnLayout, Layout, TableLayout
from ..layout.areas import LETTERS
from ..layout.parts import DAY, PERIOD
from ..pages import Page
from .axes import Axes
from .lists import columns_of, header_at, header_rows, tied_columns

_LEAST_FIT = 0.5

Placed = list[tuple[Page, Block]]


class _Owned(NamedTuple):
    table: TableLayout
    block: Block


def _is_on(block: Block, page: Page) -> bool:
    return key(block.sheet) == key(page.name) and block.file in ("", page.grid.origin.file)


def placed(table: TableLayout, pages: Sequence[Page]) -> Placed:
    by_name: dict[str, list[Page]] = {}
    for page in pages:
        by_name.setdefault(key(page.name), []).append(page)
    return [(p, block) for block in table.blocks for p in by_name.get(key(block.sheet), ()) if _is_on(block, p)]


def file_of(page: Page, pages: Sequence[Page]) -> str:
    """What a block must say of its file."""
    return page.grid.origin.file if sum(key(other.name) == key(page.name) for other in pages) > 1 else ""


def fitted(layout: Layout, pages: Sequence[Page], doubts: Doubts) -> Layout:
    """The layout as it is in these pages. What is gone, new or different is doubted."""
    layout = deepcopy(layout)
    sheets: dict[tuple[str, str], list[_Owned]] = {}
    for table in layout.tables:
        for block in table.blocks:
            sheets.setdefault((block.file, block.sheet), []).append(_Owned(table, block))
    gone = [own for own in sheets.values() if not any(_is_on(own[0].block, page) for page in pages)]
    repeated = [own for own in sheets.values() if len({block.sheet for block in own[0].table.blocks}) > 1]
    skipped, found = set(map(key, layout.skipped_sheets)), list[_Owned]()
    for page in pages:
        own = [owned for listed in sheets.values() if _is_on(listed[0].block, page) for owned in listed]
        if own:
            here = _on_page(own, page)
            if len(here) < len(own):
                doubts.add("misfit-sheet", page.grid.origin, page.name)
        elif page.rows and key(page.name) not in skipped:
            here = _on_new_page(page, gone, repeated, doubts)
        else:
            continue
        found += [_Owned(table, replace(block, sheet=page.name, file=file_of(page, pages))) for table, block in here]
    for own in gone:
        doubts.add("misfit-gone", None, own[0].block.sheet)
    for table in layout.tables:
        table.blocks = [block for owner, block in found if owner is table]
        if table.shape == "list" and table.blocks and table.holds:
            _follow_columns(table, placed(table, pages), doubts)
    return replace(layout, tables=[table for table in layout.tables if table.blocks])


def _on_new_page(page: Page, gone: list[list[_Owned]], repeated: list[list[_Owned]], doubts: Doubts) -> list[_Owned]:
    """It may be a sheet under a new name, or one more of several that are alike."""
    for own in (*gone, *repeated):
        was_renamed = any(own is other for other in gone)
        if (was_renamed or _anchor(*own[0])) and (here := _on_page(own, page)):
            gone[:] = [other for other in gone if other is not own]
            if not was_renamed:
                doubts.add("new-sheet", page.grid.origin, own[0].block.sheet)
            elif len(here) < len(own):
                doubts.add("misfit-sheet", page.grid.origin, page.name)
            return here
    doubts.add("misfit-sheet", page.grid.origin, page.name)
    return []


def _anchor(table: TableLayout, block: Block) -> int:
    """The row that a block is known by, or 0."""
    rows = (place.row for name in (DAY, PERIOD) if (place := block.labels.get(name)) and place.is_line)
    return max(block.headers, default=0) if table.shape == "list" else next(filter(None, rows), 0)


def _fit(table: TableLayout, block: Block, page: Page) -> float:
    """The share of its headers or axes that are where it has them."""
    if not table.holds:  # somebody has just pointed at it
        return 1
    if table.shape == "grid":
        sides = [Axes(page, block, table, across=across) for across in (True, False)]
        return all(side.is_understood() for side in sides)
    wanted = [column for column in table.columns.values() if any(column.header)] if block.headers else []
    wanted = [column for column in wanted if column.field] or wanted
    lines = [header_rows(table, block, below) for below in {column.below for column in wanted}]
    headers = {key(header_at(page, rows, number)) for rows in lines for number in columns_of(page, block)} - {""}
    return sum(not headers.isdisjoint(map(key, column.header)) for column in wanted) / len(wanted) if wanted else 1


def _moved(block: Block, down: int) -> Block:
    labels = {name: place.moved(down) for name, place in block.labels.items()}
    headers = tuple(row + down for row in block.headers)
    return replace(block, range=block.range.moved(down), headers=headers, labels=labels)


def _on_page(own: list[_Owned], page: Page) -> list[_Owned]:
    """A sheet's blocks, from the top down. Each ends as far above the next as it did."""
    storeys: dict[int, list[_Owned]] = {}
    for owned in sorted(own, key=lambda owned: _anchor(*owned) or owned.block.range.top):
        storeys.setdefault(_anchor(*owned) or owned.block.range.top, []).append(owned)
    rows, found = list(storeys), list[tuple[int, int]]()  # a storey's old row, and how far down it has moved
    for row in rows:
        if (down := _shift(storeys[row][0], row, page, found)) is not None:
            found.append((row, down))
    last = storeys[rows[-1]][0]
    if len(rows) > 1 and last.table is storeys[rows[-2]][0].table and _anchor(*last) and not last.block.range.bottom:
        while found and (down := _shift(last, rows[-1], page, found)) is not None:  # the stack has grown
            found.append((rows[-1], down))
    result = []
    for index, (row, down) in enumerate(found):
        next_row = sum(found[index + 1]) if index + 1 < len(found) else 0
        for table, block in storeys[row]:
            moved = _moved(block, down)
            if (gap := _gap_below(block, row, storeys)) and (next_row or row != rows[-1]):
                moved.range = moved.range._replace(bottom=next_row and max(moved.range.top, next_row - gap))
            result.append(_Owned(table, moved))
    return result


def _gap_below(block: Block, row: int, storeys: dict[int, list[_Owned]]) -> int:
    """From its last row to the next storey, or as in the storey above if it is the last. 0 if that is beside it."""
    rows = list(storeys)
    if row == rows[-1] and len(rows) > 1:
        return _gap_below(storeys[rows[-2]][0].block, rows[-2], storeys)
    return max(0, rows[rows.index(row) + 1] - block.range.last_row) if len(rows) > 1 else 0


def _shift(owned: _Owned, row: int, page: Page, above: list[tuple[int, int]]) -> int | None:
    """How far down a block now is, below those already found."""
    floor, usual = (sum(above[-1]), above[-1][1]) if above else (0, 0)
    first = floor + max(1, len(owned.block.headers))
    lower = page.between(first, page.numbers[-1] + 1) if _anchor(*owned) and page.numbers else []
    # The first of a stack is the first that fits, and so is each after it.
    is_stacked = sum(block.sheet == owned.block.sheet for block in owned.table.blocks) > 1
    tried = lower if is_stacked and lower else [row + usual, *lower] if row + usual > floor else lower

    def fit(down: int) -> float:
        return _fit(owned.table, _moved(owned.block, down), page)

    down = next((at - row for at in tried if fit(at - row) >= _LEAST_FIT), None)
    return None if down is None else max((down, down + 1), key=fit)  # one of two lines of headers may fit alone


def _follow_columns(table: TableLayout, blocks: Placed, doubts: Doubts) -> None:
    """Give the columns the letters that they now have, and doubt those that are new or gone."""
    ties = [tied_columns(table, page, block) for page, block in blocks]
    page, first = blocks[0]
    renamed = {name: LETTERS.sub(letters(number), name) for name, number in ties[0].items()}  # B2 keeps its 2
    has_moved = any(old != new for old, new in renamed.items())
    for name, column in table.columns.items():
        is_lost = name.isupper() and not any(name in tie for tie in ties)
        is_loose = has_moved and name in renamed and not any(column.header)
        if (is_lost or is_loose) and (column.pieces or set(column.field) - {"notes"}):
            doubts.add("misfit-column", page.grid.origin, next(filter(None, column.header), name))
    new: dict[str, ColumnLayout] = {}
    for (page, block), tie in zip(blocks, ties, strict=True):
        for number in page.rows.get(max(block.headers, default=0), {}):
            if block.range.left <= number <= block.range.last_column and number not in tie.values():
                header = header_at(page, block.headers, number)
                doubts.add("new-column", page.at(max(block.headers), number), header)
                new |= {letters(number): ColumnLayout(header=(header,), values={})} if block is first else {}
    if has_moved or new:
        kept = {}
        for name, column in table.columns.items():
            head, hyphen, piece = name.partition("-")
            if head in renamed or head not in {*renamed.values(), *new}:
                kept[renamed.get(head, head) + hyphen + piece] = column
        table.columns = kept | new
