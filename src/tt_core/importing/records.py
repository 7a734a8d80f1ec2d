"""A table as cut from its sheets: a record for each row of a list or lesson of a grid, and where each text was."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..model import Origin

_SAMPLE = 600  # rows of a table that its columns are judged by


class Spot(NamedTuple):
    """Where a value is written: `page.text(row, column)[start:end]`."""

    row: int  # 0 for the record's own
    column: int  # 0 for the sheet's name
    start: int = 0
    end: int | None = None
    sheet: str = ""  # if it is another


@dataclass(slots=True, eq=False)
class Record:
    origin: Origin
    cells: dict[str, str]  # by the column's name, as the layout's tables of values have made them
    inherited: frozenset[str] = frozenset()  # names whose value is merged or filled down from a row above
    struck: dict[str, str] = field(default_factory=dict)  # cells that are not in `cells`, being struck through
    spots: Mapping[str, tuple[Spot, ...]] = field(default_factory=dict)  # a block's rows share one: never change it
    keys: Mapping[str, list[str]] = field(default_factory=dict)  # its table's

    def placed(self, name: str) -> list[Spot]:
        """With their rows and sheets: where a column's text is or, for a list's blank cell, would be."""
        row, sheet = self.origin.row, self.origin.sheet
        spots = self.spots.get(name, ())
        return [spot._replace(row=spot.row or (spot.column and row), sheet=spot.sheet or sheet) for spot in spots]

    def sources(self, field: str) -> list[Spot]:
        return [spot for name in self.keys.get(field, ()) for spot in self.placed(name)]

    def uses(self) -> Iterator[tuple[Spot, str]]:
        """The field that each stretch of its text was taken for."""
        for meant, names in self.keys.items():
            yield from ((spot, meant) for name in names if name in self.cells for spot in self.placed(name))


class Column(NamedTuple):
    key: str  # its name in the layout; a piece of a cell has that of its column, a hyphen and its field
    header: str = ""
    likely: str = ""  # while guessing, the field that its place suggests


@dataclass
class Table:
    columns: list[Column]
    records: list[Record]
    grid: bool = False
    keys: dict[str, list[str]] = field(default_factory=dict)  # by field, the names of its columns
    index: int = 0  # among the layout's tables

    def sample(self, key: str) -> list[str]:
        """A column's values, with blanks, from rows spread evenly over the table."""
        return [record.cells.get(key, "") for record in self.records[:: 1 + len(self.records) // _SAMPLE]]

    def texts(self, *keys: str) -> set[str]:
        """Every different value of some columns."""
        return {text for key in keys for record in self.records if (text := record.cells.get(key)) is not None}

    def cell(self, record: Record, field: str) -> str:
        """A field's text, with a line for each of its columns."""
        if not (keys := self.keys.get(field)):
            return ""
        return record.cells.get(keys[0], "") if len(keys) == 1 else "\n".join(filter(None, map(record.cells.get, keys)))

    @property
    def sheets(self) -> list[str]:
        return list(dict.fromkeys(record.origin.sheet or record.origin.file for record in self.records))
