"""One class's, teacher's or room's week as plain text."""

from __future__ import annotations

import difflib
import re
import unicodedata
from itertools import zip_longest

from ..model import InputError, Note, Resource, Text
from .handout import Entry, Handout, Stretch

_KIND_WORDS = {"クラス": "class", "教員": "teacher", "教室": "room"}
_NARROWEST, _WIDEST = 10, 28  # columns for a day


def find(handout: Handout, name: str) -> list[Resource]:
    """Whatever goes by a name, in any width or case. `teacher:NAME` and the like choose among namesakes."""
    problem = handout.problem
    known = [
        *(Resource("class", each.name) for each in problem.classes),
        *(Resource("teacher", each.name) for each in problem.teachers),
        *(Resource("room", each.name) for each in problem.rooms),
    ]
    prefix, _, rest = _fold(name).partition(":")
    found = (
        [each for each in known if each.name == name]
        or [each for each in known if _fold(each.name) == _fold(name)]
        or [each for each in known if (each.kind, _fold(each.name)) == (_KIND_WORDS.get(prefix, prefix), rest.strip())]
    )
    if found:
        return found
    names = {_fold(each.name): each.name for each in known}
    near = [names[each] for each in difflib.get_close_matches(_fold(name), names, 3, 0.5)]
    text = Text(
        f"no class, teacher or room is called “{name}”" + (f"; did you mean {', '.join(near)}?" if near else ""),
        f"「{name}」というクラス・教員・教室はありません" + (f"。近い名前: {'、'.join(near)}" if near else ""),
    )
    raise InputError([Note(text)], handout.language)


def week_text(handout: Handout, resource: Resource, columns: int) -> str:
    """A table for each stretch of the year, in several bands of days if they do not fit `columns`."""
    words, week = handout.words, handout.week
    title = f"{words[resource.kind]}: {_printable(resource.name)}"
    labels = [[_printable(week.periods[n].name), *handout.hours(n).split("–")] for n in range(week.n_periods)]
    for period, label in enumerate(labels):
        label += [line for days, hours in handout.other_hours(period) for line in (_printable(days), *hours.split("–"))]
    left = min(12, max(width(line) for label in labels for line in label))
    room = columns - left - 4
    n_bands = -(-week.n_days // max(1, room // (_NARROWEST + 3)))
    per_band = -(-week.n_days // n_bands)
    cell = max(_NARROWEST, min(_WIDEST, room // per_band - 3))
    parts = []
    for stretch in handout.stretches:
        if not (entries := stretch.of(handout.of(resource))):
            continue
        cells = _cells(handout, entries, stretch, resource)
        lines = [f"{title}  {_printable(stretch.name)}".rstrip()]
        for first in range(0, week.n_days, per_band):
            days = range(first, min(week.n_days, first + per_band))
            rows = [[[""], *([week.days[day]] for day in days)]]
            rows += [[label, *(cells[week.slot(day, n)] for day in days)] for n, label in enumerate(labels)]
            lines += _table(rows, [left] + [cell] * len(days))
        if missing := [f"{each.course.name} ({each.course.id})" for each in entries if not each.slots]:
            lines.append(_printable(f"{words['unplaced']}: {words['comma'].join(missing)}"))
        if others := [handout.caption(each.course, resource).name for each in handout.unslotted(resource, stretch)]:
            lines.append(_printable(f"{words['no_slot']}: {words['comma'].join(others)}"))
        parts.append("\n".join(lines))
    return "\n\n".join(parts) or f"{title}\n{words['no_meetings']}"


def _cells(handout: Handout, entries: list[Entry], stretch: Stretch, viewer: Resource) -> list[list[str]]:
    cells: list[list[str]] = [[] for _ in range(handout.week.n_slots)]
    for entry in entries:
        caption = handout.caption(entry.course, viewer)
        name = "! " * (entry.meeting in handout.at_fault) + caption.name
        tag = handout.tag(entry.course, stretch)
        facts = (caption.code, caption.category, tag and f"[{tag}]", *handout.details(entry, viewer))
        details = " ".join(filter(None, facts))
        for slot in entry.slots:
            cells[slot] += [name, f" {details}"] if slot == entry.slots.start else [f"({name})"]
    return cells


def _table(rows: list[list[list[str]]], widths: list[int]) -> list[str]:
    # Box-drawing characters are one column wide in some Japanese terminals and two in others.
    rule = "+" + "+".join("-" * (each + 2) for each in widths) + "+"
    lines = [rule]
    for row in rows:
        wrapped = [[part for text in cell for part in _wrap(text, n)] for cell, n in zip(row, widths, strict=True)]
        for texts in list(zip_longest(*wrapped, fillvalue="")) or [("",) * len(widths)]:
            padded = (text + " " * (n - width(text)) for text, n in zip(texts, widths, strict=True))
            lines.append("| " + " | ".join(padded) + " |")
        lines.append(rule)
    return lines


def _wrap(text: str, columns: int) -> list[str]:
    """Break at spaces where a word fits a line, and anywhere in one that does not. An indent is kept."""
    indent = " " * (text.startswith(" ") and columns > 2)
    lines = [indent]
    for word in _printable(text).split():
        if lines[-1].strip():
            if width(f"{lines[-1]} {word}") <= columns:
                lines[-1] += " "
            else:
                lines.append(indent)
        for character in word:
            if width(lines[-1] + character) > columns:
                lines.append(indent)
            lines[-1] += character
    return [line for line in lines if line.strip()]


def width(text: str) -> int:
    """Columns on a terminal: two for a Japanese character, none for a combining mark."""
    return sum(
        0 if unicodedata.category(c) in ("Mn", "Me", "Cf") else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def _fold(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip()
