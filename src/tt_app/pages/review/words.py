"""Fields as the review names and colours them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial

from nicegui import ui

from tt_core.formats.sheets.grid import letters
from tt_core.importing.fields import FIELDS, NOTES, title_of
from tt_core.importing.layout.templates import fields_of
from tt_core.model import Text

from ...tab import Tab
from ...widgets import box, once, text

_TITLES = {
    "id": Text("course code"),
    "time": Text("time"),
    "students": Text("number of students"),
    NOTES: Text("not read"),
}
# Fields that are alike share a colour. The names are classes in review.css.
_HUES = {
    "course": ("course",),
    "code": ("id", "section", "key", "part"),
    "teacher": ("teachers",),
    "class": ("classes", "year", "department", "student"),
    "room": ("rooms", "building", "seats", "room type"),
    "day": ("day", "date"),
    "hour": ("period", "time", "start", "end", "slot", "length"),
    "term": ("term", "weeks"),
    "none": (NOTES,),
}
_HUE_OF = {field: hue for hue, fields in _HUES.items() for field in fields}

IN_A_COLUMN = (
    "course",
    "id",
    "section",
    "teachers",
    "classes",
    "rooms",
    "day",
    "period",
    "time",
    "start",
    "end",
    "term",
)
IN_A_CELL = ("course", "id", "section", "teachers", "classes", "rooms", "weeks", "day", "time", "start")
ON_AN_AXIS = ("day", "period", "time", "date", "classes", "teachers", "rooms", "course")
IN_A_TITLE = ("day", "classes", "teachers", "rooms", "term", "year", "department")
NAMES = ("teachers", "rooms", "classes", "student")  # a cell may list several

_MOST_QUOTED = 30  # characters


def title(field: str) -> Text:
    """A piece of a cell may have several, joined by +."""
    return Text.joined((_TITLES.get(one) or title_of(one) for one in fields_of(field)), " + ")


def hue(field: str) -> str:
    return f"hue-{_HUE_OF.get(fields_of(field)[0], 'other')}"


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row}"


def clipped(words: str) -> str:
    words = " ".join(words.split())
    return words if len(words) <= _MOST_QUOTED else words[: _MOST_QUOTED - 1] + "…"


def palette(
    tab: Tab, question: Text, usual: Sequence[str], chosen: Collection[str] | None, choose: Callable[[str], object]
) -> ui.element:
    """A button for each of the usual fields, and a menu of the rest. With `chosen`, they show which is in force."""
    shown = list(dict.fromkeys((*usual, *(chosen or ()), NOTES)))
    with box("palette").props("role=group") as group:
        group.props["aria-label"] = tab.t(question)
        text(tab.t(question), "asking", "b")
        for field in shown:
            chip = text(tab.t(title(field)), f"swatch {hue(field)}", "button")
            chip.props["data-name"] = f"{tab.t(question)} {field}"
            if chosen is not None:
                chip.props["aria-pressed"] = str(field in (chosen or (NOTES,))).lower()
            once(chip, partial(choose, field))
        with text(tab.t(Text("Something else…")), "swatch more", "button"), ui.menu():
            for field in (field for field in FIELDS if field not in shown):
                ui.menu_item(tab.t(title(field)), partial(choose, field)).props("dense role=menuitem")
    return group


def besides_tick(tab: Tab) -> ui.checkbox:
    """For a palette: a column or a piece may have several fields, and a field several columns."""
    tick = ui.checkbox(tab.t(Text("in addition"))).props("dense").classes("small")
    hint = Text("Tick this first, and the field is added: nothing loses the one that it has.")
    tick.props["title"] = tab.t(hint)
    return tick
