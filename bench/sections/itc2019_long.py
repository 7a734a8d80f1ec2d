"""The competition's instances of ITC-2019 with ten times the time."""

from __future__ import annotations

from functools import partial
from statistics import geometric_mean

from measuring import Row, Setup, Tasks, table

from .itc2019 import is_of_competition, references, run


def tasks(setup: Setup) -> Tasks:
    referee, seconds = setup.data / "tools" / "referee2019.py", 10 * setup.sizes.clock_seconds
    for name in filter(is_of_competition, references(setup)):
        if (path := setup.data / "itc2019" / f"{name}.xml").is_file():
            yield {"instance": name, "seconds": seconds}, partial(run, path, seconds, referee)


def tables(rows: list[Row], setup: Setup) -> str:
    known = references(setup)
    ratios = [row["soft"] / int(known[row["instance"]]["best_known"]) for row in rows]
    lines = [
        [row["instance"], "none valid" if row["hard"] else f"{row['soft']:,.0f}", f"{ratio:.3f}"]
        for row, ratio in zip(rows, ratios, strict=True)
    ]
    agreed = sum(not row["hard"] and row["referee"] == row["soft"] for row in rows)
    header = f"Instance|Komawari, {rows[0]['seconds']:g} s|Over best"
    return (
        f"{table(header, '<>>', lines)}\n\n"
        f"The geometric mean is {geometric_mean(ratios):.3f}. The referee finds {agreed} of {len(rows)} valid and of "
        f"exactly our cost. A command took at most {max(row['megabytes'] for row in rows):.0f} MB."
    )
