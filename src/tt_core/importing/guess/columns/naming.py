"""Say what each column of a table is, by its header and by its values."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ....formats.workbook.schema.words import plain
from ....model import Language
from ....spelling.names import key
from ...apply.dates import dates_in, weekdays_of
from ...fields import LISTED, NOTES, RULES, TIMES
from ...layout.parts import CELL
from ...notation import patterns, slots
from ...notation.headers import field_named, is_further, is_of_another_meeting
from ...records import Column, Table
from .header_senses import NUMBER, meant
from .labels import LabelNamer, time_or_year
from .samples import Naming, Sample

Fields = Mapping[str, Sequence[str]]
Claim = tuple[float, Sample]  # how well a column fits a field
_WEIGHTY = ("course", "teachers", "rooms", "classes", "time", "day", "period")  # a rival for these is mentioned
_CLOSE = 0.025  # two scores this near are a toss-up


def name_columns(table: Table, mapping: Fields, stated: Fields, language: Language) -> Naming:
    """`mapping` gives, for some fields, the columns that the user has chosen, and `stated` some columns' fields."""
    namer = _Namer(table, mapping, stated, language)
    namer.by_headers()
    namer.number_of_code()
    namer.key_for_code()
    namer.title_in_description()
    namer.times_by_values()
    namer.start_and_end()
    namer.period_by_values()
    namer.others_by_values()
    namer.dates()
    namer.names_by_code()
    namer.teachers_by_use()
    LabelNamer(namer.columns, namer.naming, namer.is_open, grid=table.grid).name_all()
    namer.drop_false_periods()
    namer.drop_needless()
    namer.class_in_cell()
    return namer.naming


def answers_to(column: Column, word: str) -> bool:
    return bool(word) and (word.casefold() == column.key.casefold() or (plain(word) == plain(column.header) != ""))


def _closed(mapped: set[str]) -> set[str]:
    """The fields that are not to be guessed. One way of giving the time rules out the others."""
    if mapped & {"period", "time", "slot"}:
        return mapped | {"time", "period", "start", "end"}
    return mapped


