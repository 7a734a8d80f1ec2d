"""How a timetable departs from the one that its workbook was imported with: by day, time of day and kind of room."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ..formats import read_timetable
from ..formats.output_folder import IMPORT_LEDGER
from ..model import InputError, Placement, Problem, Text, Time, Timetable, Week
from ..spelling.notation import notation
from ..system.files import file_digest

_MOST_NAMED = 3


def imported_timetable(workbook: Path, problem: Problem) -> Timetable | None:
    """The timetable beside the workbook, if an import wrote both and nothing has replaced it since."""
    path = workbook.parent / "timetable.csv"
    try:
        written = json.loads((workbook.parent / IMPORT_LEDGER).read_bytes())
        if workbook.name != "courses.xlsx" or file_digest(path) not in written:
            return None
        return read_timetable(path, problem, earlier=True)
    except (OSError, ValueError, InputError):
        return None


def departures(problem: Problem, before: Timetable, after: Timetable) -> list[Text]:
    """A few lines about the meetings that both have placed, if there are any."""
    both = [meeting for meeting in before.placements if meeting in after.placements]
    if not both:
        return []
    old, new = ([problem.time_of(meeting, table.placements[meeting]) for meeting in both] for table in (before, after))
    n_moved = sum((a.days, a.start) != (b.days, b.start) for a, b in zip(old, new, strict=True))
    return [
        Text("{n:,} of {total:,} meetings have another time.", n=n_moved, total=len(both)),
        Text("By day: {counts}", counts=Text.joined(_by_day(problem.week, old, new))),
        Text("By time of day: {counts}", counts=Text.joined(_by_time_of_day(problem.week, old, new))),
        *_of_rooms(problem, [(before.placements[meeting], after.placements[meeting]) for meeting in both]),
    ]


def _by_day(week: Week, old: list[Time], new: list[Time]) -> Iterator[str]:
    before, after = (Counter(day for time in times for day in time.days) for times in (old, new))
    for day, name in enumerate(week.days):
        yield f"{name} {before[day]:,} → {after[day]:,}"


def _by_time_of_day(week: Week, old: list[Time], new: list[Time]) -> Iterator[Text]:
    names = notation(week)
    before, after = Counter(map(names.part_of_day, old)), Counter(map(names.part_of_day, new))
    for part in sorted(before | after):
        yield names.part_change_text(part, before[part], after[part])


def _of_rooms(problem: Problem, pairs: list[tuple[Placement, Placement]]) -> Iterator[Text]:
    def kind(placement: Placement) -> Text:
        if not placement.rooms:
            return Text.in_context("without a room", "no room")
        types = sorted({problem.room[name].type for name in placement.rooms})
        return Text.joined((name or Text("ordinary") for name in types), "+")

    if not problem.rooms:
        return
    moved = [(old, new) for old, new in pairs if set(old.rooms) != set(new.rooms)]
    other_kind = Counter((kind(old), kind(new)) for old, new in moved if kind(old) != kind(new))
    if not other_kind:
        yield Text("By kind of room: {n:,} are in another room, and none in another kind.", n=len(moved))
        return
    yield Text(
        "By kind of room: {n:,} are in another room, and {n_other:,} in another kind ({kinds}).",
        n=len(moved),
        n_other=other_kind.total(),
        kinds=Text.joined(
            Text.joined([old, "→", new, f"{n:,}"], " ") for (old, new), n in other_kind.most_common(_MOST_NAMED)
        ),
    )
