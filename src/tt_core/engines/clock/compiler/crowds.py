"""The sets of lessons that the kernel keeps as counts by time, and who has to keep apart from each."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from ..kernel.arrays import CrowdArrays
from .records import bounds, integers, records


class Crowds:
    def __init__(self, n_lessons: int) -> None:
        self._numbers: dict[frozenset[int], int] = {}
        self._rivals: list[list[tuple[int, int, int, int, bool]]] = [[] for _ in range(n_lessons)]  # as records

    def number(self, lessons: Sequence[int]) -> int:
        return self._numbers.setdefault(frozenset(lessons), len(self._numbers))

    def keep_from(self, lessons: Sequence[int], crowd: Sequence[int], overlap: int, hurry: int, weight: int) -> None:
        """`lessons` is the crowd itself, or has none of it."""
        rival = (overlap, hurry, self.number(crowd), weight, lessons is crowd)
        for lesson in lessons:
            self._rivals[lesson].append(rival)

    def arrays(self) -> CrowdArrays:
        seats: list[list[tuple[int, ...]]] = [[] for _ in self._rivals]
        for crowd, number in self._numbers.items():
            for lesson in crowd:
                seats[lesson].append((lesson, number, 0, 0))
        sizes = list(map(len, self._numbers))
        return CrowdArrays(
            n=len(sizes),
            most_rivals=max((sum(sizes[crowd] for _, _, crowd, _, _ in own) for own in self._rivals if own), default=0),
            rivals=records("rivals", chain.from_iterable(self._rivals)),
            rival_bounds=integers(bounds(self._rivals)),
            seats=records("seats", chain([(0, 0, 0, 0)], *seats)),
            seat_bounds=integers(bounds(seats)) + 1,
        )
