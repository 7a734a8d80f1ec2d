"""The XML of one sheet, in which single cells are replaced. Rows and columns never move."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from ...formats.sheets.grid import LAST_COLUMN, LAST_ROW, letters
from ...formats.sheets.xlsx_cells import is_on, unescape
from .markup import add, find, parse, serialised, storable, update

Place = tuple[int, int]  # row and column, from 1
Value = str | float | bool | None

_HAS_FORMULA = re.compile(rb"[<:]f[\s>/]")  # most sheets have none, and are never parsed
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_NOTHING = Element("none")


class Error(str):
    """A formula's result such as #N/A."""

    __slots__ = ()


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, reference: str) -> Area:
        left, top, right, bottom = range_boundaries(reference)
        return cls(top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN)

    def __str__(self) -> str:
        return f"{address((self.top, self.left))}:{address((self.bottom, self.right))}"

    def places(self) -> Iterator[Place]:
        columns = range(self.left, self.right + 1)
        return ((row, column) for row in range(self.top, self.bottom + 1) for column in columns)


class Formula(NamedTuple):
    text: str  # without its =
    written_at: Place  # cells that share a formula have the text of the first, to be shifted to their own place
    array: Area | None = None  # the cells that an array formula fills
    can_spill: bool = False

    def at(self, place: Place) -> str:
        """Its text as it would be if it were copied there."""
        if place == self.written_at:
            return self.text
        return str(Translator(f"={self.text}", address(self.written_at)).translate_formula(address(place)))[1:]


def address(place: Place) -> str:
    return f"{letters(place[1])}{place[0]}"


