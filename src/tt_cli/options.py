"""The arguments and options that several commands share, and the reading of them.

A command names its language option `lang: Lang = None`; main.py passes it on to the console.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tt_core.locale import LANGUAGES
from tt_core.model import Problem, Text, Timetable

from . import console
from .progress import waiting

FORMATS = ("csv", "xlsx", "html", "ics")


if TYPE_CHECKING:
    LanguageName = StrEnum
else:  # Typer takes its choices from an enum
    LanguageName = StrEnum("LanguageName", LANGUAGES)


Input = Annotated[
    Path,
    typer.Argument(
        metavar="INPUT",
        help=Text("A workbook (Excel, .ods, CSV or a folder of CSV files), .ctt, .ectt, .exam, .xml or .fet.").en,
    ),
]
Lang = Annotated[
    LanguageName | None,
    typer.Option(
        "--lang", case_sensitive=False, help=Text("The language of messages and outputs. Default: the input's.").en
    ),
]
Weights = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="GOAL=WEIGHT", help=Text("Change a goal's weight; 0 turns it off. May be repeated.").en
    ),
]
SkipUnsupported = Annotated[
    bool,
    typer.Option(
        "--skip-unsupported", help=Text("Go on without the constraints of a .fet file that are not supported.").en
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(
        "--encoding",
        metavar="NAME",
        help=Text("The encoding of CSV files that are not Unicode, such as cp932. Default: a guess.").en,
    ),
]
Terms = Annotated[
    list[str] | None,
    typer.Option(
        "--term", metavar="NAME", help=Text("Only this term, with those that overlap it. May be repeated.").en
    ),
]
Formats = Annotated[
    str | None,
    typer.Option("--formats", metavar="LIST", help=Text("What to write, out of csv,xlsx,html,ics.").en),
]
Out = Annotated[
    Path | None,
    typer.Option(
        "--out", metavar="DIR", help=Text("The folder to write to. Default: NAME-timetable, or NAME-public.").en
    ),
]
Public = Annotated[
    bool, typer.Option("--public", help=Text("Write hand-outs with no wishes, costs or students, to NAME-public.").en)
]
NoSections = Annotated[
    bool,
    typer.Option(
        "--no-sections", help=Text("Read only the times and rooms of the timetable, not who is in which section.").en
    ),
]
Exams = Annotated[
    bool,
    typer.Option(
        "--exams", help=Text("The exams of the Sittings sheet, not the lectures. Their folder is NAME-exams.").en
    ),
]
Json = Annotated[bool, typer.Option("--json", help=Text("Print JSON.").en)]
Quiet = Annotated[
    bool, typer.Option("--quiet", "-q", help=Text("No progress and no summary; only warnings and errors.").en)
]


def parse_settings(pairs: Iterable[str] | None) -> dict[str, str]:
    """`--set NAME=VALUE`, as many as were given. The values stay text: tt_core knows what each should be."""
    settings: dict[str, str] = {}
    for pair in pairs or ():
        name, _, value = (part.strip() for part in unicodedata.normalize("NFKC", pair).partition("="))
        if not name or not value:
            console.fail(Text("--set takes NAME=VALUE, as in --set teacher_idle=8, not “{pair}”", pair=pair))
        if settings.setdefault(name, value) != value:
            console.fail(Text("--set gives {name} twice", name=name))
    return settings


def parse_formats(text: str | None) -> tuple[str, ...] | None:
    """`--formats`; None leaves the choice to the writer."""
    if text is None:
        return None
    names = tuple(dict.fromkeys(name.lstrip(".") for name in text.lower().replace(",", " ").split()))
    if not names or not set(names) <= set(FORMATS):
        known = ",".join(FORMATS)
        console.fail(Text("--formats takes some of {known}, not “{text}”", known=known, text=text))
    return names


def load_problem(
    path: Path,
    *,
    skip_unsupported: bool = False,
    encoding: str | None = None,
    weights: Iterable[str] | None = None,
    terms: Iterable[str] | None = None,
    exams: bool = False,
    quiet: bool = False,
) -> Problem:
    """Read INPUT, take up its language and print its warnings. `weights` and `terms` are `--set` and `--term`."""
    from tt_core.formats import read
    from tt_core.search.settings import with_weights
    from tt_core.search.terms import select_terms

    with waiting("read", quiet=quiet):
        problem = read(path, skip_unsupported=skip_unsupported, encoding=encoding, exams=exams)
    console.follow_input(problem.language)
    console.warn(problem.notes)
    problem, notes = select_terms(with_weights(problem, parse_settings(weights)), terms)
    console.warn(notes)
    return problem


def load_timetable(path: Path, problem: Problem, *, earlier: bool = False, no_sections: bool = False) -> Timetable:
    """Read TIMETABLE, which may be the app's history, and print its warnings."""
    from tt_core.formats import read_timetable

    from .app_timetable import HISTORY_FILE, app_timetable, later_in_app

    if path.name == HISTORY_FILE:
        timetable = app_timetable(path, problem)
        timetable = replace(timetable, enrolments={}) if no_sections else timetable
    else:
        timetable = read_timetable(path, problem, earlier=earlier, sections=not no_sections)
        console.warn(later_in_app(path, problem, timetable))
    console.warn(timetable.notes)
    return timetable


def out_folder(problem: Problem, source: Path, out: Path | None, *, public: bool) -> Path:
    """`--out` or its default. Raises InputError if the files must not go there."""
    from tt_core.reports import check_folder, default_folder
    from tt_core.spelling.notation import notation

    folder = out or default_folder(problem.name or source.stem, notation(problem.week).list_name, public=public)
    check_folder(problem, folder, public=public)
    return folder
