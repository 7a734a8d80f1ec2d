"""What the compiler gives the clock engine. Each record is a struct in the .pxi file that reads it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...common import Records
from ...common.joint_courses import AudienceArrays
from ...common.staff import StaffArrays

RULE = -1  # as a price
CLOSED = -2  # as a teacher's price of a time
FAR = 127  # as a gap: the two times share no date


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class RosterArrays:
    castings: Records
    prices: NDArray[np.int64]
    charges: Records
    shadows: Records
    bounds: NDArray[np.int32]
    shadow_of: NDArray[np.int32]
    lesson_of: NDArray[np.int32]


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class CrowdArrays:
    n: int
    most_rivals: int  # of one lesson, in all the crowds that it keeps from
    rivals: Records
    rival_bounds: NDArray[np.int32]
    seats: Records
    seat_bounds: NDArray[np.int32]
    audiences: AudienceArrays
    audience_of: NDArray[np.int32]


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class ClockArrays:
    n_placeable: int
    n_weeks: int
    most_in_room: int
    n_mates: int
    student_price: int
    leaver_price: int  # of a student who leaves any of their earlier sections
    leaving_price: int  # of each section that is left
    times: Records
    options: Records
    choices: Records
    shelves: Records
    lessons: Records
    mate_lists: Records
    apart: Records
    links: Records
    limits: Records
    sections: Records
    parts: Records
    requests: Records
    homes: Records
    gaps: NDArray[np.int8]  # [time, time], with a spare time that is FAR from all
    overlaps: NDArray[np.uint16]
    overlap_at: NDArray[np.int64]
    travel: NDArray[np.uint8]  # [place, place]; place 0 is nowhere
    masks: NDArray[np.uint64]
    closed: NDArray[np.bool_]  # [room, time], with a spare room that is always free
    more_rooms: NDArray[np.int32]
    ties: NDArray[np.int32]
    members: NDArray[np.int32]
    lesson_limits: NDArray[np.int32]
    listed: NDArray[np.int32]
    home_sections: NDArray[np.int32]
    stuck: NDArray[np.float32]
    movable: NDArray[np.int32]
    taken: NDArray[np.int32]  # the sections that students start in
    staff: StaffArrays
    rosters: RosterArrays
    crowds: CrowdArrays
