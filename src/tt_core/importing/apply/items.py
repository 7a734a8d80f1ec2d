"""The items of a cell that lists teachers, rooms or classes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cache, partial

from ...spelling.names import key, one_line
from ..entries import Facts
from ..layout import ColumnLayout, TableLayout
from ..notation import names
from ..records import Record, Table
from .values import as_text

Items = tuple[str, ...]


def usual_items(field: str, column: ColumnLayout) -> Callable[[str], Items]:
    """How a cell divides, before its column's values have had their say."""
    if field == "teachers":
        return partial(names.teachers, surname_first=column.surname_first, two_scripts=column.two_scripts)
    return names.rooms if field == "rooms" else names.classes


def split_at(text: str, separators: Iterable[str]) -> list[str]:
    found = re.split("|".join(map(re.escape, ("\n", *filter(None, separators)))), text)
    return [item for item in map(str.strip, found) if item]


def item_reader(field: str, column: ColumnLayout) -> Callable[[str], Items]:
    values, usual = column.values or {}, usual_items(field, column)

    def without_marks(item: str) -> Items:
        """It stays one, however the usual reading would divide it."""
        return usual(item) if len(usual(item)) < 2 else (" ".join(item.split()),)

    @cache
    def read(text: str) -> Items:
        if text in values or not text:
            written: Iterable[str] = [text]
        elif column.split:
            written = (name for item in split_at(text, column.split) for name in without_marks(item))
        else:
            written = usual(text)
        return tuple(dict.fromkeys(name for item in written for name in as_text(values.get(item, item)).splitlines()))

    return read


class Listed:
    """One field of a table, from all its columns."""

    def __init__(self, table: Table, layout: TableLayout, field: str) -> None:
        columns = {name: layout.columns.get(name, ColumnLayout()) for name in table.keys.get(field, ())}
        self._readers = {name: item_reader(field, column) for name, column in columns.items()}
        self.in_text = next(iter(self._readers.values()), None) or item_reader(field, ColumnLayout())

    def of(self, record: Record) -> Items:
        found = [read(record.cells[name]) for name, read in self._readers.items() if name in record.cells]
        return found[0] if len(found) == 1 else tuple(dict.fromkeys(item for items in found for item in items))


class Rooms:
    """Those of a table's rows. Their buildings, seats and types go to the facts."""

    def __init__(self, table: Table, layout: TableLayout, facts: Facts) -> None:
        self._table, self._facts = table, facts
        self._read = Listed(table, layout, "rooms").in_text
        self._with_building = any(layout.columns[name].in_name for name in layout.named("building"))
        self._says_more = not table.keys.keys().isdisjoint(("building", "seats", "room type"))

    def note_all(self) -> None:
        for record in self._table.records:
            self.of(record, self._table.cell(record, "rooms"))

    def of(self, record: Record, text: str) -> tuple[str, ...]:
        found = self._read(text)
        if not self._says_more or not found or found == (names.ONLINE,):
            return found
        if building := " ".join(dict.fromkeys(self._table.cell(record, "building").split())):
            found = tuple(self._name(name, building) for name in found)
            self._facts.buildings.update(dict.fromkeys(found, building))
        if len(found) == 1 and (seats := self._table.cell(record, "seats")).isdecimal():
            self._facts.seats[found[0]] = seats
        if len(found) == 1 and (kind := self._table.cell(record, "room type")):
            self._facts.room_types[found[0]] = one_line(kind)
        return found

    def _name(self, name: str, building: str) -> str:
        is_taken = self._facts.buildings.get(name) not in (None, "", building)  # by another building's room
        is_needed = (self._with_building or is_taken) and not key(name).startswith(key(building))
        return f"{building} {name}" if is_needed else name
