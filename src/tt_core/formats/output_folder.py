"""Open the folder that a timetable lies in, and find its companions there: its students' sections and its dates."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from tt_core.model import Note, Origin, Problem, Text
from tt_core.spelling.notation import notation
from tt_core.system.files import file_digest
from tt_core.system.folder import Entry, is_unsettled, plain_name, read_ledger, settle

SECTIONS_FILE = "enrolments.csv"
DATES_FILE = "dates.csv"
PUBLIC_EDITION = "-public"  # ends the edition of a public file
IMPORT_LEDGER = ".komawari-import.json"  # what the last import wrote, which may be replaced if it is still so

_NUMBERED = re.compile(r"(?:timetable|exams)(\.(backup|public)-\d+)\.\w+")


def list_names(problem: Problem) -> tuple[str, str]:
    """The file of a timetable's places, and that of its students."""
    written = notation(problem.week)
    return f"{written.list_name}.csv", f"{written.roll_name}.csv"


def usual_places(workbook: Path, name: str, list_name: str) -> tuple[Path, Path]:
    """Where the app and a command write a workbook's list, unless they are told otherwise."""
    usual = Path(f"{name}-{list_name}", f"{list_name}.csv")
    return workbook.resolve().parent / usual, usual


def settled(folder: Path) -> list[Note]:
    """Finish what a stopped run was writing, so that the file to be read agrees with its neighbours."""
    try:
        outcome = settle(folder)
    except OSError as error:
        if not is_unsettled(folder):
            return []
        text = Text(
            "A run has not finished writing here, and that cannot be done for it ({strerror}). The files may "
            "show different timetables. Run it again.",
            strerror=error.strerror,
        )
        return [Note(text, Origin(file=str(folder)))]
    if outcome is None:
        return []
    others = ", ".join(dict.fromkeys(event.now.name for event in outcome.events if event.now))
    text = Text("A run was stopped while it wrote here. Its files are now all in place.")
    if others:
        text = Text("{said} Look at these too: {names}", said=text, names=others)
    return [Note(text, Origin(file=str(folder)))]


def companion_files(timetable: Path, name: str) -> list[Path]:
    """The file of this name, or a backup of it, that belongs to a timetable. Several, if there is no telling which."""
    files = read_ledger(timetable.parent).files
    own = files.get(timetable.name)
    is_ours = _is_intact(timetable, files) or _NUMBERED.fullmatch(timetable.name)
    if is_ours or name not in map(plain_name, files):
        return _distinct([_written_with(timetable, name, files)])
    # A copy belongs with its original, which a later run may have set aside along with its sections.
    content, siblings = file_digest(timetable), sorted(timetable.parent.glob("timetable.*"))
    ours = [path for path in siblings if _NUMBERED.fullmatch(path.name) or _is_intact(path, files)]
    originals = [path for path in ours if file_digest(path) == content]
    if own and (not originals or not _is_intact(timetable.with_name(name), files)):
        return _distinct([_written_with(timetable, name, files)])  # edited where it lay
    if originals:
        return _distinct(_written_with(path, name, files) for path in originals)
    set_aside = sorted(timetable.parent.glob(f"{Path(name).stem}.*.csv"))
    return _distinct([_existing([timetable.with_name(name)]), *set_aside])


def _is_intact(path: Path, files: Mapping[str, Entry]) -> bool:
    return path.name in files and files[path.name].sha256 == file_digest(path)


def _distinct(paths: Iterable[Path | None]) -> list[Path]:
    by_content: dict[str | None, Path] = {}
    for path in filter(None, paths):
        by_content.setdefault(file_digest(path), path)
    return list(by_content.values())


def _written_with(timetable: Path, name: str, files: Mapping[str, Entry]) -> Path | None:
    if own := files.get(timetable.name):
        names = [other for other, entry in files.items() if plain_name(other) == name and entry.edition == own.edition]
        if found := _existing(map(timetable.with_name, names)):
            return found
        if _is_outdated(timetable, files):
            return None
    elif numbered := _NUMBERED.fullmatch(timetable.name):
        return _existing([timetable.with_name(f"{Path(name).stem}{numbered[1]}.csv")])
    return _existing([timetable.with_name(name)])


def _is_outdated(timetable: Path, files: Mapping[str, Entry]) -> bool:
    """Whether a later run could not replace this timetable file, and wrote a newer one beside it."""
    newer = (name for name in files if name.startswith(f"{timetable.stem}.new-") and name.endswith(timetable.suffix))
    edition = files[timetable.name].edition
    return any(files[name].edition != edition and timetable.with_name(name).exists() for name in newer)


def _existing(paths: Iterable[Path]) -> Path | None:
    return next((path for path in paths if path.is_file()), None)


def edited_companion(folder: Path, name: str, written: str) -> Path | None:
    """The folder's file of this name, if it was written with this digest and has been changed since."""
    entry, path = read_ledger(folder).files.get(name), folder / name
    return path if entry and entry.sha256 == written and file_digest(path) not in (None, written) else None


def never_had_sections(timetable: Path) -> bool:
    """Whether a timetable file was written by an import, or for an input that had no students yet."""
    files = read_ledger(timetable.parent).files
    if (own := files.get(timetable.name)) is None:
        return timetable.name == "timetable.csv" and timetable.with_name(IMPORT_LEDGER).exists()
    return not own.edition.endswith(PUBLIC_EDITION) and SECTIONS_FILE not in map(plain_name, files)


def unedited_twin(timetable: Path) -> Path | None:
    """For a list that has been edited where it was written, the CSV or Excel file that still shows what it was."""
    files = read_ledger(timetable.parent).files
    twin = timetable.with_suffix(".xlsx" if timetable.suffix == ".csv" else ".csv")
    own, other = files.get(timetable.name), files.get(twin.name)
    if not own or not other or own.edition != other.edition:
        return None
    return twin if file_digest(timetable) != own.sha256 and file_digest(twin) == other.sha256 else None


def original_of(copy: Path, folder: Path) -> Path | None:
    """For a list that may have been edited, the timetable.csv in a folder that was written with the same sections."""
    files, original = read_ledger(folder).files, folder / "timetable.csv"
    if copy.suffix != ".csv" or _NUMBERED.fullmatch(copy.name) or not _is_intact(original, files):
        return None
    if file_digest(copy) == file_digest(original) or SECTIONS_FILE not in files:
        return None
    sections = [file_digest(path) for path in companion_files(copy, SECTIONS_FILE)]
    return original if sections == [files[SECTIONS_FILE].sha256] else None


def record_of(timetable: Path, folder: Path) -> Path | None:
    """The result.json in a folder, if it was written with the very sections that a list has."""
    files, record = read_ledger(folder).files, folder / "result.json"
    if timetable.suffix != ".csv" or _NUMBERED.fullmatch(timetable.name) or not _is_intact(record, files):
        return None
    sections = [file_digest(path) for path in companion_files(timetable, SECTIONS_FILE)]
    roll = files.get(SECTIONS_FILE)
    return record if roll and roll.edition == files[record.name].edition and sections == [roll.sha256] else None
