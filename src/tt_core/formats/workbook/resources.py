"""Teachers, classes and rooms: their sheets, and the cells of Courses that name them."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from tt_core.model import NO_ROOM, Origin, Room, RoomOption, StudentClass, Teacher, Term, Text

from ..log import CellError, Log, brief
from . import cells
from .names import NOTHING, Lookalikes, Names, key, one_line, run_together, unquote
from .settings import repeated
from .table import Row

MAX_DEPTH = 20  # of a class tree
MAX_OPTIONS = 20_000_000  # in all the different lists of room options together
NO_ROOM_WORDS = frozenset(("none", "online", "オンライン"))
# These give way to a listed room or teacher of the same name.
ALSO_NO_ROOM = NOTHING | {"remote", "遠隔", "オンデマンド", "不要"}
_NO_TEACHER = NOTHING | {"未定", "担当者未定", "tba", "tbd"}


def _by_name(rows: list[Row], column: str, names: Names) -> dict[str, Row]:
    found: dict[str, Row] = {}
    for row in rows:
        if text := row.need(column, "the name", "名前"):
            name = names.add(unquote(one_line(text)))
            if found.setdefault(name, row) is not row:
                repeated(row, column, text, found[name])
    return found


def warn_of_lookalikes(
    everyone: Collection[Teacher | StudentClass | Room | Term],
    listed: Collection[str],
    log: Log,
    *near: Collection[str],
    sheet: Text | None = None,
) -> None:
    """Of names that no sheet vouches for, those that look like another, or like a list without its commas.

    `near` lists more to compare them with. `sheet` is where a name can be vouched for.
    """
    unlisted = [each for each in everyone if each.name not in listed]
    known = [Lookalikes(names) for names in (listed, *near)] if unlisted else []
    by_key = {key(each.name): each.name for each in everyone} if unlisted and sheet else {}
    for each in unlisted:
        other = next(filter(None, (names.match(each.name) for names in known if each.name not in names.names)), None)
        name = brief(each.name)
        if other:
            en = f'"{name}" is taken to be different from "{brief(other)}". If it is not, spell them alike.'
            ja = f"「{name}」と「{brief(other)}」は区別して扱います。同じであれば表記をそろえてください。"
        elif several := brief(", ".join(run_together(each.name, by_key))):
            en = f'"{name}" is taken as one name. If it is not, write "{several}".'
            ja = f"「{name}」は1つの名前として扱います。複数であれば「{several}」と記入してください。"
        else:
            continue
        if sheet:
            en += f" If it is, list it on the {sheet.en} sheet to end this warning."
            ja += f"このままでよければ、「{sheet.ja}」に載せるとこの警告は出なくなります。"
        if each.origin:
            log.warn(each.origin, en, ja)


class Teachers:
    def __init__(self, rows: list[Row]) -> None:
        self.names = Names()
        self.rows = _by_name(rows, "teacher", self.names)
        self.all: dict[str, Teacher] = {}
        for name, row in self.rows.items():
            stated = row.get("part time", cells.part_time)
            part_time = key(row["only at"]) not in NOTHING | {""} if stated is None else stated
            self.all[name] = Teacher(name=name, part_time=part_time, origin=row.origin)

    def add(self, text: str, origin: Origin, *, listed: bool = False) -> str:
        name = self.names.add(text, listed=listed)
        if name not in self.all:
            self.all[name] = Teacher(name=name, origin=origin)
        return name

    def of(self, row: Row) -> tuple[str, ...]:
        found: dict[str, None] = {}
        for text in row.get("teachers", self.names.split) or ():
            if name := self.names.get(text):
                found[name] = None
            elif key(text) in _NO_TEACHER:
                if key(text) not in NOTHING:
                    row.warn("teachers", f'"{text}" is read as no teacher.', f"「{text}」は教員なしとして扱います。")
            else:
                found[self.add(text, row.at("teachers"))] = None
        return tuple(found)


class Classes:
    def __init__(self, rows: list[Row]) -> None:
        self.names = Names()
        self.rows = _by_name(rows, "class", self.names)
        divisions = Names()
        sizes = {name: row.get("students", cells.count) for name, row in self.rows.items()}
        self.all = {
            name: StudentClass(
                name=name,
                students=sizes[name] or 0,
                part_of=row.get("part of", self._parent),
                division=divisions.add(one_line(row["division"])) if row["division"] else "",
                origin=row.origin,
            )
            for name, row in self.rows.items()
        }
        self._add_up(self._depths())

    def _parent(self, text: str) -> str | None:
        name = self.names.get(text) or self.names.get(unquote(text))
        if name is None and key(text) not in NOTHING:
            raise self._unknown(text)
        return name

    def _unknown(self, text: str) -> CellError:
        en, ja = self.names.offer(text)
        return CellError(
            f'The class "{brief(text)}" is not on the Classes sheet.{en or " Add it there."}',
            f"クラス「{brief(text)}」は「クラス一覧」にありません。{ja or '一覧に追加してください。'}",
        )

    def _depths(self) -> dict[str, int]:
        """How deep each class lies. A cycle or a tree that is too deep is reported and cut."""
        depths: dict[str, int] = {}
        for start in self.all:
            path: dict[str, None] = {}
            name: str | None = start
            while name is not None and name not in depths and name not in path:
                path[name] = None
                name = self.all[name].part_of
            if name is not None and name in path:
                cycle = brief(" → ".join([*list(path)[list(path).index(name) :], name]))
                self._cut(
                    next(reversed(path)),
                    f'"part of" goes round in a cycle: {cycle}. Leave it blank for the largest class.',
                    f"「所属」が循環しています: {cycle}。いちばん大きいクラスの「所属」は空欄にしてください。",
                )
            for each in reversed(path):
                depths[each] = depths.get(self.all[each].part_of or "", 0) + 1
                if depths[each] > MAX_DEPTH:
                    depths[each] = 1
                    self._cut(
                        each, f"The limit is {MAX_DEPTH} levels of classes.", f"クラスの階層の上限は{MAX_DEPTH}段です。"
                    )
        return depths

    def _cut(self, name: str, en: str, ja: str) -> None:
        self.rows[name].error("part of", en, ja)
        self.all[name] = replace(self.all[name], part_of=None)

    def _add_up(self, depths: dict[str, int]) -> None:
        """A class with no size of its own is as large as its largest division."""
        below: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        for name in sorted(depths, key=depths.__getitem__, reverse=True):
            if name in below and not self.rows[name]["students"]:
                self.all[name] = replace(self.all[name], students=max(below[name].values()))
            if (each := self.all[name]).part_of:
                below[each.part_of][each.division] += each.students

    def of(self, row: Row) -> tuple[str, ...]:
        found: dict[str, None] = {}
        for text in row.get("classes", self.names.split) or ():
            if name := self.names.get(text):
                found[name] = None
            elif key(text) in NOTHING:
                continue
            elif self.rows:
                error = self._unknown(text).text
                row.error("classes", error.en, error.ja)
            else:
                found[self.names.add(text, listed=False)] = None
                self.all[text] = StudentClass(name=text, origin=row.at("classes"))
        return tuple(found)


class Rooms:
    def __init__(self, rows: list[Row], seat_share: float) -> None:
        self.names = Names(joiners="+＋")  # of rooms, and then of types
        self.rows = _by_name(rows, "room", self.names)
        self.all: dict[str, Room] = {}
        self._types: dict[str, list[Room]] = defaultdict(list)  # by key; "" for those without one
        types, buildings = Names(), Names()
        for name, row in self.rows.items():
            seats = row.get("seats", cells.count)
            kind, building = ("" if key(row[each]) in NOTHING else one_line(row[each]) for each in ("type", "building"))
            self.all[name] = room = Room(
                name=name,
                seats=None if seats is None else int(seats * seat_share + 1e-9),
                type=types.add(kind),
                building=buildings.add(building),
                origin=row.origin,
            )
            self._types[key(kind)].append(room)
            if kind:
                self.names.add(room.type)
        self._sizes = sorted({room.seats for room in self.all.values() if room.seats is not None})
        self._single = {name: (name,) for name in self.all}
        self._cache: dict[tuple[str, int], tuple[tuple[RoomOption, ...], list[RoomOption]]] = {}
        self._shared: dict[tuple[RoomOption, ...], tuple[RoomOption, ...]] = {NO_ROOM: NO_ROOM}
        self._n_options = 0

    def of(self, row: Row, students: int) -> tuple[RoomOption, ...]:
        # Courses between the same two room sizes have the same options.
        asked = (row["rooms"], bisect_left(self._sizes, students))
        if asked not in self._cache:
            options, named = self._options(row, students)
            if "rooms" in row.spoiled:
                return NO_ROOM
            self._cache[asked] = (self._shared.setdefault(options, options), named)
        options, named = self._cache[asked]
        for option in named:
            sizes = [self.all[name].seats for name in option]
            if None not in sizes and (seats := sum(filter(None, sizes))) < students:
                rooms = brief("+".join(option))
                row.warn(
                    "rooms",
                    f'"{rooms}" seats {seats}, and the course has {students} students.',
                    f"「{rooms}」の定員は{seats}人ですが、受講者は{students}人です。",
                )
        return options

    def _options(self, row: Row, students: int) -> tuple[tuple[RoomOption, ...], list[RoomOption]]:
        """All the options, and those of them that were given by name."""
        groups = row.get("rooms", self.names.groups)
        if not groups:
            return (tuple(self._seating("", students, row)) if self.rows else NO_ROOM), []
        options: list[RoomOption] = []
        named: list[RoomOption] = []
        for group in groups:
            word = key(group[0]) if len(group) == 1 else None
            if word in NO_ROOM_WORDS or (word in ALSO_NO_ROOM and not self.names.get(group[0])):
                options.append(())
            elif word and word in self._types and self._is_type(word):
                options += self._seating(word, students, row)
            else:
                named.append(tuple(dict.fromkeys(filter(None, (self._room(text, row) for text in group)))))
                options.append(named[-1])
        if len(groups) == 1:
            return tuple(options), named
        return tuple({frozenset(option): option for option in options}.values()), named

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
                f"The limit is {MAX_OPTIONS:,} choices of room in all. Give courses a type of room.",
                f"教室の候補の合計が上限（{MAX_OPTIONS:,}）を超えています。種別で候補を絞ってください。",
            )
            row.log.check()
        return [self._single[room.name] for room in rooms if room.seats is None or room.seats >= students]

    def _room(self, text: str, row: Row) -> str | None:
        name = self.names.get(text)
        if name in self.all:
            return name
        if key(text) in NO_ROOM_WORDS:
            return None
        if not self.rows:
            self.all[text] = Room(name=self.names.add(text, listed=False), origin=row.at("rooms"))
            return text
        if name:
            row.error(
                "rooms",
                f'"{brief(text)}" is a type of room, and + joins only named rooms. Name them, as in 41+43.',
                f"「{brief(text)}」は種別です。+ でつなげるのは教室名だけです（例: 41+43）。",
            )
        else:
            en, ja = self.names.offer(text)
            row.error(
                "rooms",
                f'"{brief(text)}" is neither a room nor a type on the Rooms sheet.{en or " Add it there."}',
                f"「{brief(text)}」は「教室一覧」の教室にも種別にもありません。{ja or '一覧に追加してください。'}",
            )
        return None
