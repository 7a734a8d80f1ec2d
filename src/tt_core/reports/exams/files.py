"""Which hand-outs a session gets. Only the office's name students."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ...model import InputError, Language, Note, Result, Text
from ...scoring.crowding import crowding_lines
from ...spelling.names import key, nearest, offer
from ..terminal import table_text
from .pages import door_lists, page_bytes, sections
from .schedule import Schedule
from .tables import BY_CLASS, BY_DATE, BY_STUDENT, DOOR_LISTS, DUTIES, Tables, without_empty_columns


def handout_files(
    result: Result, language: Language, wanted: Collection[str], notes: list[Note], *, public: bool
) -> Iterator[tuple[str, bytes]]:
    tables = Tables(Schedule(result.problem, result.timetable), language)
    if "html" in wanted:
        yield from _pages(result, tables, public)
    if "xlsx" in wanted:
        from .workbook import xlsx_bytes

        yield "exams.xlsx", xlsx_bytes(tables)
    if "ics" in wanted and tables.schedule.held:
        from .calendars import calendar_files

        yield from calendar_files(tables, notes)


def table_texts(result: Result, names: list[str], language: Language) -> Iterator[str]:
    tables = Tables(Schedule(result.problem, result.timetable), language)
    every = [*tables.by_student(), *tables.by_class(), *tables.duties(), *tables.by_room()]
    for name in names:
        if not (found := [table for table in every if key(table.title) == key(name)]):
            hint = offer(nearest(name, (table.title for table in every)))
            raise InputError([Note(Text("“{name}” has no exam and no duty.{hint}", name=name, hint=hint))], language)
        for table in found:
            [(title, header, lines)] = without_empty_columns([table])
            yield table_text(title, [header, *lines])


def _pages(result: Result, tables: Tables, public: bool) -> Iterator[tuple[str, bytes]]:
    schedule, language = tables.schedule, tables.language
    draft = [_DRAFT(language)] if result.score.hard else []
    figures = [] if public else [line(language) for line in crowding_lines(result.problem, result.timetable)]
    by_date = [*sections(tables.changes(result)), *sections(tables.by_date())]
    yield "exams.html", page_bytes(tables, BY_DATE, by_date, kind="dates", notices=[*draft, *figures])
    if schedule.of_class:
        yield "classes.html", page_bytes(tables, BY_CLASS, sections(tables.by_class()), kind="slips", notices=draft)
    if schedule.duties:
        yield "duties.html", page_bytes(tables, DUTIES, sections(tables.duties()), kind="slips", notices=draft)
    if public:
        return
    yield "door-lists.html", page_bytes(tables, DOOR_LISTS, door_lists(tables), kind="doors", notices=draft)
    if schedule.of_student:
        slips = sections(tables.by_student())
        yield "students.html", page_bytes(tables, BY_STUDENT, slips, kind="slips", notices=draft)


_DRAFT = Text("A draft: some exams are unplaced, or some rules are broken.")
