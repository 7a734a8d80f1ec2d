"""The page: its parts, and when each is drawn again."""

from __future__ import annotations

import asyncio
import os
from functools import partial
from pathlib import Path

from nicegui import events, ui

from tt_core.editing.document import Document
from tt_core.importing.saving import LAYOUT
from tt_core.model import InputError, Note, Text

from ...intake import TEXT_SUFFIXES
from ...tab import Tab
from ...widgets import box, button, empty_state, link_button, once, text
from ..new_list import show_changes
from . import doubts, outcome, questions
from .session import Session
from .sheet import Sheet
from .week import Week
from .words import hue, title

_MOST_LAYOUTS = 12
_MOST_LAYOUT_BYTES = 8 << 20
_SAVED_SINCE = Text(
    "The file has been saved since it was read, so it is read again. Look it over, and press Import once more."
)


def page(tab: Tab) -> None:
    if intake := tab.workspace.imports.current:
        _Screen(Session(tab, intake))
    else:
        with empty_state("upload_file", tab.t(Text("No file is being imported"))):
            link_button(tab.t(Text.in_context("a file", "Choose one")), "/start", kind="primary")


class _Screen:
    def __init__(self, session: Session) -> None:
        self._session, self._tab, self._intake, tab = session, session.tab, session.intake, session.tab
        self._shows_habits = False
        self._is_leaving = False
        self._asked_of = session.page_number, session.picked
        self._draw_toolbar()
        with box("review") as self._body:
            with box("card stack-v doubts", "section").props("tabindex=0") as region:
                region.props["aria-label"] = tab.t(Text("Doubts"))
                self._doubts = tab.live(self._draw_doubts)
            with box("card file", "section"):
                self._tabs = tab.live(self._draw_sheet_tabs)
                self._sheet = Sheet(session, self._ask_if_moved)
                with self._sheet:
                    self._legend = tab.live(self._draw_legend)
                with box("stack-v questions").props("role=region tabindex=0") as region:
                    region.props["aria-label"] = tab.t(Text("Corrections"))
                    self._questions = tab.live(partial(questions.draw, session))
            with box("card stack-v result", "section"):
                self._counts = tab.live(self._draw_result_tabs)
                with box("stack-v scrolling").props("tabindex=0") as self._week_pane:
                    self._week = tab.live(Week(session).draw)
                with box("stack-v scrolling").props("tabindex=0") as self._habits_pane:
                    self._habits = tab.live(partial(outcome.draw_habits, session))
        session.on_look = self._look
        tab.on_change(self._show_state, "reviewing")
        tab.on_change(self._show_reading, "reviewed")
        tab.on_change(self._show_trial, "tried")
        self._sheet.draw()
        self._body.props["data-step"] = self._intake.position
        self._show_state()
        if self._intake.is_stale or not self._intake.is_tried:
            session.change(None)

    def _draw_toolbar(self) -> None:
        t = self._tab.t
        with box("toolbar"):
            text(t(Text("Check how your file was read")), tag="h1")
            text(t(self._files()), "grow muted clipped")
            with box("line travel"):
                self._undo = self._travel_button("undo", Text("Undo"), -1)
                self._redo = self._travel_button("redo", Text("Redo"), 1)
            self._draw_layout_menu()
            button(t(Text("Cancel")), self._cancel)
            self._accept = button(t(Text("Import")), lambda: self._tab.start(self._go_on()), kind="primary")

    def _files(self) -> Text:
        name, into = self._intake.name, self._intake.into
        if into is None:
            return Text.verbatim(name)
        shown = self._tab.workspace.shown(into.path)
        return Text("{name}, for a copy of {workbook}", name=name, workbook=shown)

    def _travel_button(self, way: str, name: Text, by: int) -> ui.button:
        def travel() -> None:
            self._session.change(partial(self._intake.travel, by))

        made = button("", travel, icon=way, kind="quiet", repeats=True).classes("only-icon")
        made.props.update({"aria-label": self._tab.t(name), "data-key": way})
        return made

    def _draw_layout_menu(self) -> None:
        """The browser picks from the layouts of earlier imports in the folder, or sends one."""
        t, workspace, intake = self._tab.t, self._tab.workspace, self._intake
        too_large = InputError([Note(Text("This file is too large to be a layout."))])

        async def receive(event: events.UploadEventArguments) -> None:
            data = await event.file.read()
            upload.reset()
            self._session.take(lambda: intake.borrowing(intake.add_layout(data)))

        upload = ui.upload(
            auto_upload=True,
            max_file_size=_MOST_LAYOUT_BYTES,
            on_upload=receive,
            on_rejected=lambda: self._tab.refuse(too_large),
        ).style("display: none")
        earlier = sorted(workspace.folder.glob(f"[!.]*/{LAYOUT}"), key=os.path.getmtime, reverse=True)
        with button(t(Text("Read as last time…")), icon="history", kind="quiet"), ui.menu():
            for path in earlier[:_MOST_LAYOUTS]:
                use = partial(self._session.take, partial(intake.borrowing, path))
                ui.menu_item(path.parent.name, use).props("dense role=menuitem")
            other = ui.menu_item(t(Text("Choose the layout.toml of an earlier import…")))
            other.props("dense role=menuitem").on(
                "click", js_handler=f"() => getElement({upload.id}).$refs.qRef.pickFiles()"
            )

    def _draw_doubts(self) -> None:
        if self._intake.trial is None and not self._session.cells.seen.refusal and not self._intake.doubts:
            text(self._tab.t(Text("Reading…")), tag="h2")
        else:
            doubts.draw(self._session)

    def _draw_sheet_tabs(self) -> None:
        session = self._session
        with box("line file-top"):
            with box("tabs grow"):
                for number, sheet in enumerate(session.cells.pages):
                    made = text(sheet.name, tag="button")
                    made.props.update(
                        {"aria-current": str(number == session.page_number).lower(), "data-name": f"sheet {number}"}
                    )
                    once(made, partial(session.look, number))
            if any(path.suffix.lower() in TEXT_SUFFIXES for path in self._intake.files):
                with button(self._tab.t(Text("Encoding…")), kind="quiet").classes("slim"):
                    doubts.encoding_menu(session)

    def _draw_legend(self) -> None:
        t, cells = self._tab.t, self._session.cells
        with box("legend", "ul") as legend:
            legend.props["aria-label"] = t(Text("What the colours mean"))
            for field in cells.fields:
                text(t(title(field)), f"swatch {hue(field)}", "li")
            if cells.pages:
                text(t(title("notes")), "swatch hue-none", "li")
                text(t(Text("in doubt")), "swatch doubted", "li")
            if cells.left_out:
                text(t(Text.in_context("of an import", "left out")), "swatch left-out", "li")

    def _draw_result_tabs(self) -> None:
        def show(habits: bool) -> None:
            self._shows_habits = habits
            self._counts()
            self._show_state()

        habits = Text("Habits ({n})", n=len(outcome.habits_of(self._session)))
        with box("tabs"):
            for is_habits, words in enumerate((Text("The week as read"), habits)):
                made = text(self._tab.t(words), tag="button").on("click", partial(show, bool(is_habits)))
                made.props.update(
                    {"aria-current": str(is_habits == self._shows_habits).lower(), "data-name": f"result {is_habits}"}
                )
        if not self._shows_habits:
            outcome.draw_counts(self._session)

    def _ask(self) -> None:
        self._questions()
        self._asked_of = self._session.page_number, self._session.picked
        self._body.props["data-picked"] = str(self._session.picked or "")

    def _ask_if_moved(self) -> None:
        """To draw the same questions again would lose a click that is on its way to one of their buttons."""
        if self._asked_of != (self._session.page_number, self._session.picked):
            self._ask()

    def _look(self) -> None:
        self._tabs()
        self._sheet.show_picked()
        self._ask_if_moved()
        self._sheet.run_method("refocus")

    def _show_reading(self) -> None:
        self._sheet.draw()
        for redraw in (self._tabs, self._legend, self._ask, self._week):
            redraw()
        self._show_state()

    def _show_trial(self) -> None:
        if self._intake.is_tried:
            self._sheet.draw()
            for redraw in (self._doubts, self._counts, self._habits):
                redraw()
            self._body.props["data-step"] = self._intake.position
            self._show_state()

    def _show_state(self) -> None:
        intake, t = self._intake, self._tab.t
        if self._tab.workspace.imports.current is not intake:
            return None if self._is_leaving else ui.navigate.reload()
        for key, label in ((self._undo, intake.undoable), (self._redo, intake.redoable)):
            key.set_enabled(label is not None)
            key.props["title"] = key.props["aria-label"] + (f": {t(label)}" if label else "")
        is_busy = intake.turn.locked() or not intake.is_tried
        self._body.props["aria-busy"] = str(is_busy).lower()
        self._accept.set_enabled(not is_busy and intake.trial is not None and intake.trial.is_written)
        self._week_pane.set_visibility(not self._shows_habits)
        self._habits_pane.set_visibility(self._shows_habits)
        self._sheet.run_method("refocus")

    def _cancel(self) -> None:
        self._is_leaving = True
        self._tab.workspace.imports.end(self._intake)
        self._tab.go("/data" if self._intake.into else "/start")

    async def _go_on(self) -> None:
        workspace, intake = self._tab.workspace, self._intake
        async with intake.turn:
            if workspace.imports.current is not intake:
                return
            workspace.refuse_while_searching()
            if intake.is_stale:
                self._session.change(None)
                raise InputError([Note(_SAVED_SINCE)])
            self._accept.props("loading")
            try:
                path, taken = await asyncio.to_thread(intake.accept, workspace.folder)
            finally:
                self._accept.props(remove="loading")
            if taken is None:
                return await self._open(path)
        with self._tab.client.content:
            show_changes(self._tab, taken, self._open)

    async def _open(self, workbook: Path) -> None:
        workspace = self._tab.workspace
        workspace.open(await asyncio.to_thread(Document, workbook))
        self._is_leaving = True
        workspace.imports.end(self._intake)
        self._tab.go("/data?sheet=checks" if workspace.mistakes else "/data")
