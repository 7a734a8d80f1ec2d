"""The cells of a CSV file, whatever its encoding and delimiter."""

from __future__ import annotations

import codecs
import csv
import io
import re
from contextlib import suppress
from itertools import islice

from tt_core.model import Origin

from ..log import Log, refusal
from ..workbook.vocabulary import is_header
from .grid import Grid, Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ERRORS = frozenset(("#REF!", "#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"))
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAMPLE = 1 << 16


def read_delimited(data: bytes, origin: Origin, log: Log) -> Grid:
    text = _decode(data, origin, log).lstrip("\ufeff").rstrip("\x1a")
    declared = re.match(r'"?sep=([,;\t|])"?(?=[\r\n])', text)
    if declared:
        text = text[declared.end() :]
    delimiter = declared[1] if declared else max(",;\t|", key=lambda each: _fit(text[:_SAMPLE], each))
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


def _fit(sample: str, delimiter: str) -> tuple[int, int]:
    """How well a delimiter splits the first rows: the most known headers in one of them, then the most fields."""
    try:
        rows = list(islice(filter(None, csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)), 30))
    except csv.Error:
        return 0, 0
    known = max((sum(map(is_header, row)) for row in rows), default=0)
    return known, (max(map(len, rows), default=0) if known != 1 or len(rows[0]) > 1 else 0)


def _decode(data: bytes, origin: Origin, log: Log) -> str:
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if not marked and 20 * data.count(0, 0, _SAMPLE) > min(len(data), _SAMPLE):
        little = data[1:_SAMPLE:2].count(0) > data[0:_SAMPLE:2].count(0)
        marked = "utf-16-le" if little else "utf-16-be"
    text = _attempt(data, marked or "utf-8")
    if text is None and not marked:
        text = _legacy(data, origin, log)
    if text is None or _CONTROL.search(text):
        raise refusal(
            origin,
            "This is not text in a known encoding (UTF-8, UTF-16, CP932 or Windows-1252), or it mixes several. "
            'Save it as "CSV UTF-8" or as .xlsx.',
            "対応する文字コード（UTF-8、UTF-16、CP932、Windows-1252）のテキストではないか、文字コードが混在しています。"
            "「CSV UTF-8」か .xlsx で保存し直してください。",
        )
    return text


def _attempt(data: bytes, encoding: str) -> str | None:
    with suppress(UnicodeError):
        return data.decode(encoding)
    return None


def _legacy(data: bytes, origin: Origin, log: Log) -> str | None:
    """CP932 or Windows-1252. Many files are valid in both, so look at the words that each would give."""
    lenient = data[:_SAMPLE].decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", lenient)) > 2 * lenient.count("\ufffd"):
        return None  # UTF-8 with a few foreign bytes
    japanese, western = _attempt(data, "cp932"), _attempt(data, "cp1252")
    if western is not None and re.search(r"[^\x00-\x7f]{5}", western):
        western = None
    if japanese is not None and western is not None:
        # An accented letter turns into one kanji or half-width kana inside a Latin word.
        runs = re.findall(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([a-z]?))", japanese[: 16 * _SAMPLE])
        latin = sum(
            len(run) < 3 and bool(before.islower() or after or _looks_latin(run)) for before, run, after in runs
        )
        if 2 * latin >= len(runs):
            japanese = None
        elif latin:
            _say_encoding("CP932 (Shift_JIS)", origin, log)
    if japanese is not None:
        return japanese
    if western is not None:
        _say_encoding("Windows-1252", origin, log)
    return western


def _looks_latin(run: str) -> bool:
    """Whether the bytes are common accented letters, which in CP932 are rare kanji and lone half-width kana."""
    return all(byte >= 0xA0 or byte < 0x80 for byte in run.encode("cp932", "replace")) and not re.search("[髙﨑]", run)


def _say_encoding(name: str, origin: Origin, log: Log) -> None:
    log.warn(
        origin,
        f'Read as {name}. If names look wrong, save the file as "CSV UTF-8".',
        f"{name} として読みました。文字化けする場合は「CSV UTF-8」で保存し直してください。",
    )
