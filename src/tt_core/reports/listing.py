"""The list of meetings: timetable.csv, and the rows of the workbook's editable sheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator

from ..formats.workbook.quoting import name_list, room_set
from ..model import Listing, Meeting, Problem, Timetable

COLUMNS = ("id", "meeting", "course", "term", "day", "period", "length", "classes", "teachers", "rooms")

# Japanese Excel also starts a formula at the full-width signs.
_NEEDS_GUARD = re.compile(r"['\t\r]|\s*[-=+@＝＋－＠]")


def rows(problem: Problem, timetable: Timetable) -> Iterator[tuple[Meeting, Listing, tuple[str | int, ...]]]:
    """A row for each meeting of each code, in the order of the input. An unplaced one has no day, period or rooms."""
    week = problem.week
    for course, listing in ((each, row) for each in problem.courses for row in each.listings):
        classes = name_list(listing.classes)
        teachers = name_list(listing.teachers)
        for meeting, length in zip(course.meetings, course.lengths, strict=True):
            when: tuple[str, int | str] = ("", "")
            rooms = ""
            if placement := timetable.placements.get(meeting):
                day, period = week.split(placement.start)
                when = (week.days[day], period + 1)
                rooms = room_set(placement.rooms)
            what = (listing.code, meeting.number, listing.name, course.term)
            yield meeting, listing, (*what, *when, length, classes, teachers, rooms)


def csv_bytes(problem: Problem, timetable: Timetable) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    writer.writerows(map(guarded, row) for *_, row in rows(problem, timetable))
    return text.getvalue().encode("utf-8-sig")


def guarded(field: str | int) -> str | int:
    """A CSV field that no spreadsheet runs as a formula."""
    return f"'{field}" if isinstance(field, str) and _NEEDS_GUARD.match(field) else field
