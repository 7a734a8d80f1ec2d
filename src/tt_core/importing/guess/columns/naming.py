"""Give each column of a table its field: the times first, then what headers and values claim, then the labels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ....model import Language
from ...fields import NOTES, TIMES
from ...layout.parts import CELL
from ...notation import patterns, slots
from ...notation.headers import field_named, is_header
from ...records import Table
from .claims import HEADED, Naming, answers_to
from .evidence import BY_VALUES, claim_by_values, weight
from .header_senses import sense_of
from .labels import name_labels
from .samples import LAST_RESORT, Sample, samples_of
from .times import name_times

Fields = Mapping[str, Sequence[str]]
_VALUES = 0.2  # what values count for, between columns whose headers claim one field
_NATIVE = 0.15  # and a header in the language of the file


def name_columns(table: Table, mapping: Fields, stated: Fields, language: Language) -> Naming:
    """`mapping` gives, for some fields, the columns that the user has chosen, and `stated` some columns' fields."""
    naming = _given(table, mapping, stated)
    name_times(naming, is_grid=table.grid)
    headed = _by_sense(naming)
    for field in dict.fromkeys((*(field for field in headed if field not in BY_VALUES), *BY_VALUES)):
        naming.award(field, _claims(field, headed[field], naming, language))
        _take_next_columns(field, naming)
    name_labels(naming, is_grid=table.grid)
    _drop_needless(naming)
    _stand_in(naming)
    return naming


def _given(table: Table, mapping: Fields, stated: Fields) -> Naming:
    naming = Naming()
    for field, wanted in mapping.items():
        for column in table.columns:
            if any(answers_to(column, word) for word in wanted):
                naming.take(field, column.key, "map")
    for name, fields in stated.items():
        for field in fields if naming.how.get(name) != "map" else ():
            naming.take(field, name, "layout")
    naming.closed = set(naming.keys) | {field for field, wanted in mapping.items() if not any(wanted)}
    if naming.closed & {"period", "time", "slot"}:  # one way of giving the hours rules out the others
        naming.closed |= {"time", "period", "start", "end"}
    naming.samples = samples_of(table, [column for column in table.columns if column.key not in naming.how])
    filled = {sample.key for sample in naming.samples} | naming.how.keys()
    naming.blank = {field_named(own.header) for own in table.columns if own.key not in filled and is_header(own.header)}
    return naming


def _by_sense(naming: Naming) -> dict[str, list[Sample]]:
    """The columns whose headers claim each field."""
    found = defaultdict(list)
    for sample in (sample for sample in naming.free() if sample.said not in ("", NOTES, *TIMES)):
        if field := sense_of(sample, naming.taken_for(*TIMES)):
            found[field].append(sample)
        elif sample.header:
            naming.refused[sample.key] = sample.said
    return found


def _claims(field: str, headed: Sequence[Sample], naming: Naming, language: Language) -> dict[Sample, float]:
    claims = {}
    for sample in naming.free():
        if sample in headed and sample.strength == LAST_RESORT:
            claims[sample] = max(1, weight(field, sample, naming))
        elif sample in headed:
            is_native = sample.header.isascii() != (language == "ja")
            strength = sample.strength + _VALUES * weight(field, sample, naming) + _NATIVE * is_native
            claims[sample] = HEADED + strength
        elif _is_open_to(field, sample, naming) and (claim := claim_by_values(field, sample, naming)):
            claims[sample] = claim
    return claims


def _is_open_to(field: str, column: Sample, naming: Naming) -> bool:
    """Whether its values may claim a field. A list whose column of rooms is blank has no rooms under another header."""
    if column.is_label or (column.header and field in naming.blank):
        return False
    return not column.said or (field == "teachers" and bool(patterns.NAME_HEADER.fullmatch(column.header)))


def _take_next_columns(field: str, naming: Naming) -> None:
    """A header over several columns is written over the first, and a code may be in two: MATH and 101."""
    taken = naming.taken_for(field)
    if field in ("teachers", "rooms") and taken and taken[-1].header:
        for sample in naming.samples[taken[-1].position + 1 :]:
            if sample.header or sample.said or sample.is_label or sample.key in naming.how or sample.like(field) < 0.5:
                break
            naming.take(field, sample.key, "values")
    for letters, number in pairwise(naming.samples) if field == "id" and field not in naming.closed else ():
        is_free = all(
            s in taken or (s.key not in naming.how and s.said in ("", "id", "course")) for s in (letters, number)
        )
        is_placed = letters.said or number.said or all(number.position < s.position for s in naming.taken_for("course"))
        if is_free and is_placed and letters.is_prefix and number.is_course_number:
            naming.drop("id")
            for sample in (letters, number):
                naming.take("id", sample.key, "header" if letters.said or number.said else "values")
            naming.halves.add(number.key)
            break


def _drop_needless(naming: Naming) -> None:
    """A year and a department go into a class's name only where the class, such as A or 2組, says too little."""
    values = [slots.normal(text) for sample in naming.taken_for("classes") for text in sample.filled]
    short = list(filter(patterns.SHORT_CLASSES.fullmatch, values))
    if 2 * len(short) < len(values):
        naming.drop("year")
        naming.drop("department")
    elif 2 * sum(bool(patterns.YEAR_IN_CLASS.search(text)) for text in short) > len(short):
        naming.drop("year")


def _stand_in(naming: Naming) -> None:
    """Where a field has no column, another's may do for it."""
    if naming.is_open("id") and "key" in naming.keys:
        naming.take("id", naming.keys["key"][0], "header")
    if naming.is_open("classes") and any(s.key == CELL and s.like("classes") > 0.7 for s in naming.samples):
        naming.take("classes", CELL, "layout")  # a teacher's grid may name only the class
    is_timed = "time" in naming.keys or (
        "day" in naming.keys and not naming.keys.keys().isdisjoint(("period", "start"))
    )
    if is_timed and naming.is_open("course") and naming.keys.keys().isdisjoint(("id", "student")):
        for sample in naming.taken_for("classes", "teachers", "rooms")[:1]:  # and so may a list of who is where
            naming.take("course", sample.key, "values")
