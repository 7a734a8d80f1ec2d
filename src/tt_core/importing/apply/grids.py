"""Cut a grid's blocks into the patches that hold the lessons of one slot, and those into records."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from ...formats.workbook.schema import stand_ins
from ...model import Origin
from ...model.clock import clock_text
from .. import doubts as reasons
from ..doubts import Doubts
from ..entries import Facts
from ..layout import Block, ColumnLayout, TableLayout
from ..layout.parts import CELL, DAY, PART, PERIOD
from ..notation import patterns, slots
from ..pages import At, Page
from ..records import Record, Spot
from .axes import Axes, Mark
from .labels import block_labels
from .values import Divider, Piece

_OWN_TIME = f"{CELL}-time"
_LONGEST_STEP = 30  # minutes between two slots of one lesson


class Cell(NamedTuple):
    part: str  # its header, if it is one part of a lesson
    text: str
    at: At
    sheet: str = ""  # if it is not its patch's


@dataclass(slots=True)
class Patch:
    """The cells of one slot, for one class, teacher or room."""

    origin: Origin
    facts: dict[str, str]  # by the name of a label
    spots: dict[str, tuple[Spot, ...]]
    rows: list[list[Cell]]

    def unnamed(self, *, down: bool = False) -> list[Cell]:
        """The cells that have no header and say something, in the order that they are read."""
        cells = [cell for row in self.rows for cell in row if not cell.part and not is_empty(cell.text)]
        return sorted(cells, key=lambda cell: cell.at[::-1]) if down else cells

    @property
    def is_ticked(self) -> bool:
        return all(patterns.TICK.fullmatch(cell.text) for row in self.rows for cell in row)

    def text(self, *, down: bool = False) -> str:
        return "\n".join(cell.text for cell in self.unnamed(down=down))


def is_empty(text: str) -> bool:
    return bool(patterns.BLANK.fullmatch(text) or slots.is_break(text) or stand_ins.is_nothing(text))


def cells_used(page: Page, block: Block) -> set[At]:
    """A grid's lessons, and its axes beside them."""
    area, lines = block.range, [place for place in block.labels.values() if place.is_line]
    rows, columns = {place.row for place in lines}, {place.column for place in lines}
    body = page.between(area.top, area.last_row + 1)
    used = {(n, c) for n in body for c in page.rows[n] if area.left <= c <= area.last_column or c in columns}
    return used | {(n, c) for n in rows for c in page.rows.get(n, ()) if area.left <= c <= area.last_column}


def patches_of(table: TableLayout, page: Page, block: Block, facts: Facts, doubts: Doubts) -> list[Patch]:
    sides = [Axes(page, block, table, across=across) for across in (False, True)]
    rows, columns = (side.marks() for side in sides)
    _note_week(facts, sides, [*rows.values(), *columns.values()])
    _leave_unmarked(page, sides, rows, columns, doubts)
    labels, label_spots = block_labels(table, page, block)
    layer = labels.pop(PART, "")
    patches = []
    earlier: dict[object, list[list[Cell]]] = {}
    for numbers, lines in product(bands_of(rows), bands_of(columns)):
        row, column = rows[numbers[-1]], columns[lines[0]]
        cells = _cut(page, {n: rows[n].part for n in numbers}, {c: columns[c].part or layer for c in lines}, block)
        origin = page.at(*cells[0][0].at) if cells else page.at(0)
        whose = (row.day, column.day, *row.labels.values(), *column.labels.values())
        cells = earlier[whose] = earlier.get(whose, []) if _goes_on(cells) else cells
        if cells:
            spots = label_spots | {name: (Spot(*at),) for name, at in (row.cells | column.cells).items()}
            patches.append(Patch(origin, labels | row.labels | column.labels | _time(row, column), spots, cells))
    return patches


