"""Spreadsheet files below the level of meaning: their grids, and ways to make odd ones."""

import struct
import zipfile

from support.books import save
from tt_core.formats.log import Log
from tt_core.formats.sheets.files import open_sources

SHEET = "xl/worksheets/sheet1.xml"


def grids(path, log=None):
    """The sheets that are not hidden, by name."""
    with open_sources(path, log or Log()) as sources:
        return {source.name: source.load() for source in sources if not source.hidden}


def first_grid(path, log=None):
    return next(iter(grids(path, log).values()))


def table(grid):
    return [list(cells.values()) for cells in grid.rows.values()]


def typed(grid):
    return {(row, at): (type(text), text) for row, cells in grid.rows.items() for at, text in cells.items()}


def zipped(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, change, part=SHEET):
    parts = parts_of(path)
    changed = change(parts[part].decode()).encode()
    assert changed != parts[part]
    return zipped(path, {**parts, part: changed})


def with_rows(folder, xml):
    path = save(folder / "book.xlsx", {"Courses": "course|classes|teachers"})
    return rewrite(path, lambda text: text.replace("</sheetData>", f"{xml}</sheetData>"))


def record(kind, form="", *fields):
    """One record of an .xlsb part. Text follows the packed numbers, and bytes follow that."""
    data = struct.pack(f"<{form}", *(each for each in fields if isinstance(each, int | float)))
    for each in fields:
        if isinstance(each, str):
            data += struct.pack("<I", len(units := each.encode("utf-16-le")) // 2) + units
        elif isinstance(each, bytes):
            data += each
    return b"".join(bytes([n] if n < 128 else [n & 127 | 128, n >> 7]) for n in (kind, len(data))) + data


def save_xlsb(path, cells, after=b""):
    """Sheet "One" has the records given, and "Two" is hidden. The styles are plain, "A"000, struck and a date.

    The shared strings are "Maths", and "Ito, Abe" with "Ito," struck through.
    """

    def links(*pairs):
        kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        each = (f'<Relationship Id="r{n}" Type="{kinds}/{kind}" Target="{to}"/>' for n, (kind, to) in enumerate(pairs))
        space = "http://schemas.openxmlformats.org/package/2006/relationships"
        return f'<Relationships xmlns="{space}">{"".join(each)}</Relationships>'

    def group(kind, *records):
        return record(kind, "I", len(records)) + b"".join(records) + record(kind + 1)

    def sheet(cells, after):
        head = record(129) + record(148, "4I", 0, 0, 0, 0)
        return head + record(145) + cells + record(146) + after + record(130)

    fonts = (record(43, "HHH15x", 220, flags, 400, "Arial") for flags in (0, 8))
    looks = ((0, 0), (164, 0), (0, 1), (14, 0))
    styles = group(615, record(44, "H", 164, '"A"000')) + group(611, *fonts)
    styles += group(626, record(47, "3H10x", 0xFFFF, 0, 0))
    styles += group(617, *(record(47, "3H8xH", 0, number, font, 3) for number, font in looks))
    strings = record(19, "B", 0, "Maths") + record(19, "B", 1, "Ito, Abe", struct.pack("<I4H", 2, 0, 1, 4, 0))
    sheets = record(156, "II", 0, 1, "r0", "One") + record(156, "II", 1, 2, "r1", "Two")
    book = record(131) + record(153, "3I", 0, 0, 0) + record(143) + sheets + record(144) + record(157, "26x")
    parts = {
        "_rels/.rels": links(("officeDocument", "xl/workbook.bin")),
        "xl/_rels/workbook.bin.rels": links(
            ("worksheet", "worksheets/sheet1.bin"),
            ("worksheet", "worksheets/sheet2.bin"),
            ("styles", "styles.bin"),
            ("sharedStrings", "sharedStrings.bin"),
        ),
        "xl/workbook.bin": book + record(132),
        "xl/styles.bin": record(278) + styles + record(279),
        "xl/sharedStrings.bin": record(159, "II", 2, 2) + strings + record(160),
        "xl/worksheets/sheet1.bin": sheet(cells, after),
        "xl/worksheets/sheet2.bin": sheet(b"", b""),
    }
    return zipped(path, parts)
