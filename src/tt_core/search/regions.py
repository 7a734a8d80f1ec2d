"""A large part as a row of courses in which those that interact are near, so that it can be cut into regions.

The row is only advice. Nothing that is left out of it here can make a timetable wrong, only a search slower.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..engines.common import Numbers, Solution
from ..model import Problem, Relation
from .departments import find_departments

if TYPE_CHECKING:
    from ..engines.clock.compiler import ClockPart
    from ..engines.grid.compiler import Part

Indices = NDArray[np.intp]

LARGE = 2_000  # meetings. A smaller part fits the processor's cache, and gains more from a population
SHORTEST_STRETCH = 150  # courses
MOST_CROSSING = 0.15  # of all links, the share that may lead from one region to another
TANGLED = 0.01  # of all links: a part is tangled if more lead so far that no shift of the cuts brings them together
STRETCHES = 4  # of the row in a region of such a part, which are dealt out anew at each stage. Other regions are one
LINKS = 4  # from a course to others of each group that it is in: all pairs would be too many
FEW_ROOMS = 3  # courses that have no more choices are linked by their rooms
STUDENTS_A_COURSE = 4  # more would tell nothing new
RECENCY = 0.001  # what a step of the row adds to a course's claim to come next, so that the row grows at one end
GATHERINGS = 3  # times that each course is drawn to the middle of its links
SHIFT = 200  # courses by which the cuts move at most. Regions that change more would never get rooms to themselves
GOLDEN_RATIO = 1.618034  # its multiples spread most evenly
SLACK = 40  # courses by which a cut moves to cross fewer links


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Regions:
    units: Numbers  # in the order of the row
    places: Indices  # of their courses in it
    crossing: Indices  # [place]: the links that a cut just before it would cross
    most: int  # regions that barely interact
    stretches: int  # of the row, in each
    unit_of: Numbers  # [lesson]
    n_choices: Indices  # [lesson], of rooms
    options: Indices  # [choice]: its row of `rooms`
    rooms: Indices  # [option, nth room]; filled up with its first, or with a spare number if it has none
    kernel_rooms: Indices  # each room as the kernel numbers them

    def cut(self, n_regions: int, stage: int, random: np.random.Generator) -> list[Numbers]:
        """Each region's units. They change from stage to stage, so that what was cut apart is soon together again.

        So does the unit that a region begins with, since a short stage does not get through them all.
        """
        turn = stage * GOLDEN_RATIO % 1
        bounds = np.searchsorted(self.places, _cuts(self.crossing, n_regions * self.stretches, int(turn * SHIFT)))
        stretches = np.split(np.roll(self.units, -bounds[0]), bounds[1:] - bounds[0])
        if self.stretches > 1:
            stretches = [stretches[index] for index in random.permutation(len(stretches))]
        regions = [np.concatenate(stretches[region::n_regions]) for region in range(n_regions)]
        return [np.roll(units, int(turn * len(units))) for units in regions]

    def deal_rooms(self, timetable: Solution, regions: Indices, random: np.random.Generator) -> Indices:
        """A region for each of the kernel's rooms: that of a meeting in it, by preference one that has few others."""
        dealt = random.choice(regions, len(self.kernel_rooms) + 1)
        lessons = np.argsort(-random.exponential(size=len(self.n_choices)) * self.n_choices)
        dealt[self.rooms[self.options[timetable.choices[lessons]]]] = regions[self.unit_of[lessons], None]
        return dealt[self.kernel_rooms]

    def join(self, before: Solution, timetables: Sequence[Solution], regions: Indices) -> Solution:
        """What each region's kernel has changed, all in one timetable. It may have clashes.

        Where several have changed a meeting, a new time goes before a new room, and then its own region's goes first.
        """
        n_lessons, unit_of = len(self.unit_of), self.unit_of
        starts, choices = before.starts.copy(), before.choices.copy()
        claims, home = np.zeros(n_lessons, np.int8), regions[unit_of]
        for region, own in enumerate(timetables):
            is_moved, is_new = (own.starts != before.starts)[unit_of], own.choices != before.choices
            lessons = np.flatnonzero(is_moved | is_new[:n_lessons])
            claim = 1 + 2 * is_moved[lessons] + (home[lessons] == region)
            wins = claim > claims[lessons]
            lessons = lessons[wins]
            claims[lessons], choices[lessons] = claim[wins], own.choices[lessons]
            starts[unit_of[lessons]] = own.starts[unit_of[lessons]]
            # Then come students' sections, which only one kernel moves for each offering, and teams.
            np.copyto(choices[n_lessons:], own.choices[n_lessons:], where=is_new[n_lessons:])
        return Solution(starts, choices)


