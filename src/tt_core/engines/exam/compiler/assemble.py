"""Lay a session's units, students and rooms out as the kernel's arrays."""

from __future__ import annotations

from collections import Counter
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ....model import Constraint, InputError, Note, Problem, Text
from ....model.attendance import Attendance
from ....model.constraints import Crowd, Crowding, MixedLengths
from ....model.resolve import resolve
from ...common import Records
from ...common.staff import spans
from ..kernel import record_types
from ..kernel.arrays import CLOSED, ExamArrays
from .draft import Draft, records
from .part import ExamPart
from .rooms import Housing
from .units import Unit, link_units, make_units, rivals_of

FULL_DAY = 2  # exams, as in kernel/costs/survey.pxi
MOST_COST = 1 << 58  # in the kernel's units, whose integers have 64 bits


def compile_exams(problem: Problem, *, resolved: list[Constraint] | None = None) -> ExamPart:
    """With `resolved`, those constraints stand in place of the problem's own."""
    draft = Draft(problem, resolve(problem.once(Attendance)) if resolved is None else resolved)
    housing, rivals = Housing(draft), rivals_of(draft)
    _refuse_overflow(draft, rivals)
    units = make_units(draft, housing, rivals)
    link_tables = link_units(draft, units)
    number = {exam.id: index for index, unit in enumerate(units) for exam in unit.exams}
    edges = [_edges(unit, rivals, number) for unit in units]
    cohorts = _cohorts(draft, number)
    cohorts_of: list[list[int]] = [[] for _ in units]
    for index, own in enumerate(cohorts):
        for unit in own:
            cohorts_of[unit].append(index)
    mixed_price = sum(map(draft.price, draft.of_type(MixedLengths))) * any(room.shared for room in problem.rooms)
    exams = _exam_records(units, housing, by_length=bool(mixed_price))
    of_units = zip(
        spans(unit.exams for unit in units),
        spans(edges),
        spans(unit.links for unit in units),
        spans(cohorts_of),
        strict=True,
    )
    arrays = ExamArrays(
        units=records("units", (tuple(chain(*own)) for own in of_units)),
        exams=exams,
        edges=records("edges", chain(*edges)),
        links=records("links", (link for unit in units for link in unit.links)),
        cohorts=records("cohorts", ((cost, *at) for cost, at in zip(cohorts.values(), spans(cohorts), strict=True))),
        rooms=housing.room_records(),
        room_sets=records("room_sets", housing.sets),
        wishes=records("wishes", housing.wishes),
        n_held=int(exams["held_end"].max(initial=0)),
        n_lengths=int(exams["length"].max(initial=0)) + 1,
        mixed_price=mixed_price,
        day_of=np.unique(np.array(draft.slots) // problem.week.n_periods, return_inverse=True)[1].astype(np.int32),
        start_prices=_start_prices(draft, units),
        closeness=_closeness(draft),
        link_tables=link_tables,
        room_prices=housing.room_prices,
        wished=housing.wished(),
        unit_cohorts=np.fromiter(chain(*cohorts_of), np.int32),
        cohort_units=np.fromiter(chain(*cohorts), np.int32),
        listed=np.array(housing.listed, np.int32),
    )
    dearest_pair = int(arrays.closeness.max()) * int(arrays.edges["students"].max(initial=0))
    return ExamPart(
        terms=tuple(dict.fromkeys(exam.term for exam in problem.courses)),
        arrays=arrays,
        n_meetings=len(problem.courses),
        meetings=tuple(exam.meetings[0] for unit in units for exam in unit.exams),
        slots=tuple(draft.slots),
        room_names=tuple(housing.number),
        allowed=tuple(housing.allowed[exam.id] for unit in units for exam in unit.exams),
        scale=draft.scale,
        top_price=max(draft.prices[-1], dearest_pair),
        fine_price=draft.prices[0],
    )


def _refuse_overflow(draft: Draft, rivals: dict[str, dict[str, int]]) -> None:
    n_pairs = sum(sum(own.values()) for own in rivals.values())
    if n_pairs >= 1 << 31 or n_pairs * sum(map(draft.price, draft.of_type(Crowding))) > MOST_COST:
        text = Text("the weights of the goals are too large, or have too many decimals, for so many students")
        raise InputError([Note(text)], draft.problem.language)


def _edges(unit: Unit, rivals: dict[str, dict[str, int]], number: dict[str, int]) -> list[tuple[int, int]]:
    students: dict[int, int] = {}
    for exam in unit.exams:
        for rival, n_shared in rivals[exam.id].items():
            if (other := number.get(rival)) is not None:
                students[other] = students.get(other, 0) + n_shared
    return sorted(students.items())


def _cohorts(draft: Draft, number: dict[str, int]) -> Counter[tuple[int, ...]]:
    """The sets of units that could overfill somebody's day, each with the price of one exam too many."""
    price = sum(draft.price(goal) for goal in draft.of_type(Crowding) if goal.crowd is Crowd.THIRD_IN_A_DAY)
    found: Counter[tuple[int, ...]] = Counter()
    for cohort in draft.problem.cohorts if price and draft.problem.week.n_periods > FULL_DAY else ():
        if len(units := sorted(number[exam] for exam in cohort.exams if exam in number)) > FULL_DAY:
            found[tuple(units)] += price * cohort.size
    return found


def _exam_records(units: list[Unit], housing: Housing, *, by_length: bool) -> Records:
    fields = record_types()["exams"].names or ()
    lengths: dict[int, int] = {}
    rows, held_at = [], 0
    for index, unit in enumerate(units):
        for exam in unit.exams:
            length = lengths.setdefault(exam.minutes, len(lengths)) if by_length else 0
            row = housing.exam_row(exam, index, length, held_at)
            rows.append(tuple(row[name] for name in fields))
            held_at = row["held_end"]
    return records("exams", rows)


def _start_prices(draft: Draft, units: list[Unit]) -> NDArray[np.int64]:
    prices = np.zeros((len(units), len(draft.slots) + 1), np.int64)
    for row, unit in zip(prices, units, strict=True):
        row[:-1] = np.where(unit.allowed, unit.prices, CLOSED)
    return prices


def _closeness(draft: Draft) -> NDArray[np.int64]:
    slots, numbers = np.array(draft.slots), np.arange(len(draft.slots))
    days = slots // draft.problem.week.n_periods
    same_day, slots_apart, apart = days[:, None] == days, abs(slots[:, None] - slots), abs(numbers[:, None] - numbers)
    prices = np.zeros(apart.shape, np.int64)
    for goal in draft.of_type(Crowding):
        if goal.crowd is Crowd.IN_A_ROW:
            prices[same_day & (slots_apart == 1)] += draft.price(goal)
        elif goal.crowd is Crowd.IN_A_DAY:
            prices[same_day & (slots_apart > 1)] += draft.price(goal)
        elif goal.crowd is Crowd.WITHIN:
            prices[(apart > 0) & (apart <= goal.size)] += draft.price(goal)
    return np.pad(prices, (0, 1))
