"""What is wrong with a timetable, and what it costs."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Literal

from .constraints import Constraint
from .entities import Meeting, Resource
from .frozen import frozen
from .notes import Origin
from .occurrences import Occurrence

ViolationKind = Literal[
    "unplaced",
    "clash",  # meetings at once, of `resource`, or of one course if that is None; `amount` pairs of them
    "overrun",  # past the day's end, or across a break
    "wrong room",
    "wrong teachers",
    "split block",
    "wrong time",  # not one of its course's options
    "travel",  # `resource` cannot get from one meeting to the other in time
    "unenrolled",  # `student` has no place in `offering`
    "wrong sections",  # or sections of it that do not go together, or that were not asked for
    "over limit",  # of a section, by `amount` students
    "exams at once",  # for `amount` students
    "too few invigilators",  # by `amount`, in the room `resource`
    "two duties",  # of the teacher `resource`, in one sitting
    "closed duty",
    "too many duties",
    "too few seats",  # by `amount`, in an exam's rooms or in the shared room `resource`
    "date clash",  # two `occurrences` at once, of `resource`, or of one course if that is None
    "date students",  # or of some enrolled students
    "date travel",  # or with no time to get from one to the other
    "date closed",  # `resource` is not available for an occurrence
    "date limit",  # an occurrence takes `resource` over `constraint`, by `amount`
    "date unsettled",  # a make-up or a room is still to be chosen
    "date sessions",  # so are `amount` sessions
    "date unmatched",  # a change finds no meeting
    "time",  # the rest break `constraint`
    "room",
    "room fit",
    "room count",
    "staff",
    "fairness",
    "limit",
    "relation",
    "student clash",
    "left sections",
    "days",
    "crowding",
    "mixed lengths",
    "split",
]


# A large campus has tens of thousands. To be frozen, or made by keywords alone, would double the time to make one.
@dataclass(unsafe_hash=True, slots=True)
class Violation:
    """One broken rule, or (with a `goal`) one unmet wish."""

    kind: ViolationKind
    meetings: tuple[Meeting, ...]
    slots: tuple[int, ...] = ()  # where it shows in the week; for idle periods, the empty slots
    amount: int = 1  # in the constraint's units
    count: int = 1  # of like violations, where it stands for several. It has all their meetings, amounts and costs
    resource: Resource | None = None
    goal: str | None = None
    cost: float = 0.0
    constraint: Constraint | None = field(default=None, repr=False)  # resolved
    origin: Origin | None = field(default=None, compare=False, repr=False)
    student: str | None = None
    offering: str | None = None
    occurrences: tuple[Occurrence, ...] = field(default=(), repr=False)
    dates: tuple[datetime.date, ...] = ()  # only for the kinds that are about dates
    courses: tuple[str, ...] = ()  # likewise


@frozen
class Score:
    hard: int  # broken rules and unplaced meetings
    soft: float
    costs: Mapping[str, float]  # by goal, those at 0 too
    violations: tuple[Violation, ...] = field(repr=False)  # rules first, then goals
    # Meetings whose room has too few seats, by `amount`. That breaks no rule, but a verdict must say so.
    standing: tuple[Violation, ...] = field(default=(), repr=False)

    @property
    def broken(self) -> list[Violation]:
        """The violations of rules, unplaced meetings among them."""
        return list(takewhile(lambda violation: violation.goal is None, self.violations))
