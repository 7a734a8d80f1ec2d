"""What was passed over. A sheet or a column that matters gets a warning of its own, and the rest share one."""

from __future__ import annotations

from itertools import islice

from tt_core.formats.log import Log
from tt_core.formats.sheets.files import origin_of
from tt_core.formats.sheets.grid import Grid, Source
from tt_core.model import InputError, Severity, Text
from tt_core.spelling.times import Times

from ..schema.sheets import AVAILABILITY, IGNORE, LIST, SHEET_NAMES, SHEETS, Sheet
from ..tables.headers import HEADER_ROWS, find_header
from ..tables.sheet_finder import MOST_GUESSES, WorkbookSheets, has_days_for_headers
from .unread_columns import warn_of_unread


def warn_of_passed_over(sheets: WorkbookSheets, times: Times, of_availability: list[str]) -> None:
    """`of_availability` has the headers that the Availability sheet, which is no table, did not read."""
    columns = _harmless_columns(sheets, times, of_availability)
    others = [source for source in sheets.others[:MOST_GUESSES] if not _warn_if_like_ours(sheets, source)]
    hidden = [source for source in sheets.hidden if not _warn_if_hidden_ours(sheets, source)]
    lists = (
        (Text("sheets {names}"), [source.name for source in others + sheets.others[MOST_GUESSES:]]),
        (Text("hidden sheets {names}"), [source.name for source in hidden]),
        (Text("columns {names}"), columns),
    )
    if parts := [kind.filled(names=Text.joined(names)) for kind, names in lists if names]:
        message = Text(
            "Passed over: {names}. Add {ignore} to a name to mark it as your own.",
            names=Text.joined(parts, Text.in_context("between groups of names", "; ")),
            ignore=IGNORE,
        )
        sheets.log.warn(origin_of(sheets.path), message, kind="passed-over", severity=Severity.REMARK)


def _harmless_columns(sheets: WorkbookSheets, times: Times, of_availability: list[str]) -> list[str]:
    """Each header once, with the sheets that have it."""
    unread = {
        name: warn_of_unread(sheets.table(name), rows, times, sheets.importing) for name, rows in sheets.read.items()
    }
    titles: dict[str, dict[str, None]] = {}
    for name, headers in {**unread, "Availability": of_availability}.items():
        for header in headers:
            titles.setdefault(header, {})[sheets.sources[name].name] = None
    return [f"{header} ({', '.join(own)})" if len(sheets.sources) > 1 else header for header, own in titles.items()]


def _warn_if_like_ours(sheets: WorkbookSheets, source: Source) -> bool:
    grid = _loaded_quietly(source, sheets.log)
    if not grid or not (sheet := _resembles(grid)):
        return False
    if ours := sheets.sources.get(sheet.name.en):
        remedy = Text('Move its rows to "{title}"', title=ours.name)
    else:
        remedy = Text('Call it "{title}"', title=sheet.name)
    message = Text(
        "This sheet has the columns of {sheet}, and is not read. {remedy}, or add {ignore} to its name.",
        sheet=sheet.name,
        remedy=remedy,
        ignore=IGNORE,
    )
    sheets.log.warn(source.origin, message, kind="unread-sheet", severity=Severity.CLASH)
    return True


def _loaded_quietly(source: Source, log: Log) -> Grid | None:
    """Nothing in the sheet is needed, so what is wrong with it does not matter."""
    n_warnings = len(log.warnings)
    try:
        return source.load()
    except (InputError, OSError):
        return None
    finally:
        del log.warnings[n_warnings:]


def _resembles(grid: Grid) -> Sheet | None:
    if find_header(grid, LIST)[1] >= {"meeting", "day", "period"}:
        return None  # a timetable of ours
    headers = [(sheet, *find_header(grid, sheet)) for sheet in SHEETS.values()]
    if usable := [(sheet, header, found) for sheet, header, found in headers if found.issuperset(sheet.required)]:
        sheet, header, found = max(usable, key=lambda candidate: len(candidate[2]))
        if len(found) > 1 and max(grid.rows) > header:
            return sheet
    marks = (text for cells in islice(grid.rows.values(), HEADER_ROWS) for text in cells.values())
    return AVAILABILITY if has_days_for_headers(grid) and not {"×", "△"}.isdisjoint(marks) else None


def _warn_if_hidden_ours(sheets: WorkbookSheets, source: Source) -> bool:
    if SHEET_NAMES.get(source.name) in (None, *sheets.sources):
        return False
    message = Text(
        "This sheet is hidden, so nothing on it counts. Unhide it, or add {ignore} to its name.", ignore=IGNORE
    )
    sheets.log.warn(source.origin, message, kind="hidden-sheet", severity=Severity.CLASH)
    return True
