"""Where the tables are: the blocks of a layout, with nothing yet said of their columns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence

from ..apply.fitting import file_of
from ..apply.grids import cells_used
from ..layout import Area, Block, ColumnLayout, Layout, Place, TableLayout
from ..layout.parts import PART, SHEET, TITLE
from ..notation import patterns, slots
from ..notation.headers import field_named, is_header
from ..notation.titles import label_of
from ..pages import Page
from . import looks
from .cells.lessons import OWNER, are_teachers_own, legend_in_lines
from .cells.pieces import kind_of
from .cells.stating import state_lessons
from .tables.grids import FoundGrid, find_grids
from .tables.lists import find_lists, header_row
from .tables.titles import telling_texts
from .values.axis_labels import respelled, respelled_by_order

_LONG_LIST = 5000  # rows under a header; no grid is looked for among them


def find_layout(pages: Sequence[Page]) -> Layout:
    grids: list[FoundGrid] = []
    lists: dict[Hashable, TableLayout] = {}
    legends, skipped = [], []
    for page in pages:
        is_alone = len(pages) == 1 and not page.grid.origin.sheet
        own, has_days = _grids(page, is_alone=is_alone)
        if has_days and not own and not _is_list(page):
            continue
        skipped += [] if page.rows else [page.name]
        grids += own
        blocks, rest = [grid.block for grid in own], page
        if own:
            rest = page.without({at for grid in own for at in (*cells_used(page, grid.block), *grid.title_cells)})
            if legend := _legend(rest):
                legends.append(legend)
                blocks += legend.blocks
                rest = rest.without({at for block in legend.blocks for at in cells_used(rest, block)})
        for block, kind, headers in find_lists(rest, is_alone=is_alone):
            _add(lists.setdefault((kind, bool(own)), TableLayout("list", [])), block, headers)
            blocks.append(block)
        for block in blocks:
            block.file = file_of(page, pages)
            _open_up(block, page)
    return Layout([*_grid_tables(grids), *legends, *lists.values()], tuple(skipped))


def _add(table: TableLayout, block: Block, headers: dict[str, str]) -> None:
    table.blocks.append(block)
    for name in block.labels:
        column = table.columns.setdefault(name, ColumnLayout())
        column.header = tuple(dict.fromkeys(filter(None, (*column.header, headers.get(name)))))


def _open_up(block: Block, page: Page) -> None:
    """A block that reaches the edge of its sheet may reach further next year."""
    area = block.range
    is_last_row, is_last_column = area.bottom >= page.numbers[-1], area.right >= page.width and not block.shared
    block.range = area._replace(bottom=area.bottom * (not is_last_row), right=area.right * (not is_last_column))


def _grids(page: Page, *, is_alone: bool) -> tuple[list[FoundGrid], bool]:
    """With whether some row runs through the days."""
    if _has_times_under_days(page) or (len(page.numbers) > _LONG_LIST and _is_list(page)):
        return [], False
    plain, rows_with_parts = respelled(page)
    found, has_days = _either_way_round(plain, rows_with_parts, is_alone=is_alone)
    if not any(grid.patches for grid in found) and not _is_list(page) and (loose := respelled_by_order(plain)) != plain:
        others, _ = _either_way_round(loose, rows_with_parts, is_alone=is_alone)
        found = others if any(grid.patches for grid in others) else found
    return found, has_days


def _either_way_round(page: Page, rows_with_parts: set[int], *, is_alone: bool) -> tuple[list[FoundGrid], bool]:
    found, has_days = find_grids(page, rows_with_parts, is_alone=is_alone)
    if not any(grid.patches for grid in found) and (found or not has_days) and not _is_list(page):
        turned, _ = find_grids(Page(page.name, page.grid, turned=True), (), is_alone=is_alone)
        found = turned if any(grid.patches for grid in turned) else found
    return found, has_days


def _is_list(page: Page) -> bool:
    """Days and periods that both run down are a list's if it has a column of courses."""
    number = header_row(page, page.numbers)
    return number is not None and any(field_named(text) == "course" for text in page.rows[number].values())


