"""A score as plain data, for `result.json` and `tt check --json`."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from functools import cache
from json.encoder import encode_basestring
from typing import Any

from ..model import Language, Meeting, Note, Origin, Problem, Resource, Score
from ..spelling.notation import notation
from .words import Reported, reported

_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False)


def encode(value: object) -> bytes:
    return _ENCODER.encode(value).encode("utf-8", "replace")


def quoted(text: str) -> bytes:
    """`encode` for a string, in a fraction of the time."""
    return encode_basestring(text).encode("utf-8", "replace")


def as_json(problem: Problem, score: Score, language: Language) -> dict[str, Any]:
    lines = violation_lines(problem, reported(problem, score.violations, language))
    return {
        **totals_json(score),
        "violations": json.loads(b"[%b]" % b",".join(lines)),
        "standing": standing_json(score),
    }


def standing_json(score: Score) -> list[dict[str, Any]]:
    return [
        {"id": violation.meetings[0].course, "meeting": violation.meetings[0].number, "students": violation.amount}
        for violation in score.standing
    ]


def totals_json(score: Score) -> dict[str, Any]:
    return {"hard": score.hard, "soft": score.soft, "costs": dict(score.costs)}


def origin_json(origin: Origin | None) -> dict[str, Any] | None:
    if origin is None:
        return None
    return {
        "file": origin.file,
        "sheet": origin.sheet or None,
        "row": origin.row or None,
        "column": origin.column or None,
    }


def note_json(note: Note, language: Language) -> dict[str, Any]:
    return {"message": note.text(language), "origin": origin_json(note.origin)}


class _MeetingRecords(dict[Meeting, bytes]):
    """A cache. That of `functools` would make a key for each look, and violations name meetings very often."""

    def __missing__(self, meeting: Meeting) -> bytes:
        record = self[meeting] = b'{"id": %b, "meeting": %d}' % (quoted(meeting.course), meeting.number)
        return record


def violation_lines(problem: Problem, violations: Iterable[Reported]) -> Iterator[bytes]:
    """Each as a JSON object. There may be a hundred thousand, so each piece that recurs is encoded only once."""
    slot_records = notation(problem.week).slot_records
    name, meeting = cache(lambda text: encode(text or None)), _MeetingRecords().__getitem__

    @cache
    def price(kind: str, goal: str | None, amount: int, cost: float) -> bytes:
        return encode({"kind": kind, "goal": goal, "amount": amount, "cost": cost})[1:-1]

    @cache
    def resource(who: Resource | None) -> bytes:
        return b'{"kind": "%b", "name": %b}' % (who.kind.encode(), quoted(who.name)) if who else b"null"

    @cache
    def slots(some: tuple[int, ...]) -> bytes:
        return encode(slot_records(some))

    def origin(at: Origin) -> bytes:
        cell = quoted(at.file), name(at.sheet), b"%d" % at.row if at.row else b"null", name(at.column)
        return b'{"file": %b, "sheet": %b, "row": %b, "column": %b}' % cell

    for violation, message in violations:
        more = b""
        if violation.student:
            more += b', "student": %b, "offering": %b' % (quoted(violation.student), name(violation.offering))
        if violation.dates:
            more += b', "dates": %b, "courses": %b' % (encode([*map(str, violation.dates)]), encode(violation.courses))
        if violation.count > 1:
            more += b', "count": %d' % violation.count
        yield b'{%b, "resource": %b, "meetings": [%b], "slots": %b, "origin": %b, "message": %b%b}' % (
            price(violation.kind, violation.goal, violation.amount, violation.cost),
            resource(violation.resource),
            b", ".join(map(meeting, violation.meetings)),
            slots(violation.slots),
            origin(violation.origin) if violation.origin else b"null",
            quoted(message),
            more,
        )
