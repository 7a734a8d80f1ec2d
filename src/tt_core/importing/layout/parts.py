"""The classes of a layout. Their fields are the keys of layout.toml, which is read and checked by their types.

A field that is None is not decided yet. `guess.complete` decides those, and `apply` takes only a complete layout.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from .areas import Area, Place

Shape = Literal["list", "grid"]
Holds = Literal["courses", "enrolments", "courses and enrolments", "rooms", "legend", "names", "slots", "nothing"]
TimeKind = Literal["periods", "clock", "clock as periods"]
Digits = Literal["number", "periods", "paired"]  # 12 is period 12; periods 1 and 2; or a period for each day's letter
Blank = Literal["nothing", "as above", "skip row"]

Lesson = dict[str, str]  # the pieces of one lesson in a cell, by field
Meaning = str | list[str] | list[Lesson]  # other text, the items of a list, or a cell's lessons

# The names of columns that the file does not have as such. `--map` knows them too.
SHEET, TITLE, HEADING, GROUP, TERM = "sheet", "title", "heading", "group", "terms"
DAY, PERIOD, CLOCK, END, DATE, PART = "days", "periods", "times", "ends", "dates", "parts"  # the axes of a grid
CAPTIONS = (TITLE, SHEET, HEADING, GROUP)  # what is written over a table or a part of it
CELL = "cell"  # a grid's own cells
AXES = {"day": DAY, "period": PERIOD, "time": PERIOD, "date": DATE}  # by field


@dataclass
class Block:
    """One range of a table. A table has several where its sheets, or the grids on a sheet, are alike."""

    sheet: str  # for a CSV file, its name without the ending
    range: Area  # of a list's rows or a grid's lessons, without headers or axes
    headers: tuple[int, ...] = ()  # the rows of a list's headers
    labels: dict[str, Place] = field(default_factory=dict)  # by column's name: axes, titles, the sheet's name
    shared: tuple[int, ...] = ()  # columns outside the range, which lists side by side have in common
    file: str = ""  # only where two files have sheets of one name


@dataclass
class ColumnLayout:
    """A column of a list, a label of a block, or the cells of a grid."""

    field: tuple[str, ...] = ()  # none if it is not read; "notes" if somebody has said so
    header: tuple[str, ...] = ()  # by which it is found if it moves, in each spelling that the blocks have
    pieces: tuple[str, ...] = ()  # patterns such as "{course} ({teachers})", in place of a field
    split: tuple[str, ...] = ()  # what parts the items of a list, in place of the field's usual separators
    blank: Blank = "nothing"
    default: str = ""  # for a blank cell, or for a column that is nowhere in the file
    implies: str = ""  # what its header says of each cell: the day or course of a tick, or the day or term of a time
    continues: bool = False  # it is the second half of the column before it that has its field
    below: int = 0  # where each course has several rows, how far under the first it is
    shift: int = 0  # of an axis: how many rows down its band a label stands
    surname_first: bool = False  # a comma follows a surname
    two_scripts: bool = False  # each name is written again in Latin letters
    look_up: str = ""  # its values are codes, for which another table with an id gives this field
    in_name: bool = False  # of buildings: they go before their rooms' names
    values: dict[str, Meaning] | None = None  # what some of its cells, or of their items, mean


@dataclass
class TableLayout:
    shape: Shape
    blocks: list[Block]
    columns: dict[str, ColumnLayout] = field(default_factory=dict)  # by name: a letter of the first block, or a label
    holds: Holds | None = None  # until it is decided, columns with no field may still be given one
    time: TimeKind | None = None
    digits: Digits = "number"
    zero_is_morning: bool = True  # 06:30 is not 18:30
    minutes: int = 0  # of a meeting that has a start and no end
    read_down: bool = False  # of a grid: the cells of one slot are read column by column

    def named(self, *fields: str) -> list[str]:
        """The names of the columns that have one of these fields."""
        return [name for name, column in self.columns.items() if set(column.field) & set(fields)]


@dataclass
class Layout:
    tables: list[TableLayout] = field(default_factory=list)
    skipped_sheets: tuple[str, ...] = ()  # any other sheet that no table names is new, and is tried against them
    dropped_habits: tuple[str, ...] = ()  # ids or kinds of habits that are not to be kept, or "all"
