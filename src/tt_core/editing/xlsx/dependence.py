"""Which formulas depend on which cells. Where that cannot be told, a formula depends on all of them."""

from __future__ import annotations

import re
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string

from ...formats.sheets.grid import LAST_COLUMN, LAST_ROW
from .book import XlsxParts
from .sheet import Area, Formula, Place

Cell = tuple[str, Place]  # with its sheet's title

_CORNER = r"\$?[A-Z]{1,3}\$?\d+"
_TOKEN = re.compile(
    rf"""
      "(?:[^"]|"")*" | \#[A-Z/0]+[!?]? | \d+(?:\.\d*)?(?:E[+-]?\d+)?(?![\w.:!])
    | (?P<function>[\w.]+)\(
    | (?P<table>[\w.\\]+)\[(?P<within>(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*)\]
    | (?:(?P<sheet>'(?:[^']|'')+'|(?:\[\d+\])?[^\s!"'(),;&=<>+*/^%{{}}\[\]-]+)!)?
      (?: (?P<area>{_CORNER}(?::{_CORNER})?|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}|\$?\d+:\$?\d+)(?![\w.(])
        | (?P<name>[\w.\\?]+) )
    | (?P<untold>[:\[])
    """,
    re.VERBOSE | re.IGNORECASE,
)
_PARTS_OF_CORNER = re.compile(r"(?:(\$?)([A-Z]+))?(?:(\$?)(\d+))?", re.IGNORECASE)
_READ_ANYWHERE = {"INDIRECT", "OFFSET", "ANCHORARRAY"}  # these read cells that they do not name
_STRETCH = {"SUMIF", "AVERAGEIF"}  # these make their last range as long as their first
_MOST_SWEEPS = 20  # each follows every chain of formulas that runs down and to the right


class _Reference(NamedTuple):
    title: str | None  # in lower case; None for the formula's own sheet
    area: Area
    moves: tuple[bool, ...] = (False,) * 4  # which edges have no $
    own_row: bool = False  # of a table


class _Reading(NamedTuple):
    references: list[_Reference] | None  # None if it may read any cell
    functions: frozenset[str]


class _Cells:
    """A set of cells that can say quickly whether an area has one."""

    def __init__(self) -> None:
        self._rows: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))

    def add(self, cell: Cell) -> None:
        title, (row, column) = cell
        insort(self._rows[title.lower()][column], row)

    def any_in(self, title: str, area: Area) -> bool:
        for column, rows in self._rows[title].items():
            if area.left <= column <= area.right:
                first = bisect_left(rows, area.top)
                if first < len(rows) and rows[first] <= area.bottom:
                    return True
        return False


class Dependence:
    def __init__(self, book: XlsxParts) -> None:
        self._book = book
        self.formulas: dict[Cell, Formula] = {
            (title, place): formula for title in book.titles for place, formula in book.sheet(title).formulas.items()
        }
        self._read = cache(self._reading)

    def functions(self, cell: Cell) -> frozenset[str]:
        return self._read(self.formulas[cell].text).functions

    def dependents(self, cells: Iterable[Cell]) -> set[Cell]:
        """The formulas that read any of these cells, directly or through others."""
        changed, found, cells = _Cells(), set[Cell](), list(cells)
        if not cells:
            return found
        for cell in cells:
            changed.add(cell)
        for _ in range(_MOST_SWEEPS):
            n_before = len(found)
            for cell, areas in self._areas.items():
                if cell not in found and (areas is None or any(changed.any_in(*area) for area in areas)):
                    found.add(cell)
                    changed.add(cell)
            if len(found) == n_before:
                return found
        return set(self.formulas)

    @cached_property
    def _areas(self) -> dict[Cell, list[tuple[str, Area]] | None]:
        found: dict[Cell, list[tuple[str, Area]] | None] = {}
        for cell, formula in self.formulas.items():
            references = self._read(formula.text).references
            found[cell] = None if references is None else [_seen_from(cell, formula, ref) for ref in references]
        return found

    @cached_property
    def _names(self) -> dict[str, list[str]]:
        """What each defined name stands for, on any sheet."""
        found = defaultdict(list)
        for name in self._book.root(self._book.main).iterfind("{*}definedNames/{*}definedName"):
            found[name.get("name", "").lower()].append(name.text or "")
        return found

    def _reading(self, text: str, within_names: tuple[str, ...] = ()) -> _Reading:
        references: list[_Reference | None] = [] if text else [None]  # a data table has no text
        functions: set[str] = set()
        for token in _TOKEN.finditer(text):
            name = (token["function"] or token["table"] or token["name"] or "").lower()
            if token["function"]:
                functions.add(name.upper().removeprefix("_XLFN.").removeprefix("_XLWS."))
            if token["untold"]:
                references.append(None)
            elif token["area"]:
                references.append(_reference(token))
            elif name in self._names and name not in within_names:
                for meaning in self._names[name]:
                    named = self._read(meaning, (*within_names, name))
                    functions |= named.functions
                    # A name without $ means other cells in each formula that uses it.
                    is_fixed = named.references is not None and not any(any(ref.moves) for ref in named.references)
                    references += (named.references or []) if is_fixed else [None]
            elif name and not token["function"]:
                references += self._in_table(name, token["within"] or "")
        if functions & _STRETCH:
            references = [reference and _stretched(reference) for reference in references]
        known = [reference for reference in references if reference is not None]
        is_told = len(known) == len(references) and functions.isdisjoint(_READ_ANYWHERE)
        return _Reading(known if is_told else None, frozenset(functions))

    def _in_table(self, name: str, within: str) -> Iterator[_Reference]:
        for table in self._book.tables:
            if table.name.lower() == name:
                yield _Reference(table.title.lower(), table.columns_of(within), own_row="#this row" in within.lower())


def _reference(token: re.Match[str]) -> _Reference | None:
    title = token["sheet"]
    if title and ":" in title:  # several sheets
        return None
    if title and title.startswith("'"):
        title = title[1:-1].replace("''", "'")
    first, _, last = token["area"].partition(":")
    edges: list[int] = []
    moves: list[bool] = []
    for corner, (end_row, end_column) in ((first, (1, 1)), (last or first, (LAST_ROW, LAST_COLUMN))):
        fixed_column, column, fixed_row, row = _PARTS_OF_CORNER.findall(corner)[0]
        edges += [int(row) if row else end_row, column_index_from_string(column) if column else end_column]
        moves += [bool(row and not fixed_row), bool(column and not fixed_column)]
    return _Reference(title.strip().lower() if title else None, Area(*edges), tuple(moves))


def _stretched(reference: _Reference) -> _Reference:
    return reference._replace(area=reference.area._replace(bottom=LAST_ROW))


def _seen_from(cell: Cell, formula: Formula, reference: _Reference) -> tuple[str, Area]:
    title, (row, column) = cell
    down, across = (0, 0) if formula.array else (row - formula.written_at[0], column - formula.written_at[1])
    shifts = zip(reference.area, reference.moves, (down, across, down, across), strict=True)
    top, left, bottom, right = (edge + shift * moves for edge, moves, shift in shifts)
    if reference.own_row:
        top = bottom = row
    area = Area(min(top, bottom), min(left, right), max(top, bottom), max(left, right))
    return reference.title or title.lower(), area
