"""What was altered in an earlier timetable since its students' sections were chosen, where its file cannot say."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..formats import read_timetable
from ..formats.output_folder import original_of, record_of
from ..model import InputError, Meeting, Problem, Timetable, compare
from ..model.comparison import altered_since
from ..model.students import count_clashes
from .history import History
from .store import FILE_NAME


def with_alterations(problem: Problem, timetable: Timetable, path: Path, out: Path) -> Timetable:
    """Its own folder, or the output folder, may have the list that it is a copy of, or the board that it came from."""
    for folder in dict.fromkeys((path.parent, out)):
        with suppress(OSError, InputError):  # a neighbour that cannot be read is no reason to refuse the file
            if not timetable.n_clashes and (record := record_of(path, folder)):
                timetable = replace(timetable, n_clashes=count_clashes(timetable.enrolments, _clashes_in(record)))
            if (folder / FILE_NAME).is_file():
                history = History(folder)
                if not compare(problem, history.current(problem).timetable, timetable):
                    timetable = history.with_alterations(problem, timetable)
            if original := original_of(path, folder):
                written = read_timetable(original, problem, earlier=True, sections=False)
                timetable = replace(timetable, altered=timetable.altered | altered_since(problem, written, timetable))
    return timetable


def _clashes_in(record: Path) -> Iterator[list[Meeting]]:
    for violation in json.loads(record.read_bytes())["violations"]:
        if violation["kind"] == "student clash":
            yield [Meeting(meeting["id"], meeting["meeting"]) for meeting in violation["meetings"]]
