"""An .xlsx or .xlsm file. Calamine reads a sheet of plain values, and `xlsx_cells` any other."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property, partial
from xml.etree.ElementTree import Element

from tt_core.model import Origin

from ..log import Log
from . import grid as limits
from . import xlsx_survey as survey
from .archive import Archive
from .faults import DamageError, parsing, warn_conditional_strike, warn_uncalculated
from .grid import NO_VALUE, Grid, Source
from .styles import Style
from .values import Values
from .xlsx_cells import CellReader, Runs, format_codes, is_on, is_struck, shared_strings, unescape

_MOST_COPIED_TEXT = 4 * limits.MAX_TEXT  # calamine gives each cell its own copy of a shared string


class XlsxFile:
    def __init__(self, archive: Archive, part: str, log: Log) -> None:
        self._archive = archive
        self._log = log
        self._root = archive.tree(part)
        self._links = archive.links(part)
        self._values = Values(archive.stream)
        self._since_1904 = is_on(self._root.find("{*}workbookPr"), "date1904")
        self._asks_to_calculate = is_on(self._root.find("{*}calcPr"), "fullCalcOnLoad")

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
            xml = survey.filled_xml(self._archive, part, tally := Grid(origin))
            if any(f'dxfId="{number}"'.encode() in xml for number in self._striking_rules):
                warn_conditional_strike(self._log, origin)
            suits_calamine = self._suits_calamine(part, xml, tally.n_cells)
        if suits_calamine:
            with suppress(DamageError):  # calamine refuses some sheets that Excel opens
                with_merges = xml.find(b"mergeCell", max(0, xml.rfind(b"</sheetData>"))) >= 0
                self._values.fill(grid := Grid(origin), name, with_merges=with_merges)
                return grid.measured()
        with parsing():
            reader = CellReader(Grid(origin), self._strings, self._styles, self._since_1904)
            reader.read(xml)
        if self._asks_to_calculate:
            self._doubt_zeros(reader.grid, reader.formulas)
        return reader.grid.finished()

    def _suits_calamine(self, part: str, xml: bytes, n_cells: int) -> bool:
        mostly_blank = self._archive.size(part) > 10 * len(xml)
        uncalculated = self._asks_to_calculate and b"</f><v>0</v>" in xml
        if mostly_blank or uncalculated or not self._has_plain_strings:
            return False
        odd_styles = [number for number, style in self._styles.items() if not style.plain]
        return (
            n_cells * self._longest_string <= _MOST_COPIED_TEXT
            and survey.is_compact(xml, n_cells)
            and survey.has_plain_values(xml, odd_styles)
        )

    def _doubt_zeros(self, grid: Grid, formulas: dict[tuple[int, int], str]) -> None:
        """Some libraries store 0 for every formula, and ask Excel to calculate them when it opens the file."""
        zeros = [place for place, result in formulas.items() if result == "0"]
        if len(zeros) == len(formulas):
            for row, column in zeros:
                grid.rows[row][column] = NO_VALUE
        elif zeros:
            warn_uncalculated(self._log, grid.at(*zeros[0]))

    @cached_property
    def _looks(self) -> Element:
        return self._archive.tree(self._links["/styles"]) if "/styles" in self._links else Element("styleSheet")

    @cached_property
    def _styles(self) -> dict[str, Style]:
        codes = format_codes(self._looks)
        struck = {str(at) for at, font in enumerate(self._looks.iterfind("{*}fonts/*")) if is_struck(font)}
        return {
            str(number): Style.of(int(style.get("numFmtId", 0)), codes, style.get("fontId") in struck)
            for number, style in enumerate(self._looks.iterfind("{*}cellXfs//{*}xf"))
        }

    @cached_property
    def _striking_rules(self) -> list[int]:
        """The numbers of the conditional formats that strike a cell through."""
        return [at for at, rule in enumerate(self._looks.iterfind("{*}dxfs/*")) if is_struck(rule.find("{*}font"))]

    @cached_property
    def _strings_xml(self) -> bytes:
        part = self._links.get("/sharedStrings")
        xml = b"".join(self._archive.xml(self._archive.chunks(part))) if part else b""
        Grid(self._archive.origin).count(xml.count(b"si>") // 2)
        return xml

    @cached_property
    def _strings(self) -> list[Runs]:
        return list(shared_strings(self._strings_xml))

    @cached_property
    def _has_plain_strings(self) -> bool:
        xml = self._strings_xml
        return not xml or (b"<sst" in xml and survey.has_plain_runs(xml))

    @cached_property
    def _longest_string(self) -> int:
        return max(map(len, self._strings_xml.split(b"</si>")))
