"""The steps of a merge, from a workbook and some new rows to the bytes of the next workbook."""

from __future__ import annotations

import tempfile
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...editing.contents import Contents
from ...editing.document import Document
from ...editing.draft_file import UnfaithfulError, write_draft
from ...editing.records import Edit
from ...editing.xlsx.book import XlsxParts, obstacle
from ...formats.log import refusal
from ...formats.sheets.files import origin_of
from ...formats.sheets.grid import Cells
from ...formats.workbook.as_imported import AS_IMPORTED, Rows, stored_lines, title_in
from ...model import InputError, Note, Text
from ...reports.listing import csv_of
from ...system.files import patiently
from ..doubts import Doubts
from ..saving import WORKBOOK, AnyPath, out_folder, replace_files
from .cells import Edits
from .changes import CHANGES, Change
from .courses import CourseMerge
from .lineage import RESPELLED, Lineage
from .matching import filled
from .sheets import NAMING, drop_old_requests, merge_sheet, note_respellings


@dataclass(frozen=True, slots=True)
class Incoming:
    """Rows in the workbook's own terms, wherever they come from. A sheet that has none is left alone."""

    rows: Mapping[str, Rows]  # by sheet, in English
    also_stated: Collection[str] = ()  # columns of Courses that it speaks of, even if it leaves them all blank
    has_sections: bool = True  # or else they were numbered in the order of a list
    appended: Mapping[str, Sequence[Cells]] = field(default_factory=dict)  # by title: a header, and lines to add
    # Teachers' answers. They replace what a row has, and a later list keeps them as it does the office's own work.
    answered: Sequence[Edit] = ()


@dataclass(frozen=True, slots=True)
class Merged:
    data: bytes
    contents: Contents  # of `data`, which may have mistakes
    changes: tuple[Change, ...]
    notes: tuple[Note, ...]
    row_of: Mapping[int, int]  # in the Courses sheet, by the index of an incoming row
    rooms: Mapping[str, str]  # the office's own names, by the keys of the list's


class Target:
    """A workbook to merge into, which is never written to. Raises InputError if it cannot be read."""

    def __init__(self, path: Path) -> None:
        document = Document(path)
        if document.contents.mistakes:
            raise InputError(document.contents.mistakes, document.contents.language)
        self.path, self.contents, self.notes = path, document.contents, list[Note]()
        self.data = patiently(path.read_bytes) if path.is_file() else b""
        if obstacle(self.data):
            with tempfile.TemporaryDirectory() as folder:
                copy = document.copy(Path(folder))
                self.contents, self.data = Contents.load(copy), copy.read_bytes()
            text = Text("This file cannot be changed cell by cell, so the new workbook has only its values.")
            self.notes.append(Note(text, origin_of(path), kind="merge-values"))
        suffix = ".xlsm" if self.contents.path.suffix.lower() == ".xlsm" else ".xlsx"
        self.result_name = Path(WORKBOOK).stem + suffix

    def out_folder(self, out: AnyPath | None, inputs: Sequence[Path]) -> Path:
        return out_folder(out, [*inputs, self.path], self.contents.language, also=(self.result_name, CHANGES))

    def save(self, folder: Path, merged: Merged, files: Mapping[str, bytes], headers: Sequence[Text]) -> list[Note]:
        """With these other files. Returns notes. If it has mistakes, they are raised once it is saved to be mended."""
        doubts, language = Doubts(), self.contents.language
        doubts.notes += merged.notes
        changes = csv_of([header(language) for header in headers], (own.cells(language) for own in merged.changes))
        replace_files(folder, {CHANGES: changes, self.result_name: merged.data, **files}, doubts)
        if merged.contents.problem is None:
            raise InputError(self.about_result(merged.contents.mistakes), language)
        return doubts.notes

    def about_result(self, notes: Sequence[Note]) -> list[Note]:
        """The reader's notes on the merged workbook, which it made while that had its old name."""
        old, new = origin_of(self.contents.path).file, self.result_name
        return [
            replace(note, origin=replace(note.origin, file=new)) if note.origin and note.origin.file == old else note
            for note in notes
        ]


def merge(target: Target, incoming: Incoming) -> Merged:
    """Raises InputError if a cell that must change cannot be written."""
    lineage, edits = Lineage(target.contents), Edits(target.contents, target.data)
    new = {sheet: lineage.respelled(sheet, list(map(filled, rows))) for sheet, rows in incoming.rows.items() if rows}
    remembered: dict[str, Rows] = {sheet: lineage.respelled(sheet, rows) for sheet, rows in lineage.stored.items()}
    requests = drop_old_requests(lineage, edits, new["Enrolments"]) if "Enrolments" in new else []
    notes, row_of = list(target.notes), {}
    if "Courses" in new:
        courses = CourseMerge(lineage, edits, new["Courses"], has_sections=incoming.has_sections)
        courses.merge(incoming.also_stated)
        remembered["Courses"], row_of = courses.remembered, courses.row_of
        notes += courses.notes
    for sheet in (sheet for sheet in NAMING if sheet in new):
        remembered[sheet] = merge_sheet(lineage, edits, sheet, new[sheet])
    note_respellings(lineage, edits, incoming.rows)
    for cells in requests:
        edits.add("Enrolments", cells, listed=False)
    if "Enrolments" in new:
        remembered["Enrolments"] = new["Enrolments"]
    for edit in incoming.answered:
        edits.answer(edit)

    remembered[RESPELLED] = lineage.respellings
    plan = edits.plan()
    numbers = edits.numbers(plan)
    with tempfile.TemporaryDirectory() as folder:
        try:
            written = write_draft(Path(folder) / target.contents.path.name, target.data, target.contents, plan, {})
        except UnfaithfulError:
            text = Text(
                "This workbook cannot be changed without harm to other cells. Save it again from Excel as .xlsx."
            )
            raise refusal(origin_of(target.path), text) from None
    rows = {index: numbers["Courses", row] if row < 0 else row for index, row in row_of.items()}
    book = XlsxParts(written.data)
    _append(book, target.contents, incoming.appended)
    if new:
        _remember(book, target.contents, remembered)
    return Merged(book.data(), written.contents, edits.changes(numbers), tuple(notes), rows, lineage.renamed["Rooms"])


def _append(book: XlsxParts, before: Contents, sheets: Mapping[str, Sequence[Cells]]) -> None:
    for title, lines in sheets.items():
        old = before.grids[title].rows if title in before.grids else {}
        if title not in book.titles:
            book.add_sheet(title)
        known = {tuple(line.values()) for line in old.values()}
        for row, line in enumerate(
            (line for line in lines if tuple(line.values()) not in known), max(old, default=0) + 1
        ):
            for column, text in line.items():
                book.sheet(title).write((row, column), str(text), 0)


def _remember(book: XlsxParts, before: Contents, rows: Mapping[str, Rows]) -> None:
    title = title_in(before.grids)
    old = before.grids[title].rows if title else {}
    if title is None:
        book.add_sheet(title := AS_IMPORTED(before.language), hidden=True)
    cells: dict[tuple[int, int], str | None] = {(row, column): None for row in old for column in old[row]}
    for row, line in enumerate(stored_lines(rows), 1):
        cells |= {(row, column): text for column, text in enumerate(line, 1)}
    for place, text in cells.items():
        book.sheet(title).write(place, text, 0)
