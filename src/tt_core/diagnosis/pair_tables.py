"""Which starts of two meetings a relation allows together."""

from __future__ import annotations

from ..model import Course, Meeting, Relation, Week
from ..scoring.layout import Lesson
from ..scoring.relations import LINKS

_ANY = Course(id="", name="")


class PairTable:
    """For the links that depend on rooms too, it answers as if the rooms were far apart."""

    def __init__(self, week: Week) -> None:
        self._week = week
        self._known: dict[tuple[object, ...], int] = {}
        self._lessons: dict[tuple[int, str], list[Lesson]] = {}

    def _all(self, length: int, place: str) -> list[Lesson]:
        if (length, place) not in self._lessons:
            week = self._week
            self._lessons[length, place] = [
                Lesson(start, 0, Meeting("", 1), start + length, start // week.n_periods, (place,), place, _ANY)
                for start in range(week.n_slots)
            ]
        return self._lessons[length, place]

    def allowed(self, relation: Relation, start: int, length: int, other_length: int) -> int:
        """The starts of the second meeting, as a mask, that go with this start of the first."""
        key = (relation.link, relation.size, relation.skip, start, length, other_length)
        if key not in self._known:
            fails, a = LINKS[relation.link], self._all(length, "a")[start]
            others = self._all(other_length, "b")
            self._known[key] = sum(1 << b.start for b in others if not fails(a, b, relation, self._week))
        return self._known[key]
