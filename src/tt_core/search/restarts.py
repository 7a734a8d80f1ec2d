"""Independent restarts of every part of a problem, and the best of each."""

from __future__ import annotations

from dataclasses import dataclass, replace
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

from ..model import Note, Restart, Text
from ..model.problem import MILLION
from .allotment import Allotment, plan_restarts
from .budget import Budget
from .executors import Done, Executor, Warn
from .parameters import Parameters
from .regions import Regions
from .run import Outcome, Run
from .schedule import MoveSchedule, Schedule, TimeSchedule, Turn
from .sharing import Sharing

if TYPE_CHECKING:
    from ..engines import AnyPart
    from ..engines.common import Solution

ANSWER_SECONDS = 5.0  # how long a stopped restart may stay silent before it counts as lost
RESCUE_SECONDS = 1.0  # for all the parts that have no outcome when the search ends


class Compiled(NamedTuple):
    """All that a restart needs of a problem."""

    parts: list[AnyPart]
    starts: list[Solution | None]
    goals: bool  # whether they were compiled
    regions: list[Regions | None]  # of the large ones


@dataclass(frozen=True, slots=True)
class _Order:
    turn: Turn
    parameters: Parameters
    seed: int
    allotment: Allotment
    first: bool

    def begin(self, payload: Compiled) -> Run:
        part, restart, seconds = self.turn
        moves, n_regions, threads = self.allotment
        regions = payload.regions[part]
        return Run(
            payload.parts[part],
            self.parameters,
            seed=self.seed,
            restart=restart,
            moves=moves,
            seconds=seconds,
            first=self.first,
            start=payload.starts[part],
            sharing=Sharing(regions, n_regions, threads) if regions else None,
        )


class Found(NamedTuple):
    """What a search ends with. Seconds count from its start."""

    best: list[Outcome]  # by part
    restarts: tuple[Restart, ...]
    best_seconds: float
    first_feasible_seconds: float | None
    seconds: float


class _Ended(NamedTuple):
    record: Restart
    began: float


