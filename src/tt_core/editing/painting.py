"""Availability as marks on a week, and back as the text of cells."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from typing import Literal

from ..diagnosis import wording
from ..formats.log import CellError
from ..model import Week
from ..spelling.dates import split_dated
from ..spelling.marks import has_only_circles, meaning
from ..spelling.names import key
from ..spelling.times import Times
from .contents import Contents
from .fields import name_in
from .records import SLOT, Record

Mark = Literal["closed", "avoid", ""]
Cells = Mapping[str, str]
_COMMAS = r"[,，、､;；\r\n]"
_SIGNS = {"closed": "×", "avoid": "△", "": ""}


def spelled(week: Week, slots: Iterable[int]) -> str:
    chosen = frozenset(slots)
    return ", ".join(week.days) if len(chosen) == week.n_slots else wording.times(week, chosen).en


def companion(contents: Contents, record: Record) -> Record | None:
    """A teacher's row on the Availability sheet, whose marks count as well."""
    rows = contents.sheet("Availability").records.values() if record.sheet == "Teachers" else ()
    who = key(name_in(record)), record.cells.get("term")
    return next((row for row in rows if who[0] and (key(name_in(row)), row.cells.get("term")) == who), None)


def marks(times: Times, cells: Cells) -> dict[int, Mark]:
    """What a row says of each slot. The parts of a cell that cannot be read say nothing."""
    found: dict[int, Mark] = {}
    for name, text in cells.items():
        for slot in _slots(times, name[1:]) if name.startswith(SLOT) and meaning(text) else ():
            found[slot] = "closed" if found.get(slot) == "closed" else meaning(text)
    found |= dict.fromkeys(_closed_by_circles(times, cells), "closed")
    for slot in _strengths(times, cells.get("avoid", "")):
        found.setdefault(slot, "avoid")
    allowed = _slots(times, cells.get("only at", ""), inside=True) or times.everything
    for slot in (times.everything - allowed) | _slots(times, cells.get("not at", "")):
        found[slot] = "closed"
    return found


def painted(times: Times, cells: Cells, slots: Collection[int], mark: Mark) -> dict[str, str]:
    """The new text of a row's `only at`, `not at` and `avoid`, for those that change."""
    brush, values = frozenset(slots), {}
    allowed, closed = _slots(times, cells.get("only at", ""), inside=True), _slots(times, cells.get("not at", ""))
    if mark == "closed":
        # Whoever has `only at` keeps it, since it also says that they teach part time.
        now_allowed = allowed - brush or allowed
        now_closed = closed | (brush & (now_allowed or times.everything))
    else:
        now_allowed, now_closed = allowed and allowed | brush, closed - brush
    if now_allowed != allowed:
        values["only at"] = _respelled(times, cells["only at"], dict.fromkeys(now_allowed, 1.0), inside=True)
    if now_closed != closed:
        values["not at"] = _respelled(times, cells.get("not at", ""), dict.fromkeys(now_closed, 1.0))
    wishes = _strengths(times, cells.get("avoid", ""))
    now = {slot: strength for slot, strength in wishes.items() if slot not in brush}
    now |= {slot: wishes.get(slot, 1.0) for slot in brush if mark == "avoid"}
    if now != wishes:
        values["avoid"] = _respelled(times, cells.get("avoid", ""), now)
    return values


def _respelled(times: Times, text: str, wanted: Mapping[int, float], *, inside: bool = False) -> str:
    """A cell's text for these slots and strengths.

    Marks cannot stand for a piece that is unreadable, or in times of day, so such a piece stays as it was typed.
    """
    pieces, left = [], dict(wanted)
    for piece in _pieces(times, text):
        own = _strengths(times, piece, inside=inside)
        if not _is_readable(times, piece):
            pieces.append(piece)
        elif any(item.hours for item in times.items(piece)) and own.items() <= wanted.items():
            pieces.append(piece)
            left = {slot: strength for slot, strength in left.items() if slot not in own}
    for strength in sorted(set(left.values()), reverse=True):
        runs = spelled(times.week, (slot for slot in left if left[slot] == strength)).split(", ")
        pieces += (run + f" ({strength:g})" * (strength < 1) for run in runs)
    return ", ".join(pieces)


