"""Write a workbook of ours, with a note on each header: empty for `tt new`, or filled in."""

from __future__ import annotations

import io
import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter import Workbook

from tt_core.model import Language, Period, Week
from tt_core.model.goals import DEFAULT_WEIGHTS, GOALS
from tt_core.spelling.days import WEEKDAYS
from tt_core.spelling.names import one_line
from tt_core.spelling.width import width

from ...sheets.grid import Cells
from ..as_imported import AS_IMPORTED
from ..schema.choices import FROM_SHEET, choices, marks
from ..schema.hints import GUIDE_LINES, NOTES
from ..schema.sheets import FORMAT, GUIDE, SETTING_NAMES, SHEETS, SOURCE, Sheet
from ..schema.words import workbook_language
from .example import example_rows

Rows = Sequence[Mapping[str, str]]  # by English header

FONTS = {"ja": "Yu Gothic"}
_NOTE_WIDTH = 44  # the narrow letters that fit on a line of a header's note
_LAST_ROW = 20_000  # that has a drop-down list
_PERIODS = (("8:50", "10:20"), ("10:30", "12:00"), ("13:00", "14:30"), ("14:40", "16:10"), ("16:20", "17:50"))
_WIDTHS = {
    "course": 26, "classes": 16, "teachers": 22, "teacher": 18, "class": 16, "only at": 20, "not at": 20, "avoid": 20,
    "holidays": 44, "rule": 18, "courses": 40, "goal": 34, "setting": 26, "value": 30, "section": 9, "weeks": 9,
    "teaching days": 24, "swap days": 28, "weeks off": 24, "pattern": 22, "date": 26, "dates": 26,
    "notes": 30, SOURCE.en: 30,
}  # fmt: skip


def template_bytes(language: Language, *, example: bool = False, file_name: str = "FILE.xlsx") -> bytes:
    """An .xlsx file to fill in, or filled in with the example. Its guide calls it `file_name`."""
    language = workbook_language(language)
    rows = {name: filled for name in SHEETS if example and (filled := example_rows(name, language))}
    return workbook_bytes(language, rows, file_name=file_name)


def settings_rows(language: Language, values: Mapping[str, str]) -> Rows:
    """Every setting, with its default where `values` has none. The calendar id is a new one each time."""
    defaults = {
        "format": str(FORMAT),
        "days": ", ".join(WEEKDAYS[language][:5]),
        "seat share": "1",
        "electives may overlap": marks(language)[1],
        "calendar id": f"cal-{secrets.token_hex(8)}",
    }
    given = {**defaults, **values}
    return [{"setting": word(language), "value": given.get(word.en, "")} for word in SETTING_NAMES.words.values()]


def goals_rows(language: Language, weights: Mapping[str, float]) -> Rows:
    """Every goal, with its default where `weights` has none."""
    given = {**DEFAULT_WEIGHTS, **weights}
    return [{"goal": GOALS[name].title(language), "weight": f"{weight:g}"} for name, weight in given.items()]


def workbook_bytes(
    language: Language,
    rows: Mapping[str, Rows],
    *,
    file_name: str,
    days: Sequence[str] = (),
    others: Mapping[str, Sequence[Sequence[str]]] | None = None,
    written: dict[str, dict[int, Cells]] | None = None,
) -> bytes:
    """A workbook with `rows` on the sheets of those English names, and then the sheets in `others` as they are.

    `written` gets the cells of the former by their titles, for a caller that would otherwise unpack them again.
    """
    stream = io.BytesIO()
    writer = _Writer(stream, language)
    filled = {name: rows.get(name) or writer.default_rows(name) for name in SHEETS}
    periods = tuple(Period(name="") for row in filled["Periods"] if not row.get("day"))
    week = Week(days=tuple(days or WEEKDAYS[language][:5]), periods=periods)
    for name, sheet in SHEETS.items():
        cells = writer.sheet(sheet, filled[name], week)
        if written is not None:
            written[sheet.name(language)] = cells
    for title, lines in (others or {}).items():
        writer.plain_sheet(title, lines)
    writer.guide(file_name)
    writer.book.close()
    return stream.getvalue()


def _write_rows(page: Any, rows: Rows, places: Mapping[str, tuple[int, Any]]) -> dict[int, Cells]:
    """`places` has each column's index and format. Returns the cells that are filled, by row."""
    written = {}
    for number, row in enumerate(rows, 1):
        cells = {}
        for column, text in row.items():
            if text and column in places:
                index, look = places[column]
                page.write_string(number, index, text, look)
                cells[index + 1] = text.strip()
        if cells:
            written[number + 1] = cells
    return written


