"""timetable.xlsx."""

from __future__ import annotations

from ..handout import Handout
from ..master import Master
from .book import Book
from .grids import class_sheet, master_sheet, resource_sheet
from .tables import list_sheet, summary_sheet


def xlsx_bytes(handout: Handout, master: Master) -> bytes:
    book = Book("Meiryo UI" if handout.language == "ja" else "Arial")
    for grid in master.grids:
        master_sheet(book, handout, master, grid)
    class_sheet(book, handout, master)
    resource_sheet(book, handout, master, "teacher")
    resource_sheet(book, handout, master, "room")
    list_sheet(book, handout)
    summary_sheet(book, handout)
    return book.to_bytes()
