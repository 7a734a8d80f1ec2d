"""An input that is open for editing, while Excel or another server may be writing to it too."""

from __future__ import annotations

import os
import shutil
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..formats import read
from ..formats.output_folder import usual_places
from ..formats.sheets.files import origin_of
from ..formats.sheets.grid import Grid
from ..formats.workbook.schema.sheets import SHEETS
from ..model import InputError, Note, Text
from ..system.collector import collector_paused
from ..system.files import copy_permissions, free_name, is_marked_open, is_open_elsewhere, move, patiently, write_new
from ..system.folder import PATIENCE
from ..system.locks import locked
from .contents import Contents
from .draft_file import Deleted, UnfaithfulError, write_draft
from .plan import Plan
from .records import Edit
from .xlsx.book import NOT_XLSX, obstacle
from .xlsx.values import of_values

_TRIES = 3
_LARGEST = 1 << 30  # bytes
OTHER_FORMATS = (".ctt", ".ectt", ".exam", ".fet")


class Document:
    """Its methods may be called from any thread."""

    def __init__(self, path: Path, *, exams: bool = False) -> None:
        self.path, self.exams = path, exams
        self.contents = Contents(path)
        self.read_only: Text | None = None  # why only a copy can be edited
        self._stamp: object = ()
        self._made_exams: list[object] = []  # their stamps, since the lectures are read with them
        self._data: bytes | None = None  # what `contents` was read from, if that is one file
        self._was_refused = False  # by the system, when it was last read: a lock ends with no change to the stamp
        self._was_open_elsewhere = False
        self._deleted: Deleted = {}
        self._turn = threading.RLock()
        self.refresh()

    @property
    def is_workbook(self) -> bool:
        return self.path.is_dir() or self.path.suffix.lower() not in OTHER_FORMATS

    @property
    def is_open_elsewhere(self) -> bool:
        """For asking often. While Windows is being asked, Excel cannot open the file, so that needs a reason."""
        suspected = self._was_open_elsewhere or is_marked_open(self.path) or is_marked_open(self.path.resolve())
        return suspected and self._ask_if_open_elsewhere()

    def _ask_if_open_elsewhere(self) -> bool:
        self._was_open_elsewhere = is_open_elsewhere(self.path) or is_open_elsewhere(self.path.resolve())
        return self._was_open_elsewhere

    def refresh(self) -> bool:
        """Read it again if it has been saved since, and say whether it has."""
        with self._turn:
            stamp, exams = _stamp(self.path), [] if self.exams else _made_exams(self.path)
            are_same, self._made_exams = exams == self._made_exams, exams
            if stamp == self._stamp and are_same and not (self._was_refused and _can_open(self.path)):
                return False
            self._load(stamp)
            return True

    def _load(self, stamp: object) -> None:
        could_open, data = _can_open(self.path), self._bytes()
        if self.is_workbook:
            self.contents = Contents.load(self.path, exams=self.exams)
        else:
            try:
                problem = read(self.path)
                self.contents = Contents(self.path, problem=problem, warnings=problem.notes, language=problem.language)
            except InputError as error:
                self.contents = Contents(self.path, mistakes=error.notes, language=error.language)
        self._was_refused = not (could_open and _can_open(self.path))
        steady = data == self._bytes()
        self._stamp, self._data = (stamp, data) if steady else ((), None)
        self.read_only = self._why_read_only(data) if self.contents.titles else None

    def _bytes(self) -> bytes | None:
        try:
            return (
                patiently(self.path.read_bytes) if self.path.is_file() and self.path.stat().st_size < _LARGEST else None
            )
        except OSError:
            return None

    def _why_read_only(self, data: bytes | None) -> Text | None:
        if why := NOT_XLSX if data is None else obstacle(data):
            return why
        real = self.path.resolve()
        if not (os.access(real, os.W_OK) and os.access(real.parent, os.W_OK) and real.stat().st_mode & 0o222):
            return Text("This workbook or its folder is read-only.")
        return None

    def trial(self, edits: Iterable[Edit]) -> tuple[Contents, Plan]:
        """What the reader would say after these edits. Raises InputError as `save` would for a changed row."""
        with collector_paused():
            plan = Plan(self.contents, edits)
            return plan.after, plan

    def save(self, edits: Iterable[Edit]) -> Plan:
        """Write all of the edits or none. Raises InputError or OSError."""
        edits, real = list(edits), self.path.resolve()
        with self._turn:
            self._refuse_unless_writable()
            with locked(real.with_name(f".{real.name}.lock"), PATIENCE):
                for _ in range(_TRIES):
                    if self._data != self._bytes():
                        self._load(_stamp(self.path))
                    self._refuse_unless_writable()
                    plan = Plan(self.contents, edits)
                    if not any(plan.cells.values()) or self._write(plan, real):
                        return plan
        raise self._refusal(_BUSY)

    def _refuse_unless_writable(self) -> None:
        if self._ask_if_open_elsewhere():
            raise self._refusal(OPEN_ELSEWHERE)
        if not self.contents.titles:
            self.refresh()
        if self.read_only or not self.contents.titles:
            raise self._refusal(self.read_only or _NO_WORKBOOK)

    def _write(self, plan: Plan, real: Path) -> bool:
        """False if somebody else has saved it meanwhile."""
        if self._data is None:
            return False
        with _folder_beside(real) as folder:
            draft = folder / self.path.name
            try:
                written = write_draft(draft, self._data, self.contents, plan, self._deleted)
            except UnfaithfulError:
                raise self._give_up() from None
            copy_permissions(real, draft)
            stamp = _stamp(draft)
            if self._ask_if_open_elsewhere() or self._data != self._bytes():
                return False
            try:
                move(draft, real)
            except PermissionError:
                raise self._refusal(OPEN_ELSEWHERE if self._ask_if_open_elsewhere() else _HELD) from None
        self.contents, self._data, self._stamp = written.contents, written.data, stamp
        self._deleted |= written.deleted
        plan.after = written.contents  # with what formulas made of it, such as a course's id
        plan.undo = [self._as_saved(edit) for edit in plan.undo]
        return True

    def _as_saved(self, edit: Edit) -> Edit:
        """Formulas may have changed more of its row than was planned."""
        saved = self.contents.sheet(edit.record.sheet).records.get(edit.record.row) if edit.record.cells else None
        return edit._replace(record=saved) if saved else edit

    def _give_up(self) -> InputError:
        self.read_only = _UNFAITHFUL
        return self._refusal(_UNFAITHFUL)

    def _refusal(self, text: Text) -> InputError:
        return InputError([Note(text, origin_of(self.path))], self.contents.language)

    def copy(self, folder: Path) -> Path:
        """A workbook in `folder` that can be edited. Of a file that cannot be, it has only the values."""
        with self._turn:
            self.refresh()
            contents, data = self.contents, self._data
            if not contents.titles:
                raise self._refusal(_NO_WORKBOOK)
            suffix = self.path.suffix
            if data is None or obstacle(data) or self.read_only is _UNFAITHFUL:
                suffix = ".xlsx"
                # A file of a folder, or one that stands alone, is known by more than its title.
                ours = {title: SHEETS[name].name(contents.language) for name, title in contents.titles.items()}
                titles = ours if any(source.path for source in contents.sources) else {}
                grids = {titles.get(title, title): grid for title, grid in _in_order(contents).items()}
                data = of_values(grids, {source.name for source in contents.sources if source.hidden})
        target = folder / f"{self.path.resolve().name if self.path.is_dir() else self.path.stem}{suffix}"
        target = free_name(target, "copy") if os.path.lexists(target) else target
        write_new(target, data)
        if contents.problem and Contents.load(target, exams=self.exams).problem != contents.problem:
            target.unlink()
            raise self._refusal(_NO_COPY)
        return target


