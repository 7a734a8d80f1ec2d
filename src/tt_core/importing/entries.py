"""A table's rows as entries: one course on one day, with its values parsed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

from ..formats.log import CellError
from ..formats.workbook import cells, stand_ins
from ..formats.workbook.names import key, one_line
from ..formats.workbook.times import WEEKDAYS
from ..model import Language, Origin, Text
from . import doubts as reasons
from . import likeness, names, patterns, slots
from .columns import RULES, TIMES, Naming
from .doubts import Doubts
from .headers import title_of
from .slots import Slot, When
from .tables import HEADING, Record, Table
from .times import Times, in_clock_time
from .titles import NO_SLOT_TITLE

_NUMBERS = ("students", "length", "per week")
_AS_THEY_ARE = ("block", "together", *RULES)  # columns of our own workbook, which its reader will judge
_GROUPING = ("day", "period", "time", "term", "classes", "year", "department", "teachers", "rooms")


@dataclass(slots=True)
class Entry:
    origins: list[Origin]
    name: str
    code: str = ""
    section: str = ""
    term: str = ""
    weeks: str = ""
    teachers: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    rooms: tuple[str, ...] = ()
    day: int | None = None
    periods: tuple[int, ...] = ()
    more: dict[str, str] = field(default_factory=dict)  # other columns of the workbook, by their English headers
    record: Record | None = None  # of a row in a table with no times, which may explain a grid's abbreviations


@dataclass
class Facts:
    """What the tables say beside their courses."""

    seats: dict[str, str] = field(default_factory=dict)  # by room
    buildings: dict[str, str] = field(default_factory=dict)
    part_time: set[str] = field(default_factory=set)  # keys of teachers
    days: set[int] = field(default_factory=set)  # those that courses with no period are kept to


class Reader:
    """Reads the rows of one table."""

    def __init__(self, table: Table, naming: Naming, facts: Facts, doubts: Doubts, language: Language) -> None:
        self.table, self.naming, self.facts, self.doubts, self.language = table, naming, facts, doubts, language
        self.keys = naming.keys
        _fill_down(table, naming)
        self.times = Times(table, naming, doubts)
        self.read = [self.times.of(record) for record in table.records]
        self.in_clock_time = in_clock_time(self.read)
        self._teachers = names.Teachers(self._cell(record, "teachers") for record in table.records)
        self._slots_hold_rooms = self._rest_is_rooms()
        self._ticked = self._required_column()
        # A grid that does not say whose it is, is one class's.
        owned = any(
            not k.startswith("cell") and (f == "teachers" or len(set(table.sample(k))) > 1)
            for f in ("teachers", "rooms")
            for k in self.keys.get(f, ())
        )
        self._one_class = table.grid and not owned and not self.keys.keys() & {"classes", "year", "department"}

    def _cell(self, record: Record, name: str) -> str:
        keys = self.keys.get(name, ())
        if len(keys) == 1:
            return record.cells.get(keys[0], "")
        return "\n".join(filter(None, map(record.cells.get, keys)))

    def _rest_is_rooms(self) -> bool:
        if set(self.keys.get("rooms", ())) & set(self.keys.get("time", ())):
            return True
        rests = [slot.rest for each in self.read[:2000] for slot in each.slots]
        return "rooms" not in self.keys and likeness.mean("rooms", rests) > 0.4

    def _required_column(self) -> str:
        """A column of marks that a note above the table explains as "required"."""
        if "required" in self.keys or not any(
            re.search("必修|required|compulsory", text, re.I) for text in self.table.titles
        ):
            return ""
        for column in self.table.columns:
            marks = set(self.table.sample(column.key)) - {""}
            ticks = column.key not in self.naming.how and len(marks) == 1 and patterns.TICK.fullmatch(min(marks))
            if ticks and any(min(marks) in text and len(text) > 1 for text in self.table.titles):
                self.naming.take("required", column.key, "values")
                return column.key
        return ""

    def entries(self) -> list[Entry]:
        found: list[Entry] = []
        last: list[Entry] = []
        before: Record | None = None
        steps = Counter(b.origin.row - a.origin.row for a, b in pairwise(self.table.records[:500]))
        step = max(steps, key=steps.__getitem__, default=1)
        written = [(name, k) for name, keys in self.keys.items() for k in keys if self.table.grid or k.isupper()]
        for record, when in zip(self.table.records, self.read, strict=True):
            own = {name for name, k in written if k in record.cells and k not in record.inherited}
            follows = before is not None and (before.origin.sheet, before.origin.column) == (
                record.origin.sheet,
                record.origin.column,
            )
            # After a wider gap than the rows usually have, come signatures and notes.
            follows = follows and before is not None and record.origin.row - before.origin.row <= step
            if any(stand_ins.is_total(text) for text in list(record.cells.values())[:2]) and not when.slots:
                self.doubts.leave(record, reasons.TOTAL)
                last = []
            elif reason := self._reason_to_leave(record):
                self.doubts.leave(record, reason)
                last = []
            elif own & {"course", "id"}:
                last = list(self._entries(record, when, last[0] if last and follows and "course" not in own else None))
                found += last
            elif (
                follows
                and last
                and not self.table.grid
                and (extra := self._continued(record, when, own, last)) is not None
            ):
                found += extra
                last = extra or last
            elif own - {*TIMES, "term", "year", "department"}:
                self.doubts.leave(record, reasons.NAMELESS)
            elif any(k not in self.naming.how and k.isupper() and k not in record.inherited for k in record.cells):
                self.doubts.leave(record, reasons.TITLE)
            before = record
        made = [title_of(name) for name in ("department", "year", "classes") if name in self.keys]
        if self.keys.keys() & {"department", "year"} and (
            first := next((each for each in found if each.classes), None)
        ):
            parts = Text(" and ".join(each.en for each in made), "と".join(each.ja for each in made))
            self.doubts.add("made-classes", first.origins[0], parts, first.classes[0])
        self.facts.part_time |= self._teachers.part_time
        sample = next((each for each in found for name in each.teachers if "," in name), None)
        if sample and self._teachers.surname_first:
            self.doubts.add("surname-first", sample.origins[0], sample.teachers[0])
        return found

    def _reason_to_leave(self, record: Record) -> Text | None:
        if record.struck.keys() & self.keys.get("course", self.keys.get("id", ())):
            return reasons.STRUCK
        said = [self._cell(record, "status"), *(self._cell(record, name) for name in ("time", "day", "term"))]
        return reasons.CANCELLED if any(text and patterns.CANCELLED.search(text) for text in said) else None

    def _continued(self, record: Record, when: When, own: set[str], last: list[Entry]) -> list[Entry] | None:
        """A row with no course of its own goes on with the one above: more teachers or rooms, or another time."""
        if not own & {"teachers", "rooms", "classes", "section", "time", "day", "period", "start"} or (
            not when.slots and when.rest
        ):
            return None
        same = not when.slots or {(s.day, s.periods) for s in when.slots} <= {(e.day, e.periods) for e in last}
        if same and "section" not in own and not own >= {"classes", "teachers"}:
            for entry in last:
                entry.teachers = _union(entry.teachers, self._teachers.of(self._cell(record, "teachers")))
                entry.rooms = _union(entry.rooms, self._rooms(record, self._cell(record, "rooms")))
                entry.classes = _union(entry.classes, self._classes(record) if "classes" in own else ())
                entry.origins = [*entry.origins, record.origin]
            return []
        merged = any(each in record.inherited for each in self.keys.get("course", ()))
        # In a list that runs through the slots, a row with only a day and a period is a free period.
        if not merged and not own - {*TIMES, "term"} and self._slots_lead():
            return None
        return list(self._entries(record, when, last[0]))

    def _slots_lead(self) -> bool:
        order = [column.key for column in self.table.columns]
        first = (self.keys.get("course") or self.keys["id"])[0]
        return any(order.index(k) < order.index(first) for name in TIMES for k in self.keys.get(name, ()))

    def _entries(self, record: Record, when: When, above: Entry | None) -> Iterator[Entry]:
        cell = partial(self._cell, record)
        name, code = one_line(_first_language(cell("course"))), one_line(cell("id"))
        base = Entry([record.origin], name, code, one_line(cell("section")), self._term(cell("term")))
        base.teachers, base.classes = self._teachers.of(cell("teachers")), self._classes(record)
        base.more = self._more(record)
        if self._one_class:
            base.classes = ("クラス" if self.language == "ja" else "Class",)
        if above is not None and (name or not code or above.code == code or not self.keys.get("course")):
            base.name, base.code = name or above.name, code or above.code
            base.section, base.term = base.section or above.section * (not code), base.term or above.term
            base.teachers, base.classes = base.teachers or above.teachers, base.classes or above.classes
            base.more = above.more | base.more
        base.name = base.name or base.code
        base.weeks = when.weeks or slots.weeks_in(f"{cell('weeks')} {name} {cell('term')}") or _parity(cell("weeks"))
        if base.weeks:
            base.term = patterns.FORTNIGHTLY.sub("", base.term).strip(" ()（）")
        room_text = "" if self._slots_hold_rooms else cell("rooms")
        if not when.slots:
            yield self._untimed(base, record, when, room_text)
            return
        if when.no_slot:
            self.doubts.add("time-and-none", record.origin, base.name, when.no_slot)
        terms, rooms = _paired(cell("term"), when.slots, terms=True), _paired(room_text, when.slots)
        length = int(base.more.pop("length", "1"))
        base.more.pop("per week", None)
        for index, slot in enumerate(when.slots):
            text = next((s.rest for s in when.slots[index:] if s.rest), "") if self._slots_hold_rooms else rooms[index]
            periods = slot.periods if len(slot.periods) > 1 else tuple(range(slot.periods[0], slot.periods[0] + length))
            term = slot.term or (self._term(terms[index]) if len(set(terms)) > 1 else base.term)
            for run in _runs(periods):
                yield replace(base, term=term, day=slot.day, periods=run, rooms=self._rooms(record, text))

    def _term(self, text: str) -> str:
        """A bare number takes its word from the header: 1 under 学期 is 1学期."""
        if re.fullmatch(r"\d(?:[,、・~-]\d)*", bare := slots.normal(text)):
            header = self._header("term")
            return next((form.format(bare) for word, form in patterns.TERM_FORMS if word in header.lower()), bare)
        return one_line(text)

    def _header(self, name: str) -> str:
        return next(column.header for column in self.table.columns if column.key == self.keys[name][0])

    def _untimed(self, entry: Entry, record: Record, when: When, rooms: str) -> Entry:
        entry.rooms = self._rooms(record, rooms)
        context = (self._cell(record, "term"), record.cells.get(HEADING, ""), self._cell(record, "per week"))
        if when.no_slot or NO_SLOT_TITLE in record.cells or any(patterns.NO_SLOT.search(text) for text in context):
            entry.more["per week"] = "0"
        elif days := self.times.days_only(record):
            entry.more["only at"] = ", ".join(WEEKDAYS[self.language][day] for day in days)
            self.facts.days.update(days)
        elif when.rest or when.clock:
            self.doubts.add(
                "time-unread", record.origin, " ".join(filter(None, (self._cell(record, name) for name in TIMES)))
            )
        elif self.times.given:
            self.doubts.add("time-blank", record.origin, entry.name)
        entry.record = None if self.times.given else record
        return entry

    def _more(self, record: Record) -> dict[str, str]:
        found = {name: text for name in _AS_THEY_ARE if name in self.keys and (text := self._cell(record, name))}
        for name in _NUMBERS:
            text = self._cell(record, name) if name in self.keys else ""
            if text and not stand_ins.is_nothing(text) and not patterns.NO_SLOT.search(text):
                try:
                    found[name] = str(
                        cells.whole(
                            text, name == "length", slots.LAST_PERIOD if name != "students" else cells.MAX_COUNT
                        )
                    )
                except CellError:
                    self.doubts.add("value-unread", record.origin, text, title_of(name))
        text = self._cell(record, "required")
        if self._ticked:
            found["required"] = "yes" if text else "no"
        elif text:
            try:
                found["required"] = "yes" if cells.required(text) else "no"
            except CellError:
                found["required"] = "no" if patterns.ELECTIVE.search(text) else "yes"
        return found

    def _rooms(self, record: Record, text: str) -> tuple[str, ...]:
        found = names.rooms(text) if text else ()
        if found and (building := one_line(self._cell(record, "building"))) and found != (names.ONLINE,):
            found = tuple(name if key(name).startswith(key(building)) else f"{building} {name}" for name in found)
            self.facts.buildings.update(dict.fromkeys(found, building))
        if len(found) == 1 and (seats := self._cell(record, "seats")).isdecimal() and self._seats_are_the_rooms:
            self.facts.seats[found[0]] = seats
        return found

    @property
    def _seats_are_the_rooms(self) -> bool:
        """定員 in a list of courses is as often the course's limit."""
        return bool(re.search("教室|座席|席数|収容|room|seat", self._header("seats"), re.I))

    def _classes(self, record: Record) -> tuple[str, ...]:
        text, year, department = (self._cell(record, name) for name in ("classes", "year", "department"))
        listed = names.classes(text) if text else ()
        years = names.years(year) if year else ()
        if text and not listed and not years and not stand_ins.is_nothing(text):
            self.doubts.add("everyone", record.origin, text)
        if years and not listed and "id" not in self.keys:
            listed = names.classes(self._cell(record, "section"))
        shown = [f"{each}年" if self.language == "ja" else f"Year {each}" for each in years]
        departments = names.classes(department) if department else ()
        return tuple(
            " ".join(filter(None, (d, y, c)))
            for d in departments or [""]
            for y in shown or [""]
            for c in listed or [""]
            if d or y or c
        )


