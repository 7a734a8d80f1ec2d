"""What each table holds: courses, enrolments, a legend, rooms or nothing."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...spelling.names import key
from ..apply.leftovers import is_total
from ..layout import TableLayout
from ..layout.parts import Holds
from .drafts import Draft

_HOURS = ("time", "period", "start")


def _lists_enrolments(draft: Draft) -> bool:
    """Whether it says who takes what. A list of students has only their names beside their numbers."""
    keys, headers = draft.naming.keys, draft.headers
    if "student" in keys and any(set(fields) & {"student", "id", "course"} for fields in draft.stated.values()):
        return True
    if "student" not in keys or "id" in keys or "course" not in keys:
        return "student" in keys and "id" in keys and not _is_own(draft, "id")
    column = keys["course"][0]
    return not _is_own(draft, "course") or (
        draft.naming.how[column] != "values" and key(headers.get(column, "")) != "name"
    )


def _is_own(draft: Draft, name: str) -> bool:
    """Whether a field has one value for each student, and no two share it, as with their names."""
    student, other = (draft.naming.keys[field][0] for field in ("student", name))
    pairs = {
        (record.cells[student], record.cells[other])
        for record in draft.table.records
        if {student, other} <= {*record.cells}
    }
    return 0.9 * len(pairs) < min(len({a for a, _ in pairs}), len({b for _, b in pairs})) and len(pairs) > 3


def _says_more(draft: Draft) -> bool:
    """Whether a list of enrolments also has its courses' times or teachers."""
    keys = draft.naming.keys
    if "teachers" in keys and draft.naming.how[keys["teachers"][0]] != "map" and _is_own(draft, "teachers"):
        del draft.naming.how[keys.pop("teachers")[0]]
    return draft.timed or "teachers" in keys


def decide(drafts: Sequence[Draft], settled: Sequence[TableLayout]) -> list[Holds]:
    """What each holds, beside tables of which that is known."""
    rolls = [draft for draft in drafts if not draft.layout.holds and _lists_enrolments(draft)]
    asked = {code for roll in rolls for code in _codes(roll)}
    has_sure = any(_is_sure(draft) for draft in drafts if _has_courses(draft) and draft.table.records)
    found: list[Holds] = []
    for draft in drafts:
        keys = draft.naming.keys
        # Beside enrolments, a bare table that has none of their courses is about something else.
        is_stray = (
            rolls and not keys.keys() & {"teachers", "period", "time", "start"} and asked.isdisjoint(_codes(draft))
        )
        if draft.layout.holds or draft in rolls:
            found.append(draft.layout.holds or "enrolments")
        elif draft.table.records and _has_courses(draft) and (_is_sure(draft) or not has_sure) and not is_stray:
            found.append("legend" if draft.beside_grid and not _mostly_timed(draft) else "courses")
            for field in _HOURS if found[-1] == "legend" else ():
                draft.naming.drop(field)
        else:
            found.append("rooms" if "rooms" in keys and keys.keys() & {"seats", "room type"} else "nothing")
    if "courses" in (*found, *(table.holds for table in settled)):
        return found
    return [
        "courses and enrolments" if d in rolls and _says_more(d) else own for d, own in zip(drafts, found, strict=True)
    ]


def _mostly_timed(draft: Draft) -> bool:
    """A date in the title of the next grid gives a legend no times."""
    names = [name for field in _HOURS for name in draft.naming.keys.get(field, ())]
    return 4 * sum(not record.cells.keys().isdisjoint(names) for record in draft.table.records) > len(
        draft.table.records
    )


def _codes(draft: Draft) -> set[str]:
    between = "[,、;\n]" if "student" in draft.naming.keys else "\n"
    names = [name for field in ("id", "course") for name in draft.naming.keys.get(field, ())]
    return {re.sub("[-_]", "", key(item)) for text in draft.table.texts(*names) for item in re.split(between, text)}


def _has_courses(draft: Draft) -> bool:
    keys, how = draft.naming.keys, draft.naming.how
    if "student" in keys:
        return False
    if (
        "rooms" in keys
        and "seats" in keys
        and not draft.timed
        and "teachers" not in keys
        and how.get(keys.get("course", [""])[0]) != "header"
    ):
        return False
    return "course" in keys or ("id" in keys and (draft.timed or "teachers" in keys))


def _is_sure(draft: Draft) -> bool:
    """Beside one of these, a table that only looks a little like courses is something else."""
    keys, how = draft.naming.keys, draft.naming.how
    if draft.beside_grid:
        return "teachers" in keys and not all(
            any(map(is_total, record.cells.values())) for record in draft.table.records
        )
    if "course" in keys and draft.naming.fields_of(keys["course"][0])[0] in ("classes", "teachers", "rooms"):
        return False  # it has no courses of its own, and may say when teachers or rooms are free
    header = draft.headers.get((keys.get("course") or keys["id"])[0], "")
    return draft.timed or (how[(keys.get("course") or keys["id"])[0]] != "values" and key(header) != "name")
