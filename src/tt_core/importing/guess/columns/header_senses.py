"""The field that a header's word comes to, given the values under it: `Class` over `01` and `02` is the section."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from ...fields import NOTES, RULES, TIMES
from ...layout.parts import CELL
from ...notation import patterns, slots
from ...notation.headers import field_named
from .samples import Sample

CELL_COURSE = f"{CELL}-course"
NUMBER = r"^[A-Z]?\d{3,4}[A-Z]?$"  # of a course, after its letters
_MOST = {"length": 12, "per week": 12, "students": 100_000, "seats": 100_000, "limit": 100_000}


def meant(said: str, column: Sample, columns: Sequence[Sample]) -> str:
    """Nothing, if the values rule the word out."""
    if said in TIMES:
        return said if column.timing else ""
    if said == "date":
        return said if column.column.likely else ""
    if said == "length" and any(other.like("clock") > 0.5 for other in columns):
        return said  # in minutes or hours
    if said in _MOST:
        return _number(said, column)
    if said in RULES:  # Available is as often a number of seats
        return said if column.matching(r"^[\d\W]+$") + column.matching(r"^(?i:yes|no|y|n|true|false)$") < 0.5 else ""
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
    after = columns[columns.index(column) + 1 :][:1]
    others = {other.said for other in columns if other is not column}
    is_coded = column.like("id") > 0.7 and ("course" in others or "id" not in others)  # Course 101 may be a title
    has_number = any(other.said != "rooms" and other.matching(NUMBER) > 0.9 for other in after)
    if column.header and (is_coded or (column.is_prefix and has_number)):
        return "id"
    titled = next((other for other in columns if other.key == CELL_COURSE and other.share > 0.5), None)
    if column.label and (titled or any(other.key == CELL and other.like("course") > 0.5 for other in columns)):
        return ""  # the subject that a teacher belongs to
    if column.key == CELL:
        if titled and column.like("rooms") > 0.7 and column.distinct < titled.distinct and not column.mirrors(titled):
            return "rooms"  # a code would go with its title
        if titled:
            return max(("id", "classes", "rooms", "teachers"), key=column.like)
        if column.like("classes") > 0.7 and any(other.said == "course" for other in columns):
            return "classes"
    return "course" if column.column.likely or column.matching(r"\w") > 0.3 else ""


def _teachers(column: Sample, columns: Sequence[Sample]) -> str:
    bodies = column.matching(patterns.ORGANISATION) - column.matching(patterns.AFFILIATION)
    return "department" if bodies > 0.6 else "teachers"


def _classes(column: Sample, columns: Sequence[Sample]) -> str:
    if column.matching(patterns.CONDITION) + column.matching(patterns.EVERYONE) > 0.7:
        return ""
    fields = {other.said for other in columns}
    if "course" not in fields and column.header and not column.label and column.like("course") > 0.6:
        return "course"
    if column.matching(r"^\d{5,}$") > 0.9 and column.distinct > 0.8 * len(column.filled):
        return "id"
    if any(other.said == "section" and not other.label and _section(other, columns) == "classes" for other in columns):
        return "department"  # the first half of a name such as IV A
    coded = "id" in fields and "year" not in fields
    is_numbered = column.matching(patterns.SECTION) + column.matching(patterns.NUMBERED_SECTION) > 0.8
    return "section" if coded and is_numbered and not _are_classes(column, columns) else "classes"


def _section(column: Sample, columns: Sequence[Sample]) -> str:
    fields = {other.said for other in columns}
    named = column.matching(r"^\d") < 0.5 and not fields >= {"classes", "department"}
    if "classes" in fields:
        named = named and column.matching(patterns.SECTION) > 0.8
    return "classes" if column.label or (named and _are_classes(column, columns)) else "section"


def _are_classes(column: Sample, columns: Sequence[Sample]) -> bool:
    """Whether each of its values takes many courses, one at a time and several times a week."""
    course = next((other for other in columns if other.said in ("course", "id")), None)
    times = [other.all for other in columns if other.said in TIMES and other.timing]
    if not course or not times:
        return False
    whose = [column.all, *(other.all for other in columns if other.said in ("year", "department", "term", "classes"))]
    n_classes, n_taken, n_busy = (len({*zip(*whose, *more, strict=True)}) for more in ([], [course.all], times))
    return n_taken > 3 * n_classes and n_busy > 0.85 * len(column.all) > 1.2 * n_taken


def _block(column: Sample, columns: Sequence[Sample]) -> str:
    """The courses of a block meet at once. One with courses all through the week is a building."""
    rows = zip(column.all, *(other.all for other in columns if other.said in TIMES and other.timing), strict=True)
    return "building" if len({row for row in rows if row[0]}) > 6 * column.distinct else "block"


def _year(column: Sample, columns: Sequence[Sample]) -> str:
    return "year" if column.matching(patterns.YEAR_OF_STUDY) > 0.5 and not column.matching(r"20\d\d") else ""


def _term(column: Sample, columns: Sequence[Sample]) -> str:
    if patterns.SESSION_HEADER.search(column.header) and column.distinct > 1 and not column.matching(patterns.TERM):
        return ""
    return "term" if column.distinct <= 60 and column.matching(patterns.DATE) < 0.5 else ""


def _is_key_of_courses(header: str) -> bool:
    return bool(found := patterns.KEY_OF.fullmatch(header)) and field_named(found[1] if found else "") == "course"


def _id(column: Sample, columns: Sequence[Sample]) -> str:
    numbers = [int(text) for text in column.all if text.isdecimal()]
    counts = len(numbers) == len(column.all) > 5 and numbers[0] == 1 and len({b - a for a, b in pairwise(numbers)}) == 1
    if counts and any(other.said == "course" and 1.5 * other.distinct < len(other.all) for other in columns):
        return ""  # it numbers the meetings, and would make a course of each
    courses = max((other.distinct for other in columns if other.said == "course"), default=0)
    if 3 * column.distinct < courses and not column.is_prefix:
        return ""  # many courses share each
    if column.header.lower() == "id" and any(_is_key_of_courses(other.header) for other in columns):
        return ""
    return "id" if column.matching(r"\d") > 0.5 or column.matching(r"^\S{1,8}$") > 0.9 else ""


def _weeks(column: Sample, columns: Sequence[Sample]) -> str:
    """A bare number is as often how many there are, or a part of the term."""
    return "weeks" if column.matching(r"^\d+$") < 0.9 else ""


def _part(column: Sample, columns: Sequence[Sample]) -> str:
    """Lecture and Lab are parts of a course where each has sections of its own."""
    whose = [other.all for other in columns if other.said in ("id", "course", "section")]
    kinds = {text for text in column.filled if patterns.KIND_OF_MEETING.fullmatch(text)}
    is_named = column.header.lower() == "part" or (
        len(kinds) > 1 and not any(map(patterns.REQUIRED_OR_NOT.fullmatch, kinds))
    )
    has_sections = any(other.said == "section" for other in columns)
    return (
        "part"
        if is_named
        and has_sections
        and len({*zip(*whose, column.all, strict=True)}) == len({*zip(*whose, strict=True)})
        else ""
    )


def _rooms(column: Sample, columns: Sequence[Sample]) -> str:
    """Where an axis runs through the rooms, what looks like one in a cell is something else."""
    axes = (other for other in columns if other.column.likely == "label rooms" and other.said in ("", "rooms"))
    has_axis = any(axis.like("rooms") > 0.6 for axis in axes)
    return "" if has_axis and column.key.startswith(CELL) and not column.header else "rooms"


_CHECKS: dict[str, Callable[[Sample, Sequence[Sample]], str]] = {
    "course": _course, "teachers": _teachers, "classes": _classes, "year": _year, "term": _term, "id": _id,
    "section": _section, "block": _block, "weeks": _weeks, "part": _part, "rooms": _rooms,
}  # fmt: skip
