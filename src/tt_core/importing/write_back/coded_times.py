"""Write times in a records system's own code, such as `108` or `24T12`. Of those known, a column shows which it has."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from ...model.clock import MINUTES_A_DAY
from ..notation.patterns import CODED_LESSON, PERIODS_OF_A_SHIFT, SHIFTS
from .styles import CLOCK_HOURS, PERIODS, Days, Hours, HourStyle, usual

Code = Callable[[Days, Hours], list[str]]  # as many as it takes to say them
Example = tuple[Days, Hours, str]  # what a cell begins with, and the cell

_MOST_MATCHED = 0.7  # of a column's cells. The others may list their meetings in another order
_FRACTION_DIGITS = 6


def _shifts(days: Days, hours: Hours) -> list[str]:
    parts = dict[str, str]()
    for shift, period in (divmod(number - 1, PERIODS_OF_A_SHIFT) for number in range(*hours)):
        letter = SHIFTS[shift : shift + 1]
        parts[letter] = parts.get(letter, "") + str(period + 1)
    return ["".join(str(day + 2) for day in days) + letter + periods for letter, periods in parts.items()]


def _day_and_periods(days: Days, hours: Hours) -> list[str]:
    return [f"{day + 1}{''.join(f'{period:02}' for period in range(*hours))}" for day in days]


def _day_and_hour(days: Days, hours: Hours) -> list[str]:
    return [f"{day + 1}{hours[0] // 60:02}" for day in days]


def _start_and_lessons(days: Days, hours: Hours) -> list[str]:
    start, end = hours
    return [f"{day + 2}.{start // 60:02}{start % 60:02}-{(end - start) // CODED_LESSON}" for day in days]


def _numbered_days(examples: Sequence[Example], by_the_clock: bool) -> Code:
    """`[1]3~4` and `T2(3-4)`: the signs round the day's number are those of the other cells."""
    shape = re.compile(rf"(\D*)(\d)(\D+)({CLOCK_HOURS if by_the_clock else PERIODS})([)\]]?)")
    found = [(days[0], hours, match) for days, hours, text in examples if (match := shape.match(text))]
    monday = int(usual((str(int(match[2]) - day) for day, _, match in found), "1"))
    before, between, after = (usual((match[group] for _, _, match in found), "") for group in (1, 3, 5))
    style = HourStyle(((hours, match[4]) for _, hours, match in found), by_the_clock=by_the_clock, clocks={})
    return lambda days, hours: [f"{before}{day + monday}{between}{style(hours)}{after}" for day in days]


class CodedTimes:
    """For a column of days with their hours. In an unknown code it writes nothing, which is then refused."""

    def __init__(self, examples: Sequence[Example], *, by_the_clock: bool) -> None:
        known = (_day_and_hour, _start_and_lessons) if by_the_clock else (_shifts, _day_and_periods)
        self._code: Code = lambda days, hours: []
        rests: list[str] = []
        for code in (*known, _numbered_days(examples, by_the_clock)):
            firsts = ((code(days, hours)[0], text) for days, hours, text in examples)
            matched = [text.removeprefix(first) for first, text in firsts if text.startswith(first)]
            if len(matched) > max(len(rests), _MOST_MATCHED * len(examples)):
                self._code, rests = code, matched
        self._gap = usual((gap[0] for rest in rests if (gap := re.match(r"[\s,;/|]+", rest))), " ")

    def __call__(self, runs: Iterable[tuple[Days, Hours, str]]) -> str:
        """Each run comes with the text of its rooms, if the cell holds those."""
        codes = [(code, rooms) for days, hours, rooms in runs for code in self._code(days, hours)]
        if any(rooms for _, rooms in codes):
            return "\n".join(f"{code}{self._gap}{rooms}" if rooms else code for code, rooms in codes)
        return self._gap.join(code for code, _ in codes)


def counted_time(samples: Sequence[tuple[int, str]]) -> Callable[[int], str] | None:
    """For starts or ends that are minutes from midnight, or fractions of the day."""
    if samples and all(text == str(minute) for minute, text in samples):
        return str
    if samples and all(text.startswith("0.") for _, text in samples):
        return lambda minute: str(round(minute / MINUTES_A_DAY, _FRACTION_DIGITS))
    return None
