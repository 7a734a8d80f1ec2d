"""The places of a grid, filled or not, and the lessons that stand in them."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from ...spelling.days import day_pattern
from ...spelling.names import key
from ..apply.axes import Axes, Mark
from ..apply.fitting import placed
from ..apply.grids import bands_of
from ..apply.labels import block_labels
from ..fields import TIMES
from ..layout import TableLayout
from ..layout.parts import CELL, DAY, PERIOD
from ..notation import slots
from ..pages import At, Page
from ..records import Record, Table
from .cells import Range
from .styles import Hours

Part = tuple[str, int]  # a column of a place: its header, and which of those with that header it is


@dataclass(eq=False)
class Lesson:
    """The text that moves with a meeting."""

    records: list[Record]
    texts: dict[tuple[int, Part], str] = field(default_factory=dict)  # by the row within its place, and the part
    merges: list[tuple[int, Part, int, int]] = field(default_factory=list)  # the same, with rows and columns more
    spills: bool = False  # it was merged over other places too

    @property
    def rows(self) -> range:
        ends = [row + n_more for row, _, n_more, _ in self.merges]
        return range(min(row for row, _ in self.texts), 1 + max(*ends, *(row for row, _ in self.texts), 0))


@dataclass(eq=False)
class Place:
    """The cells of one slot, for one class, teacher or room."""

    page: Page
    rows: range
    columns: dict[Part, int]
    day: int | None
    hours: Hours | None
    labels: dict[str, str]  # those that say whose it is
    label_cells: dict[str, At]
    family: tuple[str, int]  # alike for the blocks of one edition, whose sheets differ only in their day
    lessons: list[Lesson] = field(default_factory=list)
    is_rewritten: bool = False  # some text of its lessons is no longer the file's
    added: tuple[int, int] | None = None  # in a row that is new: the old row above, and which of the new ones under it

    @property
    def has_parts(self) -> bool:
        """Whether its columns have headers, so that each lesson has rows of its own."""
        return any(header for header, _ in self.columns)

    @property
    def cells(self) -> Iterator[At]:
        return product(self.rows, self.columns.values())

    @property
    def merges(self) -> set[Range]:
        firsts = {self.page.source(*at) for at in self.cells} | set(self.cells)
        return {(*at, *self.page.spans[at]) for at in firsts if at in self.page.spans}

    def part_at(self, column: int) -> Part:
        return next((part for part, own in self.columns.items() if own == column), next(iter(self.columns)))


def owners_labels(table: Table) -> set[str]:
    """The names of all that is read but for times."""
    return {name for field, names in table.keys.items() if field not in (*TIMES, "date") for name in names}


def family_of(page: Page) -> str:
    return key(re.sub(f"(?i){day_pattern()}", "", page.name))


def places_of(table: Table, layout: TableLayout, pages: Sequence[Page]) -> list[Place]:
    """With their lessons."""
    said = owners_labels(table)
    places, n_blocks = [], Counter[str]()
    for page, block in placed(layout, pages):
        rows, columns = (Axes(page, block, layout, across=across).marks() for across in (False, True))
        over, _ = block_labels(layout, page, block)
        n_blocks[page.name] += 1
        family = family_of(page), n_blocks[page.name]
        for (row, numbers), lines in product(_row_bands(page, rows), bands_of(columns)):
            column, seen = columns[lines[0]], Counter[str]()
            parts = {}
            for line in lines:
                parts[columns[line].part, seen[columns[line].part]] = line
                seen[columns[line].part] += 1
            labels = {name: text for name, text in (over | row.labels | column.labels).items() if name in said}
            days = (column.day, row.day, *slots.days_of(over.get(DAY, "")))
            day = next((day for day in days if day is not None), None)
            cells = row.cells | column.cells
            places.append(Place(page, numbers, parts, day, _hours(row, column, over), labels, cells, family))
    _find_lessons(places, table.records)
    return places


def _hours(row: Mark, column: Mark, over: Mapping[str, str]) -> Hours | None:
    if periods := column.periods or row.periods or slots.periods_of(over.get(PERIOD, "")):
        return periods[0], periods[-1] + 1
    minutes = column.clock or row.clock
    return (minutes[0], max(minutes[-1], minutes[0] + 1)) if minutes else None


def _row_bands(page: Page, marks: Mapping[int, Mark]) -> Iterator[tuple[Mark, range]]:
    """With the blank rows that follow: those under a merged label, or as many as the other bands have."""
    bands = bands_of(marks)
    tallest = max((lines[-1] - lines[0] + 1 for lines in bands), default=1)
    for lines in bands:
        mark = marks[lines[-1]]
        ends = [page.spans[at][0] for at in mark.cells.values() if at in page.spans and at[0] == lines[0]]
        last = max(lines[-1], min(ends, default=lines[0] + tallest - 1))
        filled = page.between(lines[-1] + 1, last + 1)
        yield mark, range(lines[0], filled[0] if filled else last + 1)


def _find_lessons(places: Sequence[Place], records: Sequence[Record]) -> None:
    showing = defaultdict(list)
    for place in places:
        for at in {place.page.source(*at) for at in place.cells}:
            showing[place.page.grid.origin.sheet, at].append(place)
    standing: dict[Place, list[Record]] = defaultdict(list)
    for record in records:
        spots = [spot for name, own in record.spots.items() if name.startswith(CELL) for spot in own]
        labels = {spot[:2] for own in record.spots.values() for spot in own}
        found = showing.get((record.origin.sheet, spots[0][:2])) if spots and not spots[0].sheet else None
        if found:
            standing[max(found, key=lambda place: len(labels.intersection(place.label_cells.values())))].append(record)
    for place, own in standing.items():
        place.lessons = _lessons(place, own)


def _lessons(place: Place, records: Sequence[Record]) -> list[Lesson]:
    """A cell that no lesson claims, such as a mark before a title, goes with the lesson beside or above it."""
    lessons, claims = [Lesson([record]) for record in records], defaultdict(list)
    for lesson in lessons:
        stretches: dict[At, list[int]] = defaultdict(list)
        for name, spots in lesson.records[0].spots.items():
            for spot in spots if name.startswith(CELL) else ():
                stretches[spot.row, spot.column] += [spot.start, spot.end or len(place.page.text(*spot[:2]))]
        for at, edges in stretches.items():
            claims[at].append((min(edges), max(edges), lesson))
    tops = sorted((at[0], lessons.index(lesson)) for at, own in claims.items() for *_, lesson in own)
    for at in dict.fromkeys(place.page.source(*at) for at in place.cells):
        if not (text := place.page.text(*at)):
            continue
        above = [index for top, index in tops if top <= at[0]]
        shares = sorted(claims.get(at) or [(0, len(text), lessons[above[-1] if above else 0])], key=lambda c: c[:2])
        within = max(at[0] - place.rows[0], 0), place.part_at(at[1])
        for lesson, piece in _cut(text, shares):
            lesson.texts[within] = piece
            if (end := place.page.spans.get(at)) is None:
                continue
            if {at, end} <= set(place.cells):
                lesson.merges.append((*within, end[0] - at[0], end[1] - at[1]))
            else:
                lesson.spills = True
    return [lesson for lesson in lessons if lesson.texts]


def _cut(text: str, shares: Sequence[tuple[int, int, Lesson]]) -> Iterator[tuple[Lesson, str]]:
    """Each lesson has its whole lines, with what follows them. Two on one line have only their own words."""
    starts = [text.rfind("\n", 0, start) + 1 for start, _, _ in shares]
    for index, (start, end, lesson) in enumerate(shares):
        if starts.count(starts[index]) > 1:
            yield lesson, text[start:end]
        else:
            yield lesson, text[starts[index] if index else 0 : (*starts, len(text))[index + 1]].strip()
