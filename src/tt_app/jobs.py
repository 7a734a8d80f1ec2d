"""What the worker does. Each function runs in the other process."""

from __future__ import annotations

from typing import NamedTuple

from tt_core.diagnosis.proof.explanation import Explanation, explain
from tt_core.model import InputError, Problem, Result, Timetable
from tt_core.search.solver import quick_timetable, solve

from .worker import Line

Costs = dict[tuple[str, ...], tuple[int, float]]


class Order(NamedTuple):
    seconds: float | None = None  # None for the search's own budget
    seed: int = 1
    earlier: Timetable | None = None
    anyway: bool = False


def search(line: Line, problem: Problem, order: Order) -> Result:
    """Reports the share done, and the costs."""
    return solve(
        problem,
        seed=order.seed,
        time=order.seconds,
        jobs=None,
        earlier=order.earlier,
        anyway=order.anyway,
        on_progress=line.report,
        on_cost=line.report,
        should_stop=line.stopped,
    )


def prove(_: Line, problem: Problem, seconds: float) -> Explanation:
    try:
        return explain(problem, seconds=seconds, search=quick_timetable)
    except InputError as error:  # it needs the extra, and says how to get it
        return Explanation(status="undecided", caveats=error.notes)
