"""An element's attributes as values. One that is missing or wrong is refused with its line."""

from __future__ import annotations

import os
from collections.abc import Container
from functools import lru_cache
from typing import NoReturn
from xml.etree.ElementTree import Element

from tt_core.model import Text, Week

from ...log import brief
from ...xml import Document

MOST = 10**6


@lru_cache(maxsize=1 << 12)
def _ones(bits: str) -> frozenset[int]:
    return frozenset(index for index, bit in enumerate(bits) if bit == "1")


def bits(ones: frozenset[int] | tuple[int, ...], length: int) -> str:
    """A string of 0s and 1s with a 1 at each of `ones`. If `ones` is empty, all are 1."""
    return "".join("1" if index in ones or not ones else "0" for index in range(length))


class File(Document):
    def __init__(self, path: str | os.PathLike[str], root: str) -> None:
        super().__init__(path, names_its_dtd=True)
        if self.root.tag != root:
            found = brief(self.root.tag)
            self.refuse(
                self.root,
                Text("this is no ITC-2019 {root}: it begins with <{found}>, not <{root}>", root=root, found=found),
            )

    def refuse(self, element: Element, message: Text) -> NoReturn:
        raise self.refusal(self.origin(element).row, message)

    def children(self, element: Element, tag: str, *others: str) -> list[Element]:
        """The children with this tag.

        A tag that is not among `others` either is refused, since its data would be lost.
        """
        for child in element:
            if child.tag != tag and child.tag not in others:
                name = brief(child.tag)
                self.refuse(child, Text("<{tag}> cannot hold <{name}>", tag=element.tag, name=name))
        return [child for child in element if child.tag == tag]

    def word(self, element: Element, name: str) -> str:
        if not (value := element.get(name, "").strip()):
            self.refuse(element, Text("<{tag}> has no {name}", tag=element.tag, name=name))
        return value

    def number(self, element: Element, name: str, low: int = 0, high: int = MOST, default: int | None = None) -> int:
        if default is not None and name not in element.attrib:
            return default
        text = self.word(element, name)
        if not (text.isascii() and text.isdecimal() and len(text) < 10 and low <= int(text) <= high):
            self.refuse(
                element,
                Text(
                    '{name}="{text}" must be a whole number from {low} to {high:,}',
                    name=name,
                    text=brief(text),
                    low=low,
                    high=high,
                ),
            )
        return int(text)

    def flag(self, element: Element, name: str, default: bool) -> bool:
        text = element.get(name, str(default)).strip().lower()
        if text not in ("true", "false"):
            self.refuse(
                element,
                Text('{name}="{text}" must be true or false', name=name, text=brief(text)),
            )
        return text == "true"

    def ones(self, element: Element, name: str, length: int) -> frozenset[int]:
        text = self.word(element, name)
        if len(text) != length or text.strip("01"):
            self.refuse(
                element,
                Text('{name}="{text}" must be {length} zeros and ones', name=name, text=brief(text), length=length),
            )
        return _ones(text)

    def dates(
        self, element: Element, week: Week, *, may_be_none: bool = False
    ) -> tuple[tuple[int, ...], frozenset[int]]:
        """Its days and its weeks, which are empty for all of them. With no date at all, it has no days."""
        days, weeks = self.ones(element, "days", week.n_days), self.ones(element, "weeks", week.n_weeks)
        if not (days and weeks) and not may_be_none:
            self.refuse(element, Text("<{tag}> is on no date", tag=element.tag))
        return tuple(sorted(days)) if weeks else (), weeks if len(weeks) < week.n_weeks else frozenset()

    def known(self, element: Element, name: str, among: Container[str], what: str) -> str:
        if (value := self.word(element, name)) not in among:
            self.refuse(element, Text('there is no {what} "{value}"', what=what, value=brief(value)))
        return value

    def new(self, element: Element, among: Container[str]) -> str:
        if (value := self.word(element, "id")) in among:
            self.refuse(
                element,
                Text('{tag} "{value}" is given twice', tag=element.tag, value=brief(value)),
            )
        return value
