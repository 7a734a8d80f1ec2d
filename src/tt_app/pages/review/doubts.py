"""What stands in the way of an import and what it doubts, each with a way to its cells and a button for its remedy."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from nicegui import ui

from tt_core.formats.sheets.text import CODE_PAGES
from tt_core.importing import NotImported
from tt_core.importing.fields import field_called
from tt_core.importing.layout.areas import LETTERS
from tt_core.importing.saving import WORKBOOK
from tt_core.model import Note, Remedy, Severity, Text
from tt_core.model.notes import grouped

from ...intake import saying
from ...intake.guesses import ANY_COLUMN, is_about
from ...notes import draw_some
from ...widgets import Tone, box, button, text, tone_icon
from .session import Session
from .words import address, clipped, title

_FIRST_KINDS = 30
_FIRST_PLACES = 4
_TONES: dict[Severity, Tone] = {Severity.REMARK: "info"}


def draw(session: Session) -> None:
    intake, t = session.intake, session.tab.t
    refusal = session.cells.seen.refusal
    mistakes = refusal.notes if refusal else intake.trial.mistakes if intake.trial else ()
    groups = grouped(intake.doubts)
    if mistakes:
        text(t(Text("This needs your help")), tag="h2")
    elif groups:
        text(t(Text.plural("{n} thing to check", "{n} things to check", len(groups))), tag="h2")
    else:
        with box("line"):
            tone_icon("good")
            text(t(Text("No doubts. See that the week looks right.")), tag="h2")
    with box("notes", "ul"):
        draw_some(session.tab, grouped(mistakes), partial(_draw_group, session, "bad"), _FIRST_KINDS, "li")
        for mapping in refusal.choices if isinstance(refusal, NotImported) else ():
            with box("choices", "li"):
                for field, column in mapping.items():
                    _column_button(session, range(len(session.cells.layout.tables)), field, column)
        draw_some(session.tab, groups, partial(_draw_group, session, None), _FIRST_KINDS, "li")


def _draw_group(session: Session, tone: Tone | None, group: Sequence[Note]) -> None:
    tab, first = session.tab, group[0]
    with box(tag="li"):
        tone_icon(tone or _TONES.get(first.severity, "warn"))
        with box("grow"):
            text(tab.t(first.text), "words")
            with box("line wrapping"):
                draw_some(tab, group, partial(_draw_place, session, is_one=len(group) == 1), _FIRST_PLACES)
                for note in {note.text.remedy: note for note in group[:_FIRST_KINDS]}.values():
                    if note.text.remedy:
                        _draw_remedy(session, note, note.text.remedy)
                if all(note in session.intake.step.guesses for note in group):
                    _action(session, Text("That is right"), partial(_settle, session, group))


def _action(session: Session, label: Text, work: Callable[[], object] | None = None) -> ui.button:
    made = button(session.tab.t(label), work).classes("slim")
    made.props["data-name"] = session.tab.t(label)
    return made


def _draw_place(session: Session, note: Note, *, is_one: bool) -> None:
    about = "" if is_one or not note.about or LETTERS.fullmatch(note.about) else f" ({clipped(note.about)})"
    if found := session.cells.cell_of(note):
        number, cell = found
        sheet = f"{session.cells.pages[number].name} " * (len(session.cells.pages) > 1)
        link = text(sheet + address(*cell) + about, "place more", "button")
        link.props["title"] = session.tab.t(note.text)
        link.on("click", partial(session.look, number, cell))
    elif note.origin and note.origin.file != WORKBOOK and note.kind != "import-hidden":
        text(str(note.origin) + about, "place", "span")


def _settle(session: Session, group: Sequence[Note]) -> object:
    intake, label = session.intake, Text("Confirm a guess")
    return session.take(
        lambda: replace(intake.step, label=label, guesses=tuple(n for n in intake.step.guesses if n not in group))
    )


def _draw_remedy(session: Session, note: Note, remedy: Remedy) -> None:
    if remedy.action == "sheet":
        label = Text("Read the sheet “{name}” too", name=remedy.value)
        _action(session, label, partial(session.take, partial(session.intake.showing, label, remedy.value)))
    elif remedy.action == "encoding":
        with _action(session, Text("Choose the encoding…")):
            encoding_menu(session)
    elif remedy.action == "map" and remedy.value:
        name, _, column = remedy.value.partition("=")
        tables = [index for index, table in enumerate(session.cells.layout.tables) if is_about(note, table)]
        if column == ANY_COLUMN:
            _column_menu(session, tables, field_called(name))
        else:
            _column_button(session, tables, field_called(name), column)


def encoding_menu(session: Session) -> None:
    with ui.menu():
        for codec, name in ((None, session.tab.t(Text("As guessed"))), *CODE_PAGES.items()):
            item = ui.menu_item(name, partial(session.choose_encoding, codec)).props("dense role=menuitem")
            item.props["active"] = codec == session.intake.step.encoding


def _choose_column(session: Session, tables: Sequence[int], field: str, column: str) -> object:
    return session.correct(
        _taking(session, tables, field, column), lambda layout: saying.column_chosen(layout, tables, field, column)
    )


def _taking(session: Session, tables: Sequence[int], field: str, column: str) -> Text:
    if not column.isupper():  # a grid's axis, or a piece of its cells
        return Text("Take them for the {field}", field=title(field))
    named = _column_name(session, tables, column)
    return Text("Take column {column} for the {field}", column=named, field=title(field))


def _column_name(session: Session, tables: Sequence[int], name: str) -> str:
    columns = (session.cells.layout.tables[index].columns for index in tables)
    header = next((header for own in columns if name in own for header in own[name].header), "")
    return f"{name} ({clipped(header)})" if header else name


def _column_button(session: Session, tables: Sequence[int], field: str, column: str) -> None:
    _action(session, _taking(session, tables, field, column), partial(_choose_column, session, tables, field, column))


def _column_menu(session: Session, tables: Sequence[int], field: str) -> None:
    """Of the first list that is read, or else of the first."""
    layouts = session.cells.layout.tables
    lists = sorted(
        (index for index in tables if layouts[index].shape == "list"), key=lambda n: layouts[n].holds != "courses"
    )[:1]
    for index in lists:
        label = Text("Choose the column for the {field}…", field=title(field))
        with _action(session, label), ui.menu():
            for name in filter(str.isupper, layouts[index].columns):
                choose = partial(_choose_column, session, lists, field, name)
                ui.menu_item(_column_name(session, lists, name), choose).props("dense role=menuitem")
