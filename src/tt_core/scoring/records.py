"""A score as plain data, for `result.json` and `tt check --json`."""

from __future__ import annotations

from itertools import groupby
from typing import Any

from ..model import Language, Note, Origin, Problem, Score, Violation, Week
from ..model.clock import clock_text
from .words import describe


def as_json(problem: Problem, score: Score, language: Language) -> dict[str, Any]:
    week = problem.week
    slots = [{"day": day, "period": period + 1} for day in week.days for period in range(week.n_periods)]
    return {
        "hard": score.hard,
        "soft": score.soft,
        "costs": dict(score.costs),
        "violations": [_violation(problem, violation, slots, language) for violation in score.violations],
    }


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


def _violation(
    problem: Problem, violation: Violation, slots: list[dict[str, Any]], language: Language
) -> dict[str, Any]:
    who = violation.resource
    return {
        "kind": violation.kind,
        "goal": violation.goal,
        "amount": violation.amount,
        "cost": violation.cost,
        "resource": {"kind": who.kind, "name": who.name} if who else None,
        "meetings": [{"id": course, "meeting": number} for course, number in violation.meetings],
        "slots": _spans(problem.week, violation.slots)
        if problem.week.minutes
        else [slots[slot] for slot in violation.slots],
        "origin": origin_json(violation.origin),
        "message": describe(problem, violation)(language),
    } | ({"student": violation.student, "offering": violation.offering} if violation.student else {})


def _spans(week: Week, slots: tuple[int, ...]) -> list[dict[str, Any]]:
    found = []
    for (_, day), group in groupby(enumerate(slots), lambda each: (each[1] - each[0], each[1] // week.n_periods)):
        ticks = [slot % week.n_periods for _, slot in group]
        start, end = (clock_text(tick * week.minutes) for tick in (ticks[0], ticks[-1] + 1))
        found.append({"day": week.days[day], "period": None, "start": start, "end": end})
    return found
