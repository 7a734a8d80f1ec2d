"""Replace the files of an output folder as one step, whatever stops the process.

Under a lock, the new files are gathered in a hidden folder, and then a plan is saved beside them. Until then the old
files are untouched. From then on the plan is carried out: by this run, or else by the next that opens the folder. So
each step of it must be safe to take twice.
"""

from __future__ import annotations

import json
import os
import re
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from .files import (
    digest,
    file_digest,
    free_name,
    identity,
    is_open_elsewhere,
    move,
    patiently,
    storable,
    write_atomic,
    write_new,
)
from .locks import locked

LEDGER, LOCK, STAGE = ".komawari.json", ".komawari.lock", ".komawari-new"
PATIENCE = 120  # seconds to wait for another run
_PLAN = "plan.json"
# Ledgers and plans can be edited or come from elsewhere, so they are believed only about names that we would write.
OURS = re.compile(
    r"(timetable|result|enrolments|dates|notice|students|unmet-requests|section-changes)(\.new-\d+)?\.\w+"
    r"|(exams|seats|duties|door-lists)(\.new-\d+)?\.\w+|classes(\.new-\d+)?\.html"
    r"|teachers(\.new-\d+)?\.html|calendars/(classes|teachers)/[^/\\:]+\.ics"
)
_OF_ONE_RUN = ("section-changes.csv", "unmet-requests.csv")  # another run may have none for the same timetable
_NEW = re.compile(r"\.new-\d+(?=\.\w+$)")  # in the name of a file that could not take its place
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError)


class Event(NamedTuple):
    """What became of a file that was not simply replaced. `now` is where it went, or if it is locked, the new one."""

    kind: Literal["input", "foreign", "edited", "kept", "locked", "removed", "stuck"]
    path: Path
    now: Path | None = None


class Entry(NamedTuple):
    sha256: str
    edition: str  # names the timetable that the file shows


@dataclass
class Ledger:
    """What earlier runs wrote, by which an edited file is told from one of ours."""

    files: dict[str, Entry] = field(default_factory=dict)
    about: dict[str, Any] = field(default_factory=dict)  # what the last writer said of its result
    edition: str = ""  # of that result. A file of another could not be replaced, and is left over


@dataclass
class _Plan:
    edition: str
    about: dict[str, Any]
    files: dict[str, str]  # checksums by name; the n-th waits in the stage as "n"
    inputs: list[str]
    backup: int  # the one number in the names of all this run's backups, so that those of a timetable go together
    kept: list[str] = field(default_factory=list)  # the earlier files that are backed up though they are as written


@dataclass
class Outcome:
    paths: list[Path] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)


def replace_files(
    folder: Path,
    files: Iterable[tuple[str, bytes]],
    edition: str,
    *,
    inputs: Iterable[str | os.PathLike[str]] = (),
    about: dict[str, Any] | None = None,
    to_keep: Callable[[Ledger], Iterable[str]] = lambda _: (),
) -> Outcome:
    """Write `files` in place of those of any other edition. Raises OSError.

    `inputs`, and files that are not as we wrote them, get backup names. So do those that `to_keep` names. It is
    called while no other run can write, and may raise to leave the folder as it is.
    """
    folder.mkdir(parents=True, exist_ok=True)
    stage = folder / STAGE
    with locked(folder / LOCK, PATIENCE):
        finished = _recover(folder) or Outcome()
        try:
            stage.mkdir()
            sums = _gather(folder, files)
            ledger = read_ledger(folder)
            given = set(map(identity, inputs)) - {None}
            protected = [name for name in {*ledger.files, *sums} if identity(folder / name) in given]
            plan = _Plan(edition, about or {}, sums, protected, next_number(folder, "backup"), [*to_keep(ledger)])
            write_atomic(stage / _PLAN, json.dumps(asdict(plan)))
        except BaseException:
            with suppress(OSError):
                _clear(folder)
            raise
        outcome = _Change(folder, plan, ledger).make()
    return Outcome(outcome.paths, finished.events + outcome.events)


def settle(folder: Path) -> Outcome | None:
    """Before reading: wait for a run that is writing, and finish for one that was stopped. Raises OSError.

    The answer is None if there was nothing to finish.
    """
    if not (os.path.lexists(folder / STAGE) or os.path.lexists(folder / LOCK)):
        return None
    with locked(folder / LOCK, PATIENCE):
        return _recover(folder)


