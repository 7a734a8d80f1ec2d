"""Write a finished draft out as the kernel's arrays, a column at a time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain, compress
from operator import attrgetter

import numpy as np

from ....model import RoomOption
from ...common import NONE, Records
from ..kernel.arrays import CLOSED, EXCLUSIVE, Arrays
from .columns import Column, bit_table, bounds, fill, from_rows, from_tuples, joined, records, sizes, types
from .crews import CrewWriter, no_crews
from .draft import ChoiceList, Draft, Lesson, Member, Place, RoomLimit, RoomPair, Share, Unit
from .graph import write_graph

Pair = tuple[int, int, int]  # the other unit, a table, and a price


class Flattener:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.lessons = [lesson for unit in draft.units for lesson in unit.lessons]
        self._lists = list(dict.fromkeys([lesson.rooms for lesson in self.lessons]))
        at = 0
        for room_list in self._lists:
            room_list.at, at = at, at + len(room_list.places)
        # Units share a few sets of starts. Each set is a row of this table.
        self._start_sets = {starts: n for n, starts in enumerate(dict.fromkeys([unit.starts for unit in draft.units]))}
        self._is_open = bit_table(self._start_sets, draft.week.n_slots)
        # The candidates' members that rules name. Their rows follow those of the units' members.
        self._chosen_members: dict[Member, int] = {}
        self._teachers: dict[tuple[str, int], int] = {}

    def _chosen(self) -> Iterable[Place]:
        """The place of each choice."""
        return chain.from_iterable(room_list.places for room_list in self._lists)

    def options(self) -> tuple[RoomOption, ...]:
        """The room option of each choice."""
        return tuple(map(attrgetter("option"), self._chosen()))

    def arrays(self) -> Arrays:
        draft, units = self.draft, self.draft.units
        graph = write_graph(draft.neighbours)
        cells = np.fromiter(chain.from_iterable(map(attrgetter("cells"), self._chosen())), np.int32)
        room_limits = [lesson.room_limits for lesson in self.lessons]
        room_pairs = [lesson.room_pairs for lesson in self.lessons]
        lessons = self._lessons()
        fill(lessons, **bounds("room_limit", room_limits), **bounds("room_pair", room_pairs))
        if draft.paper:
            teachers = list(map(self._counters, self.lessons))
            fill(lessons, **bounds("teacher", teachers, len(cells)))
            cells = np.concatenate((cells, joined(teachers)), dtype=np.int32)
        members = [[*unit.plain, *unit.members] if unit.plain else unit.members for unit in units]
        unit_records = self._units(graph.word_bounds, members)
        paired = compress(units, (unit_records["pair_end"] > unit_records["pair_at"]).tolist())
        contributors = self._contributors(
            unit_records["plain_end"].tolist(), int(unit_records["member_end"].max(initial=0))
        )
        closed = bit_table([draft.closed.get(room, 0) for room, _ in draft.cells], draft.week.n_slots)
        arrays = Arrays(
            n_days=draft.week.n_days,
            n_periods=draft.week.n_periods,
            joined=draft.joined,
            n_cells=len(draft.cells),
            n_counters=len(draft.cells) + len(self._teachers) if draft.paper else 0,
            n_slot_counts=draft.sizes["slot_counts"],
            n_room_set_counts=draft.sizes["room_set_counts"],
            n_building_slots=draft.sizes["building_slots"],
            units=unit_records,
            lessons=lessons,
            choices=self._choices(),
            timelines=from_rows("timelines", draft.timelines),
            members=from_tuples("members", Member._fields, [*members, self._chosen_members]),
            limits=from_rows("limits", draft.limits),
            limit_days=records("limit_days", counted=draft.limit_days),
            contributors=from_tuples("contributors", ("unit", "row"), [contributors]),
            pairs=from_tuples("pairs", ("other", "table", "price"), map(_pairs, paired)),
            room_limits=from_tuples("room_limits", RoomLimit._fields, room_limits),
            room_pairs=from_tuples("room_pairs", RoomPair._fields, room_pairs),
            vertices=joined([unit.vertices for unit in units]),
            starts=self._is_open.nonzero()[1].astype(np.int32),
            cells=cells,
            sites=np.array(draft.sites, np.int32),
            start_costs=np.fromiter(chain.from_iterable(draft.start_costs), np.int64),
            tables=np.frombuffer(b"".join(draft.tables), np.int64),
            pair_tables=np.frombuffer(b"".join(draft.pair_tables), np.uint8),
            closed=closed.T.ravel().astype(np.bool_),
            staff=draft.staff.arrays(types(), draft.price),
            crews=no_crews(draft),
            audiences=draft.audiences.arrays(),
            **graph._asdict(),
        )
        return CrewWriter(draft, arrays).arrays() if draft.staff.numbered else arrays

    def _choices(self) -> Records:
        places = {place: n for n, place in enumerate(dict.fromkeys(self._chosen()))}
        by_place = records(
            "choices",
            cell=[place.cells[0] if len(place.cells) == 1 else NONE for place in places],
            cell_end=[len(place.cells) for place in places],
            room_set=[place.room_set for place in places],
            building=[place.building for place in places],
            campus=[place.campus for place in places],
            cost_row=[NONE] * len(places),
        )
        choices = by_place[np.fromiter(map(places.__getitem__, self._chosen()), np.int32)]
        ends = choices["cell_end"].cumsum(dtype=np.int64)
        fill(choices, cell_at=ends - choices["cell_end"], cell_end=ends)
        for room_list in self._lists:
            if room_list.costs:
                choices["cost"][room_list.at : room_list.at + len(room_list.places)] = room_list.costs
            if room_list.cost_rows:
                rows = [room_list.cost_rows.get(place, NONE) for place in room_list.places]
                choices["cost_row"][room_list.at : room_list.at + len(rows)] = rows
        return choices

    def _units(self, word_bounds: Column, members: list[Sequence[Member]]) -> Records:
        draft, units = self.draft, self.draft.units
        start_sets = [self._start_sets[unit.starts] for unit in units]
        cost_rows, n_starts = self._cost_rows(start_sets), self._is_open.sum(axis=1, dtype=np.int64)
        first_vertex = np.array([unit.vertices[0] for unit in units], np.intp)
        spans, n_ties = sizes([unit.vertices for unit in units]), sizes([unit.ties for unit in units])
        exclusive = [not unit.members or all(member.mode == EXCLUSIVE for member in unit.members) for unit in units]
        n_hard, n_soft = sizes([unit.hard_pairs for unit in units]), sizes([unit.pairs for unit in units])
        member_bounds, pair_end = bounds("member", members), (n_hard + n_soft).cumsum()
        symmetry: dict[tuple[object, ...], int] = {}
        return records(
            "units",
            span=spans,
            vertex_at=spans.cumsum() - spans,
            word_at=word_bounds[first_vertex],
            word_end=word_bounds[first_vertex + 1],
            slack=list(map(self._slack, units)) if draft.limits else [0] * len(units),
            start_at=(n_starts.cumsum() - n_starts)[start_sets],
            n_starts=n_starts[start_sets],
            cost_row=cost_rows,
            restricted_row=list(map(self._restricted_row, units)) if draft.paper else [0] * len(units),
            plain_end=member_bounds["member_at"] + sizes([unit.plain for unit in units]),
            pair_at=pair_end - n_soft - n_hard,
            hard_end=pair_end - n_soft,
            pair_end=pair_end,
            n_ties=n_ties,
            simple=(spans == 1) & (n_ties == 0) & np.array(exclusive, np.bool_),
            symmetry=[symmetry.setdefault(likeness, len(symmetry)) for likeness in map(_likeness, units, cost_rows)],
            **member_bounds,
            **bounds("lesson", [unit.lessons for unit in units]),
        )

    def _slack(self, unit: Unit) -> int:
        # A lesson seldom has more neighbours in time than one before and one after, for its teacher and its class.
        limits, slack = self.draft.limits, 0
        for lesson in unit.lessons:
            for room_limit in lesson.room_limits:
                slack += limits[room_limit.limit]["price"]
            for pair in lesson.room_pairs[:4]:
                slack += limits[pair.limit]["price"]
        return slack

    def _cost_rows(self, start_sets: list[int]) -> list[int]:
        """For each unit, the offset of its row of costs by start."""
        draft, free_rows = self.draft, np.where(self._is_open, np.int64(0), np.int64(CLOSED)).tolist()
        priced = {lesson.unit for lesson in self.lessons if lesson.costs}
        free_at = cache(lambda start_set: draft.cost_row(free_rows[start_set]))
        return [
            draft.cost_row(_with_costs(free_rows[start_set], unit))
            if unit.costs or unit in priced
            else free_at(start_set)
            for unit, start_set in zip(draft.units, start_sets, strict=True)
        ]

    def _restricted_row(self, unit: Unit) -> int:
        starts = range(self.draft.week.n_slots)
        return self.draft.cost_row([sum(lesson.restricted >> start & 1 for lesson in unit.lessons) for start in starts])

    def _lessons(self) -> Records:
        @cache
        def numbered(rooms: ChoiceList) -> dict[int, int]:
            return {place.room_set: choice for choice, place in enumerate(rooms.places, rooms.at)}

        lessons, room_sets = self.lessons, self.draft.room_sets
        at = np.array([lesson.rooms.at for lesson in lessons], np.int64)
        return records(
            "lessons",
            unit=np.repeat(np.arange(len(self.draft.units)), sizes([unit.lessons for unit in self.draft.units])),
            length=[lesson.length for lesson in lessons],
            choice_at=at,
            choice_end=at + sizes([lesson.rooms.places for lesson in lessons]),
            home=[
                NONE if lesson.home is None else numbered(lesson.rooms).get(room_sets.get(lesson.home, NONE), NONE)
                for lesson in lessons
            ],
            away_cost=[lesson.away_cost for lesson in lessons],
        )

    def _counters(self, lesson: Lesson) -> list[int]:
        """The paper's method counts teachers as it does rooms."""
        return [len(self.draft.cells) + self._teachers.setdefault(duty, len(self._teachers)) for duty in lesson.duties]

    def _contributors(self, plain_ends: list[int], n_members: int) -> list[tuple[int, int]]:
        """The contributors to each hard limit. It also writes their bounds into the limit's row."""

        def row_of(unit: Unit, share: Share) -> int:
            if isinstance(share, Member):
                return self._chosen_members.setdefault(share, n_members + len(self._chosen_members))
            return share.index if isinstance(share, Lesson) else plain_ends[unit.index] + share

        found: list[tuple[int, int]] = []
        for limit, contributors in self.draft.contributors.items():
            row = self.draft.limits[limit]
            if row["weight"]:
                row["contributor_at"] = len(found)
                found += ((unit.index, row_of(unit, share)) for unit, share in contributors)
                row["contributor_end"] = len(found)
        return found


