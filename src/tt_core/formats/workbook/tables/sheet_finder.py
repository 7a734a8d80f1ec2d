"""Which sheet of a file is which of ours."""

from __future__ import annotations

import re
from itertools import islice
from pathlib import Path

from tt_core.formats.log import Log, brief, refusal
from tt_core.formats.sheets.files import origin_of
from tt_core.formats.sheets.grid import Grid, Source, too_large
from tt_core.model import InputError, Remedy, Text
from tt_core.spelling.days import weekday
from tt_core.spelling.names import fold, is_japanese

from ..schema.sheets import COURSES, SHEET_NAMES, SHEETS, is_own_sheet
from ..schema.words import Word
from .headers import HEADER_ROWS, find_header
from .row import Row
from .table import Table

MAX_ROWS = 100_000  # on any sheet but Enrolments, which has a row for each request
MOST_GUESSES = 20  # sheets to look into that have none of our names
_PREFIXED = 4  # added to the rank of a name that has a prefix, so that any plain spelling comes first


class WorkbookSheets:
    """Our sheets by their English names, each read when it is first asked for."""

    def __init__(self, path: Path, sources: list[Source], log: Log) -> None:
        self.path = path
        self.log = log
        self.importing = Remedy("import", str(path))
        self.sources: dict[str, Source] = {}
        self.hidden = [source for source in sources if source.hidden and not is_own_sheet(source.name)]
        self.others = [source for source in sources if not source.hidden and not is_own_sheet(source.name)]
        self.read: dict[str, list[Row]] = {}  # the rows of the sheets that have been read
        self._tables: dict[str, Table] = {}
        if len(sources) == 1 and not sources[0].origin.sheet:
            self.sources["Courses"], self.others = sources[0], []
        self._name_sheets()
        if "Courses" not in self.sources and not self.others:  # a list of courses may go by any name
            self.others += [self.sources.pop(name) for name in list(self.sources) if SHEETS[name].name.generic]
        if any(is_japanese(source.name) for source in self.sources.values() or sources):
            log.language = "ja"
        self._refuse_near_misses()
        if "Courses" not in self.sources:
            self.sources["Courses"] = self._find_courses()
        self._check_courses(self.table("Courses"))

    def table(self, name: str) -> Table:
        if name not in self._tables:
            grid = self.sources[name].load()
            if name != "Enrolments" and len(grid.rows) > MAX_ROWS:
                raise too_large(grid.origin, Text("{max_rows:,} filled rows in a sheet", max_rows=MAX_ROWS))
            self._tables[name] = Table(grid, SHEETS[name], self.log)
        return self._tables[name]

    def rows(self, name: str) -> list[Row]:
        """None if the workbook has no such sheet."""
        if name in self.sources and name not in self.read:
            self.read[name] = self.table(name).rows()
        return self.read.get(name, [])

    def _name_sheets(self) -> None:
        matches = [(found[1], found[0], source) for source in self.others if (found := _named(source))]
        ranks: dict[Word, float] = {}
        for rank, word, source in sorted(matches, key=lambda match: match[0]):
            if ranks.setdefault(word, rank) < rank:
                continue  # such as "Courses (old)" beside "Courses"
            self.others.remove(source)
            if (first := self.sources.setdefault(word.en, source)) is not source:
                message = Text(
                    '"{first}" and "{second}" are both the {sheet} sheet. Merge them, or rename or hide one.',
                    first=first.name,
                    second=source.name,
                    sheet=word,
                )
                self.log.error(source.origin, message)

    def _refuse_near_misses(self) -> None:
        for source in self.others:
            if slip := SHEET_NAMES.near_miss(source.name, self.sources):
                message = Text(
                    'The sheet "{source}" is not known. Did you mean "{slip}"? If not, give it a name less like it.',
                    source=source.name,
                    slip=slip,
                )
                self.log.error(source.origin, message)
                if slip.en == "Courses":
                    self.sources["Courses"] = source

    def _find_courses(self) -> Source:
        """The sheet of courses when none has that name: the only one that has its columns."""
        grids = [source.load() for source in self.others[:MOST_GUESSES]]
        headers = [(source, find_header(grid, COURSES)[1]) for source, grid in zip(self.others, grids, strict=False)]
        likely = [source for source, found in headers if found >= {"course", "classes"}]
        likely = likely or [source for source, found in headers if found > {"course"}]
        if len(likely) == 1:
            self.others.remove(likely[0])
            return likely[0]
        if hidden := next((source for source in self.hidden if SHEET_NAMES.get(source.name) == "Courses"), None):
            raise refusal(hidden.origin, Text("This sheet is hidden, and hidden sheets are passed over. Unhide it."))
        for grid in () if likely else grids:
            self._refuse_a_timetable(grid)
        raise self._no_one_list(likely)

    def _no_one_list(self, likely: list[Source]) -> InputError:
        names = brief(", ".join(source.name for source in likely or (*self.sources.values(), *self.others))) or "-"
        if likely:
            message = Text(
                'Several sheets list courses ({names}), and a workbook has them all on one, "Courses". An import '
                "joins them.",
                names=names,
            )
        else:
            message = Text(
                "There is no {wanted} (found: {names}). Give that name to the list of courses. A list or a "
                "timetable in a layout of your own needs an import.",
                wanted=Text("file Courses.csv") if self.path.is_dir() else Text('sheet "Courses"'),
                names=names,
            )
        return refusal(origin_of(self.path), message.with_remedy(self.importing))

    def _check_courses(self, table: Table) -> None:
        """Its header settles the language, and it must be a list."""
        grid = table.grid
        if table.header:
            self.log.language = "ja" if table.japanese else "en"
        elif any(map(is_japanese, next(iter(grid.rows.values()), {}).values())):
            self.log.language = "ja"
        if not table.usable:
            self._refuse_a_timetable(grid)
        elif table.header and "classes" not in find_header(grid, COURSES)[1]:
            # What looks like a list of courses may be the legend under a timetable.
            above = {number: cells for number, cells in grid.rows.items() if number < table.header}
            self._refuse_a_timetable(Grid(grid.origin, above))

    def _refuse_a_timetable(self, grid: Grid) -> None:
        if has_days_for_headers(grid):
            message = Text(
                "This is a timetable, with days for headers, and not a list with a row for each course. An "
                "import makes a workbook of it."
            )
            raise refusal(grid.origin, message.with_remedy(self.importing))


def _named(source: Source) -> tuple[Word, float] | None:
    if found := SHEET_NAMES.match(source.name):
        return found
    # Spreadsheets export "Book - Courses.csv", and people number their sheets.
    prefix = r"^\d+[\s._)-]*" if not source.path else r"^.*[-_]\s*|^\d+[\s.)]*"
    found = SHEET_NAMES.match(re.sub(prefix, "", fold(source.name)))
    return (found[0], found[1] + _PREFIXED) if found else None


def has_days_for_headers(grid: Grid) -> bool:
    """Whether three days of the week stand in one row, or (with nothing like a header above) begin three rows."""
    rows = [
        [weekday(re.sub(r"\s*\d+$", "", text[:20])) for text in row.values()]
        for row in islice(grid.rows.values(), HEADER_ROWS)
    ]
    down = [] if len(find_header(grid, COURSES)[1]) > 1 else [row[0] for row in rows if row]
    # A list may have a column for each day, among many more.
    across = [days for days in rows if 2 * days.count(None) <= len(days)]
    return any(len(set(days) - {None}) > 2 for days in (*across, down))
