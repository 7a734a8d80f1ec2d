"""Where else a course could go in a timetable, and at what price."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import product
from math import prod

from ..diagnosis.bitsets import members
from ..diagnosis.domains import on_room
from ..model import (
    Limit,
    Link,
    Meeting,
    Placement,
    Problem,
    Relation,
    RoomCount,
    RoomFit,
    RoomOption,
    RoomRule,
    Timetable,
)
from ..model.problem import MILLION
from ..scoring.places import seats_in
from .obstacles import Obstacle
from .trial_moves import Moves, MoveTester, Verdict, depends_on_rooms

MOST_SWAPS = 5
MOST_COMBINATIONS = 64


@dataclass(frozen=True, slots=True, kw_only=True)
class Move:
    """New places that break no rule, and the change in cost: in all, and for each goal that changes."""

    places: Mapping[Meeting, Placement]
    cost: float
    costs: Mapping[str, float]
    lifted: tuple[Meeting, ...] = ()  # these lose their places

    def disturbs(self, pins: Collection[Meeting], timetable: Timetable) -> bool:
        changed = (each for each, place in self.places.items() if place != timetable.placements.get(each))
        return any(each in pins for each in (*changed, *self.lifted))

    def applied(self, timetable: Timetable) -> Timetable:
        placements = {**timetable.placements, **self.places}
        for meeting in self.lifted:
            del placements[meeting]
        return Timetable(placements)


@dataclass(frozen=True, slots=True, kw_only=True)
class Alternatives:
    """For one meeting. The rest of its block moves with it."""

    meeting: Meeting
    now: Placement | None
    slots: tuple[Move | tuple[Obstacle, ...], ...]  # by start
    swaps: tuple[Move, ...]  # in which one other meeting or block makes way; the cheapest first


Outcome = Move | tuple[Obstacle, ...]
Plan = dict[int, list[Meeting]]  # by start


def alternatives(problem: Problem, timetable: Timetable, course: str) -> list[Alternatives]:
    """What each meeting of a course would find at each start."""
    tester = MoveTester(problem, timetable, goals=True)
    return [_alternatives(tester, meeting) for meeting in problem.course[course].meetings]


def slot_prices(tester: MoveTester, meeting: Meeting, *, keep_rooms: bool = False) -> list[Outcome]:
    """By start, the cheapest move there or what is in the way. With `keep_rooms`, rooms change only if they must."""
    return [price_at(tester, meeting, start, keep_rooms=keep_rooms) for start in range(tester.problem.week.n_slots)]


def price_at(tester: MoveTester, meeting: Meeting, start: int, *, keep_rooms: bool = False) -> Outcome:
    outcomes = [_move(tester, plan, keep_rooms) for plan in plans(tester, meeting, start)]
    return min(outcomes, key=lambda each: (0, each.cost) if isinstance(each, Move) else (1, len(each)))


def plans(tester: MoveTester, meeting: Meeting, start: int) -> list[Plan]:
    """The ways to start a meeting at a slot, with its block, and the rest of a course that has a pattern of days."""
    domains = tester.domains
    leader = next((each for each in domains.together(meeting) if each.course in domains.patterns), meeting)
    ways = domains.following(leader, start) or [{meeting: start}]
    found: list[Plan] = [{} for _ in ways]
    for plan, way in zip(found, ways, strict=True):
        for each, slot in sorted(way.items(), key=lambda item: item[0] != leader):
            plan.setdefault(slot, []).extend(sorted(domains.together(each), key=lambda mate: mate != meeting))
    return found


def room_prices(tester: MoveTester, meeting: Meeting) -> list[tuple[RoomOption, Outcome]]:
    """The other rooms that a placed meeting may have at its time: the cheapest first, and those in use last."""
    now = tester.timetable.placements[meeting]
    vacant = set(tester.vacant(meeting, now.start, [meeting]))
    kind_of = _kinds(tester, {meeting: now})
    known: dict[object, Outcome] = {}
    found: list[tuple[RoomOption, Outcome]] = []
    for option in tester.domains.options(meeting):
        if set(option) == set(now.rooms):
            continue
        places = {meeting: Placement(now.start, option)}
        if option not in vacant:
            found.append((option, (tester.why_not_in(meeting, now.start, option, [meeting]),)))
            continue
        if (kind := kind_of(option)) not in known:
            known[kind] = _outcome(places, tester.judge(places, depends_on_rooms))
        like = known[kind]
        found.append((option, replace(like, places=places) if isinstance(like, Move) else like))
    return sorted(found, key=lambda each: (0, each[1].cost) if isinstance(each[1], Move) else (1, 0))


def priced(tester: MoveTester, places: Moves, lifted: Collection[Meeting] = ()) -> Move | None:
    """Just these places, with some other meetings unplaced; None if that would break a rule."""
    moving = {*places, *lifted}
    if tester.clash_within(places) or not all(tester.fits(each, place, moving) for each, place in places.items()):
        return None
    for meeting, place in places.items():
        for each in tester.domains.together(meeting):
            mate = (places if each in moving else tester.timetable.placements).get(each)
            if mate and mate.start != place.start:
                return None
    outcome = _outcome(places, tester.judge({**dict.fromkeys(lifted), **places}), lifted)
    return outcome if isinstance(outcome, Move) else None


def with_blocks(tester: MoveTester, meetings: Iterable[Meeting]) -> list[Meeting]:
    return list(dict.fromkeys(mate for each in meetings for mate in tester.domains.together(each)))


def eviction(tester: MoveTester, meeting: Meeting, start: int, pins: Collection[Meeting]) -> Move | None:
    """Take a start by unplacing those in the way, unless one of them is pinned."""
    plan, lifted = plans(tester, meeting, start)[0], list[Meeting]()
    while not isinstance(outcome := _move(tester, plan, False, lifted), Move):
        if not all(each.others for each in outcome):
            return None
        rivals = [other for each in outcome for other in each.others]
        if outcome[0].kind == "rooms":  # any one of them will do
            rivals = [each for each in rivals if each not in pins][:1]
        more = [each for each in with_blocks(tester, rivals) if each in tester.timetable.placements]
        if not more or any(each in pins or each in lifted for each in more):
            return None
        lifted += more
    found = priced(tester, outcome.places, lifted) if lifted else None
    return found if found and not found.disturbs(pins, tester.timetable) else None


def _alternatives(tester: MoveTester, meeting: Meeting) -> Alternatives:
    together, now = tester.domains.together(meeting), tester.timetable.placements.get(meeting)
    slots = slot_prices(tester, meeting)
    swaps = []
    for start, outcome in enumerate(slots):
        if not isinstance(outcome, Move) and (now is None or start != now.start):
            swaps += _swaps(tester, together, start, outcome)
    swaps.sort(key=lambda move: move.cost)
    return Alternatives(meeting=meeting, now=now, slots=tuple(slots), swaps=tuple(swaps[:MOST_SWAPS]))


def _swaps(tester: MoveTester, together: list[Meeting], start: int, obstacles: tuple[Obstacle, ...]) -> list[Move]:
    """The best way for the one meeting in the way to take this one's start, or, if it has none, any other."""
    if not all(obstacle.others for obstacle in obstacles):
        return []
    placements = tester.timetable.placements
    now = next((placements[each].start for each in together if each in placements), None)
    found = []
    for rival in obstacles[0].others[: MOST_SWAPS if obstacles[0].kind == "rooms" else 1]:
        if rival.course in {each.course for each in together}:
            continue
        rivals = tester.domains.together(rival)
        if tester.obstacles(together, start, [*together, *rivals]):
            continue
        for target in members(tester.domains.starts[rival]) if now is None else (now,):
            if target != start and isinstance(move := _move(tester, {start: together, target: rivals}), Move):
                found.append(move)
    return sorted(found, key=lambda move: move.cost)[:1]


