"""Lists of teachers, rooms and classes as other people write them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from ...formats.workbook.schema import stand_ins
from ...formats.workbook.schema.cells import without_exponents
from ...spelling.names import NOTHING, key, quoted_list
from . import patterns
from .patterns import CJK, KATAKANA
from .slots import normal

ONLINE = "online"

_OUTSIDE_BRACKETS = r"(?![^(（\[]*[)）\]])"
_FOREIGN = f"[{KATAKANA}A-Za-zＡ-Ｚ.]"  # a dot between these is inside one name
BETWEEN_PEOPLE = re.compile(
    rf"[\n\r;；|]|(?:[、/／&＆+＋]|\sand\s|(?<!{_FOREIGN})[・･]|"
    rf"[・･](?!{_FOREIGN})(?<!\b[A-ZＡ-Ｚ].)){_OUTSIDE_BRACKETS}"
)
_BETWEEN_ROOMS = re.compile(rf"[\n;|]|(?!{patterns.WITHIN_ROOM})(?:[,、・/&+]|\s{{2,}}|\sand\s){_OUTSIDE_BRACKETS}")
COMMA = re.compile(rf"[,，､]{_OUTSIDE_BRACKETS}")
_INITIALS = re.compile(r"(?:[A-Z]\.? ?){1,3}|Jr\.?|Sr\.?|I{2,3}|Ph\.? ?D\.?|[MS]\.? ?[A-Z][a-z]{0,3}\.?")
BOTH_SCRIPTS = re.compile(rf"[{CJK}][\s/／(（]+[A-Za-z]{{2,}},? [A-Za-z]{{2}}")
_ROMANISED = re.compile(r"[\s/／]*[(（]?[A-Za-z]{2}[A-Za-z .'-]*(?:, ?[A-Za-z][A-Za-z .'-]*)*[)）]?")
_BARE_NAMES = re.compile(r"\w+(?:、\w+)*")
_WRITTEN_TWICE = re.compile(r"(\S+)[ -]\1")  # TBA TBA, for the building and the room
_HANGUL_NAMES = re.compile("[가-힣]{3}(?: [가-힣]{3})+")  # a whole name has three syllables, and no space
_ORNAMENTS = " \t\u3000※*＊○◯〇◎●☆★△▲◇◆□■・･\"'-"


def distinct(names: Iterable[str]) -> tuple[str, ...]:
    """One spelling of each."""
    return tuple({key(name): name for name in names}.values())


def keys(names: Iterable[str]) -> frozenset[str]:
    return cell_keys(tuple(names))


@lru_cache(maxsize=1 << 16)
def cell_keys(names: tuple[str, ...]) -> frozenset[str]:
    """Every step that compares entries asks for the same few again."""
    return frozenset(map(key, names))


@lru_cache(maxsize=1 << 15)
def teachers(cell: str, *, surname_first: bool = False, two_scripts: bool = False) -> tuple[str, ...]:
    if _BARE_NAMES.fullmatch(cell) and not two_scripts:  # the quick way for most cells of a Japanese list
        return _people(cell.split("、"))
    if (plain := _as_in_a_workbook(cell)) is not None:
        return plain
    cell = patterns.NUMBERING.sub("\n", patterns.AFFILIATION.sub("", cell))
    if patterns.MAIL.match(cell):
        cell = patterns.AT_SIGN.sub("@", cell)
    return _people(_written(_in_first_script(cell) if two_scripts else cell, surname_first))


@lru_cache(maxsize=1 << 15)
def _is_group(name: str) -> bool:
    return bool(patterns.GROUP_OF_STAFF.search(name) and stand_ins.is_nobody(name)) or "全教員" in name


def _people(written: Iterable[str]) -> tuple[str, ...]:
    names = list(map(_bare, written))
    is_group = any(map(_is_group, names))
    if is_group:  # the first line of a phrase such as 機械/工学科全教員 may look like a name
        names = [a for a, b in pairwise([*names, ""]) if not (patterns.ORGANISATION.match(b[1:]) and " " not in a)]
    if len(names) > 1 and not all(map(str.isdecimal, names)):  # a staff number beside a name
        names = [name for name in names if not name.isdecimal()]
    return tuple(dict.fromkeys(name for name in names if _is_somebody(name, is_group)))


def part_timers(cell: str) -> list[str]:
    return [_bare(name) for name in _written(cell, surname_first=False) if patterns.PART_TIME.search(name)]


def _written(cell: str, surname_first: bool) -> list[str]:
    """A cell's people, with their marks."""
    items = BETWEEN_PEOPLE.split(_unwrapped(patterns.POST.sub("", cell).strip()))
    # A dot is inside one foreign name, unless it stands between whole names.
    dotted = ((item, item.split("・")) for item in items)
    items = [name for item, sides in dotted for name in (sides if all(" " in side for side in sides) else [item])]
    return [name for item in items for name in _in_item(item, surname_first)]


