"""A timetable as a document of the history, and back, for a problem that may have changed since.

| Section | Key | Value |
|---|---|---|
| `week` | `days`, `starts` | The days' names, and each period's clock time or "". In clock time there are none |
| `courses` | a course's id | Its term, lengths and listings: what tells it from others once its id has changed |
| `places` | a course's id | By meeting number, `day`, `period`, `rooms`, chosen `teachers`, and `pin` if it is pinned |
| `enrolments` | a student | The ids of their sections |
| `clashes` | a student | How many they had when the sections were chosen or brought in |
| `dates` | a course's id | Each choice on a date: the cells of its row in dates.csv, with `rooms` as a list |

In clock time a record has `days`, `start`, `end` and `weeks` (from 1; none for all) in place of `day` and `period`.
An exam's also has its `start`, and `halls`: for each room, its `invigilators` and `students`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from ..formats.log import Log
from ..formats.timetable.columns import columns
from ..formats.timetable.dated_choices import ChoiceReader, choice_cells
from ..formats.timetable.rows import RowReader
from ..formats.workbook.tables.row import Row
from ..model import Meeting, Note, Origin, Placement, Problem, Text, Time, Timetable, Week
from ..model.halls import NO_HALL
from ..model.invigilation import Hall
from ..model.students import count_clashes
from ..scoring.enrolments import clashing_meetings
from ..spelling.names import name_list, room_set
from ..spelling.notation import notation
from .store import Document

Record = dict[str, Any]


def catalogue(problem: Problem) -> Document:
    """The sections that depend on the problem alone."""
    periods = notation(problem.week).own_bells.periods
    starts = [period.start.isoformat("minutes") if period.start else "" for period in periods]
    courses = {
        course.id: {
            "term": course.term,
            "lengths": list(course.lengths),
            "listings": [
                [listing.code, listing.name, list(listing.classes), list(listing.teachers)]
                for listing in course.listings
            ],
        }
        for course in problem.courses
    }
    return {"week": {"days": list(problem.week.days), "starts": starts}, "courses": courses}


def contents(problem: Problem, timetable: Timetable, pins: Collection[Meeting]) -> Document:
    """The sections that hold the timetable."""
    found: dict[str, Record] = defaultdict(dict)
    for meeting, place in timetable.placements.items():
        record = {**notation(problem.week).time_record(problem.time_of(meeting, place)), "rooms": [*place.rooms]}
        if place.teachers:
            record["teachers"] = [*place.teachers]
        if halls := {hall.room: hall for hall in place.halls}:
            in_order = (halls.get(room) or Hall(room=room) for room in place.rooms or NO_HALL)
            record["halls"] = [
                {"invigilators": [*hall.invigilators], "students": [*hall.students]} for hall in in_order
            ]
        found[meeting.course][str(meeting.number)] = {**record, "pin": True} if meeting in pins else record
    dates: dict[str, list[Record]] = defaultdict(list)
    for choice in sorted(timetable.on_dates):
        dates[choice.course].append({**choice_cells(problem.week, choice), "rooms": [*choice.rooms]})
    enrolments = {name: list(own) for name, own in timetable.enrolments.items()}
    return {"places": dict(found), "enrolments": enrolments, "dates": dict(dates)}


def clashes(problem: Problem, timetable: Timetable) -> Document:
    """The section that only a search or an import writes. A move leaves it as it is."""
    if not timetable.enrolments:
        return {}
    return {
        "clashes": {**count_clashes(timetable.enrolments, clashing_meetings(problem, timetable)), **timetable.n_clashes}
    }


def timetable_of(document: Document, problem: Problem, now: Document) -> tuple[Timetable, frozenset[Meeting]]:
    """A document's timetable and pins. `now` is the problem's catalogue. What is gone is left out, with a note."""
    if "week" not in document:
        return Timetable({}), frozenset()
    if any(document.get(name, {}) != section for name, section in now.items()):
        return _matched(document, problem, now)
    options = _Options(problem)
    placements, pins, rooms = {}, [], set[str]()
    for course, records in document.get("places", {}).items():
        for number, record in records.items():
            meeting, own = Meeting(course, int(number)), tuple(record["rooms"])
            team, listed = tuple(record.get("teachers", ())), problem.course[course]
            if (team or listed.teacher_choices) and not (listed.teacher_choices and team in listed.teams):
                return _matched(document, problem, now)
            if meeting.number > len(listed.lengths) or (time := options.of(meeting, record)) is None:
                return _matched(document, problem, now)
            placements[meeting] = _with_halls(problem.placement(time, own, team), record, problem)
            rooms.update(own)
            if record.get("pin"):
                pins.append(meeting)
    if not rooms <= problem.room.keys():
        return _matched(document, problem, now)
    timetable = Timetable(placements, enrolments=_enrolments(document, problem, {}))
    return _with_dates(timetable, document, problem, {}), frozenset(pins)


class _Options:
    """The times that meetings may have, by their records."""

    def __init__(self, problem: Problem) -> None:
        self._problem, record_of = problem, notation(problem.week).time_record
        self._key = cache(lambda time: _when(record_of(time)))
        self._lists: dict[int, dict[str, Time]] = {}  # by the identity of a list of times

    def of(self, meeting: Meeting, record: Record) -> Time | None:
        times = self._problem.numbered_times(meeting)
        if id(times) not in self._lists:
            self._lists[id(times)] = {self._key(time): time for time in reversed(times)}
        return self._lists[id(times)].get(_when(record))


def _when(record: Record) -> str:
    return repr([record.get(name) for name in ("day", "period", "days", "start", "end", "weeks")])


def _with_halls(place: Placement, record: Record, problem: Problem) -> Placement:
    """Teachers who are gone are left out."""
    if "halls" not in record:
        return place
    teachers = problem.once(_teachers)
    halls = (
        Hall(
            room=room,
            invigilators=tuple(filter(teachers.__contains__, hall["invigilators"])),
            students=tuple(hall["students"]),
        )
        for room, hall in zip(record["rooms"] or NO_HALL, record["halls"], strict=True)
    )
    return replace(place, halls=tuple(halls))


def _teachers(problem: Problem) -> set[str]:
    return {teacher.name for teacher in problem.teachers}


def _enrolments(document: Document, problem: Problem, renamed: dict[str, str]) -> dict[str, tuple[str, ...]]:
    """The stored enrolments, in only the sections that are still asked for."""
    stored = document.get("enrolments", {})
    home = {section: offering.id for offering in problem.offerings for section in offering.sections}
    found = {}
    for student in problem.students:
        if student.name in stored:
            sections = dict.fromkeys(renamed.get(section, section) for section in stored[student.name])
            found[student.name] = tuple(section for section in sections if home.get(section) in student.requests)
    return found


def _with_dates(weekly: Timetable, document: Document, problem: Problem, renamed: dict[str, str]) -> Timetable:
    """The timetable with the stored choices on dates that still fill a blank."""
    if not (stored := document.get("dates")):
        return weekly
    reader = ChoiceReader(problem, weekly, Log(problem.language), earlier=True)
    rows = (
        (
            renamed.get(course, course),
            reader.row({**record, "rooms": room_set(tuple(record["rooms"]))}, Origin(file="")),
        )
        for course, records in stored.items()
        for record in records
    )
    return replace(weekly, on_dates=reader.of_rows(rows))


def _matched(document: Document, problem: Problem, now: Document) -> tuple[Timetable, frozenset[Meeting]]:
    log = Log(problem.language)
    starts, new_starts = document["week"]["starts"], now["week"]["starts"]
    periods = _period_numbers(starts, new_starts) if starts and new_starts else {}
    for start in (starts[old - 1] for old, new in periods.items() if new is None):
        log.warn(
            Origin(file=""),
            Text("The input has no period at {start} any more, so whatever began then is unplaced.", start=start),
        )
    if bool(starts) != bool(new_starts):
        log.warn(
            Origin(file=""),
            Text(
                "The input has changed between periods and clock times, so nothing is placed. Solve again, or "
                "change the input back to have the earlier timetable."
            ),
        )
        document = {**document, "places": {}}
    rows = dict(_rows(document, periods, problem.week, log))
    reader = RowReader(problem, earlier=True)
    placed = {
        meeting: found
        for meeting, found in reader.read(list(rows)).items()
        if meeting.number <= len(problem.course[meeting.course].lengths)
    }
    # The rows are ours, so their numbers would mean nothing to anybody.
    notes = tuple(dict.fromkeys(Note(note.text, kind=note.kind) for note in (*log.errors, *log.warnings)))
    renamed = {rows[found.row].course: meeting.course for meeting, found in placed.items()}
    placements = {
        meeting: _with_halls(found.place, rows[found.row].record, problem)
        for meeting, found in placed.items()
        if found.place
    }
    enrolments = _enrolments(document, problem, renamed)
    timetable = Timetable(placements, enrolments=enrolments, notes=notes, altered=reader.lengthened(placed))
    timetable = _with_dates(timetable, document, problem, renamed)
    return timetable, frozenset(meeting for meeting, found in placed.items() if rows[found.row].record.get("pin"))


def _period_numbers(old: list[str], new: list[str]) -> dict[int, int | None]:
    """Where periods were added or taken out, the clock says which is which. Otherwise they keep their numbers."""
    if len(old) == len(new) or "" in (*old, *new) or not ({*old} <= {*new} or {*new} <= {*old}):
        return {}
    return {number: new.index(start) + 1 if start in new else None for number, start in enumerate(old, 1)}


class _Source(NamedTuple):
    course: str  # the id that it had
    record: Record


def _rows(document: Document, periods: dict[int, int | None], week: Week, log: Log) -> Iterator[tuple[Row, _Source]]:
    """The rows of the timetable.csv that it would have been written as."""
    count, letters = 0, dict.fromkeys(columns(week), "")
    for key, course in document.get("courses", {}).items():
        records = document.get("places", {}).get(key, {})
        for code, name, classes, teachers in course["listings"]:
            what = {"id": code, "course": name, "term": course["term"]}
            what |= {"classes": name_list(classes), "teachers": name_list(teachers)}
            for number, length in enumerate(course["lengths"], 1):
                record = records.get(str(number), {})
                for where in _cells(record, periods, week):
                    cells = {**what, "meeting": str(number), "length": str(length), **where}
                    count += 1
                    row = Row(Origin(file="", row=count, columns=letters), log)
                    row.cells = {column: text for column, text in cells.items() if text}
                    yield row, _Source(key, record)


def _cells(record: Record, periods: dict[int, int | None], week: Week) -> list[dict[str, str]]:
    """Where a meeting is: in clock time, for each of its days."""
    period = record.get("period", 1)
    if not record or (period := periods.get(period, period)) is None:
        return [{}]
    chosen = {"teachers": name_list(record["teachers"])} if "teachers" in record else {}
    rows = notation(week).time_cells({**record, "period": str(period)})
    return [{**cells, **chosen, "rooms": room_set(tuple(record["rooms"]))} for cells in rows]
