"""Say what each column of a table is, by its header and by its values."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from ..formats.workbook import stand_ins
from ..formats.workbook.names import key
from ..formats.workbook.vocabulary import plain
from ..model import Language
from . import likeness, patterns, slots
from .headers import NOTES, fields_named, is_further
from .tables import HEADING, SHEET, TITLE, Column, Table

How = Literal["map", "header", "layout", "values"]
TIMES = ("time", "day", "period", "start", "end")
RULES = ("only at", "not at", "avoid", "pinned")
LISTS = ("teachers", "rooms", "classes", *RULES)  # may take several columns
_LABELS = (TITLE, SHEET, HEADING, "group")
_WEIGHTY = ("course", "teachers", "rooms", "classes", "time", "day", "period")  # a rival for these is mentioned
_CLOSE = 0.025  # two scores this near are a toss-up
_MOST = {"length": 12, "per week": 12, "students": 100_000, "seats": 100_000}


@dataclass
class Naming:
    """A table's columns by field. A column may have two fields, and a field several columns."""

    keys: dict[str, list[str]] = field(default_factory=dict)
    how: dict[str, How] = field(default_factory=dict)  # by key
    rivals: list[tuple[str, list[str], bool]] = field(default_factory=list)  # a field, its candidates, and if undecided
    refused: dict[str, str] = field(default_factory=dict)  # by key, the field whose header it has but not its values

    def take(self, name: str, column: str, how: How) -> None:
        self.keys.setdefault(name, []).append(column)
        self.how.setdefault(column, how)

    def fields_of(self, column: str) -> list[str]:
        return [name for name, keys in self.keys.items() if column in keys]


class _Values:
    """A column, with a sample of it."""

    def __init__(self, table: Table, column: Column) -> None:
        self.column, self.key = column, column.key
        self.all = table.sample(column.key)
        self.filled = [text for text in self.all if text and not _says_nothing(text)]
        self.distinct = len(set(self.filled))
        self.share = len(self.filled) / len(self.all)
        self.named = fields_named(column.header)
        self.label = column.key in _LABELS or column.likely.startswith("label")

    def like(self, name: str) -> float:
        return likeness.mean(name, self.filled)

    def matching(self, pattern: re.Pattern[str] | str) -> float:
        return sum(bool(re.search(pattern, slots.normal(text))) for text in self.filled) / max(1, len(self.filled))

    @cached_property
    def timing(self) -> str:
        """Which kind of time its values are, if any."""
        header = self.named[0].field if self.named else self.column.likely
        least = 0.3 if header in TIMES else 0.7
        if self.like("time") >= least and any(slots.when(text).slots for text in self.filled):
            return "time"
        lettered = sum(bool(slots.days_of(text, letters=True)) for text in self.filled) / max(1, len(self.filled))
        if (
            self.like("day") >= least
            or (lettered >= 0.9 and self.distinct > 3)
            or (header in TIMES and lettered >= least)
        ):
            return "day"
        if header == "day" and self.matching(r"^[0-7]$") > 0.8:
            return "day"
        if header in TIMES and self.like("period") >= least:
            return header if header in ("start", "end") else "period"
        if self.like("clock") >= least:
            return header if header in ("start", "end") else "time"
        return "time" if header in TIMES and self.matching(patterns.NO_SLOT) >= least else ""


def _says_nothing(text: str) -> bool:
    return stand_ins.is_nothing(text) or stand_ins.is_ditto(text) or stand_ins.is_undecided(text)


def name_columns(table: Table, mapping: Mapping[str, Sequence[str]], language: Language) -> Naming:
    """`mapping` gives, for some fields, the columns that the user has chosen."""
    naming = Naming()
    columns = [_Values(table, column) for column in table.columns]
    for name, wanted in mapping.items():
        for each in columns:
            if any(answers_to(each.column, word) for word in wanted):
                naming.take(name, each.key, "map")
    closed = set(naming.keys) | {name for name, wanted in mapping.items() if not any(wanted)}
    if closed & {"time", "period"}:
        closed |= {"time", "period", "start", "end"} if closed & {"day"} or "period" in closed else set(TIMES) - {"day"}
    columns = [each for each in columns if each.filled and each.key not in naming.how]
    namer = _Namer(table, columns, naming, closed, language)
    namer.by_headers()
    namer.by_values()
    namer.labels()
    _drop_needless(naming, table)
    first = next((each for each in columns if each.key == "cell"), None)
    if first and first.like("classes") > 0.7 and "classes" not in closed | naming.keys.keys():
        naming.take("classes", first.key, "layout")  # a teacher's grid may name only the class
    return naming


