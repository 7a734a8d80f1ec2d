"""The head of a grid: rows that run through the days or the periods, and what each column under them stands for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise

from ....formats.sheets.grid import Cells
from ...apply.axes import Axes, Mark
from ...entries import Clock
from ...fields import TIMES
from ...layout import Area, Block, Place, TableLayout
from ...layout.parts import CLOCK, DAY, END, PART, PERIOD
from ...notation import slots
from ...notation.headers import field_named, is_header, names_a_part
from ...pages import Page


@dataclass
class Head:
    """Some rows of headers, and the runs of columns under them. Two runs are two grids side by side."""

    rows: list[int]
    axes: dict[str, Place]
    marks: dict[int, Mark]
    runs: list[list[int]]


def _days(cells: Cells) -> dict[int, int]:
    found = {c: days[0] for c, text in sorted(cells.items()) if 0 < len(days := slots.days_of_label(text)) < 4}
    if len(week := slots.week_along(cells)) > len(found):
        return week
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
    found = {c: own[0] for c, own in read.items() if len(own) == 1 and not own[0].rest}
    steps = sum(b.day == a.day and b.periods[0] == a.periods[-1] + 1 for a, b in pairwise(found.values()))
    has_days = len({slot.day for slot in found.values()}) > 1  # R1, R2 and R3 are rooms, and no Thursday
    return found if has_days and steps > 1 and 2 * steps >= len(found) else {}


def _clocks(cells: Cells) -> dict[int, Clock]:
    found: dict[int, Clock] = {}
    for column, text in sorted(cells.items()):
        if len(text) < 40 and (clock := slots.following(found.values(), text)):
            found[column] = clock
    return found if len(found) > 2 and 3 * sum(a < b for a, b in pairwise(found.values())) > 2 * len(found) - 3 else {}


def _is_axis(cells: Cells) -> bool:
    """Whether half of a row runs through days or periods. A header such as Room may follow each of those."""
    if len(set(cells.values())) < len(cells):
        repeated = {text for text, n in Counter(cells.values()).items() if n > 1 and is_header(text)}
        cells = {column: text for column, text in cells.items() if text not in repeated}
    if len(cells) < 2:
        return False
    texts = [cells[column] for column in sorted(cells)]
    middle = texts[max(0, len(texts) // 2 - 2) : len(texts) // 2 + 2]
    kinds = [kind for text in middle if len(text) < 40 and (kind := _kind_of_label(text))]
    if len(set(kinds)) == len(kinds):  # the quick way out for nearly every row of a list
        return len(cells) <= 2 * len(slots.week_along(cells))
    n_worded = sum(not cells[column].isdigit() for column in _periods(cells))  # these are sure, however wide the stub
    return n_worded > 2 or any(2 * len(read(cells)) >= len(cells) for read in (_days, _periods, _slots, _clocks))


@lru_cache(maxsize=1 << 14)
def _kind_of_label(text: str) -> str:
    if slots.days_of(text, letters=len(text) < 3) or slots.days_of_label(text):
        return "day"
    if slots.periods_of(text) or slots.clock_of(text):
        return "period"
    return "slot" if slots.when(text, long_days=True).slots else ""


def find_heads(page: Page, rows_with_parts: Collection[int]) -> list[Head]:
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
    return [head for rows in groups if (head := _head(page, rows, rows_with_parts)).runs]


def _head(page: Page, rows: list[int], rows_with_parts: Collection[int]) -> Head:
    axes, first = _time_axes(page, rows)
    head = Head(rows, axes, {}, [])
    if not axes:
        return head
    finest = axes.get(PERIOD) or axes[DAY]
    between = Counter(text for column, text in page.rows[finest.row].items() if column > first)
    if any(n > 1 and names_a_part(text) and field_named(text) not in TIMES for text, n in between.items()):
        axes[PART] = finest
    head.marks, pauses = _marks(page, head, first)
    kept = _within_reach(page, head)
    if kept:
        head.marks = {column: head.marks[column] for column in kept}
        for number in (*(n for n in rows if not _gives_times(page, n, axes)), *_rows_under(page, head)):
            texts = [text for column, text in page.rows[number].items() if column in head.marks]
            axes |= dict.fromkeys(axes_of(texts, f"label{head.rows.index(number)}"), Place(number))
        head.marks = {column: mark for column, mark in _marks(page, head, first)[0].items() if column in head.marks}
        axes |= {PART: finest} if finest.row in rows_with_parts else {}
        _find_runs(page, head, pauses)
    return head


def _gives_times(page: Page, number: int, axes: dict[str, Place]) -> bool:
    """Beside the periods, a row of I and II is of weeks."""
    counts = Counter(page.rows[number].values())
    take_turns = sum(n > 1 for n in counts.values()) == 2 and Place(number) not in axes.values()
    return _is_axis(page.rows[number]) and not take_turns


def axes_of(texts: Sequence[str], label: str) -> list[str]:
    """The names of a line that gives no times: it heads the parts of lessons, or says whose they are, or both."""
    parts = list(filter(names_a_part, texts))
    others = set(texts) - set(parts)
    if len(parts) > len(set(parts)) and 2 * len(parts) >= len(texts) - 1 and "course" not in map(field_named, parts):
        return [PART, label] if len(others) > 1 else [PART]  # 1A, Room, 1B, Room
    return [] if not texts else [PART] if 2 * len(parts) >= len(texts) else [label]


def _time_axes(page: Page, rows: list[int]) -> tuple[dict[str, Place], int]:
    """With the column where the finest of them begins."""
    found: dict[str, tuple[int, Collection[int]]] = {}
    for number in rows:
        cells = page.rows[number]
        if PERIOD not in found and (both := _slots(cells)):
            found[DAY] = found[PERIOD] = number, both
        elif DAY not in found and len(_days(cells)) > len(_periods(cells)):
            found[DAY] = number, _days(cells)
        elif PERIOD not in found and (periods := _periods(cells)):
            found[PERIOD] = number, periods
    clocks = [(number, own) for number in rows if (own := _clocks(page.rows[number]))]
    clocks = clocks[:1] + [later for later in clocks[1:] if later[1] != clocks[0][1]][:1]
    if PERIOD in found:
        found |= {name: own for name, own in zip((CLOCK, END), clocks, strict=False) if own[0] != found[PERIOD][0]}
    elif clocks and len(clocks[0][1]) > len(found.get(DAY, (0, ()))[1]):
        found |= dict(zip((PERIOD, END), clocks, strict=False))
    finest = found.get(PERIOD) or found.get(DAY)
    return {name: Place(number) for name, (number, _) in found.items()}, min(finest[1]) if finest else 0


def _marks(page: Page, head: Head, first: int) -> tuple[dict[int, Mark], set[int]]:
    """With the columns that are breaks."""
    block = Block(page.name, Area(head.rows[-1] + 1, first, right=page.width + 8), labels=head.axes)
    side = Axes(page, block, TableLayout("grid", [block]), across=True)
    return side.marks(), side.pauses


def _within_reach(page: Page, head: Head) -> list[int]:
    """A label that closes a run of days or periods stands over no more columns than the others do."""
    finest = PERIOD if PERIOD in head.axes else DAY
    spans = [list(columns) for _, columns in groupby(head.marks, lambda column: head.marks[column].cells.get(finest))]
    order = [head.marks[span[0]].time[finest == PERIOD] for span in spans]
    closes = [later == order[0] != own or (finest == PERIOD and later < own) for own, later in pairwise(order)]  # type: ignore[operator]
    widest = max((len(span) for span, is_last in zip(spans, closes, strict=False) if not is_last), default=1)
    return [
        column
        for span, is_last in zip(spans, [*closes, True], strict=False)
        for column in (span[:widest] if is_last and head.marks[span[0]].cells.get(finest) not in page.spans else span)
    ]


def _rows_under(page: Page, head: Head) -> list[int]:
    """Take into the head the rows that divide a slot's columns further, by class or by part of a lesson."""
    marks, found = head.marks, []
    if not any(a.time == b.time for a, b in pairwise(marks.values())):
        return []
    for number in page.between(head.rows[-1] + 1, head.rows[-1] + 9)[:2]:
        inside = [text for column, text in page.rows[number].items() if column in marks]
        stub = list(filter(None, (page.shown(number, column) for column in range(1, min(marks)))))
        stub = [text for text in stub if not (text.isdecimal() and all(map(is_header, inside)))]  # rows' numbers
        timed = any(slots.periods_of(text) or slots.days_of(text) or slots.clock_of(text) for text in stub)
        repeats = inside and 2 * len(set(inside)) <= len(inside) + 1
        parts = 2 * sum(map(is_header, inside)) >= len(inside)
        beside = (text for column, text in page.rows[number].items() if column < min(marks))
        are_weeks = all(slots.weeks_in(text) for text in inside)
        if timed or not repeats or not (parts or are_weeks or all(map(is_header, beside))):
            break
        found.append(number)
        if parts:  # the lessons come next, however alike they are
            break
    head.rows += found
    return found


def _find_runs(page: Page, head: Head, pauses: set[int]) -> None:
    """Another grid begins where a slot comes round again, or after a column that labels rows."""
    seen: set[object] = set()
    last: object = None
    below = page.between(head.rows[-1] + 1, head.rows[-1] + 30)
    for column, mark in head.marks.items():
        slot = mark.slot
        gap = set(range(head.runs[-1][-1] + 1, column)) - pauses if head.runs else ()
        texts = (page.text(number, c) for number in below for c in gap)
        stubbed = sum(not slots.is_break(text) for text in texts if len(text) > 1 or text.isdigit()) > 1
        if not head.runs or (slot != last and slot in seen) or stubbed:
            head.runs.append([])
            seen = set()
        seen.add(last := slot)
        head.runs[-1].append(column)
