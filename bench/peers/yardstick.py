"""Any ITC-2007 solver that is run as `COMMAND FILE SECONDS SEED` and prints a solution."""

from __future__ import annotations

import shlex
import subprocess
import tempfile
from pathlib import Path

import tt_core
from tt_core import Problem, Timetable


def command(given: str, folder: Path) -> list[str]:
    """A C file is compiled into `folder`."""
    if not given.endswith(".c"):
        return shlex.split(given)
    program = str(folder / "yardstick")
    subprocess.run(["cc", "-O3", "-o", program, given, "-lm"], check=True)
    return [program]


def solve(words: list[str], path: Path, problem: Problem, seconds: float, seed: int) -> Timetable:
    done = subprocess.run([*words, str(path), f"{seconds:g}", str(seed)], capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer.sol")
        answer.write_bytes(done.stdout)
        return tt_core.read_timetable(answer, problem)
