"""State how a column's cells divide: a few patterns that read most of them, and each of the others spelled out."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from ...fields import NOTES
from ...layout import ColumnLayout, TableLayout
from ...layout.parts import CELL, Lesson
from ...layout.templates import Span, divide, fields_of, is_valid, pattern_for, slots_of

_MOST_PATTERNS = 12
_SAMPLE = 400  # cells that a pattern is tried on


def state_lessons(table: TableLayout, lessons: Mapping[str, list[Lesson]], name: str = CELL) -> None:
    """`lessons` has the right reading of each text."""
    patterns = _best_patterns(lessons)
    exceptions = {text: own for text, own in lessons.items() if _read(text, patterns or ["{course}"]) != own}
    column = table.columns.setdefault(name, ColumnLayout())
    column.field, column.pieces, column.values = (), tuple(patterns), dict(exceptions)
    for slot in dict.fromkeys(slot for own in lessons.values() for lesson in own for slot in lesson if slot != "time"):
        table.columns.setdefault(f"{name}-{slot}", ColumnLayout(tuple(fields_of(slot))))


def _read(text: str, patterns: Sequence[str]) -> list[Lesson] | None:
    found: list[Lesson] = []
    if (lessons := divide(text, patterns)) is None:
        return None
    for spans in lessons:
        found.append({})
        for slot, start, end in spans:
            found[-1][slot] = "\n".join(filter(None, (found[-1].get(slot), text[start:end])))
    return found


def _best_patterns(lessons: Mapping[str, list[Lesson]]) -> list[str]:
    """The commonest first, each kept if more cells are then read right. The more particular is tried before."""
    counts = Counter(
        pattern for text, own in lessons.items() for pattern in _patterns_of(text, own) if is_valid(pattern)
    )
    sample = list(lessons)[:: 1 + len(lessons) // _SAMPLE]
    chosen, most = list[str](), 0
    for pattern, count in counts.most_common(_MOST_PATTERNS):
        tried = sorted([*chosen, pattern], key=lambda p: (-p.count("\n"), -len(slots_of(p))))
        if (count > 1 or not chosen) and (n_right := sum(_read(t, tried) == lessons[t] for t in sample)) > most:
            chosen, most = tried, n_right
    return chosen


def _patterns_of(text: str, lessons: Sequence[Lesson]) -> list[str]:
    """One for each lesson, or none if they are not written one after another."""
    found, rest = [], text
    for lesson in lessons:
        spans, unused = [], rest
        for slot, line in ((slot, line) for slot, value in lesson.items() for line in value.split("\n")):
            if (at := unused.find(line)) < 0:
                return []
            spans.append(Span(slot, at, at + len(line)))
            unused = unused[:at] + "\0" * len(line) + unused[at + len(line) :]
        end = unused.find("\n", max((span.end for span in spans), default=0))
        end = len(rest) if end < 0 or lesson is lessons[-1] else end
        # What is left over is the same in every cell, or else it is a piece that is not read.
        asides = re.finditer(r"(?m)^[^\0\n]*\w[^\0\n]*$|(?:\w[^\0\n]*)?\d(?:[^\0\n]*\w)?", unused[:end])
        found.append(pattern_for(rest[:end], [*spans, *(Span(NOTES, *aside.span()) for aside in asides)]))
        rest = rest[end:]
    return found
