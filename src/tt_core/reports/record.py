"""result.json. docs/result.schema.json describes it."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from dataclasses import fields
from functools import lru_cache
from typing import Any

from ..model import Change, DatedPlacement, Language, Placement, Reason, Restart, Result, SectionChange, Week
from ..model.diary import Diary
from ..scoring.coverage import not_covered
from ..scoring.crowding import crowding_record
from ..scoring.records import encode, origin_json, quoted, standing_json, totals_json, violation_lines
from ..scoring.teachers import Account, accounts
from ..scoring.words import Reported
from ..spelling.notation import notation
from .dates import course_counts, tally_record

FORMAT = 1
_OF_RESTART = [field.name for field in fields(Restart)]


def as_record(result: Result, language: Language, violations: Iterable[Reported]) -> dict[str, Any]:
    """A result as plain data, for `json_bytes`."""
    week = result.problem.week
    return {
        "format": FORMAT,
        "status": result.status,
        **totals_json(result.score),
        "violations": violation_lines(result.problem, violations),
        "teachers": map(_teacher_line, accounts(result.problem, result.timetable, result.score)),
        "seed": result.seed,
        "method": result.method,
        "moves": result.moves,
        "search_seconds": result.search_seconds,
        "first_feasible_seconds": result.first_feasible_seconds,
        "restarts": [{key: getattr(restart, key) for key in _OF_RESTART} for restart in result.restarts],
        "reasons": [reason_json(reason, language) for reason in result.reasons],
        "not_covered": [note.text(language) for note in not_covered(result.problem)],
        "standing": standing_json(result.score),
        "weekday_counts": [tally_record(result.problem, tally) for tally in result.problem.calendar.tallies.values()],
        "course_counts": [
            {"id": count.course.id, "times": len(count.dates), "short": count.short, "owed": count.owed}
            for count in course_counts(Diary(result.problem, result.timetable))
        ],
        **crowding_record(result.problem, result.timetable),
        "changes": None if result.changes is None else [_change(change, week) for change in result.changes],
        "section_changes": None if result.changes is None else list(map(_section_change, result.section_changes)),
        "date_changes": None
        if result.changes is None
        else [_date_change(result, change) for change in result.date_changes],
    }


def _teacher_line(account: Account) -> bytes:
    return b'{"name": %b, %b' % (quoted(account.name), _figures(account.load, account.cost, account.floor))


@lru_cache(maxsize=4096, typed=True)  # thousands of teachers have only a few hundred
def _figures(load: float, cost: float, floor: float) -> bytes:
    return encode({"load": load, "cost": cost, "floor": floor})[1:]


def public_record(result: Result) -> dict[str, Any]:
    return {"format": FORMAT, "status": result.status, "hard": result.score.hard, "public": True}


def json_bytes(record: dict[str, Any]) -> bytes:
    """A line for each key, and for each item of a list. An iterator is a list whose items are JSON already."""
    out = io.BytesIO()
    for number, (key, value) in enumerate(record.items()):
        out.write(f'{"," if number else "{"}\n  "{key}": '.encode())
        if not isinstance(value, list | Iterator):
            out.write(encode(value))
            continue
        before = b"[\n    "
        for line in map(encode, value) if isinstance(value, list) else value:
            out.write(before)
            out.write(line)
            before = b",\n    "
        out.write(b"\n  ]" if before.startswith(b",") else b"[]")
    out.write(b"\n}\n")
    return out.getvalue()


def reason_json(reason: Reason, language: Language) -> dict[str, Any]:
    return {
        "message": reason.text(language),
        "courses": reason.courses,
        "meeting": reason.meeting and {"id": reason.meeting.course, "meeting": reason.meeting.number},
        "origins": [origin_json(origin) for origin in reason.origins],
    }


def _change(change: Change, week: Week) -> dict[str, Any]:
    return {
        "id": change.meeting.course,
        "meeting": change.meeting.number,
        "before": _place(change.before, week),
        "after": _place(change.after, week),
    }


def _section_change(change: SectionChange) -> dict[str, Any]:
    return {"student": change.student, "course": change.offering, "before": change.before, "after": change.after}


def _date_change(result: Result, choice: DatedPlacement) -> dict[str, Any]:
    names = notation(result.problem.week)
    return {
        "id": choice.course,
        "date": choice.date.isoformat(),
        "start": names.dated_cells(choice.start, choice.length).get("start"),
        "period": names.period_record(choice.start, choice.length).get("period"),
        "rooms": choice.rooms,
        "change": "chosen" if choice in result.timetable.on_dates else "withdrawn",
    }


def _place(placement: Placement | None, week: Week) -> dict[str, Any] | None:
    if placement is None:
        return None
    time = placement.opening(week)
    record = {"day": week.days[time.days[0]], "period": None, "rooms": placement.rooms} | notation(week).time_record(
        time
    )
    return record | {"teachers": placement.teachers} if placement.teachers else record
