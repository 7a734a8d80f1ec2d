"""What a sample of a column's values shows, and the fields that a table's columns have been given so far."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ....formats.workbook.schema import stand_ins
from ....spelling.names import key
from ...fields import TIMES
from ...layout.parts import CAPTIONS
from ...notation import clock_times, patterns, slots
from ...notation.headers import fields_named, under
from ...records import Column, Table
from ...report import How
from .. import looks

_FEW_ROWS = 8  # so few may all be of one course, or in one room
_FEWEST_TEACHERS = 8  # fewer words may as well be kinds of courses
_USUAL_START = 0.75  # of a period's rows. A short day or another campus may have other bells


@dataclass
class Naming:
    """A table's columns by field. A column may have two fields, and a field several columns."""

    keys: dict[str, list[str]] = field(default_factory=dict)
    how: dict[str, How] = field(default_factory=dict)  # by key
    rivals: list[tuple[str, list[str], bool]] = field(default_factory=list)  # a field, its candidates, and if undecided
    refused: dict[str, str] = field(default_factory=dict)  # by key, the field whose header it has but not its values

    halves: set[str] = field(default_factory=set)  # keys of columns that go on with the one before

    def take(self, name: str, column: str, how: How) -> None:
        self.keys.setdefault(name, []).append(column)
        self.how.setdefault(column, how)

    def fields_of(self, column: str) -> list[str]:
        return [name for name, keys in self.keys.items() if column in keys]


class Sample:
    def __init__(self, table: Table, column: Column) -> None:
        self.column, self.key, self.header = column, column.key, column.header
        self.all = table.sample(column.key)
        self.filled = [text for text in self.all if text and not _says_nothing(text)]
        self.distinct = len(set(self.filled))
        self.share = len(self.filled) / max(1, len(self.all))
        self.named = fields_named(column.header)
        self.said = self.named[0].field if self.named else ""  # the main field that its header names
        self._has_time_header = bool(under(table, "time", "day"))
        self.label = column.key in CAPTIONS or column.likely.startswith("label")

    def like(self, name: str) -> float:
        return looks.mean(name, self.filled)

    def matching(self, pattern: re.Pattern[str] | str) -> float:
        return sum(bool(re.search(pattern, slots.normal(text))) for text in self.filled) / max(1, len(self.filled))

    @cached_property
    def timing(self) -> str:
        """Which kind of time its values are, if any. Fewer of them will do under a header that speaks of time."""
        header = self.said or self.column.likely
        if header == "term" and self.distinct < 9 and self.matching(r"^(?:[A-Z]\d)+$") > 0.5:
            return ""  # S1 is no Saturday
        if header == "rooms" and self._has_time_header:
            return ""  # Mon:101 says which room is whose
        expected = header in TIMES
        least = 0.3 if expected else 0.7
        if self.like("time") >= least and any(slots.when(text).slots for text in self.filled):
            return "time"
        if self._holds_days(header, least):
            return "day"
        if expected and self.like("period") >= least:
            return header if header in ("start", "end") else "period"
        if header == "rooms":
            return ""  # 01:52-101 is a room
        if header in ("start", "end") and max(map(self.matching, (patterns.BARE_HOUR, patterns.TIME_STAMP))) > 0.7:
            return header
        if self.like("clock") >= least:
            return header if header in ("start", "end") else "time"
        return "time" if expected and self.matching(patterns.NO_SLOT) >= least else ""

    @property
    def has_days(self) -> bool:
        """Whether a column of times gives their days too."""
        dated = sum(bool(slots.when(text).slots or clock_times.when(text).slots) for text in self.filled)
        return 2 * dated > len(self.filled) or bool(slots.days_of(self.header)) or not self.like("clock")

    def _holds_days(self, header: str, least: float) -> bool:
        if self.like("day") >= least or (header == "day" and self.matching(patterns.DAY_NUMBER) > 0.5):
            return True
        lettered = sum(bool(slots.days_of(text, letters=True)) for text in self.filled) / max(1, len(self.filled))
        return lettered >= least if header in TIMES else lettered >= 0.9 and self.distinct > 3

    def mirrors(self, other: Sample) -> bool:
        """Whether two columns say the same thing, as a name and its translation do."""
        rows = list(zip(self.all, other.all, strict=True))
        pairs = {(a, b) for a, b in rows if a and b}
        filled_alike = sum(bool(a) == bool(b) for a, b in rows) > 0.9 * len(rows)
        one_to_one = len(pairs) <= 1.15 * min(len({a for a, _ in pairs}), len({b for _, b in pairs}))
        repeated = len(pairs) < 0.9 * len(self.filled) or all(a == b for a, b in pairs)
        return filled_alike and one_to_one and (repeated or self._is_cjk != other._is_cjk)

    @property
    def _is_cjk(self) -> bool:
        return self.matching(f"[{patterns.CJK}]") > 0.3

    @property
    def is_constant(self) -> bool:
        """As the name of the school or of its campus is."""
        return self.distinct == 1 and len(self.filled) > _FEW_ROWS

    @property
    def is_prefix(self) -> bool:
        """Whether it holds the letters of courses' codes, such as MATH or Mathematics (MATH)."""
        return self.matching(r"^[A-Z&]{2,8}$|\([A-Z&]{2,8}\)$") > 0.9

    def starts_of(self, other: Sample) -> bool:
        """Whether each holds one time of day, and the other's is the later."""
        pairs = [(slots.clock_of(a), slots.clock_of(b)) for a, b in zip(self.all, other.all, strict=True) if a and b]
        return sum(len(a) == len(b) == 1 and a < b for a, b in pairs) > 0.8 * len(pairs)

    def tells_start(self, clocks: Sample) -> bool:
        """Whether its values are periods that each begin, as a rule, at one of the other's times of day."""
        pairs = Counter(
            (periods[0], clock[0])
            for a, b in zip(self.all, clocks.all, strict=True)
            if (periods := slots.periods_of(a)) and (clock := slots.clock_of(b))
        )
        commonest = {period: n for (period, _), n in reversed(pairs.most_common())}
        return sum(commonest.values()) >= _USUAL_START * pairs.total()

    def teaches(self, courses: Sample, times: Sequence[Sample]) -> bool:
        """Whether it has many values, each of which comes back to its courses and seldom has two at once."""
        rows = {row for row in zip(self.all, courses.all, *(time.all for time in times), strict=True) if row[0]}
        n_taught, n_busy = len({row[:2] for row in rows}), len({(row[0], *row[2:]) for row in rows})
        is_varied = _FEWEST_TEACHERS <= self.distinct < n_taught and self.share > 0.8
        return is_varied and n_taught < 0.7 * len(rows) and n_busy > 0.9 * len(rows)

    def within(self, other: Sample) -> bool:
        return sum(key(a) in key(b) for a, b in zip(self.all, other.all, strict=True)) > 0.9 * len(self.all)


def _says_nothing(text: str) -> bool:
    tests = (stand_ins.is_nothing, stand_ins.is_ditto, stand_ins.is_undecided, patterns.NO_LESSON.fullmatch)
    return any(test(text) for test in tests)
