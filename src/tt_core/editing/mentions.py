"""The cells that mention a teacher, class, room, pattern or term, and how they read once it is renamed or gone."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from functools import cache, cached_property

from ..formats.log import CellError
from ..formats.workbook.read.courses.pinned_rooms import ANY_ROOM
from ..formats.workbook.read.courses.pinned_rooms import COLUMN as PINNED_ROOMS
from ..formats.workbook.schema.choices import FROM_SHEET
from ..formats.workbook.schema.sheets import BUILDING, SHEETS
from ..formats.workbook.schema.stand_ins import without_others
from ..spelling.duties import alternatives, split_duty, with_whole_duties
from ..spelling.names import Names, key, name_list, room_set, unquote
from ..spelling.terms import identity
from .changed_rows import ChangedRows
from .fields import name_in, records
from .records import OWN, Record

# By the sheet that lists the names, the sheets and columns that mention them.
MENTIONED_IN = {
    source: [(*place.split("."),) for place in FROM_SHEET if FROM_SHEET[place] == source]
    for source in FROM_SHEET.values()
} | {
    "Terms": [
        ("Terms", "parts"),
        *((name, "term") for name, sheet in SHEETS.items() if name != "Terms" and "term" in sheet.columns.words),
    ]
}
_HOLD_ONE_NAME = (("Classes", "part of"), ("Availability", "teacher"), ("Courses", "term"), ("Enrolments", "term"))
_OR = re.compile(r"\s+or\s+|\s*(?:または|又は)\s*", re.IGNORECASE)


def same_name(sheet: str, a: str, b: str) -> bool:
    return identity(a) == identity(b) if sheet == "Terms" else key(a) == key(b)


def rewritten(rows: ChangedRows, sheet: str, old: str, new: str) -> Iterator[tuple[Record, str, str]]:
    """Each row and column that mentions `old`, with its text for `new`. An empty `new` takes the name out."""
    mention = _Mention(rows, sheet, old, new)
    in_list = cache(mention.in_list)  # many courses have the same rooms, classes or teachers
    for place in MENTIONED_IN[sheet]:
        other, column = place
        for row in rows.of(other):
            if text := row.cells.get(column):
                full = mention.with_building(text, _building_of(row)) if place == ("Courses", "rooms") else text
                after = mention.alone(full) if place in _HOLD_ONE_NAME else in_list(full, column)
                if after is not None or full != text:
                    yield row, column, full if after is None else after


def _building_of(course: Record) -> str:
    own = (text for column, text in course.cells.items() if column.startswith(OWN) and BUILDING.match(column[1:]))
    return next(own, "")


def _teacher_list(texts: Collection[str]) -> str:
    """The commas among a teacher's weeks need no quotes."""
    duties = map(split_duty, texts)
    return ", ".join(name_list([unquote(name)]) + (weeks and f" ({weeks})") for name, weeks in duties)


class _Mention:
    """Its methods return None for a cell that does not mention the name."""

    def __init__(self, rows: ChangedRows, sheet: str, old: str, new: str) -> None:
        self._contents, self._sheet, self._old, self._new = rows.contents, sheet, old, new
        listed = (row.cells.get(SHEETS[sheet].required[0], "") for row in rows.contents.sheet(sheet).as_read.values())
        self._names = Names([*map(unquote, filter(None, listed)), old], joiners="+＋" if sheet == "Rooms" else "")

    def _is_old(self, name: str) -> bool:
        return same_name(self._sheet, self._names.get(name) or name, self._old)

    def alone(self, text: str) -> str | None:
        return self._new if self._is_old(unquote(text)) else None

    def with_building(self, text: str, building: str) -> str:
        """A cell of rooms with the old name in full: `101` is `Main 101` beside the building `Main`.

        So is `East 101`, which without its namesake would be plain `101`, and no longer the timetable's room.
        """
        try:
            groups = self._names.groups(text) if building else []
        except CellError:
            return text
        full = [[self._in_full(name, building) for name in group] for group in groups]
        return text if full == groups else ", ".join(map(room_set, full))

    def _in_full(self, room: str, building: str) -> str:
        full = f"{building} {room}"
        is_namesake = key(self._old).endswith(key(room)) and key(full) in self._unlisted_rooms
        return full if self._is_old(full) or is_namesake else room

    @cached_property
    def _unlisted_rooms(self) -> set[str]:
        return {key(name_in(room)) for room in records(self._contents, "Rooms") if not room.row}

    def in_list(self, text: str, column: str) -> str | None:
        if self._sheet == "Teachers" and '"' not in text and key(self._old) not in key(text):
            return None  # the quick way past nearly every course, as a form is typed in
        try:
            groups = self._names.groups(text)
        except CellError:
            return None
        if self._sheet == "Teachers":
            groups = [[text] for text in with_whole_duties([name for (name,) in groups])]
        if all(self._item(name) is None for group in groups for name in group):
            return None
        spell = {"Rooms": room_set, "Teachers": _teacher_list}.get(self._sheet, name_list)
        items = []
        for group in groups:
            renamed = (name if (after := self._item(name)) is None else after for name in group)
            left = list(dict.fromkeys(filter(None, renamed)))
            is_let_go = column == PINNED_ROOMS and not self._new and len(left) < len(group)
            items.append(ANY_ROOM if is_let_go else spell(left))
        if column == PINNED_ROOMS:  # an item for each meeting, in order
            return ", ".join(items) if set(items) != {ANY_ROOM} else ""
        return ", ".join(dict.fromkeys(filter(None, items)))

    def _choice(self, text: str, choices: list[str]) -> str | None:
        """`Vale or Reed`, with the word between them as it was typed."""
        renamed = list(map(self._item, choices))
        if all(name is None for name in renamed):
            return None
        between = text[len(choices[0]) : text.index(choices[1], len(choices[0]))]
        names = (old if new is None else new for old, new in zip(choices, renamed, strict=True))
        return between.join(dict.fromkeys(filter(None, names)))

    def _item(self, name: str) -> str | None:
        if self._is_old(name):
            return self._new
        if self._names.get(name):
            return None
        if self._sheet == "Teachers" and len(choices := alternatives(name)) > 1:
            return self._choice(name, choices)
        teacher, weeks = split_duty(name)
        if self._sheet == "Teachers" and weeks and self._is_old(unquote(teacher)):
            return self._new and f"{self._new} ({weeks})"
        if self._sheet == "Teachers" and self._is_old(first := without_others(name)):  # 山田 他
            return (self._new + name[len(first) :]).strip()
        if self._sheet == "Patterns" and any(map(self._is_old, choices := _OR.split(name))):
            return " or ".join(filter(None, (self._new if self._is_old(choice) else choice for choice in choices)))
        return None
