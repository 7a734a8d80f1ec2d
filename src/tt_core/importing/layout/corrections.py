"""What a person may say of a file. Each function returns a new layout, with what hung on the change undecided again.

A table or a block is named by its index, and a column by its name.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import product
from typing import Any

from ...spelling.names import key
from ..fields import LISTED, NOTES, TIMES
from .areas import LETTERS, Area, Place
from .parts import AXES, CELL, Block, ColumnLayout, Holds, Layout, Meaning, Shape, TableLayout
from .templates import divide, fields_of

# What `--map` calls the pieces of a grid's cell that has not been divided yet.
_PIECES = {
    "cell": "course",
    "cell-names": "teachers",
    "cell-places": "rooms",
    "cell-groups": "classes",
    "cell-codes": "id",
}


def _copy(layout: Layout, table: int) -> tuple[Layout, TableLayout]:
    layout = deepcopy(layout)
    own = layout.tables[table]
    own.holds = None if own.holds == "nothing" else own.holds
    return layout, own


def add_table(layout: Layout, sheet: str, area: Area, shape: Shape, file: str = "") -> Layout:
    """A list's first row is its headers, and a grid's first row and column its axes. It replaces what it covers."""
    layout = deepcopy(layout)
    for table in layout.tables:
        table.blocks = [b for b in table.blocks if (b.sheet, b.file) != (sheet, file) or not b.range.overlaps(area)]
    is_list = shape == "list"
    inside = area._replace(top=area.top + 1, left=area.left if is_list else area.left + 1)
    block = Block(sheet, inside, headers=(area.top,) if is_list else (), file=file)
    tables = [*(table for table in layout.tables if table.blocks), TableLayout(shape, [block])]
    return replace(layout, tables=tables, skipped_sheets=tuple(name for name in layout.skipped_sheets if name != sheet))


def set_dropped_habits(layout: Layout, dropped: Iterable[str]) -> Layout:
    """All the others are kept."""
    return replace(deepcopy(layout), dropped_habits=tuple(dict.fromkeys(dropped)))


def set_holds(layout: Layout, table: int, holds: Holds) -> Layout:
    """With "nothing", a table is not read."""
    layout, own = _copy(layout, table)
    own.holds = holds
    return layout


def set_range(layout: Layout, table: int, area: Area, block: int = 0) -> Layout:
    """The rows of a list, or the lessons of a grid, without their headers and axes."""
    layout, own = _copy(layout, table)
    changed = own.blocks[block]
    changed.range, changed.headers = area, tuple(row for row in changed.headers if row < area.top)
    if own.shape == "list" and not any(other.headers for other in own.blocks):  # its first row was taken for them
        for name in filter(str.isupper, own.columns):
            own.columns[name].header = ()
    return layout


def set_rows(layout: Layout, table: int, n_rows: int) -> Layout:
    """How many rows each course of a list has. The cells of a lower row are columns of their own."""
    layout, own = _copy(layout, table)
    own.columns = {name: column for name, column in own.columns.items() if column.below < n_rows}
    for name, below in product(list(filter(LETTERS.fullmatch, own.columns)), range(1, n_rows)):
        own.columns.setdefault(f"{name}{below + 1}", ColumnLayout(below=below))
    return layout


def set_table_keys(layout: Layout, table: int, keys: Mapping[str, Any]) -> Layout:
    """Plain keys of layout.toml, such as `digits`, on which nothing else hangs."""
    layout = deepcopy(layout)
    layout.tables[table] = replace(layout.tables[table], **keys)
    return layout


def set_column_keys(layout: Layout, table: int, column: str, keys: Mapping[str, Any]) -> Layout:
    """The same for a column, such as `split`. It may be a piece that only its pattern has named so far."""
    layout = deepcopy(layout)
    columns = layout.tables[table].columns
    before = columns.get(column) or ColumnLayout(tuple(fields_of(column.partition("-")[2])))
    columns[column] = replace(before, **keys)
    return layout


def set_axis(layout: Layout, table: int, field: str, place: Place, block: int = 0) -> Layout:
    """Say that a grid's row or column, or any table's title or sheet's name, gives a field. "notes" takes it away."""
    layout, own = _copy(layout, table)
    pointed, name = own.blocks[block].range, AXES.get(field, field)
    for other in own.blocks:
        moved = place.moved(other.range.top - pointed.top, other.range.left - pointed.left)
        both = field in TIMES  # one line may give both the day and the period
        other.labels = {k: at for k, at in other.labels.items() if at != moved or (both and k in AXES.values())}
        other.labels |= {} if field == NOTES else {name: moved}
    return layout if field == NOTES else set_field(layout, table, name, field)


