"""One row of the Courses sheet, before it has an id or has joined other rows."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Literal

from tt_core.model import Listing, Week

from ..log import brief
from . import cells
from .table import Row


@dataclass(slots=True, eq=False, kw_only=True)
class CourseRow:
    row: Row
    name: str
    term: str
    classes: tuple[str, ...]
    teachers: tuple[str, ...]
    lengths: tuple[int, ...]
    weeks: Literal["", "odd", "even"]
    block: str
    students: int | None  # None if the cell is blank
    required: bool
    code: str = ""  # as timetables show it
    id: str = ""  # unique in the workbook

    @property
    def listing(self) -> Listing:
        return Listing(
            code=self.code, name=self.name, classes=self.classes, teachers=self.teachers, origin=self.row.origin
        )


def read_lengths(row: Row, week: Week) -> tuple[int, ...]:
    times = row.get("per week", partial(cells.per_week, n_slots=week.n_slots))
    if times == 0 or (times is None and any(cells.takes_no_slot(row[each]) for each in ("length", "pinned"))):
        return ()
    lengths = row.get("length", partial(cells.lengths, n_periods=week.n_periods)) or (1,)
    if len(lengths) == 1:
        return lengths * (times or 1)
    if times not in (None, len(lengths)):
        row.error(
            "per week",
            f'The length "{brief(row["length"])}" makes {len(lengths)} meetings, not {times}. Leave this cell blank.',
            f"連続コマ数「{brief(row['length'])}」は週{len(lengths)}回を表すため、{times}回と合いません。"
            "空欄にしてください。",
        )
    return lengths
