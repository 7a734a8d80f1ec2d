"""`tt solve`: an input in, a timetable out."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from tt_core.model import Problem, Result, Text

from .. import console, options, search_options
from ..console import Exit
from ..progress import ProgressBar, waiting

STATUSES = {
    "complete": Exit.OK,
    "incomplete": Exit.INCOMPLETE,
    "impossible": Exit.IMPOSSIBLE,
    "interrupted": Exit.INTERRUPTED,
}


HELP = Text("Make a timetable.")


def command(
    source: options.Input,
    out: options.Out = None,
    seed: Annotated[
        int, typer.Option("--seed", metavar="N", help=Text("Another seed gives another timetable.").en)
    ] = 1,
    time: search_options.Time = None,
    moves: search_options.Moves = None,
    first: search_options.First = False,
    restarts: Annotated[
        int | None,
        typer.Option(
            "--restarts",
            metavar="N",
            help=Text("Independent runs; the best wins. Default: 2, or with --time, one a job.").en,
        ),
    ] = None,
    jobs: search_options.Jobs = None,
    method: search_options.Method = search_options.MethodName.tuned,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=VALUE", help=Text("A goal's weight or a search parameter. May be repeated.").en
        ),
    ] = None,
    terms: options.Terms = None,
    earlier: search_options.Earlier = None,
    no_sections: options.NoSections = False,
    anyway: search_options.Anyway = False,
    formats: options.Formats = None,
    public: options.Public = False,
    scheduler: search_options.Scheduler = None,
    exams: options.Exams = False,
    skip_unsupported: options.SkipUnsupported = False,
    encoding: options.Encoding = None,
    quiet: options.Quiet = False,
    lang: options.Lang = None,
) -> None:
    from tt_core.reports import write_outputs
    from tt_core.reports.departures import imported_timetable
    from tt_core.search.interrupts import Interrupts
    from tt_core.search.solver import solve

    from ..views.solve import explain_command, print_proofs, print_summary

    chosen_formats, chosen_settings = options.parse_formats(formats), options.parse_settings(settings)
    problem = options.load_problem(
        source, skip_unsupported=skip_unsupported, encoding=encoding, exams=exams, quiet=quiet
    )
    folder = options.out_folder(problem, source, out, public=public)
    names_students = problem.students or any(not cohort.classes for cohort in problem.cohorts)
    office = _office_folder(problem, source, folder) if public and names_students else None
    start = None if earlier is None else options.load_timetable(earlier, problem, earlier=True, no_sections=no_sections)
    if earlier and start and start.enrolments:
        from tt_core.history.alterations import with_alterations

        start = with_alterations(problem, start, earlier, folder)
    imported = None if quiet or exams else imported_timetable(source, problem)  # now, since the result may replace it
    with ProgressBar(Text("Searching"), quiet=quiet) as bar:
        result = solve(
            problem,
            seed=seed,
            time=time,
            moves=moves,
            first=first,
            restarts=restarts,
            jobs=jobs,
            method=method.value,
            settings=chosen_settings,
            terms=terms,
            earlier=start,
            anyway=anyway,
            scheduler=scheduler,
            on_progress=bar.show,
            on_note=bar.warn,
            on_step=bar.wait,
        )
    # The search is paid for: one Ctrl-C does not throw it away.
    with Interrupts(), waiting("write", quiet=quiet):
        written = write_outputs(
            result,
            folder,
            formats=chosen_formats,
            language=console.language(),
            public=public,
            inputs=[source] if earlier is None else [source, earlier],
        )
        if office and result.timetable.placements:
            _keep_sections(result, office)
    console.warn(written.notes)
    explain = explain_command(str(source), terms, skip_unsupported, encoding, exams=exams)
    if result.status == "impossible":
        print_proofs(result.reasons, explain, console.tell if quiet else console.say)
    elif not quiet:
        print_summary(result, explain, first=first, imported=imported)
        console.say_written(written.folder, written.paths, written.backups)
    console.finish(STATUSES[result.status])


def _office_folder(problem: Problem, source: Path, public_folder: Path) -> Path:
    """Where the students' sections or seats go, since no public file has them."""
    office = options.out_folder(problem, source, None, public=False)
    if office.resolve().is_relative_to(public_folder.resolve()):
        console.fail(
            Text(
                "The students' sections are saved in {office}, so it cannot be public. Give --out another folder.",
                office=office,
            )
        )
    return office


def _keep_sections(result: Result, office: Path) -> None:
    from tt_core.reports.outputs import keep_for_the_office
    from tt_core.spelling.notation import notation

    try:
        path = keep_for_the_office(result, office)
    except OSError as error:
        console.fail(
            Text(
                "The students' sections could not be saved in {office} ({strerror}), so do not publish this.",
                office=office,
                strerror=error.strerror,
            )
        )
    console.tell(notation(result.problem.week).roll_kept.filled(path=path))