def _note_week(facts: Facts, sides: Sequence[Axes], marks: Sequence[Mark]) -> None:
    facts.breaks.update(*(side.breaks for side in sides))
    facts.grid_days |= {day for mark in marks if mark.day is not None for day in (mark.day, *mark.more_days)}
    facts.grid_periods |= {period for mark in marks for period in mark.periods}
    clocks = {mark.periods[0]: mark.clock for mark in marks if mark.clock and len(mark.periods) == 1}
    facts.clocks = clocks | facts.clocks


def _leave_unmarked(
    page: Page, sides: Sequence[Axes], rows: Collection[int], columns: Collection[int], doubts: Doubts
) -> None:
    inside = set(sides[1].lines) - sides[1].pauses
    for number in (number for number in sides[0].lines if number not in sides[0].pauses):
        cells = {
            column: text
            for column, text in page.rows[number].items()
            if column in inside
            and (number not in rows or column not in columns)
            and len(text) > 1
            and not is_empty(text)
        }
        if cells:
            doubts.leave(page.record(number, cells), reasons.NO_PERIODS)


def bands_of(marks: Mapping[int, Mark]) -> list[list[int]]:
    found = defaultdict(list)
    for line, mark in marks.items():
        found[mark.band].append(line)
    return list(found.values())


def _cut(page: Page, rows: dict[int, str], columns: dict[int, str], block: Block) -> list[list[Cell]]:
    """The filled cells of one slot, a merged one counting once. Each line comes with the header of its part."""
    seen: set[At] = set()
    found = []
    for number, part in rows.items():
        cells = []
        for column in columns:
            at = page.source(number, column)
            if at not in seen and block.range.holds(*at) and (text := page.text(*at)):
                seen.add(at)
                cells.append(Cell(columns[column] or part, text, at))
        found += [cells] if cells else []
    return found


def _goes_on(rows: list[list[Cell]]) -> bool:
    texts = [cell.text for row in rows for cell in row]
    return bool(texts) and all(stand_ins.is_ditto(text) or text in patterns.ARROWS for text in texts)


def _time(row: Mark, column: Mark) -> dict[str, str]:
    day = row.day if column.day is None else column.day
    found = {} if day is None else {DAY: slots.day_text([day, *row.more_days, *column.more_days])}
    if periods := column.periods or row.periods:
        return found | {PERIOD: ",".join(map(str, periods))}
    clock = column.clock or row.clock
    return found | {PERIOD: "-".join(map(clock_text, clock))} if clock else found


def stacked(patches: list[Patch]) -> list[Patch]:
    """Where each sheet has one part of the lessons, the patches of one slot become one."""
    found: dict[object, Patch] = {}
    for patch in patches:
        first = found.setdefault(tuple(patch.facts.values()), patch)
        if first is not patch:
            first.rows += [[cell._replace(sheet=patch.origin.sheet) for cell in row] for row in patch.rows]
    return list(found.values())


def named_lessons(patch: Patch, names: Mapping[str, str], leaders: Collection[str]) -> Iterator[dict[str, list[Cell]]]:
    """The cells that have headers, by their columns' `names`. One of `leaders` that comes again begins a lesson."""
    rows = [named for row in patch.rows if (named := [cell for cell in row if cell.part])]
    parts_run_down = all(len({cell.part for cell in row}) == 1 for row in rows) and len({r[0].part for r in rows}) > 1
    if parts_run_down and any(len(row) > 1 for row in rows):
        rows = [[row[index] for row in rows if index < len(row)] for index in range(max(map(len, rows)))]
    lesson: dict[str, list[Cell]] = {}
    for row in rows:
        cells = {names.get(cell.part, f"{CELL}-notes"): cell for cell in row if not is_empty(cell.text)}
        if any(name in leaders and name in lesson for name in cells):
            yield lesson
            lesson = {}
        for name, cell in cells.items():
            lesson.setdefault(name, []).append(cell)
    if lesson:
        yield lesson


