"""What a form needs to know of a sheet: its columns, what may go in them, and the rows that it could have."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ..formats.log import CellError
from ..formats.workbook.read.courses.pinned_rooms import COLUMN as PINNED_ROOMS
from ..formats.workbook.read.settings import goal_names
from ..formats.workbook.schema.choices import FROM_SHEET, choices
from ..formats.workbook.schema.hints import NOTES
from ..formats.workbook.schema.sheets import RULE_COLUMNS, SETTING_NAMES, SHEETS
from ..formats.workbook.schema.words import Words
from ..formats.workbook.template.writer import settings_rows
from ..model import Resource, Text
from ..model.goals import DEFAULT_WEIGHTS, EXAM_WEIGHTS, GOALS
from ..spelling.duties import with_whole_duties
from ..spelling.names import Names, key, unquote
from ..spelling.terms import identity
from .contents import Contents
from .records import OWN, Edit, Record

KINDS = {"Teachers": "teacher", "Classes": "class", "Rooms": "room"}
_NAMED_ROWS: dict[str, Words] = {"Settings": SETTING_NAMES, "Goals": goal_names()}


@dataclass(frozen=True, slots=True, kw_only=True)
class Field:
    name: str  # as in a Record
    title: Text
    hint: Text | None = None
    required: bool = False
    names: bool = False  # it holds a list of names
    refers: bool = False  # what it holds is meant to be named elsewhere in the workbook


def fields(contents: Contents, sheet: str, record: Record | None = None) -> list[Field]:
    """Every column that the sheet can have, and then the workbook's others. `record` settles a setting's hint."""
    found = [
        Field(
            name=name,
            title=Text.verbatim(word.__call__),
            hint=NOTES.get(f"{sheet}.{_about(name, record)}") or NOTES.get(f"{sheet}.{name}") or NOTES.get(name),
            required=name in SHEETS[sheet].required,
            names=word.many and not word.dated and name not in (*RULE_COLUMNS.words, PINNED_ROOMS),
            refers=f"{sheet}.{name}" in FROM_SHEET or (name == "term" and sheet != "Terms"),
        )
        for name, word in SHEETS[sheet].columns.words.items()
    ]
    others = [name for name in contents.sheet(sheet).columns if name not in SHEETS[sheet].columns.words]
    return found + [Field(name=name, title=Text.verbatim(name[1:])) for name in others]


def _about(column: str, record: Record | None) -> str:
    """A setting's value goes by the setting's name."""
    is_value = record is not None and column == "value"
    return (SETTING_NAMES.get(record.cells.get("setting", "")) if record and is_value else None) or column


def name_in(record: Record) -> str:
    return unquote(record.cells.get(SHEETS[record.sheet].required[0], ""))


def resource_of(record: Record) -> tuple[str, str] | None:
    """Its kind, and the key of its name."""
    return (KINDS[record.sheet], key(name_in(record))) if record.sheet in KINDS else None


def by_key(resource: Resource) -> tuple[str, str]:
    return resource.kind, key(resource.name)


def records(contents: Contents, sheet: str) -> list[Record]:
    """The sheet's rows, and one for each name, setting or goal that is in use without a row."""
    listed = list(contents.sheet(sheet).records.values())
    if words := _NAMED_ROWS.get(sheet):
        have = {words.get(name_in(record)) for record in listed}
        weights = EXAM_WEIGHTS if contents.exams else DEFAULT_WEIGHTS
        goals = [{"goal": GOALS[name].title(contents.language), "weight": f"{w:g}"} for name, w in weights.items()]
        settings = settings_rows(contents.language, {"calendar id": ""})
        defaults = [Record(sheet, 0, row) for row in (goals if sheet == "Goals" else settings)]
        return listed + [record for record in defaults if words.get(name_in(record)) not in have | {"format"}]
    if sheet == "Periods" and not listed:
        return [Record(sheet, 0, {"period": period.name}) for period in contents.times.week.periods]
    same = identity if sheet == "Terms" else key
    have = {same(name_in(record)) for record in listed}
    unlisted = {same(name): name for name in _in_use(contents, sheet) if name and same(name) not in have}
    return listed + [Record(sheet, 0, {SHEETS[sheet].required[0]: name}) for name in unlisted.values()]


def _in_use(contents: Contents, sheet: str) -> Iterator[str]:
    if sheet == "Teachers":
        yield from (name for course in contents.courses for name in (*course.teachers, *course.candidates))
        yield from map(name_in, contents.sheet("Availability").records.values())
    elif sheet == "Terms":
        yield from (course.term for course in contents.courses)
    elif sheet == "Classes":
        yield from (name for course in contents.courses for name in course.classes)
    elif sheet == "Rooms" and not contents.sheet(sheet).records:
        yield from (name for course in contents.courses for option in course.rooms for name in option)


def options(contents: Contents, sheet: str, column: str, record: Record) -> list[str]:
    """What to offer in a field: the names that it may hold, or else its usual words and what other rows have."""
    listings = (listing for course in contents.courses for listing in course.listings)
    if source := FROM_SHEET.get(f"{sheet}.{column}"):
        found = [*map(name_in, records(contents, source)), *_column(contents, source, "type")]
        if (sheet, column) == ("Courses", "teachers") and _column(contents, "Teachers", "can teach"):
            found.append("?")
    elif column == "can teach":
        found = [listing.name for listing in listings]
    elif column == "courses":
        found = [listing.code if listing.has_code else listing.name for listing in listings]
    elif sheet in ("Enrolments", "Exams") and column == "course":
        found = _column(contents, "Courses", "id")
        found += [listing.code if listing.has_code else listing.name for listing in listings]
    elif column in ("term", "parts"):
        found = [*map(name_in, records(contents, "Terms")), *(choices("term", contents.language) or [])]
    elif (usual := choices(_about(column, record), contents.language)) is not None:
        found = usual
    elif column in (*SHEETS[sheet].required, *RULE_COLUMNS.words, "id") or column.startswith(OWN):
        found = []
    else:
        found = sorted(_column(contents, sheet, column), key=lambda text: (len(text), text))
    return list(dict.fromkeys(filter(None, found)))


def captions(contents: Contents, sheet: str, column: str) -> dict[str, str]:
    """For options that say little by themselves."""
    if (sheet, column) not in (("Rules", "courses"), ("Enrolments", "course"), ("Exams", "course")):
        return {}
    listings = (listing for course in contents.courses for listing in course.listings)
    return {listing.code: f"{listing.code} {listing.name}" for listing in listings if listing.has_code}


def _column(contents: Contents, sheet: str, column: str) -> list[str]:
    return list(
        {record.cells[column]: None for record in contents.sheet(sheet).records.values() if column in record.cells}
    )


def split(text: str, known: Names) -> list[str]:
    try:
        return with_whole_duties(known.split(text))
    except CellError:
        return [text]


def setting(contents: Contents, name: str, value: str) -> Edit:
    rows = (record for record in records(contents, "Settings") if SETTING_NAMES.get(name_in(record)) == name)
    return Edit(next(rows), {"value": value})


def weighting(contents: Contents, goal: str, weight: float) -> Edit:
    rows = (record for record in records(contents, "Goals") if goal_names().get(name_in(record)) == goal)
    return Edit(next(rows), {"weight": f"{weight:g}"})
