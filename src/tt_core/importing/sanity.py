"""Ask of the result, however it was read, whether it looks like a timetable. A misreading seldom does."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence

from ..formats.workbook.schema.sheets import SHEETS
from ..spelling.names import key
from . import doubts as reasons
from .building.joining import identity, keys
from .doubts import Doubts
from .entries import Entry
from .guess import looks
from .pages import Page

_SAMPLE = 600  # meetings, which tell a share well enough
_ALIKE = 0.8  # how much a name looks like something, for that to count
_NO_PEOPLE = ("course", "rooms", "classes", "id", "time")
_ENOUGH = 20  # meetings; among fewer, a share says little


def check(meetings: list[Entry], bookings: Counter[tuple[str, Hashable]], doubts: Doubts) -> None:
    """`bookings` counts the lectures of each teacher in each busy period."""
    _losses(meetings, doubts)
    _teachers(meetings, doubts)
    if len(meetings) >= _ENOUGH:
        _mix_ups(meetings, doubts)
        _variety(meetings, doubts)
    doubled = [name for (name, _), count in bookings.items() if count > 1]
    if len(meetings) >= _ENOUGH and 10 * len(doubled) > len(bookings):
        doubts.add("many-clashes", None, 100 * len(doubled) // len(bookings))
    if doubled:
        doubts.add("clashes", None, len(set(doubled)))


def check_own_sheets(pages: Sequence[Page], doubts: Doubts) -> None:
    """The patterns of a workbook of ours are not imported, and its courses would be solved without them."""
    for page in (page for page in pages if page.rows):
        sheet = SHEETS["Patterns"]
        headers = {sheet.columns.get(text) for text in page.rows[page.numbers[0]].values()}
        if headers >= {"pattern", "days", "start"} and len(page.numbers) > 1:
            doubts.add("own-workbook", page.at(page.numbers[0], 1))


def check_times(entries: list[Entry], pages: Sequence[Page], doubts: Doubts) -> None:
    """A file may well have no times. One that is full of them, and gave none, is misread."""
    if any(entry.periods or entry.once for entry in entries):
        return
    cells = ((page, n, c, text) for page in pages for n in page.numbers[:200] for c, text in page.rows[n].items())
    timed = [
        (page.at(row, column), text)
        for page, row, column, text in cells
        if len(text) < 100 and (looks.of("day", text) or looks.gives_a_time(text))
    ]
    if len({text for _, text in timed}) > 3:
        doubts.add("times-missed", *timed[0])


def _losses(meetings: list[Entry], doubts: Doubts) -> None:
    meant = (*reasons.HARMLESS, reasons.CANCELLED, reasons.STRUCK, reasons.STUDENTS, reasons.DROPPED)
    lost = [each for each in doubts.left_out if each.reason not in meant]
    if len(lost) > 4 and 10 * len(lost) > len(meetings):
        doubts.add("much-left-out", lost[0].origin, len(lost), len(meetings))
    weekly = [each for each in meetings if each.more.get("per week") != "0"]
    placed = [each for each in weekly if each.periods]
    if placed and len(weekly) >= _ENOUGH and 4 * len(placed) < 3 * len(weekly):
        doubts.add("few-placed", None, len(weekly) - len(placed), len(weekly))
    if len(placed) >= _ENOUGH and 1 in (len({e.day for e in placed}), len({e.periods[0] for e in placed})):
        doubts.add("one-time", None)


def _teachers(meetings: list[Entry], doubts: Doubts) -> None:
    untaught = [meeting for meeting in meetings if not meeting.teachers]
    if len(untaught) == len(meetings):
        doubts.add("no-teachers", None)
    elif 10 * len(untaught) > len(meetings):
        doubts.add("few-teachers", None, *(len(set(map(identity, some))) for some in (untaught, meetings)))
    for name, origin in {name: each.origin for each in reversed(meetings) for name in each.teachers}.items():
        if looks.is_no_name(name):
            doubts.add("odd-teacher", origin, name)


def _mix_ups(meetings: list[Entry], doubts: Doubts) -> None:
    """Teachers that are courses, rooms or classes elsewhere in the file, or that look so."""
    others = keys(name for each in meetings for name in (each.name, *each.rooms, *each.classes))
    sample = meetings[:: 1 + len(meetings) // _SAMPLE]
    uses = [(name, meeting) for meeting in sample for name in meeting.teachers]
    names = {
        name
        for name in {name for name, _ in uses}
        if key(name) in others
        or (looks.of("teachers", name) < _ALIKE and any(looks.of(field, name) >= _ALIKE for field in _NO_PEOPLE))
    }
    odd = [(name, meeting) for name, meeting in uses if name in names]
    if 20 * len(odd) > len(uses) and len(names) > 1:
        doubts.add("not-people", odd[0][1].origin, odd[0][0], len(names))


def _variety(meetings: list[Entry], doubts: Doubts) -> None:
    taught = [each for each in meetings if each.teachers]
    n_names = len(keys(name for each in taught for name in each.teachers))
    if len(taught) < _ENOUGH:
        return
    if len(taught) > 40 * n_names or n_names > 0.95 * len(taught):
        doubts.add("teacher-count", None, n_names, len(taught))
    teams = [each for each in taught if len(each.teachers) > 1]
    if 2 * len(teams) > len(taught):
        doubts.add("many-teams", teams[0].origin, ", ".join(teams[0].teachers))
