"""The rooms in which a move costs least. Of rooms that no constraint can tell apart, only one is priced."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator
from itertools import product
from math import prod

from ..model import (
    Constraint,
    Limit,
    Meeting,
    Relation,
    RoomCount,
    RoomFit,
    RoomOption,
    RoomRule,
    StudentClash,
    TimeRule,
)
from ..model.constraints import ROOM_LINKS, ROOM_MEASURES, MixedLengths, Split
from ..scoring.layout import Lesson
from .pricing import lessons_within
from .trial_moves import MoveTester, Trial

MOST_COMBINATIONS = 64  # of several meetings' rooms that are all tried


def depends_on_rooms(constraint: Constraint) -> bool:
    match constraint:
        case Limit():
            return constraint.measure in ROOM_MEASURES
        case Relation():
            return constraint.link in ROOM_LINKS
        case TimeRule():
            return constraint.room is not None
    return isinstance(constraint, StudentClash | MixedLengths) or _depends_on_rooms_alone(constraint)


def _depends_on_rooms_alone(constraint: Constraint) -> bool:
    return isinstance(constraint, RoomRule | RoomFit | RoomCount | Split)


class RoomKinds:
    """What the constraints can see of one lesson's rooms, in a trial. Two options of one kind cost the same."""

    def __init__(self, tester: MoveTester, lesson: Lesson, trial: Trial) -> None:
        self._tester, self._problem = tester, tester.problem
        layout, scope = tester.layout, tester.pricer.scope(trial)
        compared = [other for other in trial.values() if other.meeting != lesson.meeting]
        attended: list[Lesson] = []  # by its enrolled students
        self._preferred = {room for other in compared for room in other.rooms}
        self._named: set[str] = set()
        for constraint in scope.chosen(depends_on_rooms):
            match constraint:
                case RoomRule():
                    self._preferred.update(*constraint.options)
                case RoomCount():
                    used = (other.rooms for other in layout.lessons(constraint.courses))
                    self._preferred.update(*constraint.site_numbers(), *used)
                case TimeRule(room=str(room)):
                    self._named.add(room)
                case MixedLengths():
                    at_once = (other for other in layout.lesson.values() if other.time == lesson.time)
                    self._named.update(room for other in at_once for room in other.rooms)
                case Limit():
                    compared += (o for o in layout.lessons(constraint.courses) if o.time.shares_day(lesson.time))
                case Relation():
                    compared += tester.pricer.partners(scope, constraint, lesson)
                case StudentClash() if farthest := tester.pricer.farthest:
                    shared = layout.lessons(tester.pricer.shared_students(lesson.course.id))
                    attended = lessons_within(farthest, lesson, shared)
        compared = [other for other in compared if other.meeting != lesson.meeting]
        self._named.update(room for other in compared for room in other.rooms)
        self._buildings = {other.building for other in compared}
        near = attended + lessons_within(tester.pricer.farthest, lesson, compared)
        self._journeys = {(other.rooms, lesson.time.time_to_travel(other.time, layout.week)) for other in near}

    def of(self, rooms: RoomOption) -> Hashable:
        return self.alone(rooms), self.beside_others(rooms)

    def alone(self, rooms: RoomOption) -> Hashable:
        """The rooms' kind for the constraints that look at no time."""
        return self._problem.seats_in(rooms) if len(rooms) == 1 and self._preferred.isdisjoint(rooms) else rooms

    def beside_others(self, rooms: RoomOption) -> Hashable:
        """The rooms' kind for the constraints that compare rooms with other lessons'.

        Unused buildings are all alike.
        """
        if not rooms or not self._named.isdisjoint(rooms):
            return rooms
        too_far = tuple([self._tester.travel_time(rooms, other) > periods for other, periods in self._journeys])
        if not self._buildings:
            return None, too_far
        room = self._problem.room[rooms[0]]
        return room.building if room.building in self._buildings else bool(room.building), room.campus, too_far