def _has_times_under_days(page: Page) -> bool:
    """A list may have a column for each day. Its rows of times are no heads of grids."""
    if (number := header_row(page, page.numbers)) is None or not _is_list(page):
        return False
    headers = page.rows[number].values()
    hours = [text for text in headers if field_named(text) in ("period", "time", "start")]
    if len(hours) >= sum(bool(patterns.DAY_OF_CYCLE.fullmatch(text)) for text in headers) > 1:
        return True  # Day 1, Period 1, Day 2 and so on are a course's meetings
    days = [column for column, text in page.rows[number].items() if slots.day_over(text) is not None]
    texts = [text for row in page.between(number + 1, number + 50) for c in days if (text := page.text(row, c))]
    return 2 * sum(bool(patterns.CLOCK.match(slots.normal(text))) for text in texts) > len(texts)


def _legend(page: Page) -> TableLayout | None:
    if not (found := legend_in_lines(page)):
        return None
    runs: list[Area] = []
    for row, column in sorted(found, key=lambda at: at[::-1]):
        if runs and (runs[-1].bottom + 1, runs[-1].left) == (row, column):
            runs[-1] = runs[-1]._replace(bottom=row)
        else:
            runs.append(Area(row, column, row, column))
    table = TableLayout("grid", [Block(page.name, area) for area in runs], holds="legend")
    state_lessons(table, {page.text(*at): lessons for at, lessons in found.items()})
    return table


def _grid_tables(grids: list[FoundGrid]) -> list[TableLayout]:
    """One for each kind of grid."""
    _find_layers(grids)
    _tell_sheets_apart(grids)
    _find_owners(grids)
    tables: dict[Hashable, TableLayout] = {}
    for grid in grids:
        labels = grid.block.labels
        own = [(name, grid.headers.get(name)) for name in labels if name in grid.headers or name in (OWNER, PART)]
        table = tables.setdefault((frozenset(own), grid.shift), TableLayout("grid", []))
        _add(table, grid.block, grid.headers)
        if grid.shift[0]:
            table.columns[grid.shift[1]].shift = grid.shift[0]
    return list(tables.values())


def _find_layers(grids: list[FoundGrid]) -> None:
    """Sheets called Subjects, Teachers and Rooms may be one grid, each with one part of its lessons."""
    layers = defaultdict(list)
    for block in (grid.block for grid in grids if is_header(grid.block.sheet) and PART not in grid.block.labels):
        if field_named(block.sheet) in ("course", "teachers", "rooms"):
            layers[block.range, tuple(name for name in block.labels if name != SHEET)].append(block)
    for blocks in layers.values():
        for block in blocks if {"course", "teachers"} <= {field_named(block.sheet) for block in blocks} else ():
            block.labels = {name: at for name, at in block.labels.items() if name != SHEET} | {PART: Place()}


def _tell_sheets_apart(grids: list[FoundGrid]) -> None:
    """Where their names say nothing, as Sheet1 does, the titles on them may."""
    nameless = [
        grid
        for grid in grids
        if not any(name == SHEET or name.startswith(TITLE) or not any(at) for name, at in grid.block.labels.items())
    ]
    for grid, labels in zip(nameless, telling_texts([grid.above for grid in nameless]), strict=True):
        for name, label in labels.items():
            grid.block.labels[name], grid.captions[name] = label.place, dict(grid.above)[label.place]


def _find_owners(grids: list[FoundGrid]) -> None:
    """Grids that are each called by a bare name are teachers', if their cells name classes and no people."""
    for caption in (TITLE, SHEET):
        names = [patterns.ROUND_A_NAME.sub("", label_of(grid.captions.get(caption, ""))) for grid in grids]
        people = {name for name in names if name and looks.of("teachers", name) >= 0.6 and kind_of(name) == "word"}
        own = [grid for grid, name in zip(grids, names, strict=True) if name in people]
        if len(people) < 3 or own[0].is_a_teachers or not are_teachers_own([p for grid in own for p in grid.patches]):
            continue
        for grid in grids if len(people) > 0.8 * len(set(names) - {""}) else own:
            if caption in grid.block.labels:
                grid.block.labels[OWNER] = grid.block.labels.pop(caption)
                grid.is_a_teachers = True
