"""Feed a sweep's missing runs to an executor, and save each as it finishes."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..engines.common.invigilators import with_invigilators
from ..formats.output_folder import list_names
from ..model import Note, Text, Timetable
from ..reports.folder import described
from ..reports.outputs import reports_of
from ..search.executors import Executor, Warn
from ..search.interrupts import Interrupts
from ..search.job import ScoreMismatchError, conclude, prepare
from ..search.settings import apply_settings
from ..system.folder import replace_files
from .plan import Plan
from .store import Store
from .trial import Measured, Payload, Trial

ATTEMPTS = 3  # at a run whose worker dies
LEAST_METERED = 20  # seeds: for fewer, compiling each goal by itself saves too little scoring


class Tally(NamedTuple):
    ran: int
    missing: int
    interrupted: bool


def run_sweep(plan: Plan, store: Store, executor: Executor, warn: Warn, on_progress: Callable[[int], None]) -> Tally:
    """`on_progress` gets the number of the plan's runs that are in the store."""
    wanted = store.count_missing()
    trials = _missing(plan, store)
    again: deque[tuple[Trial, Payload]] = deque()
    running: dict[Trial, Payload] = {}
    deaths: Counter[Trial] = Counter()
    unsent, ran = wanted, 0

    def feed() -> None:
        nonlocal unsent
        while (waiting := unsent + len(again)) and executor.room(waiting):
            unsent -= not again
            trial, payload = again.popleft() if again else next(trials)
            running[trial] = payload
            executor.submit(trial, payload)

    with Interrupts() as interrupts:
        while (unsent or again or running) and not interrupts.asked:
            on_progress(plan.n_runs - wanted + ran)
            feed()
            finished = [(done, running.pop(done.task)) for done in executor.poll()]
            if finished:
                feed()  # workers need not wait for the disk
            for (trial, measured, lost), payload in finished:
                if lost is None:
                    _save(plan, store, trial, payload, measured, warn)
                    ran += 1
                    continue
                deaths[trial] += 1
                if deaths[trial] < ATTEMPTS:
                    again.append((trial, payload))
                warn(_lost(plan, trial, lost, final=deaths[trial] == ATTEMPTS))
    return Tally(ran, wanted - ran, interrupts.asked)


def _missing(plan: Plan, store: Store) -> Iterator[tuple[Trial, Payload]]:
    """A problem is compiled when its first run is due, and dropped after its last."""
    compiled_for = None
    metered = plan.budget.first and sum(map(len, plan.seeds)) >= LEAST_METERED
    for index, case in enumerate(plan.cases):
        subject, have = case.subject, store.sample(case).seeds
        for seed in plan.all_seeds():
            if seed in have:
                continue
            if compiled_for != (subject, case.method, case.weights):
                compiled_for = (subject, case.method, case.weights)
                problem, _ = apply_settings(subject.problem, case.method, case.weights, earlier=bool(plan.earlier))
                job = prepare(problem, case.method, first=plan.budget.first, earlier=subject.earlier)
                payload = Payload.of(job, case.weights)
            yield Trial(index, seed, case.parameters, plan.budget, metered), payload


def _save(plan: Plan, store: Store, trial: Trial, payload: Payload, measured: Measured, warn: Warn) -> None:
    case = plan.cases[trial.case]
    sample = store.sample(case)
    # The timetable goes first: if we are killed in between, the row is missing, and so the run is made again.
    if sample.best is None or (measured.hard, measured.soft, trial.seed) < sample.best[:3]:
        timetable = _rescored(payload, measured, trial.seed)
        problem = payload.job.problem
        lists = reports_of(problem).lists(problem, with_invigilators(problem, timetable, payload.job.earlier))
        files = [(name, content) for name, content in zip(list_names(problem), lists, strict=True) if content]
        inputs = [plan.earlier] if plan.earlier else []
        replaced = replace_files(store.folder / sample.folder, files, str(trial.seed), inputs=inputs)
        for note in described(replaced.events):
            warn(note)
    store.add(case, trial.seed, measured)


def _rescored(payload: Payload, measured: Measured, seed: int) -> Timetable:
    """A run's timetable, once the scorer has confirmed its row, which may have come from the kernels."""
    result = conclude(payload.job, measured.found, seed)
    row, scored = (measured.hard, dict(measured.costs)), (result.score.hard, dict(result.score.costs))
    if row != scored:
        raise ScoreMismatchError(f"the kernel and the scorer disagree (seed {seed}): {row} against {scored}")
    return result.timetable


def _lost(plan: Plan, trial: Trial, why: str, *, final: bool) -> Note:
    path = plan.cases[trial.case].subject.path
    then = Text("giving it up") if final else Text("running it again")
    return Note(
        Text("a worker died in seed {seed} of {path} ({why}); {then}", seed=trial.seed, path=path, why=why, then=then)
    )
