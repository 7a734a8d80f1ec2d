"""The field that a header's word comes to, given the values under it: `Class` over `01` and `02` is the section."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from . import patterns, slots
from .headers import NOTES, TIMES
from .samples import Sample
from .tables import CELL, CELL_COURSE

_MOST = {"length": 12, "per week": 12, "students": 100_000, "seats": 100_000, "limit": 100_000}


def meant(said: str, column: Sample, columns: Sequence[Sample]) -> str:
    """Nothing, if the values rule the word out."""
    if said in TIMES:
        return said if column.timing else ""
    if said in _MOST:
        return _number(said, column)
    if said in _CHECKS:
        return _CHECKS[said](column, columns)
    return "" if said == NOTES else said


def _number(said: str, column: Sample) -> str:
    numbers = sorted(
        int(found[0]) for text in column.filled if (found := re.match(r"\d+(?![\d:])", slots.normal(text)))
    )
    if 2 * len(numbers) <= len(column.filled) or numbers[len(numbers) * 9 // 10] > _MOST[said]:
        return ""
    weekly = said == "length" and numbers[-1] > 3 and patterns.COUNT_OF_PERIODS.fullmatch(column.header)
    return "per week" if weekly else said


def _course(column: Sample, columns: Sequence[Sample]) -> str:
    if column.header and column.like("id") > 0.7:
        return "id"
    titled = next((each for each in columns if each.key == CELL_COURSE and each.share > 0.5), None)
    if titled and column.label:
        return ""  # the subject that a teacher belongs to
    if column.key == CELL:
        if titled and column.like("rooms") > 0.7 and column.distinct < titled.distinct and not column.mirrors(titled):
            return "rooms"  # a code would go with its title
        if titled:
            return max(("id", "classes", "rooms", "teachers"), key=column.like)
        if column.like("classes") > 0.7 and any(each.said == "course" for each in columns):
            return "classes"
    return "course" if column.column.likely or column.matching(r"\w") > 0.3 else ""


def _teachers(column: Sample, columns: Sequence[Sample]) -> str:
    bodies = column.matching(patterns.ORGANISATION) - column.matching(patterns.AFFILIATION)
    return "department" if bodies > 0.6 else "teachers"


def _classes(column: Sample, columns: Sequence[Sample]) -> str:
    if column.matching(patterns.CONDITION) + column.matching(patterns.EVERYONE) > 0.7:
        return ""
    fields = {each.said for each in columns}
    coded = "id" in fields and "year" not in fields
    return "section" if coded and column.matching(patterns.SECTION) > 0.8 else "classes"


def _year(column: Sample, columns: Sequence[Sample]) -> str:
    return "year" if column.matching(patterns.YEAR_OF_STUDY) > 0.5 and not column.matching(r"20\d\d") else ""


def _term(column: Sample, columns: Sequence[Sample]) -> str:
    return "term" if column.distinct <= 60 and column.matching(patterns.DATE) < 0.5 else ""


def _id(column: Sample, columns: Sequence[Sample]) -> str:
    return "id" if column.matching(r"\d") > 0.5 or column.matching(r"^\S{1,8}$") > 0.9 else ""


_CHECKS: dict[str, Callable[[Sample, Sequence[Sample]], str]] = {
    "course": _course, "teachers": _teachers, "classes": _classes, "year": _year, "term": _term, "id": _id,
}  # fmt: skip
