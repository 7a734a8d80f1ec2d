"""Tests of single fields, which note each mistake with the name of its field."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable
from numbers import Integral, Real
from typing import Any

from .problem import MAX_WEIGHT, Problem
from .text import InputError, Note, Origin, Text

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
            raise InputError(self.notes[:MOST_MISTAKES], "ja" if getattr(problem, "language", "") == "ja" else "en")

    def wrong(self, field: str, en: str, ja: str) -> bool:
        where = ".".join(filter(None, (self.owner, field)))
        self.notes.append(Note(Text(f"{where} {en}", f"{where}: {ja}"), self.origin))
        return False

    def is_a(self, field: str, value: object, kind: type) -> bool:
        if isinstance(value, kind):
            return True
        wanted, found = kind.__name__, type(value).__name__
        return self.wrong(field, f"must be a {wanted}, not a {found}", f"{found} ではなく {wanted} にしてください")

    def tuple_of(self, field: str, values: Any, kind: type) -> bool:
        if not isinstance(values, tuple):
            return self.is_a(field, values, tuple)
        for each in values:
            if not isinstance(each, kind):
                return self.is_a(f"{field}[…]", each, kind)
        return True

    def whole(self, field: str, value: Any, low: int = 0, high: int = MAX_COUNT) -> bool:
        if (type(value) is int or isinstance(value, Integral)) and low <= int(value) <= high:
            return True
        return self.wrong(
            field,
            f"must be a whole number from {low:,} to {high:,}, not {value!r}",
            f"{low:,} 以上 {high:,} 以下の整数にしてください（値は {value!r}）",
        )

    def weight(self, field: str, value: Any) -> bool:
        if (type(value) is float or isinstance(value, Real)) and 0 <= float(value) <= MAX_WEIGHT:
            return True
        return self.wrong(
            field,
            f"must be a number from 0 to {MAX_WEIGHT:,}, not {value!r}",
            f"0 以上 {MAX_WEIGHT:,} 以下の数にしてください（値は {value!r}）",
        )

    def one_of(self, field: str, value: object, choices: tuple[str, ...]) -> bool:
        return value in choices or self.wrong(
            field, f"must be one of {choices}, not {value!r}", f"{choices} のどれかにしてください（値は {value!r}）"
        )

    def unique(self, field: str, names: Iterable[str]) -> None:
        for name, count in Counter(names).items():
            if count > 1:
                self.wrong(field, f"has {name!r} more than once", f"{name!r} が重複しています")

    def names(self, field: str, names: Any, known: Container[str], listing: str, *, once: bool = True) -> bool:
        if not self.tuple_of(field, names, str):
            return False
        if once and len(names) > 1 and len(set(names)) < len(names):
            self.unique(field, names)
        well = True
        for name in names:
            if name not in known:
                well = self.wrong(
                    field,
                    f"names {name!r}, which is not in Problem.{listing}",
                    f"{name!r} が Problem.{listing} にありません",
                )
        return well
