"""One teacher's form as an Excel file: a sheet for all terms, and one for each term that has a row of its own."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from math import ceil
from typing import Any

from xlsxwriter import Workbook

from ...formats.sheets.grid import MAX_CELL_LENGTH
from ...formats.workbook.schema.sheets import REMARKS, TEACHERS
from ...formats.workbook.template.writer import FONTS
from ...model import Text
from ...spelling.marks import sign
from ...spelling.width import width
from . import blueprint
from .blueprint import HINT, LABEL, Blueprint, Cell
from .roster import FIELDS, REMARK, Entry, Roster
from .seal import PROPERTY, UNSEALED, sealed

TITLE = Text("Teaching availability")
_HOW = Text("This shows what the office has now. Please correct the marks and boxes, save, and send the file back.")
_KEY = Text("○ I can teach     △ I would rather not     × I cannot")
_ADDS_UP = Text("This file has a sheet for all terms, and more for single terms. A × or a limit on any of them counts.")
_SOFT = Text("Leave a limit blank for none. If it is only a wish, write it as 3 (soft).")
_ALL_TERMS = Text("All terms")
_CAN_TEACH = Text("Names or codes of courses, with commas. For one that you would rather not teach, add (0.5).")
_LABEL_WIDTH, _WEEK_WIDTH = 22, 70  # in narrow letters
_LINE, _ROW, _TALLEST = 15, 21, 400  # in points
_FEWEST_COLUMNS = 2  # beside the labels: a limit, and its hint
_LONGEST_TITLE = 26  # of a sheet, with room for a number within Excel's 31
_A4 = 9
_LOOKS: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 15},
    "hint": {"font_size": 9, "font_color": "#444444", "text_wrap": True},
    "key": {"bold": True, "align": "center"},
    "label": {"bold": True, "bg_color": "#DCE6F1", "border": 1},
    "day": {"bold": True, "bg_color": "#DCE6F1", "border": 1, "align": "center"},
    "fact": {"bg_color": "#F2F2F2", "border": 1, "text_wrap": True},
    "mark": {"locked": False, "border": 1, "align": "center", "font_size": 13},
    "box": {"locked": False, "border": 1, "text_wrap": True},
}
_TINTS = {"×": "#F4C7C3", "△": "#FCE8B2"}


def form_bytes(roster: Roster, teacher: str, courses: Sequence[str], vacant: Sequence[str]) -> bytes:
    """`courses` are the teacher's own, and `vacant` those that anyone may offer to teach."""
    stream = io.BytesIO()
    font = {"font_name": FONTS.get(roster.contents.language, "Calibri"), "font_size": 11}
    book = Workbook(stream, {"in_memory": True, "default_format_properties": font})
    book.set_properties({"author": "Komawari"})
    book.set_custom_property(PROPERTY, UNSEALED)
    blueprints = [
        _Sheet(book, roster, entry, number).draw(courses, vacant)
        for number, entry in enumerate(roster.entries(teacher), 1)
    ]
    hidden = book.add_worksheet(blueprint.TITLE)
    for row, line in enumerate(blueprint.stored_lines(blueprints)):
        hidden.write_string(row, 0, line)
    hidden.protect()
    hidden.hide()
    book.close()
    return sealed(stream.getvalue())


