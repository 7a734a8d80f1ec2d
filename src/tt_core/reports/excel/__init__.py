"""timetable.xlsx."""

from __future__ import annotations

from ..handout import Handout
from ..master import Master
from .book import Book
from .grids import master_sheet, resource_sheet
from .tables import list_sheet, summary_sheet
from .term_dates import date_sheets
from .weeks import card_sheet, loose_sheet


def xlsx_bytes(handout: Handout, master: Master) -> bytes:
    typeface = "Meiryo UI" if handout.language == "ja" else "Arial"
    book = Book(typeface, handout.title, "" if handout.public else handout.words["read_only"])
    for grid in master.grids:
        if grid.rows or not grid.loose:
            master_sheet(book, handout, master, grid)
        if grid.loose:
            loose_sheet(book, handout, master, grid)
    card_sheet(book, handout, master, "class")
    # A week of half hours is too wide for a row.
    draw = card_sheet if handout.axis else resource_sheet
    draw(book, handout, master, "teacher")
    draw(book, handout, master, "room")
    list_sheet(book, handout)
    date_sheets(book, handout)
    if not handout.public:
        summary_sheet(book, handout)
    return book.to_bytes()
