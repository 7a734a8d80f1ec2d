"""Decide all that a layout leaves open: the steps from bare blocks to a layout that can be applied."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...formats.log import brief
from ...model import Language, Text
from ..apply.cutting import blocks_by_table, cut_tables
from ..apply.fitting import placed
from ..doubts import Doubts
from ..entries import Facts
from ..layout import Layout
from ..layout.parts import CELL, SHEET
from ..notation import patterns, slots
from ..notation.headers import under
from ..pages import Page
from ..report import TableReading
from . import contents, questions
from .columns.claims import answers_to
from .columns.naming import name_columns
from .columns.references import find_references
from .drafts import Draft
from .grid_drafts import begin_grid, end_grid, explain_axes
from .list_drafts import begin_list
from .tables.titles import NO_SLOT
from .values.departments import name_departments
from .values.details import settle_details


def complete(
    layout: Layout, pages: Sequence[Page], mapping: Mapping[str, Sequence[str]], doubts: Doubts, language: Language
) -> dict[int, TableReading]:
    """It changes the layout. `mapping` gives some fields' columns. Returns how the new tables were read, by index."""
    settled = [{name for name, column in table.columns.items() if column.values is not None} for table in layout.tables]
    for table in (table for table in layout.tables if table.shape == "grid"):
        explain_axes(table, placed(table, pages))
    drafts = _drafts(layout, pages, doubts)
    if drafts:
        others = [table for table in layout.tables if table.holds]
        find_references(drafts, doubts)
        _doubt_sheet_names(drafts, pages, doubts)
        _name(drafts, mapping, language)
        holds = contents.decide(drafts, others)
        questions.question(
            [draft for draft, own in zip(drafts, holds, strict=True) if "courses" in own], doubts, language
        )
        for draft, own in zip(drafts, holds, strict=True):
            draft.layout.holds = own
            _state_fields(draft, doubts)
    readings = {id(draft.layout): questions.reading_of(draft, language) for draft in drafts}
    # Beside a grid, a few stray cells are no table.
    strays = {
        id(d.layout) for d in drafts if d.layout.holds == "nothing" and d.beside_grid and not any(d.headers.values())
    }
    kept = [(table, names) for table, names in zip(layout.tables, settled, strict=True) if id(table) not in strays]
    layout.tables = [table for table, _ in kept]
    unsettled = [[name for name in table.columns if name not in names] for table, names in kept]
    if any(unsettled) or any(table.time is None and table.named("time", "period", "start") for table in layout.tables):
        tables = cut_tables(layout, blocks_by_table(layout, pages), Facts(), Doubts())
        for cut, table, names in zip(tables, layout.tables, unsettled, strict=True):
            settle_details(cut, table, names, Doubts() if table.holds == "nothing" else doubts, language)
    for column in (column for table in layout.tables for column in table.columns.values()):
        column.values = column.values or {}
    return {index: readings[id(table)] for index, table in enumerate(layout.tables) if id(table) in readings}


def _drafts(layout: Layout, pages: Sequence[Page], doubts: Doubts) -> list[Draft]:
    with_grids = {(block.file, block.sheet) for t in layout.tables if t.shape == "grid" for block in t.blocks}
    drafts = []
    for table, blocks in zip(layout.tables, blocks_by_table(layout, pages), strict=True):
        if table.holds is None:
            is_beside = table.shape == "list" and (table.blocks[0].file, table.blocks[0].sheet) in with_grids
            drafts.append(draft := Draft(table, blocks, beside_grid=is_beside))
            if table.shape == "grid":
                begin_grid(draft)
            else:
                begin_list(draft, doubts)
    return drafts


def _doubt_sheet_names(drafts: Sequence[Draft], pages: Sequence[Page], doubts: Doubts) -> None:
    """A sheet's name says whose courses it has only beside another's, and a file's only beside one of its own kind."""
    lists = [draft for draft in drafts if not draft.table.grid]
    name_departments(lists, pages, doubts)
    headed = [d for d in drafts if under(d.table, "course") and not under(d.table, "student") and not d.stated]
    n_names = len({name for draft in headed or drafts for name in draft.table.texts(SHEET)})
    for draft in lists:
        if n_names < 2 or (not draft.origin.sheet and len(draft.table.texts(SHEET)) < 2):
            draft.table.columns = [column for column in draft.table.columns if column.key != SHEET]


def _name(drafts: Sequence[Draft], mapping: Mapping[str, Sequence[str]], language: Language) -> None:
    for draft in drafts:
        draft.naming = name_columns(draft.table, mapping, draft.stated, language)
    for word in (word for words in mapping.values() for word in words if word):
        if not any(answers_to(column, word) for draft in drafts for column in draft.table.columns):
            text = Text(
                'There is no column "{word}". Give its header, or its letter or name as listed.', word=brief(word)
            )
            questions.stop(drafts, None, text, language)


def _state_fields(draft: Draft, doubts: Doubts) -> None:
    layout, naming = draft.layout, draft.naming
    leader = ""
    for name, own in layout.columns.items():  # what has been joined to a column shares its fate
        if name not in draft.headers and (own.implies or own.continues):
            own.field = tuple(naming.fields_of(leader))
        elif own.implies or own.field == ("teachers",):
            leader = name
    for column in draft.table.columns:
        if not (draft.lessons and column.key.startswith(CELL) and not column.header):
            own, fields = draft.column(column.key), tuple(naming.fields_of(column.key))
            own.field = fields
            if "time" in fields:
                own.implies = own.implies or _implied_by(column.header)
    if NO_SLOT in layout.columns:
        layout.columns[NO_SLOT].field = ("per week",)
    for name in naming.halves:
        layout.columns[name].continues = True
    if draft.table.grid:
        end_grid(draft, doubts)
    elif "required" not in naming.keys:
        _find_required_marks(draft)
    if layout.holds != "rooms":
        for name in layout.named("seats"):  # in a list of courses, 定員 is as often the course's limit
            if naming.how[name] != "map" and not patterns.SEATS_OF_ROOM.search(draft.headers[name]):
                layout.columns[name].field = ()


def _implied_by(header: str) -> str:
    """The day or the term that holds for a whole column of times."""
    return (
        header if patterns.TERM.fullmatch(slots.normal(header)) else slots.day_text(slots.days_of(header, letters=True))
    )


def _find_required_marks(draft: Draft) -> None:
    """A column of marks that a note above the table explains as "required"."""
    notes = [
        text
        for page, block in draft.blocks
        for number in page.between(1, min(block.headers, default=0))
        for text in page.rows[number].values()
        if len(text) > 1
    ]
    for column in draft.table.columns if any(map(patterns.REQUIRED.search, notes)) else ():
        marks = set(draft.table.sample(column.key)) - {""}
        is_ticks = column.key not in draft.naming.how and len(marks) == 1 and patterns.TICK.fullmatch(min(marks))
        if is_ticks and any(min(marks) in text for text in notes):
            own = draft.column(column.key)
            own.field, own.values, own.default = ("required",), {min(marks): "yes"}, "no"
            draft.naming.take("required", column.key, "values")
            return
