"""A time as a date and a start. An exam has a row for each of its rooms, which names that room's invigilators."""

from __future__ import annotations

import datetime
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from tt_core.model import Course, Placement, Problem, RoomOption, Text, Time
from tt_core.model.halls import NO_HALL
from tt_core.model.invigilation import Hall

from ..log import CellError, brief
from ..workbook.schema import cells
from ..workbook.schema.sheets import EXAM_LIST
from ..workbook.schema.words import Word, Words
from ..workbook.tables.row import Row
from .matching import Spellings
from .time_cells import TimeCells

_YEAR_LAST = re.compile(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4})")
_ROOMS = Word("rooms", "教室", "room")  # as the other lists call the column


class SittingCells(TimeCells):
    sheet = EXAM_LIST._replace(columns=Words(*{**EXAM_LIST.columns.words, "room": _ROOMS}.values()))

    def __init__(self, problem: Problem, earlier: bool) -> None:
        super().__init__(problem, earlier)
        self._teachers = Spellings(teacher.name for teacher in problem.teachers)
        self._slots = {(own.date, own.start): slot for slot, own in enumerate(problem.week.sittings) if own}

    def has_day(self, row: Row) -> bool:
        return True  # one row's date and start will do for the exam's other rooms

    def time(self, course: Course, number: int, rows: list[Row]) -> Time | None:
        dated = [(row, self.start(row)) for row in rows if row["date"] or row["start"]]
        if not dated or (slot := dated[0][1]) is None:
            return None
        for row, other in dated[1:]:
            if other not in (slot, None):
                text = Text(
                    "Row {row} has this exam at another time. Give all its rows the same date and start.",
                    row=dated[0][0].origin.row,
                )
                row.error("date", text)
        return Placement(slot).opening(self._week)

    def start(self, row: Row) -> int | None:
        row.need("date", Text("the sitting's date"))
        row.need("start", Text("the time at which it starts"))
        date, start = row.get("date", self._date), row.get("start", cells.clock)
        if date is None or start is None:
            return None
        if (slot := self._slots.get((date, start))) is None:
            text = Text("The input has no sitting at {when}.", when=f"{date} {start:%H:%M}")
            self.gone(row, "start", CellError(text))
        return slot

    def _date(self, text: str) -> datetime.date:
        """Excel saves 2027-01-25 as 1/25/2027 or 25/01/2027. The sittings tell which is meant."""
        if found := _YEAR_LAST.fullmatch(text):
            first, second, year = map(int, found.groups())
            ways = ((year, first, second), (year, second, first))
            if len(held := {date for date, _ in self._slots if (date.year, date.month, date.day) in ways}) == 1:
                return held.pop()
        return cells.date(text)

    def housed(self, place: Placement, rooms: Mapping[Row, RoomOption]) -> Placement:
        """The placement in the rooms of all its rows. A row's invigilators go to the first room that the row names."""
        watched: dict[str, dict[str, None]] = defaultdict(dict)
        for row, own in rooms.items():
            names = self._invigilators(row)
            for index, room in enumerate(own or NO_HALL):
                watched[room] |= {} if index else dict.fromkeys(names)
        every = tuple(filter(None, watched))
        halls = tuple(Hall(room=room, invigilators=tuple(watched[room])) for room in every or NO_HALL)
        return replace(place, rooms=every, halls=halls if any(hall.invigilators for hall in halls) else ())

    def _invigilators(self, row: Row) -> list[str]:
        found = []
        for text in row.get("invigilators", self._teachers.split) or ():
            if name := self._teachers.get(text):
                found.append(name)
            else:
                hint = self._teachers.names.offer(text)
                message = Text('"{text}" is not a teacher of the input.{hint}', text=brief(text), hint=hint)
                self.gone(row, "invigilators", CellError(message))
        return found
