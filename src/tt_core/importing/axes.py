"""The head of a grid: rows that run through the days or the periods, and what each column under them stands for."""

from __future__ import annotations

import datetime
import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from ..formats.sheets.grid import Cells
from . import patterns, slots
from .headers import is_header, names_a_part
from .tables import Page

Clock = tuple[datetime.time, ...]


@dataclass(slots=True)
class Mark:
    """What a row or a column of a grid stands for."""

    day: int | None = None
    periods: tuple[int, ...] = ()
    clock: Clock = ()
    part: str = ""  # the header of one part of a lesson, such as its teacher
    labels: dict[int, str] = field(default_factory=dict)  # anything else, by the line that it is in
    band: int = 0  # neighbours with one number hold the lessons of one slot


@dataclass
class Head:
    """Some rows of headers, and the runs of columns under them. Two runs are two grids side by side."""

    rows: list[int]
    marks: dict[int, Mark]
    runs: list[list[int]]
    breaks: set[int]  # periods that a break follows


def is_break(text: str) -> bool:
    return (
        len(text) < 80
        and patterns.BREAK.fullmatch("".join(patterns.CLOCK.sub("", slots.normal(text)).split()).strip("()"))
        is not None
    )


def _days(cells: Cells) -> dict[int, int]:
    found = {c: days[0] for c, text in sorted(cells.items()) if len(days := slots.days_of(text)) == 1}
    initials = {
        c: text.upper() for c, text in sorted(cells.items()) if re.fullmatch("[MTWRFS一二三四五六]|T[uh]", text)
    }
    if re.fullmatch("MTU?W(T|TH|R)FS{0,2}|一二三四五六?", "".join(initials.values())):
        return {column: day for day, column in enumerate(initials)}
    steps = [(b - a) % 7 for a, b in pairwise(found.values()) if a != b]
    return found if steps and 2 * steps.count(1) >= len(steps) - 1 and (len(steps) > 1 or len(cells) < 5) else {}


def _periods(cells: Cells) -> dict[int, tuple[int, ...]]:
    found = {c: periods for c, text in sorted(cells.items()) if (periods := slots.periods_of(text))}
    if not found:
        return {}
    first = min(periods[0] for periods in found.values())
    steps = [b[0] == a[-1] + 1 for a, b in pairwise(found.values()) if a != b]
    restarts = sum(b[0] == first for a, b in pairwise(found.values()) if a != b)
    worded = not any(cells[column].isdigit() for column in found)
    enough = sum(steps) > (0 if worded else 1) and first < 3 and sum(steps) >= restarts
    return found if enough and sum(steps) + restarts >= 0.9 * len(steps) else {}


def _slots(cells: Cells) -> dict[int, slots.Slot]:
    read = {c: slots.when(text, long_days=True).slots for c, text in sorted(cells.items()) if len(text) < 30}
    found = {c: each[0] for c, each in read.items() if len(each) == 1 and not each[0].rest}
    steps = sum(b.day == a.day and b.periods[0] == a.periods[-1] + 1 for a, b in pairwise(found.values()))
    return found if steps > 1 and 2 * steps >= len(found) else {}


def _clocks(cells: Cells) -> dict[int, Clock]:
    found = {c: clock for c, text in sorted(cells.items()) if len(text) < 30 and (clock := slots.clock_of(text))}
    return found if len(found) > 2 and 3 * sum(a < b for a, b in pairwise(found.values())) > 2 * len(found) - 3 else {}


