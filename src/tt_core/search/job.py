"""Before and after the search: a problem made ready for it, and its outcome judged."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import cast

from .. import advice, scoring
from ..compiler import compile_problem
from ..model import Problem, Reason, Result, Score, Timetable
from ..model.problem import MILLION
from ..system.collector import collector_paused
from .parameters import Method
from .restarts import Compiled, Found
from .split_blocks import retry_with_split_blocks


class ScoreMismatchError(RuntimeError):
    """The kernel and the scorer disagree about a timetable, so neither can be trusted with it."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Job:
    problem: Problem  # with the goals of an earlier timetable, if there is one
    method: str
    compiled: Compiled
    earlier: Timetable | None


@collector_paused()
def prepare(problem: Problem, method: str, *, first: bool, earlier: Timetable | None) -> Job:
    start = None
    if earlier is not None:
        from .stability import anchor

        problem, start = anchor(problem, earlier)
    # A first timetable needs no goals, unless it is to stay near an earlier one, or they are in the method's own cost.
    goals = not first or earlier is not None or method != "tuned"
    parts = compile_problem(problem, method=cast(Method, method), goals=goals)
    starts = [None if start is None else part.encode(start) for part in parts]
    return Job(problem=problem, method=method, compiled=Compiled(parts, starts, goals), earlier=earlier)


def assemble(job: Job, found: Found, seed: int) -> tuple[Timetable, Found]:
    """The parts' best as one timetable, and the outcomes that it is made of."""
    parts = job.compiled.parts
    if job.method == "tuned":
        parts, found = retry_with_split_blocks(job.problem, job.compiled, found, seed)
    placements = {}
    for part, outcome in zip(parts, found.best, strict=True):
        placements.update(part.decode(outcome.solution))
    return Timetable(placements), found


@collector_paused()
def conclude(job: Job, found: Found, seed: int) -> Result:
    """Put the parts' best together, and have the scorer judge the whole."""
    timetable, found = assemble(job, found, seed)
    score = scoring.check(job.problem, timetable)
    if differences := _differences(job, found, score):
        raise ScoreMismatchError(
            f"the kernel and the scorer disagree (seed {seed}, method {job.method}): {'; '.join(differences)}"
        )
    return Result(
        problem=job.problem,
        timetable=timetable,
        score=score,
        status="incomplete" if score.hard else "complete",
        seed=seed,
        method=job.method,
        moves=sum(restart.moves for restart in found.restarts),
        search_seconds=found.best_seconds,
        first_feasible_seconds=None if score.hard else found.first_feasible_seconds,
        restarts=found.restarts,
    )


def annotate(job: Job, result: Result, proofs: tuple[Reason, ...]) -> Result:
    """Add why each meeting was left out, and what has changed since the earlier timetable."""
    if result.score.hard:
        result = replace(result, reasons=(*proofs, *advice.blockers(job.problem, result.timetable)))
    if job.earlier is not None:
        from .stability import changes

        result = replace(result, changes=changes(job.problem, job.earlier, result.timetable))
    return result


def _differences(job: Job, found: Found, score: Score) -> list[str]:
    if job.method != "tuned":
        hard = sum(outcome.hard for outcome in found.best)
        return [f"{hard} broken rules against none"] if hard and not score.hard else []
    differences = []
    unplaced = sum(outcome.unplaced for outcome in found.best)
    scored = sum(violation.kind == "unplaced" for violation in score.violations)
    if unplaced != scored:
        differences.append(f"{unplaced} unplaced meetings against {scored}")
    broken = sum(outcome.broken for outcome in found.best)
    if bool(broken) != (score.hard > scored):
        examples = [scoring.describe(job.problem, each).en for each in score.broken if each.kind != "unplaced"]
        differences.append(f"{broken} broken rules against {score.hard - scored} {examples[:3]}")
    soft = sum(outcome.soft for outcome in found.best) / MILLION
    if job.compiled.goals and not math.isclose(soft, score.soft, rel_tol=1e-15, abs_tol=0.5 / MILLION):
        differences.append(f"a cost of {soft} against {score.soft}")
    return differences