def joined(times: Times, first: str, second: str) -> str | None:
    """One cell that says what two did. None if either would take its days from the other, as in `Mon, 3`."""
    for before, after in ((first, second), (second, first)):
        if _starts_anew(times, re.split(_COMMAS, after)[0].strip()):
            return f"{before}, {after}"
    return None


def painted_grid(contents: Contents, cells: Cells, slots: Collection[int], mark: Mark) -> dict[str, str]:
    """The same for a row of Availability. A column for several slots is split, and a missing one is added."""
    times = contents.times
    columns = {name: _slots(times, name[1:]) for name in contents.sheet("Availability").columns if name[0] == SLOT}
    columns |= {name: _slots(times, name[1:]) for name in cells if name[0] == SLOT}
    single = {min(covered): name for name, covered in columns.items() if len(covered) == 1}
    values, texts = {}, dict.fromkeys(_closed_by_circles(times, cells), "×") | dict.fromkeys(slots, _SIGNS[mark])
    for name, covered in columns.items():
        if len(covered) > 1 and meaning(cells.get(name, "")) and not covered.isdisjoint(slots):
            values[name] = ""
            texts = dict.fromkeys(covered, cells[name]) | texts
    for slot, text in texts.items():
        name = single.get(slot, SLOT + times.week.label(slot))
        if meaning(cells.get(name, "")) != meaning(text):
            values[name] = text
    return values | _without_lone_circles({**cells, **values})


def opened_hours(times: Times, cells: Cells, ticks: Collection[int]) -> dict[str, str]:
    """The same in clock time, where a column cannot be split: that nearest to each tick is opened whole."""
    columns = {name: _slots(times, name[1:]) for name in cells if name[0] == SLOT}
    columns = {name: covered for name, covered in columns.items() if covered}
    nearest = {min(columns, key=lambda name: min(abs(tick - own) for own in columns[name])) for tick in ticks}
    if has_only_circles(_marks_of(cells)):
        return {name: "○" for name in nearest if not cells[name]}
    values = {name: "" for name in nearest if meaning(cells[name]) == "closed"}
    return values | _without_lone_circles({**cells, **values})


def _marks_of(cells: Cells) -> list[str]:
    return [text for name, text in cells.items() if name[0] == SLOT and text]


def _closed_by_circles(times: Times, cells: Cells) -> frozenset[int]:
    if not has_only_circles(_marks_of(cells)):
        return frozenset()
    return times.everything.difference(*(_slots(times, name[1:]) for name in cells if name[0] == SLOT and cells[name]))


def _without_lone_circles(cells: Cells) -> dict[str, str]:
    """Once a row's last × has gone, its ○ would close every blank."""
    circles = [name for name, text in cells.items() if name[0] == SLOT and text and not meaning(text)]
    return dict.fromkeys(circles, "") if has_only_circles(_marks_of(cells)) else {}


def _pieces(times: Times, text: str) -> list[str]:
    """A cell, cut at each comma that is followed by a day. Its dates come last, and are no times of the week."""
    pieces: list[str] = []
    weekly, dated = split_dated(text)
    for part in filter(None, map(str.strip, re.split(_COMMAS, weekly))):
        if pieces and not _starts_anew(times, part):
            pieces[-1] += f", {part}"
        else:
            pieces.append(part)
    return pieces + dated


def _starts_anew(times: Times, part: str) -> bool:
    try:
        return all(item.days for item in times.items(part)[:1])
    except CellError:
        return part[:1].isalpha()  # such as a day that the week does not have


def _is_readable(times: Times, text: str) -> bool:
    try:
        times.spans(text)
    except CellError:
        return False
    return True


def _slots(times: Times, text: str, *, inside: bool = False) -> frozenset[int]:
    return frozenset(_strengths(times, text, inside=inside))


def _strengths(times: Times, text: str, *, inside: bool = False) -> dict[int, float]:
    """By slot. Times of day stand for the periods that they touch, or for those wholly `inside`."""
    found: dict[int, float] = {}
    for piece in _pieces(times, text):
        with suppress(CellError):
            for slots, strength in times.spans(piece, inside=inside):
                found |= {slot: max(found.get(slot, 0.0), strength or 1.0) for slot in slots}
    return found
