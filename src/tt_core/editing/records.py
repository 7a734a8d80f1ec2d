"""One sheet as rows of named cells, mistakes and all."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ..formats.log import Log
from ..formats.sheets.grid import Grid, letters
from ..formats.workbook.read.resources.availability import column_of_names, slot_labels
from ..formats.workbook.schema.sheets import Sheet
from ..formats.workbook.tables.merges import spread_merged
from ..formats.workbook.tables.row import Row
from ..formats.workbook.tables.table import Table
from ..model import InputError
from ..spelling.names import one_line
from ..spelling.times import Times

OWN, SLOT = "#", "@"  # before the header of a column that is not read, and of one that stands for a slot


class Record(NamedTuple):
    """A row as somebody saw it. With `row` 0, it is not on its sheet yet."""

    sheet: str  # in English
    row: int
    cells: Mapping[str, str]  # the filled ones, by English header


class Edit(NamedTuple):
    record: Record
    values: Mapping[str, str] | None  # for the cells that change; None deletes the row
    carries: bool = False  # the rows that use it follow its new name, or do without it. At most one of a save
    among: Mapping[int, Record] | None = None  # its sheet as it was seen, to know the row by once it has changed
    is_implied: bool = False  # by the edit that carries, which sees to its row if that has changed meanwhile


@dataclass
class Listed:
    """What a sheet holds. One that the workbook lacks has no `title`."""

    title: str = ""
    header: int = 0
    columns: dict[str, list[int]] = field(default_factory=dict)  # a list of names may be spread over several
    records: dict[int, Record] = field(default_factory=dict)
    read: list[Row] = field(default_factory=list)

    def name_of(self, letter: str) -> str:
        return next((name for name, places in self.columns.items() if letter in map(letters, places)), "")

    @cached_property
    def as_read(self) -> dict[int, Record]:
        """The records as the reader sees them: dittos filled in, struck text and skipped rows left out."""
        found = {} if self.read else dict(self.records)
        for row in self.read:
            if record := self.records.get(row.origin.row):
                own = {column: text for column, text in record.cells.items() if column.startswith(OWN)}
                found[record.row] = record._replace(cells=own | row.cells)
        return found


def copied(grid: Grid) -> Grid:
    """The reader changes the grid that it is given."""
    rows = {number: dict(cells) for number, cells in grid.rows.items()}
    return replace(grid, rows=rows, merged=list(grid.merged), struck=dict(grid.struck))


def list_table(grid: Grid, title: str, sheet: Sheet) -> Listed:
    table = Table(copied(grid), sheet, Log())
    listed = Listed(title)
    with suppress(InputError):  # too many mistakes; the reader reports them
        listed.read = table.rows()
    listed.header = table.header
    for column, word in sorted(table.columns.items()):
        listed.columns.setdefault(word.en, []).append(column)
    for column, text in table.grid.rows.get(table.header, {}).items():
        if column not in table.columns:
            listed.columns.setdefault(OWN + one_line(text), [column])
    return _with_records(listed, table.grid, sheet)


def list_slots(grid: Grid, title: str, sheet: Sheet, times: Times) -> Listed:
    """Availability, whose header may take two rows."""
    spread_merged(spread := copied(grid))
    header, labels = slot_labels(spread, times)
    if not labels:
        return list_table(grid, title, sheet)
    filled = {column for number, cells in spread.rows.items() if number > header for column in cells}
    columns = {"teacher": [column_of_names(spread, header, labels, filled)]}
    for column, text in sorted({**spread.rows[header], **labels}.items()):
        if column != columns["teacher"][0]:
            name = SLOT + one_line(text) if column in labels else sheet.columns.get(text) or OWN + one_line(text)
            columns.setdefault(name, [column])
    return _with_records(Listed(title, header, columns), spread, sheet)


def _with_records(listed: Listed, grid: Grid, sheet: Sheet) -> Listed:
    names = {column: name for name, places in listed.columns.items() for column in places}
    for number, typed in grid.rows.items():
        cells: dict[str, str] = {}
        for column, text in typed.items() if number > listed.header else ():
            if (name := names.get(column)) and cells.setdefault(name, str(text)) != text:
                cells[name] += f", {text}"
        if cells:
            listed.records[number] = Record(sheet.name.en, number, cells)
    return listed
