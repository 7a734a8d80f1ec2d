"""Rows in a table that are not its data: headers again, totals, remarks, and what is struck through."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import takewhile

from tt_core.formats.log import Log, brief
from tt_core.formats.sheets.grid import Cells, Grid
from tt_core.model import Severity, Text
from tt_core.spelling.names import fold, key

from ..schema.cells import decimal
from ..schema.sheets import CLASSES, HEADER_KEYS, IGNORE, SHEETS, Sheet, is_header, is_ignored
from ..schema.stand_ins import is_total
from ..schema.words import Word

LEFT_OUT = ("struck-row", "totals-row", "remark-row")  # the kinds of warning that say a row was not read
_REMARK = re.compile(
    r"※.{5}|\(?(?:注意?|注記|備考)\s*\d*[:).]|(?:notes?|n\.?b\.?|remarks?|legend)\s*\d*:|\*+\s+\S+\s+\S|以上$"
    r"|(?:last )?(?:updated|revised|printed|as of)\b.*\d|(?:最終)?(?:作成|更新|改訂)日|.*\d日?\s*(?:現在|更新|"
    r"作成)\)?$",
    re.DOTALL,
)
_OF_TOTALS = re.compile("計|total|sum")  # a quick way to rule most rows out
_REMARK_LABEL = re.compile(r"※\d*|注意?\d*[:).]?|備考:?|(?:notes?|n\.?b\.?|remarks?)\d*:")
_WIDE = 4  # different values in a row, which is then more than a title


class StrayRows:
    """Sifts the rows under one header."""

    def __init__(
        self, grid: Grid, sheet: Sheet, header: int, columns: Mapping[int, Word], banners: Mapping[int, int], log: Log
    ) -> None:
        self._grid = grid
        self._sheet = sheet
        self._header = header
        self._head = grid.rows[header]
        self._columns = columns
        self._banners = banners
        self._log = log
        self._name = min(column for column, word in columns.items() if word.en == sheet.required[0])
        self._struck = struck_rows(grid)
        self.unusual = {header + 1, *self._struck, *banners}  # numbers of rows
        self._summed, self._n_summed = header, 0  # the last row that is in the sums, and how many are
        self._sums: dict[int, float] = defaultdict(float)
        within = [column for column, word in columns.items() if word.en == "part of"]
        self._parents = {cells.get(column) for column in within for cells in grid.rows.values()}
        self.ended = False  # another table has begun

    def suspects(self, texts: Iterable[str]) -> set[str]:
        """Those of the sheet's texts that may mark a row as ignored, or begin a header, a total or a remark."""
        firsts: dict[int, set[str]] = defaultdict(set)  # by the number of cells in their rows
        leading = set()
        for cells in self._grid.rows.values():
            firsts[len(cells)].add(next(iter(cells.values()), ""))
            leading.add(cells.get(self._name, ""))
        leading.update(*firsts.values())
        return {
            self._head[self._name],
            *(text for text in texts if text.endswith((")", "）")) and is_ignored(text)),
            *(text for text in leading if (word := key(text)) in HEADER_KEYS or _OF_TOTALS.search(word)),
            *(text for text in firsts[1] if _REMARK.match(fold(text))),
            *(text for text in firsts[2] if _REMARK_LABEL.fullmatch(key(text))),
        }

    def data(self, number: int, cells: Cells) -> Cells | None:
        """What is to be read of a row. Ask only of one that is `unusual`, or has one of the `suspects`."""
        first, name = next(iter(cells.values())), cells.get(self._name, "")
        if cells == self._head or _marked(cells, name):
            return None
        if (key(first) in HEADER_KEYS or key(name) in HEADER_KEYS or number == self._header + 1) and self._is_header(
            number, cells
        ):
            return None
        if self._is_totals(number, cells, first, name) or self._is_remark(number, cells, first):
            return None
        if number in self._struck:
            read = {column: left for column, left in self._struck[number].items() if column in self._columns}
            return unstruck(self._grid, number, read, self._name, self._log)
        return cells

    def _is_header(self, number: int, cells: Cells) -> bool:
        """The header in other words, which is skipped; or that of another table, which would be misread."""
        same = [self._sheet.columns.get(cells[at]) == word.en for at, word in self._columns.items() if at in cells]
        if len(same) > 1 and all(same):
            return True
        known = {key(text) for text in cells.values() if is_header(text)}
        two_thirds_known = 3 * len(known) >= 2 * len(cells)
        if len(known) < 2 or not two_thirds_known or any(map(str.isdigit, cells.values())):
            return False
        if all(len(set(map(sheet.columns.get, cells.values())) - {None}) < 2 for sheet in SHEETS.values()):
            return False  # such as a room called 講義室 of the type 教室
        self.ended = True
        shown = brief(", ".join(cells.values()))
        self._log.error(
            self._grid.at(number),
            Text(
                "A second header begins here ({shown}), with other columns than row {header}. A sheet holds one "
                "table: move this one to a sheet of its own, or give it the same columns.",
                shown=shown,
                header=self._header,
            ),
        )
        return True

    def _is_totals(self, number: int, cells: Cells, first: str, name: str) -> bool:
        label = next((text for text in (name, first) if _may_be_total(text)), None)
        if label is None or (self._sheet is CLASSES and (not is_total(label) or label in self._parents)):
            return False  # a class may well be the sum of others
        numbers = {at: _number(cells[at]) for at in self._columns if cells.get(at, label) != label}
        if None in numbers.values() or not (is_total(label) or self._adds_up(number, numbers)):
            return False
        self._summed, self._n_summed = number, 0
        self._sums.clear()
        self._log.warn(
            self._grid.at(number),
            Text(
                '"{label}" is taken for a row of totals, and passed over. {to_end}', label=brief(label), to_end=_TO_END
            ),
            kind="totals-row",
            severity=Severity.REMARK,
        )
        return True

    def _adds_up(self, number: int, numbers: Mapping[int, float | None]) -> bool:
        """Whether one of these is the sum of its column since the header or the last total."""
        for above in range(self._summed + 1, number):
            if cells := self._grid.rows.get(above):
                self._n_summed += 1
                for column in self._columns:
                    self._sums[column] += _number(cells.get(column, "")) or 0
        self._summed = number - 1
        return self._n_summed > 1 and any(total == self._sums[column] for column, total in numbers.items())

    def _is_remark(self, number: int, cells: Cells, first: str) -> bool:
        # On a sheet laid out like squared paper, one value may span several columns under one header.
        span = self._banners.get(number, 0)
        headers = {self._head.get(column) for column in cells} if span else ()
        banner = span > 1 and (len(headers) > 1 or (span > 2 and len(cells) == 1))
        if not banner and not (
            _REMARK.match(fold(first)) if len(cells) == 1 else len(cells) == 2 and _REMARK_LABEL.fullmatch(key(first))
        ):
            return False
        shown = brief(" ".join(dict.fromkeys(cells.values())))
        self._log.warn(
            self._grid.at(number),
            Text(
                '"{shown}" is taken for a heading or a remark, and passed over. {to_end}', shown=shown, to_end=_TO_END
            ),
            kind="remark-row",
            severity=Severity.REMARK,
        )
        return True

    def warn_of_rows_above(self) -> None:
        """Sorting a sheet can move its header down among the data."""
        below = next((cells for number, cells in self._grid.rows.items() if number > self._header), {})
        usual = {self._name, *(column for column in self._columns if column in below)}
        above = list(takewhile(lambda numbered: numbered[0] < self._header, self._grid.rows.items()))
        wide = [number for number, cells in above if len(set(cells.values())) >= _WIDE and not _marked(cells, "")]
        for number, cells in above:
            texts = {cells.get(column, "") for column in usual}
            like_data = len(texts) > 1 and "" not in texts and not _marked(cells, cells[self._name])
            like_data = like_data and not any(is_header(text) or text[-1] in ":：" for text in texts)
            if like_data or (len(wide) > 2 and number in wide):  # a wide row is the header of another table
                self._log.warn(
                    self._grid.at(number),
                    Text(
                        "This row is above the header (row {header}), and is not read. If it is data, move it "
                        "under the header; if not, write {ignore} in a cell of it.",
                        header=self._header,
                        ignore=IGNORE,
                    ),
                    kind="row-above-header",
                    severity=Severity.CLASH,
                )


