"""Exams that must coincide as units, with the sittings that each may take and the links between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ....model import Course, Link, Relation, TimeRule
from ....model.exams import Candidates
from ...common.pair_tables import pair_table
from .draft import Draft
from .rooms import Housing


@dataclass(slots=True, eq=False)
class Unit:
    exams: list[Course]  # largest first
    allowed: NDArray[np.bool_]  # [sitting]
    prices: NDArray[np.int64]  # [sitting]
    links: list[tuple[int, int, int]] = field(default_factory=list)  # as the kernel's records


def rivals_of(draft: Draft) -> dict[str, dict[str, int]]:
    """By exam, those that it may not share a sitting with, and the number of students who sit both."""
    shared, attendance = draft.problem.once(Candidates).shared, draft.attendance
    rivals: dict[str, dict[str, int]] = {}
    for exam in draft.problem.courses:
        rivals[exam.id] = dict.fromkeys(attendance.sharing_people(exam) - {exam.id}, 0) | shared.get(exam.id, {})
    for a, b in _ruled_pairs(draft, Link.NOT_TOGETHER):
        rivals[a].setdefault(b, 0)
        rivals[b].setdefault(a, 0)
    return rivals


def _ruled_pairs(draft: Draft, link: Link) -> Iterator[tuple[str, str]]:
    for rule in draft.of_type(Relation):
        if rule.link is link and rule.goal is None:
            yield from ((a.course, b.course) for a, b in draft.attendance.pairs(rule))


def make_units(draft: Draft, housing: Housing, rivals: dict[str, dict[str, int]]) -> list[Unit]:
    """The units, the hardest to place first. An exam that has no sitting is in none.

    Exams that must coincide but cannot are kept in different units, and their link then leaves one of them out.
    """
    unit_of = {exam: unit for exam, unit in _lone_units(draft, housing).items() if unit.allowed.any()}
    for a, b in _ruled_pairs(draft, Link.SAME_START):
        one, other = unit_of.get(a), unit_of.get(b)
        if not one or not other or one is other or not (one.allowed & other.allowed).any():
            continue
        if not any(mate.id in rivals[exam.id] for exam in one.exams for mate in other.exams):
            one.exams = sorted(one.exams + other.exams, key=lambda exam: -exam.students)
            one.allowed, one.prices = one.allowed & other.allowed, one.prices + other.prices
            unit_of.update((exam.id, one) for exam in other.exams)

    def ease(unit: Unit) -> tuple[bool, int]:
        return bool(unit.allowed.sum() > 1), -sum(exam.students for exam in unit.exams)

    return sorted(dict.fromkeys(unit_of.values()), key=ease)


def _lone_units(draft: Draft, housing: Housing) -> dict[str, Unit]:
    @cache
    def among(slots: frozenset[int]) -> NDArray[np.bool_]:
        return np.array([slot in slots for slot in draft.slots])

    minutes = np.array([sitting.minutes for sitting in draft.problem.week.sittings if sitting])
    units = {
        exam.id: Unit([exam], housing.open_sittings(exam) & (minutes >= exam.minutes), np.zeros(len(minutes), np.int64))
        for exam in draft.problem.courses
    }
    for rule in draft.of_type(TimeRule):
        prices, outside = among(rule.slots) * draft.price(rule), ~among(rule.slots)
        for exam in (rule.courses or ()) if rule.room is None else ():
            if rule.goal is None:
                units[exam].allowed &= outside
            else:
                units[exam].prices += prices
    return units


def link_units(draft: Draft, units: list[Unit]) -> NDArray[np.uint8]:
    """Give each unit its links, and return their tables. A link within one unit is a matter of its sitting alone."""
    number = {exam.id: index for index, unit in enumerate(units) for exam in unit.exams}
    n_sittings = len(draft.slots)
    known: dict[bytes, int] = defaultdict(lambda: len(known))

    @cache
    def tables(relation: Relation) -> tuple[NDArray[np.uint8], int, int]:
        table = pair_table(draft.problem.week, relation, 1, 1)[np.ix_(draft.slots, draft.slots)]
        with_spare = np.pad(table, (0, 1))
        return table.diagonal(), known[with_spare.tobytes()], known[with_spare.T.tobytes()]

    for rule in draft.of_type(Relation):
        if rule.link is Link.NOT_TOGETHER and rule.goal is None:
            continue  # they are rivals
        price = draft.price(rule)
        if_together, for_a, for_b = tables(Relation(link=rule.link, size=rule.size, skip=rule.skip))
        for one, other in draft.attendance.pairs(rule):
            a, b = number.get(one.course), number.get(other.course)
            if a is None or b is None:
                continue
            if a != b:
                units[a].links.append((price, b, for_a))
                units[b].links.append((price, a, for_b))
            elif price:
                units[a].prices += price * if_together.astype(np.int64)
            else:
                units[a].allowed &= if_together == 0
    return np.frombuffer(b"".join(known), np.uint8).reshape(len(known), n_sittings + 1, n_sittings + 1)
