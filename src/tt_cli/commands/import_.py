"""`tt import`: an office's own list or timetable, as a workbook."""

from __future__ import annotations

import unicodedata
from pathlib import Path
from typing import Annotated, Any

import typer

from tt_core.model import InputError, Text

from .. import console, options

HELP = Text("Turn your own list of courses, or last year's timetable, into a workbook.")
_NEEDS_INTO = Text(
    "these are teachers' answers, and no list of courses. Name the workbook that they are for, with --into"
)


def command(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help=Text("Lists of courses or timetable grids: Excel, .ods or CSV.").en),
    ],
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help=Text("The folder to write to. Default: NAME-imported.").en),
    ] = None,
    sheets: Annotated[
        list[str] | None,
        typer.Option("--sheet", metavar="NAME", help=Text("Read only this sheet, even if hidden. May be repeated.").en),
    ] = None,
    pairs: Annotated[
        list[str] | None,
        typer.Option(
            "--map",
            metavar="FIELD=COLUMN",
            help=Text("Say what a column is, by its header or letter: teachers=G. May be repeated.").en,
        ),
    ] = None,
    layout: Annotated[
        Path | None,
        typer.Option(
            "--layout",
            metavar="FILE",
            help=Text("Read as this layout.toml says, and do not guess.").en,
        ),
    ] = None,
    dropped: Annotated[
        list[str] | None,
        typer.Option(
            "--drop-habit",
            metavar="NAME",
            help=Text("Do not keep this habit of the file's timetable. May be repeated.").en,
        ),
    ] = None,
    no_habits: Annotated[
        bool, typer.Option("--no-habits", help=Text("Keep none of the habits of the file's timetable.").en)
    ] = False,
    into: Annotated[
        Path | None,
        typer.Option(
            "--into",
            metavar="WORKBOOK",
            help=Text(
                "Merge a list, or the teachers' answers, into a copy of this workbook, and keep what you have added."
            ).en,
        ),
    ] = None,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
    lang: options.Lang = None,
) -> None:
    from tt_core.importing import NotImported, import_file
    from tt_core.importing.forms.collecting import are_answers

    from ..views import imported as view

    # These options say how a list is to be read, so with any of them it is one.
    is_list = bool(sheets or pairs or layout)
    if not is_list and are_answers(files, encoding, are_expected=into is not None):
        if into is None:
            console.fail(_NEEDS_INTO)
        from tt_core.importing.forms.returns import take_answers

        from ..views.answers import say_returned, say_returned_json

        returned = take_answers(files, into, out, encoding)
        console.follow_input(returned.language)
        return (say_returned_json if as_json else say_returned)(returned)
    chosen: dict[str, Any] = {
        "sheets": sheets or (),
        "mapping": _mapping(pairs),
        "language": lang.value if lang else None,
        "encoding": encoding,
        "layout": layout,
        "dropped_habits": ["all"] if no_habits else dropped or (),
    }
    try:
        taken = None
        if into is not None:  # the editor of workbooks is slow to load
            from tt_core.importing.merge.lists import import_into

            taken = import_into(files, into, out, **chosen)
        found = taken.imported if taken else import_file(files, out, **chosen)
    except NotImported as stopped:
        console.follow_input(stopped.language)
        (view.say_stopped_json if as_json else view.say_stopped)(stopped)
        raise
    console.follow_input(found.language)
    (view.say_json if as_json else view.say_imported)(found, taken)


def suggest(source: Path, error: InputError) -> None:
    """After another command has refused a file that looks like an office's own list or grid."""
    about_it = [note for note in error.notes if note.origin and note.origin.file == source.name]
    if not about_it or source.suffix.lower() in (".ctt", ".ectt", ".exam", ".fet", ".xml"):
        return
    from tt_core.formats.workbook.schema.sheets import SHEET_NAMES
    from tt_core.importing import looks_importable
    from tt_core.system.shell import command_line

    sheets = {SHEET_NAMES.get(Path(note.origin.sheet).stem) for note in about_it if note.origin}
    # Its courses were read as ours, and looking through its many enrolments would be slow.
    if sheets == {"Enrolments"}:
        return
    line = command_line(["tt", "import", str(source)])
    if not any(line in note.text.en for note in about_it) and looks_importable(source):
        console.tell(
            Text(
                "This looks like a list or a timetable in a layout of its own. To turn it into a workbook: {line}",
                line=line,
            )
        )


def _mapping(pairs: list[str] | None) -> dict[str, list[str]]:
    mapping: dict[str, list[str]] = {}
    for pair in pairs or ():
        field, equals, column = (part.strip() for part in unicodedata.normalize("NFKC", pair).partition("="))
        if not field or not equals:
            console.fail(Text("--map takes FIELD=COLUMN, as in --map teachers=G, not “{pair}”", pair=pair))
        mapping.setdefault(field, []).append(column)
    return mapping
