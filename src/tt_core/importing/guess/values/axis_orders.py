"""Labels in words that we do not know, which their order shows to be days, periods or hours."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import pairwise

from ....model.clock import clock_text
from ....spelling.days import days_found
from ....spelling.numbers import NUMERALS
from ...notation import patterns, slots
from ...notation.headers import field_named
from .. import looks

_FEWEST = 3  # labels that make an order
_LONGEST = 50  # characters in one
_LONGEST_SLOT = 4 * 60
_MAY_COUNT_PERIODS = ("", "period", "time", "term", "block")  # as the words of Session 1 and Block 1 are read
_NUMERAL = re.compile(rf"[{NUMERALS}]|(?<![A-Za-z])[IVX]+(?=\b|st|nd|rd|th)")
_COUNTED = re.compile(r"(\D*?)(?:(0\d)(\d\d)|(\d\d?)(?:[-~,、・](\d\d?))?)(?![\d:])(.*)", re.DOTALL)
_TIME = re.compile(r"(\d\d?)(?:[:.,h]?([0-5][05]))?(?!\d)")


def days_within(texts: Collection[str]) -> dict[str, str]:
    """`Lunes 3` and `Monday (online)` are days where the line has one such label for each."""
    named = {text: {day for _, day in days_found(slots.normal(text))} for text in texts if len(text) < _LONGEST}
    days = {text: min(own) for text, own in named.items() if len(own) == 1}
    if len(set(days.values())) < max(len(days), _FEWEST + 1):
        return {}
    return {text: slots.day_text([day]) for text, day in days.items() if not slots.days_of(text)}


def times_in_order(texts: Collection[str]) -> dict[str, str]:
    """Periods or hours, for a line of which few labels can be read as they are."""
    labels = [text for text in texts if len(text) < _LONGEST and re.search(r"\d", _in_digits(text))]
    n_read = sum(bool(slots.periods_of(text) or slots.clock_of(text)) for text in labels)
    if len(labels) < _FEWEST or 2 * n_read > len(labels):
        return {}
    return _periods(labels) or _hours(labels)


def _in_digits(text: str) -> str:
    numbers = {sign: str(n) for signs in (NUMERALS, patterns.ROMAN) for n, sign in enumerate(signs, 1)}
    return _NUMERAL.sub(lambda found: numbers.get(found[0], found[0]), slots.normal(text))


def _periods(labels: Collection[str]) -> dict[str, str]:
    """They count from 1, singly or in pairs, and what they count is not rooms, classes or weeks."""
    found = {text: match for text in labels if (match := _COUNTED.fullmatch(_in_digits(text)))}
    spans = {text: [int(n) for n in match.groups()[1:5] if n] for text, match in found.items()}
    ordered = sorted(spans.values())
    is_counted = len(ordered) >= max(_FEWEST, len(labels) - 1) and ordered[0][0] <= 1
    if not is_counted or any(later[0] != own[-1] + 1 for own, later in pairwise(ordered)):
        return {}
    words = (word for match in found.values() for word in (match[1], match[6]))
    lettered = [text for text in found if not text.rstrip("ªº").isdecimal()]
    is_named = max(looks.mean(field, lettered) for field in ("rooms", "classes")) > 0.7
    if is_named or any(field_named(word) not in _MAY_COUNT_PERIODS for word in words):
        return {}
    return {text: f"{'-'.join(map(str, span))} {_clock(found[text][6])}".strip() for text, span in spans.items()}


def _minutes(text: str) -> list[int]:
    times = [(int(hour), int(minute or 0)) for hour, minute in _TIME.findall(text)]
    minutes = [60 * (hour + 12 * (hour < slots.FIRST_HOUR)) + minute for hour, minute in times if 0 < hour < 24]
    is_span = len(minutes) == 2 and 0 < minutes[1] - minutes[0] <= _LONGEST_SLOT
    return minutes if len(minutes) == len(times) and (is_span or len(minutes) == 1) else []


def _clock(text: str) -> str:
    return "-".join(map(clock_text, minutes)) if len(minutes := _minutes(text)) == 2 else ""


def _hours(labels: Collection[str]) -> dict[str, str]:
    """Stretches of one day that do not overlap, or starts of four digits."""
    spans = {text: own for text in labels if len(own := _minutes(text)) == 2 or (own and re.fullmatch(r"\d{4}", text))}
    ordered = sorted(spans.values())
    if len(spans) < max(_FEWEST, len(labels) - 1) or any(later[0] < own[-1] for own, later in pairwise(ordered)):
        return {}
    return {text: "-".join(map(clock_text, span)) for text, span in spans.items()}
