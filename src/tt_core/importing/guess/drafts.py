"""A table while its columns are being guessed: its layout so far, and what that cuts from the pages."""

from __future__ import annotations

from collections.abc import Mapping

from ...model import Origin
from ..apply.cutting import cut_table
from ..apply.fitting import Placed
from ..apply.values import replace_texts
from ..doubts import Doubts
from ..entries import Facts
from ..fields import TIMES
from ..layout import ColumnLayout, TableLayout
from ..layout.parts import CELL, Lesson
from ..records import Column, Table
from .columns.claims import Naming

FIRST_PIECE = "first"  # of a lesson, before it is known what that is


class Draft:
    def __init__(self, layout: TableLayout, blocks: Placed, *, beside_grid: bool) -> None:
        self.layout, self.blocks, self.beside_grid = layout, blocks, beside_grid
        self.stated = {name: column.field for name, column in layout.columns.items() if column.field}
        self.hints: dict[str, Column] = {}  # where a column is to be named by more than its own header
        self.lessons: dict[str, list[Lesson]] | None = None  # of a grid, by text, with pieces named by their looks
        self.table = Table([], [])
        self.naming = Naming()

    def cut(self) -> None:
        self.table = table = cut_table(self.layout, self.blocks, Facts(), Doubts())
        first = f"{CELL}-{FIRST_PIECE}"
        for cells in (record.cells for record in table.records if first in record.cells):
            cells[CELL] = cells.pop(first)
        keys = (CELL if column.key == first else column.key for column in table.columns)
        table.columns = [self.hints.get(key, old) for key, old in zip(keys, table.columns, strict=True)]

    def column(self, name: str) -> ColumnLayout:
        return self.layout.columns.setdefault(name, ColumnLayout())

    def hint(self, column: Column) -> None:
        self.hints[column.key] = column
        self.table.columns = [column if old.key == column.key else old for old in self.table.columns]

    def mean(self, name: str, meanings: Mapping[str, str]) -> None:
        """Say what some whole cells of a column mean."""
        if meanings:
            self.column(name).values = (self.column(name).values or {}) | dict(sorted(meanings.items()))
            replace_texts(self.table.records, name, meanings)

    @property
    def timed(self) -> bool:
        return any(name in self.naming.keys for name in (*TIMES, "slot"))

    @property
    def headers(self) -> dict[str, str]:
        return {column.key: " ".join(column.header.split()) for column in self.table.columns}

    @property
    def origin(self) -> Origin:
        return self.blocks[0][0].grid.origin
