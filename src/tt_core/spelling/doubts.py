"""What a parser says of text that it cannot read, or cannot be sure of."""

from __future__ import annotations

from typing import Any, Generic, NamedTuple, TypeVar

from tt_core.model import Severity, Text

T = TypeVar("T")
_LONGEST_QUOTE = 120  # characters


class CellError(ValueError):
    """What is wrong with a value. Whoever knows its cell turns it into a Note."""

    def __init__(self, message: Text) -> None:
        super().__init__(message)
        self.text = message


class Doubt(CellError):
    """A value that can be read, though perhaps not as it was meant. A row takes the `value`, with a warning."""

    def __init__(self, value: Any, message: Text, kind: str, severity: Severity = Severity.ASSUMED) -> None:
        super().__init__(message)
        self.value = value
        self.kind = kind
        self.severity = severity


class Parsed(NamedTuple, Generic[T]):
    """The likeliest value of a text, and why it may not be the one that was meant. Text with none raises CellError."""

    value: T
    doubts: tuple[CellError, ...] = ()

    def sure(self) -> T:
        """The value as a workbook takes it: the first doubt is raised, so that its cell is named."""
        if not self.doubts:
            return self.value
        if isinstance(first := self.doubts[0], Doubt):
            first.value = self.value
        raise first


def brief(text: str) -> str:
    """A value as a message quotes it: on one line, and not too long."""
    if not (shown := text[:_LONGEST_QUOTE]).isprintable():
        shown = "".join(char if char.isprintable() else " " for char in shown)
    return shown + "…" if len(text) > _LONGEST_QUOTE else shown


def misplaced_date(text: str) -> Text:
    return Text(
        "This is a date or a time of day ({text}): Excel turns entries such as 1-2 into dates. Format the cell "
        "as Text and type it again.",
        text=brief(text),
    )
