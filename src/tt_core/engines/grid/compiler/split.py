"""Find the parts of a problem that can be solved apart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import Generic, TypeVar

from ....model import Constraint, Course, Link, Relation, RoomCount
from ....model.attendance import Attendance
from ....model.constraints import BY_PEOPLE
from ....model.fairness import Fairness
from ....model.layers import Layer, Layers
from ....model.staff_rules import StaffRule

T = TypeVar("T", bound=Hashable)
_Part = tuple[list[Course], list[Constraint]]


class Sets(Generic[T]):
    """Union-find."""

    def __init__(self) -> None:
        self._parent: dict[T, T] = {}

    def find(self, item: T) -> T:
        parent = self._parent
        while parent.setdefault(item, item) != item:
            parent[item] = parent[parent[item]]
            item = parent[item]
        return item

    def roots(self) -> dict[T, T]:
        """The root of each item that it has met."""
        return {item: self.find(item) for item in self._parent}

    def unite(self, items: Iterable[T]) -> None:
        roots = [self.find(item) for item in items]
        for root in roots:
            self._parent[root] = roots[0]


def split(attendance: Attendance, constraints: list[Constraint]) -> Iterator[_Part]:
    """Each part's courses, with the constraints that touch them."""
    layers = attendance.problem.layers
    sets: Sets[Layer] = Sets()
    kinds = {layers[course.id] for course in attendance.courses}
    for kind in kinds:
        sets.unite(kind)
    n_parts = len({sets.find(min(kind)) for kind in kinds})
    if n_parts == 1 or (not n_parts and any(isinstance(rule, StaffRule) for rule in constraints)):
        yield attendance.courses, constraints
        return
    for tied in (*_blocks(attendance), *filter(None, map(_tied, constraints))):
        sets.unite(min(kind) for kind in {layers[course] for course in tied if course in attendance.order})

    yield from _deal(attendance, constraints, {kind: sets.find(min(kind)) for kind in kinds})


def _blocks(attendance: Attendance) -> Iterable[list[str]]:
    blocks = defaultdict(list)
    for course in attendance.courses:
        if course.block:
            blocks[course.term, course.block].append(course.id)
    return blocks.values()


def _deal(attendance: Attendance, constraints: list[Constraint], root: dict[Layers, Layer]) -> Iterable[_Part]:
    """Deal the courses and constraints to the parts. `root` names the part that each course's layers are in."""
    layers = attendance.problem.layers
    parts: dict[Layer, _Part] = defaultdict(lambda: ([], []))
    for course in attendance.courses:
        parts[root[layers[course.id]]][0].append(course)
    for constraint in constraints:
        if isinstance(constraint, StaffRule):  # it may cost something whatever the timetable, so only one part has it
            weekly = (root[layers[course]] for course in constraint.courses or () if course in attendance.order)
            parts[next(weekly, next(iter(parts)))][1].append(constraint)
            continue
        touched = () if len(parts) == 1 else {layers[course] for course in constraint.courses or ()}
        for key in {root[kind] for kind in touched if kind in root} if touched else parts:
            parts[key][1].append(constraint)
    return parts.values()


def _tied(constraint: Constraint) -> tuple[str, ...]:
    """The courses that a constraint ties together even if they never run in the same week."""
    if isinstance(constraint, Relation):
        if constraint.link is Link.NOT_TOGETHER or constraint.pairing in BY_PEOPLE:
            return ()
        return (*(constraint.courses or ()), *(constraint.others or ()))
    return constraint.courses or () if isinstance(constraint, RoomCount | StaffRule | Fairness) else ()
