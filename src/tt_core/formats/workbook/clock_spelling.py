"""Times of day as people write them, `13:00-15:00`, `1-3pm`, `13時～`, and the letters for days that go with them."""

from __future__ import annotations

import re
from typing import NamedTuple

from tt_core.model.clock import MINUTES_A_DAY

from ..log import CellError, brief
from . import cells
from .names import fold, key

NOON = 12 * 60
_LETTERS = dict(zip("mtwrfsuh", ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", "Thu"), strict=True))
_DAY = re.compile(
    r"(?:mon|tues|wednes|thurs|fri|satur|sun)days?|mon|tues?|weds?|thurs?|thu|fri|sat|sun|mo|tu|we|th|fr|sa|su|"
    r"[mtwrhfsu]|[月火水木金土日](?:曜日?)?"
)
_HALF = r"\s*[ap]\.?m\.?(?![a-z])"
_MINUTES = r"(?::\d\d(?::00)?(?!\d)|時(?![限間])(?:\d\d?分|半)?)"
_TIME = rf"(?:(?:午[前後])?\d\d?(?:{_MINUTES}(?:{_HALF})?|(?:\.\d\d)?{_HALF})|noon|正午)"
_DASH = r"\s*(?:[-~ー]|から|to|until)\s*"
_BARE = r"\d\d?(?![\d:.]|\s*(?:限|時限|時間))"
HOURS = re.compile(
    rf"(?:from\s*)?(?:(?P<a>{_TIME}){_DASH}(?P<b>{_TIME}|{_BARE})|(?P<c>{_BARE}){_DASH}(?P<d>{_TIME}))(?:まで)?|"
    rf"(?:before|until|till|~)\s*(?P<e>{_TIME})|(?P<f>{_TIME})\s*(?:まで|以前)|"
    rf"(?:after|from)\s*(?P<g>{_TIME})|(?P<h>{_TIME})\s*(?:[-~ー]|から|以降|以後|onwards?)|(?P<i>{_TIME})"
)


class Hours(NamedTuple):
    """Minutes of the day."""

    start: int
    end: int | None  # None where only a start is written


def day_letters(word: str) -> list[str]:
    """The days of `mwf` or `tuth`. Empty if it is anything else."""
    names = _DAY.findall(word)
    return [_LETTERS.get(name, name) for name in names] if "".join(names) == word else []


def hours(typed: str) -> Hours:
    """What HOURS has matched."""
    found = HOURS.fullmatch(typed)
    assert found
    if word := found["e"] or found["f"]:
        return Hours(0, minute_of(word))
    if word := found["g"] or found["h"]:
        return Hours(minute_of(word), MINUTES_A_DAY)
    if found["i"]:
        return Hours(minute_of(found["i"]), None)
    first, last = found["a"] or found["c"], found["b"] or found["d"]
    (start, start_is_sure), (end, end_is_sure) = _minute(first), _minute(last)
    if _has_half(last) and not start_is_sure:  # 1-3pm, but 11-1pm
        start += NOON * (start + NOON < (end or MINUTES_A_DAY))
    elif not start_is_sure:
        start = minute_of(first)
    if _has_half(first) and not end_is_sure and end <= start:  # 10am-2
        end += NOON
    end = end or MINUTES_A_DAY
    if end <= start:
        raise CellError(
            f'"{brief(typed)}" ends before it starts. Use the 24-hour clock, or am and pm.',
            f"「{brief(typed)}」は終了が開始より前です。24時間制で記入してください。",
        )
    return Hours(start, end)


def minute_of(text: str) -> int:
    """A time of day. One that a 12-hour clock would put in the afternoon must say which it is."""
    minute, is_sure = _minute(text)
    if not is_sure and minute < 7 * 60:
        hour, rest = divmod(minute, 60)
        raise CellError(
            f'Is "{brief(text)}" in the afternoon? Write {hour + 12}:{rest:02}, or 0{hour}:{rest:02} for the morning.',
            f"「{brief(text)}」が午後であれば {hour + 12}:{rest:02}、"
            f"午前であれば 0{hour}:{rest:02} と記入してください。",
        )
    return minute


def _has_half(text: str) -> bool:
    return bool(re.search("[ap]|午|noon", key(text)))


def _minute(text: str) -> tuple[int, bool]:
    """With whether it cannot be twelve hours later."""
    typed = key(text).replace("時半", "時30分")
    if typed in ("noon", "正午"):
        return NOON, True
    if typed in ("24:00", "24時", "24"):
        return MINUTES_A_DAY, True
    typed = re.sub(r"時(\d)分", r"時0\1分", f"{typed}:00" if typed.isdecimal() and len(typed) < 3 else typed)
    time = cells.clock(typed)
    return time.hour * 60 + time.minute, _has_half(typed) or typed[0] == "0" or time.hour >= 12


def duration(text: str) -> tuple[float, int] | None:
    """A number, and the minutes of its unit: 60 for hours, 1 for minutes, 0 for none."""
    typed = fold(text).strip()
    if found := re.fullmatch(r"(\d\d?)\s*(?:時間|h)\s*(\d\d?)\s*(?:分|m|min)?", typed):
        return int(found[1]) * 60 + int(found[2]), 1
    found = re.fullmatch(r"(\d{1,4}(?:\.\d+)?)\s*(?:(h|hrs?|hours?|時間)|(m|mins?|minutes?|分間?))?\.?", typed)
    return (float(found[1]), 60 if found[2] else 1 if found[3] else 0) if found else None


def minutes(text: str) -> int:
    """A length of time, in minutes unless it says hours."""
    number, unit = duration(text) or (-1.0, 1)
    total = number * (unit or 1)
    if not 0 <= total <= MINUTES_A_DAY or total != int(total):
        raise CellError(
            f'"{brief(text)}" is not a number of minutes, such as 50.',
            f"「{brief(text)}」は分の数（例: 50）として読めません。",
        )
    return int(total)
