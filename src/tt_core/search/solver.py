"""From a problem to a result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from time import monotonic

from .. import scoring
from ..engines.abilities import refuse_unhonoured
from ..model import InputError, Note, Problem, Reason, Result, Timetable
from ..model.validation import validate, validate_timetable
from ..system.collector import collector_paused, collector_resumed
from .budget import DEFAULT_SEED, MAX_SEED, Budget, count_jobs, whole
from .executors import open_executor
from .interrupts import Interrupts
from .job import Job, annotate, conclude, needs_goals, prepare, settle_dates
from .parameters import Parameters
from .restarts import Search
from .run import Run
from .settings import Settings, apply_settings
from .terms import narrow_timetable, select_terms

PROGRESS_SECONDS = 0.1
TRIAL_MOVES = 100  # for each meeting, at most, before the counting checks are run after all


def solve(
    problem: Problem,
    *,
    seed: int = DEFAULT_SEED,
    time: float | None = None,
    moves: int | None = None,
    first: bool = False,
    restarts: int | None = None,
    jobs: int | None = 1,
    method: str = "tuned",
    settings: Settings | None = None,
    terms: Iterable[str] | None = None,
    earlier: Timetable | None = None,
    anyway: bool = False,
    scheduler: str | None = None,
    on_progress: Callable[[float], None] | None = None,
    on_note: Callable[[Note], None] | None = None,
    on_cost: Callable[[dict[tuple[str, ...], tuple[int, float]]], None] | None = None,
    on_step: Callable[[str], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Search for a timetable. The options are those of `tt solve`; `settings` is `--set` and `earlier` is `--from`.

    With `jobs` above 1 (None for every core), a script needs an `if __name__ == "__main__":` guard. Ctrl-C during the
    search returns the best so far, as "interrupted". `on_progress` gets the share done, about ten times a second, and
    `on_note` each of `Result.notes` as it arises. As often as `on_progress`, `on_cost` gets the best hard and soft
    cost of each set of terms, and `should_stop` may end the search as Ctrl-C does. `on_step` gets "prepare", "search"
    and "score" as each begins. Raises InputError for a problem or an option that cannot be used.
    """
    budget = Budget(time=time, moves=moves, first=first, restarts=restarts)
    seed, jobs = whole("seed", seed, 0, MAX_SEED), count_jobs(jobs)
    begin = on_step or (lambda step: None)
    begin("prepare")
    with collector_paused():
        validate(problem)
        refuse_unhonoured(problem)
    notes: list[Note] = []

    def warn(note: Note) -> None:
        if note not in notes:
            notes.append(note)
            if on_note:
                on_note(note)

    weighted, parameters = apply_settings(problem, method, settings or {}, earlier=earlier is not None)
    problem, about_terms = select_terms(weighted, terms)
    for note in about_terms:
        warn(note)
    if earlier is not None:
        validate_timetable(weighted, earlier, earlier=True)
        earlier = narrow_timetable(earlier, weighted, problem)

    job = None
    if _compiles_quickly(problem, method, first=first, earlier=earlier):
        with suppress(InputError):  # it is raised again below, unless there is a contradiction to tell of first
            job = prepare(problem, method, first=first, earlier=earlier)
    proofs = () if job and _is_soon_complete(job, parameters, seed) else _contradictions(problem)
    if proofs and not anyway:
        empty = Timetable({})
        score = scoring.check_week(problem, empty)
        return Result(
            problem=problem, timetable=empty, score=score, status="impossible", reasons=proofs, notes=tuple(notes)
        )

    job = job or prepare(problem, method, first=first, earlier=earlier)
    begin("search")
    with open_executor(jobs, scheduler, warn, takes_part=True, time=time) as executor, Interrupts() as interrupts:
        with collector_resumed():
            search = Search(job.compiled, parameters, budget, seed, executor, warn)
            stopped = _run(search, interrupts, on_progress, on_cost, should_stop)
        found = search.outcome()
        executor.close()
        begin("score")
        placed = conclude(job, found, seed)
        result = settle_dates(job, placed, seed)
        if earlier is None and result.score.hard and not placed.score.hard and not stopped:
            result = _clear_of_dates(
                job, result, seed, budget, lambda: bool(interrupts.asked or (should_stop and should_stop()))
            )
        if problem.has_halls:
            from .invigilation import invigilated

            result = invigilated(result, earlier)
        result = annotate(job, result, proofs)
    for note in _not_kept(problem, earlier, result.timetable) if earlier else ():
        warn(note)
    return replace(result, status="interrupted" if interrupts.asked or stopped else result.status, notes=tuple(notes))


def _compiles_quickly(problem: Problem, method: str, *, first: bool, earlier: Timetable | None) -> bool:
    """Whether it takes about as long as the counting checks. Goals, students and exams take many times as long."""
    return not (problem.students or problem.has_halls or needs_goals(problem, method, first=first, earlier=earlier))


def _is_soon_complete(job: Job, parameters: Parameters, seed: int) -> bool:
    """Whether a short trial completes every part, so that the counting checks could find nothing.

    It ends at the first step that gains nothing. Its timetable is dropped, so it has no say in the result.
    """
    for part in job.compiled.parts:
        run = Run(part, parameters, seed=seed, restart=0, moves=TRIAL_MOVES * part.n_meetings, first=True)
        hard = run.standing[0]
        while run.advance() and run.standing[0] < hard:
            hard = run.standing[0]
        if run.standing[0]:
            return False
    return True


@collector_paused()
def _contradictions(problem: Problem) -> tuple[Reason, ...]:
    from ..diagnosis import precheck

    return tuple(precheck(problem))


def _run(
    search: Search,
    interrupts: Interrupts,
    on_progress: Callable[[float], None] | None,
    on_cost: Callable[[dict[tuple[str, ...], tuple[int, float]]], None] | None,
    should_stop: Callable[[], bool] | None,
) -> bool:
    """Advance a search to its end, reporting on the way. Returns whether `should_stop` ended it."""
    shown = monotonic()
    while not interrupts.asked and search.advance():
        if monotonic() - shown > PROGRESS_SECONDS:
            if on_progress:
                on_progress(search.progress)
            if on_cost:
                on_cost(search.costs)
            shown = monotonic()
            if should_stop and should_stop():
                return True
    return False


def _clear_of_dates(job: Job, result: Result, seed: int, budget: Budget, should_stop: Callable[[], bool]) -> Result:
    """Solve again, near the result, to move its weekly meetings away from what is fixed on single dates."""
    from .clear_of_dates import MOST_ROUNDS, clear_of_dates

    def solve_near(barred: Problem, near: Timetable) -> Result | None:
        if should_stop():
            return None
        return solve(
            barred,
            seed=seed,
            time=budget.time and budget.time / MOST_ROUNDS,
            moves=budget.moves,
            first=budget.first,
            restarts=1,
            earlier=near,
            should_stop=should_stop,
        )

    return clear_of_dates(job, result, seed, solve_near)


def _not_kept(problem: Problem, earlier: Timetable, now: Timetable) -> Iterator[Note]:
    """A warning for each move by hand, and each choice on a date, that the new timetable has lost."""
    from .hand_moves import undone

    yield from undone(problem, earlier, now)
    if earlier.on_dates:
        from .on_dates import withdrawn

        yield from withdrawn(problem, earlier, now)


def quick_timetable(problem: Problem, seconds: float) -> Timetable:
    """The fullest that can be found in that time, whatever it costs. A proof starts from it."""
    result = solve(problem, first=True, time=seconds, restarts=1, anyway=True)
    if result.status == "interrupted":
        raise KeyboardInterrupt
    return result.timetable
