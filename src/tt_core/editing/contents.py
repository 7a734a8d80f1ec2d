"""A workbook as it was at one moment: its cells, and what the reader made of them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from ..formats import read_made
from ..formats.log import Log
from ..formats.output_folder import list_names
from ..formats.sheets.faults import DamageError
from ..formats.sheets.files import open_sources
from ..formats.sheets.grid import Grid, Source
from ..formats.workbook.read.reader import read_sources
from ..formats.workbook.read.settings import read_settings
from ..formats.workbook.read.times.periods import read_week
from ..formats.workbook.schema.sheets import SHEETS, is_header
from ..formats.workbook.tables.sheet_finder import WorkbookSheets
from ..history import FILE_NAME, History
from ..model import Course, InputError, Language, Note, Origin, Problem, Timetable, Week
from ..spelling.notation import notation
from ..spelling.times import Times
from .records import Listed, copied, list_slots, list_table


def _made(path: Path, problem: Problem, sections: bool) -> Timetable | None:
    """The board may have a later timetable than its folder's file, or the only one."""
    has_history = path.name == list_names(problem)[0] and path.with_name(FILE_NAME).is_file()
    if has_history and (state := History(path.parent).current(problem)).has_timetable:
        return state.timetable
    return read_made(path, problem, sections)


def stands_in_cells(problem: Problem) -> bool:
    """Whether its pins and rules can be written back. A new row of Exams would change which courses have an exam."""
    return problem.format == "workbook" and not problem.week.sittings


@dataclass(eq=False)
class Contents:
    path: Path
    sources: list[Source] = field(default_factory=list)
    grids: dict[str, Grid] = field(default_factory=dict)  # by title, but for the sheets that cannot be loaded
    problem: Problem | None = None
    mistakes: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()
    language: Language = "en"
    courses: list[Course] = field(default_factory=list)  # as far as they can be read, even with mistakes
    exams: bool = False  # whether `problem` is the workbook's exam session
    _listed: dict[str, Listed] = field(default_factory=dict, init=False)

    @classmethod
    def load(cls, path: Path, stored_at: Path | None = None, *, exams: bool = False) -> Contents:
        """`stored_at` is a file of the same name that is about to take its place."""
        contents, log = cls(path, exams=exams), Log()
        contents._read(contents._keeping(stored_at or path, log), log)
        return contents

    def with_grids(self, grids: dict[str, Grid]) -> Contents:
        """What it would be with other cells."""
        contents = self.unread_with(grids)
        contents._read(nullcontext(contents._in_memory()), Log())
        return contents

    def unread_with(self, grids: dict[str, Grid]) -> Contents:
        """The same for its sheets' rows alone, which is quicker."""
        new = [Source(title, grids[title].origin, grids[title].finished) for title in grids if title not in self.grids]
        return Contents(self.path, [*self.sources, *new], grids, exams=self.exams)

    def _read(self, opened: AbstractContextManager[list[Source]], log: Log) -> None:
        try:
            self.problem = read_sources(self.path, opened, log, self.courses, exams=self.exams, read_made=_made)
        except InputError as error:
            self.mistakes = error.notes
        self.warnings = tuple(sorted(log.warnings, key=lambda note: note.severity))
        self.language = log.language

    @contextmanager
    def _keeping(self, file: Path, log: Log) -> Iterator[list[Source]]:
        """The file's sheets, each kept as the reader loads it. The rest follow, and what they log is dropped."""

        def load(source: Source) -> Grid:
            self.grids[source.name] = grid = source.load()
            return copied(grid)

        with open_sources(file, log, is_header) as self.sources:
            try:
                yield [replace(source, load=partial(load, source)) for source in self.sources]
            finally:
                n_warnings = len(log.warnings)
                for source in self.sources:
                    with suppress(InputError, DamageError, OSError):
                        if source.name not in self.grids:
                            self.grids[source.name] = source.load()
                del log.warnings[n_warnings:]

    def _in_memory(self) -> list[Source]:
        kept = (source for source in self.sources if source.name in self.grids)
        return [replace(source, load=partial(copied, self.grids[source.name])) for source in kept]

    @cached_property
    def titles(self) -> dict[str, str]:
        """Our sheets' titles here, by their English names. Empty if this is no workbook."""
        try:
            sheets = WorkbookSheets(self.path, self._in_memory(), Log())
            return {name: source.name for name, source in sheets.sources.items()}
        except InputError:
            return {}

    def sheet(self, name: str) -> Listed:
        if name not in self._listed:
            if (title := self.titles.get(name)) is None:
                self._listed[name] = Listed()
            elif name == "Availability":
                self._listed[name] = list_slots(self.grids[title], title, SHEETS[name], self.times)
            else:
                self._listed[name] = list_table(self.grids[title], title, SHEETS[name])
        return self._listed[name]

    @cached_property
    def times(self) -> Times:
        """The parser for its week, which is known even while other sheets have mistakes."""
        return Times(self._own_bells or self._week())

    @cached_property
    def _own_bells(self) -> Week | None:
        """The problem's week, if that is one of numbered periods."""
        bells = self.problem and notation(self.problem.week).own_bells
        return bells if bells and bells.periods else None

    @cached_property
    def has_periods(self) -> bool:
        """In clock time, only the Periods sheet gives a period's number a meaning."""
        if self.sheet("Periods").records:
            return True
        if self.problem:
            return self._own_bells is not None
        return not any(row.cells.get("pattern") for row in self.sheet("Courses").records.values())

    def _week(self) -> Week:
        try:
            return read_week(self.sheet("Periods").read, read_settings(self.sheet("Settings").read, self.language).days)
        except InputError:
            return read_week([], read_settings([], self.language).days)

    def locate(self, origin: Origin | None) -> tuple[str, int, str]:
        """The English names of a place's sheet and column, about its row. What is not known is empty."""
        if origin is None:
            return "", 0, ""
        name = self._names.get(origin.sheet, "")
        return name, origin.row, self.sheet(name).name_of(origin.column) if name and origin.column else ""

    @cached_property
    def _names(self) -> dict[str, str]:
        return {self.grids[title].origin.sheet: name for name, title in self.titles.items()}

    @cached_property
    def notes(self) -> dict[tuple[str, int], list[Note]]:
        """The mistakes and then the warnings, by sheet and row."""
        found: dict[tuple[str, int], list[Note]] = {}
        for note in (*self.mistakes, *self.warnings):
            place = (self._names.get(note.origin.sheet, ""), note.origin.row) if note.origin else ("", 0)
            found.setdefault(place, []).append(note)
        return found

    def is_mistake(self, note: Note) -> bool:
        return note in self._mistakes

    @cached_property
    def _mistakes(self) -> frozenset[Note]:
        return frozenset(self.mistakes)
