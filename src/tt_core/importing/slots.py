"""Days and periods as other people write them: `木2.3 409`, `春AB 月4`, `Mon/Thu 3-4`, `星期一第1-2节`."""

from __future__ import annotations

import datetime
import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

from ..formats.log import CellError
from ..formats.workbook import cells
from . import patterns
from .patterns import CLOCK, DATE, FORTNIGHTLY, NO_SLOT, TERM

LAST_PERIOD = 20  # a higher number is a room, or an hour

_SPELLED = {name: day for day, names in enumerate(patterns.DAY_NAMES) for name in names.split("|")}
_NAMES = "|".join(sorted(_SPELLED, key=len, reverse=True))
_SHORT = {name: day for day, names in enumerate(patterns.SHORT_DAYS) for name in names.split("|")}
_ENGLISH = [names.partition("|")[0] for names in patterns.DAY_NAMES]
_SIGNS = "".join(patterns.DAY_SIGNS)
_DAY = (
    rf"(?:星期|周|週)[{patterns.DAY_NUMERALS}天]|(?<=\()[{patterns.DAY_NUMERALS}](?=\))|"
    rf"[{_SIGNS}](?:曜日?|요일)?|(?<![^\W\d_])(?:{_NAMES})(?![^\W\d_])\.?"
)
_DAYS = rf"(?:{_DAY})(?:(?:[ ,、・/&+~()-]|and)*(?:{_DAY}))*"
_PERIOD = rf"(?:(?:{patterns.BEFORE_PERIOD})[ .-]?)?\d{{1,2}}(?!\d)(?: ?(?:{patterns.AFTER_PERIOD})(?![a-z]))?"
_PERIODS = rf"{_PERIOD}(?: ?(?:[,、・./&+~ー-]|and|to) ?{_PERIOD}(?!-\d{{3}}|号|階|[a-z]\d))*"
_RUN = r"(?:123|234|345|456|567|678)\d{0,3}(?!\d)(?:時?限)?"
_SLOT = re.compile(rf"(?P<days>{_DAYS})(?:(?P<run>{_RUN})|[\s:/,、・_()\[\]の-]{{0,4}}(?P<periods>{_PERIODS}))", re.I)
_ONE_DAY, _ONLY_DAYS, _ONLY_PERIODS = (re.compile(each, re.I) for each in (_DAY, _DAYS, _PERIODS))
_SPACED_RUN = re.compile(r"(?<![\d-])\d(?: \d)+(?![\w-])")  # 月3 4
_SAME_DAY_RANGE = re.compile(rf"([{_SIGNS}])(\d+)限? ?[~-] ?\1(?=\d)")  # 月1~月3
_LETTERS = re.compile("|".join(patterns.DAY_LETTERS))
_ROMAN = "|".join(sorted(patterns.ROMAN, key=len, reverse=True))
_NUMERAL = f"[{patterns.NUMERALS}]"
_IN_WORDS = re.compile(
    rf"(?<=[{_SIGNS}曜]) ?(?:{_ROMAN})(?:[,、・~-](?:{_ROMAN}))*(?![A-Za-z\d-])|"
    rf"(?<=第){_NUMERAL}(?:[,、・~-]?{_NUMERAL})*(?=[节節時限校講])|{_NUMERAL}(?=時?限|[校講]時)|"
    rf"(?i:\b(?:{'|'.join(patterns.ORDINALS)})(?= (?:period|hour|lesson)))"
)
_NUMBERS = {
    word.lower(): str(number)
    for words in (patterns.ROMAN, patterns.NUMERALS, patterns.ORDINALS)
    for number, word in enumerate(words, 1)
}
_DASHES = str.maketrans("‐‑‒–—―−〜\r", "-------~\n")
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
    rest: str = ""  # with no slots, the text that was not understood


@lru_cache(maxsize=1 << 16)
def normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text).translate(_DASHES).replace("\n\n", "\n").strip()


def _day(word: str) -> int:
    if (spelled := word.lower().rstrip(".")) in _SPELLED:
        return _SPELLED[spelled]
    if word[0] in _SIGNS:
        return _SIGNS.index(word[0]) % 7
    if word[-1] in patterns.DAY_NUMERALS + "天":
        return min((patterns.DAY_NUMERALS + "天").index(word[-1]), 6)
    return next(
        day for name, day in _SPELLED.items() if re.fullmatch(name, word.rstrip("."), re.I)
    )  # as Turkish capitals


