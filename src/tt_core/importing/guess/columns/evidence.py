"""How well a column's values fit a field: by their looks, their place, and how they go with the other columns."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable

from ...fields import TIMES
from ...notation import patterns
from ...notation.patterns import CJK
from .claims import Naming
from .samples import LAST_RESORT, Sample

Measure = Callable[[Sample, Naming], float]  # from 0 to 1
_ONE_TO_ONE = 1.1  # pairs for each value, which leaves room for a few namesakes
_LIKE_ROOMS = 0.7
_MOST_CROWDED = 0.35  # of its rows, that share a time with another course
_FULL_NAME = re.compile(rf"^(?:[^\W\da-z]\D*?[ ,.]+[^\W\da-z][^\d:&]*|[{CJK}]{{1,4}} [{CJK}]{{1,4}}|[가-힣]{{3}})$")


def _like(field: str) -> Measure:
    return lambda column, _: column.like(field)


def _filled(column: Sample, _: Naming) -> float:
    return column.share


def _varied(column: Sample, _: Naming) -> float:
    """Beside the table's most varied column. Departments and kinds of courses are far fewer than titles."""
    return math.log(column.distinct) / math.log(max(2, *(other.distinct for other in column.table)))


def _constant(column: Sample, _: Naming) -> float:
    return column.is_constant


def _kinds(column: Sample, _: Naming) -> float:
    """A handful of values that come again and again, such as Open and Closed."""
    return column.distinct < 5 and 3 * column.distinct <= len(column.filled)


def _full_names(column: Sample, _: Naming) -> float:
    """People's names have much the same number of words, each with a capital, and titles do not."""
    lengths = Counter(len(text.split()) for text in column.filled if _FULL_NAME.match(text))
    return max(lengths.values(), default=0) / len(column.filled)


def _initials(column: Sample, _: Naming) -> float:
    """Which may be teachers, but as well sections, and say less than names do."""
    return column.matching(r"^[A-Z]{1,2}$")


def _lettered_numbers(column: Sample, _: Naming) -> float:
    """As most rooms are called, in any language."""
    return max(0, column.matching(r"^(?=.*[^\W\d])(?=.*\d).{2,40}$") - column.matching(patterns.DATE))


def _small_numbers(column: Sample, _: Naming) -> float:
    """Credits, seats and the like."""
    return column.matching(r"^\d\d?$|^\d+[./]\d+$") > 0.45


def _translation(column: Sample, _: Naming) -> float:
    """Whether it says again, in other letters, what the column before it or a title does."""
    earlier = column.table[: column.position]
    firsts = [other for other in earlier if other is earlier[-1] or other.like("course") > 0.6]
    return not column.is_cjk and any(other.is_cjk and other.mirrors(column) for other in firsts)


def _has_staff_code(column: Sample, _: Naming) -> float:
    codes = (other for other in column.others("teachers") if other.strength == LAST_RESORT)
    return any(column.n_with(code) <= _ONE_TO_ONE * min(code.distinct, column.distinct) for code in codes)


def _crowded(column: Sample, naming: Naming) -> float:
    """How often one of its values has two courses at once, which a teacher or a room seldom has."""
    times = naming.taken_for("term", *TIMES)
    courses = naming.taken_for("course", "id")[:1]
    if not courses or not naming.taken_for(*TIMES):
        return 0
    rows = {row for row in zip(*(own.all for own in (*courses, column, *times)), strict=True) if row[1] and row[-1]}
    return 1 - len({row[1:] for row in rows}) / len(rows) if rows else 0


def _shared(column: Sample, naming: Naming) -> float:
    """Whether its values serve several courses each, as teachers and rooms do, and a course's own number does not."""
    courses = naming.taken_for("course", "id")[:1]
    return min(1, 4 * (column.n_with(*courses) / column.n_with() - 1))


def _after_course(column: Sample, naming: Naming) -> float:
    """Lists give a course's codes before its title, and its teachers and rooms after."""
    return any(column.position > course.position for course in naming.taken_for("course", "id")[:1])


