"""The data: every sheet of the workbook, and what the reader says of it."""

from __future__ import annotations

from functools import partial

from nicegui import ui

from tt_core.diagnosis.counting.loads import loads
from tt_core.editing import fields
from tt_core.editing.document import Document
from tt_core.editing.records import Record
from tt_core.formats.workbook.schema.sheets import SHEETS
from tt_core.importing.kept_doubts import keep_doubts
from tt_core.model import Text

from ..notes import coverage, import_doubts, note_list, why_not_editable
from ..tab import Tab
from ..widgets import banner, box, button, card, icon, link_button, text, tone_icon
from .form import Form
from .new_list import new_list_button
from .table import Table
from .teacher_forms import forms_button

CHECKS = "checks"
_ICONS = {
    "Courses": "menu_book", "Teachers": "person", "Classes": "groups", "Rooms": "meeting_room",
    "Availability": "event_available", "Periods": "schedule", "Terms": "date_range", "Rules": "rule", "Goals": "tune",
    "Settings": "settings", "Patterns": "view_week", "Enrolments": "how_to_reg",
    "Sittings": "event", "Exams": "quiz",
}  # fmt: skip


def page(tab: Tab) -> None:
    assert tab.workspace.document is not None
    _Data(tab, tab.workspace.document)


class _Data:
    def __init__(self, tab: Tab, document: Document) -> None:
        self._tab, self._document = tab, document
        asked = tab.query.get("sheet", "Sittings" if tab.workspace.lacks_sittings else "Courses")
        self._sheet = asked if asked in SHEETS and document.contents.titles else CHECKS
        self._table: Table | None = None
        self._form: Form | None = None
        tab.live(partial(why_not_editable, tab), "problem", "file")
        with box("data"):
            self._side = box("sheets", "nav")
            self._side.props["aria-label"] = tab.t(Text("Sheets"))
            self._entries = {
                name: self._entry(name) for name in (*(SHEETS if document.contents.titles else ()), CHECKS)
            }
            self._main = box("data-main")
        self._dialogs = box()
        self._draw()
        tab.on_change(self._refresh, "problem")
        row = tab.query.get("row", "")
        if self._table and row.isdecimal() and (record := document.contents.sheet(self._sheet).records.get(int(row))):
            self._open(record, tab.query.get("column", ""))
            self._set_address()

    def _entry(self, name: str) -> tuple[ui.element, ui.element]:
        with self._side, box("apart" * (name == CHECKS), "button").on("click", partial(self._choose, name)) as entry:
            icon(_ICONS.get(name, "table_chart" if name in SHEETS else "fact_check"))
            text(self._tab.t(_title(name)), "grow", "span")
            return entry, box("line", "span")

    def _choose(self, name: str) -> None:
        """To draw the same sheet again would lose its search, and a click that is on its way to one of its buttons."""
        if name != self._sheet:
            self._sheet = name
            self._set_address()
            self._draw()

    def _set_address(self) -> None:
        ui.navigate.history.replace(f"/data?sheet={self._sheet}")

    def _draw(self) -> None:
        t = self._tab.t
        self._main.clear()
        self._table = None
        with self._main:
            with box("toolbar"):
                text(t(_title(self._sheet)), tag="h1")
                box("grow")
                if self._sheet != CHECKS:
                    self._tools()
                link_button(t(Text("Next: solve")), "/solve").props("icon-right=arrow_forward")
            self._notes = box("checks stack-v" if self._sheet == CHECKS else "live")
            if self._sheet != CHECKS:
                self._table = Table(self._tab, self._sheet, self._open)
        self._refresh()

    def _tools(self) -> None:
        t = self._tab.t
        search = ui.input(on_change=lambda event: self._table.search(event.value or "") if self._table else None)
        search.props("outlined dense type=search debounce=120").classes("search")
        search.props.update({"placeholder": t(Text("Search")), "aria-label": t(Text("Search"))})
        with search.add_slot("prepend"):
            icon("search")
        if self._sheet == "Courses":
            new_list_button(self._tab, self._document)
        if self._sheet in ("Teachers", "Availability"):
            forms_button(self._tab, self._document)
        self._add = button(t(Text("Add")), lambda: self._open(Record(self._sheet, 0, {})), icon="add", kind="primary")

    def _open(self, record: Record, column: str = "") -> None:
        if self._form is None or self._form.is_deleted or not self._form.value:  # a double click opens one
            with self._dialogs:
                self._form = Form(self._tab, self._document, record, column)

    def _refresh(self) -> None:
        workspace, contents = self._tab.workspace, self._document.contents
        for name, (entry, tally) in self._entries.items():
            entry.props["aria-current"] = "true" if name == self._sheet else None
            tally.clear()
            with tally:
                self._tally(name)
        self._notes.clear()
        with self._notes:
            if self._table is None:
                self._checks()
                return
            self._sheet_notes()
        self._add.set_enabled(not self._document.read_only)
        problem, kind, every = workspace.problem, fields.KINDS.get(self._sheet), {}
        if problem and kind and not contents.exams:
            every = loads(problem, workspace.timetable, wanted=lambda who: who.kind == kind)
        by_key = {fields.by_key(who): load for who, load in every.items()}
        self._table.show(contents, fields.records(contents, self._sheet), by_key)

    def _tally(self, name: str) -> None:
        contents, t = self._document.contents, self._tab.t
        notes = [note for place, here in contents.notes.items() if name in (place[0], CHECKS) for note in here]
        if name == CHECKS and not (doubts := import_doubts(self._tab)).is_checked:
            notes += doubts.notes
        n_mistakes = sum(map(contents.is_mistake, notes))
        if n := n_mistakes:
            text(f"! {n:,}", "badge bad", "span").props["title"] = t(Text.plural("{n} mistake", "{n} mistakes", n))
        if n := len(notes) - n_mistakes:
            text(f"▲ {n:,}", "badge warn", "span").props["title"] = t(Text.plural("{n} warning", "{n} warnings", n))
        if name != CHECKS and (n := len(fields.records(contents, name))):
            text(f"{n:,}", "tally", "span")

    def _sheet_notes(self) -> None:
        """What belongs to no row of the table."""
        contents, t = self._document.contents, self._tab.t
        rows = contents.sheet(self._sheet).records
        if self._sheet == "Courses" and not rows:
            words = t(
                Text("Add the first course. Only its name is needed."),
            )
            banner("info", words)
            return
        if not fields.records(contents, self._sheet):
            hints = (field.hint for field in fields.fields(contents, self._sheet) if field.required and field.hint)
            banner(
                "info",
                " ".join((t(Text("This sheet is optional.")), *map(t, hints))),
            )
        here = [notes for (sheet, row), notes in contents.notes.items() if sheet == self._sheet and row not in rows]
        for note in [note for notes in here for note in notes][:2]:
            banner("bad" if contents.is_mistake(note) else "warn", t(note.text))

    def _checks(self) -> None:
        tab, contents = self._tab, self._document.contents
        if not self._document.is_workbook:
            banner("info", tab.t(Text("Only workbooks are edited here.")))
        if contents.mistakes:
            with card(tab.t(Text("Mistakes: mend these before solving"))):
                note_list(tab, contents.mistakes, "bad")
        else:
            with box("card stack-v"):
                with box("line"):
                    tone_icon("good")
                    text(tab.t(Text("The data has no mistakes")), tag="h2")
                coverage(tab, with_import=False)
        if contents.warnings:
            with card(tab.t(Text("Warnings: was this meant?"))):
                note_list(tab, contents.warnings)
        if (doubts := import_doubts(tab)).notes:
            with card(tab.t(Text("From the import"))):
                note_list(tab, doubts.notes, linked=False)
                if not doubts.is_checked:
                    with box("line"):
                        button(tab.t(Text("I have checked these")), self._mark_checked, icon="done")

    def _mark_checked(self) -> None:
        with self._tab.attempt():
            keep_doubts(self._document.path.parent, import_doubts(self._tab).notes, is_checked=True)
            self._refresh()


def _title(name: str) -> Text:
    return Text.verbatim(SHEETS[name].name.__call__) if name in SHEETS else Text("Checks")
