"""Times that a records system writes as codes, and what each stands for. Only a whole column shows which code it is."""

from __future__ import annotations

import re
from collections.abc import Collection

from ...notation import slots

_MOST_CODED = 0.9  # of a column's different values
_DAY_AND_NUMBER = re.compile(r"([1-7])([01]\d|2[0-2])")  # 108
_DAYS_SHIFT_PERIODS = re.compile(r"\b([2-7]{1,6})([MTN])([1-6]{1,6})\b")  # 24T12, where Monday is 2
_PERIODS_BEFORE = {"M": 0, "T": 6, "N": 12}  # the morning, the afternoon and the night
_LETTERS = "ABCDEFG"


def times_meant(texts: Collection[str]) -> dict[str, str]:
    """For a column of times in a list that has no column of days."""
    for read in (_days_and_numbers, _shifts):
        if len(meanings := read(texts)) >= _MOST_CODED * len(texts):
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
        numbers = ",".join(str(_PERIODS_BEFORE[shift] + int(period)) for period in periods)
        return f"{slots.day_text(int(day) - 2 for day in days)} {numbers}"

    found = {text: _DAYS_SHIFT_PERIODS.findall(text) for text in texts}
    return {text: "\n".join(written_out(*code) for code in codes) for text, codes in found.items() if codes}


def lettered_periods(texts: Collection[str]) -> dict[str, str]:
    """Where periods have one sign each, A follows 9, or 10 if that is used."""
    numbers = {int(text) for text in texts if text.isdecimal()}
    last = max(numbers, default=0)
    if last not in (9, 10) or "A" not in texts:
        return {}
    return {letter: str(number) for number, letter in enumerate(_LETTERS, last + 1) if letter in texts}
