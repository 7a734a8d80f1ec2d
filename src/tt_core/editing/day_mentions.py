"""The cells that mention a day, and how they read once the `days` setting gives it another name."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from ..formats.log import CellError
from ..formats.workbook.schema.sheets import SHEETS
from ..spelling.dates import split_dated
from ..spelling.days import day_names, day_pattern, weekday
from ..spelling.doubts import Doubt
from ..spelling.names import key, one_line
from ..spelling.times import Times
from .changed_rows import ChangedRows
from .contents import Contents
from .records import SLOT, Record

_COLUMNS = ("only at", "not at", "avoid", "pinned", "days", "day")
_SHEETS = ("Courses", "Teachers", "Classes", "Rooms", "Periods", "Patterns")


def renamed_days(contents: Contents, typed: str) -> dict[str, str]:
    """New names by old, for a new value of the setting.

    A day is renamed if a name that is new to the week takes the place of one that is gone. Saturday in the place of
    Friday is another day, though, and whoever cannot come on Fridays may well come then.
    """
    try:
        names = day_names(typed, contents.language)
    except Doubt as doubt:
        names = doubt.value
    except CellError:
        return {}
    before = contents.times.week.days
    if len(names) != len(before):
        return {}
    shared = set(map(_identity, before)) & set(map(_identity, names))
    return {
        old: new
        for old, new in zip(before, names, strict=True)
        if shared.isdisjoint((_identity(old), _identity(new))) and None in (weekday(old), weekday(new))
    }


def _identity(day: str) -> int | str:
    number = weekday(day)
    return key(day) if number is None else number


def with_days_renamed(rows: ChangedRows, names: Mapping[str, str]) -> Iterator[tuple[Record, dict[str, str]]]:
    """Each row that mentions one of the days, with its cells that change."""
    times = rows.contents.times
    any_day = _any_day(times.week.days)
    for sheet in _SHEETS:
        columns = [column for column in _COLUMNS if column in SHEETS[sheet].columns.words]
        for row in rows.of(sheet):
            cells = {column: _renamed(row.cells.get(column, ""), any_day, times, names) for column in columns}
            if changed := {column: text for column, text in cells.items() if text}:
                yield row, changed


def renamed_slot_headers(contents: Contents, names: Mapping[str, str]) -> Iterator[tuple[int, int, str]]:
    """The row, column and new text of each header of Availability that has one of the days, alone or with a period."""
    if not names or (title := contents.titles.get("Availability")) is None:
        return
    grid, times, sheet = contents.grids[title], contents.times, contents.sheet("Availability")
    slots = [column.removeprefix(SLOT) for column in sheet.columns if column.startswith(SLOT)]
    any_day = _any_day(times.week.days)
    for row in [number for number in grid.rows if number <= sheet.header][-2:]:
        for column, text in grid.rows[row].items():
            is_of_slot = any(slot.startswith(one_line(text)) for slot in slots)
            if is_of_slot and (after := _renamed(text, any_day, times, names)):
                yield row, column, after


def _any_day(days: Sequence[str]) -> re.Pattern[str]:
    """The week's own names come longest first, and are found whatever spaces they are typed with."""
    own = sorted((key(day) for day in days if weekday(day) is None), key=len, reverse=True)
    spelled = [rf"(?<![a-z]){' *'.join(map(re.escape, name))}(?![a-z])" for name in own]
    return re.compile("|".join((*spelled, day_pattern())), re.IGNORECASE)


def _renamed(text: str, any_day: re.Pattern[str], times: Times, names: Mapping[str, str]) -> str:
    """Empty if it mentions none of them. Dates stay as they are, weekdays and all."""

    def new_name(found: re.Match[str]) -> str:
        day = times.day(found[0])
        return found[0] if day is None else names.get(times.week.days[day], found[0])

    weekly, dated = split_dated(text)
    weekly = unicodedata.normalize("NFKC", weekly)
    after = any_day.sub(new_name, weekly)
    return ", ".join((after, *dated)) if after != weekly else ""
