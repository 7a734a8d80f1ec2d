"""A course's alternatives as plain data, for `tt explain --course --json`."""

from __future__ import annotations

from typing import Any

from ..model import Language, Meeting, Note, Placement, Problem
from ..scoring.records import note_json
from .alternatives import Alternatives, Move
from .obstacles import Obstacle, obstacle_text

FORMAT = 1


def alternatives_json(problem: Problem, course: str, found: list[Alternatives], language: Language) -> dict[str, Any]:
    meetings = [
        {
            "meeting": each.meeting.number,
            "now": _place(problem, each.now) if each.now else None,
            "slots": [_slot(problem, slot, outcome, language) for slot, outcome in enumerate(each.slots)],
            "swaps": [_move(problem, move) for move in each.swaps],
        }
        for each in found
    ]
    return {"format": FORMAT, "id": course, "meetings": meetings}


def _time(problem: Problem, slot: int) -> dict[str, Any]:
    day, period = problem.week.split(slot)
    return {"day": problem.week.days[day], "period": period + 1}


def _place(problem: Problem, place: Placement) -> dict[str, Any]:
    return {**_time(problem, place.start), "rooms": list(place.rooms)}


def _meeting(meeting: Meeting) -> dict[str, Any]:
    return {"id": meeting.course, "meeting": meeting.number}


def _move(problem: Problem, move: Move) -> dict[str, Any]:
    places = [{**_meeting(meeting), **_place(problem, place)} for meeting, place in move.places.items()]
    return {"cost": move.cost, "costs": dict(move.costs), "places": places}


def _slot(problem: Problem, slot: int, outcome: Move | tuple[Obstacle, ...], language: Language) -> dict[str, Any]:
    obstacles = [
        {
            "kind": each.kind,
            "resource": each.who._asdict() if each.who else None,
            "meetings": list(map(_meeting, each.others)),
            **note_json(Note(obstacle_text(problem, each), each.rule.origin if each.rule else None), language),
        }
        for each in (() if isinstance(outcome, Move) else outcome)
    ]
    move = _move(problem, outcome) if isinstance(outcome, Move) else None
    return {**_time(problem, slot), "move": move, "obstacles": obstacles}
