"""The settings `building travel` and `campus travel`."""

from __future__ import annotations

from tt_core.formats.log import CellError, Loss, brief
from tt_core.model import Constraint, Severity, Text, Travel
from tt_core.spelling.durations import amount
from tt_core.spelling.names import NOTHING, key

from ..lint.campuses import warn_of_campuses
from ..tables.row import Row
from .resources.rooms import Rooms
from .settings import Settings
from .times.week_kinds import Way, WeekKind


def read_travel(
    settings: Settings, rooms: Rooms, kind: WeekKind, *, has_students: bool
) -> tuple[Travel, list[Constraint]]:
    buildings = _between_buildings(settings.rows.get("building travel"), rooms, kind)
    campuses = _between_campuses(settings.rows.get("campus travel"), rooms, kind)
    return kind.travel(buildings, campuses, has_students=has_students)


def _between_buildings(row: Row | None, rooms: Rooms, kind: WeekKind) -> Way:
    def parse(text: str) -> int:
        try:
            return _length(text, kind, between_campuses=False)
        except CellError as error:
            raise Loss(0, error.text, "building-travel") from None

    if row is None or not (length := row.get("value", parse)):
        return Way()
    if len({room.building for room in rooms.all.values()} - {""}) < 2:
        message = Text('No two rooms are in different buildings, so this has no effect. Fill in "building" on Rooms.')
        row.warn("value", message, kind="no-buildings", severity=Severity.CLASH)
    return Way(length, row.at("value"))


def _between_campuses(row: Row | None, rooms: Rooms, kind: WeekKind) -> Way:
    housed = [room for room in rooms.all.values() if room.campus]
    has_campuses = len({room.campus for room in housed}) > 1
    if row is None:
        origin = rooms.rows.stating(housed[0].name, "campus").at("campus") if housed else None
        way = Way(kind.way(kind.campus_travel, between_campuses=True), origin)
    else:
        # With one campus the setting has no effect, so it need only be readable.
        length = row.get("value", lambda text: _length(text, kind if has_campuses else None, between_campuses=True))
        way = Way(length or 0, row.at("value"))
        if has_campuses and way.length > kind.times.week.n_periods:
            message = Text(
                "This counts periods, not minutes. With {size}, nobody can be on two campuses in a day.", size=length
            )
            row.warn("value", message, kind="long-travel")
    if way.length:
        warn_of_campuses(rooms.all, rooms.rows)
    return way if has_campuses else Way()


def _length(text: str, kind: WeekKind | None, *, between_campuses: bool) -> int:
    if key(text) in NOTHING:
        return 0
    much = amount(text)
    if much is None or much.unit == "meetings":
        message = Text('"{text}" is not a time to travel. Write 45 min, 1 period, or 0 for none.', text=brief(text))
        raise CellError(message)
    return kind.way(much, between_campuses=between_campuses) if kind and much.number else int(much.number)
