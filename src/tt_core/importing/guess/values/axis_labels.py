"""Labels that only their neighbours explain, and what they mean."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection

from ....spelling.numbers import NUMERALS
from ...notation import patterns, slots
from ...notation.headers import field_named, is_header
from ...pages import At, Page
from ..tables.lists import HEADER_ROWS
from .axis_orders import days_within, times_in_order

_LONGEST = 4  # hours
_DAYS_IN_NUMERALS = 6  # Sunday has a sign of its own
_MOST_LABELS = 100  # different ones, on an axis of time
_STUB = 4  # columns
_TWO_WEEKS = (("I", "II"), ("1", "2"), ("A", "B"))
_START = re.compile(r"([01]?\d|2[0-3])(?:[.-]([0-5][05]))?")
_DASHED = re.compile(r"(\d\d?)-([0-5][05]) ?[-–] ?(\d\d?)-([0-5][05])")  # 8-30 - 10-00
_JOINED_HOURS = re.compile(r"(?i)(\d[\w:.]*?[a-z\d])_(\d\d?(?:[:.]\d\d)?)([ap]m|noon)")  # as a database names a column


def respelled(page: Page) -> tuple[Page, set[int]]:
    """The page with its axes written out, and the rows that also named the parts of their lessons."""
    changes: dict[At, str] = {}
    lines: dict[At, dict[At, str]] = defaultdict(dict)
    for row, cells in page.rows.items():
        for column, text in cells.items():
            if len(text) < 18 and text[0].isdigit():
                lines[row, 0][row, column] = lines[0, column][row, column] = text
    for line in (line for line in lines.values() if len(line) > 2):
        hours = hours_meant(set(line.values()), on_axis=True)
        changes |= {at: hours[text] for at, text in line.items() if text in hours}
    changes |= _counted(page)
    split: dict[str, tuple[str, str]] = {}
    for cells in (page.rows[number] for number in page.numbers[:HEADER_ROWS]):
        if len(cells) > 5 and not any(map(str.isdigit, cells.values())) and (split := slots_and_parts(cells.values())):
            break
    named = {
        (n, c): split[text][0] for n, cells in page.rows.items() if split for c, text in cells.items() if text in split
    }
    rows = dict(page.rows)
    for (row, column), text in (changes | named).items():
        rows[row] = rows[row] | {column: text}
    return page.with_rows(rows) if changes or named else page, {row for row, _ in named}


def respelled_by_order(page: Page) -> Page:
    """With the labels that only their order explains, from the lines at its top and its left edge."""
    lines = [set(page.rows[number].values()) for number in page.numbers[:HEADER_ROWS]]
    left = min(map(min, page.rows.values()), default=0)
    lines += [{page.text(number, column) for number in page.numbers} for column in range(left, left + _STUB)]
    lines = [line for line in lines if len(line) < _MOST_LABELS]
    meant = {text: own for line in lines for text, own in (days_within(line) or times_in_order(line)).items()}
    rows = {n: {column: meant.get(text, text) for column, text in cells.items()} for n, cells in page.rows.items()}
    return page.with_rows(rows) if meant else page


def _counted(page: Page) -> dict[At, str]:
    """Days that are numbers under their header, and periods that are numerals where those cannot be the days."""
    changes: dict[At, str] = {}
    lines: dict[At, dict[At, str]] = defaultdict(dict)
    has_days, top = False, set(page.numbers[:HEADER_ROWS])
    for row, cells in page.rows.items():
        for column, text in cells.items():
            if len(text) == 1 and text in NUMERALS:
                lines[row, 0][row, column] = lines[0, column][row, column] = text
            elif row in top and len(text) < 12:
                has_days = has_days or bool(slots.days_of(text))
                if is_header(text) and field_named(text) == "day":
                    under = {(n, column): own for n in page.numbers if n > row and (own := page.text(n, column))}
                    days = numbered_days(set(under.values()) - {text})
                    changes |= {at: days[own] for at, own in under.items() if own in days}
    for line in lines.values():
        periods = numbered_periods(set(line.values()))
        if len(periods) > (2 if has_days else _DAYS_IN_NUMERALS):
            changes |= {at: periods[text] for at, text in line.items()}
    return changes


def numbered_days(texts: Collection[str]) -> dict[str, str]:
    """A week that begins at 2 has Monday there."""
    digits = sorted(text for text in texts if text.isdecimal())
    if len(digits) < max(slots.WORKING_DAYS, len(texts) - 1) or "".join(digits) not in "12345678" or digits[0] > "2":
        return {}
    return {digit: slots.day_text([day]) for day, digit in enumerate(digits[:7])}


def numbered_periods(texts: Collection[str]) -> dict[str, str]:
    return {numeral: str(number) for number, numeral in enumerate(NUMERALS, 1) if numeral in texts}


def weeks_meant(texts: Collection[str]) -> dict[str, str]:
    """Two weeks that take turns."""
    return next((dict(zip(pair, ("odd", "even"), strict=True)) for pair in _TWO_WEEKS if set(pair) == set(texts)), {})


def hours_meant(texts: Collection[str], *, on_axis: bool = False) -> dict[str, str]:
    """`9-10` may be periods or a class. They are hours where one begins as another ends."""
    found = {text: match for text in texts if (match := patterns.HOURS.fullmatch(slots.normal(text)))}
    if len(found) > 1 and _are_hours({(int(match[1]), int(match[3]), bool(match[4])) for match in found.values()}):
        return {
            text: "-".join(f"{m[at]}:{(m[at + 1] or ':00')[1:]}" for at in (1, 3))
            for text, m in found.items()
            if len(slots.clock_of(text)) < 2 or not (m[2] and m[4])
        }
    if starts := _starts_meant(texts, on_axis=on_axis):
        return starts
    if dashed := list(filter(None, map(_DASHED.fullmatch, texts))):
        return {match[0]: match.expand(r"\1:\2-\3:\4") for match in dashed}
    joined = filter(None, map(_JOINED_HOURS.fullmatch, texts))
    return {match[0]: f"{match[1]}-{match[2]}{match[3]}".lower().replace("noon", "pm") for match in joined}


def _starts_meant(texts: Collection[str], *, on_axis: bool) -> dict[str, str]:
    """`9.00` is a time of day where no period would be so late. So is `9`, on an axis that runs on from it."""
    found = {text: match for text in texts if (match := _START.fullmatch(text))}
    hours = sorted({int(match[1]) for match in found.values()})
    is_dotted = all(match[2] for match in found.values())
    runs_on = on_axis and len(hours) > 3 and hours[0] <= slots.FIRST_HOUR + 2 and hours[-1] - hours[0] <= len(hours)
    if len(hours) < 2 or len(found) < 0.8 * len(texts) or hours[0] < slots.FIRST_HOUR or not (runs_on or is_dotted):
        return {}
    return {text: f"{match[1]}:{match[2] or '00'}" for text, match in found.items()}


def _are_hours(spans: set[tuple[int, int, bool]]) -> bool:
    """Each span is two hours, and whether the second has minutes."""
    if any(
        start > 23 or (end - start) % 12 > _LONGEST or (start == end and not minutes) for start, end, minutes in spans
    ):
        return False
    starts = {start for start, _, _ in spans}
    return any(
        start >= slots.FIRST_HOUR and (minutes or (end > slots.FIRST_HOUR + 1 and end in starts))
        for start, end, minutes in spans
    )


def slots_and_parts(texts: Collection[str]) -> dict[str, tuple[str, str]]:
    """`Period 1 Subject`, `Period 1 Teacher` and so on are two lines of a grid's head in one."""
    split = {text: found for text in texts if (found := _slot_and_part(text))}
    return split if sum(field_named(part) == "course" for _, part in split.values()) > 2 else {}


def _slot_and_part(text: str) -> tuple[str, str] | None:
    for cut in range(1, len(text)) if len(text) < 30 else ():
        halves = text[:cut].strip(" _-("), text[cut:].strip(" _-()")
        for slot, part in (halves, halves[::-1]):
            if is_header(part) and field_named(part) in ("course", "teachers", "rooms") and not slot.isdigit():
                slot = slot.replace("_", " ")
                if slots.periods_of(slot) or slots.days_of(slot) or slots.when(slot).slots:
                    return slot, part
    return None
