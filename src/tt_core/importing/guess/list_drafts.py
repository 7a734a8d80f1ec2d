"""Begin the draft of a list: its columns, its headings, and what a program or Excel has disguised."""

from __future__ import annotations

import re
from itertools import pairwise

from ...formats.sheets.grid import Dated, letters
from ...spelling.days import lettered_days
from ..apply.lists import columns_of, header_at, is_note
from ..apply.values import write_out
from ..doubts import Doubts
from ..fields import TIMES
from ..layout import Place
from ..layout.parts import HEADING, TITLE, Lesson
from ..layout.templates import divide, slots_of
from ..notation import clock_times, patterns, slots
from ..notation.headers import field_named, fields_named, is_header, under
from ..records import Column, Table
from . import looks
from .cells.stating import state_lessons
from .drafts import Draft
from .grid_drafts import LABEL_FIELDS
from .tables.lists import has_double_rows, headers_of, stacked_height
from .values.axis_labels import hours_meant
from .values.day_names import days_meant
from .values.time_codes import clocks_meant, lettered_periods, moments_meant, times_meant

_SHARING = ("course", "teachers", "rooms", "id")  # fields that are written in one cell
# A line for each meeting, whose room may follow its campus and its building.
_MEETINGS = tuple(
    "{teachers} / {time}" + place
    for place in ("; {notes}, {notes}, {rooms}", "; {notes}, {rooms}", "; {rooms}", " / {rooms}", "")
)
_MONTH_AND_DAY = re.compile(r"(?:\d{4}-)?(\d\d?)[-月](\d\d?)日?")
_CJK = re.compile(f"[{patterns.CJK}]")
_FIRST_ROWS = 200
_FEW_ROWS = 10


def begin_list(draft: Draft, doubts: Doubts) -> None:
    _list_columns(draft)
    _find_headings(draft)
    draft.cut()
    if not draft.table.records:
        return
    _move_headers_past_comma(draft)
    for column in (column for column in draft.table.columns if column.key not in draft.stated):
        _undo_zeros(draft, column)
        _undo_dates(draft, column, doubts)
        _decode_times(draft, column, doubts)
        _write_out_times(draft, column, doubts)
    joins = (_join_names, _join_ticked_days, _join_ends_of_days, _join_ticked_courses)
    if sum(step(draft) for step in (_skip_translations, _share_out, _part_meetings, *joins)):
        draft.cut()
    _find_lists_of_students(draft)


def _list_columns(draft: Draft) -> None:
    layout, first = draft.layout, draft.blocks[0][1]
    labels, layout.columns = layout.columns, {}
    for page, block in draft.blocks:
        top = next(own for at, own in draft.blocks if at is page)  # a repeated header may have too few rows to judge by
        is_double = len(block.headers) == len(top.headers) == 2 and has_double_rows(page, top.headers[0])
        height = 1 if block.headers else stacked_height(page, page.between(block.range.top, block.range.last_row + 1))
        across = block.range.left - first.range.left if first.range.right else 0
        for below, rows in enumerate([(row,) for row in block.headers] if is_double else [block.headers] * height):
            said = headers_of(page, rows)
            for number in columns_of(page, block):
                name = letters(number if number in block.shared else number - across) + (
                    str(below + 1) if below else ""
                )
                column = layout.columns[name] = layout.columns.get(name) or labels.pop(name, None) or draft.column(name)
                column.header = tuple(dict.fromkeys((*column.header, header_at(page, rows, number))))
                column.below = below
                draft.hints.setdefault(name, Column(name, said[number].text if number in said else ""))
    for column in layout.columns.values():
        column.header = column.header if any(column.header) else ()
    layout.columns |= labels
    for name, column in labels.items():
        likely = LABEL_FIELDS.get(name) or (name.partition("-")[2] if name.startswith(TITLE) else "")
        draft.hints[name] = Column(name, next(iter(column.header), ""), likely)


