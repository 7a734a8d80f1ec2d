"""The answers that some files hold, one for each teacher and term."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ...formats.log import Log, refusal
from ...formats.sheets.files import open_sources, origin_of
from ...formats.sheets.grid import Grid
from ...formats.workbook.schema.sheets import is_header
from ...formats.workbook.tables.merges import spread_merged
from ...model import InputError, Note, Severity, Text
from . import blueprint
from .answers import Answer
from .own_form import read_own_form
from .plain_grid import find_grid, read_plain_grid
from .roster import Roster, term_key
from .seal import is_untouched
from .survey import find_survey, read_survey

_LARGEST_ANSWERS = 1 << 20  # bytes. A larger file is taken for a list, and not loaded twice to find out
_LARGEST_UNEXPECTED = 1 << 17  # the same, where there is no workbook to take them into
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")


@dataclass
class Collected:
    answers: list[Answer] = field(default_factory=list)
    refused: list[Note] = field(default_factory=list)  # files and sheets of which nothing counts
    notes: list[Note] = field(default_factory=list)
    untouched: list[Path] = field(default_factory=list)  # forms that nobody has saved


def files_in(paths: Iterable[Path]) -> list[Path]:
    """With those in folders, at any depth, but for what systems and spreadsheets leave there."""
    found = []
    for path in paths:
        if not path.is_dir():
            found.append(path)
            continue
        for file in sorted(path.rglob("*")):
            is_hidden = any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            if file.is_file() and not is_hidden and file.name.lower() not in _SYSTEM_FILES:
                found.append(file)
    return list(dict.fromkeys(found))


def are_answers(paths: Iterable[Path], encoding: str | None = None, *, are_expected: bool = True) -> bool:
    """Whether any of the files is a form or a survey, and so they are not a list of courses."""
    for file in files_in(paths):
        with suppress(InputError, OSError):
            if file.stat().st_size <= (_LARGEST_ANSWERS if are_expected else _LARGEST_UNEXPECTED):
                stored, sheets = _sheets(file, Log(), encoding)
                if stored or any(find_survey(grid) or find_grid(grid) for grid in sheets):
                    return True
    return False


def _sheets(file: Path, log: Log, encoding: str | None) -> tuple[Grid | None, list[Grid]]:
    """The hidden sheet of a form of ours, and the sheets that can be seen."""
    with open_sources(file, log, is_header, encoding) as sources:
        grids = [source.load().composed() for source in sources if not source.hidden or source.name == blueprint.TITLE]
    stored = next(filter(blueprint.holds_blueprints, grids), None)
    return stored, [grid for grid in grids if grid is not stored]


def collect(files: Sequence[Path], roster: Roster, encoding: str | None) -> Collected:
    collected = Collected()
    given: dict[tuple[str, str], list[Answer]] = defaultdict(list)
    for file in files:
        if is_untouched(file):
            collected.untouched.append(file)
            continue
        try:
            for answer in _answers_in(file, roster, encoding, collected):
                given[answer.teacher, term_key(answer.term)].append(answer)
        except InputError as error:
            collected.refused += error.notes
    for answers in given.values():
        collected.answers += _the_one_that_counts(answers, collected)
    return collected


def _answers_in(file: Path, roster: Roster, encoding: str | None, collected: Collected) -> list[Answer]:
    stored, sheets = _sheets(file, log := Log(), encoding)
    collected.notes += log.warnings
    if stored:
        return read_own_form(blueprint.blueprints_in(stored), sheets, origin_of(file), roster)
    answers: list[Answer] = []
    others, filled = [], [grid for grid in sheets if grid.rows]
    for grid in filled:
        spread_merged(grid)
        try:
            if survey := find_survey(grid):
                answers += read_survey(survey, roster, collected.notes)
            elif week := find_grid(grid):
                answers.append(read_plain_grid(week, roster))
            else:
                others.append(grid)
        except InputError as error:
            collected.refused += error.notes
    text = Text("No week with ○△× was found here, and no survey with names and times. Colours are not read.")
    if len(others) == len(filled):
        raise refusal(origin_of(file), text)
    collected.notes += [Note(text, grid.origin) for grid in others]
    return answers


def _the_one_that_counts(answers: list[Answer], collected: Collected) -> Iterator[Answer]:
    """A file's date changes as it is mailed and saved, so only a survey shows which answer is the latest."""
    last = answers[-1]
    if all(answer == last for answer in answers):
        yield last
        return
    is_stamped = all(answer.sent_at for answer in answers)
    is_one_survey = all(answer.origin.row and answer.origin.file == last.origin.file for answer in answers)
    if is_stamped or is_one_survey:
        latest = max(reversed(answers), key=lambda answer: answer.sent_at or ()) if is_stamped else last
        text = Text("{teacher} has answered more than once. This row counts, as the latest.", teacher=last.teacher)
        latest.notes.append(Note(text, latest.origin, severity=Severity.REMARK))
        yield latest
        return
    text = Text(
        "{teacher} has another answer in {others}, so neither was taken in. Keep only the one that should count.",
        teacher=last.teacher,
        others=Text.joined(str(answer.origin) for answer in answers if answer != last),
    )
    collected.refused.append(Note(text, last.origin))
