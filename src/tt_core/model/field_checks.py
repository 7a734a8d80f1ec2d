"""Tests of single fields, which note each mistake with the name of its field."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable
from itertools import islice
from typing import Any, Literal, get_args, get_origin

from ..locale import LANGUAGES
from .field_types import mistyped
from .messages import Text
from .notes import InputError, Note, Origin
from .problem import MAX_WEIGHT, Problem

MAX_COUNT = 10**9  # of students, seats or periods: the kernel's integers have 32 bits
MOST_MISTAKES = 50


class Checker:
    """Each test notes a mistake in a field of `owner`, and says whether all was well."""

    def __init__(self) -> None:
        self.notes: list[Note] = []
        self.owner = ""
        self.origin: Origin | None = None

    def raise_any(self, problem: Problem) -> None:
        if self.notes:
            language = getattr(problem, "language", "")  # the language itself may be one of the mistakes
            raise InputError(self.notes[:MOST_MISTAKES], language if language in LANGUAGES else "en")

    def wrong(self, field: str, message: Text) -> bool:
        where = ".".join(filter(None, (self.owner, field)))
        self.notes.append(Note(Text("{where} {message}", where=where, message=message), self.origin))
        return False

    def types(self, name: str, value: object, kind: type) -> None:
        """Test the types of a value and of all that it holds. The other tests rely on this one."""
        for path, found, annotation in islice(mistyped(name, value, kind), MOST_MISTAKES):
            self.wrong(path, _must_be(annotation, found))

    def whole(self, field: str, value: int, low: int = 0, high: int = MAX_COUNT) -> bool:
        if low <= value <= high:
            return True
        return self.wrong(
            field,
            Text("must be a whole number from {low:,} to {high:,}, not {value!r}", low=low, high=high, value=value),
        )

    def weight(self, field: str, value: float) -> bool:
        if 0 <= value <= MAX_WEIGHT:
            return True
        return self.wrong(
            field,
            Text("must be a number from 0 to {max_weight:,}, not {value!r}", max_weight=MAX_WEIGHT, value=value),
        )

    def unique(self, field: str, names: Iterable[str]) -> None:
        for name, count in Counter(names).items():
            if count > 1:
                self.wrong(field, Text("has {name!r} more than once", name=name))

    def names(
        self, field: str, names: tuple[str, ...], known: Container[str], listing: str, *, once: bool = True
    ) -> bool:
        if once and len(names) > 1 and len(set(names)) < len(names):
            self.unique(field, names)
        well = True
        for name in names:
            if name not in known:
                well = self.wrong(
                    field,
                    Text("names {name!r}, which is not in Problem.{listing}", name=name, listing=listing),
                )
        return well


def _must_be(annotation: Any, value: object) -> Text:
    wanted, arguments = get_origin(annotation) or annotation, get_args(annotation)
    if wanted is Literal:
        return Text("must be one of {choices}, not {value!r}", choices=arguments, value=value)
    if wanted is int:
        return Text("must be a whole number, not {value!r}", value=value)
    if wanted is tuple and isinstance(value, tuple):
        return Text("must have {n} items", n=len(arguments))
    return Text("must be a {wanted}, not a {found}", wanted=wanted.__name__, found=type(value).__name__)
