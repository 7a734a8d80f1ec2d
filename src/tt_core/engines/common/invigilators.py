"""Invigilators for exams that have their sittings and rooms.

Whoever is free in a sitting can watch any of its rooms, so this is a matching of teachers to sittings. Adding each duty
along a path to the least busy teacher that can be reached fills as many posts as can be filled, and shares them as
evenly as can be (Harvey, Ladner, Lovász and Tamir, "Semi-matchings for bipartite graphs and load balancing", 2006).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...model import Meeting, Placement, Problem, Timetable
from ...model.halls import Post, overfull, own_teachers, posts
from ...model.invigilation import Hall, Invigilator


def with_invigilators(problem: Problem, timetable: Timetable, earlier: Timetable | None = None) -> Timetable:
    """The timetable with invigilators. A post that nobody can fill stays short.

    Duties and seats stay where an exam keeps the sitting and room that it has in `earlier`, or else in `timetable`. The
    exam's own teachers come next, and the other duties are shared out.
    """
    if not problem.has_halls:
        return timetable
    kept = _with_earlier_halls(timetable, earlier or timetable)
    placements = {meeting: _within_seats(problem, meeting, place) for meeting, place in kept.items()}
    if problem.invigilation is None:
        return replace(timetable, placements=placements)
    every = posts(problem, placements)
    teams = _Rota(problem.invigilation.staff, every, keep_extra=True).teams()
    if any(len(team) < post.needed for post, team in zip(every, teams, strict=True)):
        teams = _Rota(problem.invigilation.staff, every, keep_extra=False).teams()
    halls: dict[Meeting, dict[str, Hall]] = defaultdict(dict)
    for post, team in zip(every, teams, strict=True):
        for meeting in post.meetings:
            seated = next((hall.students for hall in placements[meeting].halls if hall.room == post.room), ())
            halls[meeting][post.room] = Hall(room=post.room, invigilators=team, students=seated)
    for meeting, own in halls.items():
        place = placements[meeting]
        placements[meeting] = replace(place, halls=tuple(own[room] for room in place.rooms or own))
    return replace(timetable, placements=placements)


def _with_earlier_halls(timetable: Timetable, earlier: Timetable) -> dict[Meeting, Placement]:
    placements = {}
    for meeting, place in timetable.placements.items():
        old, halls = earlier.placements.get(meeting), place.halls
        if old and old.start == place.start and set(old.rooms) == set(place.rooms):
            place, halls = replace(place, rooms=old.rooms), halls or old.halls
        elif old and old.start == place.start and not halls:  # its invigilators go with it to the new rooms
            moved = zip(old.halls, place.rooms, strict=False)
            halls = tuple(Hall(room=room, invigilators=hall.invigilators) for hall, room in moved)
        placements[meeting] = replace(place, halls=halls)
    return placements


def _within_seats(problem: Problem, meeting: Meeting, place: Placement) -> Placement:
    """If a room no longer seats those who had it, the exam's students are seated anew."""
    if any(hall.students for hall in place.halls) and any(overfull(problem, problem.course[meeting.course], place)):
        return replace(place, halls=tuple(replace(hall, students=()) for hall in place.halls))
    return place


def _lowest(people: int) -> int:
    return (people & -people).bit_length() - 1


def _members(people: int) -> Iterable[int]:
    while people:
        yield _lowest(people)
        people &= people - 1


