"""Whether an .xlsx sheet holds only plain values, which calamine reads rightly, and faster than `xlsx_cells`.

No value is taken from the bytes here. A false alarm costs only time.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from . import grid as limits
from .archive import Archive
from .grid import Grid
from .xlsx_cells import column_number

_ROW = b'<row r="'
_DIMENSION = b'<dimension ref="'
_SPARE_ROWS = 1000
_MOST_STYLES_TO_SEEK = 40  # each takes one pass over the sheet
# A search is quickest from a letter that is rare in a sheet, so these look behind for the start of a tag.
_MISREAD = (
    re.compile(rb"'(?<==')"),  # attributes in single quotes, which the other marks would miss
    re.compile(rb'd"(?<=t="d")'),  # a date in ISO form
    # A negative number, which is no date whatever its format; or more digits than a float holds.
    re.compile(rb"v>(?:-|\d{16})"),
)
_FORMULA = re.compile(rb"f(?<=<f)")
_MISREAD_IN_RUNS = (b"strike", b"<t> ", b"<t>\n", b" </t></r>", b"\n</t></r>")  # calamine drops such spaces


def filled_xml(archive: Archive, part: str, tally: Grid) -> bytes:
    """A sheet without its stretches of blank rows. It is refused as soon as it has too many cells."""
    kept = []
    for chunk in archive.xml(map(_without_blank_rows, archive.chunks(part))):
        tally.count(chunk.count(b"</v>") - chunk.count(b"<v></v>") + chunk.count(b"</is>"))
        kept.append(chunk)
    return b"".join(kept)


def has_plain_runs(xml: bytes) -> bool:
    """Whether any text in several fonts reads the same without its fonts."""
    return not re.search(b"<r>", xml) or not any(mark in xml for mark in _MISREAD_IN_RUNS)


def has_plain_values(xml: bytes, odd_styles: Sequence[str]) -> bool:
    """`odd_styles` are the numbers of those that change what a cell is read as."""
    if b"<sheetData>" not in xml or "0" in odd_styles or len(odd_styles) > _MOST_STYLES_TO_SEEK:
        return False
    return (
        not any(mark.search(xml) for mark in _MISREAD)
        and not any(f's="{style}"'.encode() in xml for style in odd_styles)
        and has_plain_runs(xml)
        and _formulas_have_results(xml)
        and xml.count(b"inlineStr") == xml.count(b"<is>")  # or the text is where calamine does not look
    )


def is_compact(xml: bytes, n_cells: int) -> bool:
    """Whether no cell lies far from the others. Calamine holds the whole rectangle round them in memory."""
    last_row = _after(xml, xml.rfind(_ROW), _ROW)
    corner = _after(xml, xml.find(_DIMENSION), _DIMENSION).rpartition(b":")[2]
    last_column = corner.rstrip(b"0123456789") or b"Z"  # some programs do not say
    if not last_row.isdigit() or not last_column.isalpha() or len(last_column) > len("XFD"):
        return False
    height, width = int(last_row), column_number(last_column.decode())
    return height <= min(limits.LAST_ROW, n_cells + _SPARE_ROWS) and height * width <= limits.MAX_AREA


def _after(xml: bytes, start: int, opening: bytes) -> bytes:
    """The value of the attribute whose `opening` was found at `start`."""
    return xml[start + len(opening) : start + len(opening) + 24].partition(b'"')[0] if start >= 0 else b""


def _formulas_have_results(xml: bytes) -> bool:
    end = xml.rfind(b"</sheetData>")
    if not _FORMULA.search(xml, 0, end):
        return True
    n_formulas = xml.count(b"<f", 0, end)
    return n_formulas == xml.count(b"</f><v>") + xml.count(b"/><v>") and b"<v></v>" not in xml


def _without_blank_rows(chunk: bytes) -> bytes:
    """Cut out a stretch of rows that hold only formatting, of which a sheet may have a million."""
    first, last = chunk.find(_ROW), chunk.rfind(_ROW)
    if first < last and all(chunk.find(tag, first, last) < 0 for tag in (b"<v", b"<is", b"<f")):
        return chunk[:first] + chunk[last:]
    return chunk
