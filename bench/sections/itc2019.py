"""Cost on the instances of ITC-2019, against the best known and against UniTime's solver."""

from __future__ import annotations

import csv
import json
import re
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from measuring import TT, Row, Setup, Tasks, table, timed


def references(setup: Setup) -> dict[str, dict[str, str]]:
    path = setup.data / "itc2019" / "reference.tsv"
    lines = path.read_text(encoding="utf-8").splitlines() if path.is_file() else []
    return {row["instance"]: row for row in csv.DictReader((x for x in lines if x[:1] != "#"), delimiter="\t")}


def is_of_competition(instance: str) -> bool:
    return instance[-2:] >= "16"  # the year


def tasks(setup: Setup) -> Tasks:
    known, referee = references(setup), setup.data / "tools" / "referee2019.py"
    for path in sorted((setup.data / "itc2019").glob("*.xml")):
        seconds = setup.sizes.clock_seconds / (1 if path.stem in known else 10)
        yield {"instance": path.stem, "seconds": seconds}, partial(run, path, seconds, referee)


def run(path: Path, seconds: float, referee: Path) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        options = ("--time", seconds, "--jobs", 1, "--restarts", 1, "--formats", "csv", "--out", folder)
        timing = timed(*TT, "solve", path, "--quiet", *options, statuses=(0, 1))
        result = json.loads(Path(folder, "result.json").read_text(encoding="utf-8"))
        said = subprocess.run([sys.executable, referee, path, Path(folder, "timetable.xml")], capture_output=True)
    total = re.match(rb"valid .*total=(\d+)", said.stdout)
    return {
        "hard": result["hard"],
        "soft": result["soft"],
        "referee": total and int(total[1]),
        "moves": result["moves"],
        **timing._asdict(),
    }


def tables(rows: list[Row], setup: Setup) -> str:
    known = references(setup)
    raced = [row | known[row["instance"]] for row in rows if row["instance"] in known]
    lines = [
        [
            row["instance"],
            *(f"{int(row[each]):,}" for each in ("classes", "students", "best_known")),
            f"{int(row['unitime_60s']):,}" if row["unitime_60s"].isdecimal() else row["unitime_60s"],
            "none valid" if row["hard"] else f"{row['soft']:,.0f}",
            f"{row['soft'] / int(row['best_known']):.3f}",
        ]
        for row in raced
    ]
    ratios = [row["soft"] / int(row["best_known"]) for row in raced if is_of_competition(row["instance"])]
    agreed = sum(not row["hard"] and row["referee"] == row["soft"] for row in rows)
    header = f"Instance|Classes|Students|Best known|UniTime, 60 s|Komawari, {setup.sizes.clock_seconds:g} s|Over best"
    return (
        f"{table(header, '<>>>>>>', lines)}\n\n"
        f"Over the {len(ratios)} instances of the competition, the geometric mean of the last column is "
        f"{geometric_mean(ratios or [1]):.3f}. The referee finds {agreed} of {len(rows)} timetables valid and of "
        f"exactly our cost. A whole command took at most {max(row['cpu'] - row['seconds'] for row in rows):.0f} s "
        f"more than its search, and {max(row['megabytes'] for row in rows):.0f} MB."
    )
