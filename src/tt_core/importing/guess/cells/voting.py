"""Cells of one shape have the same thing in each place, so the many that are plain decide for the few that are not.

`Taller` looks like a course and `Annex` like a person, but each is a room where the other cells' third lines are.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...layout.parts import Lesson
from ...notation import patterns
from ..drafts import FIRST_PIECE

_BETWEEN = re.compile(r"\s*([\n()（）\[\]]+|(?<= )/(?= ))\s*")
_USUAL = 0.5  # of the cells, that must have one shape; and of those, that must agree on a place
_SOME_ROOMS = 0.1  # of the pieces in one place


def by_majority(lessons: Mapping[str, list[Lesson]]) -> dict[str, list[Lesson]]:
    """A new reading for each cell of the usual shape that was read otherwise than most."""
    height = math.gcd(*(text.count("\n") + 1 for text in lessons))
    cells = {text: _blocks(text, height) for text in lessons}
    shapes = Counter(block.shape for blocks in cells.values() for block in blocks)
    shape = max(shapes, key=shapes.__getitem__, default=())
    cells = {text: blocks for text, blocks in cells.items() if all(block.shape == shape for block in blocks)}
    if len(cells) <= _USUAL * len(lessons) or shape.count("") < 2:
        return {}
    read = ([(part, _name_of(part, lessons[text])) for part in block.parts] for text in cells for block in cells[text])
    places = list(zip(*read, strict=True))
    teachers = [place for place in places if _share(place, "names") > 0.9][:1]
    names = [_winner(place, has_teachers=teachers not in ([], [place])) for place in places]
    if not all(names) or len(set(names)) < len(names) or FIRST_PIECE not in names:
        return {}
    usual = {part: name for name, place in zip(names, places, strict=True) for part, own in place if own == name}
    voted = {text: [dict(zip(names, block.parts, strict=True)) for block in blocks] for text, blocks in cells.items()}
    return {text: own for text, own in voted.items() if all(_may_be(lesson, usual) for lesson in own)}


class _Block(NamedTuple):
    """The lines of one lesson."""

    parts: list[str]
    shape: tuple[str, ...]  # what stands between them, with a blank for each


def _blocks(text: str, height: int) -> list[_Block]:
    """Where every cell has so many lines or a multiple of them, and they are over two, a lesson has that many."""
    lines = text.split("\n")
    step = height if height > 2 else len(lines)
    split = (_BETWEEN.split("\n".join(lines[top : top + step]).strip()) for top in range(0, len(lines), step))
    return [
        _Block(list(filter(None, own[::2])), tuple(item * (n % 2) for n, item in enumerate(own) if item))
        for own in split
    ]


def _name_of(part: str, lessons: Sequence[Lesson]) -> str:
    """The piece that it was taken for, whole."""
    return next((name for lesson in lessons for name, text in lesson.items() if part in text.split("\n")), "")


def _share(place: Sequence[tuple[str, ...]], *names: str) -> float:
    return sum(name in names for _, name in place) / len(place)


def _winner(place: Sequence[tuple[str, ...]], *, has_teachers: bool) -> str:
    """Beside the teachers, what is sometimes a room or a bare number, and seldom a class, is the room."""
    n_classes = sum(bool(patterns.CLASS.fullmatch(part)) for part, _ in place)
    n_rooms = sum(name == "places" or part.isdigit() for part, name in place)
    is_free = _share(place, FIRST_PIECE, "course", "codes") < _USUAL and 4 * n_classes < len(place)
    if has_teachers and is_free and n_rooms >= _SOME_ROOMS * len(place):
        return "places"
    ((name, count),) = Counter(name for _, name in place).most_common(1)
    return name if count > _USUAL * len(place) else ""


def _may_be(lesson: Lesson, usual: Mapping[str, str]) -> bool:
    """Not if a piece is known from another place, as a second teacher is, or has a person's title."""
    return all(
        usual.get(part, name) == name and (name == "names" or not patterns.TITLED.search(part))
        for name, part in lesson.items()
    )
