"""Days and periods as other people write them: `木2.3 409`, `春AB 月4`, `Mon/Thu 3-4`, `星期一第1-2节`."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from ... import lexicon
from ...spelling import dates
from ...spelling.clock import NOON, UNTIL, parse_span, parse_time
from ...spelling.days import WEEKDAYS, day_letters, days_found, days_pattern, lettered_days, listed_days
from ...spelling.doubts import CellError
from ...spelling.names import fold, uniform
from ...spelling.numbers import NUMERALS
from ...spelling.weeks import parse_weeks, weeks_text
from ..entries import Clock
from . import patterns, words
from .headers import without_accents
from .patterns import CLOCK, DATE, FORTNIGHTLY, NO_SLOT, TERM

LAST_PERIOD = 20  # a higher number is a room, or an hour
WORKING_DAYS = 5
FIRST_HOUR = 7  # no timetable begins at its 7th period, so such numbers are hours

_SHORTEST_SPELLED = 3  # letters in the name of a day that is written down a column
_SIGNS = "".join(name for name in lexicon.words("weekdays") if len(name) == 1)
_PERIOD = rf"(?:(?:{patterns.BEFORE_PERIOD})[ .-]?)?\d{{1,2}}(?!\d)(?: ?(?:{patterns.AFTER_PERIOD})(?![a-z]))?"
_PERIODS = rf"{_PERIOD}(?: ?(?:[,、・./&+~ー-]|and|to) ?{_PERIOD}(?!-\d{{3}}|[号階館棟楼관호층]|[a-z]\d))*"
_RUN = r"(?:123|234|345|456|567|678|789|890|901)\d{0,4}(?!\d)(?:時?限)?"
_SLOT = re.compile(
    rf"(?P<days>{days_pattern()})(?:(?P<run>{_RUN})|[\s:/,、・_()\[\]の-]{{0,4}}(?P<periods>{_PERIODS}))", re.I
)
_ONLY_PERIODS = re.compile(_PERIODS, re.I)
_MORE_PERIODS = re.compile(r"[A-Z][,~-]\d\d?[A-Z]\b|[,~-][A-F](?![\w-])")  # the rest of 화2A,2B and of 三9,A
_SPACED_RUN = re.compile(r"(?<![\d-])\d(?: \d)+(?![\w-])")  # 月3 4
_SAME_DAY_RANGE = re.compile(rf"([{_SIGNS}])(\d+)限? ?[~-] ?\1(?=\d)")  # 月1~月3
_ROMAN = "|".join(sorted(patterns.ROMAN, key=len, reverse=True))
_NUMERAL = f"[{NUMERALS}]"
_IN_WORDS = re.compile(
    rf"(?<=[{_SIGNS}曜]) ?(?:{_ROMAN})(?:[,、・~-](?:{_ROMAN}))*(?![A-Za-z\d-])|"
    rf"(?<=第){_NUMERAL}(?:[,、・~-]?{_NUMERAL})*(?=大?[节節時限校講])|{_NUMERAL}(?=時?限|[校講]時)|"
    rf"(?i:\b(?:{'|'.join(patterns.ORDINALS)})(?= (?:period|hour|lesson)))"
)
_NUMBERS = {
    word.lower(): str(number)
    for numerals in (patterns.ROMAN, NUMERALS, patterns.ORDINALS)
    for number, word in enumerate(numerals, 1)
}
_MONTH = rf"{lexicon.any_of('months')}\b\.?"
_DAY_OF_MONTH = re.compile(rf"\b(?:\d\d?(?:st|nd|rd|th)?[ -]{_MONTH}|(?<=\W){_MONTH} \d\d?\b)(?:,? \d{{4}})?", re.I)
_DIGITS_IN_ORDER = "1234567890123456"  # where 0 is period 10, and the 1 after it period 11
_LATE_RUNS = {  # 91011
    "".join(map(str, run)): run
    for last in range(10, LAST_PERIOD)
    for run in (tuple(range(first, last + 1)) for first in range(last - 5, last))
}
_WEEKS = r"\d+(?:[-,~]\d+)*周(?![一二三四五六日])"
_NOON = re.compile(r"(?i)(?:(?<=12)|(?<=12[:.]00)) ?(?:noon|nn)\b")
_UPRIGHT = re.compile(r"(?<=:\d\d)\s*\n\s*[|│↓≀∫]\s*(?=\d\d?:\d\d)")  # a dash between two times, one over the other
_TRIM = " \n\t,、;:/・.-()[]@"


class Slot(NamedTuple):
    """Some periods of one day, with what else its cell says of them."""

    day: int
    periods: tuple[int, ...]
    term: str = ""
    rest: str = ""  # the text after it, which is usually a room
    clock: tuple[int, ...] = ()  # in clock time, the minutes of its start and its end
    line: int = 0  # in clock time, which of its row's stretches of time it belongs to
    column: int = 0  # which of its row's columns of times it is from
    half: str = ""  # its word for one half of the term


class When(NamedTuple):
    """All that a cell says about time."""

    slots: tuple[Slot, ...] = ()
    weeks: str = ""  # odd, even, or `either` for a fortnightly course that does not say which
    no_slot: str = ""  # its word for having none
    clock: bool = False  # it gives a time of day in place of a period
    rest: str = ""  # the text that was not understood
    guessed: str = ""  # a time of day that was taken to be in the afternoon


@lru_cache(maxsize=1 << 16)
def normal(text: str) -> str:
    text = uniform(text).replace("\r", "\n").replace("\n\n", "\n").strip()
    if ":" in text and not text.isascii():
        text = patterns.HALF_OF_DAY.sub(_in_english, text)
    if "\n" in text or "12" in text:
        text = _UPRIGHT.sub("-", _NOON.sub("pm", text))
    return patterns.UNTIL_IN_WORDS.sub("-", patterns.FROM.sub(" ", text)) if " " in text or "T" in text else text


def _in_english(found: re.Match[str]) -> str:
    return f" {found['later'] or found['earlier']}{'am' if found['am'] or found['am_after'] else 'pm'}"


@lru_cache(maxsize=1 << 14)
def days_of(text: str, *, letters: bool = False) -> tuple[int, ...]:
    """The days of a cell that holds nothing else, but for a date. With `letters`, `MWF` is read too."""
    if len(text) > 60:
        return ()
    bare = " ".join(_DAY_OF_MONTH.sub(" ", DATE.sub(" ", normal(text))).split())
    if numbered := patterns.DAY_OF_CYCLE.fullmatch(bare):
        return (int(numbered[1]) - 1,)
    return listed_days(bare) or (tuple(dict.fromkeys(lettered_days(bare))) if letters else ())


def days_of_label(text: str) -> tuple[int, ...]:
    """On a grid's axis, where letters are read only if they are a usual set of days, such as MWF."""
    return days_of(text) or (days_of(text, letters=True) if patterns.USUAL_DAYS.fullmatch(text) else ())


