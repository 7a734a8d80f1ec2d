"""How much room text takes in a cell. All sizes are in points."""

from __future__ import annotations

import re
from functools import lru_cache

from .book import Run

_WORDS = re.compile(r"[!-\u1100]+|.")  # Latin words stay whole


@lru_cache(maxsize=1 << 13)
def _em(letter: str) -> float:
    return 1.0 if letter > "\u1100" else 0.72 if letter.isupper() else 0.35 if letter in " ,.il" else 0.6


@lru_cache(maxsize=1 << 15)
def ems(text: str) -> float:
    """A generous guess at the width of a line, in units of the font's size."""
    return sum(map(_em, text))


@lru_cache(maxsize=1 << 12)
def runs_height(runs: tuple[Run, ...], width: float) -> float:
    """Excel fits no row with merged cells to its text, so heights are worked out here."""
    height, line, size = 0.0, "", 0.0
    for font, text in runs:
        first, *rest = text.split("\n")
        if first:
            line, size = line + first, max(size, font.size)
        for piece in rest:
            height += text_height(line, size or font.size, width)
            line, size = piece, font.size if piece else 0
    return height + text_height(line, size or 8, width)


@lru_cache(maxsize=1 << 15)
def text_height(text: str, size: float, width: float) -> float:
    room, n_lines = max(1, (width - 4) / size), 0
    for line in text.split("\n"):
        n_lines += 1 if len(line) <= room or ems(line) <= room else _n_lines(line, room)
    return 1.4 * size * n_lines


def _n_lines(text: str, room: float) -> int:
    lines, used = 1, 0.0
    for word in _WORDS.findall(text):
        length = ems(word)
        if used and used + length > room and word != " ":
            lines, used = lines + 1, 0
        used += length
        while used > room and word != " ":
            lines, used = lines + 1, used - room
    return lines
