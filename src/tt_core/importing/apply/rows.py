"""A table's rows as entries: one course on one day, with its values parsed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import pairwise, product

from ...formats.log import CellError
from ...formats.workbook.schema import cells, stand_ins
from ...model import Language, Text
from ...spelling.days import WEEKDAYS
from ...spelling.names import key, one_line
from ...spelling.numbers import runs
from ...spelling.weeks import parse_weeks, weeks_text
from .. import doubts as reasons
from ..doubts import Doubts
from ..entries import Entry, Facts
from ..fields import RULES, TIMES, title_of
from ..layout import TableLayout
from ..layout.parts import CAPTIONS, HEADING
from ..notation import names, patterns, slots
from ..notation.slots import Slot, When
from ..records import Record, Table
from . import sharing
from .dates import dates_of_rows
from .items import Items, Listed, Rooms
from .times import Times

_NUMBERS = ("students", "limit", "length", "per week")
_AS_THEY_ARE = ("block", "part", "together", *RULES)  # columns of our own workbook, which its reader will judge
_CONTINUING = frozenset(("teachers", "rooms", "classes", "section", "time", "day", "period", "start"))


class Reader:
    """Reads the rows of one table."""

    def __init__(self, table: Table, layout: TableLayout, facts: Facts, doubts: Doubts, language: Language) -> None:
        self.table, self.layout, self.facts, self.doubts, self.language = table, layout, facts, doubts, language
        self.keys, self._cell = table.keys, table.cell
        self.times = Times(table, layout, doubts)
        self.read = [self.times.of(record) for record in table.records]
        self.n_slots = sum(len(when.slots) for when in self.read)
        self._teachers, self._groups = Listed(table, layout, "teachers"), Listed(table, layout, "classes")
        self._rooms = Rooms(table, layout, facts).of
        self._slots_hold_rooms = bool(set(self.keys.get("rooms", ())) & set(self.keys.get("time", ())))
        self._has_own_split = any(layout.columns[name].split for name in layout.named("rooms"))
        said = (name for field in ("status", "time", "day", "term") for name in self.keys.get(field, ()))
        self._cancelled = {
            name: own for name in said if (own := set(filter(patterns.CANCELLED.search, table.texts(name))))
        }
        self._names_classes = not self.keys.keys().isdisjoint(("classes", "year", "department"))
        readers = dict.fromkeys(_AS_THEY_ARE, self._cell) | dict.fromkeys(_NUMBERS, self._number)
        self._further = {
            name: read for name, read in (readers | {"required": self._required}).items() if name in self.keys
        }
        self._term_header = next((c.header for c in table.columns if c.key in self.keys.get("term", ())), "")

    def entries(self) -> list[Entry]:
        found: list[Entry] = []
        last: list[Entry] = []  # those of the row above, which a row with no course may continue
        written = [(name, k) for name, keys in self.keys.items() for k in keys if self.table.grid or k[0].isupper()]
        written += [("course", k) for k in self.keys.get("course", ()) if k in CAPTIONS]
        dated = dates_of_rows(self.table)
        for record, when, follows, (dates, held_on) in zip(
            self.table.records, self.read, self._following(), dated, strict=True
        ):
            n_before = len(found)
            own = {name for name, k in written if k in record.cells and k not in record.inherited}
            above = last if follows else []
            if reason := self._reason_to_leave(record, when):
                self.doubts.leave(record, reason)
                last = []
            elif own & {"course", "id"}:
                goes_on = above and "course" in self.keys and ("course" not in own or self._is_only_a_kind(record))
                last = list(self._entries(record, when, above[0] if goes_on else None))
                found += last
            elif above and (extra := self._continued(record, when, own, above)) is not None:
                for entry in above if dates and not extra else ():  # the same time, for more of the term
                    entry.dates = entry.dates and (min(entry.dates + dates), max(entry.dates + dates))
                found += extra
                last = extra or last
            else:
                self._leave_nameless(record, own)
            for entry in found[n_before:] if dates or held_on else ():
                entry.dates, entry.held_on = dates, held_on
        self._note_marks(found)
        return found

    def _is_only_a_kind(self, record: Record) -> bool:
        """Whether its title is a word such as Tutorial, of the course above."""
        coded = "id" in self.keys and not self._cell(record, "id")
        return coded and patterns.KIND_OF_MEETING.fullmatch(self._cell(record, "course")) is not None

    def _following(self) -> list[bool]:
        """Whether each row is right under the one before. After a wider gap than usual come signatures and notes."""
        pairs = list(pairwise(record.origin for record in self.table.records))
        steps = Counter(b.row - a.row for a, b in pairs[:499])
        step = max(steps, key=steps.__getitem__, default=1)
        follows = (a.sheet == b.sheet and a.column == b.column and b.row - a.row <= step for a, b in pairs)
        return [False, *follows] if self.table.records else []

    def _leave_nameless(self, record: Record, own: set[str]) -> None:
        if own - {*TIMES, "term", "year", "department"}:
            self.doubts.leave(record, reasons.NAMELESS)
        elif any(k.isupper() and not self.layout.columns[k].field for k in record.cells.keys() - record.inherited):
            self.doubts.leave(record, reasons.TITLE)

    def _note_marks(self, found: list[Entry]) -> None:
        for text in filter(patterns.PART_TIME.search, self.table.texts(*self.keys.get("teachers", ()))):
            self.facts.part_time.update(map(key, names.part_timers(text)))
        if guessed := [(r, when) for r, when in zip(self.table.records, self.read, strict=True) if when.guessed]:
            self.doubts.add("afternoon", guessed[0][0].origin, guessed[0][1].guessed, len(guessed))
        first = next((entry for entry in found if entry.classes), None)
        if first and self.keys.keys() & {"department", "year"}:
            made = Text.joined(title_of(name) for name in ("department", "year", "classes") if name in self.keys)
            self.doubts.add("made-classes", first.origin, made, first.classes[0])

    def _reason_to_leave(self, record: Record, when: When) -> Text | None:
        if not when.slots and any(map(stand_ins.is_total, list(record.cells.values())[:2])):
            return reasons.TOTAL
        if record.struck.keys() & self.keys.get("course", self.keys.get("id", ())):
            return reasons.STRUCK
        if patterns.NO_LESSON.fullmatch(slots.normal(self._cell(record, "course"))):
            return reasons.FREE
        is_cancelled = any(record.cells.get(name) in texts for name, texts in self._cancelled.items())
        return reasons.CANCELLED if is_cancelled else None

    def _continued(self, record: Record, when: When, own: set[str], last: list[Entry]) -> list[Entry] | None:
        """A row with no course of its own goes on with the one above: more teachers or rooms, or another time."""
        if self.table.grid or not own & _CONTINUING or (when.rest and not when.slots):
            return None
        same = not when.slots or {(s.day, s.periods) for s in when.slots} <= {(e.day, e.periods) for e in last}
        if same and "section" not in own and not own >= {"classes", "teachers"}:
            for entry in last:
                entry.teachers = _union(entry.teachers, self._teachers.of(record))
                entry.rooms = _union(entry.rooms, self._rooms(record, self._cell(record, "rooms")))
                entry.classes = _union(entry.classes, self._classes(record) if "classes" in own else ())
                entry.records = [*entry.records, record]
            return []
        merged = any(name in record.inherited for name in self.keys.get("course", ()))
        # In a list that runs through the slots, a row with only a day and a period is a free period.
        if not merged and not own - {*TIMES, "term"} and self._slots_lead():
            return None
        return list(self._entries(record, when, last[0]))

    def _slots_lead(self) -> bool:
        order = [column.key for column in self.table.columns]
        first = (self.keys.get("course") or self.keys.get("id") or order)[0]
        return any(order.index(k) < order.index(first) for name in TIMES for k in self.keys.get(name, ()))

    def _entries(self, record: Record, when: When, above: Entry | None) -> Iterator[Entry]:
        base = self._course(record, when, above)
        room_text = "" if self._slots_hold_rooms else self._cell(record, "rooms")
        if not when.slots:
            yield self._untimed(base, record, when, room_text)
            return
        if when.no_slot:
            self.doubts.add("time-and-none", record.origin, base.name, when.no_slot)
        if re.search(r"\d", when.rest):
            self.doubts.add("time-partly-read", record.origin, base.name, when.rest)
        terms = sharing.paired(self._cell(record, "term"), when.slots, terms=True)
        rooms = self._rooms_of_slots(record, room_text, when.slots)
        terms_differ = len(set(terms)) > 1
        length = int(base.more.pop("length", "1"))
        base.more.pop("per week", None)
        for index, slot in enumerate(when.slots):
            periods = slot.periods if slot.periods[1:] else tuple(range(slot.periods[0], slot.periods[0] + length))
            term = self._term(terms[index]) if terms_differ else base.term
            term = term_of(slot.term, "") if slot.term else term
            half = _half(slot.half) if slot.half else base.half
            used = self._rooms(record, rooms[index])
            for own in _in_a_row(periods):
                entry = base.copy()
                entry.term, entry.half, entry.rooms = term, half, used
                entry.day, entry.periods, entry.clock = slot.day, own, slot.clock
                yield entry

    def _rooms_of_slots(self, record: Record, text: str, given: tuple[Slot, ...]) -> list[str]:
        columns = self.keys.get("rooms", ())
        if self._slots_hold_rooms:
            return sharing.beside_times(given)
        if len(columns) == self.times.n_columns > 1:  # each time has its own
            return [record.cells.get(columns[slot.column], "") for slot in given]
        rooms = sharing.paired(text, given)
        is_shared_out = rooms[0] != text or len(given) < 2 or text.isalnum()
        if is_shared_out or not text or self.table.grid or self._has_own_split:
            return rooms
        if "day" in self.keys:
            return sharing.in_order(text, given) or rooms
        return sharing.by_times(text, self._cell(record, "time"), given, self.times.n_slots_in) or rooms

    def _course(self, record: Record, when: When, above: Entry | None) -> Entry:
        """What all the meetings of a row have in common."""
        cell = partial(self._cell, record)
        (name, half), code, term = _title(cell("course")), one_line(cell("id")), cell("term")
        entry = Entry([record], name, code, bare_section(one_line(cell("section")), code), self._term(term), half=half)
        entry.teachers, entry.more = self._teachers.of(record), self._more(record)
        entry.classes = self._classes(record)
        if above is not None and (name or code in ("", above.code)):
            _inherit(entry, above)
        entry.name, entry.in_grid = entry.name or entry.code, self.table.grid
        entry.key = one_line(cell("key")) or (above.key if above and entry.section == above.section else "")
        entry.weeks = self._weeks(record) or when.weeks or slots.weeks_in(name) or slots.weeks_in(term)
        if entry.weeks:
            entry.term = patterns.FORTNIGHTLY.sub("", entry.term).strip(" ()（）")
        return entry

    def _term(self, text: str) -> str:
        return text and term_of(text, self._term_header)

    def _weeks(self, record: Record) -> str:
        if not (text := self._cell(record, "weeks")):
            return ""
        try:
            weeks, doubts = parse_weeks(text)
        except CellError:
            if not slots.weeks_in(text):
                self.doubts.add("value-unread", record.origin, text, title_of("weeks"))
            return slots.weeks_in(text)
        return slots.weeks_in(text) if doubts else weeks.parity or weeks_text(weeks.numbers)

    def _untimed(self, entry: Entry, record: Record, when: When, rooms: str) -> Entry:
        entry.rooms = self._rooms(record, rooms)
        context = (self._cell(record, "term"), record.cells.get(HEADING, ""), self._cell(record, "per week"))
        if when.no_slot or any(patterns.NO_SLOT.search(text) for text in context):
            entry.more["per week"] = "0"
        elif not self.times.by_the_clock and (days := self.times.days_only(record)):
            entry.more["only at"] = ", ".join(WEEKDAYS[self.language][day] for day in days)
            self.facts.days.update(days)
            if unread := self.times.unread_period(record):
                self.doubts.add("time-unread", record.origin, unread)
        elif when.rest or when.clock:
            self.doubts.add(
                "time-unread", record.origin, " ".join(filter(None, (self._cell(record, name) for name in TIMES)))
            )
        elif self.times.given and not self.times.by_the_clock:
            self.doubts.add("time-blank", record.origin, entry.name)
        return entry

    def _more(self, record: Record) -> dict[str, str]:
        return {name: text for name, read in self._further.items() if (text := read(record, name))}

    def _number(self, record: Record, name: str) -> str:
        text = self._cell(record, name)
        if not text or stand_ins.is_nothing(text) or patterns.NO_SLOT.search(text):
            return ""
        if name == "length" and self.times.by_the_clock:
            return ""
        most = cells.MAX_COUNT if name in ("students", "limit") else slots.LAST_PERIOD
        try:
            return str(cells.whole(text, name == "length", most))
        except CellError:
            self.doubts.add("value-unread", record.origin, text, title_of(name))
            return ""

    def _required(self, record: Record, name: str) -> str:
        text = self._cell(record, name)
        try:
            return text and ("yes" if cells.required(text) else "no")
        except CellError:
            return "no" if patterns.ELECTIVE.search(text) else "yes"

    def _classes(self, record: Record) -> tuple[str, ...]:
        if not self._names_classes:
            return ()
        text, year, department = (self._cell(record, name) for name in ("classes", "year", "department"))
        listed = self._groups.of(record) if text else ()
        years = names.years(year) if year else ()
        if not listed and not years and text and stand_ins.is_everyone(text) | stand_ins.is_undecided(text):
            self.doubts.add("everyone", record.origin, text)
        if years and not listed and "id" not in self.keys:
            listed = names.classes(self._cell(record, "section"))
        return _class_names(names.classes(department) if department else (), years, listed, self.language)


@lru_cache(maxsize=1 << 14)
def _class_names(departments: Items, years: Items, classes: Items, language: Language) -> Items:
    shown = [Text("Year {year}", year=year)(language) for year in years]
    parts = product(departments or [""], shown or [""], classes or [""])
    return tuple(" ".join(filter(None, own)) for own in parts if any(own))


@lru_cache(maxsize=1 << 10)
def term_of(text: str, header: str) -> str:
    """A bare number takes its word from the header: 1 under 学期 is 1学期."""
    if re.fullmatch(r"\d(?:[,、・~-]\d)*", bare := slots.normal(text)):
        return next((form.format(bare) for word, form in patterns.TERM_FORMS if word in header.lower()), bare)
    return patterns.SHORT_TERMS.get(bare) or one_line(text)


@lru_cache(maxsize=1 << 10)
def _in_a_row(periods: tuple[int, ...]) -> list[tuple[int, ...]]:
    return [tuple(range(first, last + 1)) for first, last in runs(periods)]


def _half(text: str) -> int:
    found = patterns.HALF.fullmatch(text)
    return 1 if found and found.lastgroup else 2


def bare_section(section: str, code: str) -> str:
    """Without the course's code before it: `01` of `ADA 403_01`."""
    found = (
        re.fullmatch(rf"{re.escape(code)}[ _.-]+(.+)", section) if len(code) > 2 and section.startswith(code) else None
    )
    return found[1] if found else section


def _inherit(entry: Entry, above: Entry) -> None:
    if patterns.KIND_OF_MEETING.fullmatch(entry.name):
        title, _, last = above.name.rpartition(" - ")
        entry.name = f"{title if patterns.KIND_OF_MEETING.fullmatch(last) else above.name} - {entry.name}"
    entry.section = entry.section or ("" if entry.code else above.section)
    entry.name, entry.code, entry.term = entry.name or above.name, entry.code or above.code, entry.term or above.term
    entry.teachers, entry.classes = entry.teachers or above.teachers, entry.classes or above.classes
    entry.more = above.more | entry.more


def _union(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(first + second))


@lru_cache(maxsize=1 << 14)
def _title(text: str) -> tuple[str, int]:
    """With its half of the term, if any. One that is written again in English on its next line needs only the first."""
    head, _, tail = text.partition("\n")
    name = one_line(head if tail.isascii() and len(tail) > 5 and not head.isascii() else text)
    halved = patterns.HALF_IN_TITLE.search(name)
    return name, _half(halved[0]) if halved else 0
