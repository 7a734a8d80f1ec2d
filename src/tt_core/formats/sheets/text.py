"""Bytes as text. Unicode is read as it is; any other encoding is the user's word or chardet's guess."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable

from tt_core.model import InputError, Note, Origin, Remedy, Text

from ..log import Log, brief, refusal

_UNICODE = ("utf-16", "utf-16-le", "utf-16-be", "utf-32")
# The other candidates, as a message names them.
CODE_PAGES = {
    "cp932": "CP932 (Shift_JIS)",
    "euc_jis_2004": "EUC-JP",
    "cp949": "CP949 (EUC-KR)",
    "gb18030": "GB18030 (GBK)",
    "big5hkscs": "Big5",
    "cp874": "Windows-874 (Thai)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1252": "Windows-1252",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp1257": "Windows-1257 (Baltic)",
}
# What people mean by these names is Windows' larger set, which has 髙 and ①.
_WINDOWS_SETS = {"shift_jis": "cp932", "euc_kr": "cp949", "gb2312": "gb18030", "big5": "cp950"}
_UNICODE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")
_MOST_CONTROL = 0.01  # of the characters. Pasted text may have a few, and a file that is no text has many
_ISO_2022_SHIFT = "\x1b$"  # that encoding passes for ASCII
SAMPLE = 1 << 16  # bytes
_SHORT = 2_000  # bytes, too few for a sure guess


def codec_named(name: str) -> str:
    """Python's name for an encoding that the user has named. Raises InputError."""
    try:
        "".encode(name)  # unlike codecs.lookup, this refuses those that are not for text, such as "hex"
    except (LookupError, ValueError):
        message = Text(
            'There is no encoding "{name}". Some that are known: cp932, cp1252, cp949, gbk, mac-roman.',
            name=brief(name),
        )
        raise InputError([Note(message)]) from None
    codec = codecs.lookup(name).name
    return _WINDOWS_SETS.get(codec, codec)


def decode(data: bytes, origin: Origin, log: Log, codec: str | None = None, neighbours: Iterable[bytes] = ()) -> str:
    """`codec` is for a file that is not Unicode. `neighbours` are samples of the other files of its folder."""
    text = _decoded(data, "utf-8")
    if text is None:
        if codec is None or data.startswith(_UNICODE_MARKS):
            codec = _guess(data, neighbours)
            if codec in CODE_PAGES:
                _name_guess(CODE_PAGES[codec], origin, log)
        text = _decoded(data, codec) if codec else None
    if text is None:
        raise refusal(
            origin,
            Text(
                "This is not a spreadsheet, and not text in the expected encoding, or it mixes several. Save it "
                'as "CSV UTF-8" or as .xlsx.'
            ).with_remedy(Remedy("encoding")),
        )
    return text.lstrip("\ufeff").rstrip("\x1a")


def codec_of(data: bytes, encoding: str | None = None) -> str:
    """The codec that `decode` has read a lone file with, to write it again."""
    return "utf-8" if _decoded(data, "utf-8") is not None else codec_named(encoding or _guess(data, ()) or "utf-8")


def _decoded(data: bytes, codec: str) -> str | None:
    try:
        text = data.decode(codec)
    except UnicodeError:
        return None
    is_binary = "\0" in text or len(_CONTROL.findall(text, 0, SAMPLE)) > _MOST_CONTROL * min(len(text), SAMPLE)
    return None if is_binary or _ISO_2022_SHIFT in text else text


def _guess(data: bytes, neighbours: Iterable[bytes]) -> str | None:
    import chardet

    if data.startswith(_UNICODE_MARKS) or b"\0" in data[:SAMPLE]:
        sample = data[:SAMPLE]
    else:
        # Only these lines tell anything, and a long list in English may have few.
        sample = b"".join(line for line in data.splitlines(keepends=True) if not line.isascii())[:SAMPLE]
        if not sample or _is_mostly_utf8(sample):
            return None
        if len(sample) < _SHORT:  # add the folder's other files, which the same program will have saved
            sample += b"".join(other for other in neighbours if b"\0" not in other and not _decoded(other, "utf-8"))
    found = chardet.detect(
        sample,
        include_encodings=[*_UNICODE, *CODE_PAGES],
        compat_names=False,
        prefer_superset=False,
        no_match_encoding=None,
    )
    return found["encoding"]


def _is_mostly_utf8(sample: bytes) -> bool:
    """Whether the sample is UTF-8 but for a few bytes. Read in a code page, all the rest would be garbled."""
    text = sample.decode("utf-8", "replace")
    n_foreign = text.count("\ufffd")
    return sum(not char.isascii() for char in text) - n_foreign > 2 * n_foreign


def _name_guess(name: str, origin: Origin, log: Log) -> None:
    log.warn(
        origin,
        Text('Read as {name}. If names look wrong, save the file as "CSV UTF-8".', name=name).with_remedy(
            Remedy("encoding")
        ),
        kind=f"encoding-{name}",
    )
