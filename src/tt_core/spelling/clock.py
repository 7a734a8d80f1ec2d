"""Times of day: `13:00`, `1:05 pm`, `13時半`, `0930`, and stretches such as `1-3pm`, `22:30-24:00` or `13時～`.

A time is a minute of the day, up to 24:00. `model.clock.clock_text` writes one.
"""

from __future__ import annotations

import datetime
import re
from functools import cache, lru_cache
from typing import NamedTuple

from tt_core.lexicon import any_of
from tt_core.model import Text
from tt_core.model.clock import MINUTES_A_DAY, clock_text

from .doubts import CellError, Parsed, brief
from .names import key

DAWN, NOON = 6 * 60, 12 * 60
_EARLIEST_USUAL = 7 * 60  # an earlier time that names no half of the day is more likely in the afternoon

# For finding times in longer text. TIME cannot be taken for a period, a room or a length.
HALF = r"\s*[ap]\.?m(?![a-z])\.?"
_MINUTES = r"(?:\s?[:h]\s?\d\d(?::\d\d)?(?!\d)|時(?![限間])(?:\s?\d\d?分|\d\d(?![\d時])|半)?)"
TIME = rf"(?:(?:午[前後]\s?)?\d\d?(?:{_MINUTES}(?:{HALF})?|(?:\.\d\d)?{HALF})|(?<![a-z])noon|正午)"
UNTIL = rf"\s*(?:[-~ー]+|until|{any_of('links', 'to')})\s*"

_ONE_TIME = re.compile(
    r"(?P<before>午前|午後)?(?P<hour>\d\d?)"
    r"(?:(?:[:.h時]|(?=\d\d))(?P<minute>\d\d|\d(?=分)|半)?分?(?::\d\d(?:\.\d+)?)?)?"
    r"(?:(?P<after>[ap])(?:\.?m\.?)?|hrs?|hours)?",
    re.ASCII,
)
_EXCEL_DAY_ZERO = re.compile(r"^(?:1899-12-3[01]|1900-01-0[01])t?")
_EXCEL_FRACTION = re.compile(r"0\.\d{3,17}", re.ASCII)  # a time that has lost its format


class Hours(NamedTuple):
    """Minutes of the day."""

    start: int
    end: int | None  # None where only a start is written


class OpenHours(Hours):
    """Hours that are written with one end, as `13:00-` and `until 10:00` are. The other is the day's own."""

    __slots__ = ()


class _Written(NamedTuple):
    minute: int
    has_half: bool = False  # it says am or pm
    two_digit_hour: bool = False

    def is_sure(self, *, zero_is_morning: bool) -> bool:
        """Whether the time cannot mean twelve hours later."""
        hour = self.minute // 60
        return self.has_half or not 0 < hour < 12 or (zero_is_morning and self.two_digit_hour and hour < 10)


def _written(text: str) -> _Written:
    typed = _EXCEL_DAY_ZERO.sub("", key(text))
    if typed in ("noon", "正午"):
        return _Written(NOON, has_half=True)
    if _EXCEL_FRACTION.fullmatch(typed):
        return _Written(min(round(float(typed) * MINUTES_A_DAY), MINUTES_A_DAY - 1), two_digit_hour=True)
    if (found := _ONE_TIME.fullmatch(typed)) and not typed.startswith("0."):
        hour, minute = int(found["hour"]), int((found["minute"] or "0").replace("半", "30"))
        half = found["before"] or found["after"]
        if half and hour <= 12:
            hour = hour % 12 + (12 if half in ("午後", "p") else 0)
        if minute < 60 and hour * 60 + minute <= MINUTES_A_DAY:
            two_digit_hour = len(found["hour"]) == 2 and (bool(found["minute"]) or typed[0] == "0")
            return _Written(hour * 60 + minute, bool(half), two_digit_hour)
    raise _not_a_time(text)


def minute_as_written(text: str) -> int:
    """On the 24-hour clock unless it says am or pm: for our own files, and where the times around it are checked."""
    if key(text).isdecimal() and len(key(text)) < 3:  # more likely a period or a length
        raise _not_a_time(text)
    return _written(text).minute


def time_of_day(text: str) -> datetime.time:
    """As `minute_as_written`, for a period's start or end, which cannot be 24:00."""
    if (minute := minute_as_written(text)) == MINUTES_A_DAY:
        raise _not_a_time(text)
    return datetime.time(*divmod(minute, 60))


