"""Share out a cell that has a room or a term for each of its row's slots."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..notation import patterns, slots
from ..notation.slots import Slot

_ROOM_OF_DAY = re.compile(r"([^\W\d]+)[:：] ?([^;,、\s]+(?: [^;,、\s:：]+(?![^\s]*[:：]))*)")
_ROOM_OF_START = re.compile(r"(?i)\b([a-z]+) (\d\d?(?::\d\d)? ?[ap]m|\d\d?:\d\d): ?([^;\n]+)")


def paired(text: str, given: tuple[Slot, ...], *, terms: bool = False) -> list[str]:
    """A cell with a line for each slot is shared out; any other holds for them all."""
    if not text or (text.isalnum() and (text.isascii() or len(given) == 1)):
        return [text] * len(given)
    by_day = {day: room for word, room in _ROOM_OF_DAY.findall(text) for day in slots.days_of(word)}  # Mon:101; Thu:205
    if by_day and all(slot.day in by_day for slot in given):
        return [by_day[slot.day] for slot in given]
    if by_start := _by_start(text, given):
        return by_start
    if len(given) > 1 and text:
        marked = {(slot.day, slot.periods): slot.rest for slot in slots.when(text).slots}  # 月1:101 木2:205
        if all(marked.get((slot.day, slot.periods)) for slot in given):
            return [marked[slot.day, slot.periods] for slot in given]
        lines = text.split() if terms and all(map(slots.is_term, text.split())) else text.splitlines()
        lines = [patterns.LINE_NUMBER.sub("", line) for line in lines]
        if given[0].clock and len(lines) == 1 + max(slot.line for slot in given):
            return [lines[slot.line] for slot in given]
        if len(lines) == len(given):
            return lines
    return [patterns.LINE_NUMBER.sub("", text)] * len(given)


def _by_start(text: str, given: tuple[Slot, ...]) -> list[str]:
    """`Sun 2PM:101; Sun 5PM:205`, if it has a room for each slot."""
    rooms = {
        (day, slots.clock_of(start)): room
        for word, start, room in _ROOM_OF_START.findall(text)
        for day in slots.days_of(word)
    }
    found = [rooms.get((slot.day, slot.clock[:1]), "") for slot in given]
    return found if all(found) else []


def in_order(text: str, given: tuple[Slot, ...]) -> list[str]:
    """Beside a list of days and one of different times, a list of as many rooms has one for each."""
    if "\n" in text or len({(slot.periods, slot.line) for slot in given}) < 2:
        return []
    if len(items := _items(text)) == len(given):
        return items
    return [items[slot.line] for slot in given] if len(items) == 1 + max(slot.line for slot in given) > 1 else []


def by_times(text: str, times: str, given: tuple[Slot, ...], n_slots_in: Callable[[str], int]) -> list[str]:
    """So has one beside a cell that lists as many whole times, as `101/205` beside `Mon 1,2/Thu 3`."""
    items = _items(text)
    are_alike = len({bool(re.search(r"\d", item)) for item in items}) == 1  # and not a building and its room
    is_one_meeting = len({slot.day for slot in given}) == 1 and len(set(items)) > 1 and not given[0].clock
    for separator in ";|/\n,、 " if len(items) > 1 and are_alike and not is_one_meeting else ():
        if len(pieces := slots.normal(times).split(separator)) == len(items):
            counts = list(map(n_slots_in, pieces))
            if all(counts) and sum(counts) == len(given):
                return [item for item, count in zip(items, counts, strict=True) for _ in range(count)]
    return []


def _items(text: str) -> list[str]:
    items = re.split(r"\s*[|;；/／,，、]\s*", text)
    return text.split() if len(items) == 1 and all(re.search(r"\d\d", word) for word in text.split()) else items


def beside_times(given: tuple[Slot, ...]) -> list[str]:
    """The rooms that a cell of times has itself. A slot with none has the next one's, or else the only one."""
    rests = [_without_remarks(slot.rest) for slot in given]
    only = rests[0] * (not any(rests[1:]))
    return [next(filter(None, rests[index:]), only) for index in range(len(rests))]


def _without_remarks(text: str) -> str:
    """Such as `weekly`, or the `Lecture` that begins its next line."""
    first, *lines = patterns.WEEKLY.sub("", text).split("\n")
    return slots.tidy("\n".join((first, *(x for x in lines if not patterns.KIND_OF_MEETING.fullmatch(slots.tidy(x))))))