def _union(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(first + second))


def _first_language(name: str) -> str:
    """A title that is written again in English on its next line needs only the first."""
    head, _, tail = name.partition("\n")
    return head if tail.isascii() and len(tail) > 5 and not head.isascii() else name


def _parity(text: str) -> str:
    try:
        return cells.weeks(text) if text else ""
    except CellError:
        return ""


def _paired(text: str, given: tuple[Slot, ...], *, terms: bool = False) -> list[str]:
    """A cell with a line for each slot is shared out; any other holds for them all."""
    if len(given) > 1 and text:
        marked = {(slot.day, slot.periods): slot.rest for slot in slots.when(text).slots}  # 月1:101 木2:205
        if all(marked.get((slot.day, slot.periods)) for slot in given):
            return [marked[slot.day, slot.periods] for slot in given]
        lines = text.split() if terms and all(map(likeness.term, text.split())) else text.splitlines()
        if len(lines) == len(given):
            return lines
    return [text] * len(given)


def _runs(periods: tuple[int, ...]) -> list[tuple[int, ...]]:
    cuts = [0, *(i for i in range(1, len(periods)) if periods[i] != periods[i - 1] + 1), len(periods)]
    return [periods[a:b] for a, b in pairwise(cuts)]


def _fill_down(table: Table, naming: Naming) -> None:
    """Repeat what a ditto mark stands for, and a value that is written only where it changes."""
    order = [column.key for column in table.columns]
    first = min((order.index(k) for name in ("course", "id") for k in naming.keys.get(name, ())), default=0)
    for name, keys in naming.keys.items():
        for column in keys:
            values = [record.cells.get(column, "") for record in table.records]
            own = [
                text if column not in record.inherited else ""
                for text, record in zip(values, table.records, strict=True)
            ]
            leading = name in _GROUPING and (order.index(column) < first or (name == "day" and "period" in naming.keys))
            filled = list(filter(None, own))
            sparse = 3 * len(filled) < 2 * len(own) and 10 * sum(a == b != "" for a, b in pairwise(own)) <= len(filled)
            carried = leading and sparse and bool(values[0]) and not table.grid
            above, place = "", ("", "")
            for record, text in zip(table.records, values, strict=True):
                if place != (place := (record.origin.sheet, record.origin.column * (not table.grid))):
                    above = ""
                timed = order.index(column) < first or any(k in record.cells for k in naming.keys.get("period", ()))
                if above and (stand_ins.is_ditto(text) if text else carried and timed):
                    record.cells[column] = above
                    record.inherited |= set() if text else {column}
                above = record.cells.get(column, "") or above
