"""Find timetable grids on a page, and cut each into the patches that hold the lessons of one slot.

Only heads that run across are looked for: a grid whose days and periods both run down is found on the turned page.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ..formats.sheets.grid import letters
from ..formats.workbook import stand_ins
from ..model import Origin
from . import likeness, patterns, slots, titles
from .axes import Clock, Head, Mark, find_heads, is_break
from .headers import field_named, is_header, names_a_part
from .tables import DAY, PERIOD, TITLE, Column, Page, Place

_TITLE_ROWS = 6
_ARROWS = frozenset("→⇒↓⇓←|│")


@dataclass(slots=True)
class Patch:
    """The cells of one slot, for one class, teacher or room."""

    origin: Origin
    facts: dict[Column, str]
    cells: list[list[tuple[str, str]]]  # by row: the header of its part, if it has one, and its text


@dataclass
class Grids:
    headed: bool = False  # a row runs through the days, whether or not a grid is under it
    patches: list[Patch] = field(default_factory=list)
    used: set[Place] = field(default_factory=set)
    titles: list[list[Place]] = field(default_factory=list)
    clocks: dict[int, Clock] = field(default_factory=dict)  # by period
    breaks: set[int] = field(default_factory=set)
    days: set[int] = field(default_factory=set)
    periods: set[int] = field(default_factory=set)


def find_grids(page: Page) -> Grids:
    heads = find_heads(page)
    found = Grids(headed=any(mark.day is not None for head in heads for mark in head.marks.values()))
    frames: list[tuple[list[Patch], list[list[str]]]] = []
    top = 0
    for head, end in zip(heads, [*(each.rows[0] for each in heads[1:]), 1 << 21], strict=False):
        rows: dict[int, Mark] = {}
        stub: list[int] = []
        left, bottom = 1, top
        for index, run in enumerate(head.runs):
            numbers = page.between(head.rows[-1] + 1, end)
            own = [c for c in range(max(left, run[0] - 12), run[0]) if any(page.text(n, c) for n in numbers)]
            if own or not rows:
                marks = _Stub(page, head, run, own, numbers, found).marks()
                if not marks and len(head.runs) == 1:  # written from right to left
                    own = list(range(run[-1] + 1, min(page.width, run[-1] + 3) + 1))
                    marks = _Stub(page, head, run, own, numbers, found).marks() if own else {}
                rows, stub = (marks, own) if marks or not rows else (rows, stub)
            right = run[-1] if index + 1 < len(head.runs) else page.width
            above = _titles(page, head, range(left, right + 1), run[0], top)
            facts = titles.facts(page.name, [[page.text(*place) for place in row] for row in above])
            patches = _patches(page, head, run, rows, facts)
            if patches is not None:
                frames.append((patches, [[page.text(*place) for place in row] for row in above]))
                found.titles += above
                found.used.update(place for row in above for place in row)
                found.used.update((n, c) for n in (*head.rows, *rows) for c in (*stub, *range(run[0], run[-1] + 1)))
                _note_week(found, head, [*(head.marks[column] for column in run), *rows.values()])
                bottom = max(bottom, *rows)
            left = run[-1] + 1
        top = bottom
    for (patches, _), label in zip(frames, titles.telling([above for _, above in frames]), strict=True):
        for patch in patches:
            patch.facts = patch.facts | {Column(TITLE): label} if label else patch.facts
        found.patches += patches
    return found


def _note_week(found: Grids, head: Head, marks: list[Mark]) -> None:
    found.breaks |= head.breaks
    for mark in marks:
        found.days.update([] if mark.day is None else [mark.day])
        found.periods.update(mark.periods)
        if mark.clock and len(mark.periods) == 1:
            found.clocks.setdefault(mark.periods[0], mark.clock)


def _titles(page: Page, head: Head, columns: range, first: int, top: int) -> list[list[Place]]:
    """The filled cells in a grid's corner and above it, the nearest row first."""
    corner = [
        (n, c) for n in head.rows for c in range(columns[0], first) if (text := page.text(n, c)) and not is_header(text)
    ]
    above = [
        [(number, column) for column in sorted(page.rows[number]) if column in columns]
        for number in reversed(page.between(top + 1, head.rows[0])[-_TITLE_ROWS:])
    ]
    return [row for row in (corner, *above) if row and len(row) < 9 and not stand_ins.is_total(page.text(*row[0]))]