def in_best_rooms(tester: MoveTester, trial: Trial, moving: Collection[Meeting], *, keep_rooms: bool) -> Trial:
    """Every combination is tried if there are few. Otherwise each meeting chooses in turn, alone or for its course."""

    def rank(candidate: Trial) -> tuple[int, int]:
        return tester.pricer.judge(candidate, depends_on_rooms).rank

    old = tester.layout.lesson
    choosing = [meeting for meeting in trial if len(tester.options(meeting)) > 1]
    if not tester.pricer.scope(trial).chosen(depends_on_rooms):
        return trial
    if keep_rooms and choosing and not rank(trial)[0]:
        choosing = [meeting for meeting in choosing if meeting not in old or old[meeting].rooms != trial[meeting].rooms]
    if len(choosing) > 1 and prod(len(tester.options(meeting)) for meeting in choosing) <= MOST_COMBINATIONS:
        return min(_every_combination(tester, trial, choosing, moving), key=rank)
    for meeting in choosing:
        choices = _choices(tester, trial[meeting], trial, moving)
        candidates: list[Trial] = [{**trial, meeting: lesson} for lesson in choices]
        if len(own := [other for other in choosing if other.course == meeting.course]) > 1:
            candidates += filter(None, (_all_in(tester, lesson.rooms, own, trial, moving) for lesson in choices))
        if candidates:
            trial = min(candidates, key=rank) if len(candidates) > 1 else candidates[0]
    return trial


def _all_in(
    tester: MoveTester, rooms: RoomOption, meetings: list[Meeting], trial: Trial, moving: Collection[Meeting]
) -> Trial | None:
    housed = {meeting: tester.in_rooms(trial[meeting], rooms) for meeting in meetings}
    candidate = {**trial, **housed}
    fits = all(tester.fits(lesson, moving) for lesson in housed.values())
    return candidate if fits and not tester.clash_within(candidate.values()) else None


def _every_combination(
    tester: MoveTester, trial: Trial, choosing: list[Meeting], moving: Collection[Meeting]
) -> Iterator[Trial]:
    """The trial with each way to give the `choosing` meetings vacant rooms in which they do not clash."""
    lessons = [trial[meeting] for meeting in choosing]
    housed = ([tester.in_rooms(lesson, rooms) for rooms in tester.vacant(lesson, moving)] for lesson in lessons)
    every = ({**trial, **dict(zip(choosing, chosen, strict=True))} for chosen in product(*housed))
    return (candidate for candidate in every if not tester.clash_within(candidate.values()))


def _choices(tester: MoveTester, lesson: Lesson, trial: Trial, moving: Collection[Meeting]) -> list[Lesson]:
    """A lesson in those of the vacant rooms that could be its best."""
    kinds = RoomKinds(tester, lesson, trial)
    others = [other for other in trial.values() if other.meeting != lesson.meeting]
    found: dict[Hashable, dict[Hashable, RoomOption]] = defaultdict(dict)
    for rooms in tester.vacant(lesson, moving):
        alike, kind = found[kinds.beside_others(rooms)], kinds.alone(rooms)
        if kind not in alike and not any(tester.rooms_clash(tester.in_rooms(lesson, rooms), o) for o in others):
            alike[kind] = rooms
    if others:
        return [tester.in_rooms(lesson, rooms) for alike in found.values() for rooms in alike.values()]
    ranks = tester.pricer.scope(trial).room_ranks

    def rank_alone(rooms: RoomOption) -> tuple[int, int]:
        if rooms not in ranks:
            housed = {lesson.meeting: tester.in_rooms(lesson, rooms)}
            ranks[rooms] = tester.pricer.judge(housed, _depends_on_rooms_alone).rank
        return ranks[rooms]

    return [tester.in_rooms(lesson, min(alike.values(), key=rank_alone)) for alike in found.values()]
