"""`tt export`: the hand-outs of a timetable that exists."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from tt_core.model import Problem, Result, Text, Timetable
from tt_core.search.interrupts import Interrupts

from .. import console, options
from ..console import Exit

HELP = Text("Write the hand-outs of a timetable again, with no search, or print one week.")


def command(
    source: options.Input,
    timetable: Annotated[
        Path,
        typer.Argument(
            metavar="TIMETABLE", help=Text("timetable.csv or timetable.xlsx, a .sol or .sln, or a locked .fet.").en
        ),
    ],
    out: options.Out = None,
    show: Annotated[
        list[str] | None,
        typer.Option(
            "--show",
            metavar="NAME",
            help=Text(
                "Print a class's, teacher's, room's or student's week. Writes no files unless --out or --formats "
                "is given. May be repeated."
            ).en,
        ),
    ] = None,
    formats: options.Formats = None,
    public: options.Public = False,
    since: Annotated[
        Path | None,
        typer.Option("--since", metavar="TIMETABLE", help=Text("List what has changed since an earlier timetable.").en),
    ] = None,
    like: Annotated[
        Path | None,
        typer.Option(
            "--like",
            metavar="FILE",
            help=Text(
                "Write a copy of your own list or grid, with the new days, times, rooms and teachers. Writes no "
                "hand-outs unless --formats is given."
            ).en,
        ),
    ] = None,
    no_sections: options.NoSections = False,
    terms: options.Terms = None,
    weights: options.Weights = None,
    exams: options.Exams = False,
    skip_unsupported: options.SkipUnsupported = False,
    encoding: options.Encoding = None,
    quiet: options.Quiet = False,
    lang: options.Lang = None,
) -> None:
    from tt_core.reports import write_outputs

    if like is not None and public:
        console.fail(Text("--like writes the office's own file, so it does not go with --public."))
    if like is not None and exams:
        console.fail(Text("--like writes a list of lectures, so it does not go with --exams."))
    chosen = options.parse_formats(formats)
    # The timetable is read against every term, so that the rows of the others are not mistakes.
    whole = options.load_problem(
        source, skip_unsupported=skip_unsupported, encoding=encoding, weights=weights, exams=exams
    )
    given = options.load_timetable(timetable, whole, no_sections=no_sections)
    earlier = (
        None if since is None else options.load_timetable(since, whole, earlier=True, no_sections=no_sections or public)
    )
    result = _judged(whole, given, earlier, terms)
    if show:
        _show(result, show)
    if like is not None:
        folder = options.out_folder(whole, source, out, public=False)
        _write_like(like, (source, timetable), (whole, given), result, folder, encoding, quiet=quiet)
    if chosen is not None or (like is None and (not show or public or out is not None)):
        folder = options.out_folder(whole, source, out, public=public)
        with Interrupts():
            written = write_outputs(
                result,
                folder,
                formats=chosen,
                language=console.language(),
                public=public,
                public_changes=True,
                inputs=[source, timetable],
            )
        console.warn(written.notes)
        if not quiet:
            console.say_written(written.folder, written.paths, written.backups)
    if hard := result.score.hard:
        text = Text(
            "this timetable is incomplete (broken rules and unplaced meetings: {hard}); tt check lists them", hard=hard
        )
        console.warn([text])
    console.finish(Exit.INCOMPLETE if hard else Exit.OK)


def _judged(whole: Problem, given: Timetable, earlier: Timetable | None, terms: list[str] | None) -> Result:
    from tt_core.api import judge
    from tt_core.search.terms import narrow_timetable, select_terms

    problem, notes = select_terms(whole, terms)
    console.warn(notes)
    return judge(
        problem, narrow_timetable(given, whole, problem), earlier and narrow_timetable(earlier, whole, problem)
    )


def _write_like(
    file: Path,
    inputs: tuple[Path, Path],
    solved: tuple[Problem, Timetable],
    result: Result,
    folder: Path,
    encoding: str | None,
    *,
    quiet: bool,
) -> None:
    """`result` has only the terms that were asked for."""
    from tt_core.editing.contents import Contents
    from tt_core.importing.saving import LAYOUT
    from tt_core.importing.write_back import export_like, fill_in

    workbook = Contents.load(inputs[0])
    layout = folder / LAYOUT if (folder / LAYOUT).is_file() else None
    only = {course.id for course in result.problem.courses}
    filled = fill_in(file, workbook, solved, layout=layout, encoding=encoding, only=only)
    path, backup = export_like(filled, folder, [file, *inputs])
    console.warn(filled.notes)
    if not quiet:
        console.say(filled.summary)
        console.say_written(folder, [path], filter(None, [backup]))


def _show(result: Result, names: list[str]) -> None:
    import shutil

    from tt_core.reports.outputs import reports_of

    columns = shutil.get_terminal_size((120, 24)).columns
    console.say("\n\n".join(reports_of(result.problem).shown(result, names, console.language(), columns)))
