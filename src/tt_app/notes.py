"""The reader's notes on a page, each with a way to its field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlencode

from nicegui import ui

from tt_core.editing.document import OPEN_ELSEWHERE
from tt_core.formats.workbook.schema.sheets import SHEETS
from tt_core.importing.kept_doubts import KeptDoubts, kept_doubts
from tt_core.importing.saving import WORKBOOK
from tt_core.model import Note, Origin, Score, Severity, Text
from tt_core.model.notes import grouped
from tt_core.scoring.coverage import not_covered

from .remedies import button_for
from .tab import Tab
from .widgets import Tone, banner, box, button, empty_state, link_button, text, tone_icon

Item = TypeVar("Item")

_FIRST_KINDS = 60
_FIRST_PLACES = 12
_MORE_AT_ONCE = 200
_GUESSED = Text("The import had to guess, and a wrong guess can hide a clash")


def place(tab: Tab, origin: Origin | None, about: str = "", *, linked: bool = True) -> None:
    """A cell's row. In the open workbook, it is a link to its form."""
    document = tab.workspace.document
    if origin is None or not origin.cell:
        return
    sheet, row, column = document.contents.locate(origin) if document and linked else ("", origin.row, "")
    name = SHEETS[sheet].name(tab.language) if sheet else origin.sheet or origin.file
    words = (tab.t(Text("{name}, row {row}", name=name, row=row)) if row else name) + f" ({about[:24]})" * bool(about)
    if sheet:
        ui.link(words, "/data?" + urlencode({"sheet": sheet, "row": row, "column": column})).classes("place")
    else:
        text(words, "place", "span")


def note_list(tab: Tab, notes: Sequence[Note], tone: Tone | None = None, *, linked: bool = True) -> None:
    """Those of one kind share a line. Without a `tone`, each has that of its severity."""

    def draw_group(group: Sequence[Note]) -> None:
        def draw_place(note: Note) -> None:
            place(tab, note.origin, note.about if group[1:] else "", linked=linked)

        with box(tag="li"):
            tone_icon(tone or ("info" if group[0].severity is Severity.REMARK else "warn"))
            with box("grow"):
                text(tab.t(group[0].text), "words", "span")
                if linked and (remedy := button_for(group[0].text)):
                    link_button(tab.t(remedy.label), remedy.address, kind="quiet")
                draw_some(tab, group, draw_place, _FIRST_PLACES if linked else 2)

    with box("notes", "ul"):
        draw_some(tab, grouped(notes), draw_group, _FIRST_KINDS, "li")


def draw_some(tab: Tab, items: Sequence[Item], draw: Callable[[Item], None], n_first: int, tag: str = "span") -> None:
    """The first few, and a button for the next."""
    parent = ui.context.slot
    for item in items[:n_first]:
        draw(item)
    if rest := items[n_first:]:

        def draw_more() -> None:
            with parent:
                draw_some(tab, rest, draw, _MORE_AT_ONCE, tag)
            holder.delete()

        with box(tag=tag) as holder:
            text(tab.t(Text("and {n:,} more", n=len(rest))), "place more", "button").on("click", draw_more)


def no_timetable_yet(tab: Tab, icon: str) -> None:
    """In place of a page, which comes as soon as there is one."""
    with empty_state(icon, tab.t(Text("There is no timetable yet"))):
        link_button(tab.t(Text("Make one")), "/solve", kind="primary")
    tab.on_change(lambda: ui.navigate.reload() if tab.workspace.timetable else None, "problem", "timetable")


def and_more(tab: Tab, n: int) -> None:
    if n > 0:
        text(tab.t(Text("and {n:,} more", n=n)), "place muted", "span")


def faults(score: Score) -> Text:
    """What keeps a timetable from being complete."""
    unplaced = sum(violation.kind == "unplaced" for violation in score.violations)
    broken = score.hard - unplaced
    parts = [Text.plural("{n} meeting unplaced", "{n} meetings unplaced", unplaced)] * bool(unplaced)
    parts += [Text.plural("{n} rule broken", "{n} rules broken", broken)] * bool(broken)
    return Text.joined(parts)


def import_doubts(tab: Tab) -> KeptDoubts:
    """Of the import that made the open workbook, or the one that it is a copy of."""
    path = tab.workspace.path
    if path and path.name.split(".")[0] == Path(WORKBOOK).stem:
        return kept_doubts(path.parent)
    return KeptDoubts()


def coverage(tab: Tab, *, with_import: bool = True) -> None:
    """An import's wrong guess, such as one class taken for two, hides a clash as a gap in the data does."""
    gaps = not_covered(tab.workspace.problem) if tab.workspace.problem else []
    doubts = import_doubts(tab) if with_import else KeptDoubts()
    guesses = not doubts.is_checked and any(note.severity is not Severity.REMARK for note in doubts.notes)
    if gaps or guesses:
        with box("coverage"):
            text(tab.t(Text("“Complete” does not cover")), tag="h3")
            note_list(tab, gaps, "warn")
            if guesses:
                with box("notes", "ul"), box(tag="li"):
                    tone_icon("warn")
                    with box("grow"):
                        text(tab.t(_GUESSED), "words", "span")
                        ui.link(tab.t(Text("See what it asked")), "/data?sheet=checks").classes("place")


def why_not_editable(tab: Tab) -> None:
    """A banner, with the way out."""
    workspace = tab.workspace
    if (document := workspace.document) is None:
        return
    if why := document.read_only or (workspace.open_elsewhere and OPEN_ELSEWHERE):
        with banner("info", tab.t(why)):
            button(tab.t(Text("Go on in a copy")), lambda: tab.start(workspace.go_on_in_a_copy()))
