"""The list of meetings: timetable.csv, and the rows of the workbook's editable sheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import chain
from operator import itemgetter

from ..formats.timetable.columns import columns
from ..model import Listing, Meeting, Problem, SectionChange, Timetable, Violation
from ..spelling.names import name_list, room_set
from ..spelling.notation import notation
from .students import section_codes

# Japanese Excel also starts a formula at the full-width signs.
_NEEDS_GUARD = re.compile(r"['\t\r]|\s*[-=+@＝＋－＠]")


def rows(problem: Problem, timetable: Timetable) -> Iterator[tuple[Meeting, Listing, dict[str, str | int]]]:
    """A row by column for each meeting of each code, in the order of the input, or one for each of its days.

    An unplaced meeting has no time or rooms.
    """
    week = problem.week
    blank: dict[str, str | int] = dict.fromkeys(columns(week), "")
    written = notation(week)
    cells_of = cache(lambda time: written.time_cells(written.time_record(time)))
    for course in problem.courses:
        for listing in course.listings:
            about = blank | {"id": listing.code, "course": listing.name, "term": course.term, "key": listing.key}
            about |= {"classes": name_list(listing.classes), "teachers": name_list(listing.teachers)}
            for meeting, length in zip(course.meetings, course.lengths, strict=True):
                row = about | {"meeting": meeting.number, "length": written.length_cell(length)}
                if (placement := timetable.placements.get(meeting)) is None:
                    yield meeting, listing, row
                    continue
                row["rooms"] = room_set(placement.rooms or ((course.place,) if course.place else ()))
                if placement.teachers:
                    row["teachers"] = name_list(placement.teachers)
                for cells in cells_of(problem.time_of(meeting, placement)):
                    yield meeting, listing, row | cells


def enrolments_bytes(problem: Problem, timetable: Timetable) -> bytes:
    """enrolments.csv: a row for each student and section, under the code that they asked for."""
    asked = {student.name: student.codes for student in problem.students}
    courses = ((name, problem.course[section]) for name, taken in timetable.enrolments.items() for section in taken)
    lines = (
        (name, asked.get(name, {}).get(course.id) or course.listings[0].code, course.term) for name, course in courses
    )
    return csv_of(("student", "id", "term"), lines)


def unmet_bytes(unmet: Iterable[Violation]) -> bytes:
    """unmet-requests.csv: a row for each request that could not be met."""
    return csv_of(("student", "course"), ((request.student or "", request.offering or "") for request in unmet))


def section_changes_bytes(problem: Problem, changes: Iterable[SectionChange]) -> bytes:
    """section-changes.csv: a row for each student and course whose sections differ from the earlier timetable's."""
    lines = (
        (change.student, change.offering, section_codes(problem, change.before), section_codes(problem, change.after))
        for change in changes
    )
    return csv_of(("student", "course", "before", "after"), lines)


def has_keys(problem: Problem) -> bool:
    return any(course.key or any(row.key for row in course.listed_as) for course in problem.courses)


def csv_bytes(problem: Problem, timetable: Timetable) -> bytes:
    header = (*columns(problem.week), *["key"] * has_keys(problem))
    fields = itemgetter(*header)
    return csv_of(header, (fields(row) for _, _, row in rows(problem, timetable)))


def csv_text(lines: Iterable[Iterable[str | int]]) -> str:
    csv.writer(text := io.StringIO()).writerows(map(guarded, line) for line in lines)
    return text.getvalue()


def csv_of(header: Iterable[str], lines: Iterable[Iterable[str | int]]) -> bytes:
    """A CSV file, with the byte order mark by which Excel knows UTF-8."""
    return csv_text(chain([header], lines)).encode("utf-8-sig")


@lru_cache(1 << 16)
def guarded(field: str | int) -> str | int:
    """A CSV field that no spreadsheet runs as a formula."""
    return f"'{field}" if isinstance(field, str) and _NEEDS_GUARD.match(field) else field
