"""timetable.xlsx."""

from __future__ import annotations

from contextlib import nullcontext
from tempfile import TemporaryDirectory

from ...formats.timetable.carried_sections import carried_row
from ...formats.timetable.dated_choices import carried_choices
from ...model import Text
from ..handout import Handout
from ..master import Master
from .book import Book
from .cells import is_large
from .grids import master_sheet, resource_sheet
from .room_use import room_use_sheet
from .tables import changes_sheet, list_sheet, summary_sheet
from .term_dates import date_sheets
from .weeks import card_sheet, loose_sheet

TYPEFACE = Text("Arial")  # each language names one that has its script


def xlsx_bytes(handout: Handout, master: Master, roll_digest: str = "", dates_digest: str = "") -> bytes:
    """The digests are those of the enrolments.csv and the dates.csv that are written with it."""
    grid_hint = "" if handout.public else handout.words["read_only"]
    with TemporaryDirectory(ignore_cleanup_errors=True) if is_large(handout) else nullcontext() as scratch:
        book = Book(TYPEFACE(handout.language), handout.title, grid_hint, scratch)
        _add_sheets(book, handout, master)
        problem, timetable = handout.problem, handout.result.timetable
        sections = [] if handout.public else [carried_row(handout.result, roll_digest)]
        choices = [carried_choices(problem, timetable, dates_digest)] if problem.has_dated_rows else []
        return book.to_bytes(*sections, *choices)


def _add_sheets(book: Book, handout: Handout, master: Master) -> None:
    for grid in master.grids:
        if grid.rows or not grid.loose:
            master_sheet(book, handout, master, grid)
        if grid.loose:
            loose_sheet(book, handout, master, grid)
    card_sheet(book, handout, master, "class")
    draw = resource_sheet if handout.axis.ruling.week_in_a_row else card_sheet
    draw(book, handout, master, "teacher")
    draw(book, handout, master, "room")
    list_sheet(book, handout)
    date_sheets(book, handout)
    if handout.result.changes is not None:
        changes_sheet(book, handout)
    if not handout.public:
        room_use_sheet(book, handout)
        summary_sheet(book, handout)
