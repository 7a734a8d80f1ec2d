"""Keep the meetings that were moved by hand where they were put, so that the others make way."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from ..diagnosis import precheck
from ..model import (
    Constraint,
    Meeting,
    Note,
    Origin,
    Placement,
    Problem,
    Resource,
    RoomRule,
    Term,
    Text,
    TimeRule,
    Timetable,
)
from ..model.messages import Remedy
from ..model.staff_rules import KeepTeachers
from ..scoring.phrases import course_name
from .drivers import driver_for


def held(problem: Problem, earlier: Timetable, kept: Mapping[Meeting, Placement]) -> list[Constraint]:
    """Rules that pin the moves, without any that counting shows to be impossible.

    `kept` has each meeting's earlier place, which may have been that of another number.
    """
    moves = {(meeting.course, earlier.placements.get(meeting)): move for meeting, move in earlier.by_hand.items()}
    pins = [
        pin_rules(problem, meeting, place, move.origin)[: 1 + move.rooms]
        for meeting, place in kept.items()
        if (move := moves.get((meeting.course, place)))
    ]
    return _possible(problem, pins) if pins and not precheck(problem) else []


def pin_rules(problem: Problem, meeting: Meeting, place: Placement, origin: Origin | None = None) -> list[Constraint]:
    """A rule for its time, and one for its rooms."""
    time_rule = driver_for(problem).keep_to(problem, meeting, [problem.time_of(meeting, place)])
    room_rule = RoomRule(courses=(meeting.course,), meeting=meeting.number, options=(place.rooms,), origin=origin)
    return [replace(time_rule, origin=origin) if origin else time_rule, room_rule]


def closure(problem: Problem, room: str, slots: frozenset[int], term: str, weeks: frozenset[int]) -> TimeRule:
    """A rule that keeps a room free for a meeting of that term, which the search does not see."""
    during = Term(name=term, parts=problem.term_parts[term]) if len(problem.term_parts) > 1 else None
    return TimeRule(subject=Resource("room", room), slots=slots, weeks=weeks, during=during)


def with_pins(problem: Problem, timetable: Timetable, pins: Collection[Meeting]) -> Problem:
    """The problem with rules that keep these meetings at their times, in their rooms and with their teachers."""
    rules = [rule for pin in sorted(pins) for rule in pin_rules(problem, pin, timetable.placements[pin])]
    teams = {pin.course: team for pin in sorted(pins) if (team := timetable.placements[pin].teachers)}
    rules += [KeepTeachers(courses=(course,), teachers=team) for course, team in teams.items()]
    return replace(problem, constraints=(*problem.constraints, *rules)) if rules else problem


def _possible(problem: Problem, pins: list[list[Constraint]]) -> list[Constraint]:
    """As many moves as go together; earlier ones win. Halving finds a few bad ones in a few checks."""
    rules = [rule for pin in pins for rule in pin]
    if not precheck(replace(problem, constraints=(*problem.constraints, *rules))):
        return rules
    if len(pins) == 1:
        return _possible(problem, [rules[:1]]) if rules[1:] else []  # its time, if not its room
    first = _possible(problem, pins[: len(pins) // 2])
    return first + _possible(replace(problem, constraints=(*problem.constraints, *first)), pins[len(pins) // 2 :])


def undone(problem: Problem, earlier: Timetable, timetable: Timetable) -> Iterator[Note]:
    """A warning for each move that a timetable has not kept."""
    for meeting, move in earlier.by_hand.items():
        course, wanted = problem.course.get(meeting.course), earlier.placements.get(meeting)
        if course is None or wanted is None:
            continue
        places = filter(None, map(timetable.placements.get, course.meetings))
        then = [place for place in places if (place.start, place.time) == (wanted.start, wanted.time)]
        if not any(not move.rooms or set(place.rooms) == set(wanted.rooms) for place in then):
            text = Text(
                "{name} was moved by hand to {where}, but could not stay there: a rule or another move is in the way.",
                name=course_name(problem, course.id),
                where=f"{problem.week.label(wanted.start)} {'+'.join(wanted.rooms)}".strip(),
            )
            yield Note(text.with_remedy(Remedy("check")), move.origin)
