"""Each lesson's choices of rooms, and the time that it takes to get between them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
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
    spans: list[
        tuple[int, ...]
    ]  # [lesson]: where its choices begin and end, then its shelves, then its home and its shelf
    more_rooms: NDArray[np.int32]
    travel: NDArray[np.uint8]
    most_in_room: int


def list_choices(draft: Draft, *, exclusive: bool) -> Choices:
    """Lessons with the same rooms at the same prices share a list. Unless rooms are `exclusive`, none is ever taken."""
    places, travel = _places(draft)
    numbers: dict[RoomOption, int] = {}
    numbered = {
        key: np.array([numbers.setdefault(option, len(numbers)) for option in rooms], np.intp)
        for key, rooms in {id(lesson.rooms): lesson.rooms for lesson in draft.lessons}.items()
    }
    table, more = _unpriced(draft, numbers, places, exclusive=exclusive)
    shelves: list[tuple[int, ...]] = []
    lists: dict[tuple[bytes, bytes], tuple[int, ...]] = {}  # by its options' numbers and their prices, cheapest first
    # By the identities of a lesson's rooms and prices: its list, and where each of its rooms comes in that.
    spans: dict[tuple[int, int], tuple[tuple[int, ...], NDArray[np.intp]]] = {}
    identities, n_choices = [(id(lesson.rooms), id(lesson.room_prices)) for lesson in draft.lessons], 0
    for identity, lesson in dict(zip(identities, draft.lessons, strict=True)).items():
        own, prices = numbered[id(lesson.rooms)], np.array(lesson.room_prices, np.int64)
        order = np.lexsort((rooms := table["room"][own], prices))
        if (key := (own[order].tobytes(), prices[order].tobytes())) not in lists:
            shelf_at = len(shelves)
            shelves += _shelves(prices[order].tolist(), rooms[order].tolist(), n_choices)
            lists[key] = (n_choices, n_choices := n_choices + len(own), shelf_at, len(shelves))
        spans[identity] = lists[key], order.argsort()
    chosen = np.frombuffer(b"".join(own for own, _ in lists), np.intp)
    choices = table[chosen]
    choices["price"] = np.frombuffer(b"".join(prices for _, prices in lists), np.int64)
    of_lessons: list[tuple[int, ...]] = []
    for identity, lesson in zip(identities, draft.lessons, strict=True):
        (at, end, shelf_at, shelf_end), ranks = spans[identity]
        if lesson.saving:
            home, price = at + int(ranks[lesson.home]), lesson.room_prices[lesson.home] - lesson.saving
            of_lessons.append((at, end, shelf_at - 1, shelf_end, home, len(shelves)))
            shelves += _shelves([price], [int(choices["room"][home])], home)
        else:
            of_lessons.append((at, end, shelf_at, shelf_end, at, shelf_at))
    return Choices(
        choices,
        tuple(map(list(numbers).__getitem__, chosen)),
        records("shelves", shelves),
        of_lessons,
        integers(more),
        travel,
        _most_in_room(draft),
    )


def _unpriced(
    draft: Draft, options: Iterable[RoomOption], places: dict[str, int], *, exclusive: bool
) -> tuple[Records, list[int]]:
    """A choice for each option, and the rooms that they have beside their first."""
    rows, more = [], list[int]()
    sets: dict[frozenset[str], int] = {frozenset(): 0}
    for option in options:
        first, *rest = [draft.rooms[name] for name in dict.fromkeys(option) if exclusive] or [len(draft.rooms)]
        place, room_set = places[option[0]] if option else 0, sets.setdefault(frozenset(option), len(sets))
        rows.append((0, first, len(more), len(more) + len(rest), place, room_set))
        more += rest
    return records("choices", rows), more


def _shelves(prices: list[int], first_rooms: list[int], first: int) -> Iterator[tuple[int, ...]]:
    """Of some choices, which are numbered from `first`."""
    price = rooms = word = start = 0
    for at, (own_price, room) in enumerate(zip(prices, first_rooms, strict=True), first):
        own_word, bit = room // 64, 1 << room % 64
        if not rooms or (own_price, own_word) != (price, word) or bit <= rooms:
            if rooms:
                yield price, rooms, word, start
            price, rooms, word, start = own_price, 0, own_word, at
        rooms |= bit
    if rooms:
        yield price, rooms, word, start


def _most_in_room(draft: Draft) -> int:
    """A bound on the lessons in one room. No two have the same time, unless that time overlaps nothing."""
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
