"""Collecting mistakes, so that one pass reports them all."""

from __future__ import annotations

from typing import Any

from tt_core.model import InputError, Language, Note, Origin, Severity, Text

MAX_NOTES = 1000


class CellError(ValueError):
    """What is wrong with a value. Whoever knows its cell turns it into a Note."""

    def __init__(self, en: str, ja: str) -> None:
        super().__init__(en, ja)
        self.text = Text(en, ja)


class Doubt(CellError):
    """A value that can be read, though perhaps not as it was meant. A row takes the `value`, with a warning."""

    def __init__(self, value: Any, en: str, ja: str, kind: str, severity: Severity = Severity.ASSUMED) -> None:
        super().__init__(en, ja)
        self.value = value
        self.kind = kind
        self.severity = severity


def refusal(origin: Origin, en: str, ja: str) -> InputError:
    """A mistake after which nothing more can be read."""
    return InputError([Note(Text(en, ja), origin)])


def brief(text: str) -> str:
    """A value as a message quotes it: on one line, and not too long."""
    shown = "".join(char if char.isprintable() else " " for char in text[:120])
    return shown + "…" if len(text) > 120 else shown


class Log:
    def __init__(self, language: Language = "en") -> None:
        self.language = language
        self.errors: list[Note] = []
        self.warnings: list[Note] = []

    def error(self, origin: Origin, en: str, ja: str) -> None:
        self.errors.append(Note(Text(en, ja), origin))
        if len(self.errors) >= MAX_NOTES:
            stop = Text(
                f"Reading stopped after {MAX_NOTES:,} mistakes.", f"誤りが{MAX_NOTES:,}件に達したため、中断しました。"
            )
            raise InputError([*_in_order(self.errors), Note(stop)], self.language)

    def warn(
        self,
        origin: Origin,
        en: str,
        ja: str,
        *,
        kind: str = "",
        severity: Severity = Severity.ASSUMED,
        about: str = "",
    ) -> None:
        self.warnings.append(Note(Text(en, ja), origin, kind=kind, severity=severity, about=about))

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
