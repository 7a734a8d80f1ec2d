"""Where else a course could go in a timetable, and at what price."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from ..diagnosis.choices import beginning
from ..model import Meeting, Placement, Problem, RoomOption, Timetable
from ..model.entities import Team
from ..model.problem import MILLION
from ..scoring.layout import Lesson
from .obstacles import Obstacle
from .pricing import Filter
from .room_choice import RoomKinds, depends_on_rooms, in_best_rooms
from .starts import Plan
from .trial_moves import MoveTester, Teams, Trial

MOST_SWAPS = 5
MOST_TEAMS = 200  # of one course, that are priced
MOST_SWAP_TRIALS = 1500  # each of two meetings may have hundreds of times


@dataclass(frozen=True, slots=True, kw_only=True)
class Move:
    """New places that break no rule, and the change in cost: in all, and for each goal that changes."""

    places: Mapping[Meeting, Placement]
    cost: float
    costs: Mapping[str, float]
    lifted: tuple[Meeting, ...] = ()  # these lose their places

    def keeps(self, meeting: Meeting, now: Placement | None) -> bool:
        """Whether one of its meetings stays where it is. A move says nothing of who is in an exam's rooms."""
        return now is not None and replace(self.places[meeting], halls=now.halls) == now

    def disturbs(self, pins: Collection[Meeting], timetable: Timetable) -> bool:
        changed = (meeting for meeting in self.places if not self.keeps(meeting, timetable.placements.get(meeting)))
        return any(meeting in pins for meeting in (*changed, *self.lifted))

    def applied(self, timetable: Timetable) -> Timetable:
        placements = {**timetable.placements, **self.places}
        for meeting in self.lifted:
            del placements[meeting]
        return Timetable(placements, enrolments=timetable.enrolments, on_dates=timetable.on_dates)


@dataclass(frozen=True, slots=True, kw_only=True)
class Alternatives:
    """Where else one meeting could go. The rest of its block moves with it."""

    meeting: Meeting
    now: Placement | None
    slots: tuple[Move | tuple[Obstacle, ...], ...]  # by start
    swaps: tuple[Move, ...]  # in which one other meeting or block makes way; the cheapest first


Outcome = Move | tuple[Obstacle, ...]


def alternatives(problem: Problem, timetable: Timetable, course: str) -> list[Alternatives]:
    """What each meeting of a course would find at each start."""
    tester = MoveTester(problem, timetable, goals=True)
    return [_alternatives(tester, meeting) for meeting in problem.course[course].meetings]


def slot_prices(tester: MoveTester, meeting: Meeting, *, keep_rooms: bool = False) -> list[Outcome]:
    """By start, the cheapest move there or what is in the way. With `keep_rooms`, rooms change only if they must."""
    starts = range(len(tester.problem.numbered_times(meeting)))
    return [price_at(tester, meeting, start, keep_rooms=keep_rooms) for start in starts]


def price_at(tester: MoveTester, meeting: Meeting, start: int, *, keep_rooms: bool = False) -> Outcome:
    outcomes = [price_plan(tester, plan, keep_rooms=keep_rooms) for plan in tester.starts.plans(meeting, start)]
    return min(outcomes, key=_best_first, default=(Obstacle("block"),))


def price_in(tester: MoveTester, meeting: Meeting, start: int, rooms: RoomOption) -> Outcome:
    """As `price_at`, in just these rooms."""
    if not isinstance(outcome := price_at(tester, meeting, start, keep_rooms=True), Move):
        return outcome
    if not tester.may_have(meeting, rooms):
        return (Obstacle("rooms"),)
    trial = as_trial(tester, outcome.places)
    trial[meeting] = tester.in_rooms(trial[meeting], rooms)
    obstacle = tester.why_not_in(trial[meeting], trial) or tester.clash_within(trial.values())
    return (obstacle,) if obstacle else _outcome(tester, trial)


