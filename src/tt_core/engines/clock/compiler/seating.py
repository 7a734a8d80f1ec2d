"""The sections that the students of one offering start in."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...common import NONE

Plan = tuple[int, ...]  # a lesson for each part of one configuration
Configurations = list[list[list[int]]]  # parts of lessons, parents first; a further meeting is written ~lesson
Caps = Mapping[int, int]  # by lesson, the most students


@dataclass(frozen=True, slots=True)
class Party:
    """Students who have named the same sections, in the order in which they get places."""

    students: list[str]
    among: set[int] | None  # the lessons that are open to them; None for all


class Seating:
    """Seats students in sections. `limits` are never passed, and `seats` only by students with nowhere else to go."""

    def __init__(self, configurations: Configurations, parents: Mapping[int, int], limits: Caps, seats: Caps) -> None:
        self._configurations, self._parents, self._limits, self._seats = configurations, parents, limits, seats
        self.sizes: Counter[int] = Counter()

    def seat(
        self, parties: list[Party], wishes: Mapping[str, list[str]], before: Mapping[str, set[int]]
    ) -> dict[str, Plan]:
        """Students stay in the lessons that they had `before`, unless one who has named a section needs the place."""
        parties = sorted(parties, key=lambda party: len(self._limits) + 1 if party.among is None else len(party.among))
        plans: dict[str, Plan] = {}
        for party in parties:
            plans |= self._keep(party, before)
        for party in parties:
            plans |= self._seat_the_rest(party, plans, wishes, before)
        bound = [student for party in parties if party.among is not None for student in party.students]
        if bound and before and (any(student not in plans for student in bound) or self._is_overfull()):
            self.sizes, plans = Counter(), {}
            for party in parties:
                plans |= self._keep(party, before)
                plans |= self._seat_the_rest(party, plans, wishes, before)
        return plans

    def _is_overfull(self) -> bool:
        return any(self.sizes[lesson] > seats for lesson, seats in self._seats.items())

    def _keep(self, party: Party, before: Mapping[str, set[int]]) -> dict[str, Plan]:
        plans = {}
        for student in filter(before.__contains__, party.students):
            among = before[student] if party.among is None else before[student] & party.among
            if plan := self._find(self._seats, 1.0, among):
                plans[student] = plan
                self.sizes.update(plan)
        return plans

    def _seat_the_rest(
        self, party: Party, plans: Mapping[str, Plan], wishes: Mapping[str, list[str]], before: Mapping[str, set[int]]
    ) -> dict[str, Plan]:
        waiting = [student for student in party.students if student not in plans]
        sizes = self.sizes.copy()
        n_places = sum(1 for _ in self._fill(len(waiting), self._limits, 1.0, party.among))
        # Fill sections evenly first, then up to their seats, then to their limits. Skip a step if it costs a place.
        even = self._even_share(len(plans) + n_places)
        roomy, full = (self._seats, 1.0), (self._limits, 1.0)
        for steps in (((self._seats, even), roomy, full), (roomy, full), (full,)):
            self.sizes = sizes.copy()
            given: list[Plan] = []
            for caps, share in steps:
                given += self._fill(n_places - len(given), caps, share, party.among)
            if len(given) == n_places:
                break
        # Those who ask for the same sit together.
        return _share_out(given, sorted(waiting[:n_places], key=wishes.__getitem__), before)

    def _even_share(self, n_students: int) -> float:
        places = [
            min(sum(self._seats[lesson] for lesson in part) for part in parts if part[0] >= 0)
            for parts in self._configurations
        ]
        return min(1.0, n_students / max(1, sum(places)))

    def _fill(self, n_students: int, caps: Caps, share: float, among: set[int] | None) -> Iterator[Plan]:
        plan: Plan | None = None
        for _ in range(n_students):
            if plan is None or not all(self._has_room(lesson, caps, share) for lesson in plan):
                plan = self._find(caps, share, among)
            if plan is None:
                return
            self.sizes.update(plan)
            yield plan

    def _has_room(self, lesson: int, caps: Caps, share: float) -> bool:
        return lesson == NONE or self.sizes[lesson] < share * caps[lesson]

    def _find(self, caps: Caps, share: float, among: set[int] | None) -> Plan | None:
        def extend(plan: Plan, parts: list[list[int]]) -> Plan | None:
            if len(plan) == len(parts):
                return plan
            part = parts[len(plan)]
            if part[0] < 0:  # further meetings go with their first, and a section may have none
                return extend(
                    (*plan, next((~number for number in part if self._parents[~number] in plan), NONE)), parts
                )
            for lesson in part:
                fits = self._parents[lesson] in (NONE, *plan) and (among is None or lesson in among)
                if fits and self._has_room(lesson, caps, share) and (found := extend((*plan, lesson), parts)):
                    return found
            return None

        return next(filter(None, (extend((), parts) for parts in self._configurations)), None)


def _share_out(plans: Sequence[Plan], students: Sequence[str], before: Mapping[str, set[int]]) -> dict[str, Plan]:
    """Deal the plans to the students in order, except that a student who had one of them before gets it again."""
    left, found = Counter(plans), {}
    for student in filter(before.__contains__, students):
        if own := next((plan for plan, n in left.items() if n and before[student] >= set(plan) - {NONE}), None):
            found[student] = own
            left[own] -= 1
    return found | dict(zip((student for student in students if student not in found), left.elements(), strict=False))
