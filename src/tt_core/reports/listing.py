"""The list of meetings: timetable.csv, and the rows of the workbook's editable sheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain
from operator import itemgetter

from ..formats.timetable.columns import columns
from ..model import Course, Listing, Meeting, Placement, Problem, SectionChange, Timetable, Violation
from ..model.attendance import Attendance
from ..spelling.names import name_list, room_set
from ..spelling.notation import notation
from .students import section_codes

Row = dict[str, str | int]  # by column
# Japanese Excel also starts a formula at the full-width signs.
_NEEDS_GUARD = re.compile(r"['\t\r]|\s*[-=+@＝＋－＠]")


def rows(problem: Problem, timetable: Timetable) -> Iterator[tuple[Meeting, int, Row]]:
    """A row by column for each meeting of each code, in the order of the input, or one for each of its days.

    With it comes the code's place in `Course.listings`. An unplaced meeting has no time or rooms.
    """
    written, names, rooms = notation(problem.week), cache(name_list), cache(room_set)
    meetings = problem.once(Attendance).meetings
    blank: Row = dict.fromkeys((*columns(problem.week), "key"), "")
    by_time: dict[object, list[Row]] = {}  # rows with only a length and a time, which many meetings share

    def timed(meeting: Meeting, length: int, place: Placement | None) -> list[Row]:
        if (key := (length, place.start, place.time) if place else length) not in by_time:
            days = written.time_cells(written.time_record(problem.time_of(meeting, place))) if place else [{}]
            by_time[key] = [blank | {"length": written.length_cell(length)} | cells for cells in days]
        return by_time[key]

    for course in problem.courses:
        codes: Sequence[Listing | Course] = course.listed_as or (course,)  # a Listing of each would be slow to make
        for nth, listing in enumerate(codes):
            code = listing.code if isinstance(listing, Listing) else listing.id
            for meeting in meetings[course.id]:
                place = timetable.placements.get(meeting)
                for shared in timed(meeting, course.lengths[meeting.number - 1], place):
                    row = shared.copy()
                    row["id"], row["course"], row["key"] = code, listing.name, listing.key
                    row["term"], row["meeting"] = course.term, meeting.number
                    row["classes"] = names(listing.classes)
                    row["teachers"] = names(place.teachers if place and place.teachers else listing.teachers)
                    if place:
                        row["rooms"] = rooms(place.rooms or ((course.place,) if course.place else ()))
                    yield meeting, nth, row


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
    return any(course.key for course in problem.courses) or any(
        row.key for course in problem.courses for row in course.listed_as
    )


def csv_bytes(problem: Problem, timetable: Timetable) -> bytes:
    header = (*columns(problem.week), *["key"] * has_keys(problem))
    fields = itemgetter(*header)
    return csv_of(header, (fields(row) for _, _, row in rows(problem, timetable)))


def csv_text(lines: Iterable[Iterable[str | int]]) -> str:
    table: list[Iterable[str | int]] = list(map(tuple, lines))
    texts = [field for field in set(chain.from_iterable(table)) if isinstance(field, str)]
    if any(map(_NEEDS_GUARD.match, texts)):
        table = [map(guarded, line) for line in table]
    csv.writer(text := io.StringIO()).writerows(table)
    return text.getvalue()


def csv_of(header: Iterable[str], lines: Iterable[Iterable[str | int]]) -> bytes:
    """A CSV file, with the byte order mark by which Excel knows UTF-8."""
    return csv_text(chain([header], lines)).encode("utf-8-sig")


@lru_cache(1 << 16)
def guarded(field: str | int) -> str | int:
    """A CSV field that no spreadsheet runs as a formula."""
    return f"'{field}" if isinstance(field, str) and _NEEDS_GUARD.match(field) else field
