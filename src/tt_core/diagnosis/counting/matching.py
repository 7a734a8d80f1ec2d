"""Give each need places of its own, or show a set of needs that has too few (Hall's theorem).

A place is a slot of a resource. Needs that are alike are one need with a larger amount, so the work does not grow with
their number.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

Pool = tuple[str, ...]  # the names of resources, any of which will do


class Need(NamedTuple):
    slots: int  # a mask
    pool: Pool
    amount: int


class Shortage(NamedTuple):
    needs: list[int]  # indices: they need more than `places`, and none can go elsewhere
    places: int


class _Push(NamedTuple):
    """A need wants some places that another holds."""

    need: int
    resource: str
    slots: int


def shortages(needs: Sequence[Need], closed: Mapping[str, int]) -> Iterator[Shortage]:
    """Sets of needs that cannot all be met; none exactly if all can. `closed` has a mask for some resources."""
    matching = _Matching(needs, closed)
    reported: set[int] = set()
    for index in sorted(range(len(needs)), key=lambda n: needs[n].slots.bit_count() * len(needs[n].pool)):
        if index not in reported and (region := matching.meet(index)) is not None:
            shortage = Shortage(matching.confined_to(region), sum(slots.bit_count() for slots in region.values()))
            reported.update(shortage.needs)
            yield shortage


class _Matching:
    def __init__(self, needs: Sequence[Need], closed: Mapping[str, int]) -> None:
        self._needs, self._closed = needs, closed
        self._taken: dict[str, int] = defaultdict(int, closed)
        self._held: dict[str, dict[int, int]] = defaultdict(dict)  # by resource, the slots of each need
        self._cursor: dict[int, int] = {}  # by the identity of a pool, where it last had space
        self._by_first: dict[str, list[int]] = defaultdict(list)  # needs, by the first of their pool

    def meet(self, index: int) -> dict[str, int] | None:
        """Find a need its places. Failing that, return the slots, by resource, that it could reach: all are full."""
        slots, pool, left = self._needs[index]
        at, taken = self._cursor.get(id(pool), 0), self._taken
        for _ in pool:
            if free := slots & ~taken[pool[at]]:
                got = _lowest(free, left)
                self._give(index, pool[at], got)
                if not (left := left - got.bit_count()):
                    self._cursor[id(pool)] = at
                    return None
            at = (at + 1) % len(pool)
        while left:
            if isinstance(gained := self._make_way(index, left), dict):
                return gained
            left -= gained
        return None

    def _give(self, index: int, resource: str, slots: int) -> None:
        self._taken[resource] |= slots
        held = self._held[resource]
        held[index] = held.get(index, 0) | slots

    def _make_way(self, index: int, most: int) -> int | dict[str, int]:
        """Move other needs aside, breadth first. Returns the number of places gained or, if none, the full region."""
        region: dict[str, int] = defaultdict(int)
        pushed: dict[int, _Push] = {}
        queue = [index]
        for current in queue:
            slots, pool, _ = self._needs[current]
            for resource in pool:
                if not (new := slots & ~region[resource] & ~self._closed.get(resource, 0)):
                    continue
                region[resource] |= new
                for holder, held in self._held[resource].items():
                    if held & new and holder != index and holder not in pushed:
                        pushed[holder] = _Push(current, resource, held & new)
                        if way_out := self._free_places(holder):
                            return self._shift(way_out, pushed, most)
                        queue.append(holder)
        return region

    def _free_places(self, index: int) -> _Push | None:
        slots, pool, _ = self._needs[index]
        for resource in pool:
            if free := slots & ~self._taken[resource]:
                return _Push(index, resource, free)
        return None

    def _shift(self, way_out: _Push, pushed: Mapping[int, _Push], most: int) -> int:
        chain = [way_out]
        while chain[-1].need in pushed:
            chain.append(pushed[chain[-1].need])
        amount = min(most, *(push.slots.bit_count() for push in chain))
        holder = None
        for need, resource, slots in chain:
            moved = _lowest(slots, amount)
            if holder is not None:
                self._held[resource][holder] ^= moved
            self._give(need, resource, moved)
            holder = need
        return amount

    def confined_to(self, region: Mapping[str, int]) -> list[int]:
        """All the needs that lie within a full region, so that the count shows how much too much there is."""
        if not self._by_first:
            for index, need in enumerate(self._needs):
                self._by_first[need.pool[0]].append(index)

        def is_inside(need: Need) -> bool:
            return not any(need.slots & ~(region.get(name, 0) | self._closed.get(name, 0)) for name in need.pool)

        return sorted(index for name in region for index in self._by_first[name] if is_inside(self._needs[index]))


def _lowest(mask: int, n: int) -> int:
    """Its `n` lowest set bits, or as many as it has."""
    if n == 1:
        return mask & -mask
    n_spare = mask.bit_count() - n
    if n_spare <= 0:
        return mask
    width = bisect_left(range(mask.bit_length()), -n_spare, key=lambda width: -(mask >> width).bit_count())
    return mask & (1 << width) - 1
