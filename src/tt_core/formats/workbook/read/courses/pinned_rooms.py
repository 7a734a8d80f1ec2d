"""The column `pinned rooms` of Courses, which holds the rooms of a pin as `pinned` holds its time."""

from __future__ import annotations

from collections.abc import Iterator

from tt_core.formats.log import CellError, brief
from tt_core.model import Course, RoomOption, RoomRule, Text
from tt_core.spelling.names import key

from ...schema.stand_ins import NO_ROOM_WORDS
from ...tables.row import Row
from ..resources.rooms import ALSO_NO_ROOM, Rooms

COLUMN = "pinned rooms"
ANY_ROOM = "*"  # passes over a meeting


def pinned_rooms(course: Course, row: Row, rooms: Rooms) -> Iterator[RoomRule]:
    if not row[COLUMN] or not course.lengths or "rooms" in row.spoiled:
        return
    for number, option in enumerate(row.get(COLUMN, lambda text: _options(text, course, rooms)) or (), 1):
        if option is not None:
            yield RoomRule(courses=(course.id,), meeting=number, options=(option,), label=COLUMN, origin=row.at(COLUMN))


def _options(text: str, course: Course, rooms: Rooms) -> list[RoomOption | None]:
    groups = rooms.names.groups(text)
    if len(groups) > (most := len(course.lengths)):
        raise CellError(
            Text(
                "There are more rooms here than the course has meetings to pin ({most}). Give one for each. For "
                'a choice of rooms, use "rooms".',
                most=most,
            ),
        )
    return [_option(group, course, rooms) for group in groups]


def _option(group: list[str], course: Course, rooms: Rooms) -> RoomOption | None:
    names = {rooms.names.get(text) for text in group}
    if names == {None} and len(group) == 1:
        if key(group[0]) == key(ANY_ROOM):
            return None
        if key(group[0]) in NO_ROOM_WORDS | ALSO_NO_ROOM:
            names = set()
    names = {name for name in names if name is None or name in rooms.all}  # a shared place is no room
    for option in course.rooms:
        if names == set(option):
            return option
    shown = brief("+".join(group))
    raise CellError(
        Text(
            '"{shown}" is not among the rooms that this course may have. Name it under "rooms" too, or clear '
            "this cell.",
            shown=shown,
        ),
    )
