"""The cells of delimited text, whatever its delimiter."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable
from itertools import islice

from tt_core.model import Origin, Text

from ..log import refusal
from .faults import ERROR_TEXTS
from .grid import Grid, Unreadable

_DELIMITERS = ",;\t|"
_SAMPLE = 1 << 16  # characters
_SAMPLE_LINES = 100
_LONG_TEXT = re.compile(r'([^,;\t|"\r\n]{60})[^,;\t|"\r\n]+')

HeaderTest = Callable[[str], bool]


def read_delimited(text: str, origin: Origin, is_header: HeaderTest | None = None) -> Grid:
    declared = re.match(r'"?sep=([,;\t|])"?(?=[\r\n])', text)
    if declared:
        text = text[declared.end() :]
    delimiter = declared[1] if declared else _delimiter(text[:_SAMPLE], is_header)
    for strict in (True, False):
        grid, number = Grid(origin, delimiter=delimiter), 0
        try:
            rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)
            for number, row in enumerate(rows, 1):
                _add(grid, number, row)
            return grid
        except csv.Error as error:
            # Spaces after a closing quote are harmless. Anything else would swallow the rows that follow.
            if "expected after" not in str(error) or not _only_spaces_follow_quotes(text, delimiter):
                break
    if delimiter == "\t" and (unquoted := _unquoted(text, origin)):
        return unquoted
    raise refusal(
        grid.at(number + 1),
        Text(
            'A double quote (") in this row is not closed where its field ends, or the field is far too long. '
            "Close the quote, or save the file again from a spreadsheet."
        ),
    )


def _add(grid: Grid, number: int, row: list[str]) -> None:
    values = enumerate(map(str.strip, row), 1)
    if cells := {at: Unreadable(value) if value in ERROR_TEXTS else value for at, value in values if value}:
        grid.add(number, cells)


def _unquoted(text: str, origin: Origin) -> Grid | None:
    """Databases export tab-separated text in which a quote is just a character. Every line then has every field."""
    grid, widths = Grid(origin, delimiter="\t"), set()
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if line != "\n":
            widths.add(line.count("\t"))
            if len(widths) > 1:
                return None
            _add(grid, number, line.split("\t"))
    return grid.finished()


def _only_spaces_follow_quotes(text: str, delimiter: str) -> bool:
    trimmed = re.sub(rf'" +(?=[{re.escape(delimiter)}\r\n]|\Z)', '"', text)
    try:
        for _ in csv.reader(io.StringIO(trimmed, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True):
            pass
    except csv.Error:
        return False
    return True


def _delimiter(sample: str, is_header: HeaderTest | None) -> str:
    """The delimiter that sets apart the most known headers in a row; failing that, the one that CleverCSV finds."""
    if is_header:
        known = {delimiter: _known_headers(sample, delimiter, is_header) for delimiter in _DELIMITERS}
        best, second = sorted(known, key=lambda delimiter: -known[delimiter])[:2]
        if known[best] > max(known[second], 1):
            return best
        if is_header(sample.strip().partition("\n")[0].strip()):
            return ","  # a list of one column
    from clevercsv import Detector  # it takes longer to import than most files take to read

    lines = "".join(islice(io.StringIO(sample, newline=""), _SAMPLE_LINES))
    lines = _LONG_TEXT.sub(r"\1", lines)  # its time grows with the square of a field's length
    dialect = Detector().detect(lines, delimiters=_DELIMITERS)
    return (dialect and dialect.delimiter) or ","


def _known_headers(sample: str, delimiter: str, is_header: HeaderTest) -> int:
    try:
        rows = list(islice(filter(None, csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)), 30))
    except csv.Error:
        return 0
    return max((sum(map(is_header, row)) for row in rows), default=0)
