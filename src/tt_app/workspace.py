"""What the server has open, which all its tabs share."""

from __future__ import annotations

import asyncio
import logging
import os
from collections.abc import AsyncIterator, Callable, Collection, Sequence
from contextlib import asynccontextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Literal

from tt_core.editing.contents import Contents
from tt_core.editing.document import Document
from tt_core.editing.opening import is_ours
from tt_core.editing.pins import pinning
from tt_core.editing.plan import Plan
from tt_core.editing.records import Edit
from tt_core.engines.common.invigilators import with_invigilators
from tt_core.formats import read_timetable
from tt_core.formats.output_folder import list_names
from tt_core.history import ASIDE, FILE_NAME, RENAME, History, OvertakenError, State, Step
from tt_core.history.folder import adopt, checksum, timetable_files
from tt_core.importing.saving import is_imported
from tt_core.model import InputError, Language, Meeting, Note, Problem, Text, Timetable
from tt_core.reports import check_folder, default_folder
from tt_core.system.files import write_atomic

from . import edit_steps
from .downloads import Downloads
from .intake import Imports
from .pending import Pending

# "opened": another file. "file": whether it can be written. "search": one began or ended. "progress": within one.
# "timetable": a change to the history. "problem": to the workbook, and perhaps with it to the history.
# Of an import, "reviewing": a correction has begun. "reviewed": it is read again. "tried": its workbook is built.
Topic = Literal["opened", "problem", "file", "timetable", "search", "progress", "reviewing", "reviewed", "tried"]

WATCH_SECONDS = 0.4
BUSY = Text("A search is running, so the timetable cannot be changed now. Wait for it, or stop it.")
_STILL_SEARCHING = Text("A search is running, and may change the timetable. Wait for it, or stop it.")
_UNSEEN = Text(
    "Another timetable has just been written to the folder, so nothing was saved. Look at it, and try again."
)
_PASSED_OVER = Text("Passed over: {step}. Its cells have been changed elsewhere since, so they stay as they are.")


