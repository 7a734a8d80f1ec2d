"""In clock time a course has one length, so a row such as `2+1` is read as a row for each of its meetings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from tt_core.formats.log import CellError
from tt_core.model import Constraint, Course, Link, Relation, RoomCount, Text
from tt_core.model.constraints import ONE_SECTION
from tt_core.model.staff_rules import SameTeacher
from tt_core.spelling.names import NOTHING, key, room_set
from tt_core.spelling.times import Times

from ...schema import cells
from ...tables.row import Row
from ..courses.ids import MEETING
from ..courses.rows import read_lengths
from ..resources.rooms import Rooms
from .day_patterns import DayColumn
from .patterns import has_pattern
from .pins import pinned_starts


def row_for_each_meeting(rows: list[Row], bells: Times, rooms: Rooms) -> Iterator[Row]:
    for row in rows:
        lengths: tuple[int, ...] = ()
        with suppress(CellError):  # which is reported when the course is read
            lengths = cells.lengths(row["length"], bells.week.n_periods) if row["length"] else ()
        if len(set(lengths)) < 2 or has_pattern(row) or not (lengths := read_lengths(row, bells.week)):
            yield row
            continue
        pins = row.get("pinned", partial(pinned_starts, lengths=lengths, times=bells)) or []
        groups = row.get("pinned rooms", rooms.names.groups) or []
        for index, length in enumerate(lengths):
            own = {MEETING: str(index + 1), "length": str(length), "per week": ""}
            own["pinned"] = "".join(map(bells.week.label, pins[index : index + 1]))
            own["pinned rooms"] = "".join(map(room_set, groups[index : index + 1]))
            if index:  # only the first meeting has the row's load; the others get labels of their own
                own |= {"load": row["load"] and "0"}
                own |= {
                    name: f"{row[name]}/{index + 1}"
                    for name in ("block", "together")
                    if key(row[name]) not in {"", *NOTHING}
                }
            part = Row(replace(row.origin), row.log)
            part.cells = {column: text for column, text in (row.cells | own).items() if text}
            part.spoiled = row.spoiled
            yield part


def as_one_course(courses: list[tuple[Course, Row]], days: DayColumn) -> Iterator[Constraint]:
    """For each row that was cut into one course per meeting, the rules and goals between one course's meetings."""
    parts = defaultdict(list)
    for course, row in courses:
        if row[MEETING]:
            parts[row.origin.row].append((course, row))
    for own in parts.values():
        (first, row), ids = own[0], tuple(course.id for course, _ in own)
        yield Relation(courses=ids, link=Link.NOT_TOGETHER, label=ONE_SECTION, origin=row.at("length"))
        yield Relation(courses=ids, link=Link.DAYS_APART, goal="different_days", origin=row.at("length"))
        yield RoomCount(courses=ids, goal="one_room", origin=row.at("length"))
        if first.teacher_choices:
            yield SameTeacher(courses=ids, label="same teacher", origin=row.at("teachers"))
        if sets := days.sets_of(row):
            if len(sets) > 1:
                text = Text("In clock time, meetings of different lengths can have only one set of days. Choose one.")
                row.error("days", text)
            yield Relation(courses=ids, link=Link.SAME_PERIOD, label="days", origin=row.at("days"))