@cache
def _weeks_of_signs() -> list[list[str]]:
    return [week.split() for name in ("from_monday", "in_order") for week in words.listed("day_alphabets", name)]


def week_along(labels: Mapping[int, str]) -> dict[int, int]:
    """By line, the days of labels such as M T W T F or Lu Ma Mi Ju Vi, which only their order shows to be days."""
    if spelled := _spelled_along({line: text.casefold() for line, text in sorted(labels.items()) if len(text) == 1}):
        return spelled
    short = {line: text for line, text in sorted(labels.items()) if len(text) < 5 or text[1] == "ª"}
    signs = {line: re.sub("[ .-]", "", without_accents(text.lower())) for line, text in short.items()}
    if "1" in signs.values():  # they number periods or rows, where a week of numbers begins at 2
        signs = {line: sign for line, sign in signs.items() if not sign.isdecimal()}
    for week in _weeks_of_signs() if len(signs) >= WORKING_DAYS else ():
        own = {line: sign for line, sign in signs.items() if sign in week}
        runs = [list(lines) for _, lines in groupby(own, key=own.__getitem__)]  # a day over each of its periods
        for days in ([[line] for line in own], runs):
            if len(days) >= WORKING_DAYS and [own[lines[0]] for lines in days] == week[: len(days)]:
                return {line: day for day, lines in enumerate(days) for line in lines}
    return {}


