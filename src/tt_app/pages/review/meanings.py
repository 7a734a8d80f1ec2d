"""A form in which to say what the values of a column mean."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from nicegui import ui

from tt_core.importing.apply.values import as_text
from tt_core.importing.fields import LISTED
from tt_core.importing.layout import ColumnLayout
from tt_core.importing.layout.parts import CELL, Meaning
from tt_core.model import Text

from ...intake import saying
from ...intake.cells import Cells, Subject, fields_in
from ...widgets import box, button, text
from .session import Session
from .words import clipped

_MOST_VALUES = 30
_MOST_DIVIDED = 500  # cells, in search of values
_SEPARATOR = ";"
_HINTS = {
    "day": Text("Write a day, such as Mon, or several, such as Mon/Wed."),
    "period": Text("Write a period, such as 3, or several, such as 3-4."),
    "time": Text("Write a time, such as 9:00-10:30 or Mon 3."),
    "start": Text("Write a time of day, such as 13:00."),
    "date": Text("Write a date, such as 2027-04-12."),
    "names": Text("Put ; between several names."),
}
_HINTS |= {"end": _HINTS["start"]} | dict.fromkeys(("teachers", "rooms", "classes"), _HINTS["names"])


class Value(NamedTuple):
    column: str
    text: str


class _Line(NamedTuple):
    said: ui.input
    is_nothing: ui.checkbox
    before: Meaning | None


def values_of_column(cells: Cells, subject: Subject, name: str, picked: str) -> list[Value]:
    """The picked value comes first, and then the commonest, also of the columns that share its meanings."""
    table, texts = cells.layout.tables[subject.table], Counter[str]()
    for column in saying.sharing_meanings(table, name):
        texts += cells.texts(subject.table, column)
    known = table.columns.get(name, ColumnLayout()).values or {}
    first = [picked] if picked in texts or name.startswith(CELL) else []
    others = [*(text for text, _ in texts.most_common(_MOST_VALUES)), *known]
    return [Value(name, text) for text in dict.fromkeys((*first, *others)) if text]


def values_of_pieces(cells: Cells, subject: Subject, name: str) -> list[Value]:
    """Those of the picked cell, and then of other cells. A piece with few values, such as a day, comes first."""

    def pieces(written: str) -> list[Value]:
        found = saying.pieces_of(cells.layout.tables[subject.table], name, written)
        return [Value(piece, written[span.start : span.end]) for piece, span in found]

    if not (picked := pieces(subject.text)):
        return []
    commonest = cells.texts(subject.table, name).most_common(_MOST_DIVIDED)
    others = dict.fromkeys(value for written, _ in commonest for value in pieces(written))
    n_values = Counter(value.column for value in others)
    in_order = sorted(others, key=lambda value: (n_values[value.column], value.column))
    return list(dict.fromkeys((*picked, *in_order)))


def ask_meanings(session: Session, table: int, values: Sequence[Value]) -> None:
    """All that are changed make one correction."""
    t, layout = session.tab.t, session.cells.layout.tables[table]
    lines: dict[Value, _Line] = {}

    def apply() -> None:
        meant = {value: _meaning(line, fields_in(layout, value.column)) for value, line in lines.items()}
        changed = {(value.column, value.text): new for value, new in meant.items() if new != lines[value].before}
        dialog.close()
        if changed:
            label = Text("Say what “{text}” means", text=clipped(next(iter(changed))[1]))
            session.correct(label, lambda old: saying.values_mean(old, table, changed))

    heading = t(Text("What the values mean"))
    with session.tab.client.content, ui.dialog(value=True) as dialog, box("form meanings"):
        dialog.props["aria-label"] = heading
        with box("form-top"), box():
            text(heading, tag="h2")
            hints = (_HINTS[field] for field in fields_in(layout, values[0].column)[:1] if field in _HINTS)
            blank = Text("A value left blank is read as it is written.")
            text(t(Text.joined((*hints, blank), " ")), "muted small", "p")
        with box("form-body"):
            for value in values[:_MOST_VALUES]:
                before = (layout.columns.get(value.column, ColumnLayout()).values or {}).get(value.text)
                text(value.text, "clipped", "b").props["title"] = value.text
                said = ui.input(value=f"{_SEPARATOR} ".join(as_text(before or "").splitlines())).props("outlined dense")
                said.props.update({"aria-label": value.text, "autofocus": not lines})
                said.on("keydown.enter", apply, js_handler="(event) => event.isComposing || emit()")
                nothing = ui.checkbox(t(Text("means nothing")), value=before in ("", [])).props("dense")
                lines[value] = _Line(said, nothing, before)
        with box("form-foot"):
            box("grow")
            button(t(Text("Cancel")), dialog.close)
            button(t(Text("Apply")), apply, kind="primary")
    dialog.on("hide", dialog.delete)


def _meaning(line: _Line, fields: Sequence[str]) -> Meaning | None:
    said = (line.said.value or "").strip()
    if line.is_nothing.value:
        return ""
    if _SEPARATOR in said and set(fields) & set(LISTED):
        return [name.strip() for name in said.split(_SEPARATOR) if name.strip()]
    return said or None
