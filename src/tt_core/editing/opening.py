"""Whether a file is to be opened as it is, or imported."""

from __future__ import annotations

from ..formats.workbook.vocabulary import COURSES
from ..model import Severity
from .document import Document


def is_ours(document: Document, *, named: bool = False) -> bool:
    """A workbook with our sheets, whatever its mistakes, or a list of which the reader takes every column.

    A list that was `named` as the input may have columns that are passed over, as it may for the other commands.
    """
    contents, titles = document.contents, document.contents.titles
    if not document.is_workbook or len(titles) > 1 or (document.path.is_dir() and titles):
        return True
    if titles and contents.grids[titles["Courses"]].origin.sheet in COURSES.name[:2]:
        return True
    if contents.problem is None:
        return False
    lost = (note for note in contents.warnings if note.kind.startswith(("unread-", "passed-over")))
    return not any(note.severity is Severity.CLASH or not named for note in lost)
