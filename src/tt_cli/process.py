"""Make this process fit to run a command: its arguments, its encodings, and Ctrl-C outside the search."""

from __future__ import annotations

import codecs
import gc
import glob
import io
import os
import signal
import sys
from contextlib import suppress

INTERRUPTED = 130

_recoded = False
_saw_ctrl_c = False


def starting() -> None:
    """Until a command begins, nothing has been done, so Ctrl-C may end the process on the spot."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _leave)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start a thread a core, for algebra we never do
    _leave_ascii_locale()
    _set_up_streams()
    gc.disable()  # imports and most commands make many objects and no garbage; the others resume it


def arguments() -> list[str]:
    """The command line. Windows' shells leave wildcards and ~ to the program."""
    words = sys.argv[1:]
    return [name for word in words for name in expanded(word)] if sys.platform == "win32" else words


def expanded(word: str) -> list[str]:
    """Only * and ? are wildcards, since no name on Windows has them. Brackets are common: plan[1].xlsx."""
    if word.startswith(("~/", "~\\")):
        word = os.path.expanduser(word)
    if "*" not in word and "?" not in word:
        return [word]
    names = glob.glob(word.replace("[", "[[]"), recursive=True)
    return sorted(name for name in names if not os.path.basename(name).startswith("~$")) or [word]  # not Excel's marks


def working() -> None:
    """From here on, Ctrl-C raises KeyboardInterrupt."""
    if signal.getsignal(signal.SIGINT) is _leave:
        sys.unraisablehook = _unraisable
        signal.signal(signal.SIGINT, _interrupt)


def ending() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The system frees everything at once. Python would walk every object, and free the command's results one by one
    # with the traceback of its exit. A frozen cycle is never freed.
    cycle: list[object] = [sys.exception()]
    cycle.append(cycle)
    gc.freeze()


def saw_ctrl_c() -> bool:
    """Whether an error may be Ctrl-C in disguise: inside an extension's import, it turns into ImportError."""
    return _saw_ctrl_c


def recoded() -> bool:
    """Whether stdout is UTF-8 though its reader may expect something else."""
    return _recoded


def _leave(*_: object) -> None:
    with suppress(OSError):
        os.write(2, b"Interrupted.\n")
    os._exit(INTERRUPTED)


def _interrupt(*_: object) -> None:
    global _saw_ctrl_c
    _saw_ctrl_c = True
    raise KeyboardInterrupt


def _unraisable(error: sys.UnraisableHookArgs) -> None:
    """Python would print a Ctrl-C that lands in a finaliser, and carry on."""
    if error.exc_type is KeyboardInterrupt:
        _leave()
    sys.__unraisablehook__(error)


def _leave_ascii_locale() -> None:
    """Start again in UTF-8 mode, the only way to have arguments and file names decoded as they were typed."""
    if sys.getfilesystemencoding() == "ascii" and os.name == "posix" and "utf8" not in sys._xoptions:
        with suppress(OSError):
            os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])


def _set_up_streams() -> None:
    """Output whose encoding has no Japanese becomes UTF-8, unless it is a terminal that would garble that."""
    global _recoded
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = codecs.lookup(stream.encoding).name
            if not "時間割".encode(encoding, "ignore") and (encoding == "ascii" or not stream.isatty()):
                encoding = "utf-8"
                _recoded |= stream is sys.stdout
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
