"""What a layout says of a column's cells: what they mean, how they divide, and what a blank one stands for."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...formats.workbook.schema import stand_ins
from ...model import Origin
from ..doubts import Doubts
from ..fields import TIMES
from ..layout import ColumnLayout, TableLayout
from ..layout.areas import column_number
from ..layout.parts import CELL, Lesson, Meaning
from ..layout.templates import divide
from ..notation import patterns
from ..notation.slots import normal
from ..pages import Page
from ..records import Record, Spot, Table

_ITEMISED = ("teachers", "rooms", "classes")  # their values may be for one item of a cell, so their readers apply them
_QUOTED = re.compile("'([^']*)'|\"([^\"]*)\"")
_PROGRAMS_LIST = re.compile(rf"\[(?:(?:{_QUOTED.pattern}),? ?)*\]")
_ENTITY = re.compile("&(?:amp|quot|apos|lt|gt|nbsp|#0?39);")
_DOTTED_TIME = re.compile(r"(\d\d)\.(\d\d)\.00\.0{6}")  # as a database writes one
_WHOLE_FLOAT = re.compile(r"\d+\.0")
_WORD = re.compile(r"\d+ ?[AaPp][Mm]\b|[^\W\d_]+|\d+")  # AM is never two days


def as_text(meaning: Meaning) -> str:
    return meaning if isinstance(meaning, str) else "\n".join(item for item in meaning if isinstance(item, str))


def translated(text: str, column: ColumnLayout) -> str:
    """A cell by its column's values. In a column of times they are for its words too, and for letters run together."""
    values = column.values or {}
    if text in values or not values or not set(column.field) & set(TIMES):
        return as_text(values.get(text, text))
    signs = "|".join(map(re.escape, sorted((sign for sign in values if values[sign]), key=len, reverse=True)))

    def word(found: re.Match[str]) -> str:
        parts = re.findall(signs, found[0])
        return (
            "/".join(as_text(values[part]) for part in parts) if "".join(dict.fromkeys(parts)) == found[0] else found[0]
        )

    return _WORD.sub(word, normal(text)) if signs else text


def as_typed(text: str) -> str:
    """A program writes `nan` for a blank, `3.0` for 3, `&amp;` for & and `['A', 'B']` for a list."""
    if found := _DOTTED_TIME.fullmatch(text):
        return f"{found[1]}:{found[2]}"
    if ":AM" in text or ":PM" in text:  # 09:00:AM
        text = text.replace(":AM", " AM").replace(":PM", " PM")
    if "&" in text:
        text = _ENTITY.sub(lambda found: html.unescape(found[0]), text).strip() or text
    if text[0] == "[" and _PROGRAMS_LIST.fullmatch(text):
        return "\n".join(a or b for a, b in _QUOTED.findall(text)).replace("\\u3000", "\u3000").strip()
    return "" if text == "nan" else text[:-2] if text[-2:] == ".0" and _WHOLE_FLOAT.fullmatch(text) else text


def replace_texts(records: Iterable[Record], name: str, changes: Mapping[str, str]) -> None:
    for cells in (record.cells for record in records) if changes else ():
        if (text := cells.get(name, "")) in changes:
            cells[name] = changes[text]
            if not cells[name]:
                del cells[name]


def write_out(table: Table, layout: TableLayout, name: str, texts: Iterable[str] = ()) -> None:
    """Give a column's cells their meanings. `texts` are its values, if they are at hand."""
    column = layout.columns.get(name, ColumnLayout())
    is_kept = (
        column.pieces or name == CELL or (set(column.field) & set(_ITEMISED) and not set(column.field) & set(TIMES))
    )
    changes = {}
    for text in texts or table.texts(name):
        meant = as_typed(text)
        if column.values and not is_kept:
            meant = translated(text if text in column.values else meant, column)
        if column.implies and meant:
            is_ticked = not patterns.UNTICKED.fullmatch(meant)
            meant = f"{column.implies} {meant}" if "time" in column.field else column.implies * is_ticked
        if meant != text:
            changes[text] = meant
    replace_texts(table.records, name, changes)
    for record in (record for record in table.records if name not in record.cells) if column.default else ():
        record.cells[name], record.inherited = column.default, record.inherited | {name}