def _move(tester: MoveTester, plan: Plan, keep_rooms: bool = False, lifted: Collection[Meeting] = ()) -> Outcome:
    """Start these meetings at these slots, in the rooms that cost least."""
    moving = {*lifted, *(meeting for meetings in plan.values() for meeting in meetings)}
    places: dict[Meeting, Placement] = {}
    for start, meetings in plan.items():
        if obstacles := tester.obstacles(meetings, start, moving):
            return tuple(obstacles)
        if isinstance(seated := tester.seat(meetings, start, moving), Obstacle):
            return (seated,)
        places.update(seated)
    if clash := tester.clash_within(places):
        return (clash,)
    chosen = _in_best_rooms(tester, places, moving, keep_rooms)
    return _outcome(chosen, tester.judge({**dict.fromkeys(lifted), **chosen}), lifted)


def _in_best_rooms(tester: MoveTester, places: Moves, moving: Collection[Meeting], keep_rooms: bool) -> Moves:
    """Every combination is tried if there are few. Otherwise each meeting chooses in turn, alone or for its course."""

    def rank(trial: Moves) -> tuple[int, int]:
        broken, costs = tester.judge(trial, depends_on_rooms)
        return len(broken), sum(costs.values())

    old = tester.timetable.placements
    choosing = [each for each in places if tester.domains.options(each)[1:]]
    if keep_rooms and not rank(places)[0]:
        choosing = [each for each in choosing if each not in old or old[each].rooms != places[each].rooms]
    if choosing[1:] and prod(len(tester.domains.options(each)) for each in choosing) <= MOST_COMBINATIONS:
        vacant = (
            [Placement(places[m].start, rooms) for rooms in tester.vacant(m, places[m].start, moving)] for m in choosing
        )
        every = ({**places, **dict(zip(choosing, each, strict=True))} for each in product(*vacant))
        return min((each for each in every if not tester.clash_within(each)), key=rank)
    for meeting in choosing:
        trials = [{**places, meeting: place} for place in _room_choices(tester, meeting, places, moving)]
        if own := [each for each in choosing if each.course == meeting.course and each != meeting]:
            alike = [{**t, **{each: Placement(t[each].start, t[meeting].rooms) for each in own}} for t in trials]
            trials += [
                t for t in alike if all(tester.fits(m, t[m], moving) for m in own) and not tester.clash_within(t)
            ]
        if trials[1:]:
            places = min(trials, key=rank)
    return places


