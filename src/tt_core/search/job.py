"""Before and after the search: a problem made ready for it, and its outcome judged."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import cast

from .. import scoring
from ..model import Meeting, Problem, Reason, Result, Score, Timetable
from ..model.goals import MOVED, SECTION_CHANGED
from ..model.problem import MILLION
from ..scoring.judge import with_dates
from ..system.collector import collector_paused
from .drivers import driver_for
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
    searched: Problem  # what was compiled: on a grid, students are only weights
    enrolments: Mapping[str, tuple[str, ...]]  # those that the weights come from
    accepted: frozenset[tuple[Meeting, Meeting]]  # students' clashes in the earlier timetable, for which nobody moves


def needs_goals(problem: Problem, method: str, *, first: bool, earlier: Timetable | None) -> bool:
    """A first timetable needs none, unless it is to stay near an earlier one or they are in the method's own cost."""
    return not first or earlier is not None or method != "tuned" or problem.once(_may_go_without_room)


def _may_go_without_room(problem: Problem) -> bool:
    """Whether "no room" is one of some meeting's options, so that only a goal gives it a room."""
    lists = {id(course.rooms): course.rooms for course in problem.courses}.values()
    return any(len(options) > 1 and () in options for options in lists)


@collector_paused()
def prepare(problem: Problem, method: str, *, first: bool, earlier: Timetable | None) -> Job:
    start, accepted = None, frozenset[tuple[Meeting, Meeting]]()
    if earlier is not None:
        from .stability import anchor

        # Whoever sets a price on changes wants those that are worth it.
        only_needed = MOVED not in problem.weights and SECTION_CHANGED not in problem.weights
        problem, start = anchor(problem, earlier)
        if only_needed and problem.students and earlier.enrolments:
            from .sections import accepted_clashes

            accepted = accepted_clashes(problem, start, {*earlier.by_hand, *earlier.altered})
    goals = needs_goals(problem, method, first=first, earlier=earlier)
    driver = driver_for(problem)
    parts, searched, enrolments = driver.compile(problem, cast(Method, method), goals=goals, earlier=earlier)
    starts = [None if start is None else part.encode(start) for part in parts]
    anneals = not first and method == "tuned"
    compiled = Compiled(parts, starts, goals, [driver.regions(problem, part) if anneals else None for part in parts])
    return Job(
        problem=problem,
        method=method,
        compiled=compiled,
        earlier=earlier,
        searched=searched,
        enrolments=enrolments,
        accepted=accepted,
    )


def assemble(job: Job, found: Found, seed: int) -> tuple[Timetable, Found]:
    """The parts' best as one timetable, and the outcomes that it is made of."""
    parts = job.compiled.parts
    if job.method == "tuned":
        parts, found = retry_with_split_blocks(job.searched, job.compiled, found, seed)
    placements, enrolments = {}, dict(job.enrolments)
    for part, outcome in zip(parts, found.best, strict=True):
        placements.update(part.decode(outcome.solution))
        enrolments.update(part.enrolments(outcome.solution))
    return Timetable(placements, enrolments=enrolments), found


@collector_paused()
def conclude(job: Job, found: Found, seed: int) -> Result:
    """Put the parts' best together, and have the scorer judge the whole."""
    timetable, found = assemble(job, found, seed)
    score = scoring.check_week(job.problem, timetable)
    if differences := _differences(job, found, score):
        raise ScoreMismatchError(
            f"the kernel and the scorer disagree (seed {seed}, method {job.method}): {'; '.join(differences)}"
        )
    may_clash_less = job.enrolments and job.compiled.goals and score.costs.get("student_clash")
    if job.earlier and job.accepted:
        from .sections import with_needed_changes

        timetable = with_needed_changes(job.problem, timetable, job.earlier, job.accepted, seed)
        score = scoring.check_week(job.problem, timetable)
    elif may_clash_less or (job.problem.students and score.standing):
        from .sections import best_sections

        timetable = best_sections(job.problem, timetable, seed)
        score = scoring.check_week(job.problem, timetable)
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


def settle_dates(job: Job, result: Result, seed: int) -> Result:
    """With the blanks on dates filled in, and judged on its dates too. A sweep, which is about the week, omits this."""
    if not job.problem.has_dated_rows:
        return result
    from .on_dates import fill_dates

    announced = job.earlier.on_dates if job.earlier else frozenset()
    timetable = fill_dates(job.problem, replace(result.timetable, on_dates=announced), seed)
    score = with_dates(job.problem, timetable, result.score)
    return replace(result, timetable=timetable, score=score, status="incomplete" if score.hard else "complete")


def annotate(job: Job, result: Result, proofs: tuple[Reason, ...]) -> Result:
    """Add why each meeting was left out, and what has changed since the earlier timetable."""
    if result.score.hard:
        from ..advice import reasons_for

        result = replace(result, reasons=(*proofs, *reasons_for(job.problem, result.timetable, result.score)))
    return result if job.earlier is None else result.compared_with(job.earlier)


def _differences(job: Job, found: Found, score: Score) -> list[str]:
    if job.method != "tuned":
        hard = sum(outcome.hard for outcome in found.best)
        return [f"{hard} broken rules against none"] if hard and not score.hard else []
    differences = []
    unplaced = sum(outcome.unplaced for outcome in found.best)
    scored = sum(violation.kind == "unplaced" for violation in score.broken)
    if unplaced != scored:
        differences.append(f"{unplaced} unplaced meetings against {scored}")
    broken = sum(outcome.broken for outcome in found.best)
    # A request for which there is no seat is known before the search, and is none of its business.
    others = [violation for violation in score.broken if violation.kind not in ("unplaced", "unenrolled")]
    if bool(broken) != bool(others):
        examples = [scoring.describe(job.problem, violation)("en") for violation in others[:3]]
        differences.append(f"{broken} broken rules against {len(others)} {examples}")
    soft = sum(outcome.soft for outcome in found.best) / MILLION
    if job.searched is not job.problem:  # the grid engine knows nothing of sections
        soft += score.costs.get("section_changed", 0)
    if job.compiled.goals and not math.isclose(soft, score.soft, rel_tol=1e-15, abs_tol=0.5 / MILLION):
        differences.append(f"a cost of {soft} against {score.soft}")
    return differences
