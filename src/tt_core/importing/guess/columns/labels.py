"""Say what a table's labels are: the names of its sheets, its titles, and the heads of a grid's rows."""

from __future__ import annotations

from collections.abc import Iterator

from ...fields import TIMES
from ...layout.parts import CAPTIONS, CELL, SHEET
from ...notation import patterns
from .claims import Naming
from .samples import Sample

_STRAY = 0.03  # of the lessons


def name_labels(naming: Naming, *, is_grid: bool) -> None:
    """Most say whose lessons these are. A grid's axes choose first, the finest before the others."""
    labels = [sample for sample in naming.free() if sample.is_label]
    labels.sort(key=lambda own: (own.key in CAPTIONS, own.key == SHEET, -own.distinct * own.key.startswith("row")))
    titles = [sample for sample in naming.samples if sample.key.startswith("title-") and sample.key in naming.how]
    for label in labels:
        if label.key in CAPTIONS and any(title.within(label) or label.within(title) for title in titles):
            continue  # a sheet that is named for the `Class: 1A` on it says no more
        if len(days := label.others("day")) == 1 and label.n_with(*days) == label.distinct > 2 < days[0].distinct:
            continue  # whoever has lessons has them on several days, so it is the day of the month or the like
        if field := next((own for own in _fields(label, naming, is_grid=is_grid) if _is_free(own, naming)), ""):
            naming.take(field, label.key, "layout")


def _is_free(field: str, naming: Naming) -> bool:
    """A stray piece of a few lessons that looks like a name does not keep the teachers from a label."""
    holders = naming.taken_for(field)
    are_strays = bool(holders) and all(own.key.startswith(CELL) and own.share < _STRAY for own in holders)
    return naming.is_open(field) or (field == "teachers" and field not in naming.closed and are_strays)


def _fields(label: Sample, naming: Naming, *, is_grid: bool) -> Iterator[str]:
    """What a label may be, the likeliest first."""
    if (field := time_or_year(label)) and (field != "period" or naming.is_open(field)):  # else 1-2 is a class
        yield field
        return
    is_caption, room, group = label.key in CAPTIONS, label.like("rooms"), label.like("classes")
    lists_sections = not is_grid and "teachers" in naming.keys and not naming.keys.keys().isdisjoint(TIMES)
    if is_caption and lists_sections and label.distinct > 2 and label.like("course") > 0.6:
        yield "course"
    if room > max(group, 0.3) and (room >= 0.7 or not is_caption):
        yield "rooms"
    if (is_grid or "classes" in naming.keys) and _names_people(label, has_classes="classes" in naming.keys):
        yield "teachers"
    rows_say_whose = any(own.is_label and own.key not in CAPTIONS and own.key in naming.how for own in label.table)
    if (group > 0.4 or (is_grid and label.distinct > 1)) and not (is_caption and rows_say_whose):
        yield "classes"
    if (label.distinct > 1 and not is_caption) if is_grid else (label.distinct > 1 or label.key == SHEET):
        yield "department"


def _names_people(label: Sample, *, has_classes: bool) -> bool:
    person = label.like("teachers")
    several = label.distinct > 2 or (has_classes and (label.distinct > 1 or label.key != SHEET))
    plain_names = label.matching(patterns.DEPARTMENT_ENDING) < 0.3
    return person > 0.95 or (person > max(0.5, label.like("classes")) and several and plain_names)


def time_or_year(label: Sample) -> str:
    if label.like("day") > 0.7:
        return "day"
    if label.like("period") > 0.7 and label.matching(r"\D") > 0.7:
        return "period"
    if max(label.like("time"), label.like("clock")) > 0.7 and label.key in CAPTIONS:
        return "time"
    if label.like("term") > 0.7:
        return "term"
    return "year" if label.matching(patterns.YEAR_LABEL) > 0.7 else ""