def room_prices(tester: MoveTester, meeting: Meeting) -> list[tuple[RoomOption, Outcome]]:
    """The other rooms that a placed meeting may have at its time: the cheapest first, and those in use last."""
    if tester.start_of(meeting) is None:
        return []
    now, place = tester.layout.lesson[meeting], tester.timetable.placements[meeting]
    kinds = RoomKinds(tester, now, {meeting: now})
    by_kind: dict[Hashable, Outcome] = {}
    found: list[tuple[RoomOption, Outcome]] = []
    offered = (*tester.options(meeting), *tester.splits(now, [meeting]))
    others = (rooms for rooms in offered if set(rooms) != set(now.rooms))
    for rooms, obstacle in tester.rooms_at(now, others, [meeting]):
        if obstacle:
            found.append((rooms, (obstacle,)))
            continue
        if (kind := kinds.of(rooms)) not in by_kind:
            by_kind[kind] = _outcome(tester, {meeting: tester.in_rooms(now, rooms)}, only=depends_on_rooms)
        outcome = by_kind[kind]
        if isinstance(outcome, Move):
            outcome = replace(outcome, places={meeting: replace(place, rooms=rooms, halls=())})
        found.append((rooms, outcome))
    return sorted(found, key=lambda priced_rooms: _best_first(priced_rooms[1]))


def teacher_prices(tester: MoveTester, course: str) -> list[tuple[Team, Outcome]]:
    """The other teachers that a placed course may have at its times: the cheapest first, and those who cannot last."""
    own = tester.problem.course[course]
    if not own.teacher_choices or not (lessons := tester.layout.of_course[course]):
        return []
    others = (team for team in own.teams if any(set(team) != set(lesson.teachers) for lesson in lessons))
    found = [(team, price_with(tester, course, team)) for team in islice(others, MOST_TEAMS)]
    return sorted(found, key=lambda priced_team: _best_first(priced_team[1]))


def price_with(tester: MoveTester, course: str, team: Team) -> Outcome:
    """Hand all the placed meetings of a course to other teachers, at the same times and in the same rooms."""
    trial = {lesson.meeting: replace(lesson, teachers=team) for lesson in tester.layout.of_course[course]}
    obstacles = tester.obstacles(trial.values(), trial)
    obstacles += filter(None, (tester.why_not_in(lesson, trial) for lesson in trial.values()))
    return tuple(dict.fromkeys(obstacles)) or _outcome(tester, trial)


def _best_first(outcome: Outcome) -> tuple[int, float]:
    """A sort key: moves by cost, then places where only other meetings are in the way, then those that a rule bars."""
    if isinstance(outcome, Move):
        return 0, outcome.cost
    return 1 if all(obstacle.others for obstacle in outcome) else 2, len(outcome)


def as_trial(tester: MoveTester, places: Mapping[Meeting, Placement]) -> dict[Meeting, Lesson]:
    return {meeting: tester.lesson_at(meeting, place) for meeting, place in places.items()}


def priced(tester: MoveTester, places: Mapping[Meeting, Placement], lifted: Collection[Meeting] = ()) -> Move | None:
    """Just these places, with some other meetings unplaced; None if that would break a rule."""
    trial, moving = as_trial(tester, places), {*places, *lifted}
    if tester.clash_within(trial.values()) or not all(tester.fits(lesson, moving) for lesson in trial.values()):
        return None
    for meeting, lesson in trial.items():
        for mate in tester.choices.together(meeting):
            beside = (trial if mate in moving else tester.layout.lesson).get(mate)
            if beside and beginning(beside.time) != beginning(lesson.time):
                return None
    outcome = _outcome(tester, trial, lifted)
    return outcome if isinstance(outcome, Move) else None


def with_blocks(tester: MoveTester, meetings: Iterable[Meeting]) -> list[Meeting]:
    return list(dict.fromkeys(mate for meeting in meetings for mate in tester.choices.together(meeting)))


def eviction(tester: MoveTester, meeting: Meeting, start: int, pins: Collection[Meeting]) -> Move | None:
    """Take a start by unplacing those in the way, unless one of them is pinned."""
    if not (plans := tester.starts.possible_plans(meeting, start)):
        return None
    lifted: list[Meeting] = []
    while not isinstance(outcome := price_plan(tester, plans[0], lifted=lifted), Move):
        if not all(obstacle.others for obstacle in outcome):
            return None
        rivals = [other for obstacle in outcome for other in obstacle.others]
        if outcome[0].kind == "rooms":  # any one of them will do
            rivals = [rival for rival in rivals if rival not in pins][:1]
        more = [rival for rival in with_blocks(tester, rivals) if rival in tester.timetable.placements]
        if not more or any(rival in pins or rival in lifted or rival in plans[0] for rival in more):
            return None
        lifted += more
    found = priced(tester, outcome.places, lifted) if lifted else None
    return found if found and not found.disturbs(pins, tester.timetable) else None


