"""Run `fet-cl`: as a solver with a budget of CPU time, and as the judge of a timetable."""

from __future__ import annotations

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from tt_core.formats.fet import locked_fet, read_fet_timetable
from tt_core.model import Problem, Timetable

# FET is not made to pay for pages that nobody reads.
_PAGES = "xml statistics dayshorizontal daysvertical timehorizontal timevertical subgroups groups years teachers"
_PAGES += " teachersfreeperiods rooms subjects activitytags activities"
_OPTIONS = ["--htmllevel=0", "--language=en_US", *(f"--writetimetables{page}=false" for page in _PAGES.split())]


@dataclass(frozen=True)
class FetRun:
    solved: bool
    cpu_seconds: float
    soft: float | None = None  # FET's own total
    timetable: Timetable | None = None  # if a problem was given to read it against
    output: str = ""


def version() -> str | None:
    """None if it is not installed."""
    if not shutil.which("fet-cl"):
        return None
    said = subprocess.run(["fet-cl", "--version"], capture_output=True, text=True, check=True).stdout
    return re.search(r"\d[\d.]*\d", said)[0]


def _cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def run_fet(path: Path, seconds: float, *, problem: Problem | None = None, seed: int = 1) -> FetRun:
    """FET's own limit is wall time, and it ignores that on a wrongly locked file, so this one stops it. Linux only."""
    seeds = [f"--randomseeds{name}={seed + n}" for n, name in enumerate(("10", "11", "12", "20", "21", "22"))]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+", errors="replace") as log:
        command = ["fet-cl", f"--inputfile={path}", f"--outputdir={folder}", *_OPTIONS, *seeds]
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=subprocess.STDOUT)
        try:
            while not os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT):
                if _cpu_seconds(child.pid) > seconds:
                    break
                time.sleep(0.01)
        finally:
            os.kill(child.pid, signal.SIGKILL)  # Popen's own would reap it, and its times with it
            _, child.returncode, usage = os.wait4(child.pid, 0)
        cpu = usage.ru_utime + usage.ru_stime
        log.seek(0)
        output = log.read()
        if child.returncode or not re.search(r"(Simulation|Generation) successful", output):
            return FetRun(False, cpu, output=output)
        conflicts = next(Path(folder).rglob("*_soft_conflicts.txt")).read_text(errors="replace")
        total = re.search(r"Total (?:soft )?conflicts: *([\d.,]+)", conflicts)
        if total is None:
            raise RuntimeError(f"no soft total in FET's report on {path}")
        locked = next(Path(folder).rglob("*_data_and_timetable.fet"))
        timetable = read_fet_timetable(locked, problem) if problem else None
        return FetRun(True, cpu, float(total[1].replace(",", "")), timetable, conflicts)


def judge(problem: Problem, timetable: Timetable, *, seconds: float = 10, rules_only: bool = False) -> FetRun:
    """Lock every activity and let FET try. It succeeds at once on a right timetable, and fails or spins on a wrong one.

    The timetable that comes back can differ in one way: FET may find a room for an activity that had none.
    FET gives way on a weight near 100% only by chance. `rules_only` sets all below 100% to 0, which spoils the total.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "locked.fet")
        locked = locked_fet(problem, timetable)
        path.write_bytes(re.sub(rb"(?<=<Weight_Percentage>)\d\d?(\.\d*)?(?=<)", b"0", locked) if rules_only else locked)
        return run_fet(path, seconds, problem=problem)


def same_total(a: float, b: float) -> bool:
    """FET prints a few digits only."""
    return abs(a - b) <= 1e-3 + 1e-5 * max(a, b)
