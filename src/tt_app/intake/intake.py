"""The files, the corrections made so far, and what comes of them. Nothing is written for good until it is accepted."""

from __future__ import annotations

import asyncio
import os
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from tt_core.editing.document import Document
from tt_core.editing.opening import are_sheets, is_ours
from tt_core.formats.workbook.schema.sheets import COURSES
from tt_core.importing import Imported, NotImported, Reading, import_file, read_files
from tt_core.importing.kept_doubts import keep_doubts, kept_doubts
from tt_core.importing.layout import Layout, read_layout
from tt_core.importing.merge.lists import TakenIn, import_into
from tt_core.importing.pages import Page
from tt_core.importing.saving import LAYOUT, WORKBOOK
from tt_core.model import InputError, Note, Remedy, Text
from tt_core.system.files import safe_stem, storable, write_new

from .guesses import still_open
from .steps import INDEX, Into, Kept, Step, keep, kept_in

TEXT_SUFFIXES = (".csv", ".tsv")
_PREFIX = ".komawari-import-"
_WORKBOOKS = "*.xls[xm]"
_LONGEST_SUFFIX = 7
_LAYOUT_USED = Text("Use an earlier layout")


@dataclass(frozen=True)
class Seen:
    """What the files say under one step's layout, or how far reading them got."""

    layout: Layout
    pages: Sequence[Page] = ()
    reading: Reading | None = None
    refusal: InputError | None = None


@dataclass(frozen=True)
class Trial:
    """What accepting one step would write. With `mistakes`, a workbook is written in which they can be mended."""

    step: Step
    imported: Imported | None = None
    mistakes: tuple[Note, ...] = ()
    is_written: bool = False


