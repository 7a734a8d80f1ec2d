"""Numbers as people type them: `0,5`, `1,200`, `50%`."""

from __future__ import annotations

import re
from collections.abc import Iterable

from tt_core.model import Text

from .doubts import CellError, brief
from .names import key

NUMERALS = "一二三四五六七八九十"


def decimal(text: str) -> float | None:
    typed = key(text)
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", typed):
        typed = typed.replace(",", "")
    found = re.fullmatch(r"(\d{1,15}(?:[.,]\d*)?|\.\d+)(e[+-]?\d\d?)?(%?)", typed, re.ASCII)
    return float(found[1].replace(",", ".") + (found[2] or "")) / (100 if found[3] else 1) if found else None


def share(text: str) -> float:
    number = decimal(text)
    if number is None or not 0 < number <= 1:
        raise CellError(
            Text(
                '"{text}" cannot be used here. Write a number above 0 and up to 1, such as 0.5 or 50%.',
                text=brief(text),
            ),
        )
    return number


def period_number(word: str) -> int:
    """The number in `3`, `3rd` or `三`."""
    return NUMERALS.find(word) + 1 or int(word.rstrip("stndrh"))


def runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and the last of each run of consecutive numbers, in order."""
    own = set(numbers)
    firsts = sorted(number for number in own if number - 1 not in own)
    lasts = sorted(number for number in own if number + 1 not in own)
    return list(zip(firsts, lasts, strict=True))
