"""The rule that leaves time to travel between campuses, and what may keep it from holding as meant."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations

from tt_core.model import Course, Link, Pairing, Problem, Relation, Room, Severity
from tt_core.model.attendance import Attendance

from ..log import Log, brief
from .names import Lookalikes, key, skeleton
from .rooms import Rooms
from .settings import Settings

DEFAULT_TRAVEL = 1
_CAMPUS = re.compile("campus|キャンパス|校地")
_MOST_COMPARED = 100  # campuses


def travel_rule(rooms: Rooms, settings: Settings, n_periods: int, log: Log) -> Iterator[Relation]:
    on_campus = {room.campus: room for room in reversed(rooms.all.values()) if room.campus}
    if settings.campus_travel == 0:
        return
    if not on_campus:
        _warn_of_buildings(rooms)
        return
    first = rooms.rows.stating(next(room.name for room in rooms.all.values() if room.campus), "campus")
    if settings.format == 1 and settings.campus_travel is None:
        if len(on_campus) > 1:
            first.warn(
                "campus",
                'This workbook says that it is in format 1, so no time is left to travel between campuses. Add "campus '
                'travel" to Settings, with the free periods needed, or 0.',
                "形式 1 のブックのため、キャンパス間の移動時間は確保しません。"
                "「設定」に「キャンパス間移動」を追加し、必要な空きコマ数（不要なら0）を記入してください。",
                kind="campus-format",
                severity=Severity.CLASH,
            )
        return
    _warn_of_blanks(rooms)
    _warn_of_lookalikes(rooms, dict(reversed(on_campus.items())))
    size, origin = settings.campus_travel or DEFAULT_TRAVEL, settings.campus_travel_at or first.at("campus")
    if len(on_campus) > 1:
        if size > n_periods:
            log.warn(
                origin,
                f"This counts periods, not minutes. With {size}, nobody can be on two campuses in a day.",
                f"単位は分ではなくコマです。{size} では、同じ日に2つのキャンパスで授業ができません。",
                kind="long-travel",
            )
        yield Relation(link=Link.TRAVEL, pairing=Pairing.SHARING, size=size, label="campus travel", origin=origin)


def _warn_of_buildings(rooms: Rooms) -> None:
    named = [room for room in rooms.all.values() if _CAMPUS.search(key(room.building))]
    if len({room.building for room in named}) > 1:
        name = brief(named[0].building)
        rooms.rows.stating(named[0].name, "building").warn(
            "building",
            f'"{name}" is read as a building, so a meeting elsewhere may follow at once. For time to travel, add a '
            'column "campus"; for none, set "campus travel" to 0.',
            f"「{name}」は建物として読むため、直後に別の場所の授業が入ることがあります。移動時間が必要なら"
            "「キャンパス」の列を追加し、不要なら設定の「キャンパス間移動」を0にしてください。",
            kind="campus-as-building",
            severity=Severity.CLASH,
        )


def _warn_of_blanks(rooms: Rooms) -> None:
    """People name only the exceptions. A dash says that a room is on no campus."""
    for name in rooms.rows:
        if not (row := rooms.rows.stating(name, "campus"))["campus"]:
            row.warn(
                "campus",
                f'"{brief(name)}" has no campus, so no time is left to travel to or from it. Fill in its campus, or -.',
                f"「{brief(name)}」はキャンパスが空欄のため、この教室との移動時間は確保しません。"
                "キャンパスか「-」を記入してください。",
                kind="no-campus",
                severity=Severity.CLASH,
                about=brief(name),
            )


def _warn_of_lookalikes(rooms: Rooms, on_campus: dict[str, Room]) -> None:
    """Campuses have no sheet that could vouch for a name."""
    for a, b in combinations(list(on_campus)[:_MOST_COMPARED], 2):
        bare = {skeleton(_CAMPUS.sub("", key(each)) or each) for each in (a, b)}
        if len(bare) == 1 or Lookalikes([a]).match(b):
            rooms.rows.stating(on_campus[b].name, "campus").warn(
                "campus",
                f'"{brief(b)}" and "{brief(a)}" are taken as two campuses. If they are one, spell them alike.',
                f"「{brief(b)}」と「{brief(a)}」は別のキャンパスとして扱います。同じであれば表記をそろえてください。",
                kind="similar-campuses",
                about=brief(b),
            )


def warn_of_untravelled(problem: Problem, log: Log) -> None:
    """The rule goes by a meeting's first room, and by the periods between two meetings, free or not."""
    if not any(isinstance(each, Relation) and each.link is Link.TRAVEL for each in problem.constraints):
        return
    lists = {id(course.rooms): course.rooms for course in problem.courses}
    sites = {at: set(map(problem.campus, options)) for at, options in lists.items()}
    attendance = Attendance(problem)
    for course in attendance.courses:
        if course.origin is None:
            continue
        if any(len({problem.room[room].campus for room in each} - {""}) > 1 for each in course.rooms if each[1:]):
            log.warn(
                course.origin.at("rooms"),
                "These rooms are on different campuses. For travel, everyone is taken to be in the first.",
                "キャンパスの違う教室を同時に使います。移動時間は、全員が最初の教室にいるものとして確保します。",
                kind="two-campuses",
                severity=Severity.CLASH,
            )
        elif () in course.rooms[:8] and _may_fill_the_way(attendance, course, sites):
            log.warn(
                course.origin.at("rooms"),
                "This course is on no campus, so it may take the period that its teacher or students have for travel. "
                "If it must not, give it a room on a campus.",
                "この授業はどのキャンパスにも属さないため、教員や学生の移動に充てるコマに入ることがあります。"
                "避けるには、キャンパスのある教室を指定してください。",
                kind="off-campus",
                severity=Severity.CLASH,
            )


def _may_fill_the_way(attendance: Attendance, course: Course, sites: dict[int, set[str]]) -> bool:
    others = (each for each in attendance.sharing_people(course) if attendance.concurrent(course.id, each))
    return len(set().union(*(sites[id(attendance.problem.course[each].rooms)] for each in others)) - {""}) > 1
