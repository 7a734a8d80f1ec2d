"""What a sample of a column's values shows, alone and beside the table's other columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import compress
from operator import not_

from ....formats.workbook.schema import stand_ins
from ....spelling.names import key
from ...apply.dates import dates_in
from ...fields import NOTES
from ...layout.parts import CAPTIONS
from ...notation import patterns, slots
from ...notation.headers import field_named, fields_named
from ...records import Column, Table
from .. import looks

PLACE = 0.5  # how strongly its place in a grid names a column, where a known header has from 0.7 to 1
LAST_RESORT = 0.0  # of a column that has its field only if no other looks more like it
_DATES = 20  # values, which are enough to tell
_EXAMINED = 0.95  # of the rows. Where more say so, it may be a list of examinations
_MOST_VALUES = 0.8
_FEW_ROWS = 2  # so few may all be of one course, or in one room


class Sample:
    """`said` is the field that its header names, or else its place, and `strength` how surely."""

    def __init__(self, table: Table, column: Column) -> None:
        self.column, self.key, self.header = column, column.key, column.header
        self.is_label = column.key in CAPTIONS or column.likely.startswith("label")
        self.all = table.sample(column.key)
        self.filled = [text for text in self.all if text and not _says_nothing(text)]
        self._counts = Counter(self.filled)
        self.distinct = len(self._counts)
        self.share = len(self.filled) / max(1, len(self.all))
        self.said, self.strength = self._said()
        self.table: Sequence[Sample] = ()  # the columns that are being named, this one among them

    def _said(self) -> tuple[str, float]:
        named = fields_named(self.header)
        if named and named[0].field != NOTES:
            return named[0]
        # Where nothing better is found, a code keeps a teacher from clashes, and a short description is a title.
        coded = patterns.KEY_OF.fullmatch(slots.normal(self.header))
        if coded and field_named(coded[1]) in ("teachers", "rooms"):
            return field_named(coded[1]), LAST_RESORT
        if max(self.matching(patterns.MAIL), self.matching(patterns.TITLED) if named else 0) > 0.7:
            return "teachers", LAST_RESORT
        if patterns.DESCRIPTION.search(self.header) and self.share > 0.8 and self.like("course") > 0.5:
            return "course", LAST_RESORT
        return named[0] if named else ("" if self.is_label else self.column.likely, PLACE)

    def others(self, *fields: str) -> list[Sample]:
        """The table's other columns that are said to be one of these."""
        return [other for other in self.table if other.said in fields and other is not self]

    @property
    def position(self) -> int:
        return self.table.index(self)

    def like(self, field: str) -> float:
        return sum(n * looks.of(field, text) for text, n in self._counts.items()) / max(1, len(self.filled))

    def matching(self, pattern: re.Pattern[str] | str) -> float:
        search = re.compile(pattern).search
        return sum(n for text, n in self._counts.items() if search(slots.normal(text))) / max(1, len(self.filled))

    def n_with(self, *others: Sample) -> int:
        """How many different rows it has together with some other columns."""
        return len({row for row in zip(self.all, *(other.all for other in others), strict=True) if row[0]})

    def mirrors(self, other: Sample) -> bool:
        """Whether two columns say the same thing, as a name and its translation do."""
        rows = list(zip(self.all, other.all, strict=True))
        pairs = {(a, b) for a, b in rows if a and b}
        filled_alike = sum(bool(a) == bool(b) for a, b in rows) > 0.9 * len(rows)
        one_to_one = len(pairs) <= 1.15 * min(len({a for a, _ in pairs}), len({b for _, b in pairs}))
        repeated = len(pairs) < 0.9 * len(self.filled) or all(a == b for a, b in pairs)
        return filled_alike and one_to_one and (repeated or self.is_cjk != other.is_cjk)

    def within(self, other: Sample) -> bool:
        return sum(key(a) in key(b) for a, b in zip(self.all, other.all, strict=True)) > 0.9 * len(self.all)

    @cached_property
    def is_cjk(self) -> bool:
        return self.matching(f"[{patterns.CJK}]") > 0.3

    @property
    def is_dated(self) -> bool:
        """A total or a note may stand among its dates."""
        spread = self.filled[:: 1 + len(self.filled) // _DATES]
        return sum(bool(dates_in(text)) for text in spread) > 0.85 * len(spread)

    @property
    def is_constant(self) -> bool:
        """As the name of the school or of its campus is."""
        return self.distinct == 1 and len(self.filled) > _FEW_ROWS

    @property
    def is_prefix(self) -> bool:
        """Whether it holds the letters of courses' codes, such as MATH or Mathematics (MATH)."""
        return self.matching(r"^[A-Z&]{2,8}$|\([A-Z&]{2,8}\)$") > 0.9

    @property
    def is_course_number(self) -> bool:
        """Whether it holds what follows those letters."""
        return self.said != "rooms" and self.matching(r"^[A-Z]?\d{3,4}[A-Z]?$") > 0.9

    @property
    def numbers_the_rows(self) -> bool:
        return len(self.all) > 1 and self.all[0] == "1" and self.distinct == len(self.all) and self.matching(r"\D") == 0


def samples_of(table: Table, columns: Sequence[Column]) -> list[Sample]:
    found = [sample for column in columns if (sample := Sample(table, column)).filled]
    found = _without_examinations(found)
    for sample in found:
        sample.table = found
    return found


def _without_examinations(columns: list[Sample]) -> list[Sample]:
    """After a column that says EXAM in some rows, those that are filled only beside it are the examination's."""
    for index, kind in enumerate(columns):
        if kind.share < _EXAMINED and kind.matching(patterns.AN_EXAMINATION) > _MOST_VALUES:
            later = columns[index + 1 :]
            return columns[:index] + [own for own in later if any(compress(own.all, map(not_, kind.all)))]
    return columns


@lru_cache(maxsize=1 << 12)
def _says_nothing(text: str) -> bool:
    tests = (stand_ins.is_nothing, stand_ins.is_ditto, stand_ins.is_undecided, patterns.NO_LESSON.fullmatch)
    return any(test(text) for test in tests)
