"""Which of the cells above a table say something of all of it: a day, a term, or whose it is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...layout import Place
from ...layout.parts import DAY, SHEET, TERM, TITLE
from ...notation import patterns, slots
from ...notation.headers import field_named, is_header
from ...notation.titles import LONGEST, captioned, label_of, term_in
from ...pages import At, Page
from .. import looks

NO_SLOT = "no slot"  # a sheet of courses that have none
_OWNERS = ("teachers", "classes", "rooms", "year", "department", "term")

Above = Sequence[Sequence[At]]  # the filled cells above a table, by row, the nearest first


class Label(NamedTuple):
    place: Place
    header: str = ""


def labels_above(page: Page, above: Above, *, is_alone: bool) -> dict[str, Label]:
    """By name. The name of a CSV file that `is_alone` is too often a date or a version to say more than a day."""
    found: dict[str, Label] = {}
    texts = {Place(*at): page.text(*at) for row in above for at in row}
    lines = [
        (at, text) for at, text in texts.items() if len(text) <= 2 * LONGEST and text[0] not in patterns.NOTE_MARKS
    ]
    sheet = "" if is_alone else page.name
    for at, text in (*lines, (Place(), page.name)):
        if slots.day_in(text) is not None or 1 < len(slots.days_of_label(text)) < 4:
            found.setdefault(DAY, Label(at))
    for at, text in ((Place(), sheet), *lines):
        if term_in(text):
            found.setdefault(TERM, Label(at))
    if patterns.NO_SLOT.search(sheet):
        found[NO_SLOT] = Label(Place())
    for caption, value, cell in (pair for row in above for pair in _pairs(page, row)):
        owner = field_named(caption)
        is_person = owner == "teachers" or patterns.TITLED.search(value)
        if owner in _OWNERS and not slots.days_of(value) and not (is_person and patterns.CLASS_TEACHER.search(caption)):
            found.setdefault(f"{TITLE}-{owner}", Label(Place(*cell), caption.strip(" :：")))
    if label_of(sheet):
        found[SHEET] = Label(Place())
    return found


def _pairs(page: Page, row: Sequence[At]) -> list[tuple[str, str, At]]:
    """`Class: 1A` in two cells or in one, with the place of its value."""
    apart = [(page.text(*a), page.text(*b), b) for a, b in pairwise(row)]
    apart = [pair for pair in apart if _is_caption(pair[0]) and not _is_caption(pair[1])]
    return apart + [(*pair, at) for at in row for pair in captioned(page.text(*at))]


def _is_caption(text: str) -> bool:
    return is_header(text) or text.endswith((":", "："))


def telling(page: Page, tables: Sequence[Above]) -> list[dict[str, Label]]:
    """For each of several tables on one page, the nearest title that tells it from the others, if there is one."""
    return telling_texts([[(at, page.text(*at)) for row in above for at in row] for above in tables])


def telling_texts(tables: Sequence[Sequence[tuple[At, str]]]) -> list[dict[str, Label]]:
    labels = [[(label_of(text), at) for at, text in own if text[0] not in patterns.NOTE_MARKS] for own in tables]
    counts = Counter(label for own in labels for label in dict(own))
    options = ([(label, at) for label, at in own if label and counts[label] < len(tables)] for own in labels)
    return [{TITLE: Label(Place(*max(own, key=_names_someone)[1]))} if own else {} for own in options]


def _names_someone(title: tuple[str, At]) -> bool:
    return max(looks.of(field, title[0]) for field in ("classes", "rooms", "teachers")) > 0.65
