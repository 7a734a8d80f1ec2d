"""The sheet of how many times each weekday and course meets."""

from __future__ import annotations

from ..counts import CountTables
from ..handout import Handout
from .book import INTEGER, Book, Font, Run, Style
from .cells import FAULT_FILL, HEAD, MUTED, PALE, PLAIN, heading
from .pages import A4
from .sheet import Sheet

_TEXT = Style(Font(9), align="left")
_LABEL = _TEXT._replace(font=Font(9, True), fill=PALE)
_NUMBER = Style(Font(10), number=INTEGER)
_SHORT = _NUMBER._replace(font=Font(10, True), fill=FAULT_FILL)
_TITLE = HEAD._replace(align="left")
_N_NARROW = 11  # columns after the first: enough for seven days and their remark


def dates_sheet(book: Book, handout: Handout) -> None:
    tables, words = CountTables(handout), handout.words
    if not tables.tallies:
        return
    sheet = Sheet(book, words["dates"], [170, *[52] * (_N_NARROW - 1), 90])
    heading(sheet, handout, words["dates"])
    _weekdays(sheet, handout, tables)
    for term in tables.terms:
        sheet.add_rows(10)
        sheet.put(sheet.add_rows(20), 0, f"{term.name}   {term.span}", _TITLE, 1, 1 + _N_NARROW)
        for key in ("holidays", "swap_days", "weeks_off"):
            if text := getattr(term, key):
                row = sheet.add_rows(17)
                sheet.put(row, 0, words[key], _LABEL)
                sheet.put(row, 1, text, _TEXT, 1, _N_NARROW)
    sheet.add_rows(10)
    columns = (("course", 0, 1), ("term", 1, 2), ("when", 3, 1), ("n_times", 4, 1), ("short", 5, 1), ("on_dates", 6, 6))
    row = sheet.add_rows(20)
    for key, column, width in columns:
        sheet.put(row, column, words[key], HEAD, 1, width)
    for each in tables.courses:
        name, code, _ = handout.caption(each.course)
        about = "  ".join(filter(None, (code, ", ".join(each.course.classes[:3]))))
        number = _SHORT if each.short else _NUMBER
        cells: tuple[tuple[str | int | list[Run], Style], ...] = (
            ([(Font(9), name), (Font(8, False, MUTED), about and f"  {about}")], _TEXT),
            (each.term, _TEXT),
            (each.when, _TEXT),
            (each.n_dates, number),
            (each.short or "", number),
            (each.dates, _TEXT._replace(font=Font(8))),
        )
        row = sheet.add_rows(17)
        for (_, column, width), (value, style) in zip(columns, cells, strict=True):
            sheet.put(row, column, value, style, 1, width)
    sheet.finish(A4, header=(1, 0))


def _weekdays(sheet: Sheet, handout: Handout, tables: CountTables) -> None:
    words, days = handout.words, handout.week.days
    shown = tables.days[:7]
    row = sheet.add_rows(20)
    for column, title in enumerate((words["term"], *(days[day] for day in shown))):
        sheet.put(row, column, title, HEAD)
    sheet.put(row, 1 + len(shown), words["short"], HEAD, 1, _N_NARROW - len(shown))
    for label, tally in tables.tallies:
        row = sheet.add_rows(18)
        sheet.put(row, 0, label, _LABEL)
        for column, day in enumerate(shown, 1):
            sheet.put(row, column, tally.counts[day], _SHORT if day in tally.short else _NUMBER)
        sheet.put(row, 1 + len(shown), tables.shortfall(tally), _TEXT, 1, _N_NARROW - len(shown))
    sheet.put(sheet.add_rows(16), 0, words["short_key"], PLAIN._replace(font=Font(8, False, MUTED)), 1, 1 + _N_NARROW)
