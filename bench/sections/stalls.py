"""How often one run ends without a complete timetable: the paper's experiment, and the other workbooks."""

from __future__ import annotations

import tempfile
from functools import partial
from pathlib import Path

from generated import EXAMPLE
from measuring import Row, Setup, Tasks, duration, sweep_command, sweep_rows, table, timed

from tt_core.search.parameters import PaperParameters
from tt_core.sweep.statistics import quantile, wilson
from tt_core.sweep.tables import percent

from .first import SMALL


def tasks(setup: Setup) -> Tasks:
    n_runs = setup.sizes.paper_seeds
    for method in ("paper", "tuned"):
        for term in ("前期", "後期"):
            key = {"input": f"`{EXAMPLE.stem}`, {term}", "method": method, "runs": n_runs}
            yield key, partial(sweep, EXAMPLE, n_runs, "--method", method, "--term", term)
    n_runs = setup.sizes.stall_seeds
    for name, path in setup.workbooks(*SMALL[1:]).items():
        yield {"input": f"`{name}`", "method": "tuned", "runs": n_runs}, partial(sweep, path, n_runs)


def sweep(path: Path, n_runs: int, *options: str) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        timed(*sweep_command(path, n_runs, folder, "--first", "--jobs", 1, *options), statuses=(0, 1))
        complete = [row for row in sweep_rows(folder) if row["hard"] == "0"]
    moves, seconds = (sorted(float(row[name]) for row in complete) for name in ("moves", "first_feasible_seconds"))
    return {
        "stalls": n_runs - len(complete),
        "moves": [quantile(moves, share) for share in (0.5, 0.05, 0.95) if moves],
        "seconds": quantile(seconds, 0.5) if seconds else None,
    }


def tables(rows: list[Row], setup: Setup) -> str:
    def line(row: Row) -> list[str]:
        stalls, n_runs = row["stalls"], row["runs"]
        low, high = map(percent, wilson(stalls, n_runs))
        steps = [moves / PaperParameters().proposals for moves in row["moves"] if row["method"] == "paper"]
        return [
            row["input"],
            row["method"],
            f"{stalls:,} of {n_runs:,} ({low} to {high})",
            *(percent((stalls / n_runs) ** restarts) for restarts in (2, 3, 5)),
            "{:.0f} ({:.0f} to {:.0f})".format(*steps) if steps else "",
            duration(row["seconds"]) if row["moves"] else "",
        ]

    header = "Input|Method|Stalls (95% interval)|With 2 restarts|3|5|Steps: median (5% to 95%)|Median time"
    return table(header, "<<<>>><>", map(line, rows))
