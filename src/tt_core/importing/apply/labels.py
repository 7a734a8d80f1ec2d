"""What a title or a sheet's name says of all the rows of a block."""

from __future__ import annotations

from ..layout import Block, ColumnLayout, TableLayout
from ..layout.parts import DAY, GROUP, TERM, TITLE
from ..notation import patterns, slots, titles
from ..pages import Page
from ..records import Spot


def block_labels(table: TableLayout, page: Page, block: Block) -> tuple[dict[str, str], dict[str, tuple[Spot, ...]]]:
    """Their texts and their spots, by name."""
    texts, spots = {}, dict[str, tuple[Spot, ...]]()
    for name, place in block.labels.items():
        written = "" if place.is_line else page.shown(*place) if place.row else page.name
        if written and (text := _said(name, table.columns.get(name, ColumnLayout()), written)):
            texts[name], spots[name] = text, (Spot(*place),)
    return texts, spots


def _said(name: str, column: ColumnLayout, written: str) -> str:
    if written in (column.values or {}):
        return written
    if name == DAY:
        days = slots.days_of_label(written) if (day := slots.day_in(written)) is None else [day]
        return slots.day_text(days) or written
    if name == TERM:
        return titles.term_in(written) or written
    if name.startswith(f"{TITLE}-"):
        return next((value for caption, value in titles.captioned(written) if caption in column.header), written)
    label = written if name == GROUP else titles.label_of(written)
    return patterns.ROUND_A_NAME.sub("", label) if column.field == ("teachers",) else label
