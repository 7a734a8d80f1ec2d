"""The parts of an .xlsx file. One that is not asked to change is written back as it was."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from xml.etree.ElementTree import Element

from ...formats.sheets.archive import Archive, links_part
from ...formats.sheets.xlsx_cells import is_on, unescape
from ...model import Origin, Text
from .markup import add, find, parse, serialised, update
from .sheet import Area, Sheet

_TYPES = "[content_types].xml"
_EDITABLE = ("spreadsheetml.sheet.main+xml", "ms-excel.sheet.macroEnabled.main+xml")
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"

NOT_XLSX = Text("Only an .xlsx or .xlsm workbook can be edited here.")
_SIGNED = Text("This workbook has a digital signature, which any change would break. Remove it in Excel.")
_TRACKED = Text("This is a shared workbook that tracks changes, and its history would miss ours. Unshare it in Excel.")
_RESERVED = Text("This workbook has a password to modify it. Remove that in Excel.")


def obstacle(data: bytes) -> Text | None:
    """Why no cell of a file may be written, if that is so."""
    try:
        book = XlsxParts(data)
        if not any(entry.get("ContentType", "").endswith(_EDITABLE) for entry in book.root(_TYPES).iterfind("*")):
            return NOT_XLSX
        sharing = book.root(book.main).find("{*}fileSharing")
    except (zipfile.BadZipFile, KeyError, ValueError):
        return NOT_XLSX
    if any(part.startswith("_xmlsignatures/") for part in book.parts):
        return _SIGNED
    if "/revisionHeaders" in book.links:
        return _TRACKED
    if sharing is not None and (sharing.get("hashValue") or sharing.get("reservationPassword")):
        return _RESERVED
    return None


@dataclass
class Table:
    """A range that was formatted as a table in Excel."""

    part: str
    name: str
    title: str  # of its sheet
    area: Area
    has_totals: bool
    headers: list[str]
    calculated: list[int]  # the sheet's columns in which each row gets a formula

    def columns_of(self, within: str) -> Area:
        """What `Name[within]` may refer to in a formula."""
        named = {name.lower() for name in re.findall(r"[^\[\]]+", within) if name.strip(",: ") and name[0] != "#"}
        columns = [number for number, header in enumerate(self.headers, self.area.left) if header.lower() in named]
        if not columns or len(columns) != len(named):
            return self.area
        return self.area._replace(left=min(columns), right=max(columns))


class XlsxParts:
    """Parts are named in lower case. Methods raise ValueError or KeyError for one that is not as Excel writes it."""

    def __init__(self, data: bytes) -> None:
        self._archive = Archive(io.BytesIO(data), Origin(file=""))
        self.parts = dict(self._archive.parts)
        self.main = self._archive.links("")["/officeDocument"]
        self.links = self._archive.links(self.main)
        self._roots: dict[str, Element] = {}
        self._changed: set[str] = set()
        self._sheets: dict[str, Sheet] = {}

    def root(self, part: str) -> Element:
        if part not in self._roots:
            self._roots[part] = parse(self._archive.read(part))
        return self._roots[part]

    def edit(self, part: str) -> Element:
        """Its root, which will be written anew."""
        self._changed.add(part)
        return self.root(part)

    def _xml(self, part: str) -> bytes:
        return serialised(self._roots[part]) if part in self._changed else self._archive.read(part)

    @cached_property
    def titles(self) -> dict[str, str]:
        """Each sheet's part, in order, by its title as the reader gives it."""
        return {
            unescape(sheet.get("name", "")).strip(): self.links.get(sheet.get(_link_attribute(sheet), ""), "")
            for sheet in self.root(self.main).iterfind("{*}sheets/{*}sheet")
        }

    def sheet(self, title: str) -> Sheet:
        if title not in self._sheets:
            self._sheets[title] = Sheet(self._xml(part) if (part := self.titles[title]) else b"")
        return self._sheets[title]

    def has(self, tag: str, flag: str) -> bool:
        """Whether a setting of the whole workbook is on."""
        return is_on(self.root(self.main).find(f"{{*}}{tag}"), flag)

    @cached_property
    def tables(self) -> list[Table]:
        links = {title: set(self._archive.links(part).values()) for title, part in self.titles.items() if part}
        return [self._table(part, title) for title, parts in links.items() for part in parts if "/tables/" in part]

    def _table(self, part: str, title: str) -> Table:
        root = self.root(part)
        area, columns = Area.of(root.attrib["ref"]), root.findall("{*}tableColumns/{*}tableColumn")
        formulas = [column.find("{*}calculatedColumnFormula") for column in columns]
        calculated = [number for number, formula in enumerate(formulas, area.left) if formula is not None]
        headers = [column.get("name", "") for column in columns]
        return Table(part, root.get("displayName", ""), title, area, is_on(root, "totalsRowCount"), headers, calculated)

    def lengthen(self, table: Table) -> None:
        """By one row."""
        table.area = table.area._replace(bottom=table.area.bottom + 1)
        for element in (root := self.edit(table.part), *root.findall("{*}autoFilter")):
            update(element, ref=table.area)

    def add_sheet(self, title: str, *, hidden: bool = False) -> None:
        """At the end, so that no sheet changes its number."""
        sheets, links = find(self.edit(self.main), "sheets"), self.edit(links_part(self.main))
        folder = posixpath.dirname(self.main)
        names = (f"worksheets/sheet{number}.xml" for number in count(1))
        target = next(name for name in names if posixpath.join(folder, name) not in self.parts)
        taken = {link.get("Id") for link in links}
        link = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        self.titles[title] = part = posixpath.join(folder, target)

        # Strict files have namespaces of their own, so these are taken from the file.
        namespace = sheets.tag.removeprefix("{").partition("}")[0]
        kind = next(kind for other in links if (kind := other.get("Type", "")).endswith("/worksheet"))
        self.parts[part] = zipfile.ZipInfo(part)
        self._roots[part] = parse(f'<worksheet xmlns="{namespace}"/>'.encode())
        add(self.edit(part), "sheetData")
        number = 1 + max(int(sheet.get("sheetId", 0)) for sheet in sheets)
        entry = add(sheets, "sheet", name=title, sheetId=number, state="hidden" if hidden else None)
        entry.set(_link_attribute(find(sheets, "sheet")), link)
        add(links, "Relationship", Id=link, Type=kind, Target=target)
        add(self.edit(_TYPES), "Override", PartName=f"/{part}", ContentType=_SHEET_TYPE)

    def drop_calculation_order(self) -> None:
        """Excel makes this list again, and asks to repair a file whose list has a cell without a formula."""
        if self.parts.pop(self.links.get("/calcChain", ""), None):
            for listed, name in ((self.edit(links_part(self.main)), "Type"), (self.edit(_TYPES), "ContentType")):
                listed[:] = [entry for entry in listed if "calcChain" not in entry.get(name, "")]

    def ask_to_recalculate(self) -> None:
        """Excel calculates all formulas on opening a file that an older version calculated last."""
        for settings in self.edit(self.main).iterfind("{*}calcPr"):
            update(settings, calcId=0)

    def data(self) -> bytes:
        sheets = {self.titles[title]: sheet.xml() for title, sheet in self._sheets.items() if sheet.is_changed}
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
            for part, entry in self.parts.items():
                packing = zipfile.ZIP_DEFLATED if part in sheets or part in self._changed else None
                archive.writestr(copy(entry), sheets.get(part) or self._xml(part), packing)
        return stream.getvalue()


def _link_attribute(sheet: Element) -> str:
    return next((name for name in sheet.attrib if name.endswith("}id")), "id")
