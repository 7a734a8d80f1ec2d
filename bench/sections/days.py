"""Sets of days on a generated US campus whose optimum is known, beside CP-SAT."""

from __future__ import annotations

from functools import partial
from time import process_time

from generated import us_campus
from measuring import Row, Setup, Tasks, duration, table
from peers import cpsat

import tt_core

COHORTS = (12, 48)
SEEDS = (1, 2, 3)


def tasks(setup: Setup) -> Tasks:
    for n_cohorts in COHORTS:
        yield {"cohorts": n_cohorts, "seconds": setup.sizes.goal_seconds}, partial(race, n_cohorts, setup)


def race(n_cohorts: int, setup: Setup) -> Row:
    problem, planted = us_campus(n_cohorts)
    best, seconds = tt_core.check(problem, planted), setup.sizes.goal_seconds
    assert (best.hard, best.soft) == (0, 0)
    began = process_time()
    firsts = [tt_core.solve(problem, first=True, seed=seed).score for seed in SEEDS]
    first = (process_time() - began) / len(SEEDS)
    scores = [tt_core.solve(problem, time=seconds, seed=seed).score for seed in SEEDS]
    return {
        "meetings": len(planted.placements),
        "first": None if any(each.hard for each in firsts) else first,
        "first_cost": sum(each.soft for each in firsts) / len(SEEDS),
        "ours": [None if each.hard else each.soft for each in scores],
        "theirs": cpsat.cheapest(problem, 15 * seconds, 1)[0],
    }


def tables(rows: list[Row], setup: Setup) -> str:
    def cost(value: float | None) -> str:
        return "no timetable" if value is None else f"{value:g}"

    seconds = rows[0]["seconds"]
    lines = (
        [
            row["meetings"],
            "none" if row["first"] is None else duration(row["first"]),
            f"{row['first_cost']:.0f}",
            ", ".join(map(cost, row["ours"])),
            cost(row["theirs"]),
        ]
        for row in rows
    )
    head = f"Meetings|A first timetable|Its cost|Cost after {seconds:g} s, by seed|CP-SAT after {15 * seconds:g} s"
    return table(head, ">>>>>", lines)
