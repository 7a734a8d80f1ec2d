"""Measure what docs/benchmarks.md reports, and write its tables. Linux only.

    python bench/run.py DATA --yardstick yardstick.c

DATA holds other people's files: workbooks/, lists/, cbctt/, itc2019/, exams/ and fet/. What is not there is left out.
Each result is added to the journal at once, and the same command again measures only what is missing. Exits with 1 if
--minutes ran out.
"""

from __future__ import annotations

import argparse
import dataclasses
import math
import os
import platform
import re
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from functools import partial
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import cpu_clock  # noqa: F401
from journal import Journal, write_block
from measuring import Row, Setup, Sizes
from peers import fet, yardstick

from tt_core.system.version import build

SECTIONS = (
    "first",
    "command",
    "growth",
    "catalogue",
    "cores",
    "stalls",
    "itc",
    "itc2019",
    "exams",
    "goals",
    "fairness",
    "days",
    "staffing",
    "changes",
    "fet_examples",
    "explain",
    "sweeps",
    "imports",
    "habits",
    "editing",
    "board",
    "dates",
)
# These compare results at a budget of CPU time. The others time things, and have the machine to themselves.
BUDGETED = ("itc", "itc2019", "exams", "fet_examples")
PAGE = Path(__file__).parent.parent / "docs" / "benchmarks.md"


def timed_task(task: Callable[[], Row], deadline: float) -> tuple[Row, float] | None:
    began = time.monotonic()
    return None if began > deadline else (task(), time.monotonic() - began)


def measure(section: str, setup: Setup, journal: Journal, deadline: float, jobs: int = 1) -> list[Row] | None:
    """The section's rows, or None if the time ran out before they were all there."""
    tasks = [({"section": section, **name}, task) for name, task in import_module(f"sections.{section}").tasks(setup)]
    missing = [(key, task) for key, task in tasks if journal.get(key) is None]
    with ProcessPoolExecutor(jobs) if jobs > 1 else nullcontext() as pool:
        results = (pool.map if pool else map)(partial(timed_task, deadline=deadline), [task for _, task in missing])
        for (key, _), result in zip(missing, results, strict=True):
            if result:
                journal.add(key, result[0])
                print(*key.values(), f"({result[1]:.1f} s)", file=sys.stderr)
    found = [(key, journal.get(key)) for key, _ in tasks]
    return None if any(result is None for _, result in found) else [key | result for key, result in found]


def machine() -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (
        f"Komawari {build()} on {os.cpu_count()} cores of {processor[1] if processor else platform.machine()}, "
        f"{platform.freedesktop_os_release()['PRETTY_NAME']} and Python {platform.python_version()}.\n"
        f"The peers are FET {fet.version()} and OR-Tools {version('ortools')}."
    )


def parse_size(setting: str) -> tuple[str, float]:
    name, _, value = setting.partition("=")
    kinds = {each.name: int if each.type == "int" else float for each in dataclasses.fields(Sizes)}
    if name not in kinds or not 0 < kinds[name](value) < math.inf:
        raise argparse.ArgumentTypeError(f"give a number above 0 for one of {', '.join(kinds)}")
    return name, kinds[name](value)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS, help="these sections alone")
    parser.add_argument("--yardstick", metavar="SOURCE.c|COMMAND", help="a peer for ITC-2007: see peers/yardstick.py")
    parser.add_argument(
        "--release", type=Path, metavar="TT", help="the `tt` of an earlier release, for the section cores"
    )
    parser.add_argument("--fet-examples", type=Path, default=Path("/usr/share/doc/fet-data/examples"), metavar="DIR")
    parser.add_argument("--set", type=parse_size, action="append", default=[], metavar="NAME=N", help=repr(Sizes()))
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help=f"cores for each of {', '.join(BUDGETED)}")
    parser.add_argument("--minutes", type=float, default=math.inf, help="begin no measurement after this long")
    parser.add_argument("--journal", type=Path, default=Path("benchmarks.jsonl"), metavar="FILE")
    parser.add_argument("--page", type=Path, default=PAGE, metavar="FILE", help="the page whose tables are replaced")
    options = parser.parse_args()
    if not options.data.is_dir():
        parser.error(f"{options.data} is not a folder")
    if not options.page.is_file():
        parser.error(f"there is no {options.page}")
    if fet.version() is None and {"first", "fet_examples"}.intersection(options.only):
        parser.error("fet-cl is not installed; the sections first and fet_examples need it")
    return options


def main() -> int:
    options = parse_arguments()
    journal, deadline = Journal(options.journal), time.monotonic() + 60 * options.minutes
    with tempfile.TemporaryDirectory() as folder:
        setup = Setup(
            data=options.data,
            fet_examples=options.fet_examples,
            yardstick=options.yardstick and yardstick.command(options.yardstick, Path(folder)),
            release=options.release,
            page=options.page,
            sizes=Sizes(**dict(options.set)),
        )
        found = {}
        for section in SECTIONS:
            until, jobs = deadline if section in options.only else -math.inf, options.jobs if section in BUDGETED else 1
            found[section] = measure(section, setup, journal, until, jobs)
    whole = all(found.values())
    for section, rows in found.items():
        if rows:
            text = import_module(f"sections.{section}").tables(rows, setup)
            # Until every section is of this run, the page's opening lines do not speak for this one.
            write_block(options.page, section, text if whole else f"{text}\n\nMeasured apart: {machine()}")
            if section in options.only:
                print(text, end="\n\n")
        elif section in options.only:
            print(f"{section}: {'not finished' if rows is None else 'no data'}", file=sys.stderr)
    if whole:
        write_block(options.page, "machine", machine())
    return int(any(found[section] is None for section in options.only))


if __name__ == "__main__":
    sys.exit(main())
