"""Find timetable grids on a page: the range of each one's lessons, its axes and its titles.

Only heads that run across are looked for: a grid whose days and periods both run down is found on the turned page.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from ....formats.workbook.schema import stand_ins
from ....spelling.names import key
from ...apply.axes import Mark
from ...apply.grids import Patch, patches_of
from ...doubts import Doubts
from ...entries import Facts
from ...fields import TIMES
from ...layout import Area, Block, ColumnLayout, Place, TableLayout
from ...layout.parts import CLOCK, DATE, DAY, END, PART, PERIOD
from ...notation import patterns, slots
from ...notation.headers import field_named, is_header, names_a_part
from ...pages import At, Page
from .. import looks
from . import titles
from .grid_heads import Head, find_heads
from .grid_stubs import Stub

_TITLE_ROWS = 6
_WIDEST_STUB = 12


@dataclass
class FoundGrid:
    block: Block
    shift: tuple[int, str]  # how far down their bands the labels of an axis stand, and its name
    patches: list[Patch] = field(default_factory=list)
    headers: dict[str, str] = field(default_factory=dict)  # by the name of a label that has or may have one
    title_cells: list[At] = field(default_factory=list)
    above: list[tuple[At, str]] = field(default_factory=list)  # its titles, the nearest first
    captions: dict[str, str] = field(default_factory=dict)  # the texts of its labels
    is_a_teachers: bool = False

    def label(self, page: Page, labels: dict[str, titles.Label]) -> None:
        self.block.labels = {name: label.place for name, label in labels.items()} | self.block.labels
        self.headers |= {name: label.header for name, label in labels.items() if label.header}
        self.captions |= {name: page.text(*at) if any(at) else page.name for name, (at, _) in labels.items()}
        self.is_a_teachers = "teachers" in map(field_named, self.headers.values())


def find_grids(page: Page, rows_with_parts: Collection[int], *, is_alone: bool) -> tuple[list[FoundGrid], bool]:
    """With whether a row runs through the days, whether or not a grid is under it."""
    heads = find_heads(page, rows_with_parts)
    found: list[FoundGrid] = []
    top = 0
    for head, end in zip(heads, [*(later.rows[0] for later in heads[1:]), 1 << 21], strict=False):
        left, bottom = 1, top
        top = _under_legend(page, found[-1].patches, top, head.rows[0]) if found else top
        numbers = page.between(head.rows[-1] + 1, end)
        while head is not heads[-1] and numbers and _is_banner(page, numbers, head.runs[-1][-1]):
            numbers.pop()
        numbers = numbers if page.turned else _above_legend(page, numbers, head.runs[0])
        rows, stub = dict[int, Mark](), None
        for run in head.runs:
            own = [c for c in range(max(left, run[0] - _WIDEST_STUB), run[0]) if any(page.text(n, c) for n in numbers)]
            if own or not rows:  # grids side by side may share the first one's stub
                marks, beside = _read_stub(page, head, run, own, numbers)
                rows, stub = (marks, beside) if marks or not rows else (rows, stub)
            above = _titles(page, head, range(left, (page.width if run is head.runs[-1] else run[-1]) + 1), run[0], top)
            labels = titles.labels_above(page, above, is_alone=is_alone)
            if stub and rows and (grid := _grid(page, head, run, stub, rows, labels)):
                grid.title_cells = [at for row in above for at in row] + [
                    (n, c) for n in head.rows for c in stub.columns
                ]
                found.append(grid)
                grid.above = [(at, page.text(*at)) for row in above for at in row]
                bottom = max(bottom, *rows)
            left = run[-1] + 1
        top = bottom
    for grid, labels in zip(found, titles.telling_texts([grid.above for grid in found]), strict=True):
        grid.label(page, labels)
        if page.turned:
            _turn_back(grid)
    return found, any(mark.day is not None for head in heads for mark in head.marks.values())


def _turn_back(grid: FoundGrid) -> None:
    area = grid.block.range
    grid.block.range = Area(area.left, area.top, area.right, area.bottom)
    grid.block.labels = {name: Place(at.column, at.row) for name, at in grid.block.labels.items()}
    grid.above = [((column, row), text) for (row, column), text in grid.above]
    grid.title_cells, grid.shift = [(column, row) for row, column in grid.title_cells], (0, "")


def _is_banner(page: Page, numbers: list[int], right: int) -> bool:
    """Whether the last row over another grid is that one's title: its day, or a line right across from the edge."""
    number = numbers[-1]
    own = [(column, text) for column, text in page.rows[number].items() if not is_header(text) and column <= right]
    if len(own) != 1:
        return False
    ((column, text),) = own
    if slots.day_in(text) is not None:
        return all(slots.day_in(page.text(other, column)) is None for other in numbers[:-1])
    is_at_edge = column <= min(min(page.rows[other]) for other in numbers)
    return is_at_edge and 2 * page.spans.get((number, column), (0, 0))[1] > page.width > 4


