"""Cut a line of a grid's cell into pieces, and say what each looks like."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from ....formats.workbook.schema import stand_ins
from ...notation import patterns, slots
from ...notation.headers import field_named
from ...notation.patterns import CJK
from .. import looks

# A `word` is probably a person, but may be a course that we do not know.
Kind = Literal["subject", "word", "place", "group", "code", "term", "weeks", "other"]

# By kind, what such pieces are called until they have a field, and the field that they are likely to have.
KINDS: dict[Kind, tuple[str, str]] = {
    "subject": ("course", "course"), "word": ("names", "teachers"), "place": ("places", "rooms"),
    "group": ("groups", "classes"), "code": ("codes", "id"), "term": ("terms", "term"), "weeks": ("weeks", "weeks"),
    "other": ("other", ""),
}  # fmt: skip
SLOTS = {kind: slot for kind, (slot, _) in KINDS.items()}
ASIDES: tuple[Kind, ...] = ("term", "weeks")  # may stand before a title
_LABELS: dict[str, Kind] = {"course": "subject", "teachers": "word", "rooms": "place", "classes": "group", "id": "code"}
_LONGEST = 300  # characters in a line that is a lesson
_NAME_BEGINS = r"(?:Prof|Dr|Mrs?|Ms|Mme|Engr|Doç|Öğr|Arş|dr|mgr|prof|доц|проф)\b|[Ѐ-Я][а-џ]+ [Ѐ-Я]\. ?[Ѐ-Я]\."
_GAP = re.compile(
    r"\s{2,}|\t|\s[-–]\s|[|｜@＠◇]|\sin\s(?=[A-Z]{0,2}\d{3})|"
    rf"(?<=\d),\s+(?={_NAME_BEGINS}|Room\b)|(?<![,&/.:：])\s(?:by\s)?(?={_NAME_BEGINS})|\s(?=ауд\b)"
)
_OPEN, _CLOSE = r"(（\[［{【〔<＜〈", r")）\]］}】〕>＞〉"
_BRACKETED = re.compile(rf"[{_OPEN}]((?:[^{_OPEN}{_CLOSE}]|[(（][^()（）]*[)）])*)[{_CLOSE}]")
_PERIODS = re.compile(rf"[{_OPEN}][\d,~-]+(?:{patterns.AFTER_PERIOD})[{_CLOSE}]")
_NOT_IN_BRACKETS = r"(?![^(（]*[)）])"
_SEPARATOR = re.compile(rf"(\s*[/／,、:：]\s*|(?<=[{CJK}Ⅰ-ⅫA-Za-zＡ-ｚ①-⑳\d)）])\s(?=[{CJK}])){_NOT_IN_BRACKETS}")
_LAST_WORD = re.compile(r"(.*?\S)[\s,、/／:]+((?:(?:room|rm|hall|lab|sala|aula|s|ауд)\b\.? ?)?\S+)", re.IGNORECASE)
_NAMED_ROOM = re.compile(r"(\S+ .*?\S)[\s,/]+(\w+ (?i:hall|lab)|[A-Z]{1,4} \d+)")  # after a name: Main Hall, LT 1
_AFTER_SLASH = re.compile(r"(\D+)[/／](\S+)")
_FIRST_WORD = re.compile(r"(\S+)[\s,、/／:]+(.+)")


class Piece(NamedTuple):
    text: str
    kind: Kind


@lru_cache(maxsize=1 << 15)
def kind_of(text: str) -> Kind:
    bare = slots.normal(text)
    if looks.of("term", text):
        return "term"
    if patterns.FORTNIGHTLY.fullmatch(bare):
        return "weeks"
    if patterns.KIND_OF_MEETING.fullmatch(bare) or patterns.QUANTITY.fullmatch(bare):
        return "other"
    if patterns.TITLED.search(bare):
        return "word"
    if looks.of("rooms", text) >= 0.8:
        return "place"
    if looks.of("id", text) or re.match(r"[A-Z]{2,5}\b.*\b\d{3}\b", bare):
        return "code"
    if looks.of("course", text) == 1 and not patterns.CLASS.fullmatch(bare):
        return "subject"
    if looks.of("classes", text) >= 0.5:
        return "group"
    if looks.of("teachers", text) or stand_ins.is_nobody(text):
        return "word"
    return "place" if looks.of("rooms", text) else "other" if re.search(r"\d", bare) else "word"


def _piece(text: str) -> Piece:
    return Piece(text, kind_of(text))


@lru_cache(maxsize=1 << 15)
def pieces(line: str, *, first: bool, inline: bool) -> tuple[Piece, ...]:
    """`first` is for a line that begins a lesson. With `inline`, the file puts a teacher on its course's line."""
    found: list[Piece] = []
    before, weeks, after = round_weeks(line)
    if weeks and not before:
        return (*pieces(after, first=first, inline=inline), Piece(weeks, "weeks"))
    if weeks:
        rooms = (
            Piece(piece.text, "place") if piece.text[-1].isdigit() and piece.kind != "weeks" else piece
            for piece in pieces(after, first=False, inline=inline)
        )
        return (*pieces(before, first=first, inline=inline), *rooms, Piece(weeks, "weeks"))
    for chunk in _chunks(patterns.CLOCK.sub("", line).replace("()", "")):
        name, colon, value = chunk.replace("：", ":").partition(":")
        if colon and field_named(name) in _LABELS and value.strip():
            found.append(Piece(value.strip(), _LABELS[field_named(name)]))
        else:
            found += _unbracketed(chunk, leads=first and _untitled(found), inline=inline)
    found.sort(key=lambda piece: piece.kind in ASIDES)
    return tuple(piece for piece in found if not patterns.BLANK.fullmatch(piece.text))


