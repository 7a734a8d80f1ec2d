"""A workbook's styles, sheet names and text, on top of XlsxWriter."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import cache
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from ...formats.timetable.checksums import CHECKSUM_SHEET, Checksums

INK, HAIR, RULE = "1B2733", "CCD4DC", "5F7183"
TEXT, INTEGER, DECIMAL = 49, 1, 4  # built-in number formats. Text stays text when it is edited, too

_LONGEST_TEXT = 16_000  # a cell holds 32,767 UTF-16 units
_NOT_PLAIN = re.compile(r"[_<\ud800-\udfff]")  # without these, `_storable` has nothing to mend
# Japanese Excel is reported to refuse the full-width forms too.
_NOT_IN_NAMES = re.compile(r"[\[\]:*?/\\：／？＊［］＼￥¥\x00-\x1f\ufffe\uffff']")


class Font(NamedTuple):
    size: float = 10
    bold: bool = False
    colour: str = INK


class Style(NamedTuple):
    font: Font = Font()
    fill: str = ""
    align: str = "center"
    edges: str = "...."  # left, top, right, bottom: "." a hairline, "|" a rule, " " nothing
    wrap: bool = True
    number: int = TEXT


Run = tuple[Font, str]
Value = str | float | tuple[Run, ...]


class Book:
    def __init__(self, typeface: str, title: str, grid_hint: str, scratch: str | None = None) -> None:
        """`grid_hint` shows while the first cell of a grid is selected.

        With a `scratch` folder, finished rows wait there and not in memory. So rows must be written in their order.
        """
        self._typeface, self.title, self._grid_hint = typeface, title, grid_hint
        self._buffer = io.BytesIO()
        # Columns are measured in digits of the first font: Verdana's are 7 pixels wide at this size, and so are
        # those of DejaVu Sans, which stands in for it on Linux.
        options = {"default_format_properties": {"font_name": "Verdana", "font_size": 8}}
        storage = {"constant_memory": True, "tmpdir": scratch} if scratch else {"in_memory": True}
        self._workbook = xlsxwriter.Workbook(self._buffer, options | storage)
        # With a fixed date, the same result gives the same bytes.
        self._workbook.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
        self._workbook.set_size(1920, 1060)
        self._names: set[str] = set()
        self._sums: dict[str, Checksums] = {}  # of each grid
        self.format = cache(self._format)
        self._text_format = cache(lambda style, font, zoom: self.format(style._replace(font=_zoomed(font, zoom))))
        self._run_format = cache(lambda font, zoom: self._workbook.add_format(self._font(_zoomed(font, zoom))))

    def add_worksheet(self, wanted: str, *, grid: bool) -> Worksheet:
        """A sheet with a name that Excel takes, as near to the wanted one as can be."""
        stem = _NOT_IN_NAMES.sub("_", wanted)
        stem = stem.encode("utf-16-le", "replace")[:54].decode("utf-16-le", "ignore").strip()  # 31 units, with a number
        name, number = stem, 1
        while name.lower() in self._names:
            number += 1
            name = f"{stem} {number}"
        self._names.add(name.lower())
        worksheet = self._workbook.add_worksheet(name)
        if grid:
            self._sums[name] = Checksums()
            worksheet.protect("", dict.fromkeys(("format_cells", "format_columns", "format_rows"), True))
            if self._grid_hint:
                worksheet.data_validation(0, 0, 0, 0, {"validate": "any", "input_message": self._grid_hint})
        return worksheet

    def write(self, worksheet: Worksheet, row: int, column: int, value: Value, style: Style, zoom: float) -> None:
        """Write a cell. A string is never a formula, a number or a link, and no run may be empty."""
        if isinstance(value, str):
            value = ((style.font, value),)
        elif not isinstance(value, tuple):
            worksheet.write_number(row, column, value, self.format(style))
            return
        text = value[0][1] if len(value) == 1 else "".join([text for _, text in value])
        if len(text) > _LONGEST_TEXT or _NOT_PLAIN.search(text):
            value = _storable(value)
            text = "".join([text for _, text in value])
        if not text:
            worksheet.write_blank(row, column, None, self.format(style))
            return
        if sums := self._sums.get(worksheet.name):
            sums.add(row + 1, column + 1, text)
        # The cell itself has the first run's font, as in Excel's own files.
        cell = self._text_format(style, value[0][0], zoom)
        if len(value) == 1:
            worksheet.write_string(row, column, text, cell)
            return
        fragments = [value[0][1]]
        for font, text in value[1:]:
            fragments += (self._run_format(font, zoom), text)
        worksheet.write_rich_string(row, column, *fragments, cell)

    def to_bytes(self, *carried: Sequence[str]) -> bytes:
        """`carried` are more rows for the hidden sheet."""
        rows = [(name, *sums.texts()) for name, sums in self._sums.items()] + [tuple(row) for row in carried]
        if rows:
            record = self._workbook.add_worksheet(CHECKSUM_SHEET)
            record.very_hidden()
            for row, texts in enumerate(rows):
                for column, text in enumerate(texts):
                    record.write_string(row, column, text)
        self._workbook.close()
        return self._buffer.getvalue()

    def _font(self, font: Font) -> dict[str, Any]:
        return {"font_name": self._typeface, "font_size": font.size, "bold": font.bold, "font_color": f"#{font.colour}"}

    def _format(self, style: Style) -> Any:
        properties = self._font(style.font) | {
            "align": style.align,
            "valign": "vcenter",
            "text_wrap": style.wrap,
            "indent": int(style.align != "center"),
            "num_format": style.number,
        }
        if style.fill:
            properties["bg_color"] = f"#{style.fill}"
        for side, edge in zip(("left", "top", "right", "bottom"), style.edges, strict=True):
            if edge != " ":
                properties |= {side: 1, f"{side}_color": f"#{RULE if edge == '|' else HAIR}"}
        return self._workbook.add_format(properties)


def _zoomed(font: Font, zoom: float) -> Font:
    return font if zoom == 1 else font._replace(size=int(2 * font.size * zoom) / 2)


def _storable(runs: tuple[Run, ...]) -> tuple[Run, ...]:
    """The runs that have text, cut to what a cell holds, in pieces that XlsxWriter takes for plain text."""
    kept, room = [], _LONGEST_TEXT
    for font, text in runs:
        if text := text[:room].encode(errors="replace").decode():
            kept.append((font, text))
            room -= len(text)
    if len(kept) > 1:
        # XlsxWriter would escape Excel's own escape, _x0041_, twice in a run, so no run may hold a whole one.
        return tuple((font, piece) for font, text in kept for piece in re.split(r"(?<=_)(?=x[0-9A-Fa-f]{4}_)", text))
    if kept and kept[0][1].startswith("<r>"):  # older XlsxWriter takes this for markup
        font, text = kept[0]
        return (font, text[:1]), (font, text[1:])
    return tuple(kept)
