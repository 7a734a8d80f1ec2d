"""Apply a complete layout: the steps from pages to entries, in order."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from ...model import Language, Note, Origin
from .. import doubts as reasons
from ..doubts import Doubts
from ..entries import Entry, Facts, Request
from ..layout import Layout
from ..pages import Page
from ..records import Table
from ..report import TableReading
from .cutting import blocks_by_table, cut_tables
from .dates import settle_single_dates
from .fitting import placed
from .items import Rooms
from .leftovers import leave_table, leave_the_rest
from .legends import use_legends
from .requests import read_requests
from .rows import Reader


@dataclass
class Reading:
    """Some files, a layout, and what the one says of the other."""

    layout: Layout
    pages: Sequence[Page]
    tables: list[Table]  # one for each of the layout's
    entries: list[Entry]
    requests: list[Request]
    facts: Facts
    doubts: Doubts
    language: Language
    guessed: Mapping[int, TableReading] = field(default_factory=dict)  # by index, how new tables were named
    guesses: Sequence[Note] = ()  # those of its doubts that guessing or fitting the layout raised


def apply_layout(layout: Layout, pages: Sequence[Page], doubts: Doubts, language: Language) -> Reading:
    facts, requests, readers = Facts(), list[Request](), []
    leave_the_rest(layout, pages, doubts)
    tables = cut_tables(layout, blocks_by_table(layout, pages), facts, doubts)
    for table, own in zip(tables, layout.tables, strict=True):
        if own.holds == "rooms":
            Rooms(table, own, facts).note_all()
        if own.holds == "nothing":
            leave_table(table, doubts)
        if own.holds in ("enrolments", "courses and enrolments"):
            requests += read_requests(table, own, doubts)
        if own.holds in ("courses", "legend", "courses and enrolments"):
            readers.append(Reader(table, own, facts, doubts, language))
    entries = _entries(_of_one_kind(readers, doubts), _frames(layout, pages), facts, doubts)
    _count_from_one(entries, facts, doubts)
    return Reading(layout, pages, tables, settle_single_dates(entries, doubts), requests, facts, doubts, language)


def _of_one_kind(readers: list[Reader], doubts: Doubts) -> list[Reader]:
    """A workbook is in periods or in clock time: the kind that has more meetings."""
    sizes = Counter[bool]()
    for reader in readers:
        sizes[reader.times.by_the_clock] += reader.n_slots
    by_the_clock = sizes[True] > sizes[False]
    others = [reader for reader in readers if reader.times.by_the_clock != by_the_clock and reader.n_slots]
    for record in (record for reader in others for record in reader.table.records):
        doubts.leave(record, reasons.PERIODS if by_the_clock else reasons.CLOCK_TIMES)
    return [reader for reader in readers if reader not in others]


def _entries(readers: list[Reader], frame: Callable[[Origin], Hashable], facts: Facts, doubts: Doubts) -> list[Entry]:
    entries, legends, untimed = list[Entry](), list[Entry](), list[Entry]()
    for reader in readers:
        found = reader.entries()
        if reader.layout.holds == "legend":
            legends += found
        else:
            (entries if any(entry.periods for entry in found) else untimed).extend(found)
        facts.clocks = reader.times.clocks | facts.clocks
    for row in use_legends(entries, legends, frame, doubts):
        doubts.leave(row.records[0], reasons.UNUSED_LEGEND)
    return entries + use_legends(entries, untimed, frame, doubts)


def _frames(layout: Layout, pages: Sequence[Page]) -> Callable[[Origin], Hashable]:
    """A function that is equal for a grid's cells and for those beside and under it."""
    tops = defaultdict(list)
    for table in (table for table in layout.tables if table.shape == "grid" and table.holds == "courses"):
        for page, block in placed(table, pages):
            rows = [place.row for place in block.labels.values() if place.is_line and place.row]
            tops[page.grid.origin.file, page.grid.origin.sheet].append(min(rows, default=0))
    ordered = {sheet: sorted(rows) for sheet, rows in tops.items()}
    return lambda at: (at.file, at.sheet, bisect_right(ordered.get((at.file, at.sheet), ()), at.row))


def _count_from_one(entries: list[Entry], facts: Facts, doubts: Doubts) -> None:
    if any(0 in entry.periods for entry in entries):
        for entry in entries:
            entry.periods = tuple(period + 1 for period in entry.periods)
        facts.clocks = {period + 1: clock for period, clock in facts.clocks.items()}
        facts.breaks = {period + 1 for period in facts.breaks}
        facts.grid_periods = {period + 1 for period in facts.grid_periods}
        doubts.add("period-zero", None)
