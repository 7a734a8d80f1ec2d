"""One of FET's constraints, on its way to becoming some of the model's."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

from ...model import Constraint, Note, Origin, Text
from .record import Record
from .school import School


class Terms(TypedDict):
    """What every constraint made from one entry has in common."""

    goal: str | None
    strength: float
    label: str
    origin: Origin


class RoomWish(NamedTuple):
    """Rooms for some activities. An activity's options follow from all of its wishes together."""

    activities: tuple[str, ...]
    rooms: tuple[str, ...]
    terms: Terms
    home: bool = False
    real: tuple[str, ...] = ()  # of a virtual room, if they are fixed


@dataclass(frozen=True, slots=True)
class Entry:
    school: School
    record: Record
    terms: Terms
    is_second: bool = False  # an earlier constraint of this `early` kind has the same subject

    @property
    def hard(self) -> bool:
        return self.terms["goal"] is None

    @property
    def as_rule(self) -> Terms:
        """The terms of a hard rule, for the part of a constraint that FET keeps whatever its weight."""
        return {**self.terms, "goal": None, "strength": 1.0}

    def caveat(self, message: Text) -> Note:
        name = self.terms["label"]
        return Note(Text("{name}: {message}", name=name, message=message), self.terms["origin"])

    def if_soft(self, message: Text) -> Iterator[Note]:
        """If the entry is a goal, a warning that its units are not FET's."""
        if not self.hard:
            yield self.caveat(Text("{message}, so the total may differ from FET's", message=message))


Made = Constraint | RoomWish | Note
Translate = Callable[[Entry], Iterable[Made]]


class Kind(NamedTuple):
    """A row of the table of FET's constraint types."""

    translate: Translate
    soft: bool = False  # whether a weight below 100% is supported
    early: bool = False  # whether other types depend on what it says
    once: bool = False  # whether FET drops exact copies
