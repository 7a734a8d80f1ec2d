"""What was changed by hand in timetable.xlsx: rows of the list count, and an edited grid stops the reading."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress

from tt_core.model import Course, InputError, Meeting, Origin, Placement, Problem, Text, Week

from ..log import Log
from ..sheets.grid import Grid, Source
from .checksums import CHECKSUM_SHEET, Checksums
from .columns import editable

# In the list's hidden column, for a row that had been moved by hand already: by whether its rooms were chosen too.
BY_HAND = {False: "*", True: "**"}

_KINDS = {
    "Timetable": "master", "時間割": "master", "By class": "class", "クラス別": "class",
    "By teacher": "teacher", "教員別": "teacher", "By room": "room", "教室別": "room",
}  # fmt: skip


def as_written(*cells: str | int) -> str:
    """The list's hidden column, which stays with its row through any sorting."""
    return json.dumps(list(map(str, cells)), ensure_ascii=False)


def written_cells(text: str, week: Week) -> dict[str, str] | None:
    """The editable cells that a row was written with, if its hidden cell says."""
    with suppress(ValueError, TypeError, RecursionError):
        return {name: str(cell) for name, cell in zip(editable(week), json.loads(text), strict=True) if cell}
    return None


def hidden_rows(sources: Sequence[Source]) -> list[list[str]]:
    """What timetable.xlsx has recorded about itself."""
    record = _loaded(next((source for source in sources if source.name == CHECKSUM_SHEET), None))
    return [list(cells.values()) for cells in record.rows.values()] if record else []


def check_grids(sources: Sequence[Source], recorded: Sequence[Sequence[str]], log: Log) -> None:
    """Refuse each grid that does not match its checksums."""
    by_name = {source.name: source for source in sources}
    for name, *stored in recorded:
        if grid := _loaded(by_name.get(name)):
            sums = Checksums()
            for row, cells in grid.rows.items():
                for column, text in cells.items():
                    sums.add(row, column, text)
            with suppress(ValueError):
                if cell := sums.first_change(stored):
                    _refuse(log, grid.at(*cell))


def are_other_rooms(course: Course, now: Collection[str], before: Collection[str]) -> bool:
    """Whether an edit has chosen them. No room is a choice too, for a course that may be online."""
    return not {*now} <= {*before} if now else bool(before) and () in course.rooms


class ReleasedGrids:
    """Release 1.0 kept no record of what it wrote, so edits are found by comparing its grids and its list."""

    def __init__(self, sources: Sequence[Source], problem: Problem) -> None:
        self._problem = problem
        self._names = {course.name for course in problem.courses}
        # By course name and slot: each kind of grid that has it there, with the row's label, and the cell.
        self._shown: dict[tuple[str, int], list[tuple[str, str, Origin]]] = defaultdict(list)
        self._kinds: set[str] = set()
        for source in sources:
            kind = _KINDS.get(source.name) or _KINDS.get(source.name.partition(" ")[0])
            if kind and (grid := _loaded(source)):
                for label, slot, row, column in self._cells(grid, kind):
                    self._kinds.add(kind)
                    for line in grid.rows[row][column].split("\n"):
                        if (name := line.removeprefix("! ").partition("  ")[0].strip()) in self._names:
                            self._shown[name, slot].append((kind, label, grid.at(row, column)))
        self._seen = {name for name, _ in self._shown}

    def _cells(self, grid: Grid, kind: str) -> Iterator[tuple[str, int, int, int]]:
        """Each cell under a header of the problem's days: its row's label, its slot, its row and its column."""
        week, top, left, label = self._problem.week, 0, 0, ""
        step = 1 if kind == "class" else week.n_periods
        for row, cells in grid.rows.items():
            days = dict(list(cells.items())[-week.n_days :])
            if days == {min(days) + step * index: day for index, day in enumerate(week.days)}:
                top, left = row + (1 if kind == "class" else 2), min(days)
            elif top and row >= top:
                label = cells.get(1, label).partition("\n")[0]
                if label in ("Blocks", "ブロックの内訳"):
                    return
                for column in cells:
                    if kind != "class" and 0 <= column - left < week.n_slots:
                        yield label, column - left, row, column
                    elif kind == "class" and 0 <= column - left < week.n_days and row - top < week.n_periods:
                        yield label, week.slot(column - left, row - top), row, column

    def moved(self, course: Course, place: Placement) -> tuple[bool, bool]:
        """Whether a row's start differs from the grids', and whether its rooms do."""
        if course.name not in self._seen:  # it has been renamed since, or the grids are gone
            return False, False
        here = {(kind, label) for kind, label, _ in self._shown.get((course.name, place.start), ())}
        rooms = {label for kind, label in here if kind == "room"}
        teachers = {label for kind, label in here if kind == "teacher"}
        # A namesake may meet at that time, but not with this teacher or in this room.
        if not here or (
            teachers and teachers.isdisjoint(place.teachers or course.teachers) and rooms.isdisjoint(place.rooms)
        ):
            return True, False
        return False, "room" in self._kinds and are_other_rooms(course, place.rooms, rooms)

    def check(self, placements: Mapping[Meeting, Placement], log: Log) -> None:
        """Refuse a grid that has a course at a slot at which neither the list nor another grid has it."""
        cells = {}
        listed: set[tuple[str, int]] = set()
        for meeting, place in placements.items():
            course = self._problem.course[meeting.course]
            listed.update((course.name, place.start + n) for n in range(max(course.lengths)))
        for where, shown in self._shown.items():
            if where not in listed and len(self._kinds) > 1 and len({kind for kind, _, _ in shown}) == 1:
                cells[shown[0][2].sheet] = shown[0][2]
        for cell in cells.values():
            _refuse(log, cell)


def _loaded(source: Source | None) -> Grid | None:
    """A grid that is too large or damaged is no reason to refuse the list."""
    with suppress(InputError):
        return source.load() if source else None
    return None


def _refuse(log: Log, cell: Origin) -> None:
    text = Text(
        'This grid has been edited, but only the sheet "List" is read, so the edit would be lost. Make it there, '
        "and delete this sheet: the next export draws it anew."
    )
    log.error(cell, text)
