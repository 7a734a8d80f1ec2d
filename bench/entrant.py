"""Our side of the race with FET: `entrant.py FILE SECONDS SHORT` prints a timetable and its times as JSON.

The budget is this process's CPU time from its very start, so Python, reading, compiling and scoring all come out of it.
A search of SHORT seconds comes first, and one with the time that is left only if that ends incomplete.
"""

from __future__ import annotations

import json
import signal
import sys
import time

import cpu_clock  # noqa: F401

SEED = 1
RESERVE = 0.05  # seconds kept for the last scoring, beside half of what it took to get ready


def main(path: str, seconds: float, short: float) -> None:
    signal.setitimer(signal.ITIMER_PROF, 2 * seconds + 30)  # its signal ends a run that ignores its budget

    from tt_core import diagnosis, read
    from tt_core.search.budget import Budget
    from tt_core.search.executors import InlineExecutor
    from tt_core.search.job import conclude, prepare
    from tt_core.search.restarts import Search
    from tt_core.search.settings import apply_settings

    # The steps of `solve`, taken apart because the search may have only the time that is left after compiling.
    problem, parameters = apply_settings(read(path), "tuned", {}, earlier=False)
    proofs = diagnosis.precheck(problem)
    job = prepare(problem, "tuned", first=False, earlier=None)
    reserve = time.process_time() / 2 + RESERVE
    for most in (short, seconds):
        began = time.process_time()
        budget = Budget(time=max(0.01, min(most, seconds - began - reserve)))
        search = Search(job.compiled, parameters, budget, SEED, InlineExecutor(), lambda note: None)
        while search.advance():
            pass
        result = conclude(job, search.outcome(), SEED)
        if not result.score.hard or budget.time < most:
            break
    first = result.first_feasible_seconds
    record = {
        "first_cpu": None if first is None else began + first,
        "proofs": [proof.text.en for proof in proofs],
        "places": [(meeting.course, at.start, at.rooms) for meeting, at in result.timetable.placements.items()],
    }
    json.dump(record, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))
