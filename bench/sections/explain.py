"""What the counting checks cost, and a proof with its smallest contradiction and its mends."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from statistics import median
from time import process_time

from measuring import TT, Row, Setup, Tasks, duration, table, timed

import tt_core
from tt_core.diagnosis import precheck
from tt_core.system.collector import collector_paused

IMPOSSIBLE = 3  # the exit status


def tasks(setup: Setup) -> Tasks:
    for name, path in setup.workbooks("fisheries", "campus-x100").items():
        yield {"work": "The counting checks", "workbook": name}, partial(count, path)
    for name, path in setup.workbooks("impossible-lunch", "impossible-teacher", "impossible-triangle").items():
        yield {"work": "The whole of `tt explain`", "workbook": name}, partial(explain, path)


def count(path: Path) -> Row:
    times = []
    for _ in range(3):
        problem = tt_core.read(path)  # afresh, since a problem keeps what the checks have worked out
        with collector_paused():  # as in `solve`
            began = process_time()
            precheck(problem)
            times.append(process_time() - began)
    return {"cpu": median(times)}


def explain(path: Path) -> Row:
    return {"cpu": timed(*TT, "explain", path, statuses=[IMPOSSIBLE]).cpu}


def tables(rows: list[Row], setup: Setup) -> str:
    return table("Work|Workbook|CPU time", "<<>", ([r["work"], f"`{r['workbook']}`", duration(r["cpu"])] for r in rows))
