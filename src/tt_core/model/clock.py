"""Clock time: a week whose periods are ticks of a few minutes, in which a course takes one of its time options.

Such a course has one meeting, however many days it is held on. Starts, lengths and gaps are all counted in ticks.
"""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import field
from itertools import pairwise

from .calendar import Period, Week
from .frozen import frozen

MINUTES_A_DAY = 24 * 60
MAX_CLOCK_DAYS = 32
MAX_TRAVEL = 126  # ticks: the kernel keeps a gap in a byte
MAX_SECTIONS = 65_000  # meetings of a problem with students: the kernel numbers a meeting's neighbours in 16 bits
MAX_TIMES = 20_000  # different time options of a problem: the kernel tabulates the gap between each two


@frozen
class Travel:
    """The ticks that it takes to get from one room to another: the most that any of these asks for.

    On a grid they are periods, and a break counts as one.
    """

    rooms: Mapping[tuple[str, str], int] = field(default_factory=dict)  # each pair in either order
    buildings: int = 0  # between two that are known and differ
    campuses: int = 0

    @property
    def farthest(self) -> int:
        return max(self.buildings, self.campuses, max(self.rooms.values(), default=0))


def clock_week(days: Iterable[str], *, minutes: int = 5, n_weeks: int = 1) -> Week:
    """A week in clock time, from midnight to midnight."""
    edges = [datetime.time(*divmod(minute % MINUTES_A_DAY, 60)) for minute in range(0, MINUTES_A_DAY + 1, minutes)]
    ticks = (Period(name=f"{start:%H:%M}", start=start, end=end) for start, end in pairwise(edges))
    return Week(days=tuple(days), periods=tuple(ticks), minutes=minutes, n_weeks=n_weeks)


def clock_text(minute: int) -> str:
    """A minute of the day as `09:30`. Its end is 24:00."""
    return f"{minute // 60:02}:{minute % 60:02}"
