"""The ways in which people and files name the times of a week: by period, by the clock, and by sitting.

Whoever reads or writes a time goes through `notation(week)`, and so need not know which kind of week it has.
"""

from tt_core.model import Week

from .by_clock import ClockNotation
from .by_period import Notation
from .by_sitting import SessionNotation, dated_day

__all__ = ["Notation", "dated_day", "notation"]


def notation(week: Week) -> Notation:
    if week.sittings:
        return SessionNotation(week)
    return ClockNotation(week) if week.minutes else Notation(week)
