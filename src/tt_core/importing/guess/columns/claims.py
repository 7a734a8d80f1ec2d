"""The fields that a table's columns have been given, and how a field goes to the best of the columns that claim it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ....formats.workbook.schema.words import plain
from ....spelling.names import key
from ...fields import LISTED, RULES, TIMES
from ...notation.headers import is_further, is_of_another_meeting
from ...records import Column
from ...report import How
from .samples import LAST_RESORT, Sample

HEADED = 4  # is added to the claim of a header, which so outweighs any that values make alone
_WEIGHTY = ("course", "teachers", "rooms", "classes", "time", "day", "period")  # a rival for these is mentioned
_NEAR = 0.2  # between two claims by values, for the second to be a rival
_TOSS_UP = 0.025
_NEARLY_ALL, _OVERLAP = 0.85, 0.2  # of the rows


class Rivalry(NamedTuple):
    field: str
    columns: list[str]  # the winner first
    is_toss_up: bool


def answers_to(column: Column, word: str) -> bool:
    return bool(word) and (word.casefold() == column.key.casefold() or (plain(word) == plain(column.header) != ""))


class Naming:
    """A column may have two fields, and a field several columns."""

    def __init__(self) -> None:
        self.keys: dict[str, list[str]] = {}  # by field
        self.how: dict[str, How] = {}  # by key
        self.closed: set[str] = set()  # the fields that are not to be guessed
        self.rivals: list[Rivalry] = []
        self.refused: dict[str, str] = {}  # by key, the field whose header it has but not its values
        self.blank: set[str] = set()  # fields whose own column has nothing in it yet
        self.halves: set[str] = set()  # keys of columns that go on with the one before
        self.samples: list[Sample] = []  # of the columns that are to be guessed

    def is_open(self, field: str) -> bool:
        return field not in self.closed and field not in self.keys

    def take(self, field: str, column: str, how: How) -> None:
        self.keys.setdefault(field, []).append(column)
        self.how.setdefault(column, how)

    def drop(self, field: str) -> None:
        """Unless the user chose its columns."""
        if field in self.keys and self.how[self.keys[field][0]] != "map":
            for column in self.keys.pop(field):
                del self.how[column]

    def fields_of(self, column: str) -> list[str]:
        return [field for field, keys in self.keys.items() if column in keys]

    def taken_for(self, *fields: str) -> list[Sample]:
        return [sample for field in fields for sample in self.samples if sample.key in self.keys.get(field, ())]

    def free(self) -> list[Sample]:
        return [sample for sample in self.samples if sample.key not in self.how]

    def award(self, field: str, claims: Mapping[Sample, float]) -> None:
        """To the strongest claim, or the first of equals, and to the columns that hold more of the same."""
        if not claims or not self.is_open(field):
            return
        best = max(claims, key=lambda sample: round(claims[sample], 2))
        is_headed = claims[best] > HEADED
        is_listed = is_headed and (field in (*LISTED, *TIMES) or (field in ("id", "course") and "student" in self.keys))
        chosen = [sample for sample in claims if sample is best or (is_listed and _adds_to(field, sample, best))]
        for sample in chosen:
            self.take(field, sample.key, "values" if not is_headed else "header" if sample.header else "layout")
        least = HEADED if is_headed else claims[best] - _NEAR
        rivals = [s for s in claims if s not in chosen and claims[s] > least and _differs(s, best)]
        if rivals and field in _WEIGHTY:
            rivals.sort(key=claims.__getitem__, reverse=True)
            matters = field in (("teachers", *TIMES) if is_headed else ("course", "teachers"))
            is_toss_up = matters and claims[best] - claims[rivals[0]] < _TOSS_UP * (1 + is_headed)
            self.rivals.append(Rivalry(field, [sample.key for sample in (best, *rivals)], is_toss_up))


def _adds_to(field: str, column: Sample, best: Sample) -> bool:
    """Whether it holds more of a field, as "Teacher 2" does."""
    if column.strength == LAST_RESORT or not column.said:
        return False
    fits = field not in LISTED or column.like("time" if field in RULES else field) > 0
    same = key(column.header) == key(best.header) and fits
    tests = (is_further, is_of_another_meeting) if field in ("rooms", *TIMES) else (is_further,)
    further = any(test(sample.header) for test in tests for sample in (column, best))
    takes_turns = field in TIMES and bool(column.header) and _take_turns(column, best)
    # Day 2 may well be Wednesday wherever Day 1 is Monday.
    is_next = field in TIMES and _unnumbered(column) == _unnumbered(best) and not same and column.all != best.all
    return (same or further or takes_turns) and (is_next or not column.mirrors(best))


def _unnumbered(column: Sample) -> str:
    return "".join(char for char in key(column.header) if not char.isdigit())


def _take_turns(a: Sample, b: Sample) -> bool:
    """Whether a row has as a rule one or the other, as with a column of times for each campus."""
    n_alone = sum(bool(x and not y) for x, y in zip(a.all, b.all, strict=True))
    return n_alone > 0 and max(a.share, b.share) < _NEARLY_ALL and a.share + b.share < 1 + _OVERLAP


def _differs(column: Sample, best: Sample) -> bool:
    return column.share > 0.2 and not column.mirrors(best) and not column.within(best)
