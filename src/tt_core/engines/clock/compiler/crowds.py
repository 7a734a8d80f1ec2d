"""The sets of lessons that the kernel keeps as counts by time, and who has to keep apart from each."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from ...common import NONE
from ...common.joint_courses import Audiences
from ..kernel.arrays import CrowdArrays
from .draft import Draft, Lesson
from .records import bounds, integers, records


class Crowds:
    def __init__(self, draft: Draft) -> None:
        self._n_times = len(draft.times)
        self._audiences, self._audience_of = Audiences(draft.problem), [NONE] * len(draft.lessons)
        self._numbers: dict[frozenset[int], int] = {}
        self._rivals: list[list[tuple[int, int, int, int, bool]]] = [[] for _ in draft.lessons]  # as records

    def number(self, lessons: Sequence[int]) -> int:
        return self._numbers.setdefault(frozenset(lessons), len(self._numbers))

    def keep_from(
        self, lessons: Sequence[int], crowd: Sequence[int], overlap: int, hurry: int, row: int = NONE
    ) -> None:
        """`lessons` is the crowd itself, or has none of it."""
        rival = (overlap, hurry, self.number(crowd), row, lessons is crowd)
        for lesson in lessons:
            self._rivals[lesson].append(rival)

    def keep_apart_by_audience(self, lessons: Sequence[Lesson], overlap: int) -> None:
        """Each two that share students pay for overlapping."""
        for lesson in lessons:
            self._audience_of[lesson.index] = self._audiences.number(lesson.course, by_weeks=False)
        crowd = [lesson.index for lesson in lessons]
        self.keep_from(crowd, crowd, overlap, 0, self._audiences.reserve(self._n_times))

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
            audiences=self._audiences.arrays(),
            audience_of=integers(self._audience_of),
        )
