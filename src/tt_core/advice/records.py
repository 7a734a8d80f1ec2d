"""A course's alternatives as plain data, for `tt explain --course --json`."""

from __future__ import annotations

from typing import Any

from ..model import Language, Meeting, Note, Placement, Problem, TimeOption
from ..model.clock import clock_text
from ..scoring.records import note_json
from .alternatives import Alternatives, Move
from .obstacles import Obstacle, obstacle_text

FORMAT = 1


def alternatives_json(problem: Problem, course: str, found: list[Alternatives], language: Language) -> dict[str, Any]:
    meetings = [
        {
            "meeting": each.meeting.number,
            "now": _place(problem, each.now) if each.now else None,
            "slots": [
                {**_start(problem, course, start), **_outcome(problem, outcome, language)}
                for start, outcome in enumerate(each.slots)
            ],
            "swaps": [_move(problem, move) for move in each.swaps],
        }
        for each in found
    ]
    return {"format": FORMAT, "id": course, "meetings": meetings}


def _time(problem: Problem, slot: int) -> dict[str, Any]:
    day, period = problem.week.split(slot)
    return {"day": problem.week.days[day], "period": period + 1}


def _option(problem: Problem, time: TimeOption) -> dict[str, Any]:
    week = problem.week
    days = [week.days[day] for day in time.days]
    start, end = (clock_text(tick * week.minutes) for tick in (time.start, time.end))
    weeks = [each + 1 for each in sorted(time.weeks)] or None
    return {"day": days[0], "period": None, "days": days, "start": start, "end": end, "weeks": weeks}


def _start(problem: Problem, course: str, start: int) -> dict[str, Any]:
    return _option(problem, problem.course[course].times[start]) if problem.week.minutes else _time(problem, start)


def _place(problem: Problem, place: Placement) -> dict[str, Any]:
    return {**(_option(problem, place.time) if place.time else _time(problem, place.start)), "rooms": list(place.rooms)}


def _meeting(meeting: Meeting) -> dict[str, Any]:
    return {"id": meeting.course, "meeting": meeting.number}


def _move(problem: Problem, move: Move) -> dict[str, Any]:
    places = [{**_meeting(meeting), **_place(problem, place)} for meeting, place in move.places.items()]
    return {"cost": move.cost, "costs": dict(move.costs), "places": places}


def _outcome(problem: Problem, outcome: Move | tuple[Obstacle, ...], language: Language) -> dict[str, Any]:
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
    return {"move": move, "obstacles": obstacles}
