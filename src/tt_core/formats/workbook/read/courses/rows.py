"""One row of the Courses sheet, before it has an id or has joined other rows."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache, partial

from tt_core.formats.log import brief
from tt_core.model import Listing, Text, Week, Weeks
from tt_core.spelling.names import NOTHING, key, one_line

from ...schema import cells
from ...schema.stand_ins import is_online
from ...tables.row import Row

_BETWEEN_ROOMS = re.compile("[,，、;；\n]")
_USUAL_LENGTHS = {"1": (1,), "2": (2,), "3": (3,)}
_FINER_CATEGORIES = ("選択必修", "選必", "自由", "自由選択")


@dataclass(slots=True, eq=False, kw_only=True)
class CourseRow:
    row: Row
    written_code: str  # its id and section, which the other rows of its section have too; empty if it has no id
    name: str
    term: str
    classes: tuple[str, ...]
    teachers: tuple[str, ...]
    lengths: tuple[int, ...]
    weeks: Weeks
    teacher_choices: tuple[tuple[str, ...], ...]
    load: float | None
    teacher_weeks: Mapping[str, Weeks]  # of those who do not come every week
    through_break: bool
    block: str
    students: int | None  # None if the cell is blank
    required: bool
    code: str = ""  # as timetables show it
    id: str = ""  # unique in the workbook

    @property
    def listing(self) -> Listing:
        return Listing(
            code=self.code,
            name=self.name,
            classes=self.classes,
            teachers=self.teachers,
            has_code=bool(self.row["id"]),
            category=self.category,
            key=one_line(self.row["key"]),
            origin=self.row.origin,
        )

    @property
    def category(self) -> str:
        """To the search, 選択必修 is an elective like any other; to a student it is not."""
        if "required" not in self.row.cells:
            return ""
        word = key(self.row["required"])
        if word in cells.UNSAID:
            return "unsaid"
        return word if word in _FINER_CATEGORIES or not word else "required" if self.required else "elective"

    @property
    def online(self) -> bool:
        """Whether its rooms cell has a word for online."""
        return "rooms" in self.row.cells and _says_online(self.row["rooms"])


@lru_cache(maxsize=1 << 10)
def _says_online(rooms: str) -> bool:
    return any(map(is_online, _BETWEEN_ROOMS.split(rooms)))


@lru_cache(maxsize=1 << 8)
def _is_intensive(term: str) -> bool:
    return re.search("集中|intensive", key(term)) is not None


def read_lengths(row: Row, week: Week) -> tuple[int, ...]:
    typed = row.cells
    if not ("per week" in typed or "pinned" in typed or "dates" in typed or _is_intensive(typed.get("term", ""))):
        usual = _USUAL_LENGTHS.get(typed.get("length", "1"))
        if usual and usual[0] <= len(week.periods):  # as in most rows
            return usual
    times = row.get("per week", partial(cells.per_week, n_slots=week.n_slots))
    if times == 0 or (times is None and (cells.takes_no_slot(row["length"]) or cells.takes_no_slot(row["pinned"]))):
        return ()
    if times is None and key(row["dates"]) not in {"", *NOTHING}:
        return ()
    if times is None and not row["pinned"] and _is_intensive(row["term"]) and not row.spoiled:
        row.warn(
            "term",
            Text(
                'This course of "{term}" is given a weekly slot. Under "per week", write 0 for none, or else its '
                "meetings.",
                term=brief(row["term"]),
            ),
            kind="weekly-intensive",
        )
    lengths = row.get("length", partial(cells.lengths, n_periods=week.n_periods)) or (1,)
    if len(lengths) == 1:
        return lengths * (times or 1)
    if times not in (None, len(lengths)):
        row.error(
            "per week",
            Text(
                'The length "{length}" makes {n} meetings, not {times}. Leave this cell blank.',
                length=brief(row["length"]),
                n=len(lengths),
                times=times,
            ),
        )
    return lengths
