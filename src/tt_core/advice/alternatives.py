"""Where else a course could go in a timetable, and at what price."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import product

from ..diagnosis.bitsets import members
from ..diagnosis.domains import on_room
from ..model import Limit, Measure, Meeting, Placement, Problem, Relation, RoomCount, RoomOption, RoomRule, Timetable
from ..model.problem import MILLION
from ..scoring.places import seats_in
from .obstacles import Obstacle
from .trial_moves import Moves, MoveTester

MOST_SWAPS = 5


@dataclass(frozen=True, slots=True, kw_only=True)
class Move:
    """New places that break no rule, and the change in cost: in all, and for each goal that changes."""

    places: Mapping[Meeting, Placement]
    cost: float
    costs: Mapping[str, float]


@dataclass(frozen=True, slots=True, kw_only=True)
class Alternatives:
    """For one meeting. The rest of its block moves with it."""

    meeting: Meeting
    now: Placement | None
    slots: tuple[Move | tuple[Obstacle, ...], ...]  # by start
    swaps: tuple[Move, ...]  # in which one other meeting or block makes way; the cheapest first


def alternatives(problem: Problem, timetable: Timetable, course: str) -> list[Alternatives]:
    """What each meeting of a course would find at each start."""
    tester = MoveTester(problem, timetable, goals=True)
    return [_alternatives(tester, timetable, meeting) for meeting in problem.course[course].meetings]


def _alternatives(tester: MoveTester, timetable: Timetable, meeting: Meeting) -> Alternatives:
    together, now = tester.domains.together(meeting), timetable.placements.get(meeting)
    slots: list[Move | tuple[Obstacle, ...]] = []
    swaps = []
    for start in range(tester.problem.week.n_slots):
        outcome = _move(tester, timetable, {start: together})
        slots.append(outcome)
        if not isinstance(outcome, Move) and (now is None or start != now.start):
            swaps += _swaps(tester, timetable, together, start, outcome)
    swaps.sort(key=lambda move: move.cost)
    return Alternatives(meeting=meeting, now=now, slots=tuple(slots), swaps=tuple(swaps[:MOST_SWAPS]))


def _swaps(
    tester: MoveTester, timetable: Timetable, together: list[Meeting], start: int, obstacles: tuple[Obstacle, ...]
) -> list[Move]:
    """The best way for the one meeting in the way to take this one's start, or, if it has none, any other."""
    if not all(obstacle.others for obstacle in obstacles):
        return []
    now = next((timetable.placements[each].start for each in together if each in timetable.placements), None)
    found = []
    for rival in obstacles[0].others[: MOST_SWAPS if obstacles[0].kind == "rooms" else 1]:
        if rival.course in {each.course for each in together}:
            continue
        rivals = tester.domains.together(rival)
        if tester.obstacles(together, start, [*together, *rivals]):
            continue
        for target in members(tester.domains.starts[rival]) if now is None else (now,):
            if target != start and isinstance(
                move := _move(tester, timetable, {start: together, target: rivals}), Move
            ):
                found.append(move)
    return sorted(found, key=lambda move: move.cost)[:1]


def _move(tester: MoveTester, timetable: Timetable, plan: dict[int, list[Meeting]]) -> Move | tuple[Obstacle, ...]:
    """Start these meetings at these slots, in the rooms that cost least."""
    moving = [meeting for meetings in plan.values() for meeting in meetings]
    places: dict[Meeting, Placement] = {}
    for start, meetings in plan.items():
        if obstacles := tester.obstacles(meetings, start, moving):
            return tuple(obstacles)
        if isinstance(seated := tester.seat(meetings, start, moving), Obstacle):
            return (seated,)
        places.update(seated)
    for a, b in product(places, places):
        if places[a].start < places[b].start < places[a].start + tester.problem.length(a):
            return (Obstacle("busy", others=(a,)),)
    for meeting in moving:
        trials = [{**places, meeting: place} for place in _room_choices(tester, timetable, meeting, places, moving)]
        if trials:
            places = min(trials, key=lambda trial: _rank(tester, trial))
    broken, costs = tester.judge(places)
    if broken:
        return tuple(Obstacle("rule", rule) for rule in broken)
    by_goal = {goal: cost / MILLION for goal, cost in costs.items() if cost}
    return Move(places=places, cost=sum(costs.values()) / MILLION, costs=by_goal)


def _rank(tester: MoveTester, places: Moves) -> tuple[int, int]:
    broken, costs = tester.judge(places)
    return len(broken), sum(costs.values())


def _room_choices(
    tester: MoveTester, timetable: Timetable, meeting: Meeting, places: Moves, moving: Collection[Meeting]
) -> list[Placement]:
    """The vacant options, its present one first. Of rooms that no constraint can tell apart, one stands for all."""
    problem, start = tester.problem, places[meeting].start
    special: set[str] = set()
    buildings = {""}  # those that someone concerned is in that day; all others are equally far
    for each in tester.constraints_on(frozenset(other.course for other in moving)):
        if isinstance(each, RoomRule):
            special.update(*each.options)
        elif each.subject and on_room(each):
            special.add(each.subject.name)
        elif isinstance(each, Limit) and each.measure is not Measure.BUILDING_CHANGES:
            continue
        else:
            others = each.others or () if isinstance(each, Relation) else ()
            for lesson in tester.layout.lessons((*(each.courses or ()), *others)):
                if isinstance(each, RoomCount) or lesson.day == start // problem.week.n_periods:
                    buildings.add(lesson.building)
                    special.update(lesson.rooms)
    for place in places.values():
        special.update(place.rooms)
        buildings.update(problem.room[room].building for room in place.rooms)
    own = timetable.placements[meeting].rooms if meeting in timetable.placements else None
    beside = [(other, place.rooms) for other, place in places.items() if other != meeting and place.start == start]
    kinds: dict[object, RoomOption] = {}
    for option in sorted(tester.vacant(meeting, start, moving), key=lambda each: each != own):
        if any(tester.share_a_room(meeting, option, *each) for each in beside):
            continue
        kind: object = option
        if option and special.isdisjoint(option):
            building = problem.room[option[0]].building
            kind = (seats_in(problem, option), building if building in buildings else None)
        kinds.setdefault(kind, option)
    return [Placement(start, option) for option in kinds.values()]
