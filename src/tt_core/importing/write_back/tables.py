"""Choose for each table of the file the writer that suits its shape."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence

from ...model import InputError, Problem
from ...spelling.days import WEEKDAYS, weekday
from ...spelling.names import key
from ..apply.reading import Reading
from ..building.sittings import in_clock_time
from ..records import Record
from .banded_lists import band_column, banded_places, is_by_day, take_in
from .cells import Changes, SheetChanges
from .grid_places import places_of
from .grids import GridWriter
from .lists import ListWriter
from .moves import Move, first_period
from .time_cells import Week


def changes_for(reading: Reading, every: Sequence[Move], problem: Problem, plain: Collection[Record]) -> Changes:
    """Rows that are `plain` are spelled out in full, since the file's own way did not read back. Raises InputError."""
    moves: dict[Record, list[Move]] = {}
    for move in every:
        for record in move.entry.records:
            moves.setdefault(record, []).append(move)
    week, rooms = _week(reading, problem), {key(room.name): room for room in problem.rooms}
    changes: Changes = defaultdict(SheetChanges)
    errors = []
    for table, layout in zip(reading.tables, reading.layout.tables, strict=True):
        if all(move.is_still for record in table.records for move in moves.get(record, ())):
            continue
        if table.grid:
            places = places_of(table, layout, reading.pages)
            errors += GridWriter(table, layout, places, week.clocks).write(changes, moves)
        elif not (is_by_day(layout) and band_column(layout)):
            errors += ListWriter(table, layout, reading.pages, moves, week).write(changes, rooms, plain)
        if is_by_day(layout):
            continuing = {record for entry in reading.entries for record in entry.records[1:]}
            take_in(places := banded_places(table, layout, reading.pages, continuing), changes)
            # Without bands only a new day moves a row, which has its new time and room already.
            own = moves if band_column(layout) else {row: list(map(_to_its_day, moves[row])) for row in moves}
            errors += GridWriter(table, layout, places, week.clocks).write(changes, own)
    if errors:
        raise InputError(dict.fromkeys(errors), reading.language)
    return changes


def _week(reading: Reading, problem: Problem) -> Week:
    shift, first_day = first_period(reading) - 1, weekday(problem.week.days[0]) or 0
    clocks = {period + shift: (clock[0], clock[-1]) for period, clock in reading.facts.clocks.items()}
    order = [(first_day + step) % 7 for step in range(7)]
    return Week(in_clock_time(problem), clocks, WEEKDAYS[reading.language], order)


def _to_its_day(move: Move) -> Move:
    return move._replace(new=move.old._replace(day=move.new.day)) if move.old and move.new else move
