"""Read an office's own form: a name, and a week of ○△× with the days across or down."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...formats.log import CellError, brief, refusal
from ...formats.sheets.grid import Grid
from ...formats.workbook.schema.sheets import COURSES
from ...model import InputError, Note, Text
from ...spelling.days import weekday
from ...spelling.marks import is_mark, meaning
from ...spelling.names import fold, key
from ..pages import Page
from .answers import Answer, MarkCell, Typed, field_called, strengths_of, typed_at
from .roster import FIELDS, REMARK, Roster

_FEWEST_DAYS = 3
_MOST_ROWS = 300  # a longer sheet is a list
_NO_TIME = Text("This mark has no period or hours of the workbook’s week beside it.")


class PlainGrid(NamedTuple):
    grid: Grid
    lines: dict[int, dict[int, str]]  # its rows or, if the days run down, its columns
    is_turned: bool
    header: int
    days: dict[int, str]  # by their place in the header

    def typed(self, line: int, place: int) -> Typed:
        return typed_at(self.grid, *((place, line) if self.is_turned else (line, place)))


def find_grid(grid: Grid) -> PlainGrid | None:
    """Days, with marks under them. A timetable has courses there, and a list of courses has a column of them."""
    if len(grid.rows) > _MOST_ROWS:
        return None
    for is_turned in (False, True):
        lines = Page("", grid, turned=is_turned).rows
        for header, cells in lines.items():
            days = {place: text for place, text in cells.items() if weekday(text) is not None}
            if len(set(days.values())) < _FEWEST_DAYS:
                continue
            is_list = any(COURSES.columns.get(text) in ("course", "id") for text in cells.values())
            if is_list or (is_turned and len(days) > 2 * len(set(days.values()))):
                return None
            below = ([line[at] for at in days if at in line] for number, line in lines.items() if number > header)
            marked = [texts for texts in below if any(map(is_mark, texts))]
            if 2 * sum(is_mark(text) for texts in marked for text in texts) > sum(map(len, marked)):
                return PlainGrid(grid, lines, is_turned, header, days)
    return None


def read_plain_grid(found: PlainGrid, roster: Roster) -> Answer:
    """Raises InputError."""
    pairs = list(_labelled(found.grid))
    labelled, names = dict(reversed(pairs)), [typed for name, typed in pairs if name == "teacher"]
    term = labelled["term"].text if "term" in labelled else ""
    answer = Answer(_teacher(found.grid, names, roster), found.grid.origin, term)
    cells: dict[frozenset[int], MarkCell] = {}
    for cell in _cells(found, roster, answer):
        if key((first := cells.setdefault(cell.slots, cell)).text) != key(cell.text):
            text = Text(
                "{cell} is for the same time, and has another mark. Give each week a sheet of its own, with its term.",
                cell=first.origin.cell,
            )
            raise refusal(cell.origin, text)
    if not cells:  # and so each mark has a note that says why
        raise InputError(answer.notes[:1] or [Note(_NO_TIME, found.grid.origin)])
    for cell, strength in strengths_of(list(cells.values()), answer):
        answer.mark(cell.slots, strength)
    for name in FIELDS:
        if name in labelled:
            answer.fill(name, labelled[name])
    return answer


def _labelled(grid: Grid) -> Iterator[tuple[str, Typed]]:
    """Each field that has a value: after a colon, or in the next cell. A remark may be under its label."""
    for row, cells in grid.rows.items():
        for column, text in cells.items():
            label, *rest = re.split("[:：]", text, maxsplit=1)
            if name := field_called(label):
                after = column + 1
                while cells.get(after) == text:  # merged
                    after += 1
                value = Typed(rest[0].strip(), grid.at(row, column)) if rest and key(rest[0]) else None
                value = value or typed_at(grid, row, after)
                if name == REMARK and not value.text and len(cells) == after - column:
                    value = typed_at(grid, row + 1, column)
                if value.text and not field_called(value.text):
                    yield name, value


def _teacher(grid: Grid, names: list[Typed], roster: Roster) -> str:
    """A form may also name whom it goes back to, under a label much like the teacher's."""
    teachers, unknown = {}, []
    for name in names:
        try:
            teachers[roster.teacher_called(name.text)] = name.origin
        except CellError as error:
            unknown.append(Note(error.text, name.origin))
    if len(teachers) > 1:
        text = Text("This week has the names of several teachers: {names}. Keep only one.", names=Text.joined(teachers))
        raise refusal(grid.origin, text)
    if teachers:
        return next(iter(teachers))
    if unknown:
        raise InputError(unknown[:1])
    for title in (grid.origin.sheet, Path(grid.origin.file).stem):
        for part in (title, *re.split(r"[_()（）【】]| - ", title)):
            with suppress(CellError):
                return roster.teacher_called(part)
    text = Text('This week has no teacher’s name. Write "Name" in a cell, and the name in the next.')
    raise refusal(grid.origin, text)


def _cells(found: PlainGrid, roster: Roster, answer: Answer) -> Iterator[MarkCell]:
    times = _times(found, roster)
    for number in (number for number in found.lines if number > found.header):
        for place, name in found.days.items():
            typed, day = found.typed(number, place), roster.times.day(name)
            if number in times and day is not None:
                yield MarkCell(frozenset(roster.week.slot(day, period) for period in times[number]), *typed)
            elif is_mark(typed.text) and day is not None:
                answer.unread(typed.origin, _NO_TIME)
            elif is_mark(typed.text) and meaning(typed.text) != "closed":
                answer.unread(typed.origin, roster.times.no_such_day(brief(name)).text)


def _times(found: PlainGrid, roster: Roster) -> dict[int, list[int]]:
    """The periods of each line that has a label for them. In clock time, a lone start lasts until the next."""
    times = {}
    for number, line in found.lines.items():
        before = [text for place, text in line.items() if place < min(found.days)]
        labels = before or [text for place, text in line.items() if place not in found.days]
        if number > found.header and (
            readable := [periods for label in labels if (periods := _periods(label, roster))]
        ):
            times[number] = min(reversed(readable), key=len)  # of "am" and "1" side by side, the period
    return dict(zip(times, roster.times.notation.row_periods(list(times.values())), strict=True))


def _periods(label: str, roster: Roster) -> list[int]:
    """A label such as `1限 (8:50-10:20)` goes by its period."""
    for text in (re.split(r"[(\n]|\s(?=\s*\d+:\d\d\s*[-~])", fold(label))[0], label):
        with suppress(CellError):
            if (items := roster.times.items(text)) and not any(item.days for item in items):
                return sorted(slot for slot in roster.times.ordered(text) if slot < roster.week.n_periods)
    return []
