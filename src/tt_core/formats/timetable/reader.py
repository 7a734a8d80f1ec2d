"""Read a timetable's file: find its list, and gather its places, its sections and its moves by hand."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from tt_core.model import DatedPlacement, Meeting, Placement, Problem, Severity, Text, Timetable, compare
from tt_core.model.invigilation import Hall
from tt_core.model.problem import HandMove
from tt_core.spelling.names import key

from ..log import Log, brief, refusal
from ..output_folder import companion_files, list_names, unedited_twin
from ..sheets.files import open_sources, origin_of
from ..sheets.grid import Source
from ..workbook.schema.sheets import EXAM_LIST, LIST, SEAT_LIST, Sheet, is_header
from ..workbook.schema.words import Words
from ..workbook.tables.row import Row
from ..workbook.tables.table import Table
from .carried_sections import read_carried
from .edits import are_other_rooms, check_grids, hidden_rows
from .enrolments import SectionsReader
from .matching import Spellings, unguarded
from .rows import Placed, RowReader

_MOST_GUESSES = 20  # sheets to look into when none has the list's name


def read_list(path: Path, problem: Problem, *, earlier: bool = False, sections: bool = True) -> Timetable:
    log, reader, released = Log(problem.language), RowReader(problem, earlier), None
    with open_sources(path, log, is_header) as sources:
        _refuse_exams(path, sources, reader.cells.sheet)
        rows = _rows(_find_list(path, sources, reader.cells.sheet, log), log, earlier)
        if recorded := hidden_rows(sources):
            check_grids(sources, recorded, log)
        else:
            released = reader.cells.released_grids(sources)
    placed = reader.read(rows)
    placements = {meeting: found.place for meeting, found in placed.items() if found.place}
    enrolments, n_clashes = {}, {}
    if problem.students:
        roll = SectionsReader(problem, reader.course_of_row, log, earlier=earlier)
        enrolments = roll.read(path, read_carried(recorded)) if sections else roll.without_choice()
        n_clashes = roll.n_clashes
    for file in companion_files(path, list_names(problem)[1])[:1] if problem.cohorts and sections else ():
        placements = _seated(problem, placements, file, log)
    if released and not log.errors:
        released.check(placements, log)
    on_dates = frozenset[DatedPlacement]()
    if problem.has_dated_rows and not log.errors:
        from .dated_choices import ChoiceReader

        on_dates = ChoiceReader(problem, Timetable(placements), log, earlier=earlier).read(
            path, recorded, reader.course_of_row
        )
    log.check()
    by_hand = {}
    for meeting, place in placements.items():
        course = problem.course[meeting.course]
        moved, rooms = released.moved(course, place) if released else reader.moved(course, placed[meeting])
        if moved or rooms:
            by_hand[meeting] = HandMove(placed[meeting].row.at("day" if moved else "rooms"), rooms)
    if not (recorded or released) and (twin := unedited_twin(path)):
        written = read_list(twin, problem, earlier=True, sections=False)
        by_hand = _moved_since(problem, written, Timetable(placements, enrolments=written.enrolments), placed)
    return Timetable(
        placements,
        enrolments=enrolments,
        on_dates=on_dates,
        notes=tuple(log.warnings),
        by_hand=by_hand,
        altered=reader.lengthened(placed) if earlier and enrolments else frozenset(),
        n_clashes=n_clashes,
    )


def _seated(problem: Problem, placements: dict[Meeting, Placement], file: Path, log: Log) -> dict[Meeting, Placement]:
    """The placements with the rooms that seats.csv gives split exams' students. The input says who sits what."""
    with open_sources(file, log, is_header) as sources:
        rows = _rows(Table(sources[0].load(), SEAT_LIST, log), log, earlier=False)
    exams, rooms = Spellings(problem.course), Spellings(problem.room, joiners="+＋")
    students = Spellings(cohort.name for cohort in problem.cohorts if not cohort.classes)
    seated: dict[tuple[str | None, str | None], list[str]] = defaultdict(list)
    for row in rows:
        if student := students.get(row["student"]):
            seated[exams.get(row["id"]), rooms.get(row["room"])].append(student)
    found = dict(placements)
    for meeting, place in placements.items():
        if len(place.rooms) > 1 and any(seated[meeting.course, room] for room in place.rooms):
            halls = place.halls or tuple(Hall(room=room) for room in place.rooms)
            halls = tuple(replace(hall, students=tuple(seated[meeting.course, hall.room])) for hall in halls)
            found[meeting] = replace(place, halls=halls)
    return found


