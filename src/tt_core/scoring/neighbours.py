"""Meetings that share people, and overlap or follow each other closely. Those that are alike are taken together."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import combinations, product
from math import comb
from operator import itemgetter
from typing import NamedTuple

from ..model import Link, Meeting, Problem, RoomOption
from ..model.constraints import ROOM_LINKS
from ..model.rivalries import Rivalry
from .layout import Lesson

Site = Callable[[RoomOption], Hashable]  # all that matters about some rooms
_Day = list[tuple[int, list[Lesson]]]  # lists of alike lessons, each with its start, in that order


class Pairs(NamedTuple):
    """Like pairs of lessons, which pass or fail together.

    They are each of `firsts` with each of `seconds` or, if those are one list, each two of it.
    """

    firsts: list[Lesson]
    seconds: list[Lesson]
    n: int = 1  # two meetings of one course are a pair only if they are all that there is

    def listed(self) -> Iterator[tuple[Lesson, Lesson]]:
        firsts, seconds = self.firsts, self.seconds
        pairs = combinations(firsts, 2) if firsts is seconds else product(firsts, seconds)
        return (pair for pair in pairs if pair[0].course is not pair[1].course or len(firsts) == len(seconds) == 1)


def site_for(problem: Problem, link: Link) -> Site | None:
    if link in (Link.WALK, Link.TRAVEL, Link.SAME_ATTENDEES):
        return problem.once(_place)
    return tuple if link in ROOM_LINKS else None


def _place(problem: Problem) -> Site:
    """A function from rooms to all that walks and travel can tell of them."""
    named = {name for pair in problem.travel.rooms for name in pair}
    places = {room.name: (room.building, room.campus, room.name * (room.name in named)) for room in problem.rooms}
    return lambda rooms: places.get(rooms[0]) if rooms else None


class Neighbours:
    """The pairs on one weekday of which the second starts fewer than `reach` periods after the first ends."""

    def __init__(self, lessons: list[Lesson], reach: int, site: Site | None) -> None:
        self._lessons, self._reach = lessons, reach
        numbers: dict[Hashable, int] = {}
        self._kinds: dict[str, list[tuple[int, Lesson]]] = defaultdict(list)  # by course; alike lessons are of one kind
        for lesson in self._lessons:
            course = lesson.course
            likeness = (lesson.footprint, lesson.time.weeks, course.term, course.weeks, site and site(lesson.rooms))
            self._kinds[course.id].append((numbers.setdefault(likeness, len(numbers)), lesson))

    def of_students(self, rivalries: Iterable[Rivalry]) -> Iterator[Pairs]:
        for rivalry in rivalries:
            for firsts, seconds in self._close(rivalry):
                if n := _n_pairs(firsts, seconds):
                    yield Pairs(firsts, seconds, n)

    def of_teachers(self, fails: Callable[[Lesson, Lesson], int]) -> Iterator[tuple[Lesson, Lesson]]:
        """The failing pairs whose courses have a teacher in common.

        `fails` is asked once for all pairs that are alike.
        """
        taught: dict[str, dict[str, None]] = defaultdict(dict)
        for lesson in self._lessons:
            for teacher in lesson.teachers:
                taught[teacher][lesson.course.id] = None
        found: dict[frozenset[Meeting], tuple[Lesson, Lesson]] = {}
        for courses in taught.values():
            for pairs in self.of_students([Rivalry(list(courses))] if len(courses) > 1 else ()):
                for a, b in pairs.listed() if fails(pairs.firsts[0], pairs.seconds[0]) else ():
                    if not set(a.teachers).isdisjoint(b.teachers):
                        found[frozenset((a.meeting, b.meeting))] = a, b
        return iter(found.values())

    def _close(self, rivalry: Rivalry) -> Iterator[tuple[list[Lesson], list[Lesson]]]:
        own = self._by_day(rivalry.courses)
        if rivalry.others is None:
            for day, lists in own.items():
                for number, (_, alike) in enumerate(lists):
                    yield from self._following(day, alike, lists, number + (len(alike) == 1))
            return
        for day, others in self._by_day(rivalry.others).items() if own else ():
            lists = own.get(day, [])
            for start, alike in lists:
                yield from self._following(day, alike, others, bisect_left(others, start, key=itemgetter(0)))
            for start, alike in others if lists else ():
                yield from self._following(day, alike, lists, bisect_left(lists, start + 1, key=itemgetter(0)))

    def _following(
        self, day: int, firsts: list[Lesson], lists: _Day, at: int
    ) -> Iterator[tuple[list[Lesson], list[Lesson]]]:
        """Pair `firsts` with the lists from index `at` on that start within reach, on the first day that they share."""
        time = firsts[0].time
        end = time.start + time.length + self._reach
        while at < len(lists) and lists[at][0] < end:
            seconds = lists[at][1]
            if day == time.days[0] or day == min(set(time.days).intersection(seconds[0].time.days)):
                yield firsts, seconds
            at += 1

    def _by_day(self, courses: Iterable[str]) -> dict[int, _Day]:
        of_kind: dict[int, list[Lesson]] = defaultdict(list)
        for course in courses:
            for kind, lesson in self._kinds.get(course, ()):
                of_kind[kind].append(lesson)
        days: dict[int, _Day] = defaultdict(list)
        for alike in of_kind.values():
            for day in (time := alike[0].time).days:
                days[day].append((time.start, alike))
        for lists in days.values():
            lists.sort(key=itemgetter(0))
        return days


def _n_pairs(firsts: list[Lesson], seconds: list[Lesson]) -> int:
    if len(firsts) == len(seconds) == 1:
        return int(firsts[0].course is not seconds[0].course)
    own = Counter([lesson.course.id for lesson in firsts if len(lesson.course.lengths) > 1])
    if firsts is seconds:
        return comb(len(firsts), 2) - sum(comb(n, 2) for n in own.values())
    return len(firsts) * len(seconds) - (sum([own[lesson.course.id] for lesson in seconds]) if own else 0)
