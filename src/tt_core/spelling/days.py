"""Days of the week, from 0 for Monday: `Mon`, `月曜`, `星期一`, `Mon-Wed`, `月・木`, `MWF`, `.T.T...`."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from tt_core import lexicon
from tt_core.model import Language, Text
from tt_core.model.calendar import WEEKDAYS as WEEKDAYS
from tt_core.model.calendar import weekday_of

from .doubts import CellError, Doubt, brief
from .names import Names, distance, fold, is_japanese, key

_TO = rf"[-~]|{lexicon.any_of('links', 'to')}"
_WHOLE_WEEK = r"m-(f|r|th|sa?)"  # M-W is as often two days
_WEEKS_IN_PLACE = (("mtwtfss", 0), ("smtwtfs", 6))  # for .T.T..., with the day that each begins on
_SATURDAY = 5
_AROUND = " \n\t,、;:/・.-()[]@【】<>"


@lru_cache(maxsize=1 << 12)
def weekday(text: str) -> int | None:
    """The day that one word names, in any language."""
    return weekday_of(fold(text))


def weekday_text(day: int) -> Text:
    """Its short name, for a message."""
    return Text.stored({language: names[day] for language, names in WEEKDAYS.items()})


def day_pattern() -> str:
    """A regular expression that finds a day in longer text, if case is ignored."""
    names = lexicon.words("weekdays")
    # Scripts that put no space between words need no boundary.
    unspaced = [name for name in names if name[0] >= "\u2e80"]
    spaced = "|".join(re.escape(name) for name in names if name not in unspaced)
    numerals = "".join(name for name in lexicon.words("short_weekdays") if len(name) == 1)
    initials = "".join(sorted({name[0] for name in unspaced}))  # looking for one of these first saves time
    return (
        rf"(?=[{initials}])(?:{'|'.join(unspaced)})|(?<=\()[{numerals}](?=\))|"
        rf"(?<![^\W\d_])(?=[^\W\d_])(?:{spaced})(?![^\W\d_])\.?"
    )


def days_pattern() -> str:
    """A regular expression that finds a list or a range of days."""
    return rf"(?:{day_pattern()})(?:(?:[ ,、・/&+~()-]|and|to|から)*(?:{day_pattern()}))*"


@cache
def _one_day() -> re.Pattern[str]:
    return re.compile(day_pattern(), re.IGNORECASE)


def days_found(text: str) -> list[tuple[re.Match[str], int]]:
    """Each day that some text names, with its place."""
    short = lexicon.weekdays("short_weekdays")
    found = ((match, short.get(match[0], weekday(match[0]))) for match in _one_day().finditer(text))
    return [(match, day) for match, day in found if day is not None]


def listed_days(text: str) -> tuple[int, ...]:
    """The days of a text that holds only their names, as a list or a range. Empty if it is anything else."""
    for bare in dict.fromkeys((text.replace(" ", ""), text)):  # 月 曜 日 is one day
        if days := _listed(bare.strip(_AROUND)):
            return days
    if re.fullmatch("[MTWFS][a-z]{2,7}day", text, re.IGNORECASE):  # Thrusday
        names = [name for name in lexicon.words("weekdays") if name.endswith("day")]
        near = {lexicon.weekdays("weekdays")[name] for name in names if distance(text.lower(), name, 1) <= 1}
        return tuple(near) if len(near) == 1 else ()
    return ()


def _listed(text: str) -> tuple[int, ...]:
    if not _one_day().match(text):  # the quick way out for nearly every cell of a list
        return ()
    days: list[int] = []
    end = 0
    for match, day in days_found(text):
        link = text[end : match.start()].lower().strip()
        if days and re.fullmatch(_TO, link):
            # A working week may begin at the weekend, as Sun-Thu does. Thu-Mon is two days.
            last = day + 7 if days[-1] >= _SATURDAY and day < days[-1] else day
            days += [between % 7 for between in range(days[-1] + 1, last)]
        elif link and not (days and re.fullmatch(rf"(?:[ ,、・/&+~()-]|{lexicon.any_of('links', 'and')})*", link)):
            return ()
        days.append(day)
        end = match.end()
    return tuple(dict.fromkeys(days)) if end == len(text) else ()


@cache
def _run_together() -> tuple[re.Pattern[str], dict[str, int]]:
    days = lexicon.weekdays("day_letters")
    days = days | {name: day for name, day in lexicon.weekdays("weekdays").items() if _is_english_or_cjk(name, day)}
    return re.compile("|".join(sorted(days, key=len, reverse=True))), days


def _is_english_or_cjk(name: str, day: int) -> bool:
    return name[0] >= "\u2e80" or name[:3] in (WEEKDAYS["en"][day].lower(), WEEKDAYS["en"][day][:2].lower())


def day_letters(word: str) -> list[int]:
    """The days of `mwf`, `tuth` or `月木`, as often as they are written. Empty if it is anything else."""
    pattern, days = _run_together()
    names = pattern.findall(word)
    return [days[name] for name in names] if "".join(names) == word else []


def lettered_days(text: str) -> list[int]:
    """Where only days are expected: `MWF`, `T Th`, `M-F`, `.T.T...` or `Di/Do`, as often as they are written."""
    typed = fold(text)
    joined = re.sub(r"[ ,/]", "", typed)
    if found := re.fullmatch(_WHOLE_WEEK, joined):
        return list(range(day_letters(found[1])[0] + 1))
    for week, first in _WEEKS_IN_PLACE if 5 <= len(joined) <= 7 else ():
        if all(char in (letter, *"._-") for char, letter in zip(joined, week, strict=False)):
            return [(first + place) % 7 for place, char in enumerate(joined) if char.isalpha()]
    short, whole = lexicon.weekdays("short_weekdays"), lexicon.weekdays("weekdays")
    days: list[int] = []
    for word in filter(None, re.split(r"[\s,、;/・._&+()-]", typed)):
        named = whole.get(word, short.get(word))
        if not (own := day_letters(word) if named is None else [named]):
            return []
        days += own
    return days


def day_names(text: str, language: Language) -> tuple[str, ...]:
    """The `days` setting: a list, a range such as Mon-Sat, or 月火水木金."""
    names = [name for item in Names().split(text) for name in _names_in(item, language)]
    if not names or len({key(name) if weekday(name) is None else weekday(name) for name in names}) < len(names):
        raise CellError(Text("Name each day once, as in Mon, Tue, Wed."))
    if any(key(name).isdecimal() for name in names):
        raise CellError(
            Text("A number cannot be the name of a day. List the days, as in Mon-Fri."),
        )
    odd = [name for name in names if weekday(name) is None and f'"{name}"' not in text]
    if odd and (len(odd) < len(names) or len(names) == 1):
        raise Doubt(
            tuple(names),
            Text(
                '"{odd}" is taken as the name of one day. If it is, put it in double quotes; if not, list the '
                "days, as in Mon-Fri.",
                odd=brief(odd[0]),
            ),
            "odd-day",
        )
    return tuple(names)


def _names_in(item: str, language: Language) -> list[str]:
    """Weekdays keep the user's spelling where each is written out. Anything else is the name of one day."""
    pieces = re.split(r"[\s・･/]+", item)
    if all(weekday(piece) is not None for piece in pieces):
        return pieces
    if lexicon.meanings("times").get(key(item)) == "weekdays":
        return list(WEEKDAYS[language][:5])
    ends = [weekday(end) for end in re.split(_TO, fold(item))]
    if len(ends) == 2 and ends[0] is not None and ends[1] is not None:
        spelled = WEEKDAYS["ja" if is_japanese(item) else "en"]
        return [spelled[(ends[0] + step) % 7] for step in range((ends[1] - ends[0]) % 7 + 1)]
    return list(key(item)) if set(key(item)) <= set(WEEKDAYS["ja"]) else [item]
