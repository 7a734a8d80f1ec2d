"""The sheets of how many times each weekday and course meets."""

from __future__ import annotations

from ..counts import CountTables
from ..handout import Handout
from .book import INTEGER, Book, Font, Style
from .cells import FAULT_FILL, FIELD, FIELD_NAME, HEAD, REMARK, TITLE, heading
from .pages import A4
from .sheet import Sheet

_NUMBER = Style(Font(10), number=INTEGER)
_SHORT = _NUMBER._replace(font=Font(10, True), fill=FAULT_FILL)
_N_NARROW = 11  # columns after the first: enough for seven days and their remark


def date_sheets(book: Book, handout: Handout) -> None:
    tables, words = CountTables(handout), handout.words
    if not tables.tallies:
        return
    sheet = Sheet(book, words["dates"], [170, *[52] * (_N_NARROW - 1), 90])
    heading(sheet, handout, words["dates"])
    _weekdays(sheet, handout, tables)
    for term in tables.terms:
        sheet.add_rows(10)
        sheet.put(sheet.add_rows(20), 0, f"{term.name}   {term.span}", TITLE, 1, 1 + _N_NARROW)
        for key in ("holidays", "teaching_days", "swap_days", "weeks_off"):
            if text := getattr(term, key):
                sheet.put(sheet.add_line(17, [words[key]], FIELD_NAME), 1, text, FIELD, 1, _N_NARROW)
    sheet.finish(A4, header=(1, 0))
    _course_sheet(book, handout, tables)


def _course_sheet(book: Book, handout: Handout, tables: CountTables) -> None:
    words = handout.words
    columns = {"course": 170, "class": 80, "term": 90, "when": 70, "n_times": 50, "short": 62}
    if any_owed := any(counted.owed for counted in tables.courses):
        columns["owed"] = 62
    columns["on_dates"] = 196 if any_owed else 258
    sheet = Sheet(book, words["course_dates"], list(columns.values()))
    heading(sheet, handout, words["course_dates"])
    top, small = sheet.add_line(20, (words[key] for key in columns), HEAD), FIELD._replace(font=Font(8))
    for counted in tables.courses:
        name, code, _ = handout.captions.of(counted.course)
        classes = ", ".join(counted.course.classes[:3]) + " …" * (len(counted.course.classes) > 3)
        title = f"{name} ({code})" if code else name
        if counted.owed:
            title += "\n" + ", ".join(handout.teachers(counted.course))
        times, owed = (_SHORT if lacking else _NUMBER for lacking in (counted.short, counted.owed))
        values = (title, classes, counted.term, counted.when, counted.n_dates, counted.short or "", counted.owed or "")
        row = sheet.add_line(17, values[: len(columns) - 1], (FIELD, FIELD, FIELD, FIELD, times, times, owed))
        sheet.put(row, len(columns) - 1, counted.dates, small)
    sheet.finish(A4, header=(top + 1, 0))


def _weekdays(sheet: Sheet, handout: Handout, tables: CountTables) -> None:
    words, days = handout.words, handout.problem.week.days
    shown = tables.days[:7]
    row = sheet.add_line(20, (words["term"], *(days[day] for day in shown)), HEAD)
    sheet.put(row, 1 + len(shown), words["short"], HEAD, 1, _N_NARROW - len(shown))
    for label, tally in tables.tallies:
        styles = [FIELD_NAME, *(_SHORT if day in tally.short else _NUMBER for day in shown)]
        row = sheet.add_line(18, (label, *(tally.counts[day] for day in shown)), styles)
        sheet.put(row, 1 + len(shown), tables.shortfall(tally), FIELD, 1, _N_NARROW - len(shown))
    sheet.put(sheet.add_rows(16), 0, words["short_key"], REMARK, 1, 1 + _N_NARROW)