def _drop_needless(naming: Naming, table: Table) -> None:
    """A year and a department go into a class's name only where the class, such as A or 2組, says too little."""
    values = [slots.normal(text) for column in naming.keys.get("classes", ()) for text in table.sample(column) if text]
    short = [
        text for text in values if re.fullmatch(r"(?:(?:[A-Za-z\d]{1,2}|\w{1,2}組|\d+年[生次]?)[,、・/ ]*)+", text)
    ]
    says_year = 2 * sum(bool(re.search(r"\d[^\d組,、・/ ]|\D\d", text)) for text in short) > len(short)
    for name in ("year", "department") if 2 * len(short) < len(values) else ("year",) if says_year else ():
        for column in naming.keys.get(name, [])[:]:
            if naming.how[column] != "map":
                del naming.keys[name], naming.how[column]
                break


def answers_to(column: Column, word: str) -> bool:
    return bool(word) and (word.casefold() == column.key.casefold() or (plain(word) == plain(column.header) != ""))


class _Namer:
    def __init__(
        self, table: Table, columns: list[_Values], naming: Naming, closed: set[str], language: Language
    ) -> None:
        self.table, self.columns, self.naming, self.closed, self.language = table, columns, naming, closed, language

    def _open(self, name: str) -> bool:
        return name not in self.closed and name not in self.naming.keys

    def _free(self) -> list[_Values]:
        return [each for each in self.columns if each.key not in self.naming.how and not each.label]

    def by_headers(self) -> None:
        claims: dict[str, list[tuple[float, _Values]]] = defaultdict(list)
        for each in self.columns:
            named = [(one.field, one.strength) for one in each.named]
            if not named and each.column.likely and not each.label:
                named = [(each.column.likely, 0.5)]
            if (
                len(slots.days_of(each.column.header)) == 1
                and each.like("period") + each.like("clock") > 0.5
                and self._open_to_days()
            ):
                self.naming.take("time", each.key, "header")  # a column for each day, which holds the periods
                continue
            if named and named[0][0] not in (NOTES, *RULES) and each.timing and not each.label:
                named = [(each.timing, named[0][1]), *(one for one in named[1:] if one[0] == "rooms")]
            for said, strength in named[: 2 if each.timing else 1]:
                if name := self._meant(said, each):
                    measured = each.like(name) if name in ("course", "teachers") else 0
                    native = each.column.header.isascii() != (self.language == "ja")
                    claims[name].append((strength + 0.2 * measured + 0.1 * each.share + 0.06 * native, each))
                elif said != NOTES and each.column.header:
                    self.naming.refused[each.key] = said
        for name, claimants in claims.items():
            if self._open(name):
                self._settle(name, claimants)

    def _open_to_days(self) -> bool:
        return "time" not in self.closed and not any(
            each.timing in ("time", "day") for each in self.columns if each.named
        )

    def _meant(self, said: str, each: _Values) -> str:
        """The field that a header's word comes to, given the values under it."""
        if said in TIMES:
            return said if each.timing else ""
        if said in _MOST:
            numbers = [
                int(found[0]) for text in each.filled if (found := re.match(r"\d+(?![\d:])", slots.normal(text)))
            ]
            if 2 * len(numbers) <= len(each.filled) or sorted(numbers)[len(numbers) * 9 // 10] > _MOST[said]:
                return ""
            return "per week" if said == "length" and each.column.header == "コマ数" and max(numbers) > 3 else said
        if said == "course":
            if each.like("id") > 0.7 and each.column.header:
                return "id"
            if each.column.key == "cell" and any(c.key == "cell-course" and c.share > 0.5 for c in self.columns):
                return max(("id", "classes", "rooms", "teachers"), key=each.like)
            if (
                each.column.key == "cell"
                and each.like("classes") > 0.7
                and any(c.named and c.named[0].field == said for c in self.columns)
            ):
                return "classes"
            return said if each.column.likely or each.matching(r"\w") > 0.3 else ""
        if said == "teachers":
            return "department" if each.matching(patterns.ORGANISATION) > 0.6 else said
        if said == "classes":
            if each.matching(patterns.CONDITION) + each.matching(patterns.EVERYONE) > 0.7:
                return ""
            return (
                "section" if each.matching(r"^(?:[A-Za-z]{1,2}|\(?\d\)?|0\d+)$") > 0.8 and self._has_codes() else said
            )
        if said == "year":
            return (
                said
                if each.matching(r"(?<!\d)(?:[1-9]|1[0-3])(?!\d)|^[IV]+$") > 0.5 and not each.matching(r"20\d\d")
                else ""
            )
        if said == "term":
            return said if each.distinct <= 60 and each.matching(patterns.DATE) < 0.5 else ""
        if said == "id":
            return said if each.matching(r"\d") > 0.5 or each.matching(r"^\S{1,8}$") > 0.9 else ""
        return "" if said == NOTES else said

    def _has_codes(self) -> bool:
        fields = {each.named[0].field for each in self.columns if each.named}
        return "id" in fields and "year" not in fields

    def _settle(self, name: str, claimants: list[tuple[float, _Values]]) -> None:
        top, best = max(claimants, key=lambda claim: claim[0])
        chosen, rivals, undecided = [], [], False
        for score, each in claimants:
            header = each.column.header
            same = key(header) == key(best.column.header) and (name not in LISTS or each.like(_measure(name)) > 0)
            further = same or is_further(header) or is_further(best.column.header)
            if each is best or (name in (*LISTS, *TIMES) and further and not _mirrors(each, best)):
                chosen.append(each)
            elif name in _WEIGHTY and each.share > 0.2 and not _mirrors(each, best) and not _within(each, best):
                rivals.append(each.key)
                undecided |= top - score < 2 * _CLOSE and name in ("teachers", *TIMES)
        for each in chosen:
            self.naming.take(name, each.key, "header" if each.column.header else "layout")
        if rivals:
            self.naming.rivals.append((name, [best.key, *rivals], undecided))
        if name in ("teachers", "rooms"):
            # A header over several columns is written over the first.
            for each in self.columns[self.columns.index(chosen[-1]) + 1 :]:
                if each.column.header or each.column.likely or each.label or each.like(name) < 0.5:
                    break
                self.naming.take(name, each.key, "values")

    def by_values(self) -> None:
        keys = self.naming.keys
        for name in ("time", "day"):
            if self._open(name) and "time" not in keys and (name == "day" or "day" not in keys or "period" not in keys):
                unheaded = [each for each in self._free() if not each.named and each.timing == name]
                # Only a column that is mostly times will do if it is headed as remarks: they may be office hours.
                remarks = [
                    each
                    for each in self._free()
                    if each.timing == name
                    and each.share > 0.8
                    and each.named
                    and each.named[0].field == NOTES
                    and not patterns.NOT_TEACHING.search(each.column.header)
                ]
                for each in sorted(unheaded or remarks, key=lambda each: -each.like("time"))[:1]:
                    self.naming.take(name, each.key, "values")
        unknown = [each for each in self._free() if not each.named and not each.column.likely]
        dated = "day" in keys or any(each.label and each.like("day") > 0.7 for each in self.columns)
        if self._open("period") and dated and "start" not in keys and not self._slotted():
            after = (
                [each.key for each in self.columns].index(keys["day"][0])
                if "day" in keys and self.naming.how[keys["day"][0]] != "map"
                else 0
            )
            likely = [
                each for each in unknown if each.like("period") > 0.7 and (each.distinct > 1 or each.matching("限"))
            ]
            # Beside clock times, a column of small numbers may be anything, unless it goes with them.
            clocks = [each for each in self.columns if each.key in keys.get("time", ())]
            likely = [each for each in likely if all(_mirrors(each, other) for other in clocks)]
            beside = [each.key for each in self.columns[max(0, after - 1) : after + 2]]
            likely = [
                each for each in likely if each.key in beside or not each.column.header or each.matching(r"\D") > 0.7
            ]
            if likely:
                best = min(
                    likely, key=lambda each: (not each.matching(r"\D"), abs(self.columns.index(each) - after - 0.9))
                )
                self.naming.take("period", best.key, "values")
        for name in ("term", "required", "course", "teachers", "id", "rooms", "classes"):
            scores = [(self._score(name, each), each) for each in unknown if each.key not in self.naming.how]
            scores = sorted((pair for pair in scores if pair[0] > 0), key=lambda pair: -round(pair[0], 2))
            if not scores or not self._open(name):
                continue
            (top, best), *others = scores
            near = [(score, each) for score, each in others if top - score < 0.2 and not _mirrors(each, best)]
            self.naming.take(name, best.key, "values")
            if near and name not in ("term", "required", "id"):
                undecided = top - near[0][0] < _CLOSE and name in ("course", "teachers")
                self.naming.rivals.append((name, [best.key, *(each.key for _, each in near)], undecided))

    def _slotted(self) -> bool:
        return any(each.key in self.naming.keys.get("time", ()) and each.like("time") > 0.2 for each in self.columns)

    def _score(self, name: str, each: _Values) -> float:
        """How well a column with no known header fits a field; 0 if not at all."""
        like, varied = each.like(name), min(1, each.distinct / min(len(each.all), 12))
        if name == "course":
            return (
                like + 0.2 * varied + 0.2 * each.share - 0.3 * each.like("teachers")
                if like > 0.25 and each.share > 0.2
                else 0
            )
        if name == "teachers":
            return like + 0.2 * varied + 0.2 * each.share if like > 0.4 and varied > 0.4 and each.share > 0.3 else 0
        if name == "id":
            return like * (like > 0.8 and varied > 0.6 and each.like("rooms") < 0.7)
        if name in ("rooms", "classes"):
            return like * (like > (0.45 if each.column.header else 0.4) and (each.distinct > 1 or name == "classes"))
        return like * (like > 0.8)

    def labels(self) -> None:
        """Sheets' names, titles and the heads of a grid's rows say whose lessons these are."""
        for each in sorted((c for c in self.columns if c.label), key=lambda c: (c.key in _LABELS, c.key == SHEET)):
            if each.key in self.naming.how:
                continue
            if name := next((name for name in self._label_fields(each) if self._open(name)), ""):
                self.naming.take(name, each.key, "layout")

    def _label_fields(self, each: _Values) -> Iterable[str]:
        keys = self.naming.keys
        if each.like("day") > 0.7:
            return ["day"]
        if each.like("period") > 0.7 and each.matching(r"\D") > 0.7:
            return ["period"]
        if each.like("term") > 0.7:
            return ["term"]
        if each.matching(r"^第?\d ?(?:年[生次]?|学年|回生)$|^(?:[Yy]ear ?\d|\d(?:st|nd|rd|th) [Yy]ear)$") > 0.7:
            return ["year"]
        person, room, group = (each.like(name) for name in ("teachers", "rooms", "classes"))
        found = []
        if room > max(group, 0.3) and not (each.key in _LABELS and room < 0.7):
            found.append("rooms")
        if person > 0.95 or (
            person > max(0.5, group) and (each.distinct > 2 or "classes" in keys) and each.matching(r"[科部]$") < 0.3
        ):
            found += ["teachers"] if self.table.grid or "classes" in keys else []
        if (group > 0.4 or (self.table.grid and each.distinct > 1)) and not (each.key in _LABELS and self._whose()):
            found.append("classes")
        if self.table.grid:
            return found if each.key in _LABELS or each.distinct < 2 else [*found, "department"]
        return [*found, "department"] if each.distinct > 1 or each.key == SHEET else found

    def _whose(self) -> bool:
        """Whether the rows of a grid already say whose they are."""
        return any(each.label and each.key not in _LABELS and each.key in self.naming.how for each in self.columns)


def _measure(name: str) -> str:
    return name if name in ("teachers", "rooms", "classes") else "time"


def _mirrors(a: _Values, b: _Values) -> bool:
    """Whether two columns say the same thing, as a name and its translation do."""
    pairs = {(x, y) for x, y in zip(a.all, b.all, strict=True) if x and y}
    alike = sum(bool(x) == bool(y) for x, y in zip(a.all, b.all, strict=True))
    fewest = min(len({x for x, _ in pairs}), len({y for _, y in pairs}))
    repeated = len(pairs) < 0.9 * len(a.filled) or all(x == y for x, y in pairs)
    scripts = (a.matching(f"[{patterns.CJK}]") > 0.3) != (b.matching(f"[{patterns.CJK}]") > 0.3)
    return alike > 0.9 * len(a.all) and len(pairs) <= 1.15 * fewest and (repeated or scripts)


def _within(a: _Values, b: _Values) -> bool:
    return sum(key(x) in key(y) for x, y in zip(a.all, b.all, strict=True)) > 0.9 * len(a.all)
