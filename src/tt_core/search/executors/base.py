"""The interface between what plans runs and what carries them out."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, Self

from ...model import Note

Warn = Callable[[Note], None]


Standing = tuple[int, float]  # the hard and soft cost of the best so far


class Work(Protocol):
    """Something that is done a few milliseconds at a time, and can be cut short."""

    @property
    def progress(self) -> float: ...

    def advance(self) -> bool: ...

    def outcome(self) -> Any: ...


class Task(Protocol):
    """A small, picklable and hashable order for work. What is large, and common to many tasks, is their payload."""

    def begin(self, payload: Any) -> Work: ...


class Done(NamedTuple):
    task: Any
    outcome: Any = None
    lost: str | None = None  # how its worker died


class Executor(ABC):
    """Every submitted task comes back from `poll` once. An exception in a task is raised there."""

    jobs = 1  # how many tasks run at once

    @property
    def cores(self) -> int:
        """The cores that the tasks' threads may use between them, where that is known."""
        return 1

    @abstractmethod
    def room(self, wanted: int) -> int:
        """How many of `wanted` tasks can be submitted now. Asking may start workers for the rest."""

    @abstractmethod
    def submit(self, task: Task, payload: object) -> None:
        """Start a task. A payload travels to a worker once, for as long as the same object is given."""

    @abstractmethod
    def poll(self) -> list[Done]:
        """Work or wait for a moment, and return what has finished."""

    @abstractmethod
    def stop(self, task: Task) -> None:
        """Have a task finish now, with its best so far."""

    @abstractmethod
    def progress(self, task: Task) -> float:
        """From 0 to 1; 0 if it is not known."""

    def standing(self, task: Task) -> Standing | None:
        """A running task's best costs so far, if its work has a `standing` and it is known here."""
        return None

    @abstractmethod
    def close(self) -> None:
        """Abandon whatever still runs."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
