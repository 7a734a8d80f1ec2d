"""One run of a sweep, where it is carried out: the search that `tt solve` would make, and its scoring."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from .. import scoring
from ..model import Problem
from ..search.budget import Budget
from ..search.executors import InlineExecutor
from ..search.job import Job, conclude
from ..search.parameters import Parameters
from ..search.restarts import Found, Search
from ..system.collector import collector_paused


class Payload(NamedTuple):
    job: Job
    priced: Problem  # the same, but with a price on every swept goal: one that is turned off is not measured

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

    def begin(self, payload: Payload) -> _Work:
        return _Work(self, payload)


class _Work:
    progress = 0.0  # a sweep counts whole runs

    def __init__(self, trial: Trial, payload: Payload) -> None:
        self._seed, self._payload = trial.seed, payload
        self._search = Search(
            payload.job.compiled, trial.parameters, trial.budget, trial.seed, InlineExecutor(), lambda _: None
        )

    def advance(self) -> bool:
        return self._search.advance()

    def outcome(self) -> Measured:
        return self._measure(self._search.outcome())

    @collector_paused()  # the score's many objects are gone again before it could look at them
    def _measure(self, found: Found) -> Measured:
        job, priced = self._payload
        result = conclude(job, found, self._seed)
        score = result.score
        in_full = score if priced is job.problem else scoring.check(priced, result.timetable)
        units = {goal: cost / weight for goal, cost in in_full.costs.items() if (weight := priced.weights.get(goal, 1))}
        return Measured(score.hard, score.soft, score.costs, units, result.moves, found)
