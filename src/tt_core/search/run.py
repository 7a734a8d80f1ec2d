"""One run of the kernel on one part, a few milliseconds at a time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from time import perf_counter
from typing import Any

from ..engines import AnyPart
from ..engines.common import Engine, Solution
from ..engines.grid.kernel.arrays import FULL_STRENGTH
from ..model.problem import MILLION
from .allowance import Allowance
from .parameters import PaperParameters, Parameters
from .phases import paper_phases, tuned_phases
from .sharing import Sharing

MOST_MOVES = 100_000_000
ENOUGH_WHEN_PINNED = 100_000  # moves of a given budget, for sections and rooms to settle when no time can change


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Outcome:
    """The best timetable of a run."""

    solution: Solution
    unplaced: int
    broken: int
    soft: int  # millionths
    rank: tuple[int, int, int]  # lower is better
    moves: int
    seconds: float
    best_seconds: float
    first_feasible_seconds: float | None
    trace: tuple[tuple[float, int, float], ...]  # seconds, hard and soft cost of the best
    settled: bool  # there is no point in another restart

    @property
    def hard(self) -> int:
        return self.unplaced + self.broken


def default_moves(part: AnyPart, parameters: Parameters) -> int:
    """The budget of one restart when none is given."""
    if isinstance(parameters, PaperParameters):
        return parameters.steps * parameters.proposals
    return min(part.wanted_moves, MOST_MOVES)


class Run:
    """Without `seconds`, the same arguments give the same timetable, however the calls to `advance` are timed."""

    def __init__(
        self,
        part: AnyPart,
        parameters: Parameters,
        *,
        seed: int,
        restart: int,
        moves: int | None = None,
        seconds: float | None = None,
        first: bool = False,
        start: Solution | None = None,
        sharing: Sharing | None = None,
        kernel_type: Callable[[Any, int], Engine] | None = None,
    ) -> None:
        began = perf_counter()
        self._part, self._first = part, first
        self._paper = isinstance(parameters, PaperParameters)
        self._pinned = not self._paper and part.is_pinned
        self._best_seconds = 0.0
        self._first_feasible: float | None = None
        self._trace: list[tuple[float, int, float]] = []
        self._finished = False
        self._left_out = part.n_meetings - len(part.meetings)
        self.kernel = kernel_type(part.arrays, _mix(seed, restart)) if kernel_type else part.kernel(_mix(seed, restart))
        limit = default_moves(part, parameters) if seconds is None and not moves else moves or inf
        if self._paper or self._pinned:  # the schedule has an end, or there is little to search
            limit = min(limit, max(default_moves(part, parameters), 0 if self._paper else ENOUGH_WHEN_PINNED))
        self._allowance = Allowance(self.kernel, limit, inf if seconds is None else seconds)
        if isinstance(parameters, PaperParameters):
            self._phases = paper_phases(self._allowance, parameters, first)
        else:
            self._phases = tuned_phases(self._allowance, parameters, part, start, sharing, _mix(seed, restart))
        self._allowance.seconds_spent = perf_counter() - began
        self._note_best()

    @property
    def progress(self) -> float:
        return 1.0 if self._finished else self._allowance.progress

    @property
    def standing(self) -> tuple[int, float]:
        return self._trace[-1][1:]

    def advance(self) -> bool:
        """Search a little further. False once the run is over."""
        if not self._finished:
            began = perf_counter()
            over = next(self._phases, True)
            self._allowance.seconds_spent += perf_counter() - began
            self._note_best()
            self._finished = bool(over) or self.progress >= 1 or self._is_settled()
        return not self._finished

    def finish(self) -> Outcome:
        while self.advance():
            pass
        return self.outcome()

    def outcome(self) -> Outcome:
        kernel = self.kernel
        unplaced, broken, soft = self._best()
        return Outcome(
            solution=Solution(*kernel.best.solution()),
            unplaced=unplaced,
            broken=broken,
            soft=soft,
            rank=(unplaced + broken, 0, soft) if self._paper else (broken, unplaced, soft),
            moves=self._allowance.moves_spent,
            seconds=self._allowance.seconds_spent,
            best_seconds=self._best_seconds,
            first_feasible_seconds=self._first_feasible,
            trace=tuple(self._trace),
            settled=self._is_settled(),
        )

    def _best(self) -> tuple[int, int, int]:
        kernel = self.kernel
        scale = MILLION // FULL_STRENGTH if self._paper else self._part.scale
        return kernel.best.unplaced + self._left_out, kernel.best.broken + kernel.unavoidable, kernel.best.soft * scale

    def _is_settled(self) -> bool:
        kernel = self.kernel
        enough = self._first or not kernel.best.soft or (self._pinned and self._finished)
        return enough and not kernel.best.unplaced and not kernel.best.broken

    def _note_best(self) -> None:
        unplaced, broken, soft = self._best()
        seconds = self._allowance.seconds_spent
        point = (seconds, unplaced + broken, soft / MILLION)
        if self._trace and point[1:] == self._trace[-1][1:]:
            return
        self._best_seconds = seconds
        if not point[1] and self._first_feasible is None:
            self._first_feasible = seconds
        elif len(self._trace) > 2 and self._trace[-2][1] == point[1] and seconds < 1.03 * self._trace[-2][0]:
            self._trace.pop()  # a plot needs no more
        self._trace.append(point)


def _mix(seed: int, restart: int) -> int:
    """A well-stirred state, so that neighbouring seeds and restarts share no stretch of random numbers."""
    state = (seed * 0xD1342543DE82EF95 + restart * 0xAF251AF3B0F025B5 + 1) % (1 << 64)
    return (state ^ state >> 29) * 0xBF58476D1CE4E5B9 % (1 << 64)