def _refuse_exams(path: Path, sources: list[Source], wanted: Sheet) -> None:
    if (
        "date" not in wanted.required
        and sources
        and path.is_file()
        and path.name.casefold().startswith(("exams", "試験"))
    ):
        table = Table(sources[0].load(), EXAM_LIST, Log())
        if table.usable and table.header:
            raise refusal(origin_of(path), Text("This is a list of exams. Add --exams."))


def _rows(table: Table, log: Log, earlier: bool) -> list[Row]:
    rows, header = table.rows(), table.grid.at(table.header)
    if table.usable and not {"id", "course"} & {word.en for word in table.columns.values()}:
        log.error(header, Text('There is no column "id" or "course" to say which course a row is about. Add one.'))
        log.check()
    for column in table.as_read():
        if column.taken_for is None and column.header in table.unread.values():
            text = Text(
                'Only day, period and rooms are read from a timetable, so "{header}" is passed over.',
                header=column.header,
            )
            log.warn(column.origin, text, kind="list-column", severity=Severity.REMARK, about=column.header)
    if earlier and table.usable and not rows:
        log.warn(header, Text("There are no rows under this header, so every meeting is placed anew."))
    if table.grid.delimiter:
        for row in rows:
            row.cells = {column: unguarded(text) for column, text in row.cells.items()}
    return rows


def _moved_since(
    problem: Problem, written: Timetable, edited: Timetable, placed: dict[Meeting, Placed]
) -> dict[Meeting, HandMove]:
    """The moves by hand in a list that keeps no record of what it was written with."""
    found = {meeting: move for meeting, move in written.by_hand.items() if meeting in placed}
    for change in compare(problem, written, edited).meetings:
        if change.after:
            course, before = problem.course[change.meeting.course], change.before.rooms if change.before else ()
            rooms = are_other_rooms(course, change.after.rooms, before)
            found[change.meeting] = HandMove(placed[change.meeting].row.at("day"), rooms)
    return found


def _find_list(path: Path, sources: list[Source], sheet: Sheet, log: Log) -> Table:
    if path.is_dir():
        raise refusal(
            origin_of(path),
            Text("This is a folder. Name timetable.csv or timetable.xlsx in it, whichever is up to date."),
        )
    visible = [source for source in sources if not source.hidden]
    named = sorted((found[1], i) for i, source in enumerate(visible) if (found := Words(LIST.name).match(source.name)))
    if len(visible) == 1 or (named and named[0][0] == 0):
        table = Table(visible[named[0][1] if named else 0].load(), sheet, log)
        if table.grid.rows:
            name = table.grid.origin.sheet
            for other in (visible[index] for _, index in named[1:] if key(name) in key(visible[index].name)):
                log.warn(
                    other.origin,
                    Text('The timetable is read from "{name}", and this copy is passed over.', name=brief(name)),
                )
            return table
    tables = [
        table
        for source in visible[:_MOST_GUESSES]
        if (table := Table(source.load(), sheet, log)).usable and table.header
    ]
    if len(tables) == 1:
        return tables[0]
    raise refusal(
        origin_of(path),
        Text(
            'There is no list of meetings here. Give the CSV file, or a workbook with a visible sheet "List" '
            "that has the columns {columns}.",
            columns=Text.joined(sheet.columns.words[name].text for name in dict.fromkeys(("id", *sheet.required))),
        ),
    )