def _days(text: str) -> tuple[int, ...]:
    found: list[int] = []
    end = 0
    for match in _ONE_DAY.finditer(text):
        day = _day(match[0])
        if found and text[end : match.start()].strip() in ("-", "~"):
            found += range(found[-1] + 1, day)
        found.append(day)
        end = match.end()
    return tuple(dict.fromkeys(found))


@lru_cache(maxsize=1 << 14)
def days_of(text: str, *, letters: bool = False) -> tuple[int, ...]:
    """The days of a cell that holds nothing else, but for a date. With `letters`, `MWF` is read too."""
    if len(text) > 60:
        return ()
    bare = " ".join(DATE.sub(" ", normal(text)).split())
    for each in (bare.replace(" ", ""), bare):  # 月 曜 日 is one day
        if _ONLY_DAYS.fullmatch(each.strip(_TRIM + "【】<>")):
            return _days(each)
    if numbered := patterns.DAY_OF_CYCLE.fullmatch(bare):
        return (int(numbered[1]) - 1,)
    if re.fullmatch("[MTWFS][a-z]{2,7}day", bare, re.I):  # Thrusday
        return tuple(map(_SPELLED.__getitem__, difflib.get_close_matches(bare.lower(), _ENGLISH, 1, 0.85)))
    return tuple(dict.fromkeys(lettered_days(bare))) if letters else ()


def lettered_days(text: str) -> list[int]:
    """The days of `MWF`, `M-F` or `.T.T...`, as often as they are written."""
    words = re.findall(r"\w+", text.lower())
    if not _SHORT.keys().isdisjoint(words) and all(word in _SHORT or word in _SPELLED for word in words):
        return [_SHORT[word] if word in _SHORT else _SPELLED[word] for word in words]
    text = re.sub(r"[ ,/]", "", text).upper()
    if found := patterns.WHOLE_WEEK.fullmatch(text):
        return list(range(patterns.DAY_LETTERS[found[1]] + 1))
    for week, first in patterns.WEEKS_IN_PLACE if 5 <= len(text) <= 7 else ():
        if all(char in (letter, *"._-") for char, letter in zip(text, week, strict=False)):
            return [(first + index) % 7 for index, char in enumerate(text) if char.isalpha()]
    if not _LETTERS.sub("", text).strip("._-&"):
        return [patterns.DAY_LETTERS[each] for each in _LETTERS.findall(text)]
    return [patterns.DAY_NUMERALS.index(text)] if len(text) == 1 and text in patterns.DAY_NUMERALS else []


def day_in(title: str) -> int | None:
    """The one day that a title or a sheet's name speaks of."""
    found = set(days_of(title))
    for match in _ONE_DAY.finditer(text := normal(title)) if not found else ():
        alone = not any(
            char.isalnum()
            for char in text[max(0, match.start() - 1) : match.start()] + text[match.end() : match.end() + 1]
        )
        if len(match[0]) > 2 or "曜" in match[0] or (alone and len(match[0]) == 1):
            found.add(_day(match[0]))
    return found.pop() if len(found) == 1 else None


def _in_digits(text: str) -> str:
    """With periods such as `月Ⅲ`, `第一、二节` and `First period` written as numbers."""

    def digits(found: re.Match[str]) -> str:
        words = re.findall(rf"[a-z]+|{_NUMERAL}", found[0].lower())
        return ("-" if re.search("[~-]", found[0]) else ",").join(_NUMBERS[word] for word in words)

    return _IN_WORDS.sub(digits, text)


def _periods(text: str, *, long_days: bool) -> tuple[int, ...]:
    found: list[int] = []
    for before, digits in re.findall(r"(\D*)(\d+)", text):
        number = int(digits)
        if len(digits) > 1 and digits in "123456789" and not (number == 12 and (long_days or found)):
            found += map(int, digits)  # 月34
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
    if core in patterns.ROMAN:
        return (patterns.ROMAN.index(core) + 1,)
    if len(core) == 1 and core in patterns.NUMERALS and core != bare:
        return (patterns.NUMERALS.index(core) + 1,)
    listed = re.sub(r"(?<=[\d限]) (?=\d)", ",", bare)
    for each in (listed, bare.replace(" ", "")):
        if _ONLY_PERIODS.fullmatch(each) or re.fullmatch(_RUN, each):
            return _periods(each, long_days=long_days)
    return ()