def _courses_own(column: Sample, naming: Naming) -> float:
    """As a code, a key or a section is."""
    return not _after_course(column, naming) and _shared(column, naming) < 0.5


def _beside_times(column: Sample, naming: Naming) -> float:
    return any(abs(column.position - time.position) == 1 for time in naming.taken_for(*TIMES))


# In the order in which they are given out, since the later go by the earlier.
BY_VALUES = ("term", "required", "course", "teachers", "id", "rooms", "classes")
# A column with no known header may have a field if its values look this much like it, and its measures weigh 1 in all.
# fmt: off
#                        term  requ. course teach.  id  rooms classes
_LEAST_LIKE =           ( 0.8,  0.8,  0.25, 0.25,  0.8,  0.0,  0.45)
_LIKE =                 ( 1.25, 1.25, 1.0,  1.0,   0.9,  1.3,  1.8)
_WEIGHTS: dict[Measure, tuple[float, ...]] = {
    _like("teachers"):  ( 0,    0,   -0.3,  0,     0,    0,    0),
    _like("rooms"):     ( 0,    0,   -0.3,  0,    -0.3,  0,    0),
    _like("classes"):   ( 0,    0,    0,   -0.5,   0,    0,    0),
    _filled:            ( 0,    0,    0.4,  0.1,   0.1,  0,    0.2),
    _varied:            ( 0,    0,    0.8,  0.5,   0.4,  0.1,  0),
    _constant:          ( 0,    0,   -1.0, -1.0,   0,   -1.0,  0),
    _kinds:             ( 0,    0,    0,   -0.35,  0,    0,    0),
    _full_names:        ( 0,    0,   -0.2,  0.4,   0,    0,    0),
    _initials:          ( 0,    0,    0,   -0.25,  0,    0,    0),
    _lettered_numbers:  ( 0,    0,    0,    0,     0,    0.35, 0),
    _small_numbers:     ( 0,    0,    0,    0,     0,   -0.4,  0),
    _translation:       ( 0,    0,   -0.6, -0.4,   0,    0,    0),
    _has_staff_code:    ( 0,    0,    0,    1.0,   0,    0,    0),
    _shared:            ( 0,    0,    0,    0.3,   0,    0.3,  0),
    _crowded:           ( 0,    0,    0,   -0.7,   0,   -1.0,  0),
    _after_course:      ( 0,    0,    0,    0,    -0.3,  0.1,  0),
    _courses_own:       ( 0,    0,    0,    0,     0,   -0.5,  0),
    _beside_times:      ( 0,    0,    0,    0,     0,    0.15, 0),
}
# fmt: on


def weight(field: str, column: Sample, naming: Naming) -> float:
    if field not in BY_VALUES:
        return column.share / 2
    at = BY_VALUES.index(field)
    measured = sum(weights[at] * measure(column, naming) for measure, weights in _WEIGHTS.items() if weights[at])
    return _LIKE[at] * column.like(field) + measured


def _cannot_be_booked(column: Sample, naming: Naming) -> bool:
    """Sections and kinds of courses may look like initials or rooms, but each has many courses at once."""
    return _crowded(column, naming) > _MOST_CROWDED or column.matching(r"^(?:[A-Z]|00\d)$") > 0.8


def claim_by_values(field: str, column: Sample, naming: Naming) -> float:
    """0 if its values alone do not make it that field."""
    if field not in BY_VALUES or column.like(field) < _LEAST_LIKE[BY_VALUES.index(field)] or column.numbers_the_rows:
        return 0
    if field == "classes" and (column.header or "period" not in naming.keys) and column.matching(r"\D") <= 0.5:
        return 0  # bare numbers are seats, but in a school
    if field == "course" and column.like("rooms") > max(column.like("course"), _LIKE_ROOMS):
        return 0  # beside courses that have only codes
    if field in ("teachers", "rooms") and column.header and _cannot_be_booked(column, naming):
        return 0
    total = weight(field, column, naming)
    return total if total >= 1 else 0
