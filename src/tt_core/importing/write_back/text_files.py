"""Change fields of a CSV file, and carry every other byte through."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...formats.log import refusal
from ...formats.sheets.text import codec_of
from ...model import Text
from ...reports.listing import guarded
from ..pages import Page
from .cells import SheetChanges

_BYTE_ORDERS = {codecs.BOM_UTF32_LE: "utf-32-le", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


@dataclass
class _Line:
    fields: list[str]  # as they are typed, quotes and all
    end: str


def changed_text(data: bytes, page: Page, changes: SheetChanges, encoding: str | None) -> bytes:
    """Raises InputError for text that the file's encoding does not have."""
    marked = (name for mark, name in _BYTE_ORDERS.items() if data.startswith(mark))
    codec = next(marked, None) or codec_of(data, encoding)
    whole = data.decode(codec)
    text = whole.lstrip("\ufeff")
    delimiter = page.grid.delimiter
    lines = list(_lines(text, delimiter))
    end = lines[0].end or "\r\n"
    for above, n_rows in sorted(changes.new_rows.items(), reverse=True):
        lines[above:above] = [_Line([""] * len(lines[above - 1].fields), end) for _ in range(n_rows)]
    known = {text for cells in page.rows.values() for text in cells.values()}
    for (row, column), new in changes.texts.items():
        lines += [_Line([""], end) for _ in range(row - len(lines))]
        fields = lines[row - 1].fields
        fields += [""] * (column - len(fields))
        fields[column - 1] = _field(new if new in known else str(guarded(new)), fields[column - 1], delimiter)
        try:
            new.encode(codec)
        except UnicodeError:
            why = Text("The file’s encoding cannot spell “{text}”. Save the file as CSV UTF-8.", text=new)
            raise refusal(page.at(row, column), why) from None
    ends = [*(line.end or end for line in lines[:-1]), lines[-1].end]
    body = "".join(delimiter.join(line.fields) + own for line, own in zip(lines, ends, strict=True))
    return _encoded(whole[: len(whole) - len(text)] + body, codec, data)


def _lines(text: str, delimiter: str) -> Iterator[_Line]:
    sign = re.escape(delimiter)
    field = re.compile(rf'( *"(?:[^"]++|"")*+" *|[^{sign}\r\n]*)({sign}|\r\n?|\n|\Z)')
    fields, at = list[str](), 0
    while at < len(text) or fields:
        found = field.match(text, at)
        assert found is not None  # its second choice takes anything
        fields.append(found[1])
        at = found.end()
        if found[2] != delimiter:
            yield _Line(fields, found[2])
            fields = []


def _field(text: str, old: str, delimiter: str) -> str:
    lead = old[: len(old) - len(old.lstrip(" "))]
    needs_quotes = old.lstrip(" ").startswith('"') or any(char in text for char in f'"\r\n{delimiter}')
    return lead + ('"' + text.replace('"', '""') + '"' if needs_quotes else text)


def _encoded(text: str, codec: str, original: bytes) -> bytes:
    """CP932 has two codes for 髙 and others, and a records system may know only the one that it wrote."""
    if original.decode(codec).encode(codec) == original:
        return text.encode(codec)
    codes, decoder, start = dict[str, bytes](), codecs.getincrementaldecoder(codec)(), 0
    for end in range(1, len(original) + 1):
        if char := decoder.decode(original[end - 1 : end]):
            codes[char], start = original[start:end], end
    return b"".join(codes.get(char) or char.encode(codec) for char in text)
