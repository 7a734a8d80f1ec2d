"""A sheet as a table: where its header is, which columns it has, and its rows."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from tt_core.formats.log import Log, brief
from tt_core.formats.sheets.grid import NO_VALUE, Cells, Dated, Grid, Unreadable, letters
from tt_core.model import Text
from tt_core.model.notes import Column
from tt_core.spelling.doubts import misplaced_date
from tt_core.spelling.names import fold, is_japanese, key

from ..schema.sheets import RULE_COLUMNS, Sheet, is_own_column
from ..schema.stand_ins import DITTO
from ..schema.words import Word, Words
from .headers import column_named, find_header
from .merges import merged_down, spread_merged
from .row import Row, new_origin
from .stray_rows import StrayRows, struck_rows

_NARROWING = (
    r"spring|autumn|fall|term|semester|\dq|q\d|odd|even|possible|prefer|soft|wish|期|ターム|奇数|偶数|隔週|希望|"
    r"できれば|なるべく"
)
_UNITS = r"hour|hrs?\b|min|credit|時間|分|単位"


class Table:
    def __init__(self, grid: Grid, sheet: Sheet, log: Log) -> None:
        self.grid = grid
        self.sheet = sheet
        self.log = log
        self.columns: dict[int, Word] = {}
        self.unread: dict[int, str] = {}  # headers by column, but for those that the user has marked as their own
        self._taken: dict[int, Word] = {}
        self._body: dict[int, Cells] = {}
        self._merged_down = merged_down(grid)
        self._banners = spread_merged(grid)
        self.header, found = find_header(grid, sheet)
        self._doubled: set[int] = set()
        self.japanese = any(
            is_japanese(text) and (match := sheet.columns.match(text)) and not match[0].generic
            for text in grid.rows.get(self.header, {}).values()
        )
        self.usable = not grid.rows or found.issuperset(sheet.required)

    def rows(self) -> list[Row]:
        """Check the header, and read what is under it."""
        if not self.grid.rows:
            return []
        self._read_header()
        return list(self._rows()) if self.usable else []

    def _read_header(self) -> None:
        cells = self.grid.rows.get(self.header) or self.grid.rows[min(self.grid.rows)]
        self.header = self.header or min(self.grid.rows)
        claims: dict[Word, list[tuple[float, int]]] = defaultdict(list)
        unknown = []
        struck = struck_rows(self.grid).get(self.header, {})
        for column, text in sorted(cells.items()):
            if struck.get(column) == "" and self.sheet.columns.get(text) not in self.sheet.required:
                self.unread[column] = text
            elif found := column_named(self.sheet, struck.get(column) or text):
                claims[found[0]].append((found[1], column))
                self._doubt_brackets(column, text, found[0])
            else:
                unknown.append(column)
        for word, places in claims.items():
            best = min((rank for rank, _ in places if rank >= 0), default=-1)
            for rank, column in places:
                # Two columns of times both bind, however they are headed.
                if word.generic and word.en in self.present:
                    self.unread[column] = cells[column]
                elif rank <= best or word.en in RULE_COLUMNS.words:
                    self.columns[column] = word
                else:
                    unknown.append(column)
        present = self.present
        explained = {self._unknown(column, cells[column], present) for column in sorted(unknown)}
        for name in self.sheet.required:
            if name not in present and name not in explained:
                word, found_here = self.sheet.columns.words[name], brief(", ".join(cells.values()))
                self.log.error(
                    self.grid.at(self.header),
                    Text(
                        'There is no column "{word}". Add it to the header row, which seems to be: {found_here}',
                        word=word,
                        found_here=found_here,
                    ),
                )
        self.usable = present.issuperset(self.sheet.required)

    def _doubt_brackets(self, column: int, text: str, word: Word) -> None:
        """Words in a header's brackets are dropped, which is wrong if they change what the column means."""
        pattern = _NARROWING if word.en in RULE_COLUMNS.words else _UNITS if word.en in ("length", "per week") else ""
        found = re.search(rf"[(\[【〔]([^)\]】〕]*(?:{pattern})[^)\]】〕]*)", fold(text)) if pattern else None
        if found and self._filled(column):
            self.log.lose(
                self.grid.at(self.header, column),
                Text(
                    '"{text}" is read as plain "{word}": "{found}" has no effect. If that is right, take it out '
                    "of the header.",
                    text=brief(text),
                    word=word,
                    found=brief(found[1]),
                ),
                kind="header-brackets",
                about=brief(text),
            )

    def _unknown(self, column: int, text: str, present: set[str]) -> str | None:
        """Pass over a column or refuse it. Returns the header that it is a slip for, if any."""
        origin, shown = self.grid.at(self.header, column), brief(text)
        if isinstance(text, Unreadable):
            self.log.error(origin, unreadable(text))
        elif is_own_column(text):
            pass
        elif slip := self.sheet.columns.near_miss(text, present):
            self.log.lose(
                origin,
                Text(
                    'The column "{shown}" is not known. Did you mean "{slip}"? If not, give it a name less like it.',
                    shown=shown,
                    slip=slip,
                ),
                kind=f"slip for {slip.en}",
            )
            return slip.en
        elif RULE_COLUMNS.match(text) and self._filled(column):
            self.log.error(
                origin,
                Text(
                    'This sheet cannot have a column "{shown}", so its rules would be lost. Its columns are: '
                    "{listing}.",
                    shown=shown,
                    listing=self.sheet.columns.listing,
                ),
            )
        else:
            self.unread[column] = text
        return None

    def _filled(self, column: int) -> bool:
        return any(column in cells for number, cells in self.grid.rows.items() if number > self.header)

    @property
    def present(self) -> set[str]:
        """Our names for the columns that are read."""
        return {word.en for word in self.columns.values()}

    def values(self, column: int) -> dict[int, str]:
        """A column's filled cells by row, of the rows that were read."""
        return {number: cells[column] for number, cells in self._body.items() if column in cells}

    def take(self, words: Words) -> dict[int, str]:
        """The values of an unread column that has one of these names. It then counts as read."""
        for column, header in self.unread.items():
            if found := words.match(header):
                del self.unread[column]
                self._taken[column] = found[0]
                return self.values(column)
        return {}

    def header_of(self, name: str) -> str:
        return next(self.grid.rows[self.header][at] for at, word in self.columns.items() if word.en == name)

    def pass_over(self, name: str, rows: list[Row]) -> None:
        """Make a column unread after all: its values show that it is not ours."""
        at = next((at for at, word in self.columns.items() if word.en == name), None)
        if at is None:
            return
        del self.columns[at]
        self.unread = dict(sorted({**self.unread, at: self.grid.rows[self.header][at]}.items()))
        for row in rows:
            row.cells.pop(name, None)
            row.own = row.own and row.own - {name}

    def as_read(self) -> Iterator[Column]:
        """What each column that holds something was taken for."""
        head = self.grid.rows.get(self.header, {})
        for column in sorted({*head, *self.unread}):
            if sample := next((cells[column] for cells in self._body.values() if column in cells), ""):
                word = self.columns.get(column) or self._taken.get(column)
                yield Column(
                    origin=self.grid.at(self.header, column),
                    header=brief(head.get(column, "")),
                    taken_for=word.text if word else None,
                    sample=brief(sample),
                )

    def _rows(self) -> Iterator[Row]:
        head, file, sheet = self.grid.rows[self.header], self.grid.origin.file, self.grid.origin.sheet
        places = {word.en: letters(column) for column, word in sorted(self.columns.items(), reverse=True)}
        names = {column: word.en for column, word in self.columns.items()}
        strays = StrayRows(self.grid, self.sheet, self.header, self.columns, self._banners, self.log)
        strays.warn_of_rows_above()
        above: Cells = {}
        generic = {word.en for word in self.columns.values() if word.generic}
        texts = set(self.grid.texts())
        suspects = strays.suspects(texts)
        if not DITTO.isdisjoint(map(str.lower, texts)):
            suspects.update(text for text in texts if text.lower() in DITTO)
        for number, cells in self.grid.rows.items():
            if number <= self.header:
                continue
            if number in strays.unusual or not suspects.isdisjoint(cells.values()):
                if not (data := strays.data(number, cells)):
                    if strays.ended:
                        break
                    continue
                cells = self._without_dittos(number, data, above)
            self._body[number] = above = cells
            row = Row(new_origin(file=file, sheet=sheet, row=number, columns=places), self.log)
            self._fill(row, cells, names)
            if not generic.issuperset(row.cells):
                yield row
        if self.grid.delimiter:
            self._refuse_overflow(max(head))

    def _fill(self, row: Row, cells: Cells, names: dict[int, str]) -> None:
        read = row.cells
        for column, text in cells.items():
            name = names.get(column)
            if name is None:
                if column not in self.grid.rows[self.header]:
                    self.unread.setdefault(column, f"{letters(column)}:{letters(column)}")
            elif type(text) is not str or name in read:
                self._add_unusual(row, column, self.columns[column], text)
            elif text.isprintable() or key(text):
                read[name] = text
        if (merged := self._merged_down.get(row.origin.row)) is not None:
            row.own = frozenset(names[column] for column in cells.keys() - merged if column in names)

    def _without_dittos(self, number: int, cells: Cells, above: Cells) -> Cells:
        found = {}
        for column, text in cells.items():
            if text.lower() not in DITTO:
                found[column] = text
            elif column in above:
                found[column] = above[column]
            elif column in self.columns:
                self.log.lose(
                    self.grid.at(number, column),
                    Text(
                        '"{text}" is read as blank, since no value is above it. Write the value out.', text=brief(text)
                    ),
                    kind="ditto",
                )
        return found

    def _refuse_overflow(self, last: int) -> None:
        """In a CSV file, values past the last header most likely come of a list without its quotes."""
        if max(self.unread, default=0) <= last:
            return
        numbers = [number for number, cells in self._body.items() if max(cells, default=0) > last]
        column = min(at for at in self._body[numbers[0]] if at > last)
        text, more = brief(self._body[numbers[0]][column]), len(numbers) - 1
        rest = Text(" (nor have values in {more:,} more of the rows)", more=more) if more else Text.verbatim("")
        self.log.error(
            self.grid.at(numbers[0], column),
            Text(
                '"{text}" has no header above it{rest}. Put double quotes round a list that holds the delimiter, '
                "or give the column a header.",
                text=text,
                rest=rest,
            ),
        )

    def _add_unusual(self, row: Row, column: int, word: Word, text: str) -> None:
        """A cell that holds an error or a date, or whose column is there twice."""
        origin = self.grid.at(row.origin.row, column)
        if isinstance(text, Unreadable):
            self.log.error(origin, unreadable(text))
        elif isinstance(text, Dated) and not word.dated and not word.generic:
            self.log.error(origin, misplaced_date(text))
        elif row.cells.setdefault(word.en, text) == text:
            return
        elif word.many:
            if word.en == "rooms" and column not in self._doubled:
                self._doubled.add(column)
                self.log.lose(
                    origin,
                    Text(
                        "The rooms of two columns are read as a choice of one. Write them in one cell: 21, 22 "
                        "for either, or 21+22 for both."
                    ),
                    kind="room-columns",
                )
            row.cells[word.en] += f"\n{text}"
            return
        elif column not in self._doubled:
            self._doubled.add(column)
            both = Text.joined((brief(row[word.en]), brief(text)))
            self.log.error(
                origin,
                Text(
                    'There are two columns for "{word}", and they differ ({both}). Rename or remove one.',
                    word=word,
                    both=both,
                ),
            )
        row.spoiled += (word.en,)


def unreadable(text: str) -> Text:
    if text is NO_VALUE:
        return Text(
            "This formula has no stored value. Open the file in Excel or LibreOffice and save it, or type the value."
        )
    return Text("This cell holds the error {text}. Mend its formula, or type the value.", text=brief(text))
