"""What other people call their columns. The words are in `../words`."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from ...formats.workbook.schema.words import plain
from ...spelling.names import fold
from ..fields import NOTES, OURS
from ..records import Table
from . import words
from .patterns import EXAMINATION

# The first whose words are found in a header decides, so what rules a column out comes first.
_PARTS = (
    NOTES, "day and time", "start", "end", "time", "day", "period", "teachers", "limit", "seats", "students", "rooms",
    "building", "id", "year", "term", "required", "section", "classes", "department", "course",
)  # fmt: skip
# A header that adds to another column of the same field, and is no rival of it.
_FURTHER = re.compile(r"\d\)?$|^第?\d|副|補助|その他|共同|分担|以外|\bco-?\s?[til]|assist|second|other|additional")

_OTHER_MEETING = re.compile(r"\b(?:lab|tutorial|practical|recitation)|演習|実験")
_SPEAKS_OF_TIME = re.compile("da(?:y|te)|time|period|slot|[日時曜]")
_ACCENT = re.compile("[\u0300-\u031a\u031c-\u036f]")  # not the horn, which tells thứ from Thu


class Named(NamedTuple):
    field: str
    strength: float  # 1 for the best name of a field, less for a looser one


@lru_cache(maxsize=1 << 14)
def _plain(text: str) -> str:
    """Without accents too, which capitals often lack or, as in Turkish, gain."""
    return without_accents(plain(text))


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", text))).replace("ı", "i")


@cache
def _known() -> dict[str, Named]:
    ours = {word.en: [*word.names, *word.synonyms.split("|")] for word in OURS if word.en != "part"}
    english, *others = words.by_language("headers")
    found: dict[str, Named] = {}
    for headers in ({field: ours.get(field, []) + english.get(field, []) for field in english | ours}, *others):
        for field, names in headers.items():
            for rank, name in enumerate(filter(None, names)):
                found.setdefault(_plain(name), Named(field, 1 - min(rank + 20 * (headers in others), 40) / 1000))
    return found


@cache
def _parts() -> list[tuple[str, re.Pattern[str]]]:
    patterns = (without_accents("|".join(words.listed("header_parts", name))) for name in _PARTS)
    return [
        (name.removeprefix("day and "), re.compile(pattern)) for name, pattern in zip(_PARTS, patterns, strict=True)
    ]


def is_header(text: str) -> bool:
    """Whether a cell is, whole, a header that is known. Quick enough to ask of every cell."""
    return len(text) < 40 and _plain(text) in _known()


@lru_cache(maxsize=1 << 12)
def fields_named(text: str) -> tuple[Named, ...]:
    """The fields that a header stands for, the main one first: `曜時限 教室` has two, and `曜日/Day` one."""
    if len(text) > 80:
        return ()
    if whole := _known().get(_plain(text)):
        return (whole,)
    folded = fold(text)
    if EXAMINATION.search(folded) and _SPEAKS_OF_TIME.search(folded):  # before its pieces, one of which may be Day
        return (Named(NOTES, 0.7),)
    bare = re.sub(r"[(\[【〔].*?[)\]】〕]", "", folded, flags=re.DOTALL)
    if found := _known().get(_plain(bare).rstrip("0123456789")):
        return (found._replace(strength=found.strength - 0.05),)
    pieces = [_known().get(_plain(piece)) for piece in re.split(r"[/\n・,、&]", bare) if piece.strip()]
    named = {known.field: known._replace(strength=known.strength - 0.05) for known in pieces if known}
    if "day" in named and named.keys() & {"period", "time"}:
        named = {"time": Named("time", 0.9)} | {
            f: known for f, known in named.items() if f not in ("day", "period", "time")
        }
    if named.keys() == {"building", "rooms"}:
        return (named["rooms"],)
    if named.keys() == {"section", "classes"}:  # only its values can tell, as under Class
        return (named["classes"],)
    if named and (pieces[0] or len(pieces) == 2):
        return tuple(named.values())
    spaced = re.sub(r"[_\s]+", " ", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))
    for field, pattern in _parts():
        if pattern.search(without_accents(spaced)) or pattern.search(_plain(text)):
            return (Named(field, 0.7),)
    return ()


def field_named(text: str) -> str:
    return next((known.field for known in fields_named(text)), "")


def speaks_of(header: str, field: str) -> bool:
    """Whether some part of it names a field, if not its main one."""
    pattern = next(pattern for name, pattern in _parts() if name == field)
    return field in dict(fields_named(header)) or bool(pattern.search(without_accents(fold(header))))


def is_further(header: str) -> bool:
    return _FURTHER.search(fold(header)) is not None


def is_of_another_meeting(header: str) -> bool:
    return _OTHER_MEETING.search(fold(header)) is not None


def names_a_part(text: str) -> bool:
    """Whether a cell of a grid is a header such as "Teacher", and not a label such as "Teacher A" or "Room 1"."""
    return any(known.strength > 0.8 for known in fields_named(text)) and not re.search(r"\d", text)


def under(table: Table, *fields: str) -> list[str]:
    """The keys of the columns whose headers name one of these."""
    return [column.key for column in table.columns if field_named(column.header) in fields]
