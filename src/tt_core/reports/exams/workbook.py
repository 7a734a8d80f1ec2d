"""exams.xlsx: the list that is read back, and the duties."""

from __future__ import annotations

from collections.abc import Sequence

from ...formats.workbook.schema.sheets import EXAM_LIST
from ...spelling.width import width
from ..excel import TYPEFACE
from ..excel.book import INTEGER, Book, Style
from ..excel.cells import TITLE
from ..excel.pages import A4
from ..excel.sheet import Sheet
from .lists import EXAM_COLUMNS, exam_rows
from .tables import DUTIES, Tables

_POINTS_A_LETTER, _FILTER_BUTTON, _WIDEST = 6, 22, 220
_TEXT, _NUMBER = Style(align="left"), Style(number=INTEGER)


def xlsx_bytes(tables: Tables) -> bytes:
    problem, language = tables.schedule.problem, tables.language
    book = Book(TYPEFACE(language), problem.title or problem.name, "")
    header = [EXAM_LIST.columns.words[name](language) for name in EXAM_COLUMNS]
    _list_sheet(book, EXAM_LIST.name(language), header, list(exam_rows(tables.schedule)))
    if duties := list(tables.duties()):
        lines = [(table.title, *line) for table in duties for line in table.lines]
        _list_sheet(book, DUTIES(language), [tables.words["invigilator"], *duties[0].header], lines)
    return book.to_bytes()


def _list_sheet(book: Book, name: str, header: Sequence[str], lines: Sequence[Sequence[str | int]]) -> None:
    letters = (max(width(str(cell)) for cell in set(column)) for column in zip(header, *lines, strict=True))
    sheet = Sheet(book, name, [min(_WIDEST, n * _POINTS_A_LETTER + _FILTER_BUTTON) for n in letters])
    sheet.add_line(20, header, TITLE)
    for line in lines:
        sheet.add_line(19, line, [_TEXT if isinstance(cell, str) else _NUMBER for cell in line])
    sheet.finish(A4, header=(1, 0), filtered=True)
