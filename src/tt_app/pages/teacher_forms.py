"""Send each teacher a form, and take the answers in."""

from __future__ import annotations

import asyncio
from functools import partial
from pathlib import Path

from nicegui import ui

from tt_core.editing.document import Document
from tt_core.importing.forms.returns import REMARKS, Returned, take_answers
from tt_core.importing.forms.sending import forms_name, zipped_forms
from tt_core.importing.merge.changes import ANSWER_HEADERS
from tt_core.model import Text

from ..components.chooser import file_button
from ..intake import unused
from ..tab import Tab
from ..widgets import banner, box, button, text
from .merge_dialog import change_table, merge_dialog

_TITLE = Text("Ask the teachers")
_LEAD = Text("Each teacher gets an Excel form with their own week, limits and courses, and nobody else’s.")
_WHAT_TO_DROP = Text(
    "Our forms, your own grids of ○△×, or a survey’s export. Drop all that have come back, to see who has not answered."
)


def forms_button(tab: Tab, document: Document) -> None:
    button(tab.t(_TITLE), partial(_ask, tab, document), icon="forward_to_inbox")


def _ask(tab: Tab, document: Document) -> None:
    t = tab.t
    with tab.client.content, ui.dialog(value=True) as dialog, box("card stack-v merge asking"):
        dialog.props("transition-duration=0").props["aria-label"] = t(_TITLE)
        text(t(_TITLE), tag="h2")
        with box("line"):
            text(t(_LEAD), "grow muted")
            label = t(Text("Download the forms"))
            button(label, lambda: tab.start(_download(tab, document)), icon="download", kind="primary")
        with box("drop") as zone:
            text(t(Text("Drop the returned forms here")), tag="h2")
            text(t(_WHAT_TO_DROP), "muted", "p")
            take = partial(_take, tab, document, dialog)
            file_button(tab, Text("Choose the returned forms"), "upload_file", take, several=True, zone=zone)
        with box("line"):
            box("grow")
            button(t(Text("Close")), dialog.close)


async def _download(tab: Tab, document: Document) -> None:
    await tab.workspace.settled()
    lectures = await asyncio.to_thread(Document, document.path) if document.exams else document
    data = await asyncio.to_thread(zipped_forms, lectures.contents)
    ui.download.from_url(tab.workspace.downloads.offer(f"{forms_name(document.path)}.zip", data))


async def _take(tab: Tab, document: Document, asking: ui.dialog, files: list[Path]) -> None:
    """The open workbook is left as it is."""
    await tab.workspace.settled()
    parent = tab.workspace.folder
    folder = parent / unused(parent, f"{forms_name(document.path)}-imported", "")
    returned = await asyncio.to_thread(take_answers, files, document.path, folder)
    asking.close()
    with tab.client.content:
        _show(tab, returned)


def _show(tab: Tab, returned: Returned) -> None:
    async def open_workbook(path: Path) -> None:
        tab.workspace.open(await asyncio.to_thread(Document, path))
        tab.go("/data?sheet=Teachers")

    t, title = tab.t, Text("What the answers change")
    with merge_dialog(tab, title, returned.workbook, returned.changes_file, open_workbook):
        for line in returned.summary:
            text(t(line))
        # In full and one by one, since each names a file and is for another teacher to put right.
        for note in returned.refused:
            banner("bad", t(note))
        for note in returned.doubts:
            banner("warn", t(note))
        if returned.remarks:
            text(t(REMARKS), tag="h3")
            for teacher, remark in returned.remarks:
                text(f"{teacher}: {remark}")
        if returned.changes:
            change_table(tab, returned.changes, ANSWER_HEADERS)
