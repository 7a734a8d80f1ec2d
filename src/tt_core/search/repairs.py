"""Small changes that the kernel finds and the scorer prices: room for a meeting, or a better week for somebody."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ..advice.alternatives import Move, as_trial, making_way, priced, with_blocks
from ..advice.costs import is_about
from ..advice.starts import Plan
from ..advice.trial_moves import MoveTester, Teams
from ..model import Constraint, InputError, Meeting, Placement, Resource, RoomOption
from ..model.problem import MILLION
from ..model.staff_rules import StaffRule
from ..scoring.layout import Lesson
from ..system.collector import collector_paused
from .drivers import driver_for
from .neighbourhood import Neighbourhood, surroundings

MOST_OFFERS = 3
MOST_FURTHER = 6  # changes that a way may have beyond the fewest
MOST_HOLDERS = 8  # of a meeting's rooms, that are asked to make way where none is vacant
SPARING, THRIFTY = 20.0, 0.3  # prices of moving a meeting, in units of the dearest goal


class Reach(NamedTuple):
    meetings: int  # that may move
    moves: int  # of the kernel, in each search
    move_prices: tuple[float, ...]  # a search for each


# The wider is tried only if the narrower finds nothing.
REACHES = (Reach(40, 25_000, (SPARING, THRIFTY, SPARING, SPARING)), Reach(160, 60_000, (SPARING,)))
QUICK_REACH = Reach(40, 25_000, (THRIFTY,))
N_UNBARRED = 2  # searches, before those that must differ from what has been found
WEEK_REACH = Reach(70, 150_000, (0.1, 0.2, 0.5, 0.3))
WEEK_EMPHASES = (1, 2, 6, 20)  # in each of its searches, how much more the week's own goals weigh


@collector_paused()
def repairs(
    tester: MoveTester,
    meeting: Meeting,
    start: int,
    pins: Collection[Meeting],
    rooms: RoomOption | None = None,
    reaches: Sequence[Reach] = REACHES,
) -> list[Move]:
    """The best few ways to have a meeting at a start, and perhaps in these rooms. No pinned meeting moves."""
    if not driver_for(tester.problem).searches_near:
        return [] if rooms else list(filter(None, [making_way(tester, meeting, start, pins)]))
    wanted = {} if rooms is None else {meeting: rooms}
    for plan in tester.starts.possible_plans(meeting, start):
        teams = min(tester.staffings(plan), key=partial(_hindrance, tester, plan))
        if (rivals := _rivals(tester, plan, wanted, teams, pins)) is None:
            continue
        for reach in reaches:
            free = surroundings(tester, [*rivals, *plan], pins, reach.meetings) - plan.keys()
            around = Neighbourhood(tester, free, plan, wanted, teams)
            ways = _ways(tester, around, plan, rivals, reach)
            if ways := [way for way in ways if not way.disturbs(pins, tester.timetable)]:
                return sorted(ways, key=lambda way: way.cost + THRIFTY * around.dearest * len(way.places))
            if len(free) + len(plan) < reach.meetings:
                break
    return []


def quick_repairs(tester: MoveTester, meeting: Meeting, start: int) -> list[Move]:
    """Repairs from one search, for callers that ask about many meetings. None if the engine lacks a rule."""
    try:
        return repairs(tester, meeting, start, (), reaches=[QUICK_REACH])
    except InputError:
        return []


def _hindrance(tester: MoveTester, plan: Plan, teams: Teams) -> tuple[int, int]:
    """The rules, which no moving of others can help, and then the meetings that keep these teachers from a plan."""
    lessons = tester.roomless(plan, teams)
    obstacles = tester.obstacles(lessons, plan)
    on_teachers = tester.pricer.judge({lesson.meeting: lesson for lesson in lessons}, _is_about_staff).broken
    return len(on_teachers) + sum(not obstacle.others for obstacle in obstacles), len(obstacles)


def _is_about_staff(constraint: Constraint) -> bool:
    return isinstance(constraint, StaffRule)


def _in_the_way(tester: MoveTester, lesson: Lesson, moving: Collection[Meeting]) -> list[Meeting]:
    """The meetings that have a plan's people or rooms, or are too far away just before or after."""
    found = [other for obstacle in tester.obstacles([lesson], moving) for other in obstacle.others]
    while (obstacle := tester.why_not_in(lesson, {*moving, *found})) and obstacle.others:
        found += obstacle.others
    return found