class Intake:
    def __init__(
        self, parent: Path, files: Sequence[Path] = (), *, into: Into | None = None, folder: Path | None = None
    ) -> None:
        """Until it is discarded, it lives in a hidden folder in `parent`."""
        self.files = [Path(os.path.abspath(path)) for path in files]
        self.into = into
        self.folder = folder or Path(tempfile.mkdtemp(prefix=_PREFIX, dir=parent))
        self.seen: Seen | None = None  # until `read`
        self.trial: Trial | None = None  # the latest, which may be of an earlier step
        self.turn = asyncio.Lock()  # for the tabs, to change it
        self.trial_turn = asyncio.Lock()
        self._steps, self.position = [Step()], 0

    @classmethod
    def unfinished(cls, parent: Path) -> list[Intake]:
        """Those that a server left in a folder, and whose files are still there. The latest comes first."""
        found = []
        for index in sorted(parent.glob(f"{_PREFIX}*/{INDEX}"), key=os.path.getmtime, reverse=True):
            with suppress(OSError, ValueError, KeyError, InputError):
                kept = kept_in(index.parent)
                if all(path.exists() for path in kept.files):
                    intake = cls(parent, kept.files, into=kept.into, folder=index.parent)
                    intake._steps, intake.position = list(kept.steps), kept.position
                    found.append(intake)
        return found

    @property
    def has_corrections(self) -> bool:
        """Even if they have been undone, or one is only just being made."""
        return len(self._steps) > 1 or self.turn.locked()

    @property
    def name(self) -> str:
        return ", ".join(path.name for path in self.files)

    def add_upload(self, name: str, data: bytes) -> Path:
        """A layout among the files says how to read the others."""
        given = Path(safe_name(name, set()))
        is_layout = given.suffix.lower() == ".toml"
        path = self._write("layouts" if is_layout else "files", given.stem, given.suffix, data)
        if is_layout:
            self._steps, self.position = [Step(), self.borrowing(path)], 1
        else:
            self.files.append(path)
        return path

    def _write(self, kind: str, stem: str, suffix: str, data: bytes) -> Path:
        (folder := self.folder / kind).mkdir(exist_ok=True)
        write_new(path := folder / unused(folder, stem, suffix), data)
        return path

    def add_layout(self, data: bytes) -> Path:
        return self._write("layouts", "layout", ".toml", data)

    def refuse_empty(self) -> None:
        if not self.files:
            text = Text("A layout only says how to read a file. Drop it together with that file.")
            raise InputError([Note(text)])

    def keep_workbook(self, parent: Path) -> Path | None:
        """If the uploads are a workbook of ours, or the CSV files of one, copy it into `parent` and return it."""
        self.refuse_empty()
        first = self.files[0]
        if len(self.files) == 1 and is_ours(Document(first)):
            return shutil.copyfile(first, parent / unused(parent, first.stem, first.suffix))
        is_text = all(file.suffix.lower() in TEXT_SUFFIXES for file in self.files)
        if is_text and are_sheets(sheets := Document(first.parent)):
            name = unused(parent, COURSES.name(sheets.contents.language).lower(), "")
            return shutil.copytree(first.parent, parent / name, copy_function=shutil.copyfile)
        return None

    @property
    def step(self) -> Step:
        return self._steps[self.position]

    @property
    def undoable(self) -> Text | None:
        return self.step.label if self.position else None

    @property
    def redoable(self) -> Text | None:
        return self._steps[self.position + 1].label if self._steps[self.position + 1 :] else None

    def correcting(self, label: Text, layout: Layout) -> Step:
        """The step that puts a corrected layout in force."""
        guesses = still_open(self.step.guesses, self.seen.layout if self.seen else layout, layout)
        return replace(self.step, label=label, layout=layout, is_borrowed=False, guesses=guesses)

    def borrowing(self, path: Path) -> Step:
        """The step that uses a layout.toml. Raises InputError."""
        return replace(self.step, label=_LAYOUT_USED, layout=read_layout(path), is_borrowed=True, guesses=())

    def showing(self, label: Text, sheet: str) -> Step:
        """The step that reads a hidden sheet too. What has been said of the others stays."""
        seen = self.seen or Seen(Layout())
        names = [*(page.name for page in seen.pages), sheet]
        guessed = self._see(replace(self.step, layout=None), names if self.position == 0 else [sheet])
        if not guessed.pages and guessed.refusal:
            raise guessed.refusal
        own = [] if self.position == 0 else seen.layout.tables
        skipped = tuple(name for name in seen.layout.skipped_sheets if name != sheet)
        guesses = (*(self.step.guesses if own else ()), *(guessed.reading.guesses if guessed.reading else ()))
        layout = replace(seen.layout, tables=[*own, *guessed.layout.tables], skipped_sheets=skipped)
        return replace(self.step, label=label, layout=layout, is_borrowed=False, guesses=guesses)

    def take(self, step: Step) -> None:
        """Put a step in force, in place of any that were undone."""
        self._go([*self._steps[: self.position + 1], step], self.position + 1)

    def travel(self, by: int) -> None:
        """Undo with -1, and redo with 1."""
        if 0 <= self.position + by < len(self._steps):
            self._go(self._steps.copy(), self.position + by)

    def read(self) -> None:
        self._go(self._steps.copy(), self.position)

    def read_as_last_time(self) -> None:
        """By the workbook's own layout if that fits, or else by a guess. Habits that were dropped stay so."""
        if self.position or self.into is None or not (path := self.into.path.with_name(LAYOUT)).is_file():
            return self.read()
        self.take(borrowed := self.borrowing(path))
        if (self.seen and self.seen.refusal) or any(
            note.kind.startswith("import-misfit") for note in self.step.guesses
        ):
            self.travel(-1)
            if borrowed.layout and self.step.layout:
                self.step.layout.dropped_habits = borrowed.layout.dropped_habits
                self.read()

    def why_unreadable(self) -> InputError | None:
        """Reads it, and returns what nothing on the page could mend."""
        self.read()
        refusal = self.seen.refusal if self.seen else None
        if refusal is None or isinstance(refusal, NotImported):
            return None
        return None if any(note.text.remedy == Remedy("encoding") for note in refusal.notes) else refusal

    @property
    def is_stale(self) -> bool:
        """Whether the files have yet to be read, or have been saved since, as they may be from Excel."""
        return self.seen is None or self.step.stamp != self._stamp()

    def _stamp(self) -> str:
        found = (path.stat() for path in self.files if path.exists())
        return " ".join(f"{stat.st_mtime_ns}:{stat.st_size}" for stat in found)

    def _go(self, steps: list[Step], position: int) -> None:
        step, old, stamp = steps[position], self.step, self._stamp()
        if step.stamp != stamp:  # its tables may have moved, and a first guess is better made again
            kept = step if position else Step(encoding=step.encoding)
            step = steps[position] = replace(kept, stamp=stamp, is_borrowed=True)
        is_same = step.layout is old.layout and (step.encoding, step.stamp) == (old.encoding, old.stamp)
        if self.seen and is_same:
            seen = self.seen
        elif reading := (seen := self._see(step)).reading:
            guesses = tuple(dict.fromkeys((*step.guesses, *reading.guesses)))
            steps[position] = replace(step, layout=reading.layout, is_borrowed=False, guesses=guesses)
        keep(self.folder, Kept(self.files, steps, position, self.into))
        self._steps, self.position, self.seen = steps, position, seen

    def _see(self, step: Step, sheets: Sequence[str] = ()) -> Seen:
        try:
            reading = read_files(self.files, sheets=sheets, **self._options(step))
        except NotImported as stopped:
            return Seen(stopped.layout, stopped.pages, refusal=stopped)
        except InputError as error:
            return Seen(Layout(), refusal=error)
        return Seen(reading.layout, reading.pages, reading)

    def try_out(self) -> None:
        """Build the workbook aside, for its counts, habits and doubts. That is slower than reading."""
        step = self.step
        if self.seen is None or self.seen.refusal:
            self.trial = Trial(step)
            return
        with tempfile.TemporaryDirectory(prefix="komawari-") as scratch:
            try:
                self.trial = Trial(step, import_file(self.files, scratch, **self._options(step)), is_written=True)
            except InputError as error:
                self.trial = Trial(step, mistakes=error.notes, is_written=Path(scratch, WORKBOOK).exists())

    @property
    def is_tried(self) -> bool:
        return self.trial is not None and self.trial.step is self.step

    @property
    def doubts(self) -> list[Note]:
        """Without a workbook, only those of the reading are known."""
        seen = self.seen or Seen(Layout())
        if isinstance(seen.refusal, NotImported):
            raised = [note for note in seen.refusal.doubts if note.text.remedy]
        elif self.trial and self.trial.imported:
            raised = list(self.trial.imported.doubts)
        else:
            guessed = set(seen.reading.guesses if seen.reading else ())
            raised = [note for note in seen.reading.doubts.notes if note not in guessed] if seen.reading else []
        return [*self.step.guesses, *raised]

    def accept(self, parent: Path) -> tuple[Path, TakenIn | None]:
        """Import into a new folder. Returns the workbook, even one with mistakes, and what a merge has changed."""
        folder, taken = parent / unused(parent, f"{self.files[0].stem}-imported", ""), None
        try:
            if self.into:
                taken = import_into(list(self.files), self.into.path, folder, **self._options(self.step))
            else:
                import_file(self.files, folder, **self._options(self.step))
        except InputError:
            if not any(folder.glob(_WORKBOOKS)):
                raise
        keep_doubts(folder, (*self.step.guesses, *kept_doubts(folder).notes))
        return next(folder.glob(_WORKBOOKS)), taken

    def _options(self, step: Step) -> dict[str, Any]:
        language = self.into.language if self.into else None
        return {"layout": step.layout, "fit": step.is_borrowed, "encoding": step.encoding, "language": language}

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def unused(folder: Path, stem: str, suffix: str) -> str:
    names = (stem + f"-{number}" * (number > 1) + suffix for number in count(1))
    return next(name for name in names if not os.path.lexists(folder / name))


def safe_name(name: str, taken: set[str]) -> str:
    """Of an upload. The browser's word for it is not trusted."""
    given = Path(name.replace("\\", "/"))
    is_plain = given.suffix[1:].isalnum() and len(given.suffix) <= _LONGEST_SUFFIX
    return storable(safe_stem(given.stem, taken)) + given.suffix * is_plain
