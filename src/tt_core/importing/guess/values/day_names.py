"""Which day each letter or number of a column stands for, where that depends on the country."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from ....formats.sheets.grid import letters
from ....model import Origin
from ...apply.values import translated
from ...doubts import Doubts
from ...layout import ColumnLayout
from ...layout.parts import Meaning
from ...notation import clock_times, patterns, slots, words
from ...notation.headers import without_accents
from ...records import Table

_SAMPLE = 200  # cells
_GAIN = 0.1  # of the cells, that an alphabet must make readable


def days_meant(table: Table, name: str, doubts: Doubts, *, least: float = 0) -> dict[str, str]:
    """By the alphabet that reads most of the column: clearly more than is read with none, and `least` of it."""
    texts = Counter([slots.normal(text) for text in table.sample(name) if text][:_SAMPLE])
    written = {word for text in texts for word in re.findall(r"[^\W\d_]+", patterns.CLOCK.sub(" ", text))}
    most, best = max(_share_read(texts, {}) + _GAIN, least), dict[str, str]()
    for alphabet in words.listed("day_alphabets", "from_monday") if most < 1 else ():
        days = {sign: slots.day_text([day]) for day, sign in enumerate(alphabet.split())}
        signs = re.compile("|".join(sorted(days, key=len, reverse=True)))
        used = {sign: days[plain] for word in sorted(written) for sign, plain in _signs_of(word, signs)}
        meanings = {sign.upper(): day for sign, day in days.items()} | used
        is_week = len(set(used.values())) > bool(least)  # with no header to go by, L1 and L2 are rooms
        if is_week and (share := _share_read(texts, meanings)) > most:
            most, best = share, meanings
    if best:
        doubts.add("day-letters", _first_cell(table, name), ", ".join(f"{a} = {b}" for a, b in best.items()))
    return best


def _first_cell(table: Table, name: str) -> Origin:
    """In the column itself, since a list may have several of days, each with a doubt of its own."""
    first = table.records[0]
    spots = [] if table.grid else first.placed(name)
    return replace(first.origin, column=letters(spots[0].column)) if spots else first.origin


def _share_read(texts: Counter[str], meanings: Mapping[str, Meaning]) -> float:
    column = ColumnLayout(("day",), values=dict(meanings))
    meant = ((translated(text, column), n) for text, n in texts.items() if len(text) < _SAMPLE)
    return sum(n for text, n in meant if _has_days(text)) / max(1, texts.total())


def _has_days(text: str) -> bool:
    read = clock_times.when(text) if patterns.CLOCK.search(text) else slots.when(text)
    return bool(read.slots or slots.when(text).slots or slots.days_of(text, letters=True))


def _signs_of(word: str, signs: re.Pattern[str]) -> list[tuple[str, str]]:
    """Each as it is written and as its alphabet has it. None if they are not the whole word."""
    plain = without_accents(word.lower())
    found = list(signs.finditer(plain))
    is_whole = "".join(dict.fromkeys(match[0] for match in found)) == plain and len(plain) == len(word)
    return [(word[match.start() : match.end()], match[0]) for match in found] if is_whole else []


def numbers_meant(table: Table, name: str, header: str, doubts: Doubts) -> dict[str, str]:
    """Monday is 0 if lessons are on day 0 and none on 6. It is 2 where the header says so, or 2 to 6 are used alone."""
    texts = table.texts(name)
    digits = {
        digit for text in texts if re.fullmatch(r"[0-8](?:[ ,;/-]*[0-8])*", text) for digit in text if digit.isdigit()
    }
    hours = [key for field in ("period", "time", "start") for key in table.keys.get(field, ())]
    timed = (record.cells for record in table.records if any(record.cells.get(key, "0") != "0" for key in hours))
    has_zero = any("0" in cells.get(name, "") for cells in timed) if hours else "0" in digits
    monday = 0 if has_zero and "6" not in digits else 1
    if patterns.DAYS_FROM_TWO.search(header) or (digits >= set("23456") and digits.isdisjoint("01")):
        monday = 2
    if digits or any(map(patterns.DAY_OF_CYCLE.fullmatch, texts)):
        doubts.add("numbered-days", _first_cell(table, name), monday)
    numbers = sorted({*range(monday, monday + 7), *map(int, digits)}) if digits else []
    days = {str(number): slots.day_text([(number - monday) % 7]) for number in numbers}
    return days | ({"0": ""} if "0" in digits and not has_zero else {})
