"""CSV files that are the sheets of a workbook of ours. Guessing would lose their patterns, rules and settings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple

from ..formats.log import Log
from ..formats.sheets.grid import Grid, Source
from ..formats.workbook.read.reader import read_sources
from ..formats.workbook.schema.sheets import SHEETS
from ..model import InputError, Problem, Timetable
from ..spelling.names import key
from .pages import Page

_IN_ANY_LIST = frozenset(("Courses", "Teachers", "Classes", "Rooms", "Enrolments"))  # an office's own files have these


class Book(NamedTuple):
    """A workbook that is ready to be saved."""

    data: bytes
    problem: Problem
    timetable: Timetable
    n_patterns: int


def read_grids(file: str, grids: Mapping[str, Grid]) -> Problem:
    """By the ordinary reader, from sheets that are in memory. Raises InputError."""
    sources = [Source(title, grid.origin, grid.finished) for title, grid in grids.items()]
    return read_sources(Path(file), nullcontext(sources), Log())


def own_workbook(pages: Sequence[Page]) -> Book | None:
    """None unless every file is named as one of our sheets, some as only we name them, and they have no mistake."""
    names = {key(title): name for name, sheet in SHEETS.items() for title in sheet.name.names}
    found = {names.get(key(page.name), ""): page for page in pages if page.grid.delimiter}
    if len(found) < len(pages) or "" in found or "Courses" not in found or found.keys() <= _IN_ANY_LIST:
        return None
    try:
        problem = read_grids(found["Courses"].grid.origin.file, {page.name: page.grid for page in pages})
    except InputError:
        return None
    n_patterns = _count_patterns(found["Patterns"]) if "Patterns" in found else 0
    from ..editing.xlsx.values import of_values  # which is slow to load

    return Book(of_values({page.name: page.grid for page in pages}, set()), problem, Timetable({}), n_patterns)


def _count_patterns(page: Page) -> int:
    header, *rows = page.rows.values() or [{}]
    columns = [column for column, text in header.items() if SHEETS["Patterns"].columns.get(text) == "pattern"]
    return len({key(cells[column]) for cells in rows for column in columns if column in cells})
