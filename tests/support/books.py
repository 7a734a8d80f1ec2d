"""Small workbooks for the tests, written as text: a line a row, with | between cells."""

import csv
import dataclasses
import unicodedata
from pathlib import Path

import openpyxl
import pytest

from tt_core.formats import read
from tt_core.model import InputError, Problem, Severity
from tt_core.model.field_types import mistyped
from tt_core.scoring.coverage import not_covered

FISHERIES = Path(__file__).parents[2] / "examples" / "fisheries.xlsx"
ONE_COURSE = "course|classes\nMaths|1A"
FORMAT_1, FORMAT_2 = (f"setting|value\nformat|{number}" for number in (1, 2))


def rows_of(sheet):
    if not isinstance(sheet, str):
        return sheet
    return [[cell.strip() or None for cell in line.split("|")] for line in sheet.strip().splitlines()]


def save(path, sheets, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, sheet in sheets.items():
        page = book.create_sheet(name)
        for row in rows_of(sheet):
            page.append(row)
        for cell in (cell for row in page.iter_rows() for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    if edit:
        edit(book)
    book.save(path)
    return path


def save_csv(path, sheet, encoding="utf-8", delimiter=","):
    path.parent.mkdir(exist_ok=True)
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows_of(sheet))
    return path


def sheets_of(path):
    return {page.title: [list(row) for row in page.values] for page in openpyxl.load_workbook(path)}


def load(folder, edit=None, **sheets):
    """`validate` takes the reader's word for the types of a problem, so they are tested here."""
    problem = read(save(folder / "book.xlsx", sheets, edit))
    assert not list(mistyped("Problem", problem, Problem))
    return problem


def refused(function, *args, **options):
    """The English messages by cell, having checked that each has a Japanese one."""
    with pytest.raises(InputError) as caught:
        function(*args, **options)
    found = {}
    for note in caught.value.notes:
        assert not note.text.ja.isascii()
        cell = note.origin.cell if note.origin else "end"
        found[cell] = f"{found.get(cell, '')}{note.text.en}"
    return found


def older(folder, settings=FORMAT_2, **sheets):
    """A workbook that is refused, as it opens once it states an older format: with a verdict that does not cover it."""
    cells = refused(load, folder, **sheets)
    problem = load(folder, Settings=settings, **sheets)
    assert {note.origin.cell for note in problem.notes if note.severity is Severity.CLASH} >= cells.keys()
    assert "warnings" in [note.kind for note in not_covered(problem)]
    return problem


def warnings(result):
    return {note.origin.cell: note.text.en for note in result.notes}


def respelled(value):
    """The same with every name in its half-width form."""
    if isinstance(value, str):
        return unicodedata.normalize("NFKC", value)
    if isinstance(value, tuple):
        return tuple(map(respelled, value))
    if dataclasses.is_dataclass(value):
        return {each.name: respelled(getattr(value, each.name)) for each in dataclasses.fields(value) if each.compare}
    return value


def case(name):
    return Path(__file__).parents[1] / "cases" / "reading" / name


def kinds(result):
    """Each warning as its cell and its kind."""
    return {(note.origin.cell, note.kind) for note in result.notes}


def column_of(header, *values):
    """Courses with an id each and one column that matters."""
    columns = ["id", "course", header, *(["classes"] if header != "classes" else [])]
    return [columns, *([i, f"c{i}", value, "x"][: len(columns)] for i, value in enumerate(values, 1))]
