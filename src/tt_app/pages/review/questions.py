"""What can be said of the picked cells, or with none picked, of the sheet."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import cast

from nicegui import ui

from tt_core.formats.sheets.grid import letters
from tt_core.importing.fields import TIMES
from tt_core.importing.layout import Area, Place, TableLayout, corrections
from tt_core.importing.layout.parts import CELL, Holds, Shape
from tt_core.importing.pages import Page
from tt_core.model import Text

from ...intake import saying
from ...intake.cells import Owned, Subject, fields_in
from ...widgets import box, button, choice, text
from . import details
from .marker import Marker
from .meanings import ask_meanings, values_of_column, values_of_pieces
from .session import Session
from .week import described
from .words import IN_A_COLUMN, IN_A_TITLE, NAMES, ON_AN_AXIS, address, besides_tick, clipped, hue, palette, title

_MOST_RESULTS = 3
_MOST_TABLES = 4
_FIRST_WORD = re.compile(r"[^\W\d_]+")
_HOLDS: dict[Holds, Text] = {
    "courses": Text("courses and their times"),
    "enrolments": Text("students’ requests"),
    "courses and enrolments": Text("courses with their students"),
    "rooms": Text("rooms and their seats"),
    "legend": Text("the teachers of a grid’s courses"),
    "names": Text("names for codes"),
    "slots": Text("the times of named slots"),
    "nothing": Text("nothing to import"),
}
_SHAPES: dict[Shape, Text] = {
    "list": Text("A list, with headers in its first row"),
    "grid": Text("A grid, with days and times at its top and left"),
}
_HOW = Text("Click a cell to say what it is. Drag over a table that was missed, to mark it.")


def draw(session: Session) -> None:
    if page := session.page:
        Questions(session, page).draw()


class Questions:
    def __init__(self, session: Session, page: Page) -> None:
        self._session, self._page, self._cells, self._t = session, page, session.cells, session.tab.t

    def draw(self) -> None:
        area = self._session.picked
        if area is None:
            return self._of_sheet()
        row, column = area.top, area.left
        subject = self._cells.subject(self._page, row, column)
        if (area.bottom, area.right) != (row, column):
            return self._of_range(area)
        self._heading(
            address(row, column), self._page.text(row, column) if not subject or subject.role != "lesson" else ""
        )
        if subject is None:
            self._no_table()
        elif subject.role == "column":
            self._of_column(subject, row, column)
        elif subject.role == "lesson":
            self._of_lesson(subject, row, column)
        else:
            self._of_label(subject, row, column)
        self._results(row, column)

    def _heading(self, where: str, written: str = "") -> None:
        with box("line"):
            text(where, tag="h2")
            text(written, "grow clipped")
            whole = Text("The whole sheet")
            button(self._t(whole), partial(self._session.look, self._session.page_number), kind="quiet")

    def _results(self, row: int, column: int) -> None:
        if entries := self._cells.entries(self._page, row, column):
            said = Text.joined((described(entry) for entry in entries[:_MOST_RESULTS]), " ／ ")
            words = Text("Read as: {what}", what=said)
            text(self._t(words) + " …" * (len(entries) > _MOST_RESULTS), "muted small read-as", "p")
        elif why := self._cells.why_left_out(self._page, row, column):
            text(self._t(Text("Not imported: {why}", why=why)), "muted small read-as", "p")

    def _of_column(self, subject: Subject, row: int, column: int) -> None:
        table, name = self._cells.layout.tables[subject.table], subject.names[0]

        def mark_pieces() -> None:
            holder.clear()
            with holder:
                Marker(self._session, subject).run_method("passOver")

        with box("live") as holder:
            what = Text("Column {letter}", letter=letters(column))
            question = Text("Column {letter} holds:", letter=letters(column))
            self._columns_palette(subject.table, [name], what, question)
            with box("line wrapping"):
                self._meanings_button(subject, self._page.text(row, column))
                if subject.text:
                    button(self._t(Text("Divide the cell…")), mark_pieces, icon="content_cut")
                details.of_column(self._session, subject.table, name, table.columns[name].field)
                self._ask_days(subject.table, [name])
            self._details_of_pieces(subject)

    def _columns_palette(self, table: int, names: Sequence[str], what: Text, question: Text) -> None:
        def choose(field: str) -> object:
            chosen = [*names, *alike] if also and also.value else names
            change = partial(saying.columns_are, table=table, names=chosen, field=field, besides=bool(besides.value))
            return self._session.correct(_taken_for(what, field), change)

        columns = [self._cells.layout.tables[table].columns[name] for name in names]
        is_one_kind = all(not column.pieces and column.field == columns[0].field for column in columns)
        alike = _headed_alike(self._cells.layout.tables[table], names[0]) if len(names) == 1 else []
        with palette(self._session.tab, question, IN_A_COLUMN, columns[0].field if is_one_kind else None, choose):
            besides = besides_tick(self._session.tab)
            words = Text("also {columns}", columns=Text.joined(alike))
            also = ui.checkbox(self._t(words)).props("dense").classes("small") if alike else None

    def _ask_days(self, table: int, names: Sequence[str]) -> None:
        layout = self._cells.layout.tables[table]
        fields = layout.columns[names[0]].field
        may_imply = "day" in fields or ("time" in fields and not layout.named("day"))
        if layout.shape == "list" and may_imply and len(layout.named(*fields)) > 1:
            details.of_days(self._session, table, names)

    def _details_of_pieces(self, subject: Subject) -> None:
        table = self._cells.layout.tables[subject.table]
        pieces = {name: span.field for name, span in saying.pieces_of(table, subject.names[0], subject.text)}
        for name, field in pieces.items():
            if field in (*NAMES, *TIMES) and field != "day":
                with box("line wrapping"):
                    text(self._t(title(field)), f"swatch {hue(field)}", "span")
                    details.of_column(self._session, subject.table, name, [field])

    def _meanings_button(self, subject: Subject, written: str) -> None:
        table = self._cells.layout.tables[subject.table]
        name = next((name for name in subject.names if fields_in(table, name)), "")

        def ask() -> None:
            pieces = values_of_pieces(self._cells, subject, name)
            if values := pieces or values_of_column(self._cells, subject, name, written):
                ask_meanings(self._session, subject.table, values)

        if name and (subject.text or not table.columns[name].pieces):
            made = button(self._t(Text("Say what values mean…")), ask, icon="swap_horiz")
            made.props["data-name"] = "meanings"

    def _of_lesson(self, subject: Subject, row: int, column: int) -> None:
        def drop() -> object:
            label = Text("“{text}” is no lesson", text=clipped(subject.text))
            return self._session.correct(
                label, lambda old: corrections.set_value(old, subject.table, CELL, subject.text, [])
            )

        if not subject.text:
            text(self._t(Text("This slot has no lesson.")), "muted", "p")
            return
        Marker(self._session, subject)
        with box("line wrapping"):
            self._meanings_button(subject, self._page.text(row, column))
            button(self._t(Text("This is no lesson")), drop, icon="block").props["data-name"] = "drop"
        self._details_of_pieces(subject)

    def _of_label(self, subject: Subject, row: int, column: int) -> None:
        """An axis or a title, or a cell that could be one."""
        table = self._cells.layout.tables[subject.table]
        area, places = table.blocks[subject.block].range, [subject.place]
        if subject.role != "axis" and table.shape == "grid":
            lines = (Place(row=row), area.holds(area.top, column)), (Place(column=column), area.holds(row, area.left))
            places = [line for line, is_beside in lines if is_beside] + places
        for place in places:
            self._place_palette(subject, place)
        if subject.names:
            with box("line wrapping"):
                self._meanings_button(subject, self._page.shown(row, column))
                details.of_column(self._session, subject.table, subject.names[0], fields_in(table, *subject.names))

    def _place_palette(self, subject: Subject, place: Place) -> None:
        table = self._cells.layout.tables[subject.table]
        names = [name for name, at in table.blocks[subject.block].labels.items() if at == place]
        if not any(place):
            what = Text("The sheet’s name")
        elif not place.is_line:
            what = Text("Cell {cell}, for its whole table,", cell=address(*place))
        elif place.row:
            what = Text("Row {number}", number=place.row)
        else:
            what = Text("Column {letter}", letter=letters(place.column))

        def choose(field: str) -> object:
            label = _taken_for(what if place.is_line or not any(place) else Text.verbatim(address(*place)), field)
            return self._session.correct(label, lambda layout: saying.place_gives(layout, subject, place, field))

        question = Text("{what} gives:", what=what)
        palette(
            self._session.tab, question, ON_AN_AXIS if place.is_line else IN_A_TITLE, fields_in(table, *names), choose
        )

    def _of_range(self, area: Area) -> None:
        self._heading(str(area))
        text(self._t(Text("These cells are:")), "asking", "b")
        with box("line wrapping"):
            self._table_buttons(area)
            for owned in [owned for owned in self._cells.blocks(self._page) if owned.block.range.overlaps(area)][:1]:
                rows = Text("All the list’s rows, without its headers")
                lessons = Text("All the grid’s lessons, without its days and times")
                words = rows if owned.layout.shape == "list" else lessons
                button(self._t(words), partial(self._set_range, owned, area)).props["data-name"] = "range"
        self._of_columns(area)

    def _of_columns(self, area: Area) -> None:
        """Several columns of one list."""
        subjects = [self._cells.subject(self._page, area.top, column) for column in range(area.left, area.right + 1)]
        columns = [subject for subject in subjects if subject and subject.role == "column"]
        if len(columns) == len(subjects) > 1 and len({subject.table for subject in columns}) == 1:
            table, names = columns[0].table, [subject.names[0] for subject in columns]
            what = Text("Columns {first} to {last}", first=letters(area.left), last=letters(area.right))
            self._columns_palette(table, names, what, Text("{what} hold:", what=what))
            with box("line wrapping"):
                self._ask_days(table, names)

    def _set_range(self, owned: Owned, area: Area) -> object:
        label, wide = Text("Read only {range}", range=str(area)), saying.opened_out(self._page, area)
        return self._session.correct(
            label, lambda layout: corrections.set_range(layout, owned.table, wide, owned.number)
        )

    def _table_buttons(self, area: Area) -> None:
        def mark(shape: Shape) -> object:
            label, pages = Text("Mark a table at {range}", range=str(area)), self._cells.pages
            return self._session.correct(label, lambda old: saying.range_is_table(old, pages, self._page, area, shape))

        for shape, words in _SHAPES.items():
            made = button(self._t(words), partial(mark, shape), icon="table_rows" if shape == "list" else "grid_on")
            made.props["data-name"] = shape
            made.set_enabled(area.bottom > area.top and (shape == "list" or area.right > area.left))

    def _no_table(self) -> None:
        said = Text("No table is read on this sheet. Drag over one to mark it, or take the whole sheet for:")
        if page := self._page if self._page.rows else None:
            text(self._t(said), tag="p")
            with box("line wrapping"):
                self._table_buttons(
                    Area(page.numbers[0], min(map(min, page.rows.values())), page.numbers[-1], page.width)
                )

    def _of_sheet(self) -> None:
        text(self._t(_HOW), tag="h3")
        tables = {owned.table: owned for owned in reversed(self._cells.blocks(self._page))}
        if not tables:
            return self._no_table()
        ordered = sorted(tables.values(), key=lambda owned: (owned.layout.holds == "nothing", owned.block.range))
        self._draw_tables(ordered[:_MOST_TABLES])
        first = Subject("label", ordered[0].table, ordered[0].number)
        self._place_palette(first, Place())
        self._draw_default(first.table)

    def _draw_tables(self, tables: Sequence[Owned]) -> None:
        def choose(table: int, chosen: str) -> None:
            holds = cast(Holds, chosen)
            label = Text("A table holds {what}", what=_HOLDS[holds])
            self._session.correct(label, lambda layout: corrections.set_holds(layout, table, holds))

        options = {str(holds): self._t(words) for holds, words in _HOLDS.items()}
        with box("line wrapping"):
            for owned in tables:
                cell = address(owned.block.range.top, owned.block.range.left)
                listed = Text("The list from {cell} holds:", cell=cell)
                grid = Text("The grid from {cell} holds:", cell=cell)
                question = self._t(listed if owned.layout.shape == "list" else grid)
                text(question, "asking", "b")
                made = choice(question, options, owned.layout.holds or "nothing", partial(choose, owned.table))
                made.props["data-name"] = question
                details.of_table(self._session, owned.table)

    def _draw_default(self, table: int) -> None:
        """For what the file leaves unsaid, such as the day of a whole sheet."""
        chosen = {"field": IN_A_TITLE[0]}

        def apply() -> object:
            field, value = chosen["field"], (said.value or "").strip()
            label = _taken_for(Text.verbatim(value), field)
            return value and self._session.correct(label, lambda old: corrections.set_default(old, table, field, value))

        with box("line wrapping"):
            question = self._t(Text("Where the file does not say:"))
            text(question, "asking", "b")
            options = {field: self._t(title(field)) for field in IN_A_TITLE}
            choice(question, options, chosen["field"], lambda field: chosen.update(field=field))
            said = ui.input().props("outlined dense").classes("default")
            said.props["aria-label"] = self._t(Text("The value for every row"))
            said.on("keydown.enter", apply, js_handler="(event) => event.isComposing || emit()")
            button(self._t(Text("Use this value")), apply).props["data-name"] = "default"


def _headed_alike(table: TableLayout, name: str) -> list[str]:
    """The other columns whose headers begin with the same word, as `Day 1` and `Day 2` do."""
    words = {
        other: found[0].casefold()
        for other, column in table.columns.items()
        if other.isupper() and (found := _FIRST_WORD.match(next(iter(column.header), "")))
    }
    return [other for other, word in words.items() if other != name and word == words.get(name)]


def _taken_for(what: Text, field: str) -> Text:
    return Text("{what} → {field}", what=what, field=title(field))
