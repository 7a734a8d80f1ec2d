"""An element's attributes as values. One that is missing or wrong is refused with its line."""

from __future__ import annotations

import os
from collections.abc import Container
from functools import lru_cache
from typing import NoReturn
from xml.etree.ElementTree import Element

from ...model import Week
from ..log import brief
from ..xml import Document

MOST = 10**6


@lru_cache(maxsize=1 << 12)
def _ones(bits: str) -> frozenset[int]:
    return frozenset(index for index, bit in enumerate(bits) if bit == "1")


def bits(ones: frozenset[int] | tuple[int, ...], length: int) -> str:
    """No ones stand for all."""
    return "".join("1" if index in ones or not ones else "0" for index in range(length))


class File(Document):
    def __init__(self, path: str | os.PathLike[str], root: str) -> None:
        super().__init__(path, names_its_dtd=True)
        if self.root.tag != root:
            found = brief(self.root.tag)
            self.refuse(
                self.root,
                f"this is no ITC-2019 {root}: it begins with <{found}>, not <{root}>",
                f"ITC-2019 の {root} ではありません（最初の要素が <{root}> ではなく <{found}> です）",
            )

    def refuse(self, element: Element, en: str, ja: str) -> NoReturn:
        raise self.refusal(self.origin(element).row, en, ja)

    def children(self, element: Element, tag: str, *others: str) -> list[Element]:
        """Those with one tag. A tag that is not expected would be something lost."""
        for child in element:
            if child.tag != tag and child.tag not in others:
                name = brief(child.tag)
                self.refuse(
                    child, f"<{element.tag}> cannot hold <{name}>", f"<{element.tag}> の中に <{name}> は置けません"
                )
        return [child for child in element if child.tag == tag]

    def word(self, element: Element, name: str) -> str:
        if not (value := element.get(name, "").strip()):
            self.refuse(element, f"<{element.tag}> has no {name}", f"<{element.tag}> に {name} がありません")
        return value

    def number(self, element: Element, name: str, low: int = 0, high: int = MOST, default: int | None = None) -> int:
        if default is not None and name not in element.attrib:
            return default
        text = self.word(element, name)
        if not (text.isascii() and text.isdecimal() and len(text) < 10 and low <= int(text) <= high):
            self.refuse(
                element,
                f'{name}="{brief(text)}" must be a whole number from {low} to {high:,}',
                f'{name}="{brief(text)}" は {low} 以上 {high:,} 以下の整数にしてください',
            )
        return int(text)

    def flag(self, element: Element, name: str, default: bool) -> bool:
        text = element.get(name, str(default)).strip().lower()
        if text not in ("true", "false"):
            self.refuse(
                element,
                f'{name}="{brief(text)}" must be true or false',
                f'{name}="{brief(text)}" は true か false にしてください',
            )
        return text == "true"

    def ones(self, element: Element, name: str, length: int) -> frozenset[int]:
        text = self.word(element, name)
        if len(text) != length or text.strip("01"):
            self.refuse(
                element,
                f'{name}="{brief(text)}" must be {length} zeros and ones',
                f'{name}="{brief(text)}" は 0 と 1 の {length} 桁にしてください',
            )
        return _ones(text)

    def dates(
        self, element: Element, week: Week, *, may_be_none: bool = False
    ) -> tuple[tuple[int, ...], frozenset[int]]:
        """Its days and its weeks, which are empty for all of them. With no date at all, it has no days."""
        days, weeks = self.ones(element, "days", week.n_days), self.ones(element, "weeks", week.n_weeks)
        if not (days and weeks) and not may_be_none:
            self.refuse(element, f"<{element.tag}> is on no date", f"<{element.tag}> に該当する日がありません")
        return tuple(sorted(days)) if weeks else (), weeks if len(weeks) < week.n_weeks else frozenset()

    def known(self, element: Element, name: str, among: Container[str], what: str) -> str:
        if (value := self.word(element, name)) not in among:
            self.refuse(element, f'there is no {what} "{brief(value)}"', f"{what}「{brief(value)}」はありません")
        return value

    def new(self, element: Element, among: Container[str]) -> str:
        if (value := self.word(element, "id")) in among:
            self.refuse(
                element,
                f'{element.tag} "{brief(value)}" is given twice',
                f"{element.tag}「{brief(value)}」が重複しています",
            )
        return value