def _outcome(places: Moves, verdict: Verdict, lifted: Collection[Meeting] = ()) -> Outcome:
    if verdict.broken:
        return tuple(Obstacle("rule", rule) for rule in verdict.broken)
    by_goal = {goal: cost / MILLION for goal, cost in verdict.costs.items() if cost}
    return Move(places=places, cost=sum(verdict.costs.values()) / MILLION, costs=by_goal, lifted=tuple(lifted))


def _room_choices(tester: MoveTester, meeting: Meeting, places: Moves, moving: Collection[Meeting]) -> list[Placement]:
    """The vacant options, its present one first. Of rooms that no constraint can tell apart, one stands for all."""
    start, length, kind_of = places[meeting].start, tester.problem.length, _kinds(tester, places)
    beside = [
        (other, place.rooms)
        for other, place in places.items()
        if other != meeting and place.start < start + length(meeting) and start < place.start + length(other)
    ]
    kinds: dict[object, RoomOption] = {}
    for option in tester.vacant(meeting, start, moving):
        if not any(tester.share_a_room(meeting, option, *each) for each in beside):
            kinds.setdefault(kind_of(option), option)
    return [Placement(start, option) for option in kinds.values()]


def _kinds(tester: MoveTester, places: Moves) -> Callable[[RoomOption], object]:
    """What a room option is to the constraints on these meetings: two that are the same cost the same."""
    problem = tester.problem
    days = {place.start // problem.week.n_periods for place in places.values()}
    special: set[str] = set()
    buildings = {""}  # those that someone concerned is in that day; all others are equally far
    for each in filter(depends_on_rooms, tester.constraints_on(frozenset(other.course for other in places))):
        if isinstance(each, RoomRule):
            special.update(*each.options)
        elif each.subject and on_room(each):
            special.add(each.subject.name)
        elif not isinstance(each, RoomFit):
            others = each.others or () if isinstance(each, Relation) else ()
            by_building = isinstance(each, Limit) or (isinstance(each, Relation) and each.link is not Link.ROOM_CHANGE)
            for lesson in tester.layout.lessons((*(each.courses or ()), *others)):
                if isinstance(each, RoomCount) or lesson.day in days:
                    buildings.add(lesson.building)
                    special.update(() if by_building else lesson.rooms)
    for place in places.values():
        special.update(place.rooms)
        buildings.update(problem.room[room].building for room in place.rooms)

    def kind_of(option: RoomOption) -> object:
        if not option or not special.isdisjoint(option):
            return option
        building = problem.room[option[0]].building
        return seats_in(problem, option), building if building in buildings else None, problem.campus(option)

    return kind_of
