"""What a person says of some cells, as a change to the layout. These join the corrections of `importing.layout`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy

from tt_core.importing.apply.fitting import file_of
from tt_core.importing.apply.values import Divider
from tt_core.importing.doubts import Doubts
from tt_core.importing.fields import NOTES
from tt_core.importing.layout import Area, ColumnLayout, Layout, Place, TableLayout, corrections
from tt_core.importing.layout.parts import CELL, Lesson, Meaning, Shape
from tt_core.importing.layout.templates import MOST_SLOTS, Span, divide, fields_of, pattern_for
from tt_core.importing.pages import Page
from tt_core.model import Origin

from .cells import Subject, fields_in

_WORD = re.compile(r"\S+")
_STAND_IN_CLASS = "class"  # the column that a grid is given when nothing says whose it is


def _tidied(layout: Layout, table: int) -> Layout:
    own = layout.tables[table]
    if "classes" in fields_in(own, *own.columns.keys() - {_STAND_IN_CLASS}):
        own.columns.pop(_STAND_IN_CLASS, None)
    return layout


def columns_are(layout: Layout, table: int, names: Sequence[str], field: str, *, besides: bool = False) -> Layout:
    """With `besides`, nothing loses a field. Otherwise they lose theirs, and other columns this one."""
    for name in names:
        if besides:
            layout = corrections.add_field(layout, table, name, field)
        else:
            layout = corrections.set_field(layout, table, name, field, alone=name == names[0])
    return _tidied(layout, table)


def place_gives(layout: Layout, subject: Subject, place: Place, field: str) -> Layout:
    """Of a row, a column, a title or the sheet's name. A label that it had before goes."""
    changed = corrections.set_axis(layout, subject.table, field, place, subject.block)
    own = changed.tables[subject.table]
    for name in _labels(layout.tables[subject.table]) - _labels(own):
        own.columns.pop(name, None)
    return _tidied(changed, subject.table)


def _labels(table: TableLayout) -> set[str]:
    return {name for block in table.blocks for name in block.labels}


def values_mean(layout: Layout, table: int, meanings: Mapping[tuple[str, str], Meaning | None]) -> Layout:
    """By the name of a column and a text in it. With None, the text means what it says."""
    for (picked, text), meaning in meanings.items():
        layout = corrections.set_column_keys(layout, table, picked, {})  # a piece may have no column yet
        for name in sharing_meanings(layout.tables[table], picked):
            layout = corrections.set_value(layout, table, name, text, "" if meaning is None else meaning)
            if meaning is None:
                del (layout.tables[table].columns[name].values or {})[text]
    return layout


def sharing_meanings(table: TableLayout, name: str) -> list[str]:
    """A list's columns of one field, such as a first and a second day, write their values alike."""
    fields = table.columns[name].field if name.isupper() else ()
    return [other for other in table.named(*fields) if table.columns[other].field == fields] or [name]


def opened_out(page: Page, area: Area) -> Area:
    """A range that reaches the edge of its sheet may reach further next year."""
    is_last_row, is_last_column = area.bottom >= max(page.numbers, default=0), area.right >= page.width
    return area._replace(bottom=0 if is_last_row else area.bottom, right=0 if is_last_column else area.right)


def range_is_table(layout: Layout, pages: Sequence[Page], page: Page, area: Area, shape: Shape) -> Layout:
    return corrections.add_table(layout, page.name, opened_out(page, area), shape, file_of(page, pages))


def column_chosen(layout: Layout, tables: Iterable[int], field: str, column: str) -> Layout:
    """As `--map` would, but in some tables only, since others may use the same letter for something else."""
    layout = deepcopy(layout)
    for index in (index for index in tables if column in layout.tables[index].columns):
        layout.tables[index] = corrections.mapped(Layout([layout.tables[index]]), {field: [column]}).tables[0]
        _tidied(layout, index)
    return layout


