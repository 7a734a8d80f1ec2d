"""Cut a list's blocks into records."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from ...formats.sheets.grid import Cells
from ...spelling.names import key
from .. import doubts as reasons
from ..doubts import Doubts
from ..layout import Block, TableLayout
from ..layout.areas import LETTERS, column_number
from ..layout.parts import GROUP, HEADING
from ..notation import patterns
from ..pages import At, Page
from ..records import Record, Spot
from .labels import block_labels


def header_at(page: Page, rows: Sequence[int], column: int) -> str:
    """Of several lines of headers, the lowest that says anything."""
    return " ".join(next(filter(None, (page.shown(row, column) for row in reversed(rows))), "").split())


def columns_of(page: Page, block: Block) -> list[int]:
    return sorted({*block.shared, *range(block.range.left, min(block.range.last_column, page.width) + 1)})


def n_rows_of(table: TableLayout) -> int:
    """Of each course in a list."""
    return 1 + max((column.below for column in table.columns.values()), default=0)


def header_rows(table: TableLayout, block: Block, below: int) -> Sequence[int]:
    """Where a course has several rows, each of the lower ones has one line of the headers, counting from the last."""
    n_upper = max(len(block.headers) - n_rows_of(table) + 1, 1)
    return block.headers[n_upper + below - 1 : n_upper + below] if below else block.headers[:n_upper]


def tied_columns(table: TableLayout, page: Page, block: Block) -> dict[str, int]:
    """By name, where a list's columns are in one block: under their headers, and else at their letters."""
    across = block.range.left - table.blocks[0].range.left if table.blocks[0].range.right else 0
    tied: dict[str, int] = {}
    for below in sorted({column.below for column in table.columns.values()}):
        rows = header_rows(table, block, below)
        free = {number: key(header_at(page, rows, number)) for number in columns_of(page, block)}
        wanted = {}
        for name, column in table.columns.items():
            if column.below == below and LETTERS.fullmatch(letter := name.removesuffix(str(below + 1))):
                number = column_number(letter)
                wanted[name] = number if number in block.shared else number + across
        for is_exact, (name, number) in product((True, False), wanted.items()):
            spellings = set(map(key, table.columns[name].header))
            fitting = [at for at, text in free.items() if text in spellings and (at == number if is_exact else text)]
            if is_exact and not spellings and number in free:
                fitting = [number]
            if fitting and name not in tied:
                tied[name] = fitting[0]
                del free[fitting[0]]
    return tied


def list_records(table: TableLayout, page: Page, block: Block, doubts: Doubts) -> Iterator[Record]:
    tied, n_rows = tied_columns(table, page, block), n_rows_of(table)
    upper = {number: name for name, number in tied.items() if not table.columns[name].below}
    lower = {name: (table.columns[name].below, number) for name, number in tied.items() if table.columns[name].below}
    labels, spots = block_labels(table, page, block)
    spots |= {name: (Spot(0, number),) for number, name in upper.items()}
    own = {number for number in upper if number not in block.shared}
    is_one_terms = GROUP in labels and GROUP in table.named("term")
    column = block.range.left if GROUP in block.labels or block.shared or block.range.right else 0
    next_course = 0  # the first row that is not one of the last course's
    for number, heading in _data_rows(table, page, block, doubts):
        row = page.rows[number]
        if number < next_course:
            continue
        next_course = number + n_rows
        if is_one_terms and not upper.keys() >= row.keys() and not any(page.shown(number, c) for c in own):
            continue
        record = Record(page.at(number, column), {upper[c]: text for c, text in row.items() if c in upper}, spots=spots)
        if number in page.covered:
            _add_merged(record, page, upper, block.range.top)
        if lower:
            _add_cells(record, page, {name: (number + below, at) for name, (below, at) in lower.items()})
        if number in page.struck:
            record.struck = {upper[c]: text for c, text in page.struck[number].items() if c in upper}
        if record.cells:
            record.cells |= labels
            if heading:
                record.cells[HEADING] = page.text(heading.row, heading.column).strip(patterns.BULLETS)
                record.spots = {**record.spots, HEADING: (heading,)}
            yield record


def _add_cells(record: Record, page: Page, places: dict[str, At]) -> None:
    """Those that are not in its own row."""
    record.cells |= {name: text for name, at in places.items() if (text := page.text(*at))}
    record.spots = {**record.spots, **{name: (Spot(*at),) for name, at in places.items()}}


def _add_merged(record: Record, page: Page, names: dict[int, str], top: int) -> None:
    number = record.origin.row
    merged = {
        names[c]: at for c, at in page.covered[number].items() if c in names and top <= at[0] < number and at[1] == c
    }
    _add_cells(record, page, merged)
    record.inherited = frozenset(merged)


def _data_rows(table: TableLayout, page: Page, block: Block, doubts: Doubts) -> Iterator[tuple[int, Spot | None]]:
    """Each with the heading that it stands under."""
    heading = None
    meanings = (table.columns[HEADING].values or {}) if HEADING in table.columns else {}
    place = block.labels.get(HEADING)
    headers = [page.rows.get(row) for row in block.headers]
    for number in page.between(block.range.top, block.range.last_row + 1):
        cells = page.rows[number]
        if len(cells) > 1:
            if cells not in headers:
                yield number, heading
            continue
        ((column, text),) = cells.items()
        if is_note(page, number, cells) or text in meanings or (place and place.column == column):
            doubts.leave(page.record(number, cells), reasons.TITLE)
            if meanings.get(text, place and place.column == column and text[0] not in patterns.NOTE_MARKS):
                heading = Spot(number, column)
        else:
            yield number, heading


def is_note(page: Page, number: int, cells: Cells) -> bool:
    """Whether a row's only cell is marked as a note, or merged across the list."""
    ((column, text),) = cells.items()
    return text[0] in patterns.NOTE_MARKS or page.spans.get((number, column), (0, 0))[1] > column + 1