def _find_headings(draft: Draft) -> None:
    """A row with one cell may be a heading for the rows under it, a note, or a row like any other."""
    for page, block in draft.blocks:
        body = page.between(block.range.top, block.range.last_row + 1)
        first = [page.rows[number] for number in body[:_FIRST_ROWS]]
        is_wide, left = 2 * sum(len(cells) > 2 for cells in first) >= len(first), min(map(min, first), default=0)
        said = headers_of(page, block.headers)
        asides, others = dict[str, int](), set[int]()
        for number in (number for number in body if len(page.rows[number]) == 1):
            ((column, text),) = page.rows[number].items()
            field = field_named(said[column].text) if column in said else ""
            at_edge = is_wide and column == left and field not in ("teachers", "rooms", "time", "period")
            is_day = field not in ("day", "time") and looks.day(text)
            if (
                is_note(page, number, page.rows[number])
                or is_day
                or (at_edge and (field != "course" or looks.is_heading(text)))
            ):
                asides[text] = column
            else:
                others.add(column)
        headings = [column for text, column in asides.items() if looks.is_heading(text) and column not in others]
        block.labels |= {HEADING: Place(column=headings[0])} if headings else {}
        for text, column in asides.items():
            is_heading = looks.is_heading(text) and text[0] not in patterns.NOTE_MARKS
            is_usual = is_heading == (column in headings[:1]) and (is_heading or text[0] in patterns.NOTE_MARKS)
            heading = draft.column(HEADING)
            heading.values = (heading.values or {}) | (
                {} if is_usual else {text: text.strip(patterns.BULLETS) * is_heading}
            )


def _move_headers_past_comma(draft: Draft) -> None:
    """An unquoted `9:00-9:50, MW` takes two columns, and pushes the rest of its row from under the headers."""
    own = [column for column in draft.table.columns if column.key.isupper()]
    if len(own) < 3 or own[-1].header or not all(draft.table.sample(own[-1].key)):
        return
    for index, (a, b) in enumerate(pairwise(own), 1):
        is_pushed = field_named(a.header) == "time" and b.header and field_named(b.header) not in TIMES
        if is_pushed and all(slots.days_of(text, letters=True) for text in draft.table.sample(b.key)):
            for column in (Column(b.key, likely="day"), *(Column(y.key, x.header) for x, y in pairwise(own[index:]))):
                draft.hint(column)
            return


def _undo_zeros(draft: Draft, column: Column) -> None:
    """A program may fill the gaps with 0, in a column that has no other numbers."""
    if field_named(column.header) in ("time", "day", "start", "end", "teachers", "rooms"):
        values = set(draft.table.sample(column.key)) - {""}
        if len(values) > 1 and set(filter(str.isdecimal, values)) == {"0"}:
            draft.mean(column.key, {"0": ""})


def _undo_dates(draft: Draft, column: Column, doubts: Doubts) -> None:
    """Excel makes 2 January of the periods, or the class, `1-2`."""
    name, meanings = field_named(column.header), {}
    for record in draft.table.records if name in ("period", "classes") else ():
        text = record.cells.get(column.key, "")
        found = _MONTH_AND_DAY.fullmatch(text) if isinstance(text, Dated) or "月" in text else None
        if found and (name == "classes" or 0 < int(found[2]) - int(found[1]) < 5):
            meanings[str(text)] = f"{int(found[1])}-{int(found[2])}"
            doubts.add("was-date", record.origin, meanings[text])
    draft.mean(column.key, meanings)


def _decode_times(draft: Draft, column: Column, doubts: Doubts) -> None:
    table = draft.table
    if field_named(column.header) in ("start", "end"):
        draft.mean(column.key, moments_meant(table.texts(column.key)))
    if field_named(column.header) not in ("time", "period"):
        return
    read, texts = lettered_periods if under(table, "day") else times_meant, table.texts(column.key)
    draft.mean(column.key, clocks_meant(texts))
    if meanings := read(texts):
        draft.mean(column.key, meanings)
        doubts.add("time-codes", table.records[0].origin, *min(meanings.items()))


