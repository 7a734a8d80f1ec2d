"""The one step that knows of formats. It brings an older workbook up to today's, before the rest is read.

Formats only add. But a name that a later one took may be the office's own in an older workbook, and a cell that is
a mistake today may have been let through. Both are set aside here, with a warning that the verdict repeats.
"""

from __future__ import annotations

import re
from contextlib import suppress

from tt_core.formats.log import CellError, refusal
from tt_core.model import Origin, Severity, Text
from tt_core.spelling.dates import DATE
from tt_core.spelling.day_sets import day_sets
from tt_core.spelling.names import NOTHING, fold, key
from tt_core.spelling.times import Times

from ..schema import cells
from ..schema.sheets import CHANGE_NAMES, CHANGES, FORMAT, IGNORE, SETTING_NAMES
from ..tables.headers import find_header
from ..tables.row import Row
from ..tables.sheet_finder import WorkbookSheets
from .courses.sections import SECTION_COLUMNS
from .settings import Settings, read_settings
from .times.patterns import has_pattern, names_a_time
from .times.periods import read_week

# The kinds of loss that a workbook of each format may have. For a new column, add `unread-COLUMN`, which is a cell that
# cannot be read, and its name to the slips.
_SLIPS_IN_2 = (
    "together", "through break", "day", "teaching days", "swap days", "weeks off",
    "campus travel", "building travel", "title", "calendar id",
)  # fmt: skip
_LOSSES_IN_2 = frozenset((
    "building-travel", "ditto", "half-dated", "header-brackets", "loose-division", "marked-block", "noon-by-day",
    "pattern-choice", "repeated-pin", "room-columns", "unread-rule", "unread-swap-days", "unread-teaching-days",
    "unread-through-break", "unread-weeks-off", *(f"slip for {name}" for name in _SLIPS_IN_2),
))  # fmt: skip
_LOSSES = {1: _LOSSES_IN_2 | {"unread-days", "unknown-row-term"}, 2: _LOSSES_IN_2}
_SHEETS_FROM_2 = ("Patterns", "Enrolments")


def upgrade(sheets: WorkbookSheets) -> Settings:
    """A workbook that states no format is held to today's, but keeps sheets and columns that are plainly its own."""
    stated = _stated_format(sheets.rows("Settings"))
    sheets.log.set_aside = _LOSSES.get(stated or FORMAT, frozenset())
    settings = read_settings(sheets.rows("Settings"), sheets.log.language)
    if stated == 1:
        _without_clock_time_and_students(sheets)
        _without_campus_travel(sheets, settings)
    if stated in (1, 2):
        _without_loads(sheets, stated)
    if stated is None:
        _keep_own_load(sheets)
    if stated in (None, 1):
        for name in _SHEETS_FROM_2:
            _keep_own_sheet(sheets, name)
        _keep_own_columns(sheets, Times(read_week([], settings.days)))
    if stated != FORMAT:
        _keep_own_changes(sheets)
        _keep_own_dates(sheets)
    return settings


def _stated_format(rows: list[Row]) -> int | None:
    row = next((row for row in rows if SETTING_NAMES.get(row["setting"]) == "format"), None)
    number = row.get("value", lambda text: cells.whole(text, 1)) if row else None
    if row and number and number > FORMAT:
        message = Text(
            "This workbook is in format {number}, and this version reads format {format}. Update Komawari.",
            number=number,
            format=FORMAT,
        )
        raise refusal(row.at("value"), message)
    return number


def _without_clock_time_and_students(sheets: WorkbookSheets) -> None:
    courses = sheets.rows("Courses")
    places = [sheets.sources.pop(name).origin for name in _SHEETS_FROM_2 if name in sheets.sources]
    places += [row.at("pattern") for row in courses if "pattern" in row.cells][:1]
    sheets.table("Courses").pass_over("pattern", courses)
    message = Text(
        'This is not read, since Settings says "format" 1. For clock time or enrolments, change that to 2; if it is '
        "your own, add {ignore} to its name.",
        ignore=IGNORE,
    )
    for origin in places:
        sheets.log.warn(origin, message, kind="format-1", severity=Severity.CLASH)


def _without_loads(sheets: WorkbookSheets, stated: int) -> None:
    sheets.table("Courses").pass_over("load", sheets.rows("Courses"))
    message = Text(
        'This is not read, since Settings says "format" {stated}. For loads and choices of teachers, change that '
        "to 3; if it is your own, add {ignore} to its name.",
        stated=stated,
        ignore=IGNORE,
    )
    rows = sheets.rows("Teachers")
    for column in ("can teach", "min load", "max load"):
        if first := next((row for row in rows if column in row.cells), None):
            first.warn(column, message, kind="format-2", severity=Severity.CLASH)
            sheets.table("Teachers").pass_over(column, rows)


