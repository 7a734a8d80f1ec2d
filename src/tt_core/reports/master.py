"""The master grid: a class a row, a slot a column, with equal neighbours merged."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from ..model import Resource
from .entries import Entry, Stretch
from .handout import Handout

Look = Literal["own", "joint", "block"]
_MOST_IN_A_CELL = 2
_MOST_SUBJECTS = 3  # that a block's cell names


class Row(NamedTuple):
    group: str  # the root of the class's tree
    name: str  # empty in the row of courses that have no class
    entries: list[Entry]


@dataclass(slots=True, eq=False)
class Block:
    """Meetings that start together, shown in the grid by their block's name."""

    name: str
    start: int
    entries: list[Entry]

    @property
    def subjects(self) -> str:
        """What it holds, since its name may be only a code, and its full list may be printed on another page."""
        names = list(dict.fromkeys(entry.course.name for entry in self.entries))
        return " / ".join(names[:_MOST_SUBJECTS]) + " …" * (len(names) > _MOST_SUBJECTS)


@dataclass(slots=True)
class Cell:
    row: int
    slots: range
    items: tuple[Entry | Block, ...]
    n_rows: int = 1


class Grid(NamedTuple):
    stretch: Stretch
    rows: list[Row]
    cells: list[Cell]
    blocks: list[Block]
    loose: list[Entry]  # meetings with no class that a row cannot hold: they get a week of their own


class Master:
    def __init__(self, handout: Handout) -> None:
        self._handout = handout
        self.rows = [Row(root, name, handout.of(Resource("class", name))) for root, name in _row_classes(handout)]
        if loose := [entry for entry in handout.entries if not entry.course.classes]:
            self.rows.append(Row("", "", loose))
        self._n_rows = [0] * len(handout.entries)
        for row in self.rows:
            for entry in row.entries:
                self._n_rows[entry.index] += 1
        self.grids = [self._grid(stretch) for stretch in handout.stretches]

    def look(self, item: Entry | Block) -> Look:
        if isinstance(item, Block) or item.course.block:
            return "block"
        return "joint" if self._n_rows[item.index] > 1 else "own"

    @cached_property
    def letters_wide(self) -> int:
        """How many letters a slot's column needs, so that nine course names in ten break only between words."""
        longest = sorted(
            max(map(len, re.findall(r"[!-,.-\u1100]+", entry.course.name)), default=0) // len(entry.slots)
            for entry in self._handout.entries
            if entry.slots
        )
        return min(12, longest[len(longest) * 9 // 10]) if longest else 0

    def _listed_order(self, entry: Entry) -> tuple[object, ...]:
        return (entry.time.start if entry.time and entry.hours else 0, self._handout.captions.of(entry.course))

    def _grid(self, stretch: Stretch) -> Grid:
        rows = [row._replace(entries=mine) for row in self.rows if (mine := stretch.of(row.entries))]
        loose: list[Entry] = []
        if rows and not rows[-1].name:
            at_once = max((len(held) for _, held in runs(rows[-1].entries, self._handout.week.n_periods)), default=0)
            if len(rows) == 1 or at_once > _MOST_IN_A_CELL:
                loose = sorted(rows.pop().entries, key=self._listed_order)
        blocks: dict[tuple[str, str, int], Block] = {}
        block_of: dict[Entry, Block] = {}
        for entry in stretch.of(self._handout.entries):
            if entry.course.block and entry.slots:
                key = (entry.course.block, entry.course.term, entry.slots.start)
                block_of[entry] = blocks.setdefault(key, Block(entry.course.block, entry.slots.start, []))
                block_of[entry].entries.append(entry)
        cells: list[Cell] = []
        above: dict[tuple[range, tuple[Entry | Block, ...]], Cell] = {}
        for index, row in enumerate(rows):
            if index and row.group != rows[index - 1].group and not _both_plain(row, rows[index - 1]):
                above = {}
            here = {}
            for slots, entries in runs(row.entries, self._handout.week.n_periods):
                items = _folded(entries, block_of)
                if cell := above.get((slots, items)):
                    cell.n_rows += 1
                else:
                    cells.append(cell := Cell(index, slots, items))
                here[slots, items] = cell
            above = here
        shown = dict.fromkeys(item for cell in cells for item in cell.items if isinstance(item, Block))
        return Grid(stretch, rows, cells, sorted(shown, key=lambda block: block.start), loose)


def runs(entries: Iterable[Entry], n_periods: int) -> Iterator[tuple[range, list[Entry]]]:
    """The busy slots of a week, in runs that hold the same meetings."""
    held: dict[int, list[Entry]] = defaultdict(list)
    for entry in entries:
        for slot in entry.slots:
            held[slot].append(entry)
    stop = 0
    for start in sorted(held):
        if start >= stop:
            stop = start + 1
            while stop % n_periods and held.get(stop) == held[start]:
                stop += 1
            yield range(start, stop), held[start]


def _both_plain(a: Row, b: Row) -> bool:
    return a.group == a.name and b.group == b.name


def _folded(entries: list[Entry], block_of: dict[Entry, Block]) -> tuple[Entry | Block, ...]:
    """The entries of one cell, in which a block stands for its meetings if there are several."""
    if len(entries) == 1:
        return (entries[0],)
    blocks = [block_of.get(entry) for entry in entries]
    pairs, sizes = zip(entries, blocks, strict=True), Counter(blocks)
    return tuple(dict.fromkeys(block if block and sizes[block] > 1 else entry for entry, block in pairs))


def _row_classes(handout: Handout) -> Iterator[tuple[str, str]]:
    """Go down each tree by its first division that has courses of its own: departments, say, but not streams.

    If that division is vast, the other vast ones are not shown in its cells, and so get rows too.
    """
    tree, used = handout.problem.tree, handout.attendance.by_node
    divisions: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for group in handout.problem.classes:
        if group.part_of is not None:
            divisions[group.part_of].setdefault(group.division, []).append(group.name)

    def descend(node: str) -> list[str]:
        taught = [way for way in divisions[node] if not used.keys().isdisjoint(tree.under((node, way)))]
        vast = [way for way in taught if handout.is_vast((node, way))]
        ways = vast if vast[:1] == taught[:1] else taught[:1]
        return [name for way in ways for child in divisions[node][way] for name in descend(child)] or [node]

    for root in tree.roots:
        yield from ((root, name) for name in descend(root) if handout.of(Resource("class", name)))
