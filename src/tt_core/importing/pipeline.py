"""The steps of an import, in order."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from pathlib import Path

from ..formats.log import brief
from ..formats.workbook.schema.sheets import COURSES
from ..formats.workbook.schema.words import workbook_language
from ..model import InputError, Language, Note, Remedy, Text
from ..spelling.names import key
from ..system.collector import collector_paused
from . import doubts as reasons
from . import sanity, saving
from .apply.fitting import fitted
from .apply.reading import Reading, apply_layout
from .doubts import Doubts, worst_first
from .drafting import build
from .fields import FIELDS, TIMES, field_called, title_of
from .guess.completing import complete
from .guess.finding import find_layout
from .habits.listing import Habit
from .layout import Layout, TableLayout, read_layout
from .layout.corrections import mapped
from .notation.slots import days_of
from .notation.titles import title_of_all
from .own_workbook import own_workbook
from .pages import language_of, open_pages
from .report import Imported, NotImported, TableReading, reading_of
from .saving import AnyPath

Choices = Mapping[str, str | Sequence[str]]


@collector_paused()
def import_file(
    files: AnyPath | Iterable[AnyPath],
    out: AnyPath | None = None,
    *,
    sheets: Iterable[str] = (),
    fit: bool = True,
    mapping: Choices | None = None,
    language: Language | None = None,
    encoding: str | None = None,
    layout: Layout | AnyPath | None = None,
    dropped_habits: Iterable[str] = (),
) -> Imported:
    """Turn an office's own lists or grids into `courses.xlsx`, `timetable.csv` and `layout.toml` in the folder `out`.

    `layout` says how to read them, which is otherwise guessed. `mapping` names the column, or columns, of a field by
    header or letter. `encoding` is that of text files that are not Unicode. `dropped_habits` has ids or kinds of habits
    that are not to be kept, or "all". Raises InputError.
    """
    paths = _paths(files)
    reading = read_files(
        paths, layout=layout, fit=fit, sheets=sheets, mapping=mapping, language=language, encoding=encoding
    )
    doubts, language, layout = reading.doubts, reading.language, reading.layout
    folder = saving.out_folder(out, paths, language)
    more = [dropped_habits] if isinstance(dropped_habits, str) else dropped_habits
    layout.dropped_habits = tuple(dict.fromkeys((*layout.dropped_habits, *more)))
    has_times = any(entry.periods or entry.once for entry in reading.entries)
    if own := None if mapping or has_times else own_workbook(reading.pages):
        doubts, habits = Doubts(), list[Habit]()
        doubts.add("carried-over", None, Text.joined(page.name for page in reading.pages))
        counts = saving.save_book(folder, replace(reading, doubts=doubts), own)
    else:
        built = build(reading.entries, reading.requests, reading.facts, doubts, language, layout.dropped_habits)
        if not reading.requests:  # beside enrolments, times are those of examinations
            sanity.check_times(reading.entries, reading.pages, doubts)
        sanity.check_own_sheets(reading.pages, doubts)
        sanity.check(built.meetings, built.bookings, doubts)
        counts, habits = saving.save(folder, reading, built), built.habits
    return Imported(
        folder=folder,
        workbook=folder / saving.WORKBOOK,
        timetable=folder / saving.TIMETABLE,
        layout=folder / saving.LAYOUT,
        language=language,
        tables=() if own else _table_readings(reading),
        counts=counts,
        doubts=worst_first(doubts.notes),
        habits=tuple(habits),
        reading=reading,
    )


def _paths(files: AnyPath | Iterable[AnyPath]) -> list[Path]:
    return [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]


@collector_paused()
def read_files(
    files: AnyPath | Iterable[AnyPath],
    *,
    layout: Layout | AnyPath | None = None,
    fit: bool = True,
    sheets: Iterable[str] = (),
    mapping: Choices | None = None,
    language: Language | None = None,
    encoding: str | None = None,
) -> Reading:
    """What some files say, by a layout or by a guess at one. Nothing is written. Raises InputError.

    Without `fit`, the layout was made for these very files, and its tables are not looked for again.
    """
    paths, only, doubts = _paths(files), [sheets] if isinstance(sheets, str) else list(sheets), Doubts()
    if not paths:
        raise NotImported([Note(Text("Name a file to import."))], language or "en")
    given = layout if layout is None or isinstance(layout, Layout) else read_layout(Path(layout))
    named = [block.sheet for table in given.tables for block in table.blocks] if given else []
    pages, closed = open_pages(paths, doubts, only, named, encoding)
    language = workbook_language(language or language_of(pages))
    wanted = _by_field(mapping or {}, language)
    n_from_opening = len(doubts.notes)
    own = find_layout(pages) if given is None else _without(given, closed if only else [])
    if given is not None and fit:
        own = fitted(own, pages, doubts)
    own.skipped_sheets = tuple(dict.fromkeys((*own.skipped_sheets, *(closed if only else ()))))
    try:
        if given is not None:
            own, wanted = _remapped(own, wanted, doubts, language), {}
        guessed = complete(own, pages, wanted, doubts, language)
        guesses = doubts.notes[n_from_opening:]
        reading = replace(apply_layout(own, pages, doubts, language), guessed=guessed, guesses=guesses)
        _check_found(reading)
    except NotImported as stopped:
        stopped.layout, stopped.pages, stopped.doubts = own, pages, doubts.notes
        raise
    titles = (text for left in doubts.left_out if left.reason == reasons.TITLE for text in left.cells)
    reading.facts.title = title_of_all(titles, paths)
    return reading


def _by_field(mapping: Choices, language: Language) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for name, columns in mapping.items():
        if not (field := field_called(name)):
            text = Text(
                'There is no field "{name}". The fields are: {fields}',
                name=brief(name),
                fields=Text.joined(map(title_of, FIELDS)),
            )
            raise NotImported([Note(text)], language)
        wanted.setdefault(field, []).extend([columns] if isinstance(columns, str) else columns)
    return wanted


def _without(layout: Layout, sheets: Sequence[str]) -> Layout:
    layout, closed = deepcopy(layout), set(map(key, sheets))
    for table in layout.tables:
        table.blocks = [block for block in table.blocks if key(block.sheet) not in closed]
    tables = [table for table in layout.tables if table.blocks]
    return replace(layout, tables=tables, skipped_sheets=() if sheets else layout.skipped_sheets)


def _remapped(layout: Layout, wanted: Mapping[str, Sequence[str]], doubts: Doubts, language: Language) -> Layout:
    """A layout that was given, with `--map`. It must still find its courses and their times."""
    if doubts.misfits and not layout.tables:
        text = Text("The layout does not fit these files. Import them without it, or mend it.")
        raise NotImported([Note(text), *doubts.misfits], language)
    try:
        return mapped(layout, wanted)
    except KeyError as error:
        word = brief(error.args[0])
        text = Text('There is no column "{word}". Give its header, or its letter or name as listed.', word=word)
        raise NotImported([Note(text)], language) from None


def _check_found(reading: Reading) -> None:
    if reading.entries or reading.requests:
        return
    origin = next((page.grid.origin for page in reading.pages if page.rows), None)
    heads = (left for left in reading.doubts.left_out if sum(bool(days_of(text)) for text in left.cells) > 1)
    if any(table.holds != "nothing" for table in reading.layout.tables):
        text = Text("No course was found in the rows.")
    elif not reading.layout.tables and (head := next(heads, None)):
        text, origin = Text("This grid has days, but no periods. Add a column that numbers them."), head.origin
    else:
        text = Text(
            "No list of courses or timetable grid was found. If there is a list, name its column of courses."
        ).with_remedy(Remedy("map", "course=COLUMN"))
    notes = [Note(text, origin), *reading.doubts.misfits]
    raise NotImported(notes, reading.language, _table_readings(reading, every=True))


def _table_readings(reading: Reading, *, every: bool = False) -> tuple[TableReading, ...]:
    return tuple(
        reading.guessed.get(table.index) or reading_of(table, table.keys, {}, reading.language)
        for table, own in zip(reading.tables, reading.layout.tables, strict=True)
        if table.records and (every or own.holds not in ("nothing", "rooms", "names", "slots"))
    )


def looks_importable(path: Path) -> bool:
    """Whether a file that is no workbook of ours has a list or a grid that an import would make something of."""
    try:
        pages, _ = open_pages([path], Doubts())
        complete(layout := find_layout(pages), pages, {}, Doubts(), "en")
    except InputError as error:
        return isinstance(error, NotImported) and bool(error.choices)
    found = [table for table in layout.tables if table.named("course")]
    timed = [table for table in found if table.named(*TIMES)]
    ours = set(map(key, COURSES.name.names))
    if any(key(page.name) in ours and (page.grid.origin.sheet or len(pages) > 1) for page in pages):
        # A column of ours, such as `days` or `pattern`, is no sign of an office's own times.
        columns = {key(name) for word in COURSES.columns.words.values() for name in word.names}
        foreign = (table for table in timed if not columns.issuperset(map(key, _headers(table, *TIMES))))
        return any(key(block.sheet) in ours for table in foreign for block in table.blocks)
    is_foreign = any(COURSES.columns.get(header) != "course" for table in found for header in _headers(table, "course"))
    return is_foreign or bool(timed) or sum(len({block.sheet for block in table.blocks}) for table in found) > 1


def _headers(table: TableLayout, *fields: str) -> list[str]:
    return [(*table.columns[name].header, "")[0] for name in table.named(*fields)]
