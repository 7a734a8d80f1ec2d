"""Names as people type them: when two are the same, when they nearly are, and how a list of them splits."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

from tt_core.model.messages import Text, Words

from .doubts import CellError, brief

_UNIFORM = str.maketrans("‐‑‒–—―−〜’‘", "-------~''", "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad")
_NOT_UNIFORM = re.compile(f"[{''.join(map(chr, _UNIFORM))}]")  # a search is far quicker than a translation
_VARIANTS = str.maketrans(
    "髙﨑嵜碕邊邉齋齊斎澤濱濵廣國櫻嶋嶌眞德惠榮龍瀧藏冨𠮷栁萬關條實學壽黑瀨舘渕淺與禮ヶヵ",
    "高崎崎崎辺辺斉斉斉沢浜浜広国桜島島真徳恵栄竜滝蔵富吉柳万関条実学寿黒瀬館淵浅与礼ケカ",
)
_TITLES = re.compile(r"^(?:prof|dr|mrs|mr|ms)\.|(?:先生|准教授|教授|講師|助教|さん|氏)$")
_LABELS = re.compile(r"\d+|(?<![a-z])(?:[a-z]|[ivx]+)(?![a-z])")
_SEPARATORS = ",、，､;；\r\n"
_MORE_THAN_A_NAME = '"“()（）?？'  # quotes, a note of weeks, or a teacher who is to be chosen
_JOINERS = "[/／・･&＆+＋|｜]|または|又は|(?:およ|及)(?:び|ひ\u3099)"
_JOINS = re.compile(rf"\s+(?:and|or)\s+|\s*(?:{_JOINERS})\s*")
_MAY_JOIN = re.compile(rf"{_JOINERS}|[{_SEPARATORS}]|and\s|or\s")
_JOINS_OR_COMMAS = re.compile(rf"{_JOINS.pattern}|\s*[{_SEPARATORS}]\s*")
_JOINS_OR_SPACES = re.compile(rf"(?:\s+(?:and|or)(?=\s)|[\sと]|{_JOINERS})+")
# NFC would also replace the old kanji of people's names, and the signs for ohm, kelvin and angstrom.
_COMPOSABLE = re.compile("[^\uf900-\ufaff\U0002f800-\U0002fa1f\u2126\u212a\u212b]+")
_BREAKS = re.compile("[\\x00-\\x1f\\x7f-\\xa0\\u2028\\u2029]+")
_INVISIBLE = re.compile("[\\u200b\\ufeff\\ufffe\\uffff]")
_SPLITS_NAMES = re.compile(r'[,，、､;；\r\n"]')
_SPLITS_ROOMS = re.compile(r'[,，、､;；\r\n"+＋]')
_LEAST_LIKENESS = 50  # per cent, for a name to be suggested
_MOST_KEYS = 1 << 17
_MAX_SUGGESTIONS = 100  # each one looks through every listed name
NOTHING = frozenset(("-", "ー", "なし", "無し", "特になし", "none", "n/a"))
_MOST_RUN_TOGETHER = 20  # names that are looked for within one
_SLIP_LENGTHS = range(4, 61)  # of the names in which a one-letter slip is looked for
_LONG_NAME = 6  # letters, from which another initial may be a slip


class Shown(str):
    """A number as its format shows it, such as A101 or 30名. Where a quantity is wanted, that is `number`."""

    number: str


@lru_cache(maxsize=1 << 12)
def fold(text: str) -> str:
    """The text without differences of width, case or kind of dash."""
    if text.isascii():
        return text.lower()
    return uniform(text).casefold()


def uniform(text: str) -> str:
    """The text without differences of width or kind of dash."""
    text = unicodedata.normalize("NFKC", text)
    return text.translate(_UNIFORM) if _NOT_UNIFORM.search(text) else text


def composed(text: str) -> str:
    """The text with each letter and its accents as one character. macOS may store them apart."""
    if unicodedata.is_normalized("NFC", text):
        return text
    whole = _COMPOSABLE.sub(lambda stretch: unicodedata.normalize("NFC", stretch[0]), text)
    return text if whole == text else whole


class _Keys(dict[str, str]):
    """A cache that starts again when it is full. `lru_cache` would reorder its entries at every look."""

    def __missing__(self, text: str) -> str:
        if len(self) >= _MOST_KEYS:
            self.clear()
        own = self[text] = "".join(fold.__wrapped__(text).split())
        return own


key = _Keys().__getitem__  # of a text: what is equal for two spellings of one name


@lru_cache(maxsize=1 << 16)
def skeleton(text: str) -> str:
    """What is equal for names that differ only in old kanji, accents, punctuation or a title."""
    bare = _TITLES.sub("", key(text))
    if not bare.isascii():
        bare = unicodedata.normalize("NFD", bare.translate(_VARIANTS))
    return (
        bare
        if bare.isalnum()
        else "".join(char for char in bare if char.isalnum() or char in "\u3099\u309a") or key(text)
    )


def is_japanese(text: str) -> bool:
    return bool(re.search("[ぁ-ヿ一-鿿]", fold(text)))


def one_line(text: str) -> str:
    return text if text.isprintable() else _BREAKS.sub(" ", _INVISIBLE.sub("", text)).strip()


def unquote(text: str) -> str:
    found = re.fullmatch(r'"((?:[^"]|"")+)"|“([^”]+)”', text) if text[:1] in '"“' else None
    return ((found[1] or found[2]).replace('""', '"').strip() or text) if found else text


def distance(a: str, b: str, most: int) -> int:
    """Edits from one to the other, a swap of neighbours being one. Anything above `most` is given as `most` + 1."""
    if a == b:
        return 0
    # RapidFuzz takes longer to import than a small workbook does to read, so it waits for names that may be near.
    if not most or abs(len(a) - len(b)) > most or len(set(a) ^ set(b)) > 2 * most:
        return most + 1
    from rapidfuzz.distance import OSA

    return OSA.distance(a, b, score_cutoff=most)


def nearest(text: str, names: Iterable[str]) -> str | None:
    from rapidfuzz import fuzz, process

    by_skeleton = {skeleton(name): name for name in reversed(list(names))}
    found = process.extractOne(skeleton(text)[:200], list(by_skeleton), scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS)
    return by_skeleton[found[0]] if found else None


def offer(name: Words | None, otherwise: Text | None = None) -> Text:
    """A sentence that suggests a name, to follow another. Without a name, it is `otherwise` or nothing."""
    if not name:
        return otherwise or Text.verbatim("")
    return Text(' Did you mean "{name}"?', name=brief(name) if isinstance(name, str) else name)


class Names:
    """The names of one kind, each shown as it was first spelled."""

    def __init__(self, names: Iterable[str] = (), *, joiners: str = "") -> None:
        self.shown: dict[str, str] = {}
        self._joiners = joiners
        marks = re.escape(_SEPARATORS + joiners)
        self._separator = re.compile(f"[{marks}]")
        self._not_bare = re.compile(f"[{marks}{_MORE_THAN_A_NAME}]")
        self._piece = re.compile(rf'[^\S\r\n]*("(?:[^"]|"")*"[^{marks}]*|“[^”]*”[^{marks}]*|[^{marks}]*)([{marks}]|\Z)')
        self._most_pieces = 1
        self._numbers: dict[str, list[str]] = {}  # the listed names, by what each is without a number format
        self._spelled: dict[str, tuple[str, ...]] = {}  # by cell, for `as_spelled`
        self._claims: dict[str, str] = {}
        self._offers: dict[str, str | None] = {}
        for name in names:
            self.add(name)

    def get(self, text: str) -> str | None:
        return self.shown.get(key(text)) or self._by_number(text)

    def _by_number(self, text: str) -> str | None:
        """The listed 101 for a 101 that its format shows as `101教室`, or the reverse; unless two formats claim it."""
        if not isinstance(text, Shown):
            names = self._numbers.get(key(text), ())
            return names[0] if len(names) == 1 else None
        number = key(text.number)
        if self._numbers.get(number) == [self.shown.get(number)] and self._claims.setdefault(number, text) == text:
            return self.shown[number]
        return None

    def add(self, name: str, *, listed: bool = True) -> str:
        """Add a name, and return it as first spelled. Only a `listed` name can hold a separator without quotes."""
        if (known := self._spelled.get(name)) and known[0] == name:
            return known[0]
        own, is_bare = key(name), not self._not_bare.search(name)
        if listed and not is_bare:
            self._most_pieces = max(self._most_pieces, min(20, 1 + len(self._separator.findall(name))))
        if own not in self.shown:
            self.shown[own] = shown = str(name)
            if listed:
                self._numbers.setdefault(key(name.number) if isinstance(name, Shown) else own, []).append(name)
            if own and is_bare:
                self._spelled[shown] = (shown,)
        return self.shown[own]

    def as_spelled(self, text: str) -> tuple[str, ...]:
        """The different names of a cell that has only known ones, written as in `name_list`. For any other, none.

        Most cells are so, and need not be taken apart with `split` and `get`.
        """
        if text not in self._spelled:
            names: dict[str, None] = {}
            for piece in text.split(", "):
                if piece not in self._spelled or self._most_pieces > 1:
                    return ()
                names[self._spelled[piece][0]] = None
            self._spelled[text] = tuple(names)
        return self._spelled[text]

    def offer(self, text: str, otherwise: Text | None = None) -> Text:
        if text not in self._offers and len(self._offers) < _MAX_SUGGESTIONS:
            self._offers[text] = nearest(text, self.shown.values())
        return offer(self._offers.get(text), otherwise)

    def split(self, text: str) -> list[str]:
        if '"' not in text and "“" not in text:
            names = self._separator.split(text)
            if len(names) == 1:
                return [one_line(text)] if key(text) else []
            if self._most_pieces == 1:  # so every separator parts two names
                return [one_line(name) for name in map(str.strip, names) if key(name)]
        return [name for group in self.groups(text) for name in group]

    def groups(self, text: str) -> list[list[str]]:
        """The items of a list, each as the names that joiners tie together."""
        if not self._separator.search(text) and text[:1] not in '"“':
            return [[one_line(text)]] if key(text) else []
        groups: list[list[str]] = [[]]
        for name, after in self._items(text):
            if key(name):
                groups[-1].append(one_line(name))
            if (not after or after not in self._joiners) and (key(name) or after not in "\r\n"):
                groups.append([])
        return [group for group in groups if group]

    def _items(self, text: str) -> Iterator[tuple[str, str]]:
        if self._most_pieces == 1 and '"' not in text and "“" not in text:
            yield from zip(
                map(str.strip, self._separator.split(text)), [*self._separator.findall(text), ""], strict=True
            )
            return
        pieces = list(self._piece.finditer(text))
        first = 0
        while first < len(pieces):
            for last in range(min(first + self._most_pieces, len(pieces)) - 1, first - 1, -1):
                name = text[pieces[first].start(1) : pieces[last].end(1)].strip()
                if key(name) in self.shown:
                    break
            else:
                if name[:1] == '"' and name.count('"') % 2:
                    raise CellError(Text("A double quote is not closed in {text}", text=brief(text)))
                name = unquote(name)
            yield name, pieces[last][2]
            first = last + 1


class Lookalikes:
    """Finds, without comparing every pair, the name that another is probably a misspelling of."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = dict.fromkeys(names)
        self._same: dict[str, str] = {}
        self._labelled: dict[tuple[str, ...], list[str]] = {}
        self._near: dict[tuple[str, ...], dict[str, str]] = {}  # by labels, and then by a shortened skeleton
        for name in self.names:
            self._same.setdefault(skeleton(name), name)
            self._labelled.setdefault(_labels(name), []).append(name)

    def match(self, name: str) -> str | None:
        """A listed name that is one slip away, or an earlier unlisted one with the same skeleton."""
        bare = skeleton(name)
        if (same := self._same.setdefault(bare, name)) != name:
            return same
        if not self.names or self._labelled.get(labels := _labels(name), [name]) == [name]:
            return None
        if labels not in self._near:
            others = reversed(self._labelled[labels])  # so that the first is kept
            self._near[labels] = {shorter: other for other in others for shorter in _shortened(skeleton(other))}
        found = filter(None, map(self._near[labels].get, _shortened(bare)))
        return next((other for other in found if other != name and _one_slip(bare, skeleton(other))), None)


