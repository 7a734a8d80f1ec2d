"""A session compiled for the exam engine, and the way between its numbers and the model's names."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....model import Meeting, Placement, Timetable
from ...common import NONE, Solution
from ..kernel import Kernel
from ..kernel.arrays import CLOSED, ExamArrays
from .rooms import Options

MOVES_A_CHOICE = 300  # for each unit and sitting that it may take
LEAST_MOVES = 2_000_000


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class ExamPart:
    """A compiled session, with the interface of the grid's Part. A solution's choices are each exam's rooms."""

    terms: tuple[str, ...]
    arrays: ExamArrays
    n_meetings: int
    meetings: tuple[Meeting, ...]  # [exam], of those that have somewhere to go
    slots: tuple[int, ...]  # [sitting]
    room_names: tuple[str, ...]
    allowed: tuple[Options, ...]  # [exam]
    scale: int
    top_price: int
    fine_price: int

    def kernel(self, seed: int) -> Kernel:
        return Kernel(self.arrays, seed)

    @property
    def wanted_moves(self) -> int:
        return LEAST_MOVES + MOVES_A_CHOICE * int(np.count_nonzero(self.arrays.start_prices[:, :-1] != CLOSED))

    @property
    def is_pinned(self) -> bool:
        """Never, as even pinned exams have their rooms to pack."""
        return False

    @property
    def has_blocks(self) -> bool:
        return False

    def decode(self, solution: Solution) -> dict[Meeting, Placement]:
        sittings, held = solution.starts.tolist(), solution.choices.tolist()
        stretches = self.arrays.exams[["unit", "held_at", "held_end"]].tolist()
        return {
            meeting: Placement(
                self.slots[sittings[unit]], tuple(self.room_names[room] for room in sorted(held[at:end]) if room >= 0)
            )
            for meeting, (unit, at, end) in zip(self.meetings, stretches, strict=True)
            if sittings[unit] != NONE
        }

    def enrolments(self, solution: Solution) -> dict[str, tuple[str, ...]]:
        return {}

    def encode(self, timetable: Timetable) -> Solution:
        """An exam in rooms that it may not take keeps its sitting, and the kernel finds it others."""
        sitting_of = {slot: sitting for sitting, slot in enumerate(self.slots)}
        number = {name: room for room, name in enumerate(self.room_names)}
        seats = self.arrays.rooms["seats"].tolist()
        sittings, held = np.full(len(self.arrays.units), NONE, np.int32), np.full(self.arrays.n_held, NONE, np.int32)
        for meeting, allowed, exam in zip(self.meetings, self.allowed, self.arrays.exams, strict=True):
            at = exam["held_at"]
            held[at] = CLOSED
            if (place := timetable.placements.get(meeting)) is None or place.start not in sitting_of:
                continue
            if sittings[exam["unit"]] == NONE:
                sittings[exam["unit"]] = sitting_of[place.start]
            rooms = frozenset(number.get(name, NONE) for name in place.rooms)
            is_allowed = allowed.allows(rooms, exam["most_rooms"]) and len(rooms) <= exam["held_end"] - at
            if is_allowed and (not rooms or sum(seats[room] for room in rooms) >= exam["students"]):
                held[at] = NONE
                held[at : at + len(rooms)] = sorted(rooms)
        return Solution(sittings, held)
