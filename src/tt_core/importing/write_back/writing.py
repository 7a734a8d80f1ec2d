"""The steps of writing a timetable into the office's own file, in order."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Collection, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path

from ...editing.contents import Contents
from ...editing.xlsx.book import XlsxParts, obstacle
from ...editing.xlsx.values import of_values
from ...formats.log import Log, refusal
from ...formats.sheets.files import open_sources, origin_of
from ...model import InputError, Note, Problem, Remedy, Text, Timetable
from ...system.collector import collector_paused
from ...system.files import back_up, digest, file_digest, identity, patiently, write_atomic
from ...system.folder import read_ledger
from ..apply.reading import Reading
from ..building.sittings import in_clock_time
from ..entries import Entry
from ..fields import TIMES
from ..layout import Layout
from ..merge.lineage import Lineage
from ..notation.headers import field_named, is_header
from ..pipeline import read_files
from ..records import Record
from ..saving import LAYOUT
from .cells import Changes
from .checking import misread, rows_move
from .moves import Move, Mover, unsayable
from .tables import changes_for
from .text_files import changed_text
from .xlsx_files import changed_xlsx


@dataclass(frozen=True, slots=True)
class FilledIn:
    name: str  # of the file
    data: bytes
    n_cells: int  # that have changed
    notes: tuple[Note, ...]

    @property
    def summary(self) -> Text:
        return Text.plural("{n} cell differs from your file.", "{n} cells differ from your file.", self.n_cells)


@collector_paused()
def fill_in(
    file: Path,
    workbook: Contents,
    solved: tuple[Problem, Timetable],
    *,
    layout: Path | None = None,
    encoding: str | None = None,
    only: Collection[str] | None = None,
) -> FilledIn:
    """The office's `file` with the days, times, rooms and teachers of a timetable. Raises InputError.

    `layout` is by default the one beside the workbook. With `only`, the courses of other ids stay as they are.
    """
    problem, language = solved[0], workbook.language
    reading = _read(file, layout or workbook.path.parent / LAYOUT, workbook, encoding)
    if opened := _with_blank_columns(reading, problem):
        reading = read_files(file, layout=opened, language=language, encoding=encoding)
    ids = {course.id for course in problem.courses} if only is None else only
    mover = Mover(reading, Lineage(workbook), solved, ids)
    if errors := _misfits(file, reading, problem, mover.n_matched) or mover.errors:
        raise InputError(errors, language)
    original = _Original(file, reading, encoding)
    plain: set[Record] = set()
    while True:
        changes = changes_for(reading, mover.moves, problem, plain)
        data = original.changed(changes)
        if not (wrong := _misread(original.name, data, reading, mover.moves, encoding)):
            n_cells = _n_changed(reading, changes)
            return FilledIn(original.name, data, n_cells, tuple(dict.fromkeys((*original.notes, *mover.notes))))
        rows = {(record.origin.sheet, record.origin.row) for entry in wrong for record in entry.records}
        lists = (table for table in reading.tables if not table.grid)
        again = {r for table in lists for r in table.records if (r.origin.sheet, r.origin.row) in rows}
        if again <= plain:
            why = Text("The file’s shape cannot say its new time, room or teacher so that it would be read back.")
            raise InputError(dict.fromkeys(unsayable(entry.origin, entry.name, why) for entry in wrong), language)
        plain |= again


def export_like(filled: FilledIn, folder: Path, inputs: Sequence[Path]) -> tuple[Path, Path | None]:
    """Returns where it is written, and where any file that had that name has gone. Raises InputError or OSError."""
    path = folder / filled.name
    if identity(path) in map(identity, inputs) or filled.name in read_ledger(folder).files:
        text = Text("{path} is an input or a hand-out, and would be written over.", path=path)
        raise InputError([Note(text.with_remedy(Remedy("out")))])
    folder.mkdir(parents=True, exist_ok=True)
    backup = back_up(path) if os.path.lexists(path) and file_digest(path) != digest(filled.data) else None
    write_atomic(path, filled.data)
    return path, backup


def _read(file: Path, layout: Path, workbook: Contents, encoding: str | None) -> Reading:
    if layout.is_file():
        with suppress(InputError):  # it may be the layout of another list
            return read_files(file, layout=layout, language=workbook.language, encoding=encoding)
    return read_files(file, language=workbook.language, encoding=encoding)


def _with_blank_columns(reading: Reading, problem: Problem) -> Layout | None:
    """The import passes over a column with nothing in it, but its header may be asking for days, times or rooms."""
    layout = deepcopy(reading.layout)
    for table, own in zip(reading.tables, layout.tables, strict=True):
        is_untimed = not own.named(*TIMES)
        wanted = (*TIMES * is_untimed, *["rooms"] * (not own.named("rooms")))
        for name, column in own.columns.items() if own.shape == "list" and own.holds == "courses" else ():
            field = field_named((*column.header, "")[0])
            if field in wanted and not column.field and not table.texts(name):
                column.field = (field,)
        if is_untimed and own.named(*TIMES):
            own.time = "clock" if in_clock_time(problem) else "periods"
    return None if layout == reading.layout else layout


def _misfits(file: Path, reading: Reading, problem: Problem, n_matched: int) -> list[Note]:
    kinds = {bool(entry.clock) for entry in reading.entries if entry.day is not None}
    if not reading.entries:
        text = Text("This file has no rows of courses to write times in.")
    elif not n_matched:
        text = Text("None of this file’s courses is in the workbook.")
    elif kinds - {in_clock_time(problem)}:
        text = Text("One of the file and the workbook counts in periods, and the other in clock time.")
    else:
        return []
    return [Note(text, origin_of(file))]


class _Original:
    """The file as it can be written: text, .xlsx, or else the values of its cells as a new .xlsx."""

    def __init__(self, file: Path, reading: Reading, encoding: str | None) -> None:
        self.name, self.notes = file.name, list[Note]()
        self._file, self._reading, self._encoding = file, reading, encoding
        self._data = patiently(file.read_bytes)
        self._is_text = bool(reading.pages[0].grid.delimiter)
        self._titles = {page.grid.origin.sheet: page.name for page in reading.pages}
        if not self._is_text and obstacle(self._data):
            with open_sources(file, Log(), is_header, encoding) as sources:
                grids = {source.name: source.load() for source in sources}
                self._data = of_values(grids, {source.name for source in sources if source.hidden})
            self._titles = dict(
                zip((source.origin.sheet for source in sources), XlsxParts(self._data).titles, strict=True)
            )
            self.name = f"{file.stem}.xlsx"
            text = Text(
                "This kind of file cannot be changed cell by cell, so {name} has its values without their formats.",
                name=self.name,
            )
            self.notes.append(Note(text, origin_of(file), kind="like-values"))

    def changed(self, changes: Changes) -> bytes:
        page = self._reading.pages[0]
        if self._is_text:
            return changed_text(self._data, page, changes[page.grid.origin.sheet], self._encoding)
        try:
            return changed_xlsx(self._data, origin_of(self._file), {self._titles[s]: own for s, own in changes.items()})
        except InputError:
            raise
        except (ValueError, KeyError):
            text = Text(
                "This workbook cannot be changed without harm to other cells. Save it again from Excel as .xlsx."
            )
            raise refusal(origin_of(self._file), text) from None


def _misread(name: str, data: bytes, before: Reading, moves: Sequence[Move], encoding: str | None) -> list[Entry]:
    """By the layout. It may spell out only the old cells of a grid or codes of times, so those are guessed too."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / name).write_bytes(data)
        wrong = misread(moves, read_files(path, layout=before.layout, language=before.language, encoding=encoding))
        has_codes = any(table.columns[name].values for table in before.layout.tables for name in table.named(*TIMES))
        if wrong and (rows_move(before) or has_codes):
            with suppress(InputError):
                guessed = read_files(path, language=before.language, encoding=encoding)
                return min(wrong, misread(moves, guessed), key=len)
        return wrong


def _n_changed(reading: Reading, changes: Changes) -> int:
    n_cells = 0
    for page in (page for page in reading.pages if page.grid.origin.sheet in changes):
        own = changes[page.grid.origin.sheet]
        rows = {own.row_after(number): cells for number, cells in page.rows.items()}
        n_cells += sum(rows.get(row, {}).get(column, "") != text for (row, column), text in own.texts.items())
    return n_cells
