"""A pool of worker processes on this machine, under any start method."""

from __future__ import annotations

import multiprocessing
import sys
from dataclasses import dataclass
from multiprocessing.connection import wait
from time import monotonic

from ...model import Note, Text
from .base import Done, Executor, Standing, Task, Warn
from .inline import InlineExecutor
from .worker_process import Line, WorkerProcess

# How long this process works alone before it starts others: about what they cost, so easy problems never pay.
PATIENCE = {"fork": 0.15, "forkserver": 0.3, "spawn": 0.3}
REPORT_SECONDS = 0.1


@dataclass(eq=False)
class _Worker:
    process: WorkerProcess
    ready: bool = False
    payload: object = None
    task: Task | None = None
    progress: float = 0.0
    standing: Standing | None = None


class ProcessExecutor(Executor):
    def __init__(self, jobs: int, warn: Warn, *, takes_part: bool, time: float | None = None) -> None:
        self._method = multiprocessing.get_start_method(allow_none=True) or multiprocessing.get_all_start_methods()[0]
        patience = PATIENCE[self._method] if takes_part else 0.0
        if time is not None:
            jobs = jobs if time > 3 * patience else 1
            patience = min(patience, time / 20)
        self.jobs = min(jobs, 60) if sys.platform == "win32" else jobs  # Windows waits on 63 pipes at most
        self._here = InlineExecutor() if takes_part else None
        self._patience = patience
        self._warn = warn
        self._first_asked: float | None = None
        self._workers: list[_Worker] = []
        self._payload: object = None

    @property
    def cores(self) -> int:
        return self.jobs

    def room(self, wanted: int) -> int:
        if self._first_asked is None:
            self._first_asked = monotonic()
        here = self._here.room(wanted) if self._here else 0
        if monotonic() - self._first_asked >= self._patience:
            unclaimed = wanted - here - sum(worker.task is None for worker in self._workers)
            while unclaimed > 0 and len(self._workers) < self.jobs - (self._here is not None):
                self._start()
                unclaimed -= 1
        return min(wanted, here + len(self._idle()))

    def submit(self, task: Task, payload: object) -> None:
        self._payload = payload
        if self._here and self._here.room(1):
            self._here.submit(task, payload)
            return
        worker = self._idle()[0]
        worker.task, worker.progress, worker.standing = task, 0.0, None
        if worker.payload is payload:
            worker.process.call(_carry_out, task)
        else:
            worker.payload = payload
            worker.process.call(_keep_and_carry_out, task, payload)

    def poll(self) -> list[Done]:
        busy = self._here is not None and self._here.task is not None
        done = self._here.poll() if self._here else []
        if self._workers:
            try:
                speaking = wait([worker.process.pipe for worker in self._workers], 0 if busy else 0.05)
            except InterruptedError:  # Ctrl-C ends the wait like this on Windows, where Python does not resume it
                return done
            for worker in [worker for worker in self._workers if worker.process.pipe in speaking]:
                done += self._hear(worker)
        return done

    def stop(self, task: Task) -> None:
        if self._here:
            self._here.stop(task)
        for worker in self._workers:
            if worker.task == task:
                worker.process.stop()

    def progress(self, task: Task) -> float:
        here = self._here.progress(task) if self._here else 0.0
        return next((worker.progress for worker in self._workers if worker.task == task), here)

    def standing(self, task: Task) -> Standing | None:
        here = self._here.standing(task) if self._here else None
        return next((worker.standing for worker in self._workers if worker.task == task), here)

    def close(self) -> None:
        while self._workers:
            self._workers[0].process.kill()
            self._bury(self._workers[0])

    def _idle(self) -> list[_Worker]:
        return [worker for worker in self._workers if worker.ready and worker.task is None]

    def _start(self) -> None:
        payload = self._payload if self._method == "fork" else None  # a fork has it for nothing
        try:
            process = WorkerProcess(self._method, daemon=True, kept=payload)
            self._workers.append(_Worker(process, payload=payload))
        except (OSError, AssertionError) as error:  # out of processes, or this one is a daemon itself
            self._do_without(str(error))

    def _do_without(self, why: str) -> None:
        self.jobs -= 1
        if not self.jobs:
            self.jobs, self._here = 1, InlineExecutor()
        text = Text("a worker process could not start ({why}); going on without it", why=why)
        self._warn(Note(text))

    def _hear(self, worker: _Worker) -> list[Done]:
        if (message := worker.process.receive()) is None:
            why = self._bury(worker)
            if not worker.ready:
                self._do_without(why)
            return [] if worker.task is None else [Done(worker.task, lost=why)]
        kind, value = message
        if kind == "ready":
            worker.ready = True
        elif kind == "report":
            worker.progress, worker.standing = value
        elif kind == "raised":
            raise value
        else:
            task, worker.task = worker.task, None
            return [Done(task, lost=value) if kind == "lost" else Done(task, value)]
        return []

    def _bury(self, worker: _Worker) -> str:
        self._workers.remove(worker)
        return worker.process.close()


def _keep_and_carry_out(line: Line, task: Task, payload: object) -> object:
    line.kept = payload
    return _carry_out(line, task)


def _carry_out(line: Line, task: Task) -> object:
    work = task.begin(line.kept)
    reported = monotonic()
    while work.advance() and not line.stopped():
        if monotonic() - reported > REPORT_SECONDS:
            line.report((work.progress, getattr(work, "standing", None)))
            reported = monotonic()
    return work.outcome()
