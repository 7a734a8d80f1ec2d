"""The form of one row. The reader reads the whole workbook with it as it is typed."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from nicegui import ui

from tt_core.diagnosis.counting.loads import Load, loads
from tt_core.editing import fields
from tt_core.editing.document import Document
from tt_core.editing.draft import Draft
from tt_core.editing.painting import Mark
from tt_core.editing.plan import Plan
from tt_core.editing.records import OWN, SLOT, Edit, Record
from tt_core.formats.workbook.schema.sheets import SHEETS
from tt_core.model import InputError, Note, Severity, Text, Week
from tt_core.spelling.names import Names, name_list
from tt_core.spelling.notation import notation

from ..components.painter import Painter
from ..components.picker import Picker
from ..tab import Tab
from ..widgets import Tone, box, button, icon_button, text, tone_icon
from . import deleting

PAUSE = 0.25  # seconds after the last key
_TIMES = ("only at", "not at", "avoid")
_MOST_SAID = 3


class _Shown(NamedTuple):
    frame: ui.element
    picker: Picker
    notes: ui.element


class Form(ui.dialog):
    def __init__(self, tab: Tab, document: Document, record: Record, focus: str = "") -> None:
        super().__init__()
        self._tab, self._document = tab, document
        self._draft = Draft(document.contents, record)
        self._editable = not document.read_only
        self._shown: dict[str, _Shown] = {}
        self._painter: Painter | None = None
        self._n_changes = 0
        self._checking = self._saving = False
        self.props("no-backdrop-dismiss transition-duration=0").props["aria-label"] = self._title()
        with self, box("form" + " wide" * bool(self._draft.brushes)) as self._frame:
            with box("form-top"):
                text(self._title(), "grow", "h2")
                icon_button(tab.t(Text("Close")), "close", self.close)
            with box("form-body"):
                self._body(focus)
            self._general = box("form-notes").props("role=status")
            self._refusal = box("form-notes").props("role=alert")
            self._question = box("live")
            self._buttons()
        self.on("hide", self.delete)
        self._frame.on("keydown.capture", js_handler="(event) => saveOnCtrlEnter(event)")
        self.open()
        if record.row or record.cells:
            self._changed()

    def _title(self) -> str:
        record, t = self._draft.record, self._tab.t
        sheet = SHEETS[record.sheet].name(self._tab.language)
        return (
            f"{sheet}: {fields.name_in(record) or record.row}" if record.cells else t(Text("{sheet}: new", sheet=sheet))
        )

    def _body(self, focus: str) -> None:
        draft, tab = self._draft, self._tab
        every = [
            field for field in fields.fields(draft.contents, draft.record.sheet, draft.record) if field.name[0] != SLOT
        ]
        every.sort(key=lambda field: not field.required)
        if focus not in (field.name for field in every):
            focus = next((field.name for field in every if field.required and field.name not in draft.cells), "")
        if draft.record.cells and focus in ("", "setting", "goal") and draft.record.sheet in ("Settings", "Goals"):
            focus = every[1].name  # their names are not for changing
        painted = [field for field in every if field.name in _TIMES and draft.brushes]
        with box("fields" + " few" * (len(every) - len(painted) < 9)):
            for field in every:
                if field not in painted:
                    self._field(field, focus)
        if draft.brushes:
            with box("times stack-v"):
                with box("line"):
                    text(tab.t(Text("Available times")), "grow", "h3")
                    self._load = text("", "small").props("role=status")
                self._painter = Painter(tab, draft.contents.times.week, draft.brushes, self._paint)
                self._painter.props["readonly"] = not self._editable
                self._painter.show(draft.marks)
                for field in painted:
                    self._field(field, focus, "inline")

    def _field(self, field: fields.Field, focus: str, classes: str = "") -> None:
        draft, tab, sheet = self._draft, self._tab, self._draft.record.sheet
        options = fields.options(draft.contents, sheet, field.name, draft.record)
        typed, name = draft.cells.get(field.name, ""), f"field-{self.id}-{len(self._shown)}"
        with box(f"field {classes}" + " long" * (field.required or field.name == "value")) as frame:
            label = text(tab.t(field.title), "own" * field.name.startswith(OWN) + " required" * field.required, "label")
            label.props["for"] = name
            picker = Picker(
                tab,
                fields.split(typed, Names(options)) if field.names else typed.replace("\n", ", "),
                options,
                partial(self._typed, field.name),
                captions=fields.captions(draft.contents, sheet, field.name),
                refers=field.refers,
            )
            with box("about").props(f"id={name}-about"):
                notes = box("said").props("aria-live=polite")
                if field.hint:
                    text(tab.t(field.hint), "hint")
        frame.on("focusin", lambda: self._hint.set_text(tab.t(field.hint or "")), [])
        picker.props.update(name=name, described=f"{name}-about")
        picker.props.update(readonly=not self._editable, autofocus=field.name == focus)
        self._shown[field.name] = _Shown(frame, picker, notes)

    def _buttons(self) -> None:
        t = self._tab.t
        with box("form-foot"):
            if self._draft.record.row and self._editable:
                button(t(Text("Delete")), self._delete, icon="delete_outline", kind="quiet").classes("danger")
            self._hint = text("", "form-hint grow").props("aria-hidden=true")
            button(t(Text("Cancel")), self.close)
            self._save_button = button(t(Text("Save")), self._save, kind="primary")
            self._save_button.set_enabled(self._editable)

    def _typed(self, column: str, value: str | list[str]) -> None:
        self._draft.cells[column] = name_list(value) if isinstance(value, list) else value
        self._changed()

    def _paint(self, slots: list[int], mark: Mark) -> None:
        before = dict(self._draft.cells)
        self._draft.paint(slots, mark)
        for column, typed in self._draft.cells.items():
            if column in self._shown and typed != before.get(column):
                self._shown[column].picker.show(typed)
        self._changed()

    def _changed(self) -> None:
        self._n_changes += 1
        self._refusal.clear()
        self._question.clear()
        is_unsaved = self._draft.is_changed or bool(self._undecided())
        self.props["no-esc-dismiss"] = is_unsaved  # Esc also closes lists and input methods
        self._frame.classes("unsaved" if is_unsaved else None, remove="unsaved")  # app.js asks before a reload
        if self._painter:
            self._painter.show(self._draft.marks)
        if not self._checking:
            self._checking = True
            self._tab.start(self._check())

    def _undecided(self) -> list[str]:
        return [name for shown in self._shown.values() for name in shown.picker.undecided]

    async def _check(self) -> None:
        """One reading at a time, however fast the typing."""
        checked = 0
        while checked != self._n_changes and not self.is_deleted:
            checked = self._n_changes
            await asyncio.sleep(PAUSE * self._draft.is_changed)
            if checked == self._n_changes:
                said, load = await asyncio.to_thread(self._read, self._draft.edits())
                if checked == self._n_changes and not self.is_deleted:
                    self._show(said, load)
        self._checking = False

    def _read(self, edits: list[Edit]) -> tuple[list[tuple[str, Tone, Note]], Load | None]:
        """The notes with their columns, and the load."""
        try:
            trial, plan = self._document.trial(edits)
        except InputError as error:
            return [("", "warn", Note(note.text)) for note in error.notes], None
        is_own = plan.places and plan.places[-1][0] == self._draft.record.sheet
        own = trial.notes.get(plan.places[-1], []) if is_own else []
        said: list[tuple[str, Tone, Note]] = [
            (trial.locate(note.origin)[2], "bad" if trial.is_mistake(note) else "warn", Note(note.text)) for note in own
        ]
        known = {*own, *self._document.contents.mistakes}
        said += [("", "bad", note) for note in trial.mistakes if note not in known and note.origin and note.origin.row]
        if plan.carried.renamed:  # a term's name, for one, says which others it overlaps
            seen = {note.kind for note in (*own, *self._document.contents.warnings)}
            said += [
                ("", "warn", note)
                for note in trial.warnings
                if note.severity is Severity.CLASH and note.kind not in seen
            ]
        said += [("", "info", Note(words)) for words in _what_follows(plan)]
        who = fields.resource_of(self._draft.record._replace(cells=self._draft.cells))
        own_load = loads(trial.problem, wanted=lambda one: fields.by_key(one) == who) if who and trial.problem else {}
        return said, next(iter(own_load.values()), None)

    def _show(self, said: Sequence[tuple[str, Tone, Note]], load: Load | None) -> None:
        t = self._tab.t
        for column, shown in self._shown.items():
            here = [remark for remark in said if remark[0] == column]
            shown.frame.classes(here[0][1] if here else None, remove="bad warn")
            shown.picker.props["invalid"] = any(tone == "bad" for _, tone, _ in here)
            self._fill(shown.notes, here)
        self._fill(self._general, [remark for remark in said if remark[0] not in self._shown])
        wrong = any(tone == "bad" for _, tone, _ in said)
        self._save_button.set_text(t(Text("Save with mistakes")) if wrong else t(Text("Save")))
        if self._painter:
            problem = self._tab.workspace.problem
            self._load.set_text(t(_load_words(load, problem.week)) if load and problem else "")
            self._load.classes(replace="small " + ("too-much" if load and load.excess > 0 else "muted"))

    def _fill(self, holder: ui.element, said: Sequence[tuple[str, Tone, Note]]) -> None:
        holder.clear()
        with holder:
            for _, tone, note in said[:_MOST_SAID]:
                with box(f"note {tone}"):
                    tone_icon(tone)
                    text(": ".join(filter(None, (note.origin.cell if note.origin else "", self._tab.t(note.text)))))
            if (more := len(said) - _MOST_SAID) > 0:
                text(self._tab.t(Text("and {more:,} more", more=more)), "small muted")

    async def _save(self) -> None:
        if undecided := self._undecided():
            name = undecided[0]
            words = Text(
                "“{name}” is not in the workbook yet. Add it as new, or remove it and pick a name from the list.",
                name=name,
            )
            self._fill(self._refusal, [("", "bad", Note(words))])
        elif self._draft.is_changed:
            await self._write(self._draft.edits(), _label(self._draft), Text("Saved."))
        else:
            self.close()

    async def _delete(self) -> None:
        record, timetable = self._draft.record, self._tab.workspace.timetable
        try:
            uses = await asyncio.to_thread(deleting.uses_of, self._document, record, timetable)
        except InputError as error:
            return self._refuse(error)
        if not uses:
            return await self._write_deletion(Edit(record, None, carries=True))
        self._question.clear()
        with self._question:
            deleting.ask(self._tab, record, uses, self._write_deletion, self._question.clear)

    async def _write_deletion(self, edit: Edit) -> None:
        await self._write([edit], None, Text("Deleted. “Undo” brings it back."))

    async def _write(self, edits: list[Edit], label: Text | None, done: Text) -> None:
        """On any trouble the form stays, with what was typed."""
        if self._saving:
            return
        workspace, self._saving = self._tab.workspace, True
        self._save_button.props("loading")
        try:
            # A running search would hand back a timetable under the old names.
            if workspace.searching and await asyncio.to_thread(lambda: bool(self._document.trial(edits)[1].renaming)):
                workspace.refuse_while_searching()
            await workspace.edit(edits, label)
        except (InputError, OSError) as error:
            self._refuse(error)
            self._save_button.props(remove="loading")
            self._saving = False
        else:
            self._tab.say(done)
            self.close()

    def _refuse(self, error: InputError | OSError) -> None:
        self._general.clear()  # it may have foretold this
        self._fill(self._refusal, [("", "bad", Note(Text.verbatim(words))) for words in self._tab.words_of(error)])


def _label(draft: Draft) -> Text:
    """What Undo will say that it takes back."""
    sheet = SHEETS[draft.record.sheet].name
    old, new = fields.name_in(draft.record), fields.name_in(draft.record._replace(cells=draft.cells))
    if not old:
        return Text("Add {new} to {sheet}", new=new, sheet=sheet)
    if old != new:
        return Text("Rename {old} to {new} in {sheet}", old=old, new=new, sheet=sheet)
    return Text("Change {new} in {sheet}", new=new, sheet=sheet)


def _what_follows(plan: Plan) -> Iterator[Text]:
    carried = plan.carried
    if carried.is_merge and carried.renamed:
        old, new = carried.renamed
        yield Text("“{new}” is there already, so “{old}” becomes one with it.", new=new, old=old)
    if n := len({(row.sheet, row.row) for row in carried.users}):
        yield Text.plural(
            "Saving also changes {n} row where it is used.", "Saving also changes {n} rows where it is used.", n
        )


def _load_words(load: Load, week: Week) -> Text:
    words = notation(week).load_text(load.needed, load.free)
    return Text("{load}: too many", load=words) if load.excess > 0 else words
