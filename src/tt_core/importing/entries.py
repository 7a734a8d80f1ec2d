"""What the files say, once a layout has been applied to them."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import NamedTuple

from ..model import Origin
from .records import Record, Spot

Clock = tuple[int, ...]  # in minutes of the day, a start, or a start and an end
Dates = tuple[datetime.date, ...]


@dataclass(slots=True)
class Entry:
    """One course on one day of the week, or with no time."""

    records: list[Record]  # the rows or lessons that it is made of
    name: str
    code: str = ""
    section: str = ""
    term: str = ""
    key: str = ""  # the records system's own, such as a CRN
    half: int = 0  # 1 or 2, if it takes only that half of its term
    dates: Dates = ()  # its first and last day, or none
    held_on: Dates = ()  # all the dates of its meeting, in a file that gives single dates
    once: tuple[tuple[int, ...], tuple[int, ...]] | None = None  # its periods and clock, if it has only one date
    weeks: str = ""  # odd, even, `either` for fortnightly, or numbers as in W1-3, W5
    teachers: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    rooms: tuple[str, ...] = ()
    day: int | None = None
    periods: tuple[int, ...] = ()  # in clock time, the steps of a few minutes that it touches
    clock: tuple[int, ...] = ()  # in clock time, the minutes of its start and its end
    in_grid: bool = False
    more: dict[str, str] = field(default_factory=dict)  # other columns of the workbook, by their English headers

    @property
    def origin(self) -> Origin:
        return self.records[0].origin

    @property
    def origins(self) -> list[Origin]:
        return list(dict.fromkeys(record.origin for record in self.records))

    def copy(self) -> Entry:
        """Far quicker than `replace`, which matters for every meeting of a long list."""
        return Entry(*_VALUES(self))

    def sources(self, field: str) -> list[Spot]:
        """The cells, or the stretches of them, that a field of the layout came from."""
        return list(dict.fromkeys(source for record in self.records for source in record.sources(field)))


_VALUES = attrgetter(*(own.name for own in fields(Entry)))


class Request(NamedTuple):
    """A student's wish for a course."""

    record: Record
    student: str
    code: str
    name: str
    section: str
    term: str


@dataclass
class Facts:
    """What the tables say beside their courses."""

    seats: dict[str, str] = field(default_factory=dict)  # by room
    buildings: dict[str, str] = field(default_factory=dict)
    room_types: dict[str, str] = field(default_factory=dict)
    part_time: set[str] = field(default_factory=set)  # keys of teachers
    days: set[int] = field(default_factory=set)  # those that courses with no period are kept to
    grid_days: set[int] = field(default_factory=set)  # those on a grid's axis, used or not
    grid_periods: set[int] = field(default_factory=set)
    clocks: dict[int, Clock] = field(default_factory=dict)  # by period
    breaks: set[int] = field(default_factory=set)  # periods that a break follows
    title: str = ""
