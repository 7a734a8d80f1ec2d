"""Choose the files of a result, and get them onto the disk whatever happens."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ..formats.output_folder import DATES_FILE, PUBLIC_EDITION, list_names
from ..model import InputError, Language, Note, Problem, Remedy, Result, Text, Timetable
from ..model.resolve import by_teacher
from ..system.files import digest, write_atomic
from ..system.folder import LOCK, PATIENCE, Ledger, next_number, replace_files
from ..system.locks import locked
from .dated_list import dates_bytes
from .folder import about, described, to_keep, why_keep_all
from .folder_refusals import check_folder
from .listing import csv_bytes, enrolments_bytes, section_changes_bytes, unmet_bytes

if TYPE_CHECKING:
    from ..scoring.words import Reported
    from .handout import Handout

FORMATS = ("csv", "xlsx", "html", "ics")
# The input decides whether these are written, as with result.json; naming them is harmless.
_IMPLIED = ("json", "sol", "fet", "xml")


@dataclass(frozen=True, slots=True, kw_only=True)
class Written:
    folder: Path  # not the one that was asked for, if that could not be written
    paths: tuple[Path, ...]
    notes: tuple[Note, ...] = ()
    backups: tuple[Path, ...] = ()  # of the earlier timetable, as far as no note names them


@dataclass(frozen=True)
class _Order:
    """What is to be written, with what several of its files need."""

    result: Result
    formats: tuple[str, ...] | None
    language: Language
    public: bool
    inputs: list[str | os.PathLike[str]]
    folder: Path
    notes: list[Note]  # which the writers add to

    @cached_property
    def wanted(self) -> set[str]:
        return set(FORMATS if self.formats is None else self.formats)

    @cached_property
    def lists(self) -> tuple[bytes, bytes, bytes]:
        """The two `list_names`, and dates.csv. Each is empty if there is none."""
        problem, timetable = self.result.problem, self.result.timetable
        if self.result.status == "impossible" and not timetable.placements:
            return b"", b"", b""
        listing, roll = reports_of(problem).lists(problem, timetable)
        return listing, b"" if self.public else roll, dates_bytes(problem, timetable)

    @cached_property
    def violations(self) -> Sequence[Reported]:
        from ..scoring.words import reported

        return [] if self.public else reported(self.result.problem, self.result.score.violations, self.language)


class WeekReports:
    """The lists and hand-outs of a week that repeats. Those that are slow to import are imported late."""

    def lists(self, problem: Problem, timetable: Timetable) -> tuple[bytes, bytes]:
        """The contents of the two `list_names`. The second is empty where no student is known by name."""
        return csv_bytes(problem, timetable), enrolments_bytes(problem, timetable) if problem.students else b""

    def handouts(self, order: _Order) -> Iterator[tuple[str, bytes]]:
        if not order.wanted - {"csv", *_IMPLIED}:
            return
        from .handout import Handout

        handout = Handout(order.result, order.language, order.violations, public=order.public)
        yield from _grid_files(handout, order)
        if "html" in order.wanted and not order.public:
            yield from _teachers_file(order.result, order.language)
        if "ics" in order.wanted:
            yield from _calendar_files(handout, order)

    def shown(self, result: Result, names: list[str], language: Language, columns: int) -> list[str]:
        """As text, for each student, class, teacher or room that goes by one of the names. Raises InputError."""
        from .handout import Handout
        from .terminal import find, week_text

        handout = Handout(result, language)
        return [week_text(handout, viewer, columns) for name in names for viewer in find(handout, name)]


class SessionReports(WeekReports):
    def lists(self, problem: Problem, timetable: Timetable) -> tuple[bytes, bytes]:
        from .exams.lists import list_files

        return list_files(problem, timetable)

    def handouts(self, order: _Order) -> Iterator[tuple[str, bytes]]:
        from .exams.files import handout_files

        return handout_files(order.result, order.language, order.wanted, order.notes, public=order.public)

    def shown(self, result: Result, names: list[str], language: Language, columns: int) -> list[str]:
        from .exams.files import table_texts

        return list(table_texts(result, names, language))


def reports_of(problem: Problem) -> WeekReports:
    """The one place where a set of reports is chosen."""
    return SessionReports() if problem.week.sittings else WeekReports()


def _parse_formats(formats: str | Iterable[str], language: Language = "en") -> tuple[str, ...]:
    """Check the names of formats, given one by one or joined by commas."""
    words = formats.split(",") if isinstance(formats, str) else formats
    names = tuple(dict.fromkeys(word.strip().lower() for word in words if word.strip()))
    for name in names:
        if name not in FORMATS + _IMPLIED:
            known = ", ".join(FORMATS)
            text = Text("There is no output format {name!r}. The formats are {known}.", name=name, known=known)
            raise InputError([Note(text)], language)
    return names


def write_outputs(
    result: Result,
    folder: str | os.PathLike[str],
    *,
    formats: str | Iterable[str] | None = None,
    language: Language | None = None,
    public: bool = False,
    public_changes: bool = False,
    inputs: Iterable[str | os.PathLike[str]] = (),
) -> Written:
    """Write result.json and the timetable: by default in every format, with calendars if there are dates for them.

    The folder gets all of the files or none. Its earlier timetable, edited outputs and `inputs` are kept under backup
    names. If the folder cannot be written, a temporary one is used, and a note says so. `public` leaves out
    everybody's wishes, all costs, every file that names students and, without `public_changes`, the list of what moved.
    Raises InputError for a folder that `check_folder` refuses.
    """
    language = language or result.problem.language
    chosen = None if formats is None else _parse_formats(formats, language)
    check_folder(result.problem, folder, public=public, language=language)
    if public and not public_changes:
        result = replace(result, changes=None)
    order = _Order(result, chosen, language, public, [*inputs, *result.problem.sources], Path(folder), [])
    try:
        return _write(order)
    except OSError as error:
        cause = error.strerror or str(error)
    import tempfile

    refuge = None
    try:
        refuge = Path(tempfile.mkdtemp(prefix="komawari-"))
        text = Text(
            "Could not write to {folder} ({cause}). The result is in {refuge} instead. That folder is temporary: "
            "copy it somewhere safe.",
            folder=folder,
            cause=cause,
            refuge=refuge,
        ).with_remedy(Remedy("out"))
        return _write(replace(order, folder=refuge, notes=[Note(text)]))
    except OSError as error:
        text = Text(
            "Could not write to {folder} ({cause}), nor to a temporary folder. The disk may be full.",
            folder=folder,
            cause=cause,
        ).with_remedy(Remedy("out"))
        raise InputError([Note(text), *_salvage(result, refuge)], language) from error


def _salvage(result: Result, refuge: Path | None) -> list[Note]:
    """Save the lists alone: they are small, and every other file can be made from them."""
    if refuge is None:
        return []
    if result.timetable.placements:
        with suppress(OSError):
            path = _save_lists(result, refuge)
            text = Text("The timetable itself is saved as {path}. tt export makes the other files from it.", path=path)
            return [Note(text)]
    with suppress(OSError):
        refuge.rmdir()
    return []


def _write(order: _Order) -> Written:
    result, path, (listing, roll, dates) = order.result, order.folder, order.lists
    edition = digest(listing + roll + dates * result.problem.has_dated_rows)[:16] + PUBLIC_EDITION * order.public
    why = None

    def worth_keeping(ledger: Ledger) -> list[str]:
        nonlocal why
        # Again, since another run may have written here while this one waited for its turn.
        check_folder(result.problem, path, public=order.public, language=order.language)
        why = why_keep_all(path, ledger, result, edition)
        return list(ledger.files) if why else to_keep(path, ledger, edition, order.inputs)

    files = _files(order)
    outcome = replace_files(path, files, edition, inputs=order.inputs, about=about(result), to_keep=worth_keeping)
    notes = tuple(dict.fromkeys([*order.notes, *described(outcome.events, why)]))
    backups = dict.fromkeys(now for kind, _, now in outcome.events if now and kind == "kept" and not why)
    return Written(folder=path, paths=tuple(outcome.paths), notes=notes, backups=tuple(backups))


def keep_for_the_office(result: Result, folder: Path) -> Path:
    """Save a published timetable with its sections or seats, beside the office's own. Raises OSError."""
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder / LOCK, PATIENCE):
        return _save_lists(result, folder, f".public-{next_number(folder, 'public')}.csv")


