"""What a search hands back."""

from __future__ import annotations

from dataclasses import field, replace
from typing import Literal

from .comparison import Change, SectionChange, compare
from .dated import DatedPlacement
from .entities import Meeting
from .frozen import frozen
from .messages import Text
from .notes import Note, Origin
from .problem import Problem, Timetable
from .score import Score

Status = Literal["complete", "incomplete", "impossible", "interrupted"]


@frozen
class Restart:
    """One independent run on one set of terms."""

    terms: tuple[str, ...]
    index: int  # from 0
    hard: int | None = None  # None if it was lost
    soft: float | None = None
    moves: int = 0
    seconds: float = 0.0
    best_seconds: float = 0.0  # when it found its best
    first_feasible_seconds: float | None = None
    trace: tuple[tuple[float, int, float], ...] = field(default=(), repr=False)  # seconds, hard, soft of the best
    chosen: bool = False
    error: str | None = None  # why it was lost


@frozen
class Reason:
    """Why there is no timetable, or why a meeting was left out of one."""

    text: Text
    courses: tuple[str, ...] = ()
    origins: tuple[Origin, ...] = ()
    meeting: Meeting | None = None  # the one left out
    on_dates: bool = False  # about single dates, and so no proof that the week has no timetable
    excess: int = 0  # periods (or ticks) a week too many, where counting has found an overload
    attendee: str | None = None  # if people are overloaded: the teacher's name, or blank for any students


@frozen
class Result:
    problem: Problem = field(repr=False)  # as it was solved: the chosen terms, with the weights that were set
    timetable: Timetable = field(repr=False)
    score: Score
    status: Status
    seed: int | None = None  # None if the timetable came from no search
    method: str | None = None
    moves: int = 0
    search_seconds: float = 0.0
    first_feasible_seconds: float | None = None
    restarts: tuple[Restart, ...] = field(default=(), repr=False)
    reasons: tuple[Reason, ...] = field(default=(), repr=False)
    changes: tuple[Change, ...] | None = field(default=None, repr=False)  # None without an earlier timetable
    notes: tuple[Note, ...] = field(default=(), repr=False)  # warnings from the search
    section_changes: tuple[SectionChange, ...] = field(default=(), repr=False)  # since the same earlier timetable
    date_changes: tuple[DatedPlacement, ...] = field(default=(), repr=False)  # chosen in only one of the two
    hall_changes: tuple[Meeting, ...] = field(default=(), repr=False)  # exams with only other invigilators or seats

    def compared_with(self, earlier: Timetable) -> Result:
        """The result with its changes since an earlier timetable."""
        found = compare(self.problem, earlier, self.timetable)
        return replace(
            self,
            changes=found.meetings,
            section_changes=found.sections,
            date_changes=found.dates,
            hall_changes=found.halls,
        )
