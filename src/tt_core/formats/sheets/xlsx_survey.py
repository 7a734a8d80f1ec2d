"""A search of a sheet's bytes that decides which library reads what. No value is taken from them here.

A false alarm costs only time, so XML that is not laid out as Excel lays it out goes to openpyxl whole.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from tt_core.model import Origin

from . import grid as limits
from .archive import Archive
from .grid import Grid

_ROW = b'<row r="'
_PLACE = re.compile(rb'<c r="([A-Z]{1,3})([1-9][0-9]{0,6})"')
_STRETCH = 1 << 20
# Each begins with fixed bytes, which makes the search quick.
_ODD_RUNS = (rb"strike\b", rb"<t>(?:\s|[^<]*\s</t></r>)")  # calamine drops such spaces between runs
_ODD_CELLS = (
    rb"""t=["'][ed]["']""",  # an error, or a date in ISO form
    rb"</f>(?!<v>[^<])",  # a formula with no value
    rb"<f(?:\s[^<>]*)?/>(?!<v>[^<])",
    rb"inlineStr[^<>]{0,200}>\s*<v",
    rb"<v>(?:-|\d{16})",  # no date, whatever its format; more digits than a float has
)


class Strings:
    """The table of shared strings."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.count = data.count(b"si>") // 2
        items = re.split(rb"<si\b", data, maxsplit=limits.MAX_CELLS)[1:]
        self.longest = max(map(len, items), default=0)
        odd = re.compile(b"|".join(_ODD_RUNS))
        self.odd = {at for at, item in enumerate(items) if b"<r>" in item and odd.search(item)}
        # Calamine reserves room for as many strings as the table claims to have.
        self.usual = not data or (b"<sst" in data[:1000] and not re.search(rb"Count=.\d{8}", data[:2000]))


class SheetXml:
    def __init__(self, archive: Archive, part: str, origin: Origin) -> None:
        kept = []
        values, texts = Grid(origin), Grid(origin)  # only to count
        for chunk in archive.xml(map(_without_blank_rows, archive.chunks(part))):
            values.count(chunk.count(b"</v>") - chunk.count(b"<v></v>"))
            texts.count(chunk.count(b"</is>"))
            kept.append(chunk)
        self.data = b"".join(kept)
        self._mostly_blank = archive.size(part) > 10 * len(self.data) + _STRETCH

    def suits_calamine(self, strings: Strings) -> bool:
        """Whether the rectangle round the cells is small, and so is the text once each cell has its own copy."""
        data = self.data
        if self._mostly_blank or not strings.usual or b"<sheetData>" not in data:
            return False
        if data.count(b"</v></c></row>") + data.count(b"</is></c></row>") > limits.MAX_ROWS:
            return False  # openpyxl can stop at the limit
        n_cells = height = width = start = 0
        while start < len(data):
            end = data.find(_ROW, start + _STRETCH) % (len(data) + 1)
            if places := _PLACE.findall(data, start, end):
                n_cells += len(places)
                height = max(height, *map(int, {row for _, row in places}))
                width = max(width, *map(_column, {column for column, _ in places}))
            start = end
        return (
            n_cells == data.count(b"<c ") + len(re.findall(rb"<c[/>\t\r\n]", data))
            and height <= limits.LAST_ROW
            and height * width <= min(limits.MAX_AREA, 50 * n_cells + 100_000)
            and n_cells * strings.longest <= 8 * limits.MAX_TEXT
        )

    def odd_rows(self, styles: list[int], strings: Strings) -> bytes | None:
        """The sheet cut down to the rows that calamine would misread; None if they cannot be cut out."""
        data = self.data
        first, last = data.find(b"<sheetData>") + len(b"<sheetData>"), data.rfind(b"</sheetData>")

        def search(pattern: bytes) -> Iterator[re.Match[bytes]]:
            return re.compile(pattern).finditer(data, first, last)

        found = [search(each) for each in (*_ODD_CELLS, *(_ODD_RUNS if b"<r>" in data else ()))]
        if styles:
            found.append(_among(search(rb"""s=["'](\d+)["'][^<>]{0,200}(?<!/)>"""), styles))
        if strings.odd:
            found.append(_among(search(rb"""t=["']s["'][^<>]{0,200}>\s*<v>(\d+)"""), strings.odd))
        rows, end = [], 0
        for at in sorted(each.start() for each in chain(*found)):
            if at >= end:
                start, end = data.rfind(b"<row", first, at), data.find(b"</row>", at) + len(b"</row>")
                if start < 0 or end < at:
                    return None
                rows.append(data[start:end])
        return b"".join([data[:first], *rows, b"</sheetData></worksheet>"]) if rows else b""

    def formula_of_zero(self) -> tuple[str, int] | None:
        at = self.data.find(b"</f><v>0</v>")
        place = _PLACE.match(self.data, self.data.rfind(b"<c ", 0, at)) if at > 0 else None
        return (place[1].decode(), int(place[2])) if place else None

    def has_conditional_format(self, numbers: list[int]) -> bool:
        return any(_among(re.finditer(rb'dxfId="(\d+)"', self.data), numbers))


def _among(matches: Iterable[re.Match[bytes]], numbers: Iterable[int]) -> Iterator[re.Match[bytes]]:
    wanted = {b"%d" % number for number in numbers}
    return (match for match in matches if match[1] in wanted)


def _without_blank_rows(chunk: bytes) -> bytes:
    """Cut out a stretch of rows that hold only formatting, of which a sheet may have a million."""
    first, last = chunk.find(_ROW), chunk.rfind(_ROW)
    if first < last and all(chunk.find(tag, first, last) < 0 for tag in (b"<v", b"<is", b"<f")):
        return chunk[:first] + chunk[last:]
    return chunk


def _column(name: bytes) -> int:
    return sum((char - 64) * 26**power for power, char in enumerate(reversed(name)))