class Workspace:
    def __init__(self, folder: Path, out: Path | None, language: Language | None) -> None:
        self.folder = folder  # where the server was started, and puts new workbooks
        self.language = language  # the user's choice, if they have made one
        self.document: Document | None = None
        self.out = out or folder
        self.problem: Problem | None = None  # the last that could be read
        self.mistakes: tuple[Note, ...] = ()  # while there are any, `problem` is out of date
        self.open_elsewhere = False
        self.imports = Imports(folder, partial(self.changed, "reviewing"))
        self.searching = False  # while it is, nothing else may change the timetable
        self.adopted: Step | None = None  # what was made of a command's timetable, until the user has seen it
        self.pending = Pending()
        self.unread: InputError | None = None  # why the folder's timetable cannot be made a step
        self.downloads = Downloads()
        self.history = History(self.out)
        self._revision = 0
        self._given_out = out
        self._outs: dict[bool, Path] = {}  # of the open workbook, by whether it is that of its exams
        self._contents: Contents | None = None
        self._turn = asyncio.Lock()  # to write to the workbook or the folder
        self._files: object = None  # how the folder's timetable looked when it was last read
        self._listeners: list[Callable[[Topic], None]] = []

    @property
    def path(self) -> Path | None:
        return self.document.path if self.document else None

    @property
    def name(self) -> str:
        return str(self.shown(self.path)) if self.path else ""

    @property
    def has_exams_open(self) -> bool:
        return self.document is not None and self.document.exams

    @property
    def lacks_sittings(self) -> bool:
        """Whether the exams are open, and have yet to be begun."""
        return bool(self.document and self.document.exams and not self.document.contents.sheet("Sittings").records)

    def shown(self, path: Path) -> Path:
        """Short, if it is within our folder."""
        whole = Path(os.path.abspath(path))
        return whole.relative_to(self.folder) if self.folder in whole.parents else Path(whole.name)

    def begin_with(self, path: Path, *, exams: bool = False) -> None:
        """A workbook is opened, mistakes and all, and an office's own file goes to be imported. Raises InputError."""
        if is_ours(document := Document(path), named=True):
            return self.open(Document(path, exams=True) if exams and document.is_workbook else document)
        self.imports.review_file(path, read=True)

    def open(self, document: Document, out: Path | None = None) -> None:
        """`--out` is for the first file only, since a history is that of one workbook."""
        self.refuse_while_searching()  # its result would have nowhere to go
        same = self.path is not None and self.path.resolve() == document.path.resolve()
        known = self._outs if same else {}
        out = out or known.get(document.exams) or self._given_out or self._default_out(document.path, document.exams)
        if problem := document.contents.problem:
            check_folder(problem, out)
        self._revision = (history := History(out)).revision()  # first, since it may be refused
        self.document, self.out, self.history, self._given_out = document, out, history, None
        self._outs = known | {document.exams: out}
        self.problem, self.adopted, self.unread, self._files = None, None, None, None
        self._take_contents()
        with suppress(InputError, OSError):
            self._adopt_timetable()
        self.changed("opened")

    async def turn_to(self, *, exams: bool) -> None:
        """The same workbook's exams, or its lectures. Each has a folder and a history of its own."""
        async with self._turn:
            if self.document and self.document.exams != exams:
                self.refuse_while_searching()
                self.open(await asyncio.to_thread(Document, self.document.path, exams=exams))

    def _default_out(self, path: Path, exams: bool) -> Path:
        """Beside the workbook, so that it is found from wherever the server is started."""
        whole = Path(os.path.abspath(path))
        parent = whole.parent if os.access(whole.parent, os.W_OK) else self.folder
        return parent / default_folder(
            whole.name if whole.is_dir() else whole.stem, "exams" if exams or whole.suffix == ".exam" else "timetable"
        )

    @property
    def public_out(self) -> Path:
        """For the hand-outs that are for everybody, beside the office's folder."""
        whole = Path(os.path.abspath(self.out))
        return whole.parent / default_folder(whole.name.removesuffix("-timetable"), public=True)

    def _adopt_timetable(self) -> bool:
        """What a command or an import has written becomes a step. Says whether there was any that was new."""
        problem, path = self.problem, self.path
        if problem is None or path is None or self.mistakes or self.searching:
            return False
        files = [(file, file.stat().st_mtime_ns, file.stat().st_size) for file in timetable_files(self.out)]
        if files == self._files:
            return False
        had_timetable = self.history.last_change() is not None
        try:
            step, self.unread = adopt(self.history, self.out, problem), None
        except InputError as error:
            step, self.unread = None, error
        self._files = files
        if step and had_timetable:
            self.adopted = step
        if (
            not step
            and not had_timetable
            and is_imported(path)
            and (beside := path.with_name(list_names(problem)[0])).is_file()
        ):
            found = read_timetable(beside, problem, earlier=True)
            if found.placements:
                step = self.history.record(problem, found, Text("Imported"), kind="import").step
        return step is not None

    async def answer_adopted(self, take_other: bool) -> None:
        """Keep the current timetable, or go to the other: the folder's if that was kept aside, else the one before."""
        step, self.adopted = self.adopted, None
        self.changed("timetable")
        if step and take_other and step.kind == ASIDE:
            await self.restore(step.id, step.label)
        elif step and take_other and step == self.history.undoable():
            await self.travel("undo")

    @asynccontextmanager
    async def writing_out(self) -> AsyncIterator[None]:
        """To write the current timetable to the folder, once saves under way are done. Raises InputError or OSError."""
        async with self._turn:
            if self.searching:
                raise InputError([Note(_STILL_SEARCHING)])
            if await asyncio.to_thread(self._adopt_timetable):
                self.changed("timetable")
                raise InputError([Note(_UNSEEN)])
            before = await asyncio.to_thread(checksum, self.out)
            yield
            if (written := await asyncio.to_thread(checksum, self.out)) != before:
                self.history.see_files(written)

    @property
    def state(self) -> State | None:
        """The current timetable and its pins, for the data as it is now."""
        found = self.history.current(self.problem) if self.problem else None
        return found if found and found.has_timetable else None

    @property
    def timetable(self) -> Timetable | None:
        return state.timetable if (state := self.state) else None

    @property
    def earlier_timetable(self) -> Timetable | None:
        """What changes are counted from: the timetable that the last search began from, if it did."""
        found = self.history.before_search(self.problem) if self.problem else None
        return found.timetable if found else None

    def refuse_while_searching(self) -> None:
        if self.searching:
            raise InputError([Note(BUSY)])

    def _take_contents(self) -> None:
        assert self.document is not None
        self._contents = contents = self.document.contents
        self.problem, self.mistakes = contents.problem or self.problem, contents.mistakes
        self.open_elsewhere = self.document.is_open_elsewhere

    async def settled(self) -> None:
        """Wait for the saves that were asked for so far."""
        async with self._turn:
            pass

    async def edit(self, edits: Sequence[Edit], label: Text | None = None) -> None:
        """Write to the workbook as one step, in which the timetable follows a rename. Raises InputError or OSError."""

        def record(plan: Plan) -> None:
            self.history.record_edit(label or edit_steps.label_of(edits), edit_steps.stored(plan.undo), plan.renaming)

        async with self._turn:
            try:
                if any((plan := await self._save(edits)).cells.values()):
                    await asyncio.to_thread(record, plan)
            finally:
                self.changed("problem")

    async def change(
        self,
        after: State,
        label: Text,
        timetable: Timetable,
        pins: Collection[Meeting],
        *,
        kind: str = "move",
        edits: Sequence[Edit] = (),
    ) -> None:
        """One step from the state `after`, which may write to the workbook too. Raises InputError or OSError."""
        async with self._turn:
            self.refuse_while_searching()
            problem, history = self.problem, self.history
            if problem is None or history.undoable() != after.step:
                raise OvertakenError
            timetable = await asyncio.to_thread(with_invigilators, problem, timetable, after.timetable)
            if edits and (undo := (await self._save(edits)).undo):
                leaves = problem, timetable, pins
                await asyncio.to_thread(history.record_edit, label, edit_steps.stored(undo), leaves=leaves)
            else:
                await asyncio.to_thread(history.record, problem, timetable, label, kind=kind, pins=pins, after=after)
        self.changed("problem" if edits else "timetable")

    async def restore(self, step: int, label: Text, *, kind: str = "restore") -> None:
        async with self._turn:
            self.refuse_while_searching()
            await asyncio.to_thread(self.history.restore, step, label, kind=kind)
        self.changed("timetable")

    async def travel(self, way: Literal["undo", "redo"]) -> Text | None:
        """Undo or redo one step, of the timetable, the workbook or both. Returns what to tell the user."""
        async with self._turn:
            self.refuse_while_searching()
            history, back = self.history, way == "undo"
            if (step := history.undoable() if back else history.redoable()) is None:
                return None
            kept = await asyncio.to_thread(history.edit_of, step)
            edits = edit_steps.undoing(kept) if back else edit_steps.redoing(kept)
            said = Text("Undone: {step}") if back else Text("Redone: {step}")
            if edits and step.kind != RENAME and not await self._still_fit(edits):
                said = _PASSED_OVER
            elif edits:
                await self._save(edits)
            await asyncio.to_thread(history.undo if back else history.redo)
        self.changed("problem" if edits else "timetable")
        return said.filled(step=step.label)

    async def _still_fit(self, edits: Sequence[Edit]) -> bool:
        """One edit that was overtaken in Excel must not bar the way to every step before it."""
        assert self.document is not None
        await asyncio.to_thread(self.document.refresh)
        if not self.document.contents.titles:
            return True  # it cannot be read just now, which saving will say
        try:
            Plan(self.document.contents, edits)
        except InputError:
            return False
        return True

    async def mend(self, edits: Sequence[Edit], unpinned: Collection[Meeting], label: Text) -> None:
        if (state := self.state) and not state.pins.isdisjoint(unpinned):
            await self.change(state, label, state.timetable, state.pins.difference(unpinned), kind="pin", edits=edits)
        else:
            await self.edit(edits, label)

    async def write_pins(self) -> list[Meeting]:
        """Move the board's pins to the workbook. Returns those that it has no way to say."""
        if self.document is None or (state := self.state) is None or self.mistakes:
            raise InputError(self.mistakes)
        edits, timetable, refused = pinning(self.document.contents, state.timetable, state.pins)
        label = Text("Write pins to the workbook")
        await self.change(state, label, timetable, refused, kind="pin", edits=edits)
        return refused

    async def _save(self, edits: Sequence[Edit]) -> Plan:
        document = self.document
        assert document is not None
        try:
            return await asyncio.to_thread(document.save, edits)
        except (InputError, OSError):
            self._take_contents()  # it may have been read again
            self.changed("problem")
            raise
        finally:
            self._take_contents()

    async def go_on_in_a_copy(self) -> None:
        document = self.document
        assert document is not None
        self.refuse_while_searching()
        beside = document.path.resolve().parent
        path = await asyncio.to_thread(document.copy, beside if os.access(beside, os.W_OK) else self.folder)
        out = self.out
        if (
            out == self._default_out(document.path, document.exams)
            and (own := self._default_out(path, document.exams)) != out
        ):
            out = own  # where the next start will look for it
            if (self.out / FILE_NAME).exists() and not (out / FILE_NAME).exists():
                out.mkdir(exist_ok=True)
                write_atomic(out / FILE_NAME, (self.out / FILE_NAME).read_bytes())
        self.open(await asyncio.to_thread(Document, path, exams=document.exams), out)

    async def watch(self) -> None:
        """For saves from Excel, and the work of commands and other servers."""
        while True:
            await asyncio.sleep(WATCH_SECONDS)
            try:
                if self.document:
                    async with self._turn:
                        await self._look(self.document)
            except (InputError, OSError):
                pass  # whoever next uses the file is told
            except Exception:
                logging.getLogger(__name__).exception("while watching the workbook")

    async def _look(self, document: Document) -> None:
        await asyncio.to_thread(document.refresh)
        if document is not self.document:
            return
        if document.contents is not self._contents:
            self._take_contents()
            self.changed("problem")
        elif document.is_open_elsewhere != self.open_elsewhere:
            self.open_elsewhere = not self.open_elsewhere
            self.changed("file")
        unread = self.unread
        await asyncio.to_thread(self._adopt_timetable)
        if await asyncio.to_thread(self.history.revision) != self._revision or self.unread is not unread:
            self.changed("timetable")

    def listen(self, listener: Callable[[Topic], None]) -> Callable[[], None]:
        """Returns what ends it."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    def changed(self, topic: Topic) -> None:
        if topic in ("problem", "timetable"):
            self._revision = self.history.revision()
        for listener in list(self._listeners):
            listener(topic)
