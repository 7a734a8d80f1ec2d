"""A name of ours in both languages, and how it is recognised as people spell it."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import cached_property
from typing import NamedTuple

from tt_core.model import Language, Text
from tt_core.spelling.names import distance, fold

_LONGEST_NAME = 200  # characters: longer text names no sheet or column


def workbook_language(language: Language) -> Language:
    """The format names its sheets and columns in English and Japanese, whatever other languages messages have."""
    return language if language in ("en", "ja") else "en"


class Word(NamedTuple):
    en: str
    ja: str
    synonyms: str = ""  # separated by |
    many: bool = False  # a column that holds a list, and so may be spread over several columns
    dated: bool = False  # a column where Excel's dates and times belong
    binds: bool = False  # a column that states a rule, which would be lost if the column were passed over
    # An everyday word, which offices also use for their own ends. It shows no header, and a name like it is no slip.
    generic: bool = False

    def __call__(self, language: Language) -> str:
        return {"ja": self.ja}.get(language, self.en)

    @property
    def names(self) -> tuple[str, str]:
        """As documented, in each language."""
        return self.en, self.ja

    @property
    def text(self) -> Text:
        return Text.verbatim(self.__call__)


def plain(text: str) -> str:
    """A name of ours without spaces and ornaments."""
    return _ORNAMENTS.sub("", fold(text))


_ORNAMENTS = re.compile(r"[\s_\-.*※★:・]+")
_BRACKETS = re.compile(r"[(\[【〔<][^)\]】〕>]*[)\]】〕>]")
# What a Japanese input method offers for the same sound, and words that leave the meaning open. Other two-character
# words that are one edit away, such as 学年 from 学期, are words in their own right.
_SLIPS = {
    "付加": "不可", "負荷": "不可", "不化": "不可", "加納": "可能", "化膿": "可能", "楽器": "学期", "学機": "学期",
    "教質": "教室", "教院": "教員", "個定": "固定", "固訂": "固定", "必須": "必修", "店員": "定員", "定院": "定員",
    "所族": "所属", "次元": "時限", "休息": "休憩", "コマ数": "連続コマ数", "週コマ数": "週回数",
}  # fmt: skip


class Words:
    """A set of our names, and the ways to recognise one."""

    def __init__(self, *words: Word) -> None:
        self.words = {word.en: word for word in words}

    @cached_property
    def _ranked(self) -> dict[str, tuple[Word, float]]:
        words = self.words.values()
        found = {
            plain(name): (word, 1 + index / 100)
            for word in words
            for index, name in enumerate(word.synonyms.split("|"))
            if name
        }
        return found | {plain(name): (word, 0) for word in words for name in word.names}

    def match(self, text: str) -> tuple[Word, float] | None:
        """The word, and how loosely it is spelled: 0 as documented, from 1 by a synonym, from 2 with a unit."""
        if len(text) > _LONGEST_NAME:
            return None
        if found := self._ranked.get(plain(text)):
            return found
        bare = _BRACKETS.sub("", fold(text))
        if bare == fold(text) and "/" not in bare and "\n" not in bare:
            return None
        if found := self._ranked.get(plain(bare)):
            return found[0], found[1] + 2
        halves = [self._ranked.get(plain(half)) for half in re.split(r"[/\n]", bare) if half.strip()]
        if len(halves) == 2 and halves[0] and halves[1] and halves[0][0] == halves[1][0]:
            return halves[0]
        return None

    def get(self, text: str) -> str | None:
        found = self.match(text)
        return found[0].en if found else None

    def near_miss(self, text: str, present: Container[str] = ()) -> Word | None:
        """The word that this is probably a slip for."""
        typed = plain(_BRACKETS.sub("", fold(text[:200])))
        typed = _SLIPS.get(typed, typed)
        if typed in _HARMLESS:
            return None
        for name, (word, rank) in self._ranked.items():
            if word.generic:
                continue
            # Beside the real column, a similar one is most likely something else; but times may be given twice.
            if word.en in present and not (word.many and word.binds and not rank):
                continue
            is_longer = len(name) > 1 and typed.startswith(name) and len(typed) <= len(name) + 2  # 教室等 for 教室
            if is_longer and not name.isascii() and not rank and word.en not in present:
                return word
            most = _most_edits(name, int(rank))
            if distance(typed, name, most) <= most:
                return word
        return None

    def listing(self, language: Language) -> str:
        return Text.joined(word.text for word in self.words.values())(language)


def _most_edits(name: str, rank: int) -> int:
    """How far a slip may lie from a name. Short names and synonyms lie close to other words, so they allow less."""
    if not name.isascii():
        return int(len(name) > 2 + rank)
    return 2 if len(name) > 7 and not rank else int(len(name) > 3 + 2 * rank)


# Ordinary headers and sheet names that happen to lie close to one of ours.
_HARMLESS = frozenset((
    "note", "notes", "team", "zoom", "role", "roles", "date", "state", "lecture", "lectures", "selection", "planned",
    "教員数", "教員id", "教員番号", "教室数", "クラス数", "授業形態", "授業概要", "授業計画", "科目区分",
    "授業日数",
))  # fmt: skip
