"""A score as plain data, for `result.json` and `tt check --json`."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from functools import cache
from json.encoder import encode_basestring as quoted
from typing import Any

from ..model import Language, Meeting, Note, Origin, Problem, Resource, Score
from ..spelling.notation import notation
from .words import Reported, reported

encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def as_json(problem: Problem, score: Score, language: Language) -> dict[str, Any]:
    lines = violation_lines(problem, reported(problem, score.violations, language))
    return {**totals_json(score), "violations": json.loads(f"[{','.join(lines)}]"), "standing": standing_json(score)}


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


def violation_lines(problem: Problem, violations: Iterable[Reported]) -> Iterator[str]:
    """Each as a JSON object. There may be a hundred thousand, so each piece that recurs is encoded only once."""
    week = problem.week

    @cache
    def price(kind: str, goal: str | None, amount: int, cost: float) -> str:
        return encode({"kind": kind, "goal": goal, "amount": amount, "cost": cost})[1:-1]

    @cache
    def resource(who: Resource | None) -> str:
        return f'{{"kind": "{who.kind}", "name": {quoted(who.name)}}}' if who else "null"

    @cache
    def meeting(named: Meeting) -> str:
        return f'{{"id": {quoted(named.course)}, "meeting": {named.number}}}'

    @cache
    def slots(some: tuple[int, ...]) -> str:
        return encode(notation(week).slot_records(some))

    name = cache(lambda text: encode(text or None))

    def origin(at: Origin) -> str:
        row = at.row or "null"
        return f'{{"file": {quoted(at.file)}, "sheet": {name(at.sheet)}, "row": {row}, "column": {name(at.column)}}}'

    for violation, message in violations:
        more = ""
        if violation.student:
            more += f', "student": {quoted(violation.student)}, "offering": {name(violation.offering)}'
        if violation.dates:
            more += f', "dates": {encode(list(map(str, violation.dates)))}, "courses": {encode(violation.courses)}'
        if violation.count > 1:
            more += f', "count": {violation.count}'
        yield (
            f"{{{price(violation.kind, violation.goal, violation.amount, violation.cost)}, "
            f'"resource": {resource(violation.resource)}, '
            f'"meetings": [{", ".join(map(meeting, violation.meetings))}], "slots": {slots(violation.slots)}, '
            f'"origin": {origin(violation.origin) if violation.origin else "null"}, '
            f'"message": {quoted(message)}{more}}}'
        )
