"""result.json. docs/result.schema.json describes it."""

from __future__ import annotations

import json
from typing import Any

from .. import scoring
from ..model import Change, Language, Placement, Reason, Restart, Result, Week
from ..model.clock import clock_text
from ..scoring.coverage import not_covered
from ..scoring.records import origin_json
from .dates import course_counts, tally_record

FORMAT = 1


def as_record(result: Result, language: Language) -> dict[str, Any]:
    week = result.problem.week
    return {
        "format": FORMAT,
        "status": result.status,
        **scoring.as_json(result.problem, result.score, language),
        "seed": result.seed,
        "method": result.method,
        "moves": result.moves,
        "search_seconds": result.search_seconds,
        "first_feasible_seconds": result.first_feasible_seconds,
        "restarts": [_restart(each) for each in result.restarts],
        "reasons": [reason_json(each, language) for each in result.reasons],
        "not_covered": [note.text(language) for note in not_covered(result.problem)],
        "weekday_counts": [tally_record(result.problem, each) for each in result.problem.calendar.tallies.values()],
        "course_counts": [
            {"id": each.course.id, "times": len(each.dates), "short": each.short} for each in course_counts(result)
        ],
        "changes": None if result.changes is None else [_change(each, week) for each in result.changes],
    }


def public_record(result: Result) -> dict[str, Any]:
    return {"format": FORMAT, "status": result.status, "hard": result.score.hard, "public": True}


def json_bytes(record: dict[str, Any]) -> bytes:
    """A line for each key, and for each item of a list: as easy to read as `indent`, and several times faster."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    lines = []
    for key, value in record.items():
        if isinstance(value, list) and value:
            lines.append(f'  "{key}": [\n    ' + ",\n    ".join(map(encode, value)) + "\n  ]")
        else:
            lines.append(f'  "{key}": {encode(value)}')
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="replace")


def _restart(restart: Restart) -> dict[str, Any]:
    return {
        "terms": restart.terms,
        "index": restart.index,
        "hard": restart.hard,
        "soft": restart.soft,
        "moves": restart.moves,
        "seconds": restart.seconds,
        "best_seconds": restart.best_seconds,
        "first_feasible_seconds": restart.first_feasible_seconds,
        "chosen": restart.chosen,
        "error": restart.error,
        "trace": restart.trace,
    }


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


def _place(placement: Placement | None, week: Week) -> dict[str, Any] | None:
    if placement is None:
        return None
    day, period = week.split(placement.start)
    if (time := placement.time) is None:
        return {"day": week.days[day], "period": period + 1, "rooms": placement.rooms}
    return {
        "day": week.days[day],
        "period": None,
        "rooms": placement.rooms,
        "days": [week.days[each] for each in time.days],
        "start": clock_text(time.start * week.minutes),
        "end": clock_text(time.end * week.minutes),
        "weeks": sorted(each + 1 for each in time.weeks),
    }
