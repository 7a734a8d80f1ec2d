"""The timetables of one folder. Whatever a method has returned from is on the disk."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..model import InputError, Meeting, Note, Problem, Text, Timetable
from ..model.comparison import altered_since
from ..system.collector import collector_paused
from . import documents
from .renaming import Renaming
from .store import ASIDE, FILE_NAME, Document, OvertakenError, Step, Store, Transaction, Version

LONGEST_NAME = 100
EDIT, RENAME = "edit", "rename"  # the kinds of step that wrote to the workbook
NEAR = "near"  # the kind of a search that began from the timetable before it
_BEGINNINGS = (NEAR, "solve", "import", "restore")


@dataclass(frozen=True, slots=True, kw_only=True)
class State:
    """The timetable after one step, for the problem as it is now."""

    step: Step | None  # None before the first
    timetable: Timetable  # its notes say what no longer fits the problem
    pins: frozenset[Meeting]  # placed meetings that keep their time and rooms
    has_timetable: bool = True  # false while every step so far is an edit of the workbook


class History:
    """Threads and processes may share a folder. A file that cannot be used is an InputError, and is left as it is."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._store = Store(Path(folder) / FILE_NAME)
        self._catalogue: tuple[Problem, Document] | None = None
        self._latest: tuple[Problem, State] | None = None

    def revision(self) -> int:
        """Grows with every change, whoever makes it. It is cheap enough to poll."""
        with self._store.transaction() as db:
            return db.revision()

    def current(self, problem: Problem) -> State:
        with self._store.transaction() as db:
            state = self._state(db, problem, db.head())
        self._latest = (problem, state)
        return state

    def at(self, problem: Problem, step: int | None) -> State:
        with self._store.transaction() as db:
            return self._state(db, problem, db.step(step))

    def before_search(self, problem: Problem) -> State | None:
        """What the last search began from; None if it began afresh, or another timetable was brought in since."""
        with self._store.transaction() as db:
            last = next(iter(db.line(db.head(), _BEGINNINGS)), None)
            return self._state(db, problem, db.step(last.parent)) if last and last.kind == NEAR else None

    def with_alterations(self, problem: Problem, timetable: Timetable) -> Timetable:
        """The current timetable, marked with what was altered since a search made it or it was brought in."""
        with self._store.transaction() as db:
            if not timetable.enrolments or not (beginnings := db.line(db.head(), _BEGINNINGS)):
                return timetable
            first = self._state(db, problem, beginnings[0]).timetable
        altered = timetable.altered | altered_since(problem, first, timetable)
        return replace(timetable, altered=altered, n_clashes=first.n_clashes or timetable.n_clashes)

    def last_change(self) -> Step | None:
        """The step that made the current timetable, or its pins."""
        with self._store.transaction() as db:
            return next((step for step in db.line(db.head()) if step.kind not in (EDIT, RENAME)), None)

    @collector_paused()
    def record(
        self,
        problem: Problem,
        timetable: Timetable,
        label: Text,
        *,
        kind: str = "solve",
        pins: Collection[Meeting] | None = None,
        after: State | None = None,
    ) -> State:
        """Make a timetable the current one. Without `pins`, those stay whose meetings have not moved.

        With `after`, it raises OvertakenError unless that is still the current state.
        """
        with self._store.transaction(write=True) as db:
            head = db.head()
            if after and after.step != head:
                raise OvertakenError
            if pins is None:
                pins = _unmoved(self._state(db, problem, head), timetable)
            pins = frozenset(pin for pin in pins if pin in timetable.placements)
            clashes = documents.clashes(problem, timetable) if kind in _BEGINNINGS else {}
            db.add({**self._sections(problem, timetable, pins), **clashes}, kind, label)
            kept = Timetable(
                dict(timetable.placements), enrolments=dict(timetable.enrolments), on_dates=timetable.on_dates
            )
            state = State(step=db.head(), timetable=kept, pins=pins)
        self._latest = (problem, state)
        return state

    @collector_paused()
    def record_aside(self, problem: Problem, timetable: Timetable, label: Text, *, beside: State) -> Step:
        """Keep a timetable that `restore` can make the current one."""
        with self._store.transaction(write=True) as db:
            sections = self._sections(problem, timetable, _unmoved(beside, timetable))
            sections = {**sections, **documents.clashes(problem, timetable)}
            step = db.add_child(beside.step, sections, ASIDE, label, always=True)
        assert step
        return step

    @collector_paused()
    def record_edit(
        self,
        label: Text,
        undo: Sequence[Any],
        renaming: Renaming | None = None,
        leaves: tuple[Problem, Timetable, Collection[Meeting]] | None = None,
    ) -> None:
        """A change to the workbook. `undo` is what takes it back, as JSON values.

        The timetable follows the `renaming`, or becomes the one that the change `leaves`, with those pins.
        """
        with self._store.transaction(write=True) as db:
            sections = self._sections(*leaves) if leaves else db.document(db.head())
            if renaming and "week" in sections:
                sections = renaming.applied(sections)
            edit = {"undo": list(undo), "renaming": renaming.as_json() if renaming else None}
            db.add({**sections, EDIT: edit}, RENAME if renaming else EDIT, label, always=True)

    def edit_of(self, step: Step) -> list[Any]:
        """The `undo` of `record_edit`; empty for a step that left the workbook alone."""
        if step.kind not in (EDIT, RENAME):
            return []
        with self._store.transaction() as db:
            return list(db.document(step)[EDIT]["undo"])

    def files_seen(self) -> str:
        """The checksum of the folder's timetable, when that was last written from this history or taken into it."""
        with self._store.transaction() as db:
            return db.files_seen()

    def see_files(self, checksum: str) -> None:
        with self._store.transaction(write=True) as db:
            db.see_files(checksum)

    def undoable(self) -> Step | None:
        with self._store.transaction() as db:
            return db.head()

    def undo(self) -> Step | None:
        """Take back the current step, and return it. Taking back its edit of the workbook is up to the caller."""
        with self._store.transaction(write=True) as db:
            if head := db.head():
                db.move_head(db.step(head.parent))
            return head

    def redo(self) -> Step | None:
        with self._store.transaction(write=True) as db:
            if step := db.newest_child(db.head()):
                db.move_head(step)
            return step

    def redoable(self) -> Step | None:
        with self._store.transaction() as db:
            return db.newest_child(db.head())

    def steps(self, most: int = 100) -> list[Step]:
        """The newest first, with those that were undone and then left behind."""
        with self._store.transaction() as db:
            return db.newest(most)

    def restore(self, step: int, label: Text, *, kind: str = "restore") -> None:
        """Go back to the timetable that some step had, as a new step that can be undone."""
        with self._store.transaction(write=True) as db:
            if "week" not in (document := _in_present_names(db, db.step(step))):
                raise _refusal(Text("There was no timetable then."))
            names = {*db.document(db.head()), *document} - {EDIT}
            db.add({name: document.get(name, {}) for name in names}, kind, label)

    def versions(self) -> list[Version]:
        """The newest first."""
        with self._store.transaction() as db:
            return db.versions()

    def name_version(self, name: str, step: int | None = None) -> None:
        """Name a step, or the current one."""
        name = " ".join(name.split())
        if not 0 < len(name) <= LONGEST_NAME:
            raise _refusal(Text("Give a name of 1 to {longest_name} characters.", longest_name=LONGEST_NAME))
        with self._store.transaction(write=True) as db:
            found = db.head() if step is None else db.step(step)
            if "week" not in db.document(found):
                raise _refusal(Text("There is no timetable to name yet."))
            if any(stored.name == name for stored in db.versions()):
                raise _refusal(Text('There is a version "{name}" already.', name=name))
            db.set_version(name, found)

    def forget_version(self, name: str) -> None:
        """Only the name goes: its step stays."""
        with self._store.transaction(write=True) as db:
            db.set_version(name, None)

    def _sections(self, problem: Problem, timetable: Timetable, pins: Collection[Meeting]) -> Document:
        return {**self._catalogue_of(problem), **documents.contents(problem, timetable, pins)}

    def _catalogue_of(self, problem: Problem) -> Document:
        if not (known := self._catalogue) or known[0] is not problem:
            known = self._catalogue = (problem, documents.catalogue(problem))
        return known[1]

    @collector_paused()
    def _state(self, db: Transaction, problem: Problem, step: Step | None) -> State:
        if (latest := self._latest) and latest[0] is problem and latest[1].step == step == db.head():
            return latest[1]
        document = _in_present_names(db, step)
        timetable, pins = documents.timetable_of(document, problem, self._catalogue_of(problem))
        timetable = replace(timetable, n_clashes=document.get("clashes", {}))
        return State(step=step, timetable=timetable, pins=pins, has_timetable="week" in document)


def _unmoved(old: State, timetable: Timetable) -> set[Meeting]:
    return {pin for pin in old.pins if old.timetable.placements[pin] == timetable.placements.get(pin)}


def _in_present_names(db: Transaction, step: Step | None) -> Document:
    """A step's document, with the renames that have been made, or undone, since."""
    document = db.document(step)
    if step == (head := db.head()) or "week" not in document:
        return document
    then, now = db.line(step, [RENAME]), db.line(head, [RENAME])
    for undone in (rename for rename in then if rename not in now):
        document = Renaming.from_json(db.document(undone)[EDIT]["renaming"]).undone().applied(document)
    for made in (rename for rename in reversed(now) if rename not in then):
        document = Renaming.from_json(db.document(made)[EDIT]["renaming"]).applied(document)
    return document


def _refusal(message: Text) -> InputError:
    return InputError([Note(message)])
