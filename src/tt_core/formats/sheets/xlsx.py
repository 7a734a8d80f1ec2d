"""An .xlsx or .xlsm file. Calamine reads each sheet, and openpyxl the rows in which calamine would miss something.

The lists of sheets and styles are read here: calamine does not tell them, and openpyxl refuses a whole file for a
colour or a font that it does not know.
"""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from tt_core.model import Origin

from ..log import Log
from .archive import Archive
from .faults import DamageError, parsing, warn_conditional_strike, warn_uncalculated
from .grid import Grid, Source
from .styles import Style
from .values import Values
from .xlsx_survey import SheetXml, Strings

if TYPE_CHECKING:
    from .xlsx_rows import RowReader


class Book:
    def __init__(self, archive: Archive, part: str, log: Log) -> None:
        self._archive = archive
        self._log = log
        self._root = archive.tree(part)
        self._links = archive.links(part)
        self._values = Values(archive.stream)

    def sheets(self) -> list[Source]:
        found = []
        for sheet in self._root.iterfind("{*}sheets/{*}sheet"):
            if ids := [value for name, value in sheet.items() if name.endswith("}id")]:
                name = sheet.attrib["name"]
                origin = Origin(file=self._archive.origin.file, sheet=unescape(name).strip())
                load = partial(self._grid, self._links.get(ids[0], ""), name, origin)
                found.append(Source(origin.sheet, origin, load, sheet.get("state", "visible") != "visible"))
        return found

    def _grid(self, part: str, name: str, origin: Origin) -> Grid:
        with parsing():
            sheet = SheetXml(self._archive, part, origin)
            grid = self._quickly(sheet, name, origin) or self._rows.read(sheet.data, Grid(origin))
            # Some libraries store 0 for every formula, and leave the calculating to Excel.
            if self._flag("calcPr", "fullCalcOnLoad") and (place := sheet.formula_of_zero()):
                warn_uncalculated(self._log, replace(origin, column=place[0], row=place[1]))
            rules = [at for at, rule in enumerate(self._looks.iterfind("{*}dxfs/*")) if is_struck(rule.find("{*}font"))]
            if rules and sheet.has_conditional_format(rules):
                warn_conditional_strike(self._log, origin)
            return grid.finished()

    def _quickly(self, sheet: SheetXml, name: str, origin: Origin) -> Grid | None:
        odd_styles = [at for at, style in enumerate(self._styles) if not style.plain]
        if sheet.suits_calamine(self._strings) and (odd := sheet.odd_rows(odd_styles, self._strings)) is not None:
            with suppress(DamageError):  # openpyxl may yet make sense of it
                self._values.fill(grid := Grid(origin), name)
                return self._rows.read(odd, grid) if odd else grid
        return None

    def _flag(self, tag: str, name: str) -> bool:
        return any(each.get(name) in ("1", "true") for each in self._root.iterfind(f"{{*}}{tag}"))

    @cached_property
    def _looks(self) -> Element:
        return self._archive.tree(self._links["/styles"]) if "/styles" in self._links else Element("styleSheet")

    @cached_property
    def _styles(self) -> list[Style]:
        formats = self._looks.iterfind("{*}numFmts/{*}numFmt")
        codes = {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in formats}
        struck = {str(at) for at, font in enumerate(self._looks.iterfind("{*}fonts/*")) if is_struck(font)}
        return [
            Style.of(int(each.get("numFmtId", 0)), codes, each.get("fontId") in struck)
            for each in self._looks.iterfind("{*}cellXfs//{*}xf")
        ]

    @cached_property
    def _strings(self) -> Strings:
        part = self._links.get("/sharedStrings")
        strings = Strings(b"".join(self._archive.xml(self._archive.chunks(part))) if part else b"")
        Grid(self._archive.origin).count(strings.count)
        return strings

    @cached_property
    def _rows(self) -> RowReader:
        from .xlsx_rows import RowReader  # openpyxl takes longer to import than most files take to read

        return RowReader(self._strings.data, self._styles, self._flag("workbookPr", "date1904"))


def is_struck(font: Element | None) -> bool:
    return font is not None and any(each.get("val") not in ("0", "false") for each in font.iterfind("{*}strike"))


def unescape(text: str) -> str:
    """openpyxl's own leaves a character beyond U+FFFF, such as 𠮷, in two halves."""
    if "_x" not in text:
        return text
    text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
