"""How much a value looks like a course, a person, a room and so on: from 0 (not at all) to 1."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from ..apply.dates import dates_in
from ..notation import clock_times, patterns, slots
from ..notation.patterns import CJK
from ..notation.slots import normal

_LATIN_NAME = re.compile(r"(?:[^\W\d_][^\W\d_'’-]*\.?[ ,'’-]*){1,6}")
_CJK_NAME = re.compile(rf"(?:[A-Z]\. ?)?[{CJK}]{{1,12}}(?:[ ・=][{CJK}]{{1,12}}){{0,2}}")


def _first(text: str) -> str:
    """The first item of a list."""
    return re.split(r"[\n,、;/]|(?<=[\u4e00-\u9fff])・(?![^・]*[学論語習験]$)", normal(text), maxsplit=1)[
        0
    ].strip() or normal(text)


def _ends_as_room(text: str) -> bool:
    return text.endswith(("室", "館", "場", "房")) and patterns.ROOM.search(text[-3:]) is not None


def course(text: str) -> float:
    text = normal(text)
    if len(text) > 120 or "。" in text or not re.search(r"[^\W\d_]", text) or slots.days_of(text):
        return 0
    if patterns.TITLED.search(text) or patterns.TERM.fullmatch(text) or _ends_as_room(text):
        return 0.05
    if patterns.SUBJECT.search(patterns.WITH_GIVEN_NAME.sub(r"\1", text)):
        return 0.5 if patterns.ORGANISATION.search(text) else 1
    return 0.1 if patterns.CODE.fullmatch(text) or patterns.CLASS.fullmatch(text) or patterns.ROOM.search(text) else 0.4


def person(text: str) -> float:
    name = re.sub(r"\(.*?\)", "", _first(text)).removesuffix(" .").strip() or _first(text).strip("()")
    if patterns.TITLED.search(name):
        return 1
    if re.fullmatch(r"(?:教員|講師|teacher |lecturer |instructor )(?:\w{1,3}|\d+)", name, re.I):
        return 1
    if len(name) > 45 or patterns.ROOM.search(name) or slots.days_of(name) or patterns.TERM.fullmatch(name):
        return 0
    if (
        patterns.NO_SLOT.fullmatch(name)
        or patterns.KIND_OF_MEETING.fullmatch(name)
        or patterns.VIRTUAL_ROOM.fullmatch(name)
    ):
        return 0
    if _CJK_NAME.fullmatch(name):
        return 0.1 if course(name) > 0.4 else 0.9 if " " in name else 0.7 if len(name) < 6 else 0.45
    if _LATIN_NAME.fullmatch("".join(char for char in name if not unicodedata.category(char).startswith("M"))):
        if name.islower():
            return 0.3
        return 0.1 if course(name) > 0.4 else 0.9 if re.search(r"\b[A-ZА-Я]\.", name) else 0.6
    return 0


def room(text: str) -> float:
    name = _first(text)
    if len(name) > 40 or slots.clock_of(name) or (len(text) > 7 and text[0].isdigit() and dates_in(text)):
        return 0
    if patterns.VIRTUAL_ROOM.fullmatch(name) or _ends_as_room(name):
        return 1
    if patterns.ROOM.search(name):
        if re.fullmatch(r"[A-Za-z]+\.? ?-?[A-Z]?\d+\w?", name):
            return 0.9
        return 0.9 if course(patterns.ROOM.sub("", name)) < 1 else 0.4
    if patterns.ROOM_NUMBER.fullmatch(name):
        return 0.5 if re.match(r"[A-Za-z]{2}", name) else 0.8
    return 0.35 if re.search(r"\d", name) and len(name) < 12 and not re.fullmatch(r"\d(\.\d)?", name) else 0


def group(text: str) -> float:
    name = _first(text)
    if slots.clock_of(name) or patterns.TERM.fullmatch(name) or patterns.ROOM.search(name) or name.endswith("限"):
        return 0
    if len(text) > 7 and patterns.DATE.match(normal(text)):  # a shorter one may be classes 1 and 2
        return 0
    if patterns.CLASS.fullmatch(name):
        return 0.9
    return 0.5 if re.fullmatch(r"[^\W\d]{1,5}[- ]?\d[A-Z]?|\d\d|\d\D", name) else 0


def code(text: str) -> float:
    return float(patterns.CODE.fullmatch(normal(text)) is not None and not patterns.DATE.fullmatch(normal(text)))


def term(text: str) -> float:
    return float(slots.is_term(text))


def day(text: str) -> float:
    return float(bool(slots.days_of(text)))


def day_letters(text: str) -> float:
    return float(bool(slots.days_of(text, letters=True)))


def period(text: str) -> float:
    return float(bool(slots.periods_of(text)))


def time(text: str) -> float:
    read = slots.when(text) if len(text) < 200 else slots.When()
    if not read.slots:
        return 0.6 if read.no_slot and not read.rest else 0
    return 1 if len(read.slots[0].rest) < 30 and not patterns.ROOM_NUMBER.fullmatch(normal(text)) else 0.4


def clock(text: str) -> float:
    """Beside a date it is an examination's, or a time stamp; beside the two dates of a term it is weekly."""
    if len(text) > 400 or not patterns.CLOCK.search(normal(text)) or slots.periods_of(text):
        return 0
    n_dates = len(patterns.DATE.findall(normal(text)))
    return float(n_dates != 1 and bool(clock_times.when(text).slots or (not n_dates and slots.clock_of(text))))


def required(text: str) -> float:
    return float(patterns.REQUIRED_OR_NOT.fullmatch(normal(text)) is not None)


_MEASURES: dict[str, Callable[[str], float]] = {
    "course": course, "teachers": person, "rooms": room, "classes": group, "id": code, "term": term, "day": day,
    "period": period, "time": time, "clock": clock, "required": required, "day letters": day_letters,
}  # fmt: skip


@lru_cache(maxsize=1 << 16)
def of(field: str, text: str) -> float:
    return _MEASURES[field](text)


def mean(field: str, values: list[str]) -> float:
    filled = [value for value in values if value]
    return sum(of(field, value) for value in filled) / len(filled) if filled else 0


def gives_a_time(text: str) -> bool:
    return max(of("time", text), of("clock", text)) == 1


def is_no_name(text: str) -> bool:
    """Whether a teacher's name is more likely two names, or something else."""
    name = re.sub(r"\(.*?\)", "", normal(text))
    too_long = len(name) > 45 or len(re.findall("[\u4e00-\u9fff]", name)) > 7
    return too_long or bool(
        re.search(r"\d{2}|\d[名人]|室$|^\w$", name) and not re.fullmatch(f"[{CJK}]", name) and person(text) < 1
    )


def is_datum(text: str) -> bool:
    """Whether no header would be written so."""
    return bool(re.fullmatch(r"[\d\W]+", normal(text)) and re.search(r"\d", text)) or any(
        of(field, text) == 1 for field in ("id", "time", "day", "period")
    )


def is_heading(text: str) -> bool:
    """Whether a line alone in a list is about the rows under it."""
    bare = normal(text).strip("【】[]<>■●◆()")
    return len(text) < (100 if " - " in text else 40) and bool(
        bare != normal(text)
        or slots.days_of(bare)
        or term(bare)
        or (period(bare) and not bare.isdigit())
        or time(bare) == 1
        or group(bare) > 0.5
        or patterns.ORGANISATION.search(bare)
        or code(bare.partition(" - ")[0])
        or patterns.NO_SLOT.fullmatch(bare)
    )