class _Stub:
    """The columns to the left of a grid, which say what each of its rows stands for."""

    def __init__(
        self, page: Page, head: Head, run: list[int], columns: list[int], numbers: list[int], found: Grids
    ) -> None:
        self.page, self.run, self.columns, self.numbers, self.found = page, run, columns, numbers, found
        first = head.marks[run[0]]
        texts = {column: [text for n in numbers if (text := page.text(n, column))] for column in columns}

        def best(read: str, among: list[int]) -> int:
            counts = {c: len({text for text in texts[c] if likeness.of(read, text) == 1}) for c in among}
            return max((c for c in among if counts[c] > 1), key=lambda c: (counts[c], c), default=0)

        self.day = best("day", columns) if first.day is None else 0
        self.period = self.clock = 0
        if not first.periods and not first.clock:
            named = [c for c in columns if any(field_named(page.text(n, c)) == "period" for n in head.rows)]
            counted = [c for c in columns if c != self.day and _counts_up(texts[c])]
            self.period = best("period", [c for c in counted if c in named] or counted)
            self.clock = best("clock", [column for column in columns if column != self.period])
        self.part = next((c for c in columns if len(texts[c]) > 3 and all(map(names_a_part, texts[c][:4]))), 0)
        self.axis = self.period or self.clock or self.day
        self.needs_period = not first.periods and not first.clock

    def marks(self) -> dict[int, Mark]:
        if self.needs_period and not (self.period or self.clock):
            return {}
        page, marks = self.page, dict[int, Mark]()
        shift = self._shift()
        mark, live, start, tallest, last = Mark(), False, 0, 0, 0
        for number in self.numbers:
            own = {c: text for c in self.columns if (text := page.text(number + shift * (c == self.axis), c))}
            filled = any(page.shown(number, column) for column in self.run)
            new, live = self._next(mark, own, live, filled)
            if new is not mark:
                tallest, start = max(tallest, number - start if start else 0), number
                mark = replace(new, band=number)
            elif own.keys() & {self.period, self.clock} and mark.periods and (clock := self._clock(own)):
                mark.clock = (*mark.clock[:1], clock[-1])
            merged = any(page.source(number, column)[0] < number for column in self.columns)
            beyond = tallest and number - start >= tallest and not merged and not self._labelled_after(number)
            if beyond and (number > last + 1 or self._is_remark(number)):
                live = False
            if live and (mark.periods or mark.clock or not self.needs_period):
                marks[number] = replace(mark, part=page.shown(number, self.part)) if self.part else mark
            last = number
        # What follows the last lesson, and is no day or period, is a note or the next grid's title.
        for number in reversed(list(marks)) if not self.axis else ():
            if any(page.shown(number, column) for column in self.run):
                break
            del marks[number]
        return marks

    def _next(self, mark: Mark, own: dict[int, str], live: bool, filled: bool) -> tuple[Mark, bool]:
        """The mark of a row, which is the same object while the band goes on, and whether the row is in the grid."""
        new = replace(mark, labels=dict(mark.labels))
        fresh = False
        for column, text in own.items():
            if column == self.part:
                continue
            if column == self.day and len(days := slots.days_of(text)) == 1:
                new.day, live = days[0], True
            elif column == self.period and (periods := slots.periods_of(text)):
                new.periods, new.clock, live = periods, self._clock(own), True
            elif column in (self.period, self.clock) and (clock := slots.clock_of(text)) and not is_break(text):
                if not self.period:
                    new.clock, live = clock, True
            elif is_break(text):
                self.found.breaks.update(mark.periods[-1:])
                return mark, False
            elif stand_ins.is_total(text) or text[0] == "※" or (column == self.axis and not self._mixed):
                return (mark, live) if patterns.BLANK.fullmatch(text) else (mark, False)
            elif column != self.clock and not any(
                each.fullmatch(slots.normal(text)) for each in (patterns.DATE, patterns.HALF_DAY)
            ):
                new.labels[column] = text
                fresh = not self.part
                live = live or not self.axis
                if not filled and len(text) > 30:
                    return mark, False
        changed = (new.day, new.periods, new.labels) != (mark.day, mark.periods, mark.labels)
        return (new if fresh or changed or (new.clock != mark.clock and not self.period) else mark), live

    @property
    def _mixed(self) -> bool:
        """Whether days are headings in the column that also names the rows."""
        if self.axis != self.day or len(self.columns) > 1:
            return False
        days = [n for n in self.numbers if slots.days_of(self.page.text(n, self.day))]
        return all(len(self.page.rows[number]) == 1 for number in days)

    def _clock(self, own: dict[int, str]) -> Clock:
        times = [time for text in own.values() for time in slots.clock_of(text)]
        return (times[0], times[-1])[: len(times)] if times else ()

    def _shift(self) -> int:
        """How far down its band a label stands, where it is centred and not merged."""
        labelled = [n for n in self.numbers if self.axis and likeness.is_datum(self.page.text(n, self.axis))]
        steps = {b - a for a, b in pairwise(labelled)}
        before = [
            n for n in self.numbers if labelled and n < labelled[0] and any(self.page.text(n, c) for c in self.run)
        ]
        return labelled[0] - before[0] if before and steps and labelled[0] - before[0] < min(steps) - 1 else 0

    def _labelled_after(self, number: int) -> bool:
        later = (
            self.page.text(n, c)
            for n in self.numbers
            if n > number
            for c in ([self.axis] if self.axis else self.columns)
        )
        return any(likeness.is_datum(text) if self.axis else text for text in later)

    def _is_remark(self, number: int) -> bool:
        texts = list(self.page.rows[number].values())
        return texts[0][0] in "※*" or sum(map(is_header, texts)) > 1


