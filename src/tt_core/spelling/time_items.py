"""Reads tokens as items, each some days with their periods or hours: `Mon 1-3, Tue/Thu pm (0.5)` has two."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from tt_core.model import Text
from tt_core.model.clock import MINUTES_A_DAY

from .clock import NOON, Hours, OpenHours, parse_hours
from .doubts import CellError, brief
from .numbers import decimal, period_number, share
from .time_tokens import Token, not_times
from .week_words import WeekWords, not_hours

_PUNCTUATION = ("space", "comma", "and", "to")
_PARTS_OF_A_DAY = {"am": OpenHours(0, NOON), "pm": OpenHours(NOON, MINUTES_A_DAY), "all": OpenHours(0, MINUTES_A_DAY)}


@dataclass(slots=True, eq=False)
class Item:
    days: list[int] = field(default_factory=list)
    periods: list[int] = field(default_factory=list)
    hours: list[Hours] = field(default_factory=list)
    strength: float | None = None
    spaced: bool = False  # only a space lies between two of its days


class ItemReader:
    """Reads one cell from left to right. What a token means depends on the value and the punctuation before it."""

    def __init__(self, words: WeekWords, text: str) -> None:
        self._words = words
        self._text = text
        self._items = [Item()]
        self._last = ""  # the value before: "day", "number", "part" (of a day) or "strength"
        self._between: set[str] = set()  # the kinds of punctuation since then

    def read(self, tokens: tuple[Token, ...]) -> list[Item]:
        end = Token("end", "")
        for token, following in pairwise((*tokens, end)):
            if token.kind in _PUNCTUATION:
                self._punctuation(token, following)
            else:
                self._last = self._value(token)
                self._between.clear()
        self._closes_range(end)
        if not self._last:
            raise not_times(self._text, "")
        return self._items

    @property
    def _item(self) -> Item:
        return self._items[-1]

    @property
    def _is_listed(self) -> bool:
        """Whether a comma or an "and" parts this value from the one before."""
        return bool(self._between & {"comma", "and"})

    def _punctuation(self, token: Token, following: Token) -> None:
        if token.word == "-" and self._last == "day" and not self._between and following.kind == "number":
            return  # Mon-3 is no range
        if token.kind == "comma" and "to" in self._between and self._last == "number":
            self._run_to_end_of_day()
            self._between.clear()
        self._between.add(token.kind)

    def _value(self, token: Token) -> str:
        """Add a value to the items, and say which sort it was."""
        closes_range = self._closes_range(token)
        if token.kind in ("day", "daily", "weekdays"):
            self._days(token, closes_range)
            return "day"
        if token.kind == "number":
            self._number(token, closes_range)
            return "number"
        if token.kind == "strength":
            self._strength(token)
            return "strength"
        if token.kind in ("onward", "until"):
            self._open_range(token)
        elif token.kind == "hours" or self._words.notation.reads_hours_first:
            self._hours(token)
        else:
            self._part_of_day(token)
        return "part"

    def _closes_range(self, token: Token) -> bool:
        """A dash joins two days or two periods. After a period alone, as in `3-`, it runs to the end of the day."""
        if "to" not in self._between:
            return False
        if self._last == "number" and token.kind not in ("number", "day"):
            self._run_to_end_of_day()
            return False
        if "comma" in self._between or token.kind != self._last or token.kind not in ("day", "number"):
            raise not_times(self._text, token.word)
        return True

    def _days(self, token: Token, closes_range: bool) -> None:
        if (self._item.periods or self._item.hours) and not self._item.days and "comma" not in self._between:
            raise not_times(self._text, token.word)  # in 3 Mon 4, the day could go with either
        if self._last and (self._last != "day" or "comma" in self._between):
            self._items.append(Item())
        days, names = self._item.days, self._words.week.days
        self._item.spaced |= bool(days) and self._between == {"space"}
        if token.kind != "day":
            days += range(len(names)) if token.kind == "daily" else self._words.working_days()
            return
        day = self._words.known_day(token.word)
        if closes_range and day < days[-1]:
            raise _backward(names[days[-1]], names[day])
        days += range(days[-1] + 1, day + 1) if closes_range else [day]

    def _number(self, token: Token, closes_range: bool) -> None:
        if self._item.hours:  # in Mon 9:00-10:00, 11 it could be an hour
            raise not_hours(self._text)
        self._check_days_are_joined()
        if self._last == "part" and not self._is_listed:
            raise not_times(self._text, token.word)
        periods, period = self._open_item().periods, self._words.period(period_number(token.word))
        if closes_range and period < periods[-1]:
            raise _backward(str(periods[-1] + 1), str(period + 1))
        periods += range(periods[-1] + 1, period + 1) if closes_range else [period]

    def _part_of_day(self, token: Token) -> None:
        self._check_days_are_joined()
        if self._last == "number" and token.word.replace(".", "") in ("am", "pm") and self._between <= {"space"}:
            raise not_hours(self._text)
        if token.kind == "all":
            self._open_item().periods += range(self._words.bells.n_periods)
        else:
            self._open_item().periods += self._words.half_day(token.word, morning=token.kind == "am")

    def _hours(self, token: Token) -> None:
        if self._last == "number" and not self._is_listed:
            raise not_hours(self._text)
        self._open_item().hours.append(_PARTS_OF_A_DAY.get(token.kind) or parse_hours(token.word).sure())

    def _open_range(self, token: Token) -> None:
        """`3 onward`, or `3限まで`, which only ends a range that has its start."""
        if self._last != "number":
            raise not_times(self._text, token.word)
        periods = self._item.periods
        if token.kind == "onward":
            self._run_to_end_of_day()
        elif periods[-1] - 1 not in periods:
            periods[-1:] = range(periods[-1] + 1)

    def _strength(self, token: Token) -> None:
        if self._last in ("", "strength") or decimal(token.word[1:-1]) is None:
            raise not_times(self._text, token.word)
        self._item.strength = share(token.word[1:-1])

    def _open_item(self) -> Item:
        """The item that takes more periods or hours. A strength closes one, and the next keeps its days."""
        if self._last == "strength":
            self._items.append(Item(list(self._item.days)))
        return self._item

    def _run_to_end_of_day(self) -> None:
        self._item.periods += range(self._item.periods[-1] + 1, self._words.bells.n_periods)

    def _check_days_are_joined(self) -> None:
        if self._item.spaced:
            shown = brief(self._text)
            raise CellError(
                Text(
                    'In "{shown}", are the periods for each day or only the last? Write Mon/Tue 3 or Mon, Tue 3.',
                    shown=shown,
                ),
            )


def _backward(first: str, last: str) -> CellError:
    return CellError(
        Text("The range {first}-{last} runs backward. Write {last}-{first}.", first=first, last=last),
    )
