"""The Patterns sheet, and the cells of Courses that name its patterns or write a time out. All is in minutes here."""

from __future__ import annotations

import re
from collections.abc import Container
from contextlib import suppress
from itertools import product

from tt_core.formats.log import CellError, Doubt, Loss, brief
from tt_core.formats.sheets.grid import Dated
from tt_core.model import Severity, Text, Time
from tt_core.model.clock import MINUTES_A_DAY, clock_text
from tt_core.spelling.clock import OpenHours, has_hours, parse_starts
from tt_core.spelling.day_sets import day_sets
from tt_core.spelling.durations import parse_length
from tt_core.spelling.names import NOTHING, Names, fold, key, one_line, unquote
from tt_core.spelling.times import Times

from ...schema import cells
from ...tables.row import Row

FULL_PRICE = 100  # of an option that is avoided with strength 1
_OR = re.compile(r"\s+or\s+|\s*(?:または|又は)\s*", re.IGNORECASE)

Options = dict[Time, Time]  # each by itself, since equal ones may differ in price


def has_pattern(row: Row) -> bool:
    return "pattern" in row.cells and key(row["pattern"]) not in NOTHING


def names_a_time(text: str, names: Container[str], times: Times) -> bool:
    """Whether one of a cell's choices is a time written out, or begins with a pattern's name, given as a key."""
    for choice in (text, *_OR.split(text)):
        with suppress(CellError):
            if key(choice.split(",")[0]) in names or _written(choice, times):
                return True
    return False


def read_patterns(listed: list[Row], course_rows: list[Row], times: Times) -> Patterns | None:
    """None if no course has a pattern."""
    if any(map(has_pattern, course_rows)):
        return Patterns(listed, times)
    if listed:
        message = Text('No course names a pattern, so all are placed in periods. Name them under "pattern" on Courses.')
        listed[0].warn("pattern", message, kind="unused-patterns")
    return None


class Patterns:
    def __init__(self, rows: list[Row], times: Times) -> None:
        self._times = times
        self._names = Names()
        self._options: dict[str, Options] = {}
        self._cells: dict[str, tuple[Time, ...]] = {}
        for row in rows:
            name = unquote(one_line(row.need("pattern", Text("the pattern's name"))))
            _add(self._options.setdefault(self._names.add(name), {}), self._of_row(row))

    def _of_row(self, row: Row) -> list[Time]:
        row.need("days", Text("the days, such as MWF"))
        row.need("start", Text("one start or several"))
        row.need("minutes", Text("the minutes that a meeting lasts"))
        sets, starts = row.get("days", self._days), row.get("start", _starts)
        length, price = row.get("minutes", _length), row.get("avoid", _price) or 0
        if not (sets and starts and length):
            return []
        if max(starts) + length > MINUTES_A_DAY:
            last = clock_text(max(starts))
            row.error("start", Text("From {last} it would run past midnight.", last=last))
            return []
        return [Time(days=days, start=start, length=length, price=price) for days, start in product(sets, starts)]

    def _days(self, text: str) -> list[tuple[int, ...]]:
        spelled = day_sets(text, self._times)
        sets = [tuple(sorted(days)) for days in spelled.sets]
        singles = 1 < len(sets) < 4 and all(len(days) == 1 for days in sets) and not _OR.search(text)
        if singles or spelled.doubtful or (re.search("[-~]", fold(text)) and max(map(len, sets)) > 2):
            both = Text.in_context("between days", " and ")
            named = (Text.joined((self._times.week.days[day] for day in days), both) for days in sets)
            message = Text(
                '"{text}" is read as {days}. Write Mon/Wed for a course that meets on both days, and Mon or Wed '
                "for a choice.",
                text=brief(text),
                days=Text.joined(named, Text.in_context("between days", " or ")),
            )
            raise Doubt(sets, message, "pattern-days", Severity.CLASH)
        return sets

    def of(self, row: Row) -> tuple[Time, ...]:
        """What a course's cell allows. Equal cells share one tuple."""
        text = row["pattern"]
        if text not in self._cells:
            self._cells[text] = row.get("pattern", self._cell) or ()
        elif not self._cells[text]:
            row.spoiled += ("pattern",)
        return self._cells[text]

    def _cell(self, text: str) -> tuple[Time, ...]:
        found: Options = {}
        listed = 0  # the most times that are written out with no "or" between them
        for choice in [text] if self._names.get(text) else _OR.split(text):
            rest = []
            for item in self._names.split(choice):
                if name := self._names.get(item):
                    _add(found, list(self._options[name].values()))
                else:
                    rest.append(item)
            if rest and not has_hours(fold(choice)):
                hint = self._names.offer(rest[0], Text(' A course with no weekly time has 0 under "per week".'))
                raise CellError(
                    Text(
                        '"{rest}" is neither on the Patterns sheet nor a time such as MWF 10:00-10:50.{hint}',
                        rest=brief(rest[0]),
                        hint=hint,
                    ),
                )
            written = _written(", ".join(rest), self._times) if rest else []
            listed = max(listed, len(written))
            _add(found, written)
        if listed > 1:
            raise Loss(
                tuple(found.values()),
                Text(
                    'The course takes only one of the times in "{text}". If that is meant, write "or" between '
                    "them; if it meets at each, give each a row of its own.",
                    text=brief(text),
                ),
                "pattern-choice",
            )
        return tuple(found.values())


def _add(options: Options, more: list[Time]) -> None:
    """A time that is listed twice has the higher price, so that a second row can mark some starts as avoided."""
    for option in more:
        options[option] = max(option, options.get(option, option), key=lambda time: time.price)


def _written(text: str, times: Times) -> list[Time]:
    found = []
    for item in times.items(text):
        closed = [hours for hours in item.hours if not isinstance(hours, OpenHours)]
        whole = [(start, end) for start, end in closed if start and end]
        if not item.days or not whole or len(whole) < len(item.hours) or item.periods or item.strength:
            raise CellError(
                Text(
                    '"{text}" needs days, a start and an end, as in MWF 10:00-10:50 or Mon/Wed 1-2:15pm.',
                    text=brief(text),
                ),
            )
        days = tuple(sorted(set(item.days)))
        found += [Time(days=days, start=start, length=end - start) for start, end in whole]
    return found


def _starts(text: str) -> list[int]:
    # Excel gives 1:00 its zero, so that says nothing of the morning.
    return parse_starts(fold(text), zero_is_morning=not isinstance(text, Dated)).sure()


def _length(text: str) -> int:
    return parse_length(text).sure()


def _price(text: str) -> int:
    with suppress(CellError):
        return FULL_PRICE * cells.yes_or_no(text, ("△", "avoid"))
    return max(1, round(FULL_PRICE * cells.share(text)))