def _above_legend(page: Page, numbers: list[int], run: list[int]) -> list[int]:
    """A legend's rows may be numbered just where the grid has its periods. It has headers, or rows that are alike."""
    for index, number in list(enumerate(numbers))[2:]:
        texts = list(page.rows[number].values())
        fields = {field_named(text) for text in texts if names_a_part(text)} if len(set(texts)) == len(texts) else set()
        rows = [page.rows[later] for later in numbers[index : index + 3]]
        is_numbered = [cells[min(cells)].rstrip(".") for cells in rows] == ["1", "2", "3"] and min(rows[0]) < run[0]
        are_alike = all(cells.keys() == rows[0].keys() for cells in rows) and 2 < len(texts) <= len(run)
        is_apart = number > numbers[index - 1] + 1
        if ("teachers" in fields and fields & {"course", "id"}) or (is_apart and is_numbered and are_alike):
            return numbers[:index]
    return numbers


def _under_legend(page: Page, patches: list[Patch], top: int, end: int) -> int:
    """The last row between two grids that explains the upper one's lessons, and so is no title of the lower."""
    texts = {cell.text for patch in patches for row in patch.rows for cell in row}
    lessons = {key(name) for text in texts for name in (text, re.split(r"[\n(/]", text)[0])} - {""}
    rows = [
        number
        for number in page.between(top + 1, end)
        if any(key(part) in lessons for text in page.rows[number].values() for part in re.split(r"[:：=()]| - ", text))
    ]
    return rows[-1] if len(rows) > 2 else top


def _read_stub(
    page: Page, head: Head, run: list[int], columns: list[int], numbers: list[int]
) -> tuple[dict[int, Mark], Stub]:
    stub = Stub(page, head, run, columns, numbers)
    marks = stub.marks()
    after = list(range(run[-1] + 1, min(page.width, run[-1] + 3) + 1))
    if not marks and len(head.runs) == 1 and after:  # written from right to left
        stub = Stub(page, head, run, after, numbers)
        marks = stub.marks()
    return marks, stub


def _titles(page: Page, head: Head, columns: range, first: int, top: int) -> list[list[At]]:
    """The filled cells in a grid's corner and above it, the nearest row first."""
    corner = [
        (n, c)
        for n in head.rows
        for c in range(columns[0], first)
        if (text := page.text(n, c)) and (not is_header(text) or slots.days_of_label(text))
    ]
    above = [
        [(number, column) for column in sorted(page.rows[number]) if column in columns]
        for number in reversed(page.between(top + 1, head.rows[0])[-_TITLE_ROWS:])
    ]
    return [row for row in (corner, *above) if row and len(row) < 9 and not stand_ins.is_total(page.text(*row[0]))]


