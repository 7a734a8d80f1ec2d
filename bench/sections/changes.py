"""How few meetings `--from` moves when a teacher loses one slot, against the minimum that CP-SAT proves."""

from __future__ import annotations

import random
import sys
from collections import Counter
from dataclasses import replace
from functools import partial

from generated import EXAMPLE
from measuring import Row, Setup, Tasks, table
from peers import cpsat

import tt_core
from tt_core import Resource, TimeRule

SECONDS = 0.9


def tasks(setup: Setup) -> Tasks:
    yield {"cases": setup.sizes.change_cases}, partial(measure, setup.sizes.change_cases)


def measure(n_cases: int) -> Row:
    problem = tt_core.read(EXAMPLE)
    start = tt_core.solve(problem, moves=2_000_000, restarts=1)
    earlier = start.timetable
    if start.score.hard or tt_core.solve(problem, earlier=earlier, time=SECONDS).changes:
        sys.exit("the timetable to start from is not complete, or changes with no cause")
    used = sorted(
        {
            (teacher, slot)
            for meeting, place in earlier.placements.items()
            for teacher in problem.course[meeting.course].teachers
            for slot in range(place.start, place.start + problem.length(meeting))
        }
    )
    random.Random(1).shuffle(used)
    beyond = []  # for each case, the meetings moved beyond the minimum; None if it was left incomplete
    while used and len(beyond) < n_cases:
        teacher, slot = used.pop()
        closure = TimeRule(subject=Resource("teacher", teacher), slots=frozenset({slot}))
        changed = replace(problem, constraints=(*problem.constraints, closure))
        if (fewest := cpsat.fewest_moves(changed, earlier, 60)) is not None:
            result = tt_core.solve(changed, earlier=earlier, time=SECONDS)
            moved = sum(not (each.after and each.before.start == each.after.start) for each in result.changes)
            beyond.append(moved - fewest if result.status == "complete" else None)
    return {"beyond": beyond}


def tables(rows: list[Row], setup: Setup) -> str:
    counts = Counter(each if each is None else min(each, 2) for each in rows[0]["beyond"])
    header = "Cases|At the minimum|One above it|More|Not complete"
    return table(header, ">>>>>", [[counts.total(), *(counts[each] for each in (0, 1, 2, None))]])
