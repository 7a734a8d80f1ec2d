"""Whether a file is to be opened as it is, or imported."""

from __future__ import annotations

from ..model import Severity
from .document import Document


def is_ours(document: Document) -> bool:
    """A list that the reader takes with all its columns, or a workbook with our sheets, whatever its mistakes."""
    contents = document.contents
    if not document.is_workbook or len(contents.titles) > 1 or (document.path.is_dir() and contents.titles):
        return True
    doubts = (note for note in contents.warnings if note.severity is Severity.CLASH)
    return contents.problem is not None and not any("tt import" in note.text.en for note in doubts)