def _is_axis(cells: Cells) -> bool:
    if len(cells) < 2:
        return False
    texts = [cells[column] for column in sorted(cells)]
    middle = texts[max(0, len(texts) // 2 - 2) : len(texts) // 2 + 2]
    kinds = [kind for text in middle if len(text) < 40 and (kind := _kind_of_label(text))]
    if len(set(kinds)) == len(kinds):  # the quick way out for nearly every row of a list
        return False
    return any(2 * len(read(cells)) >= len(cells) for read in (_days, _periods, _slots, _clocks))


@lru_cache(maxsize=1 << 14)
def _kind_of_label(text: str) -> str:
    if slots.days_of(text, letters=len(text) < 3):
        return "day"
    if slots.periods_of(text) or slots.clock_of(text):
        return "period"
    return "slot" if slots.when(text, long_days=True).slots else ""


def find_heads(page: Page) -> list[Head]:
    groups: list[list[int]] = []
    last = -9
    for index, number in enumerate(page.numbers):
        if _is_axis(page.rows[number]):
            # One row of labels may lie between the days and the periods.
            if index - last == 1 or (
                index - last == 2 and _days(page.rows[groups[-1][0]]) and not _days(page.rows[number])
            ):
                groups[-1] += page.numbers[last + 1 : index + 1]
            else:
                groups.append([number])
            last = index
    return [head for rows in groups if (head := _head(page, rows)).runs]


def _reach(page: Page, row: int, columns: list[int], ends: set[int]) -> dict[int, int]:
    """For each column, the label that stands over it: by merging, or as the last one to its left.

    A label in `ends` closes its run, and is no wider than the others.
    """
    widths = [b - a for a, b in pairwise(columns) if a not in ends]
    found = {}
    for column, following in zip(columns, [*columns[1:], page.width + 9], strict=True):
        end = min(following, column + max(widths, default=1)) if column in ends or column == columns[-1] else following
        if (row, column) in page.spans and page.spans[row, column][1] > column:
            end = min(following, page.spans[row, column][1] + 1)
        found[column] = column
        for each in range(column + 1, end):
            if page.text(row, each):
                break
            found[each] = column
    return found


def _head(page: Page, rows: list[int]) -> Head:
    days: dict[int, int] = {}
    periods: dict[int, tuple[int, ...]] = {}
    clocks: dict[int, Clock] = {}
    day_row = period_row = 0
    labels = []
    for number in rows:
        cells = page.rows[number]
        clocks = clocks or _clocks(cells)
        if not periods and (both := _slots(cells)):
            days, periods = {c: each.day for c, each in both.items()}, {c: each.periods for c, each in both.items()}
            day_row = period_row = number
        elif not days and len(_days(cells)) > len(_periods(cells)):
            days = _days(cells)
            day_row = number
        elif not periods and (periods := _periods(cells)):
            period_row = number
        elif not _is_axis(cells):
            labels.append(number)
    if len(rows) > 1 and (ends := next((c for n in rows if (c := _clocks(page.rows[n])) and c != clocks), None)):
        clocks = {column: (clock[0], ends.get(column, clock)[-1]) for column, clock in clocks.items()}
    marks = _time_marks(page, (day_row, days), (period_row, periods), clocks)
    breaks: set[int] = set()
    for column in range(min(marks, default=0), max(marks, default=0)):
        rests = any(is_break(page.text(n, column)) for n in page.between(rows[0], rows[-1] + 6))
        if rests and column not in periods and column not in days:
            marks.pop(column, None)
            breaks.update(marks[column - 1].periods[-1:] if column - 1 in marks else ())
    head = Head(rows, marks, [], breaks)
    if marks:
        _label(page, head, labels)
    return head


def _time_marks(
    page: Page,
    days: tuple[int, dict[int, int]],
    periods: tuple[int, dict[int, tuple[int, ...]]],
    clocks: dict[int, Clock],
) -> dict[int, Mark]:
    (day_row, day_at), (period_row, period_at) = days, periods
    restarts = {a for a, b in pairwise(day_at) if day_at[b] == next(iter(day_at.values())) != day_at[a]}
    over = _reach(page, day_row, list(day_at), restarts) if day_at else {}
    if not period_at:
        if clocks and len(clocks) > len(day_at):
            return {column: Mark(day_at.get(over.get(column, 0)), clock=clock) for column, clock in clocks.items()}
        return {column: Mark(day_at[label]) for column, label in over.items()}
    ends = {a for a, b in pairwise(period_at) if period_at[b] < period_at[a]}
    marks = {
        column: Mark(periods=period_at[label], clock=clocks.get(label, ()))
        for column, label in _reach(page, period_row, list(period_at), ends).items()
        if column == label or column not in clocks
    }
    # A day's name may stand anywhere over its run of periods, or just before it.
    run: list[int] = []
    for column in marks:
        run.append(column)
        if column + 1 not in marks or column + 1 in period_at:
            following = next((period_at[c] for c in period_at if c > column), ())
            if following < marks[column].periods:
                inside = {day_at[c] for c in range(run[0], column + 1) if c in day_at}
                for each in run:
                    only = next(iter(inside)) if len(inside) == 1 else day_at.get(run[0] - 1) if not inside else None
                    marks[each].day = day_at.get(over.get(each, 0)) if only is None else only
                run = []
    return marks


def _label(page: Page, head: Head, labels: list[int]) -> None:
    """Take in the rows that divide a day's columns further, and tell the runs apart."""
    marks = head.marks
    divided = any((a.day, a.periods, a.clock) == (b.day, b.periods, b.clock) for a, b in pairwise(marks.values()))
    for number in page.between(head.rows[-1] + 1, head.rows[-1] + 9)[:2]:
        inside = [text for column, text in page.rows[number].items() if column in marks]
        stub = [page.shown(number, column) for column in range(1, min(marks))]
        timed = any(slots.periods_of(text) or slots.days_of(text) or slots.clock_of(text) for text in stub)
        if not divided or not inside or timed or 2 * len(set(inside)) > len(inside) + 1:
            break
        parts = 2 * sum(map(is_header, inside)) >= len(inside)
        if not parts and any(text and not is_header(text) for text in stub):
            break
        head.rows.append(number)
        labels.append(number)
    for number in labels:
        cells = {column: text for column, text in sorted(page.rows[number].items()) if column in marks}
        parts = 2 * sum(map(names_a_part, cells.values())) >= len(cells)
        for column, label in _reach(page, number, list(cells), set()).items() if cells else ():
            if column in marks and parts:
                marks[column].part = cells[label]
            elif column in marks:
                marks[column].labels[number] = cells[label]
    seen: set[object] = set()
    last: object = None
    below = page.between(head.rows[-1] + 1, head.rows[-1] + 30)
    for column, mark in marks.items():
        slot = (mark.day, mark.periods, mark.clock, *mark.labels.values())
        gap = range(head.runs[-1][-1] + 1, column) if head.runs else ()
        stubbed = (
            sum(not is_break(text) for n in below for c in gap if len(text := page.text(n, c)) > 1 or text.isdigit())
            > 1
        )
        if not head.runs or (slot != last and slot in seen) or stubbed:
            head.runs.append([])
            seen = set()
        mark.band = column if slot != last else marks[head.runs[-1][-1]].band
        seen.add(last := slot)
        head.runs[-1].append(column)
