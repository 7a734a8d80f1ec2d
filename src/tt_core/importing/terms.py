"""Settle the terms of the entries, so that none hides a clash."""

from __future__ import annotations

from ..formats.workbook.names import key
from ..formats.workbook.term_names import read_term_names
from ..model import Language
from . import patterns, slots
from .doubts import Doubts
from .entries import Entry
from .overlaps import Parts

_MOST_IN_A_YEAR = 4


def settle_terms(entries: list[Entry], doubts: Doubts, language: Language) -> Parts:
    """Give each term one spelling, and a row that has none the one that hides no clash."""
    _semesters_of_a_degree(entries, doubts)
    spelled: dict[str, str] = {}
    named = any(entry.term for entry in entries)
    for entry in entries:
        if named and not entry.term and entry.more.get("per week") != "0":
            doubts.add("term-blank", entry.origins[0], entry.name)
            entry.term = "通年" if language == "ja" else "year"
        entry.term = spelled.setdefault(key(entry.term), entry.term)
    return {"": ("",)} | {name: each.parts for name, each in read_term_names(filter(None, spelled.values())).items()}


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
