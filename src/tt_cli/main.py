"""Where `tt` starts. It imports nothing slow, so that Ctrl-C is in hand from the first moment."""

from __future__ import annotations

from . import process


def main() -> None:
    with process.starting():
        from .app import app
    try:
        app(prog_name="tt")
    finally:
        process.ending()


def __getattr__(name: str) -> object:
    """`app`, for programs that run the commands in their own process."""
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .app import app

    return app
