"""What may keep the rule on travel between campuses from holding as it was meant."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from itertools import combinations

from tt_core.formats.log import Log, brief
from tt_core.model import Course, Link, Problem, Relation, Resource, Room, Severity, Text
from tt_core.model.attendance import Attendance
from tt_core.model.layers import Layers
from tt_core.spelling.names import Lookalikes, key, skeleton

from ..tables.listed import Listed

_CAMPUS = re.compile("campus|キャンパス|校地")
_MOST_COMPARED = 100  # campuses


def warn_of_campuses(rooms: Mapping[str, Room], rows: Listed) -> None:
    first_rooms: dict[str, Room] = {}  # by campus
    for room in rooms.values():
        if room.campus:
            first_rooms.setdefault(room.campus, room)
    if first_rooms:
        _warn_of_blanks(rows)
        _warn_of_lookalikes(rows, first_rooms)
    else:
        _warn_of_buildings(rooms, rows)


def _warn_of_buildings(rooms: Mapping[str, Room], rows: Listed) -> None:
    named = [room for room in rooms.values() if _CAMPUS.search(key(room.building))]
    if len({room.building for room in named}) > 1:
        name = brief(named[0].building)
        rows.stating(named[0].name, "building").warn(
            "building",
            Text(
                '"{name}" is read as a building, so a meeting elsewhere may follow at once. For time to travel, '
                'add a column "campus"; for none, set "campus travel" to 0.',
                name=name,
            ),
            kind="campus-as-building",
            severity=Severity.CLASH,
        )


def _warn_of_blanks(rows: Listed) -> None:
    """Offices often fill in only the rooms off the main campus, which leaves the rest on none."""
    for name in rows:
        if not (row := rows.stating(name, "campus"))["campus"]:
            row.warn(
                "campus",
                Text(
                    '"{name}" has no campus, so no time is left to travel to or from it. Fill in its campus, or -.',
                    name=brief(name),
                ),
                kind="no-campus",
                severity=Severity.CLASH,
                about=brief(name),
            )


def _warn_of_lookalikes(rows: Listed, on_campus: dict[str, Room]) -> None:
    """No sheet lists the campuses, so a misspelt one would silently be another."""
    for a, b in combinations(list(on_campus)[:_MOST_COMPARED], 2):
        bare = {skeleton(_CAMPUS.sub("", key(campus)) or campus) for campus in (a, b)}
        if len(bare) == 1 or Lookalikes([a]).match(b):
            rows.stating(on_campus[b].name, "campus").warn(
                "campus",
                Text(
                    '"{b}" and "{a}" are taken as two campuses. If they are one, spell them alike.',
                    b=brief(b),
                    a=brief(a),
                ),
                kind="similar-campuses",
                about=brief(b),
            )


def warn_of_untravelled(problem: Problem, log: Log) -> None:
    """The rule goes by a meeting's first room, and by the periods between two meetings, free or not."""
    if not any(isinstance(rule, Relation) and rule.link is Link.TRAVEL for rule in problem.constraints):
        return
    lists = {id(course.rooms): course.rooms for course in problem.courses}
    sites = {at: set(map(problem.campus, options)) for at, options in lists.items()}
    attendance = problem.once(Attendance)

    @cache
    def visited(who: Resource, weeks: Layers) -> set[str]:
        courses = (problem.course[course] for course in attendance.of(who) if weeks & problem.layers[course])
        return set().union(*(sites[id(course.rooms)] for course in courses)) - {""}

    for course in attendance.courses:
        if course.origin is None:
            continue
        if any(len({problem.room[room].campus for room in option} - {""}) > 1 for option in course.rooms if option[1:]):
            log.warn(
                course.origin.at("rooms"),
                Text("These rooms are on different campuses. For travel, everyone is taken to be in the first."),
                kind="two-campuses",
                severity=Severity.CLASH,
            )
        elif (
            () in course.rooms[:8]
            and len(set().union(*(visited(who, problem.layers[course.id]) for who in _people(course)))) > 1
        ):
            log.warn(
                course.origin.at("rooms"),
                Text(
                    "This course is on no campus, so it may take the period that its teacher or students have "
                    "for travel. If it must not, give it a room on a campus."
                ),
                kind="off-campus",
                severity=Severity.CLASH,
            )


def _people(course: Course) -> list[Resource]:
    return [
        *(Resource("teacher", name) for name in course.teachers),
        *(Resource("class", name) for name in course.classes),
    ]