class Search:
    """Resumable, as a single run is: call `advance` until it says False, then `outcome`."""

    def __init__(
        self, compiled: Compiled, parameters: Parameters, budget: Budget, seed: int, executor: Executor, warn: Warn
    ) -> None:
        self._began = perf_counter()
        self._compiled, self._parameters, self._budget, self._seed = compiled, parameters, budget, seed
        self._executor, self._warn = executor, warn
        sizes = [part.n_meetings for part in compiled.parts]
        self._plans = plan_restarts(compiled.parts, compiled.regions, parameters, budget, executor.cores)
        shared = {part: plan.planned.threads for part, plan in enumerate(self._plans) if plan.planned.n_regions > 1}
        self._schedule: Schedule
        if budget.time is None:
            self._schedule = MoveSchedule(sizes, budget, shared)
        else:
            self._schedule = TimeSchedule(sizes, budget, max(1, executor.jobs), shared)
        self._orders: dict[Turn, _Order] = {}
        self._stopped: dict[Turn, float] = {}  # when
        self._ended: dict[Turn, _Ended] = {}
        self._best: dict[int, tuple[Turn, Outcome]] = {}
        self._stopping = False

    @property
    def _elapsed(self) -> float:
        return perf_counter() - self._began

    @property
    def progress(self) -> float:
        schedule = self._schedule
        if self._budget.time is not None:
            return min(1.0, self._elapsed / self._budget.time)
        assert isinstance(schedule, MoveSchedule)
        done = [float(begun) for begun in schedule.begun]
        for turn in schedule.running:
            done[turn.part] -= 1 - self._executor.progress(self._orders[turn])
        shares = (1 if part in schedule.settled else count / schedule.restarts for part, count in enumerate(done))
        return sum(share * size for share, size in zip(shares, schedule.sizes, strict=True)) / (
            sum(schedule.sizes) or 1
        )

    @property
    def costs(self) -> dict[tuple[str, ...], tuple[int, float]]:
        """The hard and soft cost of the best so far, by the terms of each part that has begun."""
        found = {part: (outcome.hard, outcome.soft / MILLION) for part, (_, outcome) in self._best.items()}
        for turn, order in self._orders.items():
            if standing := self._executor.standing(order):
                found[turn.part] = min(standing, found.get(turn.part, standing))
        return {tuple(self._compiled.parts[part].terms): costs for part, costs in sorted(found.items())}

    def stop(self) -> None:
        """Begin nothing more, and call in what runs. `advance` still has to collect it."""
        self._stopping = True

    def advance(self) -> bool:
        schedule, executor, elapsed = self._schedule, self._executor, self._elapsed
        if isinstance(schedule, TimeSchedule) and schedule.shared:
            for turn, order in self._orders.items():
                if (standing := executor.standing(order)) and standing[0]:
                    schedule.note_incomplete(turn, elapsed)
        ready = 0
        while not self._stopping and (ready := schedule.ready(elapsed)) and executor.room(ready):
            turn = schedule.take(elapsed)
            allotment = self._plans[turn.part].of(turn.restart)
            self._orders[turn] = _Order(turn, self._parameters, self._seed, allotment, self._budget.first)
            executor.submit(self._orders[turn], self._compiled)
        if not ready and not any(map(schedule.counts, schedule.running)):
            return False
        for turn in schedule.running - self._stopped.keys():
            if self._stopping or schedule.is_overdue(turn, elapsed):
                executor.stop(self._orders[turn])
                self._stopped[turn] = elapsed
        finished = executor.poll()
        if not finished and self._stopped:
            silent = (turn for turn, when in self._stopped.items() if elapsed - when > ANSWER_SECONDS)
            finished = [Done(self._orders[turn], lost="no answer") for turn in silent]
        for order, outcome, lost in finished:
            if self._orders.pop(order.turn, None):
                self._stopped.pop(order.turn, None)
                settled = lost is None and (outcome.settled or (not outcome.hard and schedule.suffices(order.turn)))
                schedule.finish(order.turn, settled=settled, lost=lost is not None)
                self._record(order.turn, outcome, lost)
        return True

    def outcome(self) -> Found:
        """The best so far. Anything that still runs is called in first."""
        self.stop()
        while self.advance():
            pass
        self._rescue()
        parts = range(len(self._compiled.parts))
        turns = sorted(filter(self._schedule.counts, self._ended), key=lambda turn: turn[:2])
        chosen = {turn: self._ended[turn] for turn, _ in self._best.values()}
        feasible: dict[int, float] = {}
        for turn in turns:
            record, began = self._ended[turn]
            if record.first_feasible_seconds is not None:
                when = began + record.first_feasible_seconds
                feasible[turn.part] = min(when, feasible.get(turn.part, when))
        return Found(
            best=[self._best[part][1] for part in parts],
            restarts=tuple(replace(self._ended[turn].record, chosen=turn in chosen) for turn in turns),
            best_seconds=max((began + record.best_seconds for record, began in chosen.values()), default=0.0),
            first_feasible_seconds=max(feasible.values(), default=0.0) if len(feasible) == len(parts) else None,
            seconds=self._elapsed,
        )

    def _rescue(self) -> None:
        """A part that never had its turn, or lost them all, still gets a timetable: the first that can be found."""
        schedule = self._schedule
        missing = [part for part in range(len(schedule.sizes)) if part not in self._best]
        allowed = min(RESCUE_SECONDS, (self._budget.time or RESCUE_SECONDS * 10) / 10)
        for part in missing:
            share = schedule.sizes[part] / sum(schedule.sizes[other] for other in missing)
            turn = Turn(part, schedule.begun[part], allowed * share)
            run = _Order(turn, self._parameters, self._seed, Allotment(None), True).begin(self._compiled)
            self._record(turn, run.finish(), None)

    def _record(self, turn: Turn, outcome: Outcome, lost: str | None) -> None:
        terms = tuple(self._compiled.parts[turn.part].terms)
        if lost is not None:
            self._ended[turn] = _Ended(Restart(terms=terms, index=turn.restart, error=lost), 0.0)
            if self._schedule.counts(turn):
                self._warn(_lost(terms, turn.restart, lost))
            return
        record = as_record(self._compiled.parts[turn.part], turn.restart, outcome, self._compiled.goals)
        self._ended[turn] = _Ended(record, max(0.0, self._elapsed - outcome.seconds))
        if turn.part not in self._best or self._standing(turn, outcome) < self._standing(*self._best[turn.part]):
            self._best[turn.part] = turn, outcome

    def _standing(self, turn: Turn, outcome: Outcome) -> tuple[object, ...]:
        # Among settled restarts the number decides, since with one job the later ones would never have run.
        return (0, turn.restart) if outcome.settled else (1, outcome.rank, turn.restart)


def as_record(part: AnyPart, index: int, outcome: Outcome, goals: bool) -> Restart:
    return Restart(
        terms=tuple(part.terms),
        index=index,
        hard=outcome.hard,
        soft=outcome.soft / MILLION if goals else None,
        moves=outcome.moves,
        seconds=outcome.seconds,
        best_seconds=outcome.best_seconds,
        first_feasible_seconds=outcome.first_feasible_seconds,
        trace=outcome.trace,
    )


def _lost(terms: tuple[str, ...], index: int, why: str) -> Note:
    names = "/".join(filter(None, terms))
    restart = Text("restart {number}", number=index + 1)
    if names:
        restart = Text("{restart} of {terms}", restart=restart, terms=names)
    return Note(Text("{restart} was lost with its worker ({why})", restart=restart, why=why))
