"""Read a form that `tt forms` wrote, by its blueprint."""

from __future__ import annotations

from collections.abc import Sequence

from ...formats.log import CellError, brief, refusal
from ...formats.sheets.grid import Grid
from ...formats.workbook.tables.merges import spread_merged
from ...model import InputError, Note, Origin, Severity, Text
from ...spelling.marks import AVOID, CLOSED, is_mark, sign
from ...spelling.names import key
from .answers import Answer, MarkCell, strengths_of, typed_at
from .blueprint import LABEL, Blueprint, Cell
from .roster import FIELDS, Roster


def read_own_form(
    blueprints: Sequence[Blueprint], sheets: Sequence[Grid], file: Origin, roster: Roster
) -> list[Answer]:
    """An answer for each term. Raises InputError if any part of it is out of shape."""
    grids = [_sheet_of(blueprint, sheets, file) for blueprint in blueprints]
    answers = [_answer(blueprint, grid, roster) for blueprint, grid in zip(blueprints, grids, strict=True)]
    for added in (grid for grid in sheets if grid.rows and not any(grid is own for own in grids)):
        text = Text("This sheet is no part of the form, and was not read.")
        for answer in answers[:1]:
            answer.notes.append(Note(text, added.origin, severity=Severity.CLASH))
    return answers


def _sheet_of(blueprint: Blueprint, sheets: Sequence[Grid], file: Origin) -> Grid:
    """By its labels, since a sheet may be renamed."""
    fitting = [grid for grid in sheets if _misfit(blueprint, grid) is None]
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        raise _out_of_shape(fitting[1].origin, Text("This sheet is a copy of another."))
    named = [grid for grid in sheets if grid.origin.sheet == blueprint.title] or list(sheets)
    if len(named) == 1 and (label := _misfit(blueprint, named[0])):
        why = Text('This cell should hold "{text}".', text=brief(label.sent))
        raise _out_of_shape(named[0].at(label.row, label.column), why)
    raise _out_of_shape(file, Text('The sheet "{title}" is missing.', title=blueprint.title))


def _misfit(blueprint: Blueprint, grid: Grid) -> Cell | None:
    labels = blueprint.asking(LABEL)
    return next((cell for cell in labels if key(typed_at(grid, cell.row, cell.column).text) != key(cell.sent)), None)


def _out_of_shape(origin: Origin, why: Text) -> InputError:
    text = Text(
        "{why} The form has been changed out of shape, so none of it was read. Put it right, or fill in a new one.",
        why=why,
    )
    return refusal(origin, text)


def _answer(blueprint: Blueprint, grid: Grid, roster: Roster) -> Answer:
    try:
        answer = Answer(roster.teacher_called(blueprint.teacher), grid.origin, blueprint.term)
    except CellError as error:
        raise refusal(grid.origin, error.text) from None
    _note_strays(blueprint, grid, answer)
    spread_merged(grid)
    _read_week(blueprint, grid, roster, answer)
    entry = roster.entry(answer.teacher, answer.term)
    for box in blueprint.asking(*FIELDS):
        typed = typed_at(grid, box.row, box.column)
        if key(typed.text) != key(box.sent):
            answer.fill(box.asks, typed)
        elif key(now := roster.value(entry, box.asks)) != key(box.sent):
            text = Text(
                'The workbook has changed to "{now}" since the form was made. This cell has not, so the '
                "workbook’s stays.",
                now=brief(now),
            )
            answer.notes.append(Note(text, typed.origin))
    return answer


def _note_strays(blueprint: Blueprint, grid: Grid, answer: Answer) -> None:
    """A mark beside the week shows that cells were inserted, and have pushed the others along."""
    known = {cell[:2] for cell in blueprint.cells}
    week_rows = {box.row for box in blueprint.marks}
    for row, cells in grid.rows.items():
        for column, text in cells.items():
            if (row, column) in known or not key(text):
                continue
            if is_mark(text) and row in week_rows:
                raise _out_of_shape(grid.at(row, column), Text("This mark is outside the week."))
            why = Text('"{text}" is outside the cells to fill in.', text=brief(text))
            answer.unread(grid.at(row, column), why)


def _read_week(blueprint: Blueprint, grid: Grid, roster: Roster, answer: Answer) -> None:
    """A mark that is as it was sent says nothing new, so what the form could not show of that time stays."""
    cells, entry = [], roster.entry(answer.teacher, answer.term)
    for box in blueprint.marks:
        typed = typed_at(grid, box.row, box.column)
        try:
            cells.append(MarkCell(roster.slots("", box.asks), *typed, box.sent))
        except CellError as error:
            answer.unread(typed.origin, error.text)
    overtaken = []
    for cell, strength in strengths_of(cells, answer):
        now = entry.strongest(cell.slots)
        if sign(strength) != cell.sent or 0 < strength < AVOID:
            answer.mark(cell.slots, strength)
        elif sign(now) != cell.sent:
            overtaken.append(cell.origin)
            if strength == CLOSED or not now:
                answer.mark(cell.slots, strength)
    if overtaken:
        text = Text(
            "The workbook has changed since the form was made, here and in {n} cells in all. The stricter mark counts.",
            n=len(overtaken),
        )
        answer.notes.append(Note(text, overtaken[0]))
