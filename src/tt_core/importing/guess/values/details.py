"""Once a column has its field: how it writes its times and names, and what its blanks stand for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from ....formats.workbook.schema import stand_ins
from ....model import Language, Remedy, Text
from ....spelling.names import key, one_line
from ...apply import values
from ...apply.items import usual_items
from ...apply.times import Times
from ...doubts import Doubts
from ...fields import TIMES
from ...layout import ColumnLayout, TableLayout
from ...layout.parts import CELL, DAY, Meaning
from ...notation import clock_times, names, patterns, slots
from ...notation.patterns import CJK
from ...notation.slots import When
from ...records import Table
from .. import looks
from .day_names import days_meant, numbers_meant

_GROUPING = ("day", "date", "period", "time", "term", "classes", "year", "department", "teachers", "rooms", "student")
_TEN_OR_ELEVEN = re.compile(r"(?<![\d:])1[01](?![\d:])")
_SURNAME = re.compile("[々一-鿿]{1,3}")
_CODES = re.compile(r"[A-Za-z]*-?\d[\w-]*(?:\s*[,、]\s*[A-Za-z]*-?\d[\w-]*)*", re.ASCII)  # C19, MATH101
_JOINED_WORDS = re.compile(
    r"(?P<first>(?P<described>\w+\d-)?[A-Za-z ]+[a-z]{2})(?: and | ?& ?|(?(described)/|(?!)))(?P<second>[A-Z][^,;/]+)"
)
_FEW_ROOMS = 4
_SAMPLE = 2000  # rows


def settle_details(
    table: Table, layout: TableLayout, open_names: Collection[str], doubts: Doubts, language: Language
) -> None:
    """`open_names` are those of the columns that nothing has been said of."""
    for name in (name for name in open_names if name in layout.columns and table.records):
        column = layout.columns[name]
        meanings = _meanings(table, layout, name, doubts)
        column.values = meanings | (column.values or {})
        if meanings and set(column.field) & set(TIMES):
            values.write_out(table, replace(layout, columns={name: ColumnLayout(column.field, values=meanings)}), name)
        if column.blank == "nothing" and _is_written_once(table, layout, name):
            column.blank = "as above"
            values.fill_down(table, layout, name, ())
    if layout.time is None and table.records and table.keys.keys() & set(TIMES):
        _settle_time(table, layout, doubts)
    if table.grid and CELL in open_names and layout.holds == "courses" and not _says_whose(table):
        layout.columns["class"] = ColumnLayout(("classes",), default=Text("Class")(language), values={})


def _meanings(table: Table, layout: TableLayout, name: str, doubts: Doubts) -> dict[str, Meaning]:
    column = layout.columns[name]
    if "teachers" in column.field:
        return _settle_teachers(table, name, column, doubts)
    if "day" in column.field and not (table.grid and name == DAY):
        return {**numbers_meant(table, name, " ".join(column.header), doubts), **days_meant(table, name, doubts)}
    if "period" in column.field and any(re.fullmatch(r"\d*90\d*", text) for text in table.texts(name)):
        return {"0": "10"}
    if "building" in column.field:
        column.in_name = _goes_in_name(table)
    if "course" in column.field and layout.holds == "enrolments" and all(map(_CODES.fullmatch, table.texts(name))):
        column.split = (",", "、", ";")
    return _settle_rooms(table, name, column, doubts) if column.field == ("rooms",) else {}


def _is_written_once(table: Table, layout: TableLayout, name: str) -> bool:
    """Whether a value that holds for several rows is written only in the first."""
    order, fields = [column.key for column in table.columns], set(layout.columns[name].field)
    if table.grid or name not in order or name not in table.records[0].cells:
        return False
    course = min((order.index(own) for field in ("course", "id") for own in table.keys.get(field, ())), default=0)
    if not ((order.index(name) < course and fields & set(_GROUPING)) or ("day" in fields and "period" in table.keys)):
        return False
    own = [record.cells.get(name, "") if name not in record.inherited else "" for record in table.records]
    n_filled, n_repeated = sum(map(bool, own)), sum(a == b != "" for a, b in pairwise(own))
    return 3 * n_filled < 2 * len(own) and 10 * n_repeated <= n_filled


def _says_whose(table: Table) -> bool:
    """A grid that does not say whose it is, is one class's."""
    teachers, rooms = ([k for k in table.keys.get(f, ()) if not k.startswith(CELL)] for f in ("teachers", "rooms"))
    return bool(teachers or len(table.texts(*rooms)) > 1 or table.keys.keys() & {"classes", "year", "department"})


