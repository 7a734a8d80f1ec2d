"""What the server has open, which all its tabs share."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal

from tt_core.editing.document import Document
from tt_core.editing.opening import is_ours
from tt_core.editing.records import Edit
from tt_core.formats import read_timetable
from tt_core.importing.saving import is_imported
from tt_core.model import InputError, Language, Note, Problem, Text, Timetable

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
        self.worker = Worker()
        self.solving = Solving(self)
        self.downloads = Downloads()
        self.timetable: Timetable | None = None
        self._given_out = out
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
        if is_ours(document := Document(path)):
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
        self.solving.abandon()
        self.document, self.out, self._given_out = document, out, None
        self.problem, self.timetable, self._undo = None, None, []
        self._take_contents()
        self._adopt_timetable()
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
        if self.problem is None or self.path is None or self.timetable is not None:
            return
        for folder in (self.out, *([self.path.parent] if is_imported(self.path) else [])):
            with suppress(InputError):
                if (found := read_timetable(folder / "timetable.csv", self.problem, earlier=True)).placements:
                    self.record(self.problem, found, Text("From timetable.csv", "timetable.csv から"))
                    return

    def record(self, problem: Problem, timetable: Timetable, label: Text) -> None:
        self.timetable = timetable
        self.changed("timetable")

    @property
    def pinned_problem(self) -> Problem | None:
        return self.problem

    def _take_contents(self) -> None:
        assert self.document is not None
        contents = self.document.contents
        self.problem, self.mistakes = contents.problem or self.problem, contents.mistakes
        self.open_elsewhere = self.document.is_open_elsewhere

    async def edit(self, edits: Sequence[Edit]) -> None:
        """Write to the workbook. Raises InputError or OSError."""
        if undo := await self._save(edits):
            self._undo.append(undo)
        self.changed("problem")

    async def mend(self, solved: Problem, mended: Problem, edits: Sequence[Edit]) -> None:
        await self.edit(edits)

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
        self.open(await asyncio.to_thread(Document, path), self.out)

    async def watch(self) -> None:
        """For saves from Excel, and the work of other servers."""
        while True:
            await asyncio.sleep(WATCH_SECONDS)
            if (document := self.document) is None:
                continue
            if await asyncio.to_thread(document.refresh) and document is self.document:
                self._take_contents()
                self.changed("problem")
            elif document is self.document and document.is_open_elsewhere != self.open_elsewhere:
                self.open_elsewhere = not self.open_elsewhere
                self.changed("file")

    def listen(self, listener: Callable[[Topic], None]) -> Callable[[], None]:
        """Returns what ends it."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    def changed(self, topic: Topic) -> None:
        for listener in list(self._listeners):
            listener(topic)

    def close(self) -> None:
        self.worker.close()
        self.review(None)