def _spelled_along(letters: Mapping[int, str]) -> dict[int, int]:
    """By line, the days of M, O, N, T, U, E and so on, with a letter in each cell."""
    names, lines, text = lexicon.weekdays("weekdays"), list(letters), "".join(letters.values())
    if len(text) != len(lines) or len(text) < 2 * _SHORTEST_SPELLED:
        return {}
    found: dict[int, int] = {}
    while len(found) < len(text):
        at = len(found)
        name = max((name for name in names if text.startswith(name, at)), key=len, default="")
        if len(name) < _SHORTEST_SPELLED:
            return {}
        found |= dict.fromkeys(lines[at : at + len(name)], names[name])
    return found


def day_signs(days: Iterable[int]) -> str:
    """Days in the one spelling that needs no space or boundary around it."""
    return "".join(WEEKDAYS["ja"][day] for day in days)


def day_text(days: Iterable[int]) -> str:
    return "/".join(WEEKDAYS["en"][day] for day in days)


def date_in(text: str) -> datetime.date | None:
    """The date that a cell begins with, if there is no doubt of it."""
    found = re.match(dates.DATE, fold(text))
    with suppress(CellError):
        return dates.parse_date(found[0]).sure() if found else None
    return None


def is_date_or_half_day(text: str) -> bool:
    return bool(DATE.fullmatch(normal(text)) or patterns.HALF_DAY.fullmatch(normal(text)))


@lru_cache(maxsize=1 << 14)
def is_break(text: str) -> bool:
    return len(text) < 80 and bool(patterns.BREAK.fullmatch("".join(CLOCK.sub("", normal(text)).split()).strip("()")))


def is_term(text: str) -> bool:
    return not TERM.sub("", normal(text)).strip(" \n,、・/~-") or normal(text) in (*"春秋", *patterns.SHORT_TERMS)


def day_in(title: str) -> int | None:
    """The one day that a title or a sheet's name speaks of."""
    found = set(days_of(title))
    for match, day in days_found(text := normal(title)) if not found else ():
        alone = not any(
            char.isalnum()
            for char in text[max(0, match.start() - 1) : match.start()] + text[match.end() : match.end() + 1]
        )
        if len(match[0]) > 2 or "曜" in match[0] or (alone and len(match[0]) == 1):
            found.add(day)
    return found.pop() if len(found) == 1 else None


def day_over(header: str) -> int | None:
    """The one day that a column is for: `M`, `Monday start`, `MEET_MON_IND` or `isMon`."""
    named = {day for word in re.findall("[A-Z]?[a-z]+|[A-Z]+|[^\\W_]+", header) for day in listed_days(word)}
    found = named or days_of(header, letters=True)
    return min(found) if len(found) == 1 else None


def _in_digits(text: str) -> str:
    """With periods such as `月Ⅲ`, `第一、二节` and `First period` written as numbers."""

    def digits(found: re.Match[str]) -> str:
        numerals = re.findall(rf"[a-z]+|{_NUMERAL}", found[0].lower())
        return ("-" if re.search("[~-]", found[0]) else ",").join(_NUMBERS[word] for word in numerals)

    return _IN_WORDS.sub(digits, text)


