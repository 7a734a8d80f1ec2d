"""Timetables as FET keeps them: a file in which constraints lock every activity in its time and room."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from html import escape

from ...model import InputError, Meeting, Note, Placement, Problem, RoomOption, Text, TimeRule, Timetable
from .old_layouts import new_name
from .reader import ROOM_LOCK, TIME_LOCK, FetProblem, open_fet
from .record import (
    SPACE_LIST,
    TIME_LIST,
    TRUE_OR_YES,
    UNLESS_FALSE,
    FetDocument,
    Record,
    constraint_elements,
    gathering,
)

_ACTIVITIES = "Activities_Timetable"  # the root of the `_activities.xml` that FET writes beside a timetable


def locked_fet(problem: Problem, timetable: Timetable) -> bytes:
    """The file that the problem was read from, unchanged but for a lock on every activity that is placed."""
    if not isinstance(problem, FetProblem):
        words = Text("only FET input can be written as a .fet file")
        raise InputError([Note(words)], problem.language)
    week = problem.week
    pinned = {
        (rule.courses, start)
        for rule in problem.constraints
        if isinstance(rule, TimeRule) and rule.label == TIME_LOCK and rule.goal is None
        if len(rule.slots) == week.n_slots - 1
        for start in set(range(week.n_slots)) - rule.slots
    }
    times, rooms = [], []
    for course in problem.courses:
        place = timetable.placements.get(Meeting(course.id, 1))
        if place is None:
            continue
        if ((course.id,), place.start) not in pinned:
            day, hour = week.split(place.start)
            # Later versions of FET 7 write Day and Hour, which 7.0 passes over. All read FET 6's files.
            when = [("Preferred_Day", week.days[day]), ("Preferred_Hour", week.periods[hour].name)]
            times.append(_lock(TIME_LOCK, course.id, when))
        if place.rooms:
            # The course's own option has the virtual room first, and its real rooms in the order of their sets.
            room, *real = next((option for option in course.rooms if set(option) == set(place.rooms)), place.rooms)
            room = _fet_name(problem, room)
            number = [("Number_of_Real_Rooms", str(len(real)))] if real else []
            if (course.id, room, *real) not in problem.room_locks:
                where = [("Room", room), *number, *(("Real_Room", room) for room in real)]
                rooms.append(_lock(ROOM_LOCK, course.id, where))
    xml = _append(_append(problem.xml, TIME_LIST, "".join(times)), SPACE_LIST, "".join(rooms))
    return f'<?xml version="1.0" encoding="UTF-8"?>{xml}'.encode()


def _fet_name(problem: Problem, room: str) -> str:
    """A stand-in for a virtual room has that room's name as its type."""
    return problem.room[room].type or room if problem.format == "fet" and room in problem.room else room


def _lock(kind: str, activity: str, place: list[tuple[str, str]]) -> str:
    fields = [("Weight_Percentage", "100"), ("Activity_Id", activity), *place]
    fields += [("Permanently_Locked", "false"), ("Active", "true"), ("Comments", "")]
    body = "".join(f"\t<{tag}>{escape(value).replace(chr(13), '&#13;')}</{tag}>\n" for tag, value in fields)
    return f"<Constraint{kind}>\n{body}</Constraint{kind}>\n"


def _append(xml: str, section: str, content: str) -> str:
    """Add to the end of a section, as text, so that the rest of the file stays as its owner wrote it."""
    inert = r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>"
    for match in re.finditer(rf"{inert}|(</{section}\s*>)|(<{section}\s*/>)|(</(?i:fet)\s*>)", xml, re.DOTALL):
        if match.lastindex:
            before, after = xml[: match.start()], xml[match.end() :]
            opening, root_end = "" if match[1] else f"<{section}>\n", f"\n{match[3]}" if match[3] else ""
            return f"{before}{opening}{content}</{section}>{root_end}{after}"
    raise AssertionError("a file that was read has an end")


def _places(document: FetDocument, mistakes: list[Note]) -> Iterator[tuple[str, Record]]:
    """The records that say where an activity is, each with the activity's id."""
    if document.root.tag == _ACTIVITIES:
        for record in Record(document, document.root).records("Activity"):
            with gathering(mistakes):
                yield str(record.integer("Id")), record
    for kind, element in constraint_elements(document):
        if new_name(kind) in (TIME_LOCK, ROOM_LOCK):
            record = Record(document, element)
            with gathering(mistakes):
                if record.flag("Active", UNLESS_FALSE, default=True) and record.weight() == 100:
                    yield str(record.integer("Activity_Id")), record


def read_fet_timetable(path: str | os.PathLike[str], problem: Problem, *, earlier: bool = False) -> Timetable:
    """A locked `.fet` file, or FET's `_activities.xml`. With `earlier`, what no longer exists is only a note."""
    document = open_fet(path, _ACTIVITIES)
    days = {name: index for index, name in enumerate(problem.week.days)}
    hours = {period.name: index for index, period in enumerate(problem.week.periods)}
    room_names = {_fet_name(problem, name): name for name in problem.room}
    inactive = {
        child.findtext("Id", "").strip()
        for child in document.root.iterfind("Activities_List/Activity")
        if not TRUE_OR_YES(child.findtext("Active", "true"))
    }
    starts: dict[str, int] = {}
    rooms: dict[str, RoomOption] = {}
    mistakes: list[Note] = []
    stale: list[Note] = []
    for name, record in _places(document, mistakes):
        if name in inactive:
            continue
        try:
            if name not in problem.course:
                raise record.wrong(Text("there is no active activity with the id {name}", name=name))
            if record.text("Day") and record.text("Hour"):
                start = problem.week.slot(days[record.name("Day", days)], hours[record.name("Hour", hours)])
                if starts.setdefault(name, start) != start:
                    raise record.wrong(Text("activity {name} is locked at two times", name=name))
            if record.text("Room"):
                rooms[name] = _locked_rooms(name, record, room_names, rooms.get(name))
        except InputError as error:
            (stale if earlier else mistakes).extend(error.notes)
    if mistakes:
        raise InputError(mistakes)
    placements = {
        Meeting(name, 1): Placement(start, _option(problem, name, rooms.get(name), room_names))
        for name, start in starts.items()
    }
    return Timetable(placements, notes=tuple(stale))


def _locked_rooms(name: str, record: Record, room_names: dict[str, str], known: RoomOption | None) -> RoomOption:
    """The rooms that an activity is locked in. Of two locks, the one that also names the real rooms counts."""
    locked = (record.name("Room", room_names), *record.names("Real_Room", room_names))
    if known and known[0] != locked[0]:
        raise record.wrong(Text("activity {name} is locked in two rooms", name=name))
    return max(known or locked, locked, key=len)


def _option(problem: Problem, name: str, locked: RoomOption | None, room_names: dict[str, str]) -> RoomOption:
    """The activity's own option if only one fits its lock, and otherwise the lock as it stands."""
    options = [option for option in problem.course[name].rooms if not locked or _fits_lock(problem, option, locked)]
    if len(options) == 1:
        return options[0]
    return (room_names[locked[0]], *locked[1:]) if locked else ()


def _fits_lock(problem: Problem, option: RoomOption, locked: RoomOption) -> bool:
    """A lock has FET's name of a room, and may go on to the real rooms of a virtual one."""
    return bool(option) and _fet_name(problem, option[0]) == locked[0] and set(locked[1:]) <= set(option[1:])