@lru_cache(maxsize=1 << 15)
def _in_item(item: str, surname_first: bool) -> tuple[str, ...]:
    people = (person for part in _before_titles(item) for person in _between_commas(part.strip(), surname_first))
    return tuple(name for person in people for name in _between_spaces(person))


def _between_commas(item: str, surname_first: bool) -> list[str]:
    found: list[str] = []
    for index, part in enumerate(filter(None, map(str.strip, COMMA.split(item)))):
        if found and _is_given_name(part, found[-1], is_due=surname_first and index % 2 == 1):
            found[-1] += f", {part}"
        else:
            found.append(part)
    return found


def _is_given_name(part: str, before: str, *, is_due: bool) -> bool:
    """Whether what follows a comma is the rest of the name before it."""
    if _INITIALS.fullmatch(part) or (len(before) == 1 and before.isascii()):
        return True
    if re.search(f"[{CJK}]", before + part) or before.endswith(")"):  # a mark follows a whole name
        return False
    in_capitals = before.isupper() and len(before) > 3 and not part.split()[0].isupper()  # SHAW, Anne
    are_whole = " " in before and " " in part  # ANNE SHAW, Tom Reed
    return (in_capitals and not are_whole) or (is_due and "," not in before)


def _between_spaces(text: str) -> list[str]:
    """Spaces part two names, or the halves of one."""
    wide = re.split(r"\s{2,}|(?<=[)）])\s+(?=\w)", text)
    if len(wide) > 1 and all(map(_may_be_a_name, wide)):
        return [name for part in wide for name in _between_spaces(part)]
    words = text.split()
    if len(words) < 2 or not all(re.search(f"[{CJK}]", word) for word in words):
        return [text]
    if _HANGUL_NAMES.fullmatch(text):
        return words
    for gap in ("\u3000", " "):
        if len(names := text.split(gap)) > 1 and all(len(name.split()) == 2 for name in names):
            return names
    if len(words) % 2 == 0 and len(words) > 3 and not re.search(f"[{KATAKANA}]", text) and max(map(len, words)) > 1:
        return [" ".join(words[index : index + 2]) for index in range(0, len(words), 2)]
    return [text]


def _may_be_a_name(text: str) -> bool:
    bare = _bare(text)
    if (
        bare.isascii()
        and len(bare.split()) == 1
        and not (patterns.INITIALS.fullmatch(bare) or stand_ins.is_nobody(bare))
    ):
        return False  # half of one, before or after a slip of the space bar
    return (len(key(text)) > 2 and text[0] not in "(（") or (
        _unwrapped(text) != text and len(text) > 4 and not text.isascii()
    )


def _as_in_a_workbook(cell: str) -> tuple[str, ...] | None:
    """The names of a cell that leaves nothing to guess: `n/a` has none, and double quotes keep one whole."""
    return () if key(cell) in NOTHING else tuple(quoted_list(cell)) or None


def _before_titles(text: str) -> list[str]:
    """A title after a name begins the next one. One after another title does not."""
    first, *others = patterns.BEFORE_TITLE.split(text)
    found = [first]
    for part in others:
        if patterns.ONLY_TITLES.fullmatch(found[-1].strip()) or patterns.ONLY_TITLES.fullmatch(part):
            found[-1] += f" {part}"
        else:
            found.append(part)
    return found


def _in_first_script(cell: str) -> str:
    return _ROMANISED.sub("\n", cell) if re.search(f"[{CJK}]", cell) else re.split(r"[/／\n]", cell)[0]


