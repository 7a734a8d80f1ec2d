"""Columns whose values are found in another table: codes that it names, slots that it times, courses that it lists."""

from __future__ import annotations

from collections.abc import Sequence

from ....spelling.names import key
from ...apply.cutting import slot_names, slot_times
from ...doubts import Doubts
from ...fields import TIMES
from ...layout.parts import CELL
from ...notation import patterns, slots
from ...notation.headers import field_named, under
from ...records import Column, Table
from ..drafts import Draft

_MOST = 0.8  # of a column's values, that must be found


def find_references(drafts: Sequence[Draft], doubts: Doubts) -> None:
    lists = [draft for draft in drafts if not draft.table.grid]
    for grid in (draft for draft in drafts if draft.table.grid):
        _find_slots(grid, lists, doubts)
    for draft in lists:
        others = [other for other in lists if other is not draft]
        if under(draft.table, *TIMES):
            for column in draft.table.columns:
                _find_names(draft, column, others, doubts)
        elif not under(draft.table, "teachers", "id"):
            _find_requests(draft, others)


def _find_slots(grid: Draft, lists: Sequence[Draft], doubts: Doubts) -> None:
    """A list may give each course a slot such as `A`, and a grid say when each slot is."""
    times = slot_times([Table([], grid.table.records, keys={"slot": [CELL]})], "slot")
    for draft in lists:
        for column in draft.table.columns:
            if patterns.SLOT_HEADER.search(column.header) or field_named(column.header) in ("period", "time"):
                names = [name for text in draft.table.sample(column.key) for name in slot_names(text)]
                if sum(name in times and not name.isdigit() for name in names) > _MOST * len(names):
                    doubts.add("named-slots", draft.table.records[0].origin, column.header)
                    draft.stated[column.key] = grid.stated[CELL] = ("slot",)
                    grid.layout.holds = "slots"


def _find_names(draft: Draft, column: Column, others: Sequence[Draft], doubts: Doubts) -> None:
    found = patterns.KEY_OF.fullmatch(slots.normal(column.header))
    field = field_named(found[1]) if found else ""
    if field not in ("teachers", "course") or under(draft.table, field):
        return
    codes = set(map(key, draft.table.sample(column.key))) - {""}
    for other in others:
        plain = [own.key for own in other.table.columns if patterns.NAME_HEADER.fullmatch(own.header)]
        for names in (*under(other.table, field), *plain)[:1]:
            for own in (own.key for own in other.table.columns if own.key != names):
                if len(codes & set(map(key, other.table.texts(own)))) > _MOST * len(codes):
                    doubts.add("looked-up", draft.table.records[0].origin, column.header, other.table.sheets[0])
                    draft.column(column.key).look_up = field
                    draft.stated |= {
                        column.key: ("id",) if field == "course" else ("notes",),
                        f"{column.key}-{field}": (field,),
                    }
                    other.stated |= {own: ("id",), names: (field,)}
                    if field == "teachers" and not under(other.table, *TIMES):
                        other.layout.holds = "names"
                    return


def _find_requests(draft: Draft, others: Sequence[Draft]) -> None:
    """A row for each student may have several columns of codes, whatever their headers."""
    table = draft.table
    codes = {key(text) for other in others for name in under(other.table, "id") for text in other.table.texts(name)}
    unknown = [column.key for column in table.columns if column.key.isupper() and not field_named(column.header)]
    asked = {name: set(map(key, table.texts(name))) - {"0"} for name in unknown if codes}
    chosen = [name for name, own in asked.items() if own and len(own & codes) > _MOST * len(own)]
    whose = under(table, "student") or [
        column.key
        for column in table.columns
        if column.key not in chosen and len(table.texts(column.key)) > _MOST * len(table.records)
    ]
    if len(chosen) > 1 and whose and not draft.stated:
        draft.stated |= {whose[0]: ("student",)} | dict.fromkeys(chosen, ("id",))
        draft.stated |= {name: ("notes",) for name in under(table, "course") if name != whose[0]}
        for name in chosen if "0" not in codes else ():
            draft.mean(name, {"0": ""} if "0" in table.texts(name) else {})
