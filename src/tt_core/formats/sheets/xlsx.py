"""The cells of an .xlsx file, streamed from its XML.

openpyxl's streaming mode is several times slower, and sees neither merged cells nor formulas that have no value.
"""

from __future__ import annotations

import datetime
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import cache, cached_property, partial
from typing import IO
from xml.parsers import expat

from tt_core.model import InputError, Origin

from ..log import refusal
from . import grid as limits
from .grid import NO_VALUE, Cells, Dated, Grid, Source, Unreadable, too_large

_CHUNK = 1 << 18
_MAX_ELEMENTS = 500_000  # in a part that holds no cells
_MAX_DEPTH = 64
_LAST_ROW = 1 << 20
_MAX_TAG = 4 << 20
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, LookupError, ValueError, RuntimeError, OSError)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general|g/標準|e[+-]')
# The built-in formats that show a date or a time, the East Asian ones among them.
_DATE_FORMATS = frozenset((*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)))
_DATE, _GROUPED = -1, -2  # how a style shows a number; above 0, padded with zeros to that width

Attributes = dict[str, str]


class Package:
    def __init__(self, stream: IO[bytes], file: str) -> None:
        self.origin = Origin(file=file)
        try:
            self._zip = zipfile.ZipFile(stream)
        except _DAMAGE:
            raise self._damaged() from None
        self._parts = {each.filename.replace("\\", "/").lstrip("/").lower(): each for each in self._zip.infolist()}
        self._links: list[Attributes] = []
        self._epoch = datetime.datetime(1899, 12, 30)
        if sum(each.file_size for each in self._parts.values()) > limits.MAX_UNPACKED:
            size = limits.MAX_UNPACKED >> 20
            raise too_large(self.origin, f"{size:,} MB when unpacked", f"展開後{size:,} MB")

    def sheets(self) -> list[Source]:
        try:
            return list(self._sheets())
        except InputError:
            raise
        except _DAMAGE:
            raise self._damaged() from None

    def _sheets(self) -> Iterator[Source]:
        roots = self._relations("") if "_rels/.rels" in self._parts else []
        book = next((each["Target"] for each in roots if each["Type"].endswith("/officeDocument")), "xl/workbook.xml")
        elements = self._elements(book) if book in self._parts and book.endswith(".xml") else []
        if not elements or elements[0][0] != "workbook":
            raise refusal(
                self.origin,
                "This is a zip archive or another kind of document (.ods, .xlsb, .numbers, .docx), not an .xlsx "
                "workbook. Save it as an Excel Workbook (.xlsx).",
                "zip 書庫か別の種類の文書（.ods、.xlsb、.numbers、.docx など）です。"
                "「Excel ブック (.xlsx)」として保存してください。",
            )
        self._links = self._relations(book)
        targets = {each["Id"]: each["Target"] for each in self._links}
        for tag, attributes in elements:
            if tag == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                self._epoch = datetime.datetime(1904, 1, 1)
            elif tag == "sheet" and (ids := [value for name, value in attributes.items() if name.endswith(":id")]):
                origin = Origin(file=self.origin.file, sheet=_unescape(attributes["name"]))
                hidden = attributes.get("state", "visible") != "visible"
                yield Source(origin.sheet, origin, partial(self._grid, targets.get(ids[0], ""), origin), hidden)

    def _damaged(self) -> InputError:
        return refusal(
            self.origin,
            "This workbook is damaged or incomplete. Copy it again, or open it in Excel and save it anew.",
            "ブックが壊れているか、途中で切れています。コピーし直すか、Excel で開いて保存し直してください。",
        )

    def _parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        def no_doctype(*_: object) -> None:
            raise self._damaged()  # no spreadsheet writes one, and its entities could expand without end

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = no_doctype
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        n_fed = n_tags = 0
        with self._zip.open(self._parts[part]) as stream:
            while chunk := _without_blank_rows(stream.read(_CHUNK)):
                parser.Parse(chunk, False)
                n_fed += len(chunk)
                if n_fed - parser.CurrentByteIndex > _MAX_TAG:
                    raise self._damaged()
                n_tags += chunk.count(b"<")
                if n_tags > (most := limits.MAX_TAGS):
                    raise too_large(self.origin, f"{most:,} XML tags in a sheet", f"1シートの XML タグ{most:,}個")
        parser.Parse(b"", True)

    def _elements(self, part: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            found.append((_local(tag), attributes))
            if len(found) > _MAX_ELEMENTS:
                raise too_large(self.origin, f"{_MAX_ELEMENTS:,} styles and names", f"書式と名前{_MAX_ELEMENTS:,}個")

        if self._parts[part].file_size > limits.MAX_TEXT:
            raise _too_much_text(self.origin)
        self._parse(part, start)
        return found

    def _relations(self, part: str) -> list[Attributes]:
        folder, name = posixpath.split(part)
        return [
            {**each, "Target": posixpath.normpath(posixpath.join(folder, each["Target"])).lstrip("/").lower()}
            for tag, each in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        ]

    def _linked(self, kind: str) -> str | None:
        found = (each["Target"] for each in self._links if each["Type"].endswith(kind))
        return next((part for part in found if part in self._parts), None)

    @cached_property
    def _strings(self) -> list[str]:
        reader = _Reader(self, Grid(self.origin))
        if part := self._linked("/sharedStrings"):
            self._parse(part, reader.start, reader.end, reader.text)
        return reader.strings

    @cached_property
    def _styles(self) -> dict[str, int]:
        """The cell styles under which a number does not look like its value."""
        part = self._linked("/styles")
        codes = {"3": "#,##0"}
        shown: list[int] = []
        section = ""
        for tag, attributes in self._elements(part) if part else ():
            number = attributes.get("numFmtId", "0")
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif tag == "numFmt" and section == "numFmts":
                codes[number] = attributes.get("formatCode", "")
            elif tag == "xf" and section == "cellXfs":
                built_in = _DATE if int(number) in _DATE_FORMATS else 0
                shown.append(_style(codes[number]) if number in codes else built_in)
        return {str(index): style for index, style in enumerate(shown) if style}

    def _grid(self, part: str, origin: Origin) -> Grid:
        reader = _Reader(self, Grid(origin))
        try:
            self._parse(part, reader.start, reader.end, reader.text)
        except InputError:
            raise
        except _DAMAGE:
            raise self._damaged() from None
        reader.grid.rows = dict(sorted(reader.grid.rows.items()))
        # Cells share strings, so a small file can still stand for a great deal of text.
        if sum(sum(map(len, cells.values())) for cells in reader.grid.rows.values()) > limits.MAX_TEXT:
            raise _too_much_text(origin)
        return reader.grid

    def value(self, stored: str, kind: str, style: str) -> str:
        """A cell's stored value as the text that a person sees."""
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "n":
            return self._number(float(stored), stored, self._styles.get(style, 0))
        if kind == "b":
            return "TRUE" if stored in ("1", "true") else "FALSE"
        if kind == "d":
            return Dated(stored.rstrip("Z").replace("T00:00:00", "").replace("T", " ").strip() or "00:00")
        return Unreadable(stored) if kind == "e" else _unescape(stored)

    def _number(self, number: float, stored: str, style: int) -> str:
        if style == _DATE and 0 <= number < 2_900_000:
            moment = self._epoch + datetime.timedelta(seconds=round(number * 86400))
            return Dated.of(moment.time() if number < 1 else moment)
        if not number.is_integer():
            return f"{number:.15g}"
        whole = int(stored) if stored.isdecimal() else int(number)
        # Excel reads the rooms "101,102" as one number, and keeps the comma only in the format.
        return f"{whole:,}" if style == _GROUPED else str(whole).zfill(style)


class _Reader:
    """The handlers for a sheet, or for the table of shared strings."""

    __slots__ = (
        "attributes", "cells", "column", "depth", "formula", "grid", "n_chars", "package", "phonetic", "reading", "row",
        "stored", "strings",
    )  # fmt: skip

    def __init__(self, package: Package, grid: Grid) -> None:
        self.package = package
        self.grid = grid
        self.strings: list[str] = []
        self.cells: Cells = {}
        self.attributes: Attributes = {}
        self.row = self.column = self.depth = self.n_chars = 0
        self.stored: str | None = None
        self.reading = self.formula = self.phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self.depth += 1
        if ":" in tag:
            tag = _local(tag)
        if tag == "c":
            self.attributes = attributes
            self.stored = None
            self.formula = False
            self.column = _column(attributes["r"].rstrip("0123456789")) if "r" in attributes else self.column + 1
        elif tag == "t" or tag == "v":
            self.reading = not self.phonetic
            if self.stored is None:
                self.stored = ""
        elif tag == "row":
            self.row = int(attributes["r"]) if "r" in attributes else self.row + 1
            self.column = 0
            if self.row > _LAST_ROW:
                raise too_large(self.grid.origin, f"{_LAST_ROW:,} rows, the last that Excel has", f"{_LAST_ROW:,}行")
        elif tag == "si":
            self.stored = ""
        elif tag == "f":
            self.formula = True
        elif tag == "rPh":
            self.phonetic = True  # Japanese Excel stores the reading that was typed beside the text
        elif tag == "mergeCell" and ":" in attributes["ref"]:
            first, last = attributes["ref"].split(":")
            self.grid.merged.append((*_place(first), *_place(last)))
            self.grid.count(1)
        if self.depth > _MAX_DEPTH:
            raise ValueError(tag)

    def text(self, text: str) -> None:
        if self.reading:
            self.stored = stored = (self.stored or "") + text
            self.n_chars += len(text)
            if self.n_chars > limits.MAX_TEXT:
                raise _too_much_text(self.grid.origin)
            if len(stored) > limits.MAX_CELL_LENGTH:
                most = limits.MAX_CELL_LENGTH
                raise too_large(self.grid.at(self.row, self.column), f"{most:,} characters a cell", f"1セル{most:,}字")

    def end(self, tag: str) -> None:
        self.depth -= 1
        self.reading = False
        if ":" in tag:
            tag = _local(tag)
        if tag == "c":
            kind = self.attributes.get("t", "n")
            if self.stored:
                if value := self.package.value(self.stored, kind, self.attributes.get("s", "0")):
                    self.cells[self.column] = value
            elif self.formula and (self.stored is None or kind not in ("str", "inlineStr")):
                self.cells[self.column] = NO_VALUE
        elif tag == "row":
            if self.cells:
                self.grid.add(self.row, self.cells)
                self.cells = {}
        elif tag == "si":
            self.strings.append(_unescape(self.stored or ""))
            self.grid.count(1)
        elif tag == "rPh":
            self.phonetic = False


def _without_blank_rows(chunk: bytes) -> bytes:
    """Cut out a stretch of rows that hold only formatting, of which a sheet may have a million."""
    first, last = chunk.find(b'<row r="'), chunk.rfind(b'<row r="')
    if first < last and all(chunk.find(tag, first, last) < 0 for tag in (b"<v", b"<is", b"<f")):
        return chunk[:first] + chunk[last:]
    return chunk


def _too_much_text(origin: Origin) -> InputError:
    return too_large(origin, f"{limits.MAX_TEXT >> 20} MB of text", f"文字データ{limits.MAX_TEXT >> 20} MB")


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _unescape(text: str) -> str:
    if "_x" in text:
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.strip()


def _style(code: str) -> int:
    code = _LITERALS.sub("", code.lower()).split(";")[0].strip()
    if re.search("[ymdhs]|aaa", code):
        return _DATE
    if re.fullmatch("0{2,20}", code):
        return len(code)
    return _GROUPED if code == "#,##0" else 0


@cache
def _column(name: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", name):
        raise ValueError(name)
    return sum((ord(char) - 64) * 26**power for power, char in enumerate(reversed(name)))


def _place(reference: str) -> tuple[int, int]:
    name = reference.rstrip("0123456789")
    return int(reference[len(name) :]), _column(name)
