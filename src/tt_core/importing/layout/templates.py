"""Patterns that divide a cell into pieces, such as `{course} ({teachers})`. A line break in one is the cell's own."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..fields import FIELDS, NOTES

_SLOT = re.compile(r"\{\{|\}\}|\{([^{}]*)\}")
_LONGEST_LINE = 300  # characters; matching a longer one could take very long
MOST_SLOTS = 12
_DIGITS_EDGE = r"(?:(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d))"  # parts two pieces that touch, as in Sat10:30
_TIME_OF_DAY = r"\d\d?[.:]\d\d"  # its own point or colon does not end a start or an end


class Span(NamedTuple):
    """A stretch of a cell's text, and what it is."""

    field: str  # several are joined by +
    start: int
    end: int


@lru_cache(maxsize=1 << 10)
def slots_of(pattern: str) -> list[str]:
    return [name for name in _SLOT.findall(pattern) if name]


def fields_of(slot: str) -> list[str]:
    return slot.split("+")


def is_valid(pattern: str) -> bool:
    slots = slots_of(pattern)
    return 0 < len(slots) <= MOST_SLOTS and all(name in FIELDS for slot in slots for name in fields_of(slot))


def pattern_for(text: str, spans: Iterable[Span]) -> str:
    """The pattern that would divide a text so. What lies between the spans must be in every cell that it reads."""
    parts, done = [], 0
    for span in sorted(spans, key=lambda span: span.start):
        parts += [_escaped(text[done : span.start]), f"{{{span.field}}}"]
        done = span.end
    return "".join([*parts, _escaped(text[done:])]).strip()


def _evenly_spaced(text: str) -> str:
    return re.sub(r"\s*\n\s*", "\n", re.sub(r"[^\S\n]+", " ", text))


def _escaped(text: str) -> str:
    return _evenly_spaced(text).replace("{", "{{").replace("}", "}}")


@lru_cache(maxsize=1 << 10)
def _compiled(pattern: str) -> re.Pattern[str]:
    """A piece ends where what follows it is first met. Before a mere space, a title, name or date takes all it can."""
    texts = [""]  # before, between and after the pieces
    for index, part in enumerate(re.split(r"(\{\{|\}\}|\{[^{}]*\})", pattern)):
        if index % 2 and part not in ("{{", "}}"):
            texts.append("")
        else:
            texts[-1] += part[0] if index % 2 else part
    literals = [_literal(text) or _DIGITS_EDGE for text in texts[1:-1]]
    literals.append(_literal(texts[-1]) + r"[^\S\n]*(?:\n\s*|\Z)")
    parts, wordy = [r"\s*", _literal(texts[0])], {"course", "teachers", "date"}
    for slot, text, literal in zip(slots_of(pattern), texts[1:], literals, strict=True):
        if text == " " and slot in wordy:
            wordy.remove(slot)  # each one multiplies the time that a failure takes
            parts.append(rf"(\S(?:.*\S)?){literal}")
        else:
            first = rf"(?:{_TIME_OF_DAY}|\S)" if slot in ("start", "end") else r"\S"
            parts.append(rf"(?>({first}.*?)(?<=\S){literal})")
    return re.compile("".join(parts))


def _literal(text: str) -> str:
    spaces = {"\n": r"[^\S\n]*\n\s*", " ": r"[^\S\n]+"}
    return "".join(spaces.get(char) or re.escape(char) for char in _evenly_spaced(text))


def divide(text: str, patterns: Sequence[str]) -> list[list[Span]] | None:
    """A cell's lessons, each read by the first pattern that fits its lines. None if some line fits none."""
    if len(text) > _LONGEST_LINE and max(map(len, text.split("\n"))) > _LONGEST_LINE:
        return None
    lessons, at = [], 0
    while at < len(text):
        fits = [
            (found.end(), _spans(pattern, found))
            for pattern in patterns
            if (found := _compiled(pattern).match(text, at))
        ]
        if not fits:
            return None
        # A teacher's name seldom has a digit and a room's usually has, which tells apart patterns that are alike.
        at, spans = min((fit for fit in fits if fit[0] == fits[0][0]), key=lambda fit: _numbers_a_teacher(text, fit[1]))
        lessons.append(spans)
    return lessons


def _spans(pattern: str, found: re.Match[str]) -> list[Span]:
    return [Span(slot, *found.span(number)) for number, slot in enumerate(slots_of(pattern), 1) if slot != NOTES]


def _numbers_a_teacher(text: str, spans: Iterable[Span]) -> bool:
    return any(span.field == "teachers" and re.search(r"\d", text[span.start : span.end]) for span in spans)
