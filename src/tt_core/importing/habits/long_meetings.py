"""Where meetings of several periods sit: the breaks that they do not cross, and the periods that they keep to."""

from __future__ import annotations

from collections import Counter
from itertools import chain, product
from statistics import mean

from ...model import Text
from ..building.draft import Draft
from .listing import Habits
from .slots import avoid, slots_of

_FEWEST = 4  # long meetings. Fewer leave a gap by chance
_SELDOM = 0.6  # of the crossings that other gaps between periods have
_RARE = 0.25  # of the meetings of that kind that take in its commonest period
_LUNCH = 40  # minutes between two periods' clock times. Less is time to change rooms


def keep_breaks(draft: Draft, habits: Habits) -> None:
    if draft.in_clock_time:  # a pattern offers only the times that meetings of its length had
        return
    runs = [meeting.periods for course in draft.timed for meeting in course.meetings if len(meeting.periods) > 1]
    crossings = Counter(period for run in runs for period in run[:-1])
    effect = Text('A break follows it on Periods. Courses that ran over it have "through break".')
    pauses = _pauses(draft)
    for period in sorted({*pauses, *(_gaps(crossings) if len(runs) >= _FEWEST else ())} - draft.breaks):
        if period in pauses:
            evidence = Text(
                "{minutes} minutes lie between period {period} and the next.", minutes=pauses[period], period=period
            )
        else:
            evidence = Text(
                "{n} of {total} long meetings run on from period {period} into the next.",
                n=crossings[period],
                total=len(runs),
                period=period,
            )
        if habits.adopt("break", evidence, effect, about=str(period)):
            draft.breaks.add(period)
    if len(runs) >= _FEWEST:
        _keep_periods(draft, habits)


def _pauses(draft: Draft) -> dict[int, int]:
    """The minutes after each period that the clock shows a break to follow."""
    clocks = {period: own for period, own in draft.facts.clocks.items() if len(own) == 2 and period <= draft.n_periods}
    gaps = {period: clocks[period + 1][0] - clock[1] for period, clock in clocks.items() if period + 1 in clocks}
    return {period: minutes for period, minutes in gaps.items() if minutes >= _LUNCH}


def _gaps(crossings: Counter[int]) -> list[int]:
    """The periods that long meetings seldom run on from, though they do both earlier and later in the day."""
    periods = range(min(crossings), max(crossings) + 1)
    found: list[int] = []
    for period in sorted(periods[1:-1], key=crossings.__getitem__):
        before, after = (
            max(crossings[other] for other in side) for side in (range(period), range(period + 1, periods.stop))
        )
        others = mean(n for other, n in crossings.items() if other != period)
        is_beside_one = period - 1 in found or period + 1 in found
        if crossings[period] <= min(before, after, _SELDOM * others) and not is_beside_one:
            found.append(period)
    return found


def _keep_periods(draft: Draft, habits: Habits) -> None:
    """Long meetings may keep to the afternoon, and its last period may be for them alone."""
    runs = [meeting.periods for course in draft.timed for meeting in course.meetings]
    long = [run for run in runs if run[1:]]
    short = [run for run in runs if not run[1:]]
    in_long, in_short = (Counter(chain.from_iterable(own)) for own in (long, short))
    kinds = {
        "long-meetings": (
            long,
            _rare(in_long, draft.n_periods),
            Text("{n} of {total} long meetings take in these periods: {periods}."),
        ),
        "short-meetings": (
            short,
            {period for period in _rare(in_short, draft.n_periods) if in_long[period] > in_short[period]},
            Text("{n} of {total} meetings of one period are in these: {periods}."),
        ),
    }
    effect = Text('The other such courses have them under "avoid".')
    for kind, (own, rare, evidence) in kinds.items():
        n_there, periods = sum(not rare.isdisjoint(run) for run in own), Text.joined(map(str, sorted(rare)))
        evidence = evidence.filled(n=n_there, total=len(own), periods=periods)
        if rare and len(own) >= _FEWEST and habits.adopt(kind, evidence, effect, is_rule=False):
            for course in draft.timed:
                if all((len(meeting.periods) > 1) == (own is long) for meeting in course.meetings):
                    avoid(course, product(draft.days, rare.difference(period for _, period in slots_of(course))))


def _rare(own: Counter[int], n_periods: int) -> set[int]:
    """The periods that one kind of meeting seldom takes in."""
    return {period for period in range(1, n_periods + 1) if own[period] < _RARE * max(own.values(), default=0)}
