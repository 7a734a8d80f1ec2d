"""What a form was sent out with. It travels on a hidden sheet, and so outlasts another name or format of the file."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import NamedTuple

from ...formats.log import refusal
from ...formats.sheets.grid import Grid
from ...model import Text
from .roster import FIELDS

TITLE = "komawari (ignore)"
LABEL, HINT = "label", "hint"  # cells that ask nothing. A label must stay as it is
_VERSION = "komawari-form 1"
_MOST_IN_A_CELL = 8000  # characters


class Cell(NamedTuple):
    row: int
    column: int
    sent: str  # its text, unless it is a hint
    asks: str  # a time such as `Mon 1`, one of the roster's `FIELDS`, LABEL or HINT


class Blueprint(NamedTuple):
    """Of one sheet. Rows and columns count from 1."""

    teacher: str
    term: str
    title: str
    cells: list[Cell]

    def asking(self, *what: str) -> list[Cell]:
        return [cell for cell in self.cells if cell.asks in what]

    @property
    def marks(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.asks not in (*FIELDS, LABEL, HINT)]


def stored_lines(blueprints: Sequence[Blueprint]) -> list[str]:
    """A cell for each row of the hidden sheet. Spaces are escaped, since a reader strips those at a cell's ends."""
    text = json.dumps(blueprints, separators=(",", ":")).replace(" ", "\\u0020")
    return [_VERSION, *(text[start : start + _MOST_IN_A_CELL] for start in range(0, len(text), _MOST_IN_A_CELL))]


def holds_blueprints(grid: Grid) -> bool:
    return grid.rows.get(1, {}).get(1) == _VERSION


def blueprints_in(grid: Grid) -> list[Blueprint]:
    """Raises InputError."""
    try:
        stored = json.loads("".join(cells[1] for row, cells in grid.rows.items() if row > 1))
        return [
            Blueprint(str(teacher), str(term), str(title), [_cell(*cell) for cell in cells])
            for teacher, term, title, cells in stored
        ]
    except (KeyError, IndexError, ValueError, TypeError):
        text = Text("This hidden sheet has been changed, so the form was not read. Fill in a new one.")
        raise refusal(grid.origin, text) from None


def _cell(row: int, column: int, sent: str, asks: str) -> Cell:
    return Cell(int(row), int(column), str(sent), str(asks))
