"""What each cell of the files was taken for."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from tt_core.importing.apply.axes import Axes
from tt_core.importing.apply.cutting import blocks_by_table, cut_patches
from tt_core.importing.apply.fitting import placed
from tt_core.importing.apply.grids import Cell, Patch
from tt_core.importing.apply.lists import n_rows_of, tied_columns
from tt_core.importing.doubts import HARMLESS, Doubts, LeftOut
from tt_core.importing.entries import Entry, Facts
from tt_core.importing.fields import NOTES
from tt_core.importing.layout import Block, ColumnLayout, Place, TableLayout
from tt_core.importing.layout.areas import column_number
from tt_core.importing.layout.parts import CELL
from tt_core.importing.layout.templates import Span, fields_of, slots_of
from tt_core.importing.pages import At, Page
from tt_core.importing.records import Record, Table
from tt_core.model import Note, Origin, Text

from .guesses import columns_doubted, is_about
from .intake import Seen

# "column": of a list, or one with a header in a grid. "label": a title that holds for its whole table.
Role = Literal["column", "axis", "label", "lesson", "outside"]


class Subject(NamedTuple):
    """A cell, as the layout sees it. One that is outside has the table that is nearest."""

    role: Role
    table: int
    block: int
    names: tuple[str, ...] = ()  # of its column in the layout. An axis may have two, as for the day and the period
    place: Place = Place()  # of an axis or a label
    text: str = ""  # of a lesson: all the cells of its slot


class Owned(NamedTuple):
    table: int
    number: int  # among the table's blocks
    layout: TableLayout
    block: Block


def fields_in(table: TableLayout, *names: str) -> list[str]:
    """What some columns are read as, whole or in pieces."""
    columns = [table.columns.get(name, ColumnLayout()) for name in names]
    pieces = [
        field
        for column in columns
        for pattern in column.pieces
        for slot in slots_of(pattern)
        for field in fields_of(slot)
    ]
    whole = [field for column in columns for field in column.field]
    return [field for field in dict.fromkeys((*whole, *pieces)) if field != NOTES]


class Cells:
    """Whatever is worked out for a whole file is worked out once, and a list's rows only as they are shown."""

    def __init__(self, seen: Seen) -> None:
        self.seen, self.layout, self.pages = seen, seen.layout, seen.pages
        self._tables = seen.reading.tables if seen.reading else []
        self._numbers = {_sheet_of(page.grid.origin): number for number, page in enumerate(self.pages)}
        self._patches: dict[int, dict[tuple[str, At], tuple[Patch, Cell]]] = {}
        self._blocks: dict[int, list[Owned]] = defaultdict(list)
        for index, table in enumerate(self.layout.tables):
            numbers = {id(block): number for number, block in enumerate(table.blocks)}
            for page, block in placed(table, self.pages):
                self._blocks[id(page)].append(Owned(index, numbers[id(block)], table, block))

    def blocks(self, page: Page) -> list[Owned]:
        """Grids come first, as a cell that both cover is theirs."""
        return sorted(self._blocks[id(page)], key=lambda owned: (owned.layout.shape, owned.block.range))

    def page_number(self, file: str, sheet: str) -> int | None:
        return self._numbers.get((file, sheet))

    @cached_property
    def fields(self) -> list[str]:
        """All that anything was taken for."""
        return list(dict.fromkeys(field for table in self._read_tables() for field in table.keys))

    def _read_tables(self) -> Iterator[Table]:
        return (table for table in self._tables if self.layout.tables[table.index].holds != "nothing")

    @cached_property
    def _list_records(self) -> dict[tuple[str, str, int], list[Record]]:
        found = defaultdict(list)
        for table in (table for table in self._read_tables() if not table.grid):
            for record in table.records:
                found[*_sheet_of(record.origin), record.origin.row].append(record)
        return found

    @cached_property
    def _grid_spans(self) -> dict[tuple[str, str], dict[At, set[Span]]]:
        found: dict[tuple[str, str], dict[At, set[Span]]] = defaultdict(lambda: defaultdict(set))
        for record in (record for table in self._read_tables() if table.grid for record in table.records):
            for spot, field in record.uses():
                found[record.origin.file, spot.sheet][spot.row, spot.column].add(Span(field, spot.start, spot.end or 0))
        return found

    def spans(self, page: Page, rows: range) -> dict[At, set[Span]]:
        """The stretches of some rows' cells that were read. One that ends at 0 is the whole cell."""
        sheet = _sheet_of(page.grid.origin)
        found = defaultdict(set, {at: set(spans) for at, spans in self._grid_spans[sheet].items() if at[0] in rows})
        for row in range(rows.start - 1, rows.stop):  # a course may have two rows
            for record in self._list_records.get((*sheet, row), ()):
                for source, field in record.uses():
                    found[source.row, source.column].add(Span(field, source.start, source.end or 0))
        for at, fields in self._headings(page, rows):
            if page.text(*at) and not found[at]:
                found[at] = {Span(field, 0, 0) for field in fields[:1]}
        return found

    def _headings(self, page: Page, rows: range) -> Iterator[tuple[At, list[str]]]:
        """Headers, titles and the labels of axes, some of which no record points to."""
        for owned in (owned for owned in self.blocks(page) if owned.layout.holds != "nothing"):
            table, area = owned.layout, owned.block.range
            for name, number in tied_columns(table, page, owned.block).items() if table.shape == "list" else ():
                yield from (((row, number), fields_in(table, name)) for row in owned.block.headers)
            for name, place in owned.block.labels.items():
                down = [place.row] if place.row else [row for row in rows if area.top <= row <= area.last_row]
                across = [place.column] if place.column else range(area.left, min(area.last_column, page.width) + 1)
                if any(place) and (table.shape == "grid" or not place.is_line):
                    yield from (((row, column), fields_in(table, name)) for row in down for column in across)

    def column_fields(self, page: Page, rows: range) -> dict[int, list[str]]:
        """By column, what the lists in these rows take it for, or the axis that runs down it."""
        found: dict[int, list[str]] = {}
        for owned in (owned for owned in self.blocks(page) if owned.layout.holds != "nothing"):
            table, block = owned.layout, owned.block
            if block.range.top <= rows.stop and rows.start <= block.range.last_row:
                axes = {name: place.column for name, place in block.labels.items() if not place.row}
                for name, number in (tied_columns(table, page, block) if table.shape == "list" else axes).items():
                    found[number] = found.get(number) or fields_in(table, name)
        return found

    @cached_property
    def left_out(self) -> dict[tuple[str, str, int], list[LeftOut]]:
        """By row, what is not imported and is a loss."""
        found = defaultdict(list)
        for left in self.seen.reading.doubts.left_out if self.seen.reading else ():
            if left.reason not in HARMLESS:
                found[*_sheet_of(left.origin), left.origin.row].append(left)
        return found

    def why_left_out(self, page: Page, row: int, column: int) -> Text | None:
        for left in self.left_out.get((*_sheet_of(page.grid.origin), row), ()):
            if column == column_number(left.origin.column) or (
                not left.origin.column and page.text(row, column) in left.cells
            ):
                return left.reason
        return None

    def subject(self, page: Page, row: int, column: int) -> Subject | None:
        """None if the sheet has no table."""
        blocks = self.blocks(page)
        for owned in blocks:
            find = self._in_grid if owned.layout.shape == "grid" else _in_list
            if found := _as_label(owned, row, column) or find(owned, page, row, column):
                return found
        below = [owned for owned in blocks if owned.block.range.last_row >= row] or blocks[-1:]
        nearest = min(
            below, key=lambda owned: (owned.block.range.top, abs(owned.block.range.left - column)), default=None
        )
        return Subject("outside", nearest.table, nearest.number, place=Place(row, column)) if nearest else None

    def _in_grid(self, owned: Owned, page: Page, row: int, column: int) -> Subject | None:
        area, labels = owned.block.range, owned.block.labels
        for line, is_beside in (
            (Place(row=row), area.holds(area.top, column)),
            (Place(column=column), area.holds(row, area.left)),
        ):
            if is_beside and (names := tuple(name for name, place in labels.items() if place == line)):
                return Subject("axis", owned.table, owned.number, names, line)
        if not area.holds(row, column):
            return None
        patch, cell = self._patches_of(owned.table).get((_name_of(page.grid.origin), (row, column)), (None, None))
        if patch is None or cell is None:
            return Subject("lesson", owned.table, owned.number, (CELL,), text=page.text(row, column))
        for name, own in owned.layout.columns.items() if cell.part else ():
            if name.startswith(CELL) and cell.part in own.header:
                return Subject("column", owned.table, owned.number, (name,))
        return Subject("lesson", owned.table, owned.number, (CELL,), text=patch.text(down=owned.layout.read_down))

    def _patches_of(self, table: int) -> dict[tuple[str, At], tuple[Patch, Cell]]:
        if table not in self._patches:
            blocks = blocks_by_table(self.layout, self.pages)[table]
            patches = cut_patches(self.layout.tables[table], blocks, Facts(), Doubts())
            self._patches[table] = {
                (cell.sheet or _name_of(patch.origin), cell.at): (patch, cell)
                for patch in patches
                for row in patch.rows
                for cell in row
            }
        return self._patches[table]

    def texts(self, table: int, name: str) -> Counter[str]:
        """How often a column has each text, as the file writes it."""
        layout, found = self.layout.tables[table], Counter[str]()
        if name == CELL:
            patches = {id(patch): patch for patch, _ in self._patches_of(table).values()}
            found.update(patch.text(down=layout.read_down) for patch in patches.values())
        for page, block in placed(layout, self.pages):
            place = block.labels.get(name)
            if place is not None and place.is_line and layout.shape == "grid":
                found.update(Axes(page, block, layout, across=bool(place.row)).labels(name))
            elif place is not None and not place.is_line:
                found[page.shown(*place) if place.row else page.name] += 1
            elif layout.shape == "list" and (number := tied_columns(layout, page, block).get(name)):
                found.update(page.text(row, number) for row in page.between(block.range.top, block.range.last_row + 1))
        del found[""]
        return found

    @cached_property
    def _entries(self) -> dict[tuple[str, str, int], list[tuple[Record, Entry]]]:
        """By the row that names the course."""
        found = defaultdict(list)
        for entry in self.seen.reading.entries if self.seen.reading else ():
            for record in entry.records:
                named = [at.row for field in ("course", "id") for at in record.sources(field)] if entry.in_grid else []
                for row in {record.origin.row, *named}:
                    found[*_sheet_of(record.origin), row].append((record, entry))
        return found

    def entries(self, page: Page, row: int, column: int) -> list[Entry]:
        """Those that a list's row, or a grid's cell, has become. Lists may stand side by side."""
        own = self._entries.get((*_sheet_of(page.grid.origin), row), ())
        return [
            entry
            for record, entry in own
            if any(spot.column == column for spots in record.spots.values() for spot in spots)
        ]

    def _cell_with(self, quoted: str) -> tuple[int, At] | None:
        """For a doubt about the workbook, which has none of the file's cells."""
        for number, page in enumerate(self.pages):
            for row, cells in page.rows.items():
                for column in (column for column, text in cells.items() if quoted in text):
                    return number, (row, column)
        return None

    def cell_of(self, note: Note) -> tuple[int, At] | None:
        """The number of the page that a doubt is about, and the cell."""
        at = note.origin
        number = self.page_number(at.file, at.sheet) if at else None
        for index in range(len(self.pages)) if at is None else [] if number is None else [number]:
            for owned in self.blocks(self.pages[index]):
                for name in columns_doubted(note, owned.layout) if is_about(note, owned.layout) else ():
                    if cell := _cell_in(owned, self.pages[index], name, at.row if at else 0):
                        return index, cell
        if at is None or number is None:
            return self._cell_with(note.about) if at and note.about and note.kind != "import-hidden" else None
        page = self.pages[number]
        row = at.row or next(iter(page.numbers), 1)
        cells = page.rows.get(row, {})
        return number, (row, column_number(at.column) or _column_quoted(cells, note.about))


