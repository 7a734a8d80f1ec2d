"""Who may watch the exams of a session, and who is in each of an exam's rooms."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field

from .frozen import frozen
from .notes import Origin


@frozen
class Invigilator:
    name: str  # a teacher's
    closed: frozenset[int] = frozenset()  # the sittings in which they cannot come, by slot
    avoided: frozenset[int] = frozenset()
    max_duties: int | None = None
    closed_by: Mapping[int, Origin | None] = field(default_factory=dict, compare=False, repr=False)  # by slot
    origin: Origin | None = field(default=None, compare=False, repr=False)


@frozen
class Invigilation:
    """A room needs one invigilator for so many of its students, and at least one, unless its exam says how many."""

    staff: tuple[Invigilator, ...]
    students_each: int = 50
    stated: Mapping[str, int] = field(default_factory=dict, hash=False)  # by exam, for all its rooms together


@frozen
class Hall:
    """One room of a placed exam. Exams that share a room each list all its invigilators."""

    room: str  # empty for an exam in no room
    invigilators: tuple[str, ...] = ()
    students: tuple[str, ...] = ()  # who was given a seat here before, and keeps it; `seat_plan` seats the rest
