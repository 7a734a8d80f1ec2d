"""Search on from a timetable, with its pins held."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace

from ..model import Meeting, Problem, Timetable
from ..scoring import check
from .hand_moves import with_pins
from .solver import solve
from .stability import MOVED, ROOM_CHANGED

# Just enough that nothing moves for no gain.
PRICES = {MOVED: 0.1, ROOM_CHANGED: 0.05}
MEETINGS_A_SECOND, LEAST_SECONDS, MOST_SECONDS = 80, 3, 60


def improved(
    problem: Problem,
    timetable: Timetable,
    pins: Collection[Meeting],
    *,
    seed: int,
    moves: int | None = None,
    jobs: int | None = 1,
    on_progress: Callable[[float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Timetable | None:
    """One with fewer faults, or as few and a lower cost, in which no pinned meeting has moved; or else None."""
    n_meetings = sum(len(course.lengths) for course in problem.courses)
    seconds = min(max(n_meetings / MEETINGS_A_SECOND, LEAST_SECONDS), MOST_SECONDS)
    found = solve(
        with_pins(problem, timetable, pins),
        seed=seed,
        time=None if moves else seconds,
        moves=moves,
        jobs=jobs,
        settings=PRICES,
        earlier=timetable,
        anyway=True,
        on_progress=on_progress,
        should_stop=should_stop,
    ).timetable
    # A pinned meeting that breaks a rule is left out by the search, and comes back here.
    found = replace(found, placements={**found.placements, **{each: timetable.placements[each] for each in pins}})
    before, after = check(problem, timetable), check(problem, found)
    return found if (after.hard, after.soft) < (before.hard, before.soft) else None
