"""The cells of delimited text, whatever its delimiter."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from tt_core.model import Origin

from ..log import Log, refusal
from .charsets import decode
from .faults import other_kind
from .grid import Grid, Unreadable

_ERRORS = frozenset(("#REF!", "#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"))
_DELIMITERS = ",;\t|"
_QUOTED = re.compile(r'(?<![^,;\t|\r\n]) *"(?:[^"]|"")*+"')
# Web systems export these under the name .xls.
_MARKUP = (
    (
        r"<.*urn:schemas-microsoft-com:office:spreadsheet",
        "an XML Spreadsheet 2003 file",
        " XML スプレッドシート 2003 のファイル",
    ),
    (r"(?=<|MIME-Version:).*<(html|table)\b", "a web page (HTML)", "ウェブページ（HTML）"),
    (r"<\?xml", "an XML document", " XML 文書"),
)
_SAMPLE = 1 << 16

HeaderTest = Callable[[str], bool]


def read_delimited(data: bytes, origin: Origin, log: Log, is_header: HeaderTest | None = None) -> Grid:
    text = decode(data, origin, log).lstrip("\ufeff").rstrip("\x1a")
    for pattern, en, ja in _MARKUP:
        if re.match(pattern, text[:_SAMPLE].lstrip(), re.DOTALL | re.IGNORECASE):
            raise other_kind(origin, en, ja)
    declared = re.match(r'"?sep=([,;\t|])"?(?=[\r\n])', text)
    if declared:
        text = text[declared.end() :]
    delimiter = declared[1] if declared else _delimiter(text[:_SAMPLE], is_header)
    for strict in (True, False):
        grid, number = Grid(origin, delimited=True), 0
        try:
            rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)
            for number, row in enumerate(rows, 1):
                values = enumerate(map(str.strip, row), 1)
                if cells := {at: Unreadable(value) if value in _ERRORS else value for at, value in values if value}:
                    grid.add(number, cells)
            return grid
        except csv.Error as error:
            # Spaces after a closing quote are harmless. Anything else would swallow the rows that follow.
            if "expected after" not in str(error) or not _only_spaces_follow_quotes(text, delimiter):
                break
    raise refusal(
        grid.at(number + 1),
        'A double quote (") in this row is not closed where its field ends, or the field is far too long. '
        "Close the quote, or save the file again from a spreadsheet.",
        'この行の二重引用符（"）が項目の終わりで閉じていないか、項目が長すぎます。'
        "引用符を閉じるか、表計算ソフトで保存し直してください。",
    )


def _only_spaces_follow_quotes(text: str, delimiter: str) -> bool:
    trimmed = re.sub(rf'" +(?=[{re.escape(delimiter)}\r\n]|\Z)', '"', text)
    try:
        for _ in csv.reader(io.StringIO(trimmed, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True):
            pass
    except csv.Error:
        return False
    return True


def _delimiter(sample: str, is_header: HeaderTest | None) -> str:
    """The one that sets apart the most known headers in a row; failing that, the one that best makes a table."""
    known = {each: _known_headers(sample, each, is_header) if is_header else 0 for each in _DELIMITERS}
    most = max(known.values())
    lines = [line for line in re.split(r"[\r\n]+", _QUOTED.sub("x", sample)) if line.strip()][:200]
    if most == 1 and lines and is_header and is_header(lines[0]):
        return ","  # a list of one column
    return max(_DELIMITERS, key=lambda each: (known[each] if most > 1 else 0, _fit(lines, each)))


def _known_headers(sample: str, delimiter: str, is_header: HeaderTest) -> int:
    try:
        rows = list(islice(filter(None, csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)), 30))
    except csv.Error:
        return 0
    return max((sum(map(is_header, row)) for row in rows), default=0)


def _fit(lines: list[str], delimiter: str) -> tuple[float, int]:
    """How many lines a delimiter splits, and splits alike; then into how many fields."""
    counts = Counter(filter(None, (line.count(delimiter) for line in lines)))
    if not counts:
        return 0, 0
    usual, n_alike = counts.most_common(1)[0]
    # People type commas and semicolons inside a cell, mostly with a space after them. They do not type tabs.
    typed = delimiter != "\t" and all(line.count(delimiter) == line.count(f"{delimiter} ") for line in lines)
    return (counts.total() + n_alike) * (1.5 if delimiter == "\t" else 0.75 if typed else 1), usual
