"""A compiled problem, and the way between its numbers and the model's names."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ....model import Meeting, Placement, RoomOption, Timetable
from ...common import NONE, Numbers, Solution
from ...common.staff import TeamNames
from ..kernel import Kernel
from ..kernel.arrays import Arrays

MOVES_TO_TIME = 120_000  # for each unit that has a choice of starts
MOVES_TO_ROOM = 2_000  # for each lesson that has a choice of rooms
MOVES_TO_STAFF = 60_000  # for each post that has a choice of teams
MOVES_TO_PLACE = 100  # for each unit


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Part:
    """Terms that have nothing to do with the rest of the year, ready for the kernel."""

    terms: tuple[str, ...]
    arrays: Arrays
    n_meetings: int  # those that cannot be placed at all too, which the kernel never sees
    meetings: tuple[Meeting, ...]  # [lesson]
    options: tuple[RoomOption, ...]  # [choice]
    rooms: tuple[str, ...]  # [cell]
    teams: TeamNames
    alike: tuple[tuple[Meeting, ...], ...]  # meetings that may trade places at no cost
    scale: int  # millionths in the kernel's unit of cost
    top_price: int  # the most that a unit of any goal costs, in that unit
    fine_price: int  # the same for the goal that matters least

    def kernel(self, seed: int) -> Kernel:
        return Kernel(self.arrays, seed)

    @property
    def wanted_moves(self) -> int:
        units, lessons = self.arrays.units, self.arrays.lessons
        movable = int(np.count_nonzero(units["n_starts"] > 1))
        choosing = int(np.count_nonzero(lessons["choice_end"] - lessons["choice_at"] > 1))
        for_choices = MOVES_TO_TIME * movable + MOVES_TO_ROOM * choosing + MOVES_TO_STAFF * self.arrays.staff.n_open
        return for_choices + MOVES_TO_PLACE * (len(units) + 1)

    @property
    def is_pinned(self) -> bool:
        return bool((self.arrays.units["n_starts"] == 1).all()) and not self.arrays.staff.n_open

    @property
    def has_blocks(self) -> bool:
        """Whether lessons are placed only as wholes of several."""
        return len(self.arrays.units) < self.n_meetings

    @property
    def unit_of(self) -> Numbers:
        """The unit of each lesson."""
        return np.array(self.arrays.lessons["unit"], np.int32)

    def enrolments(self, solution: Solution) -> dict[str, tuple[str, ...]]:
        """None: on a grid, sections are chosen before and after the search."""
        return {}

    def decode(self, solution: Solution) -> dict[Meeting, Placement]:
        starts = solution.starts[self.arrays.lessons["unit"]].tolist()
        teams = self.teams.decode(solution.choices)
        placements = {
            meeting: Placement(start, self.options[choice], None, teams.get(meeting.course, ()))
            for meeting, start, choice in zip(self.meetings, starts, solution.choices.tolist(), strict=False)
            if start != NONE
        }
        for meetings in self.alike:  # people expect meeting 1 to come first in the week
            placed = [placements.pop(meeting) for meeting in meetings if meeting in placements]
            placements.update(zip(meetings, sorted(placed, key=lambda lesson: lesson.start), strict=False))
        return placements

    def encode(self, timetable: Timetable) -> Solution:
        """As much of a timetable as the kernel can hold. A split block starts where most of it is."""
        lessons = self.arrays.lessons
        choices = np.full(len(lessons), NONE, np.int32)
        votes: list[Counter[int]] = [Counter() for _ in self.arrays.units]
        lists: dict[int, dict[frozenset[str], int]] = {}
        rows = zip(
            self.meetings, *(lessons[field].tolist() for field in ("unit", "choice_at", "choice_end")), strict=True
        )
        for index, (meeting, unit, at, end) in enumerate(rows):
            placement = timetable.placements.get(meeting)
            if placement and 0 <= placement.start < self.arrays.n_slots:
                if at not in lists:
                    lists[at] = {frozenset(self.options[choice]): choice for choice in range(at, end)}
                votes[unit][placement.start] += 1
                choices[index] = lists[at].get(frozenset(placement.rooms), NONE)
        starts = np.array([counter.most_common(1)[0][0] if counter else NONE for counter in votes], np.int32)
        return Solution(starts, np.append(choices, self.teams.encode(timetable)))
