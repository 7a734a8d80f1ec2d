"""Which folder may take which files: public ones never share a folder with the office's, nor any with an input."""

from __future__ import annotations

import json
import os
import re
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..formats.output_folder import PUBLIC_EDITION
from ..formats.timetable.checksums import CHECKSUM_SHEET
from ..locale import LANGUAGES
from ..model import InputError, Language, Note, Problem, Remedy, Text
from ..spelling.notation import notation
from ..system.files import identity
from ..system.folder import OURS, read_ledger
from .words import OFFICE_WORDS

_ONLY_THE_OFFICE_HAS = re.compile(
    r"(enrolments|seats|unmet-requests|section-changes)\b.*\.csv|(students|teachers|door-lists)\b.*\.html"
    r"|timetable\b.*\.(fet|xml)|history\.sqlite.*"
)
_FOR_EITHER = re.compile(r".*\.xlsx|timetable\b.*\.html|result\b.*\.json")
_LONGEST_PUBLIC_RECORD = 1000  # bytes
_MOST_NAMED = 3


def default_folder(name: str, list_name: str = "timetable", *, public: bool = False) -> Path:
    """`list_name` is the Notation's."""
    office = f"{name}-{list_name}"
    return Path(f"{office.removesuffix('-timetable')}-public" if public else office)


def check_folder(
    problem: Problem, folder: str | os.PathLike[str], *, public: bool = False, language: Language | None = None
) -> None:
    """Raises InputError if the problem's files must not be written there."""
    folder = Path(folder)
    text = _would_replace_input(problem, folder) or _is_of_other_kind(problem, folder)
    text = text or (_is_private(problem, folder) if public else _is_public(folder))
    if text:
        raise InputError([Note(text)], language or problem.language)


def _would_replace_input(problem: Problem, folder: Path) -> Text | None:
    if (here := identity(folder)) is None:
        return None
    inside = [path for path in map(Path, problem.sources) if identity(path.parent) == here]
    # In a folder of CSV files, an output would be read as one more sheet.
    if len(inside) > 1 or any(OURS.fullmatch(path.name.casefold()) for path in inside):
        return Text("{folder} holds the input, which an output could replace.", folder=folder).with_remedy(
            Remedy("out")
        )
    return None


def _is_of_other_kind(problem: Problem, folder: Path) -> Text | None:
    """The exams would replace the lectures' files, or the other way round."""
    stems = {name.partition(".")[0] for name in read_ledger(folder).files if name.endswith((".csv", ".xlsx", ".html"))}
    (other,) = {"timetable", "exams"} - {notation(problem.week).list_name}
    if other not in stems or problem.format != "workbook":
        return None
    text = Text("{folder} holds {other}.*, and exams and lectures need a folder each.", folder=folder, other=other)
    return text.with_remedy(Remedy("out"))


def _is_private(problem: Problem, folder: Path) -> Text | None:
    whole = folder.resolve()
    inputs = (path.name for path in map(Path, problem.sources) if whole in path.resolve().parents)
    if not (names := list(dict.fromkeys([*inputs, *_office_files(folder)]))):
        return None
    shown = ", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED)
    return Text(
        "{folder} holds the office's files ({shown}), so public ones are not written there.", folder=folder, shown=shown
    ).with_remedy(Remedy("out"))


def _is_public(folder: Path) -> Text | None:
    """A folder that an earlier release left with files of both kinds is the office's."""
    written = read_ledger(folder).files.items()
    has_public = any(entry.edition.endswith(PUBLIC_EDITION) and (folder / name).exists() for name, entry in written)
    if not (has_public or _is_public_record(folder / "result.json")) or any(_office_files(folder)):
        return None
    return Text("{folder} holds public files, so the office's are not written there.", folder=folder).with_remedy(
        Remedy("out")
    )


def _office_files(folder: Path) -> Iterator[str]:
    written = read_ledger(folder).files
    for name in sorted(_names(folder)):
        if name in written:
            private = not written[name].edition.endswith(PUBLIC_EDITION)
        elif _FOR_EITHER.fullmatch(name):
            private = _is_office_copy(folder / name)
        else:
            private = bool(_ONLY_THE_OFFICE_HAS.fullmatch(name.casefold()))
        if private:
            yield name


def _is_office_copy(path: Path) -> bool:
    """Whether a file, such as a backup or one that somebody has put there, is the office's by its contents."""
    if path.suffix == ".json":
        return not _is_public_record(path)
    try:
        if path.suffix == ".html":
            return b'"public":false' in path.read_bytes()
        with zipfile.ZipFile(path) as book:
            sheets = book.read("xl/workbook.xml").decode(errors="replace")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False
    return CHECKSUM_SHEET in sheets and any(
        f'name="{OFFICE_WORDS["summary"](language)}"' in sheets for language in LANGUAGES
    )


def _names(folder: Path) -> Iterable[str]:
    try:
        return os.listdir(folder)
    except OSError:  # it is not there yet, or the writing will say what is wrong with it
        return ()


def _is_public_record(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return json.loads(file.read(_LONGEST_PUBLIC_RECORD))["public"] is True
    except (OSError, ValueError, LookupError, TypeError):
        return False
