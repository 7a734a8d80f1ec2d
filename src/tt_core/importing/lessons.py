"""Unfold a grid into a table: cut the text of each slot into lessons, and sort each lesson's pieces into columns.

No cell says which of its lines is the teacher. So the pieces go by their looks, and by how the whole file writes its
cells: what begins one cell is likely to begin a lesson wherever it stands.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ..formats.workbook import stand_ins
from ..formats.workbook.names import key
from . import patterns
from .axes import is_break
from .grids import Patch
from .headers import field_named
from .pieces import Kind, Piece, kind_of, pieces
from .tables import Column, Record, Table

FIRST = Column("cell", likely="course")
_COLUMNS: dict[Kind, Column] = {
    "subject": Column("cell-course", likely="course"),
    "word": Column("cell-names", likely="teachers"),
    "place": Column("cell-places", likely="rooms"),
    "group": Column("cell-groups", likely="classes"),
    "code": Column("cell-codes", likely="id"),
    "term": Column("cell-terms", likely="term"),
    "weeks": Column("cell-weeks", likely="weeks"),
    "other": Column("cell-other"),
}
_WORDY = ("word", "subject")

Lesson = list[Piece]


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.strip('"').splitlines()]


def _is_empty(text: str) -> bool:
    return bool(patterns.BLANK.fullmatch(text) or is_break(text) or stand_ins.is_nothing(text))


def _has_teacher(line: Sequence[Piece]) -> bool:
    return bool(line) and line[0].kind in (*_WORDY, "code") and any(piece.kind == "word" for piece in line[1:])


class _Habits:
    """How a file writes its cells."""

    def __init__(self, patches: list[Patch]) -> None:
        cells = [
            lines
            for patch in patches
            if (
                lines := [
                    line for row in patch.cells for _, text in row for line in _lines(text) if not _is_empty(line)
                ]
            )
        ]
        later = [[piece for line in lines[1:] for piece in pieces(line, first=False, inline=False)] for lines in cells]
        words = [[piece for piece in each if piece.kind in _WORDY] for each in later]
        firsts = Counter(kind_of(lines[0]) for lines in cells)
        seconds = Counter(each[0].kind for each in words if each)
        teacher_first = 3 * seconds["subject"] > len(cells) > 4 * firsts["subject"] and 2 * firsts["word"] > len(cells)
        n_taught = sum(any(piece.kind == "word" for piece in each) for each in words)
        owned = any(column.likely in ("teachers", "label teachers") for patch in patches[:1] for column in patch.facts)

        n_inline = sum(_has_teacher(pieces(lines[0], first=True, inline=True)) for lines in cells)
        self.inline = not owned and not teacher_first and (4 * n_taught < len(cells) or 3 * n_inline > 2 * len(cells))
        self.taught = 2 * n_taught > len(cells) and not self.inline
        leads = [found[0] for lines in cells if (found := pieces(lines[0], first=True, inline=self.inline))]
        kinds = Counter(piece.kind for piece in leads)
        self.lead: Kind = (
            "subject" if 4 * kinds["subject"] > len(leads) else max(kinds, key=kinds.__getitem__, default="word")
        )
        self.title_first = self.lead in _WORDY and not teacher_first
        # After a code or a class, the first words are the title if others follow, or if they mostly read as titles.
        n_twice = sum(len(each) > 1 for each in words)
        self.title_second = not self.title_first and (
            3 * seconds["subject"] > seconds.total() or 2 * n_twice > len(cells) or owned
        )
        self.leaders = {key(piece.text) for piece in leads}
        self.people = {key(piece.text) for each in words for piece in each[:1] if piece.kind == "word"} - self.leaders

    def begins(self, piece: Piece, lesson: Lesson, *, apart: bool) -> bool:
        """Whether a line that starts with this piece is another lesson. It is `apart` after a blank line."""
        alike = piece.kind == self.lead or (self.title_first and piece.kind in _WORDY)
        if alike and (key(piece.text) in self.leaders or (apart and len(lesson) > 1)):
            return True
        if piece.kind == self.lead != "word":
            return any(each.kind != self.lead for each in lesson[1:])
        finished = [each.kind for each in lesson[-2:]] == ["word", "place"]
        return self.title_first and alike and finished and key(piece.text) not in self.people


def _texts(patch: Patch, habits: _Habits) -> list[str]:
    """A patch's cells in reading order: down its columns, where those are lessons side by side."""
    rows = [[text for _, text in line] for line in patch.cells]
    leading = all(key(text) in habits.leaders or kind_of(text) == habits.lead != "word" for text in rows[0])
    if leading and all(len(row) == len(rows[0]) for row in rows):
        rows = [list(column) for column in zip(*rows, strict=True)]
    return [text for row in rows for text in row if not _is_empty(text)]


def _lessons(patch: Patch, habits: _Habits) -> list[Lesson]:
    lessons: list[Lesson] = []
    for lines in map(_lines, _texts(patch, habits)):
        apart = len(lines) > 1 and (not lessons or habits.taught)
        for line in lines:
            found = pieces(line, first=True, inline=habits.inline)
            whole = habits.inline and _has_teacher(found) and bool(lessons) and _has_teacher(lessons[-1])
            if found and (not lessons or whole or habits.begins(found[0], lessons[-1], apart=apart)):
                lessons.append(_with_whole_code(list(found), habits))
            elif found:
                lessons[-1] += pieces(line, first=False, inline=habits.inline)
            apart = not found
    return lessons


def _with_whole_code(first: Lesson, habits: _Habits) -> Lesson:
    """A first line that is all codes and marks is one name, however it is spaced."""
    while habits.lead == "code" and len(first) > 1 and first[1].kind in ("code", "other"):
        more = f"({first[1].text})" if len(first[1].text) == 1 else first[1].text
        first[:2] = [Piece(f"{first[0].text} {more}", "code")]
    found = re.fullmatch(r"(.*[\d)])\s+(\D+)", first[0].text) if habits.taught and len(first) == 1 else None
    if found and key(found[2]) in habits.people:  # a teacher who usually has a line of their own
        return [Piece(found[1], first[0].kind), Piece(found[2], "word")]
    return first


def _sorted(lesson: Lesson, habits: _Habits) -> dict[Column, str]:
    lesson = sorted(lesson, key=lambda piece: piece.kind in ("term", "weeks"))
    if habits.title_first and lesson[0].kind in ("code", "place", "group"):  # before its title, for once
        lesson = sorted(lesson, key=lambda piece: piece.kind != "subject")
    name, rest = lesson[0].text, lesson[1:]
    words = [index for index, piece in enumerate(rest) if piece.kind in _WORDY]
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


def _choices(lesson: dict[Column, str], habits: _Habits) -> Iterator[dict[Column, str]]:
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


def _unnamed_parts(patch: Patch, habits: _Habits) -> Iterator[dict[Column, str]]:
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
            Column(f"cell-{field_named(part) or key(part)}", part): text for part, text in line if not _is_empty(text)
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
        habits = _Habits([] if named else alike)
        columns: dict[str, Column] = {}
        records = []
        for patch in alike:
            for lesson in _named_parts(patch) if named else _unnamed_parts(patch, habits):
                cells = lesson | patch.facts
                columns.update((column.key, column) for column in cells)
                records.append(Record(patch.origin, {column.key: text for column, text in cells.items()}))
        tables.append(Table(list(columns.values()), records, grid=True))
    return tables
