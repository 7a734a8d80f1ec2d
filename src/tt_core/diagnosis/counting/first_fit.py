"""Place the meetings of each person and room one by one, to find the few that the slower checks need to look at.

A teacher, a class or a room is one mask of busy slots, so the work is linear: no two courses are ever compared.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ...model import Course, Meeting, Problem
from ...model.layers import Layers
from ..choices import Choices
from ..pairs import longest_way_of_people
from .footprints import Footprint, covered, footprints


class Crowded(NamedTuple):
    """The meetings that found no time. Any set of meetings that a person or a room cannot hold has one of them."""

    for_people: list[Meeting]
    for_rooms: list[Meeting]


class _Event(NamedTuple):
    meetings: list[Meeting]  # those that start together
    course: Course  # with the people of them all
    footprint: Footprint  # of the longest
    layers: Layers
    rooms: list[str]  # that they cannot do without


def crowded(problem: Problem) -> Crowded:
    """Share it by `problem.once(crowded)`."""
    choices, prints, layers = problem.once(Choices), problem.once(footprints), problem.layers
    events = [
        _Event([meeting], course, footprint, layers[course.id], choices.needed_rooms(meeting))
        for meeting, footprint in prints.items()
        if not (course := problem.course[meeting.course]).block
    ]
    blocks = [_as_one(problem, meetings) for meetings in choices.blocks.values() if meetings[0] in prints]
    events = sorted(events + blocks, key=lambda event: len(event.footprint.times))
    way, for_people = problem.once(longest_way_of_people), set[Meeting]()
    for_rooms = {meeting for block in blocks if len(set(block.rooms)) < len(block.rooms) for meeting in block.meetings}
    for week in _busiest_weeks({event.layers for event in events}):
        running = [event for event in events if event.layers in week]
        for_people.update(_book(((event, _teachers(event.course)) for event in running), way))
        for_people.update(_book_students(problem, running, way))
        for_rooms.update(_book(((event, event.rooms) for event in running if event.rooms), 0))
    order = choices.attendance.order
    return Crowded(
        *(sorted(left, key=lambda meeting: (order[meeting.course], meeting.number)) for left in (for_people, for_rooms))
    )


def _as_one(problem: Problem, meetings: list[Meeting]) -> _Event:
    choices, prints = problem.once(Choices), problem.once(footprints)
    courses = [problem.course[meeting.course] for meeting in meetings]
    together = replace(
        courses[0],
        teachers=tuple(name for course in courses for name in course.teachers),
        classes=tuple(dict.fromkeys(name for course in courses for name in course.classes)),
        required=any(course.required for course in courses),
    )
    return _Event(
        meetings,
        together,
        max(map(prints.__getitem__, meetings), key=lambda footprint: footprint.least),
        frozenset().union(*(problem.layers[course.id] for course in courses)),
        [room for meeting in meetings for room in choices.needed_rooms(meeting)],
    )


def _busiest_weeks(kinds: set[Layers]) -> list[frozenset[Layers]]:
    """The sets of `kinds` that run together in one week, leaving out any set that lies within another."""
    weeks = {frozenset(kind for kind in kinds if layer in kind) for layer in frozenset().union(*kinds)}
    return [week for week in weeks if not any(week < busier for busier in weeks)]


def _teachers(course: Course) -> Collection[Hashable]:
    """A course's teachers. With none, the course itself stands in, to keep its own meetings apart."""
    return course.teachers or [("course", course.id)]


def _padded(slots: int, way: int) -> int:
    """The slots, with the periods for travel on either side."""
    return covered(slots, 2 * way + 1) >> way


def _book(bookings: Iterable[tuple[_Event, Collection[Hashable]]], way: int) -> Iterator[Meeting]:
    """The meetings that find no time at which all whom they need are free."""
    busy: dict[Hashable, int] = defaultdict(int)
    for event, needed in bookings:
        taken = 0
        for who in needed:
            taken |= busy[who]
        if not (slots := event.footprint.first_fit(taken)):
            yield from event.meetings
        for who in needed:
            busy[who] |= _padded(slots, way) if way else slots


def _book_students(problem: Problem, events: list[_Event], way: int) -> Iterator[Meeting]:
    """The meetings that find no time at which their students are free. Students go by the marks of class trees.

    An elective that may overlap other electives is kept only from required courses and its own meetings.
    """
    busy: dict[Hashable, int] = defaultdict(int)
    surely_busy: dict[Hashable, int] = defaultdict(int) if problem.electives_may_overlap else busy
    for meetings, course, footprint, _, _ in events:
        if not course.classes:
            continue
        own, rivals = problem.tree.marked(course.classes)
        source = busy if course.required else surely_busy
        taken = busy[course.id]
        for mark in rivals:
            taken |= source[mark]
        if not (slots := footprint.first_fit(taken)):
            yield from meetings
        elif way:
            slots = _padded(slots, way)
        busy[course.id] |= slots
        for mark in own:
            busy[mark] |= slots
            if course.required:
                surely_busy[mark] |= slots
