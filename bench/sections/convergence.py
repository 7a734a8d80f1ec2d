"""How soon we reach the cost that release 1.0 reaches. One scorer, ours, judges both sides' timetables."""

from __future__ import annotations

import shutil
import tempfile
from functools import partial
from pathlib import Path
from statistics import mean

from measuring import TT, Row, Setup, Tasks, grouped, table, timed

import tt_core

WORKBOOKS = ("campus-x10", "fisheries-tight", "real-school")
INSTANCES = ("erlangen2012_2", "UUMCAS_A131", "DDS1")
SPEED_UPS = (4, 8)


def tasks(setup: Setup) -> Tasks:
    if not setup.release:
        return
    paths = [*setup.workbooks(*WORKBOOKS).values(), *(setup.data / "cbctt" / f"{name}.ectt" for name in INSTANCES)]
    for path in filter(Path.is_file, paths):
        for seed in range(1, setup.sizes.release_seeds + 1):
            for speed_up in (1, *SPEED_UPS):
                seconds, release = setup.sizes.release_seconds / speed_up, setup.release if speed_up == 1 else None
                yield {"input": path.stem, "seed": seed, "seconds": seconds}, partial(run, path, seconds, seed, release)


def run(path: Path, seconds: float, seed: int, release: Path | None) -> Row:
    side = (shutil.which("env"), f"PYTHONPATH={release}") if release else ()
    with tempfile.TemporaryDirectory() as folder:
        options = ("--time", seconds, "--seed", seed, "--jobs", 1, "--restarts", 1, "--formats", "csv", "--out", folder)
        timed(*side, *TT, "solve", path, "--quiet", *options, statuses=(0, 1))
        problem = tt_core.read(path)
        score = tt_core.check(problem, tt_core.read_timetable(Path(folder, "timetable.csv"), problem))
    return {"hard": score.hard, "soft": score.soft}


def tables(rows: list[Row], setup: Setup) -> str:
    def cell(runs: list[Row]) -> str:
        costs = [row["soft"] for row in runs]
        failed = sum(row["hard"] > 0 for row in runs)
        return f"{mean(costs):,.1f} ({min(costs):,g} to {max(costs):,g})" + f", {failed} not complete" * bool(failed)

    theirs, *ours = grouped(rows, "seconds")
    header = f"Input|Release 1.0, {theirs:g} s|" + "|".join(f"Komawari, {seconds:g} s" for seconds in ours)
    lines = (
        [f"`{name}`", *map(cell, grouped(some, "seconds").values())] for name, some in grouped(rows, "input").items()
    )
    return table(header, "<>" + ">" * len(ours), lines)
