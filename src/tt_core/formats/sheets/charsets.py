"""Bytes as text, in whichever encoding they are."""

from __future__ import annotations

import codecs
import re
from collections import Counter
from contextlib import suppress

from tt_core.model import Origin

from ..log import Log, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAMPLE = 1 << 16
_NAMES = {
    "cp932": "CP932 (Shift_JIS)",
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp1257": "Windows-1257 (Baltic)",
    "cp874": "Windows-874 (Thai)",
    "gb18030": "GB18030 (GBK)",
    "big5hkscs": "Big5",
    "cp949": "CP949 (EUC-KR)",
    "euc_jis_2004": "EUC-JP",
}
# What each language adds to ASCII. By its statistics alone, chardet often takes Italian for Czech.
_ALPHABETS = {
    "cp1252": "àâæçèéêëîïôœùûüÿ äöüßé áéíñóúü¿¡ àáâãçéêíóôõúü àèéìíòóùú àçèéíïòóúü åäæöøéü áðéíóúýþæö",
    "cp1254": "âçğıîöşûü\u0307",
    "cp1250": "ąćęłńóśźż áäčďéěíĺľňóôŕřšťúůýž áéíóöőúüű ăâîşţ čćđšž",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
}
_MARKS_OF_ANY = "\xa0–—‘’‚“”„«»…•·×°ºª€©®"
_NOISE = 0.035  # the confidence that chardet may have in any code page


def decode(data: bytes, origin: Origin, log: Log) -> str:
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
            "This is not a spreadsheet, and not text in a known encoding, or it mixes several. "
            'Save it as "CSV UTF-8" or as .xlsx.',
            "表計算のファイルでも、対応する文字コードのテキストでもないか、文字コードが混在しています。"
            "「CSV UTF-8」か .xlsx で保存し直してください。",
        )
    return text.lstrip("\ufeff").rstrip("\x1a")


def _attempt(data: bytes, encoding: str) -> str | None:
    with suppress(UnicodeError):
        return data.decode(encoding)
    return None


def _legacy(data: bytes, origin: Origin, log: Log) -> str | None:
    """A code page. Only a file that is plainly Japanese is read without a word."""
    lenient = data[:_SAMPLE].decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", lenient)) > 2 * lenient.count("\ufffd"):
        return None  # UTF-8 with a few foreign bytes
    usual, sure = _usual(data)
    if sure:
        return data.decode("cp932")
    if (encoding := _likeliest(data, usual)) is None:
        return None
    log.warn(
        origin,
        f'Read as {_NAMES[encoding]}. If names look wrong, save the file as "CSV UTF-8".',
        f"{_NAMES[encoding]} として読みました。文字化けする場合は「CSV UTF-8」で保存し直してください。",
    )
    return data.decode(encoding)


def _usual(data: bytes) -> tuple[str | None, bool]:
    """CP932 or Windows-1252, and whether it is surely CP932. Many files are valid in both, so look at the words."""
    japanese, western = _attempt(data, "cp932"), _attempt(data, "cp1252")
    if western is not None and re.search(r"[^\x00-\x7f]{5}", western):
        western = None
    if japanese is None:
        return western and "cp1252", False
    # An accented letter turns into one kanji or half-width kana inside a Latin word.
    runs = re.findall(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([a-z]?))", japanese[: 16 * _SAMPLE])
    latin = sum(len(run) < 3 and bool(before.islower() or after or _looks_latin(run)) for before, run, after in runs)
    if western is not None and 2 * latin >= len(runs):
        return "cp1252", False
    # Other scripts turn into half-width kana and rare kanji. Kana and everyday kanji have the first lead bytes.
    letters = "".join(run for _, run, _ in runs)[:_SAMPLE]
    everyday = sum(char.encode("cp932", "replace")[0] in range(0x81, 0x99) or char in "髙﨑" for char in letters)
    doubtful = latin if western is not None else 2 * latin > len(runs)
    return "cp932", 3 * everyday > len(letters) and not doubtful


def _looks_latin(run: str) -> bool:
    """Whether the bytes are common accented letters, which in CP932 are rare kanji and lone half-width kana."""
    return all(byte >= 0xA0 or byte < 0x80 for byte in run.encode("cp932", "replace")) and not re.search("[髙﨑]", run)


def _fit(data: bytes, encoding: str) -> float:
    """The share of the letters that belong to one language of an encoding, or that stand apart from Latin words."""
    text = data.decode(encoding, "replace").lower()
    letters = Counter(char for char in text if not char.isascii() and char not in _MARKS_OF_ANY)
    if not letters:
        return 1
    if encoding in _ALPHABETS:
        return max(sum(letters[char] for char in each) for each in _ALPHABETS[encoding].split()) / letters.total()
    return 1 - len(re.findall(r"(?<=[a-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z])", text)) / letters.total()


def _likeliest(data: bytes, usual: str | None) -> str | None:
    # Only the fields that tell: a Turkish list of courses may be mostly English.
    fields = dict.fromkeys(each for each in re.split(rb'[\t\r\n,;"]+', data[: 16 * _SAMPLE]) if not each.isascii())
    sample = b" ".join(fields)[:_SAMPLE]
    to_beat = max(_fit(sample, "cp1252"), 0.85) if usual == "cp1252" else 0
    if to_beat > 0.95:
        return usual
    import chardet

    guesses = chardet.detect_all(sample, ignore_threshold=True, include_encodings=_NAMES, compat_names=False)
    odds = {codecs.lookup(each["encoding"]).name: each["confidence"] for each in guesses if each["encoding"]}
    if usual:
        # The fewer the fields, the more clearly another code page must beat the usual one.
        odds[usual] = max(odds.get(usual, 0), _NOISE) * (1 + 0.6 / max(len(fields), 1) ** 0.5)
    for name in sorted(odds.keys() & _NAMES, key=lambda name: (-odds[name], name)):
        if name == usual or (_fit(sample, name) > to_beat and _attempt(data, name) is not None):
            return name
    return None
