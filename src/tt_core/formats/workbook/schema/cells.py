"""Single values as people type them. Each parser answers or raises CellError."""

from __future__ import annotations

import datetime
import re
from decimal import Decimal
from functools import lru_cache

from tt_core.formats.log import CellError, Doubt, brief
from tt_core.model import Severity, Text, Weeks
from tt_core.model.problem import MAX_WEIGHT
from tt_core.spelling.clock import time_of_day
from tt_core.spelling.dates import parse_date, parse_dates
from tt_core.spelling.names import NOTHING, fold, key
from tt_core.spelling.numbers import decimal as decimal
from tt_core.spelling.numbers import share as share
from tt_core.spelling.weeks import parse_weeks

MAX_COUNT = 1_000_000
MAX_LOAD = 1000
_UNITS = "人|名|席|コマ|回目|回|日|時限目?|限目?|校時|students?|seats?|periods?|days?|times?|meetings?|x"
_WHOLE = re.compile(
    rf"(?:週|第)?(\d{{1,3}}(?:,\d{{3}}){{1,2}}|\d{{1,9}})(?:\.0{{1,2}}|,0{{1,2}})?(?:{_UNITS})?", re.ASCII
)
_EXPONENT = re.compile(r"(?<![\w.-])\d(?:\.\d+)?E\+[01]\d(?![\w.])", re.ASCII)
_YES = frozenset(
    ("yes", "y", "true", "1", "on", "○", "◯", "〇", "◎", "●", "✓", "✔", "はい", "あり", "有", "有り", "可", "する")
)
_NO = frozenset(("no", "n", "false", "0", "off", "×", "✕", "✖", "いいえ", "無", "不可", "しない")) | NOTHING
YES_OR_NO = _YES | _NO
_NO_SLOT = frozenset(("集中", "集中講義", "随時", "応談", "不定期", "intensive", "byarrangement"))


@lru_cache(maxsize=1 << 10)
def whole(text: str, least: int = 0, most: int = MAX_COUNT) -> int:
    found = _WHOLE.fullmatch(key(text)) if not re.search(r"\d\s+\d", text) else None
    number = int(found[1].replace(",", "")) if found else decimal(text) if "e" in key(text) else None
    if number is not None and least <= number <= most and number == int(number):
        return int(number)
    raise CellError(
        Text(
            '"{text}" cannot be used here. Write a whole number from {least} to {most:,}.',
            text=brief(text),
            least=least,
            most=most,
        ),
    )


def count(text: str, least: int = 0) -> int | None:
    """A whole number, or a dash for none."""
    return None if key(text) in NOTHING else whole(text, least)


def without_exponents(text: str) -> str:
    """With `1.01E+02`, which is how Excel may save 101 in a CSV file, written out."""
    return _EXPONENT.sub(lambda found: f"{Decimal(found[0]).normalize():f}", text)


def weight(text: str) -> float:
    number = decimal(text)
    if number is None or number > MAX_WEIGHT:
        raise CellError(
            Text(
                '"{text}" is not a weight. Write a number from 0 to {max_weight:,}.',
                text=brief(text),
                max_weight=MAX_WEIGHT,
            ),
        )
    return number


def load(text: str) -> float | None:
    """An amount of teaching, or a dash for none."""
    if key(text) in NOTHING:
        return None
    number = decimal(re.sub(r"(?:コマ|時間|単位|periods?|hours?|credits?|h)$", "", key(text)))
    if number is None or number > MAX_LOAD:
        message = Text(
            '"{text}" is not a load. Write a number from 0 to {most:,}, such as 4 or 1.5.',
            text=brief(text),
            most=MAX_LOAD,
        )
        raise CellError(message)
    return number


def yes_or_no(text: str, yes: tuple[str, ...] = (), no: tuple[str, ...] = ()) -> bool:
    """`yes` and `no` are a column's own words; the first of each is the one to suggest in Japanese."""
    if key(text) in _YES or key(text) in yes:
        return True
    if key(text) in _NO or key(text) in no:
        return False
    raise CellError(
        Text(
            '"{text}" cannot be used here. Write {yes} or {no}.',
            text=brief(text),
            yes=Text.stored({"en": "yes", "ja": (*yes, "○")[0]}),
            no=Text.stored({"en": "no", "ja": (*no, "×")[0]}),
        )
    )


# Under `required`, the words of which hand-outs say nothing, and whether the search takes each for required.
UNSAID = {"unknown": False, "不明": False, "assumed": True, "仮に必修": True}


def required(text: str) -> bool:
    if key(text) in UNSAID:
        return UNSAID[key(text)]
    yes = ("必修", "必", "必須", "必修科目", "required", "compulsory", "mandatory", "core")
    return yes_or_no(
        text, yes, ("選択", "選", "選択必修", "選必", "自由", "選択科目", "自由選択", "elective", "optional")
    )


def part_time(text: str) -> bool:
    return yes_or_no(text, ("非常勤", "part-time", "parttime"), ("常勤", "専任", "full-time", "fulltime"))


def break_after(text: str) -> bool:
    return yes_or_no(text, ("○", "昼休み", "昼休憩", "昼食", "昼", "休憩", "lunch", "break"))


@lru_cache(maxsize=1 << 8)
def weeks(text: str) -> Weeks:
    parity, numbers = parse_weeks(text).sure()
    if key(text).isdecimal() and key(text) != "1":
        message = Text(
            '"{number}" is read as week {number} alone. If that is meant, write W{number}; for so many weeks, '
            "write 1-{number}.",
            number=key(text),
        )
        raise Doubt(numbers, message, "week-or-count", Severity.CLASH)
    return parity or numbers or ""


def takes_no_slot(text: str) -> bool:
    return key(text) in _NO_SLOT


def per_week(text: str, n_slots: int) -> int:
    return 0 if takes_no_slot(text) else whole(text, 0, n_slots)


@lru_cache(maxsize=1 << 6)
def lengths(text: str, n_periods: int) -> tuple[int, ...]:
    try:
        return tuple(whole(piece, 1, n_periods) for piece in fold(without_exponents(text)).split("+"))
    except CellError:
        raise CellError(
            Text(
                '"{text}" is not a length. Write the periods in a row, from 1 to {n_periods}, or 2+1 for two '
                'meetings. A course with no weekly slot has 0 under "per week".',
                text=brief(text),
                n_periods=n_periods,
            ),
        ) from None


def clock(text: str) -> datetime.time:
    return time_of_day(text)


def date(text: str) -> datetime.date:
    return parse_date(text).sure()


def dates(text: str) -> tuple[datetime.date, ...]:
    return parse_dates(text).sure()
