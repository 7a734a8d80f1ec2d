"""The marks of a week's grid: ○ for free, △ for avoid, perhaps with a strength, and × for not at."""

from __future__ import annotations

import re
from collections.abc import Iterable
from math import inf
from typing import Literal

from tt_core.model import Text

from .doubts import CellError, brief
from .names import key
from .numbers import share

FREE, AVOID, CLOSED = 0.0, 1.0, inf  # as strengths

_FREE = frozenset(("○", "◯", "〇", "◎", "●", "⭕", "⚪", "o", "✓", "✔", "ok", "yes", "free", "可", "可能", "まる"))
_CLOSED = frozenset(("×", "✕", "✖", "✗", "✘", "☓", "❌", "╳", "⨯", "x", "ng", "no", "notat", "不可", "ばつ", "バツ"))
_AVOID = re.compile(r"(?:[△▲▵∆δ]|avoid|避けたい)\(?([^()]*)\)?")


def parse_mark(text: str) -> float:
    """The strength of a mark."""
    if _bare(text) in _CLOSED:
        return CLOSED
    if wish := _AVOID.fullmatch(_bare(text)):
        return share(wish[1]) if wish[1] else AVOID
    if _bare(text) in _FREE:
        return FREE
    raise CellError(
        Text('"{text}" is not a mark. Write ○ or nothing for free, △ for avoid, or × for not at.', text=brief(text))
    )


def sign(strength: float) -> str:
    return "×" if strength == CLOSED else "△" if strength else "○"


def meaning(text: str) -> Literal["closed", "avoid", ""]:
    return "closed" if _bare(text) in _CLOSED else "avoid" if _AVOID.fullmatch(_bare(text)) else ""


def is_mark(text: str) -> bool:
    return bool(meaning(text)) or _bare(text) in _FREE


def has_only_circles(marks: Iterable[str]) -> bool:
    """Whether only free slots are marked, which means that the unmarked ones are not free."""
    kinds = set(map(_bare, marks))
    return not kinds.isdisjoint(_FREE) and kinds.isdisjoint(_CLOSED)


def _bare(text: str) -> str:
    """A mark without the selectors that draw a sign as text or as an emoji."""
    return key(text).rstrip("\ufe0e\ufe0f")
