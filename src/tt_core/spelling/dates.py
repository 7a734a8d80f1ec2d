"""Dates: `2027-04-08`, `令和9年4月8日(木)`, `8 Apr 2027`, and lists with ranges: `2027-06-07 ~ 2027-06-18`."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from tt_core.lexicon import any_of, meanings
from tt_core.model import Text

from .days import weekday, weekday_text
from .doubts import CellError, Doubt, Parsed, brief
from .names import NOTHING, fold, key
from .numbers import runs

_MOST_DAYS = 1000  # in one list
_LONGEST_RANGE = 100  # characters
_YEARS = range(1950, 2200)
_ERA, _MONTH = any_of("eras"), any_of("months")

_YEAR_FIRST = rf"({_ERA})?(\d{{1,4}})[-/.年](\d\d?)[-/.月](\d\d?)日?"
_NAMED_MONTH = r"(\d\d?)?[ -]?([^\W\d_]{3,})\.?[ -](?:(\d\d?),? )?(\d{4}|\d\d)"
_YEAR_LAST = r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)"
# For finding a date that has its year in longer text, once folded.
DATE = (
    rf"(?<!\d)(?:(?:{_ERA}\d\d?|\d{{4}}) ?[-/.年] ?\d\d? ?[-/.月] ?\d\d?(?!\d)(?:日(?!曜))?(?:[ t]00:00:00)?|"
    rf"\d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d)(?![\d:])|(?:19|20)\d{{6}}(?!\d)|"
    rf"\d\d?[ -]{_MONTH}\.?[ -](?:\d{{4}}|\d\d(?![\d:]))|\b{_MONTH}\.? \d\d?,? \d{{4}})"
)
# What Excel makes of 1-2 or 3/4, when it takes them for a date.
MADE_BY_EXCEL = rf"\d+月\d+日|\d{{4}}[-/]\d+[-/]\d+|\d+/\d+/\d{{4}}|^\d+/\d+$|^\d{{5}}$|\d-{_MONTH}"

_LIKE_A_DATE = re.compile(r"\d(?:\d| ?[-/.年] ?\d ?[-/.月])")  # a quick way to rule most texts out
_RANGE = r"(?:~|\.\.| - | to |から|(?<=[日)])-|(?<=\d)-(?=\d{4}\D)|(?:(?<=/\d)|(?<=/\d\d))-)(?![^()]{0,30}\))"
_BETWEEN_ITEMS = r"[,、;](?![^()]{0,20}\)| \d{4}(?![-/.年\d]))|[\r\n]"  # not in brackets, nor in Apr 8, 2027
_PART_OF_A_DAY = r"\d|午[前後]|限|のみ|まで|から|以降|授業|振替授|\b(?:[ap]m|only|half|morning|afternoon|until|from)\b"


def parse_date(text: str) -> Parsed[datetime.date]:
    """One date, perhaps with its weekday or a remark in brackets."""
    typed, remark = fold(text).strip(), ""
    if found := re.fullmatch(r"([^()]*)\(([^()]{1,30})\)", typed):
        typed, remark = found[1], found[2].strip()
    typed = typed.strip()
    if date := _plain_date(typed):
        return Parsed(date, _doubts_of_remark(date, remark, brief(text.strip())) if remark else ())
    unsafe = CellError(
        Text(
            '"{text}" is not a date that can be read safely. Write the year first, as in 2027-04-08.', text=brief(text)
        ),
    )
    if date := _guessed_date(typed, day_first=True) or _guessed_date(typed, day_first=False):
        return Parsed(date, (unsafe,))
    raise unsafe


def dates_in_one_order(texts: Collection[str]) -> dict[str, datetime.date]:
    """The dates of a column, which may have the year last. Nothing, unless just one reading fits them all."""
    readings = []
    for day_first in (True, False):
        dates = {
            text: date for text in texts if (date := _plain_date(fold(text)) or _guessed_date(fold(text), day_first))
        }
        if len(dates) == len(texts) and dates not in readings:
            readings.append(dates)
    return readings[0] if len(readings) == 1 else {}


def _plain_date(typed: str) -> datetime.date | None:
    """In a form that cannot be mistaken."""
    typed = re.sub(r"[ t]0?0:00(:00)?$", "", typed).strip()
    joined = "" if re.search(r"\d\s+\d", typed) else key(typed)
    if found := re.fullmatch(_YEAR_FIRST, joined, re.ASCII):
        return _date(int(found[2]) + int(meanings("eras").get(found[1], 0)), int(found[3]), int(found[4]))
    if found := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", typed, re.ASCII):
        return _date(*map(int, found.groups()))
    return _with_named_month(typed, century=0)


def _guessed_date(typed: str, day_first: bool) -> datetime.date | None:
    """A date that needs a guess, since its year comes last or has no century."""
    if found := re.fullmatch(_YEAR_LAST, typed, re.ASCII):
        first, second, year = map(int, found.groups())
        return _date(year if year > 99 else 2000 + year, *((second, first) if day_first else (first, second)))
    return _with_named_month(typed, century=2000)


def _with_named_month(typed: str, century: int) -> datetime.date | None:
    found = re.fullmatch(_NAMED_MONTH, typed)
    if not found:
        return None
    month = meanings("months").get(found[2]) or meanings("months").get(found[2][:3], "0")
    return _date(century + int(found[4]), int(month), int(found[1] or found[3] or 0))


def _date(year: int, month: int, day: int) -> datetime.date | None:
    with suppress(ValueError):
        return datetime.date(year, month, day) if year in _YEARS else None
    return None


def _doubts_of_remark(date: datetime.date, remark: str, shown: str) -> tuple[Doubt, ...]:
    first_word = re.match(r"[a-z]*[一-鿿]*", remark)
    if first_word and weekday(first_word[0]) not in (None, date.weekday()):
        doubt = Doubt(
            date,
            Text(
                '"{shown}" is read as {date}, which is a {day}. Mend the date or the day in brackets.',
                shown=shown,
                date=date,
                day=weekday_text(date.weekday()),
            ),
            "wrong-weekday",
        )
        return (doubt,)
    if re.search(_PART_OF_A_DAY, remark):
        doubt = Doubt(
            date,
            Text(
                '"{shown}" is read as the whole of {date}; "{remark}" has no effect. Delete those words.',
                shown=shown,
                date=date,
                remark=brief(remark),
            ),
            "date-remark",
        )
        return (doubt,)
    return ()


def date_items(text: str) -> list[str]:
    """The items of a list, folded."""
    return [item for item in re.split(_BETWEEN_ITEMS, fold(text)) if item.strip() and key(item) not in NOTHING]


def parse_dates(text: str) -> Parsed[tuple[datetime.date, ...]]:
    """A list of dates and ranges, as each date once and in order."""
    dates: set[datetime.date] = set()
    doubts: list[CellError] = []
    for item in date_items(text):
        opening, *closing = re.split(_RANGE, item, maxsplit=1)
        first = parse_date(opening)
        last = parse_date(_completed(closing[0], first.value)) if closing else Parsed(first.value)
        doubts += first.doubts + last.doubts
        n_days = (last.value - first.value).days + 1
        if not 0 < n_days <= _MOST_DAYS - len(dates):
            raise CellError(
                Text(
                    '"{item}" runs backward, or makes over {most_days:,} days. Check the years.',
                    item=brief(item.strip()),
                    most_days=_MOST_DAYS,
                ),
            )
        dates.update(first.value + datetime.timedelta(days) for days in range(n_days))
    # A doubt that is refused comes before one that is only warned of, since the first decides.
    return Parsed(tuple(sorted(dates)), tuple(sorted(doubts, key=lambda doubt: isinstance(doubt, Doubt))))


def _completed(end: str, start: datetime.date) -> str:
    """The end of a range, with the year or the month that it leaves to its start."""
    found = re.fullmatch(r"\s*(?:(\d\d?)[-/.月])?(\d\d?)日?\s*(\([^()]*\))?\s*(?:まで)?", end)
    if not found:
        return end.strip().removesuffix("まで")
    month = int(found[1] or start.month)
    year = start.year + (start.month > 10 and month < 3)  # over the new year
    return f"{year}-{month}-{found[2]}{found[3] or ''}"


def dates_text(dates: Iterable[datetime.date]) -> str:
    """`2027-06-07 ~ 2027-06-18, 2027-07-01`."""
    ends = (dict.fromkeys(run) for run in runs(date.toordinal() for date in dates))
    return ", ".join(" ~ ".join(str(datetime.date.fromordinal(end)) for end in run) for run in ends)


class DatedItem(NamedTuple):
    dates: Parsed[tuple[datetime.date, ...]]
    times: str  # empty for all day


@lru_cache(maxsize=1 << 14)
def _has_date(text: str) -> bool:
    typed = fold(text)
    return bool(_LIKE_A_DATE.search(typed) and re.search(DATE, typed))


def split_dated(text: str) -> tuple[str, list[str]]:
    """The weekly times of a cell such as `Mon 1, 2027-05-11 3-4`, and its items with dates. Both are as typed."""
    if not _has_date(text):
        return text, []
    weekly: list[str] = []
    dated: list[str] = []
    after_date = False
    for item in filter(None, map(str.strip, re.split(f"{_BETWEEN_ITEMS}|[，；]", text))):
        if _has_date(item):
            dated.append(item)
            after_date = True
        elif after_date and re.match(r"第?\d", fold(item)):  # the 4 of `2027-05-11 2, 4` is not every day's
            dated[-1] += f", {item}"
        else:
            weekly.append(item)
            after_date = False
    return ", ".join(weekly), dated


def parse_dated(item: str) -> DatedItem:
    """A date or a range, and the times after it. Of the ways to cut it in two, that with the longest first part."""
    typed = fold(item).strip()
    head = re.split(_BETWEEN_ITEMS, typed)[0][:_LONGEST_RANGE]
    cuts = [len(head), *reversed([found.start() for found in re.finditer(r"\s|(?<=[日)])", head)])]
    errors = []
    for cut in cuts:
        rest = typed[cut:].strip()
        if not re.match(r"[,、;~-]|to\b|から", rest):
            try:
                return DatedItem(parse_dates(typed[:cut]), rest)
            except CellError as error:
                errors.append(error)
    raise (
        errors[0]
        if errors
        else CellError(Text('Write each date in "{item}" in full, as in 2027-04-08, 2027-04-15.', item=brief(item)))
    )
