"""Rows of an .xlsx sheet through openpyxl's parser, with all that calamine leaves out."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Any
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.datetime import from_ISO8601
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.xml.constants import SHEET_MAIN_NS

from . import grid as limits
from .archive import elements, pieces
from .grid import NO_VALUE, Dated, Grid, Unreadable, too_large
from .styles import Style
from .values import text_of
from .xlsx import is_struck, unescape

_STRICT_NS = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
_ROW, _CELL, _MERGE, _ITEM, _INLINE, _RUN, _FONT, _TEXT, _VALUE, _FORMULA = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "c", "mergeCell", "si", "is", "r", "rPr", "t", "v", "f")
)

Runs = list[tuple[str, bool | None]]  # text, and whether it is struck through; None if as the cell is


class RowReader:
    def __init__(self, strings: bytes, styles: list[Style], since_1904: bool) -> None:
        self._strings_xml = strings
        self._styles = dict(enumerate(styles))
        self._since_1904 = since_1904

    @cached_property
    def _strings(self) -> list[Runs]:
        found = []
        for element in elements(pieces(_transitional(self._strings_xml))):
            if element.tag == _ITEM:
                found.append(_runs(element))
                element.clear()
        return found

    def read(self, xml: bytes, grid: Grid) -> Grid:
        """Put the cells of a sheet, or of some of its rows, over what the grid has."""
        # The parser alone, since load_workbook opens no Strict file and tells either a formula or its value.
        parser: Any = WorkSheetParser(None, range(limits.MAX_CELLS), data_only=True)  # type: ignore[arg-type]
        for element in elements(pieces(_transitional(xml))):
            if element.tag == _ROW:
                cells = element.findall(_CELL)
                del element[:]
                parser.parse_row(element)
                parser.row_dimensions.clear()
                for cell in cells:
                    self._cell(parser, cell, grid)
                element.clear()
            elif element.tag == _MERGE and ":" in (span := element.attrib["ref"]):
                first, last = span.replace("$", "").split(":")
                grid.merge(*coordinate_to_tuple(first), *coordinate_to_tuple(last))
        return grid

    def _cell(self, parser: Any, element: Element, grid: Grid) -> None:
        kind, inline, stored = element.get("t", "n"), element.find(_INLINE), element.findtext(_VALUE)
        if kind in ("inlineStr", "d", "b"):
            element.set("t", "str")  # openpyxl refuses some of these, and misreads others
        cell = parser.parse_cell(element)
        row, column, value = cell["row"], cell["column"], cell["value"]
        if row > (most := limits.LAST_ROW):
            raise too_large(grid.origin, f"{most:,} rows, the last that Excel has", f"{most:,}行")
        style = self._styles.get(cell["style_id"] or 0) or Style()
        runs: Runs = []
        if inline is not None or (kind == "s" and value is not None):
            runs = self._strings[value] if inline is None else _runs(inline)
            text = (runs[0][0] if len(runs) == 1 else "".join(part for part, _ in runs)).strip()
        elif value is None:
            if element.find(_FORMULA) is None or (stored is not None and kind in ("str", "inlineStr")):
                return
            text = NO_VALUE
        else:
            text = self._text(value, kind, style)
        grid.put(row, column, text)
        grid.strike(row, column, ((part, style.struck if own is None else own) for part, own in runs or [(text, None)]))

    def _text(self, value: Any, kind: str, style: Style) -> str:
        if kind == "n":
            return style.show(value, self._since_1904)
        if kind == "b":
            return text_of(value in ("1", "true"))
        if kind == "d":
            try:
                return text_of(from_ISO8601(re.sub(r"^T|Z$", "", value)))
            except ValueError:
                return Dated(value)
        return Unreadable(value) if kind == "e" else unescape(value).strip()


def _transitional(xml: bytes) -> bytes:
    return xml.replace(_STRICT_NS, SHEET_MAIN_NS.encode())


def _runs(item: Element) -> Runs:
    """Without the phonetic reading. openpyxl's rich text spoils escapes, and refuses fonts that Excel takes."""
    runs: Runs = []
    for each in item:
        if each.tag == _TEXT:
            runs.append((unescape(each.text or ""), None))
        elif each.tag == _RUN:
            font = each.find(_FONT)
            runs.append((unescape(each.findtext(_TEXT, "")), None if font is None else is_struck(font)))
    return runs
