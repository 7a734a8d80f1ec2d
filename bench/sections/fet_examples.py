"""A race with FET on its own examples, at equal CPU time on one core. Each side judges the other's timetables."""

from __future__ import annotations

import csv
import json
import subprocess
import sys
from functools import partial
from pathlib import Path
from statistics import median

from measuring import Row, Setup, Tasks, duration, grouped, table
from peers.fet import judge, run_fet, same_total

import tt_core
from tt_core.model import InputError, Meeting, Placement, Problem, Timetable

ENTRANT = Path(__file__).parent.parent / "entrant.py"


def tasks(setup: Setup) -> Tasks:
    sizes, raced = setup.sizes, examples(setup)
    times = {"seconds": sizes.fet_seconds, "short": sizes.fet_short_seconds, "equal": sizes.fet_race_seconds}
    for path in sorted(setup.fet_examples.rglob("*.fet")):
        name = path.relative_to(setup.fet_examples).as_posix()
        yield {"file": name, "kind": raced.get(name), **times}, partial(race, path, name in raced, **times)


def examples(setup: Setup) -> dict[str, str]:
    """The kind of each file in the race, by a table in the data's fet/ with the columns `file` and `kind`.

    With no such table: the files in Official mode, but for those whose names say that they are finished timetables.
    """
    for listing in sorted((setup.data / "fet").glob("*.tsv"))[:1]:
        rows = csv.DictReader(listing.read_text(encoding="utf-8").splitlines(), delimiter="\t")
        return {row["file"]: row["kind"] for row in rows if (setup.fet_examples / row["file"]).is_file()}
    paths = (path.relative_to(setup.fet_examples) for path in sorted(setup.fet_examples.rglob("*.fet")))
    return {
        path.as_posix(): ""
        for path in paths
        if not any(mode in path.parts[0] for mode in ("mornings-afternoons", "block-planning", "terms"))
        and not any(word in path.stem for word in ("data_and_timetable", "locked"))
    }


def race(path: Path, raced: bool, seconds: float, short: float, equal: float) -> Row:
    """A file that is not in the race is still solved and judged, unless it is refused."""
    try:
        problem = tt_core.read(path)
    except InputError as error:
        problem, ours = None, {"ours": "other mode" if error.notes[0].text.en.startswith("the mode") else "not read"}
    else:
        ours = our_run(path, problem, seconds, short)
    return ours | their_run(path, problem, equal if ours["ours"] == "solved" else seconds) if raced else ours


def their_run(path: Path, problem: Problem | None, seconds: float) -> Row:
    run = run_fet(path, seconds, problem=problem)
    row = {"fet": "solved" if run.solved else "unsolved", "fet_cpu": run.cpu_seconds, "fet_soft": run.soft}
    if problem and run.timetable:
        score = tt_core.check(problem, run.timetable)
        row["we_agree"] = not score.hard and same_total(score.soft, run.soft)
    return row


def our_run(path: Path, problem: Problem, seconds: float, short: float) -> Row:
    done = subprocess.run([sys.executable, ENTRANT, path, str(seconds), str(short)], stdout=subprocess.PIPE)
    if done.returncode:
        return {"ours": "failed"}
    found = json.loads(done.stdout)
    if found["proofs"]:  # `tt solve` would have stopped here
        return {"ours": "impossible"}
    timetable = Timetable({Meeting(name, 1): Placement(start, tuple(rooms)) for name, start, rooms in found["places"]})
    score = tt_core.check(problem, timetable)
    if score.hard or found["first_cpu"] > seconds:
        return {"ours": "unsolved", "our_hard": score.hard}
    row = {"ours": "solved", "our_cpu": found["first_cpu"], "our_soft": score.soft}
    verdict = judge(problem, timetable)
    if verdict.soft is None or verdict.timetable is None:
        return row | {"rules_only": True} if judge(problem, timetable, rules_only=True).solved else {"ours": "rejected"}
    # FET may give a room to an activity that we left without, and then its total is of that timetable.
    agrees = any(same_total(verdict.soft, tt_core.check(problem, each).soft) for each in (timetable, verdict.timetable))
    return row | {"fet_agrees": agrees}