def _periods(text: str, *, long_days: bool) -> tuple[int, ...]:
    found: list[int] = []
    for before, digits in re.findall(r"(\D*)(\d+)", text):
        number = int(digits)
        if len(digits) > 1 and digits in "123456789" and not (number == 12 and (long_days or found)):
            found += map(int, digits)  # 月34
        elif number > LAST_PERIOD and "0" in digits[1:] and digits in _DIGITS_IN_ORDER:
            found += range(first := int(digits[0]), first + len(digits))  # 67890
        elif found and re.search(r"[-~ー]|to", before):
            found += range(found[-1] + 1, number + 1) if number >= found[-1] else [LAST_PERIOD + 1]
        else:
            found.append(number)
    return tuple(sorted(set(found))) if max(found) <= LAST_PERIOD else ()


@lru_cache(maxsize=1 << 14)
def periods_of(text: str, *, long_days: bool = True) -> tuple[int, ...]:
    """The periods of a cell that holds nothing else, but for their clock times. Without `long_days`, 12 is 1 and 2."""
    if len(text) > 60:
        return ()
    bare = " ".join(re.sub(r"[()\[\]【】]", " ", CLOCK.sub(" ", _in_digits(normal(text)))).split()).strip(_TRIM + "~")
    core = re.sub(rf"^(?:{patterns.BEFORE_PERIOD})\s*|\s*(?:{patterns.AFTER_PERIOD})$", "", bare, flags=re.I)
    if core in _LATE_RUNS:
        return _LATE_RUNS[core]
    if core in patterns.ROMAN:
        return (patterns.ROMAN.index(core) + 1,)
    if len(core) == 1 and core in NUMERALS and core != bare:
        return (NUMERALS.index(core) + 1,)
    if len(text) > 8 and all(char in ("-", digit) for char, digit in zip(text, _DIGITS_IN_ORDER, strict=False)):
        return tuple(number for number, char in enumerate(text, 1) if char != "-")  # ---456------
    listed = re.sub(r"(?<=[\d限]) (?=\d)", ",", bare)
    for written in (listed, bare.replace(" ", "")):
        if _ONLY_PERIODS.fullmatch(written) or re.fullmatch(_RUN, written):
            return _periods(written, long_days=long_days)
    return ()


@lru_cache(maxsize=1 << 12)
def clock_of(text: str) -> Clock:
    """The start, or the start and the end, that a cell gives."""
    found = CLOCK.search(normal(text)) if len(text) < 80 else None
    if not found:
        return ()
    first, *last = re.split(rf"{UNTIL}|/", found[0].lower())
    zero_is_morning = not patterns.PADDED_AFTERNOON.search(found[0])
    minutes: Clock = ()
    with suppress(CellError):  # a label with a slip in its end still has its start
        minutes = (parse_time(first, zero_is_morning=zero_is_morning).value,)
        if last:
            minutes = parse_span(first, last[0], zero_is_morning=zero_is_morning).value
    return minutes


def _afternoon(minute: int) -> int:
    return minute % NOON + NOON


def following(earlier: Collection[Clock], text: str) -> Clock:
    """The times in a label on an axis. 7:00 is in the evening if it is first met after 6 pm."""
    clock = clock_of(text)
    late = (
        bool(clock and earlier) and clock < min(earlier) and 0 <= (clock[0] + NOON) // 60 - max(earlier)[-1] // 60 <= 1
    )
    return tuple(map(_afternoon, clock)) if late else clock


def span_of(texts: Iterable[str]) -> Clock:
    """The first and the last time in some cells."""
    times = [time for text in texts for time in clock_of(text)]
    if len(times) < 2:
        return tuple(times)
    return times[0], (_afternoon(times[-1]) if times[-1] < times[0] else times[-1])


def _numbered_weeks(text: str) -> str:
    """If a cell of times gives the same for all of them."""
    found = set(re.findall(_WEEKS, text))
    with suppress(CellError):
        return weeks_text(parse_weeks(found.pop()).sure().numbers) if len(found) == 1 else ""
    return ""


@lru_cache(maxsize=1 << 14)
def weeks_in(text: str) -> str:
    found = FORTNIGHTLY.search(text)
    return (found.lastgroup or "either") if found else ""


