"""Write the moves into the rows of a list."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ...formats.workbook.schema import stand_ins
from ...model import Note, Room, Text
from ..building.joining import keys
from ..fields import TIMES
from ..layout import ColumnLayout, TableLayout
from ..notation import slots
from ..pages import At, Page
from ..records import Record, Spot, Table
from .cells import Changes
from .followers import Follower, follower_of
from .moves import Move, Moves, unsayable
from .name_cells import NameStyle
from .time_cells import Role, Run, TimeColumn, Week, copied_role, has_days, runs_of

_FACTS_OF_ROOMS = ("building", "seats", "room type")


class ListWriter:
    def __init__(self, table: Table, layout: TableLayout, pages: Sequence[Page], moves: Moves, week: Week) -> None:
        self._table, self._layout, self._week = table, layout, week
        self._pages = {page.grid.origin.sheet: page for page in pages}
        self._moves = {record: moves[record] for record in table.records if record in moves}
        self._old = {record: runs_of((m.old for m in own if m.old), week) for record, own in self._moves.items()}
        self._times: dict[str, TimeColumn] = {}
        self._read: dict[Role, list[str]] = defaultdict(list)  # the names of the columns that the import reads
        self._room_columns = table.keys.get("rooms", [])
        self._holds_rooms = [name for name in self._room_columns if name in table.keys.get("time", ())]
        self._rooms = NameStyle(self._samples("rooms"), whole_cells=not self._holds_rooms)
        self._teachers = NameStyle(self._samples("teachers"))
        self._followers: dict[str, Follower] = {}
        self._learn_times()
        self._learn_the_rest()

    def _place(self, record: Record, name: str) -> tuple[Page, At, Spot] | None:
        """Where a column's text for a row is stored, unless that is a sheet's name or a title."""
        spots = record.placed(name) if name[0].isupper() else []
        return (self._pages[record.origin.sheet], spots[0][:2], spots[0]) if spots else None

    def _text(self, record: Record, name: str) -> str:
        """As it is typed, where `record.cells` has what it means."""
        if (place := self._place(record, name)) is None:
            return ""
        page, at, spot = place
        text = page.text(*at)[spot.start : spot.end]
        return record.cells.get(name, "") if len(text) < 20 and stand_ins.is_ditto(text) else text

    def _samples(self, field: str) -> list[tuple[tuple[str, ...], str]]:
        return [
            (tuple(dict.fromkeys(name for move in moves for name in getattr(move.entry, field))), text)
            for record, moves in self._moves.items()
            for name in self._table.keys.get(field, ())
            if (text := self._text(record, name))
        ]

    def _learn_times(self) -> None:
        roles: dict[str, Role] = {"day": "days", "start": "start", "end": "end"}
        edges = self._edges_of_days()
        for name, own in self._columns().items():
            field = next((field for field in TIMES if field in own.field), "")
            if not field or not name[0].isupper():
                continue
            role = roles.get(field, "hours")
            if name in edges:
                role = edges[name][0]
            elif own.implies and field == "day":
                role = "tick"
            elif own.implies and has_days([own.implies]):
                role = "hours on a day"
            elif field == "time" and ("day" not in self._table.keys or has_days(self._table.sample(name)[:50])):
                role = "both"
            self._read[role].append(name)
        for role, names in self._read.items():
            for index, name in enumerate(names):
                is_one_of_several = len(names) > 1 and role not in ("tick", "hours on a day") and name not in edges
                self._add_time(name, role, index if is_one_of_several else None)

    def _edges_of_days(self) -> dict[str, tuple[Role, str]]:
        """Where each day has a column of starts and one of ends: which of the two a column is, and its day."""
        found: dict[str, tuple[Role, str]] = {}
        for start, end in pairwise(self._layout.named("time")):
            if self._layout.columns[end].continues and has_days([day := self._layout.columns[start].implies]):
                found |= {start: ("start", day), end: ("end", day)}
        return found

    def _columns(self) -> dict[str, ColumnLayout]:
        """With the pieces of cells, which have their fields from a pattern."""
        pieces = {name: ColumnLayout((field,)) for field, names in self._table.keys.items() for name in names}
        return pieces | {name: own for name, own in self._layout.columns.items() if own.field or name not in pieces}

    def _add_time(self, name: str, role: Role, index: int | None = None) -> None:
        own, samples = self._columns()[name], []
        if edge := self._edges_of_days().get(name):
            own = replace(own, implies=edge[1])
        for record, runs in self._old.items():
            if role == "hours on a day" or edge:
                runs = [run for run in runs if set(run.days) & set(slots.days_of(own.implies))]
            elif index is not None:
                runs = runs[index : index + 1] if len(runs) > 1 or not index else []
            if runs:
                samples.append((runs, self._text(record, name)))
        self._times[name] = TimeColumn(role, own, samples, self._week)

    def _learn_the_rest(self) -> None:
        """Columns that repeat a time, a room or a teacher follow it."""
        single = {record: runs[0] for record, runs in self._old.items() if len(runs) == 1}
        in_use = {name for names in self._table.keys.values() for name in names} | self._times.keys()
        facts = {name: field for field in _FACTS_OF_ROOMS for name in self._table.keys.get(field, ())}
        for name, own in self._layout.columns.items():
            if not name[0].isupper() or own.pieces or (name in in_use and name not in facts):
                continue
            texts = {record: self._text(record, name) for record in single}
            samples = [(single[record], text) for record, text in texts.items()]
            if name not in facts and (role := copied_role((*own.header, "")[0], samples, self._week)):
                self._add_time(name, role)
            elif found := follower_of(
                [(self._moves[r][0].entry, text) for r, text in texts.items()], facts.get(name, "")
            ):
                self._followers[name] = found

    def write(self, changes: Changes, rooms: Mapping[str, Room], plain: Collection[Record]) -> list[Note]:
        """Returns errors."""
        errors, written = [], dict[tuple[Record, str], str]()
        for record, moves in self._moves.items():
            if all(move.is_still for move in moves):
                continue
            if why := self._obstacle(moves):
                errors.append(unsayable(record.origin, moves[0].entry.name, why))
                continue
            texts = self._texts(record, moves, rooms, plain=record in plain)
            written |= {(record, name): text for name, text in texts.items() if text != self._text(record, name)}
        self._put(written, changes)
        return errors

    def _obstacle(self, moves: Sequence[Move]) -> Text | None:
        if not any(move.new for move in moves):
            return Text("It now has fewer meetings than the file has rows.")
        old, new = {m.old[:3] for m in moves if m.old}, {m.new[:3] for m in moves if m.new}
        if old != new and not self._read:
            return Text("This list has no columns for days and times.")
        return None

    def _texts(self, record: Record, moves: list[Move], rooms: Mapping[str, Room], *, plain: bool) -> dict[str, str]:
        new = [move.new for move in moves if move.new]
        # The import shares out a cell of rooms by its lines: on periods, one for each day.
        apart = plain or (not self._week.by_the_clock and len({keys(sitting.rooms) for sitting in new}) > 1)
        if (texts := self._in_own_columns(record, moves, plain=plain)) is not None:
            runs = runs_of(new, self._week, apart=apart)
        else:
            texts, runs = self._time_texts(record, moves, apart=apart, plain=plain)
            texts |= self._room_texts(record, moves, runs, plain=plain)
        was, now = moves[0].entry.teachers, new[0].teachers
        if keys(was) != keys(now):
            texts |= self._name_texts(record, "teachers", was, now, plain=plain)
        for name, follower in self._followers.items():
            text = follower.text(moves, rooms)
            if text is not None and set(text.splitlines()) != set(self._text(record, name).splitlines()):
                texts[name] = text
        buildings = [name for name in self._layout.named("building") if self._layout.columns[name].in_name]
        if any("\n" in texts.get(name, "") for name in buildings):  # such a cell holds for all of a row's rooms
            texts |= dict.fromkeys(buildings, "")
            texts[self._room_columns[0]] = "\n".join(", ".join(run.rooms) for run in runs)
        return texts

    def _in_own_columns(self, record: Record, moves: list[Move], *, plain: bool) -> dict[str, str] | None:
        """Where each column of times has one of rooms, a practical stays under its header. None if it cannot."""
        names, texts, n_found = self._read["both"], {}, 0
        if len(names) < 2 or len(names) != len(self._room_columns) or self._holds_rooms or self._times.keys() - names:
            return None
        for name, room_column in zip(names, self._room_columns, strict=True):
            own = self._times[name].moves_in(record.cells.get(name, ""), moves)
            runs = runs_of((move.new for move in own if move.new), self._week)
            if len({keys(run.rooms) for run in runs}) > 1:
                return None
            n_found += len(own)
            if not all(move.is_still for move in own):
                texts[name] = self._times[name].phrases(runs, None, plain=plain)
                texts[room_column] = self._rooms(runs[0].rooms, plain=plain) if runs else ""
        return texts if n_found == len(moves) else None

    def _time_texts(
        self, record: Record, moves: list[Move], *, apart: bool, plain: bool
    ) -> tuple[dict[str, str], list[Run]]:
        new = sorted((move.new for move in moves if move.new), key=lambda s: (self._week.order.index(s.day), s.start))
        runs, texts = runs_of(new, self._week, apart=apart), {}
        goes_on = moves[0].entry.records[0] is not record  # it only adds a teacher or a room to the row above
        for name in self._read["both"] if len(self._read["both"]) == 1 and not plain else ():
            style = self._rooms if name in self._holds_rooms else None
            if found := self._times[name].in_place(self._text(record, name), moves, style, apart=apart):
                texts[name], runs = found
        is_same = [run[:2] for run in runs] == [run[:2] for run in self._old[record]]
        for name, column in self._times.items():
            old, fellows = self._text(record, name), self._read[column.role]
            if name in texts or (goes_on and not old) or (is_same and name not in self._holds_rooms):
                continue
            own = runs
            if name in fellows and len(fellows) > 1 and not column.is_of_a_day:
                days = runs_of(new, self._week, apart=len(new) <= len(fellows))
                index = fellows.index(name)
                own = days[index:] if name == fellows[-1] else days[index : index + 1]
            if name in self._holds_rooms:
                texts[name] = column.phrases(own, self._rooms, plain=plain)
            else:
                texts[name] = column.spelled(own, old, plain=plain)
        return texts, runs

    def _room_texts(self, record: Record, moves: list[Move], runs: list[Run], *, plain: bool) -> dict[str, str]:
        columns, old = self._room_columns, self._old[record]
        if self._holds_rooms or not columns:
            return {}
        if len(columns) > 1 and len(columns) == max(len(self._read["both"]), len(self._read["days"])):
            days = runs_of(sorted(m.new for m in moves if m.new), self._week, apart=True)
            return {name: self._rooms(days[n].rooms) if days[n:] else "" for n, name in enumerate(columns)}
        if len({keys(run.rooms) for run in runs}) > 1:
            lines = "\n".join(self._rooms(run.rooms, plain=plain) or "-" for run in runs)
            return dict.fromkeys(columns, "") | {columns[0]: lines}
        was = moves[0].entry.rooms
        if len({keys(run.rooms) for run in old}) > 1:
            return dict.fromkeys(columns, "") | {columns[0]: self._rooms(runs[0].rooms, plain=plain)}
        if keys(was) == keys(runs[0].rooms) and not plain:
            return {}
        return self._name_texts(record, "rooms", was, runs[0].rooms, plain=plain)

    def _name_texts(
        self, record: Record, field: str, old: Sequence[str], new: Sequence[str], *, plain: bool
    ) -> dict[str, str]:
        style, columns = self._rooms if field == "rooms" else self._teachers, self._table.keys.get(field, [])
        texts = {name: self._text(record, name) for name in columns}
        for name, text in texts.items() if not plain else ():
            if (swapped := style.swapped(text, old, new)) is not None:
                return {name: swapped}
        if self._moves[record][0].entry.records[0] is not record:
            return dict.fromkeys(columns, "")
        return dict.fromkeys(columns, "") | dict.fromkeys(columns[:1], style(new, plain=plain))

    def _put(self, written: dict[tuple[Record, str], str], changes: Changes) -> None:
        """A value that is merged or filled down over several rows is written in each, once they no longer agree."""
        sharers = defaultdict(list)
        for name in {name for _, name in written}:
            is_one_of_several = any(name in names and len(names) > 1 for names in self._read.values())
            for record in self._table.records:
                if is_one_of_several and name in record.inherited and (record, name) not in written:
                    continue  # a second day is blank where there is no second meeting
                if place := self._place(record, name):
                    sharers[name, record.origin.sheet, place[1]].append(record)
                    if stand_ins.is_ditto(place[0].text(*place[1])[:20]):
                        written.setdefault((record, name), self._text(record, name))
        pieces = defaultdict(list)
        for (name, sheet, at), records in sharers.items():
            if not any((record, name) in written for record in records):
                continue
            page, texts = self._pages[sheet], [written.get((r, name), self._text(r, name)) for r in records]
            is_shared = len(set(texts)) == 1
            if not is_shared and at in page.spans:
                changes[sheet].unmerged.add((*at, *page.spans[at]))
            for record, text in zip(records[:1] if is_shared else records, texts, strict=False):
                own = at if is_shared else (record.origin.row, at[1])
                pieces[sheet, own, page.text(*at)].append((record.spots[name][0], text))
        for (sheet, at, whole), own_pieces in pieces.items():
            for spot, text in sorted(own_pieces, key=lambda piece: -piece[0].start):
                whole = whole[: spot.start] + text + ("" if spot.end is None else whole[spot.end :])
            changes[sheet].texts[at] = whole
