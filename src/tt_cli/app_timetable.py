"""The timetable that the app has in a folder's history, for the commands."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from tt_core.model import InputError, Note, Origin, Problem, Text, Timetable, compare
from tt_core.model.problem import HandMove

HISTORY_FILE = "history.sqlite"


def app_timetable(path: Path, problem: Problem) -> Timetable:
    """The timetable on the app's board. Its pins hold as moves by hand do."""
    from tt_core.history import History

    origin = Origin(file=path.name)
    if not path.is_file() or not (state := History(path.parent).current(problem)).has_timetable:
        text = Text("The app has no timetable here.")
        raise InputError([Note(text, origin)], problem.language)
    return replace(state.timetable, by_hand=dict.fromkeys(state.pins, HandMove(origin, rooms=True)))


def later_in_app(path: Path, problem: Problem, timetable: Timetable) -> list[Note]:
    """A warning if the folder's timetable has been changed in the app since it was written."""
    history = path.with_name(HISTORY_FILE)
    if path.stem not in ("timetable", "exams") or not history.is_file():
        return []
    from tt_core.history import History

    with suppress(OSError, InputError):  # a history that cannot be read is no reason to refuse the file
        step = History(path.parent).last_change()
        is_later = step and step.at.timestamp() > path.stat().st_mtime
        if is_later and compare(problem, timetable, app_timetable(history, problem)):
            text = Text(
                "The app has a later timetable than this file. To use that one, give {history} in its place.",
                history=history,
            )
            return [Note(text, Origin(file=path.name))]
    return []
