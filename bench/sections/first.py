"""Time to a first timetable: our search and our whole command, beside FET, CP-SAT and Python's imports."""

from __future__ import annotations

import json
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from measuring import TT, Row, Setup, Tasks, duration, grouped, table, timed
from peers import cpsat, fet_workbook

import tt_core

SMALL = ("fisheries", "fisheries-tight", "real-university", "real-school", "packed-8")
LARGE = ("campus-x10", "campus-x100")


def tasks(setup: Setup) -> Tasks:
    n_seeds, limit = setup.sizes.first_seeds, setup.sizes.first_peer_seconds
    for name, path in setup.workbooks(*SMALL, *LARGE).items():
        for seed in range(1, (n_seeds if name in SMALL else min(3, n_seeds)) + 1):
            key = {"workbook": name, "seed": seed}
            yield key | {"solver": "ours"}, partial(ours, path, seed, () if name in SMALL else ("--formats", "csv"))
            if name in SMALL or seed == 1:
                yield key | {"solver": "FET", "limit": limit}, partial(peer, fet_workbook.solve, path, limit, seed)
            if name in SMALL and seed == 1:
                yield (
                    key | {"solver": "CP-SAT", "limit": limit / 8},
                    partial(peer, cpsat.first, path, limit / 8, seed),
                )


def ours(path: Path, seed: int, options: tuple[str, ...]) -> Row:
    with tempfile.TemporaryDirectory() as out:
        command = timed(*TT, "solve", path, "--first", "-q", "--jobs", 1, "--seed", seed, "--out", out, *options)
        search = json.loads(Path(out, "result.json").read_bytes())["search_seconds"]
    return {"search": search, "command": command.cpu, "megabytes": command.megabytes}


def peer(solve, path: Path, limit: float, seed: int) -> Row:
    problem = tt_core.read(path)
    timetable, seconds = solve(problem, limit, seed)
    if timetable is None:
        return {"seconds": limit}
    if hard := tt_core.check(problem, timetable).hard:
        sys.exit(f"{solve.__module__} is wrong: its timetable for {path} breaks {hard} rules")
    return {"seconds": seconds}


def tables(rows: list[Row], setup: Setup) -> str:
    def line(name: str, by_solver: dict[str, list[Row]]) -> list[str]:
        search, command, megabytes = (
            median(row[figure] for row in by_solver["ours"]) for figure in ("search", "command", "megabytes")
        )
        cells = [f"`{name}`", duration(search)]
        for runs in (by_solver["FET"], by_solver["CP-SAT"]):
            seconds = median(row["seconds"] for row in runs) if runs else None
            over = "over " * (bool(runs) and seconds >= runs[0]["limit"])
            cells.append(f"{over}{duration(seconds)} ({float(f'{seconds / search:.2g}'):,.0f}×)" if runs else "")
        return [*cells, duration(command), f"{megabytes:.0f} MB"]

    return table(
        "Workbook|Our search|FET|CP-SAT|Our whole command|Its memory",
        "<>>>>>",
        (line(name, grouped(some, "solver")) for name, some in grouped(rows, "workbook").items()),
    )
