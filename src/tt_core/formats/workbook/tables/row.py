"""One row of a sheet: its cells by column, and the mistakes that are reported at them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, cast

from tt_core.formats.log import CellError, Doubt, Log, Loss, brief
from tt_core.formats.sheets.grid import Shown
from tt_core.model import Origin, Severity, Text
from tt_core.model.frozen import maker
from tt_core.spelling.names import nearest, offer

from ..schema.words import Words

T = TypeVar("T")
new_origin = maker(Origin)


class Row:
    """The filled cells of one row, by English header."""

    __slots__ = ("cells", "log", "origin", "own", "spoiled")

    def __init__(self, origin: Origin, log: Log) -> None:
        self.origin = origin
        self.log = log
        self.cells: dict[str, str] = {}
        self.spoiled: tuple[str, ...] = ()  # columns whose mistake has been reported
        # If the row shares merged cells with the row above, the columns that it does not share.
        self.own: frozenset[str] | None = None

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def at(self, column: str) -> Origin:
        row = self.origin
        return new_origin(file=row.file, sheet=row.sheet, row=row.row, column=row.columns.get(column, ""))

    def get(self, column: str, parse: Callable[[str], T]) -> T | None:
        """A cell's value. None if it is blank, or wrong, which is then reported."""
        typed = self.cells.get(column)
        if typed is None:
            return None
        try:
            return parse(typed) if type(typed) is str else as_typed_or_bare(typed, parse)
        except Loss as loss:
            self.lose(column, loss.text, kind=loss.kind)
            return cast(T, loss.value)
        except Doubt as doubt:
            self.warn(column, doubt.text, kind=doubt.kind, severity=doubt.severity, about=brief(typed))
            return cast(T, doubt.value)
        except CellError as error:
            self.lose(column, error.text)
            return None

    def need(self, column: str, message: Text) -> str:
        """A cell that may not be blank."""
        if column in self.cells:
            return self.cells[column]
        if column not in self.spoiled:
            self.error(
                column,
                Text("This cell is blank. Fill in {message}, or delete the row.", message=message),
            )
        return ""

    def error(self, column: str, message: Text) -> None:
        self.spoiled += (column,)
        self.log.error(self.at(column), message)

    def lose(self, column: str, message: Text, *, kind: str = "") -> None:
        """A mistake that the upgrade of an older workbook may set aside. Its kind is by default `unread-COLUMN`."""
        kind = kind or f"unread-{column.replace(' ', '-')}"
        if kind not in self.log.set_aside:
            self.spoiled += (column,)
        self.log.lose(self.at(column), message, kind=kind, about=brief(self[column]))

    def refuse_repeat(self, column: str, first: Row) -> None:
        self.error(
            column,
            Text(
                '"{name}" is already in row {row}. Keep one of the rows, or rename one.',
                name=brief(self[column]),
                row=first.origin.row,
            ),
        )

    def word(self, column: str, words: Words, what: Text) -> str | None:
        """A cell that must hold one of our words, such as a kind of rule. `what` says what belongs in it."""
        text = self.need(column, what)
        if (name := words.get(text)) is None and text:
            hint = offer(nearest(text, (spelled for word in words.words.values() for spelled in word.names)))
            self.error(
                column,
                Text(
                    '"{text}" is not known.{hint} The choices are: {choices}.',
                    text=brief(text),
                    hint=hint,
                    choices=words.listing,
                ),
            )
        return name

    def warn(
        self, column: str, message: Text, *, kind: str = "", severity: Severity = Severity.ASSUMED, about: str = ""
    ) -> None:
        self.log.warn(self.at(column), message, kind=kind, severity=severity, about=about)


def as_typed_or_bare(text: str, parse: Callable[[str], T]) -> T:
    """A number's format may add a unit that the parser does not know."""
    try:
        return parse(text)
    except CellError as error:
        if isinstance(text, Shown) and not isinstance(error, Doubt):
            with suppress(CellError):
                return parse(text.number)
        raise
