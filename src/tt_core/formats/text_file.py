"""The text of another program's file, such as FET's or a competition's."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from ..model import InputError, Note, Origin, Text

MAX_BYTES = 64 * 2**20
CUT_SHORT = Text("the file is cut short here")


def read_text(path: str | os.PathLike[str]) -> str:
    """Unicode, or XML in the encoding that it declares."""
    data, name = _read_bytes(path), Path(path).name
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", data[:200])
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "UTF-16"
    elif data.startswith((b"<\0", b"\0<")):
        encoding = "UTF-16-LE" if data[0] else "UTF-16-BE"
    elif declared and not declared[1].upper().startswith(b"UTF"):  # it would not have matched in UTF-16
        encoding = declared[1].decode()
    else:
        encoding = "UTF-8"
    try:
        return data.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        message = Text("not {encoding} text; save it as UTF-8", encoding=encoding)
        origin = Origin(file=name, row=data.count(b"\n", 0, error.start) + 1)
        raise InputError([Note(CUT_SHORT if error.end == len(data) else message, origin)]) from None
    except (LookupError, UnicodeError):
        message = Text("unknown encoding '{encoding}'", encoding=encoding)
        raise InputError([Note(message, Origin(file=name, row=1))]) from None


def _read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        words = Text("there is no such file")
    except OSError as error:
        words = Text("cannot be read: {strerror}", strerror=error.strerror)
    else:
        if len(data) <= MAX_BYTES:
            return data
        words = Text("larger than the limit of {max_bytes} MB", max_bytes=MAX_BYTES >> 20)
    raise InputError([Note(words, Origin(file=Path(path).name))])
