"""Sets of days as people write them: `MWF, TR`, `Mon/Wed or Tue/Thu`, `月木、火金`."""

from __future__ import annotations

import re
from typing import NamedTuple

from tt_core.model import Text
from tt_core.model.day_sets import DaySets

from .days import WEEKDAYS, day_letters
from .doubts import CellError, brief
from .names import fold
from .times import Times

_OR = re.compile(r"[,、;|\r\n]|\bor\b|または|又は|か(?!ら)")
_AND = re.compile(r"(?:\band\b|[\s/・.+&と])+")
_DASH = re.compile(r"\s*(?:[-~ー]|から|\bto\b)\s*")
_DOUBTFUL_RANGE = range(3, 5)  # days: Mon-Wed or Mon-Thu may mean just the two ends


class Spelled(NamedTuple):
    sets: DaySets  # as written
    doubtful: str  # a piece that some would read as other days: a range, or TH


def day_sets(text: str, times: Times) -> Spelled:
    sets: list[tuple[int, ...]] = []
    doubtful = "TH" if re.search(r"(?<![A-Za-z])TH(?![A-Za-z])", text) else ""
    for item in filter(None, map(str.strip, _OR.split(fold(text[:2000])))):
        if (day := times.day(item)) is not None:  # a day of the user's own may have any name
            sets.append((day,))
            continue
        groups = []
        for piece in filter(None, _AND.split(_DASH.sub("-", item))):
            ends = [_days(end, text, times) for end in piece.split("-")]
            if len(ends) == 2 and len(ends[0]) == len(ends[1]) == 1 and ends[0] < ends[1]:
                groups.append(list(range(ends[0][0], ends[1][0] + 1)))
                doubtful = piece.title() if len(groups[-1]) in _DOUBTFUL_RANGE else doubtful
            else:
                groups.append([day for end in ends for day in end])
        # A slash joins Mon/Wed, but it parts MW/TR.
        apart = all(len(group) > 1 for group in groups)
        sets += map(tuple, groups) if apart else [tuple(day for group in groups for day in group)]
    if not sets or any(len(set(days)) < len(days) for days in sets):
        raise _not_days(text)
    return Spelled(tuple(dict.fromkeys(sets)), doubtful)


def _days(word: str, text: str, times: Times) -> list[int]:
    if (day := times.day(word)) is not None:
        return [day]
    if not (weekdays := day_letters(word)):
        raise _not_days(text)
    return [times.known_day(WEEKDAYS["en"][day]) for day in weekdays]


def _not_days(text: str) -> CellError:
    return CellError(
        Text(
            '"{text}" cannot be read as sets of days. Write MWF, TR (R is Thursday) or Mon/Wed, Tue/Thu. Periods '
            'go under "only at".',
            text=brief(text),
        ),
    )
