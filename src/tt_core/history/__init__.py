"""Every timetable that a folder has had, in `history.sqlite`: undo, redo and named versions."""

from .history import History, State
from .store import FILE_NAME, OvertakenError, Step, Version

__all__ = ["FILE_NAME", "History", "OvertakenError", "State", "Step", "Version"]