def making_way(tester: MoveTester, meeting: Meeting, start: int, pins: Collection[Meeting]) -> Move | None:
    """Take a start, and move each of those in the way to the cheapest one that is left. It needs no search."""
    if (evicting := eviction(tester, meeting, start, pins)) is None:
        return None
    before, places = tester.timetable, dict(evicting.places)
    try:
        tester.follow(evicting.applied(before))
        for rival in evicting.lifted:
            if not isinstance(best := min(slot_prices(tester, rival), key=_best_first), Move):
                return None
            places |= best.places
            tester.follow(best.applied(tester.timetable))
    finally:
        tester.follow(before)
    return priced(tester, places)


def _alternatives(tester: MoveTester, meeting: Meeting) -> Alternatives:
    slots, here = slot_prices(tester, meeting), tester.start_of(meeting)
    trials = (
        (start, plan)
        for start, outcome in enumerate(slots)
        if not isinstance(outcome, Move) and start != here and all(obstacle.others for obstacle in outcome)
        for plan in _swaps(tester, meeting, start, outcome[0])
    )
    best: dict[int, Move] = {}
    for start, plan in islice(trials, MOST_SWAP_TRIALS):
        if isinstance(move := price_plan(tester, plan), Move) and (start not in best or move.cost < best[start].cost):
            best[start] = move
    swaps = sorted(best.values(), key=lambda move: move.cost)[:MOST_SWAPS]
    now = tester.timetable.placements.get(meeting)
    return Alternatives(meeting=meeting, now=now, slots=tuple(slots), swaps=tuple(swaps))


def _swaps(tester: MoveTester, meeting: Meeting, start: int, obstacle: Obstacle) -> Iterator[Plan]:
    """The ways for the one meeting in the way to take this one's start, or, if it has none, any other."""
    starts, own = tester.starts, tester.starts.plans(meeting, start)[0]
    now = next(filter(None, map(tester.layout.lesson.get, tester.choices.together(meeting))), None)
    for rival in obstacle.others[: MOST_SWAPS if obstacle.kind == "rooms" else 1]:
        if any(rival.course == mover.course for mover in own):
            continue
        rivals = with_blocks(tester, tester.problem.course[rival.course].meetings)
        if tester.obstacles(tester.roomless(own), {*own, *rivals}):
            continue
        for target, time in enumerate(tester.problem.numbered_times(rival)):
            if now is None or beginning(time) == beginning(now.time):
                for theirs in starts.possible_plans(rival, target)[:1]:
                    if own.keys().isdisjoint(theirs):
                        yield own | theirs


def price_plan(
    tester: MoveTester, plan: Plan, *, keep_rooms: bool = False, lifted: Collection[Meeting] = ()
) -> Outcome:
    """Give these meetings these times, in the rooms that cost least. A course with no teachers yet gets the best."""
    outcomes = [_staffed_move(tester, plan, teams, keep_rooms, lifted) for teams in tester.staffings(plan)]
    return min(outcomes, key=_best_first)


def _staffed_move(
    tester: MoveTester, plan: Plan, teams: Teams, keep_rooms: bool, lifted: Collection[Meeting]
) -> Outcome:
    moving = {*lifted, *plan}
    if isinstance(trial := tester.arrange(plan, moving, teams), list):
        return tuple(trial)
    return _outcome(tester, in_best_rooms(tester, trial, moving, keep_rooms=keep_rooms), lifted)


def _outcome(tester: MoveTester, trial: Trial, lifted: Collection[Meeting] = (), only: Filter | None = None) -> Outcome:
    verdict = tester.pricer.judge({**dict.fromkeys(lifted), **trial}, only)
    if verdict.broken:
        return tuple(Obstacle("rule", rule) for rule in verdict.broken)
    return Move(
        places={meeting: tester.placement(lesson) for meeting, lesson in trial.items()},
        cost=sum(verdict.costs.values()) / MILLION,
        costs={goal: cost / MILLION for goal, cost in verdict.costs.items() if cost},
        lifted=tuple(lifted),
    )
