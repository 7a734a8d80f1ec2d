"""Notes for people, and the place in the input that they are about."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum

from .frozen import frozen
from .messages import Language, Text


@frozen
class Origin:
    """Where something was written: a cell, a row of a sheet, or (with no sheet) a line of a text file."""

    file: str
    sheet: str = ""
    row: int = 0
    column: str = ""
    # The sheet's column letters by English header, so that a row can point at any of its cells.
    columns: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def at(self, header: str) -> Origin:
        """The cell of this row under an English header, or the row if the sheet has no such column."""
        return replace(self, column=self.columns.get(header, ""))

    @property
    def cell(self) -> str:
        """The place inside the file, as `Courses!B3`, `Courses!3:3` or `line 3`."""
        if self.column:
            place = f"{self.column}{self.row}"
        elif self.row:
            place = f"{self.row}:{self.row}" if self.sheet else f"line {self.row}"
        else:
            place = ""
        return "!".join(filter(None, (self.sheet, place)))

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.file, self.cell)))


class Severity(IntEnum):
    """What a warning can cost if it is not heeded. The worst sorts first."""

    CLASH = 0  # a timetable that is called complete may double-book someone or break a rule
    ASSUMED = 1  # the timetable may differ from the one that was meant
    REMARK = 2  # most likely nothing


@dataclass(frozen=True, slots=True)
class Note:
    """A mistake or a warning about the input. Warnings of one `kind` have one cause, and are shown as one."""

    text: Text
    origin: Origin | None = None
    kind: str = field(default="", compare=False, kw_only=True)
    severity: Severity = field(default=Severity.ASSUMED, compare=False, kw_only=True)
    about: str = field(default="", compare=False, kw_only=True)  # the name or value, to tell it from others of its kind

    def __call__(self, language: Language) -> str:
        return f"{self.origin}: {self.text(language)}" if self.origin else self.text(language)


def grouped(notes: Iterable[Note]) -> list[list[Note]]:
    """The notes of each kind together, the worst kind first. Those with no kind go with others of the same words."""
    groups: dict[str | Text, list[Note]] = {}
    for note in sorted(dict.fromkeys(notes), key=lambda message: message.severity):
        groups.setdefault(note.kind or note.text, []).append(note)
    return list(groups.values())


@frozen
class Column:
    """A column of the input, and what it was taken for."""

    origin: Origin  # of its header
    header: str
    taken_for: Text | None  # our name for it; None if it was not read
    sample: str  # its first value


class InputError(ValueError):
    """Input or options that cannot be used. `language` is the input's, where that is known."""

    warnings: tuple[Note, ...] = ()  # those that may explain the mistakes

    def __init__(self, notes: Iterable[Note], language: Language = "en") -> None:
        self.notes = tuple(notes)
        self.language = language
        super().__init__(self.notes, language)

    def __str__(self) -> str:
        return "\n".join(note(self.language) for note in self.notes)
