"""Whose courses each sheet lists, where its name also says what kind of courses they are."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...doubts import Doubts
from ...layout.parts import SHEET
from ...notation import patterns, slots
from ...notation.titles import label_of
from ...pages import Page
from ..drafts import Draft

_TITLE_ROWS = 5


def name_departments(drafts: Sequence[Draft], pages: Sequence[Page], doubts: Doubts) -> None:
    """`1 教養(機械)` and `2 専門(機械)` are for the same students, and a department's sheet is for all its parts."""
    records = [record for draft in drafts for record in draft.table.records if SHEET in record.cells]
    owners = {label: _owner(label) for label in dict.fromkeys(record.cells[SHEET] for record in records)}
    if all(owner == label for label, owner in owners.items()):
        return
    spelled: dict[str, str] = {}
    owners = {
        label: spelled.setdefault(patterns.DEPARTMENT_SUFFIX.sub("", name), name) for label, name in owners.items()
    }
    titles = dict.fromkeys(filter(None, owners.values()), "")
    for page in pages:
        if owner := owners.get(label_of(page.name)):
            rows = (page.rows[number] for number in page.numbers[:_TITLE_ROWS])
            titles[owner] += " ".join(slots.normal(text) for row in rows if len(row) == 1 for text in row.values())
    within = {owner: [part for part in titles if _is_within(part, owner, titles)] for owner in owners.values()}
    whose = {label: [part for part in within[owner] if not within[part]] or [owner] for label, owner in owners.items()}
    for label, origin in {record.cells[SHEET]: record.origin for record in reversed(records)}.items():
        if len(whose[label]) > 1:
            doubts.add("shared-sheet", origin, label, ", ".join(whose[label]))
    for draft in drafts:
        draft.mean(
            SHEET, {label: "\n".join(whose[label]) for label in draft.table.texts(SHEET) if whose[label] != [label]}
        )


def _owner(label: str) -> str:
    """Nothing, for a sheet that names only a kind of subject."""
    words = re.split(r"[\s_()【】]+", re.sub(r"^\d+[ ._-]?(?![\d年組回])", "", slots.normal(label)))
    if patterns.KIND_OF_SUBJECTS.fullmatch(" ".join(words)):
        return ""
    kept = [word for word in words if not patterns.KIND_OF_SUBJECTS.fullmatch(word)]
    return " ".join(kept).strip(" -") if kept != words else label


def _is_within(part: str, whole: str, titles: dict[str, str]) -> bool:
    """Whether the title over one's sheet calls the other its department."""
    if not whole:
        return True
    stem = re.escape(patterns.DEPARTMENT_SUFFIX.sub("", whole))
    return part != whole and re.search(f"{stem}学?(?:学科|学部)", titles[part]) is not None
