"""From edits of rows, as somebody saw them, to the cells to write in the workbook as it is now."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from ..formats.log import refusal
from ..formats.sheets.files import origin_of
from ..formats.sheets.grid import MAX_CELL_LENGTH, Grid
from ..formats.workbook.schema.sheets import SHEETS
from ..formats.workbook.schema.stand_ins import DITTO
from ..history.renaming import Renaming
from ..model import Text
from .carrying import Carried
from .contents import Contents
from .course_mentions import renamed_courses
from .day_mentions import renamed_slot_headers
from .locating import located
from .records import Edit, Listed, Record, copied

_UNSTORABLE = re.compile("[\\x00-\\x08\\x0b-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")


class Plan:
    """Raises InputError if a cell is no longer as it was seen. A deleted row is left blank, so that no other moves."""

    def __init__(self, contents: Contents, edits: Iterable[Edit]) -> None:
        self.grids = dict(contents.grids)  # as they will be
        self.cells: dict[str, dict[tuple[int, int], str]] = {}  # by title, then row and column
        self.places: list[tuple[str, int]] = []  # each edit's sheet and row
        self._contents = contents
        self._sheets: dict[str, Listed] = {}
        self._last: dict[str, int] = {}
        edits = located(contents, edits)
        self._own = next((edit for edit in edits if edit.carries), None)
        self.carried = Carried(contents, edits, self._read_after)
        for edit in self.carried.edits:
            self._add(edit)
        self._rename_slot_headers()
        for title in self.cells:
            grid = self.grids[title]
            grid.rows = {number: cells for number, cells in grid.rows.items() if cells}
            grid.finished()

    @cached_property
    def after(self) -> Contents:
        """What the reader will make of the workbook."""
        return self._contents.with_grids(self.grids)

    @cached_property
    def renaming(self) -> Renaming:
        """What the timetable must follow."""
        ids_may_change = self._own and any(sheet == "Courses" for sheet, _ in self.places)
        courses = renamed_courses(self._contents.courses, self.after.courses) if ids_may_change else {}
        if not self.carried.renamed:  # a course that only has other teachers or classes is still found by its id
            courses = {old: course for old, course in courses.items() if course.id != old}
        return Renaming.of(self.carried.rooms, courses, self.carried.teachers, self.carried.days)

    def _read_after(self, edits: list[Edit]) -> Contents:
        return Plan(self._contents, [edit._replace(carries=False) for edit in edits]).after

    @cached_property
    def undo(self) -> list[Edit]:
        """An edit for each row that changes, be it only through a ditto or a merged cell."""
        after, edits = self._contents.unread_with(self.grids), []
        # The undo of a rename is a rename too, which reaches the rows that have taken up the new name meanwhile.
        is_rename = self._own and self._own.record.row and self.carried.renamed and not self.carried.is_merge
        for name in self._sheets:
            old, new = self._contents.sheet(name).records, after.sheet(name).records
            for number in sorted(old.keys() | new.keys()):
                then, now = old.get(number), new.get(number, Record(name, number, {}))
                if then is None:
                    edits.append(Edit(now, None))
                elif then != now:
                    cells = {at: then.cells.get(at, "") for at in (*then.cells, *now.cells)}
                    values = {at: text for at, text in cells.items() if text != now.cells.get(at, "")}
                    edits.append(Edit(now, values, carries=bool(is_rename) and (name, number) == self.places[-1]))
        return edits

    def _rename_slot_headers(self) -> None:
        """They are in no row's record, so the undo has no edit for them: renaming the day back restores them."""
        for row, column, text in renamed_slot_headers(self._contents, self.carried.days):
            sheet = self._contents.sheet("Availability")
            if sheet.title not in self.cells:
                self.grids[sheet.title], self.cells[sheet.title] = copied(self.grids[sheet.title]), {}
            self._put(sheet, row, column, text)

    def _add(self, edit: Edit) -> None:
        name, seen = edit.record.sheet, edit.record
        if not seen.row and edit.values is None:
            return
        sheet = self._sheet(name)
        if seen.row:
            now = seen if seen.cells else self._place_to_put_back(sheet, seen)
            values = dict.fromkeys(now.cells, "") if edit.values is None else edit.values
        else:
            now, values = Record(name, self._new_row(sheet), {}), {**seen.cells, **(edit.values or {})}
        if edit.values is None:
            self._refuse_merged(sheet, now.row)
        for column, typed in values.items():
            text = _UNSTORABLE.sub("", typed)[:MAX_CELL_LENGTH].strip()
            if text != now.cells.get(column, ""):
                first, *others = self._columns(name, sheet, column)
                for index, value in {first: text, **dict.fromkeys(others, "")}.items():
                    self._change(sheet, now.row, index, value)
        self.places.append((name, now.row))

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
                Text("This sheet is hidden or cannot be read. Unhide or rename it in Excel."),
            )
        return title

    def _columns(self, name: str, sheet: Listed, column: str) -> list[int]:
        if column not in sheet.columns:
            grid = self.grids[sheet.title]
            widths = [*(max(cells, default=0) for cells in grid.rows.values()), *(merge[3] for merge in grid.merged)]
            sheet.columns[column] = [1 + max(widths, default=0)]
            word = SHEETS[name].columns.words.get(column)
            header = word(self._contents.language) if word else column[1:]
            self._put(sheet, sheet.header, sheet.columns[column][0], header)
        return sheet.columns[column]

    def _new_row(self, sheet: Listed) -> int:
        grid = self.grids[sheet.title]
        if sheet.title not in self._last:
            self._last[sheet.title] = max([*grid.rows, *(merge[2] for merge in grid.merged)])
        self._last[sheet.title] += 1
        return self._last[sheet.title]

    def _place_to_put_back(self, sheet: Listed, deleted: Record) -> Record:
        is_free = not self.grids[sheet.title].rows.get(deleted.row) and deleted.row > sheet.header
        return deleted if is_free else deleted._replace(row=self._new_row(sheet))

    def _refuse_merged(self, sheet: Listed, row: int) -> None:
        grid = self.grids[sheet.title]
        if any(top <= row <= bottom and top < bottom for top, _, bottom, _ in grid.merged):
            raise refusal(
                grid.at(row),
                Text("This row shares merged cells with another. Delete it in Excel."),
            )

    def _change(self, sheet: Listed, row: int, column: int, text: str) -> None:
        grid = self.grids[sheet.title]
        for top, left, bottom, right in grid.merged:
            if top <= row <= bottom and left <= column <= right:
                return self._put(sheet, top, left, text)
        below = next((number for number in range(row + 1, row + 50) if grid.rows.get(number)), 0)
        is_ditto = grid.rows.get(below, {}).get(column, "").lower() in DITTO
        if is_ditto and (below, column) not in self.cells[sheet.title]:  # it must go on meaning what it did
            above = (grid.rows.get(number, {}).get(column, "") for number in range(row, sheet.header, -1))
            self._put(
                sheet,
                below,
                column,
                next((earlier for earlier in above if earlier and earlier.lower() not in DITTO), ""),
            )
        self._put(sheet, row, column, text)

    def _put(self, sheet: Listed, row: int, column: int, text: str) -> None:
        grid = self.grids[sheet.title]
        self.cells[sheet.title][row, column] = text
        grid.struck.pop((row, column), None)
        if text:
            grid.rows.setdefault(row, {})[column] = text
        else:
            grid.rows.get(row, {}).pop(column, None)
