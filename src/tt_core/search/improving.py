"""Search on from a timetable, for whatever can be gained."""

from __future__ import annotations

from typing import Any

from ..model import Problem, Timetable
from ..model.goals import MOVED, ROOM_CHANGED

# Just enough that nothing moves for no gain.
PRICES = {MOVED: 0.1, ROOM_CHANGED: 0.05}
MEETINGS_A_SECOND, LEAST_SECONDS, MOST_SECONDS = 80, 3, 60


def improving_options(problem: Problem, timetable: Timetable) -> dict[str, Any]:
    """The keywords of `solve` for improving a timetable."""
    n_meetings = sum(len(course.lengths) for course in problem.courses)
    seconds = min(max(n_meetings / MEETINGS_A_SECOND, LEAST_SECONDS), MOST_SECONDS)
    return {"time": seconds, "settings": PRICES, "earlier": timetable, "anyway": True}
