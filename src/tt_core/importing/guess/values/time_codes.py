"""Times that a records system writes as codes, and what each stands for. Only a whole column shows which code it is."""

from __future__ import annotations

import re
from collections.abc import Collection

from ....model.clock import MINUTES_A_DAY, clock_text
from ....spelling.clock import DAWN
from ...notation import patterns, slots

_MOST_CODED = 0.9  # of a column's different values
_DAY_AND_NUMBER = re.compile(r"([1-7])([01]\d|2[0-2])")  # 108
_DAYS_SHIFT_PERIODS = re.compile(r"\b([2-7]{1,6})([MTN])([1-6]{1,6})\b")  # 24T12, where Monday is 2
_START_AND_LESSONS = re.compile(r"\b([2-7])\.([01]\d|2[0-2])([0-5]\d)-([1-9])\b(?: ?/)?")  # 2.0820-2, on a Monday
_DAY_AND_PAIRS = re.compile(r"\b([1-7])((?:0[1-9]|1[0-4]){2,})\b")  # 10304
_NUMBERED_DAY = re.compile(  # [1]3~4, 1-3, T2(1-3) and 2ª 08:00
    r"(?<![\w:.~(-])(?<!\d,)(?:[\[(]([1-8])[\])]|T?([1-8])(?:-|a (?=\d\d?[:h])|(?=\()))"
    r"(?=\(?\d\d?(?![\d周]| ?[AaPp][Mm]))"
)
_FRACTION = re.compile(r"0\.(?:2[5-9]|[3-9])\d*")
_PACKED_HOURS = re.compile(r"(?i)(?<![\d:.])(\d\d?)([0-5][05]) ?([ap]m?)? ?- ?(\d\d?)([0-5]\d)(?!\d)")  # 930-1020
_DOTTED_START = re.compile(r"(?<![\d.])([7-9]|[01]\d|2[0-2])\.([0-5][05])(?!\d)")  # Sat10.30
_DECIMAL_HOURS = re.compile(r"(\d\d?)(\.5)? ?- ?(\d\d?)(\.5)?")  # 8.5-10
_LETTERS = "ABCDEFG"


def times_meant(texts: Collection[str]) -> dict[str, str]:
    """For a column of times in a list that has no column of days."""
    texts = [text for text in texts if re.search(r"\d", text)]
    for read in (_days_and_numbers, _shifts, _starts_and_lessons, _days_and_pairs, _numbered_days):
        if (meanings := read(texts)) and len(meanings) >= _MOST_CODED * len(texts):
            return dict(sorted(meanings.items()))
    return {}


def _days_and_numbers(texts: Collection[str]) -> dict[str, str]:
    codes = {text: (int(found[1]) - 1, int(found[2])) for text in texts if (found := _DAY_AND_NUMBER.fullmatch(text))}
    numbers = {number for _, number in codes.values()}
    if 0 in numbers or all(number % 5 == 0 for number in numbers):  # 100 and 215 are times of day
        return {}
    form = "{day} {number:02}:00-{next:02}:00" if min(numbers) >= slots.FIRST_HOUR else "{day} {number}"
    return {text: form.format(day=slots.day_text([day]), number=n, next=n + 1) for text, (day, n) in codes.items()}


def _shifts(texts: Collection[str]) -> dict[str, str]:
    def written_out(days: str, shift: str, periods: str) -> str:
        before = patterns.SHIFTS.index(shift) * patterns.PERIODS_OF_A_SHIFT
        numbers = ",".join(str(before + int(period)) for period in periods)
        return f"{slots.day_text(int(day) - 2 for day in days)} {numbers}"

    found = {text: _DAYS_SHIFT_PERIODS.findall(text) for text in texts}
    return {text: "\n".join(written_out(*code) for code in codes) for text, codes in found.items() if codes}


