"""What the kernel is given: one independent part of a problem as flat arrays. The .pxi files explain the records."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...common import Records
from ...common.joint_courses import AudienceArrays
from ...common.staff import StaffArrays
from ..abilities import MEASURES

CLOSED = -2
EXCLUSIVE, TALLY, SHARED, COUNTED, RIVALLED = range(5)
SAME_ROOMS, SAME_BUILDING, SAME_CAMPUS, SAME_BOTH = range(4)
DIFFERENT_ROOMS, ROOM_PAIRS, SITES, WALKS = range(len(MEASURES), len(MEASURES) + 4)
FULL_STRENGTH = 1000


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class CrewArrays:
    crews: Records
    castings: Records
    charges: Records
    post_of: NDArray[np.int32]
    casting_of: NDArray[np.int32]
    lesson_bounds: NDArray[np.int32]
    lessons: NDArray[np.int32]
    timeline_bounds: NDArray[np.int32]
    timelines: NDArray[np.int32]


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Arrays:
    n_days: int
    n_periods: int
    joined: int
    n_cells: int
    n_counters: int
    n_slot_counts: int
    n_room_set_counts: int
    n_building_slots: int
    units: Records
    lessons: Records
    choices: Records
    words: Records
    crowds: tuple[Records, ...]  # the words of each
    crowdings: Records
    timelines: Records
    members: Records
    limits: Records
    limit_days: Records
    contributors: Records
    pairs: Records
    room_limits: Records
    room_pairs: Records
    vertices: NDArray[np.int32]
    word_bounds: NDArray[np.int32]
    seats: NDArray[np.int32]
    starts: NDArray[np.int32]
    cells: NDArray[np.int32]
    sites: NDArray[np.int32]
    start_costs: NDArray[np.int64]
    tables: NDArray[np.int64]
    pair_tables: NDArray[np.uint8]
    closed: NDArray[np.bool_]  # [slot, cell]
    staff: StaffArrays
    crews: CrewArrays
    audiences: AudienceArrays

    @property
    def n_slots(self) -> int:
        return self.n_days * self.n_periods