class _Namer:
    def __init__(self, table: Table, mapping: Fields, stated: Fields, language: Language) -> None:
        self.table, self.language = table, language
        self.naming = Naming()
        self.keys = self.naming.keys
        for name, wanted in mapping.items():
            for column in table.columns:
                if any(answers_to(column, word) for word in wanted):
                    self.naming.take(name, column.key, "map")
        for column_key, fields in stated.items():
            for name in fields if self.naming.how.get(column_key) != "map" else ():
                self.naming.take(name, column_key, "layout")
        self.closed = _closed(set(self.keys) | {name for name, wanted in mapping.items() if not any(wanted)})
        samples = (Sample(table, column) for column in table.columns if column.key not in self.naming.how)
        self.columns = [sample for sample in samples if sample.filled]

    def is_open(self, name: str) -> bool:
        return name not in self.closed and name not in self.keys

    def _free(self) -> list[Sample]:
        return [sample for sample in self.columns if sample.key not in self.naming.how and not sample.label]

    def _unknown(self) -> list[Sample]:
        return [sample for sample in self._free() if not sample.named and not sample.column.likely]

    def _taken_for(self, name: str) -> list[Sample]:
        return [sample for sample in self.columns if sample.key in self.keys.get(name, ())]

    def by_headers(self) -> None:
        claims: dict[str, list[Claim]] = defaultdict(list)
        for sample in self.columns:
            if self._is_one_days(sample) or self._is_one_terms(sample):
                self.naming.take("time", sample.key, "header")
                continue
            for said, strength in _said(sample):
                if name := meant(said, sample, self.columns):
                    measured = sample.like(name) if name in ("course", "teachers") else 0
                    measured -= name in _WEIGHTY and sample.is_constant
                    native = sample.header.isascii() != (self.language == "ja")
                    claims[name].append((strength + 0.2 * measured + 0.1 * sample.share + 0.06 * native, sample))
                elif said != NOTES and sample.header:
                    self.naming.refused[sample.key] = said
        for name, claimants in claims.items():
            if self.is_open(name):
                self._settle(name, claimants)

    def _is_one_days(self, column: Sample) -> bool:
        """Whether it is one of a column for each day, which hold the periods."""
        if (
            len(slots.days_of(column.header, letters=column.like("clock") > 0.5)) != 1
            or column.like("period") + column.like("clock") <= 0.5
        ):
            return False
        return "time" not in self.closed and not any(
            sample.named and sample.timing in ("time", "day") for sample in self.columns
        )

    def _is_one_terms(self, column: Sample) -> bool:
        """Whether it is one of a column for each term, which hold the times."""
        termed = patterns.TERM.fullmatch(slots.normal(column.header))
        return bool(termed) and column.like("time") > 0.7 and "time" not in self.closed

    def _settle(self, name: str, claimants: list[Claim]) -> None:
        top, best = max(claimants, key=lambda claim: claim[0])
        chosen = [sample for _, sample in claimants if sample is best or _adds_to(name, sample, best)]
        for sample in chosen:
            self.naming.take(name, sample.key, "header" if sample.header else "layout")
        rivals = [
            (score, sample) for score, sample in claimants if sample not in chosen and _rivals(name, sample, best)
        ]
        if rivals:
            undecided = name in ("teachers", *TIMES) and any(top - score < 2 * _CLOSE for score, _ in rivals)
            self.naming.rivals.append((name, [best.key, *(sample.key for _, sample in rivals)], undecided))
        if name in ("teachers", "rooms"):
            self._take_headless_after(name, chosen[-1])

    def _take_headless_after(self, name: str, column: Sample) -> None:
        """A header over several columns is written over the first."""
        for sample in self.columns[self.columns.index(column) + 1 :]:
            if sample.header or sample.column.likely or sample.label or sample.like(name) < 0.5:
                break
            self.naming.take(name, sample.key, "values")

    def number_of_code(self) -> None:
        """A code may be in two columns: MATH and 101."""
        taken = self._taken_for("id")
        for letters, number in pairwise(self.columns):
            other = number if letters in taken else letters
            is_free = other.said in ("", "id", "course") and other.key not in self.naming.how
            if {letters, number} & set(taken) and is_free and letters.is_prefix and number.matching(NUMBER) > 0.9:
                self.naming.take("id", other.key, "header")
                self.keys["id"] = [letters.key, number.key]
                self.naming.halves.add(number.key)

    def title_in_description(self) -> None:
        """Where the column of courses has only codes, a short description is the title."""
        if "course" in self.closed or any(sample.matching(r"^[!-`]+$") < 0.9 for sample in self._taken_for("course")):
            return
        for sample in self._free():
            if patterns.DESCRIPTION.search(sample.header) and sample.share > 0.8 and sample.like("course") > 0.5:
                for code in self._taken_for("course"):
                    del self.naming.how[code.key], self.keys["course"]
                    if self.is_open("id") and not code.is_prefix:
                        self.naming.take("id", code.key, "header")
                self.naming.take("course", sample.key, "header")
                return

    def start_and_end(self) -> None:
        """Two columns of times side by side, whatever they are called."""
        for start, end in pairwise(self.columns) if "start" not in self.closed and "end" not in self.keys else ():
            taken = {
                self.naming.how.get(sample.key) and self.naming.fields_of(sample.key)[0] for sample in (start, end)
            }
            if taken - {None} in ({"time"}, {"start"}) and start.starts_of(end):
                for name in ("time", "start"):
                    self.keys.pop(name, None)
                self.naming.rivals = [rival for rival in self.naming.rivals if rival[0] not in TIMES]
                self.naming.take("start", start.key, "values")
                self.naming.take("end", end.key, "values")
                return

    def key_for_code(self) -> None:
        """Where courses have no other code, the records system's key is theirs."""
        if self.is_open("id") and "key" in self.keys:
            self.naming.take("id", self.keys["key"][0], "header")

    def dates(self) -> None:
        """A course's first and last day; or the date of each row, if it has no day of the week or agrees with it."""
        unused = (*self._free(), *self._taken_for("start"))
        dated = [sample for sample in unused if all(map(dates_in, sample.filled[:20]))]
        ends = [sample for sample in dated if patterns.DATES_HEADER.fullmatch(slots.normal(sample.header))]
        days = next((sample.all for sample in self._taken_for("day")), None)
        lacks_days = self.keys.keys() & {"period", "start", "time"} and not any(
            t.has_days for t in self._taken_for("time")
        )
        if lacks_days and (not ends or (len(ends) == 1 and not days)):
            fitting = (sample for sample in dated if not patterns.NOT_TEACHING.search(sample.header))
            ends = [sample for sample in fitting if _is_on_days(sample, days)][:1]
        elif len(ends) == 1 and len(dates_in(ends[0].filled[0])) < 2:
            ends = []
        for sample in ends if self.is_open("date") else ():
            self.naming.take("date", sample.key, "header")

    def times_by_values(self) -> None:
        if self.is_open("time") and not self.keys.keys() >= {"day", "period"}:
            self._take_timed("time")
        if self.is_open("day") and not any(sample.has_days for sample in self._taken_for("time")):
            self._take_timed("day")
            # Days in signs that nobody knows are still the days, so that only their meanings need be said.
            unread = [key for key, name in self.naming.refused.items() if name == "day"]
            if unread and "day" not in self.keys and any(sample.like("clock") > 0.7 for sample in self.columns):
                self.naming.take("day", unread[0], "header")

    def _take_timed(self, name: str) -> None:
        timed = [sample for sample in self._free() if sample.timing == name]
        # Only a column that is mostly times will do if it is headed as remarks: they may be office hours.
        remarks = [
            sample
            for sample in timed
            if sample.said == NOTES and sample.share > 0.8 and not patterns.NOT_TEACHING.search(sample.header)
        ]
        if found := [sample for sample in timed if not sample.named] or remarks:
            self.naming.take(name, max(found, key=lambda sample: sample.like("time")).key, "values")

    def period_by_values(self) -> None:
        """Small numbers are the period if they are worded so, or stand beside the day."""
        times = self._taken_for("time")
        dated = "day" in self.keys or any(sample.label and sample.like("day") > 0.7 for sample in self.columns)
        if not self.is_open("period") or not dated or "start" in self.keys or any(t.like("time") > 0.2 for t in times):
            return
        if any(sample.label and time_or_year(sample) in ("period", "time") for sample in self.columns):
            return
        day = next(map(self.columns.index, self._taken_for("day")), 0)
        beside = self.columns[max(0, day - 1) : day + 2]
        likely = [
            sample
            for sample in self._unknown()
            if sample.like("period") > 0.7
            and (sample.distinct > 1 or sample.matching("限"))
            and (sample in beside or not sample.header or sample.matching(r"\D") > 0.7)
            and all(map(sample.mirrors, times))  # beside clock times, they must go with those
        ]
        if likely:
            best = min(
                likely, key=lambda sample: (not sample.matching(r"\D"), abs(self.columns.index(sample) - day - 0.9))
            )
            self.naming.take("period", best.key, "values")

    def others_by_values(self) -> None:
        for name in filter(self.is_open, ("term", "required", "course", "teachers", "id", "rooms", "classes")):
            claims = [
                (score, sample)
                for sample in self._unknown()
                if sample.timing != "time" and (score := _fit(name, sample)) > 0
            ]
            if name == "classes" and "period" not in self.keys:  # bare numbers are seats, but in a school
                claims = [(score, sample) for score, sample in claims if sample.matching(r"\D") > 0.5]
            for code in self._taken_for("id") if name == "course" else ():  # titles are about as many as their codes
                claims = [claim for claim in claims if code.said != "course" or 2 * claim[1].distinct > code.distinct]
            if not claims:
                continue
            (top, best), *others = sorted(claims, key=lambda claim: -round(claim[0], 2))
            self.naming.take(name, best.key, "values")
            near = [(score, sample) for score, sample in others if top - score < 0.2 and not sample.mirrors(best)]
            if near and name in _WEIGHTY:
                undecided = top - near[0][0] < _CLOSE and name in ("course", "teachers")
                self.naming.rivals.append((name, [best.key, *(sample.key for _, sample in near)], undecided))

    def names_by_code(self) -> None:
        """Where teachers or rooms have no names, their codes or addresses still keep them from clashes."""
        for sample in self._free() if "student" not in self.keys else ():
            coded = patterns.KEY_OF.fullmatch(slots.normal(sample.header))
            name = field_named(coded[1]) if coded and not self.keys.keys().isdisjoint(TIMES) else ""
            name = "teachers" if sample.matching(patterns.MAIL) > 0.7 else name
            if name in ("teachers", "rooms") and self.is_open(name):
                self.naming.take(name, sample.key, "values")

    def teachers_by_use(self) -> None:
        """Words that are no names, such as logins, are teachers if they keep to their courses, one at a time."""
        courses = self._taken_for("course") or self._taken_for("id")
        times = [sample for name in TIMES for sample in self._taken_for(name)]
        for sample in self._unknown() if courses and times and not self.table.grid else ():
            if self.is_open("teachers") and sample.like("teachers") > 0.25 and sample.teaches(courses[0], times):
                self.naming.take("teachers", sample.key, "values")

    def drop_false_periods(self) -> None:
        """Small numbers under a word such as Hours are credits if they do not fit another column of times."""
        times = (*self._taken_for("time"), *self._taken_for("start"))
        for periods in (
            self._taken_for("period") if not self.table.grid and len(self.keys.get("period", ())) == 1 else ()
        ):
            has_no_days = "day" not in self.keys and any(sample.has_days and sample.share > 0.5 for sample in times)
            if has_no_days or any(sample.like("clock") > 0.5 and not periods.tells_start(sample) for sample in times):
                self._drop("period")

    def drop_needless(self) -> None:
        """A year and a department go into a class's name only where the class, such as A or 2組, says too little."""
        values = [slots.normal(text) for k in self.keys.get("classes", ()) for text in self.table.sample(k) if text]
        short = list(filter(patterns.SHORT_CLASSES.fullmatch, values))
        if 2 * len(short) < len(values):
            self._drop("year")
            self._drop("department")
        elif 2 * sum(bool(patterns.YEAR_IN_CLASS.search(text)) for text in short) > len(short):
            self._drop("year")

    def _drop(self, name: str) -> None:
        if name in self.keys and self.naming.how[self.keys[name][0]] != "map":
            del self.naming.how[self.keys.pop(name)[0]]

    def class_in_cell(self) -> None:
        """A teacher's grid may name only the class."""
        if self.is_open("classes") and any(
            sample.key == CELL and sample.like("classes") > 0.7 for sample in self.columns
        ):
            self.naming.take("classes", CELL, "layout")


