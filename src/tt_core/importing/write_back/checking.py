"""Hold a written file, as the import reads it, against what it should say."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from ...spelling.names import key
from ..apply.reading import Reading
from ..building.joining import PAUSE, keys
from ..building.sittings import Sitting, sitting_of
from ..entries import Entry
from .banded_lists import is_by_day
from .moves import Move, first_period


def rows_move(reading: Reading) -> bool:
    return any(table.shape == "grid" or is_by_day(table) for table in reading.layout.tables)


def misread(moves: Sequence[Move], reading: Reading) -> list[Entry]:
    """The entries that the file does not say as it should; or if there are none, those that it says besides."""
    first = first_period(reading)
    added = {id(move.entry) for move in moves if move.new}
    kept = (move for move in moves if move.new or (move.old is None and id(move.entry) not in added))
    wanted = _said(((move.entry, move.new) for move in kept), rows_move(reading))
    found = _said(((entry, sitting_of(entry, first)) for entry in reading.entries), rows_move(reading))
    missing = [entry for said, entries in wanted.items() if said not in found for entry in entries]
    return missing or [entry for said, entries in found.items() if said not in wanted for entry in entries]


def _said(sittings: Iterable[tuple[Entry, Sitting | None]], in_any_row: bool) -> dict[Hashable, list[Entry]]:
    """However its periods are divided among rows and cells."""
    days: dict[Hashable, list[tuple[Sitting, Entry]]] = defaultdict(list)
    for entry, own in sittings:
        sitting = own or Sitting(-1, 0, 0, entry.rooms, entry.teachers)
        row = None if in_any_row else entry.origin.row
        course = (*map(key, (entry.code, entry.section, entry.name, entry.term)), entry.key, entry.weeks, entry.half)
        rooms = keys(name.lstrip("'") for name in sitting.rooms)  # a CSV file has that before what looks like a formula
        days[row, course, keys(entry.classes), keys(sitting.teachers), rooms, sitting.day].append((sitting, entry))
    return {(day, hours): entries for day, own in days.items() for hours, entries in _stretches(own)}


def _stretches(day: list[tuple[Sitting, Entry]]) -> Iterator[tuple[tuple[int, int], list[Entry]]]:
    (first, entry), *others = sorted(day, key=lambda pair: pair[0].hours)
    (start, end), entries = first.hours, [entry]
    pause = PAUSE if entry.in_grid and entry.clock else 0
    for sitting, entry in others:
        if sitting.start > end + pause:
            yield (start, end), entries
            start, entries = sitting.start, []
        end = max(end, sitting.end)
        entries.append(entry)
    yield (start, end), entries
