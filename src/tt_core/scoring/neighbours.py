"""Meetings that share people, and overlap or follow each other closely. Those that are alike are taken together."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import combinations, product
from math import comb
from operator import itemgetter, or_

from ..model import Link, Meeting, Problem, RoomOption, Time
from ..model.constraints import ROOM_LINKS
from ..model.rivalries import Rivalry
from .layout import Lesson, stretched

Site = Callable[[RoomOption], Hashable]  # all that matters about some rooms
_Day = list[tuple[int, int, list[Lesson]]]  # by start: a start, the first period out of its reach, and alike lessons
_start = itemgetter(0)


@dataclass(slots=True)
class Pairs:
    """Like pairs of lessons, which pass or fail together.

    They are each of `firsts` with each of `seconds` or, if those are one list, each two of it.
    """

    firsts: list[Lesson]
    seconds: list[Lesson]
    n: int = 1  # two meetings of one course are a pair only if they are all that there is

    def listed(self) -> Iterable[tuple[Lesson, Lesson]]:
        firsts, seconds = self.firsts, self.seconds
        if len(firsts) == len(seconds) == 1:
            return [(firsts[0], seconds[0])]
        pairs = combinations(firsts, 2) if firsts is seconds else product(firsts, seconds)
        return (pair for pair in pairs if pair[0].course is not pair[1].course)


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
        # By course, each lesson with its kind and its time. Alike lessons are of one kind.
        self._kinds: dict[str, list[tuple[int, Time, Lesson]]] = defaultdict(list)
        self._reached: dict[str, int] = defaultdict(int)  # by course, a mask of its slots and those within reach after
        for lesson in lessons:
            course, time = lesson.course, lesson.time
            self._reached[course.id] |= stretched(lesson.mask, reach)
            likeness = (lesson.mask, time.weeks, course.term, course.weeks, site and site(lesson.rooms))
            self._kinds[course.id].append((numbers.setdefault(likeness, len(numbers)), time, lesson))

    def of_students(self, rivalries: Iterable[Rivalry]) -> Iterator[Pairs]:
        for courses, others in rivalries:
            if others is None:
                for day, lists in self._by_day(courses).items():
                    yield from self._close(day, lists, lists)
            elif near := self._near(others, courses):
                own = self._by_day(self._near(courses, near))
                for day, lists in self._by_day(near).items():
                    if day in own:
                        yield from self._close(day, own[day], lists)
                        yield from self._close(day, lists, own[day], at_once=False)

    def of_teachers(self, fails: Callable[[Lesson, Lesson], int]) -> Iterator[tuple[Lesson, Lesson]]:
        """The failing pairs whose courses have a teacher in common.

        `fails` is asked once for all pairs that are alike.
        """
        found: dict[frozenset[Meeting], tuple[Lesson, Lesson]] = {}
        for pairs in self.of_students(self._of_hurried_teachers()):
            for a, b in pairs.listed() if fails(pairs.firsts[0], pairs.seconds[0]) else ():
                if not set(a.teachers).isdisjoint(b.teachers):
                    found[frozenset((a.meeting, b.meeting))] = a, b
        return iter(found.values())

    def _near(self, courses: Iterable[str], others: Iterable[str]) -> list[str]:
        """Those of the courses that may have a lesson within reach of one of the others'."""
        reached = self._reached
        taken = reduce(or_, map(reached.__getitem__, others), 0)
        return [course for course in courses if reached[course] & taken]

    def _of_hurried_teachers(self) -> Iterator[Rivalry]:
        """The courses of each teacher who may have two lessons within reach. A test of bits clears most teachers."""
        taught: dict[str, list[Lesson]] = defaultdict(list)
        for lesson in self._lessons:
            for teacher in lesson.teachers:
                taught[teacher].append(lesson)
        for lessons in taught.values():
            taken = 0
            for lesson in lessons:
                if taken & (mask := stretched(lesson.mask, self._reach)):
                    yield Rivalry(list(dict.fromkeys([lesson.course.id for lesson in lessons])))
                    break
                taken |= mask

    def _close(self, day: int, earlier: _Day, later: _Day, *, at_once: bool = True) -> list[Pairs]:
        """Pair each of `earlier` with those of `later` within its reach, on the first day that they share.

        `at_once` takes in those that start together with it.
        """
        found = []
        for number, (start, end, firsts) in enumerate(earlier):
            first = number if later is earlier else bisect_left(later, start if at_once else start + 1, key=_start)
            for next_start, _, seconds in later[first:]:
                if next_start >= end:
                    break
                days = firsts[0].time.days
                is_first = day == days[0] or day == min(set(days).intersection(seconds[0].time.days))
                if is_first and (n := _n_pairs(firsts, seconds)):
                    found.append(Pairs(firsts, seconds, n))
        return found

    def _by_day(self, courses: Iterable[str]) -> dict[int, _Day]:
        of_kind: dict[int, list[Lesson]] = {}
        days: dict[int, _Day] = {}
        for course in courses:
            for kind, time, lesson in self._kinds[course]:
                if kind in of_kind:
                    of_kind[kind].append(lesson)
                    continue
                alike = of_kind[kind] = [lesson]
                entry = time.start, time.start + time.length + self._reach, alike
                for day in time.days:
                    if day in days:
                        insort(days[day], entry, key=_start)
                    else:
                        days[day] = [entry]
        return days


def _n_pairs(firsts: list[Lesson], seconds: list[Lesson]) -> int:
    if len(firsts) == len(seconds) == 1:
        return int(firsts[0].course is not seconds[0].course)
    own = Counter([lesson.course.id for lesson in firsts if len(lesson.course.lengths) > 1])
    if firsts is seconds:
        return comb(len(firsts), 2) - sum(comb(n, 2) for n in own.values())
    return len(firsts) * len(seconds) - (sum([own[lesson.course.id] for lesson in seconds]) if own else 0)
