"""One sheet as a searchable table. A row opens its form."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any
from unicodedata import normalize

from nicegui import ui

from tt_core.diagnosis.counting.loads import Load
from tt_core.editing import fields
from tt_core.editing.contents import Contents
from tt_core.editing.records import SLOT, Record
from tt_core.model import Text, Week
from tt_core.spelling.notation import notation
from tt_core.spelling.width import width as text_width

from ..tab import Tab

_BEFORE_READING = notation(Week(days=(), periods=()))
_MEASURED = 300  # rows, for the width of a column
_GRID_WORDS = {
    "noRowsToShow": Text("Nothing here yet. “Add” makes the first row."),
    "noMatchingRows": Text.in_context("no rows", "Nothing matches."),
    "loadingOoo": Text("Loading…"),
    "ariaSortableColumn": Text("Press Enter to sort"),
}


class Table:
    def __init__(self, tab: Tab, sheet: str, on_open: Callable[[Record, str], object]) -> None:
        self._tab, self._sheet = tab, sheet
        self._records: dict[str, Record] = {}
        self._names: list[str] = []
        self._notation = _BEFORE_READING
        self._columns: list[dict[str, Any]] = []
        self._rows: list[dict[str, Any]] = []
        options = {
            "rowHeight": 34,
            "headerHeight": 36,
            "animateRows": False,
            "suppressMovableColumns": True,
            "cacheQuickFilter": True,
            "tooltipShowDelay": 300,
            "localeText": {key: tab.t(words) for key, words in _GRID_WORDS.items()},
            "defaultColDef": {
                "cellDataType": False,
                ":comparator": "(a, b) => cells.compare(a ?? '', b ?? '')",
                ":getQuickFilterText": "({ value }) => cells.fold(value).replace(/\\s/g, '')",
                ":cellClass": "({ data, colDef }) => data.marks[colDef.field]?.state",
                ":tooltipValueGetter": "({ data, colDef }) => data?.marks[colDef.field]?.said",
                # Tab leaves the table, rather than walking through all its cells.
                ":suppressKeyboardEvent": "({ event }) => event.key === 'Tab'",
            },
            ":getRowId": "({ data }) => data.id",
            ":onCellKeyDown": "({ event }) => event.key === 'Enter' && (event.preventDefault(), event.target.click())",
        }
        self._grid = ui.aggrid(options, theme="quartz", auto_size_columns=False).classes("sheet")
        self._grid.on("cellClicked", lambda event: self._open(event.args, on_open), ["rowId", "colId"])

    def _open(self, at: dict[str, str], on_open: Callable[[Record, str], object]) -> None:
        if record := self._records.get(at["rowId"]):
            on_open(
                record, dict(zip(map(_key, range(len(self._names))), self._names, strict=True)).get(at["colId"], "")
            )

    def search(self, words: str) -> None:
        self._grid.run_grid_method("setGridOption", "quickFilterText", normalize("NFKC", words))

    def show(self, contents: Contents, records: Sequence[Record], loads: dict[tuple[str, str], Load]) -> None:
        """Columns that are blank in every row are left to the form."""
        problem = self._tab.workspace.problem
        self._notation = notation(problem.week) if problem else _BEFORE_READING
        used = {name for record in records for name in record.cells}
        every = fields.fields(contents, self._sheet)
        shown = [field for field in every if field.required or field.name in used or field.name[0] == SLOT]
        self._names = [field.name for field in shown]
        self._records = {str(record.row or f"new {fields.name_in(record)}"): record for record in records}
        rows = [self._row(contents, name, record, loads) for name, record in self._records.items()]
        columns = self._column_list(shown, records)
        with self._grid.props.suspend_updates():  # an update would build it anew, and lose the place in it
            self._grid.options.update(columnDefs=columns, rowData=rows)
        if self._columns:
            if [column["headerName"] for column in columns] != [column["headerName"] for column in self._columns]:
                self._grid.run_grid_method("setGridOption", "columnDefs", columns)
            if [row["id"] for row in rows] == [row["id"] for row in self._rows]:
                changed = [new for new, old in zip(rows, self._rows, strict=True) if new != old]
                self._grid.run_grid_method("applyTransaction", {"update": changed})
            else:
                self._grid.run_grid_method("setGridOption", "rowData", rows)
            self._grid.run_grid_method("refreshCells", {"force": True})
        self._columns, self._rows = columns, rows

    def _column_list(self, shown: Sequence[fields.Field], records: Sequence[Record]) -> list[dict[str, Any]]:
        t = self._tab.t
        number = {"headerName": t(Text("Row")), "field": "row", "width": 76, "pinned": "left"}
        columns: list[dict[str, Any]] = [{**number, ":cellRenderer": "cells.number"}]
        for index, field in enumerate(shown):
            typed = sorted(_width(record.cells.get(field.name, "")) for record in records[:_MEASURED])
            widest = max(_width(t(field.title)) + 1, typed[len(typed) * 9 // 10] if typed else 0)
            width = min(240, 26 + round(7.6 * widest))
            columns.append({"headerName": t(field.title), "field": _key(index), "minWidth": width, "flex": width})
        if self._sheet in fields.KINDS:
            title = t(self._notation.load_title)
            load = {"headerName": title, "field": "share", "width": 210}
            columns.insert(2, {**load, ":cellRenderer": "cells.load", ":comparator": "(a, b) => a - b"})
        return columns

    def _row(self, contents: Contents, name: str, record: Record, loads: dict[tuple[str, str], Load]) -> dict[str, Any]:
        t = self._tab.t
        row: dict[str, Any] = {"id": name, "row": record.row, "state": "", "marks": {}}
        row |= {_key(index): record.cells[name] for index, name in enumerate(self._names) if name in record.cells}
        for note in reversed(contents.notes.get((self._sheet, record.row), []) if record.row else []):
            mark = {"state": "mistake" if contents.is_mistake(note) else "warning", "said": t(note.text)}
            row |= mark
            row["marks"]["row"] = {"said": mark["said"]}
            if (column := contents.locate(note.origin)[2]) in self._names:
                row["marks"][_key(self._names.index(column))] = mark
        if load := loads.get(fields.resource_of(record) or ("", "")):
            figures = map(self._notation.load_figure, (load.needed, load.free))
            words = " / ".join(figures) + t(Text(" too many")) * (load.excess > 0)
            row |= {"load": {**load._asdict(), "words": words}, "share": load.needed / max(load.free, 0.5)}
        return row


def _key(index: int) -> str:
    return f"c{index}"


def _width(words: str) -> int:
    return text_width(words[:40])
