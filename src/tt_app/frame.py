"""What is round every page: the steps, the open file, the language, and what stands in the way."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal, NamedTuple

from nicegui import ui

from tt_core.locale import LANGUAGES
from tt_core.model import Text

from . import news
from .tab import Tab
from .widgets import banner, box, button, empty_state, icon, link_button, text

SITTINGS = "/data?sheet=Sittings"
_LANGUAGE_NAME = Text.in_context("the name of this language, in this language", "English")


class Page(NamedTuple):
    path: str
    title: Text
    icon: str
    draw: Callable[[Tab], None]
    needs: Literal["nothing", "file", "problem"] = "problem"
    has_own_undo: bool = False
    for_exams: bool = True


def draw(tab: Tab, page: Page, pages: Sequence[Page]) -> None:
    workspace = tab.workspace
    ui.page_title(" – ".join(filter(None, (tab.t(page.title), workspace.name, "Komawari"))))
    ui.link(tab.t(Text("Skip to the page")), "#content").classes("skip")
    _top(tab, page, pages)
    news.draw(tab)
    if page.needs == "problem":
        tab.live(lambda: _mistakes(tab), "problem")
    with box("page").props("id=content tabindex=-1"):
        if page.needs != "nothing" and workspace.document is None:
            with empty_state("folder_open", tab.t(Text("No workbook is open"))):
                link_button(tab.t(Text("Choose one")), "/start", kind="primary")
        elif workspace.has_exams_open and not page.for_exams:
            with empty_state(page.icon, tab.t(Text("This page is for the lectures"))):
                button(tab.t(Text("Lectures")), lambda: tab.start(workspace.turn_to(exams=False)), kind="primary")
        elif page.needs == "problem" and workspace.problem is None:
            with empty_state("edit_note", tab.t(Text("The data is not ready yet"))):
                link_button(tab.t(Text("Go to the data")), "/data?sheet=checks", kind="primary")
            tab.on_change(lambda: ui.navigate.reload() if workspace.problem else None, "problem")
        else:
            page.draw(tab)
    if page.needs != "nothing":
        tab.on_change(lambda: tab.go(SITTINGS) if workspace.lacks_sittings else ui.navigate.reload(), "opened")


def _top(tab: Tab, page: Page, pages: Sequence[Page]) -> None:
    workspace = tab.workspace

    next_language = LANGUAGES[(LANGUAGES.index(tab.language) + 1) % len(LANGUAGES)]

    def switch_language() -> None:
        workspace.language = next_language
        ui.navigate.reload()

    with box("top"):
        text("Komawari", "brand")
        with box(tag="nav") as steps:
            steps.props["aria-label"] = tab.t(Text("Steps"))
            for listed in (step for step in pages if step.for_exams or not workspace.has_exams_open):
                with ui.link(target=listed.path).props("aria-current=page" * (listed is page)):
                    icon(listed.icon)
                    text(tab.t(listed.title), tag="span")
        box("grow")
        if workspace.document and not page.has_own_undo:
            _lectures_or_exams(tab)
            _undo_and_redo(tab)
            text(workspace.name, "file").props["title"] = str(workspace.document.path)
        other = button(_LANGUAGE_NAME(next_language), switch_language, icon="translate", kind="quiet")
        other.props["lang"] = next_language


def _lectures_or_exams(tab: Tab) -> None:
    document = tab.workspace.document
    if document is None or not document.is_workbook:
        return

    def turn(exams: bool) -> None:
        tab.start(tab.workspace.turn_to(exams=exams))

    with box("kinds").props("role=group") as kinds:
        kinds.props["aria-label"] = tab.t(Text("What to timetable"))
        for exams, name in ((False, Text("Lectures")), (True, Text("Exams"))):
            key = button(tab.t(name), partial(turn, exams), kind="quiet")
            key.props["aria-pressed"] = "true" if exams == document.exams else "false"


def _undo_and_redo(tab: Tab) -> None:
    def travelling(way: Literal["undo", "redo"], name: str) -> ui.button:
        made = button("", lambda: tab.start(tab.travel(way)), icon=way, kind="quiet", repeats=True)
        made.props.update({"aria-label": name, "data-key": way})
        return made.classes("only-icon")

    with box("travel"):
        undo, redo = travelling("undo", tab.t(Text("Undo"))), travelling("redo", tab.t(Text("Redo")))

    def refresh() -> None:
        history = tab.workspace.history
        for key, step in ((undo, history.undoable()), (redo, history.redoable())):
            key.set_enabled(step is not None and not tab.workspace.searching)
            key.props["title"] = key.props["aria-label"] + (f": {tab.t(step.label)}" if step else "")

    refresh()
    tab.on_change(refresh, "problem", "timetable", "search")


def _mistakes(tab: Tab) -> None:
    if (n := len(tab.workspace.mistakes)) and tab.workspace.problem:
        words = tab.t(
            Text.plural(
                "The data has {n} mistake. Until that is mended, this page shows it as it was before.",
                "The data has {n} mistakes. Until that is mended, this page shows it as it was before.",
                n,
            ),
        )
        with banner("bad", words):
            link_button(tab.t(Text("Show")), "/data?sheet=checks")
