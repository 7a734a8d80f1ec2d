"""The columns `only at`, `not at` and `avoid`, of whichever sheet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

from tt_core.formats.log import CellError, brief
from tt_core.formats.sheets.grid import Dated
from tt_core.model import Origin, Resource, Severity, Text, TimeRule
from tt_core.spelling.clock import has_hours
from tt_core.spelling.dates import split_dated
from tt_core.spelling.names import fold
from tt_core.spelling.times import Times

from ...tables.row import Row

TIME_COLUMNS = ("only at", "not at", "avoid")
Wish = tuple[dict[int, float], Origin]  # strengths by slot, and where they were written


def time_rules(
    row: Row | None,
    times: Times,
    *,
    subject: Resource | None = None,
    courses: tuple[str, ...] | None = None,
    wishes: Sequence[Wish] = (),
) -> Iterator[TimeRule]:
    """A row's rules, and its wishes together with `wishes` from elsewhere."""

    def weekly(text: str) -> frozenset[int]:
        """The weekly slots that a cell closes.

        Dates of a teacher, class or room are left out, to be read as closures.
        """
        if subject is None:
            return times.closed(text)
        rest = "" if isinstance(text, Dated) else split_dated(text)[0]
        return times.closed(rest) if rest else frozenset()

    for column in TIME_COLUMNS:
        if row is None or column not in row.cells:
            continue
        if column == "avoid":
            if strengths := row.get(column, times.strengths):
                wishes = [(strengths, row.at(column)), *wishes]
        elif slots := row.get(column, times.only if column == "only at" else weekly):
            yield TimeRule(subject=subject, courses=courses, slots=slots, label=column, origin=row.at(column))
        if column not in row.spoiled:
            _warn_of_times(row, column, times)
    for slots, strength, origin in _strongest(wishes) if wishes else ():
        yield TimeRule(
            subject=subject,
            courses=courses,
            slots=_shared(slots),
            goal="avoid",
            strength=strength * times.week.period_weight,
            label="avoid",
            origin=origin,
        )


@lru_cache(maxsize=1 << 10)
def _shared(slots: frozenset[int]) -> frozenset[int]:
    """One object for equal sets: thousands of teachers may avoid the same days, of hundreds of ticks each."""
    return slots


def _strongest(wishes: Sequence[Wish]) -> Iterator[tuple[frozenset[int], float, Origin]]:
    """Each slot under the strongest wish about it, or the first of equal ones. The strongest come first."""
    if len(wishes) == 1 and len(alike := set(wishes[0][0].values())) == 1:
        yield frozenset(wishes[0][0]), alike.pop(), wishes[0][1]
        return
    strongest: dict[int, tuple[float, int]] = {}  # by slot: the strength, negated, and which wish has it
    for index, (strengths, _) in enumerate(wishes):
        for slot, strength in strengths.items():
            strongest[slot] = min(strongest.get(slot, (0.0, 0)), (-strength, index))
    grouped = defaultdict(set)
    for slot, source in strongest.items():
        grouped[source].add(slot)
    for (negated, index), slots in sorted(grouped.items()):
        yield frozenset(slots), -negated, wishes[index][1]


@lru_cache(maxsize=1 << 12)
def _has_hours(text: str) -> bool:
    return has_hours(fold(text))


def _warn_of_times(row: Row, column: str, times: Times) -> None:
    text = split_dated(row[column])[0]
    if not times.doubt_numbers and not _has_hours(text):
        return
    with suppress(CellError):  # it may have been read by its bare number
        items = times.items(text)
        if times.doubt_numbers and any(item.periods for item in items):
            row.warn(
                column,
                Text(
                    'The numbers in "{text}" are read as periods of the Periods sheet. For hours, write '
                    "13:00-15:00 or 1-3pm.",
                    text=brief(text),
                ),
                kind="period-or-hour",
                severity=Severity.CLASH,
            )
        elif not all(slots for slots, _ in times.spans(text)):
            row.warn(
                column,
                Text('Some of "{text}" touches no period, and has no effect. Check its times.', text=brief(text)),
                kind="between-periods",
            )
