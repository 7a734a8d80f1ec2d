"""The timetables of one folder. Whatever a method has returned from is on the disk."""

from __future__ import annotations

import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from ..model import InputError, Meeting, Note, Problem, Text, Timetable
from ..system.collector import collector_paused
from . import documents
from .store import FILE_NAME, Document, OvertakenError, Step, Store, Transaction, Version

LONGEST_NAME = 100


@dataclass(frozen=True, slots=True, kw_only=True)
class State:
    """The timetable after one step, for the problem as it is now."""

    step: Step | None  # None before the first
    timetable: Timetable  # its notes say what no longer fits the problem
    pins: frozenset[Meeting]  # placed meetings that keep their time and rooms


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

    def at(self, problem: Problem, step: int) -> State:
        with self._store.transaction() as db:
            return self._state(db, problem, db.step(step))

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
                old = self._state(db, problem, head)
                pins = [each for each in old.pins if old.timetable.placements[each] == timetable.placements.get(each)]
            pins = frozenset(each for each in pins if each in timetable.placements)
            db.add({**self._catalogue_of(problem), **documents.contents(problem, timetable, pins)}, kind, label)
            kept = Timetable(dict(timetable.placements), enrolments=dict(timetable.enrolments))
            state = State(step=db.head(), timetable=kept, pins=pins)
        self._latest = (problem, state)
        return state

    def undo(self) -> Step | None:
        """Take back the current step, and return it."""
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

    def restore(self, step: int, label: Text) -> None:
        """Go back to what some step had, as a new step that can be undone."""
        with self._store.transaction(write=True) as db:
            if found := db.step(step):
                db.add({name: {} for name in db.document(db.head())} | dict(db.document(found)), "restore", label)

    def versions(self) -> list[Version]:
        """The newest first."""
        with self._store.transaction() as db:
            return db.versions()

    def name_version(self, name: str, step: int | None = None) -> None:
        """Name a step, or the current one."""
        name = " ".join(name.split())
        if not 0 < len(name) <= LONGEST_NAME:
            raise _refusal(
                f"Give a name of 1 to {LONGEST_NAME} characters.", f"名前は1〜{LONGEST_NAME}文字にしてください。"
            )
        with self._store.transaction(write=True) as db:
            if not (found := db.head() if step is None else db.step(step)):
                raise _refusal("There is no timetable to name yet.", "名前を付ける時間割がまだありません。")
            if any(each.name == name for each in db.versions()):
                raise _refusal(f'There is a version "{name}" already.', f"「{name}」という版はすでにあります。")
            db.set_version(name, found)

    def forget_version(self, name: str) -> None:
        """Only the name goes: its step stays."""
        with self._store.transaction(write=True) as db:
            db.set_version(name, None)

    def _catalogue_of(self, problem: Problem) -> Document:
        if not (known := self._catalogue) or known[0] is not problem:
            known = self._catalogue = (problem, documents.catalogue(problem))
        return known[1]

    @collector_paused()
    def _state(self, db: Transaction, problem: Problem, step: Step | None) -> State:
        if (latest := self._latest) and latest[0] is problem and latest[1].step == step:
            return latest[1]
        timetable, pins = documents.timetable_of(db.document(step), problem, self._catalogue_of(problem))
        return State(step=step, timetable=timetable, pins=pins)


def _refusal(en: str, ja: str) -> InputError:
    return InputError([Note(Text(en, ja))])
