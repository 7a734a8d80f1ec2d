"""How much room text takes in a cell. All sizes are in points."""

from __future__ import annotations

import re
from functools import lru_cache

from .book import Run


@lru_cache(maxsize=4096)
def ems(text: str) -> float:
    """A generous guess at the width of a line, in units of the font's size."""
    return sum([1.0 if c > "\u1100" else 0.72 if c.isupper() else 0.35 if c in " ,.il" else 0.6 for c in text])


@lru_cache(maxsize=4096)
def runs_height(runs: tuple[Run, ...], width: float) -> float:
    """Excel fits no row with merged cells to its text, so heights are worked out here."""
    height, line, size = 0.0, "", 0.0
    for font, text in runs:
        for index, piece in enumerate(text.split("\n")):
            if index:
                height, line, size = height + text_height(line, size or font.size, width), "", 0
            if piece:
                line, size = line + piece, max(size, font.size)
    return height + text_height(line, size or 8, width)


@lru_cache(maxsize=4096)
def text_height(text: str, size: float, width: float) -> float:
    return 1.4 * size * sum(_n_lines(line, max(1, (width - 4) / size)) for line in text.split("\n"))


def _n_lines(text: str, room: float) -> int:
    if len(text) <= room or ems(text) <= room:
        return 1
    lines, used = 1, 0.0
    for word in re.findall(r"[!-\u1100]+|.", text):  # Latin words stay whole
        length = ems(word)
        if used and used + length > room and word != " ":
            lines, used = lines + 1, 0
        used += length
        while used > room and word != " ":
            lines, used = lines + 1, used - room
    return lines
