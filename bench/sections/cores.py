"""A whole university: what the release reaches, what one core does, and what more cores add."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any
from unittest.mock import patch

from measuring import Row, Setup, Tasks, grouped, table

import tt_core
from tt_core.search import run, sharing
from tt_core.search.job import prepare
from tt_core.search.parameters import TunedParameters
from tt_core.search.settings import with_weights

GENERATED = "campus 5000"
SEEDS = range(1, 7)  # their costs differ by as much as a second core adds
EMULATED = (2, 4, 16)  # cores
TO_MATCH = 1.7  # times as long, on one core
OURS = (sys.executable, "-c", "from tt_cli.main import main; main()")  # by the wall's clock


def tasks(setup: Setup) -> Tasks:
    names = [*setup.workbooks("campus-x100"), *[GENERATED] * (setup.data / "tools" / "generate.py").is_file()]
    seconds = setup.sizes.cores_seconds
    for name in names:
        if setup.release:
            yield {"input": name, "run": "release"}, partial(solved, setup, name, (setup.release,), 6 * seconds, 1)
        for label, (budget, jobs) in {"one": (1, 1), "longer": (TO_MATCH, 1), "two": (1, 2)}.items():
            for seed in SEEDS:
                task = partial(solved, setup, name, OURS, budget * seconds, jobs, seed)
                yield {"input": name, "run": label, "seed": seed}, task
        for cores in EMULATED:
            yield {"input": name, "run": cores}, partial(emulated, setup, name, seconds, cores)


@contextmanager
def source(setup: Setup, name: str) -> Iterator[Path]:
    if name != GENERATED:
        yield setup.workbooks(name)[name]
        return
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, setup.data / "tools" / "generate.py", *name.split(), folder], check=True)
        yield Path(folder)


def solved(setup: Setup, name: str, command: tuple[object, ...], seconds: float, jobs: int, seed: int = 1) -> Row:
    with source(setup, name) as path, tempfile.TemporaryDirectory() as out:
        words = [*command, "solve", path, "--time", seconds, "--jobs", jobs, "--formats", "csv", "--out", out, "-q"]
        words += ["--set", "fairness=0", "--seed", seed] if command == OURS else []
        subprocess.run(list(map(str, words)), check=True, capture_output=True)
        return {"cost": json.loads(Path(out, "result.json").read_text(encoding="utf-8"))["soft"]}


class CriticalPath:
    """A clock of CPU time, under which calls that would run side by side take as long as the longest."""

    def __init__(self) -> None:
        self.saved = 0.0
        self.annealing = 0.0  # by this clock
        self.annealed = 0.0  # by all the kernels together

    def now(self) -> float:
        return time.process_time() - self.saved

    def side_by_side(self, calls: Iterable[Callable[[], Any]], threads: int) -> list[Any]:
        began, results, seconds, anneals = self.now(), [], [0.0], False
        for call in calls:
            self.saved = time.process_time() - began
            results.append(call())
            seconds.append(self.now() - began)
            anneals = isinstance(call, partial) and call.func.__name__ == "advance"
        self.saved = time.process_time() - began - max(seconds)
        if anneals:
            self.annealing += max(seconds)
            self.annealed += sum(seconds)
        return results


def emulated(setup: Setup, name: str, seconds: float, cores: int) -> Row:
    with source(setup, name) as path:
        problem = with_weights(tt_core.read(path), {"fairness": 0})
    [part], _, _, [regions] = prepare(problem, "tuned", first=False, earlier=None).compiled
    if regions is None or regions.most == 1:
        return {"cost": None}
    clock, shared = CriticalPath(), sharing.Sharing(regions, min(cores, regions.most), cores)
    with (
        patch.multiple(sharing, perf_counter=clock.now, side_by_side=clock.side_by_side),
        patch.object(run, "perf_counter", clock.now),
    ):
        outcome = run.Run(part, TunedParameters(), seed=1, restart=0, seconds=seconds, sharing=shared).finish()
    serial = 1 - clock.annealing / outcome.seconds
    return {"cost": outcome.soft / 1e6, "serial": serial, "work": serial + clock.annealed / outcome.seconds}


def tables(rows: list[Row], setup: Setup) -> str:
    seconds, measured, scaling = setup.sizes.cores_seconds, [], []
    for name, own in grouped(rows, "input").items():
        runs = grouped([row for row in own if row["cost"] is not None], "run")
        cost = {label: fmean(row["cost"] for row in seeds) for label, seeds in runs.items()}
        before = [f"{cost['release']:,.0f}", f"{cost['one'] / cost['release']:.3f}"] if "release" in cost else ["", ""]
        ours = [f"{cost[label]:,.0f}" for label in ("one", "longer", "two")]
        measured.append([f"`{name}`", before[0], ours[0], before[1], *ours[1:], f"{cost['two'] / cost['longer']:.3f}"])
        for row in (row for row in own if "serial" in row):
            figures = f"{row['serial']:.0%}", f"{row['work']:.1f}×", f"{row['cost']:,.0f}"
            scaling.append([f"`{name}`", row["run"], *figures])
    header = (
        f"Input|Release, {6 * seconds:g} s|One core, {seconds:g} s|Ratio"
        f"|One core, {TO_MATCH * seconds:g} s|Two cores, {seconds:g} s|Ratio"
    )
    scaled = f"Input|Cores|Serial share|Work of one core|Cost after {seconds:g} s"
    return f"{table(header, '<>>>>>>', measured)}\n\n{table(scaled, '<>>>>', scaling)}"
