"""What a form was sent out with. It travels on a hidden sheet, and so outlasts another name or format of the file."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...formats.log import refusal
from ...formats.sheets.grid import Grid
from ...model import Text
from .roster import FIELDS

TITLE = "komawari (ignore)"
_VERSION = "komawari-form 1"
_MOST_IN_A_CELL = 8000  # characters


class Label(NamedTuple):
    row: int
    column: int
    text: str


class Box(NamedTuple):
    """A cell to fill in."""

    row: int
    column: int
    asks: str  # a time such as `Mon 1`, or one of `FIELDS`
    sent: str


@dataclass
class Blueprint:
    """Of one sheet. Rows and columns count from 1."""

    teacher: str
    term: str
    title: str
    labels: list[Label] = field(default_factory=list)  # which must stay where they are
    hints: list[Label] = field(default_factory=list)  # without their text
    marks: list[Box] = field(default_factory=list)
    fields: list[Box] = field(default_factory=list)


def stored_lines(blueprints: Sequence[Blueprint]) -> list[str]:
    """A cell for each row of the hidden sheet. Spaces are escaped, since a reader strips those at a cell's ends."""
    text = json.dumps(list(map(vars, blueprints)), separators=(",", ":")).replace(" ", "\\u0020")
    return [_VERSION, *(text[start : start + _MOST_IN_A_CELL] for start in range(0, len(text), _MOST_IN_A_CELL))]


def holds_blueprints(grid: Grid) -> bool:
    return grid.rows.get(1, {}).get(1) == _VERSION


def blueprints_in(grid: Grid) -> list[Blueprint]:
    """Raises InputError."""
    try:
        return [
            Blueprint(
                teacher=str(stored["teacher"]),
                term=str(stored["term"]),
                title=str(stored["title"]),
                labels=[Label(int(row), int(column), str(text)) for row, column, text in stored["labels"]],
                hints=[Label(int(row), int(column), "") for row, column, _ in stored["hints"]],
                marks=[_box(*box) for box in stored["marks"]],
                fields=[_box(*box) for box in stored["fields"] if box[2] in FIELDS],
            )
            for stored in json.loads("".join(cells[1] for row, cells in grid.rows.items() if row > 1))
        ]
    except (KeyError, IndexError, ValueError, TypeError):
        text = Text("This hidden sheet has been changed, so the form was not read. Fill in a new one.")
        raise refusal(grid.origin, text) from None


def _box(row: int, column: int, asks: str, sent: str) -> Box:
    return Box(int(row), int(column), str(asks), str(sent))
