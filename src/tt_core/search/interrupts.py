"""Turn Ctrl-C, and the system's other ways to ask for an end, into a request."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

# Ctrl-C; `kill`, or a job's time limit; a closed terminal; Ctrl-Break on Windows.
STOP_SIGNALS: tuple[signal.Signals, ...] = tuple(
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
)


class _Request:
    def __init__(self) -> None:
        self.asked = False
        self._before: dict[signal.Signals, Any] = {}

    def take(self, number: signal.Signals) -> None:
        if number not in self._before:
            self._before[number] = signal.signal(number, self._handle)

    def give_back(self) -> None:
        for number, handler in self._before.items():
            signal.signal(number, handler)

    def _handle(self, number: int, _: object) -> None:
        # The others come twice with nobody insisting: from the shell or `timeout`, and to the process group.
        if self.asked and number == signal.SIGINT:
            raise KeyboardInterrupt
        self.asked = True


_of_command: _Request | None = None


class Interrupts:
    """Within this block, Ctrl-C sets `asked`, and a second one raises KeyboardInterrupt as usual.

    A program that handles or ignores the signal itself is left alone.
    """

    @property
    def asked(self) -> bool:
        return self._request.asked

    def __enter__(self) -> Self:
        self._request = _of_command or _Request()
        if threading.current_thread() is not threading.main_thread():
            return self
        if _of_command:
            for number in STOP_SIGNALS:
                if signal.getsignal(number) not in (signal.SIG_IGN, None):  # as under nohup
                    self._request.take(number)
        elif signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            self._request.take(signal.SIGINT)
        return self

    def __exit__(self, *_: object) -> None:
        if self._request is not _of_command:
            self._request.give_back()


@contextmanager
def until_saved() -> Iterator[None]:
    """For a command, which ends when its work is saved.

    From the first `Interrupts` in this block to the block's end, every stop signal is a request. A library call must
    not do that: its caller would go on after SIGTERM.
    """
    global _of_command
    _of_command = request = _Request()
    try:
        yield
    finally:
        _of_command = None
        request.give_back()
