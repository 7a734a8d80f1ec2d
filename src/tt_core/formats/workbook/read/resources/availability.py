"""The Availability grid: a teacher a row, a slot a column."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from math import inf

from tt_core.formats.log import CellError, Log, brief
from tt_core.formats.sheets.grid import Cells, Dated, Grid, Source, Unreadable, letters
from tt_core.model import Origin, Resource, Severity, Text, TimeRule
from tt_core.model.notes import Column
from tt_core.spelling.days import weekday
from tt_core.spelling.doubts import misplaced_date
from tt_core.spelling.marks import has_only_circles, meaning, parse_mark
from tt_core.spelling.names import key, one_line, unquote
from tt_core.spelling.pauses import Pauses
from tt_core.spelling.times import Times

from ...schema.sheets import AVAILABILITY, IGNORE, RULE_COLUMNS, is_header, is_ignored, is_own_column
from ...schema.stand_ins import DITTO, is_total
from ...tables.headers import HEADER_ROWS
from ...tables.merges import spread_merged
from ...tables.row import Row, as_typed_or_bare
from ...tables.stray_rows import struck_rows, unstruck
from ...tables.table import unreadable
from ..times.time_columns import Wish
from .people import Teachers


class Availability:
    """The Availability sheet. Its teachers are read first, before Courses, and its marks once the week is known."""

    def __init__(self, source: Source | None, days: Times, teachers: Teachers, log: Log) -> None:
        # Each rule and wish comes with a row that has its `term` cell.
        self.rules: list[tuple[TimeRule, Row]] = []
        self.wishes: dict[str, list[tuple[Wish, Row]]] = defaultdict(list)  # by teacher
        self.passed_over: list[str] = []  # headers
        self.columns: list[Column] = []
        self._log = log
        self._listed: list[tuple[str, Row, Cells]] = []  # each teacher's name, row and cells
        self._grid = grid = source.load() if source else Grid(Origin(file=""), {})
        banners = spread_merged(grid)
        self._header, self._labels = slot_labels(grid, days)
        if not self._labels:
            if grid.rows:
                log.error(
                    grid.origin, Text("No row of slots was found. Head the columns: teacher, Mon 1, Mon 2 and so on.")
                )
            return
        self._body = {at: typed for at, typed in grid.rows.items() if at > self._header and at not in banners}
        self._filled = {column for typed in self._body.values() for column in typed}
        self._name_column = column_of_names(grid, self._header, self._labels, self._filled)
        headed_term = _headed(grid, self._header, "term")
        self._term_column = next((at for at in headed_term if at not in (self._name_column, *self._labels)), 0)
        self._list_teachers(teachers)

    @property
    def teachers(self) -> list[str]:
        return [name for name, _, _ in self._listed]

    def _list_teachers(self, teachers: Teachers) -> None:
        grid, term = self._grid, ""
        places = {"term": letters(self._term_column)} if self._term_column else {}
        for number, typed in self._teachers_rows():
            text, origin = typed.get(self._name_column, ""), grid.at(number, self._name_column)
            if not text or isinstance(text, Unreadable):
                self._log.error(
                    origin, unreadable(text) if text else Text("This cell is blank. Fill in the teacher's name.")
                )
                continue
            row = Row(Origin(file=origin.file, sheet=origin.sheet, row=number, columns=places), self._log)
            if (own := typed.get(self._term_column, "")).lower() not in DITTO:
                term = own
            row.cells["term"] = term
            self._listed.append((teachers.add(unquote(one_line(text)), origin, listed=True), row, typed))

    def _teachers_rows(self) -> Iterator[tuple[int, Cells]]:
        """The rows of teachers, without struck text, totals, a legend or the header again."""
        grid, struck = self._grid, struck_rows(self._grid)
        for number, typed in self._body.items():
            if any(map(is_ignored, typed.values())) or is_total(typed.get(self._name_column, "")):
                continue
            marked = {at for at, text in typed.items() if at in self._labels or _is_mark(text)} - {self._name_column}
            counting = {*marked, self._name_column, self._term_column}
            if read := {at: left for at, left in struck.get(number, {}).items() if at in counting}:
                typed = unstruck(grid, number, read, self._name_column, self._log) or {}
            name = typed.get(self._name_column, "")
            is_legend = typed.keys().isdisjoint(self._labels) and (not name or re.search("[※○△×]", name))
            if not is_legend and typed != grid.rows[self._header]:
                yield number, typed

    def read_marks(self, times: Times) -> None:
        if not self._labels:
            return
        slots = self._slots(times)
        self._check_repeats(slots)
        pauses, has_marks = Pauses(times, slots.values()), False
        for name, row, typed in self._listed:
            marks = {column: typed[column] for column in slots if column in typed}
            strengths = _read_marks(self._grid, row, marks, slots)
            if has_only_circles(marks.values()):
                free = pauses.joined({slot for column in marks for slot in slots[column]})
                strengths |= dict.fromkeys(times.everything - free, inf)
            self._add(name, row, marks, pauses.strengths(strengths))
            has_marks |= bool(marks)
        if self._listed and not has_marks:
            message = Text(
                "No cell here has a mark, so everyone is free at all times. Colours are not read: write × or △, "
                "or add {ignore} to the sheet's name.",
                ignore=IGNORE,
            )
            self._log.warn(self._grid.origin, message, kind="no-marks", severity=Severity.CLASH)
        if self._listed and slots:
            self._describe_columns(min(slots), max(slots))

    def _slots(self, times: Times) -> dict[int, list[int]]:
        """The slots that each column stands for."""
        slots: dict[int, list[int]] = {}
        for column in sorted((self._labels.keys() | self._filled) - {self._name_column, self._term_column}):
            label = self._labels.get(column) or self._grid.rows[self._header].get(column, "")
            try:
                if isinstance(label, Dated):
                    raise CellError(misplaced_date(label))
                slots[column] = as_typed_or_bare(label, times.ordered)
            except CellError as error:
                if column in self._filled and not is_ignored(label):
                    self._pass_over(column, label, error.text)
        return slots

    def _check_repeats(self, slots: dict[int, list[int]]) -> None:
        """Columns of the same slots must agree. If not, one is mistyped, or a row above that is not read parts them."""
        firsts: dict[tuple[int, ...], int] = {}
        for column, own in slots.items():
            first = firsts.setdefault(tuple(own), column)
            listed = self._listed if first != column else ()
            if any(key(typed.get(first, "")) != key(typed.get(column, "")) for _, _, typed in listed):
                message = Text(
                    'Column {other} is "{label}" too, with other marks. Give each column its own day and period. '
                    "Only days can stand in a row above, and terms go in a column headed term.",
                    other=letters(first),
                    label=brief(self._labels.get(first) or self._grid.rows[self._header].get(first, "")),
                )
                return self._log.lose(self._grid.at(self._header, column), message, kind="unread-rule")

    def _pass_over(self, column: int, label: str, why: Text) -> None:
        """A filled column that is no slot. That is harmless, unless it has a mark or states a rule."""
        origin = self._grid.at(self._header, column)
        if any(_is_mark(typed.get(column, "")) for typed in self._body.values()):
            self._log.error(origin, why if label else Text("This column has no slot above it."))
        elif RULE_COLUMNS.match(label):
            message = Text(
                'The column "{label}" is not read on this sheet, so it binds nothing. Move it to the '
                "Teachers sheet, or add {ignore} to its header.",
                label=brief(label),
                ignore=IGNORE,
            )
            self._log.lose(origin, message, kind="unread-rule")
        elif label and not is_own_column(label):
            self.passed_over.append(brief(label))

    def _add(self, name: str, row: Row, marks: Cells, strengths: dict[int, float]) -> None:
        def origin(kind: str) -> Origin:
            columns = [column for column, text in marks.items() if meaning(text) == kind]
            return self._grid.at(row.origin.row, columns[0] if len(columns) == 1 else 0)

        if shut := frozenset(slot for slot, strength in strengths.items() if strength == inf):
            rule = TimeRule(subject=Resource("teacher", name), slots=shut, label="not at", origin=origin("closed"))
            self.rules.append((rule, row))
        if avoided := {slot: strength for slot, strength in strengths.items() if strength < inf}:
            self.wishes[name].append(((avoided, origin("avoid")), row))

    def _describe_columns(self, first_slot: int, last_slot: int) -> None:
        head, words = self._grid.rows[self._header], AVAILABILITY.columns.words
        term = next((typed[self._term_column] for typed in self._body.values() if self._term_column in typed), "")
        span = f"{self._labels.get(first_slot, '')} … {self._labels.get(last_slot, '')}"
        described = [
            (self._name_column, head.get(self._name_column, ""), words["teacher"].text, self.teachers[0]),
            *([(self._term_column, head.get(self._term_column, ""), words["term"].text, term)] if term else []),
            (first_slot, span, Text("slots"), ""),
        ]
        self.columns = [
            Column(origin=self._grid.at(self._header, at), header=brief(header), taken_for=word, sample=brief(sample))
            for at, header, word, sample in described
        ]


def _headed(grid: Grid, header: int, name: str) -> list[int]:
    above = [row for number, row in grid.rows.items() if number <= header][-2:]
    return [column for row in above for column, text in row.items() if AVAILABILITY.columns.get(text) == name]


def column_of_names(grid: Grid, header: int, labels: Cells, filled: set[int]) -> int:
    """The column headed "teacher", or else the last filled column before the slots."""
    if named := _headed(grid, header, "teacher"):
        return named[-1]
    others = filled.difference(labels, _headed(grid, header, "term"))
    return max((column for column in others if column < min(labels)), default=1)


def slot_labels(grid: Grid, times: Times) -> tuple[int, Cells]:
    """The last row of the header, and each column's slot in words. Days may stand in a row above the periods."""
    rows = list(islice(grid.rows.items(), HEADER_ROWS))
    best: tuple[int, Cells] = (0, {})
    for index, (number, row) in enumerate(rows):
        labels = {column: text for column, text in row.items() if _begins_with_day(text, times)}
        if len(set(labels.values())) <= len(set(best[1].values())):
            continue
        best = (number, labels)
        below, periods = rows[index + 1] if index + 1 < len(rows) else (0, {})
        under = {column: text for column, text in periods.items() if column >= min(labels)}
        if _are_periods(under, labels, [text for column, text in periods.items() if column < min(labels)]):
            days = {column: row[max(start for start in row if start <= column)] for column in under}
            both = {
                column: f"{day} {under[column]}"
                for column, day in days.items()
                if day in labels.values() and day != under[column]
            }
            return below, both
        if len(set(labels.values())) > 2:
            break
    return best


