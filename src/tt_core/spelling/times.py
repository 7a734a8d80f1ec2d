"""Times of a week, as slots: `Mon 1-3`, `月・木3`, `火 午前`, `Fri 5 (0.5)`, `MWF 1-3pm`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property

from tt_core.model import Text, Week

from .clock import has_hours
from .doubts import CellError, Doubt, brief
from .names import NOTHING, fold, key
from .pauses import Pauses
from .time_items import Item, ItemReader
from .time_tokens import tokens_of
from .week_words import WeekWords

_COMMA = re.compile("[,、] ?")
Span = tuple[tuple[int, ...], float | None]  # slots in the order written, and the strength if one is given


class Times(WeekWords):
    """The parser for one week. It reads each text once."""

    def __init__(self, week: Week, bells: Week | None = None, *, doubt_numbers: bool = False) -> None:
        super().__init__(week, bells)
        self.doubt_numbers = doubt_numbers  # whether Mon 1-3 is more likely to mean hours than periods
        self.everything = frozenset(range(week.n_slots))
        self._closed: dict[tuple[str, bool], frozenset[int]] = {}
        self._all_but: dict[int, frozenset[int]] = {}
        self._cache: dict[tuple[str, bool], tuple[Span, ...]] = {}
        self._read: dict[str, list[Item]] = {}
        self._clauses: dict[tuple[str, bool], list[Item]] = {}
        self._spans: dict[tuple[Item, bool], Span] = {}

    def ordered(self, text: str, *, inside: bool = False) -> list[int]:
        """The slots of a hard rule, in the order written."""
        spans = self.spans(text, inside=inside)
        if any(strength is not None for _, strength in spans):
            raise CellError(
                Text('A strength in brackets belongs under "avoid" only. Remove it, or move these times there.'),
            )
        return [slot for slots, _ in spans for slot in slots]

    def closed(self, text: str, *, only: bool = False) -> frozenset[int]:
        """The slots that a `not at`, or an `only at`, rules out. Equal cells share one set."""
        if (text, only) not in self._closed:
            listed = frozenset(self.ordered(text, inside=only))
            if only and not listed and self.items(text):
                raise CellError(
                    Text('No period lies wholly inside "{text}". Widen it, or give period numbers.', text=brief(text)),
                )
            if not any(item.hours for item in self.items(text)):
                listed = self._pauses.joined(listed)  # `Mon 1, Mon 2` takes in the pause between, as `Mon 1-2` does
            self._closed[text, only] = self.everything - listed if only and listed else listed
        return self._closed[text, only]

    @cached_property
    def _pauses(self) -> Pauses:
        return Pauses(self)

    def only(self, text: str) -> frozenset[int]:
        """What an `only at` rules out. `none` could mean no limit, or never."""
        closed = self.closed(text, only=True)
        if key(text) in ("none", "なし", "無し"):
            raise Doubt(
                closed,
                Text('"{text}" is read as any time. If that is meant, leave the cell blank.', text=brief(text)),
                "only-none",
            )
        return closed

    def repeats(self, text: str) -> int | None:
        """The first slot that is written twice."""
        seen = set()
        for item in self.items(text):
            for day in item.days or range(self.week.n_days):
                for period in item.periods:
                    if (slot := self.week.slot(day, period)) in seen:
                        return slot
                    seen.add(slot)
        return None

    def items(self, text: str) -> list[Item]:
        """What is written, before it is turned into slots."""
        if text not in self._read:
            self._read[text] = [] if key(text) in NOTHING else self._items(text)
        return self._read[text]

    def _items(self, text: str) -> list[Item]:
        """Cells differ far more than do their clauses, such as `Mon 1-3` and `Fri`, so each of those is read once."""
        timed = self.notation.reads_hours_first or has_hours(fold(text))
        items: list[Item] = []
        for clause in _COMMA.split(text):
            if (clause, timed) not in self._clauses:
                self._clauses[clause, timed] = self._alone(clause, timed)
            if not (own := self._clauses[clause, timed]):
                return ItemReader(self, text).read(tokens_of(text, self.week.days, timed))
            items += own
        return items

    def _alone(self, clause: str, timed: bool) -> list[Item]:
        """What a clause says, if it begins with a day, and so takes nothing from the clause before. Else nothing."""
        with suppress(CellError):
            tokens = tokens_of(clause, self.week.days, timed)
            if tokens and tokens[0].kind == "day":
                return ItemReader(self, clause).read(tokens)
        return []

    def all_but(self, slot: int) -> frozenset[int]:
        if slot not in self._all_but:
            self._all_but[slot] = self.everything - {slot}
        return self._all_but[slot]

    def strengths(self, text: str) -> dict[int, float]:
        found: dict[int, float] = {}
        for slots, strength in self.spans(text):
            for slot in slots:
                found[slot] = max(found.get(slot, 0.0), strength or 1.0)
        if "1" in fold(text) and any(
            item.strength == 1 and not (item.periods or item.hours) for item in self.items(text)
        ):
            raise Doubt(
                found,
                Text(
                    'In "{text}", (1) is read as a strength, for the whole day. Remove its brackets if it is '
                    "period 1, or remove it altogether if not.",
                    text=brief(text),
                ),
                "strength-or-period",
            )
        return found

    def spans(self, text: str, *, inside: bool = False) -> tuple[Span, ...]:
        """Times of day stand for the periods that they touch, or for those wholly `inside`."""
        if (text, inside) not in self._cache:
            self._cache[text, inside] = tuple(dict.fromkeys([self._span(item, inside) for item in self.items(text)]))
        return self._cache[text, inside]

    def _span(self, item: Item, inside: bool) -> Span:
        if (item, inside) not in self._spans:
            days, n_periods = dict.fromkeys(item.days) or range(self.week.n_days), self.week.n_periods
            slots = [day * n_periods + period for day in days for period in self._periods(item, day, inside)]
            self._spans[item, inside] = tuple(slots), item.strength
        return self._spans[item, inside]

    def _periods(self, item: Item, day: int, inside: bool) -> Iterable[int]:
        if not item.hours and not item.periods:
            return range(self.week.n_periods)
        return self.notation.periods_of(self.bells, day, item.periods, item.hours, inside)