def _is_on_days(dates: Sample, days: list[str] | None) -> bool:
    weekdays = weekdays_of(dates.filled)
    if days is None:
        return len(weekdays) == dates.distinct
    return sum(
        slots.days_of(day) == (weekdays.get(text),) for text, day in zip(dates.all, days, strict=True)
    ) > 0.9 * len(days)


def _said(column: Sample) -> list[tuple[str, float]]:
    """The fields that its header, or else its place, names. Values that are times say themselves of which kind."""
    named = [(sample.field, sample.strength) for sample in column.named]
    if not named and column.column.likely and not column.label:
        named = [(column.column.likely, 0.5)]
    if named and named[0][0] not in (NOTES, "length", *RULES) and column.timing and not column.label:
        named = [(column.timing, named[0][1]), *(sample for sample in named[1:] if sample[0] == "rooms")]
    return named[: 2 if column.timing else 1]


def _adds_to(name: str, column: Sample, best: Sample) -> bool:
    """Whether it holds more of a field, as "Teacher 2" does."""
    if name not in (*LISTED, *TIMES):
        return False
    fits = name not in LISTED or column.like("time" if name in RULES else name) > 0
    same = key(column.header) == key(best.header) and fits
    tests = (is_further, is_of_another_meeting) if name in ("rooms", *TIMES) else (is_further,)
    further = any(test(sample.header) for test in tests for sample in (column, best))
    return (same or further) and not column.mirrors(best)


def _rivals(name: str, column: Sample, best: Sample) -> bool:
    return name in _WEIGHTY and column.share > 0.2 and not column.mirrors(best) and not column.within(best)


def _fit(name: str, column: Sample) -> float:
    """How well a column with no known header fits a field; 0 if not at all."""
    like, varied = column.like(name), min(1, column.distinct / min(len(column.all), 12))
    full = like + 0.2 * varied + 0.2 * column.share
    if name == "course":
        is_likely = like > 0.25 and column.share > 0.2 and not column.is_constant
        return full - 0.3 * column.like("teachers") if is_likely else 0
    if name == "teachers":
        return full if like > 0.4 and varied > 0.4 and column.share > 0.3 else 0
    if name == "id":
        return like if like > 0.8 and varied > 0.6 and column.like("rooms") < 0.7 else 0
    if name == "rooms" and column.header and column.distinct == len(column.all) and column.matching(r"^\d+$") == 1:
        return 0  # it numbers the rows
    if name in ("rooms", "classes"):
        enough = like > (0.4 if not column.header else 0.5 if name == "classes" else 0.45) and (
            column.distinct > 1 or name == "classes"
        )
        return like + 0.2 * column.share if enough else 0
    return like if like > 0.8 else 0
