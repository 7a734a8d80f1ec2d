"""The text files of ITC-2007, as lines of words."""

from __future__ import annotations

import os
import re
from collections.abc import Container, Iterator
from pathlib import Path
from typing import NamedTuple

from tt_core.model import InputError, Note, Origin, Text, Week

from ..text_file import read_text

_MOST = 1_000_000


class Line(NamedTuple):
    words: list[str]
    origin: Origin


class LineReader:
    """A file's lines, and the mistakes found in them. Spaces part the words, and so may `commas`."""

    def __init__(self, path: str | os.PathLike[str], *, commas: bool = False) -> None:
        self.file = Origin(file=Path(path).name)
        self.mistakes: list[Note] = []
        self.lines = [
            Line(words, Origin(file=self.file.file, row=row))
            for row, line in enumerate(re.split(r"\r\n?|\n", read_text(path)), 1)
            if (words := (line.replace(",", " ") if commas else line).split())
        ]

    def wrong(self, origin: Origin, message: Text) -> None:
        self.mistakes.append(Note(message, origin))

    def stop_if_wrong(self) -> None:
        if self.mistakes:
            raise InputError(sorted(self.mistakes, key=lambda note: note.origin.row if note.origin else 0))

    def shaped(self, lines: list[Line], fields: str) -> Iterator[Line]:
        """The lines that have a word for each of `fields`."""
        for line in lines:
            if len(line.words) == len(fields.split()):
                yield line
            else:
                self.wrong(line.origin, Text("expected: {fields}", fields=fields))

    def number(self, line: Line, index: int, what: str, low: int = 0, high: int = _MOST) -> int:
        word = line.words[index] if index < len(line.words) else ""
        if word.isdecimal() and len(word) < 10 and low <= int(word) <= high:
            return int(word)
        self.wrong(
            line.origin,
            Text(
                "{what} must be a whole number from {low} to {high}, not '{word}'",
                what=what,
                low=low,
                high=high,
                word=word,
            ),
        )
        return low

    def slot(self, line: Line, index: int, week: Week) -> int:
        day = self.number(line, index, "day", 0, week.n_days - 1)
        return week.slot(day, self.number(line, index + 1, "period", 0, week.n_periods - 1))

    def known(self, line: Line, name: str, names: Container[str], kind: Text) -> bool:
        if name not in names:
            self.wrong(line.origin, Text("there is no {kind} '{name}'", kind=kind, name=name))
        return name in names

    def by_name(self, lines: Iterator[Line]) -> dict[str, Line]:
        found: dict[str, Line] = {}
        for line in lines:
            name = line.words[0]
            if found.setdefault(name, line) is not line:
                row = found[name].origin.row
                self.wrong(line.origin, Text("'{name}' is already on line {row}", name=name, row=row))
        return found
