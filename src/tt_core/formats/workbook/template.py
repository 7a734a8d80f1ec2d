"""The workbook that `tt new` writes."""

from __future__ import annotations

import io
from functools import partial

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from tt_core.model import Language, Period, Week
from tt_core.model.goals import DEFAULT_WEIGHTS, GOALS

from ..sheets.grid import letters
from .example import example_rows
from .hints import GUIDE_LINES, NOTES
from .names import one_line
from .settings import FORMAT
from .times import WEEKDAYS
from .vocabulary import GUIDE, RULE_NAMES, SETTING_NAMES, SHEETS, Sheet

_LAST_ROW = 20_000  # that has a drop-down list
_PERIODS = (("8:50", "10:20"), ("10:30", "12:00"), ("13:00", "14:30"), ("14:40", "16:10"), ("16:20", "17:50"))
_WIDTHS = {
    "course": 26, "classes": 16, "teachers": 22, "teacher": 18, "class": 16, "only at": 20, "not at": 20, "avoid": 20,
    "holidays": 44, "rule": 18, "courses": 40, "goal": 34, "setting": 26, "value": 30, "section": 9, "weeks": 9,
}  # fmt: skip
_FROM_SHEET = {
    "Courses.classes": "Classes", "Courses.teachers": "Teachers", "Courses.rooms": "Rooms",
    "Classes.part of": "Classes", "Availability.teacher": "Teachers",
}  # fmt: skip


def template_bytes(language: Language, *, example: bool = False, file_name: str = "FILE.xlsx") -> bytes:
    """An .xlsx file to fill in, or filled in with the example. Its guide calls it `file_name`."""
    writer = _Writer(language)
    for sheet in SHEETS.values():
        filled = example_rows(sheet.name.en, language) if example else []
        writer.sheet(sheet, filled or writer.default_rows(sheet.name.en))
    writer.guide(file_name)
    stream = io.BytesIO()
    writer.book.save(stream)
    return stream.getvalue()


class _Writer:
    def __init__(self, language: Language) -> None:
        self.book = Workbook()
        self.book.remove(self.book.worksheets[0])
        self.book.properties.creator = "Komawari"
        self._language = language
        self._yes, self._no = ("○", "×") if language == "ja" else ("yes", "no")
        self._font = partial(Font, name="Yu Gothic" if language == "ja" else "Calibri", size=11)

    def default_rows(self, sheet: str) -> list[dict[str, str]]:
        language = self._language
        if sheet == "Periods":
            return [
                {"period": str(number), "start": start, "end": end, "break after": self._yes if number == 2 else ""}
                for number, (start, end) in enumerate(_PERIODS, 1)
            ]
        if sheet == "Goals":
            return [{"goal": GOALS[name].title(language), "weight": f"{w:g}"} for name, w in DEFAULT_WEIGHTS.items()]
        if sheet == "Settings":
            values = {
                "format": str(FORMAT),
                "days": ", ".join(WEEKDAYS[language][:5]),
                "seat share": "1",
                "electives may overlap": self._no,
            }
            return [{"setting": w(language), "value": values.get(w.en, "")} for w in SETTING_NAMES.words.values()]
        return []

    def sheet(self, sheet: Sheet, rows: list[dict[str, str]]) -> None:
        language, name = self._language, sheet.name.en
        page = self._page(sheet.name(language))
        headers = {word.en: word(language) for word in sheet.columns.words.values()}
        slots = self._slots() if name == "Availability" else {}
        for index, (column, header) in enumerate({**headers, **slots}.items(), 1):
            kind, letter = "slot" if column in slots else column, letters(index)
            whole = page.column_dimensions[letter]
            whole.width = 7 if column in slots else _WIDTHS.get(column, 14)
            texts = [header, *(row.get(column) or None for row in rows)]
            cells = [page.cell(number, index, text) for number, text in enumerate(texts, 1)]
            for styled in (whole, *cells):
                styled.number_format = "@"
                styled.font = self._font()
                styled.alignment = Alignment(horizontal="center" if column in slots else "left", vertical="center")
            needed = column in sheet.required
            cells[0].font = self._font(bold=True, color="FFFFFF" if needed else "000000")
            cells[0].fill = PatternFill("solid", fgColor="1F3A5F" if needed else "DCE6F1")
            cells[0].comment = self._note(f"{name}.{kind}" if f"{name}.{kind}" in NOTES else kind)
            self._drop_down(page, f"{letter}2:{letter}{_LAST_ROW}", self._choices(name, kind))
        if name == "Settings":
            for number, setting in enumerate(SETTING_NAMES.words, 2):
                page.cell(number, 1).comment = self._note(f"Settings.{setting}")
                if setting == "electives may overlap":
                    self._drop_down(page, f"B{number}", [self._yes, self._no])
        page.row_dimensions[1].height = 22
        page.freeze_panes = "D2" if name == "Courses" else "B2"

    def guide(self, file_name: str) -> None:
        page = self._page(GUIDE(self._language))
        page.column_dimensions["A"].width = 130
        page.sheet_view.showGridLines = False
        for number, line in enumerate(GUIDE_LINES, 1):
            page.row_dimensions[number].height = 22
            cell = page.cell(number, 1, line(self._language).format(file=one_line(file_name)))
            cell.font = self._font(bold=True, size=14) if number == 1 else self._font()

    def _page(self, title: str) -> Worksheet:
        page: Worksheet = self.book.create_sheet(title)
        page.page_setup.orientation = "landscape"
        page.page_setup.fitToHeight = 0
        page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        return page

    def _slots(self) -> dict[str, str]:
        """The default week's slots, by their English labels."""
        periods = tuple(Period(name="") for _ in _PERIODS)
        english, shown = (Week(days=days[:5], periods=periods) for days in (WEEKDAYS["en"], WEEKDAYS[self._language]))
        return {english.label(slot): shown.label(slot) for slot in range(english.n_slots)}

    def _note(self, name: str) -> Comment:
        text = NOTES[name](self._language)
        n_lines = sum(1 + len(line) // (22 if self._language == "ja" else 46) for line in text.splitlines())
        return Comment(text, "Komawari", width=360, height=24 + 22 * n_lines)

    def _choices(self, sheet: str, column: str) -> list[str] | str | None:
        language = self._language
        if source := _FROM_SHEET.get(f"{sheet}.{column}"):
            return f"'{SHEETS[source].name(language)}'!$A$2:$A${_LAST_ROW}"
        japanese = language == "ja"
        return {
            "term": [*(("前期", "後期", "通年") if japanese else ("spring", "autumn", "year")), "1Q", "2Q", "3Q", "4Q"],
            "weeks": ["奇数週", "偶数週"] if japanese else ["odd", "even"],
            "required": ["必修", "選択"] if japanese else ["yes", "no"],
            "part time": [self._yes, self._no],
            "break after": [self._yes],
            "slot": ["○", "△", "×"],
            "rule": [word(language) for word in RULE_NAMES.words.values()],
        }.get(column)

    @staticmethod
    def _drop_down(page: Worksheet, cells: str, choices: list[str] | str | None) -> None:
        if choices:
            source = choices if isinstance(choices, str) else f'"{",".join(choices)}"'
            # It never refuses what is typed: a cell may hold several names, and the reader checks them all.
            page.add_data_validation(DataValidation(type="list", formula1=source, sqref=cells, showErrorMessage=False))