class _Rota:
    """A teacher is their index in `staff`, and a set of them is the bits of an integer."""

    def __init__(self, staff: Sequence[Invigilator], every: list[Post], *, keep_extra: bool) -> None:
        """`keep_extra` keeps even the invigilators that a post has beyond those it needs."""
        self._staff, self._posts = staff, every
        self._index = {person.name: index for index, person in enumerate(staff)}
        slots = dict.fromkeys(post.slot for post in every)
        self._free = {slot: self._set(slot not in person.closed for person in staff) for slot in slots}
        self._willing = {slot: self._set(slot not in person.avoided for person in staff) for slot in slots}
        self._on_duty = dict.fromkeys(slots, 0)
        self._settled = dict.fromkeys(slots, 0)  # those on duty who have a reason to be at one post
        self._wanted: list[list[int]] = [[] for _ in every]  # by post, the teachers who are settled there
        self._n_duties = [0] * len(staff)
        # By number of duties, the teachers who have so many and can take more.
        self._with_load = defaultdict(int, {0: self._set(person.max_duties != 0 for person in staff)})
        for number, post in enumerate(every):
            for name in post.invigilators[: None if keep_extra else post.needed]:
                self._settle(number, [name])
        self._settle_own_teachers()
        for number, post in enumerate(every):
            for _ in range(post.needed - len(self._wanted[number])):
                if not self._add_duty(post.slot, unsettle=False) and not self._add_duty(post.slot, unsettle=True):
                    break

    @staticmethod
    def _set(are_in: Iterable[bool]) -> int:
        return sum(1 << index for index, is_in in enumerate(are_in) if is_in)

    def _settle_own_teachers(self) -> None:
        """Give exams their own teachers: each gets one before any gets a second, and those with few choose first."""
        own = [[name for seats in post.seats for name in own_teachers(seats.exam)] for post in self._posts]
        waiting, served = sorted(range(len(own)), key=lambda number: len(own[number])), set[Meeting]()
        for number in waiting:
            post = self._posts[number]
            for seats, meeting in zip(post.seats, post.meetings, strict=True):
                is_open = meeting not in served and len(self._wanted[number]) < post.needed
                if is_open and self._settle(number, own_teachers(seats.exam)):
                    served.add(meeting)
        for number in waiting:
            while len(self._wanted[number]) < self._posts[number].needed and self._settle(number, own[number]):
                pass

    def _settle(self, number: int, names: Iterable[str]) -> bool:
        """Give a post the least busy of these teachers, if one of them can come."""
        slot = self._posts[number].slot
        known = (self._index[name] for name in names if name in self._index)
        able = [
            teacher for teacher in known if (self._free[slot] & self._with_load[self._n_duties[teacher]]) >> teacher & 1
        ]
        if not able:
            return False
        chosen = min(able, key=self._n_duties.__getitem__)
        self._switch(chosen, slot)
        self._count_duty(chosen)
        self._settled[slot] |= 1 << chosen
        self._wanted[number].append(chosen)
        return True

    def _switch(self, teacher: int, slot: int) -> None:
        """Put a teacher who is free in a sitting on duty, or the reverse."""
        self._free[slot] ^= 1 << teacher
        self._on_duty[slot] ^= 1 << teacher
        self._settled[slot] &= ~(1 << teacher)

    def _count_duty(self, teacher: int) -> None:
        self._with_load[self._n_duties[teacher]] ^= 1 << teacher
        self._n_duties[teacher] += 1
        if self._n_duties[teacher] != self._staff[teacher].max_duties:
            self._with_load[self._n_duties[teacher]] |= 1 << teacher

    def _add_duty(self, first: int, *, unsettle: bool) -> bool:
        """Find one more teacher for a sitting, if need be along a chain of teachers who each hand a duty on."""
        loads = sorted(load for load, people in self._with_load.items() if people)
        reached, queue = 0, [first]
        handed: dict[int, tuple[int, int] | None] = {first: None}  # by sitting: who leaves it, and to where
        for slot in queue if loads else ():
            new = self._free[slot] & ~reached
            reached |= new
            if new & self._with_load[loads[0]]:
                break
            for other, on_duty in self._on_duty.items():
                if other not in handed and (leavers := new & on_duty & (-1 if unsettle else ~self._settled[other])):
                    handed[other] = (_lowest(leavers), slot)
                    queue.append(other)
        least_busy = next(filter(None, (reached & self._with_load[load] for load in loads)), 0)
        if not least_busy:
            return False
        slot = next(slot for slot in queue if self._free[slot] & least_busy)
        able = self._free[slot] & least_busy
        chosen = _lowest(able & self._willing[slot] or able)
        self._switch(chosen, slot)
        self._count_duty(chosen)
        while step := handed[slot]:
            self._switch(step[0], slot)
            self._switch(*step)
            slot = step[1]
        return True

    def teams(self) -> list[tuple[str, ...]]:
        """The invigilators of each post."""
        spare = {slot: iter(_members(people & ~self._settled[slot])) for slot, people in self._on_duty.items()}
        teams = []
        for post, wanted in zip(self._posts, self._wanted, strict=True):
            team = [teacher for teacher in wanted if self._settled[post.slot] >> teacher & 1]
            team += (teacher for _, teacher in zip(range(post.needed - len(team)), spare[post.slot], strict=False))
            teams.append(tuple(self._staff[teacher].name for teacher in team))
        return teams
