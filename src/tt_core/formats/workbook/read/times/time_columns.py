"""The columns `only at`, `not at` and `avoid`, of whichever sheet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

from tt_core.formats.log import CellError, brief
from tt_core.formats.sheets.grid import Dated
from tt_core.model import Origin, Resource, Severity, Text, TimeRule
from tt_core.model.frozen import maker
from tt_core.spelling.clock import has_hours
from tt_core.spelling.dates import split_dated
from tt_core.spelling.names import fold
from tt_core.spelling.times import Times

from ...tables.row import Row

TIME_COLUMNS = ("only at", "not at", "avoid")
Wish = tuple[dict[int, float], Origin]  # strengths by slot, and where they were written
_Read = frozenset[int] | dict[int, float]  # the slots that a cell closes, or its strengths by slot
_new_rule = maker(TimeRule)


class TimeColumns:
    """Thousands of rows may have the same cell. One that drew no warning is not read again."""

    def __init__(self, times: Times) -> None:
        self._times = times
        self._known: dict[tuple[str, str, bool], _Read] = {}

    def rules(
        self,
        row: Row | None,
        *,
        subject: Resource | None = None,
        courses: tuple[str, ...] | None = None,
        wishes: Sequence[Wish] = (),
    ) -> list[TimeRule]:
        """A row's rules, and its wishes together with `wishes` from elsewhere."""
        rules = []
        for column in TIME_COLUMNS:
            if row is None or column not in row.cells or not (read := self._read(row, column, subject is not None)):
                continue
            if isinstance(read, dict):
                wishes = [(read, row.at(column)), *wishes]
            else:
                rules.append(
                    _new_rule(subject=subject, courses=courses, slots=read, label=column, origin=row.at(column))
                )
        for slots, strength, origin in _strongest(wishes) if wishes else ():
            wish = _new_rule(
                subject=subject,
                courses=courses,
                slots=_shared(slots),
                goal="avoid",
                strength=strength * self._times.week.period_weight,
                label="avoid",
                origin=origin,
            )
            rules.append(wish)
        return rules

    def _read(self, row: Row, column: str, takes_dates: bool) -> _Read | None:
        text = row.cells[column]
        is_typed = type(text) is str  # a date or a formatted number is more than its text
        if is_typed and (known := self._known.get((column, text, takes_dates))):
            return known
        n_notes = row.log.n_notes
        read: _Read | None
        if column == "avoid":
            read = row.get(column, self._times.strengths)
        elif column == "only at":
            read = row.get(column, self._times.only)
        else:
            read = row.get(column, self._weekly if takes_dates else self._times.closed)
        if column not in row.spoiled:
            _warn_of_times(row, column, self._times)
            if read and is_typed and row.log.n_notes == n_notes:
                self._known[column, text, takes_dates] = read
        return read

    def _weekly(self, text: str) -> frozenset[int]:
        """The weekly slots that a cell of a teacher, class or room closes. Its dates are read as closures."""
        rest = "" if isinstance(text, Dated) else split_dated(text)[0]
        return self._times.closed(rest) if rest else frozenset()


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


def _warn_of_times(row: Row, column: str, times: Times) -> None:
    if not times.doubt_numbers and not has_hours(fold(row[column])):
        return
    text = split_dated(row[column])[0]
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
