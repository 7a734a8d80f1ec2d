"""dates.csv: each meeting on each date."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterator

from ..formats.timetable.columns import DATED_COLUMNS
from ..model import Occurrence, Problem, Timetable, occurrences
from ..spelling.names import name_list, room_set
from ..spelling.notation import notation
from .listing import csv_text


def dates_bytes(problem: Problem, timetable: Timetable) -> bytes:
    """By date and then by start, with a row for each code of a course. Empty if nothing has a date."""
    if not (problem.has_dated_rows or any(term.first_day for term in problem.terms)):
        return b""
    by_start: dict[tuple[datetime.date, int], list[str]] = defaultdict(list)
    lines: dict[tuple[object, ...], list[str]] = {}  # a meeting's rows mostly differ only in their dates
    for occurrence in occurrences(problem, timetable):
        date, meeting, _, time, start, end, rooms, teachers, status, _, _ = occurrence
        if (own := lines.get(same := (meeting, time.start, time.length, start, end, rooms, teachers, status))) is None:
            own = lines[same] = [] if occurrence.is_booking else list(_lines(problem, occurrence))
        by_start[date, time.start] += own
    text = [f"{date},".join(["", *own]) for (date, _), own in sorted(by_start.items()) if own]
    return "".join([csv_text([DATED_COLUMNS]), *text]).encode("utf-8-sig") if text else b""


def _lines(problem: Problem, occurrence: Occurrence) -> Iterator[str]:
    """An occurrence's lines of dates.csv, without the date."""
    course, time = problem.course[occurrence.meeting.course], occurrence.time
    clock = {
        name: f"{at:%H:%M}" for name, at in (("start", occurrence.start), ("end", occurrence.end)) if at is not None
    }
    shared = clock | notation(problem.week).dated_cells(time.start, time.length)
    shared |= {"rooms": room_set(occurrence.rooms), "status": occurrence.status}
    for listing in course.listings:
        teachers = [name for name in occurrence.teachers if name in listing.teachers or name not in course.teachers]
        row = shared | {"id": listing.code, "course": listing.name, "classes": name_list(listing.classes)}
        row["teachers"] = name_list(teachers or occurrence.teachers)
        yield csv_text([[row.get(column, "") for column in DATED_COLUMNS[1:]]])
