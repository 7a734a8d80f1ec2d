"""The changes to a file's cells, whatever its format."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..pages import At

Range = tuple[int, int, int, int]  # top, left, bottom, right


@dataclass
class SheetChanges:
    """Rows are added first, and everything else is by the numbers that they have then."""

    new_rows: dict[int, int] = field(default_factory=dict)  # how many, by the old row that they follow
    texts: dict[At, str] = field(default_factory=dict)
    unmerged: set[Range] = field(default_factory=set)
    merged: set[Range] = field(default_factory=set)

    def row_after(self, row: int) -> int:
        return row + sum(n for above, n in self.new_rows.items() if above < row)


Changes = dict[str, SheetChanges]  # by sheet, as an Origin names it