def _are_periods(under: Cells, labels: Cells, before: list[str]) -> bool:
    """Whether the row under the days completes the header, and is not the first teacher's row.

    `before` has the row's cells to the left of the days.
    """
    if not any(re.match(r"第?\d|午[前後]|[ap]m", key(text)) for text in under.values()) or any(
        map(_is_mark, under.values())
    ):
        return False
    if not before or any(map(is_header, before)):
        return True
    numbered = all(re.search(r"\d\D{0,3}$", key(text)) for text in labels.values())
    return (
        len(set(under.values())) > 1 and "0" not in under.values() and not (numbered and under.keys() <= labels.keys())
    )


def _begins_with_day(text: str, times: Times) -> bool:
    day = re.match(r"\D*", text[:100])
    if day and weekday(re.sub("午[前後]中?|[ap]m$", "", key(day[0]))) is not None:
        return True
    return any(key(text).startswith(key(name)) for name in times.week.days if weekday(name) is None)


def _is_mark(text: str) -> bool:
    return bool(meaning(text))


def _read_marks(grid: Grid, row: Row, marks: Cells, slots: dict[int, list[int]]) -> dict[int, float]:
    """By slot, the strength of its mark, which for × is infinite."""
    number, log = row.origin.row, row.log
    strengths: dict[int, float] = {}
    for column, text in marks.items():
        try:
            if isinstance(text, Unreadable):
                raise CellError(unreadable(text))
            if strength := parse_mark(text):
                strengths.update({slot: max(strength, strengths.get(slot, 0.0)) for slot in slots[column]})
        except CellError as error:
            log.error(grid.at(number, column), error.text)
    return strengths
