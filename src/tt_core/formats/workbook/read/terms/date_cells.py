"""The cells of the Terms sheet that list dates: holidays, teaching days, swap days and weeks off."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Collection, Iterable
from functools import cache
from typing import NamedTuple, TypeVar

from tt_core.formats.log import CellError, Doubt, brief
from tt_core.model import Text
from tt_core.spelling.dates import DATE, date_items
from tt_core.spelling.days import weekday, weekday_text
from tt_core.spelling.names import key

from ...schema import cells
from ...tables.row import Row

T = TypeVar("T")

_MOST_ITEMS = 1000
_JAPAN = ("祝日", "祝祭日", "国民の祝日", "日本の祝日")
_CODE = re.compile(r"([a-z]{2,3})(?:-([a-z0-9]{1,3}))?", re.ASCII)
# Codes that are also "no", "not applicable", "public holiday", "bank holiday", a half day, a weekday or a month.
_ALSO_WORDS = ("no", "na", "ph", "bh", "am", "pm")
_ALSO_DAYS = ("mo", "th", "fr", "sa", "mar")
_BY_REGION = ("AU", "CA", "CH", "DE", "ES", "GB")  # where the whole country's list lacks days that most people have
_SWAP_FILLER = re.compile(
    r"授業日?|時間割|振り?替え?|実施|扱い|として|日程|行う|[のはをに]|'s\b|"
    r"\b(?:as|is|an?|the|on|runs?|follows?|timetable|schedule|classes)\b|[-=>→⇒:()\[\]【】.]"
)


class Country(NamedTuple):
    code: str
    region: str | None = None

    def __str__(self) -> str:
        return f"{self.code}-{self.region}" if self.region else self.code


@cache
def public_holidays(country: Country, year: int) -> frozenset[datetime.date]:
    import holidays

    return frozenset(holidays.country_holidays(country.code, subdiv=country.region, years=year))


def read_holidays(row: Row) -> tuple[tuple[datetime.date, ...], list[Country]]:
    """The dates that are written out, and the countries whose public holidays count too."""
    countries: list[Country] = []

    def parse(text: str) -> tuple[datetime.date, ...]:
        dates = []
        for item in date_items(text):
            if key(item) in _JAPAN:
                countries.append(Country("JP"))
            elif _CODE.fullmatch(key(item)) or not any(map(str.isdigit, item)):
                countries.append(_country(item.strip(), row))
            else:
                dates.append(item)
        return cells.dates("\n".join(dates) if countries else text)

    dates = row.get("holidays", parse) or ()
    if len(codes := list(dict.fromkeys(country.code for country in countries))) > 1:
        row.warn(
            "holidays",
            Text(
                "{codes} and {other_codes} are read as two countries. For a region of one, write it as US-CA.",
                codes=codes[0],
                other_codes=codes[1],
            ),
            kind="country",
        )
    return dates, list(dict.fromkeys(countries))


def _country(text: str, row: Row) -> Country:
    import holidays
    from holidays.registry import COUNTRIES

    found = _CODE.fullmatch(key(text))
    names = next((entry for entry in COUNTRIES.values() if found and found[1].upper() in entry[1:]), None)
    if not found or not names:
        raise CellError(
            Text(
                '"{text}" is neither a date nor a country\'s code. Write dates as '
                "2027-04-29, and public holidays as JP, US or GB-ENG.",
                text=brief(text),
            ),
        )
    name, code, long_code = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", names[0]), names[1], names[2]
    region = found[2] and found[2].upper()
    regions = holidays.country_holidays(code).subdivisions
    if region and region not in regions:
        known = brief(", ".join(f"{code}-{known_region}" for known_region in regions) or code)
        raise CellError(
            Text('{name} has no region "{region}". Write one of: {known}', name=name, region=region, known=known),
        )
    typed = re.findall(rf"(?i)\b{found[0]}\b", row["holidays"])
    if found[0] in _ALSO_WORDS or (found[0] in _ALSO_DAYS and not all(map(str.isupper, typed))):
        row.warn(
            "holidays",
            Text(
                '"{text}" is read as the public holidays of {name}. If that is meant, write {long_code}.',
                text=text.upper(),
                name=name,
                long_code=long_code,
            ),
            kind="country",
        )
    elif code in _BY_REGION and not region:
        known = brief(", ".join(f"{code}-{known_region}" for known_region in regions if len(known_region) <= 3))
        row.warn(
            "holidays",
            Text(
                '"{text}" has only the holidays of the whole of {name}. For a region\'s too, write: {known}',
                text=text.upper(),
                name=name,
                known=known,
            ),
            kind="country",
        )
    return Country(code, region)


def read_teaching_days(row: Row) -> set[datetime.date]:
    return {date for dates in _items(row, "teaching days", cells.dates) for date in dates}


def read_weeks_off(row: Row, weekdays: Collection[int | None]) -> set[datetime.date]:
    """A recess from Saturday to the Sunday after is one week, so only the days that have meetings count."""

    def parse(item: str) -> Iterable[datetime.date]:
        try:
            dates = cells.dates(item)
        except Doubt as doubt:
            doubt.value = [date for date in doubt.value if date.weekday() in weekdays]
            raise
        if taught := [date for date in dates if date.weekday() in weekdays]:
            return taught
        raise CellError(
            Text(
                '"{item}" has no day with meetings, so it could mean the week before or '
                "the week after. Write a day of the week itself.",
                item=brief(item),
            ),
        )

    return {date for dates in _items(row, "weeks off", parse) for date in dates}


def read_swap_days(row: Row) -> list[tuple[datetime.date, int]]:
    return _items(row, "swap days", _swap)


def _swap(item: str) -> tuple[datetime.date, int]:
    """`2027-07-20 Mon`, `2027/7/20(月曜授業)`, or with the date's own day too: `2027/7/20(火) 月曜授業`."""
    if found := re.search(DATE, item):
        date = cells.date(found[0])
        rest = _SWAP_FILLER.sub(" ", f"{item[: found.start()]} {item[found.end() :]}")
        *own, runs = [weekday(word) for word in rest.split()] or [None]
        if runs is not None and own in ([], [date.weekday()]):
            if runs != date.weekday():
                return date, runs
            raise CellError(
                Text(
                    "{date} is a {day} anyway. Write the weekday whose timetable it runs; a holiday that is "
                    'taught goes under "teaching days".',
                    date=date,
                    day=weekday_text(runs),
                ),
            )
        if runs is not None and len(own) == 1 and own[0] is not None:
            raise CellError(
                Text(
                    '"{item}" names two weekdays, and {date} is a {day}. Write only the one that it runs.',
                    item=brief(item),
                    date=date,
                    day=weekday_text(date.weekday()),
                ),
            )
    raise CellError(
        Text('"{item}" is not one date and a weekday. Write the year first, as in 2027-07-20 Mon.', item=brief(item)),
    )


def _items(row: Row, column: str, parse: Callable[[str], T]) -> list[T]:
    """The items of a cell that can be read. Each of the others is reported."""
    found = []
    items = date_items(row[column])
    if len(items) > _MOST_ITEMS:
        row.error(column, Text("The limit is {most_items:,} dates.", most_items=_MOST_ITEMS))
        return []
    for item in map(str.strip, items):
        try:
            found.append(parse(item))
        except Doubt as doubt:
            found.append(doubt.value)
            row.warn(column, doubt.text, kind=doubt.kind, about=brief(item))
        except CellError as error:
            row.lose(column, error.text)
    return found