def _rivals(
    tester: MoveTester, plan: Plan, rooms: Mapping[Meeting, RoomOption], teams: Teams, pins: Collection[Meeting]
) -> list[Meeting] | None:
    """The meetings in the way; None if no moving of others can help."""
    found: list[Meeting] = []
    for roomless in tester.roomless(plan, teams):
        meeting, time = roomless.meeting, roomless.time
        now, lesson = tester.layout.lesson.get(meeting), tester.in_rooms(roomless, rooms.get(meeting, ()))
        busy = _in_the_way(tester, lesson, plan)
        if (meeting in pins and now and now.time != time) or any(rival in pins for rival in with_blocks(tester, busy)):
            return None
        found += busy
        obstacles = [obstacle for _, obstacle in tester.rooms_at(lesson, tester.options(meeting), {*plan, *busy})]
        if None not in obstacles:
            holders = (other for obstacle in filter(None, obstacles) for other in obstacle.others)
            found += [holder for holder in holders if holder not in pins][:MOST_HOLDERS]
    return list(dict.fromkeys(found))


def _ways(tester: MoveTester, around: Neighbourhood, plan: Plan, rivals: list[Meeting], reach: Reach) -> list[Move]:
    """The fewest moves, then the cheapest few, then others in which the first to make way goes elsewhere."""
    found: list[Move] = []
    barred: list[tuple[Meeting, int]] = []
    stuck = set(plan)
    for turn, price in enumerate(reach.move_prices):
        barring = barred if turn >= N_UNBARRED else []
        places = around.search(move_price=price * around.dearest, moves=reach.moves, barred=barring)
        move = None if places is None else _trimmed(tester, places, plan)
        if not move and not found:
            break
        if move and _adds_to(found, move):
            found.append(move)
        elif not move and barring:  # that one has nowhere else to go, so another must differ
            stuck.update(tester.choices.together(barred.pop()[0]))
        if len(found) == MOST_OFFERS:
            break
        last = (move or found[0]).places
        first = next((meeting for meeting in (*rivals, *last) if meeting in last and meeting not in stuck), None)
        if first and (bar := (first, last[first].start)) not in barred:
            barred.append(bar)
    return found


def _adds_to(found: list[Move], move: Move) -> bool:
    sprawls = found and len(move.places) > len(found[0].places) + MOST_FURTHER
    return not sprawls and all(move.places != other.places for other in found)


def _trimmed(tester: MoveTester, places: Mapping[Meeting, Placement], wanted: Iterable[Meeting]) -> Move | None:
    """The wanted meetings, and then those that make way, in turn. Other moves stay only if a rule needs them."""
    kept = list(wanted)
    places = {meeting: tester.timetable.placements[meeting] for meeting in kept if meeting not in places} | {**places}
    for meeting in kept:
        others = with_blocks(tester, _in_the_way(tester, tester.lesson_at(meeting, places[meeting]), kept))
        kept += [other for other in others if other in places and other not in kept]
    return priced(tester, {meeting: places[meeting] for meeting in kept}) or priced(tester, places)


class BetterWeek(NamedTuple):
    move: Move
    own_change: float  # in the cost of that week; below 0


@collector_paused()
def better_weeks(
    tester: MoveTester, who: Resource, meetings: Collection[Meeting], pins: Collection[Meeting]
) -> list[BetterWeek]:
    """Ways to lower the cost of a teacher's or class's week of these meetings.

    Those that cost the others nothing come first, then those that lower the total, and last those that raise it.
    """
    found = _searched_weeks(tester, who, meetings, pins)
    kept: list[BetterWeek] = []
    for way in sorted(found, key=lambda way: (len(way.move.places), way.own_change, way.move.cost)):
        # A way with more changes must be better for somebody.
        if all(way.own_change < fewer.own_change or way.move.cost < fewer.move.cost for fewer in kept):
            kept.append(way)
    return sorted(kept, key=lambda way: (way.move.cost > way.own_change, way.move.cost))


def _searched_weeks(
    tester: MoveTester, who: Resource, meetings: Collection[Meeting], pins: Collection[Meeting]
) -> list[BetterWeek]:
    if not driver_for(tester.problem).searches_near:
        return []
    if not (free := surroundings(tester, sorted(meetings), pins, WEEK_REACH.meetings)):
        return []
    around, is_theirs = Neighbourhood(tester, free, {}, {}, {}), partial(is_about, tester.problem, who)

    def emphasised(factor: int, constraint: Constraint) -> int:
        return factor if is_theirs(constraint) else 1

    found = []
    for factor, price in zip(WEEK_EMPHASES, WEEK_REACH.move_prices, strict=True):
        emphasis = partial(emphasised, factor)
        places = around.search(move_price=price * around.dearest, moves=WEEK_REACH.moves, emphasis=emphasis) or {}
        own = [meeting for meeting in with_blocks(tester, sorted(meetings)) if meeting in places]
        if own and (move := _trimmed(tester, places, own)):
            change = sum(tester.pricer.judge(as_trial(tester, move.places), is_theirs).costs.values()) / MILLION
            if change < 0:
                found.append(BetterWeek(move, change))
    return found
