"""One task at a time, in this process."""

from __future__ import annotations

from .base import Done, Executor, Standing, Task, Work


class InlineExecutor(Executor):
    def __init__(self) -> None:
        self.task: Task | None = None
        self._payload: object = None
        self._work: Work | None = None
        self._stopped = False

    def room(self, wanted: int) -> int:
        return min(wanted, int(self.task is None))

    def submit(self, task: Task, payload: object) -> None:
        self.task, self._payload, self._stopped = task, payload, False

    def poll(self) -> list[Done]:
        if self.task is None:
            return []
        if self._work is None:
            self._work = self.task.begin(self._payload)
        if not self._stopped and self._work.advance():
            return []
        done = Done(self.task, self._work.outcome())
        self.close()
        return [done]

    def stop(self, task: Task) -> None:
        self._stopped |= task == self.task

    def progress(self, task: Task) -> float:
        return self._work.progress if self._work is not None and task == self.task else 0.0

    def standing(self, task: Task) -> Standing | None:
        return getattr(self._work, "standing", None) if task == self.task else None

    def close(self) -> None:
        self.task = self._payload = self._work = None
