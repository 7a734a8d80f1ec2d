"""Which row of a sheet is its header, and which of our columns each of its cells names."""

from __future__ import annotations

from itertools import islice

from tt_core.formats.sheets.grid import Cells, Grid
from tt_core.spelling.names import key

from ..schema.sheets import Sheet, is_ignored
from ..schema.words import Word

HEADER_ROWS = 50  # the header is among this many filled rows
_SURE_HEADER = 4  # known columns, the required ones among them, after which no better header is looked for


def column_named(sheet: Sheet, text: str) -> tuple[Word, float] | None:
    """A header's column and its rank. Numbered columns of a list, as teacher 1 and teacher 2, all count: -1."""
    if is_ignored(text):
        return None
    if found := sheet.columns.match(text):
        return found
    numbered = sheet.columns.match(key(text).rstrip("0123456789")) if text[-1].isdigit() else None
    return (numbered[0], -1) if numbered and numbered[0].many else None


def find_header(grid: Grid, sheet: Sheet) -> tuple[int, set[str]]:
    """The first row with the most known headers, and which those are."""
    best: tuple[int, set[str]] = (0, set())
    for number, cells in islice(grid.rows.items(), HEADER_ROWS):
        matches = (column_named(sheet, text) for text in set(cells.values()))
        found = {word.en for word, _ in filter(None, matches) if not word.generic}
        # A title such as "Teachers" looks like a header of one column; the real one spells it as documented.
        retitled = len(found) == len(best[1]) == 1 and len(set(grid.rows[best[0]].values())) == 1
        if len(found) > len(best[1]) or (retitled and _is_title(grid.rows[best[0]], cells, sheet)):
            best = (number, found)
        elif len(best[1]) >= _SURE_HEADER and best[1].issuperset(sheet.required):
            break
    return best


def _is_title(earlier: Cells, later: Cells, sheet: Sheet) -> bool:
    return key(next(iter(earlier.values()))) in map(key, sheet.name.names) and earlier != later
