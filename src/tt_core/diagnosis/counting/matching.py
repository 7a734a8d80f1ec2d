"""Give each need a place of its own, or show a set of needs that has too few (Hall's theorem).

A place is a slot and a room. People are the case of a single room.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..bitsets import members

Need = tuple[int, int]  # masks of slots and of rooms: any pair of them will do
Place = tuple[int, int]  # a slot, and a room, from 1


class Shortage(NamedTuple):
    needs: list[int]  # indices: more of them than `places`, and none can go elsewhere
    places: int
    slots: int
    rooms: int

    @property
    def excess(self) -> int:
        return len(self.needs) - self.places


def shortages(needs: Sequence[Need], open_rooms: Sequence[int]) -> Iterator[Shortage]:
    """Sets of needs that cannot all be met; none exactly if all can. `open_rooms` has a mask for each slot."""
    free = list(open_rooms)
    holder: dict[Place, int] = {}
    # By the identity of a set of rooms, since a wide one is slow to hash: its size, and the slots in which none is
    # free. A place never comes free again.
    sizes = {key: rooms.bit_count() for key, rooms in {id(rooms): rooms for _, rooms in needs}.items()}
    full = dict.fromkeys(sizes, 0)
    reported: set[int] = set()
    choices = [slots.bit_count() * sizes[id(rooms)] for slots, rooms in needs]
    for index in sorted(range(len(needs)), key=choices.__getitem__):
        if index in reported:
            continue
        slots, rooms = needs[index]
        untried = slots & ~full[id(rooms)]
        while untried:
            slot = untried.bit_length() - 1
            if room := (free[slot] & rooms).bit_length():
                free[slot] ^= 1 << room - 1
                holder[slot, room] = index
                break
            untried ^= 1 << slot
            full[id(rooms)] |= 1 << slot
        else:
            if (region := _make_way(index, needs, open_rooms, free, holder)) is not None:
                shortage = _shortage(region, needs, open_rooms)
                reported.update(shortage.needs)
                yield shortage


def _make_way(
    index: int, needs: Sequence[Need], open_rooms: Sequence[int], free: list[int], holder: dict[Place, int]
) -> dict[int, int] | None:
    """Shift other needs along until this one has a place. Failing that, return the rooms by slot that were all full."""
    region: dict[int, int] = defaultdict(int)
    pushed: dict[int, tuple[int, Place]] = {}  # a need: the one that wants its place, and that place
    queue = [index]
    seen: set[Need] = set()
    for current in queue:
        if needs[current] in seen:
            continue
        seen.add(needs[current])
        slots, rooms = needs[current]
        for slot in members(slots):
            if room := (free[slot] & rooms).bit_length():
                free[slot] ^= 1 << room - 1
                holder[slot, room] = current
                while current != index:
                    current, place = pushed[current]
                    holder[place] = current
                return None
        for slot in members(slots):
            new = rooms & open_rooms[slot] & ~region[slot]
            region[slot] |= new
            while room := new.bit_length():
                new ^= 1 << room - 1
                pushed[holder[slot, room]] = (current, (slot, room))
                queue.append(holder[slot, room])
    return region


def _shortage(region: dict[int, int], needs: Sequence[Need], open_rooms: Sequence[int]) -> Shortage:
    """Everything that is confined to a full region, so that the count shows how much too much there is."""
    confined = {
        (slots, rooms)
        for slots, rooms in set(needs)
        if all(slot in region and not rooms & open_rooms[slot] & ~region[slot] for slot in members(slots))
    }
    slots = rooms = 0
    for need in confined:
        slots |= need[0]
        rooms |= need[1]
    inside = [index for index, need in enumerate(needs) if need in confined]
    return Shortage(inside, sum(each.bit_count() for each in region.values()), slots, rooms)
