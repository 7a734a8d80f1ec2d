"""Join entries that are one meeting, and meetings that are one course."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from operator import attrgetter
from typing import TypeVar

from ...spelling.names import key
from ..entries import Entry
from ..notation.clock_times import slot_at
from ..notation.names import cell_keys as cell_keys
from ..notation.names import distinct
from ..notation.names import keys as keys
from ..records import Record

_LISTS = tuple(map(attrgetter, ("teachers", "classes", "rooms")))
PAUSE = 20  # minutes between two cells of a grid that one meeting may run over
T = TypeVar("T")
Identity = tuple[Hashable, ...]


@dataclass(slots=True)
class Offering:
    """A row of the Courses sheet: what its meetings have in common, and the meetings in the order of the week."""

    entry: Entry
    meetings: list[Entry] = field(default_factory=list)


def records_of(entries: Iterable[Entry]) -> list[Record]:
    return list(dict.fromkeys(record for entry in entries for record in entry.records))


def identity(entry: Entry) -> Identity:
    """What is equal for all the meetings of one row of Courses."""
    return (*_course(entry), cell_keys(entry.teachers), cell_keys(entry.classes))


def _course(entry: Entry) -> Identity:
    section = key(entry.section) or entry.key  # with no sections, only the records system's keys tell them apart
    return key(entry.code), section, key(entry.name), key(entry.term), entry.weeks, entry.more.get("part")


def grouped(items: Iterable[T], by: Callable[[T], Hashable]) -> list[list[T]]:
    groups: dict[Hashable, list[T]] = defaultdict(list)
    for item in items:
        groups[by(item)].append(item)
    return list(groups.values())


def linked(items: Sequence[T], links: Callable[[T], Iterable[Hashable]]) -> list[list[T]]:
    """The items in groups, two being in one if they share a link, directly or through others."""
    if len(items) < 2:
        return [list(items)]
    leader = list(range(len(items)))

    def find(index: int) -> int:
        while leader[index] != index:
            leader[index] = index = leader[leader[index]]
        return index

    first: dict[Hashable, int] = {}
    for index, item in enumerate(items):
        for link in links(item):
            if (other := first.setdefault(link, index)) != index:
                leader[find(index)] = find(other)
    groups: dict[int, list[T]] = defaultdict(list)
    for index, item in enumerate(items):
        groups[find(index)].append(item)
    return list(groups.values())


def _merged(entries: list[Entry]) -> Entry:
    if len(entries) == 1:
        return entries[0]
    more = {name: text for entry in reversed(entries) for name, text in entry.more.items()}
    # Each class has a row of its own, with its own size.
    sizes = {keys(entry.classes): int(entry.more["students"]) for entry in entries if "students" in entry.more}
    if len(sizes) > 1 and len(set(sizes.values())) > 1:
        more["students"] = str(sum(sizes.values()))
    teachers, classes, rooms = (distinct(chain.from_iterable(map(names, entries))) for names in _LISTS)
    return replace(entries[0], records=records_of(entries), more=more, teachers=teachers, classes=classes, rooms=rooms)


def _shared(entry: Entry) -> list[Hashable]:
    """What makes two rows of one course, at one time, the same meeting and not two sections of it."""
    if entry.day is None:
        return [("classes", keys(entry.classes))] if entry.code else [identity(entry)]
    links: list[Hashable] = [("teacher", name) for name in keys(entry.teachers)]
    links += [("room", name) for name in keys(entry.rooms) if name != "online"]
    return (
        [*links, ("classes", keys(entry.classes))]
        if entry.code or (entry.classes and not entry.rooms) or not links
        else links
    )


def without_echoes(entries: list[Entry]) -> list[Entry]:
    """A file may show its lessons by class, and again by teacher with only the class for a name."""
    echoes = {id(each) for each in entries if each.classes == (each.name,)}
    told = {booking for each in entries if id(each) not in echoes for booking in _bookings(each)} if echoes else set()
    return [each for each in entries if id(each) not in echoes or not set() < _bookings(each) <= told]


def _bookings(entry: Entry) -> set[Hashable]:
    return {(name, entry.term, entry.day, period) for name in keys(entry.teachers) for period in entry.periods}


def meetings(entries: list[Entry], breaks: set[int]) -> list[Entry]:
    """Rows for each teacher, class or room of a meeting become one, and so do its periods in a row."""
    found = [
        _merged(same)
        for alike in grouped(entries, lambda each: (_course(each), each.day, each.periods, each.clock))
        for same in linked(alike, _shared)
    ]
    joined: list[Entry] = []
    for day in grouped(found, lambda each: (identity(each), each.day, cell_keys(each.rooms))):
        day.sort(key=attrgetter("periods"))
        joined.append(day[0])
        for entry in day[1:]:
            last = joined[-1]
            if entry.clock:
                joined[-1:] = _by_the_clock(last, entry)
            elif entry.periods and entry.periods[0] <= last.periods[-1] + (last.periods[-1] not in breaks):
                periods = tuple(sorted({*last.periods, *entry.periods}))
                joined[-1] = replace(last, periods=periods, records=records_of((last, entry)))
            else:
                joined.append(entry)
    return joined


def _by_the_clock(last: Entry, entry: Entry) -> list[Entry]:
    """A grid's cells in a row are one meeting. A list's times are joined only where they overlap."""
    start, end = last.clock[0], max(last.clock[1], entry.clock[1])
    if entry.clock[0] - last.clock[1] >= (PAUSE + 1 if entry.in_grid else 0):
        return [last, entry]
    periods, records = slot_at(0, start, end).periods, records_of((last, entry))
    return [replace(last, periods=periods, clock=(start, end), records=records)]


def offerings(entries: list[Entry], order: Callable[[Entry], tuple[int, ...]]) -> list[Offering]:
    """Meetings of one course are one row, unless they differ in the lecture or the block that they are part of."""
    found = []
    for alike in grouped(entries, lambda e: (identity(e), e.day is None, e.more.get("together"), e.more.get("block"))):
        whole = alike[0].copy()
        whole.records = records_of(alike)
        whole.more = {name: text for entry in alike for name, text in entry.more.items()}
        found.append(Offering(whole, sorted((entry for entry in alike if entry.day is not None), key=order)))
    return found
