"""The sheet of how much each room is used, and how full it is then."""

from __future__ import annotations

from collections.abc import Iterator

from ...model import Resource, Text
from ...spelling.notation import notation
from ..entries import Entry
from ..handout import Handout
from .book import DECIMAL, INTEGER, Book
from .cells import FIELD, HEAD, REMARK, heading
from .pages import A4_TALL
from .sheet import Sheet

_PERCENT = 9  # Excel's own format, 0%
_WHOLE = FIELD._replace(align="right", number=INTEGER)
_AMOUNT, _SHARE = _WHOLE._replace(number=DECIMAL), _WHOLE._replace(number=_PERCENT)
_TITLE = Text.in_context("name of a sheet", "Room use")
_KEY = Text(
    "In use: of the times at which anything is taught in that term. Seats filled: while in use, where sizes are known."
)


def room_use_sheet(book: Book, handout: Handout) -> None:
    if not (rows := list(_rows(handout))):
        return
    language, words = handout.language, handout.words
    titles = [Text("Kind"), Text("Seats"), Text("Meetings"), notation(handout.problem.week).weekly_use_title]
    titles += [Text.in_context("share of the time", "In use"), Text("Seats filled")]
    sheet = Sheet(book, _TITLE(language), [110, 70, 90, 45, 60, 80, 55, 70])
    heading(sheet, handout, _TITLE(language))
    sheet.put(sheet.add_rows(16), 0, _KEY(language), REMARK, n_columns=8)
    top = sheet.add_line(20, (words["room"], words["term"], *(title(language) for title in titles)), HEAD)
    for row in rows:
        sheet.add_line(17, row, (FIELD, FIELD, FIELD, _WHOLE, _WHOLE, _AMOUNT, _SHARE, _SHARE))
    sheet.finish(A4_TALL, header=(top + 1, 0))


def _rows(handout: Handout) -> Iterator[tuple[str | float, ...]]:
    """A row for each stretch of the year and each room."""
    problem = handout.problem
    for stretch in handout.stretches:
        terms = {term for term, parts in problem.term_parts.items() if not stretch.parts.isdisjoint(parts)}
        n_open = len(_slots(handout, [entry for entry in handout.entries if entry.course.term in terms]))
        for room in problem.rooms if n_open else ():
            held = [entry for entry in handout.of(Resource("room", room.name)) if entry.course.term in terms]
            n_taken, seats = len(_slots(handout, held)), "" if room.seats is None else room.seats
            taken = round(n_taken * problem.week.period_weight, 2)  # periods in a week or, in clock time, hours
            yield room.name, stretch.name, room.type, seats, len(held), taken, n_taken / n_open, _filled(handout, held)


def _slots(handout: Handout, entries: list[Entry]) -> set[int]:
    """The entries' slots in the problem's own week, which in clock time are finer than the drawn ones."""
    return {slot for time in {entry.time for entry in entries} if time for slot in time.slots(handout.problem.week)}


def _filled(handout: Handout, held: list[Entry]) -> float | str:
    sizes = ((handout.size(entry.course), handout.problem.seats_in(entry.rooms)) for entry in held)
    shares = [students / seats for students, seats in sizes if students and seats]
    return sum(shares) / len(shares) if shares else ""