class _Sheet:
    def __init__(self, book: Any, roster: Roster, entry: Entry, number: int) -> None:
        self._roster, self._entry, self._language = roster, entry, roster.contents.language
        self._has_terms = len(roster.entries(entry.teacher)) > 1
        self._term = entry.term or _ALL_TERMS(self._language)
        plain_term = re.sub(r"[\[\]:*?/\\'\s]+", " ", self._term)[:_LONGEST_TITLE].strip()
        title = f"{number} {plain_term}".strip() if self._has_terms else TITLE(self._language)
        self._book, self._page = book, book.add_worksheet(title)
        # Every cell is Text, so that Excel turns nothing into a date or a formula.
        self._looks = {
            name: book.add_format({"num_format": "@", "valign": "vcenter", **look}) for name, look in _LOOKS.items()
        }
        self._blueprint = Blueprint(entry.teacher, entry.term, title, [])
        self._last = 1 + max(roster.week.n_days, _FEWEST_COLUMNS)  # column
        self._row = 0

    def draw(self, courses: Sequence[str], vacant: Sequence[str]) -> Blueprint:
        language, page = self._language, self._page
        self._line(f"{TITLE(language)}  {self._roster.problem.title}".strip(), "title", height=2 * _LINE)
        self._line(_HOW(language))
        self._fact(Text("Name"), self._entry.teacher)
        if self._has_terms:
            self._fact(Text("Term"), self._term)
        if courses:
            self._fact(Text("Your courses"), Text.joined(courses)(language))
        if self._has_terms:
            self._line(_ADDS_UP(language))
        self._line(_KEY(language), "key", height=2 * _LINE)
        self._week()
        self._line(_SOFT(language), height=2 * _LINE)
        self._fields(vacant)
        page.set_column(0, 0, _LABEL_WIDTH)
        page.set_column(1, self._last - 1, _WEEK_WIDTH / (self._last - 1))
        page.hide_gridlines(2)
        page.ignore_errors({"number_stored_as_text": "A1:Z999"})
        page.set_paper(_A4)
        page.fit_to_pages(1, 1)
        page.protect("", {"format_rows": True, "format_columns": True})  # against slips: it has no password
        return self._blueprint

    def _week(self) -> None:
        roster, top = self._roster, self._next_row(_ROW)
        self._page.write_blank(top - 1, 0, "", self._looks["label"])
        for column, day in enumerate(roster.week.days, 2):
            self._write(column, column, day, "day", LABEL)
        for band in roster.bands:
            self._next_row(_ROW)
            self._label(band.label)
            for column, day in enumerate(roster.week.days, 2):
                mark = sign(self._entry.strongest(roster.slots(day, band.when)))
                self._write(column, column, mark, "mark", f"{day} {band.when}")
        area = (top, 1, self._row - 1, roster.week.n_days)
        self._page.data_validation(*area, {"validate": "list", "source": ["○", "△", "×"], "show_error": False})
        for mark, tint in _TINTS.items():
            look = self._book.add_format({"bg_color": tint})
            self._page.conditional_format(
                *area, {"type": "cell", "criteria": "==", "value": f'"{mark}"', "format": look}
            )
        self._page.set_selection(top, 1, top, 1)

    def _fields(self, vacant: Sequence[str]) -> None:
        language, hints = self._language, self._roster.times.notation.limit_hints
        for name in FIELDS:
            value = self._roster.value(self._entry, name)[:MAX_CELL_LENGTH]
            is_limit = name in hints
            room = _WEEK_WIDTH // (self._last - 1) if is_limit else _WEEK_WIDTH
            self._next_row(max(_height(value, room), _ROW if is_limit else 3 * _LINE))
            header = (REMARKS if name == REMARK else TEACHERS.columns.words[name])(language)
            self._label(header[:1].upper() + header[1:])
            self._write(2, 2 if is_limit else self._last, value, "box", name)
            if is_limit:
                self._write(3, self._last, f" {hints[name](language)}", "hint", HINT)
            elif name == "can teach":
                self._line(_CAN_TEACH(language))
                if vacant:
                    text = Text("Still without a teacher: {courses}", courses=Text.joined(vacant))
                    self._line(text(language))

    def _fact(self, label: Text, text: str) -> None:
        self._next_row(_height(text, _WEEK_WIDTH))
        self._label(label(self._language))
        self._write(2, self._last, text, "fact", LABEL)

    def _line(self, text: str, look: str = "hint", *, height: int = 0) -> None:
        self._next_row(height or _height(text, _LABEL_WIDTH + _WEEK_WIDTH + 10))
        self._write(1, self._last, text, look, HINT)

    def _label(self, text: str) -> None:
        self._write(1, 1, text, "label", LABEL)

    def _next_row(self, height: int) -> int:
        self._page.set_row(self._row, height)
        self._row += 1
        return self._row

    def _write(self, first: int, last: int, text: str, look: str, asks: str) -> None:
        """Columns count from 1, as a reader's do."""
        self._blueprint.cells.append(Cell(self._row, first, "" if asks == HINT else text, asks))
        row = self._row - 1
        if last > first:
            self._page.merge_range(row, first - 1, row, last - 1, "", self._looks[look])
        write = self._page.write_string if text else self._page.write_blank
        write(row, first - 1, text, self._looks[look])


def _height(text: str, room: int) -> int:
    """Excel does not fit a row to a merged cell."""
    n_lines = sum(max(1, ceil(width(line) / room)) for line in text.split("\n"))
    return min(_TALLEST, _ROW + _LINE * (n_lines - 1))