def _save_lists(result: Result, folder: Path, suffix: str = ".csv") -> Path:
    """The files that between them are the whole timetable. The one that is returned is written last."""
    problem, timetable = result.problem, result.timetable
    path, roll_path, dates_path = ((folder / name).with_suffix(suffix) for name in (*list_names(problem), DATES_FILE))
    listing, roll = reports_of(problem).lists(problem, timetable)
    if roll:
        write_atomic(roll_path, roll)
    if timetable.on_dates:
        write_atomic(dates_path, dates_bytes(problem, timetable))
    write_atomic(path, listing)
    return path


def _files(order: _Order) -> Iterator[tuple[str, bytes]]:
    from .record import as_record, json_bytes, public_record

    result, (listing, roll, dates) = order.result, order.lists
    if listing and "csv" in order.wanted:
        yield list_names(result.problem)[0], listing
    if dates and "csv" in order.wanted:
        yield DATES_FILE, dates
    record = public_record(result) if order.public else as_record(result, order.language, order.violations)
    yield "result.json", json_bytes(record)
    if not listing:
        return
    if roll:
        yield from _student_files(result, roll)
    yield from _in_input_format(result, order.public)
    yield from reports_of(result.problem).handouts(order)


def _teachers_file(result: Result, language: Language) -> Iterator[tuple[str, bytes]]:
    """Other formats than a workbook get one only where their teachers have goals of their own."""
    problem = result.problem
    if problem.teachers and (problem.format == "workbook" or by_teacher(problem)):
        from .teachers import teachers_page

        yield "teachers.html", teachers_page(result, language)


