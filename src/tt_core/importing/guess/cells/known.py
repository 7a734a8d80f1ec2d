"""Read an odd cell by the pieces that the file's other cells have shown to be courses, teachers and rooms."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping

from ...layout.parts import Lesson
from ..drafts import FIRST_PIECE

_BETWEEN = r"[\s()（）\[\]【】{}/／,、，;:：|+&–-]"
_NAMES = (FIRST_PIECE, "course", "names", "places", "groups", "codes")
_LISTS = ("names", "places", "groups")  # a lesson may have several
_LONGEST = 400  # characters in a cell


def by_known_pieces(lessons: Mapping[str, list[Lesson]], settled: Collection[str]) -> dict[str, list[Lesson]]:
    """A new reading for each cell, other than the `settled`, in which one piece was really several known ones."""
    counts = Counter(
        (line, name)
        for own in lessons.values()
        for lesson in own
        for name in _NAMES
        for line in lesson.get(name, "").splitlines()
    )
    usual = {text: name for (text, name), _ in reversed(counts.most_common())}
    known = {text: name for text, name in usual.items() if not _is_made_of_others(text, usual)}
    found = {}
    for text, own in lessons.items():
        is_odd = any(
            known.get(line) != name for lesson in own for name in _NAMES for line in lesson.get(name, "").splitlines()
        )
        if is_odd and text not in settled and (new := _as_lessons(_cut(text, known), known)):
            found[text] = new
    return found


def _is_made_of_others(text: str, usual: Mapping[str, str]) -> bool:
    """`Law (Shaw)` is, but a title such as `Art Music` is not: its halves are of one kind."""
    return len({usual[piece] for piece in _cut(text, usual, whole=False)}) > 1


def _cut(text: str, known: Collection[str], *, whole: bool = True) -> list[str]:
    """The fewest known pieces that make up the text, or none. Without `whole`, not the text itself."""
    if len(text) > _LONGEST:
        return []
    gaps = {match.start() for match in re.finditer(_BETWEEN, text)}
    ends = sorted({*gaps, *(at + 1 for at in gaps), len(text)})
    best: dict[int, list[str]] = {0: []}  # by how far they reach
    for start in (0, *ends):
        for end in (end for end in ends if end > start) if start in best else ():
            piece = text[start:end]
            is_gap = end == start + 1 and start in gaps
            if is_gap or (piece in known and (whole or piece != text)):
                own = best[start] + [piece] * (not is_gap)
                best[end] = min(best.get(end, own), own, key=len)
    return best.get(len(text), [])


def _as_lessons(pieces: list[str], known: Mapping[str, str]) -> list[Lesson]:
    """What begins the cell begins each of its lessons. None unless each has its first piece and something more."""
    lessons: list[Lesson] = []
    for piece in pieces:
        name = known[piece]
        if name == known[pieces[0]]:
            lessons.append({})
        if name in lessons[-1] and name not in _LISTS:
            return []
        lessons[-1][name] = "\n".join(filter(None, (lessons[-1].get(name), piece)))
    return lessons if all(FIRST_PIECE in lesson and len(lesson) > 1 for lesson in lessons) else []
