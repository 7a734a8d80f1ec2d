"""Pins as the workbook keeps them: a time under `pinned`, and its rooms under `pinned rooms`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from ..formats.workbook.read.courses.pinned_rooms import ANY_ROOM, COLUMN
from ..model import (
    Course,
    Meeting,
    OptionRule,
    Origin,
    Placement,
    Problem,
    RoomOption,
    RoomRule,
    Time,
    TimeRule,
    Timetable,
)
from ..spelling.names import room_set
from ..spelling.notation import notation
from .contents import Contents, stands_in_cells
from .records import Edit


class Written(NamedTuple):
    """What the cells of a workbook pin."""

    times: Mapping[Meeting, tuple[Time, ...]]  # of one start; they may differ in their weeks or their end
    rooms: Mapping[Meeting, RoomOption]


class Pinning(NamedTuple):
    edits: list[Edit]
    timetable: Timetable  # as its meetings are numbered after the edits
    on_board: list[Meeting]  # the pins that the cells do not hold


def written(problem: Problem) -> Written:
    """A start that leaves a course its choice of days pins no place, and so is not here."""
    times: dict[Meeting, tuple[Time, ...]] = {}
    rooms = {}
    for rule in problem.constraints:
        if rule.label not in ("pinned", COLUMN) or not rule.courses:
            continue
        if isinstance(rule, RoomRule) and rule.meeting:
            rooms[Meeting(rule.courses[0], rule.meeting)] = rule.options[0]
        elif isinstance(rule, TimeRule) and rule.meeting:
            start = min(frozenset(range(problem.week.n_slots)) - rule.slots)
            meeting = Meeting(rule.courses[0], rule.meeting)
            times[meeting] = (problem.time_of(meeting, Placement(start)),)
        elif isinstance(rule, OptionRule) and len({time.days for time in rule.times}) == 1:
            times[Meeting(rule.courses[0], 1)] = rule.times
    return Written(times, rooms)


def in_workbook(problem: Problem, timetable: Timetable) -> frozenset[Meeting]:
    """The meetings that are at the time that the workbook pins. One that is elsewhere must be free to go there."""
    return frozenset(
        meeting
        for meeting, times in problem.once(written).times.items()
        if (place := timetable.placements.get(meeting)) and problem.time_of(meeting, place) in times
    )


def with_rooms_let_go(problem: Problem) -> Problem:
    return replace(problem, constraints=tuple(rule for rule in problem.constraints if rule.label != COLUMN))


def pinning(
    contents: Contents,
    timetable: Timetable,
    write: Collection[Meeting] = (),
    *,
    release: Collection[Meeting] = (),
    keep: Collection[Meeting] = (),
) -> Pinning:
    """The edits that `write` pins where their meetings are, and `release` others. Those in `keep` stay on the board.

    The cell pins a course's first meetings, so a later one changes numbers with an earlier one of its length.
    Where it cannot, the later one is pinned on the board.
    """
    problem = contents.problem
    assert problem is not None
    if not stands_in_cells(problem):
        return Pinning([], timetable, sorted({*keep, *write}))
    placements, on_board, edits = dict(timetable.placements), set(keep), []
    for course in map(problem.course.__getitem__, sorted({meeting.course for meeting in (*write, *release)})):
        asked = {meeting: placements[meeting] for meeting in course.meetings if meeting in write}
        values, order, unwritten = _pins_of(problem, course, asked, release)
        edits += _edits(contents, course, values)
        numbers = dict(zip(order, course.meetings, strict=True))
        placements |= {numbers[old]: placements.pop(old) for old in order if old in placements}
        on_board = {numbers.get(meeting, meeting) for meeting in on_board | unwritten}
    return Pinning(edits, replace(timetable, placements=placements), sorted(on_board & placements.keys()))


def _pins_of(
    problem: Problem, course: Course, asked: Mapping[Meeting, Placement], release: Collection[Meeting]
) -> tuple[dict[str, str], Sequence[Meeting], set[Meeting]]:
    """A course's two cells, its meetings in their new order, and the pins that the cells cannot hold."""
    cells = problem.once(written)
    new = {meeting: place for meeting, place in asked.items() if _can_be_written(problem, meeting, place)}
    staying = set(course.meetings).difference(release)
    pinned = new.keys() | (staying & cells.times.keys())
    order = _pinned_first(problem, course, pinned)
    first = list(takewhile(pinned.__contains__, order))
    rooms = {meeting: cells.rooms.get(meeting) for meeting in staying}
    times = []
    for meeting in first:
        times.append(problem.time_of(meeting, new[meeting]) if meeting in new else cells.times[meeting][0])
        if meeting in new and any(course.rooms):
            rooms[meeting] = new[meeting].rooms
    values = {
        "pinned": ", ".join(map(notation(problem.week).pin_text, times)),
        COLUMN: rooms_text(list(map(rooms.get, order))),
    }
    return values, order, (asked.keys() - new.keys()) | pinned.difference(first)


def _pinned_first(problem: Problem, course: Course, pinned: Collection[Meeting]) -> Sequence[Meeting]:
    """Its meetings keep their order if a block, a rule or their lengths tell them apart by number."""
    order = sorted(course.meetings, key=lambda meeting: meeting not in pinned)
    is_bound = course.block or course.id in problem.once(_courses_in_rules)
    return course.meetings if is_bound or tuple(map(problem.length, order)) != course.lengths else order


def _courses_in_rules(problem: Problem) -> set[str]:
    rules = (rule for rule in problem.constraints if not isinstance(rule, TimeRule) and rule.label != COLUMN)
    return {course for rule in rules for course in rule.courses or ()}


def _courses_by_row(problem: Problem) -> Counter[Origin | None]:
    return Counter(course.origin for course in problem.courses)


def _can_be_written(problem: Problem, meeting: Meeting, place: Placement) -> bool:
    """The reader refuses a pin at a time or in a room that the course does not have."""
    if problem.once(_courses_by_row)[problem.course[meeting.course].origin] > 1:  # the row's cell pins others too
        return False
    in_its_rooms = any(set(option) == set(place.rooms) for option in problem.course[meeting.course].rooms)
    return in_its_rooms and problem.time_of(meeting, place) in problem.times_offered(meeting)


def rooms_text(options: Sequence[RoomOption | None]) -> str:
    """By meeting; None is not pinned."""
    last = max((number for number, option in enumerate(options, 1) if option is not None), default=0)
    return ", ".join(ANY_ROOM if option is None else room_set(option) or "none" for option in options[:last])


def _edits(contents: Contents, course: Course, values: Mapping[str, str]) -> list[Edit]:
    found = []
    for listing in course.listings:
        sheet, row, _ = contents.locate(listing.origin)
        record = contents.sheet(sheet).records[row]
        if changed := {column: text for column, text in values.items() if text != record.cells.get(column, "")}:
            found.append(Edit(record, changed))
    return found