def _student_files(result: Result, roll: bytes) -> Iterator[tuple[str, bytes]]:
    yield list_names(result.problem)[1], roll
    if unmet := [violation for violation in result.score.broken if violation.kind == "unenrolled"]:
        yield "unmet-requests.csv", unmet_bytes(unmet)
    if result.section_changes:
        yield "section-changes.csv", section_changes_bytes(result.problem, result.section_changes)


def _in_input_format(result: Result, public: bool) -> Iterator[tuple[str, bytes]]:
    problem = result.problem
    if problem.format == "itc2019" and not public:  # it names the students
        from ..formats.itc.itc2019 import solution_bytes

        yield "timetable.xml", solution_bytes(problem, result.timetable, result.search_seconds)
    elif problem.format == "cbctt":
        from ..formats.itc.cbctt import sol_text

        yield "timetable.sol", sol_text(problem, result.timetable).encode()
    elif problem.format == "itc2007exam":
        from ..formats.itc.exams import sln_text

        yield "timetable.sln", sln_text(problem, result.timetable).encode()
    elif problem.format == "fet" and not public:  # it is the whole input
        from ..formats.fet import locked_fet

        yield "timetable.fet", locked_fet(problem, result.timetable)


def _grid_files(handout: Handout, order: _Order) -> Iterator[tuple[str, bytes]]:
    if not order.wanted & {"xlsx", "html"}:
        return
    from .master import Master

    master = Master(handout)
    if "xlsx" in order.wanted:
        from .excel import xlsx_bytes

        _, roll, dates = order.lists
        yield "timetable.xlsx", xlsx_bytes(handout, master, digest(roll), digest(dates))
    if "html" in order.wanted:
        from .notice import Notice
        from .page import html_bytes

        yield "timetable.html", html_bytes(handout, master)
        if handout.problem.students and not handout.public:
            yield "students.html", html_bytes(handout, master, students=True)
        if (notice := Notice(handout.diary, handout.language)).changes:
            yield "notice.html", notice.as_html(handout.findings.warning)


def _calendar_files(handout: Handout, order: _Order) -> Iterator[tuple[str, bytes]]:
    from .dates import Dates, has_dates

    # Whoever gave no dates and did not ask for calendars is not told that there are none.
    if order.formats is None and not (has_dates(handout.problem) or handout.problem.intensives):
        return
    dates = Dates(handout)
    order.notes.extend(dates.notes)
    if dates.of:
        from .calendars import calendar_files

        earlier = [order.folder, *(Path(source).parent for source in order.inputs)]
        yield from calendar_files(handout, dates, order.notes, earlier)
