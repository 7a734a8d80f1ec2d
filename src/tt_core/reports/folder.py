"""The output folder: which of its files are ours to replace, and what to do when one cannot be."""

from __future__ import annotations

import contextlib
import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..model import Note, Text
from ..system.files import back_up, digest, file_digest, free_name, is_open_elsewhere, staged, write_atomic

LEDGER = ".komawari.json"
# The ledger can be edited or come from elsewhere, so it is believed only about names that we would write.
_OURS = re.compile(r"(timetable|result)(\.new-\d+)?\.\w+|calendars/(classes|teachers)/[^/\\:]+\.ics")


class _Entry(NamedTuple):
    sha256: str
    edition: str  # names the timetable that the file shows


class OutputFolder:
    """Writes files, and keeps a ledger of them, by which the next run tells an edited file from its own."""

    def __init__(self, path: Path, edition: str, inputs: Iterable[str | os.PathLike[str]], notes: list[Note]) -> None:
        """`notes` is added to."""
        path.mkdir(parents=True, exist_ok=True)
        self.path = path
        self.paths: list[Path] = []
        self._notes = notes
        self._edition = edition
        self._inputs = {_identity(each) for each in inputs} - {None}
        self._ledger = _read_ledger(path / LEDGER)
        self._current: set[str] = set()

    def write(self, name: str, data: bytes) -> None:
        """Write a file, or, if it is locked, one beside it. Raises OSError if the folder takes neither."""
        path = self.path / name
        nested = "/" in name
        if nested:
            path.parent.mkdir(parents=True, exist_ok=True)
        self._current.add(name)
        # Calendars come in thousands and can be made again, so they are not worth a disk flush each.
        with staged(path, data, sync=not nested) as temporary:
            if not self._replace(name, temporary):
                locked, path = path, free_name(path, "new")
                os.replace(temporary, path)
                self._say(
                    f"{locked} is open in another program or cannot be replaced, so it is NOT this result. "
                    f"The new one is {path.name}. Close {locked.name}, then rename the new one or run again.",
                    f"{locked} は他のプログラムで開かれているなどの理由で置き換えられず、古い内容のままです。"
                    f"今回の結果は {path.name} に保存しました。{locked.name} を閉じてから、"
                    "新しいファイルの名前を変えるか、もう一度実行してください。",
                )
        written = path.relative_to(self.path).as_posix()
        self._current.add(written)
        self._ledger[written] = _Entry(digest(data), self._edition)
        self.paths.append(path)

    def clear_stale(self, *, keep: bool) -> None:
        """Take away what earlier runs wrote about another timetable.

        With `keep`, it gets backup names, all but the calendars, which can be made again from the rest.
        """
        removed = []
        folded = {name.casefold(): self.path / name for name in self._current}
        for name, entry in list(self._ledger.items()):
            path = self.path / name
            if name in self._current or (entry.edition == self._edition and ".new-" not in name):
                continue
            # Where case does not count, a teacher's old spelling is the very file that was just written.
            if (twin := folded.get(name.casefold())) and _identity(twin) == _identity(path):
                del self._ledger[name]
                continue
            try:
                if is_open_elsewhere(path):
                    raise PermissionError(path)
                if path.is_file() and not self._set_aside(name, always=keep and "/" not in name):
                    path.unlink()
                    removed.append(name)
                del self._ledger[name]
            except OSError:
                self._say(
                    f"{path} is from an earlier run and could not be removed. Close it and delete it.",
                    f"{path} は以前の実行結果ですが、削除できませんでした。閉じてから削除してください。",
                )
        if removed:
            names = ", ".join(removed[:4]) + (", …" if len(removed) > 4 else "")
            self._say(
                f"Removed an earlier run's files, which this run does not write: {names}",
                f"今回は出力しない、以前の実行結果のファイルを削除しました: {names}",
            )
            for name in ("calendars/classes", "calendars/teachers", "calendars"):
                with contextlib.suppress(OSError):
                    (self.path / name).rmdir()

    def save_ledger(self) -> None:
        files = {name: entry._asdict() for name, entry in self._ledger.items()}
        # Without a ledger, the next run backs up more than it needs to, and nothing worse.
        with contextlib.suppress(OSError):
            write_atomic(self.path / LEDGER, json.dumps({"format": 1, "files": files}), sync=False)

    def _replace(self, name: str, temporary: Path) -> bool:
        path = self.path / name
        if is_open_elsewhere(path):
            return False
        try:
            if path.is_file():
                self._set_aside(name)
            os.replace(temporary, path)
        except OSError:
            return False
        return True

    def _set_aside(self, name: str, *, always: bool = False) -> bool:
        """Move a file to a backup name if it must not be lost, and say whether it was."""
        path = self.path / name
        if _identity(path) in self._inputs:
            why = Text("is an input of this run", "は今回の入力ファイルなので")
        elif name not in self._ledger:
            why = Text("was already there", "がすでにあったので")
        elif file_digest(path) != self._ledger[name].sha256:
            why = Text("has been edited", "は編集されていたので")
        elif always:
            why = Text("is from an earlier run", "は以前の実行結果なので")
        else:
            return False
        backup = back_up(path).name
        self._say(f"{path} {why.en}, so it is kept as {backup}.", f"{path} {why.ja}、{backup} として残しました。")
        return True

    def _say(self, en: str, ja: str) -> None:
        self._notes.append(Note(Text(en, ja)))


def _identity(path: str | os.PathLike[str]) -> tuple[int, int] | str | None:
    """The same for every name of one file. Some network drives give no file numbers."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(os.path.realpath(path))


def _read_ledger(path: Path) -> dict[str, _Entry]:
    try:
        files = json.loads(path.read_bytes())["files"]
        return {name: _Entry(each["sha256"], each["edition"]) for name, each in files.items() if _OURS.fullmatch(name)}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}
