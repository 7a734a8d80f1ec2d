"""A problem compiled for the clock engine, and the way between its numbers and the model's names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ....model import Meeting, Placement, RoomOption, Time, Timetable, Week
from ...common import NONE, Numbers, Solution
from ...common.staff import TeamNames
from ..kernel import Kernel
from ..kernel.arrays import ClockArrays

MOVES_TO_TIME = 4_000  # for each lesson that has a choice of times
MOVES_TO_ROOM = 500  # for each that has a choice of rooms
MOVES_TO_STAFF = 3_000  # for each that has a choice of teams
MOVES_TO_SEAT = 10  # for each request that has a choice of sections


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class ClockPart:
    """It answers to the search as the grid's Part does. A solution's choices end with sections, then teams."""

    terms: tuple[str, ...]
    arrays: ClockArrays
    week: Week
    n_meetings: int
    meetings: tuple[Meeting, ...]  # [lesson], of those that have somewhere to go
    courses: tuple[str, ...]  # [lesson]
    times: tuple[Time, ...]  # [option]
    options: tuple[RoomOption, ...]  # [choice]
    rooms: tuple[str, ...]  # by the kernel's numbers
    teams: TeamNames
    diaries: Mapping[str, tuple[int, int]]
    scale: int
    top_price: int
    fine_price: int

    def kernel(self, seed: int) -> Kernel:
        return Kernel(self.arrays, seed)

    @property
    def wanted_moves(self) -> int:
        lessons = self.arrays.lessons
        timed = int(np.count_nonzero(lessons["n_options"] > 1))
        housed = int(np.count_nonzero(lessons["choice_end"] - lessons["choice_at"] > 1))
        return (
            MOVES_TO_TIME * timed
            + MOVES_TO_ROOM * housed
            + MOVES_TO_STAFF * self.arrays.staff.n_open
            + MOVES_TO_SEAT * len(self.arrays.movable)
            + 10 * len(lessons)
            + 1
        )

    @property
    def is_pinned(self) -> bool:
        return bool((self.arrays.lessons["n_options"] <= 1).all()) and not self.arrays.staff.n_open

    @property
    def has_blocks(self) -> bool:
        """Whether lessons are placed only as wholes of several."""
        return False

    @property
    def unit_of(self) -> Numbers:
        """[lesson]: here each moves alone."""
        return np.arange(len(self.meetings), dtype=np.int32)

    def decode(self, solution: Solution) -> dict[Meeting, Placement]:
        rows = zip(self.meetings, solution.starts.tolist(), solution.choices.tolist(), strict=False)
        teams, times = self.teams.decode(solution.choices), self.times
        return {
            meeting: Placement(
                times[option].first_slot(self.week), self.options[choice], times[option], teams.get(meeting.course, ())
            )
            for meeting, option, choice in rows
            if option != NONE
        }

    def enrolments(self, solution: Solution) -> dict[str, tuple[str, ...]]:
        taken = solution.choices[len(self.courses) :].tolist()
        return {
            student: tuple(dict.fromkeys(self.courses[lesson] for lesson in taken[at:end] if lesson != NONE))
            for student, (at, end) in self.diaries.items()
        }

    def encode(self, timetable: Timetable) -> Solution:
        """A timetable's places as a solution. The sections stay those that the part was compiled with."""
        options, choices = np.full((2, len(self.courses)), NONE, np.int32)
        lists: dict[int, dict[frozenset[str], int]] = {}
        for index, meeting in enumerate(self.meetings):
            if place := timetable.placements.get(meeting):
                lesson = self.arrays.lessons[index]
                own = range(lesson["option_at"], lesson["option_at"] + lesson["n_options"])
                # A meeting on a grid has no time option, and was compiled with just the one of its place.
                options[index] = next((at for at in own if place.time in (None, self.times[at])), NONE)
                if (first := int(lesson["choice_at"])) not in lists:
                    rooms = reversed(range(first, lesson["choice_end"]))
                    lists[first] = {frozenset(self.options[at]): at for at in rooms}
                choices[index] = lists[first].get(frozenset(place.rooms), NONE)
        return Solution(options, np.concatenate([choices, self.arrays.taken, self.teams.encode(timetable)]))
