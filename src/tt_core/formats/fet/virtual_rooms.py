"""Virtual rooms: each takes one real room from each of its sets."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from ...model import Note, Room, RoomOption, Text
from .record import UnsupportedError

MOST_WAYS = 2_000  # to choose the real rooms of one virtual room


class VirtualRoom:
    """An option starts with a stand-in, which has the virtual room's building and hours, and its name as `type`.

    FET lets activities use one virtual room at once if their real rooms differ. So there is a stand-in for each room of
    the smallest set: two activities that take the same one clash in that real room anyway.
    """

    def __init__(self, room: Room, sets: list[tuple[str, ...]], taken: Container[str]) -> None:
        self._room, self._sets = room, sets
        self._key = min(range(len(sets)), key=lambda index: len(sets[index]))
        self._stand_in: dict[str, Room] = {}
        for real in sets[self._key]:
            name = room.name
            if len(sets[self._key]) > 1:
                name = f"{room.name} [{real}]"
                while name in taken:
                    name += "'"
            self._stand_in[real] = replace(room, name=name, type=room.name)

    @property
    def stand_ins(self) -> Iterable[Room]:
        return self._stand_in.values()

    @cached_property
    def options(self) -> list[RoomOption]:
        ways = self._some_ways() if self._all_ways is None else self._all_ways
        return [(self._stand_in[way[self._key]].name, *way) for way in ways]

    def caveats(self, real: tuple[str, ...]) -> Iterator[Note]:
        """The warnings for a constraint that names this room, and perhaps the `real` rooms that it is to take."""
        if self._all_ways is not None:
            return
        if not any(not real or set(option[1:]) == set(real) for option in self.options):
            raise UnsupportedError(
                Text("with a virtual room of over {most_ways:,} combinations", most_ways=MOST_WAYS),
            )
        name, n = self._room.name, len(self.options)
        words = Text(
            "virtual room '{name}' has over {most_ways:,} combinations of real rooms, of which only {n} are "
            "allowed here. A timetable that FET accepts may be missed, or called wrong",
            name=name,
            most_ways=MOST_WAYS,
            n=n,
        )
        yield Note(words, self._room.origin)

    @cached_property
    def _all_ways(self) -> list[RoomOption] | None:
        """Every way to take a real room from each set. None if there are too many."""
        ways: list[RoomOption] = [()]
        for choices in self._sets:
            longer: dict[frozenset[str], RoomOption] = {}
            for way in ways:
                for real in choices:
                    if real not in way:
                        longer.setdefault(frozenset((*way, real)), (*way, real))
                if len(longer) > MOST_WAYS:
                    return None
            ways = list(longer.values())
        return ways

    def _some_ways(self) -> list[RoomOption]:
        """A sample of ways that overlap little: for each offset into the sets, the first rooms that all differ."""
        ways: dict[frozenset[str], RoomOption] = {}
        for first in range(max(map(len, self._sets))):
            way: dict[str, None] = {}
            for choices in self._sets:
                at = first % len(choices)
                way |= dict.fromkeys([real for real in choices[at:] + choices[:at] if real not in way][:1])
            if len(way) == len(self._sets):
                ways.setdefault(frozenset(way), tuple(way))
        return list(ways.values())