def pieces_of(table: TableLayout, name: str, text: str) -> list[tuple[str, Span]]:
    """How a text is divided now: each piece with the name of its column."""
    column = table.columns.get(name, ColumnLayout())
    if name != CELL and not column.pieces:
        return []
    lessons = Divider(name, column, Doubts()).lessons(text, Origin(file=""))
    found = []
    for piece in (piece for lesson in lessons for piece in lesson):
        fields = (
            table.columns[piece.name].field if piece.name in table.columns else fields_of(piece.name.partition("-")[2])
        )
        found.append((piece.name, Span(next(iter(fields), NOTES), piece.start, piece.end)))
    return found


def _lessons(text: str, marks: Sequence[Span]) -> list[list[Span]]:
    """Another lesson begins where a line begins as the first did, once the one before it has its course."""
    lessons: list[list[Span]] = [[]]
    for mark in sorted(marks, key=lambda mark: mark.start):
        last = lessons[-1]
        is_whole = any(earlier.field in ("course", "id") for earlier in last)
        if is_whole and mark.field == last[0].field and "\n" in text[last[-1].end : mark.start]:
            lessons.append([])
        lessons[-1].append(mark)
    return lessons


def patterns_for(text: str, marks: Sequence[Span]) -> list[str]:
    """One for each kind of lesson in a cell. None if they would not find the marks again, as when two names touch."""
    # A piece ends at the first space, so unread text that has some is tried as a piece for each word too.
    by_word = [mark for mark in marks if mark.field != NOTES]
    for mark in (mark for mark in marks if mark.field == NOTES):
        by_word += [Span(NOTES, *word.span()) for word in _WORD.finditer(text, mark.start, mark.end)]
    return _patterns(text, marks) or _patterns(text, by_word)


def _patterns(text: str, marks: Sequence[Span]) -> list[str]:
    lessons, patterns = _lessons(text, marks), []
    starts = [0, *(text.rfind("\n", 0, lesson[0].start) + 1 for lesson in lessons[1:]), len(text)]
    for lesson, start, end in zip(lessons, starts, starts[1:], strict=False):
        moved = [Span(mark.field, mark.start - start, mark.end - start) for mark in lesson]
        patterns.append(pattern_for(text[start:end], moved))
    patterns = list(dict.fromkeys(patterns))
    wanted = [[mark for mark in lesson if mark.field != NOTES] for lesson in lessons]
    return patterns if max(map(len, lessons)) <= MOST_SLOTS and divide(text, patterns) == wanted else []


def cells_divide(layout: Layout, table: int, name: str, text: str, marks: Sequence[Span], *, alike: bool) -> Layout:
    """All the cells that are `alike`, if a pattern can tell them; or else those with this very text."""
    patterns = patterns_for(text, marks) if alike else []
    if not patterns:
        if not layout.tables[table].columns.get(name, ColumnLayout()).pieces:
            whole = "+".join(fields_in(layout.tables[table], name)) or ("course" if name == CELL else NOTES)
            layout = corrections.set_pieces(layout, table, f"{{{whole}}}", name)
        layout = corrections.set_value(
            layout, table, name, text, [_spelled(text, own) for own in _lessons(text, marks)]
        )
    for pattern in reversed(patterns):
        layout = corrections.set_pieces(layout, table, pattern, name)
    columns = layout.tables[table].columns
    for field in {mark.field for mark in marks} - {NOTES}:  # a piece may have been taken for something else
        columns.setdefault(f"{name}-{field}", ColumnLayout()).field = tuple(fields_of(field))
    return _tidied(layout, table)


def _spelled(text: str, marks: Iterable[Span]) -> Lesson:
    lesson: Lesson = {}
    for mark in (mark for mark in marks if mark.field != NOTES):
        lesson[mark.field] = "\n".join(filter(None, (lesson.get(mark.field), text[mark.start : mark.end])))
    return lesson
