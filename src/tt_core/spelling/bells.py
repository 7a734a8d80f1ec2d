"""Periods as times of day, and times of day as periods."""

from __future__ import annotations

from collections.abc import Iterable

from tt_core.model import Text, Week
from tt_core.model.clock import clock_text

from .clock import Hours
from .doubts import CellError
from .numbers import runs


def bell_times(bells: Week, day: int, first: int, last: int) -> tuple[int, int]:
    """The minutes at which a run of periods starts and ends."""
    start, end = bells.clock(bells.slot(day, first))[0], bells.clock(bells.slot(day, last))[1]
    if start is None or end is None:
        number = (first if start is None else last) + 1
        raise CellError(
            Text(
                "Period {number} has no start and end, so times of day cannot be read beside periods. Fill them "
                "in on the Periods sheet.",
                number=number,
            ),
        )
    return start.hour * 60 + start.minute, end.hour * 60 + end.minute


def runs_of(bells: Week, day: int, periods: Iterable[int]) -> list[Hours]:
    """Periods in a row take in the pauses between them."""
    return [Hours(*bell_times(bells, day, *run)) for run in runs(periods)]


def periods_in(edges: list[tuple[int, int]], hours: Iterable[Hours], *, inside: bool) -> list[int]:
    """The periods or ticks with these `edges` that the hours touch, or with `inside` that lie wholly within them."""
    covered: set[int] = set()
    for start, end in hours:
        if end is None:
            time = clock_text(start)
            raise CellError(
                Text(
                    "{time} is only a moment. Give a stretch, as in {time}-18:00, or {time}- for the rest of the day.",
                    time=time,
                ),
            )
        covered.update(range(start, end))
    if inside:
        return [period for period, edge in enumerate(edges) if covered.issuperset(range(*edge))]
    return [period for period, edge in enumerate(edges) if not covered.isdisjoint(range(*edge))]
