"""What a term's name says, taken alone: `春AB`, `Semester 1 & 2`, `2025 Fall`."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from tt_core import lexicon
from tt_core.model.term_overlaps import term_identity

from .names import fold, key


class Step(NamedTuple):
    """A stretch of a longer one. Those of one `kind` follow each other; how two kinds lie is not known."""

    kind: str
    label: str


Path = tuple[Step, ...]  # from the longest stretch to the shortest

YEAR: Path = (Step("year", "year"),)
SPRING: Path = (*YEAR, Step("season", "spring"))
AUTUMN: Path = (*YEAR, Step("season", "autumn"))
SUMMER: Path = (Step("summer", "summer"),)  # outside the teaching year
QUARTERS: tuple[Path, ...] = tuple((*(SPRING, AUTUMN)[n // 2], Step("quarter", f"{n + 1}Q")) for n in range(4))
WORD = "word"  # the kind of a name that says nothing

_MEANINGS = (
    lexicon.meanings("terms")
    | dict.fromkeys([*"・,、;/+&", *lexicon.words("links", "and")], ",")
    | dict.fromkeys(["-", "~", "to", "から"], "-")
    | dict.fromkeys("()[]【】.。:_'#", "")
)
_BESIDE_A_YEAR = {"fa": "autumn", "sp": "spring", "su": "summer", "wi": "winter"}
_UNSPACED = sorted(
    (meaning for meaning in _MEANINGS if not (meaning.isalpha() and meaning.isascii())), key=len, reverse=True
)
_KNOWN = "|".join(map(re.escape, _UNSPACED))
_TOKEN = re.compile(rf"([0-9]{{1,9}})(?:st|nd|rd|th)?|{_KNOWN}|[a-zà-ɏ]+|(?:(?!{_KNOWN})[^\sa-z0-9])+")
_SEASON = "fall|autumn|spring|summer|winter|fa|sp|su|wi"
_YEAR = re.compile(
    r"(?<![0-9])(?:ay ?|fy ?)?((?:19|20)[0-9]{2})(?:[-/~](?:19|20)?([0-9]{2}))?(?![0-9])(?:年度?)?"
    r"|(?:令和|(?<![a-z])r)([0-9]{1,2})(?:年度?|(?=[ 前後春秋通]))"
    rf"|(?<![0-9])([1-9][0-9])(?:年度|[/ ]?(?=(?:{_SEASON})\b))"
    rf"|\b(?P<season>{_SEASON})[ /'-]*(1[7-9]|[2-9][0-9])$"
)
_REIWA = 2018
_SEASONS = ("first", "second", "spring", "autumn", "summer", "winter", "year")
_LETTERS = "abcdef"
_MOST_IN_A_RANGE = 12


class Spelling(NamedTuple):
    paths: tuple[Path, ...]  # none for a name that stands for the whole of whatever the others divide: Semester
    year: tuple[int, ...] = ()  # two for 2025-26
    sure: bool = True  # else the paths are the widest that the name is likely to mean


class Customs(NamedTuple):
    """What one name cannot tell about a calendar."""

    autumn_first: bool = False  # 1Q and 2Q are in autumn
    four_terms: bool = True  # a ターム is a quarter


def identity(name: str) -> str:
    return term_identity(key(name))


def word(name: str) -> Path:
    return (Step(WORD, identity(name)),)


@lru_cache(maxsize=1 << 10)
def spelling(name: str, customs: Customs) -> Spelling:
    text, year = _without_year(fold(name)[:200])
    # 前・後期 and 前後期 leave out a 期, and 1.2 is a list.
    text = re.sub(r"前([・,、/~-]?)(?=後学?期)", r"前期\1", re.sub(r"(?<=[0-9])\.(?=[0-9])", ",", text))
    found = ((match[1] and str(int(match[1]))) or match[0] for match in _TOKEN.finditer(text))
    meanings = _MEANINGS | _BESIDE_A_YEAR if year else _MEANINGS
    pieces = _pieces([meaning for token in found if (meaning := meanings.get(token, token))])
    if not pieces:
        return Spelling((YEAR if year else word(name),), year)
    if all(token[0] == "#" for _, piece in pieces for token in piece):
        return Spelling((), year, sure=False)
    paths: list[Path] = []
    sure = True
    for link, piece in _completed(pieces):
        read, certain = _paths(piece, customs, latin=text.isascii())
        between = _between(paths[-1], read[0]) if link == "-" and paths else []
        if between is None:
            return Spelling((word(name),))
        paths += [*between, *read]
        sure &= certain
    if all(path[0].kind == WORD for path in paths) and not any(link == "," for link, _ in pieces):
        return Spelling((word(name),))
    return Spelling(tuple(dict.fromkeys(paths)), year, sure)


def _without_year(text: str) -> tuple[str, tuple[int, ...]]:
    found = _YEAR.search(text)
    if not found:
        return text, ()
    first = int(found[1] or 0) or (int(found[3]) + _REIWA if found[3] else 2000 + int(found[4] or found[6]))
    rest, year = found["season"] or "", (first,)
    if found[2] and int(found[2]) == (first + 1) % 100:
        return f"{text[: found.start()]} {text[found.end() :]}", (first, first + 1)
    return f"{text[: found.start()]} {rest or found[2] or ''} {text[found.end() :]}", year


def _pieces(tokens: list[str]) -> list[tuple[str, list[str]]]:
    """The terms that a name lists, each after its link to the one before. A repeat starts one too: S1S2, 春C秋A."""
    pieces: list[tuple[str, list[str]]] = [("", [])]
    for token in tokens:
        piece = pieces[-1][1]
        if token in ",-":
            pieces.append((token, []))
        elif _starts_anew(piece, token):
            pieces.append((",", [token]))
        else:
            piece.append(token)
    found: list[tuple[str, list[str]]] = []
    for link, piece in pieces:
        # A dash is a range only between things of one sort: not in Sem-1 or Fall - A.
        if link == "-" and piece and found and _sort(piece[0]) not in map(_sort, found[-1][1]):
            found[-1][1].extend(piece)
        elif piece:
            found.append((link if found else "", piece))
    return found


def _starts_anew(piece: list[str], token: str) -> bool:
    if token.isdecimal():
        return len(piece) == 2 and piece[0].isdecimal() and piece[1][0] == "#"
    return token in piece[:1] or (token != "year" and token in _SEASONS and any(token in _SEASONS for token in piece))


def _sort(token: str) -> str:
    if token.isdecimal():
        return "number"
    return "season" if token in _SEASONS else "letters" if _is_letters(token) else token if token[0] == "#" else WORD


def _is_letters(token: str) -> bool:
    return token in _LETTERS or (len(token) == 1 and token.isascii() and token.isalpha())


def _completed(pieces: list[tuple[str, list[str]]]) -> list[tuple[str, list[str]]]:
    """Give each item of a list what the list says only once: the start of `Semester 1 & 2`, the end of `1・2ターム`."""
    found = pieces[:1]
    for link, piece in pieces[1:]:
        before, sort = found[-1][1], _sort(piece[0])
        alike = [at for at, token in enumerate(before) if _sort(token) == sort in ("number", "letters")]
        found.append((link, before[: alike[-1]] + piece if alike else piece))
    unit = next((token for token in found[-1][1] if token[0] == "#"), None)
    return [(link, [*piece, unit] if unit and piece[-1].isdecimal() else piece) for link, piece in found]


def _paths(piece: list[str], customs: Customs, *, latin: bool) -> tuple[list[Path], bool]:
    """The parts of the year that some tokens name, and whether that reading is sure. A unit's token starts with #."""
    units = [token[1:] for token in piece if token[0] == "#"]
    values = [token for token in piece if token[0] != "#"]
    if "half" in units and (last := values[-1:]) in (["1"], ["2"]):
        values[-1] = "former" if last == ["1"] else "latter"
    in_quarters = "quarter" in units or ("ターム" in units and customs.four_terms)
    season = _season_index(values)
    if season is not None:
        # Whatever comes first, as in 2年前期, says who attends.
        path, rest = _season(values[season], customs), values[season + 1 :]
        if path in (SPRING, AUTUMN) and len(rest) == 1 and (quarter := _quarter(path, rest[0], in_quarters)):
            return [quarter], not season and "ターム" not in units
        paths, sure = _below(path, rest)
        # In many English calendars session C is the whole of A and B.
        return paths, sure and not season and not (latin and rest == ["c"])
    numbered = bool(values) and values[0].isdecimal()
    if numbered and in_quarters and len(values) == 1 and 1 <= int(values[0]) <= len(QUARTERS):
        return [QUARTERS[int(values[0]) - 1]], "quarter" in units
    if numbered:
        return _below((*YEAR, Step("#" + "".join(units[:1]), "".join(units[:1]))), values)
    if values and (_is_letters(values[0]) or values[0] in ("former", "latter")):
        return _below(YEAR, values)
    return [word("".join(piece).replace("#", ""))], True


