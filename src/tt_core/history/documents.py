"""A timetable as a document of the history, and back, for a problem that may have changed since.

| Section | Key | Value |
|---|---|---|
| `week` | `days`, `starts` | The days' names, and each period's clock time or "" |
| `courses` | a course's id | Its term, lengths and listings: what tells it from others once its id has changed |
| `places` | a course's id | By meeting number, a record: `day`, `period`, `rooms`, and `pin` if it is pinned |

A record's fields are columns of timetable.csv, so another kind of placement is only other fields.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any

from ..formats.log import Log
from ..formats.timetable import read_earlier_rows
from ..formats.workbook.quoting import name_list, room_set
from ..formats.workbook.table import Row
from ..model import Meeting, Note, Origin, Placement, Problem, Timetable
from .store import Document

_COLUMNS = dict.fromkeys(
    ("id", "meeting", "course", "term", "day", "period", "length", "classes", "teachers", "rooms"), ""
)


def catalogue(problem: Problem) -> Document:
    """The sections that depend on the problem alone."""
    starts = [period.start.isoformat("minutes") if period.start else "" for period in problem.week.periods]
    courses = {
        course.id: {
            "term": course.term,
            "lengths": list(course.lengths),
            "listings": [[each.code, each.name, list(each.classes), list(each.teachers)] for each in course.listings],
        }
        for course in problem.courses
    }
    return {"week": {"days": list(problem.week.days), "starts": starts}, "courses": courses}


def places(problem: Problem, timetable: Timetable, pins: Collection[Meeting]) -> dict[str, dict[str, Any]]:
    days, n_periods = problem.week.days, problem.week.n_periods
    found: dict[str, dict[str, Any]] = defaultdict(dict)
    for meeting, place in timetable.placements.items():
        record = {"day": days[place.start // n_periods], "period": place.start % n_periods + 1, "rooms": [*place.rooms]}
        found[meeting.course][str(meeting.number)] = {**record, "pin": True} if meeting in pins else record
    return dict(found)


def timetable_of(document: Document, problem: Problem, now: Document) -> tuple[Timetable, frozenset[Meeting]]:
    """With its pins. `now` is the problem's catalogue. What the problem no longer has is left out, with a note."""
    if not document:
        return Timetable({}), frozenset()
    if any(document[name] != section for name, section in now.items()):
        return _matched(document, problem, now)
    first = {day: index * problem.week.n_periods - 1 for index, day in enumerate(problem.week.days)}
    placements, pins, rooms = {}, [], set()
    for course, records in document.get("places", {}).items():
        for number, record in records.items():
            meeting = Meeting(course, int(number))
            placements[meeting] = Placement(first[record["day"]] + record["period"], tuple(record["rooms"]))
            rooms.update(record["rooms"])
            if record.get("pin"):
                pins.append(meeting)
    return (
        (Timetable(placements), frozenset(pins)) if rooms <= problem.room.keys() else _matched(document, problem, now)
    )


def _matched(document: Document, problem: Problem, now: Document) -> tuple[Timetable, frozenset[Meeting]]:
    log = Log(problem.language)
    starts = document["week"]["starts"]
    periods = _period_numbers(starts, now["week"]["starts"])
    for start in (starts[old - 1] for old, new in periods.items() if new is None):
        log.warn(
            Origin(file=""),
            f"The input has no period at {start} any more, so whatever began then is unplaced.",
            f"{start}開始の時限がなくなったため、その時限に始まる授業は未配置になります。",
        )
    rows = dict(_rows(document, periods, log))
    placed = {
        meeting: found
        for meeting, found in read_earlier_rows(list(rows), problem).items()
        if meeting.number <= len(problem.course[meeting.course].lengths)
    }
    # The rows are ours, so their numbers would mean nothing to anybody.
    notes = tuple(dict.fromkeys(Note(each.text, kind=each.kind) for each in (*log.errors, *log.warnings)))
    timetable = Timetable({meeting: place for meeting, (_, place) in placed.items()}, notes=notes)
    return timetable, frozenset(meeting for meeting, (row, _) in placed.items() if rows[row])


def _period_numbers(old: list[str], new: list[str]) -> dict[int, int | None]:
    """Where periods were added or taken out, the clock says which is which. Otherwise they keep their numbers."""
    if len(old) == len(new) or "" in (*old, *new) or not ({*old} <= {*new} or {*new} <= {*old}):
        return {}
    return {number: new.index(start) + 1 if start in new else None for number, start in enumerate(old, 1)}


def _rows(document: Document, periods: dict[int, int | None], log: Log) -> Iterator[tuple[Row, bool]]:
    """The rows of the timetable.csv that it would have been written as, and whether each is pinned."""
    count = 0
    for key, course in document["courses"].items():
        records = document.get("places", {}).get(key, {})
        for code, name, classes, teachers in course["listings"]:
            what = {"id": code, "course": name, "term": course["term"]}
            what |= {"classes": name_list(classes), "teachers": name_list(teachers)}
            for number, length in enumerate(course["lengths"], 1):
                cells = {**what, "meeting": str(number), "length": str(length)}
                record = records.get(str(number), {})
                if record and (period := periods.get(record["period"], record["period"])):
                    cells |= {"day": record["day"], "period": str(period), "rooms": room_set(tuple(record["rooms"]))}
                count += 1
                row = Row(Origin(file="", row=count, columns=_COLUMNS), log)
                row.cells = {column: text for column, text in cells.items() if text}
                yield row, bool(record.get("pin"))
