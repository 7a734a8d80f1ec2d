"""Take a new list into a workbook: import it as any other, and merge what comes of that."""

from __future__ import annotations

import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...editing.contents import Contents
from ...formats import read_timetable
from ...formats.log import refusal
from ...formats.sheets.files import origin_of
from ...formats.workbook.as_imported import Rows, stored_rows
from ...formats.workbook.schema.sheets import NOT_IMPORTED, SETTING_NAMES
from ...formats.workbook.template.writer import goals_rows
from ...model import Text
from ...reports.listing import csv_bytes
from ...system.collector import collector_paused
from .. import saving
from ..building.sittings import FIRST_ROW, carried_over, in_clock_time
from ..doubts import worst_first
from ..layout import read_layout
from ..pipeline import import_file
from ..report import Imported, NotImported
from ..saving import AnyPath
from .cells import COUNTS
from .changes import CHANGES, HEADERS, Change
from .courses import LABELS
from .lineage import rows_of
from .merging import Incoming, Target, merge

_CARRIED = ("Courses", "Teachers", "Classes", "Rooms", "Terms", "Settings")
_SETTINGS = ("title", "days", "electives may overlap")  # the others in a new workbook are only defaults
_OF_THE_WEEK = ("Periods", "Patterns", "Settings")  # for a list with no times, they are guesses


@dataclass(frozen=True, slots=True)
class TakenIn:
    imported: Imported  # with the files of the merge, and its doubts too. Its counts are those of the list
    changes: tuple[Change, ...]
    changes_file: Path


@collector_paused()
def import_into(files: Sequence[AnyPath], workbook: AnyPath, out: AnyPath | None = None, **options: Any) -> TakenIn:
    """Merge some lists into a copy of `workbook`, in the folder `out`. `options` are those of `import_file`.

    If the result has mistakes, it is saved so that they can be mended, and they are raised. Raises InputError.
    """
    paths, target = [Path(file) for file in files], Target(Path(workbook))
    folder, language = target.out_folder(out, paths), target.contents.language
    with tempfile.TemporaryDirectory() as scratch:
        found = _imported(paths, Path(scratch), target, options | {"language": language})
        fresh = Contents.load(found.workbook)
        assert fresh.problem is not None  # or the import would have raised its mistakes
        timetable = read_timetable(found.timetable, fresh.problem, earlier=True)
        written = {saving.LAYOUT: found.layout.read_bytes()}
    merged = merge(target, _incoming(found, fresh, target))
    # What the reader says is now about the merged workbook, and not about the one that the list alone would make.
    merged = replace(merged, notes=(*merged.notes, *(note for note in found.doubts if note not in fresh.problem.notes)))
    if problem := merged.contents.problem:
        rows = {index + FIRST_ROW: row for index, row in merged.row_of.items()}
        carried = carried_over((fresh.problem, timetable), problem, rows, merged.rooms)
        written[saving.TIMETABLE] = csv_bytes(problem, carried)
    notes = target.save(folder, merged, written, HEADERS) + target.about_result(problem.notes if problem else ())
    found = replace(found, folder=folder, workbook=folder / target.result_name, doubts=worst_first(notes))
    found = replace(found, timetable=folder / saving.TIMETABLE, layout=folder / saving.LAYOUT)
    return TakenIn(found, merged.changes, folder / CHANGES)


def _imported(paths: Sequence[Path], folder: Path, target: Target, options: dict[str, Any]) -> Imported:
    """Last year's corrections to the layout hold for this year's list, if it is laid out alike."""
    own = target.path.parent / saving.LAYOUT
    if options.get("layout") is None and own.is_file():
        options = options | {"dropped_habits": (*read_layout(own).dropped_habits, *options.get("dropped_habits", ()))}
        with suppress(NotImported):
            found = import_file(paths, folder, **dict[str, Any](options, layout=own))
            if not found.reading.doubts.misfits:
                return found
    return import_file(paths, folder, **options)


def _incoming(found: Imported, fresh: Contents, target: Target) -> Incoming:
    rows: dict[str, Rows] = dict(stored_rows(fresh.grids))
    rows = rows or {sheet: list(rows_of(fresh, sheet).values()) for sheet in _CARRIED}  # it was a workbook already
    rows["Enrolments"] = list(rows_of(fresh, "Enrolments").values())
    rows["Settings"] = [row for row in rows["Settings"] if SETTING_NAMES.get(row["setting"]) in _SETTINGS]
    defaults = goals_rows(fresh.language, {})
    rows["Goals"] = [row for row in rows.get("Goals", ()) if row not in defaults]
    entries = found.reading.entries
    is_timed = any(entry.day is not None for entry in entries)
    kinds = {in_clock_time(problem) for problem in (fresh.problem, target.contents.problem) if problem}
    if is_timed and len(kinds) > 1:
        text = Text("One of the file and the workbook counts in periods, and the other in clock time.")
        raise refusal(origin_of(target.path), text)
    titles = (title for title in fresh.grids if title in NOT_IMPORTED.names)
    return Incoming(
        {sheet: own for sheet, own in rows.items() if is_timed or sheet not in _OF_THE_WEEK},
        also_stated=(*LABELS, *COUNTS) if is_timed else (),
        has_sections=any(entry.section for entry in entries),
        appended={title: list(fresh.grids[title].rows.values()) for title in titles},
    )
