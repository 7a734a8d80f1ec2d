"""Files in, the model out. Each format's reader is imported only when it is needed."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path

from tt_core.model import InputError, Note, Origin, Problem, Text, Timetable
from tt_core.model.validation import as_read
from tt_core.system.collector import collector_paused

__all__ = ["read", "read_timetable"]


def read(
    path: str | os.PathLike[str], *, skip_unsupported: bool = False, encoding: str | None = None, exams: bool = False
) -> Problem:
    """Read a workbook (any spreadsheet, or a folder of CSV files), an ITC file (.ctt, .ectt, .exam, .xml) or FET's.

    `skip_unsupported` goes on without the FET constraints that are not supported. `encoding` is that of CSV files
    that are not Unicode, which is otherwise guessed. `exams` gives a workbook's exam session in place of its weekly
    courses. Raises InputError with every mistake.
    """
    path = Path(path)
    suffix = "" if os.path.isdir(path) else path.suffix.lower()
    if exams and suffix in (".ctt", ".ectt", ".fet", ".xml"):
        text = Text("Exams come from a workbook or an .exam file.")
        raise InputError([Note(text, Origin(file=path.name))])
    if suffix in (".ctt", ".ectt"):
        from .itc.cbctt import read_cbctt

        return read_cbctt(path)
    if suffix == ".exam":
        from .itc.exams import read_exam

        return read_exam(path)
    if suffix == ".xml" and _is_itc2019(path):
        from .itc.itc2019 import read_itc2019

        return read_itc2019(path)
    if suffix == ".fet":
        from .fet import read_fet

        return read_fet(path, skip_unsupported=skip_unsupported)
    from .workbook import read_workbook

    return as_read(read_workbook(path, encoding, exams=exams, read_made=read_made))


def read_made(path: Path, problem: Problem, sections: bool) -> Timetable | None:
    """The lectures' timetable for a session, or the exams for the lectures: each keeps clear of the other."""
    return read_timetable(path, problem, earlier=True, sections=sections) if path.is_file() else None


def _is_itc2019(path: Path) -> bool:
    """A spreadsheet may be saved as XML too, and its reader says what to do with it."""
    try:
        with path.open("rb") as file:
            return b"urn:schemas-microsoft-com" not in file.read(4096)
    except OSError:
        return True


def read_timetable(
    path: str | os.PathLike[str], problem: Problem, *, earlier: bool = False, sections: bool = True
) -> Timetable:
    """Read a timetable for `problem`: timetable.csv or exams.csv, their .xlsx, or a .sol, .sln, .xml or .fet file.

    With `earlier`, the problem may have changed since: what no longer exists is noted and left out, not refused.
    A list whose students' sections cannot be found is refused, unless `sections` is False.
    """
    from .output_folder import settled

    notes = settled(Path(path).parent)
    with collector_paused():
        timetable = _read_timetable(Path(path), problem, earlier, sections)
    return replace(timetable, notes=(*notes, *timetable.notes))


def _read_timetable(path: Path, problem: Problem, earlier: bool, sections: bool) -> Timetable:
    suffix = path.suffix.lower()
    if suffix == ".sol":
        from .itc.cbctt import read_sol

        return read_sol(path, problem, earlier=earlier)
    if suffix == ".sln":
        from .itc.exams import read_sln

        return read_sln(path, problem, earlier=earlier)
    if suffix == ".xml" and problem.format == "itc2019":
        from .itc.itc2019 import read_solution

        solution = read_solution(path, problem, earlier=earlier)
        return solution if sections else replace(solution, enrolments={})
    if suffix in (".fet", ".xml"):
        from .fet import read_fet_timetable

        return read_fet_timetable(path, problem, earlier=earlier)
    from .timetable.reader import read_list

    return read_list(path, problem, earlier=earlier, sections=sections)
