"""What the search chose on dates: as rows of dates.csv, and read back from it, timetable.xlsx or the history."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from tt_core.model import Course, DatedPlacement, Diary, Origin, Problem, Severity, Text, Timetable, Week
from tt_core.spelling.names import Names, key, room_set
from tt_core.spelling.notation import notation

from ..log import CellError, Log, brief
from ..output_folder import DATES_FILE, companion_files, edited_companion
from ..sheets.files import open_sources, origin_of
from ..workbook.schema import cells
from ..workbook.schema.sheets import DATED_LIST, is_header
from ..workbook.tables.row import Row
from ..workbook.tables.table import Table
from .carried_sections import packed, unpacked
from .matching import unguarded
from .rows import time_reader

ROW_NAME = ":dates"  # in the hidden sheet of timetable.xlsx
_FORMAT = 1

Cells = dict[str, str]


def choice_cells(week: Week, choice: DatedPlacement) -> Cells:
    """Its row, without the course."""
    when = notation(week).dated_cells(choice.start, choice.length)
    status = "changed" if choice.weekly else "added"
    return {"date": choice.date.isoformat(), **when, "rooms": room_set(choice.rooms), "status": status}


def carried_choices(problem: Problem, timetable: Timetable, file_digest: str) -> list[str]:
    """The row for timetable.xlsx. `file_digest` is that of the dates.csv that is written with it."""
    rows = [
        {"id": problem.course[choice.course].listings[0].code, **choice_cells(problem.week, choice)}
        for choice in sorted(timetable.on_dates)
    ]
    return packed(ROW_NAME, {"format": _FORMAT, "file": file_digest, "rows": rows})


class ChoiceReader:
    """With `earlier`, a row that cannot be read is passed over with a warning, and what it said is chosen anew."""

    def __init__(self, problem: Problem, weekly: Timetable, log: Log, *, earlier: bool) -> None:
        self._problem, self._weekly, self._log, self._earlier = problem, weekly, log, earlier
        self._diary = Diary(problem, weekly)
        self._open = {blank.course for blank in self._diary.blanks}
        self._rooms = Names(problem.room, joiners="+＋")
        self._cells = time_reader(problem, earlier)

    def read(
        self, timetable: Path, recorded: Sequence[Sequence[str]], renamed: Mapping[tuple[str, str], Course | None]
    ) -> frozenset[DatedPlacement]:
        """The choices that belong to a timetable's file. `renamed` has the course for each id and term of its rows."""
        if not self._open:
            return frozenset()
        coded: dict[str, dict[str, None]] = defaultdict(dict)
        for (code, _), course in renamed.items():
            coded[key(code)].update({course.id: None} if course else {})
        listed = set(coded)
        for course in self._problem.courses:
            for listing in course.listings:
                if key(listing.code) not in listed or not course.lengths:
                    coded[key(listing.code)][course.id] = None
        rows = self._rows(timetable, unpacked(ROW_NAME, recorded))
        return self.of_rows((course, row) for row in rows for course in coded.get(key(row["id"]), ()))

    def of_rows(self, rows: Iterable[tuple[str, Row]]) -> frozenset[DatedPlacement]:
        """The choices that fill a blank. Each of the `rows` comes with a course that it may be about."""
        found = frozenset(filter(None, (self._choice(course, row) for course, row in rows if course in self._open)))
        blanks = Diary(self._problem, replace(self._weekly, on_dates=found)).blanks
        return frozenset(blank.choice for blank in blanks if blank.choice)

    def _rows(self, timetable: Path, carried: object) -> list[Row]:
        record = carried if isinstance(carried, dict) and carried.get("format") == _FORMAT else None
        if record is not None:
            if edited := edited_companion(timetable.parent, DATES_FILE, str(record.get("file"))):
                return self._from_file(edited)
            return [self.row(stored, origin_of(timetable)) for stored in record.get("rows", ())]
        paths = companion_files(timetable, DATES_FILE)
        if len(paths) > 1:
            text = Text(
                "This folder has the dates of several timetables ({names}), and it is "
                "not clear which belong to this one. Put it in a folder of its own, with "
                "the right ones as dates.csv.",
                names=brief(", ".join(path.name for path in paths)),
            )
            self._log.error(origin_of(timetable), text)
        elif not paths:
            text = Text(
                "No dates.csv is beside this timetable, so it has no make-ups, sessions "
                "or rooms that were chosen on dates. If some were announced, put that "
                "file beside it, or give timetable.xlsx."
            )
            self._log.warn(origin_of(timetable), text, kind="no-dates", severity=Severity.ASSUMED)
        return self._from_file(paths[0]) if len(paths) == 1 else []

    def row(self, stored: Mapping[str, str], origin: Origin) -> Row:
        row = Row(origin, self._log)
        row.cells = {column: str(text) for column, text in stored.items() if text}
        return row

    def _from_file(self, path: Path) -> list[Row]:
        """Nearly all rows are weekly meetings as usual, and are not looked at."""
        on_dates = {
            listing.code for course in self._diary.rows.intensive for listing in self._problem.course[course].listings
        }
        with open_sources(path, self._log, is_header) as sources:
            grid = sources[0].load()
        for number in [number for number, typed in grid.rows.items() if "held" in typed.values()]:
            if on_dates.isdisjoint(map(unguarded, grid.rows[number].values())):
                del grid.rows[number]
        rows = Table(grid, DATED_LIST, self._log).rows()
        for row in rows:
            row.cells = {column: unguarded(text) for column, text in row.cells.items()}
        return rows

    def _choice(self, course: str, row: Row) -> DatedPlacement | None:
        column = "date"
        try:
            date = cells.date(row[column])
            column = self._cells.dated_column
            start, length = self._cells.dated_hours(row)
            column = "rooms"
            rooms = tuple(self._room(text) for group in self._rooms.groups(row[column]) for text in group)
        except CellError as error:
            if self._earlier:
                text = Text("{error} This row is chosen anew.", error=error.text)
                self._log.warn(row.at(column), text, kind="unread-choice")
            else:
                row.error(column, error.text)
            return None
        is_weekly = self._is_weekly(course, date, start)
        if key(row["status"]) == "changed" and not is_weekly and course not in self._diary.rows.intensive:
            return None  # of a weekly meeting that has moved since
        return DatedPlacement(date, start, length, course, rooms, is_weekly and key(row["status"]) != "added")

    def _is_weekly(self, course: str, date: datetime.date, start: int) -> bool:
        return any(
            occurrence.is_weekly and (occurrence.date, occurrence.time.start) == (date, start)
            for occurrence in self._diary.of_course(course)
        )

    def _room(self, text: str) -> str:
        if name := self._rooms.get(text):
            return name
        raise CellError(Text('The input has no room "{text}".', text=brief(text)))
