"""What each table holds, and what is in doubt about its columns."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NoReturn

from ...formats.log import brief
from ...model import Language, Note, Origin, Remedy, Text
from ...spelling.names import key
from .. import report
from ..apply.leftovers import is_total
from ..doubts import Doubts
from ..fields import NOTES, TIMES, title_of
from ..layout import TableLayout
from ..layout.parts import CELL, Holds
from ..notation.headers import field_named
from ..notation.patterns import NOT_TEACHING
from ..records import Table
from . import looks
from .columns.claims import Naming
from .drafts import Draft


def reading_of(draft: Draft, language: Language) -> report.TableReading:
    return report.reading_of(draft.table, draft.naming.keys, draft.naming.how, language)


def stop(
    drafts: Sequence[Draft],
    origin: Origin | None,
    text: Text,
    language: Language,
    choices: Sequence[Mapping[str, str]] = (),
) -> NoReturn:
    raise report.NotImported([Note(text, origin)], language, (reading_of(draft, language) for draft in drafts), choices)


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
            found.append("legend" if draft.beside_grid and not keys.keys() & {"time", "period", "start"} else "courses")
        else:
            found.append("rooms" if "rooms" in keys and keys.keys() & {"seats", "room type"} else "nothing")
    if "courses" in (*found, *(table.holds for table in settled)):
        return found
    return [
        "courses and enrolments" if d in rolls and _says_more(d) else own for d, own in zip(drafts, found, strict=True)
    ]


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
    header = draft.headers.get((keys.get("course") or keys["id"])[0], "")
    return draft.timed or (how[(keys.get("course") or keys["id"])[0]] != "values" and key(header) != "name")


def _holds_times(table: Table, column: str, header: str) -> bool:
    other = NOT_TEACHING.search(header) or field_named(header) == NOTES or not column.isupper()
    return not other and any(looks.mean(name, table.sample(column)) > 0.7 for name in ("time", "clock"))


def _is_missed(name: str, naming: Naming) -> bool:
    if name in TIMES:
        return "time" not in naming.keys and not naming.keys.keys() & (
            {"day"} if name == "day" else {"period", "start"}
        )
    return name in ("course", "classes", "term") and name not in naming.keys


def question(kept: Sequence[Draft], doubts: Doubts, language: Language) -> None:
    """Stop at a toss-up that matters, and note the lesser guesses."""
    for draft in kept:
        table, naming, headers = draft.table, draft.naming, draft.headers
        # A clerk knows no piece of a cell by its name, and is shown a whole cell instead.
        for name, columns, is_undecided in (rival for rival in naming.rivals if not rival[1][0].startswith(CELL)):
            if is_undecided:
                stop(kept, draft.origin, _toss_up(name, columns), language, [{name: c} for c in sorted(columns)])
            remedy = Remedy("map", f"{name}={columns[1]}")
            doubts.add("rivals", draft.origin, columns[0], title_of(name), columns[1], remedy=remedy)
        for column, how in naming.how.items():
            if how == "values" and (name := naming.fields_of(column)[0]) not in TIMES:
                doubts.add("by-values", draft.origin, column, title_of(name))
        rivals = {column for _, columns, _ in naming.rivals for column in columns}
        for column in (column for column in headers if column not in naming.how and column not in rivals):
            if _is_missed(name := naming.refused.get(column, ""), naming):
                kind = "times-refused" if name in TIMES else "refused"
                doubts.add(
                    kind,
                    draft.origin,
                    column,
                    headers[column],
                    title_of(name),
                    remedy=Remedy("map", f"{name}={column}"),
                )
            elif not naming.keys.keys() & {"time", "start"} and _holds_times(table, column, headers[column]):
                doubts.add("unused-times", draft.origin, column, remedy=Remedy("map", f"time={column}"))
        if draft.lessons:
            _show_a_cell(draft, doubts)


def _toss_up(field: str, columns: Sequence[str]) -> Text:
    return Text(
        "Columns {columns} are about equally likely to hold the {field}. Say which.",
        columns=Text.joined(columns),
        field=title_of(field),
    )


def _show_a_cell(draft: Draft, doubts: Doubts) -> None:
    record, naming = max(draft.table.records[:50], key=lambda record: len(record.cells)), draft.naming
    parts = [
        (naming.fields_of(k)[0], text) for k, text in record.cells.items() if k.startswith(CELL) and k in naming.how
    ]
    said = Text.joined(Text.joined((title_of(field), brief(text)), " = ") for field, text in parts)
    cell = next(
        (text for text in draft.lessons or () if all(piece.partition("\n")[0] in text for _, piece in parts)), ""
    )
    doubts.add("grid-cells", record.origin, " / ".join(cell.splitlines() or (piece for _, piece in parts)), said)
