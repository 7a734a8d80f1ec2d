"""The last step: write the workbook, read it back as any other, and write the file's timetable for it."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from ..formats.output_folder import DATES_FILE, IMPORT_LEDGER, SECTIONS_FILE
from ..formats.sheets.grid import Cells, Grid
from ..formats.workbook.as_imported import AS_IMPORTED, stored_lines
from ..formats.workbook.schema.sheets import HABITS, NOT_IMPORTED, SOURCE
from ..formats.workbook.template.writer import workbook_bytes
from ..model import InputError, Language, Meeting, Note, Origin, Placement, Problem, Remedy, Text, Time, Timetable
from ..reports.listing import csv_bytes
from ..spelling.days import WEEKDAYS
from ..spelling.names import key
from ..spelling.notation import notation
from ..system.files import digest, file_digest, identity, is_open_elsewhere, move, write_atomic
from ..system.folder import LOCK, PATIENCE, next_number, read_ledger
from ..system.locks import locked
from . import doubts as reasons
from .apply.reading import Reading
from .building.dates import change_rows
from .building.joining import keys
from .building.sittings import FIRST_ROW
from .doubts import Doubts
from .drafting import Built
from .habits.listing import sheet_lines
from .kept_doubts import keep_doubts
from .layout import layout_text
from .own_workbook import Book, read_grids

WORKBOOK, TIMETABLE, LAYOUT = "courses.xlsx", "timetable.csv", "layout.toml"

AnyPath = str | os.PathLike[str]


def save(folder: Path, reading: Reading, built: Built) -> dict[str, int]:
    """Returns the counts. If the workbook has mistakes, it is saved so that they can be mended, and they are raised."""
    doubts, language, rows = reading.doubts, reading.language, built.rows
    left = [[str(left.origin), left.reason(language), *left.cells] for left in doubts.left_out]
    header = [SOURCE(language), Text("reason")(language), Text("cells")(language)]
    others = {NOT_IMPORTED(language): [header, *left]} if left else {}
    others |= {HABITS(language): sheet_lines(built.habits, language)} if built.habits else {}
    names = [WEEKDAYS[language][day] for day in built.days]
    written: dict[str, dict[int, Cells]] = {}
    if any(entry.held_on for entry in reading.entries):
        with suppress(InputError):  # its mistakes are raised below
            workbook_bytes(language, rows, file_name=WORKBOOK, days=names, written=written)
            rows = {**rows, "Changes": change_rows(_read_back(written), built.offerings, reading.entries, language)}
    others[AS_IMPORTED(language)] = stored_lines(rows)
    book = workbook_bytes(language, rows, file_name=WORKBOOK, days=names, others=others, written=written)
    try:
        problem = _read_back(written)
    except InputError:
        replace_files(folder, {LAYOUT: layout_text(reading.layout).encode(), WORKBOOK: book}, doubts)
        raise
    n_patterns = len({row["pattern"] for row in rows["Patterns"]})
    return save_book(folder, reading, Book(book, problem, _timetable(problem, built), n_patterns))


def save_book(folder: Path, reading: Reading, book: Book) -> dict[str, int]:
    """Returns the counts."""
    data, problem, timetable, n_patterns = book
    files = {LAYOUT: layout_text(reading.layout).encode(), WORKBOOK: data, TIMETABLE: csv_bytes(problem, timetable)}
    replace_files(folder, files, reading.doubts)
    reading.doubts.notes += problem.notes
    n_meetings = sum(len(course.lengths) for course in problem.courses)
    return {
        "meetings": n_meetings,
        "unplaced": n_meetings - len(timetable.placements),
        "without_slot": sum(not course.lengths for course in problem.courses),
        "teachers": len(problem.teachers),
        "classes": len(problem.classes),
        "rooms": len(problem.rooms),
        "terms": sum(bool(term.name) for term in problem.terms),
        "days": problem.week.n_days,
        "periods": notation(problem.week).own_bells.n_periods,
        "students": len(problem.students),
        "requests": sum(len(student.requests) for student in problem.students),
        "joint_lectures": sum(len(course.listings) > 1 for course in problem.courses),
        "courses": sum(len(course.listings) for course in problem.courses),
        "patterns": n_patterns,
        "not_imported": sum(left.reason not in reasons.HARMLESS for left in reading.doubts.left_out),
    }


def is_imported(workbook: Path) -> bool:
    """Whether an import wrote it, and so the timetable beside it too."""
    return workbook.name == WORKBOOK and workbook.with_name(IMPORT_LEDGER).exists()


def out_folder(out: AnyPath | None, inputs: Sequence[Path], language: Language, also: Sequence[str] = ()) -> Path:
    """By default it is named after the first input. Raises InputError if our files, or `also` these, cannot go in."""
    folder = Path(f"{Path(os.path.abspath(inputs[0])).stem}-imported" if out is None else out)
    given = {identity(path) for path in inputs}
    for path in (folder, *(folder / name for name in (WORKBOOK, TIMETABLE, LAYOUT, *also))):
        if identity(path) in given:
            text = Text("{path} is the input, and would be written over.", path=path)
            raise InputError([Note(text.with_remedy(Remedy("out")))], language)
    if is_open_elsewhere(folder / WORKBOOK):
        text = Text("{path} is open in another program. Close it.", path=folder / WORKBOOK)
        raise InputError([Note(text.with_remedy(Remedy("out")))], language)
    return folder


def _read_back(written: Mapping[str, dict[int, Cells]]) -> Problem:
    return read_grids(WORKBOOK, {title: Grid(Origin(file=WORKBOOK, sheet=title), written[title]) for title in written})


def _timetable(problem: Problem, built: Built) -> Timetable:
    rooms = {key(room.name): room.name for room in problem.rooms}
    placements: dict[Meeting, Placement] = {}
    for course in problem.courses:
        origin = course.listings[0].origin
        meetings = built.offerings[origin.row - FIRST_ROW].meetings if origin else []
        for own, meeting in zip(course.meetings, meetings, strict=False):
            start, end = (
                map(problem.week.tick_at, meeting.clock)
                if meeting.clock
                else (meeting.periods[0] - 1, meeting.periods[-1])
            )
            # In clock time, a row's days are all one meeting.
            days = sorted({built.days.index(same.day or 0) for same in (meetings if meeting.clock else [meeting])})
            used = tuple(rooms[name] for name in map(key, meeting.rooms) if name in rooms)
            if len(used) > 1:  # in the order that its course lists them
                used = next((option for option in course.rooms if keys(option) == keys(used)), used)
            placements[own] = problem.placement(Time(days=tuple(days), start=start, length=end - start), used)
    return Timetable(placements)


def replace_files(folder: Path, files: Mapping[str, bytes], doubts: Doubts) -> None:
    """The old timetable goes first and the new one comes last, so that it never stands beside the wrong workbook."""
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder / LOCK, PATIENCE):
        keep_doubts(folder, doubts.notes)
        ours = []
        with suppress(OSError, ValueError):
            ours = list(json.loads((folder / IMPORT_LEDGER).read_bytes()))
        number = next_number(folder, "backup")  # one for all, by which a timetable finds its sections
        solved = [name for name in (SECTIONS_FILE, DATES_FILE) if name in read_ledger(folder).files]
        for name in dict.fromkeys((TIMETABLE, *solved, WORKBOOK, LAYOUT, *files)):
            path = folder / name
            if os.path.lexists(path) and (file_digest(path) not in ours or (solved and name == TIMETABLE)):
                move(path, backup := path.with_suffix(f".backup-{number}{path.suffix}"))
                doubts.add("backup", None, path, backup.name)
        (folder / TIMETABLE).unlink(missing_ok=True)
        write_atomic(
            folder / IMPORT_LEDGER, json.dumps([*map(digest, files.values()), file_digest(folder / WORKBOOK) or ""])
        )
        for name, data in files.items():
            write_atomic(folder / name, data)
