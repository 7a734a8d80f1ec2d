"""A session with further sittings, which is what most impossible ones need."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from dataclasses import replace

from ...model import Origin, Problem, Text, TimeRule
from ...model.calendar import MAX_DAYS, MAX_SLOTS
from ...model.exams import session_week

MOST_ADDED = 12


def with_more_sittings(problem: Problem) -> Iterator[tuple[Text, Origin | None, Problem]]:
    """One more, then two, and so on. They follow the last date, are open to all, and hold the longest exam."""
    week = problem.week
    sittings = list(filter(None, week.sittings))
    minutes = max([0, *(sitting.minutes for sitting in sittings), *(exam.minutes for exam in problem.courses)])
    room_for = min(MAX_DAYS, MAX_SLOTS // week.n_periods) - week.n_days
    for n in range(1, min(MOST_ADDED, room_for) + 1) if sittings else ():
        date = sittings[-1].date + datetime.timedelta(days=1)
        sittings.append(replace(sittings[-1], date=date, start=sittings[0].start, minutes=minutes))
        longer = session_week(sittings)
        added = frozenset(range(week.n_slots, longer.n_slots))
        rules = (
            replace(rule, slots=rule.slots | added) if isinstance(rule, TimeRule) and rule.label == "pinned" else rule
            for rule in problem.constraints
        )
        text = Text.plural(
            "Add {n} sitting of {minutes} minutes, at a time when no room, class or teacher is closed",
            "Add {n} sittings of {minutes} minutes, at times when no room, class or teacher is closed",
            n,
            minutes=minutes,
        )
        yield text, sittings[-1].origin, replace(problem, week=longer, constraints=tuple(rules))