def grid_records(table: TableLayout, patches: list[Patch], doubts: Doubts) -> list[Record]:
    divider = Divider(CELL, table.columns.get(CELL, ColumnLayout()), doubts)
    names = {part: name for name, column in table.columns.items() if name.startswith(CELL) for part in column.header}
    leaders = table.named("course", "id") or [f"{CELL}-course", f"{CELL}-id"]
    has_course_axis = not all(name.startswith(CELL) for name in leaders)
    rooms = set(table.named("rooms")) - set(leaders)
    records: list[Record] = []
    last: dict[object, Record] = {}  # by all that its labels say but the period
    for patch in patches:
        cells = patch.unnamed(down=table.read_down)
        own = [
            _record(patch, pieces, cells) for pieces in divider.lessons(patch.text(down=table.read_down), patch.origin)
        ]
        for lesson in named_lessons(patch, names, names.values() if len(own) > 1 else leaders):
            if not cells:
                own.append(_record(patch, [], cells))
            for record in (_beside(own, lesson) if cells else [])[:1] or own[-1:]:
                _add_named(record, lesson)
        if has_course_axis and patch.is_ticked:
            own = [_record(patch, [], cells)]
        whose = (patch.origin.sheet, *(text for name, text in patch.facts.items() if name != PERIOD))
        for record in own:
            pieces = {name for name in record.cells if name.startswith(CELL)}
            before = last.get(whose)
            is_rest = cells and pieces and pieces <= rooms | {f"{CELL}-teachers"} and not has_course_axis
            if is_rest and before and pieces.isdisjoint(before.cells) and _follows(before, record):
                _lengthen(before, record)
            elif has_course_axis or not pieces or not pieces <= rooms:  # else a room that is free
                records.append(record)
                last[whose] = record
    return records


def _record(patch: Patch, pieces: Sequence[Piece], cells: Sequence[Cell]) -> Record:
    record, spots = Record(patch.origin, dict(patch.facts)), dict(patch.spots)
    for name, text, start, end in pieces:
        for cell in cells:
            if start <= len(cell.text):
                break
            start, end = start - len(cell.text) - 1, end - len(cell.text) - 1
        record.cells[name] = f"{record.cells[name]}\n{text}" if name in record.cells else text
        spots[name] = (*spots.get(name, ()), Spot(*cell.at, start, min(end, len(cell.text))))
    if _OWN_TIME in record.cells:  # it holds, whatever the axis says
        record.cells[PERIOD], spots[PERIOD] = record.cells.pop(_OWN_TIME), spots.pop(_OWN_TIME)
    record.spots = spots
    return record


def _beside(records: Sequence[Record], lesson: dict[str, list[Cell]]) -> list[Record]:
    """Those that are written in the row or the column of some cells with headers."""
    row, column = next(iter(lesson.values()))[0].at
    return [
        record
        for record in records
        if any(
            spot.row == row or spot.column == column
            for name, spots in record.spots.items()
            if name.startswith(CELL) and name not in lesson
            for spot in spots
        )
    ]


def _add_named(record: Record, lesson: dict[str, list[Cell]]) -> None:
    record.cells |= {name: "\n".join(cell.text for cell in cells) for name, cells in lesson.items()}
    spots = {name: tuple(Spot(*cell.at, sheet=cell.sheet) for cell in cells) for name, cells in lesson.items()}
    record.spots = {**record.spots, **spots}


def _follows(first: Record, second: Record) -> bool:
    earlier, later = (record.cells.get(PERIOD, "") for record in (first, second))
    if ":" in earlier:
        return slots.clock_of(later)[0] - slots.clock_of(earlier)[-1] <= _LONGEST_STEP
    return bool(earlier) and slots.periods_of(later)[0] == slots.periods_of(earlier)[-1] + 1


def _lengthen(first: Record, second: Record) -> None:
    """A slot that has only a teacher or a room is the rest of the lesson before it."""
    times = [record.cells.get(PERIOD, "") for record in (first, second)]
    periods = "-".join(map(clock_text, slots.span_of(times))) if ":" in times[0] else ",".join(times)
    first.cells |= second.cells | {PERIOD: periods}
    first.spots = {**second.spots, **first.spots}
