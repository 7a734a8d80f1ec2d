"""Lessons that name their own pieces, as in `Title (1-2节)4-19周/场地:A101/教师:…`.

A program writes these as one string and wraps it anywhere, even inside a name, so a line's end means nothing.
"""

from __future__ import annotations

import re

from ...layout.parts import Lesson
from ...notation import patterns, slots
from ...notation.headers import fields_named
from ..drafts import FIRST_PIECE

_LABEL = re.compile(r"/\s*([^\W\d][^/:：\d]{0,15})[:：]")
_BLANK_LINE = re.compile(r"\n\s*\n")
_WRAP = re.compile(rf"(?<=[{patterns.CJK}/-])\n|\n(?=[{patterns.CJK}/:：()（）-])|(?<=\d)\n(?=\d)")
_BRACKET = re.compile(r"[(（]([^()（）]*)[)）]")
_KINDS = " ★☆◆◇●○▲△■□"  # marks for a lecture, a practical and so on, which would make two courses of one
_PIECES = {"teachers": "names", "rooms": "places"}
_WHOLE_HEADER = 0.8  # the strength of a label that is a known header, and does not merely contain one


def labelled_lessons(text: str) -> list[Lesson]:
    """A lesson for each paragraph. Empty unless all of them are written so."""
    paragraphs = _BLANK_LINE.split(text.replace("\r\n", "\n").strip())
    lessons = [_lesson(_WRAP.sub("", paragraph).replace("\n", " ")) for paragraph in paragraphs]
    return lessons if all(lessons) else []


def _lesson(text: str) -> Lesson:
    head, *rest = _LABEL.split(text)
    labels = rest[::2]
    if len(labels) < 2 or len(set(labels)) < len(labels):  # a label that comes again is another lesson's
        return {}
    found: Lesson = {}
    for label, value in zip(labels, rest[1::2], strict=True):
        for field, strength in fields_named(label.strip())[:1]:
            if field in _PIECES and strength > _WHOLE_HEADER and value.strip():
                found.setdefault(_PIECES[field], value.strip())
    return _title_and_time(head) | found if found and head.strip() else {}


def _title_and_time(head: str) -> Lesson:
    """The title may be followed by its periods in brackets, and those by its weeks."""
    for bracket in _BRACKET.finditer(head, 1):
        if re.search(patterns.AFTER_PERIOD, bracket[1]) and slots.periods_of(bracket[1]):
            found = {
                FIRST_PIECE: head[: bracket.start()].strip(_KINDS),
                "time": bracket[1],
                "weeks": head[bracket.end() :],
            }
            return {piece: text.strip() for piece, text in found.items() if text.strip()}
    return {FIRST_PIECE: head.strip(_KINDS)}
