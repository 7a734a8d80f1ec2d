"""A one-line progress bar on stderr, if that is a terminal. It shows nothing for work that ends at once."""

from __future__ import annotations

import shutil
import sys
from time import monotonic
from typing import Self

from tt_core.model import Note, Text

from .. import console

DELAY_SECONDS = 0.3
REDRAW_SECONDS = 0.1


class ProgressBar:
    def __init__(self, title: Text, *, quiet: bool = False) -> None:
        self._title = title
        self._visible = not quiet and sys.stderr is not None and sys.stderr.isatty()
        self._origin: tuple[float, float] | None = None  # the time and the share of the first report
        self._next = monotonic() + DELAY_SECONDS
        self._drawn = 0  # columns

    def show(self, share: float, count: str = "") -> None:
        now = monotonic()
        began, before = self._origin = self._origin or (now, share)
        if not self._visible or now < self._next:
            return
        self._next = now + REDRAW_SECONDS
        tail = f" {count or f'{share:4.0%}'}"
        if share > before:
            left = clock((now - began) * (1 - share) / (share - before))
            tail += "  " + console.words(Text(f"{left} left", f"残り {left}"))
        head = console.words(self._title) + " "
        columns = shutil.get_terminal_size().columns - 1  # a line that wraps cannot be drawn over
        size = min(30, columns - console.width(head + tail) - 2)
        filled = round(size * min(1.0, share))
        line = f"{head}[{'#' * filled}{'-' * (size - filled)}]{tail}" if size > 4 else f"{share:.0%}"
        console.write(sys.stderr, "\r" + console.pad(line, self._drawn))
        self._drawn = console.width(line)

    def warn(self, note: Note) -> None:
        self._erase()
        console.warn([note])

    def _erase(self) -> None:
        if self._drawn:
            console.write(sys.stderr, "\r" + " " * (self._drawn + 2) + "\r")  # and the terminal's ^C
            self._drawn = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._erase()


def clock(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}" if minutes >= 60 else f"{minutes}:{seconds:02}"