@lru_cache(maxsize=1 << 15)
def when(text: str, *, long_days: bool = False) -> When:
    """Read a cell of days and periods. A term holds for the slots after it."""
    text = patterns.PERIOD_THEN_LETTER.sub(r"\2\1", _in_digits(patterns.NAMED_DATE.sub(" ", normal(text))))
    weeks, no_slot, clock = weeks_in(text) or _numbered_weeks(text), NO_SLOT.search(text), CLOCK.search(text)
    text = re.sub(rf"\d+[月월] ?\d+[日일]|{{?第?{_WEEKS}}}?", " ", CLOCK.sub(_for_clock, FORTNIGHTLY.sub(" ", text)))
    text = NO_SLOT.sub(" ", text)
    if len(text) < 80 and patterns.LETTERED_TIMES.fullmatch(text):
        text = re.sub(r"(?<=\d) (?=\d)", ",", text.upper())
        text = re.sub("[A-Z]+", lambda found: " " + day_signs(day_letters(found[0].lower())), text)
    text = _SPACED_RUN.sub(lambda found: found[0].replace(" ", ",") if found[0][::2] in "123456789" else found[0], text)
    text = _SAME_DAY_RANGE.sub(r"\1\2-", text)
    terms, text = _taken_out(TERM, text)
    halves, text = _taken_out(patterns.HALF, text)
    matches = [
        (match, periods)
        for match in _SLOT.finditer(text)
        if (periods := _periods(match["run"] or match["periods"], long_days=long_days))
    ]
    slots = []
    for index, (match, periods) in enumerate(matches):
        end = matches[index + 1][0].start() if index + 1 < len(matches) else len(text)
        rest = tidy(text[match.end() : end]) or ("" if index else tidy(text[: match.start()]))
        term, half = (_holding(marks, match.start(), matches[0][0].start()) for marks in (terms, halves))
        slots += [Slot(day, periods, term, rest, half=half) for day in listed_days(match["days"])]
    if (
        not slots and (first := re.match(rf"({_PERIODS})(.+)", text, re.I | re.S)) and not first[1].isdigit()
    ):  # 3限 月曜
        periods = periods_of(first[1], long_days=long_days)
        slots = [Slot(day, periods) for day in days_of(first[2]) if periods]
    if slots:
        unread = next((found[0] for match, _ in matches if (found := _MORE_PERIODS.match(text, match.end()))), "")
        return When(tuple(slots), weeks, no_slot[0] if no_slot else "", clock is not None, unread and text.strip())
    return When((), weeks, no_slot[0] if no_slot else "", clock is not None, tidy(text))


def _taken_out(pattern: re.Pattern[str], text: str) -> tuple[list[tuple[int, str]], str]:
    """Each match with its place, and the text with spaces in their stead."""
    found = [(match.start(), match[0]) for match in pattern.finditer(text)]
    return found, pattern.sub(lambda match: " " * len(match[0]), text) if found else text


def _holding(marks: list[tuple[int, str]], slot: int, first_slot: int) -> str:
    """The mark that holds for the slot at some place."""
    if marks and marks[0][0] > first_slot:
        return next((name for at, name in marks if at > slot), "")  # 月1(前期)
    return next((name for at, name in reversed(marks) if at < slot), "")


def _for_clock(found: re.Match[str]) -> str:
    """A bare number after a day and its hours is a room, so something must stand between them."""
    before, after = found.string[: found.start()], found.string[found.end() :]
    worded = re.match(rf"\W*(?:{patterns.BEFORE_PERIOD}|\d+ ?(?:{patterns.AFTER_PERIOD}))", after, re.I)
    return " " if worded or re.search(r"\d\D{0,4}$", before) else " @ "


def tidy(text: str) -> str:
    """What is left beside a time, without the signs that set it off. Its own brackets stay whole."""
    text = text.strip(_TRIM + "|")
    text = "(" * (text.count(")") - text.count("(")) + text
    return text + "".join(end * (text.count(start) - text.count(end)) for start, end in ("()", "[]"))