def _write_out_times(draft: Draft, column: Column, doubts: Doubts) -> None:
    table, said = draft.table, field_named(column.header)
    alike = [own.key for own in table.columns if own is column or all(slots.days_of(c.header) for c in (own, column))]
    if said in (*TIMES, "") and len(texts := table.texts(column.key)) < _FIRST_ROWS:
        draft.mean(column.key, {text: own for text, own in hours_meant(table.texts(*alike)).items() if text in texts})
    is_likely = said == "day" or (said == "time" and not under(table, "day"))
    is_possible = said in ("rooms", "") and column.key.isupper() and not _has_times(table)
    if (is_likely or is_possible) and (days := days_meant(table, column.key, doubts, least=0 if is_likely else 0.9)):
        own = draft.column(column.key)
        own.field, own.values = ("time",), (own.values or {}) | days
        write_out(table, draft.layout, column.key)
    if said == "day" and any(len(run := lettered_days(text)) > len(set(run)) for text in table.sample(column.key)):
        draft.layout.digits = "paired"  # MMW beside 349: a day that is written twice shows it
        for after in table.columns[table.columns.index(column) + 1 :][:1]:
            draft.stated |= {after.key: ("period",)} if all(map(str.isdecimal, table.texts(after.key))) else {}


def _has_times(table: Table) -> bool:
    rows = (record.cells.values() for record in table.records[:_FEW_ROWS])
    n_timed = sum(any(looks.of("clock", text) and clock_times.when(text).slots for text in row) for row in rows)
    return bool(under(table, "day", "time")) or 2 * n_timed > len(table.records[:_FEW_ROWS])


def _skip_translations(draft: Draft) -> bool:
    """Every course may have a second row in English, which lacks a code or a period of its own."""
    table = draft.table
    for course in under(table, "course")[:1]:
        pairs = [
            (a, b)
            for a, b in pairwise(table.records[:_FIRST_ROWS])
            if b.cells.get(course, "é").isascii() and _CJK.search(a.cells.get(course, ""))
        ]
        for name in under(table, "id", "period", "time"):
            n_lacking = sum(name in a.cells and (name not in b.cells or name in b.inherited) for a, b in pairs)
            if n_lacking > 0.4 * len(table.records[:_FIRST_ROWS]):
                draft.column(name).blank = "skip row"
                return True
    return False


def _share_out(draft: Draft) -> bool:
    """Under `Course (Teacher)`, each cell holds both."""
    is_changed = False
    for column in draft.table.columns:
        headers = [part.strip() for part in re.split(r"[\n/・()\[\]]", slots.normal(column.header)) if part.strip()]
        fields = [field_named(header) for header in headers if is_header(header)]
        if column.key not in draft.stated and len(headers) == len(set(fields) & set(_SHARING)) > 1:
            lessons: dict[str, list[Lesson]] = {
                text: [dict(zip(fields, _parts(text, len(fields)), strict=False))]
                for text in sorted(draft.table.texts(column.key))
            }
            if 3 * sum(len(own[0]) == len(fields) for own in lessons.values()) > 2 * len(lessons):
                state_lessons(draft.layout, lessons, column.key)
                names = (f"{column.key}-{field}" for field in fields)
                draft.hints |= {name: Column(name, header) for name, header in zip(names, headers, strict=True)}
                is_changed = True
    for name, own in draft.layout.columns.items() if not is_changed else ():  # what somebody has said
        draft.stated |= {f"{name}-{slot}": (slot,) for pattern in own.pieces for slot in slots_of(pattern)}
    return is_changed


def _part_meetings(draft: Draft) -> bool:
    """Under `Faculty / Schedule`, each line says who, when and where."""
    for column in (column for column in draft.table.columns if column.key not in draft.stated):
        if {"teachers", "time"} <= dict(fields_named(column.header)).keys():
            texts = [text for text in draft.table.sample(column.key) if text]
            meetings = [spans for text in texts for spans in (divide(text, _MEETINGS) or [])[:1]]
            if 3 * len(meetings) > 2 * len(texts):
                draft.column(column.key).pieces = _MEETINGS
                for field in dict.fromkeys(span.field for spans in meetings for span in spans):
                    draft.column(f"{column.key}-{field}").field = draft.stated[f"{column.key}-{field}"] = (field,)
                return True
    return False