def is_unsettled(folder: Path) -> bool:
    """Whether the folder may hold files of two timetables."""
    return os.path.exists(folder / STAGE / _PLAN)


def plain_name(name: str) -> str:
    """timetable.csv for timetable.new-1.csv."""
    return _NEW.sub("", name)


def _gather(folder: Path, files: Iterable[tuple[str, bytes]]) -> dict[str, str]:
    sums: dict[str, str] = {}
    made = {""}
    for name, data in files:
        parent = name.rpartition("/")[0]
        if parent not in made:
            (folder / parent).mkdir(parents=True, exist_ok=True)
            made.add(parent)
        # Calendars come in thousands and can be made again, so they are not worth a disk flush each.
        write_new(folder / STAGE / str(len(sums)), data, sync=not parent)
        sums[storable(name)] = digest(data)
    return sums


def _recover(folder: Path) -> Outcome | None:
    if plan := _read_plan(folder):
        return _Change(folder, plan, read_ledger(folder)).make(resumed=True)
    _clear(folder)
    return None


def _clear(folder: Path) -> None:
    if os.path.lexists(folder / STAGE):
        patiently(shutil.rmtree, folder / STAGE)
    for name in ("calendars/classes", "calendars/teachers", "calendars"):
        with suppress(OSError):
            (folder / name).rmdir()


def next_number(folder: Path, word: str) -> int:
    """For names such as `timetable.WORD-3.csv`: higher than any that is there, so that the latest has the highest."""
    taken = (int(found[1]) for name in os.listdir(folder) if (found := re.search(rf"\.{word}-(\d{{1,9}})", name)))
    return 1 + max(taken, default=0)


