"""What the goals buy on the example, and a race with CP-SAT on those that it can state too."""

from __future__ import annotations

import sys
from dataclasses import replace
from functools import partial

from generated import EXAMPLE
from measuring import Row, Setup, Tasks, grouped, table
from peers import cpsat

import tt_core

WAYS = ("Only keeping the rules (`--first`)", "The defaults", "The defaults, with the `block` column emptied")


def tasks(setup: Setup) -> Tasks:
    for way in WAYS:
        yield {"way": way}, partial(solve, way)
    seconds = setup.sizes.goal_seconds
    for seed in range(1, setup.sizes.goal_seeds + 1):
        yield {"seed": seed, "seconds": seconds}, partial(race, seconds, seed)


def solve(way: str) -> Row:
    problem = tt_core.read(EXAMPLE)
    if way == WAYS[2]:
        problem = replace(problem, courses=tuple(replace(course, block="") for course in problem.courses))
    score = tt_core.solve(problem, first=way == WAYS[0]).score
    units = {goal: sum(each.amount for each in score.violations if each.goal == goal) for goal in cpsat.GOALS}
    return {"hard": score.hard, "soft": score.soft, **units}


def race(seconds: float, seed: int) -> Row:
    problem = cpsat.with_shared_goals(tt_core.read(EXAMPLE))
    ours = tt_core.solve(problem, time=seconds, jobs=1, seed=seed).score
    theirs, bound = cpsat.cheapest(problem, 60 * seconds, seed)
    if not ours.hard and ours.soft < bound - 1e-6:
        sys.exit("the model for CP-SAT is wrong: our cost is below its bound")
    return {"ours": None if ours.hard else ours.soft, "theirs": theirs, "bound": bound}


def tables(rows: list[Row], setup: Setup) -> str:
    ways = (
        [row["way"], f"{row['soft']:g}" + " (not complete)" * bool(row["hard"]), row["teacher_idle"], row["avoid"]]
        for row in rows
        if "way" in row
    )
    ((seconds, races),) = grouped((row for row in rows if "seed" in row), "seconds").items()

    def costs(side: str) -> str:
        return ", ".join("no timetable" if row[side] is None else f"{row[side]:g}" for row in races)

    sides = [
        ["Komawari", f"{seconds:g} s", costs("ours"), ""],
        ["CP-SAT", f"{60 * seconds:g} s", costs("theirs"), f"{max(row['bound'] for row in races):g}"],
    ]
    return "\n\n".join(
        [
            table("All goals|Cost|Teachers' idle periods|Avoided slots used", "<>>>", ways),
            table("The race|CPU time|Cost, by seed|Lower bound", "<<>>", sides),
        ]
    )