@lru_cache(maxsize=1 << 12)
def clock_of(text: str) -> tuple[datetime.time, ...]:
    """The start, or the start and the end, that a cell gives."""
    found = CLOCK.search(normal(text)) if len(text) < 80 else None
    try:
        ends = re.split(r"[-~ー/]|to", found[0].lower().replace("hrs", "")) if found else []
        times = [
            cells.clock(f"{end.strip()}:00" if end.strip().isdigit() and len(end.strip()) < 3 else end) for end in ends
        ]
    except CellError:
        return ()
    times = [_afternoon(time) if time.hour < 7 else time for time in times]  # nobody teaches at 1 am
    if len(times) == 2 and (times[1] < times[0] or _afternoon(times[0]) < times[1]):  # 6:30-7:30, and 7-8 pm
        return tuple(map(_afternoon, times))
    return tuple(times)


def _afternoon(time: datetime.time) -> datetime.time:
    return time.replace(hour=time.hour % 12 + 12)


def following(earlier: Collection[tuple[datetime.time, ...]], text: str) -> tuple[datetime.time, ...]:
    """The times in a label on an axis. 7:00 is in the evening if it is first met after 6 pm."""
    clock = clock_of(text)
    late = bool(clock and earlier) and clock < min(earlier) and 0 <= clock[0].hour + 12 - max(earlier)[-1].hour <= 1
    return tuple(map(_afternoon, clock)) if late else clock


def span_of(texts: Iterable[str]) -> tuple[datetime.time, ...]:
    """The first and the last time in some cells."""
    times = [time for text in texts for time in clock_of(text)]
    return (times[0], times[-1])[: len(times)] if times else ()


def weeks_in(text: str) -> str:
    found = FORTNIGHTLY.search(text)
    return (found.lastgroup or "either") if found else ""


@lru_cache(maxsize=1 << 15)
def when(text: str, *, long_days: bool = False) -> When:
    """Read a cell of days and periods. A term holds for the slots after it."""
    text = patterns.PERIOD_THEN_LETTER.sub(r"\2\1", _in_digits(normal(text)))
    weeks, no_slot, clock = weeks_in(text), NO_SLOT.search(text), CLOCK.search(text)
    text = re.sub(
        r"\d+月\d+日|\d+(?:[-,]\d+)*周(?![一二三四五六日])", " ", CLOCK.sub(_for_clock, FORTNIGHTLY.sub(" ", text))
    )
    text = NO_SLOT.sub(" ", text)
    if len(text) < 80 and patterns.LETTERED_TIMES.fullmatch(text):
        text = re.sub(r"(?<=\d) (?=\d)", ",", text.upper())
        text = _LETTERS.sub(lambda found: f" {patterns.DAY_SIGNS[0][patterns.DAY_LETTERS[found[0]]]}", text)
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
        rest = _tidy(text[match.end() : end]) or ("" if index else _tidy(text[: match.start()]))
        term, half = (_holding(each, match.start(), matches[0][0].start()) for each in (terms, halves))
        slots += [Slot(day, periods, term, rest, half=half) for day in _days(match["days"])]
    if (
        not slots and (first := re.match(rf"({_PERIODS})(.+)", text, re.I | re.S)) and not first[1].isdigit()
    ):  # 3限 月曜
        periods = periods_of(first[1], long_days=long_days)
        slots = [Slot(day, periods) for day in days_of(first[2]) if periods]
    if slots:
        return When(tuple(slots), weeks, no_slot[0] if no_slot else "")
    return When((), weeks, no_slot[0] if no_slot else "", clock is not None, _tidy(text))


def _taken_out(pattern: re.Pattern[str], text: str) -> tuple[list[tuple[int, str]], str]:
    """Each match with its place, and the text with spaces in their stead."""
    found = [(each.start(), each[0]) for each in pattern.finditer(text)]
    return found, pattern.sub(lambda each: " " * len(each[0]), text) if found else text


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


def _tidy(text: str) -> str:
    text = text.strip(_TRIM)
    return text + ")" * (text.count("(") - text.count(")"))