def _settle_time(table: Table, layout: TableLayout, doubts: Doubts) -> None:
    texts = {field: set(map(slots.normal, table.texts(*table.keys.get(field, ())))) for field in TIMES}
    timed = [text for field in TIMES if field != "day" for text in texts[field]]
    layout.zero_is_morning = not any(map(_pads_an_afternoon, timed))
    if layout.digits != "paired" and any("12" in text for text in timed):
        layout.digits = "number" if any(map(_TEN_OR_ELEVEN.search, timed)) or table.grid else "periods"
    n_clocks = sum(bool(slots.clock_of(text) and not slots.periods_of(text)) for text in texts["period"])
    layout.time = "clock as periods" if 2 * n_clocks > len(texts["period"]) else "periods"
    read = _read(table, layout)
    has_bare_hours = 2 * sum(bool(patterns.BARE_HOUR.search(text)) for text in texts["start"]) > len(texts["start"])
    if _has_no_periods(read) or (has_bare_hours and not texts["period"]) or _periods_overlap(texts["time"]):
        layout.time, layout.digits = "clock", "number"
        read = _read(table, layout)
        _settle_hours(table, layout, read, doubts)
    rests = [slot.rest for when in read for slot in when.slots]
    if "rooms" not in table.keys and looks.mean("rooms", rests) > 0.3:
        for name in layout.named("time"):
            layout.columns[name].field += ("rooms",)


