"""What the server has open, which all its tabs share."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Literal

from tt_core.formats import read
from tt_core.model import InputError, Language, Note, Problem

from .worker import Worker

Topic = Literal["problem", "timetable", "search"]


class Workspace:
    def __init__(self, out: Path | None, language: Language | None) -> None:
        self.path: Path | None = None
        self.out = out
        self.language = language  # the user's choice, if they have made one
        self.problem: Problem | None = None  # the last that could be read
        self.mistakes: tuple[Note, ...] = ()  # while there are any, `problem` is out of date
        self.worker = Worker()
        self._listeners: list[Callable[[Topic], None]] = []

    def open(self, path: Path) -> None:
        self.path = path
        self.out = self.out or Path(f"{path.stem}-timetable")
        try:
            self.problem, self.mistakes = read(path), ()
        except InputError as error:
            self.mistakes = error.notes

    def listen(self, listener: Callable[[Topic], None]) -> Callable[[], None]:
        """Returns what ends it."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    def changed(self, topic: Topic) -> None:
        for listener in list(self._listeners):
            listener(topic)