def _in_order(contents: Contents) -> dict[str, Grid]:
    return {source.name: contents.grids[source.name] for source in contents.sources if source.name in contents.grids}


@contextmanager
def _folder_beside(path: Path) -> Iterator[Path]:
    """Not one of tempfile's: those admit only their owner, and on Windows so does a file that was made in one."""
    folder = path.with_name(f".komawari-{os.urandom(4).hex()}")
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _files(path: Path) -> list[Path]:
    return [file for file in (sorted(path.iterdir()) if path.is_dir() else [path]) if file.is_file()]


def _can_open(path: Path) -> bool:
    try:
        for file in _files(path):
            if not file.name.startswith("~$"):  # Excel lets nobody open its mark
                file.open("rb").close()
    except OSError:
        return False
    return True


def _made_exams(workbook: Path) -> list[object]:
    name = workbook.resolve().name if workbook.is_dir() else workbook.stem
    return [_stamp(path) for path in usual_places(workbook, name, "exams")]


def _stamp(path: Path) -> object:
    try:
        found = [(file.name, file.stat()) for file in _files(path)]
        return [(name, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_mode) for name, stat in found]
    except OSError:
        return None


OPEN_ELSEWHERE = Text(
    "This workbook is open in Excel or LibreOffice, so it cannot be changed here. What you save there shows here."
)
_HELD = Text("Another program is holding this workbook, or you may not replace it, so nothing was saved. Try again.")
_BUSY = Text("Another program keeps saving this workbook, so nothing was saved. Try again.")
_NO_WORKBOOK = Text("This cannot be read as a workbook, so it cannot be changed here.")
_UNFAITHFUL = Text("This workbook cannot be saved here without changing other cells, so it is not written to.")
_NO_COPY = Text(
    "A copy would not mean the same as this file. Save it from Excel as .xlsx, with values for its formulas."
)
