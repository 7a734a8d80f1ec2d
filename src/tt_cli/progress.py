"""A one-line progress bar on stderr, if that is a terminal. It shows nothing for work that ends at once."""

from __future__ import annotations

import shutil
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Self

from tt_core.model import Note, Text

from . import console

DELAY_SECONDS = 0.3
REDRAW_SECONDS = 0.1
TICK_SECONDS = 1.0
STEPS = {
    "read": Text("Reading"),
    "prepare": Text("Preparing"),
    "score": Text("Checking the timetable"),
    "write": Text("Writing"),
}


class ProgressBar:
    def __init__(self, title: Text, *, quiet: bool = False) -> None:
        self._title = title
        self._visible = not quiet and sys.stderr is not None and sys.stderr.isatty()
        self._origin: tuple[float, float] | None = None  # the time and the share of the first report
        self._next = monotonic() + DELAY_SECONDS
        self._drawn = 0  # columns
        self._drawing = threading.RLock()
        self._ticker: tuple[threading.Thread, threading.Event] | None = None

    def wait(self, step: str | None) -> None:
        """Count the seconds of a step whose length is not known, until the next call. Only `STEPS` are counted.

        A thread does that, so end the step before anything forks.
        """
        if self._ticker:
            thread, done = self._ticker
            done.set()
            thread.join()
        self._ticker = None
        self._erase()
        if step in STEPS and self._visible:
            done = threading.Event()
            self._ticker = (threading.Thread(target=self._tick, args=(STEPS[step], done), daemon=True), done)
            self._ticker[0].start()

    def _tick(self, title: Text, done: threading.Event) -> None:
        began = monotonic()
        while not done.wait(TICK_SECONDS):
            self._draw(f"{console.words(title)} {clock(monotonic() - began)}")

    def show(self, share: float, count: str = "") -> None:
        now = monotonic()
        began, before = self._origin = self._origin or (now, share)
        if not self._visible or now < self._next:
            return
        self._next = now + REDRAW_SECONDS
        tail = f" {count or f'{share:4.0%}'}"
        if share > before:
            left = clock((now - began) * (1 - share) / (share - before))
            tail += "  " + console.words(Text("{left} left", left=left))
        head = console.words(self._title) + " "
        columns = shutil.get_terminal_size().columns - 1  # a line that wraps cannot be drawn over
        size = min(30, columns - console.width(head + tail) - 2)
        filled = round(size * min(1.0, share))
        line = f"{head}[{'#' * filled}{'-' * (size - filled)}]{tail}" if size > 4 else f"{share:.0%}"
        self._draw(line)

    def warn(self, note: Note) -> None:
        with self._drawing:
            self._erase()
            console.warn([note])

    def _draw(self, line: str) -> None:
        with self._drawing:
            console.write(sys.stderr, "\r" + console.pad(line, self._drawn))
            self._drawn = console.width(line)

    def _erase(self) -> None:
        if self._drawn:
            console.write(sys.stderr, "\r" + " " * (self._drawn + 2) + "\r")  # and the terminal's ^C
            self._drawn = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.wait(None)


@contextmanager
def waiting(step: str, *, quiet: bool = False) -> Iterator[None]:
    """Count the seconds of a step that prints nothing."""
    with ProgressBar(STEPS[step], quiet=quiet) as bar:
        bar.wait(step)
        yield


def clock(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}" if minutes >= 60 else f"{minutes}:{seconds:02}"
