"""What an import says of its guesses, and of what it left out. Each doubt says how to put a wrong guess right."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..formats.log import brief
from ..model import Note, Origin, Remedy, Severity, Text
from .records import Record

# What may hide a clash, or show a false one.
_GRAVE = {
    "much-left-out": Text(
        'Much of the file is not imported: {lost} rows or cells, against {kept} meetings that are. See "Not imported".'
    ),
    "few-placed": Text(
        "{unplaced} of {total} meetings have no day and period. If the file gives them, name their column."
    ),
    "own-workbook": Text(
        "These are the patterns of a Komawari workbook, which an import leaves out. Such a workbook, or its "
        "folder of CSV files, can be solved as it is."
    ),
    "times-missed": Text(
        'No course is given a time, though the file has days or times such as "{text}". It is probably misread: '
        'see "Not imported", or name their column.'
    ),
    "one-time": Text(
        "As read, every meeting is on one day or starts in one period. Check the columns taken for the day and period."
    ),
    "not-people": Text(
        'Teachers such as "{name}" ({count} in all) look like courses, rooms or classes. The file may be misread: '
        "check the Teachers sheet."
    ),
    "teacher-count": Text(
        "{teachers} teachers for {meetings} meetings is unusual. Check that the Teachers sheet has one person in "
        "each row."
    ),
    "many-teams": Text(
        'Most meetings have several teachers, as in "{names}". Check that no name is cut in two, and none is a room.'
    ),
    "many-clashes": Text(
        "Teachers are in two places at once in {percent}% of their periods, so the terms, times or teachers are "
        "probably misread. Check what each column was taken for."
    ),
    "no-course": Text("No column was taken for the courses, so they are named for their {field}."),
    "no-teachers": Text("No column was taken for the teachers, so nothing keeps them from clashes."),
    "few-teachers": Text("{count} of {total} courses have no teacher. Fill them in, or name another column."),
    "odd-teacher": Text(
        '"{name}" is taken for one teacher, though it does not look like a name. Mend it in the workbook if it is not.'
    ),
    "one-or-two": Text(
        '"{name}" is taken for one teacher, though the others have only surnames. If it is two, put a comma between '
        "them."
    ),
    "unused-times": Text("Column {column} holds days or times too, and is not used."),
    "time-unread": Text('"{text}" is not understood as a day and a period, so this course has no place yet.'),
    "time-partly-read": Text(
        '"{course}" also has "{text}", which is not understood as a time and is left out. Add that meeting in the '
        "workbook."
    ),
    "dated": Text(
        'The file has dates, and no days of the week. What is on "{text}" is taken to be on that day of every week.'
    ),
    "no-end": Text(
        "This has a start and no end, and is taken to last {minutes} minutes. Mend that on the Patterns sheet."
    ),
    "unlisted-course": Text(
        'Students ask for "{course}", which is not in the list of courses. It is added, with no teacher and no time.'
    ),
    "unreadable": Text(
        "This cell holds {text}, an error or a formula with no stored value, and is read as blank. Mend it and "
        "import again."
    ),
    "together-rooms": Text(
        '"{course}" is taken for one lecture with the course at {cell}, though their rooms differ, and is given them '
        'all: {rooms}. If they are two, clear their "together".'
    ),
    "blocks": Text(
        "Courses that meet at once for one class are taken as choices for its students, not as clashes, and start "
        'together (sets of them: {count}). Clear "block" where that is wrong.'
    ),
    "electives": Text(
        "Courses overlap others of their class ({count} in all), and the file does not say which are required. They "
        'are taken as electives, which may overlap. Put yes under "required" where they may not.'
    ),
    "everyone": Text(
        '"{text}" is not a class, so no students are kept free for this course. List its classes in the workbook.'
    ),
    "clashes": Text(
        "As read, the file books teachers for two courses at once ({count} in all). If that is not so, a term or a "
        "name has been misread."
    ),
    "left-out": Text('This is not imported ({reason}). All such rows are on the sheet "Not imported".'),
    "single-date": Text('"{course}" meets only on {date}, so it has no weekly slot.'),
    "long-meeting": Text(
        '"{text}" lasts {hours} hours. If it has a slip, such as pm for am, mend the file and import again.'
    ),
    "carried-over": Text(
        "These files are the sheets of a Komawari workbook already, and are carried over as they are: {sheets}."
    ),
    "day-letters": Text("The days are taken to be: {days}. If not, correct what they mean."),
    "time-codes": Text(
        'The times are taken for codes, such as "{code}" for "{time}". If they are not, correct what they mean.'
    ),
    "misfit-sheet": Text('The layout does not fit "{sheet}": the headers or axes that it looks for are not all there.'),
    "misfit-gone": Text('The layout reads a sheet "{sheet}", which these files do not have.'),
    "misfit-column": Text('The layout reads a column "{header}", which is gone or may have moved.'),
    "misfit-cell": Text('"{text}" fits none of the layout\'s patterns, and is taken whole for a course.'),
}
# What was taken to be so.
_ASSUMED = {
    "surname-first": Text(
        'A comma between names, as in "{name}", is taken to follow a surname, not to part two teachers.'
    ),
    "by-values": Text("Column {column} is taken for {field} by its values alone."),
    "rivals": Text("Column {column} is taken for {field}, though {rival} could be."),
    "refused": Text(
        'Column {column} is headed "{header}", but its values do not look like {field}, so it is not used.'
    ),
    "grid-cells": Text(
        'A grid does not say which line of a cell is which. "{text}" is read as: {reading}. Check the workbook '
        "against it."
    ),
    "legend": Text('"{course}" takes its teachers from the table at {cell}.'),
    "abbreviation": Text('"{short}" is taken as short for "{course}", and given its teachers.'),
    "looked-up": Text('The names for "{header}" are taken from {sheet}.'),
    "named-slots": Text('The column "{header}" is taken to name slots, whose times are those in the grid.'),
    "two-scripts": Text(
        'Teachers are taken to be named twice, as in "{name}", and the name in Latin letters is left out.'
    ),
    "was-date": Text('Excel has turned this cell into a date. It is read as "{text}".'),
    "time-blank": Text(
        '"{course}" has no time, and is taken to need one. If it has no weekly slot, put 0 under "per week".'
    ),
    "time-and-none": Text('"{course}" has both a time and "{word}". It is taken to meet at that time every week.'),
    "paired-times": Text('The days "{days}" and the times "{times}" are paired in order.'),
    "numbered-days": Text("The days are numbers, and {number} is taken for Monday."),
    "period-zero": Text("The file has a period 0, so every period's number is one higher here."),
    "clock-periods": Text("The file's clock times are numbered as periods 1 to {last}. The Periods sheet lists them."),
    "afternoon": Text(
        '"{text}" does not say am or pm, and is taken to reach into the afternoon (rows like it: {count}). If it '
        "does not, mend the Patterns sheet."
    ),
    "length-unit": Text('The length "{text}" is taken as {minutes} minutes. If it is not, mend the Patterns sheet.'),
    "no-pattern": Text(
        '"{course}" has no days and times, so it is not placed. To place it, give it a pattern and clear "per week".'
    ),
    "split-course": Text(
        '"{course}" meets at different hours or in different rooms, so it has {count} rows, which move apart. Rules '
        "can tie them."
    ),
    "several-courses": Text(
        '"{course}" could be any of {count} courses or terms, and its students are put in all. Delete the others on '
        "Enrolments."
    ),
    "fortnightly": Text('"{course}" meets every other week, and the file does not say which. See the column "weeks".'),
    "semesters": Text(
        "Semesters {numbers} are taken to be counted through a degree: the odd ones run at once, as Semester 1, and "
        'the even ones as Semester 2. If they follow each other, mend "term".'
    ),
    "half-term": Text(
        'By their dates or marks, courses such as "{course}" take only a part of their term, here "{term}". Those of '
        "the two halves may share a time."
    ),
    "term-blank": Text('"{course}" has no term, and is taken to run all year.'),
    "struck": Text('What is struck through in "{text}" is left out.'),
    "value-unread": Text('"{text}" is not understood as {field}, and is left out.'),
    "together": Text(
        '"{course}" and "{other}" have one teacher and one time, and are taken for one lecture. If they are two, '
        'clear their "together".'
    ),
    "shared-sheet": Text(
        'The courses on "{sheet}" are taken to be for all of these: {classes}. If not, mend their "classes".'
    ),
    "electives-overlap": Text(
        'Electives of one class meet at once in the file, so the setting "electives may overlap" is on.'
    ),
    "made-classes": Text(
        'The classes are made from {fields}, as in "{name}". Each is taken to have students of its own; where they '
        "share some, say so on the Classes sheet."
    ),
    "room-blank": Text(
        '"{course}" has no room in the file, and is taken to need none. Clear its "rooms" to have one chosen.'
    ),
    "week-guessed": Text(
        "The file gives no times, so the week is taken to have {days} days of {periods} periods. See the Settings "
        "and Periods sheets."
    ),
    "no-room": Text('"{text}" is taken for a note, and not for a room.'),
    "new-sheet": Text('This sheet is not in the layout, and is read as "{sheet}" is.'),
    "new-column": Text('The column "{header}" is not in the layout, and is not read.'),
}
# What does no harm.
_REMARKS = {
    "clock-time": Text(
        "The workbook is in clock time. If the file's times are those of fixed periods, take them for periods."
    ),
    "backup": Text("{path} was not as an import left it, so it is kept as {name}."),
    "hidden": Text("This sheet is hidden, and is not read."),
}
_GRAVE["times-refused"] = _ASSUMED["refused"]
_BY_SEVERITY = {Severity.CLASH: _GRAVE, Severity.ASSUMED: _ASSUMED, Severity.REMARK: _REMARKS}
DOUBTS = {kind: (severity, text) for severity, texts in _BY_SEVERITY.items() for kind, text in texts.items()}
_REMEDIES = {
    "few-placed": Remedy("map", "time=COLUMN"),
    "times-missed": Remedy("map", "time=COLUMN"),
    "no-teachers": Remedy("map", "teachers=COLUMN"),
    "few-teachers": Remedy("map", "teachers=COLUMN"),
    "by-values": Remedy("map"),
    "time-unread": Remedy("solve"),
    "clashes": Remedy("check"),
}

TITLE = Text("a title or a note")
TOTAL = Text("a total")
SKIPPED = Text("the layout skips it, as it does a translation")
FREE = Text("a break or a free period")
HARMLESS = (TITLE, TOTAL, SKIPPED, FREE)  # nothing is lost with these
ERROR = Text("it is an error value")
NAMELESS = Text("it names no course")
CANCELLED = Text("it is cancelled")
STRUCK = Text("it is struck through")
NO_TABLE = Text("it is in no list of courses or grid")
NO_PERIODS = Text("it is under a row of days, with no periods beside it")
UNUSED_LEGEND = Text("it is beside a grid, and matches nothing in it")
CLOCK_TIMES = Text("it gives clock times, where others give periods")
PERIODS = Text("it gives periods, where others give clock times")
STUDENTS = Text("it is about a student, and names no course")
NO_REQUEST = Text("it lacks a student or a course")
DROPPED = Text("the request is withdrawn")


def worst_first(notes: Iterable[Note]) -> tuple[Note, ...]:
    return tuple(sorted(dict.fromkeys(notes), key=lambda note: note.severity))


class LeftOut(NamedTuple):
    """Something in the file that is not in the workbook."""

    origin: Origin
    reason: Text
    cells: tuple[str, ...]


class Doubts:
    def __init__(self) -> None:
        self.notes: list[Note] = []
        self.left_out: list[LeftOut] = []

    def add(self, kind: str, origin: Origin | None, *values: object, remedy: Remedy | None = None) -> None:
        """The values are in the order that the English has them."""
        severity, text = DOUBTS[kind]
        shown = [value if isinstance(value, Text) else brief(str(value)) for value in values]
        named = dict(zip(dict.fromkeys(re.findall(r"\{(\w+)\}", text.en)), shown, strict=True))
        about = brief(values[0]) if values and isinstance(values[0], str) else ""
        remedy = remedy or _REMEDIES.get(kind)
        text = text.filled(**named).with_remedy(remedy) if remedy else text.filled(**named)
        self.notes.append(Note(text, origin, kind=f"import-{kind}", severity=severity, about=about))

    @property
    def misfits(self) -> list[Note]:
        """Those about a layout that no longer fits."""
        return [note for note in self.notes if note.kind.startswith("import-misfit")]

    def leave(self, record: Record, reason: Text) -> None:
        self.left_out.append(LeftOut(record.origin, reason, (*record.struck.values(), *record.cells.values())))
        if reason not in HARMLESS:
            self.add("left-out", record.origin, reason)
