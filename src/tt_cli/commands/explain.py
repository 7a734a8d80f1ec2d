"""`tt explain`: why there is no timetable, or where else a course could go in one."""

from __future__ import annotations

import math
import re
import unicodedata
from pathlib import Path
from typing import Annotated

import typer

from tt_core.model import Problem, Text, Timetable

from .. import console, options
from ..console import Exit

_EXITS = {"solvable": Exit.OK, "undecided": Exit.INCOMPLETE, "impossible": Exit.IMPOSSIBLE}


HELP = Text("Say why there is no timetable, or where else a course could go in one.")


def command(
    source: options.Input,
    timetable: Annotated[
        Path | None, typer.Argument(metavar="[TIMETABLE]", help=Text("With --course: the timetable to look into.").en)
    ] = None,
    course: Annotated[
        str | None,
        typer.Option("--course", metavar="ID", help=Text("The course to find other places for: its id or name.").en),
    ] = None,
    time: Annotated[
        float, typer.Option("--time", metavar="SECONDS", help=Text("The time limit of a proof.").en)
    ] = 60.0,
    terms: options.Terms = None,
    weights: options.Weights = None,
    exams: options.Exams = False,
    skip_unsupported: options.SkipUnsupported = False,
    encoding: options.Encoding = None,
    no_sections: options.NoSections = False,
    as_json: options.Json = False,
    lang: options.Lang = None,
) -> None:
    if (timetable is None) != (course is None):
        console.fail(Text("a timetable and --course go together: tt explain INPUT TIMETABLE --course ID"))
    if not 0 < time < math.inf:
        console.fail(Text("--time must be a number of seconds above 0"))
    # A timetable names the courses of every term, so it is read against the whole input.
    problem = options.load_problem(
        source,
        skip_unsupported=skip_unsupported,
        encoding=encoding,
        weights=weights,
        exams=exams,
        terms=None if timetable else terms,
    )
    if timetable is not None and course is not None:
        given = options.load_timetable(timetable, problem, no_sections=no_sections)
        rows = () if as_json else _rows_of_section(problem, course)  # the JSON is about one course
        for course_id in rows or [_find_course(problem, course)]:
            _show_course(problem, given, course_id, as_json=as_json)
    else:
        _prove(source, problem, time, as_json=as_json)


def _prove(source: Path, problem: Problem, seconds: float, *, as_json: bool) -> None:
    from tt_core.diagnosis.proof.explanation import explain
    from tt_core.diagnosis.proof.records import explanation_json
    from tt_core.editing.mends import confirming
    from tt_core.search.solver import quick_timetable

    from ..views.explain import say_explanation

    explanation = explain(problem, seconds=seconds, search=quick_timetable, confirm=confirming(source, problem))
    if as_json:
        console.say_json(explanation_json(problem, explanation, console.language()))
    else:
        say_explanation(problem, explanation, seconds)
    console.finish(_EXITS[explanation.status])


def _show_course(problem: Problem, timetable: Timetable, course: str, *, as_json: bool) -> None:
    from tt_core.advice.alternatives import alternatives
    from tt_core.reports.alternatives import alternatives_json

    from ..views.explain import say_alternatives

    found = alternatives(problem, timetable, course)
    if as_json:
        console.say_json(alternatives_json(problem, course, found, console.language()))
    else:
        say_alternatives(problem, course, found)


def _rows_of_section(problem: Problem, wanted: str) -> list[str]:
    """`M-A/1` and `M-A/2` for `M-A`, if that is a section of several rows."""
    numbered = re.compile(rf"{re.escape(wanted)}/\d+", re.IGNORECASE)
    return [] if wanted in problem.course else list(filter(numbered.fullmatch, problem.course))


def _find_course(problem: Problem, wanted: str) -> str:
    from tt_core.spelling.names import nearest

    def fold(text: str) -> str:
        return unicodedata.normalize("NFKC", text).casefold().strip()

    if wanted in problem.course:
        return wanted
    key = fold(wanted)
    found = [course.id for course in problem.courses if fold(course.id) == key]
    found = found or [course.id for course in problem.courses if any(fold(row.code) == key for row in course.listings)]
    found = found or [course.id for course in problem.courses if any(fold(row.name) == key for row in course.listings)]
    if len(found) == 1:
        return found[0]
    if found:
        ids = ", ".join(found[:12]) + ", …" * (len(found) > 12)
        console.fail(
            Text(
                "{n} courses are called “{wanted}”; give one of their ids: {ids}", n=len(found), wanted=wanted, ids=ids
            )
        )
    if near := nearest(wanted, (word for course in problem.courses for word in (course.name, course.id))):
        console.fail(Text("there is no course “{wanted}”. Did you mean {near}?", wanted=wanted, near=near))
    console.fail(Text("there is no course “{wanted}”", wanted=wanted))
