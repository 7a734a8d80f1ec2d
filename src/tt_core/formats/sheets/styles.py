"""What a cell's style does to its value: the text that a number format shows, and strike-through.

Digits are never rounded away, and a negative number keeps its minus sign, whatever the format.
"""

from __future__ import annotations

import datetime
import operator
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from .grid import Dated, Shown

_BUILT_IN = {
    **dict.fromkeys((3, 37, 38), "#,##0"),
    **dict.fromkeys((4, 39, 40), "#,##0.00"),
    **dict.fromkeys((*range(14, 23), 45, 47), "y"),  # how a date is laid out does not matter
    **dict.fromkeys((*range(27, 37), *range(50, 59)), "e"),  # East Asian dates
    **{2: "0.00", 9: "0%", 10: "0.00%", 12: "# ?/?", 13: "# ??/??", 46: "[h]"},
}
_TOKEN = re.compile(r'"[^"]*"|[\\_*!].|\[[^\]]*\]|general|g/標準|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)\]")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_DIGITS = ("0", "#", "?")
_GENERAL = ("general", "g/標準", "@")
_LAST_DATE = 2_900_000  # days from Excel's epoch, safely short of the year 9999
_LARGEST_EXACT = 1e15  # Excel keeps 15 digits


@dataclass(frozen=True, slots=True)
class Style:
    code: str = ""
    struck: bool = False

    @classmethod
    def of(cls, number: int, codes: Mapping[int, str], struck: bool) -> Style:
        """A style from the number of its format, and the formats that the file defines."""
        return cls(codes.get(number) or _BUILT_IN.get(number, ""), struck)

    @property
    def plain(self) -> bool:
        """Whether a library that knows only values, and the usual date formats, reads such a cell rightly."""
        first, *others = _sections(self.code)
        signs = "".join(token.lower() for token in first if _is_sign(token))
        if _date_kind(self.code):
            return not self.struck and _date_kind(self.code) == "date" and bool(re.search("[ymdhs]", signs))
        unadorned = not any(_literal(token).strip() for token in first if not _is_sign(token))
        simple = signs.strip() in ("", "0", "#", *_GENERAL) and not _CONDITION.search(self.code) and len(others) < 2
        return not self.struck and unadorned and simple

    def show(self, number: float, since_1904: bool = False) -> str:
        if kind := _date_kind(self.code):
            if not 0 <= number < _LAST_DATE:
                return digits(number)
            if kind == "span" or number < 1:
                return Dated.lasting(number * 86400)
            # Excel takes 1900 for a leap year.
            epoch = datetime.datetime(1904, 1, 1) if since_1904 else datetime.datetime(1899, 12, 30 + (number < 60))
            return Dated.of(epoch + datetime.timedelta(days=number))
        bare = digits(number)
        takes_format = 0 <= number < _LARGEST_EXACT and "e" not in bare
        text = _formatted(number, _section(self.code, number)).strip() if takes_format else bare
        if text == bare or not text:
            return bare
        shown = Shown(text)
        shown.number = bare
        return shown


def digits(number: float) -> str:
    return str(int(number)) if isinstance(number, int) or number.is_integer() else f"{number:.15g}"


def runs_from(text: str, starts: Iterable[tuple[int, bool]], struck: bool) -> Iterator[tuple[str, bool]]:
    """Text cut where its font changes. The binary formats count in UTF-16, and begin in the cell's own font."""
    units = text.encode("utf-16-le", "surrogatepass")
    for (start, through), (end, _) in pairwise([(0, struck), *starts, (len(units), False)]):
        yield units[2 * start : 2 * end].decode("utf-16-le", "replace"), through


@lru_cache(1024)
def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


@lru_cache(1024)
def _date_kind(code: str) -> str:
    tokens = [token.lower() for token in _sections(code)[0]]
    if any(re.fullmatch(r"\[[hms]+\]", token) for token in tokens):
        return "span"
    signs = "".join(token for token in tokens if len(token) == 1)
    return "date" if re.search("[ymdhs]|aaa", signs) or ("e" in signs and not re.search("[0#?]", signs)) else ""


def _section(code: str, number: float) -> list[str]:
    sections = _sections(code)
    if not _CONDITION.search(code):
        for_zero = sections[2] if number == 0 and len(sections) > 2 else []
        return for_zero if any(token in ("0", "#") for token in for_zero) else sections[0]
    for section in sections:
        found = next(filter(None, map(_CONDITION.fullmatch, section)), None)
        if not found or _COMPARE.get(found[1], operator.ne)(number, float(found[2])):
            return section
    return []


def _is_sign(token: str) -> bool:
    return len(token) == 1 or token.lower() in (*_GENERAL, "e+", "e-")


def _literal(token: str) -> str:
    if _is_sign(token):
        return token
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]  # a currency, then its locale
    return {'"': token[1:-1], "\\": token[1:], "!": token[1:]}.get(token[0], "")


def _formatted(number: float, tokens: list[str]) -> str:
    places = [at for at, token in enumerate(tokens) if token in _DIGITS]
    if not places:
        if not any(token.lower() in _GENERAL for token in tokens):
            return "".join(map(_literal, tokens)) if any(map(_CONDITION.fullmatch, tokens)) else ""
        return "".join(digits(number) if token.lower() in _GENERAL else _literal(token) for token in tokens)
    first = places[0] - (tokens[places[0] - 1 : places[0]] == ["."])
    before, body, after = tokens[:first], tokens[first : places[-1] + 1], tokens[places[-1] + 1 :]
    point = body.index(".") if "." in body else len(body)
    value = Decimal(f"{number:.15g}") * 100 ** tokens.count("%")
    if after[:1] == [","] or any(token.lower() in ("e+", "e-") for token in body):
        return ""  # shown in thousands, or as 1.01E+02, which would pass for two rooms
    if "?" in body and ("/" in body or after[:1] == ["/"]):
        return _fraction(number, mixed=" " in map(_literal, body))
    whole, _, decimals = f"{value.normalize():f}".partition(".")
    text = _whole(whole, body[:point])
    if decimals:  # 1.10 is not the room 1.1, but 30.00 is 30
        text += "." + decimals.ljust(body[point:].count("0"), "0")
    return "".join(map(_literal, before)) + text + "".join(map(_literal, after)).removeprefix(".")


def _whole(whole: str, tokens: list[str]) -> str:
    if "," in tokens:
        # Excel reads the rooms "101,102" as one number, and keeps the comma only in the format.
        return re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", whole.zfill(tokens.count("0")))
    pieces = []
    for token in reversed(tokens):
        if token in _DIGITS:
            pieces.append(whole[-1:] or ("0" if token == "0" else ""))
            whole = whole[:-1]
        else:
            pieces.append(_literal(token))
    return whole + "".join(reversed(pieces))


def _fraction(number: float, mixed: bool) -> str:
    exact = Fraction(number).limit_denominator(999)
    if exact.denominator == 1 or abs(exact - number) > 1e-9:
        return ""
    return f"{exact // 1} {exact % 1}" if mixed and exact > 1 else str(exact)
