"""Take a new list into the open workbook, and look over what that changes."""

from __future__ import annotations

import asyncio
from collections import Counter
from functools import partial
from pathlib import Path

from tt_core.editing.document import Document
from tt_core.importing.merge.changes import HEADERS, KINDS
from tt_core.importing.merge.lists import TakenIn
from tt_core.model import Text

from ..components.chooser import file_button
from ..intake import Intake, Into
from ..notes import note_list
from ..tab import Tab
from ..widgets import box, text
from .merge_dialog import Opener, change_table, merge_dialog


def new_list_button(tab: Tab, document: Document) -> None:
    file_button(tab, Text("Take in a new list"), "merge", partial(_review, tab, document), several=True)


async def _review(tab: Tab, document: Document, files: list[Path]) -> None:
    """It is looked over as any import is, and the open workbook is left as it is."""
    await tab.workspace.settled()
    intake = Intake(tab.workspace.folder, into=Into(document.path.absolute(), document.contents.language))
    try:
        for path in files:
            intake.add_upload(path.name, path.read_bytes())
        intake.refuse_empty()
        await asyncio.to_thread(intake.read_as_last_time)
        tab.workspace.imports.review(intake)
    finally:
        if tab.workspace.imports.current is not intake:
            intake.discard()
    tab.go("/import")


def show_changes(tab: Tab, taken: TakenIn, open_workbook: Opener) -> None:
    t, found = tab.t, taken.imported
    with merge_dialog(tab, Text("What the new list changes"), found.workbook, taken.changes_file, open_workbook):
        with box("line"):
            for kind, n in Counter(change.kind for change in taken.changes).items():
                text(f"{t(KINDS[kind])}: {n:,}", "badge warn" if kind == "replaced" else "badge", "span")
        note_list(tab, found.doubts, linked=False)
        if taken.changes:
            change_table(tab, taken.changes, HEADERS)
        else:
            text(t(Text("The list changes nothing in the workbook.")), tag="p")
