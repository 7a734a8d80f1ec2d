"""Collecting mistakes, so that one pass reports them all."""

from __future__ import annotations

from tt_core.model import InputError, Language, Note, Origin, Severity, Text
from tt_core.spelling.doubts import CellError, Doubt, brief

__all__ = ["MAX_NOTES", "CellError", "Doubt", "Log", "Loss", "brief", "refusal"]

MAX_NOTES = 1000


def refusal(origin: Origin, message: Text) -> InputError:
    """A mistake after which nothing more can be read."""
    return InputError([Note(message, origin)])


class Loss(Doubt):
    """A value that can be read only by dropping a rule, a date or a meeting."""


class Log:
    def __init__(self, language: Language = "en") -> None:
        self.language = language
        self.errors: list[Note] = []
        self.warnings: list[Note] = []
        self.set_aside: frozenset[str] = frozenset()  # the kinds of loss that an older workbook may have

    @property
    def n_notes(self) -> int:
        return len(self.errors) + len(self.warnings)

    def error(self, origin: Origin, message: Text) -> None:
        self.errors.append(Note(message, origin))
        if len(self.errors) >= MAX_NOTES:
            stop = Text("Reading stopped after {max_notes:,} mistakes.", max_notes=MAX_NOTES)
            raise InputError([*_in_order(self.errors), Note(stop)], self.language)

    def warn(
        self,
        origin: Origin,
        message: Text,
        *,
        kind: str = "",
        severity: Severity = Severity.ASSUMED,
        about: str = "",
    ) -> None:
        self.warnings.append(Note(message, origin, kind=kind, severity=severity, about=about))

    def lose(self, origin: Origin, message: Text, *, kind: str, about: str = "") -> None:
        """A mistake that reading could go on after. One that is set aside is a warning that the verdict repeats."""
        if kind not in self.set_aside:
            self.error(origin, message)
            return
        text = Text("{why} Settings states an older format, so the workbook opens all the same.", why=message)
        self.warn(origin, text, kind=kind, severity=Severity.CLASH, about=about)

    def check(self) -> None:
        """Raise the mistakes so far, if there are any."""
        if self.errors:
            raise InputError(_in_order(self.errors), self.language)


def _in_order(notes: list[Note]) -> list[Note]:
    """Sheet by sheet and from the top, as one would mend them."""
    sheets: dict[tuple[str, str], int] = {}

    def place(note: Note) -> tuple[int, int, int, str]:
        at = note.origin or Origin(file="")
        return sheets.setdefault((at.file, at.sheet), len(sheets)), at.row, len(at.column), at.column

    return sorted(dict.fromkeys(notes), key=place)
