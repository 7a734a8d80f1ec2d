"""What the server has open, which all its tabs share."""

from __future__ import annotations

import asyncio
import logging
import os
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal

from tt_core.editing.contents import Contents
from tt_core.editing.document import Document
from tt_core.editing.mends import pinning
from tt_core.editing.opening import is_ours
from tt_core.editing.records import Edit
from tt_core.formats import read_timetable
from tt_core.history import FILE_NAME, History, State
from tt_core.importing.saving import is_imported
from tt_core.model import InputError, Language, Meeting, Note, Problem, Text, Timetable
from tt_core.system.files import write_atomic

from .downloads import Downloads
from .intake import Intake
from .solving import Solving
from .worker import Worker

# "opened": another file. "file": whether it can be written. "search": one began or ended. "progress": within one.
Topic = Literal["opened", "problem", "file", "timetable", "search", "progress"]

WATCH_SECONDS = 0.4


class Workspace:
    def __init__(self, folder: Path, out: Path | None, language: Language | None) -> None:
        self.folder = folder  # where the server was started, and puts new workbooks
        self.language = language  # the user's choice, if they have made one
        self.document: Document | None = None
        self.out = out or folder
        self.problem: Problem | None = None  # the last that could be read
        self.mistakes: tuple[Note, ...] = ()  # while there are any, `problem` is out of date
        self.open_elsewhere = False
        self.intake: Intake | None = None  # an import that is being looked over
        self.doubts: tuple[Note, ...] = ()  # of the import that made the open workbook
        self.worker = Worker()
        self.solving = Solving(self)
        self.downloads = Downloads()
        self.history = History(self.out)
        self._revision = 0
        self._given_out = out
        self._contents: Contents | None = None
        self._undo: list[list[Edit]] = []
        self._listeners: list[Callable[[Topic], None]] = []

    @property
    def path(self) -> Path | None:
        return self.document.path if self.document else None

    @property
    def name(self) -> str:
        return str(self.shown(self.path)) if self.path else ""

    def shown(self, path: Path) -> Path:
        """Short, if it is within our folder."""
        whole = Path(os.path.abspath(path))
        return whole.relative_to(self.folder) if self.folder in whole.parents else Path(whole.name)

    def begin_with(self, path: Path) -> None:
        """A workbook is opened, mistakes and all, and an office's own file goes to be imported. Raises InputError."""
        if is_ours(document := Document(path), named=True):
            return self.open(document)
        self.review(intake := Intake([path]))
        intake.attempt()
        if intake.refusal and not intake.tables and not intake.can_go_on:
            self.review(None)
            raise intake.refusal

    def open(self, document: Document, out: Path | None = None) -> None:
        """`--out` is for the first file only, since a history is that of one workbook."""
        same = self.path is not None and self.path.resolve() == document.path.resolve()
        out = out or (self.out if same else self._given_out) or self._default_out(document.path)
        self._revision = (history := History(out)).revision()  # first, since it may be refused
        self.solving.abandon()
        self.document, self.out, self.history, self._given_out = document, out, history, None
        self.problem, self.doubts, self._undo = None, (), []
        self._take_contents()
        self.changed("opened")

    def review(self, intake: Intake | None) -> None:
        if self.intake:
            self.intake.close()
        self.intake = intake

    def _default_out(self, path: Path) -> Path:
        """Beside the workbook, so that it is found from wherever the server is started."""
        whole = Path(os.path.abspath(path))
        parent = whole.parent if os.access(whole.parent, os.W_OK) else self.folder
        return parent / f"{whole.name if whole.is_dir() else whole.stem}-timetable"

    def _adopt_timetable(self) -> None:
        """A history begins with what `tt solve` or an import has written."""
        if self.problem is None or self.path is None or self._revision:
            return
        for folder in (self.out, *([self.path.parent] if is_imported(self.path) else [])):
            with suppress(InputError, OSError):
                if (found := read_timetable(folder / "timetable.csv", self.problem, earlier=True)).placements:
                    self.record(self.problem, found, Text("Imported", "取り込み"), kind="import")
                    return

    @property
    def state(self) -> State | None:
        """The current timetable and its pins, for the data as it is now."""
        found = self.history.current(self.problem) if self.problem else None
        return found if found and found.step else None

    @property
    def timetable(self) -> Timetable | None:
        return state.timetable if (state := self.state) else None

    def record(
        self,
        problem: Problem,
        timetable: Timetable,
        label: Text,
        *,
        kind: str = "solve",
        pins: Collection[Meeting] | None = None,
    ) -> None:
        self.history.record(problem, timetable, label, kind=kind, pins=pins)
        self.changed("timetable")

    def _take_contents(self) -> None:
        assert self.document is not None
        self._contents = contents = self.document.contents
        self.problem, self.mistakes = contents.problem or self.problem, contents.mistakes
        self.open_elsewhere = self.document.is_open_elsewhere
        self._adopt_timetable()

    async def edit(self, edits: Sequence[Edit]) -> None:
        """Write to the workbook. Raises InputError or OSError."""
        if undo := await self._save(edits):
            self._undo.append(undo)
        self.changed("problem")

    async def mend(self, edits: Sequence[Edit], unpinned: Collection[Meeting]) -> None:
        if edits:
            await self.edit(edits)
        if self.problem and (state := self.state) and not state.pins.isdisjoint(unpinned):
            label = Text("Unpinned by a mend", "矛盾の解消のため固定を解除")
            self.record(self.problem, state.timetable, label, kind="pin", pins=state.pins.difference(unpinned))

    async def write_pins(self) -> list[Meeting]:
        """Move the board's pins to the workbook. Returns those that it has no way to say."""
        if self.document is None or (state := self.state) is None or self.mistakes:
            raise InputError(self.mistakes)
        problem = self.problem
        assert problem is not None
        edits, timetable, refused = pinning(self.document.contents, state.timetable, state.pins)
        await self.edit(edits)
        if self.state and self.state.step == state.step:
            self.record(
                problem,
                timetable,
                Text("Pins written to the workbook", "固定をブックに書き込み"),
                kind="pin",
                pins=refused,
            )
        return refused

    @property
    def can_undo_edit(self) -> bool:
        return bool(self._undo)

    async def undo_edit(self) -> None:
        if self._undo:
            edits = self._undo.pop()
            try:
                await self._save(edits)
            except (InputError, OSError):
                if self.open_elsewhere:  # it may work later
                    self._undo.append(edits)
                raise
            finally:
                self.changed("problem")

    async def _save(self, edits: Sequence[Edit]) -> list[Edit]:
        document = self.document
        assert document is not None
        try:
            return (await asyncio.to_thread(document.save, edits)).undo
        except (InputError, OSError):
            self._take_contents()  # it may have been read again
            self.changed("problem")
            raise
        finally:
            self._take_contents()

    async def go_on_in_a_copy(self) -> None:
        document = self.document
        assert document is not None
        beside = document.path.resolve().parent
        path = await asyncio.to_thread(document.copy, beside if os.access(beside, os.W_OK) else self.folder)
        out = self.out
        if out == self._default_out(document.path) and (own := self._default_out(path)) != out:
            out = own  # where the next start will look for it
            if (self.out / FILE_NAME).exists() and not (out / FILE_NAME).exists():
                out.mkdir(exist_ok=True)
                write_atomic(out / FILE_NAME, (self.out / FILE_NAME).read_bytes())
        self.open(await asyncio.to_thread(Document, path), out)

    async def watch(self) -> None:
        """For saves from Excel, and the work of other servers."""
        while True:
            await asyncio.sleep(WATCH_SECONDS)
            try:
                if self.document:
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
        if await asyncio.to_thread(self.history.revision) != self._revision:
            self.changed("timetable")

    def listen(self, listener: Callable[[Topic], None]) -> Callable[[], None]:
        """Returns what ends it."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    def changed(self, topic: Topic) -> None:
        if topic == "timetable":
            self._revision = self.history.revision()
        for listener in list(self._listeners):
            listener(topic)

    def close(self) -> None:
        self.worker.close()
        self.review(None)