def _starts_and_lessons(texts: Collection[str]) -> dict[str, str]:
    def written_out(code: re.Match[str]) -> str:
        day, hour, minute, n_lessons = map(int, code.groups())
        start = 60 * hour + minute
        end = min(start + n_lessons * patterns.CODED_LESSON, MINUTES_A_DAY)
        return f"{slots.day_text([day - 2])} {clock_text(start)}-{clock_text(end)}"

    return {text: _START_AND_LESSONS.sub(written_out, text) for text in texts if _START_AND_LESSONS.match(text)}


def _days_and_pairs(texts: Collection[str]) -> dict[str, str]:
    def written_out(code: re.Match[str]) -> str:
        return f"{slots.day_text([int(code[1]) - 1])} {','.join(re.findall('..', code[2]))}"

    return {text: _DAY_AND_PAIRS.sub(written_out, text) for text in texts if _DAY_AND_PAIRS.match(text)}


def _numbered_days(texts: Collection[str]) -> dict[str, str]:
    """`1-3` is no range of periods beside `3-1`. Monday is 2 where no day is 1."""
    coded = {text: own for text in texts if _NUMBERED_DAY.search(own := slots.normal(text))}
    if sum(map(_is_plain, coded.values())) > _MOST_CODED * len(coded):
        return {}
    monday = 2 - any("1" in digits for own in coded.values() for digits in _NUMBERED_DAY.findall(own))

    def named(day: re.Match[str]) -> str:
        return f" {slots.day_text([(int(day[1] or day[2]) - monday) % 7])} "

    return {text: _NUMBERED_DAY.sub(named, own).strip() for text, own in coded.items()}


def _is_plain(text: str) -> bool:
    """Whether it names its day, or may be a range of periods, or is a period with its hours."""
    rising = (found := re.match(r"(\d)-(\d+)", text)) and int(found[1]) < int(found[2])
    return bool(slots.when(text).slots or rising or (slots.periods_of(text) and patterns.CLOCK.search(text)))


def moments_meant(texts: Collection[str]) -> dict[str, str]:
    """Starts and ends as a program counts them: in minutes from midnight, or as fractions of the day."""
    counted = {text: int(text) for text in texts if text.isdecimal() and DAWN <= int(text) < MINUTES_A_DAY}
    if len(counted) > _MOST_CODED * len(texts) and any(number % 100 >= 60 for number in counted.values()):
        return {text: clock_text(minute) for text, minute in counted.items()}
    return {text: clock_text(round(float(text) * MINUTES_A_DAY)) for text in texts if _FRACTION.fullmatch(text)}


def clocks_meant(texts: Collection[str]) -> dict[str, str]:
    """Times of day with no colon. One alone might be a room or periods, but not a whole column of times."""
    numbered = {text: own for text in texts if re.search(r"\d", own := slots.normal(text))}
    unread = {text: own for text, own in numbered.items() if not patterns.CLOCK.search(own)}

    def are_most(pattern: re.Pattern[str]) -> bool:
        return sum(bool(pattern.search(own)) for own in numbered.values()) > _MOST_CODED * len(numbered)

    if unread and are_most(_PACKED_HOURS):
        return {text: _PACKED_HOURS.sub(r"\1:\2\3-\4:\5", own) for text, own in unread.items()}
    if len(unread) == len(numbered) and are_most(_DOTTED_START) and not all(map(slots.periods_of, unread)):
        return {text: _DOTTED_START.sub(r" \1:\2", own).strip() for text, own in unread.items()}
    halved = {text: found for text, own in unread.items() if (found := _DECIMAL_HOURS.fullmatch(own))}
    if len(halved) == len(numbered) and any(m[2] or m[4] for m in halved.values()):
        return {text: "-".join(f"{m[at]}:{30 if m[at + 1] else 0:02}" for at in (1, 3)) for text, m in halved.items()}
    return {}


def lettered_periods(texts: Collection[str]) -> dict[str, str]:
    """Where periods have one sign each, A follows 9, or 10 if that is used."""
    numbers = {int(text) for text in texts if text.isdecimal()}
    last = max(numbers, default=0)
    if last not in (9, 10) or "A" not in texts:
        return {}
    return {letter: str(number) for number, letter in enumerate(_LETTERS, last + 1) if letter in texts}