def _with_costs(free_row: list[int], unit: Unit) -> list[int]:
    row = free_row.copy()
    for costs in (unit.costs, *[lesson.costs for lesson in unit.lessons]):
        for start, cost in costs.items():
            if row[start] != CLOSED:
                row[start] += cost
    return row


def _pairs(unit: Unit) -> list[Pair]:
    # The kernel looks for the units that are tied to this one in its first pairs, one pair for each.
    ties = {other: table for other, table in unit.hard_pairs if other in unit.ties}.items()
    hard = (*ties, *(pair for pair in unit.hard_pairs if pair not in ties))
    return [(other, table, 0) for other, table in hard] + [(*pair, price) for pair, price in unit.pairs.items()]


def _likeness(unit: Unit, cost_row: int) -> tuple[object, ...]:
    """Equal for units that could trade places without changing any cost."""
    likeness: list[object] = [*unit.vertices, cost_row]
    if unit.plain or unit.members:
        likeness.append(tuple([member.timeline for member in (*unit.plain, *unit.members)]))
    if unit.hard_pairs or unit.pairs:
        others, tables = zip(*unit.hard_pairs, *unit.pairs, strict=True)
        likeness.append(("pairs", *sorted({unit.index, *others}), frozenset(tables)))
    for lesson in unit.lessons:
        likeness += (lesson.rooms, lesson.home, len(lesson.room_pairs))
        if lesson.room_limits:
            likeness += [room_limit.limit for room_limit in lesson.room_limits]
    return tuple(likeness)
