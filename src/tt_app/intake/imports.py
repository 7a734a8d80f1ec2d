"""The imports that have been begun in a folder, of which one at a time is looked over."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path

from .intake import Intake


class Imports:
    def __init__(self, folder: Path, on_change: Callable[[], None]) -> None:
        self._folder, self._on_change = folder, on_change
        self.unfinished = Intake.unfinished(folder)  # the latest first
        self.current = next(iter(self.unfinished), None)

    def review_file(self, path: Path, *, read: bool = False) -> None:
        """An unfinished import of that very file goes on. With `read`, one that cannot be opened raises InputError."""
        for begun in self.unfinished:
            if begun.files == [Path(os.path.abspath(path))]:
                return self.review(begun)
        intake = Intake(self._folder, [path])
        if read and (refusal := intake.why_unreadable()):
            intake.discard()
            raise refusal
        self.review(intake)

    def review(self, intake: Intake) -> None:
        """The one that it takes the place of can be gone on with later, if it has any corrections."""
        if self.current is intake:
            return
        if self.current and not self.current.has_corrections:
            self.unfinished.remove(self.current)
            self.current.discard()
        self.unfinished = [intake, *(other for other in self.unfinished if other is not intake)]
        self.current = intake
        self._on_change()

    def end(self, intake: Intake) -> None:
        """It has been imported, or given up."""
        intake.discard()
        self.unfinished = [other for other in self.unfinished if other is not intake]
        if self.current is intake:
            self.current = None
        self._on_change()
