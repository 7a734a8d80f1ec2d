"""The field that a header's word comes to, given the values under it: `Class` over `01` and `02` is the section."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ...fields import RULES
from ...layout.parts import CELL
from ...notation import patterns, slots
from .samples import LAST_RESORT, Sample

_MOST = {"length": 12, "per week": 12, "students": 100_000, "seats": 100_000, "limit": 100_000}
_MOST_TERMS = 60
_FINER = 4  # times as many values
_TIMES_OF_A_BLOCK = 6  # its courses meet at once. One with courses all through the week is a building


def sense_of(column: Sample, times: Sequence[Sample]) -> str:
    """Nothing, if the values rule the word out. `times` are the table's columns of days and hours."""
    match said := column.said:
        case "course":
            return _piece(column) if column.key == CELL else _course(column)
        case "classes":
            return _classes(column, times)
        case "section":
            return _section(column, times)
        case "teachers":
            return _teachers(column)
        case "block":
            return "building" if column.n_with(*times) > _TIMES_OF_A_BLOCK * column.distinct else said
        case "length" if any(time.like("clock") > 0.5 for time in times):
            return said  # in minutes or hours
        case _ if said in _MOST:
            return _number(column)
    return said if _fits(column) else ""


def _fits(column: Sample) -> bool:
    """For the words that have one sense or none."""
    match column.said:
        case "id":
            return _are_codes(column)
        case "year":
            return column.matching(patterns.YEAR_OF_STUDY) > 0.5 and not column.matching(r"20\d\d")
        case "term" if patterns.SESSION_HEADER.search(column.header) and column.distinct > 1:
            return column.matching(patterns.TERM) > 0
        case "term":
            return column.distinct <= _MOST_TERMS and column.matching(patterns.DATE) < 0.5
        case "weeks":  # a bare number is as often how many there are, or a part of the term
            return column.matching(r"^\d+$") < 0.9
        case "part":
            return _are_parts(column)
        case "rooms" if column.key.startswith(CELL) and not column.header:  # not where an axis runs through the rooms
            least = 0.85 if column.like("rooms") * column.share > 0.6 else 0.6  # a class may be called like a room
            axes = (axis for axis in column.others("", "rooms") if axis.column.likely == "label rooms")
            return not any(axis.like("rooms") > (0.6 if axis.header else least) for axis in axes)
        case "rooms":  # Location is as often that
            return column.matching(patterns.CAMPUS) < 0.7
        case "date":
            return bool(column.column.likely)
    # Available is as often a number of seats.
    return column.said not in RULES or column.matching(r"^(?i:[\d\W]+|yes|no|y|n|true|false)$") < 0.5


