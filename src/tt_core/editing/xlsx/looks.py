"""The workbook's styles: what they make of a typed value, and new ones where a cell's own would spoil it."""

from __future__ import annotations

import datetime
import re
from contextlib import suppress
from copy import deepcopy
from functools import cache
from xml.etree.ElementTree import Element

from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, to_excel

from ...formats.sheets.styles import Style
from ...formats.sheets.xlsx_cells import format_codes, is_struck
from .book import XlsxParts
from .markup import find, update

_TEXT_FORMAT = "49"
_NUMBER = re.compile(r"-?\d{1,15}(?:\.\d{1,15})?", re.ASCII)
_CONVERTED_BY_EXCEL = re.compile(r"[\d=+@-]")  # at the start of an entry


class Looks:
    """Styles go by their number. A workbook that lists none has only the plain one."""

    def __init__(self, book: XlsxParts) -> None:
        self._book, self._part = book, book.links.get("/styles")
        self._since_1904 = book.has("workbookPr", "date1904")
        root = book.root(self._part) if self._part else Element("styleSheet")
        self._lists = {"cellXfs": root.findall("{*}cellXfs//{*}xf"), "fonts": root.findall("{*}fonts//{*}font")}
        self._codes = format_codes(root)
        self._variant = cache(self._changed_style)  # a column's cells all ask for the same

    def _style(self, number: int) -> Element:
        styles = self._lists["cellXfs"]
        return styles[number] if number < len(styles) else Element("xf")

    def _changed_style(self, style: int, **attributes: object) -> int:
        styles = self._lists["cellXfs"]
        copied = deepcopy(styles[style if style < len(styles) else 0]) if styles else Element("xf")
        return self._number_of("cellXfs", update(copied, **attributes))

    def _number_of(self, name: str, wanted: Element) -> int:
        """It is added to the list if it is new."""
        items = self._lists[name]
        if not (items and self._part):
            return 0
        if _contents(wanted) not in (known := list(map(_contents, items))):
            items.append(wanted)
            update(find(self._book.edit(self._part), name), count=len(items)).append(wanted)
            return len(known)
        return known.index(_contents(wanted))

    def is_locked(self, style: int) -> bool:
        """Whether protecting its sheet protects such a cell."""
        found = self._style(style).find("{*}protection")
        return found is None or found.get("locked") not in ("0", "false")

    def number_shown_as(self, text: str, style: int) -> float | None:
        """The number or date that such a cell would show as exactly this text. There is none for 007 or 1-2."""
        format_number = self._style(style).get("numFmtId", "0")
        if format_number == _TEXT_FORMAT or self._codes.get(int(format_number)) == "@":
            return None
        candidates = [float(digits) for digits in _NUMBER.findall(text)[:1]]
        epoch = CALENDAR_MAC_1904 if self._since_1904 else CALENDAR_WINDOWS_1900
        for kind in (datetime.datetime, datetime.time):
            with suppress(ValueError, TypeError):
                candidates.append(float(to_excel(kind.fromisoformat(text), epoch)))  # type: ignore[no-untyped-call]
        shows = Style.of(int(format_number), self._codes, False).show
        return next((number for number in candidates if shows(number, self._since_1904) == text), None)

    def for_text(self, text: str, style: int) -> int:
        """Formatted as text, if Excel would turn it into a date or a formula when it is next edited there."""
        if not _CONVERTED_BY_EXCEL.match(text) or self._style(style).get("numFmtId") == _TEXT_FORMAT:
            return style
        return self._variant(style, numFmtId=_TEXT_FORMAT, applyNumberFormat=1)

    def not_struck(self, style: int) -> int:
        """Text that is struck through would be read as cancelled."""
        fonts, number = self._lists["fonts"], int(self._style(style).get("fontId", 0))
        if number >= len(fonts) or not is_struck(fonts[number]):
            return style
        font = deepcopy(fonts[number])
        font.remove(find(font, "strike"))
        return self._variant(style, fontId=self._number_of("fonts", font), applyFont=1)


def _contents(element: Element) -> object:
    return [(part.tag, dict(part.attrib)) for part in element.iter()]
