"""Write a finished draft out as the kernel's arrays."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

import numpy as np

from ..kernel import record_types
from ..kernel.arrays import CLOSED, EXCLUSIVE, NONE, Arrays, Records
from ..model import RoomOption
from .clashes import list_words
from .draft import Draft, Lesson, Row, Unit, bits_of


class Flattener:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.options: list[RoomOption] = []  # [choice]
        self.room_sets: dict[frozenset[str], int] = {frozenset(): 0}
        self._cells: list[int] = []
        self._vertices: list[int] = []
        self._starts: list[int] = []
        self._start_lists: dict[int, int] = {}
        self._plain_rows: dict[int, int] = {}
        self._teachers: dict[tuple[str, int], int] = {}
        self._symmetry: dict[tuple[object, ...], int] = {}
        self._homes: dict[int, dict[frozenset[str], int]] = {}
        for unit in draft.units:
            for lesson in unit.lessons:
                if lesson.rooms.at == NONE:
                    self._add_choices(lesson)

    def _add_choices(self, lesson: Lesson) -> None:
        lesson.rooms.at = len(self.options)
        for choice in lesson.rooms.choices:
            self.options.append(choice.option)
            self.draft.rows["choices"].append(
                {
                    "cost": choice.cost,
                    "cell": choice.cells[0] if len(choice.cells) == 1 else NONE,
                    "cell_at": len(self._cells),
                    "cell_end": len(self._cells) + len(choice.cells),
                    "room_set": self.room_sets.setdefault(frozenset(choice.option), len(self.room_sets)),
                    "building": choice.building,
                    "campus": choice.campus,
                    "cost_row": choice.cost_row,
                }
            )
            self._cells += choice.cells

    def arrays(self) -> Arrays:
        draft, rows = self.draft, self.draft.rows
        word_bounds = list_words(draft)
        for unit in draft.units:
            self._add_unit(unit, word_bounds)
        position = {id(member): index for index, member in enumerate(rows["members"])}
        for limit, contributors in draft.contributors.items():
            if rows["limits"][limit]["weight"]:
                found = [
                    {"unit": unit.index, "row": each.index if isinstance(each, Lesson) else position[id(each)]}
                    for unit, each in contributors
                ]
                rows["limits"][limit] |= self._extend("contributors", "contributor", found)
        closed = np.zeros((draft.week.n_slots, len(draft.cells)), np.bool_)
        for (room, _), cell in draft.cells.items():
            if room in draft.closed:
                closed[list(bits_of(draft.closed[room])), cell] = True
        return Arrays(
            n_days=draft.week.n_days,
            n_periods=draft.week.n_periods,
            joined=draft.joined,
            n_cells=len(draft.cells),
            n_counters=len(draft.cells) + len(self._teachers) if draft.paper else 0,
            n_slot_counts=draft.sizes["slot_counts"],
            n_room_set_counts=draft.sizes["room_set_counts"],
            n_building_slots=draft.sizes["building_slots"],
            vertices=np.array(self._vertices, np.int32),
            word_bounds=np.array(word_bounds, np.int32),
            starts=np.array(self._starts, np.int32),
            cells=np.array(self._cells, np.int32),
            sites=np.array(draft.sites, np.int32),
            start_costs=np.array(list(draft.start_costs), np.int64).ravel(),
            tables=np.frombuffer(b"".join(draft.tables), np.int64),
            pair_tables=np.frombuffer(b"".join(draft.pair_tables), np.uint8),
            closed=closed.ravel(),
            **{name: _records(name, rows[name]) for name in _types()},
        )

    def _extend(self, array: str, prefix: str, more: Iterable[Row]) -> Row:
        rows = self.draft.rows[array]
        at = len(rows)
        rows += more
        return {f"{prefix}_at": at, f"{prefix}_end": len(rows)}

    def _add_unit(self, unit: Unit, word_bounds: list[int]) -> None:
        draft = self.draft
        if unit.starts not in self._start_lists:
            self._start_lists[unit.starts] = len(self._starts)
            self._starts += bits_of(unit.starts)
        # The kernel finds a unit's party in its first pairs, one for each.
        ties = {other: table for other, table in unit.hard_pairs if other in unit.ties}.items()
        hard = (*ties, *(each for each in unit.hard_pairs if each not in ties))
        pairs = [{"other": other, "table": table} for other, table in hard]
        pairs += ({"other": other, "table": table, "price": price} for (other, table), price in unit.pairs.items())
        row = {
            "span": len(unit.vertices),
            "vertex_at": len(self._vertices),
            "word_at": word_bounds[unit.vertices[0]],
            "word_end": word_bounds[unit.vertices[0] + 1],
            "slack": sum(map(self._slack, unit.lessons)),
            "start_at": self._start_lists[unit.starts],
            "n_starts": unit.starts.bit_count(),
            "cost_row": self._cost_row(unit),
            "plain_end": len(draft.rows["members"]) + len(unit.plain),
            "hard_end": len(draft.rows["pairs"]) + len(unit.hard_pairs),
            "n_ties": len(ties),
            "simple": len(unit.vertices) == 1 and not ties and all(each["mode"] == EXCLUSIVE for each in unit.members),
            **self._extend("members", "member", unit.plain + unit.members),
            **self._extend("pairs", "pair", pairs),
            **self._extend("lessons", "lesson", [self._lesson(unit, lesson) for lesson in unit.lessons]),
        }
        row["symmetry"] = self._symmetry.setdefault(_likeness(unit, row["cost_row"]), len(self._symmetry))
        if draft.paper:
            restricted = [
                sum(each.restricted >> start & 1 for each in unit.lessons) for start in range(draft.week.n_slots)
            ]
            row["restricted_row"] = draft.cost_row(restricted)
        self._vertices += unit.vertices
        draft.rows["units"].append(row)

    def _slack(self, lesson: Lesson) -> int:
        # A lesson seldom has more neighbours in time than one before and one after, for its teacher and its class.
        limits = self.draft.rows["limits"]
        return sum(limits[each["limit"]]["price"] for each in (*lesson.room_limits, *lesson.room_pairs[:4]))

    def _cost_row(self, unit: Unit) -> int:
        sources = [costs for costs in (unit.costs, *(lesson.costs for lesson in unit.lessons)) if costs]
        if not sources and unit.starts in self._plain_rows:
            return self._plain_rows[unit.starts]
        row = [0 if unit.starts >> start & 1 else CLOSED for start in range(self.draft.week.n_slots)]
        for costs in sources:
            for start, cost in costs.items():
                if unit.starts >> start & 1:
                    row[start] += cost
        if not sources:
            self._plain_rows[unit.starts] = self.draft.cost_row(row)
        return self.draft.cost_row(row)

    def _lesson(self, unit: Unit, lesson: Lesson) -> Row:
        at, choices = lesson.rooms.at, lesson.rooms.choices
        row = {
            "unit": unit.index,
            "length": lesson.length,
            "choice_at": at,
            "choice_end": at + len(choices),
            "home": NONE,
            "away_cost": lesson.away_cost,
            **self._extend("room_limits", "room_limit", lesson.room_limits),
            **self._extend("room_pairs", "room_pair", lesson.room_pairs),
        }
        if lesson.home is not None:
            if at not in self._homes:
                self._homes[at] = {frozenset(each.option): index for index, each in enumerate(choices, at)}
            row["home"] = self._homes[at].get(lesson.home, NONE)
        if self.draft.paper:
            row["teacher_at"] = len(self._cells)
            self._cells += (
                len(self.draft.cells) + self._teachers.setdefault((teacher, layer), len(self._teachers))
                for teacher in dict.fromkeys(lesson.course.teachers)
                for layer in lesson.layers
            )
            row["teacher_end"] = len(self._cells)
        return row


def _likeness(unit: Unit, cost_row: int) -> tuple[object, ...]:
    """Equal for units that could trade places without changing any cost."""
    pairs = (*unit.hard_pairs, *unit.pairs)
    return (
        *unit.vertices,
        cost_row,
        tuple(member["timeline"] for member in (*unit.plain, *unit.members)),
        pairs and (frozenset((unit.index, *(other for other, _ in pairs))), frozenset(table for _, table in pairs)),
        *(
            (each.rooms, each.home, len(each.room_pairs), *(room_limit["limit"] for room_limit in each.room_limits))
            for each in unit.lessons
        ),
    )


@cache
def _types() -> dict[str, np.dtype[np.void]]:
    return record_types()


def _records(name: str, rows: list[Row]) -> Records:
    records = np.zeros(len(rows), _types()[name])
    for field in set().union(*rows):
        records[field] = np.array([row.get(field, 0) for row in rows], records.dtype[field])
    return records
