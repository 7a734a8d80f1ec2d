"""Cuts a cell of times into days, numbers, hours, other words and punctuation."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from tt_core import lexicon
from tt_core.model import Text

from .clock import hours_pattern
from .dates import MADE_BY_EXCEL
from .days import WEEKDAYS, day_letters
from .doubts import CellError, brief, misplaced_date
from .names import fold, key
from .numbers import NUMERALS
from .week_words import not_hours

_SIGNS = re.compile(
    r"(?P<strength>\([^()]*\))|"
    rf"(?P<number>[0-9]{{1,6}}(?:st|nd|rd|th(?![a-z]))?|[{NUMERALS}](?=時?限))|"
    r"(?P<to>[-~])|(?P<comma>[,、;\r\n])|(?P<and>[・./&+·])|(?P<filler>p(?=[0-9])|:(?![0-9]{2}))|(?P<space>\s)"
)


class Token(NamedTuple):
    kind: str  # "day", "hours", a group of _SIGNS, or a meaning in the lexicon's `times` or `links`
    word: str


@cache
def _words_by_initial() -> dict[str, list[Token]]:
    """The words by their first letter, the longest first."""
    kinds = dict.fromkeys(lexicon.words("periods"), "filler") | lexicon.meanings("times")
    kinds |= {word: kind for word, kind in lexicon.meanings("links").items() if kind != "or"}
    kinds |= dict.fromkeys([*lexicon.words("weekdays"), *(f"({name})" for name in WEEKDAYS["ja"])], "day")
    found = defaultdict(list)
    for word in sorted(kinds, key=len, reverse=True):
        found[word[0]].append(Token(kinds[word], word))
    return dict(found)


@lru_cache(maxsize=1 << 12)  # the app reads the same cells again as each key is typed
def tokens_of(text: str, days: tuple[str, ...], timed: bool) -> tuple[Token, ...]:
    """The tokens of a cell. `days` are the names of the week's days, and `timed` says that it may have times of day."""
    typed = fold(text)
    if re.search(MADE_BY_EXCEL, typed[:200]):
        raise CellError(misplaced_date(text))
    own_day = _own_days(days)
    tokens: list[Token] = []
    position = 0
    while position < len(typed):
        if token := _token_at(typed, position, timed, own_day):
            tokens.append(token)
            position += len(token.word)
            continue
        # MWF is read only beside times of day: beside periods, M3 or F2 may be a room.
        letters = re.split("[^a-z]", typed[position : position + 30])[0]
        if timed and (lettered := day_letters(letters)):
            tokens += [Token("day", WEEKDAYS["en"][day]) for day in lettered]
            position += len(letters)
        elif re.match(r":\d\d|時(?![限間])", typed[position:]):
            raise not_hours(text)
        else:
            raise not_times(text, typed[position:])
    return tuple([token for token in tokens if token.kind != "filler"])


@lru_cache
def _own_days(days: tuple[str, ...]) -> re.Pattern[str] | None:
    """A day of the user's own may have any name, and is found whatever spaces it is typed with."""
    own = sorted({key(name) for name in days} - lexicon.meanings("weekdays").keys(), key=len, reverse=True)
    spelled = (" *".join(map(re.escape, name)) + "(?![a-z])" * _is_letter(name[-1:]) for name in own if name)
    return re.compile("|".join(spelled)) if own else None


def _token_at(typed: str, position: int, timed: bool, own_day: re.Pattern[str] | None) -> Token | None:
    if timed and (found := hours_pattern().match(typed, position)):
        return Token("hours", found[0])
    word = _word_at(typed, position)
    found = own_day and own_day.match(typed, position)
    if found and not (word and len(word.word) > len(found[0])):
        return Token("day", found[0])
    if not word and (found := _SIGNS.match(typed, position)):
        return Token(found.lastgroup or "", found[0])
    return word


def _word_at(typed: str, position: int) -> Token | None:
    for token in _words_by_initial().get(typed[position], ()):
        if typed.startswith(token.word, position):
            end = position + len(token.word)
            if not (_is_letter(token.word[-1]) and _is_letter(typed[end : end + 1])):  # or it begins a longer word
                return token
    return None


def _is_letter(char: str) -> bool:
    return "a" <= char <= "z"


def not_times(text: str, rest: str) -> CellError:
    where = Text(' at "{rest}"', rest=brief(rest)) if rest and rest != fold(text) else ""
    return CellError(
        Text(
            '"{text}" cannot be read as times{where}. Write days and period numbers, as in Mon 1, Tue 2-4, Fri pm.',
            text=brief(text),
            where=where,
        ),
    )
