"""The first page: where the data comes from."""

from __future__ import annotations

import asyncio
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from nicegui import events, ui

from tt_core.editing.document import OTHER_FORMATS, Document
from tt_core.editing.opening import are_sheets, is_ours
from tt_core.formats.workbook.schema.sheets import COURSES, SHEET_NAMES
from tt_core.formats.workbook.template.writer import template_bytes
from tt_core.importing.saving import WORKBOOK
from tt_core.model import Text
from tt_core.system.files import write_new

from ..components.chooser import uploader
from ..intake import TEXT_SUFFIXES, Intake, unused
from ..tab import Tab
from ..widgets import banner, box, button, card, icon, once, text

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", *TEXT_SUFFIXES, *OTHER_FORMATS)
_MOST_LISTED = 200


def page(tab: Tab) -> None:
    t, workspace = tab.t, tab.workspace
    workspace.language = tab.language  # a file in the other language is no reason to change it midway
    with box("start"):
        with box():
            text(t(Text("Let’s make a timetable")), tag="h1")
            lead = t(
                Text("Bring the list that you have, or begin a new one. Everything stays on this computer."),
            )
            text(lead, "muted", "p")
        for intake in workspace.imports.unfinished:
            with banner("info", t(Text("The import of {name} is not finished.", name=intake.name))):
                button(t(Text("Go on with it")), partial(_go_on, tab, intake), kind="primary")
        with box("start-ways"):
            with box("stack-v"):
                _drop_zone(tab)
                with box("start-new"):
                    _way(tab, "school", Text("Try the example"), _EXAMPLE, example=True)
                    _way(tab, "note_add", Text("Begin from nothing"), _BLANK, example=False)
            with card(t(Text("In this folder")), "start-files"):
                text(str(workspace.folder), "muted small path")
                _files(tab)


def _go_on(tab: Tab, intake: Intake) -> None:
    if intake in tab.workspace.imports.unfinished:  # another tab may have finished it
        tab.workspace.imports.review(intake)
    tab.go("/import" if tab.workspace.imports.current is intake else "/start")


def _way(tab: Tab, name: str, title: Text, words: Text, *, example: bool) -> None:
    async def begin() -> None:
        stem = tab.t(Text("example")) if example else tab.t(Text.in_context("name of a new workbook", "courses"))
        path = tab.workspace.folder / unused(tab.workspace.folder, stem, ".xlsx")
        write_new(path, template_bytes(tab.language, example=example, file_name=path.name))
        await _open(tab, path)

    with once(box("card way", "button"), lambda: tab.start(begin())):
        icon(name)
        with box(tag="span"):
            text(tab.t(title), tag="b")
            text(tab.t(words), "muted small", "span")


def _drop_zone(tab: Tab) -> None:
    t = tab.t
    with box("drop") as zone:
        icon("upload_file")
        ui.spinner(size="44px")
        text(t(Text("Drop your own file here")), tag="h2")
        text(
            t(
                Text(
                    "A list of courses, last year’s timetable, or a Komawari workbook. Excel, OpenDocument or "
                    "CSV, in any layout."
                ),
            ),
            "muted",
            "p",
        )
        choose = button(t(Text("Choose a file")), kind="primary")
    upload = uploader(tab, choose, zone, several=True)
    upload.on_multi_upload(lambda event: tab.start(_take(tab, event, upload, zone)))


async def _take(tab: Tab, event: events.MultiUploadEventArguments, upload: ui.upload, zone: ui.element) -> None:
    """A workbook of ours is kept in the folder, and anything else goes to be imported."""
    intake = Intake(tab.workspace.folder)
    zone.classes("busy")
    try:
        for file in event.files:
            intake.add_upload(file.name, await file.read())
        if kept := await asyncio.to_thread(intake.keep_workbook, tab.workspace.folder):
            await _open(tab, kept)
        else:
            tab.workspace.imports.review(intake)
            tab.go("/import")
    finally:
        if tab.workspace.imports.current is not intake:
            intake.discard()
        zone.classes(remove="busy")
        upload.reset()


async def _open(tab: Tab, path: Path) -> None:
    document = await asyncio.to_thread(_document, path)
    if is_ours(document):
        tab.workspace.open(document)
        tab.go("/data")
    else:
        tab.workspace.imports.review_file(path)
        tab.go("/import")


def _document(path: Path) -> Document:
    """Courses.csv without the Teachers.csv beside it would be solved without the teachers' times."""
    if (
        path.suffix.lower() in TEXT_SUFFIXES
        and SHEET_NAMES.get(path.stem)
        and are_sheets(whole := Document(path.parent))
    ):
        return whole
    return Document(path)


def _files(tab: Tab) -> None:
    """The browser picks from this list, and never names a path."""
    workspace, found = tab.workspace, []
    for path in (*workspace.folder.glob("*"), *workspace.folder.glob(f"*-imported*/{WORKBOOK}")):
        with suppress(OSError):
            if path.suffix.lower() in _SUFFIXES and not path.name.startswith((".", "~$")) and path.is_file():
                found.append((path.stat().st_mtime, path))
    for name in COURSES.name[:2]:  # a folder of CSV files is a workbook too
        for path in workspace.folder.glob(f"[!.]*/{name}.csv"):
            with suppress(OSError):
                found.append((path.stat().st_mtime, path.parent))
    if not found:
        text(tab.t(Text("There are no spreadsheets here yet.")), "muted")
    with box("files"):
        for changed, path in sorted(found, reverse=True)[:_MOST_LISTED]:
            with once(box(tag="button"), partial(_choose, tab, path)):
                icon("folder" if path.is_dir() else "description")
                text(str(workspace.shown(path)), "grow", "span")
                if workspace.path and path.resolve() == workspace.path.resolve():
                    text(tab.t(Text("open")), "badge good", "span")
                text(f"{datetime.fromtimestamp(changed):%Y-%m-%d %H:%M}", "muted small", "span")


def _choose(tab: Tab, path: Path) -> object:
    return tab.start(_open(tab, path))


_EXAMPLE = Text("A small faculty, ready to solve.")
_BLANK = Text("Type in the courses one by one.")