def _grid(
    page: Page, head: Head, run: list[int], stub: Stub, rows: dict[int, Mark], labels: dict[str, titles.Label]
) -> FoundGrid | None:
    """None if this is no timetable after all."""
    axes = head.axes | stub.axes
    if (not axes.keys() & {DAY, DATE} and DAY not in labels) or (page.turned and _is_list(page, run, rows)):
        return None
    top = min(rows) if page.between(head.rows[-1] + 1, min(rows)) else head.rows[-1] + 1
    grid = FoundGrid(
        Block(page.name, Area(top, run[0], max(rows), run[-1]), labels=axes), stub.shift if stub.shift[0] else (0, "")
    )
    for name, at in axes.items():
        if name not in (DAY, DATE, PERIOD, CLOCK, END, PART):
            grid.headers[name] = _header(page, head, at, run)
    grid.label(page, labels)
    table = TableLayout("grid", [grid.block], {stub.shift[1]: ColumnLayout(shift=stub.shift[0])})
    grid.patches = patches_of(table, page, grid.block, Facts(), Doubts())
    is_long = len({mark.band for mark in rows.values()}) > slots.LAST_PERIOD
    may_be_list = not head.marks[run[0]].periods and (is_long or any(mark.labels for mark in rows.values()))
    has_course_rows = "course" in map(field_named, grid.headers.values())
    return grid if _hold_lessons(grid.patches, may_be_list=may_be_list, may_tick=has_course_rows) else None


def _header(page: Page, head: Head, axis: Place, run: list[int]) -> str:
    """That of an axis of labels. A corner such as `Room \\ Time` heads both axes, and `Aula` those of `1ª aula`."""
    if axis.row:
        beside = (page.text(axis.row, column) for column in range(1, run[0]))
        return next((text for text in beside if field_named(text) == "weeks"), "")
    over = (page.shown(n, axis.column) for n in reversed(page.between(head.rows[0] - 2, head.rows[-1] + 1)))
    halves = (half.strip() for text in over for half in re.split(r"[\\＼]", text))
    times = key(" ".join(page.text(number, run[0]) for number in head.rows))
    fitting = (text for text in halves if field_named(text) not in ("", "weeks", *TIMES) and len(text) < 20)
    own = (text for text in fitting if not slots.days_of_label(text) and (key(text) not in times or PART in head.axes))
    return next(own, "")


def _hold_lessons(patches: list[Patch], *, may_be_list: bool, may_tick: bool) -> bool:
    """Ticks are somebody's free times, and periods or times of day under days are a list's."""
    texts = [cell.text for patch in patches for row in patch.rows for cell in row]
    ticks = [text for text in texts if patterns.TICK.fullmatch(text)]
    if may_tick and len(ticks) == len(texts) and any(PERIOD in patch.facts for patch in patches):
        return True
    marks = [
        t
        for t in texts
        if t in "×△" or patterns.CLOCK.fullmatch(slots.normal(t)) or (may_be_list and slots.periods_of(t))
    ]
    return 2 * len([*ticks, *(text for text in marks if text != "1")]) <= len(texts)


def _is_list(page: Page, run: list[int], rows: dict[int, Mark]) -> bool:
    """With days and periods running down, a grid's columns all hold lessons, where a list's hold different things."""
    if not any(mark.labels or mark.part for mark in rows.values()):
        return True
    sizes = Counter(mark.band for mark in rows.values())
    columns = ([text for c in run if (text := page.text(band, c))] for band, size in sizes.items() if size == 1)
    shares = [sum(map(_is_short_value, texts)) / len(texts) for texts in columns if len(texts) > 2]
    unlike = bool(shares) and max(shares) > 0.8 and min(shares) <= 0.2
    labels = [text for mark in rows.values() for text in mark.labels.values()]
    return unlike or (any(map(names_a_part, labels)) and len(set(labels)) == len(labels))


def _is_short_value(text: str) -> bool:
    return len(text) < 12 and "\n" not in text and looks.of("course", text) < 0.4