def _unwrapped(name: str) -> str:
    found = re.fullmatch(r"[(（\[［【〔<＜]([^(（\[［【〔<＜]*)[)）\]］】〕>＞]", name)
    return found[1].strip() if found else name


@lru_cache(maxsize=1 << 15)
def _bare(name: str) -> str:
    name = stand_ins.without_others(_unwrapped(patterns.EMPLOYMENT.sub("", name).strip(_ORNAMENTS)))
    return " ".join(patterns.FORM_OF_ADDRESS.sub("", name).strip(_ORNAMENTS).split())


@lru_cache(maxsize=1 << 15)
def _is_somebody(name: str, is_group: bool) -> bool:
    """Beside a word such as 全教員, a department's name is the rest of that phrase."""
    bare = re.sub(r"[(（].*", "", name) or name
    if not re.search(r"\w", name) or stand_ins.is_nobody(bare) or re.search(r".{2}教員$|教員全員", name):
        return False
    if patterns.NOBODY.fullmatch(bare.strip(" .")):
        return False
    return not (is_group and (patterns.ORGANISATION.search(name) or patterns.SUBJECT.search(name)))


@lru_cache(maxsize=1 << 14)
def rooms(cell: str) -> tuple[str, ...]:
    """The rooms that a meeting uses at once. A virtual one is ONLINE."""
    if (twice := _WRITTEN_TWICE.fullmatch(cell)) and set(rooms(twice[1])) <= {ONLINE}:
        return rooms(twice[1])
    if (plain := _as_in_a_workbook(cell)) is not None:
        return plain
    found = []
    for item in _BETWEEN_ROOMS.split(re.sub("(?<=\\w) ?※.*", "", without_exponents(normal(cell)))):
        words = item.split()
        apart = len(words) > 1 and all(map(patterns.ROOM_CODE.fullmatch, words))
        for word in words if apart else [" ".join(words)]:
            name = stand_ins.without_others(_unwrapped(word)).strip()
            if patterns.VIRTUAL_ROOM.fullmatch(name):
                found.append(ONLINE)
            elif re.search(r"\w", name) and not (stand_ins.is_no_room(name) or patterns.NO_ROOM.fullmatch(name)):
                found.append(name)
    return tuple(dict.fromkeys(name for name in found if name != ONLINE)) or tuple(found[:1])


@lru_cache(maxsize=1 << 14)
def classes(cell: str) -> tuple[str, ...]:
    if (plain := _as_in_a_workbook(cell)) is not None:
        return plain
    found = [" ".join(item.split()) for item in re.split(rf"[\n;|]|[,、/&+]{_OUTSIDE_BRACKETS}", normal(cell))]
    found = [
        name
        for item in found
        for name in (item.split("・") if all(re.search(r"\d", p) for p in item.split("・")) else [item])
    ]
    nobody = (stand_ins.is_nothing, stand_ins.is_everyone, stand_ins.is_undecided)
    named = (name for name in found if re.search(r"\w", name) and not any(says(name) for says in nobody))
    return tuple(dict.fromkeys(named))


def natural(name: str) -> list[str]:
    """A sorting key that puts 2 before 10."""
    return [piece.zfill(12) if piece.isdecimal() else piece for piece in re.split(r"(\d+)", normal(name))]


@lru_cache(maxsize=1 << 10)
def years(cell: str) -> tuple[str, ...]:
    """`2・3` and `1-4` name several. `2年以上` is open to others, but meant for the second year."""
    text = normal(cell)
    if text in patterns.ROMAN:
        return (str(patterns.ROMAN.index(text) + 1),)
    if (word := text.lower().partition(" ")[0]) in patterns.ORDINALS:
        return (str(patterns.ORDINALS.index(word) + 1),)
    found: list[int] = []
    text = patterns.YEAR_OF_ENTRY.sub("", text)
    for before, digits in re.findall(r"(\D*)(\d{1,2})(?!\d)", text):
        found += range(found[-1] + 1, int(digits) + 1) if found and re.search("[-~]", before) else [int(digits)]
    prefix = text[0] if re.match(r"[BMD]\d", text) else ""
    prefix = "D" if patterns.DOCTORAL.search(text) else "M" if patterns.GRADUATE.search(text) else prefix
    return tuple(f"{prefix}{year}" for year in dict.fromkeys(found))
