"""Begin the draft of a grid, and end it by stating how its cells divide."""

from __future__ import annotations

from ...spelling.names import key
from ..apply.axes import Axes
from ..apply.cutting import cut_patches
from ..apply.fitting import Placed
from ..apply.grids import Patch
from ..doubts import Doubts
from ..entries import Facts
from ..layout import ColumnLayout, Place, TableLayout
from ..layout.parts import CAPTIONS, CELL, CLOCK, DATE, DAY, END, PART, PERIOD, TERM, TITLE
from ..layout.templates import fields_of, slots_of
from ..notation import patterns, slots
from ..notation.headers import field_named
from ..records import Column
from . import looks
from .cells.lessons import OWNER, PIECES, lessons_by_text, reads_down
from .cells.stating import state_lessons
from .drafts import FIRST_PIECE, Draft
from .values.axis_labels import hours_meant, numbered_days, numbered_periods, slots_and_parts, weeks_meant
from .values.axis_orders import days_within, times_in_order

_OWNERS = ("classes", "rooms", "teachers")
LABEL_FIELDS = {DAY: "day", TERM: "term", DATE: "date", OWNER: "teachers"}


def explain_axes(table: TableLayout, blocks: Placed) -> None:
    """Give a range that has no axes those at its edges, and write out the labels that are not plain."""
    for page, block in blocks:
        if not any(place.is_line for place in block.labels.values()) and table.holds is None:
            for place in (Place(row=block.range.top - 1), Place(column=block.range.left - 1)):
                block.labels["label"] = place
                texts = Axes(page, block, table, across=bool(place.row)).labels("label") if any(place) else []
                likely = max(("day", "period", "clock"), key=lambda kind: looks.mean(kind, texts))
                is_time = looks.mean(likely, texts) > 0.5 or hours_meant(texts, on_axis=True)
                name = (
                    (DAY if likely == "day" and not hours_meant(texts, on_axis=True) else PERIOD)
                    if is_time
                    else str(place)
                )
                block.labels |= {name.replace(" ", ""): block.labels.pop("label")}
    for name in (PERIOD, CLOCK, END, DAY, PART):
        if name not in table.columns or table.columns[name].values is None:
            sides = (Axes(p, b, table, across=bool(b.labels[name].row)) for p, b in blocks if name in b.labels)
            texts = list({text for side in sides for text in side.labels(name)})
            split = {text: both[name == PART] for text, both in slots_and_parts(texts).items()}
            is_shared = name == DAY and any(b.labels.get(DAY) == b.labels.get(PERIOD) for _, b in blocks)
            if meanings := split or ({} if is_shared else _meanings(name, texts)):
                table.columns.setdefault(name, ColumnLayout()).values = dict(sorted(meanings.items()))


def _meanings(axis: str, texts: list[str]) -> dict[str, str]:
    if axis in (DAY, PART):
        return numbered_days(texts) or days_within(texts) if axis == DAY else {}
    return hours_meant(texts, on_axis=True) or times_in_order(texts) or numbered_periods(texts)


def begin_grid(draft: Draft) -> None:
    layout = draft.layout
    patches = cut_patches(layout, draft.blocks, Facts(), Doubts())
    for part in dict.fromkeys(cell.part for patch in patches for row in patch.rows for cell in row if cell.part):
        column = draft.column(f"{CELL}-{field_named(part) or key(part)}")
        column.header = tuple(dict.fromkeys((*column.header, part)))
    for name in dict.fromkeys(name for patch in patches for name in patch.facts):
        draft.hints[name] = _label(draft, name, patches)
    cells, texts = draft.column(CELL), {patch.text() for patch in patches} - {""}
    for name, hint in draft.hints.items() if all(patch.is_ticked for patch in patches) else ():
        if field_named(hint.header) == "course":  # a row for each course, with ticks
            draft.stated[name] = draft.column(name).field = ("course",)
            texts = set()
    if cells.pieces:
        named = {slot for pattern in cells.pieces for slot in slots_of(pattern)}
        draft.stated = {f"{CELL}-{slot}": tuple(fields_of(slot)) for slot in named} | draft.stated
    elif texts:
        is_owned = any(hint.likely in ("teachers", "label teachers") for hint in draft.hints.values())
        layout.read_down = reads_down(patches, is_owned=is_owned)
        draft.lessons = lessons_by_text(patches, is_owned=is_owned, down=layout.read_down)
        cells.values = dict(draft.lessons)
        draft.hints |= {key: column for key, column in PIECES.items() if key not in layout.columns or key == CELL}
    draft.cut()
    if PERIOD in draft.headers:
        is_numbered = not any(":" in text for text in draft.table.sample(PERIOD))
        draft.hint(Column(PERIOD, likely="period" if is_numbered else "time"))


def _label(draft: Draft, name: str, patches: list[Patch]) -> Column:
    header = next(iter(draft.column(name).header), "")
    if name in (*LABEL_FIELDS, *CAPTIONS, PERIOD) or name.startswith(f"{TITLE}-"):
        return Column(name, header, LABEL_FIELDS.get(name) or name.partition("-")[2])
    values = list({patch.facts.get(name, "") for patch in patches})
    if field_named(header) == "weeks" or all(map(slots.weeks_in, values)):
        if (column := draft.column(name)).values is None:
            column.values = dict(weeks_meant(values))
        return Column(name, "", "weeks")
    likely = max(_OWNERS, key=lambda owner: max(looks.mean(owner, values), 0.3))
    return Column(name, header, f"label {field_named(header) if field_named(header) in _OWNERS else likely}")


def end_grid(draft: Draft, doubts: Doubts) -> None:
    """Once its pieces have been named."""
    page, spots = draft.blocks[0][0], (spot for record in draft.table.records[:1] for spot in record.spots.get(DAY, ()))
    if any(patterns.DAY_OF_CYCLE.fullmatch(page.shown(*spot[:2]) or page.name) for spot in spots):
        doubts.add("numbered-days", draft.origin, 1)
    periods = draft.layout.columns.get(PERIOD, ColumnLayout()).values
    if periods and periods == times_in_order(periods):  # labels that count up might be groups or rooms instead
        doubts.add("time-codes", draft.origin, *min(periods.items()))
    if draft.lessons is None:
        return
    stated = {}
    for text, lessons in draft.lessons.items():
        stated[text] = [dict[str, str]() for _ in lessons]
        for lesson, own in zip(lessons, stated[text], strict=True):
            for piece, value in lesson.items():
                fields = draft.naming.fields_of(CELL if piece == FIRST_PIECE else f"{CELL}-{piece}")
                if slot := "time" if piece == "time" else "+".join(field for field in fields if field != "notes"):
                    own[slot] = "\n".join(filter(None, (own.get(slot), value)))
    state_lessons(draft.layout, stated)