def round_weeks(line: str) -> tuple[str, str, str]:
    """A line before, in and after its weeks, which stand between other pieces with no gap, and beside its periods."""
    if len(line) > _LONGEST or not (weeks := patterns.WEEKS.search(line)):
        return line, "", ""
    before, after = (_PERIODS.sub("", side) for side in (line[: weeks.start()], line[weeks.end() :]))
    before = before.rstrip(" /◇,(（{【")
    if (when := slots.when(before).slots) and not when[0].rest:  # it says again where the cell is
        before = ""
    return before, "".join(weeks.groups("")), after.lstrip(" /◇,)）}】")


def _chunks(line: str) -> list[str]:
    """A gap inside brackets parts only what is in them."""
    masked = _BRACKETED.sub(lambda found: found[0][0] + "x" * len(found[1]) + found[0][-1], line)
    ends = [0, *(at for gap in _GAP.finditer(masked) for at in gap.span()), len(line)]
    return [chunk for start, end in zip(ends[::2], ends[1::2], strict=True) if (chunk := line[start:end].strip())]


def _untitled(found: list[Piece]) -> bool:
    return all(piece.kind in ASIDES for piece in found)


def _unbracketed(chunk: str, *, leads: bool, inline: bool) -> list[Piece]:
    """A bracket is a piece of its own if it holds a room or the like. In 英語(上級) it is part of the name."""
    found: list[Piece] = []
    start = 0
    for match in _BRACKETED.finditer(chunk):
        before, inner = chunk[start : match.start()].strip(), match[1].strip()
        inside = pieces(inner, first=False, inline=inline)
        kinds = {piece.kind for piece in inside}
        after_title = not _SEPARATOR.search(before) or kind_of(_SEPARATOR.split(before)[-1]) == "subject"
        after_title = after_title and ((leads and _untitled(found)) or kind_of(before) == "subject")
        person = "word" in kinds and (patterns.TITLED.search(inner) or (inline and after_title))
        prefix = leads and not before and not found and match.end() < len(chunk)  # as in (専)英語
        before_name = inline and bool(after := chunk[match.end() :].strip()) and kind_of(after) == "word"
        apart = not before or person or "place" in kinds or (kinds == {"group"} and (not leads or before_name))
        if kinds.intersection(ASIDES) or ("code" in kinds if prefix else apart):
            found += [*_parted(before, leads=leads and _untitled(found), inline=inline), *inside]
            start = match.end()
    return found + _parted(chunk[start:], leads=leads and _untitled(found), inline=inline)


def _parted(text: str, *, leads: bool, inline: bool) -> list[Piece]:
    text = text.strip(" ,、:/／\u3000")
    if not text:
        return []
    if inline and (leads or kind_of(text) == "subject"):
        parts = _SEPARATOR.split(text)
        for cut in range(1, len(parts), 2):
            head, rest = "".join(parts[:cut]), "".join(parts[cut + 1 :])
            if (
                head
                and parts[cut + 1]
                and kind_of(parts[cut + 1]) not in ("subject", "other")
                and not re.fullmatch("[A-Z]{2,5}", parts[cut + 1])
            ):
                return [_piece(head), *_parted(rest, leads=False, inline=False)]
    if (
        patterns.CLASS.fullmatch(text)
        or (_is_one_room(text) and not leads)
        or (leads and (not inline or kind_of(text) == "code"))
    ):
        return [_piece(text)]
    endings = ("place",) if leads else ("place", "code", "group")
    named = None if leads or not patterns.TITLED.search(text) else _NAMED_ROOM.fullmatch(text)
    for last in (named, _LAST_WORD.fullmatch(text), _AFTER_SLASH.fullmatch(text)):
        if last and (leads or kind_of(last[1]) == "subject") and _may_end_a_title(last):
            continue
        if last and last is named and _is_named(last[1]):
            return [_piece(last[1]), Piece(last[2], "place")]
        if last and kind_of(last[2]) in endings and _is_named(last[1]) and not (leads and len(last[2]) < 3):
            return [*_parted(last[1], leads=leads, inline=inline), _piece(last[2])]
    first = _FIRST_WORD.fullmatch(text) if not leads and not re.match(r"[A-Za-z.]+\s", text) else None
    if first and looks.of("rooms", first[1]) >= 0.8 and looks.of("teachers", first[2]) >= 0.6:
        return [_piece(first[1]), _piece(first[2])]
    return [_piece(text)]


def _is_one_room(text: str) -> bool:
    """`Main Hall` and `Aula 3` are, where `Shaw LT1` is a teacher and a room."""
    words = text.split()
    return len(words) == 2 and text[0].isascii() and any(patterns.ROOM.fullmatch(word) for word in words)


def _may_end_a_title(last: re.Match[str]) -> bool:
    """A word such as Web or Teams is an online room only where more than a space sets it off."""
    return last[2].isascii() and last[0] == f"{last[1]} {last[2]}" and bool(patterns.VIRTUAL_ROOM.fullmatch(last[2]))


def _is_named(text: str) -> bool:
    """Whether the words before a number are a person or a course, and not the building that it is in."""
    if kind_of(text) == "place" or patterns.UNFINISHED.search(text):
        return False
    return kind_of(text) in ("subject", "word") or any(
        piece.kind == "word" for piece in _parted(text, leads=False, inline=False)
    )