def _keep_own_load(sheets: WorkbookSheets) -> None:
    """Leave the column `load` unread, as the office's own, if it is filled but no cell is a load."""
    rows = sheets.rows("Courses")
    typed = {row["load"] for row in rows} - {""}
    if typed and not any(map(_is_a_load, typed)):
        sheets.table("Courses").pass_over("load", rows)


def _is_a_load(text: str) -> bool:
    with suppress(CellError):
        return cells.load(text) is not None
    return False


def _without_campus_travel(sheets: WorkbookSheets, settings: Settings) -> None:
    if "campus travel" in settings.rows:
        return
    settings.rows["campus travel"] = none = Row(Origin(file=str(sheets.path)), sheets.log)
    none.cells["value"] = "0"
    on_campus = [row for row in sheets.rows("Rooms") if key(row["campus"]) not in {"", *NOTHING}]
    if len({key(row["campus"]) for row in on_campus}) > 1:
        message = Text(
            "This workbook says that it is in format 1, so no time is left to travel between campuses. "
            'Add "campus travel" to Settings, with the free periods needed, or 0.'
        )
        on_campus[0].warn("campus", message, kind="campus-format", severity=Severity.CLASH)


def _keep_own_sheet(sheets: WorkbookSheets, name: str) -> None:
    """Leave a sheet unread, as the office's own, if it lacks a required column. Warn if it has some of ours."""
    if name not in sheets.sources or (table := sheets.table(name)).usable:
        return
    source, sheet = sheets.sources.pop(name), table.sheet
    if found := find_header(table.grid, sheet)[1]:
        message = Text(
            'This sheet has no column "{word}", and is not read. Add that, or add {ignore} to its name.',
            word=sheet.columns.words[next(column for column in sheet.required if column not in found)],
            ignore=IGNORE,
        )
        sheets.log.warn(source.origin, message, kind="unread-sheet", severity=Severity.CLASH)
    else:
        sheets.others.append(source)


def _keep_own_columns(sheets: WorkbookSheets, times: Times) -> None:
    """A column of Courses is the office's own if none of its cells says what ours would."""
    rows, table = sheets.rows("Courses"), sheets.table("Courses")
    for column in () if sheets.rows("Enrolments") else SECTION_COLUMNS:
        table.pass_over(column, rows)
    headed_days = "days" in table.present and fold(table.header_of("days")).strip().startswith("days")
    if headed_days and not any(_has_several_days(text, times) for text in {row["days"] for row in rows} - {""}):
        table.pass_over("days", rows)
    patterned = {row["pattern"] for row in rows if has_pattern(row)}
    names = {key(row["pattern"]) for row in sheets.rows("Patterns")}
    if patterned and not any(names_a_time(text, names, times) for text in patterned):
        message = Text(
            "No cell of this column names a pattern or a time, so it is not read. Write "
            "times as MWF 10:00-10:50, or list the names on Patterns; if the column is "
            "your own, add {ignore} to its header.",
            ignore=IGNORE,
        )
        next(row for row in rows if has_pattern(row)).warn(
            "pattern", message, kind="unread-pattern", severity=Severity.CLASH
        )
        table.pass_over("pattern", rows)


def _keep_own_changes(sheets: WorkbookSheets) -> None:
    """Leave Changes unread if no cell names a kind of change, as in an office's log of edits."""
    if "Changes" not in sheets.sources:
        return
    grid = sheets.sources["Changes"].load()
    header, columns = find_header(grid, CHANGES)
    texts = [text for number, row in grid.rows.items() if number > header for text in row.values()]
    if texts and not any(map(CHANGE_NAMES.get, texts)):
        sheets.others.append(sheets.sources.pop("Changes"))
    elif not columns >= {*CHANGES.required}:
        _keep_own_sheet(sheets, "Changes")


def _keep_own_dates(sheets: WorkbookSheets) -> None:
    """Leave `dates` and `sessions` unread unless a course has both, and no course with dates needs a weekly slot."""
    rows, table = sheets.rows("Courses"), sheets.table("Courses")
    dated = [row for row in rows if "dates" in row.cells]
    weekly = (row for row in dated if row["per week"] not in ("", "0") or not _is_blank_or_no_slot(row["pinned"]))
    in_use = any(row["sessions"] and re.search(DATE, fold(row["dates"])) for row in dated)
    if any(row["dates"] or row["sessions"] for row in rows) and (not in_use or any(weekly)):
        table.pass_over("dates", rows)
        table.pass_over("sessions", rows)


def _is_blank_or_no_slot(text: str) -> bool:
    return not text or cells.takes_no_slot(text)


def _has_several_days(text: str, times: Times) -> bool:
    with suppress(CellError):
        return any(len(days) > 1 for days in day_sets(text, times).sets)
    return False
