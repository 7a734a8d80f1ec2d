"""Locks that the system lets go of when their process ends, however that is. Forked workers do not share them."""

from __future__ import annotations

import errno
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

# The system's lock belongs to a whole process, so its threads take turns here.
_turns: dict[str, threading.Lock] = {}


def try_lock(file: BinaryIO) -> bool:
    """False if another process has it. On a file system that has no locks, everyone gets it."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True


@contextmanager
def locked(path: Path, patience: float) -> Iterator[None]:
    """Hold a lock file, which is there only meanwhile. Raises OSError, also after waiting `patience` seconds."""
    with _turns.setdefault(os.path.realpath(path), threading.Lock()):
        file = _wait_for(path, time.monotonic() + patience)
        try:
            yield
        finally:
            # Windows deletes no open file, so there the last to close it does. Elsewhere it must go while it is held.
            if sys.platform == "win32":
                file.close()
            with suppress(OSError):
                path.unlink()
            file.close()


def _wait_for(path: Path, deadline: float) -> BinaryIO:
    refusals = 0
    while True:
        try:
            file = path.open("ab")
        except PermissionError:
            refusals += 1  # Windows refuses for a moment, while the file is being deleted
            if refusals > 10:
                raise
        else:
            with suppress(FileNotFoundError):  # its last holder may have deleted it since it was opened
                if try_lock(file) and os.path.samestat(os.fstat(file.fileno()), path.stat()):
                    return file
            file.close()
        if time.monotonic() > deadline:
            raise TimeoutError(errno.ETIMEDOUT, "another run is still writing there", str(path.parent))
        time.sleep(0.02)
