"""Settle the terms of the entries, so that none hides a clash or shows a false one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from ...formats.workbook.read.terms.names import read_term_names
from ...formats.workbook.schema.words import Word
from ...model import Language
from ...spelling.names import key
from ...spelling.terms import AUTUMN, SPRING, SUMMER, YEAR, Customs, identity, spelling
from ..doubts import Doubts
from ..entries import Entry
from ..notation import patterns, slots
from ..notation.names import natural
from .joining import grouped
from .simultaneous import Parts

WHOLE_YEAR = Word("year", "通年")
_MOST_IN_A_YEAR = 4
_HALVES = ((" first half", " second half"), (" A", " B"))  # a term that is a number takes only letters


def settle_terms(entries: list[Entry], doubts: Doubts, language: Language) -> Parts:
    """Give each term one spelling, and a row that has none the one that hides no clash."""
    _semesters_of_a_degree(entries, doubts)
    spelled: dict[str, str] = {}
    named = dict.fromkeys(entry.term for entry in entries if entry.term)
    year = next((term for term in named if identity(term) == identity(WHOLE_YEAR.en)), WHOLE_YEAR(language))
    for entry in entries:
        if named and not entry.term and entry.more.get("per week") != "0":
            doubts.add("term-blank", entry.origin, entry.name)
            entry.term = year
        entry.term = spelled.setdefault(key(entry.term), entry.term)
    if any(entry.half or entry.dates for entry in entries):
        _halves(entries, doubts, language)
    used = dict.fromkeys(entry.term for entry in entries if entry.term)
    return {"": ("",)} | {name: each.parts for name, each in read_term_names(used).items()}


def _halves(entries: list[Entry], doubts: Doubts, language: Language) -> None:
    """Give a half of its term to what says so, or has the dates of one."""
    for alike in grouped(entries, lambda entry: entry.term):
        _halve_by_dates(alike)
        whole = alike[0].term or WHOLE_YEAR(language)
        halved = [entry for entry in alike if entry.half]
        others = {entry.term for entry in entries} - {""} if halved else set()
        options = ([whole, whole + a, whole + b] for a, b in (_HALVES if whole.isascii() else [("前半", "後半")]))
        if halved and (names := next((each for each in options if _are_halves(each, others)), None)):
            for entry in alike:
                entry.term = names[entry.half]
            doubts.add("half-term", halved[0].origin, halved[0].name, halved[0].term)


def _halve_by_dates(entries: list[Entry]) -> None:
    """At the day that has the most courses wholly on each side. Those that run over it keep the whole term."""
    spans = Counter(entry.dates for entry in entries if entry.dates and entry.periods)
    sides = {
        cut: min(
            sum(n for each, n in spans.items() if each[1] < cut), sum(n for each, n in spans.items() if each[0] >= cut)
        )
        for cut in sorted({each[0] for each in spans})
    }
    if any(sides.values()):
        cut = max(sides, key=sides.__getitem__)
        for entry in entries:
            entry.half = 0 if not entry.dates else 1 if entry.dates[1] < cut else 2 if entry.dates[0] >= cut else 0


def _are_halves(names: Sequence[str], others: Collection[str]) -> bool:
    """Whether a workbook reads the last two as apart, and each as overlapping all that the first does."""
    parts = {name: set(each.parts) for name, each in read_term_names([*names, *sorted(others)]).items()}
    whole, first, second = (parts[name] for name in names)
    overlapped = [parts[name] for name in (names[0], *others) if parts[name] & whole]
    return not first & second and all(each & first and each & second for each in overlapped)


def terms_to_list(used: Sequence[str]) -> list[str]:
    """In the calendar's order, if that is not theirs. A doubted one is left out: listing it would end its warning."""
    known = [name for name, each in read_term_names(used).items() if each.known]
    known = list({identity(name): name for name in known}.values())  # the sheet has a term once, however it is spelled
    ordered = sorted(known, key=_place)
    return ordered if ordered != known else []


def _place(name: str) -> tuple[object, ...]:
    paths, year, _ = spelling(name, Customs())
    autumn_first = name.isascii() and len(year) != 1 and "Q" not in name.upper()
    seasons = (AUTUMN, SPRING, SUMMER) if autumn_first else (SPRING, SUMMER, AUTUMN)
    season = next((n for n, each in enumerate(seasons) if paths and paths[0][: len(each)] == each), len(seasons))
    return year, season, paths == (YEAR,), len(paths), [natural(step.label) for path in paths[:1] for step in path]


def _semesters_of_a_degree(entries: list[Entry], doubts: Doubts) -> None:
    """Semesters 3, 5 and 7 are taught at once, to different students."""
    numbers = {term: _semester(term) for term in {entry.term for entry in entries} if term}
    counted = set(numbers.values())
    if len(counted) < 2 or 0 in counted or (max(counted) <= _MOST_IN_A_YEAR and len({n % 2 for n in counted}) > 1):
        return
    doubts.add("semesters", None, ", ".join(map(str, sorted(counted))))
    for entry in (each for each in entries if each.term):
        number = numbers[entry.term]
        entry.term = f"Semester {2 - number % 2}"
        entry.classes = tuple(f"{name} Sem {number}" for name in entry.classes)


def _semester(term: str) -> int:
    found = patterns.SEMESTER.fullmatch(slots.normal(term))
    number = found[1].upper() if found else "0"
    return patterns.ROMAN.index(number) + 1 if number in patterns.ROMAN else int(number)