def _counts_up(texts: list[str]) -> bool:
    periods = [each for text in texts if (each := slots.periods_of(text))]
    return any(b[0] == a[-1] + 1 for a, b in pairwise(periods)) and min(periods)[0] < 4


def _patches(
    page: Page, head: Head, run: list[int], rows: dict[int, Mark], facts: dict[Column, str]
) -> list[Patch] | None:
    """None if this is no timetable after all."""
    across, down = defaultdict(list), defaultdict(list)
    for each in run:
        across[head.marks[each].band].append(each)
    for number, mark in rows.items():
        down[mark.band].append(number)
    first = head.marks[run[0]]
    dated = (
        first.day is not None
        or any(column.key == DAY for column in facts)
        or any(m.day is not None for m in rows.values())
    )
    if not rows or not dated or (page.turned and _is_list(page, run, list(down.values()), rows)):
        return None
    numbered = len(down) > slots.LAST_PERIOD or any(mark.labels for mark in rows.values())
    labels = _label_columns(page, head, run, rows)
    patches = []
    earlier: dict[object, list[list[tuple[str, str]]]] = {}
    for numbers in down.values():
        for columns in across.values():
            row, column = rows[numbers[0]], head.marks[columns[0]]
            day = row.day if column.day is None else column.day
            seen: set[Place] = set()
            cells = []
            for number in numbers:
                sources = {page.source(number, c): c for c in reversed(columns)}
                places = sorted((c, place) for place, c in sources.items() if place not in seen and place[1] >= run[0])
                seen.update(place for _, place in places)
                line = [
                    (head.marks[c].part or rows[number].part, text)
                    for c, place in places
                    if (text := page.text(*place))
                ]
                cells += [line] if line else []
            whose = (day, *row.labels.values(), *column.labels.values())
            if cells and all(stand_ins.is_ditto(text) or text in _ARROWS for line in cells for _, text in line):
                cells = earlier.get(whose, [])
            earlier[whose] = cells
            if not cells:
                continue
            own = {labels[line]: text for line, text in row.labels.items()}
            own |= {labels[-line]: text for line, text in column.labels.items()}
            if day is not None:
                own[Column(DAY, likely="day")] = patterns.DAY_SIGNS[0][day]
            periods, clock = column.periods or row.periods, column.clock or row.clock
            own[Column(PERIOD, likely="period" if periods else "time")] = ",".join(map(str, periods)) or "-".join(
                f"{time:%H:%M}" for time in clock
            )
            patches.append(Patch(page.at(*min(place for place in seen if page.text(*place))), facts | own, cells))
    texts = [text for patch in patches for line in patch.cells for _, text in line]
    # Ticks are somebody's free times, and periods under days are a list's.
    marks = sum(
        bool(
            patterns.TICK.fullmatch(text) or text in "×△" or (not first.periods and numbered and slots.periods_of(text))
        )
        for text in texts
    )
    return patches if 2 * marks <= len(texts) else None


def _is_list(page: Page, run: list[int], bands: list[list[int]], rows: dict[int, Mark]) -> bool:
    """With days and periods running down, a grid's columns all hold lessons, where a list's hold different things."""
    if not any(mark.labels or mark.part for mark in rows.values()):
        return True
    numeric = set()
    for numbers in bands:
        texts = [text for number in numbers for column in run if (text := page.text(number, column))]
        n_short = sum(len(text) < 12 and "\n" not in text and likeness.of("course", text) < 0.4 for text in texts)
        numeric.add(
            None
            if len(texts) < 3 or len(numbers) > 1
            else n_short > 0.8 * len(texts) or (None if n_short > 0.2 * len(texts) else False)
        )
    labels = [text for mark in rows.values() for text in mark.labels.values()]
    return {True, False} <= numeric or (any(map(names_a_part, labels)) and len(set(labels)) == len(labels))


def _label_columns(page: Page, head: Head, run: list[int], rows: dict[int, Mark]) -> dict[int, Column]:
    """A column of the table for each stub column, and (under its negative) for each row of labels."""
    found = {}
    for column in {column for mark in rows.values() for column in mark.labels}:
        above = [page.shown(number, column) for number in reversed(page.between(head.rows[0] - 2, head.rows[-1] + 1))]
        header = next(
            (text for text in above if field_named(text) not in ("", "day", "period", "time") and len(text) < 20), ""
        )
        values = list({mark.labels.get(column, "") for mark in rows.values()})
        likely = max(("classes", "rooms", "teachers"), key=lambda each: likeness.mean(each, values))
        found[column] = Column(f"row{column}" if page.turned else letters(column), header, f"label {likely}")
    for line in {line for column in run for line in head.marks[column].labels}:
        found[-line] = Column(f"label{head.rows.index(line)}", "", "label classes")
    return found