def _parts(text: str, most: int) -> list[str]:
    if "\n" in text:
        found = text.split("\n", most - 1)
    elif bracketed := re.fullmatch(r"(.+)[(（\[]([^(（\[]+)[)）\]]", text):
        found = list(bracketed.groups())
    else:
        found = re.split("[/／]", text, maxsplit=most - 1)
    return [part.strip() for part in found if part.strip()] or [text]


def _join_names(draft: Draft) -> bool:
    """A given name and a surname, in two columns."""
    columns = (column for column in draft.table.columns if not patterns.MIDDLE_NAME.search(column.header))
    for a, b in pairwise(columns):
        headers = [slots.normal(a.header), slots.normal(b.header)]
        are_halves = any(
            patterns.GIVEN_NAME.search(x) and patterns.FAMILY_NAME.search(y) for x, y in (headers, headers[::-1])
        )
        is_of_teachers = field_named(a.header) == "teachers" or not under(draft.table, "teachers", "student")
        if are_halves and is_of_teachers and not draft.stated.keys() & {a.key, b.key}:
            draft.column(a.key).field = draft.column(b.key).field = ("teachers",)
            draft.column(b.key).continues = True
            draft.hint(a if field_named(a.header) == "teachers" else Column(a.key, likely="teachers"))
            return True
    return False


def _marks(draft: Draft, column: Column) -> set[str]:
    return {text for text in draft.table.sample(column.key) if text and not patterns.UNTICKED.fullmatch(text)}


def _join_ticked_days(draft: Draft) -> bool:
    """A column for each day may hold only a tick, or that day's letter."""
    days = {
        column.key: day
        for column in draft.table.columns
        if (day := slots.day_over(column.header)) is not None
        and all(patterns.TICK.fullmatch(text) or slots.days_of(text, letters=True) for text in _marks(draft, column))
    }
    if len(days) < slots.WORKING_DAYS:
        return False
    if len(set(days.values())) < len(days):  # M T W T F S S
        days = dict(zip(days, range(7), strict=False))
    for name, day in days.items():
        draft.column(name).field, draft.column(name).implies = ("day",), slots.day_text([day])
        draft.hints[name] = Column(name, likely="day")
    return True


def _join_ends_of_days(draft: Draft) -> bool:
    """Each day may have two columns, for its start and its end."""
    table = draft.table
    pairs = [
        (start.key, end.key, day)
        for start, end in pairwise(table.columns)
        if end.key.isupper() and (day := slots.day_over(start.header)) is not None
        if day == slots.day_over(end.header or start.header)
        if all(len(slots.clock_of(text)) == 1 for text in _marks(draft, start) | _marks(draft, end))
    ]
    for start, end, day in pairs if len(pairs) >= slots.WORKING_DAYS else ():
        draft.column(start).field = draft.column(end).field = draft.stated[start] = ("time",)
        draft.column(start).implies, draft.column(end).continues = slots.day_text([day]), True
    return len(pairs) >= slots.WORKING_DAYS


def _join_ticked_courses(draft: Draft) -> bool:
    """A row for each student may have a column for each course."""
    courses = [
        column
        for column in (draft.table.columns if under(draft.table, "student") else ())
        if max(looks.of(field, column.header) for field in ("id", "course")) > 0.3 and not field_named(column.header)
        if all(map(patterns.TICK.fullmatch, _marks(draft, column)))
    ]
    field = "id" if looks.mean("id", [column.header for column in courses]) > 0.5 else "course"
    for column in courses if len(courses) > 2 else ():
        draft.column(column.key).field, draft.column(column.key).implies = (field,), column.header
        draft.stated[column.key] = (field,)
    return len(courses) > 2


def _find_lists_of_students(draft: Draft) -> None:
    """A row for each course may list its students' numbers."""
    for column in draft.table.columns:
        if patterns.STUDENTS_HEADER.search(column.header):
            lists = [re.split(r"[\s,;、]+", text) for text in draft.table.sample(column.key) if text]
            numbers = [items for items in lists if all(len(item) > 3 and re.search(r"\d\d", item) for item in items)]
            if 2 * sum(len(items) > 1 for items in numbers) > len(lists):
                draft.column(column.key).split = (",", ";", "、", " ")
                draft.stated[column.key] = ("student",)
                return
