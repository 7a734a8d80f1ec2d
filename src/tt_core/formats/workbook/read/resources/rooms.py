"""The Rooms sheet, and the cells of Courses that ask for rooms."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from itertools import chain
from math import inf

from tt_core.formats.log import CellError, Doubt, brief
from tt_core.model import NO_ROOM, Room, RoomOption, Severity, Text
from tt_core.model.frozen import maker
from tt_core.spelling.names import NOTHING, Names, key, one_line

from ...schema import cells
from ...schema.sheets import IGNORE
from ...schema.stand_ins import DASHES, ELSEWHERE, NO_ROOM_WORDS, REMOTE, UNDECIDED, is_nothing
from ...tables.listed import Listed
from ...tables.row import Row
from .people import suggest

MAX_OPTIONS = 20_000_000  # in all the different lists of room options together
ALSO_NO_ROOM = NOTHING | DASHES | REMOTE | ELSEWHERE | UNDECIDED  # these give way to a listed room of the same name
_NO_PLACE = NO_ROOM_WORDS | ALSO_NO_ROOM
_WORDS = ("type", "building", "campus")

# All of a cell's options; those that were given by name; and its words that name no one room.
_Options = tuple[tuple[RoomOption, ...], list[RoomOption], list[str]]
_new_room = maker(Room)


def _is_place(row: Row) -> bool:
    holds_many = row.get("many at once", cells.yes_or_no)
    return bool(holds_many and row["room"])


def _word(text: str) -> str:
    return "" if key(text) in NOTHING else one_line(text)


class Rooms:
    def __init__(self, rows: list[Row], seat_share: float) -> None:
        self.names = Names(joiners="+＋")  # of rooms, and then of types
        places = [row for row in rows if _is_place(row)]
        self.places = set(map(self._place, places))  # each holds any number of courses, and so is no resource
        rows = [row for row in rows if row not in places] if places else rows
        self.rows = Listed(rows, "room", self.names, ("seats", *_WORDS))
        self.all: dict[str, Room] = {}
        self._types: dict[str, list[Room]] = defaultdict(list)  # by key; "" for those without one
        types, buildings, campuses = Names(), Names(), Names()
        for name, row in self.rows.items():
            seats = self.rows.stating(name, "seats").get("seats", cells.count)
            kind, building, campus = [_word(self.rows.stating(name, column)[column]) for column in _WORDS]
            self.all[name] = room = _new_room(
                name=name,
                seats=None if seats is None else int(seats * seat_share + 1e-9),
                type=kind and types.add(kind),
                building=building and buildings.add(building),
                campus="" if not campus or key(campus) in _NO_PLACE else campuses.add(campus),
                origin=row.origin,
            )
            self._types[key(kind)].append(room)
            if kind:
                self.names.add(room.type)
        self._sizes = sorted({room.seats for room in self.all.values() if room.seats is not None})
        self._single = {name: (name,) for name in self.all}
        self._cache: dict[tuple[str, int], _Options] = {}
        self._shared: dict[tuple[RoomOption, ...], tuple[RoomOption, ...]] = {NO_ROOM: NO_ROOM}
        self._largest: dict[int, float] = {}  # by the identity of a list of options
        self._n_options = 0
        self._warn_of_headings()

    def _place(self, row: Row) -> str:
        for column in filter(row.__getitem__, ("only at", "not at")):
            row.error(column, Text("A shared place has no times of its own. Give them to its courses."))
        return self.names.add(one_line(row["room"]))

    def _warn_of_headings(self) -> None:
        """A building's name above its rooms, or a remark under them, would be a room that seats any number."""
        bare = [name for name, row in self.rows.items() if len(row.cells) == 1]
        for name in bare if 2 * len(bare) <= len(self.rows) and self._sizes else ():
            if not name[-1:].isdigit():
                self.rows[name].warn(
                    "room",
                    Text(
                        '"{name}" is taken as a room that seats any number. Fill in its seats; or, if it is a '
                        "heading or a remark, add {ignore} to it.",
                        name=brief(name),
                        ignore=IGNORE,
                    ),
                    kind="bare-room",
                    about=brief(name),
                )

    def add_buildings(self, rows: list[Row], buildings: Mapping[int, str]) -> None:
        """Tell apart the rooms of one name in several buildings. `buildings` is a column of Courses, by row."""
        if not buildings:
            return
        placed = [
            (row, one_line(buildings[row.origin.row]), groups)
            for row in rows
            if not is_nothing(buildings.get(row.origin.row, "-")) and (groups := self._named(row))
        ]
        homes = defaultdict(set)
        for _, building, groups in placed:
            for text in chain.from_iterable(groups):
                homes[key(text)].add(key(building))
        for row, building, groups in placed:
            named = [
                [self._in_building(row, building, text, len(homes[key(text)]) > 1) for text in group]
                for group in groups
            ]
            if named != groups:
                quoted = (['"' + text.replace('"', '""') + '"' for text in group] for group in named)
                row.cells["rooms"] = ", ".join(map("+".join, quoted))

    def _named(self, row: Row) -> list[list[str]]:
        try:
            return self.names.groups(row["rooms"])
        except CellError:
            return []  # reported when the course is read

    def _in_building(self, row: Row, building: str, text: str, shared: bool) -> str:
        full, room = f"{building} {text}", self.all.get(self.names.get(text) or "")
        if not self.rows:
            return full if shared and key(text) not in _NO_PLACE else text
        if self.names.get(full) and (shared or room is None):
            return full
        if room and (key(room.building) != key(building) if room.building else shared):
            row.warn(
                "rooms",
                Text(
                    '"{text}" is taken as the room in row {row} of Rooms, whatever its building here. If it is '
                    'another, list that as "{full}".',
                    text=brief(text),
                    row=self.rows[room.name].origin.row,
                    full=brief(full),
                ),
                kind="other-building",
                about=brief(full),
            )
        return text

    def _read(self, row: Row, students: int) -> _Options:
        # Courses between the same two room sizes have the same options.
        asked = (row["rooms"], bisect_left(self._sizes, students))
        if asked not in self._cache:
            options, named, vague = self._options(row, students)
            if "rooms" in row.spoiled:
                return NO_ROOM, [], []
            self._cache[asked] = (self._shared.setdefault(options, options), named, vague)
        return self._cache[asked]

    def largest(self, row: Row) -> float:
        """The most seats that a row can get."""
        options = self._read(row, 0)[0]
        if id(options) not in self._largest:
            sizes = ([self.all[name].seats for name in option] or [None] for option in options)
            self._largest[id(options)] = max(
                (inf if None in own else sum(filter(None, own)) for own in sizes), default=inf
            )
        return self._largest[id(options)]

    def place_of(self, row: Row) -> str:
        """The shared place that a row names, if it names just one."""
        groups = self._named(row) if self.places else []
        named = self.places.intersection(self.names.get(text) for group in groups for text in group)
        return named.pop() if len(named) == 1 else ""

    def are_named(self, row: Row) -> bool:
        """Whether a row names rooms, which it then gets whatever their seats."""
        return bool(self._read(row, 0)[1])

    def of(self, row: Row, students: int) -> tuple[RoomOption, ...]:
        options, named, vague = self._read(row, students)
        for text in vague:
            self._warn_of_vague(row, text)
        for option in named:
            self.warn_if_small(row, option, students)
        return options

    def warn_if_small(self, row: Row, option: RoomOption, students: int) -> None:
        sizes = [self.all[name].seats for name in option]
        if sizes and None not in sizes and (seats := sum(filter(None, sizes))) < students:
            rooms = brief("+".join(option))
            row.warn(
                "rooms",
                Text(
                    '"{rooms}" seats {seats}, and the course has {students} students. Name a larger room, or '
                    "mend either number.",
                    rooms=rooms,
                    seats=seats,
                    students=students,
                ),
                kind="small-room",
                about=rooms,
            )

    def _options(self, row: Row, students: int) -> _Options:
        groups = row.get("rooms", self._groups)
        if not groups:
            return (tuple(self._seating("", students, row)) if self.rows else NO_ROOM), [], []
        vague = [text for group in groups for text in group if self._is_vague(text)]
        if len(groups) > 1 and len(vague) < len(groups):  # "101, 他" is in 101
            groups = [group for group in groups if not all(map(self._is_vague, group))]
        options: list[RoomOption] = []
        named: list[RoomOption] = []
        for group in groups:
            word = key(group[0]) if len(group) == 1 else None
            if word in UNDECIDED and self.rows and vague and not self.names.get(group[0]):
                options += self._seating("", students, row)
            elif word in NO_ROOM_WORDS or (word in ALSO_NO_ROOM and not self.names.get(group[0])):
                options.append(())
            elif word and word in self._types and self._is_type(word):
                options += self._seating(word, students, row)
            else:
                named.append(tuple(dict.fromkeys(filter(None, (self.room(text, row) for text in group)))))
                options.append(named[-1])
        if len(groups) == 1:
            return tuple(options), named, vague
        return tuple({frozenset(option): option for option in options}.values()), named, vague

    def _groups(self, text: str) -> list[list[str]]:
        """The + of a number such as 1.01E+02 joins no rooms."""
        groups, number = self.names.groups(text), cells.without_exponents(text)
        if number == text or all(self.names.get(name) for group in groups for name in group):
            return groups
        raise Doubt(
            self.names.groups(number),
            Text(
                '"{text}" is read as "{number}", though Excel may have rounded it. Type the name as text.',
                text=brief(text),
                number=brief(number),
            ),
            "room-exponent",
            Severity.CLASH,
        )

    def _is_vague(self, text: str) -> bool:
        return (key(text) in UNDECIDED or key(text) in ELSEWHERE) and not self.names.get(text)

    def _warn_of_vague(self, row: Row, text: str) -> None:
        row.warn(
            "rooms",
            Text(
                '"{text}" is not read as the name of a room. Name the room, leave the cell blank to have one '
                'chosen, or write "none"; if it is a room, list it on the Rooms sheet.',
                text=brief(text),
            ),
            kind="no-room",
            about=brief(text),
        )

    def _is_type(self, word: str) -> bool:
        """A room's name comes first, unless the room is itself of the type that is called the same."""
        room = self.all.get(self.names.shown[word])
        return room is None or (key(room.type) == word and len(self._types[word]) > 1)

    def _seating(self, kind: str, students: int, row: Row) -> list[RoomOption]:
        rooms = self._types.get(kind, [])
        self._n_options += len(rooms)
        if self._n_options > MAX_OPTIONS:
            row.error(
                "rooms",
                Text(
                    "The limit is {max_options:,} choices of room in all. Give courses a type of room.",
                    max_options=MAX_OPTIONS,
                ),
            )
            row.log.check()
        return [self._single[room.name] for room in rooms if room.seats is None or room.seats >= students]

    def room(self, text: str, row: Row) -> str | None:
        """The room that a word of the cell `rooms` names. None for a word such as `online`, or a mistake."""
        name = self.names.get(text)
        if name in self.all:
            return name
        if name in self.places or key(text) in NO_ROOM_WORDS or (key(text) in ALSO_NO_ROOM and not name):
            return None
        if not self.rows:
            self.all[text] = Room(name=self.names.add(text, listed=False), origin=row.at("rooms"))
            return text
        if name:
            row.error(
                "rooms",
                Text(
                    '"{text}" is a type of room, and + joins only named rooms. Name them, as in 41+43.',
                    text=brief(text),
                ),
            )
        else:
            hint = suggest(self.names, text, "+")
            row.error(
                "rooms",
                Text('"{text}" is neither a room nor a type on the Rooms sheet.{hint}', text=brief(text), hint=hint),
            )
        return None