def parse_time(text: str, *, zero_is_morning: bool = True) -> Parsed[int]:
    """One time. `zero_is_morning` is false for a source that writes 2 pm as 02:00."""
    written = _written(text)
    if written.is_sure(zero_is_morning=zero_is_morning) or written.minute >= _EARLIEST_USUAL:
        return Parsed(written.minute)
    morning, afternoon = clock_text(written.minute), clock_text(written.minute + NOON)
    doubt = CellError(
        Text(
            'Is "{text}" in the afternoon? Write {afternoon}, or {morning} for the morning.',
            text=brief(text),
            afternoon=afternoon,
            morning=morning,
        ),
    )
    return Parsed(written.minute + NOON, (doubt,))


def parse_span(first: str, last: str, *, zero_is_morning: bool = True) -> Parsed[tuple[int, int]]:
    """A start and an end, either of which may show which half of the day the other is in."""
    opening, closing = _written(first), _written(last)
    end = closing.minute or MINUTES_A_DAY
    end_is_sure = closing.is_sure(zero_is_morning=zero_is_morning)
    # In 06:00-08:50 pm the zeros only fill out a 12-hour clock.
    if closing.has_half and not opening.is_sure(zero_is_morning=zero_is_morning and not closing.two_digit_hour):
        return Parsed((_nearest_before(opening.minute, end, first, last), end))
    start, doubts = parse_time(first, zero_is_morning=zero_is_morning)
    if doubts and end_is_sure and DAWN <= opening.minute < end <= start:  # 6:30-14:00
        start = opening.minute
    if end < min(start, NOON) and not closing.has_half:
        end += NOON
        if end_is_sure or not opening.has_half:  # 10am-2 is plain, and 11:00-1:00 may be a slip
            doubts += (_backward(first, last),)
    if end <= start:
        raise _backward(first, last)
    return Parsed((start, end), doubts)


def _nearest_before(start: int, end: int, first: str, last: str) -> int:
    """1-3pm starts in the afternoon, and 11-1pm in the morning."""
    if end <= start:
        raise _backward(first, last)
    return start + NOON if start + NOON < end else start


@cache
def hours_pattern() -> re.Pattern[str]:
    """Finds a time or a stretch in folded text. It is compiled late, since most workbooks have none."""
    bare = r"\d\d?(?![\d:.]|\s*(?:限|時限|時間))"
    return re.compile(
        rf"(?:from\s*)?(?P<first>{TIME}|{bare}(?={UNTIL}{TIME})){UNTIL}(?P<last>{TIME}|{bare})(?:まで)?|"
        rf"(?:(?P<before>before|until|till|~)|(?P<after>after|from))?(?(before)\s*)(?(after)\s*)(?P<time>{TIME})"
        rf"(?(before)|(?(after)|(?:\s*(?:(?P<until>{any_of('times', 'until')})|"
        rf"(?P<onward>[-~ー]|から|{any_of('times', 'onward')})))?))"
    )


@lru_cache(maxsize=1 << 12)
def has_hours(folded: str) -> bool:
    return bool(re.search(r"\d\s?[:h]\s?\d|\d時|\d\s*[ap]\.?m|noon|正午", folded) and hours_pattern().search(folded))


def parse_hours(folded: str) -> Parsed[Hours]:
    """A stretch, one with an open end, or a lone start."""
    found = hours_pattern().fullmatch(folded)
    if not found:
        raise _not_a_time(folded)
    if found["first"]:
        span, doubts = parse_span(found["first"], found["last"])
        return Parsed(Hours(*span), doubts)
    minute, doubts = parse_time(found["time"])
    if found["before"] or found["until"]:
        return Parsed(OpenHours(0, minute), doubts)
    if found["after"] or found["onward"]:
        return Parsed(OpenHours(minute, MINUTES_A_DAY), doubts)
    return Parsed(Hours(minute, None), doubts)


def parse_starts(folded: str, *, zero_is_morning: bool = True) -> Parsed[list[int]]:
    """A list of times."""
    items = re.split(r"[,、;・/\n]|\bor\b|\s+(?=\d|午)", re.sub(rf"{_EXCEL_DAY_ZERO.pattern} ?", "", folded))
    times = [parse_time(item, zero_is_morning=zero_is_morning) for item in items if item.strip()]
    return Parsed([time.value for time in times], tuple(doubt for time in times for doubt in time.doubts))


def _not_a_time(text: str) -> CellError:
    return CellError(
        Text('"{text}" is not a time of day. Write it as 8:50 or 13:00.', text=brief(text)),
    )


def _backward(first: str, last: str) -> CellError:
    shown = brief(f"{first}-{last}")
    return CellError(
        Text('"{shown}" ends before it starts. Use the 24-hour clock, or am and pm.', shown=shown),
    )