def _season_index(values: list[str]) -> int | None:
    """The index of the token that names a season or, failing that, the whole year."""
    season = next((at for at, token in enumerate(values) if token in _SEASONS and token != "year"), None)
    if season is None and values[:1] == ["year"] and not values[-1].isdecimal():  # "Year 1" is a class
        return 0
    return season


def _season(name: str, customs: Customs) -> Path:
    if name in ("spring", "autumn"):
        return SPRING if (name == "spring") != customs.autumn_first else AUTUMN
    others = {"summer": SUMMER, "winter": (*YEAR, Step(WORD, "winter"))}
    return {"first": SPRING, "second": AUTUMN, "year": YEAR, **others}[name]


def _quarter(season: Path, token: str, in_quarters: bool) -> Path | None:
    """秋1Q is the first quarter of autumn, and so is 秋3Q."""
    own = [quarter for quarter in QUARTERS if quarter[:-1] == season]
    if token in ("former", "latter"):
        return own[token == "latter"]
    if token.isdecimal() and in_quarters:
        return own[(int(token) - 1) % 2]
    return None


def _below(path: Path, values: list[str]) -> tuple[list[Path], bool]:
    """The stretches within `path` that the values name, and whether all were understood.

    It stops at one that is not.
    """
    paths = [path]
    for token in values:
        if token.isdecimal():
            steps = [Step("number", token)]
        elif token in ("former", "latter"):
            steps = [Step("half", token)]
        elif _is_letters(token):
            steps = [Step("letter", letter) for letter in token]
        else:
            return paths, False
        if len(paths) * len(steps) > _MOST_IN_A_RANGE:
            return paths, False
        paths = [(*path, step) for path in paths for step in steps]
    return paths, True


def _between(first: Path, last: Path) -> list[Path] | None:
    """What a range has between its ends. None if it is no range, as 2-1 is not."""
    if first in QUARTERS and last in QUARTERS:
        ends = sorted((QUARTERS.index(first), QUARTERS.index(last)))
        return list(QUARTERS[ends[0] + 1 : ends[1]])
    kind = first[-1].kind
    if first[:-1] != last[:-1] or kind != last[-1].kind or kind not in ("number", "letter"):
        return []
    a, b = (int(end[-1].label) if kind == "number" else ord(end[-1].label) for end in (first, last))
    if not 0 < b - a < _MOST_IN_A_RANGE:
        return None
    return [(*first[:-1], Step(kind, str(n) if kind == "number" else chr(n))) for n in range(a + 1, b)]
