"""`tt check`: the input alone, or a timetable against it."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from tt_core.model import Note, Problem, Text, Timetable

from .. import console, options
from ..console import Exit
from ..progress import waiting

FORMAT = 1


HELP = Text("Check the input alone, or list every broken rule and unmet goal of a timetable.")


def command(
    source: options.Input,
    timetable: Annotated[
        Path | None,
        typer.Argument(
            metavar="[TIMETABLE]", help=Text("timetable.csv, timetable.xlsx, a .sol or .sln, or a locked .fet file.").en
        ),
    ] = None,
    no_sections: options.NoSections = False,
    terms: options.Terms = None,
    weights: options.Weights = None,
    exams: options.Exams = False,
    skip_unsupported: options.SkipUnsupported = False,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
    lang: options.Lang = None,
) -> None:
    from tt_core.search.terms import select_terms

    # A timetable may name the courses of every term, so it is read against the whole input.
    whole = options.load_problem(
        source, skip_unsupported=skip_unsupported, encoding=encoding, weights=weights, exams=exams
    )
    problem, notes = select_terms(whole, terms)
    console.warn(notes)
    if timetable is None:
        from ..views.solve import explain_command

        _check_input(
            problem, explain_command(str(source), terms, skip_unsupported, encoding, exams=exams), as_json=as_json
        )
    else:
        _check_timetable(problem, options.load_timetable(timetable, whole, no_sections=no_sections), as_json=as_json)


def _check_input(problem: Problem, explain: str, *, as_json: bool) -> None:
    from tt_core.diagnosis import precheck, short_of_places
    from tt_core.reports.record import reason_json

    from ..views.check import say_input

    reasons = precheck(problem) + short_of_places(problem)
    if as_json:
        listed = [reason_json(reason, console.language()) for reason in reasons]
        status = {"status": "impossible"} if reasons else {}
        console.say_json({"format": FORMAT, **status, "reasons": listed, **_reading(problem), **_doubts(problem)})
    else:
        say_input(problem, reasons, explain)
    console.finish(Exit.IMPOSSIBLE if reasons else Exit.OK)


def _check_timetable(problem: Problem, timetable: Timetable, *, as_json: bool) -> None:
    from tt_core import scoring
    from tt_core.reports.record import reason_json
    from tt_core.scoring.crowding import crowding_record

    from ..views.check import say_score
    from ..views.solve import print_crowding

    with waiting("score"):
        score = scoring.check(problem, timetable)
        on_dates = []
        if problem.has_dated_rows:
            from tt_core.advice.dates import date_reasons

            on_dates = date_reasons(problem, timetable, score)
    if as_json:
        status = "incomplete" if score.hard else "complete"
        console.say_json(
            {
                "format": FORMAT,
                "status": status,
                **scoring.as_json(problem, score, console.language()),
                **({"reasons": [reason_json(reason, console.language()) for reason in on_dates]} if on_dates else {}),
                **_doubts(problem),
                **crowding_record(problem, timetable),
            }
        )
    else:
        print_crowding(problem, timetable)
        say_score(problem, score, on_dates)
    console.finish(Exit.INCOMPLETE if score.hard else Exit.OK)


def _reading(problem: Problem) -> dict[str, Any]:
    from tt_core.reports.dates import tally_record

    from ..views.check import term_overlaps

    columns = [
        {
            "sheet": column.origin.sheet,
            "cell": column.origin.cell,
            "header": column.header,
            "taken_for": column.taken_for and column.taken_for.en,
            "sample": column.sample,
        }
        for column in problem.columns
    ]
    return {
        "columns": columns,
        "terms": [{"name": name, "overlaps": others} for name, others in term_overlaps(problem).items()],
        "weekday_counts": [tally_record(problem, tally) for tally in problem.calendar.tallies.values()],
    }


def _doubts(problem: Problem) -> dict[str, Any]:
    from tt_core.scoring.coverage import not_covered

    return {"warnings": list(map(_note, problem.notes)), "not_covered": list(map(_note, not_covered(problem)))}


def _note(note: Note) -> dict[str, str]:
    return {
        "kind": note.kind,
        "severity": note.severity.name.lower(),
        "cell": note.origin.cell if note.origin else "",
        "text": note.text(console.language()),
    }
