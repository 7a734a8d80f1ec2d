"""The rooms of a session: their seats for exams, and which of them each exam may use."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from itertools import accumulate

from tt_core.model import NO_ROOM, Room, RoomOption
from tt_core.model.exams import MAX_SPLIT

from ...schema import cells
from ..resources.rooms import Rooms
from .papers import Paper

Options = tuple[RoomOption, ...]
SPARE_ROOMS = 2  # an exam may be split over so many more rooms than the smallest of its pool would take


class ExamRooms:
    def __init__(self, rooms: Rooms, *, shared: bool) -> None:
        self._rooms, self._shared = rooms, shared
        self._stated = {
            name: seats
            for name in rooms.rows
            if (seats := rooms.rows.stating(name, "exam seats").get("exam seats", _seats)) is not None
        }
        self._pool, self._sizes = cache(self._usual_pool), cache(self._seats_of)
        self._kinds: dict[int, tuple[frozenset[str], frozenset[str]]] = {}  # by the identity of a course's options

    def _room(self, name: str) -> Room:
        room = self._rooms.all[name]
        seats = self._stated.get(name, room.seats)
        return replace(room, seats=seats, shared=self._shared and seats is not None)

    def all(self) -> tuple[Room, ...]:
        """Ask last: without a Rooms sheet, a cell of Exams may name a new one."""
        return tuple(map(self._room, self._rooms.all))

    def of(self, paper: Paper, n_students: int) -> tuple[Options, int]:
        """Its options, and how many of them it may take together."""
        if paper.row["rooms"]:
            options = self._rooms.of(paper.row, 0)
        else:
            types, unsized = zip(*(self._kinds_of(course.rooms) for course in paper.courses), strict=True)
            options = self._pool(frozenset().union(*types), frozenset().union(*unsized))
        if not (sizes := self._sizes(options)):
            return options, 1
        needed = next((n for n, total in enumerate(sizes, 1) if total >= n_students), len(sizes))
        return options, min(needed + SPARE_ROOMS, len(sizes), MAX_SPLIT)

    def _seats_of(self, options: Options) -> list[int]:
        """The seats of the smallest room, of the two smallest, and so on. Empty unless all options are single rooms."""
        if any(len(option) != 1 for option in options):
            return []
        return list(accumulate(sorted(filter(None, (self._room(name).seats for (name,) in options)))))

    def _kinds_of(self, options: Options) -> tuple[frozenset[str], frozenset[str]]:
        """The types of a course's rooms, and the names of its rooms whose seats are not known."""
        if id(options) not in self._kinds:
            rooms = [self._rooms.all[name] for option in options for name in option]
            unsized = (room.name for room in rooms if room.seats is None and room.name not in self._stated)
            self._kinds[id(options)] = frozenset(room.type for room in rooms), frozenset(unsized)
        return self._kinds[id(options)]

    def _usual_pool(self, types: frozenset[str], unsized: frozenset[str]) -> Options:
        """Rooms with no type or with exam seats, and those of the kind that the course is taught in.

        A room whose seats are not known is trusted to hold only the exams of courses that may be taught in it.
        """
        usable = [room for room in self.all() if room.seats != 0]
        pool = [
            room
            for room in usable
            if room.name in unsized
            or (room.seats and (not room.type or room.type in types or room.name in self._stated))
        ]
        return tuple((room.name,) for room in pool or (usable if self._rooms.rows else ())) or (
            () if self._rooms.rows else NO_ROOM
        )


def _seats(text: str) -> int:
    """A dash or a cross is a room that holds no exam."""
    return 0 if text.strip() in ("×", "x", "X", "no") else cells.count(text) or 0