def _column_quoted(cells: Mapping[int, str], quoted: str) -> int:
    """The cell that has what a doubt quotes, or the longest of several that it quotes, or else the first."""
    whole = [column for column, text in cells.items() if quoted and quoted in text]
    parts = sorted((column for column, text in cells.items() if text in quoted), key=lambda column: -len(cells[column]))
    return (*whole, *parts, *cells, 1)[0]


def _sheet_of(origin: Origin) -> tuple[str, str]:
    return origin.file, origin.sheet


def _name_of(origin: Origin) -> str:
    return origin.sheet or origin.file


def _as_label(owned: Owned, row: int, column: int) -> Subject | None:
    names = tuple(name for name, place in owned.block.labels.items() if place == (row, column))
    return Subject("label", owned.table, owned.number, names, Place(row, column)) if names else None


def _in_list(owned: Owned, page: Page, row: int, column: int) -> Subject | None:
    block, columns = owned.block, owned.layout.columns
    if row not in block.headers and not block.range.top <= row <= block.range.last_row:
        return None
    below = (row - block.range.top) % n_rows_of(owned.layout)  # the lines of headers count up from the first row
    names: Sequence[str] = [
        name for name, number in tied_columns(owned.layout, page, block).items() if number == column
    ]
    names = [name for name in names if columns[name].below == below] or names
    text = "" if row in block.headers else page.text(row, column)
    return Subject("column", owned.table, owned.number, (names[0],), text=text) if names else None


def _cell_in(owned: Owned, page: Page, name: str, row: int) -> At | None:
    """One cell of a column: in that row, or else its header."""
    area = owned.block.range
    if (place := owned.block.labels.get(name)) is not None:
        return (place.row or area.top, place.column or area.left) if any(place) else None
    number = tied_columns(owned.layout, page, owned.block).get(name) if owned.layout.shape == "list" else None
    return (row or max(owned.block.headers, default=area.top), number) if number else None