def _read(table: Table, layout: TableLayout) -> list[When]:
    times = Times(table, layout, Doubts())
    return [times.of(record) for record in table.records[:: 1 + len(table.records) // _SAMPLE]]


def _pads_an_afternoon(text: str) -> bool:
    """Whether a cell writes 2 pm as 02:00, in which case the table's 06:30 may be in the evening too."""
    padded = patterns.PADDED_AFTERNOON
    return bool(padded.search(text)) and any(map(padded.match, patterns.CLOCK.findall(text)))


def _has_no_periods(read: Sequence[When]) -> bool:
    periods = [slot.periods[0] for when in read for slot in when.slots]
    n_clocks = sum(when.clock and not when.slots for when in read)
    all_have_hours = all(when.clock for when in read if when.slots)  # so that going by those loses none
    return n_clocks > len(periods) * (0.1 if all_have_hours else 1) or (
        len(set(periods)) > 1 and min(periods) >= slots.FIRST_HOUR and max(periods) > 12
    )


def _periods_overlap(texts: Collection[str]) -> bool:
    """Whether cells give periods with their hours, and by those hours two different periods are at once."""
    hours: dict[tuple[int, ...], tuple[int, ...]] = {}
    for text in sorted(filter(patterns.CLOCK.search, texts))[:_SAMPLE]:
        numbered, timed = slots.when(text).slots, clock_times.when(text).slots
        hours |= {a.periods: b.clock for a, b in zip(numbered, timed, strict=False)}
    return any(set(p).isdisjoint(q) and a[0] < b[1] and b[0] < a[1] for p, a in hours.items() for q, b in hours.items())


def _settle_length(table: Table, layout: TableLayout, usual: int, doubts: Doubts) -> None:
    """Once the layout has a length, following it raises no doubt. So the guess raises those of its rows."""
    unsettled = Doubts()
    times = Times(table, layout, unsettled)
    for record in table.records:
        times.of(record)
    layout.minutes = layout.minutes or usual
    for note in unsettled.notes:
        if note.kind == "import-no-end":
            doubts.add("no-end", note.origin, usual)


def _settle_hours(table: Table, layout: TableLayout, read: Sequence[When], doubts: Doubts) -> None:
    clocks = sorted({slot.clock for when in read for slot in when.slots})
    has_ends = "end" in table.keys or all(
        map(clock_times.stretches, filter(slots.clock_of, table.texts(*table.keys.get("time", ()))))
    )
    if not has_ends or table.keys.keys() & {"start", "end"} == {"start"}:
        _settle_length(table, layout, clock_times.usual_length(read), doubts)
        clocks = sorted({slot.clock for when in _read(table, layout) for slot in when.slots})
    # Times that never overlap may be a school's periods.
    column = next((table.keys[field][0] for field in ("time", "start", "period") if field in table.keys), "")
    if "day" in table.keys and column and all(a[1] <= b[0] for a, b in pairwise(clocks)):
        doubts.add("clock-time", None, remedy=Remedy("map", f"period={column}"))


def _settle_teachers(table: Table, name: str, column: ColumnLayout, doubts: Doubts) -> dict[str, Meaning]:
    """Whether a comma or a space parts two people depends on the whole column."""
    origins = {record.cells[name]: record.origin for record in reversed(table.records) if name in record.cells}
    cells = {patterns.AFFILIATION.sub("", text): origin for text, origin in sorted(origins.items())}
    doubled = list(filter(names.BOTH_SCRIPTS.search, cells))
    if 3 * len(doubled) > 2 * len(cells) > 4:
        column.two_scripts = True
        doubts.add("two-scripts", cells[doubled[0]], doubled[0])
    plain = (text for text in cells if not patterns.ORGANISATION.search(text))
    items = [item.strip() for text in plain for item in names.BETWEEN_PEOPLE.split(text) if item.strip()]
    alone = {key(item.strip("*＊")) for item in items}
    latin = [item for item in items if not re.search(f"[{CJK}]", item) and not stand_ins.is_nobody(item)]
    halves = [parts for item in latin if len(parts := names.COMMA.split(item)) > 1]
    n_apart = sum(any(key(part) in alone for part in parts) for parts in halves)
    n_short = sum(len(parts[0].split()) == 1 and len(parts) % 2 == 0 for parts in halves)
    is_always = sum(len(parts) % 2 == 0 for parts in halves) > max(3, 0.9 * len(latin))  # however long the surnames
    if (2 * n_short > len(latin) or is_always) and 4 * n_apart < len(halves):
        column.surname_first = True
        sample = next(text for text in cells if names.COMMA.search(text))
        doubts.add("surname-first", cells[sample], sample)
    # Where most are bare surnames, a word that turns up in another cell too is one more of those.
    are_surnames = 2 * sum(bool(_SURNAME.fullmatch(item)) for item in items) > len(items)
    counts = Counter(word for item in set(items) for word in item.split()) if are_surnames else Counter()
    meanings: dict[str, Meaning] = {}
    for text in filter(re.compile(rf"[{CJK}]\s+[{CJK}]").search, cells):
        for person in usual_items("teachers", column)(text):
            words = person.split()
            may_be_two = counts and len(words) > 1 and all(map(_SURNAME.fullmatch, words)) and max(map(len, words)) > 1
            is_known = key(words[-1]) in alone if len(words[-1]) == 1 else counts[words[-1]] > 1
            is_odd = len(words) % 2 and min(map(len, words)) > 1
            if len(words) > 1 and (alone.issuperset(map(key, words)) or (may_be_two and (is_known or is_odd))):
                meanings[person] = words
            elif may_be_two:
                doubts.add("one-or-two", cells[text], person)
    return meanings


def _settle_rooms(table: Table, name: str, column: ColumnLayout, doubts: Doubts) -> dict[str, Meaning]:
    """A space may part two rooms, and a cell may only say where to ask."""
    meanings: dict[str, Meaning] = {}
    texts = sorted(table.texts(name))
    if sum(text.count("/") == 1 for text in texts) > max(_FEW_ROOMS, 0.85 * len(texts)):
        column.split = (",", ";")  # not every meeting has two rooms, so a slash parts a building from its room
    are_pairs = sum(len(text.split()) == 2 for text in texts) > max(_FEW_ROOMS, 0.85 * len(texts))  # as may a space
    meanings |= _whole_names({line for text in texts for line in text.splitlines()})
    for text in texts:
        notes = [text] if not re.search(r"\d", text) else names.rooms(text)
        for note in (note for note in notes if patterns.ABOUT_ROOMS.search(note) and not re.search(r"\d", note)):
            meanings[note] = ""
            doubts.add("no-room", next(r.origin for r in table.records if r.cells.get(name) == text), note)
        for room in names.rooms(text) if " " in slots.normal(text) and not are_pairs else ():
            words = room.split()
            are_rooms = len(words) > 1 and all(looks.of("rooms", word) >= 0.8 for word in words)
            if are_rooms and not patterns.BEFORE_ROOM_NUMBER.search(words[0]):
                meanings[room] = [own for word in words for own in names.rooms(word)]
    return meanings


def _whole_names(texts: Collection[str]) -> dict[str, Meaning]:
    """`Arts and Sciences 101` is one room, and so is `A1-Studio/Lab`, unless a half is used alone."""
    found = (match for text in sorted(texts) if (match := _JOINED_WORDS.fullmatch(text)))
    return {
        match[0]: one_line(match[0])
        for match in found
        if match["described"] or not patterns.ROOM.search(match["first"])
        if match["first"] not in texts and match["second"] not in texts and len(names.rooms(match[0])) > 1
    }


def _goes_in_name(table: Table) -> bool:
    """A room keeps the name that the file gives it, where that alone tells it from the others."""
    written = {(table.cell(record, "rooms"), table.cell(record, "building")) for record in table.records}
    pairs = {(key(room), own) for text, own in written for room in names.rooms(text) if own and room != names.ONLINE}
    is_coded = 2 * sum(all(map(patterns.BUILDING_CODE.fullmatch, building.split())) for _, building in pairs) > len(
        pairs
    )
    return is_coded or not pairs or len(dict(pairs)) < len(pairs)