def join_columns(table: Table, layout: TableLayout) -> None:
    """Ticks for one field become a list in their first column, and the rest of a name or a time joins its start."""
    first: dict[tuple[object, ...], str] = {}
    for name, column in layout.columns.items():
        is_tick = bool(column.implies) and "time" not in column.field
        leader = first.get((column.field, is_tick)) if is_tick or column.continues else None
        if leader is None:
            first[column.field, is_tick] = name
            continue
        gap = ("-" if "time" in column.field else " ") if column.continues else "/" if "day" in column.field else "\n"
        table.columns = [other for other in table.columns if other.key != name]
        for record in table.records:
            record.spots = {**record.spots, leader: record.spots.get(leader, ()) + record.spots.get(name, ())}
            if text := record.cells.pop(name, ""):
                record.cells[leader] = record.cells[leader] + gap + text if leader in record.cells else text


def fill_down(table: Table, layout: TableLayout, name: str, pages: Iterable[Page], texts: Iterable[str] = ()) -> None:
    """Repeat what a ditto mark stands for, and a value that is written only where it changes."""
    column = layout.columns.get(name, ColumnLayout())
    is_carried = column.blank == "as above"
    marks = (text for text in texts or table.texts(name) if len(text) < 20 and not text[-1].isdigit())
    if not is_carried and not any(map(stand_ins.is_ditto, marks)):
        return
    # After the course, a blank day is as often a course with no time.
    courses = [column_number(other) for other in layout.named("course", "id") if other.isupper()]
    needs = layout.named("period") if "day" in column.field and column_number(name) > min(courses, default=0) else []
    errors = {(page.grid.origin.sheet, *at) for page in pages for at in page.errors}
    above, block = None, ("", "")
    for record in table.records:
        at, text = record.origin, record.cells.get(name, "")
        is_error = any((at.sheet, at.row, spot.column) in errors for spot in record.spots.get(name, ()))
        if block != (block := (at.sheet, at.column * (not table.grid))) or is_error:
            above = None
        if text and not (above and stand_ins.is_ditto(text)):
            above = record
        elif above and (text or (is_carried and (not needs or not record.cells.keys().isdisjoint(needs)))):
            record.cells[name] = above.cells[name]
            if not text:
                record.inherited |= {name}
                spots = tuple(spot._replace(row=spot.row or above.origin.row) for spot in above.spots.get(name, ()))
                record.spots = {**record.spots, name: spots}


class Piece(NamedTuple):
    name: str  # of its column
    text: str
    start: int
    end: int


class Divider:
    """Divides the cells of one column into lessons, and those into pieces."""

    def __init__(self, name: str, column: ColumnLayout, doubts: Doubts) -> None:
        self._name, self._column, self._doubts = name, column, doubts
        self._known: dict[str, list[list[Piece]]] = {"": []}

    def lessons(self, text: str, origin: Origin) -> list[list[Piece]]:
        if text not in self._known:
            self._known[text] = self._lessons(text, origin)
        return self._known[text]

    def _lessons(self, text: str, origin: Origin) -> list[list[Piece]]:
        meaning = (self._column.values or {}).get(text, text)
        if isinstance(meaning, list):
            return [self._found({"course": item} if isinstance(item, str) else item, text) for item in meaning]
        lessons = divide(meaning, self._column.pieces or ["{course}"])
        if lessons is None:
            self._doubts.add("misfit-cell", origin, text)
            return [self._found({"course": meaning}, text)]
        if meaning != text:
            return [self._found({s.field: meaning[s.start : s.end] for s in spans}, text) for spans in lessons]
        return [[Piece(f"{self._name}-{s.field}", text[s.start : s.end], *s[1:]) for s in spans] for spans in lessons]

    def _found(self, lesson: Lesson, text: str) -> list[Piece]:
        """Pieces that the layout spells out, each where the cell has it or else as the whole cell."""
        lines = [(slot, line) for slot, value in lesson.items() for line in value.splitlines()]
        return [
            Piece(
                f"{self._name}-{slot}",
                line,
                *((at, at + len(line)) if (at := text.find(line)) >= 0 else (0, len(text))),
            )
            for slot, line in lines
        ]


def divide_column(table: Table, name: str, column: ColumnLayout, doubts: Doubts) -> None:
    """A list's column whose cells hold several things gives way to a column for each."""
    divider = Divider(name, column, doubts)
    for record in (record for record in table.records if name in record.cells):
        whole, spots = record.spots.get(name, (Spot(0, 0),))[0], dict[str, tuple[Spot, ...]]()
        for piece in (piece for lesson in divider.lessons(record.cells.pop(name), record.origin) for piece in lesson):
            record.cells[piece.name] = "\n".join(filter(None, (record.cells.get(piece.name), piece.text)))
            spots[piece.name] = (*spots.get(piece.name, ()), whole._replace(start=piece.start, end=piece.end))
        record.spots = {**record.spots, **spots}
        record.inherited |= set(spots) if name in record.inherited else set()
