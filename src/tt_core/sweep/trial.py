"""One run of a sweep, where it is carried out: the search that `tt solve` would make, and its scoring."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from .. import scoring
from ..model import Problem
from ..model.fairness import FAIRNESS
from ..model.problem import MILLION
from ..search.budget import Budget
from ..search.drivers import driver_for
from ..search.executors import InlineExecutor
from ..search.job import Job, assemble, conclude
from ..search.parameters import Parameters
from ..search.restarts import Found, Search
from ..system.collector import collector_paused


class Payload(NamedTuple):
    job: Job
    # The job's problem with a price on every swept goal, since a goal that is turned off is not measured.
    priced: Problem

    @classmethod
    def of(cls, job: Job, swept: Mapping[str, str]) -> Payload:
        off = {goal: 1.0 for goal in swept if not job.problem.weights[goal]}
        return cls(job, replace(job.problem, weights={**job.problem.weights, **off}) if off else job.problem)


class Measured(NamedTuple):
    hard: int
    soft: float
    costs: Mapping[str, float]
    units: Mapping[str, float]  # costs before weighting
    moves: int
    found: Found


@dataclass(frozen=True, slots=True)
class Trial:
    case: int
    seed: int
    parameters: Parameters
    budget: Budget
    metered: bool = False  # whether a complete timetable may be priced by the kernels, in place of the scorer

    def begin(self, payload: Payload) -> _Work:
        return _Work(self, payload)


class _Work:
    progress = 0.0  # a sweep counts whole runs

    def __init__(self, trial: Trial, payload: Payload) -> None:
        self._trial, self._payload = trial, payload
        self._search = Search(
            payload.job.compiled, trial.parameters, trial.budget, trial.seed, InlineExecutor(), lambda _: None
        )

    def advance(self) -> bool:
        return self._search.advance()

    def outcome(self) -> Measured:
        found = self._search.outcome()
        return (self._trial.metered and self._metered(found)) or self._scored(found)

    def _metered(self, found: Found) -> Measured | None:
        """Scoring a first timetable takes about ten times as long as finding it."""
        job, priced = self._payload
        if job.method != "tuned" or any(outcome.hard for outcome in found.best):
            return None
        if (meter := driver_for(priced).meter(priced)) is None:
            return None
        placements = assemble(job, found, self._trial.seed)[0].placements
        if (in_full := meter.costs(placements)) is None:
            return None
        in_full = dict.fromkeys(priced.once(_goals), 0) | in_full
        own = {goal: cost if job.problem.weights.get(goal, 1) else 0 for goal, cost in in_full.items()}
        if own.get(FAIRNESS) and priced.weights != job.problem.weights:  # fairness depends on the others' weights
            own_meter = driver_for(job.problem).meter(job.problem)
            if own_meter is None or (as_weighted := own_meter.costs(placements)) is None:
                return None
            own[FAIRNESS] = as_weighted.get(FAIRNESS, 0)
        units = _units(priced, _from_millionths(in_full))
        moves = sum(restart.moves for restart in found.restarts)
        return Measured(0, sum(own.values()) / MILLION, _from_millionths(own), units, moves, found)

    @collector_paused()  # the score's many objects are gone again before it could look at them
    def _scored(self, found: Found) -> Measured:
        job, priced = self._payload
        result = conclude(job, found, self._trial.seed)
        score = result.score
        in_full = score if priced is job.problem else scoring.check_week(priced, result.timetable)
        return Measured(score.hard, score.soft, score.costs, _units(priced, in_full.costs), result.moves, found)


def _goals(problem: Problem) -> list[str]:
    return [*problem.weights, *{constraint.goal for constraint in problem.constraints if constraint.goal}]


def _from_millionths(millionths: Mapping[str, int]) -> dict[str, float]:
    return {goal: cost / MILLION for goal, cost in millionths.items()}


def _units(problem: Problem, costs: Mapping[str, float]) -> dict[str, float]:
    return {goal: cost / weight for goal, cost in costs.items() if (weight := problem.weights.get(goal, 1))}
