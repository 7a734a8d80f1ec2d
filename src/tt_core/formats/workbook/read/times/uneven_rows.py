"""In clock time a course has one length, so a row such as `2+1` is read as a row for each of its meetings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import permutations

from tt_core.formats.log import Log, brief
from tt_core.model import Constraint, Course, Link, Relation, RoomCount, Text
from tt_core.model.constraints import ONE_SECTION
from tt_core.model.staff_rules import SameTeacher
from tt_core.spelling.names import NOTHING, key, room_set
from tt_core.spelling.terms import identity
from tt_core.spelling.times import Times

from ...tables.row import Row
from ..courses.ids import MEETING
from ..courses.rows import read_lengths
from ..courses.together import as_mark
from ..resources.rooms import Rooms
from .day_patterns import DayColumn
from .patterns import has_pattern
from .pins import pinned_starts

Tie = tuple[str, str, str]  # a column, a label and a term


def row_for_each_meeting(rows: list[Row], bells: Times, rooms: Rooms) -> Iterator[Row]:
    """The rows that share a block or a lecture with such a row are cut too, so that each meeting has its partners."""
    in_periods = (row for row in rows if row["length"] and not has_pattern(row))
    uneven = {row: lengths for row in in_periods if len(set(lengths := _lengths(row, bells))) > 1}
    ties = {row: _ties(row) for row in rows} if uneven else {}
    leaders, slash = _leaders(ties, list(uneven)), "/"
    while any(slash in label for own in ties.values() for _, label, _ in own):
        slash += "/"  # so that no label that is made is one that was typed
    for row in rows:
        led = {tie[0]: leaders[tie] for tie in ties.get(row, ()) if tie in leaders}
        is_cut = row in uneven or bool(led and _lengths(row, bells))
        if is_cut and (misfit := next((at for at in led if not _can_follow(row, uneven[led[at]], bells)), None)):
            _refuse_tie(row, misfit, led[misfit], len(uneven[led[misfit]]))
            is_cut = False
        if not is_cut or not (lengths := read_lengths(row, bells.week)):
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
                own |= {column: f"{row[column]}{slash}{index + 1}" for column, _, _ in _ties(row)}
            part = Row(replace(row.origin), row.log)
            part.cells = {column: text for column, text in (row.cells | own).items() if text}
            part.spoiled = row.spoiled
            yield part


def _leaders(ties: dict[Row, list[Tie]], uneven: list[Row]) -> dict[Tie, Row]:
    """For each tie that leads to an uneven row, even by way of other rows' ties, the first such row."""
    leaders = {tie: row for row in reversed(uneven) for tie in ties[row]}
    bridges = [pair for own in ties.values() for pair in permutations(own, 2)]
    while reached := {other: leaders[one] for one, other in bridges if one in leaders and other not in leaders}:
        leaders |= reached
    return leaders


def _lengths(row: Row, bells: Times) -> tuple[int, ...]:
    """With no word of any mistake, which is reported when the course is read."""
    quiet = Row(row.origin, Log())
    quiet.cells = row.cells
    return read_lengths(quiet, bells.week)


def _ties(row: Row) -> list[Tie]:
    """Its block and its joint lecture."""
    columns = ("block", "together") if as_mark(key(row["together"])) is None else ("block",)
    labels = ((column, key(row[column])) for column in columns)
    return [(column, label, identity(row["term"])) for column, label in labels if label and label not in NOTHING]


def _can_follow(row: Row, lengths: tuple[int, ...], bells: Times) -> bool:
    return not has_pattern(row) and len(_lengths(row, bells)) == len(lengths)


def _refuse_tie(row: Row, column: str, leader: Row, n_meetings: int) -> None:
    text = Text(
        '"{label}" ties this row to row {row}, of the length {length}, so this row needs {n} meetings a week and no '
        "pattern. Otherwise give each meeting a row of its own, with its own value in this column.",
        row=leader.origin.row,
        label=brief(row[column]),
        length=brief(leader["length"]),
        n=n_meetings,
    )
    row.error(column, text)
    del row.cells[column]  # or each check of what such rows share would report it again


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
