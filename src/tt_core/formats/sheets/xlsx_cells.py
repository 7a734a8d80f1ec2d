"""The cells of an .xlsx sheet that holds more than plain values: formats, strike-through, uncalculated formulas.

Calamine tells none of these. openpyxl does, but it is several times slower, tells a formula or its value and never
both, and refuses Strict files and any with a colour or a font that it does not know.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree.ElementTree import Element

from tt_core.model import Text

from . import grid as limits
from .archive import children
from .faults import DamageError
from .grid import NO_VALUE, Cells, Dated, Grid, Unreadable, too_large
from .styles import Style

Runs = list[tuple[str, bool | None]]  # text, and whether it is struck through; None if as the cell is

_UNSTYLED = Style()


@dataclass(slots=True)
class CellReader:
    """Reads one sheet into `grid`."""

    grid: Grid
    strings: list[Runs]
    styles: dict[str, Style]  # by the number that a cell gives
    since_1904: bool
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)  # by row and column, the stored result

    def read(self, xml: bytes) -> None:
        row = 0
        for element in children(xml, "sheetData", "mergeCells"):
            if span := element.get("ref"):
                first, _, last = span.partition(":")
                if last:
                    self.grid.merge(*_place(first), *_place(last))
            else:
                row = int(float(element.get("r", row + 1)))
                if row > (most := limits.LAST_ROW):
                    raise too_large(self.grid.origin, Text("{most:,} rows, the last that Excel has", most=most))
                self._row(element, row)

    def _row(self, element: Element, row: int) -> None:
        space = element.tag.removesuffix("row")
        cell_tag = space + "c"
        cells: Cells = {}
        column = 0
        for cell in element:
            if cell.tag != cell_tag:
                continue
            name = cell.get("r")
            column = column_number(name.rstrip("0123456789")) if name else column + 1
            if len(cell) and (text := self._cell(cell, space, row, column)):
                cells[column] = text
        if cells:
            self.grid.add(row, cells)

    def _cell(self, cell: Element, space: str, row: int, column: int) -> str:
        kind = cell.get("t", "n")
        style = self.styles.get(cell.get("s", "0"), _UNSTYLED)
        stored = cell.findtext(space + "v")
        if kind == "s" and stored:
            runs = self.strings[int(stored)]
        elif kind == "inlineStr" and (inline := cell.find(space + "is")) is not None:
            runs = _runs(inline, space)
        else:
            text = self._value(stored, kind, style) if stored else ""
            if cell.find(space + "f") is not None:
                self.formulas[row, column] = stored or ""
                if stored is None or (not stored and kind not in ("str", "inlineStr")):
                    text = NO_VALUE
            if style.struck:
                self.grid.strike(row, column, [(text, True)])
            return text
        if len(runs) == 1 and not style.struck and not runs[0][1]:
            return runs[0][0].strip()
        self.grid.strike(row, column, ((part, style.struck if own is None else own) for part, own in runs))
        return "".join(part for part, _ in runs).strip()

    def _value(self, stored: str, kind: str, style: Style) -> str:
        if kind == "n":
            return style.show(int(stored) if stored.isdigit() else float(stored), self.since_1904)
        if kind == "b":
            return "TRUE" if stored in ("1", "true") else "FALSE"
        if kind == "d":
            return Dated.from_iso(stored)
        return Unreadable(stored) if kind == "e" else unescape(stored).strip()


def shared_strings(xml: bytes) -> Iterator[Runs]:
    for item in children(xml, "sst") if xml else ():
        if item.tag.endswith("si"):
            yield _runs(item, item.tag.removesuffix("si"))


def is_on(element: Element | None, flag: str) -> bool:
    return element is not None and element.get(flag) in ("1", "true")


def format_codes(style_sheet: Element) -> dict[int, str]:
    formats = style_sheet.iterfind("{*}numFmts/{*}numFmt")
    return {int(entry.get("numFmtId", 0)): entry.get("formatCode", "") for entry in formats}


def is_struck(font: Element | None) -> bool:
    return font is not None and any(line.get("val") not in ("0", "false") for line in font.iterfind("{*}strike"))


def unescape(text: str) -> str:
    """Excel writes some characters as _x000D_, and one beyond U+FFFF, such as 𠮷, as two of those."""
    if "_x" not in text:
        return text
    text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _runs(item: Element, space: str) -> Runs:
    """A string without its phonetic reading."""
    runs: Runs = []
    for part in item:
        if part.tag == space + "t":
            runs.append((unescape(part.text or ""), None))
        elif part.tag == space + "r":
            font = part.find(space + "rPr")
            runs.append((unescape(part.findtext(space + "t", "")), None if font is None else is_struck(font)))
    return runs


def _place(name: str) -> tuple[int, int]:
    """The row and the column of a cell such as B7."""
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]), column_number(letters)


@lru_cache(limits.LAST_COLUMN)
def column_number(letters: str) -> int:
    letters = letters.replace("$", "").upper()
    if not (letters.isascii() and letters.isalpha() and len(letters) <= len("XFD")):
        raise DamageError
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
