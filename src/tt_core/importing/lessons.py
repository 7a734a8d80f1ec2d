"""Unfold a grid into a table: cut the text of each slot into lessons, and sort each lesson's pieces into columns.

No cell says which of its lines is the teacher. So the pieces go by their looks, and by how the whole file writes its
cells: what begins one cell is likely to begin a lesson wherever it stands.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from ..formats.workbook.names import key
from . import patterns
from .grids import Patch
from .habits import WORDY, Habits, Lesson, has_teacher, is_empty
from .headers import field_named
from .pieces import ASIDES, Kind, Piece, kind_of, pieces
from .tables import CELL, CELL_COURSE, Column, Record, Table

FIRST = Column(CELL, likely="course")
_COLUMNS: dict[Kind, Column] = {
    "subject": Column(CELL_COURSE, likely="course"),
    "word": Column("cell-names", likely="teachers"),
    "place": Column("cell-places", likely="rooms"),
    "group": Column("cell-groups", likely="classes"),
    "code": Column("cell-codes", likely="id"),
    "term": Column("cell-terms", likely="term"),
    "weeks": Column("cell-weeks", likely="weeks"),
    "other": Column("cell-other"),
}


def _texts(patch: Patch, habits: Habits) -> list[str]:
    """A patch's cells in reading order: down its columns, where those are lessons side by side."""
    rows = [[text for _, text in line] for line in patch.cells]
    leading = all(key(text) in habits.leaders or kind_of(text) == habits.lead != "word" for text in rows[0])
    if leading and all(len(row) == len(rows[0]) for row in rows):
        rows = [list(column) for column in zip(*rows, strict=True)]
    return [text for row in rows for text in row if not is_empty(text)]


def _lessons(patch: Patch, habits: Habits) -> list[Lesson]:
    lessons: list[Lesson] = []
    for lines in map(habits.lines, _texts(patch, habits)):
        apart = len(lines) > 1 and (not lessons or habits.taught)
        for line in lines:
            found = pieces(line, first=True, inline=habits.inline)
            whole = habits.inline and has_teacher(found) and bool(lessons) and has_teacher(lessons[-1])
            if found and (not lessons or whole or habits.begins(found[0], lessons[-1], apart=apart)):
                lessons.append(_with_whole_code(list(found), habits))
            elif found:
                lessons[-1] += pieces(line, first=False, inline=habits.inline)
            apart = not found
    return lessons


def _with_whole_code(first: Lesson, habits: Habits) -> Lesson:
    """A first line that is all codes and marks is one name, however it is spaced."""
    while habits.lead == "code" and len(first) > 1 and first[1].kind in ("code", "other"):
        more = f"({first[1].text})" if len(first[1].text) == 1 else first[1].text
        first[:2] = [Piece(f"{first[0].text} {more}", "code")]
    found = re.fullmatch(r"(.*[\d)])\s+(\D+)", first[0].text) if habits.taught and len(first) == 1 else None
    if found and key(found[2]) in habits.people:  # a teacher who usually has a line of their own
        return [Piece(found[1], first[0].kind), Piece(found[2], "word")]
    return first


def _sorted(lesson: Lesson, habits: Habits) -> dict[Column, str]:
    lesson = sorted(lesson, key=lambda piece: piece.kind in ASIDES)
    if habits.title_first and lesson[0].kind in ("code", "place", "group"):  # before its title, for once
        lesson = sorted(lesson, key=lambda piece: piece.kind != "subject")
    name, rest = lesson[0].text, lesson[1:]
    words = [index for index, piece in enumerate(rest) if piece.kind in WORDY]
    parts: dict[Column, list[str]] = defaultdict(list)
    for index, (text, kind) in enumerate(rest):
        if kind == "word" and habits.title_second and index == words[0] and not patterns.TITLED.search(text):
            kind = "subject"
        elif kind == "subject" and habits.taught and len(words) == 1 + habits.title_second and index == words[-1]:
            kind = (
                "word"
                if patterns.NAME_OR_SUBJECT.fullmatch(text) or not (habits.title_first or habits.title_second)
                else kind
            )
        if kind == "subject" and habits.title_first:
            name += " " * name.isascii() + text  # a title that runs on in the next line
        else:
            parts[_COLUMNS["place" if kind == "code" == habits.lead else kind]].append(text)
    return {FIRST: name} | {column: "\n".join(texts) for column, texts in parts.items()}


def _choices(lesson: dict[Column, str], habits: Habits) -> Iterator[dict[Column, str]]:
    """`Art/Music` is two lessons if either is one elsewhere, and each has a teacher of its own or none has."""
    split = {column: re.split(r"\s*[/／\n]\s*", text) for column, text in lesson.items()}
    names = split[FIRST]
    if (
        all(names)
        and habits.leaders & set(map(key, names))
        and len(split.get(_COLUMNS["word"], names)) == len(names) > 1
    ):
        for index in range(len(names)):
            yield {column: each[index] if len(each) == len(names) else lesson[column] for column, each in split.items()}
    else:
        yield lesson


def _unnamed_parts(patch: Patch, habits: Habits) -> Iterator[dict[Column, str]]:
    for lesson in _lessons(patch, habits):
        yield from _choices(_sorted(lesson, habits), habits)


def _named_parts(patch: Patch) -> Iterator[dict[Column, str]]:
    """Lessons whose parts have headers, either above them or beside them."""
    rows = patch.cells
    if (
        all(len({part for part, _ in line}) == 1 for line in rows)
        and len({line[0][0] for line in rows}) > 1
        and any(len(line) > 1 for line in rows)
    ):
        rows = [[line[index] for line in rows if index < len(line)] for index in range(max(map(len, rows)))]
    lesson: dict[Column, str] = {}
    for line in rows:
        cells = {
            Column(f"cell-{field_named(part) or key(part)}", part): text for part, text in line if not is_empty(text)
        }
        if any(field_named(column.header) in ("course", "id") and column in lesson for column in cells):
            yield lesson
            lesson = {}
        for column, text in cells.items():
            lesson[column] = f"{lesson[column]}\n{text}" if column in lesson else text
    if lesson:
        yield lesson


def unfold(patches: list[Patch]) -> list[Table]:
    """A table for each kind of grid, with a row for each lesson."""
    kinds: dict[object, list[Patch]] = defaultdict(list)
    for patch in patches:
        labels = frozenset(c for c in patch.facts if c.header or c.likely.startswith("label"))
        kinds[labels, bool(patch.cells[0][0][0])].append(patch)
    tables = []
    for alike in kinds.values():
        named = bool(alike[0].cells[0][0][0])
        habits = Habits([] if named else alike)
        columns: dict[str, Column] = {}
        records = []
        for patch in alike:
            for lesson in _named_parts(patch) if named else _unnamed_parts(patch, habits):
                cells = lesson | patch.facts
                columns.update((column.key, column) for column in cells)
                records.append(Record(patch.origin, {column.key: text for column, text in cells.items()}))
        tables.append(Table(list(columns.values()), records, grid=True))
    return tables
