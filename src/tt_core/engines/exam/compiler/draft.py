"""A session's resolved constraints, with their prices in the kernel's units."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import gcd
from typing import TypeVar

import numpy as np

from ....model import Constraint, Problem
from ....model.attendance import Attendance
from ...common import Records
from ..kernel import record_types

C = TypeVar("C", bound=Constraint)


class Draft:
    def __init__(self, problem: Problem, constraints: list[Constraint]) -> None:
        self.problem, self.attendance = problem, problem.once(Attendance)
        self.slots = problem.week.sitting_slots  # [sitting]
        # An exam has one meeting, so a rule on a later one is about nothing.
        self.constraints = [rule for rule in constraints if getattr(rule, "meeting", None) in (None, 1)]
        prices = {problem.price(rule) for rule in self.constraints} - {0}
        self.scale = gcd(*prices) or 1  # millionths in one of the kernel's units
        self.prices = sorted(price // self.scale for price in prices) or [1]

    def of_type(self, kind: type[C]) -> Iterator[C]:
        return (rule for rule in self.constraints if isinstance(rule, kind))

    def price(self, constraint: Constraint) -> int:
        """A constraint's price in the kernel's units; 0 for a rule."""
        return self.problem.price(constraint) // self.scale


def records(name: str, rows: Iterable[tuple[int, ...]]) -> Records:
    return np.array(list(rows), record_types()[name])