_TO_END = Text("To end this warning, write {ignore} in a cell of the row.", ignore=IGNORE)


def _may_be_total(text: str) -> bool:
    return bool(_OF_TOTALS.search(fold(text))) and is_total(text, adds_up=True)


def _number(text: str) -> float | None:
    """The number in a cell, with or without a unit; None for text."""
    return decimal(re.sub(r"(?<=\d)\s*(?:[人名席回室件]|コマ|科目)$", "", text))


def _marked(cells: Cells, name: str) -> bool:
    """Whether the user has marked a row `(ignore)`: in a cell by itself, or after the row's name or its only text."""
    for text in cells.values():
        if text[-1:] in ")）" and is_ignored(text):
            return key(text) in IGNORE.names or text == name or len(set(cells.values())) == 1
    return False


def struck_rows(grid: Grid) -> dict[int, Cells]:
    """By row and column, what is left of each cell that has text struck through."""
    found: dict[int, Cells] = defaultdict(dict)
    for (number, column), left in grid.struck.items():
        if column in grid.rows.get(number, ()):
            found[number][column] = left.strip()
    return found


def unstruck(grid: Grid, number: int, struck: Cells, name_column: int, log: Log) -> Cells | None:
    """A row without its struck text; None if that is its name, which cancels the row."""
    cells = grid.rows[number]
    if struck.get(name_column) == "":
        name = brief(cells[name_column])
        log.warn(
            grid.at(number, name_column),
            Text(
                '"{name}" is struck through, so its row is left out. If it counts, take the line off. {to_end}',
                name=name,
                to_end=_TO_END,
            ),
            kind="struck-row",
            about=name,
        )
        return None
    for column, left in struck.items():
        read = Text('"{left}"', left=brief(left)) if left else Text("blank")
        log.warn(
            grid.at(number, column),
            Text(
                'Text in "{cells}" is struck through, so the cell is read as {read}. Delete that text, or take '
                "the line off.",
                cells=brief(cells[column]),
                read=read,
            ),
            kind="struck-text",
            about=brief(cells[column]),
        )
    return {column: left for column, text in cells.items() if (left := struck.get(column, text))}
