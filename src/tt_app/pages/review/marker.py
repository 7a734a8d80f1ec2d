"""Dividing a cell into pieces, by marking stretches of its text."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from nicegui import ui

from tt_core.importing.fields import NOTES
from tt_core.importing.layout.templates import Span, divide, fields_of
from tt_core.model import Text

from ...intake import saying
from ...intake.cells import Subject
from ...widgets import box, button, text
from .session import Session
from .sheet import runs_of
from .words import IN_A_CELL, besides_tick, clipped, hue, palette, title

_SELECT_FIRST = Text("Select a part of the text, then say what it is:")


class Marker(ui.element, component="marker.js"):
    def __init__(self, session: Session, subject: Subject) -> None:
        """It draws its buttons after itself."""
        super().__init__()
        self._session, self._subject, self._written = session, subject, subject.text
        pieces = saying.pieces_of(session.cells.layout.tables[subject.table], subject.names[0], subject.text)
        self._marks: list[Span] = []
        for _, span in sorted(pieces, key=lambda piece: piece[1].start - piece[1].end):  # the shorter lie on top
            self._marks = marked(self._written, self._marks, span)
        self._is_changed = False
        self.props.update(text=self._written, label=session.tab.t(Text("The text of the cell")))
        self._colour()
        with palette(session.tab, _SELECT_FIRST, IN_A_CELL, None, self._mark):
            self._besides = besides_tick(session.tab)
        self._draw_foot = session.tab.live(self._foot)

    def _colour(self) -> None:
        self.props["runs"] = [[words, field and hue(field)] for words, field in runs_of(self._written, self._marks)]

    async def _mark(self, field: str) -> None:
        start, end = await self.run_method("selected", timeout=10)
        if not self._written[start:end].strip():
            said = Text("First select a part of the text: drag over it, or use Shift and the arrow keys.")
            return self._session.tab.say(said)
        if self._besides.value and field != NOTES:
            had = [
                own for mark in self._marks if mark.start < end and start < mark.end for own in fields_of(mark.field)
            ]
            field = "+".join(dict.fromkeys(own for own in (*had, field) if own != NOTES))
        self._show(marked(self._written, self._marks, Span(field, start, end)))

    def _show(self, marks: list[Span]) -> None:
        self._marks, self._is_changed = marks, True
        self._colour()
        self._draw_foot()
        self.run_method("passOver")

    def _foot(self) -> None:
        t = self._session.tab.t
        with box("line wrapping pieces"):
            for mark in self._marks:
                with box(f"swatch {hue(mark.field)}", "span"):
                    words = clipped(self._written[mark.start : mark.end])
                    text(f"{t(title(mark.field))}: {words}", tag="span")
                    unmark = text("×", tag="button")
                    unmark.props["aria-label"] = t(Text("Unmark {words}", words=words))
                    unmark.on("click", partial(self._show, [other for other in self._marks if other != mark]))
        if self._is_changed and self._marks:
            with box("line wrapping"):
                self._draw_buttons()

    def _draw_buttons(self) -> None:
        t, subject = self._session.tab.t, self._subject
        texts = self._session.cells.texts(subject.table, subject.names[0])
        if patterns := saying.patterns_for(self._written, self._marks):
            n_alike = sum(n for written, n in texts.items() if divide(written, patterns) is not None)
            label = Text("Read all such cells so")
            button(t(label), partial(self._apply, alike=True), kind="primary").props["data-name"] = "divide"
            hint = Text("It fits {n:,} of {total:,} cells.", n=n_alike, total=texts.total())
        else:
            hint = Text("Nothing between the pieces tells them apart in other cells.")
        only = Text("Only this text")
        button(t(only), partial(self._apply, alike=False), kind="plain" if patterns else "primary").props[
            "data-name"
        ] = "only"
        text(t(hint), "muted small", "span")

    def _apply(self, *, alike: bool) -> object:
        table, name, marks = self._subject.table, self._subject.names[0], self._marks
        label = Text("Divide “{text}”", text=clipped(self._written))
        return self._session.correct(
            label, lambda layout: saying.cells_divide(layout, table, name, self._written, marks, alike=alike)
        )


def marked(written: str, marks: Iterable[Span], new: Span) -> list[Span]:
    """With one more. An older mark that it cuts into keeps the rest, without the punctuation at the cut."""
    selected = written[new.start : new.end]
    start = new.end - len(selected.lstrip())
    kept = [Span(new.field, start, start + len(selected.strip()))]
    for old in marks:
        if old.end <= new.start or new.end <= old.start:
            kept.append(old)
        else:
            before, after = old._replace(end=new.start), old._replace(start=new.end)
            while before.start < before.end and not written[before.end - 1].isalnum():
                before = before._replace(end=before.end - 1)
            while after.start < after.end and not written[after.start].isalnum():
                after = after._replace(start=after.start + 1)
            kept += [before, after]
    return sorted((mark for mark in kept if mark.start < mark.end), key=lambda mark: mark.start)
