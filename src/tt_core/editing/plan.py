"""From edits of rows, as somebody saw them, to the cells to write in the workbook as it is now."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from ..formats.log import refusal
from ..formats.sheets.files import origin_of
from ..formats.sheets.grid import MAX_CELL_LENGTH, Grid
from ..formats.workbook.stand_ins import DITTO
from ..formats.workbook.vocabulary import SHEETS
from ..model import InputError
from .contents import Contents
from .records import Edit, Listed, Record, copied

_UNSTORABLE = re.compile("[\\x00-\\x08\\x0b-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")


class Plan:
    """Raises InputError if a cell is no longer as it was seen. A deleted row is left blank, so that no other moves."""

    def __init__(self, contents: Contents, edits: Iterable[Edit]) -> None:
        self.grids = dict(contents.grids)  # as they will be
        self.cells: dict[str, dict[tuple[int, int], str]] = {}  # by title, then row and column
        self.places: list[tuple[str, int]] = []  # each edit's sheet and row
        self.undo: list[Edit] = []
        self._contents = contents
        self._sheets: dict[str, Listed] = {}
        self._last: dict[str, int] = {}
        for edit in _joined(edits):
            self._add(edit)
        for title in self.cells:
            grid = self.grids[title]
            grid.rows = {number: cells for number, cells in grid.rows.items() if cells}
            grid.finished()

    def _add(self, edit: Edit) -> None:
        name, seen = edit.record.sheet, edit.record
        if not seen.row and edit.values is None:
            return
        sheet = self._sheet(name)
        if seen.row:
            now = self._find(sheet, edit)
            values = dict.fromkeys(now.cells, "") if edit.values is None else edit.values
        else:
            now, values = Record(name, self._new_row(sheet), {}), {**seen.cells, **(edit.values or {})}
        if edit.values is None:
            self._refuse_merged(sheet, now.row)
        after = dict(now.cells)
        for column, typed in values.items():
            text = _UNSTORABLE.sub("", typed)[:MAX_CELL_LENGTH].strip()
            if text != now.cells.get(column, ""):
                after[column] = text
                first, *others = self._columns(name, sheet, column)
                for index, value in {first: text, **dict.fromkeys(others, "")}.items():
                    self._change(sheet, now.row, index, value)
        self.places.append((name, now.row))
        if left := {column: text for column, text in after.items() if text}:
            before = {column: now.cells.get(column, "") for column in values}
            self.undo.append(Edit(Record(name, now.row, left), before if now.cells else None))
        elif now.cells:
            self.undo.append(Edit(Record(name, now.row, {}), now.cells))

    def _sheet(self, name: str) -> Listed:
        """With a header, and safe to add to."""
        if name not in self._sheets:
            listed = self._contents.sheet(name)
            title = listed.title or self._free_title(SHEETS[name].name(self._contents.language))
            blank = Grid(replace(origin_of(self._contents.path), sheet=title))
            self.grids[title], self.cells[title] = copied(self.grids.get(title, blank)), {}
            sheet = replace(listed, title=title, header=listed.header or 1, columns=dict(listed.columns))
            self._sheets[name] = sheet
            for column in SHEETS[name].required:
                self._columns(name, sheet, column)
        return self._sheets[name]

    def _free_title(self, title: str) -> str:
        if title.casefold() in (source.name.casefold() for source in self._contents.sources):
            raise refusal(
                replace(origin_of(self._contents.path), sheet=title),
                "This sheet is hidden or cannot be read. Unhide or rename it in Excel.",
                "このシートは非表示か、読み込めません。Excel で再表示するか、名前を変えてください。",
            )
        return title

    def _columns(self, name: str, sheet: Listed, column: str) -> list[int]:
        if column not in sheet.columns:
            grid = self.grids[sheet.title]
            widths = [*(max(cells, default=0) for cells in grid.rows.values()), *(each[3] for each in grid.merged)]
            sheet.columns[column] = [1 + max(widths, default=0)]
            word = SHEETS[name].columns.words.get(column)
            header = word(self._contents.language) if word else column[1:]
            self._put(sheet, sheet.header, sheet.columns[column][0], header)
        return sheet.columns[column]

    def _new_row(self, sheet: Listed) -> int:
        grid = self.grids[sheet.title]
        if sheet.title not in self._last:
            self._last[sheet.title] = max([*grid.rows, *(each[2] for each in grid.merged)])
        self._last[sheet.title] += 1
        return self._last[sheet.title]

    def _find(self, sheet: Listed, edit: Edit) -> Record:
        """The row may have been moved, or changed in other cells."""
        seen = edit.record
        here = sheet.records.get(seen.row, seen._replace(cells={}))
        if not seen.cells:  # one that is being put back
            free = not self.grids[sheet.title].rows.get(seen.row) and seen.row > sheet.header
            return here if free else here._replace(row=self._new_row(sheet), cells={})
        if here.cells == seen.cells:
            return here
        if len(same := [each for each in sheet.records.values() if each.cells == seen.cells]) == 1:
            return same[0]
        # Courses and rules may share a name, so without an id nothing tells a changed row from its namesake.
        if edit.values is not None and (seen.sheet not in ("Courses", "Rules") or "id" in seen.cells):
            naming = (SHEETS[seen.sheet].required[0], "id", "section", "term", "day")
            named = [each for each in sheet.records.values() if _agree(each, seen, naming)]
            if len(named) == 1 and _agree(named[0], seen, edit.values):
                return named[0]
        raise changed_meanwhile(self.grids[sheet.title], seen.row)

    def _refuse_merged(self, sheet: Listed, row: int) -> None:
        grid = self.grids[sheet.title]
        if any(top <= row <= bottom and top < bottom for top, _, bottom, _ in grid.merged):
            raise refusal(
                grid.at(row),
                "This row shares merged cells with another. Delete it in Excel.",
                "この行はほかの行とセルが結合されています。Excel で削除してください。",
            )

    def _change(self, sheet: Listed, row: int, column: int, text: str) -> None:
        grid = self.grids[sheet.title]
        for top, left, bottom, right in grid.merged:
            if top <= row <= bottom and left <= column <= right:
                return self._put(sheet, top, left, text)
        below = next((each for each in range(row + 1, row + 50) if grid.rows.get(each)), 0)
        if grid.rows.get(below, {}).get(column, "").lower() in DITTO:  # it must go on meaning what it did
            above = (grid.rows.get(each, {}).get(column, "") for each in range(row, sheet.header, -1))
            self._put(sheet, below, column, next((each for each in above if each and each.lower() not in DITTO), ""))
        self._put(sheet, row, column, text)

    def _put(self, sheet: Listed, row: int, column: int, text: str) -> None:
        grid = self.grids[sheet.title]
        self.cells[sheet.title][row, column] = text
        grid.struck.pop((row, column), None)
        if text:
            grid.rows.setdefault(row, {})[column] = text
        else:
            grid.rows.get(row, {}).pop(column, None)


def _agree(a: Record, b: Record, columns: Iterable[str]) -> bool:
    return all(a.cells.get(column) == b.cells.get(column) for column in columns)


def _joined(edits: Iterable[Edit]) -> list[Edit]:
    """One edit for each row."""
    found: dict[object, Edit] = {}
    for index, edit in enumerate(edits):
        place = edit.record[:2] if edit.record.row else index
        earlier = found.get(place, edit).values
        found[place] = edit._replace(
            values=None if earlier is None or edit.values is None else {**earlier, **edit.values}
        )
    return list(found.values())


def changed_meanwhile(grid: Grid, row: int) -> InputError:
    return refusal(
        grid.at(row),
        "This row has been changed in Excel or in another tab since it was opened here, so nothing was saved. "
        "Open it again to see what it holds now.",
        "この行は、ここで開いた後に Excel か別のタブで変更されたため、保存しませんでした。"
        "開き直して、現在の内容を確認してください。",
    )
