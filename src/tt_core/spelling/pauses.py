"""In clock time, the minutes that lie between periods, of which period numbers and columns of marks say nothing."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from itertools import groupby

from .week_words import WeekWords


class Pauses:
    """A pause is a run of ticks that is in no period and none of the `columns`. On a grid there are none."""

    def __init__(self, times: WeekWords, columns: Iterable[Collection[int]] = ()) -> None:
        self._between: list[range] = []
        self._around: list[tuple[list[int], list[int]]] = []  # of a day: its known ticks, and the rest
        week = times.week
        stretches = [frozenset(column) for column in columns]
        for day in range(week.n_days):
            if (periods := times.notation.bell_ticks(times.bells, day)) is None:
                return
            ticks = range(week.slot(day, 0), week.slot(day + 1, 0))
            own = [stretch for stretch in stretches if not stretch.isdisjoint(ticks)]
            known = periods.union(*own).intersection(ticks)
            runs = [list(run) for is_known, run in groupby(ticks, known.__contains__) if not is_known]
            self._between += [
                range(run[0], run[-1] + 1) for run in runs if run[0] - 1 in known and run[-1] + 1 in known
            ]
            if own and (periods or len(own) > 1):  # a lone column, such as `Mon am`, does not speak for its day
                self._around.append((sorted(known), [tick for run in runs for tick in run]))

    def joined(self, slots: Collection[int]) -> frozenset[int]:
        """The slots, with each pause that lies between two of them."""
        if not self._between:
            return frozenset(slots)
        return frozenset(self.strengths(dict.fromkeys(slots, 1.0), whole_days=False))

    def strengths(self, marked: Mapping[int, float], *, whole_days: bool = True) -> dict[int, float]:
        """The marks, spread over the pauses. A pause takes the weaker mark of its two sides.

        If all of a day's periods are marked, the rest of that day takes the weakest of those marks.
        """
        found = dict(marked)
        for known, rest in self._around if whole_days else ():
            if weakest := min(marked.get(tick, 0.0) for tick in known):
                found |= dict.fromkeys(rest, weakest)
        for pause in self._between:
            if weaker := min(marked.get(pause.start - 1, 0.0), marked.get(pause.stop, 0.0)):
                found |= dict.fromkeys(pause, weaker)
        return found
