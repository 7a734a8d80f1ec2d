"""Days and times of day as other people write them: `MWF 10:00-10:50`, `Tu/Fr 09 - 12`, `月 13時～14時30分`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from ...lexicon import any_of
from ...model.clock import MINUTES_A_DAY, clock_text
from ...spelling.clock import DAWN, NOON, TIME, UNTIL, parse_span, parse_time
from ...spelling.doubts import CellError, Parsed
from ...spelling.durations import SHORTEST
from . import patterns, slots
from .slots import Slot, When

STEP = 5  # minutes: an entry's `periods` are the steps that it touches, so that overlaps are found as on a grid
_LONE_STARTS = range(DAWN, 23 * 60)
_A_OR_P = r"\s?[ap]\b(?![- ][a-z]?\d{2,}(?![\d:.]| ?[ap]\b))"  # but not the A of room A-101
_TIME = rf"{TIME}(?!{_A_OR_P})|(?:\d{{3,4}}|\d\d?(?:\s?[:.h]\s?\d\d|h)?)(?:\s?[ap]\.?m\b\.?|{_A_OR_P})?"
_UNTIL = rf"{UNTIL}|(?:(?<=\d{{4}})|(?<=\d\d:\d\d))/(?=\d\d:?\d\d)"
_RANGE = re.compile(rf"(?<!\d)(?<!\d[:.])(?<![ap]m-)({_TIME})(?:(?:{_UNTIL})({_TIME}))?(?![\d:])", re.IGNORECASE)
_MARKED = re.compile(r"[:.h時apn]", re.IGNORECASE)
_DAY_AND_ROOM = re.compile(r"\b([^\W\d_]{1,9}) ?\(([^\W\d][^()]*|\d{3,4})\)")  # M (L1) W (L2) 9:00-10:00
_PERIODS_BEFORE_HOURS = re.compile(  # 화5(15:00 and 화A(09:00
    rf"(?:(?<=[^\W\d]) ?\d\d?|(?<=[{patterns.CJK}]) ?[A-Z])"
    rf"(?:[-,~.](?:\d\d?|[A-Z]))*[^\W\da-z]{{0,2}} ?\((?=\d\d?:\d\d)"
)
_START_AND_MINUTES = re.compile(  # 09:00(75) A101, where the number in brackets is no room
    rf"(?<![\d~-])(?<![~-] )(\d\d?):(\d\d) ?\(([12]?\d[05])"
    rf"(?: ?{any_of('durations', 'minutes')}\)|\)(?=\(| ?\w*\d\d\w*(?![\d:])))"
)
_BETWEEN = " \t,、;:/・()[]-@|"


def slot_at(day: int, start: int, end: int) -> Slot:
    return Slot(day, tuple(range(start // STEP, -(-end // STEP))), clock=(start, end))


def _span(found: re.Match[str], zero_is_morning: bool = True) -> Parsed[tuple[int, int]] | None:
    """A start and an end, which is the start again where none is written. None if no lesson would have them."""
    first, last = found.groups()
    zero_is_morning = zero_is_morning and not patterns.PADDED_AFTERNOON.search(found[0])
    try:
        if not last:
            start, doubts = parse_time(first, zero_is_morning=zero_is_morning)
            return Parsed((start, start), doubts) if start in _LONE_STARTS else None
        span = parse_span(first, last, zero_is_morning=zero_is_morning)
    except CellError:
        return None
    start, end = span.value
    if start == 0 or end - start < SHORTEST:
        return None
    return span if end < MINUTES_A_DAY or start > NOON else None  # 11 am - 12 am is a slip


def _with_end(found: re.Match[str]) -> str:
    hour, minute, length = map(int, found.groups())
    return f"{found[1]}:{found[2]}-{clock_text(60 * hour + minute + length)} "


def _days_in(text: str) -> tuple[int, ...]:
    return slots.days_of(text.strip(_BETWEEN), letters=True)


def _days_before(text: str) -> tuple[str, tuple[int, ...]]:
    """The days that some text ends with, and what stands before them."""
    text = text.rstrip(_BETWEEN + "\n")
    for cut in range(max(text.rfind("\n") + 1, len(text) - 60), len(text)):
        if not re.fullmatch("[A-Za-z0-9][A-Za-z]", text[max(cut - 1, 0) : cut + 1]) and (days := _days_in(text[cut:])):
            return text[:cut], days
    return text, ()


def _without_rooms(text: str) -> tuple[str, dict[int, str]]:
    """With the rooms that stood in brackets after days, by day."""
    rooms: dict[int, str] = {}

    def take(found: re.Match[str]) -> str:
        days = () if patterns.CLOCK.search(found[2]) else _days_in(found[1])
        rooms.update(dict.fromkeys(days, found[2]))
        return found[1] if days else found[0]

    return _DAY_AND_ROOM.sub(take, text), rooms


@lru_cache(maxsize=1 << 14)
def when(text: str, zero_is_morning: bool = True) -> When:
    """Each stretch of time goes with the days before it, or else with those after it or those of the last one."""
    marks = slots.when(text)
    text = patterns.FORTNIGHTLY.sub(" ", patterns.DATE.sub(" ", slots.normal(text)))
    text = re.sub(r"(?i)(?<=\d) ?(?:hrs?|hours)\b", "", text)
    text = _START_AND_MINUTES.sub(_with_end, text)
    text, rooms = _without_rooms(_PERIODS_BEFORE_HOURS.sub(" (", text))
    found = list(_RANGE.finditer(text))
    # Beside a proper time, bare numbers are rooms.
    found = (
        [match for match in found if _MARKED.search(match[0])] or [match for match in found if match[2]] or found[:1]
    )
    spans = [(match, span) for match in found if (span := _span(match, zero_is_morning))]
    edges = [0, *(edge for match, _ in spans for edge in match.span()), len(text)]
    gaps = [text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True)]
    split = list(map(_days_before, gaps))
    days_follow = not split[0][1]
    read: list[Slot] = []
    days: tuple[int, ...] = ()
    for index, (_, span) in enumerate(spans):
        days = (_days_in(gaps[index + 1].strip()) if days_follow else split[index][1]) or days
        rest = "" if days_follow else gaps[-1] if index + 1 == len(spans) else split[index + 1][0]
        rest = slots.tidy(rest)
        read += [slot_at(day, *span.value)._replace(rest=rest or rooms.get(day, ""), line=index) for day in days]
    if read:
        guessed = next((match[0] for match, span in spans if span.doubts), "")
        return When(tuple(dict.fromkeys(read)), marks.weeks, marks.no_slot, guessed=guessed)
    return marks._replace(slots=(), rest=text if marks.slots else marks.rest)


def stretches(text: str) -> list[str]:
    """Each start that has an end, with that end."""
    return [found[0] for found in _RANGE.finditer(text) if found[2] and _span(found)]


def usual_length(read: Iterable[When]) -> int:
    """For a start with no end: the commonest step from one start to the next."""
    starts = sorted({slot.clock[0] for times in read for slot in times.slots if slot.clock})
    steps = Counter(b - a for a, b in pairwise(starts) if 30 <= b - a <= 120)
    return min(steps, key=lambda step: (-steps[step], step), default=60)