def tables(every: list[Row], setup: Setup) -> str:
    rows = [row for row in every if row["kind"] is not None]
    seconds, equal = rows[0]["seconds"], rows[0]["equal"]

    def counts(kind: str, some: list[Row]) -> list[object]:
        theirs = [row["fet_cpu"] for row in some if row["fet"] == "solved"]
        ours = [row["our_cpu"] for row in some if row["ours"] == "solved"]
        in_time = (sum(cpu <= equal for cpu in side) for side in (theirs, ours))
        return [kind.capitalize(), len(some), sum(row["ours"] != "not read" for row in some), *in_time, len(ours)]

    kinds = {kind: some for kind, some in grouped(rows, "kind").items() if kind} | {"all": rows}
    header = f"Kind|Files|We read|FET solves in {equal:g} s|We solve in {equal:g} s|We solve in {seconds:g} s"
    parts = [table(header, "<>>>>>", (counts(*each) for each in kinds.items()))]
    failed, ours = [row for row in rows if row["ours"] != "solved"], grouped(every, "ours")
    parts.append(
        f"Of the {len(failed)} that we do not solve, FET solves {sum(row['fet'] == 'solved' for row in failed)} in "
        f"{seconds:g} s.\nOf all its {len(every)} files, we refuse {len(ours['other mode'])} for their mode and call "
        f"a timetable complete for {len(ours['solved']) + len(ours['rejected'])}. FET rejects {len(ours['rejected'])} "
        "of those."
    )
    both = [row for row in rows if row["fet"] == row["ours"] == "solved"]
    differing = [row for row in both if not same_total(row["our_soft"], row["fet_soft"])]
    higher = [row for row in differing if row["our_soft"] > row["fet_soft"]]
    if both:
        ours, theirs = (duration(median(row[side] for row in both)) for side in ("our_cpu", "fet_cpu"))
        fet_agrees, we_agree = ([row[each] for row in rows if each in row] for each in ("fet_agrees", "we_agree"))
        parts.append(
            f"On the {len(both)} that both solve, the median time to a first timetable is {ours} against FET's "
            f"{theirs}.\nOur soft total is lower on {len(differing) - len(higher)}, the same on "
            f"{len(both) - len(differing)} and higher on {len(higher)}.\nFET's total agrees with our scorer's for "
            f"{sum(fet_agrees)} of our {len(fet_agrees)} timetables, "
            f"and for {sum(we_agree)} of its own {len(we_agree)}."
        )
    return "\n\n".join([*parts, losses(every, higher)])


def losses(rows: list[Row], higher: list[Row]) -> str:
    ours = grouped(rows, "ours")
    kinds = {
        "Solved by FET alone": ([row for row in rows if row.get("fet") == "solved" != row["ours"]], ""),
        "A higher soft total (ours, FET's)": (higher, " ({our_soft:.4g}, {fet_soft:.4g})"),
        "Complete, but rejected by FET": (ours["rejected"], ""),
        "FET accepts it, but [only with the soft weights lowered](fet.md#differences-from-fet)": (
            [row for row in rows if "rules_only" in row],
            "",
        ),
        "[Not supported](fet.md)": (ours["not read"], ""),
        "Called impossible": (ours["impossible"], ""),
        "Our run failed": (ours["failed"], ""),
        "The totals disagree": ([row for row in rows if False in (row.get("fet_agrees"), row.get("we_agree"))], ""),
        "Not solved by us (meetings left out and rules broken)": (ours["unsolved"], " ({our_hard})"),
    }
    lines = (
        [title, ", ".join(f"`{Path(row['file']).stem}`{detail.format(**row)}" for row in some)]
        for title, (some, detail) in kinds.items()
        if some
    )
    return table("Losses|Files", "<<", lines)
