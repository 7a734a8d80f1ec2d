"""What a path holds: the sheets of a workbook, a folder's CSV files, or one CSV file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from tt_core.model import InputError, Origin

from ..log import Log, refusal
from . import grid as limits
from .grid import Grid, Source, too_large

_TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt")
_COMPOUND = b"\xd0\xcf\x11\xe0"  # the container of both .xls and encrypted .xlsx


@contextmanager
def open_sources(path: Path, log: Log) -> Iterator[list[Source]]:
    """The sheets at a path. An InputError that passes through is given the language that the log has by then."""
    origin = origin_of(path)
    try:
        if path.is_dir():
            files = sorted(each for each in path.iterdir() if each.suffix.lower() in (".csv", ".tsv"))
            yield [
                _text_source(each, replace(origin, sheet=each.name), log)
                for each in files
                if not each.name.startswith((".", "~$"))
            ]
            return
        with path.open("rb") as stream:
            head = stream.read(1 << 16)
            if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                from .xlsx import Package

                yield Package(stream, origin.file).sheets()
            else:
                _refuse_other_kinds(path, head)
                yield [_text_source(path, origin, log)]
    except OSError as error:
        raise InputError(_unopened(error, origin).notes, log.language) from None
    except InputError as error:
        raise InputError(error.notes, log.language) from None


def origin_of(path: Path) -> Origin:
    return Origin(file=os.path.basename(os.path.abspath(path)))


def _text_source(path: Path, origin: Origin, log: Log) -> Source:
    return Source(path.stem, origin, partial(_load_text, path, origin, log), path=str(path))


def _load_text(path: Path, origin: Origin, log: Log) -> Grid:
    from .delimited import read_delimited

    with path.open("rb") as stream:
        data = stream.read(min(os.fstat(stream.fileno()).st_size, limits.MAX_TEXT) + 1)
    if len(data) > limits.MAX_TEXT:
        raise too_large(origin, f"{limits.MAX_TEXT >> 20} MB in a CSV file", f"CSV 1ファイル{limits.MAX_TEXT >> 20} MB")
    if data.startswith((b"PK\x03\x04", _COMPOUND)):
        raise refusal(
            origin,
            'This is an Excel file with a CSV name. Save it as "CSV UTF-8".',
            "名前は CSV ですが、中身は Excel のファイルです。「CSV UTF-8」で保存し直してください。",
        )
    return read_delimited(data, origin, log)


def _refuse_other_kinds(path: Path, head: bytes) -> None:
    origin = origin_of(path)
    if not head.strip(b" \t\r\n\xef\xbb\xbf\xff\xfe"):
        raise refusal(
            origin,
            "This file is empty. `tt new FILE.xlsx` makes a workbook to fill in.",
            "ファイルが空です。`tt new ファイル名.xlsx` で記入用のブックを作れます。",
        )
    if path.name.startswith("~$"):
        raise refusal(
            origin,
            f'This is the lock file that Excel keeps beside an open workbook. Use "{path.name[2:]}".',
            f"これは Excel がブックを開いている間に作る一時ファイルです。「{path.name[2:]}」を指定してください。",
        )
    if head.startswith(_COMPOUND):
        if path.suffix.lower() != ".xls" and not any(name.encode("utf-16-le") in head for name in ("Workbook", "Book")):
            raise refusal(
                origin,
                "This workbook is encrypted with a password, or is an old .xls file under another name. "
                "Save a copy as .xlsx without a password.",
                "パスワードで暗号化されたブックか、名前だけ変えた古い .xls ファイルです。"
                "パスワードなしの .xlsx として保存し直してください。",
            )
        raise refusal(
            origin,
            "This is the old Excel format (.xls). Save it as an Excel Workbook (.xlsx).",
            "古い Excel 形式（.xls）です。「Excel ブック (.xlsx)」として保存し直してください。",
        )
    if path.suffix.lower() not in _TEXT_SUFFIXES:
        raise refusal(
            origin,
            "This is not an Excel workbook. Give an .xlsx file, or CSV text in a file whose name ends in .csv.",
            "Excel のブックではありません。.xlsx ファイルか、名前が .csv で終わる CSV ファイルを指定してください。",
        )


def _unopened(error: OSError, origin: Origin) -> InputError:
    if error.filename:
        origin = Origin(file=str(error.filename))
    if isinstance(error, FileNotFoundError):
        return refusal(origin, "There is no such file or folder.", "ファイルまたはフォルダが見つかりません。")
    return refusal(
        origin,
        f"This cannot be opened ({error.strerror}). If another program has it open, close it there.",
        f"開けません（{error.strerror}）。ほかのプログラムで開いている場合は閉じてください。",
    )