def _labels(name: str) -> tuple[str, ...]:
    """Teacher 1 and Teacher 2 are one edit apart, and still plainly two people. A slip leaves such labels alone."""
    return tuple(_LABELS.findall(fold(name)))


def _shortened(bare: str) -> list[str]:
    """A skeleton, whole and without each of its letters. 田中 and 田口 are too short to be slips of each other."""
    if len(bare) == 3 and bare.isascii():  # Ito is near Itoh, but not near Ota or Ita
        return [bare]
    return [bare[:i] + bare[i + 1 :] for i in range(len(bare) + 1)] if len(bare) in _SLIP_LENGTHS else []


def _one_slip(a: str, b: str) -> bool:
    """Short names that differ in their initial, as Kato and Sato do, are two names."""
    return distance(a, b, 1) < 2 and not (len(a) == len(b) < _LONG_NAME and a[1:] == b[1:])


def pieces(name: str) -> list[str]:
    """A name cut at the marks that people put between two: `山田・鈴木`, `1A+1B`."""
    return [piece for piece in _JOINS.split(name) if piece]


def may_list_several(name: str) -> bool:
    """A quick test for a comma, or one of the marks that `pieces` cuts at."""
    return _MAY_JOIN.search(name) is not None


def run_together(name: str, known: Mapping[str, str], *, spaces: bool = True) -> list[str]:
    """The two or more names, of those `known` by key, that this one lists without commas; or none."""
    ends = [found.span() for found in (_JOINS_OR_SPACES if spaces else _JOINS_OR_COMMAS).finditer(name)]
    if not 0 < len(ends) < _MOST_RUN_TOGETHER:
        return []
    read: dict[int, list[str]] = {0: []}  # by where the next name starts
    for end, after in (*ends, (len(name), -1)):
        for start, names in list(read.items()):
            if (part := known.get(key(name[start:end]))) and part != name:
                read.setdefault(after, [*names, part])
    return read.get(-1, [])


def quoted_list(text: str) -> list[str]:
    """The names of a list in which double quotes keep one whole, as `name_list` writes it. Empty for any other text."""
    with suppress(CellError):
        names = Names().split(text) if '"' in text else []
        if len(names) > 1 and any(separator in name for name in names for separator in _SEPARATORS):
            return names
    return []


def name_list(names: Collection[str]) -> str:
    return _joined(names, ", ", _SPLITS_NAMES)


def room_set(rooms: Collection[str]) -> str:
    """Rooms that are used at once."""
    return _joined(rooms, "+", _SPLITS_ROOMS)


def _joined(names: Collection[str], separator: str, splits: re.Pattern[str]) -> str:
    if not splits.search("".join(names)):
        return separator.join(names)
    return separator.join('"' + name.replace('"', '""') + '"' if splits.search(name) else name for name in names)
