"""`tt sweep`: many runs, and what they say about a setting."""

from __future__ import annotations

import math
import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tt_core.model import Text

from .. import console, options, search_options
from ..console import Exit
from ..progress import ProgressBar

if TYPE_CHECKING:
    from tt_core.sweep import Plan, Store, Subject, Tally


HELP = Text("Run inputs x settings x seeds, and summarise the runs.")


def command(
    sources: Annotated[list[Path], typer.Argument(metavar="INPUT...", help=Text("Inputs, as for tt solve.").en)],
    seeds: Annotated[str, typer.Option("--seeds", metavar="RANGES", help=Text("As in 1-1000 or 1,5,10-20.").en)],
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=V1,V2",
            help=Text("Values of a weight, a search parameter or `method`. May be repeated.").en,
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help=Text("The folder to start or go on in. Default: NAME-sweep.").en),
    ] = None,
    time: Annotated[
        float | None, typer.Option("--time", metavar="SECONDS", help=Text("Wall time for each run.").en)
    ] = None,
    moves: search_options.Moves = None,
    first: search_options.First = False,
    restarts: Annotated[int, typer.Option("--restarts", metavar="N", help=Text("Restarts within each run.").en)] = 1,
    jobs: search_options.Jobs = None,
    method: Annotated[
        search_options.MethodName | None,
        typer.Option("--method", case_sensitive=False, help=Text("The same as --set method=NAME. Default: tuned.").en),
    ] = None,
    terms: options.Terms = None,
    earlier: search_options.Earlier = None,
    no_sections: options.NoSections = False,
    anyway: search_options.Anyway = False,
    target: Annotated[
        float | None,
        typer.Option("--target", metavar="COST", help=Text("For the time to target. Default: the best median.").en),
    ] = None,
    scheduler: search_options.Scheduler = None,
    exams: options.Exams = False,
    skip_unsupported: options.SkipUnsupported = False,
    encoding: options.Encoding = None,
    quiet: options.Quiet = False,
    lang: options.Lang = None,
) -> None:
    from tt_core.reports import check_folder
    from tt_core.search.budget import Budget, count_jobs
    from tt_core.sweep import Store, make_plan, parse_seeds

    grid = _grid(settings, method)
    spans, n_jobs = parse_seeds(seeds), count_jobs(jobs)
    budget = Budget(time=time, moves=moves, first=first, restarts=restarts)
    if target is not None and not 0 <= target < math.inf:
        console.fail(Text("--target must be a cost of 0 or more"))
    distinct = {os.path.realpath(source): source for source in sources}.values()
    subjects = [
        _subject(source, terms, earlier, no_sections, skip_unsupported, encoding, exams, quiet) for source in distinct
    ]
    console.follow_input(subjects[0].problem.language)
    plan = make_plan(
        subjects,
        spans,
        grid,
        budget,
        terms=terms or (),
        earlier=None if earlier is None else str(earlier),
        anyway=anyway,
        skip_unsupported=skip_unsupported,
        encoding=encoding,
        no_sections=no_sections,
        exams=exams,
    )
    if not anyway:
        _refuse_impossible(plan)
    folder = Path(f"{subjects[0].problem.name or sources[0].stem}{'-exams' * exams}-sweep") if out is None else out
    for subject in subjects:
        check_folder(subject.problem, folder)
    with Store(folder, plan) as store:
        tally = _run(plan, store, n_jobs, scheduler, quiet)
        _summarise(plan, store, tally, target, quiet)
    if tally.missing:
        text = Text(
            "{missing:,} of {n_runs:,} runs are missing; the same command goes on with them",
            missing=tally.missing,
            n_runs=plan.n_runs,
        )
        console.warn([text])
    solved = {case.subject for case in plan.cases if store.sample(case).costs}
    if tally.interrupted:
        console.finish(Exit.INTERRUPTED)
    console.finish(Exit.INCOMPLETE if tally.missing or len(solved) < len(subjects) else Exit.OK)