def _number(column: Sample) -> str:
    found = (re.match(r"\d+(?![\d:])", slots.normal(text)) for text in column.filled)
    numbers = sorted(int(number[0]) for number in found if number)
    if 2 * len(numbers) <= len(column.filled) or numbers[len(numbers) * 9 // 10] > _MOST[column.said]:
        return ""
    is_weekly = column.said == "length" and numbers[-1] > 3 and patterns.COUNT_OF_PERIODS.fullmatch(column.header)
    return "per week" if is_weekly else column.said


def _teachers(column: Sample) -> str:
    """Faculty may be over Science and Arts."""
    if column.matching(patterns.ORGANISATION) - column.matching(patterns.AFFILIATION) > 0.6:
        return "department"
    rivals = (other for other in column.others("teachers") if other.like("teachers") > 0.4)
    return "" if _is_heading_of(column, rivals) else "teachers"


def _is_heading_of(column: Sample, others: Iterable[Sample]) -> bool:
    """Whether it is a full column of a few values, beside one of the same sort that has many for each of those."""
    if not column.header or column.is_label or column.share < 0.9 or column.distinct * _FINER > len(column.filled):
        return False
    return any(other.share > 0.7 and other.distinct >= _FINER * column.distinct for other in others)


def _course(column: Sample) -> str:
    titles = column.others("course")
    is_coded = column.like("id") > 0.7 and (titles or not column.others("id"))  # Course 101 may be a title
    has_number = any(after.is_course_number for after in column.table[column.position + 1 :][:1])
    is_short = column.matching(r"^[!-`]+(?: \d+)?$") > 0.9 and any(title.matching("[ a-z]") > 0.5 for title in titles)
    if column.header and (is_coded or (column.is_prefix and has_number) or is_short):
        return "id"
    n_kinds = sum(bool(patterns.KIND_OF_MEETING.fullmatch(text)) for text in column.filled)
    is_named_elsewhere = titles or (column.key.startswith(CELL) and column.others("id"))
    if column.header and is_named_elsewhere and 2 * n_kinds > len(column.filled):
        return ""  # Activity over Lecture and Lab
    finer = (own for own in column.others("course", "") if own.strength != LAST_RESORT and own.like("course") > 0.55)
    if _is_heading_of(column, finer):
        return ""  # Subject over Mathematics, or Course over a degree
    in_cells = (cell for cell in titles if cell.key.startswith(CELL))
    if column.is_label and any(
        cell.like("course") > 0.5 if cell.key == CELL else cell.share > 0.5 for cell in in_cells
    ):
        return ""  # the subject that a teacher belongs to
    is_named = column.matching(r"\w") - column.matching(r"^\d(?:\.\d)?$") > 0.3  # Unit may be over credits
    return "course" if column.column.likely or is_named else ""


def _piece(column: Sample) -> str:
    """The first piece of a grid's lessons is their course, unless another piece is."""
    titles = [other for other in column.others("course") if other.key.startswith(CELL) and other.share > 0.5]
    if not titles:
        return "classes" if column.like("classes") > 0.7 and column.others("course") else "course"
    if column.like("rooms") > 0.7 and column.distinct < titles[0].distinct and not column.mirrors(titles[0]):
        return "rooms"  # a code would go with its title
    return max(("id", "classes", "rooms", "teachers"), key=column.like)


def _classes(column: Sample, times: Sequence[Sample]) -> str:
    if column.matching(patterns.CONDITION) + column.matching(patterns.EVERYONE) > 0.7:
        return ""
    if not column.others("course") and column.header and not column.is_label and column.like("course") > 0.6:
        return "course"
    if column.matching(r"^\d{5,}$") > 0.9 and column.distinct > 0.8 * len(column.filled):
        return "id"
    if any(not other.is_label and _section(other, times) == "classes" for other in column.others("section")):
        return "department"  # the first half of a name such as IV A
    is_numbered = column.matching(patterns.SECTION) + column.matching(patterns.NUMBERED_SECTION) > 0.8
    is_section = is_numbered and column.others("id") and not column.others("year") and not _are_classes(column, times)
    return "section" if is_section else "classes"


def _section(column: Sample, times: Sequence[Sample]) -> str:
    is_named = column.matching(r"^\d") < 0.5
    if column.others("classes"):
        is_named = is_named and not column.others("department") and column.matching(patterns.SECTION) > 0.8
    return "classes" if column.is_label or (is_named and _are_classes(column, times)) else "section"


def _are_classes(column: Sample, times: Sequence[Sample]) -> bool:
    """Whether each of its values takes many courses, one at a time and several times a week."""
    courses, whose = column.others("course", "id")[:1], column.others("year", "department", "term", "classes")
    n_classes, n_taken, n_busy = (column.n_with(*whose, *more) for more in ([], courses, times))
    return n_taken > 3 * n_classes and n_busy > 0.85 * len(column.filled) > 1.2 * n_taken


def _are_codes(column: Sample) -> bool:
    n_courses = max((title.distinct for title in column.others("course")), default=0)
    if column.numbers_the_rows and len(column.all) > max(5, 1.5 * n_courses) and n_courses:
        return False  # it numbers the meetings, and would make a course of each
    if 3 * column.distinct < n_courses and not column.is_prefix:
        return False  # many courses share each
    if column.header.lower() == "id" and any(patterns.KEY_OF.fullmatch(other.header) for other in column.others("id")):
        return False
    return column.matching(r"\d") > 0.5 or column.matching(r"^\S{1,8}$") > 0.9


def _are_parts(column: Sample) -> bool:
    """Lecture and Lab are parts of a course where each has sections of its own."""
    kinds = set(filter(patterns.KIND_OF_MEETING.fullmatch, column.filled))
    is_named = len(kinds) > 1 and not any(map(patterns.REQUIRED_OR_NOT.fullmatch, kinds))
    sections, courses = column.others("section"), column.others("id", "course")
    has_own = bool(sections) and sections[0].n_with(*courses, column) == sections[0].n_with(*courses)
    return has_own and (is_named or column.header.lower() == "part")
