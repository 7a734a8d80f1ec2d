"""Add rows to an .xlsx file, change what is merged, and write its cells. Nothing else in it changes."""

from __future__ import annotations

import re
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from xml.etree.ElementTree import Element

from ...editing.xlsx.book import XlsxParts
from ...editing.xlsx.markup import add, find, update
from ...editing.xlsx.patch import Patch
from ...editing.xlsx.sheet import Area
from ...formats.log import refusal
from ...model import Origin, Text
from .cells import SheetChanges

_ROW_NUMBER = re.compile(r"(?<=[A-Z$])\d+")
# What a sheet has between its cells and its merged ranges.
_BEFORE_MERGES = (
    "sheetData", "sheetCalcPr", "sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState",
    "dataConsolidate", "customSheetViews",
)  # fmt: skip


def changed_xlsx(data: bytes, origin: Origin, changes: Mapping[str, SheetChanges]) -> bytes:
    """`changes` are by title. Raises InputError, or ValueError or KeyError for a part that is not understood."""
    book = XlsxParts(data)
    for title, own in changes.items():
        if own.new_rows:
            _add_rows(book, replace(origin, sheet=title), own)
        if own.merged or own.unmerged:
            _merge(book.edit(book.titles[title]), own)
    return Patch(book.data(), origin).apply({title: own.texts for title, own in changes.items()}, (), {}).data


def _add_rows(book: XlsxParts, origin: Origin, changes: SheetChanges) -> None:
    title = origin.sheet
    formulas = ((name, formula) for name in book.titles for formula in book.sheet(name).formulas.values())
    if any(name == title or title in formula.text for name, formula in formulas):
        text = Text(
            "This slot needs more rows, and formulas use this sheet. Insert {n} here in Excel, and export again.",
            n=changes.new_rows[min(changes.new_rows)],
        )
        raise refusal(replace(origin, row=min(changes.new_rows)), text)

    def shifted(text: str) -> str:
        return _ROW_NUMBER.sub(lambda found: str(changes.row_after(int(found[0]))), text)

    root = book.edit(book.titles[title])
    data, rows = find(root, "sheetData"), []
    for row in data.findall("{*}row"):
        number = int(row.attrib["r"])
        own = [row, *(_emptied(row) for _ in range(changes.new_rows.get(number, 0)))]
        rows += [_numbered(one, at) for at, one in enumerate(own, changes.row_after(number))]
    data.extend(rows)
    for name in ("ref", "sqref"):
        for element in root.iterfind(f".//*[@{name}]"):
            element.set(name, shifted(element.attrib[name]))
    for page_break in root.iterfind("{*}rowBreaks/*[@id]"):
        update(page_break, id=changes.row_after(int(page_break.attrib["id"])))
    on_sheet = re.compile(rf"((?:^|,)'?{re.escape(title)}'?!)([$A-Z\d:]+)")
    for defined in book.edit(book.main).iterfind("{*}definedNames/*"):
        defined.text = on_sheet.sub(lambda found: found[1] + shifted(found[2]), defined.text or "")


def _emptied(row: Element) -> Element:
    for cell in (blank := deepcopy(row)):
        del update(cell, t=None)[:]
    return blank


def _numbered(row: Element, number: int) -> Element:
    for cell in row.iterfind("{*}c[@r]"):
        cell.set("r", _ROW_NUMBER.sub(str(number), cell.attrib["r"]))
    return update(row, r=number)


def _merge(root: Element, changes: SheetChanges) -> None:
    areas = {Area.of(merged.attrib["ref"]) for merged in root.iterfind("{*}mergeCells/*")}
    areas = areas - changes.unmerged | {Area(*area) for area in changes.merged}
    for old in root.findall("{*}mergeCells"):
        root.remove(old)
    if areas:
        before = [list(root).index(child) for name in _BEFORE_MERGES for child in root.iterfind(f"{{*}}{name}")]
        root.insert(max(before) + 1, listed := add(root, "mergeCells", count=len(areas)))
        for area in sorted(areas):
            add(listed, "mergeCell", ref=area)