def set_field(layout: Layout, table: int, column: str, field: str, *, alone: bool = True) -> Layout:
    """If `alone`, other columns lose the field, unless it is one that several often share."""
    layout, own = _copy(layout, table)
    before = own.columns.get(column, ColumnLayout())
    for name in own.named(field) if alone and field not in (*LISTED, NOTES) else ():
        own.columns[name].field = tuple(other for other in own.columns[name].field if other != field)
    own.columns[column] = ColumnLayout((field,), before.header, below=before.below, shift=before.shift)
    if field in TIMES or set(before.field) & set(TIMES):
        own.time = None
    return layout


def add_field(layout: Layout, table: int, column: str, field: str) -> Layout:
    """The column keeps the fields that it has, and other columns keep this one."""
    had = [other for other in layout.tables[table].columns[column].field if other not in (NOTES, field)]
    layout = set_field(layout, table, column, field, alone=False)
    return layout if field == NOTES else set_column_keys(layout, table, column, {"field": (*had, field)})


def set_pieces(layout: Layout, table: int, pattern: str, column: str = CELL) -> Layout:
    """Cells that fit the pattern are divided by it, whatever was said of them. See `templates.pattern_for`."""
    layout, own = _copy(layout, table)
    before = own.columns.get(column, ColumnLayout())
    values = {text: meaning for text, meaning in (before.values or {}).items() if divide(text, [pattern]) is None}
    pieces = tuple(dict.fromkeys((pattern, *before.pieces)))
    own.columns[column] = replace(before, field=(), pieces=pieces, values=values)
    own.time = own.time if own.shape == "grid" else None
    return layout


def set_value(layout: Layout, table: int, column: str, text: str, meaning: Meaning) -> Layout:
    """Say what a cell's text, or an item in it, means: "Mon", "10", "" for nothing, or a list of names."""
    layout, own = _copy(layout, table)
    changed = own.columns.setdefault(column, ColumnLayout())
    changed.values = (changed.values or {}) | {text: meaning}
    if set(changed.field) & set(TIMES) and own.time != "clock as periods":
        own.time = None
    return layout


def set_default(layout: Layout, table: int, field: str, value: str) -> Layout:
    """What holds for every row that does not say otherwise, such as the day of a whole sheet."""
    name = next(iter(layout.tables[table].named(field)), AXES.get(field, field))
    layout = deepcopy(layout) if layout.tables[table].named(field) else set_field(layout, table, name, field)
    layout.tables[table].columns[name].default = value
    return layout


def mapped(layout: Layout, mapping: Mapping[str, Sequence[str]]) -> Layout:
    """By field, all its columns, each by its header or its name. Raises KeyError for one that no table has."""
    found = set()
    for field, words in mapping.items():
        for index, table in enumerate(layout.tables):
            chosen = {name: word for name in table.columns for word in words if _answers_to(name, table, word)}
            found |= set(chosen.values())
            for name in table.named(field) if field != NOTES and (chosen or not any(words)) else ():
                layout = set_field(layout, index, name, NOTES)
            for name in chosen:
                layout = set_field(layout, index, name, field, alone=False)
    for word in (word for words in mapping.values() for word in words if word and word not in found):
        raise KeyError(word)
    return layout


def _answers_to(name: str, table: TableLayout, word: str) -> bool:
    word = f"{CELL}-{_PIECES[word]}" if word in _PIECES else word
    return bool(word) and key(word) in map(key, (name, *table.columns[name].header))
