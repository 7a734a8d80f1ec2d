"""What the sections share: the size of a run, timing a command, and tables."""

from __future__ import annotations

import csv
import shlex
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from generated import EXAMPLE

from tt_core import Problem
from tt_core.search.terms import select_terms

TT = (sys.executable, Path(__file__).with_name("cpu_clock.py"))
Row = dict[str, Any]
Tasks = Iterator[tuple[Row, Callable[[], Row]]]


@dataclass(frozen=True, kw_only=True)
class Sizes:
    """Seconds are CPU time. These fit one core for about two hours. `--set` changes any of them."""

    first_seeds: int = 5
    first_peer_seconds: float = 240  # FET is stopped after this, and CP-SAT after an eighth of it
    paper_seeds: int = 1000
    stall_seeds: int = 200
    itc_seeds: int = 1
    itc_seconds: float = 10  # beside the yardstick, as is a tenth of it; six times as long is run alone
    clock_seconds: float = 60  # ITC-2019 and exams; an instance with no published cost gets a tenth
    cores_seconds: float = 10  # on a whole university; the release gets six times as long
    goal_seeds: int = 1
    goal_seconds: float = 2  # CP-SAT gets sixty times as long
    staffing_seconds: float = 5  # CP-SAT gets twenty times as long
    fairness_seeds: int = 3
    change_cases: int = 20
    fet_seconds: float = 20
    fet_race_seconds: float = 5  # at which the two are compared; FET has fet_seconds only where we fail
    fet_short_seconds: float = 1.5  # of our first search; fet_seconds or more makes it the only one
    sweep_long_runs: int = 12
    sweep_short_runs: int = 2000


@dataclass(frozen=True, kw_only=True)
class Setup:
    data: Path
    fet_examples: Path
    yardstick: list[str] | None
    release: Path | None
    page: Path
    sizes: Sizes

    def workbooks(self, *names: str) -> dict[str, Path]:
        """Those of them that there are. The example is always there."""
        paths = {name: EXAMPLE if name == EXAMPLE.stem else self.data / "workbooks" / f"{name}.xlsx" for name in names}
        return {name: path for name, path in paths.items() if path.is_file()}


def independent_terms(problem: Problem) -> list[Problem]:
    """The parts of the year that can be solved apart."""
    terms = dict.fromkeys(course.term for course in problem.courses)
    parts = [select_terms(problem, [term])[0] for term in terms]
    return list({part.courses[0].id: part for part in parts}.values())


class Timing(NamedTuple):
    cpu: float
    megabytes: float


# A child's peak memory starts at its parent's, so a command is run from a process smaller than this one.
_LAUNCHER = """
import os, sys
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, 2, 1)])
_, status, usage = os.wait4(child, 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)
sys.exit(os.waitstatus_to_exitcode(status))
"""


def timed(*command: object, statuses: Sequence[int] = (0,)) -> Timing:
    words = list(map(str, command))
    done = subprocess.run([sys.executable, "-S", "-c", _LAUNCHER, *words], capture_output=True, text=True)
    if done.returncode not in statuses or not done.stdout:
        sys.exit(f"{shlex.join(words)} failed:\n{done.stderr}")
    return Timing(*map(float, done.stdout.split()))


def sweep_command(source: Path, n_runs: int, folder: str, *options: object) -> list[str]:
    return list(map(str, (*TT, "sweep", source, "--seeds", f"1-{n_runs}", "--out", folder, "--quiet", *options)))


def sweep_rows(folder: str) -> list[dict[str, str]]:
    with Path(folder, "runs.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def grouped(rows: Iterable[Row], *names: str) -> dict[Any, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[name] for name in names) if names[1:] else row[names[0]]].append(row)
    return groups


def table(header: str, align: str, rows: Iterable[Iterable[object]]) -> str:
    """`header` has | between its cells, and `align` a < or > for each."""
    lines = [f"| {' | '.join(map(str, row))} |" for row in (header.split("|"), *rows)]
    # A ruler of another width would make Markdown show the table as plain text.
    sides = zip(header.split("|"), align, strict=True)
    lines.insert(1, "|" + "".join("---:|" if side == ">" else "---|" for _, side in sides))
    return "\n".join(lines)


def duration(seconds: float) -> str:
    """To about two digits: a shared machine gives no more."""
    value, unit = (seconds * 1000, "ms") if seconds < 0.0995 else (seconds, "s")
    return f"{value:.{0 if value >= 9.95 else 1 if value >= 0.995 else 2}f} {unit}"