class _Change:
    """Carries out a plan."""

    def __init__(self, folder: Path, plan: _Plan, ledger: Ledger) -> None:
        self._folder, self._plan, self._known = folder, plan, ledger.files
        self._left_over = {name for name, entry in ledger.files.items() if entry.edition != ledger.edition}
        self._staged = {name: folder / STAGE / str(index) for index, name in enumerate(plan.files)}
        self._written: dict[str, str] = {}
        self._outcome = Outcome()

    def make(self, *, resumed: bool = False) -> Outcome:
        plan = self._plan
        waiting = {name for name, staged in self._staged.items() if not resumed or staged.exists()}
        # The old go before any new one comes: where case does not count, two spellings of a name are one file.
        if len(waiting) == len(plan.files):
            self._clear_old()
        for name, sha256 in plan.files.items():
            if name not in waiting:
                self._find(name, sha256)
            elif not resumed or file_digest(self._staged[name]) == sha256:  # a power cut can spoil a calendar
                self._place(name, sha256)
        files = {name: entry for name, entry in self._known.items() if os.path.lexists(self._folder / name)}
        files |= {name: Entry(sha256, plan.edition) for name, sha256 in self._written.items()}
        ledger = {
            "format": 1,
            "about": plan.about,
            "edition": plan.edition,
            "files": {name: entry._asdict() for name, entry in files.items()},
        }
        stage = self._folder / STAGE
        # Without a ledger, the next run backs up more than it needs to, and nothing worse.
        with suppress(OSError):
            write_atomic(stage / LEDGER, json.dumps(ledger), sync=False)
            move(stage / LEDGER, self._folder / LEDGER)
        with suppress(OSError):
            patiently((stage / _PLAN).unlink)
            _clear(self._folder)
        self._outcome.paths = [self._folder / name for name in self._written]
        return self._outcome

    def _clear_old(self) -> None:
        plan, kept = self._plan, set(self._plan.kept)
        for name, entry in list(self._known.items()):
            path = self._folder / name
            still_true = entry.edition == plan.edition and not _NEW.search(name) and name not in _OF_ONE_RUN
            current = name in plan.files or still_true
            if (current and name not in kept) or not path.is_file():
                continue
            del self._known[name]
            try:
                if is_open_elsewhere(path):
                    raise PermissionError(path)
                if self._set_aside(name, entry):
                    continue
                if name in kept:
                    self._back_up(name, "kept")
                else:
                    patiently(path.unlink)
                    self._tell("removed", path)
            except OSError:
                # One that must not be lost and has no copy stays unknown, so that the run that replaces it keeps it.
                if name not in kept or self._copy_to_backup(name):
                    self._known[name] = entry
                if name not in plan.files:
                    self._tell("stuck", path)

    def _backup_path(self, name: str) -> Path:
        """timetable.csv becomes timetable.backup-1.csv, and calendars/ calendars.backup-1/."""
        first, *rest = plain_name(name).split("/")
        number = self._plan.backup + (name in self._left_over)  # which is no file of the others' timetable
        backup = self._folder.joinpath(f"{Path(first).stem}.backup-{number}{Path(first).suffix}", *rest)
        backup.parent.mkdir(parents=True, exist_ok=True)
        return free_name(backup, "backup") if os.path.lexists(backup) else backup

    def _back_up(self, name: str, why: str) -> None:
        move(self._folder / name, backup := self._backup_path(name))
        self._tell(why, self._folder / name, self._folder / backup.relative_to(self._folder).parts[0])

    def _copy_to_backup(self, name: str) -> bool:
        """For a file that cannot be moved: the other backups of its timetable would not be whole without it."""
        try:
            write_atomic(self._backup_path(name), (self._folder / name).read_bytes())
        except OSError:
            return False
        return True

    def _place(self, name: str, sha256: str) -> None:
        """Put a file in its place, or, if that is locked, beside it. Raises OSError if the folder takes neither."""
        path = self._folder / name
        try:
            if is_open_elsewhere(path):
                raise PermissionError(path)
            if path.is_file():
                self._set_aside(name, self._known.get(name))
            elif "/" in name:
                path.parent.mkdir(parents=True, exist_ok=True)
            move(self._staged[name], path)
        except OSError:
            beside = free_name(path, "new")
            move(self._staged[name], beside)
            self._tell("locked", path, beside)
            name = beside.relative_to(self._folder).as_posix()
        self._written[name] = sha256

    def _find(self, name: str, sha256: str) -> None:
        """A file that the stopped run had placed."""
        path = self._folder / name
        if file_digest(path) != sha256:
            for beside in self._folder.glob(f"{path.stem}.new-*{path.suffix}") if "/" not in name else ():
                if file_digest(beside) == sha256:
                    self._tell("locked", path, beside)
                    name = beside.name
        self._written[name] = sha256

    def _set_aside(self, name: str, entry: Entry | None) -> bool:
        """Move a file to a backup name if it must not be lost, and say whether it was."""
        if name in self._plan.inputs:
            self._back_up(name, "input")
        elif entry is None:
            self._back_up(name, "foreign")
        elif file_digest(self._folder / name) != entry.sha256:
            self._back_up(name, "edited")
        else:
            return False
        return True

    def _tell(self, *event: Any) -> None:
        self._outcome.events.append(Event(*event))


def read_ledger(folder: Path) -> Ledger:
    try:
        ledger = json.loads(patiently((folder / LEDGER).read_bytes))
        files = {
            storable(name): Entry(entry["sha256"], entry["edition"])
            for name, entry in ledger["files"].items()
            if OURS.fullmatch(name)
        }
        for name in list(filter(_NEW.search, files)):
            plain = plain_name(name)
            if not (folder / name).exists() and file_digest(folder / plain) == files[name].sha256:
                files[plain] = files.pop(name)  # it was renamed, as the warning had asked
        # Earlier releases did not record the edition, but result.json is of every run.
        edition = ledger.get("edition") or (files.get("result.json") or next(iter(files.values()))).edition
        return Ledger(files, dict(ledger.get("about", {})), str(edition))
    except (OSError, StopIteration, *_MALFORMED):
        return Ledger()


def _read_plan(folder: Path) -> _Plan | None:
    """Raises OSError for a plan that is there and cannot be read: the files that wait with it must not be cleared."""
    try:
        plan = _Plan(**json.loads(patiently((folder / STAGE / _PLAN).read_bytes)))
        plan.files = {storable(name): sha256 for name, sha256 in plan.files.items()}
        plan.inputs, plan.backup = list(map(storable, plan.inputs)), int(plan.backup) or 1
        plan.kept = list(map(storable, plan.kept))
    except (FileNotFoundError, *_MALFORMED):
        return None
    return plan if all(map(OURS.fullmatch, plan.files)) else None