def find_regions(problem: Problem, part: Part | ClockPart) -> Regions | None:
    if len(part.meetings) < LARGE:
        return None
    courses = {course: index for index, course in enumerate(dict.fromkeys(m.course for m in part.meetings))}
    links = _links([courses[course] for course in group if course in courses] for group in _groups(problem))
    place = _gathered(_by_department(_row(len(courses), *links), links), links)
    one, other = np.sort(place[links], axis=0)
    opened = np.bincount(one, minlength=len(place)) - np.bincount(other, minlength=len(place))
    crossing = opened.cumsum() - opened
    is_far = np.minimum(other - one, len(place) - (other - one)) > SHIFT
    stretches = STRETCHES if is_far.sum() > TANGLED * len(one) else 1

    def barely_interact(n_regions: int) -> bool:
        cuts = _cuts(crossing, n_regions * stretches, SHIFT // 2)
        region = np.searchsorted(cuts, np.arange(len(crossing)), side="right") % n_regions
        return bool((region[one] != region[other]).sum() <= MOST_CROSSING * len(one))

    most = len(courses) // (SHORTEST_STRETCH * stretches)
    while most > 1 and not barely_interact(most):
        most = most * 3 // 4
    rooms = {room: index for index, room in enumerate(dict.fromkeys(part.rooms))}
    options = {option: index for index, option in enumerate(dict.fromkeys(part.options))}
    widest = max(1, *map(len, options))
    numbers = [[rooms[room] for room in option] or [len(rooms)] for option in options]
    unit_of = part.unit_of
    places = np.zeros(unit_of.max() + 1, np.intp)
    places[unit_of] = place[[courses[meeting.course] for meeting in part.meetings]]
    return Regions(
        places=np.sort(places),
        unit_of=unit_of,
        units=np.argsort(places, kind="stable").astype(np.int32),
        n_choices=np.array([len(problem.course[meeting.course].rooms) for meeting in part.meetings]),
        crossing=crossing,
        most=max(1, most),
        stretches=stretches,
        options=np.fromiter(map(options.__getitem__, part.options), np.intp),
        rooms=np.array([own + own[:1] * (widest - len(own)) for own in numbers], np.intp),
        kernel_rooms=np.fromiter(map(rooms.__getitem__, part.rooms), np.intp),
    )


def _groups(problem: Problem) -> Iterator[Iterable[str]]:
    """Sets of courses that share a teacher, students, a room or a rule."""
    shared: dict[tuple[str, object], list[str]] = defaultdict(list)
    by_class: dict[str, list[str]] = defaultdict(list)
    for course in problem.courses:
        for teacher in chain(course.teachers, *course.teacher_choices):
            shared["teacher", teacher].append(course.id)
        for room in chain(*course.rooms) if len(course.rooms) <= FEW_ROOMS else ():
            shared["room", room].append(course.id)
        for node in problem.tree.expand(course.classes):
            by_class[node].append(course.id)
    yield from shared.values()
    for node in by_class:
        yield chain.from_iterable(by_class.get(above, ()) for above in problem.tree.lineage(node))
    for rule in problem.constraints:
        if rule.courses:
            yield chain(rule.courses, rule.others or () if isinstance(rule, Relation) else ())
    sections = {offering.id: list(offering.sections) for offering in problem.offerings}
    yield from sections.values()
    step = 1 + len(problem.students) // (STUDENTS_A_COURSE * len(problem.courses))
    for index, student in enumerate(problem.students[::step]):
        own = (sections[request] for request in student.requests if sections[request])
        yield (choices[(index >> nth) % len(choices)] for nth, choices in enumerate(own))


def _links(groups: Iterable[Sequence[int]]) -> Indices:
    """[end, link]: each member of a group with the next few, in a random order."""
    lists = [group for group in groups if len(group) > 1]
    sizes = np.fromiter(map(len, lists), np.intp)
    members = np.fromiter(chain.from_iterable(lists), np.intp)
    size, first = np.repeat(sizes, sizes), np.repeat(sizes.cumsum() - sizes, sizes)
    members = members[np.argsort(first + np.random.default_rng(0).random(len(first)))]
    nth = np.arange(len(members)) - first
    ends = [np.stack((members, members[first + (nth + step) % size]))[:, step < size] for step in range(1, LINKS + 1)]
    return np.concatenate(ends, axis=1)


def _row(n_courses: int, one: Indices, other: Indices) -> Indices:
    """Each course's place. The next is always the one that has most of its links to those before it."""
    pairs, counts = np.unique(np.concatenate((one * n_courses + other, other * n_courses + one)), return_counts=True)
    own, neighbour = np.divmod(pairs, n_courses)
    bounds = np.searchsorted(own, np.arange(n_courses + 1)).tolist()
    shares = (counts / np.bincount(own, counts, n_courses)[neighbour]).tolist()
    neighbours = neighbour.tolist()
    places, claims = [-1] * n_courses, [0.0] * n_courses
    waiting = [(0.0, course) for course in range(n_courses)]
    for place in range(n_courses):
        while places[course := heapq.heappop(waiting)[1]] >= 0:
            pass
        places[course] = place
        for link in range(bounds[course], bounds[course + 1]):
            if places[rival := neighbours[link]] < 0:
                claims[rival] += shares[link]
                heapq.heappush(waiting, (-claims[rival] - RECENCY * place, rival))
    return np.array(places, np.intp)


def _by_department(places: Indices, links: Indices) -> Indices:
    """The row with each department in one piece, at its middle course: a guest teacher may have led a class astray."""
    departments = find_departments(len(places), links)
    sizes = np.bincount(departments)
    medians = places[np.lexsort((places, departments))][sizes.cumsum() - sizes // 2 - 1]
    return np.lexsort((places, medians[departments])).argsort()


def _gathered(places: Indices, links: Indices) -> Indices:
    """The row with its strays brought home: a course that came early for a guest teacher's sake, far from its class."""
    n_courses = len(places)
    own, neighbour = np.concatenate((links, links[::-1], np.tile(np.arange(n_courses), (2, 1))), axis=1)
    n_links = np.bincount(own)
    middles, medians = n_links.cumsum() - n_links // 2 - 1, places
    for _ in range(GATHERINGS):
        medians = np.sort(own * n_courses + medians[neighbour])[middles] % n_courses
    return np.lexsort((places, medians)).argsort()


def _cuts(crossing: Indices, n_stretches: int, shift: int) -> Indices:
    """The place at which each stretch begins. The row is taken as a ring, so that the last ends at the first."""
    even = shift + np.arange(n_stretches) * len(crossing) // n_stretches
    near = (even[:, None] + np.arange(-SLACK, SLACK + 1)) % len(crossing)
    return np.sort(near[np.arange(n_stretches), crossing[near].argmin(axis=1)])