class _Writer:
    def __init__(self, stream: io.BytesIO, language: Language) -> None:
        font = {"font_name": FONTS.get(language, "Calibri"), "font_size": 11}
        self.book = Workbook(stream, {"in_memory": True, "default_format_properties": font})
        self.book.set_properties({"author": "Komawari"})
        self._language = language
        self._yes = marks(language)[0]
        self._formats: dict[object, Any] = {}

    def _format(self, **look: object) -> Any:
        """Every cell is Text, so that Excel turns no 1-2 into a date."""
        look = {"num_format": "@", "align": "left", "valign": "vcenter", **look}
        if (same := tuple(look.items())) not in self._formats:
            self._formats[same] = self.book.add_format(look)
        return self._formats[same]

    def default_rows(self, sheet: str) -> Rows:
        language = self._language
        if sheet == "Periods":
            return [
                {"period": str(number), "start": start, "end": end, "break after": self._yes if number == 2 else ""}
                for number, (start, end) in enumerate(_PERIODS, 1)
            ]
        if sheet == "Goals":
            return goals_rows(language, {})
        return settings_rows(language, {}) if sheet == "Settings" else []

    def sheet(self, sheet: Sheet, rows: Rows, week: Week) -> dict[int, Cells]:
        """Returns its cells, as a reader will find them."""
        language, name = self._language, sheet.name.en
        page = self._page(sheet.name(language))
        headers = {word.en: word(language) for word in sheet.columns.words.values()}
        if rows and SOURCE.en in rows[0]:
            headers[SOURCE.en] = SOURCE(language)
        slots = self._slots(week) if name == "Availability" else {}
        places = {}
        for index, (column, header) in enumerate({**headers, **slots}.items()):
            kind, align = ("slot", "center") if column in slots else (column, "left")
            body = self._format(align=align)
            page.set_column(index, index, 7 if column in slots else _WIDTHS.get(column, 14), body)
            ink, fill = ("#FFFFFF", "#1F3A5F") if column in sheet.required else ("#000000", "#DCE6F1")
            page.write_string(0, index, header, self._format(align=align, bold=True, font_color=ink, bg_color=fill))
            self._note(page, 0, index, f"{name}.{kind}" if f"{name}.{kind}" in NOTES else kind)
            places[column] = index, body
            self._drop_down(page, (1, index, _LAST_ROW - 1, index), self._choices(name, kind))
        if name == "Settings":
            for number, setting in enumerate(SETTING_NAMES.words, 1):
                self._note(page, number, 0, f"Settings.{setting}")
                self._drop_down(page, (number, 1, number, 1), choices(setting, language))
        page.set_row(0, 22)
        page.freeze_panes(1, 3 if name == "Courses" else 1)
        return {1: dict(enumerate({**headers, **slots}.values(), 1))} | _write_rows(page, rows, places)

    def plain_sheet(self, title: str, lines: Sequence[Sequence[str]]) -> None:
        page = self._page(title)
        page.set_column(0, 1, 30, self._format())
        page.set_column(2, 30, 18, self._format())
        for number, line in enumerate(lines):
            look = self._format() if number else self._format(bold=True, bg_color="#DCE6F1")
            for index, text in enumerate(line):
                page.write_string(number, index, text, look)
        page.freeze_panes(1, 0)
        if title == AS_IMPORTED(self._language):
            page.hide()

    def guide(self, file_name: str) -> None:
        page = self._page(GUIDE(self._language))
        page.set_column(0, 0, 130)
        page.hide_gridlines(2)
        for number, line in enumerate(GUIDE_LINES):
            page.set_row(number, 22)
            look = self._format() if number else self._format(bold=True, font_size=14)
            page.write_string(number, 0, line(self._language).format(file=one_line(file_name)), look)

    def _page(self, title: str) -> Any:
        page = self.book.add_worksheet(title)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return page

    def _slots(self, week: Week) -> dict[str, str]:
        """The week's slots, by their English labels."""
        in_english = dict(zip(WEEKDAYS[self._language], WEEKDAYS["en"], strict=True))
        english = Week(days=tuple(in_english.get(day, day) for day in week.days), periods=week.periods)
        return {english.label(slot): week.label(slot) for slot in range(week.n_slots)}

    def _note(self, page: Any, row: int, column: int, name: str) -> None:
        if name != SOURCE.en:
            text = NOTES[name](self._language)
            n_lines = sum(1 + width(line) // _NOTE_WIDTH for line in text.splitlines())
            page.write_comment(
                row, column, text, {"author": "Komawari", "width": 360, "height": 24 + 22 * n_lines, "font_size": 10}
            )

    def _choices(self, sheet: str, column: str) -> list[str] | str | None:
        language = self._language
        if source := FROM_SHEET.get(f"{sheet}.{column}"):
            return f"='{SHEETS[source].name(language)}'!$A$2:$A${_LAST_ROW}"
        return choices(column, language)

    @staticmethod
    def _drop_down(page: Any, cells: tuple[int, int, int, int], source: list[str] | str | None) -> None:
        if source:
            # It never refuses what is typed: a cell may hold several names, and the reader checks them all.
            page.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})
