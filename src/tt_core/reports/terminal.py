"""One class's, teacher's, room's or student's week as plain text."""

from __future__ import annotations

import re
from itertools import zip_longest
from typing import Literal, NamedTuple

from ..model import InputError, Note, Resource, Text
from ..spelling.names import key, nearest
from ..spelling.width import width
from .entries import Entry, Stretch
from .handout import Handout, Kind
from .students import offering_names

_KIND_WORDS = {"クラス": "class", "教員": "teacher", "教室": "room", "学生": "student"}
_NARROWEST, _WIDEST = 10, 28  # columns for a day


class Viewer(NamedTuple):
    kind: Kind | Literal["student"]
    name: str


Rows = list[list[list[str]]]  # for each row, the lines of its label and of each day


def find(handout: Handout, name: str) -> list[Viewer]:
    """Whatever goes by a name, in any width or case. `teacher:NAME` and the like choose among namesakes."""
    problem = handout.problem
    known = [
        *(Viewer("class", group.name) for group in problem.classes),
        *(Viewer("teacher", teacher.name) for teacher in problem.teachers),
        *(Viewer("room", room.name) for room in problem.rooms),
        *(Viewer("student", student.name) for student in problem.students),
    ]
    prefix, _, rest = key(name).partition(":")
    found = (
        [viewer for viewer in known if viewer.name == name]
        or [viewer for viewer in known if key(viewer.name) == key(name)]
        or [viewer for viewer in known if (viewer.kind, key(viewer.name)) == (_KIND_WORDS.get(prefix, prefix), rest)]
    )
    if found:
        return found
    text = Text("no class, teacher or room is called “{name}”", name=name)
    if problem.students:
        text = Text("no class, teacher, room or student is called “{name}”", name=name)
    if near := nearest(name, (viewer.name for viewer in known)):
        text = Text("{error}; did you mean {names}?", error=text, names=near)
    raise InputError([Note(text)], handout.language)


def week_text(handout: Handout, viewer: Viewer | Resource, columns: int) -> str:
    """A table for each stretch of the year, in several bands of days if they do not fit `columns`."""
    words = handout.words
    title = f"{words[viewer.kind]}: {_printable(viewer.name)}"
    resource = None if viewer.kind == "student" else Resource(viewer.kind, viewer.name)
    mine = handout.of(resource) if resource else handout.of_student(viewer.name)
    draw = _period_rows if handout.axis.ruling.empty_rows else _clock_rows
    parts = []
    for stretch in handout.stretches:
        if not (entries := stretch.of(mine)):
            continue
        rows = draw(handout, entries, stretch, resource)
        lines = [f"{title}  {_printable(stretch.name)}".rstrip(), *_bands(handout.week.days, rows, columns)]
        if missing := [f"{entry.course.name} ({entry.course.id})" for entry in entries if not entry.slots]:
            lines.append(_printable(f"{words['unplaced']}: {words['comma'].join(missing)}"))
        if resource and (others := handout.unslotted(resource, stretch)):
            names = (handout.captions.of(entry.course, resource).name for entry in others)
            lines.append(_printable(f"{words['no_slot']}: {words['comma'].join(names)}"))
        if resource and (line := handout.see_also(resource)):
            lines.append(_printable(line))
        parts.append("\n".join(lines))
    text = "\n\n".join(parts) or f"{title}\n{words['no_meetings']}"
    if not resource and (
        unmet := [violation.offering or "" for violation in handout.findings.unmet if violation.student == viewer.name]
    ):
        called = offering_names(handout.problem)
        text += "\n" + _printable(f"{words['no_place']}: {words['comma'].join(called[offering] for offering in unmet)}")
    return text


def table_text(title: str, lines: list[tuple[str, ...]]) -> str:
    widths = [min(_WIDEST, max(map(width, column))) for column in zip(*lines, strict=True)]
    return "\n".join([_printable(title), *_table([[[cell] for cell in line] for line in lines], widths)])


def _bands(days: tuple[str, ...], rows: Rows, columns: int) -> list[str]:
    left = min(12, max((width(line) for row in rows for line in row[0]), default=1))
    room = columns - left - 4
    n_bands = -(-len(days) // max(1, room // (_NARROWEST + 3)))
    per_band = -(-len(days) // n_bands)
    cell = max(_NARROWEST, min(_WIDEST, room // per_band - 3))
    rows = [[[""], *([day] for day in days)], *rows]
    lines = []
    for first in range(1, len(days) + 1, per_band):
        band = [[row[0], *row[first : first + per_band]] for row in rows]
        lines += _table(band, [left] + [cell] * (len(band[0]) - 1))
    return lines


def _period_rows(handout: Handout, entries: list[Entry], stretch: Stretch, viewer: Resource | None) -> Rows:
    week, rows = handout.week, []
    for n, period in enumerate(week.periods):
        label = [_printable(period.name), *handout.axis.hours(n).split("–")]
        label += [line for days, hours in handout.other_hours(n) for line in (_printable(days), *hours.split("–"))]
        rows.append([label, *([] for _ in week.days)])
    for entry in entries:
        name, details = _lines(handout, entry, stretch, viewer)
        for slot in entry.slots:
            day, n = week.split(slot)
            rows[n][1 + day] += [name, details] if slot == entry.slots.start else [f"({name})"]
    return rows


def _clock_rows(handout: Handout, entries: list[Entry], stretch: Stretch, viewer: Resource | None) -> Rows:
    """A row for each time at which something starts: a line for every half hour would fill several screens."""
    rows: dict[int, list[list[str]]] = {}
    for entry in entries:
        if entry.time:
            hours = entry.hours
            row = rows.setdefault(entry.time.start, [[hours.partition("–")[0]], *([] for _ in handout.week.days)])
            name, details = _lines(handout, entry, stretch, viewer)
            row[1 + handout.week.split(entry.slots.start)[0]] += [name, f" {hours}", details]
    return [rows[start] for start in sorted(rows)]


def _lines(handout: Handout, entry: Entry, stretch: Stretch, viewer: Resource | None) -> tuple[str, str]:
    caption, tag = handout.captions.of(entry.course, viewer), handout.captions.tag(entry, stretch)
    facts = (caption.code, caption.category, tag and f"[{tag}]", *handout.captions.details(entry, viewer))
    return "! " * (entry.meeting in handout.findings.at_fault) + caption.name, " " + " ".join(filter(None, facts))


def _table(rows: list[list[list[str]]], widths: list[int]) -> list[str]:
    # Box-drawing characters are one column wide in some Japanese terminals and two in others.
    rule = "+" + "+".join("-" * (n_columns + 2) for n_columns in widths) + "+"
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


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
