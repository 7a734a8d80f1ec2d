"""The times and limits of every teacher, class and room, each in the term of its row."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from tt_core.model import Constraint, Resource, Term, Text
from tt_core.model.classes import ClassTree
from tt_core.spelling.names import key

from ...tables.row import Row
from ..times.time_columns import TIME_COLUMNS, TimeColumns, Wish
from ..times.week_kinds import WeekKind
from .availability import Availability
from .limits import LIMITS, limits
from .people import Classes, Teachers
from .rooms import Rooms
from .row_terms import ALWAYS, RowTerms
from .staffing import LOADS, load_limits

_AMOUNTS = frozenset((*LIMITS, *LOADS))
_BINDING = _AMOUNTS.union(TIME_COLUMNS)


class ResourceRules:
    def __init__(self, kind: WeekKind, times: TimeColumns, terms: RowTerms, tree: ClassTree) -> None:
        self._kind, self._times, self._terms, self._tree = kind, times, terms, tree

    def of(self, teachers: Teachers, grid: Availability, classes: Classes, rooms: Rooms) -> Iterator[Constraint]:
        for name in teachers.all:
            rows, wishes = _binding(teachers.rows.every.get(name, ())), grid.wishes.get(name, ())
            if rows or wishes:
                yield from self._of_one(Resource("teacher", name), rows, wishes)
        for rule, row in grid.rules:
            yield replace(rule, during=self._terms.of(row))
        for name, listed in classes.rows.every.items():
            if rows := _binding(listed):
                yield from self._of_one(Resource("class", name), rows)
        for name, listed in rooms.rows.every.items():
            if rows := _binding(listed):
                yield from self._of_one(Resource("room", name), rows)

    def _of_one(self, who: Resource, rows: list[Row], wishes: Sequence[tuple[Wish, Row]] = ()) -> list[Constraint]:
        """Wishes from Availability join those of the first row of their term, so that no slot is avoided twice."""
        by_term: dict[Term | None, list[Wish]] = {}
        for wish, row in wishes:
            by_term.setdefault(self._terms.of(row), []).append(wish)
        if len(rows) > 1:
            _warn_of_overlaps([(row, self._terms.of(row)) for row in rows])
        rules: list[Constraint] = []
        for row in rows:
            term = self._terms.of(row)
            rules += _during(term, self._times.rules(row, subject=who, wishes=by_term.pop(term, ())))
            if not _AMOUNTS.isdisjoint(row.cells):
                rules += _during(term, self._amounts(row, who))
        for term, own in by_term.items():
            rules += _during(term, self._times.rules(None, subject=who, wishes=own))
        return rules

    def _amounts(self, row: Row, who: Resource) -> Iterator[Constraint]:
        if not row.cells.keys().isdisjoint(LIMITS):
            yield from limits(row, who, self._kind, self._tree)
        if not row.cells.keys().isdisjoint(LOADS):
            yield from load_limits(row, who)


def _binding(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if not _BINDING.isdisjoint(row.cells)]


def _during(term: Term | None, rules: Iterable[Constraint]) -> Iterable[Constraint]:
    return [replace(rule, during=term) for rule in rules] if term else rules


def _warn_of_overlaps(rows: list[tuple[Row, Term | None]]) -> None:
    """People expect a term's row to replace the general one, or two lists of times to add up."""
    for (first, a), (second, b) in combinations(rows, 2):
        if a is None or b is None or not set(a.parts).isdisjoint(b.parts):
            for column in ("only at", *LIMITS, *LOADS):
                if key(first[column]) not in ALWAYS and key(second[column]) not in ALWAYS | {key(first[column])}:
                    at = first.origin.row
                    second.warn(
                        column,
                        Text(
                            "Row {at} holds in some of the same weeks, and there both cells must be kept: "
                            "neither replaces the other. If one should, give the rows terms that do not overlap.",
                            at=at,
                        ),
                        kind="rows-overlap",
                    )