class Sheet:
    def __init__(self, xml: bytes) -> None:
        self._xml = xml
        self._opened: dict[int, dict[int, Element]] = {}  # the cells of the rows that have been looked at
        self._changed: set[int] = set()

    @cached_property
    def _root(self) -> Element:
        return parse(self._xml)

    @cached_property
    def _data(self) -> Element:
        return find(self._root, "sheetData")

    @cached_property
    def _rows(self) -> dict[int, Element]:
        """Rows and cells need not say where they are, so they are made to."""
        rows, number = {}, 0
        for row in self._data.iterfind("{*}row"):
            number = int(row.get("r", number + 1))
            rows[number] = update(row, r=number)
        return rows

    def _cells(self, row: int) -> dict[int, Element]:
        if row not in self._opened:
            cells, column = self._opened.setdefault(row, {}), 0
            for cell in self._rows.get(row, _NOTHING).iterfind("{*}c"):
                column = coordinate_to_tuple(written)[1] if (written := cell.get("r")) else column + 1
                cells[column] = cell if written else update(cell, r=address((row, column)))
        return self._opened[row]

    def _cell(self, place: Place) -> Element:
        return self._cells(place[0]).get(place[1], _NOTHING)

    def _emptied(self, place: Place, **attributes: object) -> Element:
        """A cell to write in. A new one, or a new row, is put in its place by `xml`."""
        row, column = place
        if row not in self._rows:
            self._rows[row] = add(self._data, "row", r=row)
        if column not in (cells := self._cells(row)):
            cells[column] = add(self._rows[row], "c", r=address(place))
        del cells[column][:]
        self._changed.add(row)
        return update(cells[column], **attributes)

    @cached_property
    def is_protected(self) -> bool:
        return is_on(self._root.find("{*}sheetProtection"), "sheet")

    def style(self, place: Place) -> int:
        """A cell that is not there yet looks like its row or column, or else like the two cells above it."""
        row, column = place
        if column in self._cells(row):
            return int(self._cell(place).get("s", 0))
        if is_on(self._rows.get(row), "customFormat"):
            return int(self._rows[row].get("s", 0))
        above = [self._cell((row - distance, column)) for distance in (1, 2)]
        if _NOTHING not in above and above[0].get("s") == above[1].get("s"):
            return int(above[0].get("s", 0))
        for columns in self._root.iterfind("{*}cols/{*}col"):
            if int(columns.get("min", 0)) <= column <= int(columns.get("max", 0)):
                return int(columns.get("style", 0))
        return 0

    def value(self, place: Place) -> Value:
        """What is stored for a number or a formula. For typed text, it is only some string."""
        cell = self._cell(place)
        kind, text = cell.get("t", "n"), cell.findtext("{*}v")
        if kind == "inlineStr" or (text is not None and kind == "str"):
            return unescape(text or "")
        if not text:
            return None
        if kind == "n":
            return float(text)
        return text in ("1", "true") if kind == "b" else Error(text) if kind == "e" else text

    @cached_property
    def formulas(self) -> dict[Place, Formula]:
        """With every cell that an array formula fills."""
        found: dict[Place, Formula] = {}
        shared: dict[str | None, Formula] = {}
        rows = self._rows if _HAS_FORMULA.search(self._xml) else {}
        for row in (number for number in rows if rows[number].find(".//{*}f") is not None):
            for column, cell in self._cells(row).items():
                if (tag := cell.find("{*}f")) is None:
                    continue
                formula, kind = Formula(tag.text or "", (row, column)), tag.get("t")
                if kind == "shared":
                    formula = shared.setdefault(tag.get("si"), formula)
                elif kind in ("array", "dataTable"):
                    area = Area.of(tag.get("ref") or address((row, column)))
                    formula = formula._replace(array=area, can_spill="cm" in cell.attrib)
                    found |= dict.fromkeys(area.places(), formula)
                found.setdefault((row, column), formula)
        return found

    def write(self, place: Place, value: str | float | None, style: int) -> None:
        """In place of all that the cell held."""
        if place in self.formulas:
            self._unshare(self.formulas.pop(place))
        cell = self._emptied(place, s=style or None, t=None, cm=None, vm=None)
        if isinstance(value, str):
            add(add(update(cell, t="inlineStr"), "is"), "t", storable(value)).set(_SPACE, "preserve")
        elif value is not None:
            add(cell, "v", _number(value))

    def write_formula(self, place: Place, formula: Formula, style: int) -> None:
        """A copy of a formula, without a result yet."""
        text, area = formula.at(place), Area(*place, *place) if formula.array else None
        self.formulas[place] = Formula(text, place, area)
        add(self._emptied(place, s=style or None, t=None), "f", text, t=area and "array", ref=area and address(place))

    def _unshare(self, leaving: Formula) -> None:
        """Each cell that shared a formula gets its own text, since the one that leaves may have held it for all."""
        for place in [place for place, formula in self.formulas.items() if formula is leaving]:
            update(find(self._cell(place), "f"), t=None, si=None, ref=None).text = leaving.at(place)
            self._changed.add(place[0])
            self.formulas[place] = Formula(leaving.at(place), place)

    def store_result(self, place: Place, value: Value) -> None:
        """Beside a formula. None leaves it without one."""
        formula = self._cell(place).findall("{*}f")
        if value is None and not formula:
            value = Error("#N/A")  # part of an array, which would pass for blank without a value
        cell = self._emptied(place, t={Error: "e", str: "str", bool: "b"}.get(type(value)), vm=None)
        cell.extend(formula)
        if value is not None:
            add(cell, "v", storable(value) if isinstance(value, str) else _number(value))

    @property
    def is_changed(self) -> bool:
        return bool(self._changed)

    def xml(self) -> bytes:
        # To append a child that is there already moves it to the end, so these put rows and cells in order.
        for number in self._changed:
            row, cells = update(self._rows[number], spans=None), self._opened[number]
            row.extend([*map(cells.__getitem__, sorted(cells)), *row.findall("{*}extLst")])
        self._data.extend([self._rows[number] for number in sorted(self._rows)])
        for size in self._root.iterfind("{*}dimension"):
            was = Area.of(size.get("ref") or "A1")
            rows = [was.top, was.bottom, *self._changed]
            columns = [was.left, was.right, *(column for row in self._changed for column in self._opened[row])]
            update(size, ref=Area(min(rows), min(columns), max(rows), max(columns)))
        return serialised(self._root)


def _number(number: float) -> str:
    return repr(float(number)).removesuffix(".0")
