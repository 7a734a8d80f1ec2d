"""Each lesson's choices of rooms, and the time that it takes to get between them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....model import RoomOption
from ...common import Records
from .draft import Draft
from .records import integers, records


@dataclass(frozen=True, slots=True)
class Choices:
    records: Records
    options: tuple[RoomOption, ...]  # [choice]
    shelves: Records
    spans: list[tuple[int, ...]]  # [lesson]: where its choices begin and end, and then its shelves
    more_rooms: NDArray[np.int32]
    travel: NDArray[np.uint8]
    most_in_room: int


def list_choices(draft: Draft, *, exclusive: bool) -> Choices:
    """Lessons with the same rooms at the same prices share a list. Unless rooms are `exclusive`, none is ever taken."""
    places, travel = _places(draft)
    rows: list[tuple[int, ...]] = []
    options: list[RoomOption] = []
    more: list[int] = []
    shelves: list[tuple[int, ...]] = []
    sets: dict[frozenset[str], int] = {frozenset(): 0}
    lists: dict[tuple[tuple[int, RoomOption], ...], tuple[int, ...]] = {}
    spans: dict[tuple[int, int], tuple[int, ...]] = {}  # by the identities of a lesson's rooms and prices

    def by_price(priced: tuple[int, RoomOption]) -> tuple[int, int]:
        return priced[0], draft.rooms[priced[1][0]] if priced[1] else len(draft.rooms)

    identities = [(id(lesson.rooms), id(lesson.room_prices)) for lesson in draft.lessons]
    for identity, lesson in dict(zip(identities, draft.lessons, strict=True)).items():
        priced = tuple(sorted(zip(lesson.room_prices, lesson.rooms, strict=True), key=by_price))
        if priced not in lists:
            choice_at, shelf_at = len(rows), len(shelves)
            for price, option in priced:
                first, *rest = [draft.rooms[name] for name in dict.fromkeys(option) if exclusive] or [len(draft.rooms)]
                place, room_set = places[option[0]] if option else 0, sets.setdefault(frozenset(option), len(sets))
                rows.append((price, first, len(more), len(more) + len(rest), place, room_set))
                options.append(option)
                more += rest
            shelves += _shelves(rows, choice_at)
            lists[priced] = (choice_at, len(rows), shelf_at, len(shelves))
        spans[identity] = lists[priced]
    of_lessons = [spans[identity] for identity in identities]
    return Choices(
        records("choices", rows),
        tuple(options),
        records("shelves", shelves),
        of_lessons,
        integers(more),
        travel,
        _most_in_room(draft),
    )


def _shelves(choices: list[tuple[int, ...]], first: int) -> Iterator[tuple[int, ...]]:
    """Of the choices from `first` on."""
    price = rooms = word = start = 0
    for at, (own_price, room, *_) in enumerate(choices[first:], first):
        own_word, bit = room // 64, 1 << room % 64
        if not rooms or (own_price, own_word) != (price, word) or bit <= rooms:
            if rooms:
                yield price, rooms, word, start
            price, rooms, word, start = own_price, 0, own_word, at
        rooms |= bit
    if rooms:
        yield price, rooms, word, start


def _most_in_room(draft: Draft) -> int:
    """No two lessons in a room have the same time, unless it is one that overlaps nothing."""
    all_overlap = (draft.times.gaps.diagonal()[:-1] < 0).all()
    return 1 + min(len(draft.lessons), len(draft.times) if all_overlap else len(draft.lessons))


def _places(draft: Draft) -> tuple[dict[str, int], NDArray[np.uint8]]:
    """Rooms that are equally far from everything are one place."""
    travel, rooms = draft.problem.travel, draft.problem.rooms
    named = {name for pair in travel.rooms for name in pair}
    kinds = {("", "", ""): 0}
    places = {
        room.name: kinds.setdefault(
            (
                room.name * (room.name in named),
                room.building * bool(travel.buildings),
                room.campus * bool(travel.campuses),
            ),
            len(kinds),
        )
        for room in rooms
    }
    table = np.zeros((len(kinds), len(kinds)), np.uint8)
    for column, ticks in ((1, travel.buildings), (2, travel.campuses)):
        names = np.array([kind[column] for kind in kinds])
        far = (names[:, None] != names) & (names[:, None] != "") & (names != "")
        table[far] = np.maximum(table[far], ticks)
    for (a, b), ticks in travel.rooms.items():
        table[places[a], places[b]] = table[places[b], places[a]] = max(ticks, table[places[a], places[b]])
    return places, table
