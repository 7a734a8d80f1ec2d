"""Where a file gives single dates: its terms' dates, each course's weeks, and the rows of the Changes sheet.

A file that has only first and last days keeps its terms without dates, as nothing in it needs them.
"""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ...formats.workbook.schema.sheets import CHANGE_NAMES
from ...model import Course, Language, Problem, Week
from ...model.clock import clock_text
from ...model.meeting_dates import between
from ...model.times import MAX_WEEKS
from ...spelling.dates import dates_text
from ...spelling.days import WEEKDAYS
from ...spelling.names import key, name_list
from ...spelling.weeks import weeks_text
from ..entries import Entry
from ..notation.names import distinct
from .draft import Cells, Draft
from .joining import Offering, grouped
from .sheets import rooms_text
from .sittings import FIRST_ROW, courses_by_row
from .terms import WHOLE_YEAR


def add_term_dates(draft: Draft, courses: Sequence[Cells], terms: Sequence[Mapping[str, str]]) -> list[Cells]:
    """The rows of Terms, with the dates of each term whose weekly meetings all have some. It fills in `weeks`."""
    rows = {row["term"]: dict(row) for row in terms}
    for term in dict.fromkeys(row.entry.term for row in draft.offerings if row.meetings):
        parts = set(draft.parts[term])
        within = [m for row in draft.offerings if parts >= {*draft.parts[row.entry.term]} for m in row.meetings]
        held = {date for meeting in within for date in meeting.held_on}
        if not all(meeting.held_on for meeting in within) or (max(held) - min(held)).days >= 7 * (MAX_WEEKS - 1):
            continue
        weekdays = {meeting.day for meeting in within}
        # Only a calendar shows that nothing is held on a date. A first and a last day do not.
        is_calendar = not any(meeting.dates for meeting in within)
        dates, name = list(between(min(held), max(held))), term or WHOLE_YEAR(draft.language)
        off = [date for date in dates if is_calendar and date.weekday() in weekdays and date not in held]
        rows[name] = {"term": name, "first day": str(dates[0]), "last day": str(dates[-1]), "holidays": dates_text(off)}
        open_dates = [date for date in dates if date not in off]
        for row, cells in zip(draft.offerings, courses, strict=True):
            if row.meetings and row.entry.term == term and not cells["weeks"]:
                cells["weeks"] = _weeks(draft, row, open_dates)
    return list(rows.values())


def keep_clock_time(draft: Draft, courses: Sequence[Cells]) -> None:
    """Only a pattern puts a workbook in clock time, and with no weekly meeting it would have none."""
    for row, cells in zip(draft.offerings, courses, strict=True) if draft.in_clock_time and not draft.timed else ():
        if row.entry.once:
            cells["pattern"] = f"{WEEKDAYS[draft.language][row.entry.held_on[0].weekday()]} {_time(*row.entry.once)}"


def _weeks(draft: Draft, row: Offering, open_dates: list[datetime.date]) -> str:
    """Blank unless it leaves out a week in which the term has one of its days."""
    start_of = Week(days=tuple(WEEKDAYS["en"][day] for day in draft.days), periods=()).start_of_week
    first, days = start_of(open_dates[0]), {meeting.day for meeting in row.meetings}
    own = {(start_of(date) - first).days // 7 for meeting in row.meetings for date in meeting.held_on}
    possible = {(start_of(date) - first).days // 7 for date in open_dates if date.weekday() in days}
    return "" if own >= possible else weeks_text(frozenset(own))


def change_rows(
    problem: Problem, offerings: Sequence[Offering], entries: Sequence[Entry], language: Language
) -> list[Cells]:
    """For the workbook as it reads without them, which gives the courses their ids."""
    by_row = {row - FIRST_ROW: course for row, course in courses_by_row(problem).items()}
    rows = [*_cancellations(problem, offerings, by_row), *_single_dates(offerings, entries, by_row, language)]
    for row in rows:
        row["change"] = CHANGE_NAMES.words[row["change"]](language)
    return sorted(rows, key=lambda row: row["date"])


def _cancellations(problem: Problem, offerings: Sequence[Offering], by_row: Mapping[int, Course]) -> Iterator[Cells]:
    """The dates of its weeks on which the file does not have a meeting."""
    for course, index in {course.id: index for index, course in by_row.items()}.items():
        for meeting in offerings[index].meetings if problem.calendar.spans[by_row[index].term] else ():
            due = problem.calendar.dates(by_row[index], problem.calendar.weekdays.index(meeting.day))
            for date in sorted(set(due) - set(meeting.held_on)):
                time = _time(meeting.periods, meeting.clock)
                yield {"change": "cancel", "course": course, "date": str(date), "time": time}


def _single_dates(
    offerings: Sequence[Offering], entries: Sequence[Entry], by_row: Mapping[int, Course], language: Language
) -> Iterator[Cells]:
    """Rows for each teacher or room of one meeting become one."""
    row_of = defaultdict(list)
    for index, row in enumerate(offerings):
        for record in () if row.meetings else row.entry.records:
            row_of[record, key(row.entry.name)].append(index)
    once = [
        (by_row[index].id, entry)
        for entry in entries
        if entry.once
        for index in row_of[entry.records[0], key(entry.name)][:1]
    ]
    for same in grouped(once, lambda item: (item[0], item[1].held_on, item[1].once)):
        course, entry = same[0]
        rooms = distinct(name for _, one in same for name in one.rooms)
        teachers = distinct(name for _, one in same for name in one.teachers)
        assert entry.once
        cells = {"change": "add", "course": course, "date": str(entry.held_on[0]), "time": _time(*entry.once)}
        yield cells | {"rooms": rooms_text([rooms], language), "teachers": name_list(teachers)}


def _time(periods: tuple[int, ...], clock: tuple[int, ...]) -> str:
    if clock:
        return "-".join(map(clock_text, clock))
    return f"{periods[0]}-{periods[-1]}" if periods[1:] else str(periods[0])
