"""A workbook's rows while the edits that follow from one edit are being gathered."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .contents import Contents
from .records import Edit, Record

Place = tuple[str, int]  # a sheet and a row. Rows that are not on their sheet yet have numbers below 0


class ChangedRows:
    def __init__(self, contents: Contents, edits: Sequence[Edit]) -> None:
        """`edits` are of the rows as they are in `contents`."""
        self.contents = contents
        self._edits: dict[Place, Edit] = {}
        self.places = [self.add(edit) for edit in edits]

    def add(self, edit: Edit) -> Place:
        """A second edit of a row joins the first."""
        place = edit.record.sheet, edit.record.row or -1 - len(self._edits)
        earlier = self._edits.get(place, edit).values
        values = None if earlier is None or edit.values is None else {**earlier, **edit.values}
        self._edits[place] = edit._replace(values=values)
        return place

    def change(self, row: Record, values: Mapping[str, str] | None) -> None:
        """None deletes it."""
        if row.row < 0:
            edit = self._edits[row.sheet, row.row]
            joined = None if values is None or edit.values is None else {**edit.values, **values}
            self._edits[row.sheet, row.row] = edit._replace(values=joined)
        else:
            self.add(Edit(self.contents.sheet(row.sheet).records[row.row], values))

    def has_changed(self, row: Record, column: str) -> bool:
        edit = self._edits.get((row.sheet, row.row))
        return edit is not None and column in (edit.values or {})

    def of(self, sheet: str) -> list[Record]:
        """With the edits so far."""
        rows = dict(self.contents.sheet(sheet).as_read)
        for (edited_sheet, number), edit in self._edits.items():
            if edited_sheet != sheet:
                continue
            if edit.values is None:
                rows.pop(number, None)
            else:
                cells = {**rows.get(number, edit.record).cells, **edit.values}
                rows[number] = Record(sheet, number, {at: text for at, text in cells.items() if text.strip()})
        return list(rows.values())

    def edits(self, last: Place | None = None) -> list[Edit]:
        """One for each row."""
        return [self._edits[place] for place in sorted(self._edits, key=lambda place: place == last)]
