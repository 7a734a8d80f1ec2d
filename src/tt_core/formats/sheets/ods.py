"""An OpenDocument spreadsheet. Calamine reads the values; the XML is searched here for what calamine leaves out.

That is merged ranges, errors, the text that a number shows, strike-through, and how much room calamine will need.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from xml.etree.ElementTree import Element

from lxml import etree

from ..log import Log
from . import grid as limits
from .archive import Archive
from .faults import encrypted, parsing, warn_conditional_strike
from .grid import NO_VALUE, Dated, Grid, Shown, Source, Unreadable, too_much_text
from .styles import Style, digits
from .values import Values, check_area

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")


@dataclass(slots=True)
class _Sheet:
    marks: Grid  # only the cells that calamine would misread
    tally: Grid
    columns: list[str] = field(default_factory=list)  # the style of each
    n_rows: int = 0
    height: int = 0  # of what is filled
    width: int = 0
    strikes_conditionally: bool = False


class OdsFile:
    def __init__(self, archive: Archive, log: Log) -> None:
        self._log = log
        self._archive = archive
        self._values = Values(archive.stream)
        self._struck: dict[str, bool] = {}  # by style
        self._hiding: set[str] = set()  # styles of sheets
        self._area = self._n_chars = 0  # calamine holds every sheet at once
        if "meta-inf/manifest.xml" in archive and b"encryption-data" in archive.read("meta-inf/manifest.xml"):
            raise encrypted(archive.origin)

    def sheets(self) -> list[Source]:
        archive, found = self._archive, []
        for style in archive.tree("styles.xml").iter(_STYLE + "style") if "styles.xml" in archive else ():
            self._style(style)
        sheet = _Sheet(Grid(archive.origin), Grid(archive.origin))
        for element in _elements(archive):
            if element.tag == _STYLE + "style":
                self._style(element)
            elif element.tag == _TABLE + "table-column":
                n_columns = min(_count(element, "columns-repeated"), limits.LAST_COLUMN - len(sheet.columns))
                sheet.columns += [element.get(_TABLE + "default-cell-style-name", "")] * n_columns
            elif element.tag == _TABLE + "table-row":
                self._row(element, sheet)
                element.clear()
            elif element.tag == _CALC + "condition":
                sheet.strikes_conditionally |= self._struck.get(element.get(_CALC + "apply-style-name", ""), False)
            elif element.tag == _TABLE + "table":
                name = element.get(_TABLE + "name", "")
                sheet.marks.origin = origin = replace(archive.origin, sheet=name.strip())
                self._area += sheet.height * sheet.width
                check_area(sheet.marks, self._area, sheet.height, sheet.width)
                hidden = element.get(_TABLE + "style-name") in self._hiding
                found.append(Source(origin.sheet, origin, partial(self._grid, name, sheet), hidden))
                sheet = _Sheet(Grid(archive.origin), Grid(archive.origin))
        return found

    def _grid(self, name: str, sheet: _Sheet) -> Grid:
        marks = sheet.marks
        if sheet.strikes_conditionally:
            warn_conditional_strike(self._log, marks.origin)
        grid = Grid(marks.origin, merged=list(marks.merged), struck=dict(marks.struck))
        self._values.fill(grid, name, with_merges=False)
        for row, cells in marks.rows.items():
            for column, text in cells.items():
                grid.put(row, column, text)
        return grid.finished()

    def _style(self, style: Element) -> None:
        name, parent = style.get(_STYLE + "name", ""), style.get(_STYLE + "parent-style-name", "")
        if parent in self._struck:
            self._struck[name] = self._struck[parent]
        for properties in style:
            if line := properties.get(f"{_STYLE}text-line-through-style") or properties.get(
                f"{_STYLE}text-line-through-type"
            ):
                # A conditional format calls a style by the name that is shown.
                self._struck[name] = self._struck[style.get(_STYLE + "display-name", name)] = line != "none"
            if properties.get(_TABLE + "display") == "false":
                self._hiding.add(name)

    def _row(self, row: Element, sheet: _Sheet) -> None:
        rows = range(sheet.n_rows + 1, sheet.n_rows + 1 + _count(row, "rows-repeated"))
        sheet.n_rows, columns = rows[-1], range(1)
        for cell in row:
            columns = range(columns.stop, columns.stop + _count(cell, "columns-repeated"))
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                for top, left in product(rows[: limits.MAX_CELLS + 1], columns[: limits.LAST_COLUMN]):
                    sheet.marks.merge(top, left, top + down - 1, left + across - 1)
            if not (len(cell) or cell.get(_OFFICE + "value-type") or cell.get(_TABLE + "formula")):
                continue
            sheet.tally.count(len(rows) * len(columns))
            sheet.height, sheet.width = rows[-1], max(sheet.width, columns[-1])
            inherited = row.get(_TABLE + "default-cell-style-name")
            for column in columns:
                style = cell.get(_TABLE + "style-name") or inherited or "".join(sheet.columns[column - 1 : column])
                self._cell(cell, self._struck.get(style, False), rows, column, sheet.marks)
        # Calamine keeps a row's blank cells too, all but the last stretch.
        self._area += max(min(columns.start, limits.LAST_COLUMN) - sheet.width - 1, 0)

    def _cell(self, cell: Element, struck: bool, rows: range, column: int, marks: Grid) -> None:
        runs = [run for line in cell.findall(_TEXT + "p") for run in (("\n", False), *self._runs(line, struck))]
        shown = "".join(text for text, _ in runs).strip()
        self._n_chars += max(len(shown), len(cell.get(_OFFICE + "string-value", ""))) * len(rows)
        if self._n_chars > limits.MAX_TEXT:
            raise too_much_text(self._archive.origin)
        text = _correction(cell, shown)
        if text or any(through for _, through in runs):
            for row in rows:
                marks.put(row, column, text)
                marks.strike(row, column, runs)

    def _runs(self, element: Element, struck: bool) -> Iterator[tuple[str, bool]]:
        yield element.text or "", struck
        for child in element:
            if child.tag == _TEXT + "s":
                self._n_chars += (n_spaces := int(child.get(_TEXT + "c", 1)))
                yield " " * min(n_spaces, 100), struck
            elif child.tag in (_TEXT + "line-break", _TEXT + "tab"):
                yield "\t" if child.tag.endswith("tab") else "\n", struck
            elif child.tag != _TEXT + "ruby-text":
                yield from self._runs(child, self._struck.get(child.get(_TEXT + "style-name", ""), struck))
            yield child.tail or "", struck


def _elements(archive: Archive) -> Iterator[Element]:
    """The elements that matter, each as it ends. lxml refuses one that is nested too deep or is too long."""
    tags = (_STYLE + "style", _TABLE + "table-column", _TABLE + "table-row", _CALC + "condition", _TABLE + "table")
    parser = etree.XMLPullParser(tag=tags, resolve_entities=False, remove_comments=True, remove_pis=True)
    with parsing(etree.XMLSyntaxError):
        for chunk in archive.xml(archive.chunks("content.xml")):
            parser.feed(chunk)
            yield from (element for _, element in parser.read_events())
        parser.close()


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _correction(cell: Element, shown: str) -> str:
    """What a cell is read as, if that is not calamine's value."""
    kind, formula = cell.get(_OFFICE + "value-type"), cell.get(_TABLE + "formula")
    if cell.get(_CALC + "value-type") == "error" or (formula and _ERROR.fullmatch(shown)):
        return Unreadable(shown or "#N/A")
    if kind is None:
        return NO_VALUE if formula and not len(cell) else shown
    if kind == "time":
        return Dated.from_iso(cell.get(_OFFICE + "time-value", shown))
    if kind == "string":
        plain = all(part.tag in (_TEXT + "span", _TEXT + "s") for part in cell.iterfind(_TEXT + "p/*"))
        return "" if plain else shown
    if kind not in ("float", "percentage", "currency"):
        return ""
    # As in an .xlsx file, a format may add to a number but not round it.
    number = digits(value := float(cell.get(_OFFICE + "value", 0)))
    if kind == "percentage" or (value % 1 and re.fullmatch(r"(\d+ +)?\d+/\d+", shown)):
        return Style("0%" if kind == "percentage" else "# ?/?" if " " in shown else "?/?").show(value)
    figures = re.sub(r"\D", "", shown)
    rounded = re.sub(r"\D", "", number).strip("0") not in figures if figures else not shown.strip("#- ")
    if value < 0 or rounded or "E+" in shown or re.fullmatch(rf"{number}([.,]0+)?", shown):  # the point matches a comma
        return ""
    text = Shown(shown)
    text.number = number
    return text
