"""Printing for people: results to stdout, the rest to stderr, in the user's language and never as markup."""

from __future__ import annotations

import codecs
import json
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from enum import IntEnum
from pathlib import Path
from typing import Any, NoReturn, TextIO

import typer

from tt_core.locale import closest_language
from tt_core.model import InputError, Language, Note, Text
from tt_core.model.notes import grouped
from tt_core.spelling.width import width as width

from . import process
from .remedies import with_its_remedy

Message = str | Callable[[Language], str]  # a Text and a Note are both called with a language

MOST_PLACES = 8
MOST_REPEATS = 3  # of one mistake, each on a line of its own
_CONTROLS = dict.fromkeys([*range(9), *range(11, 32), *range(127, 160)], " ")  # a cell must not drive the terminal

_chosen: Language | None = None
_of_input: Language | None = None


class Exit(IntEnum):
    OK = 0
    INCOMPLETE = 1  # for `explain`: not decided in time
    BAD_INPUT = 2
    IMPOSSIBLE = 3
    FAULT = 70  # of ours, not the user's
    INTERRUPTED = 130


def choose_language(chosen: Language | None) -> None:
    """Start a command with its `--lang`."""
    global _chosen, _of_input
    _chosen, _of_input = chosen, None


def follow_input(of_input: Language) -> None:
    global _of_input
    _of_input = of_input


def language(default: Language = "en") -> Language:
    """`--lang` if it was given, or else the input's language once that has been read."""
    return _chosen or _of_input or default


def system_language() -> Language:
    import locale

    system = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), None)
    return closest_language(system or locale.setlocale(locale.LC_CTYPE))


def words(message: Message) -> str:
    if isinstance(message, Note):
        message = replace(message, text=with_its_remedy(message.text))
    elif isinstance(message, Text):
        message = with_its_remedy(message)
    return (message if isinstance(message, str) else message(language())).translate(_CONTROLS)


def write(stream: TextIO | None, text: str) -> None:
    """Write at once. A reader that has gone, as in `tt solve ... | head`, changes neither the work nor the status."""
    if stream is None:
        return
    try:
        try:
            stream.write(text)
        except UnicodeEncodeError:
            stream.write(text.encode(stream.encoding, "replace").decode(stream.encoding))
        stream.flush()
    except OSError as error:
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if stream is sys.stdout and not _reader_left(error):
            raise


def _reader_left(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == 22)


def say(message: Message = "") -> None:
    """A line of the result."""
    write(sys.stdout, words(message) + "\n")


def say_json(value: Any) -> None:
    """JSON is UTF-8; on any other console, escapes keep every name intact."""
    utf8 = codecs.lookup(getattr(sys.stdout, "encoding", None) or "utf-8").name == "utf-8" and not process.recoded()
    write(sys.stdout, json.dumps(value, ensure_ascii=not utf8, indent=2) + "\n")


def say_written(folder: Path, paths: Iterable[Path], backups: Iterable[Path] = ()) -> None:
    names = ", ".join(dict.fromkeys(path.relative_to(folder).parts[0] for path in paths))
    say(Text("Wrote {names} in {folder}", names=names, folder=folder))
    if kept := ", ".join(path.name for path in backups):
        say(Text("The earlier timetable is kept as {kept}", kept=kept))


def tell(message: Message) -> None:
    """A line that is no part of the result."""
    write(sys.stderr, words(message) + "\n")


def warn(notes: Iterable[Message]) -> None:
    """One message for each kind, the worst first."""
    for group in grouped(map(_as_note, notes)):
        line = _with_the_rest(group)
        tell(Text("warning: {line}", line=line))


def _as_note(message: Message) -> Note:
    return message if isinstance(message, Note) else Note(Text.verbatim(words(message)))


def _with_the_rest(group: Sequence[Note]) -> str:
    """The first note in full, and where the others are."""
    first, *rest = group
    places = list(dict.fromkeys(filter(None, (_place(note, first) for note in rest))))
    if not places:
        return "\n  ".join(dict.fromkeys(map(words, group)))
    shown = ", ".join(places[:MOST_PLACES]) + ", ..." * (len(places) > MOST_PLACES)
    return words(first) + words(Text("\n  {n:,} more like it: {shown}", n=len(rest), shown=shown))


def _place(note: Note, first: Note) -> str:
    cell = (note.origin.cell or note.origin.file) if note.origin else ""
    return f"{cell} ({note.about[:30]})" if cell and note.about not in ("", first.about) else cell


def refuse(error: InputError) -> None:
    """Its mistakes in their order. The same one in many cells is told once."""
    follow_input(language(error.language))
    warn(error.warnings)
    alike: dict[Text, list[Note]] = {}
    for note in error.notes:
        alike.setdefault(note.text, []).append(note)
    for note in error.notes:
        group = alike[note.text]
        if len(group) <= MOST_REPEATS:
            complain(note)
        elif note is group[0]:
            complain(_with_the_rest(group))


def complain(message: Message) -> None:
    line = words(message)
    tell(Text("error: {line}", line=line))


def fail(text: Text) -> NoReturn:
    """Stop for bad usage, with status 2."""
    raise InputError([Note(text)], language())


def finish(status: Exit | int) -> NoReturn:
    raise typer.Exit(int(status))


def pad(text: str, columns: int, *, right: bool = False) -> str:
    spaces = " " * (columns - width(text))
    return spaces + text if right else text + spaces


def say_table(rows: Iterable[Sequence[Message]], *, align: str = "", indent: int = 2) -> None:
    """Rows of equal length, in columns. `align` has a `<` or a `>` for each column; the default is `<`."""
    cells = [[words(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (pad(cell, widths[i], right=align[i : i + 1] == ">") for i, cell in enumerate(row))
        say((" " * indent + "  ".join(padded)).rstrip())
