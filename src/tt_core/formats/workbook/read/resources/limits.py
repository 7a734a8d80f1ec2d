"""The columns `max per day`, `max in a row` and `max days` of Teachers and Classes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from tt_core.formats.log import CellError, Doubt, brief
from tt_core.model import Limit, Measure, Resource, Text
from tt_core.model.classes import ClassTree
from tt_core.spelling.durations import Amount, amount
from tt_core.spelling.names import NOTHING, fold, key

from ...schema import cells
from ...tables.row import Row
from ..times.week_kinds import WeekKind

MAX_GROUPS = 4096  # of a class tree that has a limit, which must hold for each of them
LIMITS = {"max per day": Measure.LOAD, "max in a row": Measure.RUNS, "max days": Measure.DAYS}
SOFT = re.compile(r"\s*[(\[]?\s*(?:soft|希望)\s*[)\]]?\s*$")


class _Stated(NamedTuple):
    measure: Measure
    most: int
    soft: bool


def is_soft(limit: str) -> bool:
    return bool(SOFT.search(fold(limit)))


def limits(row: Row, subject: Resource, kind: WeekKind, tree: ClassTree) -> Iterator[Limit]:
    week = kind.times.week
    for column, own in LIMITS.items():
        if column not in row.cells or (subject.kind == "class" and _has_too_many_groups(row, column, subject, tree)):
            continue
        for measure, most, soft in row.get(column, partial(_stated, measure=own, kind=kind)) or ():
            _warn_if_idle(row, column, most, week.n_days if measure is Measure.DAYS else week.n_periods)
            yield Limit(
                subject=subject,
                measure=measure,
                per_day=most if column == "max per day" else 0,
                size=most if column == "max in a row" else 0,
                per_week=most if column == "max days" else 0,
                pause=week.pause if column == "max in a row" else 0,
                goal="limits" if soft else None,
                strength=week.period_weight if soft and measure in (Measure.LOAD, Measure.RUNS) else 1.0,
                label=column,
                origin=row.at(column),
            )


def _stated(text: str, measure: Measure, kind: WeekKind) -> list[_Stated]:
    """The limits of a cell: `4`, `3 (soft)`, `6 hours, 3 meetings`. Of one measure it may have a rule and a wish."""
    if key(text) in NOTHING:
        return []
    found, doubt = [], None
    for piece in re.split("[,、;\n]", fold(text)):
        typed, soft = SOFT.subn("", piece)
        try:
            found.append(_Stated(*_most(typed, measure, kind), bool(soft)))
        except Doubt as bare:
            found.append(_Stated(measure, bare.value, bool(soft)))
            doubt = bare
    highest = {(limit.measure, limit.soft): limit.most for limit in found}
    is_wish_idle = any(
        limit.soft and highest.get((limit.measure, False), cells.MAX_COUNT) <= limit.most for limit in found
    )
    if len(highest) < len(found) or is_wish_idle:
        raise _not_a_limit(text)
    if doubt:
        raise Doubt(found, doubt.text, doubt.kind)
    return found


def _most(text: str, measure: Measure, kind: WeekKind) -> tuple[Measure, int]:
    if measure is Measure.DAYS:
        return measure, cells.whole(text, 1)
    much = amount(text) or Amount(cells.whole(text, 1), "")
    if not much.number:
        raise _not_a_limit(text)
    if measure is Measure.LOAD and kind.counts_meetings(much, text):
        return Measure.MEETINGS, int(much.number)
    return measure, kind.teaching(much, text, in_a_row=measure is Measure.RUNS)


def _not_a_limit(text: str) -> CellError:
    return CellError(
        Text(
            '"{text}" is not a limit. Write 4 for a rule, 3 (soft) for a wish, or both, the rule the higher: '
            "4, 3 (soft).",
            text=brief(text),
        )
    )


def _has_too_many_groups(row: Row, column: str, subject: Resource, tree: ClassTree) -> bool:
    n_groups = 0 if key(row[column]) in NOTHING else tree.count_groups(tree.lineage(subject.name)[0])
    if n_groups > MAX_GROUPS:
        message = Text(
            "The divisions of this class's tree make {count} or more groups of students, and a limit can "
            "be kept for at most {max_groups:,}. Remove the limit, or use fewer divisions.",
            count=f"{min(n_groups, 10**12):,}",
            max_groups=MAX_GROUPS,
        )
        row.error(column, message)
    return n_groups > MAX_GROUPS


def _warn_if_idle(row: Row, column: str, most: int, n: int) -> None:
    if most > n:
        why = Text("the week has {n} days", n=n) if column == "max days" else Text("a day has {n} periods", n=n)
        message = Text("A limit of {most} has no effect, since {why}. Lower it, or clear the cell.", most=most, why=why)
        row.warn(column, message, kind="idle-limit")
