"""Cost on the instances of ITC-2007, track 3."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from statistics import mean

from measuring import Row, Setup, Tasks, grouped, table
from peers import yardstick

import tt_core

OURS, PEER = "Komawari", "The yardstick"
INSTANCES = [f"comp{n:02}" for n in range(1, 22) if n not in (11, 15)]
# Means over INSTANCES.
PUBLISHED = {
    "The competition's winner (Müller 2009), as published": 91.4,
    "The best published average (Kiefer et al. 2017), as quoted in arXiv:2201.07525": 77.7,
    "The best known solutions": 66.0,
}


def tasks(setup: Setup) -> Tasks:
    paths = {path.stem: path for path in sorted((setup.data / "cbctt").glob("*ctt"))}
    seconds = setup.sizes.itc_seconds
    for budget in (seconds / 10, seconds, 6 * seconds):
        for seed in range(1, setup.sizes.itc_seeds + 1):
            for name in filter(paths.__contains__, INSTANCES):
                # In turn, so that a slow spell of the machine falls on both alike.
                key = {"instance": name, "seconds": budget, "seed": seed}
                yield key | {"solver": OURS}, partial(run, paths[name], budget, seed)
                if setup.yardstick and budget <= seconds:
                    yield key | {"solver": PEER}, partial(run, paths[name], budget, seed, setup.yardstick)
    for name in sorted(paths.keys() - set(INSTANCES)):
        yield {"instance": name}, partial(first, paths[name])


def run(path: Path, seconds: float, seed: int, peer: list[str] | None = None) -> Row:
    problem = tt_core.read(path)
    if peer:
        score = tt_core.check(problem, yardstick.solve(peer, path, problem, seconds, seed))
    else:
        score = tt_core.solve(problem, time=seconds, seed=seed, jobs=1, restarts=1).score
    return {"hard": score.hard, "soft": score.soft}


def first(path: Path) -> Row:
    result = tt_core.solve(tt_core.read(path), first=True, restarts=1)
    return {"hard": result.score.hard, "search": result.search_seconds}


def tables(rows: list[Row], setup: Setup) -> str:
    raced, others = ([row for row in rows if ("solver" in row) is wanted] for wanted in (True, False))
    runs = grouped(raced, "solver", "seconds")
    means = {key: mean(row["soft"] for row in some) for key, some in runs.items()}

    def figures(solver: str, seconds: float, numbers: tuple[int, ...]) -> str:
        ours, peers = (
            [row["soft"] for row in runs.get((side, seconds), ()) if int(row["instance"][-2:]) % 2 in numbers]
            for side in (solver, PEER)
        )
        ratio = f" ({mean(ours) / mean(peers):.3f})" if solver == OURS and ours and peers else ""
        return f"{mean(ours):.1f}{ratio}" if ours else ""

    lines = [
        [
            solver,
            f"{seconds:g} s",
            len(some),
            sum(row["hard"] > 0 for row in some),
            *(figures(solver, seconds, numbers) for numbers in ((0, 1), (1,), (0,))),
        ]
        for (solver, seconds), some in runs.items()
    ]
    parts = []
    if len(grouped(raced, "instance")) == len(INSTANCES):  # or the published means are of something else
        lines += [[name, "", "", "", cost, "", ""] for name, cost in PUBLISHED.items()]
        plot(means, setup.page.parent / "images" / "cost.png")
        parts.append("![Mean cost against time](images/cost.png)")
    if others:
        complete = [row for row in others if not row["hard"]]
        parts.append(
            f"With `--first` and one restart, {len(complete)} of {len(others)} further instances are complete, the "
            f"slowest after {max((row['search'] for row in complete), default=0):.2f} s of search:\n"
            + ", ".join(row["instance"] + " (not complete)" * bool(row["hard"]) for row in others)
            + "."
        )
    header = "Solver|Time an instance|Runs|Not feasible|Mean cost|Odd instances|Even instances"
    return "\n\n".join([table(header, "<>>>>>>", lines), *parts])


def plot(means: dict[tuple[str, float], float], image: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for solver, marker in ((OURS, "o"), (PEER, "s")):
        if points := [(seconds, cost) for (name, seconds), cost in means.items() if name == solver]:
            axes.semilogx(*zip(*points, strict=True), marker=marker, label=solver)
    for label, cost in zip(("best published average", "best known"), list(PUBLISHED.values())[1:], strict=True):
        axes.axhline(cost, color="0.5", linestyle=":", linewidth=1)
        axes.annotate(label, (0.01, cost), xycoords=("axes fraction", "data"), va="bottom", color="0.3")
    times = sorted({seconds for _, seconds in means})
    axes.set_xticks(times, [f"{each:g}" for each in times])
    axes.set(xlabel="seconds an instance, on one core", ylabel="mean cost (lower is better)")
    axes.legend(frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    image.parent.mkdir(exist_ok=True)
    figure.savefig(image, dpi=110)