def _grid(settings: list[str] | None, method: str | None) -> dict[str, list[str]]:
    given = options.parse_settings([*(settings or ()), *([f"method={method}"] if method else ())])
    return {name: [value.strip() for value in values.split(",")] for name, values in given.items()}


def _subject(
    source: Path,
    terms: list[str] | None,
    earlier: Path | None,
    no_sections: bool,
    skip_unsupported: bool,
    encoding: str | None,
    exams: bool,
    quiet: bool,
) -> Subject:
    from tt_core.search.terms import narrow_timetable, select_terms
    from tt_core.sweep import Subject

    whole = options.load_problem(source, skip_unsupported=skip_unsupported, encoding=encoding, exams=exams, quiet=quiet)
    problem, notes = select_terms(whole, terms)
    console.warn(notes)
    start = None if earlier is None else options.load_timetable(earlier, whole, earlier=True, no_sections=no_sections)
    return Subject(path=str(source), problem=problem, earlier=start and narrow_timetable(start, whole, problem))


def _refuse_impossible(plan: Plan) -> None:
    from tt_core.diagnosis import precheck

    from ..views.solve import explain_command, print_proofs

    for subject in plan.subjects:
        if proofs := precheck(subject.problem):
            console.say(subject.path)
            print_proofs(
                proofs,
                explain_command(subject.path, plan.terms, plan.skip_unsupported, plan.encoding, exams=plan.exams),
                console.say,
            )
            console.finish(Exit.IMPOSSIBLE)


def _run(plan: Plan, store: Store, jobs: int, scheduler: str | None, quiet: bool) -> Tally:
    from tt_core.search.executors import open_executor
    from tt_core.sweep import Tally, run_sweep

    if not store.count_missing():
        return Tally(ran=0, missing=0, interrupted=False)
    total = plan.n_runs
    with (
        ProgressBar(Text("Sweeping"), quiet=quiet) as bar,
        open_executor(jobs, scheduler, bar.warn, takes_part=False) as executor,
    ):
        return run_sweep(plan, store, executor, bar.warn, lambda n: bar.show(n / total, f"{n:,}/{total:,}"))


def _print_in_folds(rows: Sequence[Sequence[console.Message]]) -> None:
    """A table that is too wide goes on below itself, with its first column again."""
    widths = [max(console.width(console.words(cell)) for cell in column) + 2 for column in zip(*rows, strict=True)]
    room = max(100, shutil.get_terminal_size().columns) - widths[0]
    folds: list[list[int]] = [[]]
    for column in range(1, len(widths)):
        if folds[-1] and sum(widths[shown] for shown in folds[-1]) + widths[column] > room:
            folds.append([])
        folds[-1].append(column)
    for fold in folds:
        console.say_table(([row[0], *(row[column] for column in fold)] for row in rows), align="<" + ">" * len(fold))
        console.say()


def _summarise(plan: Plan, store: Store, tally: Tally, target: float | None, quiet: bool) -> None:
    from tt_core.formats.output_folder import list_names
    from tt_core.sweep.page import write_page
    from tt_core.sweep.tables import builds_note, studies
    from tt_core.system.shell import command_line

    if not (found := studies(store.samples, target)):
        return
    caveat = builds_note(store.builds)
    common, list_name = command_line(plan.common_options), list_names(plan.subjects[0].problem)[0]
    console.warn(write_page(store.folder, found, common, caveat, console.language(), list_name))
    console.warn([caveat] if caveat else [])
    if quiet:
        return
    for study in found:
        console.say(f"== {study.input} {study.fixed}".rstrip())
        for table in study.tables():
            console.say(table.title)
            _print_in_folds(table.rows)
    had = plan.n_runs - tally.ran - tally.missing
    earlier = Text(" ({n:,} were there already)", n=had) if had else ""
    console.say(
        Text(
            "Runs made: {ran:,}{earlier}. See {folder}: runs.csv, sweep.html, and the best timetables in best/",
            ran=tally.ran,
            earlier=earlier,
            folder=store.folder,
        )
    )
