"""Names that are read as different, or as one, and were probably not meant so. Either way a clash can hide."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice, pairwise
from typing import Literal, NamedTuple

from tt_core.formats.log import Log, brief
from tt_core.model import Room, Severity, StudentClass, Teacher, Term, Text
from tt_core.model.classes import ClassTree
from tt_core.spelling.names import Lookalikes, fold, is_japanese, key, may_list_several, pieces, run_together, skeleton

from ..schema.sheets import SHEETS
from ..schema.stand_ins import is_ditto, is_everyone, is_no_room, is_nobody

Kind = Literal["Teachers", "Classes", "Rooms", "Terms"]

_BRACKETED = re.compile(r"[(\[【〔<]([^()\[\]【】〔〕<>]*)[)\]】〕>]")
_NAMESAKE = re.compile(r"[^\W\d非兼常専特客前後]{1,2}")  # 山田(太) and 山田(花) are two people
_INITIALS = re.compile(r"[a-z]|(?:[a-z]\.[ -]?){1,3}[a-z]?|[js]r\.?|ph\.?d\.?")
_FROM_EXCEL = re.compile(
    r"\d\d?月\d\d?日|(?:19|20)\d\d[-/]\d\d?[-/]\d\d?|\d\d?/\d\d?/(?:19|20)\d\d|\d\.\d+e(?:\+\d+)?|#{3,}"
    r"|(?:\d\d?-)(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)-\d\d"
)
_SPARE_ZEROS = re.compile(r"(?<![\d.])0+(?=\d)|(?<=\d)\.0+$")
_BETWEEN_DIGITS = re.compile(r"(?<=\d)\W+(?=\d)")
_BETWEEN_WORDS = re.compile(r"[\s,.]+")
_DIGITS = str.maketrans("一二三四五六七八九", "123456789")
_HIRAGANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}  # to katakana
_FILLERS = {
    "Classes": re.compile(
        r"^(?:class|group|year|yr|grade|第)|(?<=\d)(?:(?:st|nd|rd|th)?year|学年|年[次生]?|回生)|組$|クラス$"
    ),
    "Rooms": re.compile(r"^(?:room|rm\.?)(?=.)|(?<=[\da-z])(?:番?教室|講義室|号?室)$"),
}
_LONGEST = 200  # letters in a name that is worth taking apart
_KANJI = re.compile(r"[一-鿿々ヶケノ﨑𠮷]{2,7}")
_NEARLY_ALL = 9  # people who follow a habit, for each one who does not


class _Doubt(NamedTuple):
    kind: str
    text: Text
    severity: Severity = Severity.CLASH


def warn_of_lookalikes(
    kind: Kind,
    everyone: Collection[Teacher | StudentClass | Room | Term],
    listed: Collection[str],
    log: Log,
    *near: Collection[str],
) -> None:
    """Doubt the names that their own sheet does not vouch for. `near` lists more to compare them with."""
    unlisted = [entity for entity in everyone if entity.name not in listed]
    if not unlisted:
        return
    index = _Index(kind, [entity.name for entity in everyone], listed, near)
    for entity in unlisted:
        if entity.origin and (doubt := index.doubt(entity.name)):
            text = doubt.text
            if kind != "Terms":
                text = Text(
                    "{doubt} If it is right as it is, list it on the {sheet} sheet to end this warning.",
                    doubt=text,
                    sheet=SHEETS[kind].name,
                )
            log.warn(
                entity.origin,
                text,
                kind=f"{doubt.kind}-{kind.lower()}",
                severity=doubt.severity,
                about=brief(entity.name),
            )


def warn_of_flat_classes(classes: Mapping[str, StudentClass], used: Collection[str], log: Log) -> None:
    """A Classes sheet with no column "part of" has not said whether 1年 holds 1年A組."""
    flat = {
        name: student_class.origin
        for name, student_class in classes.items()
        if name in used
        and student_class.origin
        and not student_class.origin.column
        and "part of" not in student_class.origin.columns
    }
    index = _Index("Classes", list(flat), (), ())
    for name, origin in flat.items():
        if len(name) < _LONGEST and (other := index.overlapping(name)):
            text = _unrelated(brief(name), other).text
            log.warn(
                origin.at("class"),
                Text("{text} If not, add that column and leave it blank.", text=text),
                kind="part-of-classes",
                severity=Severity.CLASH,
                about=brief(name),
            )


def warn_of_listed_joins(
    everyone: Mapping[str, Teacher | StudentClass | Room],
    listed: Collection[str],
    log: Log,
    tree: ClassTree | None = None,
) -> None:
    """A listed name such as `1A・1B` is one more class, which shares nothing with 1A."""
    joined = list(filter(may_list_several, listed))
    by_key = {key(name): name for name in everyone} if joined else {}
    for name in joined:
        entity = everyone[name]
        parts = run_together(name, by_key, spaces=False)
        if parts and entity.origin and not (tree and all(tree.overlap(name, part) for part in parts)):
            several = brief(("+" if isinstance(entity, Room) else ", ").join(parts))
            log.warn(
                entity.origin,
                Text(
                    '"{name}" is one name, and may clash with {parts}. If it means them '
                    'together, remove it from this sheet and write "{several}". If not, '
                    "give it another name.",
                    name=brief(name),
                    parts=Text.joined(map(brief, parts), Text(" and ")),
                    several=several,
                ),
                kind="listed-join",
                severity=Severity.CLASH,
                about=brief(name),
            )


class _Index:
    """The names of one kind, arranged so that none is compared with all the others."""

    def __init__(self, kind: Kind, names: list[str], listed: Collection[str], near: Iterable[Collection[str]]) -> None:
        self._kind = kind
        self._slips = [Lookalikes(group) for group in (listed, *near)]
        self._names = names = [name for name in names if len(name) < _LONGEST]
        self._by_key = {key(name): name for name in names}
        self._cores = {name: self._find_core(name) for name in names}
        self._by_core = _by(names, lambda name: [self._cores[name]])
        # Only long Latin names are checked for slips: short names and kanji often differ by just one character.
        self._typed = Lookalikes(name for name in names if kind == "Teachers" and name.isascii() and len(name) > 4)
        self._by_part = _by(names, self._parts)

    @cached_property
    def _by_piece(self) -> dict[str, list[str]]:
        return _by(self._names, lambda name: map(key, pieces(name)))

    def doubt(self, name: str) -> _Doubt | None:
        slips = (names.match(name) for names in self._slips if name not in names.names)
        other = next(filter(None, slips), None)
        shown = brief(name)
        if self._kind == "Terms" or len(name) >= _LONGEST:
            return _different(shown, other) if other else None
        if odd := self._odd(name):
            return odd
        if other and _BRACKETED.search(fold(name)) and self._cores.get(other) == self._cores[name]:
            other = None  # they differ only in their brackets, which `_same_core` judges
        other = other or self._same_core(name) or (self._typed.match(name) if name in self._typed.names else None)
        if other:
            return _different(shown, other)
        if parts := self._several(name):
            several = brief(("+" if self._kind == "Rooms" else ", ").join(parts))
            text = Text(
                '"{shown}" is taken as one name. If it is not, write "{several}".', shown=shown, several=several
            )
            return _Doubt("several-names", text)
        if other := self.overlapping(name):
            return _different(shown, other) if self._kind == "Teachers" else _unrelated(shown, other)
        return None

    def _odd(self, name: str) -> _Doubt | None:
        """The doubt about text that is hardly a name, such as a date or a ditto mark."""
        shown, typed = brief(name), fold(name)
        if _FROM_EXCEL.fullmatch(key(name)):
            text = Text(
                '"{shown}" is taken as a name, but Excel makes such dates and numbers of '
                "entries like 1-2. Type it again as Text.",
                shown=shown,
            )
            return _Doubt("converted", text)
        if typed.count("(") != typed.count(")"):
            text = Text(
                '"{shown}" is taken as a name, since a list is split at commas even '
                "inside brackets. Move the remark elsewhere.",
                shown=shown,
            )
            return _Doubt("cut", text)
        if self._kind == "Rooms" and is_no_room(_BRACKETED.sub("", typed)):
            text = Text(
                '"{shown}" is taken as one room, which no two courses can use at once. For no room, write "none".',
                shown=shown,
            )
            return _Doubt("no-room", text, Severity.ASSUMED)
        if is_ditto(name) or key(name) in ("同左", "同右", "同前", "同"):
            text = Text('"{shown}" is taken as a name. Write out the name that it stands for.', shown=shown)
            return _Doubt("ditto", text)
        return None

    def _find_core(self, name: str) -> str:
        """A name without brackets, words such as Room, the order of a person's names, or Excel's ways with numbers."""
        bare = _BRACKETED.sub("", fold(name)).strip().translate(_HIRAGANA)
        if self._kind == "Teachers":
            bare = "".join(sorted(_words(bare))) if bare.isascii() else bare
        bare = _SPARE_ZEROS.sub("", key(bare or name))
        if self._kind in _FILLERS:
            bare = _FILLERS[self._kind].sub("-", bare.translate(_DIGITS))
        # Keep 1-11 apart from 11-1.
        return skeleton(_BETWEEN_DIGITS.sub("ー", bare))

    def _same_core(self, name: str) -> str | None:
        """Another name with the same core. The first name with a core, which is a listed one if any is, gets none."""
        first = self._by_core[self._cores[name]][0]
        if first == name:
            return None
        marks = [_BRACKETED.findall(fold(spelled)) for spelled in (name, first)]
        # Brackets tell rooms and classes apart, whatever is in them.
        if marks[0] != marks[1] and all(
            notes and (self._kind != "Teachers" or _NAMESAKE.fullmatch(notes[0])) for notes in marks
        ):
            bare = (other for other in self._by_core[self._cores[name]][:20] if not _BRACKETED.search(fold(other)))
            return next(bare, None)
        return first

    def _several(self, name: str) -> list[str]:
        if parts := run_together(name, self._by_key):
            return parts
        if self._kind != "Teachers" and (parts := self._abbreviated(name)):
            return parts
        parts = pieces(name)
        for part in parts if len(parts) > 1 else ():
            # A foreign name in katakana has a dot in it, and shares its first name with others.
            shared = (
                len(self._by_piece[key(part)]) > 1 and self._kind == "Teachers" and not re.search("[ァ-ヶ]", fold(part))
            )
            if key(part) in self._by_key or shared:
                return parts
        return []

    def _abbreviated(self, name: str) -> list[str]:
        """`1AB`, `1A・B` and `1A-1C`, where 1A is known."""
        typed = key(name)
        if found := re.fullmatch(r"(.*\d[^a-z\d]?)([a-z](?:[・/+&]?[a-z])+)(組?)", typed):
            parts = [found[1] + letter + found[3] for letter in re.findall("[a-z]", found[2])]
        elif found := re.fullmatch(r"(.*\d[^a-z\d]?)([a-z])[-~](?:\1)?([a-z])(組?)", typed):
            parts = [found[1] + chr(code) + found[4] for code in range(ord(found[2]), ord(found[3]) + 1)]
        else:
            return []
        known = [self._by_key[part] for part in dict.fromkeys(parts) if part in self._by_key]
        return known if len(known) > 1 else []

    def _parts(self, name: str) -> Iterator[str]:
        """The shorter names that may mean the same person, or a class that holds this one."""
        if may_list_several(name) and len(pieces(name)) > 1:
            return
        if self._kind == "Classes":
            core = self._cores[name]
            for end in range(1, len(core)):
                before, after = core[end - 1], core[end]
                if before.isdigit() != after.isdigit() or (after.isascii() and not before.isascii()):
                    yield core[:end]
        elif self._kind == "Teachers":
            bare = _BRACKETED.sub("", fold(name))
            words = _words(bare)
            if 1 < len(words) < 5 and all(word.isalpha() for word in words):
                yield from (skeleton(word) for word in words if len(word) > 1 or not word.isascii())
                if bare.isascii() and min(map(len, words)) > 1:  # J. Smith
                    for pair in ((words[0][0], words[-1]), (words[0], words[-1][0])):
                        yield "".join(sorted(pair))
            elif _KANJI.fullmatch(bare):
                yield from (skeleton(bare[:end]) for end in (2, 3) if end < len(bare))

    def overlapping(self, name: str) -> str | None:
        if self._kind == "Classes" and is_everyone(name):
            return next((other for other in self._names if other != name), None)
        if longer := [other for other in self._by_part.get(self._cores[name], ())[:2] if other != name]:
            return longer[0]
        # The doubt falls on the short name, unless a sheet vouches for that.
        parts = self._parts(name) if self._slips[0].names else ()
        shorter = (other for part in parts for other in self._by_core.get(part, ())[:2])
        return next((other for other in shorter if other in self._slips[0].names), None)


def _by(names: Iterable[str], keys: Callable[[str], Iterable[str]]) -> dict[str, list[str]]:
    found = defaultdict(list)
    for name in names:
        for word in dict.fromkeys(keys(name)):
            found[word].append(name)
    return found


def _words(name: str) -> list[str]:
    return [word for word in _BETWEEN_WORDS.split(name) if word not in ("", "dr", "prof", "mr", "mrs", "ms")]


def _different(shown: str, other: str) -> _Doubt:
    text = Text(
        '"{shown}" is taken to be different from "{other}". If it is not, spell them alike.',
        shown=shown,
        other=brief(other),
    )
    return _Doubt("two-spellings", text)


def _unrelated(shown: str, other: str) -> _Doubt:
    text = Text(
        '"{shown}" and "{other}" are taken to share no students. If one is part of the '
        'other, say so under "part of" on the Classes sheet.',
        shown=shown,
        other=brief(other),
    )
    return _Doubt("part-of", text)


def all_surname_first(cells: Iterable[str]) -> bool:
    """Whether nearly every teacher in a column is written as `Smith, John`: hardly a name is on both sides."""
    written = {person.strip() for text in set(cells) for person in re.split(r"[;\n]", text)} - {""}
    listed = [person for person in written if "," in person]
    others = (person for person in written if "," not in person and not is_nobody(person))
    people = set(islice(others, len(listed) // _NEARLY_ALL + 1))
    if _NEARLY_ALL * len(people) > len(listed):  # stop early, since telling a name from "staff" is slow
        return False
    people.update(person for person in listed if not is_nobody(person))
    pairs = [
        [key(half) for half in person.split(",")]
        for person in people
        if re.fullmatch(r'[^,"\d一-鿿]+,[^,"\d一-鿿]+', person)
    ]
    firsts, seconds = {pair[0] for pair in pairs}, {pair[1] for pair in pairs}
    is_the_habit = len(pairs) > 2 and len(pairs) >= _NEARLY_ALL * (len(people) - len(pairs))
    n_on_both_sides = len(firsts & seconds)
    return is_the_habit and _NEARLY_ALL * n_on_both_sides < len(pairs) - n_on_both_sides


def surname_first(text: str, names: list[str], *, usual: bool) -> str:
    """The name in a cell, such as `Smith, J`, that was split into `names` at its own comma; or nothing.

    `usual` says that the rest of the column is written so.
    """
    if len(names) < 2 or "," not in fold(text):
        return ""
    for first, second in pairwise(names):
        if (
            len(first) > 2
            and first.isascii()
            and _INITIALS.fullmatch(fold(second))
            and not _INITIALS.fullmatch(fold(first))
        ):
            return f"{first}, {second}"
    people = [part for part in re.split(r"[;\n]", text) if part.strip()]
    if (
        (usual or len(people) > 1)
        and not is_japanese(text)
        and all(part.strip(" ,\r").count(",") == 1 for part in people)
        and len(names) == 2 * len(people)
    ):
        return f"{names[0]}, {names[1]}"
    return ""
